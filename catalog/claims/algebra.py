"""a and b have these signs at the real places, and the interval isolates the one that is used.

The pair that the user gave, over their polynomial, is (a, b) up to order and square factors; that
is checked as the algebra is read. An algebra that is not admissible must be (1, 1 | Q), or belong
to a group, whose kind then proves what it needs.
"""

from fuchsian.algebra.fields.field import places_between
from fuchsian.catalog.record import values
from fuchsian.catalog.record.record import Record
from fuchsian.support.errors import require

from .claim import claim, compare


@claim(
    "algebra.a algebra.b algebra.split_root "
    "algebra.split_place algebra.real_signs algebra.admissible "
    "algebra.given.polynomial algebra.given.a algebra.given.b algebra.given.root"
)
def algebra(record: Record) -> None:
    section, place = record.data["algebra"], record.algebra.split_place
    isolated = places_between(record.field, *map(values.rational, section["split_root"]))
    require(isolated == [place], "algebra", "split_root does not isolate the split place")
    proved = {"split_place": place.index + 1, "real_signs": record.algebra.real_signs}
    if "admissible" in section or not record.algebra.is_admissible:
        proved["admissible"] = record.algebra.is_admissible
    compare("algebra", "algebra", section, proved)
    is_excused = record.has("group") or record.algebra.is_modular
    require(record.algebra.is_admissible or is_excused, "algebra", "it is not admissible")
