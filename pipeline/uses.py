"""The calls that take finished records: load, verify and export."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any, Literal, overload

from fuchsian.catalog import exports
from fuchsian.catalog.claims import verifier
from fuchsian.catalog.record.reading import read_records
from fuchsian.catalog.record.record import Record
from fuchsian.catalog.store.catalog import Catalog, is_catalog
from fuchsian.catalog.writing import as_record
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.files import PathLike, named
from fuchsian.support.host import public_call

if TYPE_CHECKING:
    from fuchsian.catalog.writing import Recordable

    Exportable = Recordable | Iterable[Recordable]


def load_all(path: PathLike) -> Iterator[Record]:
    """Each record of a JSON file or a catalogue, one at a time. Loading proves nothing.

    >>> import fuchsian, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export(fuchsian.takeuchi(e=9), "json", f"{folder}/nine.json")
    ...     [record.verified for record in load_all(f"{folder}/nine.json")]
    [False, False, False]
    """
    if is_catalog(path):
        yield from Catalog(path, trusted=False)
    else:
        yield from read_records(path)


@public_call
def load(path: PathLike, label: str | None = None) -> Record:
    """The one record of a JSON file or a catalogue, or the one with this label.

    >>> import fuchsian, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export(fuchsian.takeuchi(e=11), "json", f"{folder}/eleven.json")
    ...     load(f"{folder}/eleven.json")
    <record e11d14641D1a: algebra, group>
    """
    if label is not None and is_catalog(path):
        return Catalog(path, trusted=False).get(label)
    fitting = (r for r in load_all(path) if not label or label in (r.label, r.synonym))
    found = list(islice(fitting, 2))
    if not found:
        raise InputError(f"{named(path)} holds no record" + (f" {quoted(label)}" if label else ""))
    if len(found) > 1 and label is None:
        raise InputError(f"{named(path)} holds several records; give a label, or use load_all")
    return min(found, key=lambda record: record.label != label)


@public_call
def verify(record: Record, claims: Iterable[str] | None = None) -> list[str]:
    """Prove a record's claims from its data alone, in exact and ball arithmetic, and list them.

    A ClaimError names the first that is false, or a key that no claim accounts for.

    >>> import fuchsian
    >>> record = fuchsian.rate(degree=2)
    >>> record.data["rate"]["value"] = 7
    >>> verify(record)
    Traceback (most recent call last):
    fuchsian.support.errors.ClaimError: the claim 'rate' fails: the dimension is 6
    """
    return verifier.verify(record if isinstance(record, Record) else as_record(record), claims)


@overload
def export(  # type: ignore[overload-overlap]
    records: Exportable, format: Literal["npz"], *, no_verify: bool = ...
) -> bytes: ...
@overload
def export(
    records: Exportable, format: str | None = ..., *, columns: Any = ..., no_verify: bool = ...
) -> str: ...
@overload
def export(
    records: Exportable,
    format: str | None = ...,
    output: PathLike | None = ...,
    *,
    columns: Any = ...,
    no_verify: bool = ...,
) -> str | None: ...
@public_call
def export(
    records: Exportable,
    format: str | None = None,
    output: PathLike | None = None,
    *,
    columns: Iterable[str] | None = None,
    no_verify: bool = False,
) -> str | bytes | None:
    """Records for another system: as text (bytes for npz), or written whole to the file `output`.

    The file's suffix chooses the format, which is otherwise JSON. `columns` chooses those of a csv
    or latex table. A record that is not verified is proved first, unless `no_verify` is given.

    >>> import fuchsian
    >>> "alginit" in export(fuchsian.rate(degree=1), "gp")
    True
    """
    buffer, is_stream = io.BytesIO(), hasattr(output, "write")
    format = exports.chosen_format(format, None if is_stream else output)
    exports.write(records, format, buffer if output is None else output, columns, no_verify)
    if output is not None:
        return None
    return buffer.getvalue() if format in exports.BINARY else buffer.getvalue().decode()
