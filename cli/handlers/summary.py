"""What the commands print beside a record's description: presentations and table rows."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fuchsian.algebra.expressions.display import abridged
from fuchsian.catalog.record.values import quaternions
from fuchsian.groups.group import Lines

if TYPE_CHECKING:
    from fuchsian.catalog.record.record import Record

_SHOWN = 12


def presentation(record: Record, full: bool) -> Lines:
    from fuchsian.domains.words import word_text

    generators, relations = record.data["group"]["generators"], record.data["domain"]["relations"]
    given, shown = record.algebra.given, None if full else _SHOWN
    texts = (
        given.text(g) if given.has_own_pair else f"[{', '.join(map(given.scalar, g.coordinates))}]"
        for g in quaternions(record.algebra, generators[:shown])
    )
    lines = [(f"g{k}", abridged(text, 160)) for k, text in enumerate(texts, 1)]
    lines += [("relation", abridged(word_text(word), 160)) for word in relations[:shown]]
    if len(lines) < len(generators) + len(relations):
        counts = f"{len(generators):,} generators and {len(relations):,} relations"
        lines.append(("…", f"--full gives all {counts}"))
    return lines
