"""What all subgroups share, and the subgroup that some elements of a group generate."""

from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.orders.order import LatticeOrder, Order
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.groups.group import Group, Lines, Stored
from fuchsian.groups.labels import with_generators
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, require
from fuchsian.support.host import cached_property

from . import ORDER_GROUPS, SUBGROUPS, kind_named

NESTING = 8  # subgroups of subgroups; each makes the label longer


def _one_deeper(outer: object) -> int:
    depth = getattr(outer, "depth", 0) + 1
    return limits.whole_number("the nesting of subgroups", depth, 1, NESTING)


class _StoredWhole:
    """A record, as the group that holds the record's subgroup reads it."""

    def __init__(self, stored: Stored) -> None:
        self._stored, self.algebra = stored, stored.algebra
        self.depth = _one_deeper(stored)

    @property
    def order(self) -> Order:
        return self._stored.order

    def fact(self, path: str, shape: Any) -> Any:
        if path == "kind":
            return ORDER_GROUPS.get(within := self._stored.fact("within", str), within)
        return self._stored.fact(f"whole.{path}", shape)


class Subgroup(Group):
    """A subgroup of the group `whole`, whose order it shares."""

    kind = "subgroup"

    def __init__(self, whole: Group) -> None:
        super().__init__(whole.algebra)
        if whole.by_membership and not isinstance(whole.order, LatticeOrder):
            raise LimitError(f"subgroups end at degree {limits.LATTICE_DEGREE}; add --free")
        self.whole, self.depth, self.embedding = whole, _one_deeper(whole), whole.embedding
        self.within = next((k for k, v in ORDER_GROUPS.items() if v == whole.kind), whole.kind)

    @classmethod
    def restored(cls, stored: Stored) -> Group:
        return kind_named(stored.fact("definition", str), SUBGROUPS).restored(stored)

    @staticmethod
    def describe(facts: Mapping[str, Any]) -> tuple[str, Lines]:
        if facts["definition"] == "generators":
            title = f"the subgroup that {len(facts['given']):,} given elements generate"
        else:
            names = {"principal": "the principal congruence subgroup", "gamma1": "Γ₁"}
            ideal = ", ".join(abridged(x, 30) for x in facts["ideal"])
            title = f"{names[facts['definition']]} of level ({ideal})"
        whole = f"the order's {facts['within']} group"
        if "whole" in facts:
            own = facts["whole"] | {"kind": facts["within"]}
            whole = kind_named(facts["within"]).describe(own)[0]
        if "index" not in facts:
            return title, [("within", whole)]
        if facts["index"] is None:
            return title, [("index", f"infinite in {whole}, so it is not arithmetic")]
        return title, [("index", f"{facts['index']:,} in {whole}")]

    @property
    def has_order(self) -> bool:
        return self.whole.has_order

    @cached_property
    def order(self) -> Order:
        return self.whole.order

    def check(self) -> None:
        self.whole.check()

    def allows_norm(self, norm: FieldElement) -> bool:
        return self.whole.allows_norm(norm)

    def representative(self, element: Quaternion) -> Quaternion:
        return self.whole.representative(element)


class GeneratedSubgroup(Subgroup):
    """The subgroup that the given elements of the whole group generate."""

    def __init__(self, whole: Group, given: Sequence[Quaternion]) -> None:
        super().__init__(whole)
        self._given = given

    @classmethod
    def restored(cls, stored: Stored) -> Group:
        inner = _StoredWhole(stored)
        whole = kind_named(inner.fact("kind", str)).restored(inner)
        return cls(whole, stored.fact("given", list[Quaternion]))

    @cached_property
    def defining_generators(self) -> list[Quaternion]:
        return list(dict.fromkeys(self._member(g, k) for k, g in enumerate(self._given, 1)))

    def _member(self, element: Quaternion, number: int) -> Quaternion:
        if (member := self.whole.member(element)) is not None:
            return member
        norm = element.norm()
        if not norm or self.algebra.split_place.sign(norm) < 0:
            cause = f"its norm is {abridged(norm)}, and that is not positive at the split place"
        elif self.within in ORDER_GROUPS:
            cause = (
                f"its norm is {abridged(norm)}, and no multiple of it lies in the order "
                "with a norm of the group"
            )
        else:
            cause = "--group names a group of the order instead"
        whole = f"the group {self.whole.label}"
        if self.within in ORDER_GROUPS:
            whole = f"the order's {self.within} group"
        raise InputError(f"generator {number} is not in {whole}: {cause}")

    def facts(self) -> dict[str, Any]:
        own = {"definition": "generators", "within": self.within, "given": self.defining_generators}
        return own if self.within in ORDER_GROUPS else own | {"whole": self.whole.facts()}

    def derived(self, generators: Sequence[Quaternion], area: fmpq | None) -> dict[str, Any]:
        """The index is the ratio of the areas. If both are infinite, it is left unsaid."""
        if (whole_area := self.whole.covolume or self.whole.domain.area_over_pi) is None:
            return {"arithmetic": False}
        if area is None:
            return {"arithmetic": False, "index": None}
        index = area / whole_area
        require(index.q == 1, "group", "its area is no multiple of the whole group's")
        return {"arithmetic": self.whole.arithmetic, "index": int(index.p)}

    @cached_property
    def label(self) -> str:
        order = self.order if self.whole.by_membership else None
        return with_generators(self.whole.label, order, self.defining_generators)

    @property
    def names(self) -> Mapping[str, Quaternion]:
        return self.whole.names

    def admits(self, elements: Sequence[Quaternion]) -> bool:
        return self.whole.admits(elements)
