"""The command `takeuchi`: a table of his groups, or one of them with its matrices."""

from argparse import Namespace
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from fuchsian.catalog.record.record import Record
from fuchsian.cli.parser import given
from fuchsian.cli.terminal import print_facts, print_table, say
from fuchsian.groups.group import Lines
from fuchsian.groups.triples.table import named
from fuchsian.groups.triples.triple import GENERATOR_NAMES
from fuchsian.pipeline import takeuchi as lists
from fuchsian.pipeline.stages import records
from fuchsian.support.errors import InputError

from .stages import named_catalog, print_record, store
from .summary import presentation

_HEADINGS = ("label", "alias", "e", "rate", "field", "ramified", "index", "x², y², z²")
_TRIANGLE_HEADINGS = ("rate", "field", "polynomial", "ramified", "one commensurability class")


def takeuchi(arguments: Namespace) -> None:
    chosen = given(arguments, "e", "degree", "rate", "triangles", "cusps")
    if arguments.name is None:
        _list(chosen, arguments)
        return
    if chosen:
        raise InputError("give either a name or filters, not both")
    catalog = named_catalog(arguments)
    for record in records("group", takeuchi=arguments.name, parent=arguments.parent):
        print_record(record, 0, arguments, store(catalog, record, arguments))
        if not arguments.json:
            print_facts(presentation(record, arguments.full) + _radical_matrices(record))


def _list(chosen: dict[str, Any], arguments: Namespace) -> None:
    catalog = named_catalog(arguments)
    found = lists.takeuchi(**chosen, parent=arguments.parent)
    for record in found:
        store(catalog, record, arguments)
    if arguments.json:
        for record in found:
            say(record.to_json())
    elif arguments.triangles:
        print_table(_TRIANGLE_HEADINGS, _triangle_rows(found))
    else:
        print_table(_HEADINGS, map(_row, found))


def _radical_matrices(record: Record) -> Lines:
    if (found := record.triple.radical_matrices()) is None:
        return []
    matrices = [found["alpha"], found["beta"], *found["generators"]]
    names = ("α", "β", *GENERATOR_NAMES)
    return [(name, str(m.tolist())) for name, m in zip(names, matrices, strict=True)]


def _ramified(record: Record) -> str:
    return ",".join(str(prime.norm) for prime in record.algebra.ramification.primes) or "-"


def _row(record: Record) -> list[object]:
    entry, triple = named(record.label.removesuffix("-parent")), record.data["group"]["triple"]
    field = [3 * entry.degree, entry.field, _ramified(record)]
    squares = ", ".join(entry.squares)
    return [record.label, entry.alias or "", triple["e"], *field, entry.index, squares]


def _triangle_rows(found: Iterable[Record]) -> Iterator[list[object]]:
    for _, (first, *others) in groupby(found, lists.commensurability_class):
        field = first.data["field"]
        triples = ("({},{},{})".format(*r.data["group"]["orders"]) for r in (first, *others))
        names = [3 * field["degree"], field["label"], field["polynomial"]]
        yield [*names, _ramified(first), " ".join(triples)]
