"""What the commands print below a group's description: its generators and relations."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.groups.group import Group, Lines

if TYPE_CHECKING:
    from fuchsian.catalog.record.record import Record

_SHOWN = 12


def _text(group: Group, element: Quaternion) -> str:
    given = group.algebra.given
    if group.embedding or given.has_own_pair:
        return group.text(element)
    return f"[{', '.join(map(given.scalar, element.coordinates))}]"


def presentation(record: Record, full: bool) -> Lines:
    from fuchsian.domains.words import word_text

    generators, relations = record.data["group"]["generators"], record.data["domain"]["relations"]
    group, shown = record.group, None if full else _SHOWN
    lines = []
    for k, g in enumerate(record.generators[:shown], 1):
        lines.append((f"g{k}", abridged(_text(group, g), 160)))
        if names := group.defining_names:
            lines.append(("", abridged("= " + word_text(group.defining_word(g), names), 160)))
    lines += [("relation", abridged(word_text(word), 160)) for word in relations[:shown]]
    if not full and max(len(generators), len(relations)) > _SHOWN:
        counts = f"{len(generators):,} generators and {len(relations):,} relations"
        lines.append(("…", f"--full gives all {counts}"))
    return lines
