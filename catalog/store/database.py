"""The SQLite file under a catalogue: its format, its refusals and its transactions.

The rollback journal is used, not a write-ahead log, so that a catalogue at rest is one file that
can be copied, or read from a read-only folder.
"""

import os
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from fuchsian.support.errors import InputError
from fuchsian.support.files import PathLike, as_path, named
from fuchsian.support.progress import checkpoint, note
from fuchsian.support.sqlite import HEADER_BYTES, connected, header, new_connection

from .entry import TABLES, upgrade

_T = TypeVar("_T")
FORMAT = 2
APPLICATION_ID = int.from_bytes(b"Fuch")
LOCK_SECONDS = 120
_SLOW_SECONDS = 5
_CHECKED_BYTES = 2**28  # a file up to this size is checked throughout before it is written to
_copies: dict[object, sqlite3.Connection] = {}  # the last that was made, by the state of its file


class Database:
    """A catalogue file. With `create`, a missing one is made by the first write.

    It holds no connection between calls, so any thread or forked process may use it. A file of an
    earlier format is upgraded in the transaction that first writes to it, and is read from a copy.
    """

    def __init__(self, path: PathLike, create: bool) -> None:
        self.path, self.name = as_path(path), named(path)
        self._file = Path(os.path.realpath(self.path))
        self._ours = self._sound = False
        if not self._ask("SELECT 1") and not create:
            state = "is empty" if self._file.exists() else "does not exist"
            raise InputError(f"the catalogue {self.name} {state}; build or sweep makes one")
        if create:
            self._check_writable()

    def damaged(self, sign: object) -> InputError:
        return InputError(f"the catalogue {self.name} is corrupt ({sign}); it was left as it is")

    def rows(self, query: str, parameters: Any = (), read: Any = tuple) -> list[Any]:
        """All rows at once, so that a slow reader never holds a lock. `read` converts each."""
        rows = self._ask(query, parameters, upgraded=True)
        try:
            return list(map(read, rows))
        except (sqlite3.DatabaseError, ValueError, TypeError, RecursionError) as error:
            raise self.damaged(error) from None

    def _ask(self, query: str, parameters: Any = (), upgraded: bool = False) -> list[Any]:
        def ask() -> list[Any]:
            # Not read-only: after a kill, even a reader must be able to roll the journal back.
            with connected(self._file, "rw") as connection:
                connection.execute("BEGIN")
                if not (version := self._version(connection)):
                    return []
                if version == FORMAT or not upgraded:
                    return connection.execute(query, parameters).fetchall()
                state = self._file.stat()
                key = self._file, state.st_ino, state.st_size, state.st_mtime_ns
                if key not in _copies:
                    _copies.clear()
                    _copies[key] = _upgraded_copy(connection, self.name)
                return _copies[key].execute(query, parameters).fetchall()

        with self.explained("read"):
            return self._patiently(ask) if self._has_header() else []

    def write(self, action: Callable[[sqlite3.Connection], _T]) -> _T:
        """Run the action in one transaction. It may be run again if another writer interferes."""
        with self.explained("write"):
            self._check_writable()
            self._has_header()
            return self._patiently(lambda: self._transaction(action))

    def _transaction(self, action: Callable[[sqlite3.Connection], _T]) -> _T:
        # SQLite itself makes the file, since only then does it discard a deleted catalogue's
        # journal ("How To Corrupt An SQLite Database File", 1.4).
        with connected(self._file, "rwc") as connection:
            connection.execute("PRAGMA synchronous = EXTRA")
            if not self._file.stat().st_size:  # so that a new file gets its header first
                connection.execute("PRAGMA cache_spill = OFF")
            connection.execute("BEGIN IMMEDIATE")
            if not (version := self._version(connection)):
                for table in TABLES:
                    connection.execute(table)
            elif version < FORMAT:
                upgrade(connection)
            if version < FORMAT:
                connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                connection.execute(f"PRAGMA user_version = {FORMAT}")
            result = action(connection)
            connection.commit()
            return result

    def _version(self, connection: sqlite3.Connection) -> int:
        """Judge the file afresh under its lock. The result is 0 if its first write was undone."""
        tables = {sql for (sql,) in connection.execute("SELECT sql FROM sqlite_master")}
        application, version, page = (
            int(connection.execute(f"PRAGMA {name}").fetchone()[0])
            for name in ("application_id", "user_version", "page_size")
        )
        if not (tables or application or version):
            return 0
        self._check_format(application, version)
        if self._file.stat().st_size % page:  # SQLite misses whole pages, and pads a part of one
            raise self.damaged("it is cut short, or has bytes added")
        if version == FORMAT and not tables.issuperset(TABLES):
            raise self.damaged("its tables are not those of its format")
        return version

    def _has_header(self) -> bool:
        """Judge the file by its first bytes, since SQLite may alter what it opens to write."""
        if not self.path.exists() and not self._file.exists():
            return False
        if not self._file.is_file():
            raise InputError(f"{self.name} is not a catalogue: it is not a regular file")
        if not (size := self._file.stat().st_size):
            return False
        if size < HEADER_BYTES:
            raise InputError(f"{self.name} is not a catalogue, or is cut short")
        if not self._ours:
            self._check_format(*header(self._file))
            self._ours = True
        return True

    def _check_format(self, application: int, version: int) -> None:
        if application != APPLICATION_ID:
            raise InputError(f"{self.name} is not a catalogue: it is another program's database")
        if version > FORMAT:
            raise InputError(
                f"the catalogue {self.name} has the newer format {version}; "
                f"this version of fuchsian reads format {FORMAT}"
            )
        if version < 1:
            raise self.damaged("it has no format version")

    @property
    def is_writable(self) -> bool:
        return all(os.access(p, os.W_OK) for p in (self._file.parent, self._file) if p.exists())

    def _check_writable(self) -> None:
        if not self._file.parent.is_dir():
            raise InputError(f"cannot write the catalogue {self.name}: its folder does not exist")
        if not self.is_writable:
            raise InputError(f"cannot write the catalogue {self.name}: it is read-only")
        if not self._sound and self._file.exists() and self._file.stat().st_size <= _CHECKED_BYTES:
            self.check()
            self._sound = True

    def check(self) -> None:
        """Refuse a file whose pages or indexes are inconsistent."""
        if any(row[0] != "ok" for row in self._ask("PRAGMA integrity_check(1)")):
            raise self.damaged("it fails SQLite's integrity check")

    def _patiently(self, action: Callable[[], _T]) -> _T:
        """Wait for other processes in short steps, so that Ctrl-C and time limits are heard."""
        deadline = time.monotonic() + LOCK_SECONDS
        while True:
            try:
                return action()
            except sqlite3.OperationalError as error:
                if _code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise
            checkpoint(f"waiting for another process to release {self.name}")
            time.sleep(0.01)

    @contextmanager
    def explained(self, verb: str) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError, UnicodeDecodeError) as error:
            if isinstance(error, OSError):
                cause = error.strerror
            elif _code(error) == sqlite3.SQLITE_NOTADB:
                raise InputError(
                    f"{self.name} is not a catalogue, or is corrupt: it is no SQLite file"
                ) from None
            elif _code(error) in _CAUSES:
                cause = _CAUSES[_code(error)]
            else:
                raise self.damaged(ascii(str(error)[:250]).strip("'\"")) from None
            raise InputError(f"cannot {verb} the catalogue {self.name}: {cause}") from None


_CAUSES = {
    sqlite3.SQLITE_BUSY: "another process keeps it locked",
    sqlite3.SQLITE_FULL: "the disk is full; the records already stored are whole",
    sqlite3.SQLITE_IOERR: "the disk is full or failing; the records already stored are whole",
    sqlite3.SQLITE_READONLY: "it is read-only, and needs to be written or recovered",
    sqlite3.SQLITE_CANTOPEN: "it or its journal cannot be opened",
    sqlite3.SQLITE_PERM: "permission is denied",
    sqlite3.SQLITE_TOOBIG: "the record is larger than SQLite allows",
}


def _code(error: Exception) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _upgraded_copy(source: sqlite3.Connection, name: str) -> sqlite3.Connection:
    """A copy in a temporary file that has no name, and so goes with the process."""
    start, copy = time.monotonic(), new_connection("")
    source.backup(copy)
    source.rollback()  # writers need not wait for the rest
    copy.execute("BEGIN")
    upgrade(copy)
    copy.commit()
    if time.monotonic() > start + _SLOW_SECONDS:
        note(f"{name} is slow to read in its format; `fuchsian upgrade` converts it for good")
    return copy
