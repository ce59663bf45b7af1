"""Totally real number fields Q[w]/(f), their elements and their real places."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from math import isfinite
from numbers import Rational
from typing import Any

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from fuchsian.algebra import pari
from fuchsian.algebra.balls import midpoint, precision, rising_precision
from fuchsian.algebra.expressions.display import Typeset, abridged, polynomial_latex
from fuchsian.algebra.expressions.parsing import polynomial_text
from fuchsian.algebra.factoring import digits
from fuchsian.algebra.lattices import krylov
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted
from fuchsian.support.host import cached_property

from .integers import Integers, hermite_basis, ring_of_integers
from .reader import ElementReader
from .roots import RealRoots, may_be_real_rooted

_POLYNOMIALS = (int, fmpq_poly, fmpz_poly, fmpq, fmpz)


def number_field(polynomial: fmpz_poly) -> Field:
    """The field of a monic integer polynomial. Equal polynomials share one object."""
    if polynomial.leading_coefficient() != 1:
        raise InputError(f"the polynomial {quoted(polynomial_text(polynomial))} is not monic")
    return _field_of(tuple(int(c) for c in polynomial.coeffs()))


@lru_cache(maxsize=256)
def _field_of(coefficients: tuple[int, ...]) -> Field:
    return Field(fmpz_poly(list(coefficients)))


class Field(Typeset):
    """A totally real number field.

    It is given by a polynomial, a name or a label: as text, or as a SymPy, PARI or FLINT object.
    `generator` is the root of your polynomial. Elements are printed as polynomials in w, which is
    that root, multiplied by an integer if that is needed to make it an algebraic integer.

    >>> F = Field("x^2 - 5")
    >>> F.degree, F.discriminant, F.generator**2, F("(1 + x)/2").norm()
    (2, 5, 5, -1)
    """

    def __new__(cls, polynomial: Any) -> Field:
        if isinstance(polynomial, fmpz_poly) and polynomial.leading_coefficient() == 1:
            return super().__new__(cls)
        from fuchsian.algebra.text.typed import GivenField

        return super().__new__(GivenField)

    def __init__(self, polynomial: Any) -> None:
        self.polynomial: fmpz_poly = polynomial
        self.degree: int = polynomial.degree()
        self.modulus = fmpq_poly(polynomial)
        self._roots, self._hash = RealRoots(polynomial), hash(polynomial(1009))
        name = quoted(polynomial_text(polynomial))
        limits.whole_number("the degree of the field", self.degree, 1, limits.DEGREE)
        if polynomial.height_bits() > limits.POLYNOMIAL_BITS:
            raise LimitError(f"a field's coefficients are limited to {limits.POLYNOMIAL_BITS} bits")
        factors = polynomial.factor()[1]
        if len(factors) > 1 or factors[0][1] > 1:
            divisor = quoted(polynomial_text(factors[0][0]))
            raise InputError(f"the polynomial {name} is reducible: {divisor} divides it")
        if not may_be_real_rooted(polynomial) or len(self.roots(64)) < self.degree:
            raise InputError(f"the field is not totally real: {name} has complex roots")

    def __call__(self, value: Any) -> FieldElement:
        """A rational, a polynomial in w, an element or typed text, as an element of this field."""
        if isinstance(value, FieldElement):
            if value.field is not self and value.field != self:
                raise InputError("the elements lie in different fields")
            return value
        if isinstance(value, _POLYNOMIALS):
            return FieldElement(self, fmpq_poly(value) % self.modulus)
        return ElementReader(self, self.generator).element(value)

    @cached_property
    def generator(self) -> FieldElement:
        """The root of the polynomial that the field was given by."""
        return self(fmpq_poly([0, 1]))

    @cached_property
    def integers(self) -> Integers[FieldElement]:
        return ring_of_integers(self)

    @cached_property
    def unfactored(self) -> int:
        """The part of the discriminant that was not factored. Unless it is 1, `integers` may be a
        proper subring of Z_F, whose index has only primes of that part."""
        return hermite_basis(self)[1]

    @property
    def has_discriminant(self) -> bool:
        """Whether the polynomial's discriminant could be factored, so that the field's is known."""
        return self.unfactored == 1

    def check_integers(self) -> None:
        """Refuse to go on unless the ring of integers is known."""
        if not self.has_discriminant:
            raise LimitError(
                f"the ring of integers is out of reach: the field's discriminant has a "
                f"{digits(self.unfactored)}-digit factor that does not split quickly"
            )

    @property
    def discriminant(self) -> int:
        """The discriminant of the ring of integers."""
        self.check_integers()
        return self.integers.discriminant

    @cached_property
    def places(self) -> tuple[Place, ...]:
        """The real places, by increasing root."""
        return tuple(Place(self, index) for index in range(self.degree))

    def roots(self, bits: int) -> list[arb]:
        """Disjoint balls around the real roots, in increasing order, good to this many bits."""
        return self._roots(bits)

    def solve(self, *coefficients: Any, place: int = -1) -> list[FieldElement]:
        """The roots in this field of a polynomial, constant term first, by size at a real place."""
        roots = pari.roots_in_field(self.polynomial, [self(c).poly for c in coefficients])
        return sorted(map(self, roots), key=lambda root: midpoint(self.places[place](root, 256)))

    def to_sympy(self) -> Any:
        """The defining polynomial, as a SymPy expression in w."""
        return _to_sympy(self.modulus)

    def to_pari(self) -> Any:
        """The defining polynomial, as a cypari2 object in w."""
        return pari.polynomial(self.polynomial)

    def __reduce__(self) -> tuple[Any, ...]:
        return number_field, (self.polynomial,)

    def __eq__(self, other: object) -> bool:
        return self is other or isinstance(other, Field) and self.polynomial == other.polynomial

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        text = polynomial_text(self.polynomial)
        if self.degree == 1:
            return "Q"
        return f"Q[w]/({text})" if len(text) < 120 else f"Q[w]/(w^{self.degree} + ...)"

    def latex(self) -> str:
        quotient = f"[w]/({polynomial_latex(self.modulus)})" if self.degree > 1 else ""
        return r"\mathbb{Q}" + quotient


@dataclass(frozen=True)
class Place:
    """A real place: w goes to the root of this index, counted from 0 upwards."""

    field: Field
    index: int

    def __call__(self, element: FieldElement, bits: int = 64) -> arb:
        """A ball around the element's value, with at least this relative accuracy."""
        numerator, denominator = element.poly.numer(), element.poly.denom()
        height = max(numerator.height_bits() - denominator.bit_length(), 0)
        for work in rising_precision(bits + height + 32, "a real value", 1 << 22):
            root = self.field.roots(work)[self.index]
            with precision(work):
                value = arb(numerator(root)) / denominator
            if not element or value.rel_accuracy_bits() >= bits:
                break
        return value

    def sign(self, element: FieldElement) -> int:
        """The certified sign of the element here."""
        value = element.poly[0] if element.poly.degree() < 1 else self(element, 8)
        return 1 if value > 0 else -1 if element else 0

    @cached_property
    def _interval(self) -> tuple[fmpq, fmpq]:
        for bits in rising_precision(4, "an isolating interval"):
            root = midpoint(self.field.roots(2 * bits + limits.POLYNOMIAL_BITS)[self.index])
            low = fmpq((root * 2**bits).ceil() - 1, 2**bits)
            high = fmpq((root * 2**bits).floor() + 1, 2**bits)
            if places_between(self.field, low, high) == [self]:
                break
        return low, high

    def interval(self) -> tuple[fmpq, fmpq]:
        """Short rationals between which lies this root and no other."""
        return self._interval

    def __repr__(self) -> str:
        root = self.field.roots(64)[self.index].str(6, radius=False)
        return f"<real place {self.index + 1} of {self.field.degree}: w = {root}>"


def places_between(field: Field, low: fmpq, high: fmpq) -> list[Place]:
    """The places whose root lies in the closed interval."""
    product = (field.generator - low) * (field.generator - high)
    return [v for v in field.places if low <= high and v.sign(product) <= 0]


Origins = frozenset[Callable[[], Place | None]]


class FieldElement(Typeset):
    """An exact element of a field, held as a reduced polynomial in w.

    An element that comes from an algebra is also a real number: its value at the split place.
    That place is found only when it is needed.

    >>> from fuchsian import algebras
    >>> trace = algebras(field="Q(sqrt5)")[0].algebra("w + I").trace()
    >>> trace, trace > 4, float(trace)
    (2*w, True, 4.47213595499958)
    """

    __slots__ = ("field", "poly", "_places")

    def __init__(self, field: Field, poly: fmpq_poly, places: Origins = frozenset()) -> None:
        self.field = field
        self.poly = poly
        self._places = places

    def _with(self, other: FieldElement, poly: fmpq_poly) -> FieldElement:
        ours, theirs = self._places, other._places
        places = ours if ours is theirs or not theirs else ours | theirs if ours else theirs
        return FieldElement(self.field, poly, places)

    def __add__(self, other: Any) -> FieldElement:
        if type(other) is int:
            return FieldElement(self.field, self.poly + other, self._places)
        if not isinstance(other, _SCALARS):
            return NotImplemented
        term = self.field(other)
        return self._with(term, self.poly + term.poly)

    def __mul__(self, other: Any) -> FieldElement:
        if type(other) is int:
            return FieldElement(self.field, self.poly * other, self._places)
        if not isinstance(other, _SCALARS):
            return NotImplemented
        factor = self.field(other)
        return self._with(factor, self.poly * factor.poly % self.field.modulus)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> FieldElement:
        return FieldElement(self.field, -self.poly, self._places)

    def __sub__(self, other: Any) -> FieldElement:
        return self.__add__(-other)

    def __rsub__(self, other: Any) -> FieldElement:
        return (-self).__add__(other)

    def __truediv__(self, other: Any) -> FieldElement:
        if not isinstance(other, _SCALARS):
            return NotImplemented
        return self * self.field(other).inverse()

    def __rtruediv__(self, other: Any) -> FieldElement:
        return self.field(other) * self.inverse()

    def __pow__(self, exponent: int) -> FieldElement:
        if exponent == 0:
            return self.field(1)
        base = result = self if exponent > 0 else self.inverse()
        for bit in bin(abs(exponent))[3:]:
            result = result * result * base if bit == "1" else result * result
        return result

    def inverse(self) -> FieldElement:
        if not self:
            raise ZeroDivisionError("zero has no inverse")
        if self.field.degree <= 32 or self.poly.denom().bit_length() <= 64:
            return self._with(self, self.poly.xgcd(self.field.modulus)[1] % self.field.modulus)
        # Euclid's algorithm pays for the index of Z[w], and a linear system on Z_F does not.
        ring = self.field.integers
        coordinates, scale = ring.scaled_coordinates(self)
        one = fmpz_mat([[scale]] + [[0]] * (self.field.degree - 1))
        solution = krylov(coordinates, ring.w_matrix).transpose().solve(one)
        return self._with(self, fmpq_poly(solution.entries()))

    @property
    def _place(self) -> Place | None:
        places = {find() for find in self._places}
        return places.pop() if len(places) == 1 else None

    def _real(self) -> arb:
        """The value, to more bits than a double has."""
        place = self._place if self.poly.degree() > 0 else self.field.places[0]
        if place is None:
            raise InputError(
                f"{quoted(self)} has a value at each real place; choose one, as in "
                "algebra.split_place(x)"
            )
        return place(self, 128)

    def _sign_beside(self, other: Any) -> int:
        if not isinstance(other := _exact(other), _SCALARS):
            raise TypeError(f"an element of a field cannot be ordered with {quoted(other)}")
        difference = self - other
        return 0 if not difference else 1 if difference._real() > 0 else -1

    def __float__(self) -> float:
        return float(self._real())

    def __abs__(self) -> FieldElement:
        return -self if self < 0 else self

    def __lt__(self, other: Any) -> bool:
        return self._sign_beside(other) < 0

    def __le__(self, other: Any) -> bool:
        return self._sign_beside(other) <= 0

    def __gt__(self, other: Any) -> bool:
        return self._sign_beside(other) > 0

    def __ge__(self, other: Any) -> bool:
        return self._sign_beside(other) >= 0

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.field, self.poly, self._place)

    def norm(self) -> fmpq:
        """The norm to Q."""
        return fmpq(self.field.modulus.resultant(self.poly))

    def trace(self) -> fmpq:
        """The trace to Q."""
        modulus = self.field.modulus
        return fmpq((self.poly * modulus.derivative() % modulus)[self.field.degree - 1])

    def signs(self) -> list[int]:
        """The certified sign at each real place."""
        return [place.sign(self) for place in self.field.places]

    def coefficients(self) -> list[fmpq]:
        """The coefficients of 1, w, ..., w^(n-1)."""
        return [*self.poly.coeffs(), *[fmpq(0)] * (self.field.degree - self.poly.length())]

    def to_sympy(self) -> Any:
        return _to_sympy(self.poly)

    def to_pari(self) -> Any:
        return pari.polynomial(self.poly).Mod(self.field.to_pari())

    def latex(self) -> str:
        return polynomial_latex(self.poly)

    def __bool__(self) -> bool:
        return not self.poly.is_zero()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, FieldElement):
            return self.poly == other.poly and self.field == other.field
        return isinstance(other := _exact(other), _SCALARS) and self.poly == self.field(other).poly

    def __hash__(self) -> int:
        is_whole = self.poly.degree() > 0 or self.poly.denom() == 1  # rationals hash slowly
        return hash(self.poly.numer()(1009) if is_whole else self.poly[0])

    def __str__(self) -> str:
        return polynomial_text(self.poly)

    def __repr__(self) -> str:
        return abridged(self, 400)


_SCALARS = (FieldElement, int, fmpz, fmpq, Rational)


def _restored(field: Field, poly: fmpq_poly, place: Place | None) -> FieldElement:
    return FieldElement(field, poly, frozenset([lambda: place] if place else []))


def _exact(value: Any) -> Any:
    is_double = isinstance(value, float) and isfinite(value)
    return fmpq(*value.as_integer_ratio()) if is_double else value


def _to_sympy(poly: fmpq_poly) -> Any:
    import sympy

    w = sympy.Symbol("w")
    terms = (sympy.Rational(int(c.p), int(c.q)) * w**k for k, c in enumerate(poly.coeffs()))
    return sympy.Add(*terms)
