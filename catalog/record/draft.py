"""A record as it grows. Each object is kept beside the section that is written from it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.algebra.rate.normic import NormicSystem
from fuchsian.groups.density import density_certificate
from fuchsian.groups.group import FuchsianGroup
from fuchsian.support.progress import checkpoint

from . import sections
from .parts import Parts
from .shape import FORMAT
from .values import written

if TYPE_CHECKING:
    from fuchsian.codes.codebooks.code import Code
    from fuchsian.domains.domain import Domain
    from fuchsian.domains.graphs.word_graph import WordGraph


class Draft(Parts):
    """Nothing here is proved: the claims are run on the finished draft."""

    @staticmethod
    def of(algebra: QuaternionAlgebra) -> Draft:
        draft = Draft({"format": FORMAT, "label": "", "choices": {}})
        draft.field, draft.algebra = algebra.field, algebra
        draft.data["field"] = written(sections.field.write(algebra.field))
        draft.data["algebra"] = written(sections.algebra.write(algebra))
        return draft

    def add_order(self, order: Order) -> None:
        self.order, self.data["order"] = order, written(sections.order.write(order))

    def add_rate(self) -> None:
        checkpoint("certifying the rate")
        self.system = NormicSystem(self.order, self.field.integers)
        self.data["rate"] = written(
            {"value": 3 * self.field.degree, "certificate": self.certificate}
        )

    def add_group(
        self, group: FuchsianGroup, domain: Domain | None, relatives: Mapping[str, Domain]
    ) -> None:
        """The group with its domain, if it has one yet. A second call replaces the first."""
        self.group, self.relatives = group, dict(relatives)
        self.generators = group.generators if domain is None else domain.generators
        self.data["group"] = section = written(
            {
                "kind": group.kind,
                "generators": group.generators if domain is None else [],
                "density": density_certificate(self.generators),
                **group.facts(),
                **{key: sections.domain.write(relative) for key, relative in relatives.items()},
            }
        )
        if domain is not None:
            self.domain, self.data["domain"] = domain, written(sections.domain.write(domain))
            sides = self.data["domain"]["sides"]  # written once, which is much of the work
            section["generators"] = [list(sides[k]) for k in domain.generator_sides]

    def add_code(self, code: Code, graph: WordGraph) -> None:
        self.code, self.word_graph, self.grown_graph = code, graph, graph
        self.graph_bytes = graph.to_bytes()
        self.data["code"] = written(sections.code.write(code, len(graph)))
