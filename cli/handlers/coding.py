"""The commands encode and decode."""

from __future__ import annotations

import io
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, BinaryIO, cast

from fuchsian.cli.parser import given
from fuchsian.cli.terminal import say
from fuchsian.codes.decoders import DECODERS
from fuchsian.codes.options import SAMPLE_FORMATS
from fuchsian.support import limits
from fuchsian.support.errors import InputError, PrecisionError, quoted, require
from fuchsian.support.files import atomic_write, named
from fuchsian.support.progress import note

from .sources import one_record

if TYPE_CHECKING:
    from fuchsian.codes.codebooks.code import Code

_MANY_ERASED = 0.05  # of the samples
_TRIP_DIGITS = 4_000_000  # in all the steps of a round trip


@contextmanager
def _input(arguments: Namespace) -> Iterator[io.BufferedIOBase]:
    if arguments.file in (None, "-"):
        if arguments.record == "-":
            raise InputError("the record and the data cannot both come from standard input")
        yield cast(io.BufferedIOBase, sys.stdin.buffer)
        return
    try:
        stream = open(arguments.file, "rb")  # noqa: SIM115
    except OSError as error:
        raise InputError(
            f"cannot read {named(arguments.file)}: {str(error.strerror).lower()}"
        ) from None
    with stream:
        yield stream


@contextmanager
def _output(arguments: Namespace, is_binary: bool) -> Iterator[BinaryIO]:
    if arguments.output not in (None, "-"):
        with atomic_write(arguments.output) as stream:
            yield stream
    elif is_binary and sys.stdout.isatty():
        raise InputError("the result is binary; give --output FILE")
    else:
        yield sys.stdout.buffer


def _write_lines(lines: Sequence[str], stream: BinaryIO) -> None:
    if lines and stream is sys.stdout.buffer:
        say("\n".join(lines))
        sys.stdout.flush()
    elif lines:
        stream.write("\n".join([*lines, ""]).encode())


def _code(arguments: Namespace) -> Code:
    if len(forms := list(given(arguments, "bits", "integers", "bytes", "llr"))) > 1:
        raise InputError(f"give either --{forms[0]} or --{forms[1]}, not both")
    return one_record(arguments.record, arguments).code


def _format(arguments: Namespace, path: str | None, is_output: bool) -> str | None:
    ending = (path or "").lower()
    named = next((name for name, ends in SAMPLE_FORMATS.items() if ending.endswith(ends)), None)
    if is_output and named and arguments.format not in (None, named):
        raise InputError(f"the name {quoted(path)} says {named}, and --format {arguments.format}")
    return arguments.format or named


def _check_digits(code: Code) -> None:
    if not code.resolvable:
        digits = code.metrics["digits"]
        raise InputError(f"this code needs {digits:,} digits, and a binary file holds 16; use text")


def _by_line(block: list[tuple[int, list[int]]], index_of: Callable[[list[int]], int]) -> list[int]:
    indices = []
    for number, row in block:
        try:
            indices.append(index_of(row))
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    return indices


def _index_blocks(
    code: Code, stream: io.BufferedIOBase, arguments: Namespace
) -> Iterator[list[int]]:
    from fuchsian.codes.files.symbols import bit_blocks, byte_blocks, integer_blocks

    if arguments.bits or arguments.bytes:
        blocks = bit_blocks if arguments.bits else byte_blocks
        yield from map(code.from_bits, blocks(stream, code.bits_per_symbol))
    elif arguments.integers:
        for block in integer_blocks(stream, 4 * code.placement.domain.algebra.field.degree):
            yield _by_line(block, lambda row: code.from_integers([row])[0])
    else:
        for block in integer_blocks(stream, 1):
            yield _by_line(block, lambda row: code.checked(row[0]))


def encode(arguments: Namespace) -> None:
    from fuchsian.codes.files.samples import write_samples

    code, format = _code(arguments), _format(arguments, arguments.output, True) or "text"
    if format != "text":
        _check_digits(code)
    if format == "complex64":
        moved = abs(code.points.astype("c8") - code.points).max()
        if not moved < code.figures["margin"] / 2:
            raise InputError("32-bit floats cannot keep this code's points in their tiles; use npy")
    with _input(arguments) as stream, _output(arguments, format != "text") as out:
        blocks = _index_blocks(code, stream, arguments)
        if format != "text":
            write_samples(map(code.encode, blocks), format, out)
            return
        for indices in blocks:
            _write_lines([f"{x} {y}" for x, y in code.encode_precise(indices)], out)


def _decoded(code: Code, block: Any, decoder: str) -> list[int]:
    from fuchsian.codes.files.samples import as_doubles

    if code.resolvable:
        with suppress(PrecisionError):  # the decoder's test of itself may fail
            return list(code.decode(as_doubles(block), decoder).tolist())
    elif not isinstance(block, list):
        _check_digits(code)
    return code.decode_precise(block, decoder)


def _decisions(code: Code, blocks: Iterable[Any], arguments: Namespace) -> Iterator[list[int]]:
    """Each block's indices; and at the end a note, if erasures are many or spoil a file."""
    decoder, count, erased = arguments.decoder or code.default_decoder, 0, 0
    for block in blocks:
        yield (indices := _decoded(code, block, decoder))
        count, erased = count + len(indices), erased + indices.count(-1)
    if erased > (0 if arguments.bytes else max(1, _MANY_ERASED * count)):
        note(f"{erased:,} of {count:,} samples are erased: {DECODERS[decoder].erases}")
        if arguments.bytes:
            note("their bits are written as 0, so the file is not the one that was sent")


def decode(arguments: Namespace) -> None:
    from fuchsian.codes.files.samples import as_doubles, sample_blocks
    from fuchsian.codes.files.symbols import bytes_of

    if arguments.llr != (arguments.snr is not None):
        raise InputError("--llr and --snr DB go together")
    if arguments.llr and arguments.decoder:
        raise InputError("--llr weighs every codeword, so it takes no --decoder")
    code, format = _code(arguments), _format(arguments, arguments.file, False)
    width = code.bits_per_symbol if given(arguments, "bits", "bytes", "llr") else 0
    with _input(arguments) as stream, _output(arguments, False) as out:
        blocks = sample_blocks(stream, format, doubles=code.resolvable)
        decisions = _decisions(code, blocks, arguments)
        if arguments.llr:
            for block in blocks:
                ratios = code.llr(as_doubles(block), arguments.snr).tolist()
                _write_lines([" ".join(map(repr, row)) for row in ratios], out)
        elif arguments.bytes:
            out.writelines(bytes_of(map(code.to_bits, decisions), width))
        else:
            known: dict[int, str] = {}  # each codeword is spelt once
            for indices in decisions:
                if len(known) > limits.CODE_SIZE + 1:
                    known.clear()
                new = list(set(indices).difference(known))
                known.update(zip(new, _spelt(code, new, arguments), strict=True))
                _write_lines(list(map(known.__getitem__, indices)), out)


def _spelt(code: Code, indices: list[int], arguments: Namespace) -> Iterable[str]:
    from flint import fmpz  # Python's own str refuses long integers

    if arguments.integers:
        return (" ".join(str(fmpz(x)) for x in row or [-1]) for row in code.to_integers(indices))
    if arguments.bits:
        width, labels = code.bits_per_symbol, code.labels
        return ("?" * width if k < 0 else f"{labels[k]:0{width}b}" for k in indices)
    return map(str, indices)


def round_trip(code: Code) -> str:
    """Encode and decode every point, or a sample of a code that is too large for that."""
    if code.resolvable and code.size > 256:
        indices, found = list(range(code.size)), _decoded(code, code.points, code.default_decoder)
    else:
        work = code.metrics["digits"] * code.depth if code.size > limits.CODE_SIZE else 0
        gaps = min(255, 1 + _TRIP_DIGITS // (work + 1))
        indices = sorted({k * (code.size - 1) // gaps for k in range(gaps + 1)})
        found = code.decode_precise(code.encode_precise(indices))
    require(found == indices, "points", "a codeword does not decode to itself")
    if len(indices) == code.size:
        return f"all {code.size:,} points decode to themselves"
    return f"{len(indices)} points, spread over the code, decode to themselves"
