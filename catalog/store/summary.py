"""The line that stands for a record in a listing."""

import json
import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from flint import fmpz  # Python's own int and str refuse long numerals

from fuchsian.algebra.fields.standard import lmfdb_label
from fuchsian.domains.signature import Signature

Summary = dict[str, Any]
_STAGES = ("algebra", "rate", "group", "code")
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


def summarised(data: Mapping[str, Any]) -> Summary:
    """The values of COLUMNS, in their order and as SQLite holds them. The data fits the schema."""
    field, ramified = data["field"], data["algebra"]["ramified_primes"]
    order, rate, group, domain, code, area = (
        data.get(name, {}) for name in ("order", "rate", "group", "domain", "code", "area")
    )
    over_pi = domain["area_over_pi"] if domain else area.get("over_pi")
    stated = {
        "label": data["label"],
        "alias": group.get("alias"),
        "stage": [stage for stage in _STAGES if stage in data][-1],
        "kind": group.get("kind"),
        "degree": field["degree"],
        "field": field["label"],
        "field_discriminant": field["discriminant"] and str(fmpz(field["discriminant"])),
        "discriminant": None if ramified is None else _norm((q["norm"], 1) for q in ramified),
        "level_norm": _norm((q["norm"], q["exponent"]) for q in order["level"]) if order else None,
        "rate": rate.get("value"),
        **{name: domain.get(name) for name in ("genus", "cusps", "funnels")},
        "elliptic": json.dumps(domain["elliptic"]) if domain else None,
        "area_over_pi": over_pi,
        "area": _area(over_pi) if domain or area else None,
        "arithmetic": None if group.get("arithmetic") is None else int(group["arithmetic"]),
        "size": str(fmpz(code["size"])) if code else None,
        "depth": code.get("depth"),
    }
    return {name: stated[name] for name in COLUMNS}


def _area(over_pi: str | None) -> float:
    return math.inf if over_pi is None else float(min(Fraction(over_pi), Fraction(1e307))) * math.pi


def _norm(powers: Iterable[tuple[int | str, int]]) -> str:
    return str(math.prod(fmpz(norm) ** exponent for norm, exponent in powers))


def listed(summary: Summary) -> Summary:
    """A summary as `Catalog.list` gives it: plain JSON values, with None for an infinite area."""
    line = summary | {k: read(summary[k]) for k, read in _READERS.items() if summary[k] is not None}
    line["field"] = lmfdb_label(line["field"], line["field_discriminant"]) or line["field"]
    return line | {"area": None} if line["area"] == math.inf else line


def signature_of(line: Summary) -> Signature | None:
    """That of a line of `Catalog.list`, if its record has a domain."""
    if line["genus"] is None:
        return None
    return Signature(line["genus"], line["elliptic"], line["funnels"], line["cusps"])
