"""This is the area, by Shimizu's formula, of the norm-one group of the record's order.

If the record has no order, it is that of a maximal order, which is the same for all of them.
"""

from fuchsian.catalog.record.record import Record
from fuchsian.groups.covolume import cheap_covolume
from fuchsian.support.errors import require

from .claim import claim, compare


@claim("area.over_pi", when="area")
def area(record: Record) -> None:
    require(not record.has("group"), "area", "a record with a group has its area in its domain")
    proved = cheap_covolume(record.algebra, record.order if record.has("order") else None)
    require(proved is not None, "area", "the formula is out of reach")
    compare("area", "area", record.data["area"], {"over_pi": proved})
