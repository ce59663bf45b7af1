"""Writing a file so that it appears whole or not at all, and never replaces an input."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

from .errors import InputError, quoted
from .sqlite import is_database

PathLike = str | os.PathLike[str]
_outputs: ContextVar[tuple[PathLike, ...]] = ContextVar("outputs", default=())


def as_path(path: PathLike) -> Path:
    """The path, if it can name a file."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in os.fspath(path):
        raise InputError(f"{quoted(path)} is not a file name")
    return Path(os.path.expanduser(path))


def named(path: PathLike) -> str:
    """The path as messages show it."""
    return quoted(os.fspath(path), 300)


@contextmanager
def writing_to(*outputs: PathLike | None) -> Iterator[None]:
    """Name the files that a block will write, so that `as_input` refuses them."""
    token = _outputs.set((*_outputs.get(), *filter(None, outputs)))
    try:
        yield
    finally:
        _outputs.reset(token)


def as_input(path: PathLike) -> Path:
    """The path of a file to read, unless the same file, under any name, is to be written."""
    source = as_path(path)
    for output in _outputs.get():
        with suppress(OSError):  # one of the two does not exist
            if source.is_file() and source.samefile(as_path(output)):
                raise InputError(f"the output {named(output)} would overwrite the input")
    return source


def _sync_folder(folder: Path) -> None:
    """Make a new name in the folder survive a power cut, where the file system allows."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """A binary stream whose contents replace the file only if the block ends without error."""
    given = as_path(path)
    if is_database(given):
        raise InputError(f"{named(path)} is a catalogue or other database, and is not overwritten")
    try:
        if given.exists() and not given.is_file():  # a pipe or a device must not be replaced
            with open(given, "wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(given))
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"cannot write {named(path)}: it is read-only")
        draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(6)}.tmp")
        try:
            with open(draft, "xb") as stream, writing_to(path):
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
        _sync_folder(target.parent)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {named(path)}: {error.strerror or error}") from None
