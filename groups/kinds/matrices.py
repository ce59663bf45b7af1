"""The group that some real matrices generate, modulo scalars.

Its domain proves that it is discrete. It is arithmetic exactly when its area is finite, its traces
are algebraic integers, and its algebra splits at no other real place (Takeuchi, A characterization
of arithmetic Fuchsian groups, J. Math. Soc. Japan 27, 1975).
"""

from collections.abc import Mapping, Sequence
from itertools import accumulate, chain, filterfalse, islice
from operator import mul
from typing import Any

from flint import fmpq

from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.standard import digest, field_label
from fuchsian.algebra.orders.generated import generated_order
from fuchsian.algebra.orders.lattice import Lattice
from fuchsian.algebra.orders.normalizer import square_root
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.words import Word, evaluate
from fuchsian.groups.density import density_certificate
from fuchsian.groups.embedding import Embedding
from fuchsian.groups.group import Group, Lines, Stored
from fuchsian.support.errors import InputError, require
from fuchsian.support.host import cached_property


def _scaled(element: Quaternion) -> Quaternion:
    """The multiple of norm 1 if there is one, and otherwise that with a first coordinate of 1."""
    if (norm := element.norm()).poly.is_one():
        return element.positive()
    return (element / (square_root(norm) or next(filter(None, element.coordinates)))).positive()


class MatrixGroup(Group):
    """The given elements are called m1, m2, ..."""

    kind = "matrices"
    embedding: Embedding

    def __init__(self, embedding: Embedding, given: Sequence[Quaternion]) -> None:
        super().__init__(embedding.algebra)
        self.embedding, self._given = embedding, given

    @classmethod
    def restored(cls, stored: Stored) -> "MatrixGroup":
        texts = stored.fact("embedding.polynomials", list[str])
        embedding = Embedding.restored(
            stored.algebra, texts, stored.fact("embedding.roots", list[int])
        )
        embedding.check()
        given = stored.fact("given", list[Quaternion])
        is_positive = all(stored.algebra.split_place.sign(g.norm()) > 0 for g in given)
        require(given and is_positive, "group", "a matrix does not have a positive determinant")
        require(len(given) > 1, "group", "one matrix generates an elementary group")
        return cls(embedding, given)

    def facts(self) -> dict[str, Any]:
        own = {"given": self.defining_generators, "embedding": self.embedding.facts}
        return {**own, "integral": self.has_order}

    def derived(self, generators: Sequence[Quaternion], area: fmpq | None) -> dict[str, Any]:
        is_definite_elsewhere = len(self.algebra.split_places) == 1
        return {"arithmetic": area is not None and self.has_order and is_definite_elsewhere}

    @staticmethod
    def describe(facts: Mapping[str, Any]) -> tuple[str, Lines]:
        if not facts["integral"]:
            verdict = "no: its traces are not all integral, so it has no order and no rate"
        elif "arithmetic" not in facts:
            verdict = "not known until `group` has proved that it is discrete"
        elif facts["arithmetic"]:
            verdict = "yes: finite area, integral traces, and no other real place splits"
        else:
            verdict = "no: its area is infinite, or a second real place splits"
        return f"the group of {len(facts['given']):,} matrices", [("arithmetic", verdict)]

    @cached_property
    def label(self) -> str:
        """It depends on the matrices and their order, but not on how they are scaled or typed."""
        numbers = (x for matrix in self.embedding.matrices(self._given) for x in matrix)
        names = [[*map(int, x.polynomial.coeffs()), x.rank()] for x in numbers]
        return f"{field_label(self.algebra.field)}-matrices-{digest(names)}"

    @cached_property
    def _order(self) -> Lattice | None:
        """An order that the group normalizes. There is one just when its traces are integral."""
        given = list(map(_scaled, self._given))
        others = [g for g in given if g.norm() != 1]
        pair = [evaluate(word, given) for word in density_certificate(given)["hyperbolic"]]
        units = [g if g.norm() == 1 else g * g / g.norm() for g in given]
        spanning, outside = list[Quaternion](), [g * g / g.norm() for g in pair]
        while outside:
            try:
                order = generated_order(spanning + outside)
            except InputError:
                return None
            spanning = order.generators
            wanted = chain(units, (g * x / g for g in others for x in spanning))
            outside = list(islice(filterfalse(order.__contains__, wanted), 2))
        return Lattice(order.basis)

    @property
    def has_order(self) -> bool:
        return self._order is not None

    @cached_property
    def order(self) -> Order:
        if self._order is None:
            raise InputError(
                "the group's traces are not all algebraic integers, so it has no order and no rate"
            )
        return generated_order(self._order.generators)

    @cached_property
    def defining_generators(self) -> list[Quaternion]:
        return list(map(self.representative, self._given))

    @property
    def defining_names(self) -> list[str]:
        return [f"m{k}" for k in range(1, len(self._given) + 1)]

    @property
    def names(self) -> Mapping[str, Quaternion]:
        return dict(zip(self.defining_names, self.defining_generators, strict=True))

    @cached_property
    def _orders(self) -> list[int | None]:
        """Each matrix's order modulo scalars, if it is finite."""
        most = max(self.domain.elliptic, default=1)
        powers = (enumerate(accumulate([g] * most, mul), 1) for g in self.defining_generators)
        return [next((e for e, power in listed if power.is_scalar()), None) for listed in powers]

    def defining_word(self, element: Any) -> Word:
        """Each power of a matrix is made as small as its order allows."""
        powers: list[tuple[int, int]] = []
        for letter in super().defining_word(element):
            k, exponent = abs(letter), 1 if letter > 0 else -1
            exponent += powers.pop()[1] if powers and powers[-1][0] == k else 0
            if order := self._orders[k - 1]:
                exponent = min(exponent % order, exponent % order - order, key=abs)
            powers += [(k, exponent)] if exponent else []
        return tuple(k if e > 0 else -k for k, e in powers for _ in range(abs(e)))

    def representative(self, element: Quaternion) -> Quaternion:
        """The least integer multiple of the scaled element that lies in the order."""
        scaled = _scaled(element)
        if self._order is None:
            return scaled
        multiple = self._order.coordinates([scaled]).numer_denom()[1]
        return scaled if multiple == 1 else scaled * multiple

    def allows_norm(self, norm: FieldElement) -> bool:
        return True

    def admits(self, elements: Sequence[Quaternion]) -> bool:
        return self._order is None or self.order.contains_all(elements)
