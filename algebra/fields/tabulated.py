"""Small totally real fields by label: a shipped table, and every quadratic field.

A label is degree.degree.discriminant.position, as in the LMFDB. Records carry it only for the
smallest fields, and a hash for the others, so that their labels outlast any growth of the table.
"""

import json
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib import resources
from itertools import count, groupby
from math import inf
from typing import Any

from flint import fmpz

from fuchsian.algebra.expressions.parsing import stored_polynomial
from fuchsian.algebra.factoring import factor
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted

from .cyclotomic import least_conductor_field
from .field import Field, number_field

_QUADRATIC = re.compile(r"2\.2\.([1-9][0-9]*)\.1")


@cache
def _table() -> Any:
    return json.loads((resources.files(__package__) / "table.json").read_text(encoding="utf-8"))


@cache
def polynomials_by_label() -> dict[str, str]:
    return {
        f"{degree}.{degree}.{discriminant}.{position}": row[2]
        for (degree, discriminant), rows in groupby(_table()["fields"], lambda row: row[:2])
        for position, row in enumerate(rows, 1)
    }


def _is_fundamental(discriminant: int) -> bool:
    """Whether this is the discriminant of a real quadratic field."""
    if discriminant % 4 != 1 and discriminant % 16 not in (8, 12):
        return False
    primes, rest = factor(discriminant)
    if rest != 1:
        raise LimitError("the discriminant does not factor quickly; give the field's polynomial")
    return discriminant > 1 and all(discriminant % p**2 for p in primes if p != 2)


def polynomial_of(label: str) -> str:
    """The polredabs polynomial of the field with this label, as text."""
    if label in polynomials_by_label():
        return polynomials_by_label()[label]
    if not (quadratic := _QUADRATIC.fullmatch(label)) or len(label) > limits.PRIME_DIGITS:
        raise InputError(f"the table has no field {quoted(label)}; give its polynomial")
    if not _is_fundamental(discriminant := int(quadratic[1])):
        raise InputError(f"no real quadratic field has the discriminant {quoted(discriminant)}")
    return f"w^2 - {'w - ' * (discriminant % 4)}{discriminant // 4}"


@lru_cache(maxsize=16)
def tabulated_field(label: str) -> Field:
    """The field with this label.

    >>> tabulated_field("2.2.497.1"), tabulated_field("3.3.2777.1")
    (Q[w]/(w^2 - w - 124), Q[w]/(w^3 - w^2 - 14*w + 23))
    """
    return number_field(stored_polynomial(polynomial_of(label)).numer())


def labels_of_degree(degree: int) -> Iterator[str]:
    """By increasing discriminant; in degree 2 there is no end to them."""
    if degree == 2:
        return (f"2.2.{d}.1" for d in count(5) if _is_fundamental(d))
    return (label for label in polynomials_by_label() if label.startswith(f"{degree}."))


def discriminant_of(label: str) -> int:
    return int(fmpz(label.split(".")[2]))


def complete_to_discriminant(degree: int) -> float:
    """No field of this degree is missing from `labels_of_degree` up to this discriminant."""
    return inf if degree <= 2 else int(_table()["complete_to"].get(str(degree), 0))


@cache
def labels_by_polynomial() -> dict[str, str]:
    return {text: label for label, text in polynomials_by_label().items()}


def is_lmfdb_label(label: str) -> bool:
    """Whether the label is surely the LMFDB's: no other field has its degree and discriminant.

    The first field past the complete range is known to be the only one of least discriminant.
    """
    stem, degree = label.rpartition(".")[0], int(label.partition(".")[0])
    is_covered = discriminant_of(label) <= complete_to_discriminant(degree) + 1
    return is_covered and f"{stem}.2" not in polynomials_by_label()


def is_named_in_records(label: str) -> bool:
    return discriminant_of(label) <= int(_table()["named_to"].get(label.split(".")[0], 0))


def field_of_degree(degree: int) -> Field:
    """The smallest tabulated field, or else a real abelian field of least conductor."""
    limits.whole_number("the degree", degree, 1, limits.DEGREE)
    label = next(labels_of_degree(degree), None)
    return tabulated_field(label) if label else least_conductor_field(degree)
