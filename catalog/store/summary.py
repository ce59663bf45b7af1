"""The line that stands for a record in a listing."""

import json
import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from fuchsian.groups.kinds import KINDS
from fuchsian.support import limits
from fuchsian.support.errors import InputError, quoted

SECTIONS = ("algebra", "order", "rate", "group", "domain", "code")
COLUMNS = (
    "label", "alias", "stage", "kind", "degree", "discriminant", "ramified_norm", "level_norm",
    "rate", "genus", "elliptic", "area_over_pi", "area", "size", "depth",
)  # fmt: skip
FACTS = ("funnels", "arithmetic")  # of the table of notes
_READERS: dict[str, Any] = {"elliptic": json.loads, "size": int, "arithmetic": bool}
_LABEL = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,199}")
_DIGITS = re.compile(r"[0-9]+")
_FRACTION = re.compile(r"[0-9]{1,100}(/[1-9][0-9]{0,99})?")


def checked_label(label: object) -> str:
    """The label, if it is harmless in a terminal, a file name, a spreadsheet and a script."""
    if not isinstance(label, str) or not _LABEL.fullmatch(label):
        raise InputError(
            f"{quoted(label)} is not a label: labels have up to 200 letters, digits and . _ -, "
            "and start with a letter or digit"
        )
    return label


def sections_of(data: Mapping[str, Any]) -> list[str]:
    return [name for name in SECTIONS if data.get(name) is not None]


def summary_row(data: Mapping[str, Any]) -> tuple[Any, ...]:
    """The values of COLUMNS for a record. Integers of any size are text."""
    label = checked_label(data.get("label"))
    try:
        return (label, *_described(data))
    except (KeyError, TypeError, AttributeError, IndexError) as error:
        raise InputError(f"the record {label} is malformed, near {quoted(error)}") from None


def _described(data: Mapping[str, Any]) -> tuple[Any, ...]:
    order, rate, group, domain, code = (data.get(name) or {} for name in SECTIONS[1:])
    if group and group["kind"] not in KINDS:
        raise InputError(f"{quoted(group['kind'])} is not a kind of group")
    ramified, over_pi = data["algebra"]["ramified_primes"], domain.get("area_over_pi")
    if over_pi is not None and not _FRACTION.fullmatch(over_pi):
        raise InputError(f"the area {quoted(over_pi)} is not a positive rational")
    area = math.inf if over_pi is None else float(Fraction(over_pi)) * math.pi
    return (
        group.get("alias") and checked_label(group["alias"]),
        [name for name in sections_of(data) if name not in ("order", "domain")][-1],
        group.get("kind"),
        _small("the degree", data["field"]["degree"]),
        big(data["field"]["discriminant"]),
        None if ramified is None else _norm(ramified),
        _norm(order.get("level") or []) if order else None,
        _small("the rate", rate.get("value")),
        _small("the genus", domain.get("genus")),
        json.dumps([_small("an order", e) for e in domain["elliptic"] or []]) if domain else None,
        over_pi,
        area if domain else None,
        big(code["size"]) if code else None,
        _small("the depth", code.get("depth")),
    )


def _small(name: str, value: Any) -> int | None:
    if isinstance(value, str) and len(value) < 19 and _DIGITS.fullmatch(value):
        value = int(value)
    return None if value is None else limits.whole_number(name, value, 0, 2**62)


def big(value: Any) -> str:
    from flint import fmpz  # Python's own str refuses long integers

    text = str(fmpz(value)) if type(value) is int else value
    if not isinstance(text, str) or not _DIGITS.fullmatch(text):
        raise InputError(f"{quoted(value)} is not a positive whole number")
    return text


def _norm(primes: list[dict[str, Any]]) -> str:
    from flint import fmpz

    norm = fmpz(1)
    for prime in primes:
        exponent = limits.whole_number("an exponent", prime.get("exponent", 1), 1, 128)
        norm *= fmpz(big(prime["norm"])) ** exponent
    return str(norm)


def facts_row(data: Mapping[str, Any]) -> tuple[Any, ...]:
    """The values of FACTS for a record whose summary has been made."""
    group, domain = data.get("group") or {}, data.get("domain") or {}
    arithmetic = group.get("arithmetic")
    if not isinstance(arithmetic, bool | None):
        raise InputError(f"the record {data['label']} is malformed, near group.arithmetic")
    return _small("the number of funnels", domain.get("funnels")), arithmetic


def listed(row: tuple[Any, ...], verified: int | None, facts: tuple[Any, ...]) -> dict[str, Any]:
    """A row as `Catalog.list` gives it: plain JSON values, with None for an infinite area."""
    line = dict(zip(COLUMNS + FACTS, row + facts, strict=True), verified=bool(verified))
    for name, read in _READERS.items():
        if line[name] is not None:
            line[name] = read(line[name])
    if line["area"] == math.inf:
        line["area"] = None
    return line
