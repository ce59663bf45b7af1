"""The variable and the pair (a, b) as a user gave them, beside the ones that we compute in.

We take w to be an integer multiple of the user's root, multiply a and b by squares s² and t² to
make them integral, and swap them if that makes a positive at the split place. So I = si and
J = tj, or after a swap I = tj and J = si, which turns the sign of K = IJ.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpq_poly

from fuchsian.algebra.expressions.display import abridged, combination
from fuchsian.algebra.expressions.parsing import polynomial_text
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.fields.reader import ElementReader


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
