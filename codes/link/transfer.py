"""Encoding a file into samples and decoding samples into a file, a block at a time."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from fuchsian.codes.codebooks.code import Code
from fuchsian.codes.decoders import DECODERS
from fuchsian.codes.files.samples import Samples, as_doubles
from fuchsian.codes.files.source import Source
from fuchsian.codes.files.symbols import bit_blocks, byte_blocks, bytes_of, integer_blocks
from fuchsian.codes.files.writing import Sink
from fuchsian.support.errors import InputError, PrecisionError, UndecidedError
from fuchsian.support.progress import checkpoint, note

Received = Iterable[tuple[Samples, Any]]  # blocks of samples, each with its gain or None

RAW_FORMATS = {"indices": "uint8", "bits": "uint8", "llr": "float32"}  # for each form of result
_MANY_ERASED = 0.05  # of the samples


def _check_digits(code: Code) -> None:
    if not code.resolvable:
        digits = code.metrics["digits"]
        raise InputError(f"this code needs {digits:,} digits, and a binary file holds 16; use text")


def read_indices(code: Code, source: Source, form: str) -> Iterator[list[int]]:
    """The indices that a file gives, as indices, bits, integers or bytes."""
    if form in ("bits", "bytes"):
        blocks = bit_blocks if form == "bits" else byte_blocks
        yield from map(code.from_bits, blocks(source, code.bits_per_symbol))
        return
    width = 4 * code.placement.domain.algebra.field.degree if form == "integers" else 1
    for numbers, entries in integer_blocks(source, width):
        if width == 1 and 0 <= min(entries, default=0) <= max(entries, default=0) < code.size:
            yield entries
            continue
        indices = []
        for k, number in enumerate(numbers):
            row = entries[k * width : (k + 1) * width]
            try:
                indices.append(code.checked(row[0]) if width == 1 else code.from_integers([row])[0])
            except InputError as error:
                raise InputError(f"line {number}: {error}") from None
        yield indices


def write_points(code: Code, blocks: Iterable[list[int]], sink: Sink) -> None:
    if sink.format == "text":
        sink.write_lines(map(" ".join, code.encode_precise(block)) for block in blocks)
        return
    _check_digits(code)
    if sink.format == "complex64":
        figures, is_nearest = code.figures, code.default_decoder == "nearest"
        room = figures["minimum_distance"] / 2 if is_nearest else figures["margin"]
        if not abs(code.points.astype("c8") - code.points).max() < room / 2:
            raise InputError("32-bit floats cannot tell this code's points apart; use .npy")
    sink.write_array(map(code.encode, blocks), "samples")


def decided(code: Code, block: Samples, decoder: str | None = None, gain: Any = None) -> list[int]:
    """In doubles if they resolve the code, and otherwise at the code's own precision."""
    if code.resolvable:
        with suppress(PrecisionError):  # the decoder's test of itself may fail
            return list(code.decode(as_doubles(block), decoder, gain=gain).tolist())
    elif not isinstance(block, list):
        _check_digits(code)
    return code.decode_precise(block, decoder, gain=gain)


def decisions(
    code: Code, received: Received, decoder: str | None, may_erase: bool
) -> Iterator[list[int]]:
    """The indices of each block. Erasures are reported at the end, or refused."""
    count = erased = 0
    for block, gain in received:
        checkpoint(f"decoding: {count:,} samples")
        yield (indices := decided(code, block, decoder, gain))
        count, erased = count + len(indices), erased + indices.count(-1)
    cause = DECODERS[decoder or code.default_decoder].erases
    if erased and not may_erase:
        raise UndecidedError(
            f"the data are not whole, since {erased:,} of {count:,} samples are erased: {cause}"
        )
    if erased > max(1, _MANY_ERASED * count):
        note(f"{erased:,} of {count:,} samples are erased: {cause}")


def write_ratios(code: Code, received: Received, snr_db: float, sink: Sink) -> None:
    blocks = (code.llr(as_doubles(block), snr_db, gain=gain) for block, gain in received)
    if sink.format == "text":
        sink.write_lines((" ".join(map(repr, row)) for row in b.tolist()) for b in blocks)
    else:
        sink.write_array(blocks, "llr")


def write_decisions(code: Code, blocks: Iterable[list[int]], form: str, sink: Sink) -> None:
    """The indices, or their bits, integers or bytes."""
    if form == "bytes":
        sink.stream.writelines(bytes_of(map(code.to_bits, blocks), code.bits_per_symbol))
    elif sink.format == "text":
        sink.write_lines(_lines(code, block, form, sink.delimiter != " ") for block in blocks)
    elif sink.format == "uint8" and form == "indices" and code.size > 256:
        raise InputError("a byte cannot hold this code's indices; use .npy")
    else:
        sink.write_array((_array(code, block, form) for block in blocks), form)


def _array(code: Code, indices: list[int], form: str) -> NDArray[Any]:
    if form == "bits":
        return code.to_bits(indices)
    try:
        if form == "indices":
            return np.array(indices, np.int64)
        width = 4 * code.placement.domain.algebra.field.degree
        rows = [row or [0] * width for row in code.to_integers(indices)]  # 0 is no codeword
        return np.array(rows, np.int64).reshape(-1, width)
    except OverflowError:
        raise InputError(f"this code's {form} do not fit in 64 bits; use text") from None


def _lines(code: Code, indices: list[int], form: str, has_cells: bool) -> list[str]:
    if form == "indices":
        return list(map(str, indices))
    distinct = list(set(indices))  # each codeword is spelt once
    if form == "integers":  # Python's own str refuses long integers
        texts = (" ".join(str(fmpz(x)) for x in row or [-1]) for row in code.to_integers(distinct))
    else:
        rows = code.to_bits(distinct).tolist()
        texts = ((" " * has_cells).join("01?"[bit] for bit in row) for row in rows)
    return list(map(dict(zip(distinct, texts, strict=True)).__getitem__, indices))
