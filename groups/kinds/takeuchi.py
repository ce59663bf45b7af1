"""T^(2), the group that the squares of an arithmetic group T of signature (1;e) generate."""

from collections.abc import Mapping
from typing import Any

from flint import arb, fmpq

from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.orders.generated import generated_order
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.groups.group import Group, Lines, Relative, Stored
from fuchsian.groups.triples import table
from fuchsian.groups.triples.triple import GAMMA
from fuchsian.support.errors import ClaimError
from fuchsian.support.host import cached_property


class TakeuchiGroup(Group):
    kind = "takeuchi"
    relative_titles = {"parent_domain": "domain of T"}

    def __init__(self, entry: table.Entry) -> None:
        super().__init__(entry.triple.algebra)
        self.entry, self.triple = entry, entry.triple

    @classmethod
    def restored(cls, stored: Stored) -> "TakeuchiGroup":
        """Another triple of the same group has other generators, so only the table's is taken."""
        squares = tuple(stored.fact("triple.squares", list[FieldElement]))
        place = stored.algebra.split_place
        for entry in table.takeuchi_groups(degree=place.field.degree, cusps=True):
            if entry.split_place == place and entry.triple.squares == squares:
                return cls(entry)
        raise ClaimError("group", "the triple is not the reduced one of any of Takeuchi's groups")

    def facts(self) -> dict[str, Any]:
        return {
            "triple": self.triple.facts(),
            "arithmetic": True,
            "alias": self.entry.alias,
            "index": self.triple.index_in_units(),
            "alpha": self.triple.alpha,
            "beta": self.triple.beta,
        }

    @staticmethod
    def triple_line(facts: Mapping[str, Any]) -> tuple[str, str]:
        e, squares = facts["triple"]["e"], ", ".join(facts["triple"]["squares"])
        return "triple", f"e = {e}; (x², y², z²) = ({squares})"

    @staticmethod
    def describe(facts: Mapping[str, Any]) -> tuple[str, Lines]:
        return "T^(2)", [
            TakeuchiGroup.triple_line(facts),
            ("index", f"{facts['index']} in the norm-one group of a maximal order"),
        ]

    def check(self) -> None:
        self.triple.check()

    @cached_property
    def label(self) -> str:
        return self.entry.label

    @cached_property
    def covolume(self) -> fmpq:
        return 4 * self.triple.covolume

    @cached_property
    def defining_generators(self) -> list[Quaternion]:
        return self.triple.generators

    @property
    def names(self) -> Mapping[str, Quaternion]:
        triple = self.triple
        return {"alpha": triple.alpha, "beta": triple.beta, "gamma": -triple.element(GAMMA)}

    @cached_property
    def order(self) -> Order:
        return generated_order(self.defining_generators)

    @property
    def centre(self) -> Quaternion:
        return self.triple.centre

    @property
    def relatives(self) -> Mapping[str, Relative]:
        return {"parent_domain": Relative([self.triple.alpha, self.triple.beta], self.centre)}

    def frame(self) -> tuple[arb, arb, arb, arb]:
        return self.triple.frame()
