"""CSV: a row for each record. No cell can start a formula in a spreadsheet."""

from collections.abc import Iterable, Iterator

from fuchsian.algebra.expressions.parsing import polynomial_text, stored_polynomial
from fuchsian.catalog.record.record import Record
from fuchsian.catalog.store.summary import COLUMNS, summarised

_EXACT = ("polynomial", "a", "b")


def _exact(text: str) -> str:
    """Written anew from its value; in brackets if it would start with a sign."""
    written = polynomial_text(stored_polynomial(text))
    return f"({written})" if written.startswith("-") else written


def chunks(records: Iterable[Record]) -> Iterator[str]:
    yield ",".join([*COLUMNS, *_EXACT]) + "\n"
    for record in records:
        line = summarised(record.data)
        line["elliptic"] = (line["elliptic"] or "").strip("[]").replace(",", "")
        cells = ["" if value is None else str(value) for value in line.values()]
        texts = record.data["field"]["polynomial"], *(record.data["algebra"][key] for key in "ab")
        yield ",".join([*cells, *map(_exact, texts)]) + "\n"
