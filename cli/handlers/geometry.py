"""A group's surface: its closed geodesics and its pictures."""

import json
from argparse import Namespace
from collections.abc import Callable

from fuchsian.algebra.fields.field import FieldElement
from fuchsian.cli.terminal import plain, print_table, say
from fuchsian.domains.geodesics import Geodesics
from fuchsian.domains.words import word_text
from fuchsian.support.errors import InputError
from fuchsian.support.progress import note

from .sources import one_record

_SHOWN_WORDS = 4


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
    words = list(map(word_text, row.first_words(_SHOWN_WORDS)))
    words += ["…"] * (row.multiplicity > _SHOWN_WORDS)
    return [row.length, _trace_text(row, show), row.multiplicity, ", ".join(words)]


def plot(arguments: Namespace) -> None:
    from fuchsian.plots import plot

    record, output = one_record(arguments.record, arguments), arguments.output
    if output is None:
        output = f"{record.label}-{arguments.kind}.png"
    marks = {"geodesics": arguments.geodesics, "cm": arguments.cm}
    plot(record, arguments.kind, arguments.model, output, **marks)
    say(plain(output))
