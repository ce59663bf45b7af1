"""Reading and writing samples: as text, .npy, MATLAB's .mat, or raw complex64."""

import io
import re
from collections.abc import Iterable, Iterator
from copy import copy
from itertools import chain
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from fuchsian.codes.channel.gaussian import Points
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted
from fuchsian.support.progress import note

from .npy import NPY_MAGIC, array_blocks
from .shapes import table_of
from .text import COMPLEX, NUMBER, REAL, Table, bad_line, chunks_of, numbered, text_blocks

Samples = list[tuple[str, str]] | Points

_PLAIN_PAIR = re.compile(rf"({REAL})(?:[ \t;]|, ?)({REAL})", re.IGNORECASE)
_REAL_NAMES = ("re", "real", "i", "inphase", "x")
_IMAGINARY_NAMES = ("im", "imag", "imaginary", "q", "quadrature", "y")
_MAT_HEAD = re.compile(rb"MATLAB [0-9]\.[0-9] MAT-file")


def sample_blocks(
    stream: io.BufferedIOBase, format: str | None = None, doubles: bool = False
) -> Iterator[Samples]:
    r"""The samples, row by row: complex arrays, or from text pairs of numerals.

    With `doubles`, text may come as arrays too. Only raw samples need their format named.

    >>> list(sample_blocks(io.BytesIO(b"re;im\r\n0,5;-1\r\n")))
    [[('0.5', '-1')]]
    """
    head, chunks = chunks_of(stream)
    found = "npy" if head.startswith(NPY_MAGIC) else "mat" if _MAT_HEAD.match(head) else None
    if format not in ((None, found) if found else (None, "text", "complex64")):
        held = f"a .{found} file, not {format}" if found else f"not a .{format} file"
        raise InputError(f"the input is {held}")
    if found == "npy":
        yield from map(_complex_array, array_blocks(chunks))
    elif found == "mat":
        yield _complex_array(_matlab_variable(chunks))
    elif format == "complex64":
        yield from _raw_blocks(head, chunks)
    else:
        yield from _text_samples(head, chunks, doubles)


class _Lines:
    """The careful reader of text."""

    def __init__(self) -> None:
        self.table, self._complex_seen = Table(_REAL_NAMES, _IMAGINARY_NAMES), False

    def samples(self, first: int, text: str) -> list[tuple[str, str]]:
        table, block = self.table, []
        for number, line in numbered(first, text):
            usual = table.started and (table.columns is None or table.columns == [0, 1])
            if usual and not self._complex_seen and (pair := _PLAIN_PAIR.fullmatch(line)):
                block.append((pair[1], pair[2]))
            elif (cells := table.row(number, line)) is None:
                continue
            elif len(cells) == 2 and all(map(NUMBER.fullmatch, cells)):
                block.append((cells[0], cells[1]))
            elif all(pairs := [_parts(cell, len(cells) > 1) for cell in cells]):
                block += filter(None, pairs)
                self._complex_seen = True
            elif len(cells) == 1 and self._complex_seen and NUMBER.fullmatch(cells[0]):
                block.append((cells[0], "0"))
            else:
                raise bad_line(
                    number, line, "a sample such as '0.5 -1', or several such as '0.5-1j'"
                )
        return block

    def doubles(self, text: str) -> Points | None:
        """The same at once, if the lines are sound and alike."""
        trial = copy(self)
        try:
            array = table_of(text, lambda line: list(chain(*trial.samples(0, line))))
        except InputError:  # which `samples` will raise with the line's own number
            return None
        if array is None:
            return None
        self._complex_seen = trial._complex_seen
        return _complex_array(array.reshape(-1, 2))


def _text_samples(head: bytes, chunks: Iterator[bytes], doubles: bool) -> Iterator[Samples]:
    lines = _Lines()
    for first, text in text_blocks(head, chunks):
        if doubles and lines.table.started and (array := lines.doubles(text)) is not None:
            yield array
        elif block := lines.samples(first, text):
            yield block
    lines.table.finish()


def _parts(cell: str, needs_both: bool) -> tuple[str, str] | None:
    if (parts := COMPLEX.fullmatch(cell)) is None or needs_both and not parts[1]:
        return None
    return parts[1] or "0", parts[2].strip("+") + (parts[3] or "1")


def _raw_blocks(head: bytes, chunks: Iterator[bytes]) -> Iterator[Points]:
    if re.fullmatch(rb"[\t\n\r -~]{16,}", head[:256]):
        raise InputError("the input is text, not complex64; give --format text")
    rest = b""
    for chunk in chunks:
        content = rest + chunk
        rest = content[len(content) // 8 * 8 :]
        yield _complex_array(np.frombuffer(content, "<c8", len(content) // 8))
    if rest:
        raise InputError(f"{len(rest)} bytes are left over: a complex64 sample takes 8")


def _matlab_variable(chunks: Iterator[bytes]) -> NDArray[Any]:
    """The file's one array that can hold samples."""
    from scipy.io import loadmat

    content = io.BytesIO()
    for chunk in chunks:
        content.write(chunk)
        if content.tell() > limits.FILE_BYTES:
            raise LimitError(f"a .mat file is limited to {limits.FILE_BYTES:,} bytes; use .npy")
    try:
        variables = loadmat(content)
    except NotImplementedError:
        raise InputError("a .mat file of version 7.3 cannot be read; save it with -v7") from None
    except Exception:  # SciPy reports a spoilt file by errors of many types
        raise InputError("the .mat file cannot be read") from None
    arrays = {
        name: array
        for name, array in variables.items()
        if isinstance(array, np.ndarray)
        and (array.dtype.kind == "c" or array.dtype.kind in "iuf" and array.shape[1:] == (2,))
    }
    if len(arrays) != 1:
        held = f"; it has {quoted(', '.join(arrays))}" if arrays else ""
        raise InputError(
            f"a .mat file of samples holds one complex array, or two real columns{held}"
        )
    ((name, array),) = arrays.items()
    if array.dtype.kind == "c" and max(array.shape) < array.size:
        note(f"the matrix {quoted(name)} is read row by row; for MATLAB's order, save it as x(:)")
    return array


@np.errstate(invalid="ignore")  # a signalling NaN is an erasure like any other
def _complex_array(array: NDArray[Any]) -> Points:
    if array.dtype.kind == "c":
        return array.astype(np.complex128).ravel()
    if array.shape[1:] != (2,):
        raise InputError("a .npy file of samples holds complex numbers, or two real columns")
    return np.ascontiguousarray(array, dtype=np.float64).view(np.complex128).ravel()


def as_doubles(block: Samples) -> Points:
    if isinstance(block, np.ndarray):
        return block
    return np.array([float(text) for pair in block for text in pair]).view(np.complex128)


def write_samples(blocks: Iterable[Points], format: str, stream: BinaryIO) -> None:
    """In a binary format: raw little-endian floats, a .npy vector, or a column named `samples`."""
    if format == "complex64":
        stream.writelines(block.astype("<c8").tobytes() for block in blocks)
        return
    samples, content = np.concatenate([np.empty(0, complex), *blocks]), io.BytesIO()
    if format == "npy":
        np.save(content, samples)
    else:
        from scipy.io import savemat

        savemat(content, {"samples": samples[:, None]})
    stream.write(content.getbuffer())
