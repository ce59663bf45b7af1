"""The commands that compute records: build, algebra, rate, group and code."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from fuchsian.catalog.record.record import Record
from fuchsian.catalog.store.catalog import Catalog
from fuchsian.cli.parser import given
from fuchsian.cli.terminal import print_facts, print_table, say
from fuchsian.groups.group import Lines
from fuchsian.pipeline.options import STAGES, Count
from fuchsian.pipeline.stages import records
from fuchsian.support.errors import FuchsianError, InputError
from fuchsian.support.progress import note

from . import summary
from .sources import catalog_path, one_record

_OUTCOMES = {"stored": "stored in", "same": "already in", "kept": "another form is kept in"}


def _computed(stage: str, arguments: Namespace, catalog: Catalog | None) -> Iterator[Record]:
    options = given(arguments, *Count.__annotations__, *STAGES[stage].__annotations__)
    if "record" in options:
        options["record"] = one_record(options["record"], arguments)
    if "center" in options:
        options["center"] = ",".join(word.strip(",") for word in options["center"])
    return records(stage, catalog, **options)


def named_catalog(arguments: Namespace) -> Catalog | None:
    """It is opened before the work, so that a bad one is refused at once."""
    return None if arguments.catalog is None else Catalog(arguments.catalog, create=True)


def store(catalog: Catalog | None, record: Record, arguments: Namespace) -> Lines:
    if catalog is None:
        return []
    return _whereabouts(catalog, catalog.store(record, arguments.replace))


def _whereabouts(catalog: Catalog, outcome: str) -> Lines:
    return [("catalogue", f"{_OUTCOMES[outcome]} {catalog.path}")]


def _round_trip(record: Record) -> Lines:
    from .coding import round_trip

    return [("round trip", round_trip(record.code))] if record.has("code") else []


def build(arguments: Namespace) -> None:
    from fuchsian.plots.output import picture_format

    if arguments.picture is not None:
        if arguments.no_picture or (arguments.count or arguments.smallest or 1) > 1:
            raise InputError("--picture names one file, so it excludes --no-picture and --count")
        picture_format(arguments.picture)
    catalog = Catalog(catalog_path(arguments), create=True)
    for number, record in enumerate(_computed("code", arguments, catalog)):
        facts, outcome = _round_trip(record), catalog.store(record, arguments.replace)
        print_record(record, number, arguments, facts + _whereabouts(catalog, outcome))
        # A picture that is named by the label must be that of the stored record.
        if arguments.picture or (outcome != "kept" and not arguments.no_picture):
            beside = Path(catalog.path).parent / f"{record.label}.png"
            _draw(record, arguments.picture or os.fspath(beside), arguments)


def _draw(record: Record, path: str, arguments: Namespace) -> None:
    from fuchsian.plots import plot

    try:
        plot(record, output=path)
    except FuchsianError as error:
        if arguments.picture:
            raise
        note(f"the record is stored, but there is no picture: {error}")
    else:
        if not arguments.json:
            print_facts([("picture", path)])


def print_record(record: Record, number: int, arguments: Namespace, more: Lines) -> None:
    if arguments.json:
        say(record.to_json())
        return
    if number:
        say()
    print_facts([*record.summary(), *more])


def stage(arguments: Namespace) -> None:
    """algebra, rate, group and code, which differ only in where the pipeline stops."""
    if arguments.json and given(arguments, "system", "growth", "standard"):
        raise InputError("--json prints records alone: it excludes --system, --growth, --standard")
    if given(arguments, "system") and (field := given(arguments, "degree", "field", "cyclotomic")):
        from fuchsian.algebra.rate.normic import check_written_degree
        from fuchsian.pipeline.subject import Subject

        check_written_degree(Subject(field).field_degree)
    catalog = named_catalog(arguments)
    for number, record in enumerate(_computed(arguments.command, arguments, catalog)):
        system = record.system.polynomials() if given(arguments, "system") else []
        facts = _round_trip(record) + store(catalog, record, arguments)
        print_record(record, number, arguments, facts)
        if given(arguments, "standard"):
            print_facts(summary.standard_presentation(record.group, arguments.full))
        elif arguments.command == "group" and not arguments.json:
            print_facts(summary.presentation(record, arguments.full))
        for polynomial in system:
            say(f"{polynomial} = 0")
        if given(arguments, "growth"):
            _print_growth(record)


def _print_growth(record: Record) -> None:
    rows = record.word_graph.growth()
    say()
    print_table(list(rows[0]), [list(row.values()) for row in rows])
