"""CSV: a row for each record. No cell can start a formula in a spreadsheet."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from fuchsian.algebra.expressions.parsing import polynomial_text
from fuchsian.catalog.record.record import Record

from .table import COLUMNS, row_of

_DEFAULT = COLUMNS[: COLUMNS.index("ramified_primes")]


def chunks(records: Iterable[Record], columns: Sequence[str] = _DEFAULT) -> Iterator[str]:
    yield ",".join(columns) + "\n"
    for row in map(row_of, records):
        cells = (_text(name, row) for name in columns)
        yield ",".join(f'"{cell}"' if "," in cell else cell for cell in cells) + "\n"


def _text(name: str, row: dict[str, Any]) -> str:
    if (value := row[name]) is None:
        return "inf" if name == "area" and row["funnels"] else ""
    if name == "elliptic":
        return " ".join(map(str, value))
    if name == "ramified_primes":
        return " ".join(f"({', '.join(map(polynomial_text, q))})" for q in value) or "none"
    if name in ("polynomial", "a", "b"):
        text = polynomial_text(value)
        return f"({text})" if text.startswith("-") else text
    return ("no", "yes")[value] if name == "arithmetic" else str(value)
