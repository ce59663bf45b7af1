"""The basis spans a ring over Z_F, whose kind, level, discriminant and type are those stated.

Types are counted from the algebra that our search chooses for the same ramification. That search
is repeated here as a definition: the record has no say in it, and no proof relies on it.
"""

from fuchsian.algebra.orders.check import check_order
from fuchsian.algebra.orders.order import FreeOrder
from fuchsian.algebra.orders.types import check_type
from fuchsian.algebra.search.orders import needs_type, reference_algebra
from fuchsian.catalog.record import values
from fuchsian.catalog.record.record import Record
from fuchsian.support.errors import require

from .claim import ABSENT, claim, compare


@claim(
    "order.kind order.basis order.generators order.ring "
    "order.level order.level.p order.level.norm order.level.generator order.level.exponent "
    "order.discriminant.p order.discriminant.norm order.discriminant.generator "
    "order.discriminant.exponent order.discriminant.symbol "
    "order.type.number order.type.count order.type.reference order.type.images",
    when="order",
)
def order(record: Record) -> None:
    order, integers, section = record.order, record.field.integers, record.data["order"]
    is_decided = order.origin or order.algebra.ramification.known
    require(is_decided, "order", "its kind is not proved, since the ramification is unknown")
    has_ring = order.origin == "generated" or record.field.has_discriminant
    require(has_ring, "order", "its kind is not proved, since the ring of integers is unknown")
    rings = [order.ring] if isinstance(order, FreeOrder) else []
    if not rings:
        compare("order", "order", section, {"generators": ABSENT, "ring": ABSENT})
    for ring in {*rings, *([record.system.ring] if record.has("rate") else [])} - {integers}:
        inside = all(integers.denominator(x) == 1 for x in ring.basis)
        require(inside and ring.index == integers.index, "order", "its scalars are not Z_F")
    by_group = record.has("group") and not record.group_kind.by_membership
    require(by_group or order.kind != "generated", "order", "no group generates it")
    check_order(order)
    require(section["kind"] == order.kind, "order", f"its kind is {order.kind}")
    level = sorted((values.prime(record.field, q), q["exponent"]) for q in section["level"])
    require(level == sorted(order.level.items()), "order", "order.level is not its level")
    if order.kind == "other":
        listed = section.get("discriminant", [])
        stated = sorted((values.prime(record.field, q), q["exponent"], q["symbol"]) for q in listed)
        proved = [(q, k, order.eichler_symbol(q)) for q, k in order.discriminant.items()]
        require(stated == proved, "order", "order.discriminant is not its discriminant")
    else:
        compare("order", "order", section, {"discriminant": ABSENT})
    if order.type is None:
        require(not needs_type(order), "order", "it has several types, and its own is not stated")
    else:
        require(order.kind in ("maximal", "eichler"), "order", "only Eichler orders have a type")
        place, ramified = order.algebra.split_place, order.algebra.ramification.primes
        check_type(order, order.type, reference_algebra(place, ramified))
