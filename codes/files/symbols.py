"""Reading indices, integers, bits and bytes, and turning bits back into bytes."""

import re
from collections.abc import Generator, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from fuchsian.support.errors import InputError

from .source import Source
from .tables import bad_row, table_rows, words_of

Bits = NDArray[np.uint8]

_INTEGER = re.compile(r"([-+]?[0-9]+)(?:\.0{1,2}|\.0{4,}|\.)?")  # 1.000 might be a thousand
_SAVED_INTEGER = re.compile(r"[-+]?[0-9](?:\.([0-9]+))?[eE]\+(0[0-9]|1[0-4])")
_BITS = re.compile(r"[01]+|([01])(?:\.0*)?(?:e[-+]?0+)?", re.IGNORECASE)


def _columns(word: str, width: int, names: dict[int, str], first: list[str]) -> list[int]:
    """All columns if they are as many as are wanted, or else the one that is named by this word."""
    found = [k for k, name in names.items() if words_of(name) in ([word], [word + "s"])]
    return list(names) if len(names) == width else found if len(found) == 1 == width else []


def integer_blocks(source: Source, width: int) -> Iterator[tuple[Sequence[int], list[int]]]:
    """Blocks of rows of `width` whole numbers: the numbers of the lines, and all the entries."""
    expected, count = "one whole number" if width == 1 else f"{width} whole numbers", 0
    if source.format != "text":
        for array in source.arrays():
            if width == 1 and array.squeeze().ndim < 2:  # MATLAB's vectors have two axes
                array = array.ravel()
            if array.size != width * len(array) or not _is_whole(array):
                raise InputError(f"each row of the array must hold {expected}")
            whole = array.astype(np.int64) if array.dtype.kind in "bf" else array
            yield range(count + 1, count + 1 + len(array)), whole.ravel().tolist()
            count += len(array)
        return
    for rows in table_rows(source, partial(_columns, "symbol", width)):
        block = []
        for number, cells in rows:
            row = [value for value in map(_whole, cells) if value is not None]
            if not len(row) == len(cells) == width:
                raise bad_row(number, cells, expected)
            block += row
        yield [number for number, _ in rows], block


def _is_whole(array: NDArray[Any]) -> bool:
    """Past a float's mantissa, a whole number may have been rounded."""
    if array.dtype.kind != "f":
        return array.dtype.kind != "c"
    return bool(np.all((array == array.round()) & (abs(array) < 2 ** np.finfo(array.dtype).nmant)))


def _whole(cell: str) -> int | None:
    if match := _INTEGER.fullmatch(cell):
        return int(fmpz(match[1].lstrip("+")))  # int() refuses very long numerals
    if (match := _SAVED_INTEGER.fullmatch(cell)) and float(cell).is_integer():
        has_every_digit = len(match[1] or "") >= int(match[2])
        return int(float(cell)) if has_every_digit else None
    return None


def _bits(source: Source) -> Iterator[Bits]:
    if source.format == "text" and max(source.head) <= 1:  # GNU Radio's unpacked bits
        source.format = "uint8"
    if source.format != "text":
        for array in source.arrays():
            if not np.isin(array, (0, 1)).all():
                raise InputError("an array of bits must hold only 0 and 1")
            yield (array.ravel() == 1).astype(np.uint8)
        return
    for rows in table_rows(source, partial(_columns, "bit", 1)):
        digits = []
        for number, cells in rows:
            if not all(found := [_BITS.fullmatch(x) for cell in cells for x in cell.split(" ")]):
                raise bad_row(number, cells, "bits, 0 or 1")
            digits += [match[1] or match[0] for match in found if match]
        yield np.frombuffer("".join(digits).encode(), np.uint8) & np.uint8(1)


def _rows(blocks: Iterable[Bits], width: int) -> Generator[Bits, None, Bits]:
    """The bits in rows of `width`. It returns those that are left over."""
    rest = np.empty(0, np.uint8)
    for block in blocks:
        bits = np.concatenate([rest, block])
        whole, rest = np.split(bits, [len(bits) - len(bits) % width])
        yield whole.reshape(-1, width)
    return rest


def bit_blocks(source: Source, width: int) -> Iterator[Bits]:
    """The file's bits, however it breaks them into lines, in rows of `width`."""
    if len(rest := (yield from _rows(_bits(source), width))):
        raise InputError(f"{len(rest)} bits are left over: a codeword carries {width}")


def byte_blocks(source: Source, width: int) -> Iterator[Bits]:
    """Any file's bits in rows of `width`, with zeros to fill the last.

    If a row is longer than a byte, those zeros could pass for bytes, so a 1 goes before them.
    """
    blocks = (np.unpackbits(np.frombuffer(chunk, np.uint8)) for chunk in source.chunks)
    rest = np.append((yield from _rows(blocks, width)), np.ones(int(width > 8), np.uint8))
    yield np.pad(rest, (0, -len(rest) % width)).reshape(-1, width)


def bytes_of(blocks: Iterable[NDArray[Any]], width: int) -> Iterator[bytes]:
    """The file that `byte_blocks` read. An erased bit, -1, is taken as 0."""
    rest = np.empty(0, bool)
    for block in blocks:
        bits = np.concatenate([rest, block.ravel() > 0])
        whole, rest = np.split(bits, [max(0, len(bits) - width) // 8 * 8])
        yield np.packbits(whole).tobytes()
    if width > 8:
        rest = rest[: np.flatnonzero(rest).max(initial=0)]
    yield np.packbits(rest[: len(rest) // 8 * 8]).tobytes()
