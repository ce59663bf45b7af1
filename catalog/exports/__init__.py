"""Records written for other systems. Each format has a module with a function `chunks`."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from importlib import import_module
from itertools import chain, islice
from typing import TYPE_CHECKING, BinaryIO

from fuchsian.support.errors import InputError, quoted
from fuchsian.support.files import PathLike, atomic_write
from fuchsian.support.progress import checkpoint

if TYPE_CHECKING:
    from fuchsian.catalog.record.record import Record

# Each format, with the type of its chunks.
_CHUNKS = {
    "json": str, "portable": str,
    "gp": str, "gap": str, "singular": str, "sage": str, "magma": str, "oscar": str,
    "graphml": str, "csv": str, "points": str, "npz": bytes, "latex": str, "tikz": str,
}  # fmt: skip
FORMATS = tuple(_CHUNKS)


def export(records: Record | Iterable[Record], format: str = "json") -> str | bytes:
    """The whole export: text, or bytes for a binary format."""
    buffer = io.BytesIO()
    write(records, format, buffer)
    return buffer.getvalue() if _CHUNKS[format] is bytes else buffer.getvalue().decode()


def write(records: Record | Iterable[Record], format: str, output: PathLike | BinaryIO) -> None:
    """Stream the export to a binary stream, or to a file, which appears whole or not at all."""
    if format not in FORMATS:
        raise InputError(f"the format {quoted(format)} is not one of {', '.join(FORMATS)}")
    if isinstance(output, str | os.PathLike):
        with atomic_write(output) as stream:
            return write(records, format, stream)
    if isinstance(output, io.TextIOBase) or not hasattr(output, "write"):
        raise InputError("an export is written to a file name or to a binary stream")
    if _CHUNKS[format] is bytes and isinstance(output, io.IOBase) and output.isatty():
        raise InputError(f"{format} is a binary format; give --output FILE")
    chunks = import_module(f".{format}", __package__).chunks(_counted(records))
    # A preamble waits for the first record, so that a refusal of that one prints nothing.
    for chunk in chain(list(islice(chunks, 2)), chunks):
        output.write(chunk.encode() if isinstance(chunk, str) else chunk)
    return None


def _counted(records: Record | Iterable[Record]) -> Iterator[Record]:
    from fuchsian.catalog.writing import as_record

    single = isinstance(records, str | bytes | Mapping) or not isinstance(records, Iterable)
    count = 0
    for count, record in enumerate([records] if single else records, 1):  # type: ignore[arg-type]
        checkpoint(f"exporting record {count:,}")
        yield as_record(record)
    if not count:
        raise InputError("there is no record to export")
