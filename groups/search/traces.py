"""A trace triple as typed: find e and the field, or say which condition fails."""

from collections.abc import Sequence
from typing import Any

from flint import arb

from fuchsian.algebra.balls import decimal_text, precision
from fuchsian.algebra.fields.field import FieldElement, Place, number_field
from fuchsian.algebra.fields.radicals import BITS, RealNumber
from fuchsian.algebra.text.reals import RealReader
from fuchsian.groups.cones import CUSP
from fuchsian.groups.triples.table import ListedTriple, entry_of, takeuchi_groups
from fuchsian.groups.triples.triple import Triple, completions
from fuchsian.support.errors import InputError, LimitError, quoted
from fuchsian.support.progress import checkpoint

_NOT_ARITHMETIC = "the group is not arithmetic"


def from_traces(texts: Sequence[Any], read: RealReader) -> ListedTriple:
    """The group whose α, β and αβ have these traces, or an InputError naming what fails.

    >>> from_traces(["sqrt(15)", "sqrt(5)", "2*sqrt(3)"], RealReader()).alias
    'T1'
    """
    places = list(dict.fromkeys(entry.split_place for entry in takeuchi_groups()))
    if (entry := entry_of(_typed_triple(texts, list(map(read, texts)), places))) is None:
        raise InputError("the triple meets Takeuchi's criterion but is missing from the table")
    return entry


def _typed_triple(
    texts: Sequence[Any], traces: Sequence[RealNumber], known: Sequence[Place]
) -> Triple:
    """The arithmetic triple with these traces, over one of the known places if one fits."""
    for name, text, trace in zip("xyz", texts, traces, strict=True):
        if (trace - RealNumber.rational(2 * trace.sign())).sign() * trace.sign() <= 0:
            raise InputError(f"a trace must be over 2 in size, and {name} = {quoted(text)} is not")
    squares = [_square(trace) for trace in traces]
    with precision(BITS):
        x, y, z = (trace.ball for trace in traces)
        c = x * x + y * y + z * z - x * y * z
        e = (arb.pi() / (1 - c / 2).acos()).unique_fmpz() if 0 < c < 3 else None
    if e is None and not c.contains(0):
        hint = "an odd number of the traces is negative" if x * y * z < 0 else _hint(squares, known)
        raise InputError(
            f"the trace relation fails: x^2 + y^2 + z^2 - xyz = {decimal_text(c, 6)} is not "
            "2 - 2cos(pi/e) for a whole number e" + (f"; {hint}" if hint else "")
        )
    place, _, _ = (_place_of(s, name, known) for s, name in zip(squares, "xyz", strict=True))
    elements = [square.inside(place) for square in squares]
    if any(element is None for element in elements):
        raise InputError(f"{_NOT_ARITHMETIC}: x^2, y^2 and z^2 do not each generate the same field")
    triple = Triple(CUSP if e is None else int(e), elements, place)
    if failure := triple.failed_condition():
        raise InputError(f"{_NOT_ARITHMETIC}: {failure}")
    return triple


def _square(number: RealNumber) -> RealNumber:
    """x², from f(x)·f(-x): its degree is that of f, where a general product's is the square."""
    f = number.polynomial
    even = (f * f(type(f)([0, -1]))).coeffs()[::2]
    with precision(BITS):
        ((minimal, _),) = type(f)(even).factor()[1]
        return RealNumber(minimal, number.ball * number.ball)


def _place_of(square: RealNumber, name: str, known: Sequence[Place]) -> Place:
    """The place of Q(square) where it has its value, if it meets Takeuchi's criterion."""
    polynomial = square.polynomial
    if abs(polynomial.leading_coefficient()) != 1:
        raise InputError(f"{_NOT_ARITHMETIC}: {name}^2 is not an algebraic integer")
    try:
        field = number_field(polynomial)
    except LimitError:
        raise
    except InputError:
        raise InputError(f"{_NOT_ARITHMETIC}: {name}^2 is not totally real") from None
    w = field.generator
    if not all(v.sign(w) > 0 > v.sign(w - 4) for v in field.places[:-1]):
        raise InputError(f"{_NOT_ARITHMETIC}: {name}^2 has a conjugate outside (0, 4)")
    alike = (v for v in known if v.field.degree == field.degree and square.inside(v) is not None)
    return next(alike, field.places[-1])


def _hint(squares: Sequence[RealNumber], known: Sequence[Place]) -> str | None:
    """A value of one trace that would make an arithmetic triple with the other two."""
    for first, second, changed in ((0, 1, 2), (0, 2, 1), (1, 2, 0)):
        for place in known:
            checkpoint("looking for a trace that fits")
            if place.field.degree != squares[first].polynomial.degree():
                continue
            xx, yy = squares[first].inside(place), squares[second].inside(place)
            if xx is None or yy is None:
                continue
            orders = range(2, 4 * place.field.degree**2 + 1)
            for triple in (t for e in orders for t in completions(place, e, xx, yy)):
                value = _written(triple.squares[2], place)
                return f"{'xyz'[changed]} = {value} would fit, with e = {triple.e}"
    return None


def _written(square: FieldElement, place: Place) -> str:
    """The square root of an element of one of the table's fields, as it could be typed."""
    field, denominator = place.field, square.poly.denom()
    text = str(square * denominator)
    if field.degree == 2:
        constant, slope = (square * denominator).coefficients()
        text = f"{constant} + {slope}*sqrt({-field.polynomial[0]})".replace("+ 1*", "+ ")
    text = f"sqrt({text})" if denominator == 1 else f"sqrt(({text})/{denominator})"
    return text + (f" at place {place.index + 1} of {field}" if field.degree > 2 else "")
