"""The catalogue: records by label, with what is known of their proofs."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from math import prod
from sqlite3 import Connection
from typing import TYPE_CHECKING, Any, Self, Unpack

from fuchsian.algebra.fields.field import Place
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.fields.standard import field_label, labelled_field
from fuchsian.catalog.record.record import Record
from fuchsian.groups.labels import order_label
from fuchsian.support.errors import ClaimError, InputError, quoted
from fuchsian.support.files import PathLike, as_path
from fuchsian.support.host import collector_paused
from fuchsian.support.progress import note
from fuchsian.support.sqlite import is_database

from .database import Database
from .entry import SELECT_ENTRIES, Entry, read_summary, replace_row
from .filters import Filters, selection
from .summary import listed, summarised

if TYPE_CHECKING:
    from fuchsian.catalog.writing import Recordable

# The records that a name may mean. The first of these tests that any record passes decides.
_MEANINGS = (
    "label = :name AND synonym = ''",
    "label = :name OR synonym = :name",
    "size NOT NULL AND (alias = :name COLLATE NOCASE "
    "OR 1 IN (instr(label, :name || '-q'), instr(synonym, :name || '-q')))",
    "alias = :name COLLATE NOCASE",
)


def is_catalog(path: PathLike) -> bool:
    """Whether the file is a database. `Catalog` then says if it is foreign, corrupt or too new."""
    return is_database(as_path(path))


class Catalog:
    """A catalogue file. With `create`, a missing one is made when the first record is stored.

    The file says which of its records were proved. Give `trusted=False` for someone else's, and
    they are proved again when they are used. Threads and processes may share the file, and this
    object too.

    >>> import fuchsian, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     catalog = Catalog(f"{folder}/my.db", create=True)
    ...     outcome = catalog.store(fuchsian.group(degree=3))
    ...     [(line["area_over_pi"], line["verified"]) for line in catalog.list(signature="0;2,3,7")]
    [('1/21', True)]
    """

    def __init__(
        self, path: PathLike = "fuchsian.db", create: bool = False, *, trusted: bool = True
    ) -> None:
        self._database, self._trusted = Database(path, create), trusted
        self.path = self._database.path

    # Reading

    def get(self, label: str) -> Record:
        """The record with this label, or the code of the group that has this label or alias.

        A name that fits several codes is refused.
        """
        return self._record(self._key(label))

    def list(
        self,
        degree: int | None = None,
        rate: int | None = None,
        genus: int | None = None,
        min_area: float | None = None,
        max_area: float | None = None,
        kind: str | None = None,
        sort: str | None = None,
        **filters: Any,
    ) -> Iterator[dict[str, Any]]:
        """A summary of each matching record. `sort` is like "area" or "-genus,label".

        The other filters are `field`, `field_discriminant`, `signature`, `cusps`, `arithmetic`, and
        the norms `discriminant` (the algebra's) and `level`.
        """
        filters |= {"degree": degree, "rate": rate, "genus": genus, "kind": kind, "sort": sort}
        clauses, parameters = selection(filters | {"min_area": min_area, "max_area": max_area})
        query = f"SELECT * FROM summaries {clauses}"
        return iter(self._database.rows(query, parameters, lambda row: listed(read_summary(row))))

    def records(
        self, labels: Iterable[str] | None = None, **filters: Unpack[Filters]
    ) -> Iterator[Record]:
        """The records with these labels, or all, that pass the filters of `list`; one at a time."""
        clauses, parameters = selection(filters)
        names = [labels] if isinstance(labels, str) else labels
        keys = None if names is None else [*map(self._key, names)]
        if keys is None or filters:
            rows = self._database.rows(f"SELECT id FROM summaries {clauses}", parameters)
            passing = dict.fromkeys(key for (key,) in rows)
            keys = [*passing] if keys is None else [key for key in keys if key in passing]
        return map(self._record, keys)

    def holds_algebra(self, place: Place, ramified: Collection[Prime]) -> bool:
        """Whether any record lies in the admissible algebra with this split place and ramification.

        Algebras are compared up to isomorphism of their fields.
        """
        wanted, norm = order_label(place, ramified), prod(prime.norm for prime in ramified)
        query = "SELECT id, label FROM summaries WHERE field = ? AND discriminant = ?"
        rows = self._database.rows(query, [field_label(place.field), str(norm)])
        if any(label.startswith(wanted) for _, label in rows):
            return True
        # The label of an Eichler order, or of a named group, does not show its algebra.
        algebras = (self._record(key).algebra for key, _ in rows)
        return any(
            order_label(algebra.split_place, algebra.ramification.primes) == wanted
            for algebra in algebras
            if len(algebra.split_places) == 1
        )

    def _record(self, key: int) -> Record:
        entries = self._database.rows(SELECT_ENTRIES + "WHERE id = ?", [key], Entry.read)
        if not entries:
            raise self._database.damaged("a record is missing")
        with collector_paused(), self._database.explained("read"):
            record = Record(entries[0].data(), entries[0].graph)
        record.synonym = entries[0].synonym
        return record.mark_proved() if self._trusted and entries[0].verified else record

    def _matches(self, label: object) -> dict[int, str]:
        name = label.strip() if isinstance(label, str) and label.isascii() else ""
        for spelling in _spellings(name):
            for test in _MEANINGS:
                query = f"SELECT id, label FROM summaries WHERE {test}"
                if found := self._database.rows(query, {"name": spelling}):
                    return dict(found)
        return {}

    def _key(self, label: str) -> int:
        found, name = self._matches(label), quoted(label, 200)
        if not found:
            raise InputError(f"the catalogue {self._database.name} has no record {name}")
        if len(found) > 1:
            labels = ", ".join([*found.values()][:10]) + ", ..." * (len(found) > 10)
            raise InputError(f"{name} fits {len(found)} records; give one label of {labels}")
        return min(found)

    # Writing

    def store(self, record: Recordable, replace: bool = False) -> str:
        """Add a record. The result is "stored", "same", or "kept" if its label is taken.

        A later stage replaces an earlier one, and a larger word graph a smaller; but a record that
        is not verified replaces only another such. With `replace`, any record does.
        """
        from fuchsian.catalog.writing import as_record

        entry = Entry.of(record if isinstance(record, Record) else as_record(record))
        return self.store_entries([entry], replace)[0]

    def store_entries(self, entries: Collection[Entry], replace: bool = False) -> tuple[str, ...]:
        """As `store`, for many records in one transaction."""

        def store(connection: Connection, entry: Entry) -> str:
            outcome, is_written = "stored", True
            query = SELECT_ENTRIES + "WHERE label = ? ORDER BY synonym"
            if row := connection.execute(query, [entry.label]).fetchone():
                if not replace:
                    outcome, is_written = entry.over(Entry.read(row))
                entry = entry._replace(key=row["id"], synonym=row["synonym"])
            if is_written:
                entry.write(connection)
                connection.execute("DELETE FROM failures WHERE label = ?", [entry.label])
            return outcome

        if not entries:
            return ()
        outcomes = self._database.write(lambda file: tuple(store(file, e) for e in entries))
        for entry in (e for e, outcome in zip(entries, outcomes, strict=True) if outcome == "kept"):
            why = "which is in another form, or has more sections"
            why = why if entry.verified else "since the new one differs and is not verified"
            note(
                f"the catalogue keeps the record that it has under {entry.label}, {why}; "
                "--replace overwrites it"
            )
        return outcomes

    def upgrade(self) -> None:
        """Convert a file of an earlier format now. Otherwise the first write to it does so."""
        self._database.write(lambda connection: None)

    # Proofs

    def check(self) -> None:
        """Read the whole file, and raise InputError at any damage."""
        self.check_file()
        for record in self.records():
            try:
                self.check_summary(record)
            except ClaimError as error:
                raise self._database.damaged(f"{record.label}: {error.reason}") from None

    def check_file(self) -> None:
        """The part of `check` that reads no record."""
        self._database.check()
        if self._database.rows("SELECT 1 FROM records WHERE id NOT IN (SELECT id FROM summaries)"):
            raise self._database.damaged("a record has lost its summary")

    def check_summary(self, record: Record) -> None:
        """Prove the claim that `list` says of one of these records what the record says."""
        query = "SELECT * FROM summaries WHERE label = ? AND synonym = ?"
        for line in self._database.rows(query, [record.label, record.synonym], read_summary):
            for name, value in summarised(record.data).items():
                if line[name] != value:
                    reason = f"the catalogue lists its {name} as {quoted(line[name])}"
                    raise ClaimError("summary", f"{reason}, and not {quoted(value)}")

    def mark(self, record: Record, verified: bool) -> None:
        """Keep a verdict on a record, if the file may be written and still holds that record."""
        query = SELECT_ENTRIES + "WHERE label = ? AND synonym = ? AND verified != ?"
        parameters = [record.label, record.synonym, verified]

        def write(connection: Connection) -> None:
            for entry in map(Entry.read, connection.execute(query, parameters).fetchall()):
                if (entry.text, entry.graph) == (record.to_json(), record.graph_bytes):
                    entry._replace(verified=verified).write_summary(connection)

        try:
            if self._database.is_writable and self._database.rows(query, parameters):
                self._database.write(write)
        except InputError as error:
            note(f"the verdict on {record.label} is not kept: {error}")

    # Sweeps

    def genera(self, labels: Collection[str]) -> dict[str, int]:
        """The genera of those of these groups that are stored with a domain that is proved.

        A record that is not verified yet is proved and marked now.
        """
        query = "SELECT id, label, genus, verified FROM summaries WHERE genus NOT NULL"
        found = {}
        for key, label, genus, verified in self._database.rows(query):
            with suppress(ClaimError):
                if label in labels:
                    if not verified:
                        self.mark(self._record(key).trusted(), True)
                    found[label] = genus
        return found

    def failures(self) -> Iterator[dict[str, Any]]:
        """What sweeps could not build: label, reason and seconds."""
        rows = self._database.rows("SELECT label, reason, seconds FROM failures ORDER BY label")
        return (dict(zip(("label", "reason", "seconds"), row, strict=True)) for row in rows)

    def store_failure(self, label: str, reason: str, seconds: float | None = None) -> None:
        """Note that a sweep could not build this label; `seconds` is the limit, if time ran out."""
        values = [label, reason, seconds]
        self._database.write(lambda connection: replace_row(connection, "failures", values))

    def __contains__(self, label: object) -> bool:
        return bool(self._matches(label))

    def __len__(self) -> int:
        return sum(n for (n,) in self._database.rows("SELECT count(*) FROM summaries"))

    def __iter__(self) -> Iterator[Record]:
        return self.records()

    def close(self) -> None:
        """Nothing is left to do, since the file is open only during a call."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<catalogue {self._database.name}>"


def _spellings(label: str) -> Iterator[str]:
    """The label as typed; then with a field such as 2.2.497.1 under the hash that records use."""
    if label:
        yield label
    if field := re.match(r"[0-9]+(\.[0-9]+){3}(?=-)", label):
        with suppress(InputError):
            yield field_label(labelled_field(field[0])) + label[field.end() :]
