"""Reading records from JSON: one record, one a line, or an array."""

import io
import json
import re
from collections.abc import Iterator
from typing import Any, NoReturn, TextIO

from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted
from fuchsian.support.files import PathLike, as_input, named
from fuchsian.support.host import collector_paused

from .record import Record
from .rounding import CAUSE, looks_rounded

_SPACE = re.compile(r"\s*")
_NESTING = 32


def _refuse_float(text: str) -> NoReturn:
    if text[-1].isdigit() and looks_rounded(float(text)):
        raise InputError(f"the record has the number {quoted(text)}: {CAUSE}")
    raise ValueError(f"the number {quoted(text)} is not whole; records hold decimals as strings")


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise ValueError("an object repeats a key")
    return members


_DECODER = json.JSONDecoder(
    parse_float=_refuse_float, parse_constant=_refuse_float, object_pairs_hook=_unique
)


def _read(stream: TextIO, start: str, whole: bool) -> str:
    """The rest of the line or of the file, in pieces, so that a refusal needs little memory."""
    pieces, size = [start], len(start)
    while piece := (stream.read if whole else stream.readline)(1 << 20):
        pieces.append(piece)
        if (size := size + len(piece)) > limits.RECORD_BYTES:
            raise LimitError(f"a record is past the limit of {limits.RECORD_BYTES >> 20} MB")
        if not whole and piece.endswith("\n"):
            break
    return "".join(pieces)


def _values(stream: TextIO) -> Iterator[Any]:
    """Each JSON value. Memory is constant while each has a line of its own."""
    number = 0
    while text := _read(stream, "", whole=False):
        number, position, is_all = number + 1, 0, False
        while (position := _skip(text, position)) < len(text):
            try:
                with collector_paused():
                    value, position = _DECODER.raw_decode(text, position)
            except json.JSONDecodeError as error:
                if is_all or error.pos < len(text.rstrip()):
                    raise ValueError(
                        f"line {number + error.lineno - 1}: {error.msg.lower()}"
                    ) from None
                text, is_all = _read(stream, text, whole=True), True
            else:
                yield value


def _skip(text: str, position: int) -> int:
    space = _SPACE.match(text, position)
    return space.end() if space else position


def _check_nesting(data: Any) -> None:
    """Keys that this version does not know are kept, so they must be safe to write again."""
    level = [data]
    for _ in range(_NESTING):
        inner = (item.values() if isinstance(item, dict) else item for item in level)
        level = [x for items in inner for x in items if type(x) in (dict, list)]
    if level:
        raise RecursionError


def read_records(path: PathLike) -> Iterator[Record]:
    """The records of a JSON file. Nothing in it is evaluated."""
    source = as_input(path)
    try:
        with open(source, "rb") as binary:
            is_wide = binary.peek(2)[:2] in (b"\xff\xfe", b"\xfe\xff")
            for value in _values(io.TextIOWrapper(binary, "utf-16" if is_wide else "utf-8-sig")):
                for data in value if isinstance(value, list) else [value]:
                    _check_nesting([data])
                    yield Record(data)
    except OSError as error:
        raise InputError(
            f"cannot read {named(path)}: {(error.strerror or 'error').lower()}"
        ) from None
    except InputError as error:
        raise type(error)(f"{named(path)}: {error}") from None
    except UnicodeError:
        raise InputError(f"{named(path)} is not JSON text") from None
    except RecursionError:
        raise InputError(f"{named(path)} is nested too deeply to be a record") from None
    except ValueError as error:
        raise InputError(f"{named(path)} is not a JSON record: {str(error)[:200]}") from None
