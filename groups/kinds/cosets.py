"""The groups between an order's norm-one group and its normalizer: each is a group of cosets.

`algebra.orders.normalizer` lists the cosets: each is the elements of one norm in one two-sided
ideal. That gives the membership test, and the index by which the covolume is divided.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from flint import fmpq

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.ideals import Factorisation, Ideal, factor_ideal
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.orders.classes import ordered_primes
from fuchsian.algebra.orders.lattice import Lattice, ideal_generators
from fuchsian.algebra.orders.local_units import is_norm_of_unit
from fuchsian.algebra.orders.normalizer import COSETS, Coset, generated, lattices_of, square_root
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.groups.group import Lines, Stored
from fuchsian.groups.labels import algebra_label, with_divisors, with_group
from fuchsian.support.errors import ClaimError, InputError
from fuchsian.support.host import cached_property
from fuchsian.support.progress import tracked

from .units import UnitGroup

_TITLES = {
    "positive": "the order's units of totally positive norm",
    "atkin-lehner": "the order's positive units and Atkin-Lehner elements",
    "normalizer": "the normalizer of the order",
    "involutions": "the order's units of norm 1 and some Atkin-Lehner elements",
}
_SHOWN = 16  # cosets in a summary
_SYMBOLS = 40  # primes at which a label tells a norm from the others, modulo squares


class Involution(NamedTuple):
    """The elements of one norm that normalize the order; with no norm, all those of a divisor."""

    divisor: Ideal
    norm: FieldElement | None = None

    @classmethod
    def of_norm(cls, norm: FieldElement, discriminant: Ideal) -> "Involution":
        """The norm generates d·c², where d should be an exact divisor of the discriminant."""
        divisor = {}
        for prime, k in factor_ideal([norm]).items():
            full = discriminant.get(prime, 0)
            if exponent := full if k >= full and (k - full) % 2 == 0 else k % 2:
                divisor[prime] = exponent
        return cls(divisor, norm)


class CosetGroup(UnitGroup):
    """One of the groups that `--group` names, or the norm-one group with some involutions."""

    def __init__(self, order: Order, kind: str, involutions: Sequence[Involution] = ()) -> None:
        super().__init__(order)
        self.kind, self._asked = kind, involutions

    @classmethod
    def restored(cls, stored: Stored) -> "CosetGroup":
        order, kind = UnitGroup.restored(stored).order, stored.fact("kind", str)
        if kind != "involutions":
            return cls(order, kind)
        divisors = map(factor_ideal, stored.fact("divisors", list[list[FieldElement]]))
        norms = stored.fact("norms", list[FieldElement])
        return cls(order, kind, list(map(Involution, divisors, norms)))

    @cached_property
    def _listed(self) -> list[Coset]:
        field, order = self.algebra.field, self.order
        if self.kind == "positive":
            # By strong approximation, a totally positive unit of the field is the norm of a unit
            # of the order as soon as it is so at each prime.
            units = COSETS["positive"](field, {})
            primes = order.discriminant
            return [c for c in units if all(is_norm_of_unit(order, p, c.some_norm) for p in primes)]
        if not order.is_eichler:
            raise InputError(
                f"the {self.kind} group is made for maximal and Eichler orders, and this order is "
                "neither; --group positive takes any order"
            )
        if self.kind != "involutions":
            return COSETS[self.kind](field, order.discriminant)
        every = COSETS["normalizer"](field, order.discriminant)
        reached = generated([c for w in self._asked for c in self._named(w, every)], every)[1]
        return [coset for coset in every if coset in reached]

    def _named(self, involution: Involution, every: Iterable[Coset]) -> list[Coset]:
        (divisor, norm), field, whole = involution, self.algebra.field, self.order.discriminant
        shown = Factorisation(field, divisor)
        if any(whole.get(prime) != k for prime, k in divisor.items()):
            raise InputError(
                f"{shown} is not an exact divisor of the order's discriminant "
                f"{Factorisation(field, whole)}: it must hold each prime fully or not at all"
            )
        found = [coset for coset in every if coset.divisor == divisor]
        if norm is not None:
            found = [coset for coset in found if norm and square_root(norm * coset.some_norm)]
            if found and not found[0].scalars and factor_ideal([norm]) != divisor:
                raise InputError(f"{norm} is no exact divisor, since it has a square factor")
        if not found:
            raise InputError(f"no element of totally positive norm belongs to the divisor {shown}")
        return [coset for coset in found if coset.is_atkin_lehner] or found

    @cached_property
    def _cosets(self) -> dict[Coset, Lattice]:
        return lattices_of(self.order, sorted(self._listed, key=lambda coset: coset.key))

    @cached_property
    def _independent(self) -> list[Coset]:
        return generated(self._cosets, self._listed)[0]

    @property
    def index(self) -> int:
        return len(self._listed)

    @property
    def involutions(self) -> list[Involution]:
        """Independent ones that generate the group with the norm-one group."""
        return [Involution(coset.divisor, coset.norm) for coset in self._independent]

    @cached_property
    def label(self) -> str:
        label, place = algebra_label(self.algebra, self.order), self.algebra.split_place
        if self.kind != "involutions":
            return with_group(label, self.kind)
        # The divisors tell the cosets apart, unless the field has more than one for the divisor 1.
        count = _SYMBOLS if len(COSETS["normalizer"](place.field, {})) > 1 else 0
        primes = list(islice((prime for prime in ordered_primes(place) if prime.p > 2), count))
        named = [(c.divisor, [_is_square_at(c.some_norm, p) for p in primes]) for c in self._listed]
        return with_divisors(label, place, named)

    @property
    def extensions(self) -> list[tuple[list[Quaternion], FieldElement]]:
        return [(self._cosets[coset].basis, coset.norm) for coset in self._independent]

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
        facts: dict[str, Any] = {"arithmetic": True, "index": self.index}
        if self.kind == "involutions":
            field = self.algebra.field
            facts["divisors"] = [ideal_generators(field, w.divisor) for w in self.involutions]
            facts["norms"] = [w.norm for w in self.involutions]
        return facts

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

    @staticmethod
    def describe(facts: Mapping[str, Any]) -> tuple[str, Lines]:
        cosets = facts.get("cosets", [])
        shown = [abridged(x, 200) for x in cosets[:_SHOWN]]
        shown += ["... (the rest are in the record)"] * (len(cosets) > _SHOWN)
        return _TITLES[facts["kind"]], [
            ("index", f"{facts['index']} over the norm-one group"),
            *zip(["cosets", *[""] * len(shown)], shown, strict=False),
        ]


def group_of(order: Order, name: str) -> UnitGroup:
    """One of the groups of an order, by the name that `--group` takes."""
    return UnitGroup(order) if name == "norm-one" else CosetGroup(order, name)


def _is_square_at(value: FieldElement, prime: Prime) -> bool:
    """For an odd prime."""
    k = prime.valuation(value)
    return k % 2 == 0 and bool(prime.residue(value * prime.anti_uniformiser**k).is_square())
