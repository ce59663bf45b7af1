"""Subgroups of an order's group: principal congruence subgroups, and those given by generators."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.ideals import Ideal, factor_ideal
from fuchsian.algebra.orders.lattice import Lattice, ideal_generators, span
from fuchsian.algebra.orders.local_units import reduction_size
from fuchsian.algebra.orders.order import LatticeOrder, Order
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.groups.group import Group, Lines, Stored
from fuchsian.groups.labels import with_generators, with_principal
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted, require
from fuchsian.support.host import cached_property
from fuchsian.support.progress import tracked

from . import ORDER_GROUPS, kind_named
from .units import UnitGroup, check_area


def group_of(order: Order, name: str) -> UnitGroup:
    """One of the groups of an order, by the name that `--group` takes."""
    if name not in ORDER_GROUPS:
        raise InputError(f"an order has no group {quoted(name)}")
    kind = kind_named(ORDER_GROUPS[name])
    assert issubclass(kind, UnitGroup)
    return kind(order)


class Subgroup(Group):
    kind = "subgroup"

    def __init__(self, order: Order, within: str) -> None:
        super().__init__(order.algebra)
        if not isinstance(order, LatticeOrder):
            raise LimitError(f"subgroups end at degree {limits.LATTICE_DEGREE}; add --free")
        self.order, self.within, self.whole = order, within, group_of(order, within)

    @classmethod
    def restored(cls, stored: Stored) -> Group:
        if stored.fact("definition", str) == "principal":
            return PrincipalSubgroup(
                stored.order, factor_ideal(stored.fact("ideal", list[FieldElement]))
            )
        given = stored.fact("given", list[Quaternion])
        return GeneratedSubgroup(stored.order, stored.fact("within", str), given)

    @staticmethod
    def describe(facts: Mapping[str, Any]) -> tuple[str, Lines]:
        if facts["definition"] == "principal":
            ideal = ", ".join(abridged(x, 30) for x in facts["ideal"])
            title = f"the principal congruence subgroup of level ({ideal})"
        else:
            title = f"the subgroup that {len(facts['given']):,} given elements generate"
        if "index" not in facts:  # only its domain tells
            return title, []
        index = f"{facts['index']:,}" if facts["index"] else "infinite"
        thin = "" if facts["arithmetic"] else ", so it is not arithmetic"
        return title, [("index", f"{index} in the order's {facts['within']} group{thin}")]

    def check(self) -> None:
        require(self.order.kind != "generated", "order", "no group generates it")


class PrincipalSubgroup(Subgroup):
    """Γ(N): the units of norm 1 that are ±1 modulo N·O.

    By strong approximation, the norm-one group has the same image modulo N as its completions.
    """

    by_membership = True

    def __init__(self, order: Order, ideal: Ideal) -> None:
        super().__init__(order, "norm-one")
        if not ideal:
            raise InputError("the level of a congruence subgroup must not be the unit ideal")
        self.ideal, self._scalars = ideal, ideal_generators(order.algebra.field, ideal)

    @cached_property
    def _kernel(self) -> Lattice:
        return span(x * c for x in self.order.generators for c in self._scalars)

    @cached_property
    def _index(self) -> int:
        size = math.prod(reduction_size(self.order, prime, k) for prime, k in self.ideal.items())
        return size if self.algebra(2) in self._kernel else size // 2

    def facts(self) -> dict[str, Any]:
        own = {"definition": "principal", "within": self.within, "ideal": self._scalars}
        return {**own, "arithmetic": True, "index": self._index}

    @cached_property
    def label(self) -> str:
        return with_principal(self.whole.label, self.algebra.split_place, self.ideal)

    @cached_property
    def covolume(self) -> fmpq:
        return self._index * self.whole.covolume

    def check_area(self, most: float) -> None:
        self.whole.check_area(most)
        check_area(float(self.covolume) * math.pi, most, name="subgroup")

    @property
    def congruence(self) -> tuple[Group, Lattice]:
        return self.whole, self._kernel

    def admits(self, elements: Sequence[Quaternion]) -> bool:
        listed, kernel = tracked(elements, "checking congruences"), self._kernel
        return self.whole.admits(elements) and all(
            g - 1 in kernel or g + 1 in kernel for g in listed
        )


class GeneratedSubgroup(Subgroup):
    """Its index is its area over that of the whole group, and infinite with the area."""

    def __init__(self, order: Order, within: str, given: Sequence[Quaternion]) -> None:
        super().__init__(order, within)
        self._given = given

    @cached_property
    def defining_generators(self) -> list[Quaternion]:
        return list(dict.fromkeys(self._member(g, k) for k, g in enumerate(self._given, 1)))

    def _member(self, element: Quaternion, number: int) -> Quaternion:
        if (member := self.whole.member(element)) is not None:
            return member
        norm, cause = element.norm(), "no multiple of it lies in the order with a norm of the group"
        if not norm or self.algebra.split_place.sign(norm) < 0:
            cause = "that is not positive at the split place"
        raise InputError(
            f"generator {number} is not in the order's {self.within} group: "
            f"its norm is {abridged(norm)}, and {cause}"
        )

    def facts(self) -> dict[str, Any]:
        return {
            "definition": "generators",
            "within": self.within,
            "given": self.defining_generators,
        }

    def derived(self, generators: Sequence[Quaternion], area: fmpq | None) -> dict[str, Any]:
        if area is None:
            return {"arithmetic": False, "index": None}
        index = area / self.whole.covolume
        require(index.q == 1, "group", "its area is no multiple of the whole group's")
        return {"arithmetic": True, "index": int(index.p)}

    @cached_property
    def label(self) -> str:
        return with_generators(self.whole.label, self.order, self.defining_generators)

    def allows_norm(self, norm: FieldElement) -> bool:
        return self.whole.allows_norm(norm)

    def representative(self, element: Quaternion) -> Quaternion:
        return self.whole.representative(element)

    def admits(self, elements: Sequence[Quaternion]) -> bool:
        return self.whole.admits(elements)
