"""An order, and the cosets of its units in their normalizer, as lattices seen from a centre."""

import random
from collections.abc import Sequence

import numpy as np
from flint import fmpz_mat

from fuchsian.algebra import lattices
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.orders.lattice import Lattice
from fuchsian.algebra.orders.order import LatticeOrder
from fuchsian.algebra.orders.short_vectors import FloatLattice, Floats
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.algebra.quaternions.arrays import QuaternionArray, exact_product, integer_array
from fuchsian.domains.hyperbolic import Chart
from fuchsian.support.progress import checkpoint

# Elements that span a two-sided ideal J of the order over Z, and a totally positive n with
# J² = (n). The elements of J with norm n are a coset of the norm-one group in its normalizer.
Extension = tuple[Sequence[Quaternion], FieldElement]


class OrderLattice(FloatLattice):
    """`rows` embeds a reduced basis of the order, and `dual` reads coordinates on it.

    Or the same for J/√n, where the ideal J is spanned by rows of the order's integers.
    """

    def __init__(
        self, order: LatticeOrder, chart: Chart, ideal: tuple[fmpz_mat, FieldElement] | None = None
    ) -> None:
        self.order, self.chart, field = order, chart, order.algebra.field
        span, norm = ideal or (lattices.identity(4 * field.degree), field(1))
        super().__init__(order.algebra, span * order.matrix, norm, chart.basis_in_disc)
        self.change *= span  # so that it refers to the order's basis
        self.dual = np.ascontiguousarray(np.linalg.inv(self.rows).T)

    def rows_of(self, elements: Sequence[Quaternion]) -> Floats:
        """The rows of any elements of totally positive norm, scaled to norm 1."""
        coordinates = Lattice(self.order.basis, self.change * self.order.matrix).coordinates(
            elements
        )
        rows = times(np.array(coordinates.tolist(), float), self.rows)
        for row, norm in zip(rows, map(Quaternion.norm, elements), strict=True):
            if not norm.poly.is_one():
                row /= np.repeat([float(place(norm).sqrt()) for place in self.places], 4)
        return rows

    def elements(self, rows: Floats) -> QuaternionArray:
        """The exact elements nearest to these rows, over the denominator of the order's basis."""
        above, below = self.order.matrix.numer_denom()
        integers = np.rint(times(rows, self.dual.T)).astype(np.int64)
        numerators = exact_product(integers, self.change * above)
        return QuaternionArray(self.algebra, numerators, integer_array([below]).repeat(len(rows)))


def times(rows: Floats, matrix: Floats) -> Floats:
    """rows @ matrix. BLAS would wake threads for it, which then spin for longer than a search."""
    return np.asarray(np.einsum("ij,j...->i...", rows, np.ascontiguousarray(matrix)))


def coset_lattices(
    order: LatticeOrder, chart: Chart, cosets: Sequence[Extension]
) -> list[OrderLattice]:
    """The order and all products of the cosets. Bit k of a place says if coset k is a factor."""
    found, generator = [OrderLattice(order, chart)], random.Random(0)
    rank = 4 * order.algebra.field.degree
    for spanning, norm in cosets:
        for earlier in list(found):
            basis, span = order.elements(earlier.change.tolist()), fmpz_mat(rank, rank)
            # A few random multiples span the product, whose index in the order is N(n)².
            while not 0 < abs(span.det()) <= (earlier.norm * norm).norm() ** 2:
                checkpoint("multiplying ideals")
                y = sum((x * generator.randrange(16) for x in spanning), order.algebra(0))
                rows = span.tolist() + order.integer_rows([x * y for x in basis])
                span = fmpz_mat(fmpz_mat(rows).hnf().tolist()[:rank])
            found.append(OrderLattice(order, chart, (span, earlier.norm * norm)))
    return found
