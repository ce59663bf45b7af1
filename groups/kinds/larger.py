"""The groups above an order's norm-one group, up to its normalizer.

`algebra.orders.normalizer` lists the cosets: each is the elements of one norm in one two-sided
ideal. That gives the membership test, and the index by which the covolume is divided.
"""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from flint import fmpq

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.fields.field import Field, FieldElement
from fuchsian.algebra.orders.classes import check_class_group
from fuchsian.algebra.orders.lattice import Lattice
from fuchsian.algebra.orders.local_units import is_norm_of_unit
from fuchsian.algebra.orders.normalizer import COSETS, Coset, generated, lattices_of, square_root
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.groups.group import Lines
from fuchsian.groups.labels import algebra_label, with_group
from fuchsian.support.errors import ClaimError, InputError
from fuchsian.support.host import cached_property
from fuchsian.support.progress import tracked

from .units import UnitGroup

_SHOWN = 16  # cosets in a summary


class _LargerGroup(UnitGroup):
    title: ClassVar[str]

    @classmethod
    def check_field(cls, field: Field, most: float) -> None:
        check_class_group(field)

    @cached_property
    def _listed(self) -> list[Coset]:
        if not self.order.is_eichler:
            raise InputError(
                f"the {self.kind} group is made for maximal and Eichler orders, and this order is "
                "neither; --group positive takes any order"
            )
        return COSETS[self.kind](self.algebra.field, self.order.discriminant)

    @cached_property
    def _cosets(self) -> dict[Coset, Lattice]:
        return lattices_of(self.order, sorted(self._listed, key=lambda coset: coset.key))

    @property
    def index(self) -> int:
        return len(self._listed)

    @cached_property
    def label(self) -> str:
        return with_group(algebra_label(self.algebra, self.order), self.kind)

    @property
    def extensions(self) -> list[tuple[list[Quaternion], FieldElement]]:
        independent, _ = generated(self._cosets, self._listed)
        return [(self._cosets[coset].basis, coset.norm) for coset in independent]

    @cached_property
    def _scalings(self) -> dict[FieldElement, list[tuple[Coset, FieldElement]]]:
        """For each norm met so far, the cosets that have it up to a square, with the scale."""
        return {}

    def _candidates(self, element: Quaternion) -> list[tuple[Coset, Quaternion]]:
        if (norm := element.norm()) not in self._scalings:
            roots = ((coset, square_root(coset.norm / norm)) for coset in self._cosets if norm)
            self._scalings[norm] = [(coset, root) for coset, root in roots if root]
        return [(coset, (element * scale).positive()) for coset, scale in self._scalings[norm]]

    def _located(self, element: Quaternion) -> tuple[Coset, Quaternion] | None:
        found = self._candidates(element)
        return next(((coset, g) for coset, g in found if g in self._cosets[coset]), None)

    def member(self, element: Quaternion) -> Quaternion | None:
        return found[1] if (found := self._located(element)) else None

    def representative(self, element: Quaternion) -> Quaternion:
        found = self._candidates(element)
        return found[0][1] if len(found) == 1 else self.member(element) or element

    def allows_norm(self, norm: FieldElement) -> bool:
        return any(norm == coset.norm for coset in self._cosets)

    def admits(self, elements: Sequence[Quaternion]) -> bool:
        return all(self.member(g) == g.positive() for g in tracked(elements, "checking cosets"))

    def facts(self) -> dict[str, Any]:
        return {"arithmetic": True, "index": self.index}

    def derived(self, generators: Sequence[Quaternion], area: fmpq | None) -> dict[str, Any]:
        """An element of each coset: the first among the generators, or else a short product."""
        own: dict[Coset, Quaternion] = {}
        for g in (self.algebra(1), *generators):
            if len(own) < self.index:
                own.setdefault(*self._coset_of(g))
        found, pending = dict(own), list(own.values())
        for x in tracked(pending, "finding coset representatives", 8):
            for g in own.values() if len(found) < self.index else ():
                coset, product = self._coset_of(x * g)
                if found.setdefault(coset, product) is product:
                    pending.append(product)
        if len(found) < self.index:
            raise ClaimError("group", "the generators do not reach every coset")
        return {"cosets": [found[coset] for coset in self._cosets]}

    def _coset_of(self, element: Quaternion) -> tuple[Coset, Quaternion]:
        if found := self._located(element):
            return found
        raise ClaimError("group", "a generator is outside the group")

    @classmethod
    def describe(cls, facts: Mapping[str, Any]) -> tuple[str, Lines]:
        shown = [abridged(x, 200) for x in facts["cosets"][:_SHOWN]]
        shown += ["... (the rest are in the record)"] * (len(facts["cosets"]) > _SHOWN)
        return cls.title, [
            ("index", f"{facts['index']} over the norm-one group"),
            *zip(["cosets", *[""] * len(shown)], shown, strict=False),
        ]


class PositiveUnits(_LargerGroup):
    """The paper's O*₊. By strong approximation a totally positive unit of the field is the norm
    of a unit of the order as soon as it is so at each prime."""

    kind, title = "positive", "the order's units of totally positive norm"

    @cached_property
    def _listed(self) -> list[Coset]:
        return [
            coset
            for coset in COSETS[self.kind](self.algebra.field, {})
            if all(is_norm_of_unit(self.order, p, coset.some_norm) for p in self.order.discriminant)
        ]


class AtkinLehnerGroup(_LargerGroup):
    kind, title = "atkin-lehner", "the order's positive units and Atkin-Lehner elements"


class Normalizer(_LargerGroup):
    kind, title = "normalizer", "the normalizer of the order"
