"""The calls `encode` and `decode`, which work on files."""

from __future__ import annotations

import builtins
import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, BinaryIO, cast

from fuchsian.catalog.writing import as_record
from fuchsian.codes.codebooks.code import Code
from fuchsian.codes.files.formats import output_format, suffix_of
from fuchsian.codes.files.samples import sample_blocks
from fuchsian.codes.files.source import File, Source, opened
from fuchsian.codes.files.writing import DELIMITERS
from fuchsian.codes.link import captures, transfer
from fuchsian.support.errors import InputError
from fuchsian.support.files import atomic_write
from fuchsian.support.host import public_call

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from fuchsian.catalog.writing import Recordable


def _code_of(thing: Recordable) -> Code:
    """A code needs no record around it, and no second proof."""
    return thing if isinstance(thing, Code) else as_record(thing).code


def _form(**switches: bool) -> str:
    form, *others = [name for name, is_on in switches.items() if is_on] or ["indices"]
    if others:
        raise InputError(f"give either --{form} or --{others[0]}, not both")
    return form


@contextmanager
def _target(output: File) -> Iterator[BinaryIO]:
    """Inputs are opened inside this block, which keeps them from being overwritten."""
    if hasattr(output, "write"):
        yield cast(BinaryIO, output)
    else:
        with atomic_write(output) as stream:
            yield stream


def _result(buffer: io.BytesIO, output: File | None, is_text: bool) -> str | builtins.bytes | None:
    if output is not None:
        return None
    return buffer.getvalue().decode() if is_text else buffer.getvalue()


@public_call
def encode(
    record: Recordable,
    file: File,
    output: File | None = None,
    *,
    bits: bool = False,
    integers: bool = False,
    bytes: bool = False,
    format: str | None = None,
    columns: Iterable[str | int] | None = None,
    variable: str | None = None,
) -> str | builtins.bytes | None:
    r"""Turn a file of indices, or of `bits`, `integers` or any `bytes`, into a file of samples.

    A file is a path or a binary stream. The output's suffix, or `format`, chooses its format.
    Without an output, its content is returned. For arrays in memory, use `code.encode`.

    >>> import fuchsian, io
    >>> code = fuchsian.code(degree=3, size=4, objective="depth").code
    >>> len(encode(code, io.BytesIO(b"Hi"), bytes=True).splitlines())
    8
    """
    form, buffer = _form(bits=bits, integers=integers, bytes=bytes), io.BytesIO()
    format = output_format(output, format, "samples", "complex64")
    code, delimiter = _code_of(record), DELIMITERS.get(suffix_of(output), " ")
    with _target(buffer if output is None else output) as out, opened(file) as (stream, path):
        source = Source(stream, path, None, columns, variable)
        transfer.write_points(
            code, transfer.read_indices(code, source, form), format, delimiter, out
        )
    return _result(buffer, output, format == "text")


@public_call
def decode(
    record: Recordable,
    file: File,
    output: File | None = None,
    *,
    decoder: str | None = None,
    bits: bool = False,
    integers: bool = False,
    bytes: bool = False,
    llr: bool = False,
    snr: float | None = None,
    gain: ArrayLike | File | None = None,
    format: str | None = None,
    columns: Iterable[str | int] | None = None,
    variable: str | None = None,
) -> str | builtins.bytes | None:
    r"""Turn a file of samples into indices, or `bits`, `integers`, `bytes` or soft values (`llr`).

    Files are as in `encode`, and `format` is again that of the samples. `gain` is the channel's
    complex gain: one number, or an array or file with one for each sample. If bytes are erased,
    this raises UndecidedError and replaces no file. For arrays in memory, use `code.decode`.

    >>> import fuchsian, io
    >>> code = fuchsian.code(degree=3, size=4, objective="depth").code
    >>> samples = encode(code, io.BytesIO(b"Hi"), bytes=True, format="npy")
    >>> decode(code, io.BytesIO(samples), bytes=True)
    b'Hi'
    """
    form, buffer = _form(bits=bits, integers=integers, bytes=bytes, llr=llr), io.BytesIO()
    if llr != (snr is not None):
        raise InputError("--llr and --snr DB go together")
    if llr and decoder:
        raise InputError("--llr weighs every codeword, so it takes no --decoder")
    written = "" if bytes else output_format(output, None, form, transfer.RAW_FORMATS.get(form))
    code, delimiter = _code_of(record), DELIMITERS.get(suffix_of(output), " ")
    with _target(buffer if output is None else output) as out, opened(file) as (stream, path):
        samples = sample_blocks(Source(stream, path, format, columns, variable))
        received = captures.received(
            code, samples, None if gain is None else captures.read_gain(gain), snr
        )
        if snr is not None:
            transfer.write_ratios(code, received, snr, written, delimiter, out)
        else:
            blocks = transfer.decisions(code, received, decoder, written not in ("", "uint8"))
            transfer.write_decisions(code, blocks, form, written, delimiter, out)
    return _result(buffer, output, written == "text")
