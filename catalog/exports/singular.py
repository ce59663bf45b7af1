"""Singular: the normic system as an ideal."""

from collections.abc import Iterable, Iterator

from flint import fmpz

from fuchsian.algebra.orders.order import natural_order
from fuchsian.algebra.rate.normic import NormicSystem, Terms
from fuchsian.catalog.record.record import Record

from .contents import Contents
from .syntax import Syntax, caution, lines

_SINGULAR = Syntax("0", constant="number({})")
_PREAMBLE = """\
// Written by fuchsian, for < "file"; in Singular. An error means that a check failed.
// Each record has two rings over Q. normic_ring1, normic_ring2, ... hold the ideal `normic`:
// the elements of norm 1, in coordinates on the order's Z-basis. The last is left as the basering.
// field_ring1, ... hold the field's `polynomial`, `a`, `b`, and the interval `split_root` around
// the root at which the algebra splits. `labels` lists the records.
list labels;
proc fuchsian_check(int holds, string claim)
{
  if (!holds) { ERROR("fuchsian: " + labels[size(labels)] + ": " + claim); }
}
proc fuchsian_solves(ideal equations, ideal point)
{
  map at = basering, point;
  ideal values = at(equations);
  ideal slopes = jacob(equations);
  slopes = at(slopes);
  fuchsian_check(size(values) == 0, "an element of norm 1 does not solve the system");
  fuchsian_check(rank(matrix(slopes, ncols(equations), nvars(basering))) == ncols(equations),
    "the system is singular at an element of norm 1");
}
"""


def chunks(records: Iterable[Record]) -> Iterator[str]:
    yield _PREAMBLE
    for number, record in enumerate(records, 1):
        yield caution("//", record) + _block(Contents(record), number)


def _block(c: Contents, number: int) -> str:
    if c.record.has("rate"):
        system = c.record.system
    else:
        order = c.record.order if c.record.has("order") else natural_order(c.algebra)
        system = NormicSystem(order, c.field.integers)
    equations = [_form(form) + " - 1" * (k == 0) for k, form in enumerate(system.forms)]
    # Where a generator has another norm, its square is a scalar times an element of norm 1.
    units = [g if g.norm() == 1 else g * g / g.norm() for g in c.generators]
    units = units if c.record.has("order") else []  # a group of matrices may lie in no order
    points = system.order.integer_rows([c.algebra(1), *units])
    checks = "".join(
        f"fuchsian_solves(normic, ideal({', '.join(str(fmpz(v)) for v in point)}));\n"
        for point in points
    )
    return f"""
labels[{number}] = "{c.label}";
ring field_ring{number} = 0, w, dp;
poly polynomial = {_SINGULAR.value(c.field.modulus)};
poly a = {_SINGULAR.value(c.algebra.a)};
poly b = {_SINGULAR.value(c.algebra.b)};
ideal split_root = {_SINGULAR.values(c.interval)};
fuchsian_check(number(subst(polynomial, w, split_root[1])
  * subst(polynomial, w, split_root[2])) < 0,
  "the interval holds no root");
ring normic_ring{number} = 0, ({", ".join(f"v{i}" for i in range(4 * c.degree))}), dp;
ideal normic ={lines(equations)};
{checks}"""


def _form(terms: Terms) -> str:
    """Integers are written out, since Singular's own powers of them overflow silently."""
    text = " + ".join(f"{fmpz(c)}*v{i}*v{j}" for i, j, c in terms)
    return text.replace("+ -", "- ")
