"""What the free and the thin groups share: two generators that one trace determines."""

from typing import Any, Self

from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.orders.order import Order, order_on
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.algebra.text.typed import TypedField
from fuchsian.groups.group import Group, Stored
from fuchsian.groups.labels import trace_label
from fuchsian.support.host import cached_property


class OneTraceGroup(Group):
    def __init__(self, algebra: QuaternionAlgebra, trace: FieldElement) -> None:
        super().__init__(algebra)
        self.trace = trace

    @classmethod
    def restored(cls, stored: Stored) -> Self:
        return cls(stored.algebra, stored.fact("trace", FieldElement))

    def facts(self) -> dict[str, Any]:
        return {"trace": self.trace, "arithmetic": False}  # its area is infinite

    def in_variable(self, typed: TypedField) -> Self:
        """The same group, for a user who has a name for a root of the field."""
        return type(self)(self.algebra.in_variable(typed), self.trace)

    @cached_property
    def label(self) -> str:
        return trace_label(self.kind, self.algebra.split_place, self.trace)

    @cached_property
    def order(self) -> Order:
        """Z_F[1, α, β, αβ], for the two generators α and β."""
        alpha, beta = self.defining_generators
        return order_on([self.algebra(1), alpha, beta, alpha * beta], "generated")
