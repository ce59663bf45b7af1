"""Finding the records that a command names: files, labels, aliases and selections."""

import os
from argparse import Namespace
from collections.abc import Iterator
from itertools import islice
from typing import Any

from fuchsian.catalog.record.reading import read_records
from fuchsian.catalog.record.record import Record
from fuchsian.catalog.store.catalog import Catalog, is_catalog
from fuchsian.cli.commands.catalog import FILTERS
from fuchsian.cli.commands.command import DEFAULT_CATALOG
from fuchsian.cli.parser import given
from fuchsian.support.errors import InputError, quoted

Source = tuple[Catalog | None, Iterator[Record]]  # records, and their catalogue if any


def catalog_path(arguments: Namespace) -> str:
    path: str | None = arguments.catalog
    return DEFAULT_CATALOG if path is None else path


def filters(arguments: Namespace) -> dict[str, Any]:
    return given(arguments, *(option.key for option in FILTERS))


def is_file(name: str) -> bool:
    """Whether RECORD means a file, or a pipe, rather than a label."""
    return name == "-" or os.path.exists(name) and not os.path.isdir(name)


def file_source(name: str, chosen: dict[str, Any]) -> Source:
    """A JSON file or a catalogue file. Either may be someone else's, so neither is believed."""
    if is_catalog(name):
        catalog = Catalog(name, trusted=False)
        return catalog, catalog.records(**chosen)
    if chosen:
        raise InputError(f"filters select from a catalogue, and {quoted(name, 200)} is not one")
    return None, read_records("/dev/stdin" if name == "-" else name)


def _named(name: str, path: str, chosen: dict[str, Any]) -> Source:
    if is_file(name):
        return file_source(name, chosen)
    if os.sep in name or name.endswith((".json", ".jsonl", ".db")) or not name:
        raise InputError(f"there is no file {quoted(name, 200)}")
    if not os.path.exists(path):
        raise InputError(
            f"there is no file {quoted(name, 200)}, and no catalogue {quoted(path, 200)} to look "
            "it up in; `fuchsian build` makes one"
        )
    catalog = Catalog(path)
    return catalog, catalog.records([name], **chosen)


def one_record(name: str, arguments: Namespace) -> Record:
    """The record to answer from: proved first, unless it is verified or --no-verify is given."""
    record = stored_record(name, arguments)
    return record.believed() if given(arguments, "no_verify") else record.trusted()


def stored_record(name: str, arguments: Namespace) -> Record:
    found = list(islice(_named(name, catalog_path(arguments), {})[1], 2))
    if len(found) != 1:
        held = "more than one record" if found else "no record"
        raise InputError(f"{quoted(name, 200)} holds {held}; this command takes exactly one")
    return found[0]


def selected(arguments: Namespace) -> Iterator[Source]:
    """The named records; without names, those of the catalogue that pass the filters."""
    chosen, path = filters(arguments), catalog_path(arguments)
    if arguments.records and arguments.all:
        raise InputError("give either --all or records, not both")
    if not (arguments.records or arguments.all or chosen or arguments.catalog):
        raise InputError("name a record, or select from the catalogue with --all or a filter")
    for name in arguments.records:
        yield _named(name, path, chosen)
    if not arguments.records:
        catalog = Catalog(path)
        yield catalog, catalog.records(**chosen)
