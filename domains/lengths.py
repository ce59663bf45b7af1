"""The length of a closed geodesic, as a number."""

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

from flint import arb, fmpq, fmpz

from fuchsian.algebra.balls import decimal_text, precision
from fuchsian.algebra.fields.field import FieldElement, Place

_BITS, _DIGITS = 256, 70


class Length(arb):  # type: ignore[misc]
    """The length ℓ for which 2cosh(ℓ/2) is a given trace, as a ball with over 70 good digits.

    It prints, formats, rounds and compares like a number, and arithmetic on it gives balls. Two
    lengths of one group are compared exactly. Any other number inside the ball is equal to it.

    >>> import fuchsian
    >>> length = fuchsian.group(a=5, b=2).group.geodesics(2)[0].length
    >>> length, f"{length:.3f}", round(length, 2), 1.9 < length < 2
    (1.92484730023841379, '1.925', 1.92, True)
    """

    def __init__(self, place: Place, trace_squared: FieldElement) -> None:
        self._place, self._trace_squared = place, trace_squared
        with precision(_BITS):
            super().__init__(2 * (place(trace_squared - 4, _BITS).sqrt() / 2).asinh())

    def _difference(self, other: Any) -> Any:
        """A number with the sign of self - other."""
        if isinstance(other, Length) and other._place == self._place:
            return self._place.sign(self._trace_squared - other._trace_squared)
        if isinstance(other, Fraction | Decimal):
            other = fmpq(*other.as_integer_ratio())
        with precision(2 * _BITS):
            difference: arb = self - (
                other if isinstance(other, arb | fmpq | fmpz) else float(other)
            )
        return 0 if difference.is_finite() and difference.contains(0) else difference

    def __eq__(self, other: Any) -> Any:
        return self._difference(other) == 0 if _is_real(other) else NotImplemented

    def __ne__(self, other: Any) -> Any:
        return not self._difference(other) == 0 if _is_real(other) else NotImplemented

    def __lt__(self, other: Any) -> Any:
        return self._difference(other) < 0 if _is_real(other) else NotImplemented

    def __le__(self, other: Any) -> Any:
        return self._difference(other) <= 0 if _is_real(other) else NotImplemented

    def __gt__(self, other: Any) -> Any:
        return self._difference(other) > 0 if _is_real(other) else NotImplemented

    def __ge__(self, other: Any) -> Any:
        return self._difference(other) >= 0 if _is_real(other) else NotImplemented

    def __hash__(self) -> int:
        return hash(float(self))

    def __bool__(self) -> bool:
        return not self.is_zero()

    def __int__(self) -> int:
        return int(float(self))

    def __round__(self, digits: int | None = None) -> float:
        return round(float(self), digits)

    def __format__(self, style: str) -> str:
        """As a float is formatted; but where more digits are asked for, they are right."""
        if not (digits := re.search(r"\.(\d+)", style)):
            return format(float(self) if style[-1:].isalpha() else Decimal(str(self)), style)
        is_long = int(digits[1]) > 12
        return format(Decimal(decimal_text(self, _DIGITS)) if is_long else float(self), style)

    def __repr__(self) -> str:
        return decimal_text(self, 20)

    __str__ = __repr__

    def __reduce__(self) -> tuple[Any, ...]:
        return Length, (self._place, self._trace_squared)


Real.register(Length)


def _is_real(value: object) -> bool:
    return isinstance(value, Real | Decimal | arb | fmpq | fmpz)
