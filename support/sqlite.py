"""The only way to a SQLite file.

Closing any descriptor of a file drops all of the process's POSIX locks on it ("How To Corrupt An
SQLite Database File", 2.2). SQLite guards its own, so such a file is never opened with `open`.
"""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from .host import turn

HEADER_BYTES = 100


@contextmanager
def connected(path: Path, mode: str) -> Iterator[sqlite3.Connection]:
    """A connection for one short task, in any thread. What it has not committed is undone.

    It takes the turn, so that no forked child inherits SQLite's memory of another thread's lock.
    """
    address = f"{path.absolute().as_uri()}?mode={mode}"
    with turn, closing(new_connection(address)) as opened:
        yield opened


def new_connection(address: str) -> sqlite3.Connection:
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
