"""Choosing and ordering a catalogue's lines. Users' values reach SQL only as parameters."""

import json
import re
from collections.abc import Callable, Mapping
from typing import Annotated, Any, TypedDict

from fuchsian.groups.kinds import KINDS
from fuchsian.support import limits
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.options import Option, chosen

SORTS = (
    "label", "degree", "field_discriminant", "discriminant", "rate", "genus", "area", "kind",
    "size",
)  # fmt: skip
_ROUNDING = 1e-14  # so that a bound typed as 2pi/3 includes the groups of that area
_ANSWERS = {"yes": True, "no": False, "unknown": None}
_POWER = r"(?:[0-9]{1,9}|oo)(?:\^[0-9]{1,5})?"
_SIGNATURE = re.compile(
    rf"(?P<genus>[0-9]{{1,9}})(?:;(?:-|(?P<orders>{_POWER}(?:,{_POWER})*))?"
    r"(?:;(?P<cusps>[0-9]{1,9})cusps?)?(?:;(?P<funnels>[0-9]{1,9})(?:funnels?)?)?)?"
)


class Filters(TypedDict, total=False):
    degree: Annotated[int | None, Option("N", "only fields of this degree")]
    field: Annotated[Any, Option("FIELD", "only this field: a label, a name or a polynomial")]
    field_discriminant: Annotated[int | None, Option("D", "only fields of this discriminant")]
    discriminant: Annotated[
        int | None, Option("NORM", "only algebras whose discriminant has this norm")
    ]
    level: Annotated[int | None, Option("NORM", "only orders whose level has this norm")]
    rate: Annotated[int | None, Option("R", "only this code rate")]
    genus: Annotated[int | None, Option("G", "only this genus")]
    signature: Annotated[
        str | None,
        Option(
            "SIGNATURE",
            "only this signature, as '0;2,3,7', '1;2^4', '2;-', '0;2,3,oo' or '0;2,3;1 funnel'",
        ),
    ]
    cusps: Annotated[int | None, Option("C", "only this number of cusps")]
    min_area: Annotated[float | None, Option("A", "only this area or more")]
    max_area: Annotated[float | None, Option("A", "only this area or less")]
    kind: Annotated[str | None, Option(None, "only this kind of group", choices=KINDS)]
    arithmetic: Annotated[
        bool | str | None, Option(None, "only groups that are arithmetic, or not", choices=_ANSWERS)
    ]
    sort: Annotated[
        str | None, Option("KEY", f"any of {', '.join(SORTS)}, joined by commas; -KEY reverses")
    ]


Test = tuple[Any, ...]  # a condition, and then its parameters


def _count(name: str) -> Callable[[Any], Test]:
    return lambda value: (f"{name} = ?", limits.whole_number(f"the {name}", value, 0, 2**62))


def _norm(column: str, name: str) -> Callable[[Any], Test]:
    def test(value: Any) -> Test:
        from flint import fmpz

        norm = limits.whole_number(name, value, 1, 1 << limits.NUMBER_BITS)
        return f"{column} = ?", str(fmpz(norm))

    return test


def _least_area(area: Any) -> Test:
    least = 0 if area == 0 else limits.positive_number("the least area", area)
    return ("area >= ?", least * (1 - _ROUNDING)) if least else ("1",)


def _greatest_area(area: Any) -> Test:
    return "area <= ?", limits.positive_number("the greatest area", area) * (1 + _ROUNDING)


def _field(given: Any) -> Test:
    from fuchsian.algebra.fields.standard import field_label
    from fuchsian.algebra.text.typed import read_field

    return "field = ?", field_label(read_field(given).field)


def _signature(given: Any) -> Test:
    text = re.sub(r"(?<![0-9])\s+|\s+(?![0-9])", "", str(given)).replace("−", "-").replace("–", "-")
    text = re.sub("∞|infinity|inf", "oo", text[1:-1] if text[:1] + text[-1:] == "()" else text)
    parts = _SIGNATURE.fullmatch(text) if len(text) <= 10_000 else None
    terms = parts["orders"].split(",") if parts and parts["orders"] else []
    powers = [(order, int(k or 1)) for order, _, k in (term.partition("^") for term in terms)]
    if not parts or sum(k for _, k in powers) > 10**6:
        raise InputError(f"{quoted(given)} is not a signature such as (0; 2,3,7) or (2; -)")
    orders = sorted(int(order) for order, k in powers if order != "oo" for _ in range(k))
    cusps = int(parts["cusps"] or 0) + sum(k for order, k in powers if order == "oo")
    condition = "genus = ? AND elliptic = ? AND cusps = ? AND funnels = ?"
    return condition, int(parts["genus"]), json.dumps(orders), cusps, int(parts["funnels"] or 0)


def _kind(kind: Any) -> Test:
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError(f"the kind {quoted(kind)} is not one of {', '.join(KINDS)}")
    return "kind = ?", kind


def _arithmetic(answer: Any) -> Test:
    if not isinstance(answer, bool) and answer not in tuple(_ANSWERS):
        raise InputError(f"arithmetic is one of {', '.join(_ANSWERS)}, and not {quoted(answer)}")
    return "kind IS NOT NULL AND arithmetic IS ?", _ANSWERS.get(answer, answer)


_TESTS: dict[str, Callable[[Any], Test]] = {
    "degree": _count("degree"),
    "field": _field,
    "field_discriminant": _norm("field_discriminant", "the field's discriminant"),
    "discriminant": _norm("discriminant", "the norm of the discriminant"),
    "level": _norm("level_norm", "the norm of the level"),
    "rate": _count("rate"),
    "genus": _count("genus"),
    "cusps": _count("cusps"),
    "signature": _signature,
    "min_area": _least_area,
    "max_area": _greatest_area,
    "kind": _kind,
    "arithmetic": _arithmetic,
}


def selection(filters: Mapping[str, Any]) -> tuple[str, list[Any]]:
    """The WHERE and ORDER BY clauses of a query, and their parameters."""
    given = chosen("a catalogue", filters, Filters)
    keys = str(given.pop("sort")).split(",") if "sort" in given else []
    tests = [("1",), *(_TESTS[name](value) for name, value in given.items())]
    terms = map(_ordering, [*keys, "degree", "field_discriminant", "area", "label"])
    clauses = f"WHERE {' AND '.join(test[0] for test in tests)} ORDER BY {', '.join(terms)}"
    return clauses, [parameter for test in tests for parameter in test[1:]]


def _ordering(key: str) -> str:
    direction = "DESC" if key.strip().startswith("-") else "ASC"
    name = key.strip().removeprefix("-").replace("-", "_")
    if name not in SORTS:
        raise InputError(f"cannot sort by {quoted(key)}; choose from {', '.join(SORTS)}")
    by_length = f"length({name}) {direction}, " if name.endswith(("discriminant", "size")) else ""
    return f"{name} IS NULL, {by_length}{name} {direction}"
