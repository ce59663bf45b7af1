"""Exact values as JSON holds them: written, read, and compared by value."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain, starmap
from typing import Any, NamedTuple, get_args, get_origin

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat

from fuchsian.algebra.expressions.parsing import (
    as_written,
    decimal,
    polynomial_text,
    stored_polynomial,
)
from fuchsian.algebra.factoring import is_prime
from fuchsian.algebra.fields.field import Field, FieldElement
from fuchsian.algebra.fields.integers import Integers
from fuchsian.algebra.fields.primes import Prime, primes_dividing
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.progress import tracked

Section = dict[str, Any]
_SMALL = 2**62
_INTEGER_BITS = 13_000  # Python's JSON reader refuses integers past 4,300 digits


class Figure(str):
    """A decimal numeral, which equals any other with its value."""


class Written(NamedTuple):
    """A part that is JSON already."""

    json: Any


def written(value: Any) -> Any:
    """Nested exact objects as JSON holds them."""
    if isinstance(value, Written):
        return value.json
    if isinstance(value, Quaternion):
        return list(map(polynomial_text, value.polys))
    if isinstance(value, list | tuple):
        if (short := _short_integers(value)) is not None:
            return short
        return [written(item) for item in tracked(value, "writing the record", 4096)]
    if isinstance(value, dict):
        return {key: written(item) for key, item in value.items()}
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, int | fmpz):
        return int(value) if value.bit_length() <= _INTEGER_BITS else str(fmpz(value))
    return str(value)


def prime_entry(prime: Prime, **more: int) -> Section:
    return {"p": prime.p, "norm": prime.norm, "generator": prime.generator, **more}


def whole(value: Any) -> int:
    if isinstance(value, str) and value.isascii() and value.removeprefix("-").isdigit():
        return int(fmpz(value))
    if type(value) is not int:
        raise InputError(f"{quoted(value)} is not a whole number")
    return value


def rational(text: Any) -> fmpq:
    if (polynomial := stored_polynomial(text)).degree() > 0:
        raise InputError(f"{quoted(text)} is not a rational number")
    return polynomial[0]


def element(field: Field, text: Any) -> FieldElement:
    return field(_reduced(field, text))


def _reduced(field: Field, text: Any) -> fmpq_poly:
    polynomial = stored_polynomial(text)
    if polynomial.degree() > 2 * field.degree:
        raise InputError(f"{quoted(text)} is not reduced modulo the field's polynomial")
    return polynomial if polynomial.degree() < field.degree else polynomial % field.modulus


def coordinates(field: Field, row: Any) -> Iterator[tuple[list[int], int]]:
    """Those of a quaternion, each as numerators and their denominator."""
    if not isinstance(row, list) or len(row) != 4:
        raise InputError(f"{quoted(row)} is not the four coordinates of a quaternion")
    for text in row:
        if isinstance(text, str) and (terms := as_written(text)) and len(terms[0]) <= field.degree:
            yield terms
        else:
            polynomial = _reduced(field, text)
            yield polynomial.numer().coeffs(), polynomial.denom()


def quaternion(algebra: QuaternionAlgebra, row: Any) -> Quaternion:
    return Quaternion(algebra, tuple(starmap(fmpq_poly, coordinates(algebra.field, row))))


def quaternions(algebra: QuaternionAlgebra, rows: Iterable[Sequence[str]]) -> list[Quaternion]:
    return [quaternion(algebra, row) for row in tracked(rows, "reading quaternions")]


def prime(field: Field, entry: Mapping[str, Any]) -> Prime:
    found = _prime(whole(entry["p"]), element(field, entry["generator"]))
    if found is None or found.norm != whole(entry["norm"]):
        raise InputError(
            f"({quoted(entry['p'])}, {quoted(entry['generator'])}) is not a prime of that norm"
        )
    return found


@lru_cache(maxsize=256)
def _prime(p: int, generator: FieldElement) -> Prime | None:
    """The ideal that the two generate, if it is prime."""
    field = generator.field
    if not is_prime(p) or field.integers.denominator(generator) != 1:
        return None
    found = primes_dividing(generator or field(p), p)
    simple = (x and any(q.valuation(x) == 1 for q in found) for x in (field(p), generator))
    return found[0] if len(found) == 1 and any(simple) else None


def ring(field: Field, rows: list[list[int | str]]) -> Integers:
    """The ring on whose basis w acts by this matrix."""
    if [len(row) for row in rows] != [field.degree] * field.degree:
        raise InputError("the matrix of w has the wrong shape")
    matrix = fmpz_mat([[whole(entry) for entry in row] for row in rows])
    if matrix.charpoly() != field.polynomial:
        raise InputError("the matrix of w does not have the field's polynomial")
    return Integers(field, matrix)


def read(algebra: QuaternionAlgebra, stored: Any, shape: Any) -> Any:
    """A stored value of a shape such as `int`, `Quaternion` or `list[FieldElement]`."""
    if get_origin(shape) is list and isinstance(stored, list):
        return [read(algebra, item, *get_args(shape)) for item in stored]
    if shape is Quaternion:
        return quaternion(algebra, stored)
    if shape is FieldElement:
        return element(algebra.field, stored)
    if shape is int:
        return whole(stored)
    if type(stored) is not shape:
        raise InputError(f"{quoted(stored)} is not a {shape.__name__}")
    return stored


def difference(stored: Any, value: Any) -> str | None:
    """The path, perhaps empty, to where stored JSON is not this value, however it is spelt."""
    if isinstance(value, list | tuple) and stored is not None and stored == _short_integers(value):
        return None
    if isinstance(value, dict) and isinstance(stored, dict):
        if stray := stored.keys() ^ value.keys():
            return f".{min(stray)}"
        steps: Iterable[Any] = value
    elif isinstance(value, list | tuple) and isinstance(stored, list) and len(stored) == len(value):
        steps = range(len(value))
    else:
        try:
            return None if _equal(stored, value) else ""
        except InputError:
            return ""
    for step in steps:
        if (rest := difference(stored[step], value[step])) is not None:
            return (f".{step}" if isinstance(step, str) else f"[{step}]") + rest
    return None


def _short_integers(value: Sequence[Any]) -> list[Any] | None:
    """As JSON holds them, if these are short integers or rows of them, as most of a record is."""
    is_nested = set(map(type, value)) <= {list, tuple}
    numbers = list(chain.from_iterable(value) if is_nested else value)
    if set(map(type, numbers)) - {int} or max(map(abs, numbers), default=0) > _SMALL:
        return None
    return list(map(list, value)) if is_nested else numbers


def _equal(stored: Any, value: Any) -> Any:
    if type(stored) is type(value) and stored == value:
        return True
    if isinstance(value, Quaternion):
        return quaternion(value.algebra, stored) == value
    if isinstance(value, FieldElement):
        return element(value.field, stored) == value
    if isinstance(value, Figure):
        return isinstance(stored, str) and decimal(stored) == decimal(value)
    if isinstance(value, fmpq):
        return rational(stored) == value
    return type(value) in (int, fmpz) and whole(stored) == value
