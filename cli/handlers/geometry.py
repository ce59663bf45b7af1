"""A group's surface: its closed geodesics, its pictures and its standard presentation."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.cli.terminal import plain, print_table, say
from fuchsian.domains.domain import Domain
from fuchsian.domains.geodesics import Geodesics
from fuchsian.domains.words import word_text
from fuchsian.groups.group import Lines
from fuchsian.support.errors import InputError
from fuchsian.support.progress import note, tracked

from .sources import one_record

_SHOWN, _SHOWN_WORDS, _WIDTH = 12, 4, 160


def _trace_text(row: Geodesics, show: Callable[[FieldElement], str]) -> str:
    return f"sqrt({show(row.trace_squared)})" if row.trace is None else show(row.trace)


def geodesics(arguments: Namespace) -> None:
    if bool(arguments.systole) == (arguments.max_length is not None):
        raise InputError("give either --max-length or --systole")
    record = one_record(arguments.record, arguments)
    group = record.group
    rows = [group.systole()] if arguments.systole else group.geodesics(arguments.max_length)
    if not record.verified:
        note("the record was not verified, so this answer is only as good as the record")
    if not rows:
        note(f"every closed geodesic is longer than {arguments.max_length:g}")
    elif arguments.json:
        for row in rows:
            facts = {"length": str(row.length), "trace": _trace_text(row, str)}
            say(json.dumps({**facts, "multiplicity": row.multiplicity, "words": row.words}))
    else:
        table = (_table_row(row, group.algebra.given.text) for row in rows)
        print_table(("length", "trace", "multiplicity", "words"), table)


def _table_row(row: Geodesics, show: Callable[[FieldElement], str]) -> list[object]:
    words = [
        *map(word_text, row.first_words(_SHOWN_WORDS)),
        *["…"] * (row.multiplicity > _SHOWN_WORDS),
    ]
    return [row.length, _trace_text(row, show), row.multiplicity, ", ".join(words)]


def plot(arguments: Namespace) -> None:
    from fuchsian.plots import plot

    record, output = one_record(arguments.record, arguments), arguments.output
    if output is None:
        output = f"{record.label}-{arguments.kind}.png"
    marks = {"geodesics": arguments.geodesics, "cm": arguments.cm}
    plot(record, arguments.kind, arguments.model, output, **marks)
    say(plain(output))


def standard_presentation(domain: Domain, full: bool) -> Lines:
    """Each generator as a quaternion and as a word in the domain's, then the relations."""
    standard, lines = domain.presentation(), []
    relations, shown = list(standard.relation_texts()), None if full else _SHOWN
    for k, name in enumerate(tracked(standard.names[:shown], "writing generators", 16)):
        lines.append((name, domain.algebra.given.text(standard.generators[k], sys.maxsize)))
        lines.append(("", "= " + word_text(standard.to_domain_word([k + 1]))))
    lines += [("relation", text) for text in relations[-(shown or 0) :]]
    cut = [(name, text if full else abridged(text, _WIDTH)) for name, text in lines]
    if cut != lines or len(lines) < 2 * len(standard.names) + len(relations):
        counts = f"{len(standard.names):,} generators and {len(relations):,} relations"
        cut.append(("…", f"--full gives all {counts}"))
    return cut
