"""The arithmetic groups of signature (1;e): the shipped table, by filter, name or traces.

scripts/enumerate_takeuchi.py derives the table from Takeuchi's criterion.
"""

import json
import re
from dataclasses import dataclass
from functools import cache
from importlib import resources

from fuchsian.algebra.expressions.parsing import stored_polynomial
from fuchsian.algebra.fields.field import Place, number_field
from fuchsian.algebra.fields.radicals import RealNumber
from fuchsian.groups.cones import CUSP
from fuchsian.support import limits
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.host import cached_property

from .triple import LARGEST_ORDER, Triple

ALIASES = {
    "T1": "e2d1D6a",
    "T2": "e5d5D180a",
    "T3": "e2d12D3a",
    "T4": "e2d5D4a",
    "T5": "e2d13D36a",
    "T6": "e5d5D5a",
    "T7": "e6d12D66a",
}


@dataclass(frozen=True)
class ListedTriple:
    """One group. Its label gives e, the field's discriminant and the norm of the algebra's."""

    label: str
    e: float
    field: str
    place: int  # the split place, from 1 by increasing root
    squares: tuple[str, ...]
    index: int  # of T^(2) in the norm-one group of a maximal order

    @property
    def alias(self) -> str | None:
        """The paper's name for the group."""
        return next((alias for alias, label in ALIASES.items() if label == self.label), None)

    @property
    def degree(self) -> int:
        return int(stored_polynomial(self.field).degree())

    @cached_property
    def split_place(self) -> Place:
        return number_field(stored_polynomial(self.field).numer()).places[self.place - 1]

    @cached_property
    def triple(self) -> Triple:
        return Triple(self.e, [stored_polynomial(text) for text in self.squares], self.split_place)


@cache
def _table() -> tuple[ListedTriple, ...]:
    text = (resources.files(__package__) / "table.json").read_text(encoding="utf-8")
    rows = json.loads(text)["groups"]
    for row in rows:
        row |= {"e": CUSP if row["e"] == "oo" else row["e"], "squares": tuple(row["squares"])}
    return tuple(ListedTriple(**row) for row in rows)


def takeuchi_groups(
    e: float | None = None, degree: int | None = None, rate: int | None = None, cusps: bool = False
) -> list[ListedTriple]:
    """The groups that pass every filter given, by e and then by discriminant.

    The four with a cusp are left out, unless `cusps` or e asks for them.

    >>> [entry.label for entry in takeuchi_groups(rate=15)]
    ['e11d14641D1a']
    """
    for name, value, least in (("e", e, 2), ("the degree", degree, 1), ("the rate", rate, 1)):
        if value not in (None, CUSP):
            limits.whole_number(name, value, least, LARGEST_ORDER)
    return [
        entry
        for entry in _table()
        if e in (None, entry.e)
        and (cusps or e == CUSP or entry.e != CUSP)
        and degree in (None, entry.degree)
        and rate in (None, 3 * entry.degree)
    ]


def named(name: object) -> ListedTriple:
    """The group with our label or Sijsling's, or with one of the paper's names T1 to T7.

    Sijsling ends a label in i, ii or iii where we write a, b or c. Groups in one algebra are
    counted by increasing traces. Where the algebras differ, the numeral does not tell them apart.

    >>> [named(name).label for name in ("T2", "e2d1D14", "e2d1D6ii")]
    ['e5d5D180a', 'e2d1D14a', 'e2d1D6b']
    """
    text = str(name).strip()
    label = ALIASES.get(re.sub(r"[_{}\s]", "", text).upper(), text).lower()
    stem = label.rstrip("i")
    found = [entry for entry in _table() if stem == entry.label[:-1].lower()]
    found = found or [entry for entry in _table() if label == entry.label.lower()]
    numeral = len(label) - len(stem)
    if numeral and (numeral > len(found) or len(set(map(_ramification, found))) == 1):
        found = found[numeral - 1 : numeral]
    if len(found) > 1:
        choices = (f"{entry.label} ({', '.join(entry.squares)})" for entry in found)
        raise InputError(f"{quoted(text)} could be, by squared traces, {' or '.join(choices)}")
    if not found:
        raise InputError(
            f"no group is named {quoted(text)}: use T1 to T7, or a label that "
            "`fuchsian takeuchi` lists"
        )
    return found[0]


def _ramification(entry: ListedTriple) -> tuple[object, ...]:
    return entry.place, *entry.triple.algebra.ramification.primes


def entry_of(triple: Triple) -> ListedTriple | None:
    """The table's entry for the triple's group, however the field and generators are chosen."""
    if triple.failed_condition() is not None:
        return None
    squares = [RealNumber.embedded(square, triple.place) for square in triple.reduced().squares]

    def agrees(entry: ListedTriple) -> bool:
        own = (RealNumber.embedded(square, entry.split_place) for square in entry.triple.squares)
        # The balls are far narrower than the gaps between roots of the table's polynomials.
        pairs = zip(own, squares, strict=True)
        return all(u.polynomial == v.polynomial and u.ball.overlaps(v.ball) for u, v in pairs)

    return next(filter(agrees, takeuchi_groups(triple.e, triple.field.degree)), None)
