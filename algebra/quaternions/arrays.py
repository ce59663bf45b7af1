"""Many quaternions as one array of integers, for the work that is the same for each of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
from flint import fmpq_mat, fmpq_poly, fmpz_mat, fmpz_poly
from numpy.typing import NDArray

from fuchsian.algebra.expressions.parsing import terms_text
from fuchsian.algebra.fields.field import Field
from fuchsian.support.host import cached_property
from fuchsian.support.progress import tracked

from .algebra import QuaternionAlgebra
from .element import Quaternion, pairing, product

IntegerArray = NDArray[Any]  # of int64, or of Python's integers where those might overflow
Flags = NDArray[np.bool_]
_CONJUGATION = np.array([[1], [-1], [-1], [-1]])
_QUICK_BITS = 1200  # past this, FLINT's polynomials are quicker than Python's integers
_BLOCK = 1 << 14


def integer_array(rows: Any) -> IntegerArray:
    """From Python's integers or FLINT's."""
    with suppress(OverflowError):
        if (array := np.array(rows, np.int64)).min(initial=0) > -(2**63):  # which has no negative
            return array
    return np.asarray(np.frompyfunc(int, 1, 1)(np.array(rows, object)))


def bits(array: IntegerArray) -> int:
    return int(np.abs(array).max(initial=0)).bit_length()


def exact_product(rows: IntegerArray, matrix: fmpz_mat) -> IntegerArray:
    right = integer_array(matrix.tolist())
    if bits(rows) + bits(right) + len(right).bit_length() < 63:
        return rows.astype(np.int64, copy=False) @ right
    return integer_array((fmpz_mat(rows.tolist()) * matrix).tolist())


class QuaternionArray:
    """In coordinate r of element k, w^j has the coefficient numerators[k, r, j]/denominators[k]."""

    def __init__(
        self, algebra: QuaternionAlgebra, numerators: IntegerArray, denominators: IntegerArray
    ) -> None:
        self.algebra, self.denominators = algebra, denominators
        self.numerators = numerators.reshape(len(denominators), 4, algebra.field.degree)

    @staticmethod
    def of(elements: Sequence[Quaternion]) -> QuaternionArray:
        """It costs next to nothing for the elements of one array."""
        source = getattr(elements[0], "source", None)
        rows = [x.row for x in elements if type(x) is _Entry and x.source is source]
        if source is not None and len(rows) == len(elements):
            return QuaternionArray.taken(source, rows)
        polys = (p for x in tracked(elements, "reading coefficients", 4096) for p in x.polys)
        pairs = ((poly.numer().coeffs(), poly.denom()) for poly in polys)
        return QuaternionArray.of_coordinates(elements[0].algebra, pairs)

    @staticmethod
    def of_coordinates(
        algebra: QuaternionAlgebra, coordinates: Iterable[tuple[list[int], int]]
    ) -> QuaternionArray:
        """From four pairs for each element: numerators by rising power, and their denominator."""
        tops, bottoms, zeros = list[int](), [], [0] * algebra.field.degree
        for top, bottom in coordinates:
            tops += top + zeros[len(top) :]
            bottoms.append(bottom)
        above = integer_array(tops).reshape(-1, 4, len(zeros))
        below = integer_array(bottoms).reshape(-1, 4, 1)
        if bits(above) + 4 * bits(below) > 62:
            above, below = above.astype(object), below.astype(object)
        denominators = np.lcm.reduce(below, axis=1)
        rows = (above * (denominators[:, None] // below)).reshape(len(above), 4 * len(zeros))
        common = np.gcd(np.gcd.reduce(rows, axis=1, keepdims=True), denominators)
        least = integer_array(rows // common), integer_array((denominators // common)[:, 0])
        return QuaternionArray(algebra, *least)

    @staticmethod
    def joined(parts: Sequence[QuaternionArray]) -> QuaternionArray:
        columns = zip(*((x.numerators, x.denominators) for x in parts), strict=True)
        return QuaternionArray(parts[0].algebra, *map(np.concatenate, columns))

    def __len__(self) -> int:
        return len(self.denominators)

    def taken(self, rows: Any) -> QuaternionArray:
        return QuaternionArray(self.algebra, self.numerators[rows], self.denominators[rows])

    def _blocks(self, task: str) -> Iterator[QuaternionArray]:
        starts = tracked(range(0, len(self), _BLOCK), task, 2)
        return (self.taken(slice(start, start + _BLOCK)) for start in starts)

    def elements(self) -> list[Quaternion]:
        return [_Entry(self, row) for row in range(len(self))]

    def conjugate(self, where: Any = True) -> QuaternionArray:
        signs = np.where(np.reshape(where, (-1, 1, 1)), _CONJUGATION, 1)
        return QuaternionArray(self.algebra, self.numerators * signs, self.denominators)

    @cached_property
    def signs(self) -> IntegerArray:
        """Those by which `Quaternion.positive` multiplies."""
        flat = self.numerators[:, :, ::-1].reshape(len(self), -1)
        return np.where(flat[np.arange(len(self)), (flat != 0).argmax(axis=1)] < 0, -1, 1)

    def positive(self) -> QuaternionArray:
        numerators = self.numerators * self.signs[:, None, None]
        return QuaternionArray(self.algebra, numerators, self.denominators)

    def equals_up_to_sign(self, other: QuaternionArray) -> Flags:
        """It takes equal elements to have equal denominators, as they do within one array."""
        ours, theirs = self.numerators, other.numerators
        is_equal = (ours == theirs).all(axis=(1, 2)) | (ours == -theirs).all(axis=(1, 2))
        return np.asarray(is_equal & (self.denominators == other.denominators))

    def is_integral(self, change: fmpq_mat) -> bool:
        """Whether each row of 4n coefficients, times the matrix, is a row of integers."""
        above, below = change.numer_denom()
        moduli = exact_product(self.denominators[:, None], fmpz_mat([[below]]))
        return not (exact_product(self.numerators.reshape(len(self), -1), above) % moduli).any()

    def texts(self) -> list[list[str]]:
        """The four coordinates of each, as `polynomial_text` writes them."""
        return [
            [terms_text(coefficients, d) for coefficients in element]
            for block in self._blocks("writing quaternions")
            for element, d in zip(
                block.numerators[:, :, ::-1].tolist(), block.denominators.tolist(), strict=True
            )
        ]


class _Entry(Quaternion):
    """An element of an array. Most are never computed with, so the polynomials are made late."""

    __slots__ = ("row", "source")

    def __init__(self, source: QuaternionArray, row: int) -> None:
        self.algebra, self.source, self.row, self._is_unit = source.algebra, source, row, False

    def __getattr__(self, name: str) -> Any:
        if name != "polys":
            raise AttributeError(f"a quaternion has no attribute {name!r}")
        rows, d = self.source.numerators[self.row].tolist(), self.source.denominators.item(self.row)
        self.polys = tuple([fmpq_poly(coefficients, d) for coefficients in rows])
        return self.polys

    def positive(self) -> Quaternion:
        return self if self.source.signs.item(self.row) > 0 else -self


class Packed:
    """Quaternions with a large integer t in place of w, so that F is computed modulo f(t).

    This decides equations exactly (Kronecker's substitution). Let r be an integer polynomial of
    degree below n, and let t exceed twice the sizes of r and f, which are the sums of the absolute
    values of the coefficients. Then |r(t)| < f(t), and r(t) = 0 only if r = 0.
    Where t would be too large to be quick, the answers are all False, which says nothing.
    """

    def __init__(self, array: QuaternionArray) -> None:
        (a, b, f), field = array.algebra._constants, array.algebra.field
        # On the basis 1, uI, vJ, uvK, the constants are integer polynomials.
        u, v = int(a.denom()), int(b.denom())
        a, b, f = a.numer() * u, b.numer() * v, f.numer()
        scales, below = np.array([[u * v], [v], [u], [1]], object), bits(array.denominators)
        entry = max(bits(array.numerators) + field.degree.bit_length(), below)
        shift = (
            below + 2 * entry + 3 * (u * v).bit_length() + (10 * _size(a) * _size(b)).bit_length()
        )
        self._values = None
        if shift * field.degree > _QUICK_BITS:
            return
        shift += _growth(field, 2 * field.degree + a.degree() + b.degree()).bit_length()
        powers = np.array([1 << shift * j for j in range(field.degree)], object)
        self._constants = tuple(int(poly(1 << shift)) for poly in (a, b, f))
        self._values = (array.numerators @ powers).T * scales
        self._below = array.denominators.astype(object) * (u * v)

    def have_norm_one(self, rows: NDArray[np.intp]) -> Flags:
        if self._values is None:
            return np.zeros(len(rows), bool)
        x = self._values[:, rows]
        return np.asarray(pairing(x, x, *self._constants) == self._below[rows] ** 2)

    def close_up(self, triples: NDArray[np.intp]) -> Flags:
        """For rows (g, h, k), whether gh is the conjugate of k, up to sign."""
        if self._values is None:
            return np.zeros(len(triples), bool)
        g, h, k = (self._values[:, rows] for rows in triples.T)
        d, e, c = self._below[triples.T]
        left, right = np.array(product(g, h, *self._constants)) * c, k * _CONJUGATION * (d * e)
        f = self._constants[2]
        return np.asarray(((left - right) % f == 0).all(0) | ((left + right) % f == 0).all(0))


def _size(polynomial: fmpz_poly) -> int:
    return int(sum(map(abs, polynomial.coeffs())))


@lru_cache(maxsize=64)
def _growth(field: Field, degree: int) -> int:
    """A bound on the size of f, and of each power of w below this one once it is reduced."""
    powers = (fmpz_poly([0] * k + [1]) % field.polynomial for k in range(degree))
    return max(map(_size, [field.polynomial, *powers]))
