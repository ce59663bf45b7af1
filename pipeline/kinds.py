"""From the options that name a kind of group to the groups. A kind is imported when it is named."""

from collections.abc import Callable, Iterator, Sized
from typing import TYPE_CHECKING

from fuchsian.groups.group import Group
from fuchsian.groups.kinds import ORDER_GROUPS, kind_named
from fuchsian.support.errors import InputError

from .subject import Subject

if TYPE_CHECKING:
    from fuchsian.groups.kinds.units import UnitGroup


def _of_orders(subject: Subject) -> "Iterator[UnitGroup]":
    from fuchsian.groups.kinds.units import UnitGroup

    kind = kind_named(ORDER_GROUPS[subject["group"] or "norm-one"])
    assert issubclass(kind, UnitGroup)
    if subject["generators"] is None:
        for field in subject.known_fields():
            kind.check_field(field, subject.most_area)
    return map(kind, subject.orders())


def _principal(subject: Subject) -> Iterator[Group]:
    from fuchsian.groups.kinds.congruence import CongruenceSubgroup

    for whole in _of_orders(subject):
        ideal = subject.ideal("principal", whole.algebra)
        yield CongruenceSubgroup(whole.order, ideal) if ideal else whole


def _generators(subject: Subject) -> Iterator[Group]:
    from fuchsian.groups.kinds.subgroup import GeneratedSubgroup

    earlier = subject.start and subject.start.group
    is_within_earlier = subject.given == ["record", "generators"]
    for whole in [earlier] if earlier and is_within_earlier else _of_orders(subject):
        yield GeneratedSubgroup(whole, subject.quaternions("generators", whole.algebra))


def _takeuchi(subject: Subject) -> Iterator[Group]:
    from fuchsian.groups.kinds.parent import ParentGroup
    from fuchsian.groups.kinds.takeuchi import TakeuchiGroup
    from fuchsian.groups.search.traces import from_traces
    from fuchsian.groups.triples import table

    if (traces := subject["traces"]) is None:
        entry = table.named(subject["takeuchi"])
    elif isinstance(traces, str) or not isinstance(traces, Sized) or len(traces) != 3:
        raise InputError("there must be three traces")
    else:
        x, y, z = subject["traces"]
        entry = from_traces(x, y, z, subject["field"], subject["split_place"])
    yield ParentGroup(entry) if subject["parent"] else TakeuchiGroup(entry)


def _triangle(subject: Subject) -> Iterator[Group]:
    from fuchsian.groups.kinds.triangle import TriangleGroup, checked_orders
    from fuchsian.groups.search.triangles import invariant_traces

    orders = checked_orders(subject["triangle"])
    yield TriangleGroup(orders, *invariant_traces(orders))


def _thin(subject: Subject) -> Iterator[Group]:
    from fuchsian.groups.search.thin_trace import thin_group

    yield thin_group(subject.place).in_variable(subject.typed)


def free(subject: Subject) -> Iterator[Group]:
    from fuchsian.groups.search.free_trace import free_group

    yield free_group(subject.place).in_variable(subject.typed)


# By the option that asks for the kind.
READERS: dict[str, Callable[[Subject], Iterator[Group]]] = {
    "principal": _principal,
    "generators": _generators,
    "takeuchi": _takeuchi,
    "traces": _takeuchi,
    "triangle": _triangle,
    "thin": _thin,
    "free": free,
}


def groups_of(subject: Subject) -> Iterator[Group]:
    return next((READERS[key] for key in subject.given if key in READERS), _of_orders)(subject)
