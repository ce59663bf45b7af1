"""Takeuchi's two lists of arithmetic groups: those of signature (1;e), and the triangle groups."""

from fuchsian.catalog.record.record import Record
from fuchsian.groups.labels import order_label
from fuchsian.support import limits
from fuchsian.support.errors import InputError
from fuchsian.support.host import public_call

from .stages import records


@public_call
def takeuchi(
    e: int | None = None,
    degree: int | None = None,
    rate: int | None = None,
    triangles: bool = False,
    parent: bool = False,
    cusps: bool = False,
) -> list[Record]:
    """The arithmetic groups T of signature (1;e) that pass the filters, without their domains.

    There are 71 with e finite (Takeuchi, Arithmetic Fuchsian groups with signature (1;e), 1983).
    Each record is that of T^(2), or with `parent` that of T. With `triangles`, the list is that of
    the arithmetic triangle groups, by commensurability class. With `cusps`, either list also has
    the groups with a cusp: four of signature (1;∞), or nine triangle groups.

    >>> [record.label for record in takeuchi(rate=15)]
    ['e11d14641D1a']
    """
    if triangles and parent:
        raise InputError("--triangles cannot be combined with --parent")
    if triangles:
        return _triangles(e, degree, rate, cusps)
    from fuchsian.groups.triples.table import takeuchi_groups

    labels = (entry.label for entry in takeuchi_groups(e, degree, rate, cusps))
    return [next(records("algebra", takeuchi=label, parent=parent)) for label in labels]


def commensurability_class(record: Record) -> tuple[int, int, int, str]:
    """Arithmetic groups are commensurable exactly when their algebras are isomorphic."""
    field, ramification = record.field, record.algebra.ramification
    name = order_label(record.algebra.split_place, ramification.primes)
    return field.degree, field.discriminant, ramification.discriminant_norm, name


def _triangles(e: int | None, degree: int | None, rate: int | None, cusps: bool) -> list[Record]:
    """Those with a cone point of order e, over a field of this degree, and of this rate."""
    from fuchsian.groups.search.triangles import arithmetic_orders

    for name, value in (("e", e), ("the degree", degree), ("the rate", rate)):
        if value is not None:
            limits.whole_number(name, value, 1, 2**62)
    listed = arithmetic_orders() + (arithmetic_orders(cusps=True) if cusps else [])
    triples = (orders for orders in listed if e in (None, *orders))
    found = [next(records("algebra", triangle=orders)) for orders in triples]
    kept = (
        r for r in found if degree in (None, r.field.degree) and rate in (None, 3 * r.field.degree)
    )
    return sorted(kept, key=commensurability_class)
