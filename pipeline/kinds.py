"""From the options that name a kind of group to the groups. A kind is imported when it is named."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

from fuchsian.algebra.expressions.spelling import listed
from fuchsian.algebra.orders.classes import check_class_group
from fuchsian.algebra.orders.order import LatticeOrder, Order
from fuchsian.algebra.text.lists import one_or_many
from fuchsian.algebra.text.quaternions import GENERATORS
from fuchsian.algebra.text.reals import RealReader
from fuchsian.algebra.text.typed import TypedField
from fuchsian.groups.group import Group
from fuchsian.groups.kinds.cosets import CosetGroup, Involution, group_of
from fuchsian.groups.kinds.units import check_field, order_of_units
from fuchsian.support import limits
from fuchsian.support.errors import InputError, quoted

from .subject import Subject


def _of_orders(subject: Subject) -> Iterator[Group]:
    earlier = subject.start and subject.start.group
    is_congruence = subject.given in (["record", "principal"], ["record", "gamma1"])
    if earlier and is_congruence and not earlier.by_membership:
        return iter([_of_order(subject, order_of_units(earlier))])
    for field in subject.known_fields():
        if subject["involutions"] is not None or subject["group"] not in (None, "norm-one"):
            check_class_group(field)
        elif subject["generators"] is None:
            check_field(field, subject.most_area)
    return (_of_order(subject, order) for order in subject.orders())


def _of_order(subject: Subject, order: Order) -> Group:
    if (values := subject["involutions"]) is not None:
        typed = subject.reader_of(order.algebra.field)
        named = [_involution(typed, value, order) for value in _divisors(values)]
        return CosetGroup(order, "involutions", named)
    for key in ("principal", "gamma1"):
        if ideal := subject.ideal(key, order.algebra.field):
            from fuchsian.groups.kinds.congruence import CongruenceSubgroup, Gamma1

            return (Gamma1 if key == "gamma1" else CongruenceSubgroup)(order, ideal)
    return group_of(order, subject["group"] or "norm-one")


def _divisors(values: Any) -> Iterator[Any]:
    """Whole numbers in one text, such as 6,10, are a list and not the generators of an ideal."""
    for value in one_or_many(values):
        is_list = isinstance(value, str) and re.fullmatch(r"[][(){},\s0-9]*", value)
        yield from re.findall("[0-9]+", value) or [value] if is_list else [value]


def _involution(typed: TypedField, value: Any, order: Order) -> Involution:
    """A totally positive number is a norm. Any other form of an ideal is only a divisor."""
    if isinstance(value, Involution):
        return value
    with suppress(InputError):
        norm = typed.element(value)
        if typed.field.degree > 1 and "." not in str(value) and set(norm.signs()) == {1}:
            return Involution.of_norm(norm, order.discriminant)
    return Involution(typed.ideal(value))


def _values(subject: Subject, option: str) -> list[Any]:
    if not (values := listed(subject[option])):
        raise InputError(f"--{option} takes a list of one or more, not {quoted(subject[option])}")
    limits.whole_number(f"the number of {option}", len(values), 1, GENERATORS)
    return values


def _generators(subject: Subject) -> Iterator[Group]:
    from fuchsian.groups.kinds.subgroup import GeneratedSubgroup

    earlier = subject.start and subject.start.group
    is_within_earlier = subject.given == ["record", "generators"]
    for whole in [earlier] if earlier and is_within_earlier else _of_orders(subject):
        read = earlier.element if earlier else partial(whole.element, numbered=False)
        yield GeneratedSubgroup(whole, list(map(read, _values(subject, "generators"))))


def _real_reader(subject: Subject) -> RealReader:
    """A variable is the largest root of the field's polynomial, unless another one is named."""
    if subject["field"] is None:
        if subject["split_place"] is not None:
            raise InputError("--split-place chooses a root of the field, so it needs --field")
        return RealReader()
    is_named = subject["split_place"] is not None or subject.typed.place is not None
    return RealReader(subject.typed, subject.place if is_named else subject.typed.field.places[-1])


def _matrices(subject: Subject) -> Iterator[Group]:
    from fuchsian.algebra.text.matrices import read_matrix
    from fuchsian.groups.kinds.matrices import MatrixGroup
    from fuchsian.groups.search.trace_algebra import embedding_of

    values, read = _values(subject, "matrices"), _real_reader(subject)
    matrices = [read_matrix(value, read) for value in values]
    embedding = embedding_of(matrices)
    group = MatrixGroup(embedding, embedding.quaternions(matrices))
    if any(re.search(r"\.[0-9]", str(value)) for value in values):
        group.advice = "decimals are read as exact fractions, which may be why"
    yield group


def _takeuchi(subject: Subject) -> Iterator[Group]:
    from fuchsian.groups.kinds.takeuchi import ParentGroup, TakeuchiGroup
    from fuchsian.groups.search.traces import from_traces
    from fuchsian.groups.triples import table

    if subject.start:
        if (entry := getattr(subject.start.group, "entry", None)) is None:
            raise InputError("--parent goes on only from one of Takeuchi's groups")
    elif subject["traces"] is None:
        entry = table.named(subject["takeuchi"])
    elif len(traces := listed(subject["traces"]) or []) == 3:
        entry = from_traces(traces, _real_reader(subject))
    else:
        raise InputError("there must be three traces")
    yield ParentGroup(entry) if subject["parent"] else TakeuchiGroup(entry)


def _triangle(subject: Subject) -> Iterator[Group]:
    from fuchsian.algebra.search.orders import suborder, with_type
    from fuchsian.groups.kinds.triangle import TriangleGroup, checked_orders
    from fuchsian.groups.search.triangles import invariant_traces

    orders = checked_orders(subject["triangle"])
    group = TriangleGroup(orders, *invariant_traces(orders))
    if subject.given == ["triangle"]:
        yield group
        return
    order = order_of_units(group)
    if subject["level"] is not None:
        level = subject.ideal("level", group.algebra.field)
        if shared := [prime for prime in level if prime in order.discriminant]:
            raise InputError(f"the level must be prime to the discriminant, but {shared[0]} is not")
        order = with_type(suborder(LatticeOrder(order.basis), level))
    yield _of_order(subject, order)


def _thin(subject: Subject) -> Iterator[Group]:
    from fuchsian.groups.search.thin_trace import thin_group

    yield thin_group(subject.place).in_variable(subject.typed)


def free(subject: Subject) -> Iterator[Group]:
    from fuchsian.groups.search.free_trace import free_group

    yield free_group(subject.place).in_variable(subject.typed)


def salem(subject: Subject) -> Iterator[Group]:
    from fuchsian.groups.search.salem_trace import salem_groups

    groups = salem_groups(subject["degree"])
    if subject["new"] and (catalog := subject.catalog) is not None:
        holds = catalog.holds_algebra
        groups = (
            g for g in groups if not holds(g.algebra.split_place, g.algebra.ramification.primes)
        )
    return islice(groups, subject["count"] or 1)


# By the option that asks for the kind.
READERS: dict[str, Callable[[Subject], Iterator[Group]]] = {
    "matrices": _matrices,
    "parent": _takeuchi,
    "generators": _generators,
    "takeuchi": _takeuchi,
    "traces": _takeuchi,
    "triangle": _triangle,
    "thin": _thin,
    "free": free,
    "salem": salem,
}


def groups_of(subject: Subject) -> Iterator[Group]:
    return next((READERS[key] for key in subject.given if key in READERS), _of_orders)(subject)
