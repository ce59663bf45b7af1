"""The catalogue, as users see it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, Self, Unpack

from fuchsian.support.errors import ClaimError
from fuchsian.support.files import PathLike, as_path
from fuchsian.support.progress import note
from fuchsian.support.sqlite import is_database

from .filters import Filters
from .shelf import Parcel, Shelf

if TYPE_CHECKING:
    from fuchsian.catalog.record.record import Record


def is_catalog(path: PathLike) -> bool:
    """Whether the file is a database. `Catalog` then says if it is foreign, corrupt or too new."""
    return is_database(as_path(path))


class Catalog:
    """A catalogue file. With `create`, a missing one is made when the first record is stored.

    Any number of threads and processes may share the file, and this object too.

    >>> import fuchsian, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     catalog = Catalog(f"{folder}/my.db", create=True)
    ...     outcome = catalog.store(fuchsian.group(degree=3))
    ...     [(line["area_over_pi"], line["verified"]) for line in catalog.list(signature="0;2,3,7")]
    [('1/21', True)]
    """

    def __init__(self, path: PathLike = "fuchsian.db", create: bool = False) -> None:
        self._shelf = Shelf(path, create)
        self.path = self._shelf.database.path

    def store(self, record: Record, replace: bool = False) -> str:
        """Add a record. The result is "stored", "same", or "kept" if its label is taken.

        A later stage replaces an earlier one, and a larger word graph a smaller; but a record that
        is not verified replaces only another such. With `replace`, any record does.
        """
        from fuchsian.catalog.record.record import Record
        from fuchsian.catalog.writing import as_record

        record = record if isinstance(record, Record) else as_record(record)
        (outcome,) = self._shelf.put([Parcel.of(record)], replace)
        if outcome == "kept":
            why = "which is in another form, or has more sections or another type of order"
            why = why if record.verified else "since the new one differs and is not verified"
            note(
                f"the catalogue keeps the record that it has under {record.label}, {why}; "
                "--replace overwrites it"
            )
        return outcome

    def get(self, label: str) -> Record:
        """The record with this label; or the newest code of the group with this label or alias."""
        return self._shelf.record(self._shelf.key(label), trusted=True)

    def list(
        self,
        degree: int | None = None,
        rate: int | None = None,
        genus: int | None = None,
        min_area: float | None = None,
        max_area: float | None = None,
        kind: str | None = None,
        sort: str | None = None,
        *,
        field: Any = None,
        field_discriminant: int | None = None,
        discriminant: int | None = None,
        level: int | None = None,
        signature: Any = None,
        arithmetic: bool | str | None = None,
    ) -> Iterator[dict[str, Any]]:
        """A summary of each matching record. `sort` is like "area" or "-genus,label".

        `discriminant` and `level` are norms: of the algebra's discriminant, and the order's level.
        """
        filters = {name: value for name, value in locals().items() if name != "self"}
        return iter(self._shelf.lines(filters))

    def records(
        self, labels: Iterable[str] | None = None, **filters: Unpack[Filters]
    ) -> Iterator[Record]:
        """The records with these labels, or all, that pass the filters of `list`; one at a time."""
        names = [labels] if isinstance(labels, str) else labels
        return self._shelf.records(names, filters, trusted=True)

    def failures(self) -> Iterator[dict[str, Any]]:
        """What sweeps could not build: label, reason and seconds."""
        return iter(self._shelf.failures())

    def check(self) -> None:
        """Read the whole file, and raise InputError at any damage."""
        self._shelf.check_file()
        for record in self.records():
            try:
                self._shelf.check_summary(record.label)
            except ClaimError as error:
                raise self._shelf.database.damaged(f"{record.label}: {error.reason}") from None

    def __contains__(self, label: object) -> bool:
        return bool(self._shelf.matches(label))

    def __len__(self) -> int:
        return sum(n for (n,) in self._shelf.database.rows("SELECT count(*) FROM summaries"))

    def __iter__(self) -> Iterator[Record]:
        return self.records()

    def close(self) -> None:
        """Nothing is left to do, since the file is open only during a call."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<catalogue {self._shelf.database.name}>"


def shelf_of(catalog: PathLike | Catalog) -> Shelf:
    """The rows of a catalogue that is to be written to."""
    return catalog._shelf if isinstance(catalog, Catalog) else Shelf(catalog, create=True)
