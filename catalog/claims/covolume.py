"""The domain has the area of the whole group. A subgroup of the same area has index 1."""

from fuchsian.catalog.record.record import Record
from fuchsian.groups.ownership import check_covolume

from .claim import claim


@claim("", when=lambda record: record.has("domain") and record.group.by_membership)
def covolume(record: Record) -> None:
    check_covolume(record.group, record.domain)
