"""The rows of a catalogue: records by label, each with its summary, note and word graph."""

from __future__ import annotations

import hashlib
import json
import re
import sqlite3
import zlib
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from fuchsian.support.errors import ClaimError, InputError, quoted
from fuchsian.support.files import PathLike
from fuchsian.support.host import collector_paused
from fuchsian.support.progress import note

from .database import Database
from .filters import selection
from .summary import COLUMNS, FACTS, checked_label, facts_row, listed, sections_of, summary_row

if TYPE_CHECKING:
    from fuchsian.catalog.record.record import Record

# With no note, `verified` is NULL: the record is older than notes, and was probably proved when it
# was stored. Only one kind of group from that time is not arithmetic.
_LINES = (
    "SELECT {}, CASE WHEN of_record NOT NULL THEN arithmetic ELSE kind != 'free' END "
    "AS is_arithmetic FROM summaries LEFT JOIN records USING (id) LEFT JOIN notes "
    "ON notes.id = summaries.id AND of_record = records.checksum "
    "AND of_summary = summaries.checksum "
)
_OF_ENTRY = "summaries.id, label, records.checksum, CAST(json AS BLOB), graph, verified"
_ENTRY, _ENTRY_COLUMNS = _LINES.format(_OF_ENTRY), 6
_OF_SUMMARY = ", ".join([*COLUMNS, "summaries.checksum", "verified", *FACTS[:-1]])
_NAMES = _LINES.format("summaries.id, label, verified IS NOT 0, alias = ? COLLATE NOCASE")


class _Entry(NamedTuple):
    key: int
    checksum: str
    data: dict[str, Any]
    graph: bytes | None
    verified: int | None


class Parcel(NamedTuple):
    """All that is stored of a record, as plain data that another process can prepare."""

    label: str
    text: str
    graph: bytes | None
    verified: bool
    row: tuple[Any, ...]
    facts: tuple[Any, ...]

    @staticmethod
    def of(record: Record) -> Parcel:
        rows = summary_row(record.data), facts_row(record.data)
        return Parcel(record.label, record.to_json(), record.graph_bytes, record.verified, *rows)

    @property
    def genus(self) -> Any:
        return self.row[COLUMNS.index("genus")]


class Shelf:
    def __init__(self, path: PathLike, create: bool = False) -> None:
        self.database = Database(path, create)

    def put(self, parcels: Collection[Parcel], replace: bool = False) -> list[str]:
        """Store records and their word graphs all together. Each is "stored", "same" or "kept"."""

        def store(connection: sqlite3.Connection) -> Iterator[str]:
            for label, text, graph, verified, row, facts in parcels:
                checksum, outcome = _record_checksum(label, text.encode(), graph), "stored"
                old = connection.execute(_ENTRY + "WHERE label = ?", [label]).fetchone()
                if old and not replace:
                    entry = _Entry(0, checksum, json.loads(text), graph, verified)
                    outcome, is_better = _compared(self._entry(old), entry)
                    if not is_better:
                        yield outcome
                        continue
                key = _replace(connection, "summaries", [old and old[0], *row, _row_checksum(row)])
                _replace(connection, "records", [key, checksum, text, graph])
                verified |= bool(old and old[2] == checksum and old[5])
                _replace(connection, "notes", [key, checksum, _row_checksum(row), verified, *facts])
                connection.execute("DELETE FROM failures WHERE label = ?", [label])
                yield outcome

        return self.database.write(lambda connection: list(store(connection))) if parcels else []

    def mark(self, record: Record, verified: bool) -> None:
        """Remember a verdict on a record and its summary, if that record is still the one here."""
        checksum = _record_checksum(record.label, record.to_json().encode(), record.graph_bytes)
        query = _LINES.format("summaries.id, records.checksum, summaries.checksum")
        query += "WHERE label = ? AND records.checksum = ? AND verified IS NOT ?"
        parameters = [record.label, checksum, verified]

        def write(connection: sqlite3.Connection) -> None:
            for row in connection.execute(query, parameters).fetchall():
                _replace(connection, "notes", [*row[:3], verified, *facts_row(record.data)])

        try:
            if self.database.is_writable and self.database.rows(query, parameters):
                self.database.write(write)
        except InputError as error:
            note(f"the verdict on {record.label} is not kept: {error}")

    def check_summary(self, label: str) -> None:
        """The claim that what `list` says under a label is what the record there says."""
        query = _LINES.format(f"{_OF_ENTRY}, {_OF_SUMMARY}") + "WHERE label = ?"
        for row in self.database.rows(query, [label]):
            data, line = self._entry(row).data, self._line(row[_ENTRY_COLUMNS:])
            for name, value in listed(summary_row(data), line["verified"], facts_row(data)).items():
                if line[name] != value:
                    reason = f"the catalogue lists its {name} as {quoted(line[name])}"
                    raise ClaimError("summary", f"{reason}, and not {quoted(value)}")

    def check_file(self) -> None:
        self.database.check()
        if self.database.rows("SELECT 1 FROM records WHERE id NOT IN (SELECT id FROM summaries)"):
            raise self.database.damaged("a record has lost its summary")

    def lines(self, filters: Mapping[str, Any]) -> list[dict[str, Any]]:
        clauses, parameters = selection(filters)
        rows = self.database.rows(_LINES.format(_OF_SUMMARY) + clauses, parameters)
        return list(map(self._line, rows))

    def _line(self, row: tuple[Any, ...]) -> dict[str, Any]:
        summary, (checksum, verified, *facts) = row[: len(COLUMNS)], row[len(COLUMNS) :]
        if _row_checksum(summary) != checksum:
            raise self.database.damaged("a summary fails its checksum")
        try:
            return listed(summary, verified, tuple(facts))
        except (ValueError, TypeError, RecursionError):
            raise self.database.damaged("a summary is malformed") from None

    def records(
        self, labels: Iterable[str] | None, filters: Mapping[str, Any], trusted: bool
    ) -> Iterator[Record]:
        """One at a time. Only a `trusted` file is believed when it says that one is proved."""
        clauses, parameters = selection(filters)
        keys = None if labels is None else list(map(self.key, labels))
        if keys is None or filters:
            rows = self.database.rows(_LINES.format("summaries.id") + clauses, parameters)
            passing = dict.fromkeys(row[0] for row in rows)
            keys = list(passing) if keys is None else [key for key in keys if key in passing]
        return (self.record(key, trusted) for key in keys)

    def record(self, key: int, trusted: bool) -> Record:
        from fuchsian.catalog.record.record import Record

        rows = self.database.rows(_ENTRY + "WHERE summaries.id = ?", [key])
        if not rows:
            raise self.database.damaged("a record is missing")
        with collector_paused():  # it waits for the turn, which no transaction may do
            entry = self._entry(rows[0])
        record = Record(entry.data, entry.graph)
        return record.mark_proved() if trusted and entry.verified else record

    def _entry(self, row: tuple[Any, ...]) -> _Entry:
        key, label, checksum, text, graph, verified = row[:_ENTRY_COLUMNS]
        name = quoted(label, 200)
        typed = isinstance(text, bytes) and isinstance(graph, bytes | None)
        if not typed or checksum != _record_checksum(label, text, graph):
            raise self.database.damaged(f"the record {name} fails its checksum")
        try:
            data = json.loads(text)
        except (ValueError, RecursionError):
            data = None
        if not isinstance(data, dict) or data.get("label") != label:
            raise self.database.damaged(f"the entry {name} is not a record of that label")
        return _Entry(key, checksum, data, graph, verified)

    def matches(self, label: object) -> list[tuple[Any, ...]]:
        """The id and label of each record that a name may mean, the preferred one first."""
        name = label.strip() if isinstance(label, str) and label.isascii() else ""
        return self._matches(name) or self._matches(_as_records_name_it(name))

    def _matches(self, name: str) -> list[tuple[Any, ...]]:
        exact = self.database.rows(_NAMES + "WHERE label = ?", [name] * 2)
        if exact and exact[0][2]:
            return exact
        others = self.database.rows(
            _NAMES + "WHERE alias = ? COLLATE NOCASE OR instr(label, ? || '-q') = 1 "
            "ORDER BY verified IS 0, size IS NULL, verified IS NULL, summaries.id DESC",
            [name] * 3,  # Python 3.12 warns of numbered parameters
        )
        # An unproved record cannot take a proved one's alias by having it as a label.
        return exact if exact and not (others and all(others[0][2:4])) else others

    def key(self, label: str) -> int:
        found = self.matches(label)
        if not found:
            name = self.database.name
            raise InputError(f"the catalogue {name} has no record {quoted(label, 200)}")
        if len(found) > 1:
            note(f"{len(found)} records fit {quoted(label)}; taking {quoted(found[0][1], 200)}")
        return int(found[0][0])

    def genera(self, degree: int) -> dict[str, int]:
        """Those of the stored domains by label, except where we have only someone's word."""
        query = _LINES.format("label, genus")
        query += "WHERE degree = ? AND genus NOT NULL AND verified IS NOT 0"
        return {row[0]: row[1] for row in self.database.rows(query, [degree])}

    def put_failure(self, label: str, reason: str, seconds: float | None = None) -> None:
        """Note that a sweep could not build this label; `seconds` is the limit, if time ran out."""
        values = [checked_label(label), reason, seconds]
        self.database.write(lambda connection: _replace(connection, "failures", values))

    def failures(self) -> list[dict[str, Any]]:
        rows = self.database.rows("SELECT label, reason, seconds FROM failures ORDER BY label")
        return [dict(zip(("label", "reason", "seconds"), row, strict=True)) for row in rows]


def _replace(connection: sqlite3.Connection, table: str, values: list[Any]) -> int | None:
    marks = ", ".join("?" * len(values))
    return connection.execute(f"REPLACE INTO {table} VALUES ({marks})", values).lastrowid


def _compared(old: _Entry, new: _Entry) -> tuple[str, bool]:
    """What becomes of a new record whose label is taken, and whether it is written.

    It must have more sections, or be the same but for a larger word graph or for being proved.
    """
    from fuchsian.catalog.record.rounding import portable

    may_displace = bool(new.verified) or old.verified == 0
    if len(sections_of(new.data)) > len(sections_of(old.data)):
        return ("stored", True) if may_displace else ("kept", False)
    had, has = ((_without_graph_size(entry.data), entry.graph is not None) for entry in (old, new))
    if old.data != new.data and portable(old.data) != portable(new.data):
        return "kept", False
    if has > had and may_displace:
        return "stored", True
    return "same", bool(new.verified) and (old.verified == 0 or not old.verified and has == had)


def _without_graph_size(data: dict[str, Any]) -> int:
    """Take the size of the word graph out of a record's data, and return it."""
    size = data["code"].pop("graph_size", 0) if isinstance(data.get("code"), dict) else 0
    return size if isinstance(size, int) else 0


def _as_records_name_it(label: str) -> str:
    """The label, with a field such as 2.2.497.1 under the hash that records give it."""
    if not (field := re.match(r"[0-9]+(\.[0-9]+){3}(?=-)", label)):
        return label
    from fuchsian.algebra.fields.standard import field_label, labelled_field

    try:
        return field_label(labelled_field(field[0])) + label[field.end() :]
    except InputError:
        return label


def _row_checksum(row: tuple[Any, ...]) -> int:
    return zlib.crc32(ascii(row).encode())


def _record_checksum(label: object, text: bytes, graph: bytes | None) -> str:
    digest = hashlib.sha256(f"{label!a} {len(text)} ".encode())
    digest.update(text)
    digest.update(graph or b"")
    return digest.hexdigest()
