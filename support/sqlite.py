"""The only way to a SQLite file.

Closing any descriptor of a file drops all of the process's POSIX locks on it ("How To Corrupt An
SQLite Database File", 2.2). SQLite guards its own, so such a file is never opened with `open`.
"""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from .host import turn

HEADER_BYTES = 100
_connected = threading.RLock()


def _before_fork() -> None:
    """A child would inherit SQLite's memory of a lock that another thread holds, for ever."""
    turn.acquire()  # first, as everywhere
    _connected.acquire()


def _after_fork() -> None:
    _connected.release()
    turn.release()


os.register_at_fork(before=_before_fork, after_in_parent=_after_fork, after_in_child=_after_fork)


@contextmanager
def connected(path: Path, mode: str) -> Iterator[sqlite3.Connection]:
    """A connection for one short task, in any thread. What it has not committed is undone."""
    address = f"{path.absolute().as_uri()}?mode={mode}"
    with _connected, closing(_connection(address)) as opened:
        yield opened


def private_copy(path: Path) -> sqlite3.Connection:
    """A copy in a temporary file that has no name, and so goes with the connection or process."""
    copy = _connection("")
    with connected(path, "rw") as source:
        source.executescript("BEGIN; SELECT 1 FROM sqlite_master")  # or `backup` waits for ever
        source.backup(copy)
    return copy


def _connection(address: str) -> sqlite3.Connection:
    opened = sqlite3.connect(
        address, uri=True, timeout=0.2, isolation_level=None, check_same_thread=False
    )
    opened.row_factory = sqlite3.Row
    opened.executescript("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON")
    return opened


def header(path: Path) -> tuple[int, int]:
    """The file's application id and user version, read without locking or recovering it."""
    with connected(path, "ro&immutable=1") as connection:
        connection.execute("PRAGMA writable_schema = ON")  # excuses a file that is still growing
        (application,) = connection.execute("PRAGMA application_id").fetchone()
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        return application, version


def is_database(path: str | os.PathLike[str]) -> bool:
    """Whether this is a regular file that starts as SQLite's do. Pipes are not read."""
    with suppress(OSError, ValueError, sqlite3.Error):
        if os.path.isfile(path) and os.path.getsize(path) >= HEADER_BYTES:
            return bool(header(Path(path)))
    return False
