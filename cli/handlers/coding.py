"""The commands encode and decode."""

from __future__ import annotations

import logging
import sys
from argparse import Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from fuchsian.cli.parser import given
from fuchsian.support import limits
from fuchsian.support.errors import InputError, require

from .sources import one_record

if TYPE_CHECKING:
    from fuchsian.codes.codebooks.code import Code

_TRIP_DIGITS = 4_000_000  # in all the steps of a round trip


def _transfer(call: Callable[..., Any], arguments: Namespace, *own: str) -> None:
    if arguments.file == arguments.record == "-":
        raise InputError("the record and the data cannot both come from standard input")
    file = sys.stdin.buffer if arguments.file == "-" else arguments.file
    output = sys.stdout.buffer if arguments.output in (None, "-") else arguments.output
    if output is sys.stdout.buffer and output.isatty():  # progress would run into the results
        logging.getLogger("fuchsian").setLevel(logging.WARNING)
    options = given(arguments, "bits", "integers", "bytes", "format", "columns", "variable", *own)
    call(one_record(arguments.record, arguments), file, output, **options)


def encode(arguments: Namespace) -> None:
    from fuchsian.pipeline import transfer

    is_binary = arguments.format not in (None, "text")
    if is_binary and arguments.output in (None, "-") and sys.stdout.isatty():
        raise InputError("the result is binary; give --output FILE")
    _transfer(transfer.encode, arguments)


def decode(arguments: Namespace) -> None:
    from fuchsian.pipeline import transfer

    _transfer(transfer.decode, arguments, "decoder", "llr", "snr", "gain")


def round_trip(code: Code) -> str:
    """Encode and decode every point, or a sample of a code that is too large for that."""
    from fuchsian.codes.link.transfer import decided

    if code.resolvable and code.size > 256:
        indices, found = list(range(code.size)), decided(code, code.points)
    else:
        work = code.metrics["digits"] * code.depth if code.size > limits.CODE_SIZE else 0
        gaps = min(255, 1 + _TRIP_DIGITS // (work + 1))
        indices = sorted({k * (code.size - 1) // gaps for k in range(gaps + 1)})
        found = code.decode_precise(code.encode_precise(indices))
    require(found == indices, "points", "a codeword does not decode to itself")
    if len(indices) == code.size:
        return f"all {code.size:,} points decode to themselves"
    return f"{len(indices)} points, spread over the code, decode to themselves"
