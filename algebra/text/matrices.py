"""Real 2×2 matrices with exact entries, as people type them or other programs hold them."""

import re
from typing import Any

from fuchsian.algebra.expressions.spelling import items, spelled, unwrapped
from fuchsian.algebra.fields.radicals import RealNumber
from fuchsian.support.errors import InputError, quoted

from .reals import RealReader

_LATEX = re.compile(r"(?s).*\\begin\{([a-zA-Z]*matrix)\}(.*?)(?:\\\\)?\s*\\end\{\1\}.*")
_CALL = re.compile(r"(?is)\s*(?:\w+\.)?(?:\w*matrix|mat|array)\s*\((?:\s*(?:ZZ|QQ)\s*,)?(.*)\)\s*")


def matrix_entries(value: Any) -> list[str] | None:
    """The texts of a, b, c and d; None if the value is not laid out in rows.

    >>> matrix_entries("[1, 2; 0, 1]"), matrix_entries([[0.5, 0], [0, 2]]), matrix_entries("1 + i")
    (['1', '2', '0', '1'], ['0.5', '0', '0', '2'], None)
    """
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple):
        nested = [x.tolist() if hasattr(x, "tolist") else x for x in value]
        rows = [list(map(str, row)) for row in nested if isinstance(row, list | tuple)]
        rows = rows if len(rows) == len(nested) > 0 and max(map(len, rows)) > 1 else []
    else:
        rows = _rows(str(value))
    if not rows:
        flat = value if isinstance(value, list | tuple) else items(unwrapped(spelled(str(value))))
        if len(flat) == 4 and not str(flat[0]).startswith(("'", '"')):  # as pasted from a record
            raise InputError(
                f"{quoted(value)} is not a matrix but four numbers, which may be its entries or "
                "the coordinates of a quaternion; type a matrix as [a,b;c,d]"
            )
        return None
    if list(map(len, rows)) != [2, 2]:
        raise InputError(f"{quoted(value)} is not a 2×2 matrix; type one as [a,b;c,d]")
    return [*rows[0], *rows[1]]


def _rows(text: str) -> list[list[str]]:
    if match := _LATEX.fullmatch(text):
        return [row.split("&") for row in match[2].split("\\\\")]
    call = _CALL.fullmatch(text)
    inner = unwrapped(spelled(call[1] if call else text))
    if len(lines := items(inner, ";")) > 1:
        return list(map(items, lines))
    rows = [items(unwrapped(row)) for row in items(inner)]
    return rows if len(rows) > 1 and max(map(len, rows)) > 1 else []


def read_matrix(value: Any, read: RealReader) -> list[RealNumber]:
    if (texts := matrix_entries(value)) is None:
        raise InputError(f"{quoted(value)} is not a matrix; type one as [a,b;c,d] or [[a,b],[c,d]]")
    return list(map(read, texts))
