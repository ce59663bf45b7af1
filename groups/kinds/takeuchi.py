"""An arithmetic group T of signature (1;e), and the group T^(2) that its squares generate."""

from collections.abc import Mapping
from typing import Any, Self

from flint import arb, fmpq

from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.orders.generated import generated_order
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.groups.cones import written
from fuchsian.groups.group import Group, Lines, Relative, Stored
from fuchsian.groups.triples import table
from fuchsian.groups.triples.triple import GAMMA
from fuchsian.support.errors import ClaimError
from fuchsian.support.host import cached_property

from .pair import PairGroup


class _TripleGroup(Group):
    """Both groups lie in the algebra of the trace triple, and are shown in the paper's frame."""

    def __init__(self, entry: table.ListedTriple) -> None:
        super().__init__(entry.triple.algebra)
        self.entry, self.triple, self.place = entry, entry.triple, entry.split_place

    @classmethod
    def restored(cls, stored: Stored) -> Self:
        """Another triple of the same group has other generators, so only the table's is taken."""
        squares = tuple(stored.fact("triple.squares", list[FieldElement]))
        place = stored.algebra.split_place
        for entry in table.takeuchi_groups(degree=place.field.degree, cusps=True):
            if entry.split_place == place and entry.triple.squares == squares:
                return cls(entry)
        raise ClaimError("group", "the triple is not the reduced one of any of Takeuchi's groups")

    def facts(self) -> dict[str, Any]:
        triple = {"e": written(self.triple.e), "squares": self.triple.squares}
        return {"triple": triple, "arithmetic": True}

    @staticmethod
    def describe(facts: Mapping[str, Any]) -> tuple[str, Lines]:
        e, squares = facts["triple"]["e"], ", ".join(facts["triple"]["squares"])
        lines = [("triple", f"e = {e}; (x², y², z²) = ({squares})")]
        if facts["kind"] == "parent":
            return "Takeuchi's group T", lines
        index = f"{facts['index']} in the norm-one group of a maximal order"
        return "T^(2)", [*lines, ("index", index)]

    def check(self) -> None:
        self.triple.check()

    @property
    def names(self) -> Mapping[str, Quaternion]:
        triple = self.triple
        return {"alpha": triple.alpha, "beta": triple.beta, "gamma": -triple.element(GAMMA)}

    @property
    def centre(self) -> Quaternion:
        return self.triple.centre

    def frame(self) -> tuple[arb, arb, arb, arb]:
        return self.triple.frame()


class TakeuchiGroup(_TripleGroup):
    """T^(2), which has index 4 in T."""

    kind = "takeuchi"
    relative_titles = {"parent_domain": "domain of T"}

    def facts(self) -> dict[str, Any]:
        own = {"alias": self.entry.alias, "index": self.triple.index_in_units()}
        return super().facts() | own | {"alpha": self.triple.alpha, "beta": self.triple.beta}

    @cached_property
    def label(self) -> str:
        return self.entry.label

    @cached_property
    def covolume(self) -> fmpq:
        return 4 * self.triple.covolume

    @cached_property
    def defining_generators(self) -> list[Quaternion]:
        return self.triple.generators

    @cached_property
    def order(self) -> Order:
        return generated_order(self.defining_generators)

    @property
    def relatives(self) -> Mapping[str, Relative]:
        return {"parent_domain": Relative([self.triple.alpha, self.triple.beta], self.centre)}


class ParentGroup(_TripleGroup, PairGroup):
    """T, which α and β generate."""

    kind = "parent"

    @cached_property
    def label(self) -> str:
        return f"{self.entry.label}-parent"

    @cached_property
    def covolume(self) -> fmpq:
        return self.triple.covolume

    @cached_property
    def _pair(self) -> tuple[Quaternion, Quaternion]:
        x, y = self.triple.alpha, self.triple.beta
        return x / (self._root(x.norm()) or 1), y / (self._root(y.norm()) or 1)

    @cached_property
    def defining_generators(self) -> list[Quaternion]:
        return list(map(self.representative, self._pair))
