"""The variable and the pair (a, b) as a user gave them, beside the ones that we compute in.

We take w to be an integer multiple of the user's root, multiply a and b by squares s² and t² to
make them integral, and swap them if that makes a positive at the split place. So I = si and
J = tj, or after a swap I = tj and J = si, which turns the sign of K = IJ.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpq_poly

from fuchsian.algebra.expressions.display import abridged, combination
from fuchsian.algebra.expressions.parsing import Ring, polynomial_text
from fuchsian.algebra.expressions.tree import Node
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.fields.reader import ElementReader
from fuchsian.support.errors import InputError, quoted


@dataclass(frozen=True)
class Coordinates:
    """`variable` names `root`; i² = a and j² = b; `place` is the index of a named real root."""

    a: FieldElement
    b: FieldElement
    root: FieldElement
    variable: str | None = None
    scales: tuple[int, int] = (1, 1)
    swapped: bool = False
    place: int | None = None

    @property
    def has_own_pair(self) -> bool:
        """Whether i and j are not I and J."""
        return self.swapped or self.scales != (1, 1)

    @property
    def name(self) -> str:
        return self.variable or "w"

    @property
    def stretch(self) -> fmpq:
        """w over the user's root."""
        return 1 / self.root.poly[1] if self.root.field.degree > 1 else fmpq(1)

    def reader(self) -> ElementReader[FieldElement]:
        return ElementReader(self.root.field, self.root, self.variable, place=self.place)

    def to_ours(self, given: Sequence[FieldElement]) -> list[FieldElement]:
        """The coordinates on 1, I, J, K from those on 1, i, j, k."""
        (x, y, z, t), (first, second) = given, self.scales
        y, z, t = y / first, z / second, t / (first * second)
        return [x, z, y, -t] if self.swapped else [x, y, z, t]

    def to_given(self, ours: Sequence[FieldElement]) -> list[FieldElement]:
        (x, y, z, t), (first, second) = ours, self.scales
        y, z, t = (z, y, -t) if self.swapped else (y, z, t)
        return [x, y * first, z * second, t * (first * second)]

    def _polynomial(self, poly: fmpq_poly) -> str:
        return polynomial_text(poly, self.name)

    def equation(self) -> str:
        """The polynomial of the user's root, with coprime integer coefficients."""
        poly = self.root.field.modulus(fmpq_poly([0, self.stretch])).numer()
        return self._polynomial(poly / poly.content()) if poly.degree() > 1 else "w"

    def scalar(self, element: FieldElement) -> str:
        """An element of the field, in full."""
        return self._polynomial(element.poly(fmpq_poly([0, self.stretch])))

    def squares(self) -> str:
        return f"i² = {self.text(self.a)}, j² = {self.text(self.b)}, k = ij"

    def text(self, value: Any, width: int = 100) -> str:
        """A quaternion, a prime or an element of the field, as the user would type it."""

        def show(element: FieldElement) -> str:
            return abridged(self.scalar(element), width)

        if isinstance(value, FieldElement):
            return show(value)
        if isinstance(value, Prime):
            return value.written(show)
        if self.variable in ("i", "j", "k"):
            return combination(map(show, value.coordinates), ("", *"IJK"), "*")
        return combination(map(show, self.to_given(value.coordinates)), ("", *"ijk"), "*")


class QuaternionReader(Ring[Any]):
    """Expressions in named quaternions and the elements of a field."""

    def __init__(
        self,
        make: Callable[[FieldElement], Any],
        scalars: ElementReader[FieldElement],
        names: Mapping[str, Any],
    ) -> None:
        self.make, self.scalars = make, scalars
        self.names = {name: value for name, value in names.items() if name != scalars.name}
        self._is_plain = False

    def value(self, node: Node) -> Any:
        # A letter is the field's variable only beside i, j or k: alone, it may mean an element.
        self._is_plain = bool(node.variables() & set("ijkIJK"))
        return super().value(node)

    def _value(self, node: Node) -> Any:
        names = node.variables()
        if node.kind != "name" and not names & self.names.keys():
            for name in names:
                self._check(name)
            value = self.scalars.of_tree(node, ", ".join(sorted(names)))
            self.spend(self.scalars.spent)
            return self.make(value)
        return super()._value(node)

    def _check(self, name: str) -> None:
        letter = self._is_plain and not re.fullmatch("g[0-9]*|[ijk]{2,}", name)
        if not (letter or name in ("w", self.scalars.name)):
            raise InputError(f"the name {quoted(name)} has no value: use {self._known()}")

    def _known(self) -> str:
        numbered = [name for name in self.names if re.fullmatch("g[0-9]+", name)]
        known = [name for name in self.names if name not in {*numbered, *"IJK"}]
        known += [f"g1 to g{len(numbered)}"] if numbered else []
        variable = [self.scalars.name or "w"] if self.scalars.field.degree > 1 else []
        return ", ".join(variable + [name for name in known if name.isascii()])

    def number(self, value: fmpq) -> Any:
        return self.make(self.scalars.number(value))

    def variable(self, name: str) -> Any:
        if name in self.names:
            return self.names[name]
        self._check(name)
        return self.make(self.scalars.of_tree(Node("name", text=name), name))

    def inverse(self, value: Any) -> Any:
        return value.inverse()

    def shape(self, value: Any) -> fmpq_poly:
        return max(value.polys, key=lambda p: p.numer().height_bits() + p.denom().bit_length())
