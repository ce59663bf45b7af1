r"""LaTeX: a table of invariants, with each record's field, algebra and label under its row.

It needs no package, and fills `\linewidth`. A cell that would make it wider than the text of the
standard classes moves under its row, and a table that would be taller than a page is continued.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from flint import fmpq, fmpz

from fuchsian.algebra.expressions.display import polynomial_latex
from fuchsian.algebra.text.short import short_latex
from fuchsian.catalog.record.record import Record
from fuchsian.catalog.store.summary import checked_label, summarised
from fuchsian.domains.signature import Signature

# Each column's heading, which also names a cell that has moved, and its alignment.
_COLUMNS = {
    "n": "r", "d_F": "r", r"\mathrm{N}(D)": "r", r"\mathrm{level}": "r", r"\mathrm{signature}": "l",
    r"\mathrm{area}": "r", r"\mathrm{rate}": "r", "|C|": "r",
}  # fmt: skip
_MOVED = r"\ast"
# In the width of a digit of \footnotesize, and in its lines.
_ROOM = 60
_LINE = 66
_PAGE = 54
_LONGEST_NUMBER = 40
_LONGEST_FORMULA = 130


@dataclass
class _Row:
    name: str
    cells: dict[str, str]
    notes: list[str]
    label: str


def chunks(records: Iterable[Record]) -> Iterator[str]:
    rows = [_row(record, number) for number, record in enumerate(records, 1)]
    headings = [heading for heading in _COLUMNS if any(row.cells[heading] for row in rows)]
    widths = [max(_width(row.cells[heading]) for row in rows) for heading in headings]
    most = max(widths)
    while sum(max(_width(h), min(w, most)) for h, w in zip(headings, widths, strict=True)) > _ROOM:
        most -= 1
    head = (
        "\\begingroup\\footnotesize\\setlength{\\tabcolsep}{3pt}\\noindent\n"
        r"\begin{tabular*}{\linewidth}{@{}l@{\extracolsep{\fill}\ }"
        + "".join(_COLUMNS[heading] for heading in headings)
        + "@{}}\n\\hline\n"
        + " & ".join([r"\rule{0pt}{2.6ex}", *(f"${heading}$" for heading in headings)])
        + " \\\\[0.4ex]\n\\hline\n"
    )
    foot, height = "\\hline\n\\end{tabular*}\\endgroup\n", 0.0
    yield head
    for row in rows:
        text, lines = _typeset(row, headings, most)
        if height and height + lines > _PAGE:
            yield f"{foot}\\par\\medskip\n{head}"
            height = 0
        height += lines
        yield text
    yield foot


def _typeset(row: _Row, headings: list[str], most: int) -> tuple[str, float]:
    """The row, and at most how many lines it takes."""
    moved = [heading for heading in headings if _width(row.cells[heading]) > most]
    cells = [_MOVED if heading in moved else row.cells[heading] for heading in headings]
    notes = [f"{h} = {row.cells[h]}".replace(r"= {\approx}", r"\approx") for h in moved] + row.notes
    breakable = (re.sub(r",(?! b)", r",\\allowbreak ", f"${note}$") for note in notes)
    label = re.sub(r"(.{1,20}?[-.]|.{20})(?=.)", r"\1\\allowbreak{}", row.label).replace("_", r"\_")
    below = "; ".join([*breakable, rf"\texttt{{{label}}}"])
    text = (
        " & ".join([rf"\rule{{0pt}}{{2.8ex}}{row.name}", *(cell and f"${cell}$" for cell in cells)])
        + " \\\\\n"
        + r"\rlap{\hspace{0.06\linewidth}\parbox[t]{0.94\linewidth}{\scriptsize\raggedright "
        + rf"{below}\strut}}}} \\"
    )
    return text + "\n", 2.4 + (sum(map(_width, notes)) + len(row.label)) // _LINE


def _row(record: Record, number: int) -> _Row:
    line = summarised(record.data)
    shape, order = _signature(record), record.data.get("order", {})
    cells = [
        *(_number(line[key]) for key in ("degree", "field_discriminant")),
        _number(line["discriminant"]) or "?",
        _number(line["level_norm"]) if order.get("level") or order.get("kind") == "maximal" else "",
        "" if shape is None else _signature_latex(shape),
        "" if shape is None else _area(shape.area_over_pi),
        *(_number(line[key]) for key in ("rate", "size")),
    ]
    alias = line["alias"] or ""
    name = alias if alias.isalnum() and len(alias) <= 3 else str(number)
    label = checked_label(record.label)
    return _Row(name, dict(zip(_COLUMNS, cells, strict=True)), _algebra(record), label)


def _signature(record: Record) -> Signature | None:
    """A compact domain's is stored, which spares a long table the proofs."""
    if not record.has("domain"):
        return None
    stored = record.data["domain"]
    if stored["area_over_pi"] is None or stored["genus"] is None:
        return record.domain.signature
    return Signature(int(stored["genus"]), tuple(map(int, stored["elliptic"] or ())))


def _signature_latex(shape: Signature) -> str:
    orders = list(map(str, shape.elliptic))
    if len(orders) > 4:
        orders = [f"{e}^{{{k}}}" if k > 1 else e for e, k in Counter(orders).items()]
    funnels = rf"; {shape.funnels}\ \mathrm{{funnel{'s' * (shape.funnels > 1)}}}"
    return f"({shape.genus}; {','.join(orders) or '{-}'}{funnels * bool(shape.funnels)})"


def _area(over_pi: fmpq | None) -> str:
    if over_pi is None:
        return r"\infty"
    return rf"{'' if over_pi.p == 1 else over_pi.p}\pi" + f"/{over_pi.q}" * bool(over_pi.q > 1)


def _number(value: int | str | None) -> str:
    r"""A long number as a power of a small one, or rounded if no line can hold it.

    >>> print(_number(49), _number(29**13), _number(6**70 + 1))
    49 29^{13} {\approx}\,2.95\cdot 10^{54}
    """
    digits = "" if value is None else str(fmpz(value))
    if len(digits) > 8:
        factors = fmpz(digits).factor_smooth(10, proved=0)
        if max(p for p, _ in factors) < 1000 and len(factors) <= 3:
            return r"\cdot ".join(f"{p}^{{{k}}}" if k > 1 else str(p) for p, k in factors)
    if len(digits) <= _LONGEST_NUMBER:
        return digits
    return rf"{{\approx}}\,{digits[0]}.{digits[1:3]}\cdot 10^{{{len(digits) - 1}}}"


def _algebra(record: Record) -> list[str]:
    """The field's polynomial and (a, b), each if a reader could take it in."""
    algebra, field = record.algebra, record.field
    a, b = (short_latex(x) for x in (algebra.a, algebra.b))
    equation, pair = f"{polynomial_latex(field.modulus)} = 0", f"(a, b) = ({a}, {b})"
    if not _is_legible(pair):
        return [equation] * (field.degree > 1 and _is_legible(equation))
    if "w" not in pair and (field.degree <= 2 or "zeta" in pair):
        return [pair]  # the row or the pair names the field
    return [equation, pair] if _is_legible(equation) else [pair] * ("w" not in pair)


def _is_legible(formula: str) -> bool:
    return _width(formula) <= _LONGEST_FORMULA and not re.search(r"\d{30}", formula)


def _width(formula: str) -> int:
    """At least the width of a formula, in digits."""
    plain = re.sub(r"\\mathrm|[{}^_ ]", "", formula)
    return len(re.sub(r"\\[a-z]+|[-+=A-Z]", "xx", plain))
