"""A file or pipe of numbers: its format, its bytes and, unless it is text, its array."""

import io
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from fuchsian.algebra.text.lists import one_or_many
from fuchsian.support.errors import InputError, LimitError, quoted
from fuchsian.support.files import PathLike, as_input, named

from .formats import RAW_TYPES, SUFFIXES, format_of

File = PathLike | BinaryIO
FILE_BYTES = 2**28  # of a .mat or .npz file, which is read whole
_CHUNK = 1 << 18
_HEAD = 24  # bytes that tell a file's format
_SIGNATURES = {"npy": rb"\x93NUMPY", "npz": rb"PK\x03\x04", "mat": rb"MATLAB [0-9]\.[0-9] MAT-file"}
_TEXT_TABLE = re.compile(rb"[\t -~]*\r?\n[-+0-9.,;eEij() \t\r\n]{8,}")


class Source:
    """`columns` chooses among the columns of a table, and `variable` among named arrays."""

    def __init__(
        self,
        stream: BinaryIO,
        path: Path | None = None,
        format: str | None = None,
        columns: Iterable[str | int] | str | int | None = None,
        variable: str | None = None,
    ) -> None:
        read = getattr(stream, "read1", stream.read)  # a pipe's bytes are used as they arrive
        head = read(_CHUNK)
        if not isinstance(head, bytes):
            raise InputError("a stream must be opened in binary mode")
        while 0 < len(head) < _HEAD and b"\n" not in head and (more := read(_CHUNK)):
            head += more
        if not head:
            raise InputError("the input is empty")
        if format not in (None, *SUFFIXES):
            raise InputError(f"the format {quoted(format)} is not one of {', '.join(SUFFIXES)}")
        self.head, self.chunks = head, chain([head], iter(lambda: read(_CHUNK), b""))
        found = next((name for name, start in _SIGNATURES.items() if re.match(start, head)), None)
        if found and format not in (None, found):
            raise InputError(f"the input is a .{found} file, not {format}")
        self.format = found or format or format_of(path) or "text"
        self.columns = [str(name) for name in one_or_many(columns)]
        self._path, self._variable = path, variable
        if self.columns and self.format != "text":
            raise InputError(f"--columns is for a table of text, and the input is {self.format}")
        if variable is not None and self.format not in ("mat", "npz"):
            raise InputError(f"--variable is for .mat and .npz, and the input is {self.format}")

    def arrays(self) -> Iterator[NDArray[Any]]:
        """The file's array. A long one is cut into blocks along its first axis."""
        if self.format in RAW_TYPES:
            yield from self._raw_blocks(np.dtype(RAW_TYPES[self.format]))
            return
        array = np.atleast_1d(self._chosen(self._variables()))
        step = max(3, _CHUNK * len(array) // array.size)  # two rows stay together
        yield from np.array_split(array, max(1, len(array) // step))

    def _raw_blocks(self, kind: np.dtype[Any]) -> Iterator[NDArray[Any]]:
        if _TEXT_TABLE.fullmatch(self.head[:4096]):
            raise InputError(f"the input is text, not {self.format}; give --format text")
        rest, size = b"", kind.itemsize
        for chunk in self.chunks:
            count = len(content := rest + chunk) // size
            rest = content[count * size :]
            yield np.frombuffer(content, kind, count)
        if rest:
            raise InputError(f"{len(rest)} bytes are left over: a sample takes {size}")

    def _variables(self) -> dict[str, Any]:
        """Nothing is unpickled."""
        if self.format == "npy" and self._path and self._path.is_file():
            with self._library():
                array = np.load(self._path, mmap_mode="r")
            return _only(array, array.offset + array.nbytes < self._path.stat().st_size)
        content = io.BytesIO()
        for chunk in self.chunks:
            if content.tell() + content.write(chunk) > FILE_BYTES and self.format != "npy":
                raise LimitError(f"a .{self.format} file may have {FILE_BYTES:,} bytes; use .npy")
        content.seek(0)
        with self._library():
            if self.format == "mat":
                from scipy.io import loadmat

                return dict(loadmat(content))
            loaded = np.load(content)
            if self.format == "npz":
                return dict(loaded)
        return _only(loaded, bool(content.read(1)))

    @contextmanager
    def _library(self) -> Iterator[None]:
        try:
            yield
        except NotImplementedError:
            raise InputError(
                "a .mat file of version 7.3 cannot be read; save it with -v7"
            ) from None
        except Exception:  # the libraries report a damaged file by errors of many types
            raise InputError(f"the input is not a whole .{self.format} file of numbers") from None

    def _chosen(self, variables: dict[str, Any]) -> NDArray[Any]:
        arrays = {
            name: array
            for name, array in variables.items()
            if isinstance(array, np.ndarray) and array.dtype.kind in "biufc" and array.size
        }
        if not arrays:
            raise InputError("the input holds no array of numbers; save a spreadsheet as CSV")
        # Beside the data, a workspace often holds settings, and a real axis of times.
        names = [name for name, array in arrays.items() if array.size > 1] or list(arrays)
        if any(arrays[name].dtype.kind == "c" for name in names):
            names = [
                n for n in names if arrays[n].dtype.kind == "c" or arrays[n].squeeze().ndim > 1
            ]
        if self._variable is not None:
            names = [self._variable] if self._variable in arrays else []
        if len(names) != 1:
            held = ", ".join(f"{n} ({'×'.join(map(str, a.shape))})" for n, a in arrays.items())
            raise InputError(f"the variables are {quoted(held, 300)}; choose one with --variable")
        return arrays[names[0]]


def _only(array: NDArray[Any], has_more: bool) -> dict[str, Any]:
    if has_more:
        raise InputError("the .npy file holds more than one array; save each in a file of its own")
    return {"": array}


@contextmanager
def opened(file: File, **reading: Any) -> Iterator[Source]:
    """A path or a stream, as a source with these keywords."""
    path = None if hasattr(file, "read") else as_input(file)
    try:
        context: Any = nullcontext(file) if path is None else path.open("rb")
    except OSError as error:
        raise InputError(f"cannot read {named(str(file))}: {str(error.strerror).lower()}") from None
    with context as stream:
        yield Source(stream, path, **reading)
