"""The order is the group's, and the generators lie in it with norms that the group allows."""

from fuchsian.algebra.orders.order import FreeOrder
from fuchsian.catalog.record.record import Record
from fuchsian.groups.ownership import check_members
from fuchsian.support.errors import require

from .claim import claim


@claim("", when="group order")
def membership(record: Record) -> None:
    group, stored = record.group, record.order
    if stored is not group.order:
        require(stored.kind == group.order.kind, "order", "its kind does not fit the group")
        for inner, outer, size in (
            (stored, group.order, "smaller"),
            (group.order, stored, "larger"),
        ):
            spanning = inner.generators if isinstance(inner, FreeOrder) else inner.basis
            require(outer.contains_all(spanning), "membership", f"the group has a {size} order")
        # A codeword's 4n integers are on the group's basis, and the normic system on the record's.
        is_same = not record.has("code") or stored == group.order
        require(is_same, "order", "its basis is not the group's")
    check_members(group, record.generators)
