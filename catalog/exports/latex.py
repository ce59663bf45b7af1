"""LaTeX: a table of invariants, which needs no package.

A long table is cut into pages, whose columns have the same widths. A table that is wider than the
text of the standard classes gets smaller type, and then its widest cells move under their rows.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from flint import fmpq, fmpz

from fuchsian.algebra.expressions.display import polynomial_latex
from fuchsian.algebra.fields.standard import lmfdb_label
from fuchsian.catalog.record.record import Record
from fuchsian.domains.signature import Signature
from fuchsian.support.errors import LimitError
from fuchsian.support.progress import note

from .table import row_of

Row = dict[str, Any]
_MOVED = r"$\ast$"
_CAUTION = "% Some of these records were not verified, and may be false.\n"
_PAGE = 43  # lines, 12 points apart
_LINES = {9: 74, 8: 81, 7: 86}  # the digits in a line, for each size of type
_LEAST_GAP, _GAP = 1.3, 3
_LONGEST_NUMBER = 40


def _number(value: int | str) -> str:
    r"""A long number as a power of a small one, or rounded if no line can hold it.

    >>> print(_number(49), _number(29**13), _number(6**70 + 1))
    $49$ $29^{13}$ ${\approx}\,2.95\cdot 10^{54}$
    """
    text = str(fmpz(value))
    factors = fmpz(text).factor_smooth(10, proved=0) if len(text) > 8 else []
    if 0 < len(factors) <= 3 and max(p for p, _ in factors) < 1000:
        text = r"\cdot ".join(f"{p}^{{{k}}}" if k > 1 else str(p) for p, k in factors)
    elif len(text) > _LONGEST_NUMBER:
        text = rf"{{\approx}}\,{text[0]}.{text[1:3]}\cdot 10^{{{len(text) - 1}}}"
    return f"${text}$"


def _polynomial(value: Any) -> str:
    numerator, denominator = polynomial_latex(value.numer()), value.denom()
    if denominator == 1:
        return f"${numerator}$"
    return f"${f'({numerator})' if ' ' in numerator else numerator}/{denominator}$"


def _primes(primes: list[list[Any]]) -> str:
    ideals = (", ".join(_polynomial(x).strip("$") for x in prime) for prime in primes)
    return f"${''.join(f'({ideal})' for ideal in ideals) or '(1)'}$"


def _signature(shape: Signature) -> str:
    text = re.sub(r"\^(\d+)", r"^{\1}", str(shape)).replace("-", "{-}")
    return "$" + re.sub(" ([a-z]+)", r"\\ \\mathrm{\1}", text) + "$"


def _area(over_pi: str) -> str:
    top, slash, bottom = str(fmpq(over_pi)).partition("/")
    return rf"${'' if top == '1' else top}\pi{slash}{bottom}$"


def _name(text: str) -> str:
    return text.replace("_", r"\_")


# Each column's heading, its alignment, and how its values are written.
_COLUMNS: dict[str, tuple[str, str, Callable[[Any], str]]] = {
    "label": ("label", "l", lambda label: rf"\texttt{{{_name(label)}}}"),
    "alias": ("name", "l", _name),
    "stage": ("stage", "l", str),
    "kind": ("group", "l", str),
    "field": ("$F$", "l", str),
    "degree": ("$n$", "r", _number),
    "field_discriminant": ("$d_F$", "r", _number),
    "polynomial": ("polynomial", "l", _polynomial),
    "a": ("$a$", "r", _polynomial),
    "b": ("$b$", "r", _polynomial),
    "discriminant": (r"$\mathrm{N}(D)$", "r", _number),
    "ramified_primes": ("$D$", "l", _primes),
    "split_place": ("place", "r", _number),
    "level_norm": ("level", "r", _number),
    "signature": ("signature", "l", _signature),
    "genus": ("$g$", "r", _number),
    "elliptic": ("cone points", "l", lambda orders: f"${','.join(map(str, orders)) or '{-}'}$"),
    "cusps": ("cusps", "r", _number),
    "funnels": ("funnels", "r", _number),
    "area": ("area", "r", str),
    "area_over_pi": (r"area$/\pi$", "r", "${}$".format),
    "arithmetic": ("arithmetic", "l", lambda answer: "yes" if answer else "no"),
    "rate": ("rate", "r", _number),
    "size": ("$|C|$", "r", _number),
    "depth": ("depth", "r", _number),
}
# The default columns. One is left out if it holds nothing, or nothing but this usual value.
_DEFAULT = {
    "alias": None, "field": None, "discriminant": None, "level_norm": "1", "kind": "units",
    "signature": None, "area": None, "rate": None, "size": None,
}  # fmt: skip


def chunks(records: Iterable[Record], columns: Sequence[str] = ()) -> Iterator[str]:
    rows = list(map(_row, records))
    columns = columns or [
        name for name, usual in _DEFAULT.items() if any(r[name] not in (None, usual) for r in rows)
    ]
    headings, alignments, writers = zip(*(_COLUMNS[name] for name in columns), strict=True)
    table = [
        ["" if row[c] is None else write(row[c]) for c, write in zip(columns, writers, strict=True)]
        for row in rows
    ]
    widths = _widths(headings, table)
    typeset = [_typeset(cells, headings, widths) for cells in table]
    head = _head(headings, alignments, widths, has_notes=any(n > 1 for _, n in typeset))
    foot, height = "\\hline\n\\end{tabular*}\\par\\endgroup\n", 0
    yield _CAUTION * (not all(row["verified"] for row in rows)) + head
    for text, lines in typeset:
        if height and height + lines > _PAGE:
            yield f"{foot}\\newpage\n{head}"
            height = 0
        height += lines
        yield text
    yield foot


def _row(record: Record) -> Row:
    """A field whose LMFDB label we do not know shows its degree and discriminant in that style."""
    row = row_of(record)
    n, d = row["degree"], row["field_discriminant"]
    field = lmfdb_label(row["field"], d) or (f"{n}.{n}.{_number(d)}" if d else f"degree {n}")
    area = row["area_over_pi"] and _area(row["area_over_pi"])
    area = r"$\infty$" if row["funnels"] else area
    return row | {"field": field, "area": area, "verified": record.verified}


def _head(
    headings: Sequence[str], alignments: Sequence[str], widths: list[float], has_notes: bool
) -> str:
    least, total = (sum(widths) + gap * (len(widths) - 1) for gap in (_LEAST_GAP, _GAP))
    size = next((size for size, line in _LINES.items() if least <= line), min(_LINES))
    fills = least <= _LINES[size] and (has_notes or total > _LINES[size])
    width = r"\linewidth" if fills else f"{total / 2:.1f}em"
    boxes = zip(widths, alignments, headings, strict=True)
    return (
        rf"\begingroup\centering\fontsize{{{size}}}{{12}}\selectfont\setlength{{\tabcolsep}}{{0pt}}"
        rf"\begin{{tabular*}}{{{width}}}{{@{{\extracolsep{{\fill}}}}{''.join(alignments)}}}"
        "\n\\hline\n"
        + " & ".join(rf"\makebox[{w / 2:.2f}em][{side}]{{{text}}}" for w, side, text in boxes)
        + "\\rule{0pt}{10pt} \\\\\n\\hline\n\\noalign{\\vskip 2pt}\n"
    )


def _widths(headings: Sequence[str], table: list[list[str]]) -> list[float]:
    """Columns are narrowed until they fit, each time where a moved cell saves the most room."""
    columns = [
        sorted((max(_width(cell), _width(heading)) for cell in (heading, *cells)), reverse=True)
        for heading, *cells in zip(headings, *table, strict=True)
    ]
    room = max(_LINES.values()) - _LEAST_GAP * (len(columns) - 1)
    if sum(column[-1] for column in columns) > room:
        note("the table has too many columns for an upright page")
        return [column[0] for column in columns]
    while (excess := sum(column[0] for column in columns) - room) > 0:
        _, moved, k = max(
            (min(column[0] - width, excess) / moved, moved, k)
            for k, column in enumerate(columns)
            for moved, width in enumerate(column[1:], 1)
        )
        del columns[k][:moved]
    return [column[0] for column in columns]


def _typeset(cells: list[str], headings: Sequence[str], widths: list[float]) -> tuple[str, int]:
    """The row, and at most how many lines it takes."""
    wide = [k for k, cell in enumerate(cells) if _width(cell) > widths[k]]
    text = " & ".join(_MOVED if k in wide else cell for k, cell in enumerate(cells)) + " \\\\\n"
    if not wide:
        return text, 1
    moved = [f"{headings[k]}: {cells[k]}" for k in wide]
    if (lines := 2 + int(sum(map(_width, moved)) / (0.8 * min(_LINES.values())))) > _PAGE:
        raise LimitError("a cell is longer than a page; leave out its column, or export to csv")
    below = re.sub(r"(,|\)(?=\()|[0-9]{20}|(?<=\w)-(?=\w))", r"\1\\allowbreak{}", "; ".join(moved))
    box = rf"\rlap{{\quad\parbox[t]{{0.94\linewidth}}{{\raggedright {below}\strut}}}}"
    return rf"{text}\multicolumn{{1}}{{l}}{{{box}}} \\" + "\n", lines


@lru_cache(maxsize=4096)
def _width(cell: str) -> float:
    """About the width of a cell, in digits, and seldom less."""
    if cell.startswith(r"\texttt"):
        return 1.03 * (len(cell) - len(r"\texttt{}"))
    text = re.sub(r"\\[a-z]+", "w", re.sub(r"\\mathrm|[{}$^_]", "", cell))
    wide, narrow = (len(re.findall(kind, text)) for kind in ("[-+wmA-Z]", "[ .filt|]"))
    return len(text) + 0.55 * wide - 0.4 * narrow + 0.5
