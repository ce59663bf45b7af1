"""The command `signature`."""

import sys
from argparse import Namespace

from fuchsian.algebra.expressions.parsing import polynomial_text
from fuchsian.algebra.fields.abelian import abelian_form
from fuchsian.algebra.fields.field import Field
from fuchsian.algebra.fields.standard import field_label, lmfdb_label, standard_field
from fuchsian.catalog.record.sections.domain import area_text
from fuchsian.cli.commands.signature import SUBJECT
from fuchsian.cli.parser import given
from fuchsian.cli.terminal import print_facts, print_json, print_table
from fuchsian.pipeline.signature import Invariants
from fuchsian.pipeline.signature import signature as invariants

from .sources import one_record

_HEADINGS = ("field", "split place", "ramified", "area", "signature")


def signature(arguments: Namespace) -> None:
    options = given(arguments, *(option.key for option in SUBJECT))
    if "record" in options:
        options["record"] = one_record(options["record"], arguments)
    found = invariants(catalog=arguments.catalog if "new" in options else None, **options)
    sys.set_int_max_str_digits(0)  # a genus may be longer than Python prints by default
    if arguments.json:
        print_json(line.data for line in (found if isinstance(found, list) else [found]))
    elif isinstance(found, list):
        print_table(_HEADINGS, map(_row, found))
    else:
        print_facts(zip(_HEADINGS, _row(found), strict=True))


def _name(field: Field) -> str:
    """A label stands only for the table's polynomial, since places and primes depend on that."""
    text = polynomial_text(field.polynomial)
    label = lmfdb_label(field_label(field), field.discriminant)
    if label and field == standard_field(field):
        return label
    form = abelian_form(field) if len(text) > 100 else None
    return f"abelian of conductor {form.m}" if form else text


def _row(found: Invariants) -> list[str]:
    place, primes, _ = found.algebra
    area = found.area_over_pi
    return [
        _name(place.field),
        str(place.index + 1),
        " ".join(map(repr, primes)) or "none",
        "unknown" if area is None else area_text(str(area)),
        str(found.signature or "unknown") + ", assuming GRH" * found.assumes_grh,
    ]
