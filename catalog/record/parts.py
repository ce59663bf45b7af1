"""The exact objects that a record's data describes, each read when it is first needed."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from fuchsian.algebra.fields.field import Field
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.algebra.rate.certificate import rate_certificate
from fuchsian.algebra.rate.normic import NormicSystem
from fuchsian.groups.group import FuchsianGroup
from fuchsian.groups.kinds import kind_named
from fuchsian.groups.labels import algebra_label, with_choices
from fuchsian.support import limits
from fuchsian.support.errors import ClaimError, InputError
from fuchsian.support.host import cached_property

from . import values
from .sections import algebra, code, domain, field, order, rate
from .values import Section

if TYPE_CHECKING:
    from fuchsian.codes.codebooks.code import Code
    from fuchsian.domains.domain import Domain
    from fuchsian.domains.graphs.word_graph import WordGraph

# The command that makes each section after the algebra.
MAKERS = {"order": "rate", "rate": "rate", "group": "group", "domain": "group", "code": "code"}


class Parts:
    def __init__(self, data: Section, graph_bytes: bytes | None = None) -> None:
        self.data, self.graph_bytes = data, graph_bytes

    def has(self, *sections: str) -> bool:
        return all(name in self.data for name in sections)

    def section(self, name: str) -> Section:
        if name not in self.data:
            label = self.data["label"]
            raise InputError(f"{label} has no {name}; `fuchsian {MAKERS[name]}` makes one")
        section: Section = self.data[name]
        return section

    def fact(self, path: str, shape: Any) -> Any:
        """One of the group's facts, for its kind to read."""
        stored: Any = self.section("group")
        for key in path.split("."):
            if not isinstance(stored, dict) or key not in stored:
                raise InputError(f"the record has no group.{path}")
            stored = stored[key]
        return values.read(self.algebra, stored, shape)

    @cached_property
    def field(self) -> Field:
        return field.read(self.data["field"])

    @cached_property
    def algebra(self) -> QuaternionAlgebra:
        return algebra.read(self.data["algebra"], self.field)

    @cached_property
    def order(self) -> Order:
        return order.read(self.section("order"), self.algebra)

    @cached_property
    def system(self) -> NormicSystem:
        return rate.read(self.section("rate"), self.order)

    @cached_property
    def certificate(self) -> Section:
        """That of the system, whichever is stored."""
        return rate_certificate(self.system)

    @property
    def kind(self) -> type[FuchsianGroup]:
        return kind_named(self.section("group")["kind"])

    @cached_property
    def group(self) -> FuchsianGroup:
        return self.kind.restored(self)

    @cached_property
    def generators(self) -> list[Quaternion]:
        stored = self.section("group")["generators"]
        if "domain" in vars(self):  # they should be sides, which need not be read twice
            sides = self.data["domain"]["sides"]
            if stored == [sides[k] for k in self.domain.generator_sides]:
                return self.domain.generators
        return values.quaternions(self.algebra, stored)

    @cached_property
    def domain(self) -> Domain:
        return domain.read(self.section("domain"), self.algebra)

    @cached_property
    def relatives(self) -> dict[str, Domain]:
        keys = self.group.relatives if self.has("domain") else {}
        return {key: domain.read(self.fact(key, dict), self.algebra) for key in keys}

    @cached_property
    def code(self) -> Code:
        return code.read(self.section("code"), self.domain, self.group, self.order)

    @cached_property
    def grown_graph(self) -> WordGraph:
        from fuchsian.domains.graphs.growth import Ball

        size = self.section("code")["graph_size"]
        size = limits.whole_number("the word graph's size", size, 1, limits.GRAPH_SIZE)
        return Ball(self.domain, size).graph(self.code.placement.doubles[0])

    @cached_property
    def word_graph(self) -> WordGraph:
        from fuchsian.domains.graphs.word_graph import WordGraph

        if self.graph_bytes is None:
            return self.grown_graph
        return WordGraph.from_bytes(self.domain, self.graph_bytes)

    @cached_property
    def label(self) -> str:
        """The label that the objects and the choices give, whichever is stored."""
        if self.has("group"):
            stem = self.group.label
        else:
            stem = algebra_label(self.algebra, self.order if self.has("order") else None)
        return with_choices(stem, self.algebra, self.data["choices"])

    def read_all(self) -> None:
        """Read every object, so that a malformed one is reported."""
        names = {"algebra": "algebra", "rate": "system", "group": "generators"}
        try:
            for section in filter(self.has, ("algebra", *MAKERS)):
                getattr(self, names.get(section, section))
        except ClaimError as error:
            raise InputError(f"the record {self.data['label']} is not sound: {error}") from None
