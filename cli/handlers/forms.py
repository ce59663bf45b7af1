"""Hecke operators, newforms and CM points."""

import json
from argparse import Namespace

from fuchsian.algebra.balls import decimal_text
from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.text.typed import TypedField
from fuchsian.cli.parser import given
from fuchsian.cli.terminal import print_facts, print_json, print_table, say
from fuchsian.forms.primes import ideal_text
from fuchsian.pipeline import forms
from fuchsian.pipeline.options import FormOptions
from fuchsian.support.progress import note

_DIGITS, _WIDTH = 20, 200
_WRITTEN_DIMENSION = 20  # past it, one eigenvalue fills the screen


def hecke(arguments: Namespace) -> None:
    from fuchsian.domains.words import word_text

    from .sources import one_record

    group, rows = one_record(arguments.record, arguments).group, []
    operators = forms.hecke(group, arguments.primes)
    for operator in operators:
        prime = ideal_text(TypedField.like(group.algebra.given), {operator.prime: 1})
        row = {"operator": operator.name, "prime": prime, "norm": operator.norm}
        row |= {"element_norm": group.algebra.given.scalar(operator.element_norm)}
        rows.append({**row, "charpoly": str(operator.charpoly)})
        if arguments.matrices:
            rows[-1] |= {"matrix": operator.matrix.tolist(), "cycles": operator.cycles}
    if arguments.json:
        print_json(rows)
        return
    headings = "operator", "prime", "norm", "charpoly"
    print_table(headings, ([row[key] for key in headings] for row in rows))
    if operators and arguments.matrices:
        print_facts([("cycles", ", ".join(map(word_text, operators[0].cycles)))])
        print_facts((f"{row['operator']} {row['prime']}", str(row["matrix"])) for row in rows)


def newforms(arguments: Namespace) -> None:
    options, number = given(arguments, "field", "level", *FormOptions.__annotations__), 0
    for number, form in enumerate(forms.stream_newforms(**options), 1):
        row = form.to_dict(traces=form.dimension > _WRITTEN_DIMENSION and not arguments.json)
        if arguments.json:
            say(json.dumps(row))
            continue
        if number == 1:
            print_facts([("primes", ", ".join(row["primes"]))])
        say()
        norm = f", of norm {form.level_norm}" * (form.field.degree > 1)
        facts = [("level", row["level"] + norm), ("dimension", str(form.dimension))]
        facts += [("polynomial", abridged(row["polynomial"], _WIDTH))] * (form.dimension > 1)
        facts += [("signs", ", ".join(f"{s:+} at {p}" for p, s in row["signs"].items()) or "none")]
        if "traces" in row:
            print_facts([*facts, ("traces", ", ".join(row["traces"]) + "; --json gives the a_P")])
            continue
        values = ", ".join(row["eigenvalues"])
        if form.dimension > 2 and len(values) > 4 * _WIDTH:
            values = f"{abridged(values, _WIDTH)}; --json gives them all"
        print_facts([*facts, ("eigenvalues", values)])
    if not number:
        note("there are no newforms of parallel weight 2 there")


def cm(arguments: Namespace) -> None:
    from .sources import one_record

    group = one_record(arguments.record, arguments).group
    points = forms.cm(group, arguments.discriminant)
    rows = [
        (p.element, [decimal_text(x, _DIGITS) for x in (p.point.real, p.point.imag)])
        for p in points
    ]
    if not rows:
        note("the curve has no such point")
    elif arguments.json:
        for element, point in rows:
            say(json.dumps({"element": [str(c) for c in element.coordinates], "point": point}))
    else:
        algebra = [] if group.embedding else [("algebra", group.algebra.given.squares())]
        print_facts([*algebra, ("points", f"{len(rows):,}")])
        print_table(("point", "element"), ((f"{x} + {y}i", group.text(g)) for g, (x, y) in rows))
