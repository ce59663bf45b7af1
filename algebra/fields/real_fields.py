"""The field that some real algebraic numbers generate. It need not be totally real."""

from collections.abc import Iterable
from itertools import count

from flint import fmpq_mat, fmpq_poly, fmpz_poly

from fuchsian.algebra import pari
from fuchsian.algebra.balls import precision
from fuchsian.support.errors import LimitError, UndecidedError
from fuchsian.support.progress import checkpoint

from .radicals import BITS, RealNumber

DEGREE = 32


class RealField:
    """Q(θ) for a real algebraic integer θ. An element is a polynomial in θ."""

    def __init__(self, numbers: Iterable[RealNumber]) -> None:
        self._choose(RealNumber.rational(0))
        for number in numbers:
            if self._element(number) is None:
                self._adjoin(number)

    def _choose(self, number: RealNumber) -> None:
        self.generator = number * RealNumber.rational(number.polynomial.leading_coefficient())
        self.modulus, self.degree = fmpq_poly(self.generator.polynomial), number.polynomial.degree()
        self._roots: dict[str, list[fmpq_poly]] = {}

    def _adjoin(self, number: RealNumber) -> None:
        """θ + kβ generates Q(θ, β) for all but finitely many k, and does if Q(θ + kβ) holds β."""
        earlier = self.generator
        for k in count(1):
            checkpoint("finding the field of the entries")
            is_first = earlier.polynomial.degree() == 1
            self._choose(number if is_first else earlier + RealNumber.rational(k) * number)
            if self.degree > DEGREE:
                raise LimitError(f"the field of the entries is limited to degree {DEGREE}")
            if self._element(number) is not None:
                return

    def _element(self, number: RealNumber) -> fmpq_poly | None:
        poly = number.polynomial
        if poly.degree() == 1:
            return fmpq_poly([-poly[0]], poly[1])
        if self.degree % poly.degree():
            return None
        if (key := str(poly)) not in self._roots:
            coefficients = [fmpq_poly([c]) for c in poly.coeffs()]
            self._roots[key] = pari.roots_in_field(self.generator.polynomial, coefficients)
        rank = number.rank()
        return next((x for x in self._roots[key] if self._number(x, poly).rank() == rank), None)

    def element(self, number: RealNumber) -> fmpq_poly:
        """One of the numbers that generate the field."""
        found = self._element(number)
        assert found is not None
        return found

    def number(self, element: fmpq_poly) -> RealNumber:
        element %= self.modulus
        if element.degree() < 1:
            return RealNumber.rational(element[0])
        rows = [element.left_shift(k) % self.modulus for k in range(self.degree)]
        matrix = fmpq_mat([[row[k] for k in range(self.degree)] for row in rows])
        return self._number(element, matrix.minpoly().numer())

    def _number(self, element: fmpq_poly, minimal: fmpz_poly) -> RealNumber:
        with precision(BITS):
            ball = element.numer()(self.generator.ball) / element.denom()
        if ball.rel_accuracy_bits() < BITS // 2:
            raise UndecidedError(f"a radical is not identified at {BITS} bits of precision")
        return RealNumber(minimal, ball)

    def quotient(self, top: fmpq_poly, bottom: fmpq_poly) -> fmpq_poly:
        return top * bottom.xgcd(self.modulus)[1] % self.modulus
