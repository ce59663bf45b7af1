"""What the commands print below a group's description: its generators and relations."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.words import word_text
from fuchsian.groups.group import Group, Lines
from fuchsian.support.progress import tracked

if TYPE_CHECKING:
    from fuchsian.catalog.record.record import Record

_SHOWN, _WIDTH = 12, 160


def _text(group: Group, element: Quaternion) -> str:
    given = group.algebra.given
    if group.embedding or given.has_own_pair:
        return group.text(element)
    return f"[{', '.join(map(given.scalar, element.coordinates))}]"


def _more(generators: int, relations: int) -> tuple[str, str]:
    counts = f"{generators:,} generators and {relations:,} relation{'s' * (relations != 1)}"
    return "…", f"--full gives all {counts}"


def presentation(record: Record, full: bool) -> Lines:
    generators, relations = record.data["group"]["generators"], record.data["domain"]["relations"]
    group, shown = record.group, None if full else _SHOWN
    lines = []
    for k, g in enumerate(record.generators[:shown], 1):
        lines.append((f"g{k}", abridged(_text(group, g), _WIDTH)))
        if names := group.defining_names:
            lines.append(("", abridged("= " + word_text(group.defining_word(g), names), _WIDTH)))
    lines += [("relation", abridged(word_text(word), _WIDTH)) for word in relations[:shown]]
    if not full and max(len(generators), len(relations)) > _SHOWN:
        lines.append(_more(len(generators), len(relations)))
    return lines


def standard_presentation(group: Group, full: bool) -> Lines:
    """Each generator as an element and as a word in the domain's, then the relations."""
    standard, lines = group.domain.presentation(), []
    relations, shown = list(standard.relation_texts()), None if full else _SHOWN
    for k, name in enumerate(tracked(standard.names[:shown], "writing generators", 16)):
        g = standard.generators[k]
        text = group.text(g) if group.embedding else group.algebra.given.text(g, sys.maxsize)
        lines.append((name, text))
        lines.append(("", "= " + word_text(standard.to_domain_word([k + 1]))))
    lines += [("relation", text) for text in relations[-(shown or 0) :]]
    cut = [(name, abridged(text, _WIDTH)) for name, text in lines]
    if cut != lines or len(lines) < 2 * len(standard.names) + len(relations):
        cut.append(_more(len(standard.names), len(relations)))
    return cut
