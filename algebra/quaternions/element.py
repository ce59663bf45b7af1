"""The elements of a quaternion algebra, on the basis 1, I, J, K of its stored pair."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import fmpq_poly

from fuchsian.algebra import pari
from fuchsian.algebra.balls import precision, rising_precision
from fuchsian.algebra.expressions.display import Typeset, abridged, combination
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.support.errors import InputError

if TYPE_CHECKING:
    from .algebra import QuaternionAlgebra


def product(first: Any, second: Any, a: Any, b: Any, f: Any) -> tuple[Any, ...]:
    """The coordinates of a product, modulo f, where I² = a, J² = b and K = IJ = -JI."""
    (x, y, z, t), (p, q, r, s) = first, second
    bz, bt = b * z, b * t
    return (
        (x * p + bz * r + a * (y * q - bt * s)) % f,
        (x * q + y * p + bt * r - bz * s) % f,
        (x * r + z * p + a * (y * s - t * q)) % f,
        (x * s + t * p + y * r - z * q) % f,
    )


def pairing(first: Any, second: Any, a: Any, b: Any, f: Any) -> Any:
    """The first coordinate of the first times the conjugate of the second."""
    (x, y, z, t), (p, q, r, s) = first, second
    return (x * p - b * z * r - a * (y * q - b * t * s)) % f


class Quaternion(Typeset):
    """An exact element x + yI + zJ + tK. Groups use these modulo scalars."""

    __slots__ = ("_is_unit", "algebra", "polys")

    def __init__(self, algebra: QuaternionAlgebra, polys: tuple[fmpq_poly, ...]) -> None:
        self.algebra = algebra
        self.polys = polys
        self._is_unit = False  # once its norm is found to be 1

    @property
    def coordinates(self) -> tuple[FieldElement, ...]:
        """The four elements x, y, z and t of the field."""
        return tuple(map(self.algebra.number, self.polys))

    def __add__(self, other: Any) -> Quaternion:
        x, y, z, t = self.polys
        if isinstance(other, FieldElement):
            return Quaternion(self.algebra, (x + self.algebra.field(other).poly, y, z, t))
        p, q, r, s = self.algebra.coerce(other).polys
        return Quaternion(self.algebra, (x + p, y + q, z + r, t + s))

    __radd__ = __add__

    def __neg__(self) -> Quaternion:
        x, y, z, t = self.polys
        return Quaternion(self.algebra, (-x, -y, -z, -t))

    def __sub__(self, other: Any) -> Quaternion:
        return self + -self.algebra.coerce(other)

    def __rsub__(self, other: Any) -> Quaternion:
        return self.algebra.coerce(other) - self

    def __mul__(self, other: Any) -> Quaternion:
        algebra = self.algebra
        if isinstance(other, Quaternion):
            second = algebra.coerce(other).polys
            return Quaternion(algebra, product(self.polys, second, *algebra._constants))
        if hasattr(type(other), "left_order"):  # an ideal, which multiplies itself
            return NotImplemented
        (x, y, z, t), c, f = self.polys, algebra.field(other).poly, algebra.field.modulus
        return Quaternion(algebra, (x * c % f, y * c % f, z * c % f, t * c % f))

    __rmul__ = __mul__  # reached only with a scalar on the left

    def __truediv__(self, other: Any) -> Quaternion:
        return self * (other if isinstance(other, Quaternion) else self.algebra.field(other)) ** -1

    def __rtruediv__(self, other: Any) -> Quaternion:
        return self.inverse().__mul__(other)

    def __pow__(self, exponent: int) -> Quaternion:
        if exponent == 0:
            return self.algebra.basis[0]
        base = result = self if exponent > 0 else self.inverse()
        for bit in bin(abs(exponent))[3:]:
            result = result * result * base if bit == "1" else result * result
        return result

    def conjugate(self) -> Quaternion:
        """The conjugate, which is the inverse modulo scalars."""
        x, y, z, t = self.polys
        return Quaternion(self.algebra, (x, -y, -z, -t))

    def inverse(self) -> Quaternion:
        return self.conjugate() * self.norm().inverse()

    def pairing(self, other: Quaternion) -> FieldElement:
        """Half the reduced trace of self times the conjugate of other."""
        return self.algebra.number(pairing(self.polys, other.polys, *self.algebra._constants))

    def norm(self) -> FieldElement:
        """The reduced norm x² - ay² - bz² + abt²."""
        norm = self.algebra._one if self._is_unit else self.pairing(self)
        self._is_unit = norm.poly.is_one()
        return self.algebra._one if self._is_unit else norm

    def trace(self) -> FieldElement:
        """The reduced trace 2x."""
        return self.algebra.number(2 * self.polys[0])

    def is_scalar(self) -> bool:
        _, y, z, t = self.polys
        return bool(y.is_zero() and z.is_zero() and t.is_zero())

    def positive(self) -> Quaternion:
        """Of ±self, the one whose first non-zero coordinate has a positive leading term."""
        for poly in self.polys:
            if (degree := poly.degree()) >= 0:
                return self if poly.numer()[degree] > 0 else -self
        return self

    def coefficients(self) -> list[Any]:
        """The 4n rational coordinates on the powers of w times 1, I, J, K."""
        n = self.algebra.field.degree
        return [poly[k] for poly in self.polys for k in range(n)]

    def to_sympy(self) -> Any:
        """The matrix φ(self) of the paper's Lemma 2.2, in the symbol w."""
        import sympy

        x, y, z, t = (c.to_sympy() for c in self.coordinates)
        root, b = sympy.sqrt(self.algebra.a.to_sympy()), self.algebra.b.to_sympy()
        return sympy.Matrix([[x + y * root, z + t * root], [b * (z - t * root), x - y * root]])

    def to_numpy(self) -> Any:
        """The matrix φ(self) at the split place, rounded to doubles."""
        import numpy as np

        algebra, place = self.algebra, self.algebra.split_place
        if place.sign(algebra.a) < 0:
            raise InputError("the matrix is real only if a > 0 at the split place")
        values = (*self.coordinates, algebra.a, algebra.b)
        for bits in rising_precision(128, "a matrix entry"):
            x, y, z, t, a, b = (place(value, bits) for value in values)
            with precision(bits):
                root = a.sqrt()
                entries = [x + y * root, z + t * root, b * (z - t * root), x - y * root]
            if all(e.rel_accuracy_bits() > 60 or abs(e) < 5e-324 for e in entries):
                break
        return np.array([float(e) for e in entries]).reshape(2, 2)

    def to_pari(self) -> Any:
        """The vector [x, y, z, t] as a cypari2 object."""
        return pari.vector([c.to_pari() for c in self.coordinates])

    def _written(self, show: Any, times: str) -> str:
        return combination(map(show, self.coordinates), ("", "I", "J", "K"), times)

    def __reduce__(self) -> tuple[Any, ...]:
        return Quaternion, (self.algebra, self.polys)

    def latex(self) -> str:
        return self._written(FieldElement.latex, "")

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Quaternion):
            return self.polys == other.polys and self.algebra == other.algebra
        return self.is_scalar() and self.coordinates[0] == other

    def __hash__(self) -> int:
        if self.is_scalar():
            return hash(self.coordinates[0])
        return hash((self.algebra, *[poly.numer()(1009) for poly in self.polys]))

    def __repr__(self) -> str:
        return self._written(abridged, "*")
