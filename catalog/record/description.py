"""A record in a few lines that a mathematician reads at a glance."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.algebra.quaternions.coordinates import Coordinates
from fuchsian.algebra.text.short import bulk, short_text
from fuchsian.groups.group import Lines
from fuchsian.support.errors import FuchsianError

from .sections import SECTIONS, algebra, code, field
from .values import Section, element, quaternions

if TYPE_CHECKING:
    from .record import Record

_SALEM_IS_BETTER = range(6, 12)  # degrees; past them a Salem group is the default
_LONG = 30  # characters of a or b, past which a short form is worth seeking


def summary(record: Record, verified: bool, known: QuaternionAlgebra | None = None) -> Lines:
    """From the data, with next to nothing computed. A known algebra has the user's variable."""
    data = record.data
    pair = data["algebra"]["a"], data["algebra"]["b"]
    has_elements = "cosets" in data.get("group", {})
    if known or has_elements or "given" in data["algebra"] or max(map(len, pair)) > _LONG:
        with suppress(FuchsianError):  # a false record is shown as it is stored
            data = _as_given(
                data, known or algebra.read(data["algebra"], field.read(data["field"]))
            )
    status = "certified" if verified else "not verified here"
    alias = data.get("group", {}).get("alias")
    lines = [("label", data["label"] + (f"  ({alias})" if alias else ""))]
    for name, section in SECTIONS.items():
        lines += section.describe(data, status) if name in data else []
    lines += code.needs(data, lambda: record.code) if "code" in data else []
    degree = data["field"]["degree"]
    if "code" in data and data["group"]["kind"] == "units" and degree in _SALEM_IS_BETTER:
        options = f"--salem --degree {degree} --objective margin"
        lines.append(("advice", f"{options} gives this rate at about 25 dB or less"))
    caution = "not verified here: all this is shown as stored, and `fuchsian verify` proves it"
    return lines if verified else [*lines, ("note", caution)]


def _as_given(data: Section, ours: QuaternionAlgebra) -> Section:
    """The data in the user's variable and pair, for the sections to describe."""
    given = ours.given
    shown = {
        name: _in_variable(section, given) if name in ("algebra", "order", "group") else section
        for name, section in data.items()
    }
    shown["field"] = {**data["field"], "polynomial": given.equation(), "variable": given.name}
    shown["algebra"] |= {"a": given.scalar(given.a), "b": given.scalar(given.b)}
    if cosets := data.get("group", {}).get("cosets"):
        shown["group"]["cosets"] = list(map(given.text, quaternions(ours, cosets)))
    return {**shown, "other forms": _short_forms(given) + _held_form(ours)}


def _in_variable(value: Any, given: Coordinates, key: str = "") -> Any:
    if isinstance(value, dict):
        return {key: _in_variable(item, given, key) for key, item in value.items()}
    if isinstance(value, list) and value and (key == "ideal" or isinstance(value[0], dict)):
        return [_in_variable(item, given, key) for item in value]
    if isinstance(value, str) and key in ("generator", "trace", "ideal"):
        return given.scalar(element(given.root.field, value))
    return value


def _short_forms(given: Coordinates) -> Lines:
    texts = [given.scalar(x) for x in (given.a, given.b)]
    # Short forms take radicals at the largest root, so a field that names another root gets none.
    if max(map(len, texts)) <= _LONG or given.place is not None:
        return []
    a, b = (min(t, short_text(x), key=bulk) for t, x in zip(texts, (given.a, given.b), strict=True))
    zeta = re.search("zeta([0-9]+)", a + b)
    if not zeta and "sqrt" not in a + b:
        return []
    a, b = (abridged(re.sub("zeta[0-9]+", "ζ", text), 300) for text in (a, b))
    return [("in short", f"({a}, {b})" + (f", where ζ = zeta{zeta[1]}" if zeta else ""))]


def _held_form(ours: QuaternionAlgebra) -> Lines:
    given, changes = ours.given, []
    if given.has_own_pair:
        changes += [f"{x} = {given.text(y)}" for x, y in zip("IJ", ours.basis[1:], strict=False)]
    if given.stretch != 1:
        changes.append(f"the record's w = {given.stretch}*{given.name}")
    pair = f"({abridged(ours.a, 70)}, {abridged(ours.b, 70)})"
    return [("stored as", f"{pair}, with {', '.join(changes)}")] if changes else []
