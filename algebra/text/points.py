"""Points of the upper half-plane, as people type them."""

import re
from dataclasses import dataclass
from numbers import Complex
from typing import Any

from flint import fmpq, fmpq_poly

from fuchsian.algebra.balls import midpoint
from fuchsian.algebra.expressions.numbers import with_powers_of_ten
from fuchsian.algebra.expressions.parsing import (
    Polynomials,
    Ring,
    parse,
    polynomial_text,
    radicals_in,
    stored_polynomial,
)
from fuchsian.algebra.expressions.spelling import items, listed, unwrapped
from fuchsian.algebra.fields.radicals import Radicals, RealNumber
from fuchsian.support.errors import InputError, LimitError, quoted

_STORED = re.compile(r"root\(([^,]*), ([1-9][0-9]{0,2})\)")
_LENGTH = 400


Point = tuple[fmpq, fmpq]


class Centre(Point):
    """x and y; an irrational one to some 600 digits. `texts` names both exactly, in one spelling:
    a fraction, or `root(f, k)` for the k-th real root of f from below."""

    texts: list[str]
    is_rational: bool


def read_centre(value: Any) -> Centre:
    """A point of the upper half-plane, exactly as typed.

    >>> read_centre("0.5 + 3i/2"), read_centre("(1+i)/2"), read_centre((-1, "1e-1"))
    ((1/2, 3/2), (1/2, 1/2), (-1, 1/10))
    >>> read_centre("(1 + sqrt(-3))/2").texts
    ['1/2', 'root(4*w^2 - 3, 2)']
    """
    if isinstance(value, Complex):
        value = (value.real, value.imag)
    entries = listed(value)
    typed = str(value) if entries is None else ",".join(map(str, entries))
    if len(typed) > _LENGTH * (100 if "root(" in typed or entries else 1):
        raise LimitError(f"a centre is limited to {_LENGTH} characters")
    parts = items(unwrapped(re.sub(r",?([+-]),", r"\1", with_powers_of_ten(typed))), ",")
    try:
        numbers = [_number(part) for part in parts]
    except LimitError:
        raise
    except InputError as error:
        raise InputError(f"the centre {quoted(typed)} is not a point: {error}") from None
    if len(numbers) != 1 and (len(numbers) != 2 or not all(_is_zero(z.y) for z in numbers)):
        raise InputError(f"the centre {quoted(typed)} is not a point such as i or 0.1+1.2i")
    pair = [z.x for z in numbers] if len(numbers) == 2 else [numbers[0].x, numbers[0].y]
    x, y = point = Centre(map(_rational_near, pair))
    point.texts = list(map(_text, pair))
    point.is_rational = point.texts == [str(x), str(y)]
    if y <= 0:
        raise InputError("the centre must lie in the upper half-plane")
    if max(abs(x), y, 1 / y) > 10**6:
        raise LimitError("a centre's coordinates are limited to 10^6, and its height to 10^-6")
    return point


@dataclass(frozen=True)
class _Complex:
    """x + iy. The parts are constant polynomials, or real numbers where there are radicals."""

    x: Any
    y: Any

    def __add__(self, other: "_Complex") -> "_Complex":
        return _Complex(self.x + other.x, self.y + other.y)

    def __mul__(self, other: "_Complex") -> "_Complex":
        return _Complex(self.x * other.x - self.y * other.y, self.x * other.y + self.y * other.x)


class _Complexes(Ring[_Complex]):
    def __init__(self, reals: Ring[Any]) -> None:
        self.reals, self.zero = reals, reals.number(fmpq(0))

    def number(self, value: fmpq) -> _Complex:
        return _Complex(self.reals.number(value), self.zero)

    def variable(self, name: str) -> _Complex:
        if name.lower() not in ("i", "j", "im"):
            raise InputError(f"the name {quoted(name)} has no value; use i and square roots")
        return _Complex(self.zero, self.reals.number(fmpq(1)))

    def inverse(self, value: _Complex) -> _Complex:
        scale = self.reals.inverse(value.x * value.x + value.y * value.y)
        return _Complex(value.x * scale, -value.y * scale)

    def sqrt(self, value: _Complex) -> _Complex:
        if not _is_zero(value.y):
            raise InputError("only real numbers have their square roots taken")
        if value.x.sign() < 0:
            return _Complex(self.zero, (-value.x).sqrt())
        return _Complex(value.x.sqrt(), self.zero)

    def cosine(self, turn: fmpq) -> _Complex:
        return _Complex(self.reals.cosine(turn), self.zero)

    def shape(self, value: _Complex) -> fmpq_poly:
        shapes = map(self.reals.shape, (value.x, value.y))
        return max(shapes, key=lambda p: p.numer().height_bits() + p.denom().bit_length())


def _number(text: str) -> _Complex:
    if match := _STORED.fullmatch(text):
        root = RealNumber.root(stored_polynomial(match[1]), int(match[2]) - 1)
        return _Complex(root, RealNumber.rational(0))
    node = parse(text)
    return _Complexes(Radicals() if radicals_in(node) else Polynomials()).value(node)


def _is_zero(number: Any) -> bool:
    return bool(_rational_near(number) == 0)


def _rational_near(number: Any) -> fmpq:
    if not isinstance(number, RealNumber):
        return number[0]
    f = number.polynomial
    return fmpq(-f[0], f[1]) if f.degree() == 1 else midpoint(number.ball)


def _text(number: Any) -> str:
    if isinstance(number, RealNumber) and number.polynomial.degree() > 1:
        return f"root({polynomial_text(number.polynomial)}, {number.rank() + 1})"
    return str(_rational_near(number))
