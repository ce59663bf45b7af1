"""The polynomial is irreducible and totally real, and its field has this discriminant.

The discriminant is null exactly if our bounded attempt to factor that of the polynomial fails.
"""

from fuchsian.catalog.record import sections
from fuchsian.catalog.record.record import Record

from .claim import claim, compare


@claim("field.polynomial field.degree field.discriminant field.label")
def field(record: Record) -> None:
    compare("field", "field", record.data["field"], sections.field.facts(record.field))
