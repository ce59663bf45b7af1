"""Working precision, and conversions between balls, rationals and decimal text."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import ROUND_HALF_UP, Context, Decimal

from flint import arb, ctx, fmpq, fmpz

from fuchsian.support import limits
from fuchsian.support.errors import UndecidedError
from fuchsian.support.host import turn


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """A context in which ball arithmetic carries this many bits, and other threads wait."""
    with turn:
        found = ctx.prec
        try:
            ctx.prec = bits
            yield
        finally:
            ctx.prec = found


def rising_precision(start: int, question: str, most: int = limits.PRECISION_BITS) -> Iterator[int]:
    """Doubling precisions; if the caller never leaves the loop, the question is undecided."""
    bits = start
    while bits <= most:
        yield bits
        bits *= 2
    raise UndecidedError(f"{question} is not decided at {bits // 2:,} bits of precision")


def midpoint(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def nearest_integer(value: fmpq) -> fmpz:
    return (value + fmpq(1, 2)).floor()


def magnitude(ball: arb) -> int:
    """log₂ of the midpoint's size, rounded up; no float can overflow on the way."""
    mantissa, exponent = ball.mid().man_exp()
    return int(mantissa.bit_length() + exponent)


def decimal_text(value: arb | fmpq, digits: int) -> str:
    """The value rounded to this many significant digits; a ball around zero gives "0".

    >>> decimal_text(fmpq(-1, 80), 5), decimal_text(fmpq(2, 3 * 10**9), 3)
    ('-0.0125', '6.67e-10')
    """
    if isinstance(value, arb):
        value = fmpq(0) if value.contains(0) else midpoint(value)
    context = Context(digits, ROUND_HALF_UP, -(10**9), 10**9, traps=[])
    # FLINT prints a long integer far more quickly than Decimal converts it.
    x = context.normalize(context.divide(Decimal(str(value.p)), Decimal(str(value.q))))
    return f"{x:f}" if -6 < x.adjusted() < 16 else f"{x:e}".replace("+", "")
