"""The section `field`."""

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.expressions.parsing import polynomial_text, stored_polynomial
from fuchsian.algebra.fields.field import Field, number_field
from fuchsian.algebra.fields.standard import field_label, lmfdb_label
from fuchsian.catalog.record.values import Section
from fuchsian.groups.group import Lines
from fuchsian.support.errors import InputError


def facts(field: Field) -> Section:
    """What follows from the polynomial."""
    discriminant = field.discriminant if field.has_discriminant else None
    return {"degree": field.degree, "discriminant": discriminant, "label": field_label(field)}


def write(field: Field) -> Section:
    return {"polynomial": polynomial_text(field.polynomial), **facts(field)}


def read(section: Section) -> Field:
    polynomial = stored_polynomial(section["polynomial"])
    if polynomial.denom() != 1:
        raise InputError("the field's polynomial is not integral")
    return number_field(polynomial.numer())


def describe(data: Section, status: str) -> Lines:
    field = data["field"]
    variable, equation = field.get("variable", "w"), abridged(field["polynomial"], 60)
    name = "Q" if field["degree"] == 1 else f"Q({variable}), where {equation} = 0"
    sizes = (
        f"degree {field['degree']}, discriminant {abridged(field['discriminant'] or 'unknown', 30)}"
    )
    lines = [("field", f"{name}; {sizes}")]
    known = field["degree"] > 1 and lmfdb_label(field["label"], field["discriminant"])
    return lines + [("LMFDB", known)] if known and not data["label"].startswith(known) else lines
