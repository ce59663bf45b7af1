"""Typed elements of a field.

Radicals and ζ have their usual values at the real root that the user named, or else at the largest.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from math import gcd
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.expressions.parsing import Ring, parse, polynomial_text
from fuchsian.algebra.expressions.spelling import is_letter
from fuchsian.algebra.expressions.tree import Node
from fuchsian.support import limits
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.progress import note

from .quotient import Element, Quotient
from .roots_of_unity import cyclotomic_value, order_of

_GOLDEN = ("phi", "varphi", "φ", "ϕ")
_W = fmpq_poly([0, 1])


@dataclass
class ElementReader(Ring[Element]):
    """A field with the root that the user's variable stands for.

    If the field came with no variable, the first bare letter that is met becomes it, with a note.
    The conductor is the order of a plain `zeta`, and `place` is the index of a named real root.
    """

    field: Quotient[Element]
    root: Element
    name: str | None = None
    conductor: int | None = None
    place: int | None = None

    def element(self, text: object) -> Element:
        if isinstance(text, type(self.root)):
            return self.field(text)
        if isinstance(text, fmpq_poly | fmpz_poly):
            return self.field(fmpq_poly(text)(self.root.poly))
        return self.of_tree(parse(text), text)

    def of_tree(self, node: Node, text: object) -> Element:
        names = sorted(node.variables() - {self.name})
        if orders := {x: m for x in names if (m := order_of(x, self.conductor))}:
            return self._of_roots_of_unity(node, orders, text)
        if self.name is None and len(names) == 1 and names != ["w"] and is_letter(names[0]):
            self._refuse_a_possible_zeta(node, names[0])
        return self.value(node)

    def _of_roots_of_unity(self, node: Node, orders: dict[str, int], text: object) -> Element:
        number = cyclotomic_value(node, orders)
        if not number.is_real():
            raise InputError(f"{quoted(text)} is not real; {min(orders)} is a root of unity")
        is_w = self.place is None and self.field.polynomial == fmpz_poly.cos_minpoly(number.m)
        if number.poly.degree() < 1 or is_w:
            return self.field(number.in_traces())
        polynomial, rank = number.ranked()
        return self._abelian(polynomial, rank, quoted(text))

    def _refuse_a_possible_zeta(self, node: Node, letter: str) -> None:
        """z + 1/z, or z + z^6 over Q(ζ_7)⁺, more likely means a root of unity than w."""
        if self.field.degree == 1:
            return
        value = replace(self, name=letter).value(node).poly
        looks_like_one = False
        with suppress(InputError):
            mirror = replace(self, root=self.inverse(self.root), name=letter).value(node).poly
            looks_like_one = value.degree() > 0 and value == mirror
        with suppress(InputError):
            number = cyclotomic_value(node, {letter: self.conductor or 1})
            looks_like_one |= number.poly.degree() > 0 and number.is_real()
        if looks_like_one:
            raise InputError(
                f"{quoted(letter)} may be a root of unity or the field's variable; "
                f"write zeta{self.conductor or 'N'} for the one, or w for the other"
            )

    def number(self, value: fmpq) -> Element:
        return self.field(value)

    def variable(self, name: str) -> Element:
        if name == self.name or name == "_a" and self.name not in (None, "w"):  # as Oscar prints it
            return self.root
        if name in _GOLDEN:
            return self._abelian(fmpz_poly([-1, -1, 1]), 1, f"the golden ratio {name}")
        if self.field.degree == 1:
            raise InputError(f"the name {quoted(name)} has no value: F = Q")
        if name == "w":
            return self.field(_W)
        equation = f"{abridged(polynomial_text(self.field.polynomial), 60)} = 0"
        if self.name is None and is_letter(name):
            note(f"{name} is read as w, where {equation}")
            self.name = name
            return self.root
        known = f"the field's variable is {self.name}" if self.name else f"use w, where {equation}"
        if name[0] == (self.name or "w") and name[1:].isdigit():
            known = "is a ^ missing?"
        raise InputError(f"the name {quoted(name)} has no value: {known}")

    def shape(self, value: Element) -> fmpq_poly:
        return value.poly

    def sqrt(self, value: Element) -> Element:
        if not (roots := self._solve(-value.poly, 0, 1) if value else [value]):
            raise InputError(f"{quoted(value)} has no square root in {self.field}")
        return roots[-1]

    def cosine(self, turn: fmpq) -> Element:
        m = limits.whole_number("a cosine's denominator", (turn / 2).q, 1, limits.RADICAL_DEGREE)
        k, polynomial = int((turn / 2).p), fmpz_poly.cos_minpoly(m)(fmpz_poly([0, 2]))
        # The conjugates cos(2πj/m) fall as j rises to m/2.
        larger = sum(gcd(j, m) == 1 for j in range(min(k % m, -k % m)))
        return self._abelian(polynomial, -1 - larger, f"cos({turn}*pi)")

    def _abelian(self, polynomial: Any, rank: int, name: str) -> Element:
        """The root of this rank. Of an abelian number's conjugates a field holds all or none."""
        if self.field.degree % polynomial.degree() or not (roots := self._solve(*polynomial)):
            raise InputError(f"{name} is not in {self.field}")
        return roots[rank]

    def _solve(self, *coefficients: Any) -> list[Element]:
        self.spend(500_000 + 4000 * self.field.degree**2)
        return self.field.solve(*coefficients, place=-1 if self.place is None else self.place)
