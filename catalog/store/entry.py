"""A record as the rows of a catalogue hold it: its text, its word graph and its summary."""

from __future__ import annotations

import hashlib
import json
import zlib
from sqlite3 import Connection, DatabaseError, Row
from typing import Any, NamedTuple

from fuchsian.catalog.record import migration
from fuchsian.catalog.record.record import Record
from fuchsian.catalog.record.rounding import portable
from fuchsian.catalog.record.shape import check_shape
from fuchsian.support.errors import ClaimError, InputError, quoted
from fuchsian.support.progress import tracked

from .summary import COLUMNS, Summary, summarised

_SUMMARIES = (
    "CREATE TABLE summaries (id INTEGER PRIMARY KEY, "
    + "".join(f"{name} {kind}, " for name, kind in COLUMNS.items())
    + "verified INTEGER NOT NULL, synonym TEXT NOT NULL, checksum INTEGER NOT NULL, "
    "UNIQUE (label, synonym))",
    "CREATE INDEX algebras ON summaries (field, discriminant)",
)
TABLES = (
    *_SUMMARIES,
    "CREATE TABLE records (id INTEGER PRIMARY KEY REFERENCES summaries, checksum TEXT NOT NULL, "
    "json TEXT NOT NULL, graph BLOB)",
    "CREATE TABLE failures (label TEXT PRIMARY KEY, reason TEXT NOT NULL, seconds REAL)",
)
_CONTENTS = "records.checksum AS digest, CAST(json AS BLOB) AS text, graph"
SELECT_ENTRIES = f"SELECT summaries.*, {_CONTENTS} FROM summaries LEFT JOIN records USING (id) "


class Entry(NamedTuple):
    """All that is stored of a record, as plain data that another process can prepare."""

    summary: Summary
    text: str
    graph: bytes | None
    verified: bool
    synonym: str = ""  # a second label that finds the record
    key: int | None = None  # of its rows, once it has some

    @staticmethod
    def of(record: Record) -> Entry:
        if not (verified := record.verified):
            check_shape(record.data)  # it may have been changed
        summary = summarised(record.data)
        return Entry(summary, record.to_json(), record.graph_bytes, verified, record.synonym)

    @staticmethod
    def read(row: Row) -> Entry:
        """From a row of SELECT_ENTRIES."""
        summary = read_summary(row)
        verified = summary.pop("verified")
        text = _checked_text(summary["label"], row)
        return Entry(summary, text, row["graph"], verified, row["synonym"], row["id"])

    @property
    def label(self) -> str:
        return str(self.summary["label"])

    @property
    def genus(self) -> Any:
        return self.summary["genus"]

    def data(self) -> dict[str, Any]:
        return _record_data(self.label, self.text)

    def write(self, connection: Connection) -> None:
        key = self.write_summary(connection)
        checksum = _record_checksum(self.label, self.text.encode(), self.graph)
        replace_row(connection, "records", [key, checksum, self.text, self.graph])

    def write_summary(self, connection: Connection) -> int | None:
        row = (*self.summary.values(), int(self.verified), self.synonym)
        return replace_row(connection, "summaries", [self.key, *row, _row_checksum(row)])

    def over(self, old: Entry) -> tuple[str, bool]:
        """What becomes of this entry when its label is taken, and whether it is written.

        It must have more sections, or be the same but for a larger word graph or for being proved.
        """
        before, after, may_displace = old.data(), self.data(), self.verified or not old.verified
        if len(after.keys() - {"area"}) > len(before.keys() - {"area"}):
            return ("stored", True) if may_displace else ("kept", False)
        had = _pop_graph_size(before), old.graph is not None
        has = _pop_graph_size(after), self.graph is not None
        if before != after and portable(before) != portable(after):
            return "kept", False
        if has > had and may_displace:
            return "stored", True
        return "same", self.verified and not old.verified


def upgrade(connection: Connection) -> None:
    """Pass every record of a catalogue through the migration, within the caller's transaction."""
    from fuchsian.catalog.claims.verifier import verify

    marks = migration.take_marks(connection)
    for table in _SUMMARIES:
        connection.execute(table)
    for key, label, verified in tracked(marks, "upgrading the catalogue's records", 16):
        row = connection.execute(f"SELECT {_CONTENTS} FROM records WHERE id = ?", [key]).fetchone()
        data = migration.upgraded(_record_data(label, _checked_text(label, row)))
        try:
            summary, text = summarised(data), json.dumps(data, separators=(",", ":"))
        except (LookupError, TypeError, AttributeError, ValueError):
            raise DatabaseError(f"the record {quoted(label, 200)} is malformed") from None
        if verified and (claims := migration.unproved_claims(data)):
            try:
                verify(Record(data, row["graph"]), claims)
            except (ClaimError, InputError):
                verified = False
        synonym = "" if label == data["label"] else label
        Entry(summary, text, row["graph"], verified, synonym, key).write(connection)


def read_summary(row: Row) -> Summary:
    """A row of the table `summaries`, with its mark `verified`."""
    values = row[1 : len(COLUMNS) + 3]
    if _row_checksum(values) != row["checksum"]:
        raise DatabaseError("a summary fails its checksum")
    return dict(zip(COLUMNS, values, strict=False), verified=bool(row["verified"]))


def _checked_text(label: str, row: Row | None) -> str:
    digest, text, graph = row[-3:] if row else (None,) * 3
    typed = isinstance(graph, bytes | None)
    if isinstance(text, bytes) and typed and digest == _record_checksum(label, text, graph):
        return text.decode()
    raise DatabaseError(f"the record {quoted(label, 200)} fails its checksum")


def _record_data(label: str, text: str) -> dict[str, Any]:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or data.get("label") != label:
        raise DatabaseError(f"the entry {quoted(label, 200)} is not a record of that label")
    return data


def replace_row(connection: Connection, table: str, values: list[Any]) -> int | None:
    marks = ", ".join("?" * len(values))
    return connection.execute(f"REPLACE INTO {table} VALUES ({marks})", values).lastrowid


def _pop_graph_size(data: dict[str, Any]) -> int:
    size = data["code"].pop("graph_size", 0) if isinstance(data.get("code"), dict) else 0
    return size if isinstance(size, int) else 0


def _row_checksum(row: tuple[Any, ...]) -> int:
    return zlib.crc32(ascii(row).encode())


def _record_checksum(label: object, text: bytes, graph: bytes | None) -> str:
    digest = hashlib.sha256(f"{label!a} {len(text)} ".encode())
    digest.update(text)
    digest.update(graph or b"")
    return digest.hexdigest()
