"""A quaternion algebra as real matrices in the user's own half-plane.

The embedding is fixed by the matrices of I and J. By the Skolem–Noether theorem it is conjugate to
φ, and the matrix that conjugates them maps φ's half-plane to the user's.
"""

from collections.abc import Sequence
from typing import Any

from flint import arb, ctx, fmpq_poly

from fuchsian.algebra.balls import midpoint, precision
from fuchsian.algebra.expressions.parsing import polynomial_text, stored_polynomial
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.radicals import BITS, RealNumber
from fuchsian.algebra.fields.real_fields import RealField
from fuchsian.algebra.orders.matrix_ring import entries, from_entries
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.algebra.text.matrices import read_matrix
from fuchsian.algebra.text.reals import RealReader
from fuchsian.domains.hyperbolic import Matrix, product, unimodular
from fuchsian.support.errors import InputError, require
from fuchsian.support.host import cached_property

Exact = tuple[fmpq_poly, ...]  # the entries a, b, c, d, as elements of a RealField
STANDARD = [RealNumber.rational(x) for x in (1, 0, 0, -1, 0, 1, 1, 0)]  # φ's, for (1, 1 | F)


def times(field: RealField, m: Any, n: Any) -> Exact:
    return tuple(x % field.modulus for x in product(m, n))


def trace(m: Exact) -> fmpq_poly:
    return m[0] + m[3]


def monic(field: RealField, values: Sequence[fmpq_poly]) -> list[RealNumber]:
    """The values over the first one that is not zero."""
    scale = field.quotient(fmpq_poly(1), next(filter(None, values), fmpq_poly(1)))
    return [field.number(x * scale) for x in values]


def coordinates(field: RealField, i: Exact, j: Exact, matrix: Exact) -> list[RealNumber]:
    """Those of a multiple of the matrix on 1, I, J, K, which are orthogonal for the trace."""
    units = (i, j, times(field, i, j))
    pure = (field.quotient(trace(times(field, matrix, e)), times(field, e, e)[0]) for e in units)
    return monic(field, [trace(matrix), *pure])


class Embedding:
    """`units` are the entries of I, and then those of J."""

    def __init__(self, algebra: QuaternionAlgebra, units: Sequence[RealNumber] = STANDARD) -> None:
        self.algebra, self.units = algebra, units

    @staticmethod
    def restored(algebra: QuaternionAlgebra, texts: list[str], roots: list[int]) -> "Embedding":
        require(len(texts) == len(roots) == 8 and min(roots) > 0, "group", "I and J have 8 entries")
        units = zip(map(stored_polynomial, texts), roots, strict=True)
        return Embedding(algebra, [RealNumber.root(poly, k - 1) for poly, k in units])

    @cached_property
    def facts(self) -> dict[str, Any]:
        """Each entry by its minimal polynomial, and its number among the real roots."""
        return {
            "polynomials": [polynomial_text(x.polynomial) for x in self.units],
            "roots": [x.rank() + 1 for x in self.units],
        }

    def __reduce__(self) -> tuple[Any, ...]:
        return Embedding.restored, (self.algebra, *self.facts.values())

    @property
    def is_standard(self) -> bool:
        return [x.polynomial for x in self.units] == [x.polynomial for x in STANDARD]

    def _in_field(self, more: Sequence[RealNumber] = ()) -> tuple[RealField, list[Exact]]:
        """I, J and any further matrices, over one field."""
        numbers = [*self.units, *more]
        field = RealField(numbers)
        values = list(map(field.element, numbers))
        return field, [tuple(values[k : k + 4]) for k in range(0, len(values), 4)]

    def _scalar(self, number: RealNumber) -> FieldElement | None:
        if (poly := number.polynomial).degree() == 1:
            return self.algebra.field(fmpq_poly([-poly[0]], poly[1]))
        return number.inside(self.algebra.split_place)

    def check(self) -> None:
        """Prove that I² = a, J² = b and IJ = -JI, and that the orientation is φ's."""
        field, (i, j) = self._in_field()
        are_pure = not any(map(trace, (i, j, times(field, i, j))))
        squares = [self._scalar(field.number(times(field, e, e)[0])) for e in (i, j)]
        is_ours = are_pure and squares == [self.algebra.a, self.algebra.b]
        require(is_ours, "group", "the matrices of I and J do not satisfy the algebra's relations")
        require(self.keeps_orientation, "group", "the embedding exchanges the two half-planes")

    def quaternions(self, matrices: Sequence[Sequence[RealNumber]]) -> list[Quaternion]:
        """A multiple of each matrix, as an element of the algebra."""
        field, (i, j, *exact) = self._in_field([x for matrix in matrices for x in matrix])
        rows = [list(map(self._scalar, coordinates(field, i, j, matrix))) for matrix in exact]
        if any(x is None for row in rows for x in row):
            raise OutsideAlgebra("no multiple of the matrix lies in the group's algebra")
        return [self.algebra(*row) for row in rows]

    def read(self, value: Any) -> Quaternion:
        """A typed matrix itself if its entries lie in the field, and otherwise a multiple of it."""
        reader = RealReader(self.algebra.given.reader(), self.algebra.split_place)
        matrix = read_matrix(value, reader)
        own = list(map(self._scalar, matrix)) if self.is_standard else [None]
        if any(x is None for x in own):
            return self.quaternions([matrix])[0]
        return from_entries(self.algebra, *own)

    def matrices(self, elements: Sequence[Quaternion]) -> list[list[RealNumber]]:
        """The entries of each element's matrix, over the first one that is not zero."""
        place = self.algebra.split_place
        root, zero = RealNumber.embedded(place.field.generator, place), RealNumber.rational(0)
        field, (i, j, w) = self._in_field([root, zero, zero, root])
        basis, found = [(1, 0, 0, 1), i, j, times(field, i, j)], []
        for g in elements:
            terms = list(zip((x(w[0]) for x in g.polys), basis, strict=True))
            sums = [sum(x * e[k] for x, e in terms) % field.modulus for k in range(4)]
            found.append(monic(field, sums))
        return found

    def text(self, element: Quaternion) -> str:
        """The matrix: exactly if its entries lie in the field, and otherwise in decimals."""
        if self.is_standard:
            texts = list(map(self.algebra.given.text, entries(element)))
        else:
            with precision(BITS):
                a, b, c, d = (x.ball for x in self.matrices([element])[0])
                scale = abs(a * d - b * c).rsqrt() if element.norm() else 1
                texts = [(x * scale).str(6, radius=False) for x in (a, b, c, d)]
        return "about " * (not self.is_standard) + "[{}, {}; {}, {}]".format(*texts)

    def _columns(self) -> Matrix:
        """The images of φ's basis vectors: v with Iv = √a·v, and Jv/b."""
        place, bits = self.algebra.split_place, ctx.prec
        p, q, r, _, *j = (x.ball if bits < BITS // 2 else _refined(x) for x in self.units)
        root, b = place(self.algebra.a, bits).sqrt(), place(self.algebra.b, bits)
        x, y = (p + root, r) if self.units[0].sign() >= 0 else (q, root - p)
        return x, (j[0] * x + j[1] * y) / b, y, (j[2] * x + j[3] * y) / b

    @property
    def keeps_orientation(self) -> bool:
        with precision(BITS):
            a, b, c, d = self._columns()
            return bool(a * d - b * c > 0)

    def frame(self) -> Matrix:
        """The map from φ's half-plane to the user's, at the current precision."""
        return unimodular(self._columns())


class OutsideAlgebra(InputError):
    """A matrix is no multiple of a quaternion, and so it lies in none of the algebra's groups."""


def _refined(number: RealNumber) -> arb:
    roots = (z.real for z, _ in number.polynomial.complex_roots() if z.imag == 0)
    return sorted(roots, key=midpoint)[number.rank()]
