"""An order as a reduced lattice of doubles, seen from a centre.

Whatever is large or skew in the input is dealt with here, in balls and integers, so that the
kernels meet only a well-conditioned basis.
"""

import random
from collections.abc import Sequence

import numpy as np
from flint import arb, arb_mat, fmpq_mat, fmpz_mat

from fuchsian.algebra import lattices
from fuchsian.algebra.balls import magnitude, midpoint, nearest_integer, precision, rising_precision
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.orders.lattice import Lattice
from fuchsian.algebra.orders.order import LatticeOrder
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.algebra.search.cones import Floats, floats
from fuchsian.domains.hyperbolic import Chart
from fuchsian.support.progress import checkpoint, tracked

from .sieve import reduce_basis

# Elements that span a two-sided ideal J of the order over Z, and a totally positive n with
# J² = (n). The elements of J with norm n are a coset of the norm-one group in its normalizer.
Extension = tuple[Sequence[Quaternion], FieldElement]
_BLOCK = 1024
_ACCURATE = arb(2.0**-64)
_SAFE = 2.0**32  # a condition number that leaves doubles room for LLL


class OrderLattice:
    """`rows` embeds a reduced basis of the order, and `dual` reads coordinates on it.

    Or the same for J/√n, where the ideal J is spanned by rows of the order's integers.
    """

    def __init__(
        self, order: LatticeOrder, chart: Chart, ideal: tuple[fmpz_mat, FieldElement] | None = None
    ) -> None:
        self.order, self.chart, field = order, chart, order.algebra.field
        self.places = sorted(field.places, key=lambda place: place != chart.place)
        span, self.norm = ideal or (lattices.identity(4 * field.degree), field(1))
        self._exact, basis = Lattice(order.basis, order.matrix), span * order.matrix
        for bits in rising_precision(
            128 * (1 + chart.guard_bits // 64), "the lattice of the order"
        ):
            with precision(bits):
                embedded = arb_mat(basis) * self._embedding(bits)
                change = _reduction(embedded)
                if change is None:
                    continue
                self.change, reduced = change * span, arb_mat(change) * embedded
            if all(x.rad() < _ACCURATE for x in reduced.entries()):
                break
        self.rows = floats(reduced)
        self.dual = np.ascontiguousarray(np.linalg.inv(self.rows).T)

    def _embedding(self, bits: int) -> arb_mat:
        """The row of each w^k·1, w^k·I, w^k·J and w^k·K."""
        algebra, zero = self.order.algebra, arb(0)
        blocks = [[[a.real, a.imag, b.real, b.imag] for a, b in self.chart.basis_in_disc()]]
        for place in self.places[1:]:
            i, j = (-place(algebra.a, bits)).sqrt(), (-place(algebra.b, bits)).sqrt()
            scales = (arb(1), i, j, i * j)
            blocks.append([[scales[r] if r == c else zero for c in range(4)] for r in range(4)])
        roots = [algebra.field.roots(bits)[place.index] for place in self.places]
        sizes = [place(self.norm, bits).rsqrt() for place in self.places]
        powers = [[s * x**k for s, x in zip(sizes, roots, strict=True)] for k in range(len(roots))]
        return arb_mat(
            [
                [x * power for power, block in zip(row, blocks, strict=True) for x in block[r]]
                for r in range(4)
                for row in powers
            ]
        )

    def rows_of(self, elements: Sequence[Quaternion]) -> Floats:
        """The rows of any elements of totally positive norm, scaled to norm 1."""
        coordinates = self._exact.coordinates(elements) * fmpq_mat(self.change).inv()
        rows = times(np.array(coordinates.tolist(), float), self.rows)
        for row, norm in zip(rows, map(Quaternion.norm, elements), strict=True):
            if not norm.poly.is_one():
                row /= np.repeat([float(place(norm).sqrt()) for place in self.places], 4)
        return rows

    def elements(self, rows: Floats) -> list[Quaternion]:
        """The exact elements nearest to these rows."""
        integers = np.rint(times(rows, self.dual.T)).astype(np.int64)
        starts = tracked(range(0, len(rows), _BLOCK), "writing the sides", 8)
        blocks = (fmpz_mat(integers[k : k + _BLOCK].tolist()) * self.change for k in starts)
        return [x for block in blocks for x in self._exact.combinations(block)]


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


def _reduction(embedded: arb_mat) -> fmpz_mat | None:
    """The change to a reduced basis, or None if the balls are too wide to find it."""
    rows, step = floats(embedded), np.eye(embedded.nrows())
    if np.abs(rows).max() < _SAFE and np.linalg.cond(rows, 1) < _SAFE and reduce_basis(rows, step):
        return fmpz_mat(step.astype(np.int64).tolist())
    unit = lattices.identity(embedded.nrows())
    inverse = embedded.solve(arb_mat(unit), nonstop=True)
    if not all(x.rad() < 1 for x in inverse.entries()):
        return None
    # The change has entries as large as the inverse's, so small rows can still need many bits.
    skew = max(map(magnitude, inverse.entries()))
    scale = 2 ** (2 * max(skew, 0) + 64)
    gram = (embedded * embedded.transpose()).tolist()
    if not all(x.rad() * scale < 1 for row in gram for x in row):
        return None
    rounded = fmpz_mat([[nearest_integer(midpoint(x) * scale) for x in row] for row in gram])
    return lattices.reduce_gram(rounded + rounded.transpose() + 4 * embedded.nrows() * unit)
