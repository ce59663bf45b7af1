"""The calls `encode` and `decode`, which work on files."""

from __future__ import annotations

import builtins
import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, Any

from fuchsian.catalog.writing import as_record
from fuchsian.codes.files.formats import output_format, suffix_of
from fuchsian.codes.files.samples import sample_blocks
from fuchsian.codes.files.source import File, opened
from fuchsian.codes.files.writing import DELIMITERS, Sink
from fuchsian.codes.link import captures, transfer
from fuchsian.support.errors import InputError
from fuchsian.support.files import atomic_write
from fuchsian.support.host import public_call

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from fuchsian.catalog.writing import Recordable


def _form(**switches: bool) -> str:
    form, *others = [name for name, is_on in switches.items() if is_on] or ["indices"]
    if others:
        raise InputError(f"give either --{form} or --{others[0]}, not both")
    return form


@contextmanager
def _sink(output: Any, format: str) -> Iterator[Sink]:
    """Inputs are opened inside this block, which keeps them from being overwritten."""
    if isinstance(output, io.TextIOBase):
        raise InputError("a stream must be opened in binary mode")
    context = nullcontext(output) if hasattr(output, "write") else atomic_write(output)
    with context as stream:
        yield Sink(stream, format, DELIMITERS.get(suffix_of(output), " "))


def _result(buffer: io.BytesIO, format: str) -> str | builtins.bytes:
    return buffer.getvalue().decode() if format == "text" else buffer.getvalue()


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
    Without an output, its content is returned, as text or as bytes.
    For arrays in memory, use `code.encode`.

    >>> import fuchsian, io
    >>> code = fuchsian.code(degree=3, size=4, objective="depth").code
    >>> len(encode(code, io.BytesIO(b"Hi"), bytes=True).splitlines())
    8
    """
    form, buffer = _form(bits=bits, integers=integers, bytes=bytes), io.BytesIO()
    format = output_format(output, format, "samples", "complex64")
    code, reading = as_record(record).code, opened(file, columns=columns, variable=variable)
    with _sink(buffer if output is None else output, format) as sink, reading as source:
        transfer.write_points(code, transfer.read_indices(code, source, form), sink)
    return _result(buffer, format) if output is None else None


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
    code = as_record(record).code
    reading = opened(file, format=format, columns=columns, variable=variable)
    with _sink(buffer if output is None else output, written) as sink, reading as source:
        gains = None if gain is None else captures.read_gain(gain)
        received = captures.received(code, sample_blocks(source), gains, snr)
        if snr is not None:
            transfer.write_ratios(code, received, snr, sink)
        else:
            blocks = transfer.decisions(code, received, decoder, written not in ("", "uint8"))
            transfer.write_decisions(code, blocks, form, sink)
    return _result(buffer, written) if output is None else None
