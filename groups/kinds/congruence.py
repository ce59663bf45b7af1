"""The congruence subgroups of an order's norm-one group."""

import math
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.ideals import Ideal, factor_ideal
from fuchsian.algebra.orders.lattice import Lattice, ideal_generators, span
from fuchsian.algebra.orders.local_units import reduction_size
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.orders.splitting import Splitting
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.groups.group import Group, Stored
from fuchsian.groups.labels import with_level
from fuchsian.support.errors import InputError, require
from fuchsian.support.host import cached_property
from fuchsian.support.progress import tracked

from .subgroup import Subgroup
from .units import UnitGroup, check_covolume


def _order_and_level(stored: Stored) -> tuple[Order, Ideal]:
    return UnitGroup.restored(stored).order, factor_ideal(stored.fact("ideal", list[FieldElement]))


class CongruenceSubgroup(Subgroup):
    """Γ(N): the units of norm 1 that are ±1 modulo N·O.

    By strong approximation, the norm-one group has the same image modulo N as its completions.
    """

    by_membership, definition, letter = True, "principal", "P"
    whole: UnitGroup

    def __init__(self, order: Order, ideal: Ideal) -> None:
        super().__init__(UnitGroup(order))
        if not ideal:
            raise InputError("the level of a congruence subgroup must not be the unit ideal")
        self.ideal, self._scalars = ideal, ideal_generators(order.algebra.field, ideal)

    @classmethod
    def restored(cls, stored: Stored) -> Group:
        return cls(*_order_and_level(stored))

    @cached_property
    def _modulus(self) -> Lattice:
        """The right ideal modulo which the members are ±1."""
        return span(x * c for x in self.order.generators for c in self._scalars)

    def _residues(self) -> int:
        """How many residues the units of norm 1 have."""
        return math.prod(reduction_size(self.order, prime, k) for prime, k in self.ideal.items())

    @cached_property
    def index(self) -> int:
        return self._residues() // (1 if self.algebra(2) in self._modulus else 2)

    def facts(self) -> dict[str, Any]:
        own = {"definition": self.definition, "within": self.within, "ideal": self._scalars}
        return {**own, "arithmetic": True, "index": self.index}

    @cached_property
    def label(self) -> str:
        return with_level(self.whole.label, self.letter, self.algebra.split_place, self.ideal)

    @cached_property
    def covolume(self) -> fmpq:
        return self.index * self.whole.covolume

    def check_area(self, most: float) -> None:
        self.whole.check_area(most)
        check_covolume(self.covolume, most, "subgroup")

    @property
    def congruence(self) -> tuple[Group, Lattice]:
        return self.whole, self._modulus

    def _is_congruent(self, element: Quaternion) -> bool:
        return element - 1 in self._modulus or element + 1 in self._modulus

    def member(self, element: Quaternion) -> Quaternion | None:
        unit = self.whole.member(element)
        return unit if unit is not None and self._is_congruent(unit) else None

    def admits(self, elements: Sequence[Quaternion]) -> bool:
        listed = tracked(elements, "checking congruences")
        return self.whole.admits(elements) and all(map(self._is_congruent, listed))


class Gamma1(CongruenceSubgroup):
    """Γ₁(N): the units of norm 1 that are ±[1, *; 0, 1] modulo N.

    The matrices with a zero bottom row are the right ideal x·O + N·O, for x = [1, 0; 0, 0]. Any
    other x of rank 1 gives a conjugate group, so a record states the one that it uses.
    """

    definition, letter = "gamma1", "G"

    def __init__(self, order: Order, ideal: Ideal, singular: Quaternion | None = None) -> None:
        super().__init__(order, ideal)
        if shared := [prime for prime in ideal if prime in self.order.discriminant]:
            raise InputError(
                "the level of Γ₁ must be prime to the discriminant and the level of the order, "
                f"but {shared[0]} divides both"
            )
        self.singular = Splitting(self.order, ideal).units[0] if singular is None else singular

    @classmethod
    def restored(cls, stored: Stored) -> Group:
        return cls(*_order_and_level(stored), stored.fact("singular", Quaternion))

    def check(self) -> None:
        x, order = self.singular, self.order
        has_rank_one = x in order and all(
            x * prime.anti_uniformiser not in order
            and (not x.norm() or prime.valuation(x.norm()) >= k)
            for prime, k in self.ideal.items()
        )
        require(has_rank_one, "group", "group.singular does not have rank 1 modulo the level")

    @cached_property
    def _modulus(self) -> Lattice:
        factors = [self.singular, *map(self.algebra.coerce, self._scalars)]
        return span(c * x for x in self.order.generators for c in factors)

    def _residues(self) -> int:
        """The number of bottom rows."""
        return math.prod(p.norm ** (2 * k - 2) * (p.norm**2 - 1) for p, k in self.ideal.items())

    def facts(self) -> dict[str, Any]:
        return super().facts() | {"singular": self.singular}
