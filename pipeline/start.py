"""Going on from a record or an object, whose choices stand unless they are named anew."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import combinations
from typing import Any, NamedTuple

from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.catalog.record.record import Record
from fuchsian.catalog.writing import owner_of
from fuchsian.codes.options import STORED, read_specification, stored_specification
from fuchsian.groups.group import Group
from fuchsian.groups.kinds import ORDER_GROUPS
from fuchsian.support.errors import InputError


class Start(NamedTuple):
    """What is there already."""

    algebra: QuaternionAlgebra
    order: Order | None = None
    group: Group | None = None
    code_options: Mapping[str, Any] = {}

    def group_options(self) -> dict[str, Any]:
        """The options that name a group like this one, for another order or for a subgroup."""
        from fuchsian.groups.kinds.congruence import CongruenceSubgroup
        from fuchsian.groups.kinds.cosets import CosetGroup
        from fuchsian.groups.kinds.subgroup import Subgroup

        options: dict[str, Any] = {}
        group = self.group
        while isinstance(group, Subgroup):
            if isinstance(group, CongruenceSubgroup):
                options[group.definition] = group.ideal
            group = group.whole
        if isinstance(group, CosetGroup):
            is_named = group.kind in ORDER_GROUPS
            options |= {"group": group.kind} if is_named else {"involutions": group.involutions}
        return options


def start_of(thing: object) -> Start:
    if isinstance(thing, QuaternionAlgebra):
        return Start(thing)
    if isinstance(thing, Order):
        return Start(thing.algebra, thing)
    subject = thing if isinstance(thing, Record) else owner_of(thing)
    if isinstance(subject, Group):
        return Start(subject.algebra, subject.order if subject.has_order else None, subject)
    record = subject.trusted()
    order = record.order if record.has("order") else None
    group = record.group if record.has("group") else None
    return Start(record.algebra, order, group, _code_options(record) if record.has("code") else {})


def _code_options(record: Record) -> dict[str, Any]:
    choices = record.data["choices"]
    values = stored_specification(choices | {"size": record.code.size}).values
    options = {key: values[key] for key in STORED if key in choices}
    return options | ({"words": list(record.code.elements)} if "words" in options else {})


def with_earlier_choices(named: Mapping[str, Any], earlier: Mapping[str, Any]) -> dict[str, Any]:
    """The options of a code: those named now, and as many earlier ones as agree with them."""
    keys = sorted(earlier.keys() - named.keys(), key=lambda key: (key == "objective", key))
    for count in range(len(keys)):
        for dropped in combinations(keys, count):
            options = {key: earlier[key] for key in keys if key not in dropped} | dict(named)
            with suppress(InputError):
                read_specification(options)
                return options
    return dict(named)
