"""The units of norm 1 in an order."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

from flint import fmpq

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.fields.field import Field
from fuchsian.algebra.orders.matrix_ring import from_entries, matrix_order
from fuchsian.algebra.orders.normalizer import square_root
from fuchsian.algebra.orders.order import LatticeOrder, Order
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.algebra.quaternions.ramification import check_admissible
from fuchsian.groups.covolume import HUGE_AREA, area_estimate, cheap_covolume, covolume, least_area
from fuchsian.groups.group import Group, Lines, Stored
from fuchsian.groups.labels import algebra_label
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted, require
from fuchsian.support.host import cached_property

if TYPE_CHECKING:
    from fuchsian.domains.signature import Signature

_HOPELESS = 1e8  # an area whose domain no machine's memory holds


class TooLarge(LimitError):
    """The group's area is past the user's bound."""

    def __init__(self, cause: str, ways: Sequence[str] = ()) -> None:
        super().__init__(cause, ways)
        self.cause, self.ways = cause, list(ways)

    def __str__(self) -> str:
        return "; ".join([self.cause, *self.ways])


def check_covolume(over_pi: fmpq, most: float, name: str = "unit group") -> None:
    area = float(min(over_pi, fmpq(int(HUGE_AREA)))) * math.pi
    if area > most * (1 + 1e-12):  # so that a bound typed as 2pi/3 includes itself
        exact = f"{abridged(over_pi.p, 40)}π/{over_pi.q}".removesuffix("/1")
        _refuse(f"{name}'s area is {exact} = {area:,.6g}", most, area)


def check_field(field: Field, most: float) -> None:
    """Refuse a hopeless field at once, if an algebra over it would take long to find."""
    if field.degree > limits.LATTICE_DEGREE and (area := least_area(field)) > most:
        _refuse(f"unit group's area is at least {area:.2g}", most)


def _refuse(fact: str, most: float, area: float = _HOPELESS) -> NoReturn:
    ways = []
    if area < _HOPELESS:
        step = 10.0 ** (math.floor(math.log10(area)) - 1)  # two digits, with room for an estimate
        ways = [f"--max-area {math.ceil(1.05 * area / step) * step:.10g} builds it"]
    raise TooLarge(f"the {fact}, past the limit of {most:,.7g}", ways)


class UnitGroup(Group):
    kind, by_membership = "units", True

    def __init__(self, order: Order) -> None:
        if not isinstance(order, Order):
            raise InputError(f"{quoted(order)} is not an order, such as algebra.maximal_order()")
        if not order.algebra.is_modular:
            check_admissible(order.algebra)
        super().__init__(order.algebra)
        # An order that came with another group is named by what it is.
        self.order = order.algebra.order(order.basis) if order.origin == "generated" else order

    def check_area(self, most: float) -> None:
        """An estimate comes first, since the exact area of a huge group is out of reach."""
        if cheap_covolume(self.algebra, self.order) is None:
            area = area_estimate(self.order) / self.index
            if area > 1.1 * most:
                size = "about" if area < HUGE_AREA else "over"
                _refuse(f"unit group's area is {size} {area:.2g}", most, area)
        if not isinstance(self.order, LatticeOrder):
            raise TooLarge(f"the domains of unit groups end at degree {limits.LATTICE_DEGREE}")
        check_covolume(self.covolume, most)

    @classmethod
    def restored(cls, stored: Stored) -> "UnitGroup":
        require(stored.order.origin != "generated", "order", "no group generates it")
        return cls(stored.order)

    @staticmethod
    def describe(facts: Mapping[str, Any]) -> tuple[str, Lines]:
        return "the order's units of norm 1", []

    @cached_property
    def label(self) -> str:
        return algebra_label(self.algebra, self.order)

    @cached_property
    def covolume(self) -> fmpq:
        return covolume(self.order) / self.index

    def facts(self) -> dict[str, Any]:
        return {"arithmetic": True}

    @property
    def index(self) -> int:
        """That of the order's norm-one group in this one."""
        return 1

    @property
    def signature(self) -> "Signature":
        """The genus, cone points and cusps. Where a formula gives them, no domain is computed."""
        from fuchsian.groups.genus import norm_one_signature

        by_formula = None if self.has_domain or self.index > 1 else norm_one_signature(self.order)
        return by_formula or self.domain.signature

    @property
    def centre(self) -> Quaternion | None:
        """For the modular group itself it is 2i, which gives the classical domain."""
        is_classical = self.algebra.is_modular and self.order == matrix_order(self.algebra)
        return from_entries(self.algebra, 0, -4, 1, 0) if is_classical else None

    def member(self, element: Quaternion) -> Quaternion | None:
        root = square_root(element.norm())
        return (element / root).positive() if root and element / root in self.order else None


def order_of_units(group: Group) -> Order:
    """The order whose units of norm 1 are a group that was given by generators."""
    if group.arithmetic and all(g.norm() == 1 for g in group.defining_generators):
        order = group.algebra.order(group.order.basis)
        if covolume(order) == (group.covolume or group.domain.area_over_pi):
            return order
    cause = "is not the norm-one group of an order" if group.arithmetic else "is not arithmetic"
    raise InputError(f"the group {group.label} {cause}, so it cannot be given a level")
