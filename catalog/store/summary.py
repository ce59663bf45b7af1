"""The line that stands for a record in a listing."""

import json
import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from fuchsian.domains.signature import Signature
from fuchsian.groups.kinds import KINDS
from fuchsian.support import limits
from fuchsian.support.errors import InputError, quoted

Summary = dict[str, Any]
SECTIONS = ("algebra", "order", "rate", "group", "domain", "code")
# With their types in SQLite, where an integer of any size is text.
COLUMNS = {
    "label": "TEXT NOT NULL", "alias": "TEXT", "stage": "TEXT", "kind": "TEXT",
    "degree": "INTEGER", "field": "TEXT", "field_discriminant": "TEXT",
    "discriminant": "TEXT", "level_norm": "TEXT", "rate": "INTEGER",
    "genus": "INTEGER", "elliptic": "TEXT", "cusps": "INTEGER", "funnels": "INTEGER",
    "area_over_pi": "TEXT", "area": "REAL", "arithmetic": "INTEGER",
    "size": "TEXT", "depth": "INTEGER",
}  # fmt: skip
_READERS: dict[str, Any] = {"elliptic": json.loads, "size": int, "arithmetic": bool}
_LABEL = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,199}")
_DIGITS = re.compile(r"[0-9]+")
_FRACTION = re.compile(r"[0-9]{1,1000}(/[1-9][0-9]{0,999})?")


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


def summarised(data: Mapping[str, Any]) -> Summary:
    """The values of COLUMNS for a record, in their order and as SQLite holds them."""
    label = checked_label(data.get("label"))
    try:
        return dict.fromkeys(COLUMNS) | {"label": label} | _stated(data)
    except (KeyError, TypeError, AttributeError, IndexError) as error:
        raise InputError(f"the record {label} is malformed, near {quoted(error)}") from None


def _stated(data: Mapping[str, Any]) -> Summary:
    field, ramified = data["field"], data["algebra"]["ramified_primes"]
    order, rate, group, domain, code = (data.get(name) or {} for name in SECTIONS[1:])
    if group and group["kind"] not in KINDS:
        raise InputError(f"{quoted(group['kind'])} is not a kind of group")
    if not isinstance(arithmetic := group.get("arithmetic"), bool | None):
        raise TypeError("group.arithmetic")
    stated = {
        "alias": group.get("alias") and checked_label(group["alias"]),
        "stage": [name for name in sections_of(data) if name not in ("order", "domain")][-1],
        "kind": group.get("kind"),
        "degree": _small("the degree", field["degree"]),
        "field": checked_label(field["label"]),
        "field_discriminant": field["discriminant"] and big(field["discriminant"]),
        "discriminant": None if ramified is None else _norm(ramified),
        "level_norm": _norm(order.get("level") or []) if order else None,
        "rate": _small("the rate", rate.get("value")),
        "arithmetic": None if arithmetic is None else int(arithmetic),
        "size": big(code["size"]) if code else None,
        "depth": _small("the depth", code.get("depth")),
    }
    if not domain:
        return stated | (_area(data["area"]["over_pi"]) if "area" in data else {})
    return stated | {
        "genus": _small("the genus", domain["genus"]),
        "elliptic": json.dumps([_small("an order", e) for e in domain["elliptic"]]),
        **{key: _small(f"the number of {key}", domain.get(key, 0)) for key in ("cusps", "funnels")},
        **_area(domain["area_over_pi"]),
    }


def _area(over_pi: str | None) -> Summary:
    if over_pi is None:
        return {"area": math.inf}
    if not _FRACTION.fullmatch(over_pi):
        raise InputError(f"the area {quoted(over_pi)} is not a positive rational")
    return {"area_over_pi": over_pi, "area": float(min(Fraction(over_pi), 10**307)) * math.pi}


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


def listed(summary: Summary) -> Summary:
    """A summary as `Catalog.list` gives it: plain JSON values, with None for an infinite area."""
    from fuchsian.algebra.fields.standard import lmfdb_label

    line = dict(summary)
    line["field"] = lmfdb_label(line["field"], line["field_discriminant"]) or line["field"]
    for name, read in _READERS.items():
        if line[name] is not None:
            line[name] = read(line[name])
    if line["area"] == math.inf:
        line["area"] = None
    return line


def signature_of(line: Summary) -> Signature | None:
    """That of a line of `Catalog.list`, if its record has a domain."""
    if line["genus"] is None:
        return None
    return Signature(line["genus"], line["elliptic"], line["funnels"], line["cusps"])
