"""Records written for other systems. Each format has a module with a function `chunks`."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from importlib import import_module
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, BinaryIO

from fuchsian.support.errors import InputError, quoted
from fuchsian.support.files import PathLike, as_path, atomic_write, named
from fuchsian.support.progress import checkpoint

if TYPE_CHECKING:
    from fuchsian.catalog.record.record import Record

# Each format, with the suffixes of its files. A suffix alone chooses the first format that has it.
FORMATS = {
    "json": ".json .jsonl .ndjson", "portable": ".json .jsonl .ndjson",
    "gp": ".gp", "gap": ".g .gap", "singular": ".sing .singular", "sage": ".sage .py",
    "magma": ".m .mag .magma", "oscar": ".jl",
    "graphml": ".graphml .xml", "csv": ".csv", "points": ".csv", "npz": ".npz",
    "latex": ".tex", "tikz": ".tex .tikz",
}  # fmt: skip
BINARY = ("npz",)
_OTHER_SUFFIXES = ".db .gz .html .mat .npy .pdf .png .svg .tsv .xls .xlsx .yaml .zip"


def chosen_format(format: str | None, output: PathLike | None) -> str:
    """The format that is named, or that the file's suffix stands for; JSON if there is neither.

    >>> chosen_format(None, "t2.gp"), chosen_format("tikz", "t2.tex"), chosen_format(None, "t2")
    ('gp', 'tikz', 'json')
    """
    if format is not None and format not in tuple(FORMATS):
        raise InputError(f"the format {quoted(format)} is not one of {', '.join(FORMATS)}")
    suffix = "" if output is None else as_path(output).suffix.lower()
    fitting = [name for name, suffixes in FORMATS.items() if suffix in suffixes.split()]
    if suffix in _OTHER_SUFFIXES.split():
        known = ", ".join(dict.fromkeys(suffixes.split()[0] for suffixes in FORMATS.values()))
        raise InputError(f"no export is a {suffix} file; end the name in one of {known}")
    if output and format and fitting and format not in fitting:
        raise InputError(
            f"the format is {format}, but the name {named(output)} says {fitting[0]}; "
            f"end it in {FORMATS[format].split()[0]}"
        )
    return format or next(iter(fitting), "json")


def write(
    records: Any,
    format: str,
    output: PathLike | BinaryIO,
    columns: Any = None,
    no_verify: bool = False,
) -> None:
    """Stream the export to a binary stream, or to a file, which appears whole or not at all."""
    from .table import chosen_columns

    if isinstance(output, str | os.PathLike):
        with atomic_write(output) as stream:
            return write(records, format, stream, columns, no_verify)
    if isinstance(output, io.TextIOBase) or not hasattr(output, "write"):
        raise InputError("an export is written to a file name or to a binary stream")
    if format in BINARY and isinstance(output, io.IOBase) and output.isatty():
        raise InputError(f"{format} is a binary format; give --output FILE")
    if columns is not None and format not in ("csv", "latex"):
        raise InputError(f"only csv and latex have columns to choose, and the format is {format}")
    chosen = [] if columns is None else [chosen_columns(columns)]
    chunks = import_module(f".{format}", __package__).chunks(_proved(records, no_verify), *chosen)
    # A preamble waits for the first record, so that a refusal of that one prints nothing.
    for chunk in chain(list(islice(chunks, 2)), chunks):
        output.write(chunk.encode() if isinstance(chunk, str) else chunk)
    return None


def _proved(records: Any, no_verify: bool) -> Iterator[Record]:
    from fuchsian.catalog.record.record import Record
    from fuchsian.catalog.writing import as_record

    single = isinstance(records, str | bytes | Mapping) or not isinstance(records, Iterable)
    count = 0
    for count, record in enumerate([records] if single else records, 1):
        checkpoint(f"exporting record {count:,}")
        if no_verify and isinstance(record, Record) and not record.verified:
            yield Record(record.data, record.graph_bytes).believed()  # the caller's stays as it is
        else:
            yield as_record(record)
    if not count:
        raise InputError("there is no record to export")
