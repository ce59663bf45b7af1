"""Quaternion algebras (a, b | F) over a totally real field."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from math import prod
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpq_poly, fmpz

from fuchsian.algebra import pari
from fuchsian.algebra.expressions.display import Typeset, abridged
from fuchsian.algebra.expressions.spelling import spelled
from fuchsian.algebra.fields.field import Field, FieldElement, Place
from fuchsian.algebra.fields.ideals import Factorisation
from fuchsian.algebra.fields.reader import ElementReader
from fuchsian.support.errors import InadmissibleError, InputError, require
from fuchsian.support.host import cached_property, public_call
from fuchsian.support.progress import note, tracked

from .coordinates import Coordinates
from .element import Quaternion as Quaternion
from .local import Ramification, finite_ramification

if TYPE_CHECKING:
    from fuchsian.algebra.orders.order import Order

_UNITS = [tuple(fmpq_poly(int(j == k)) for j in range(4)) for k in range(4)]


class QuaternionAlgebra(Typeset):
    """The quaternion algebra (a, b | F), in which i² = a, j² = b and k = ij = -ji.

    a and b are elements, numbers, text, or values of SymPy or PARI. We compute with a stored pair,
    `a` = I² and `b` = J²: yours, multiplied by squares to make it integral, and swapped if that
    makes `a` positive at the split real place. Typed text may use i, j, k or I, J, K.

    >>> F = Field("x^2 - 5")
    >>> B = QuaternionAlgebra(F, F.generator, -1)
    >>> B.is_admissible, B.discriminant, B("i + j").norm()
    (True, (2), -w + 1)
    """

    def __init__(self, field: Any, a: Any, b: Any) -> None:
        from fuchsian.algebra.text.typed import read_field

        typed = read_field(field)
        x, y = typed.element(a), typed.element(b)
        s, t = map(typed.field.integers.denominator, (x, y))
        given = Coordinates(x, y, typed.root, typed.name, (s, t), place=typed.place)
        self._define(x * s**2, y * t**2, given=given)
        if (s, t) != (1, 1):
            note(f"a and b are multiplied by {s}^2 and {t}^2 to make them integral")
        if len(self.split_places) == 1 and self.real_signs[self.split_place.index][0] < 0:
            note("a and b are swapped, so that a > 0 at the split place")
            self._define(self.b, self.a, given=replace(given, swapped=True))
            self.real_signs = [(second, first) for first, second in self.real_signs]

    @classmethod
    def with_ramification(
        cls, field: Any, primes: Any, split_place: int | None = None
    ) -> QuaternionAlgebra:
        """The algebra that ramifies at these finite primes, and at every real place but one.

        The real places are numbered from 1, by increasing root.

        >>> QuaternionAlgebra.with_ramification("Q", [2, 5]).discriminant
        10
        """
        from fuchsian.algebra.search.pairs import algebra_with_ramification
        from fuchsian.algebra.text.typed import read_field

        typed = read_field(field)
        found = algebra_with_ramification(typed.split_place(split_place), typed.primes(primes))
        return found.in_variable(typed)

    @classmethod
    def of_pair(
        cls,
        a: FieldElement,
        b: FieldElement,
        hints: Iterable[int] = (),
        only_hints: bool = False,
        place: Place | None = None,
        given: Coordinates | None = None,
    ) -> QuaternionAlgebra:
        """The algebra whose stored pair is exactly these algebraic integers.

        The hints are primes that may divide the norms of a and b; they save factoring. A stored
        algebra uses only its hints, so that better factoring never changes its record. The place
        is the one to use where several real places split. `given` holds the user's coordinates,
        which change how text is read and nothing else.
        """
        algebra = cls.__new__(cls)
        algebra._define(a, b, hints, only_hints, given=given)
        if place is not None and place not in algebra.split_places:
            raise InputError(f"{algebra} does not split at {place}")
        algebra._chosen = place if place is not None and len(algebra.split_places) > 1 else None
        return algebra

    def _define(
        self,
        a: FieldElement,
        b: FieldElement,
        hints: Iterable[int] = (),
        only_hints: bool = False,
        given: Coordinates | None = None,
    ) -> None:
        if not a or not b:
            raise InputError("a and b must not be zero")
        self.field: Field = a.field
        self._origin = frozenset([self._place_if_any])
        self.a, self.b = self.number(a.poly), self.number(self.field(b).poly)
        self.given = given or Coordinates(a, self.field(b), self.field.generator)
        self.hints, self.only_hints = tuple(hints), only_hints
        self._constants = (a.poly, b.poly, self.field.modulus)
        self._chosen: Place | None = None
        self._hash = hash((a, b))

    def __call__(self, x: Any = 0, y: Any = 0, z: Any = 0, t: Any = 0) -> Quaternion:
        """The element x + yI + zJ + tK, or that of an expression.

        In an expression, i, j and k belong to the pair that the user gave.

        >>> from fuchsian import algebras
        >>> algebra = algebras(a=-2, b=5)[0].algebra
        >>> algebra, algebra("(1 + I)^2"), algebra("i^2")
        ((5, -2 | Q), 6 + 2*I, -2)
        """
        is_number = isinstance(x, int | FieldElement | fmpq | fmpq_poly)
        if is_number or (y, z, t) != (0, 0, 0):
            return Quaternion(self, tuple(self.field(c).poly for c in (x, y, z, t)))
        from fuchsian.algebra.text.quaternions import read_quaternion

        return read_quaternion(spelled(x), self)

    def number(self, poly: fmpq_poly) -> FieldElement:
        """The element of the field, which as a real number has its value at the split place."""
        return FieldElement(self.field, poly, self._origin)

    @cached_property
    def _one(self) -> FieldElement:
        return self.number(fmpq_poly(1))

    def _place_if_any(self) -> Place | None:
        return self.split_place if self._chosen or len(self.split_places) == 1 else None

    def in_variable(self, typed: ElementReader[FieldElement]) -> QuaternionAlgebra:
        """The same algebra, for a user who calls a root of the field by this name."""
        given = replace(self.given, root=typed.root, variable=typed.name, place=typed.place)
        same = self.of_pair(self.a, self.b, self.hints, self.only_hints, self._chosen, given)
        vars(same).update(
            {k: v for k, v in vars(self).items() if k in ("real_signs", "ramification")}
        )
        return same

    def coerce(self, value: Any) -> Quaternion:
        """A scalar or an element of this algebra, as an element."""
        if not isinstance(value, Quaternion):
            return self(value)
        if value.algebra is not self and value.algebra != self:
            raise InputError("the quaternions lie in different algebras")
        return value

    @cached_property
    def basis(self) -> tuple[Quaternion, ...]:
        """1, I, J and K."""
        return tuple(Quaternion(self, polys) for polys in _UNITS)

    @cached_property
    def real_signs(self) -> list[tuple[int, int]]:
        """The certified signs of a and b at each real place."""
        return list(zip(self.a.signs(), self.b.signs(), strict=True))

    @cached_property
    def split_places(self) -> list[Place]:
        return [v for v in self.field.places if self.real_signs[v.index] != (-1, -1)]

    @cached_property
    def split_place(self) -> Place:
        """The real place that is used: the one that splits, or the one that was chosen."""
        if self._chosen is None and len(self.split_places) != 1:
            raise InadmissibleError(f"{self} does not split at exactly one real place")
        return self._chosen or self.split_places[0]

    @property
    def is_admissible(self) -> bool:
        """Whether it is a division algebra that splits at exactly one real place."""
        return len(self.split_places) == 1 and (
            self.field.degree > 1 or -1 in self.ramification.symbols.values()
        )

    @property
    def is_modular(self) -> bool:
        """Whether it is (1, 1 | Q), whose elements are plain rational matrices."""
        return self.field.degree == 1 and self.a == self.b == 1

    @cached_property
    def ramification(self) -> Ramification:
        """The finite primes at which the algebra ramifies, with their Hilbert symbols."""
        found = finite_ramification(self.basis[1], self.basis[2], self.hints, self.only_hints)
        balanced = prod(found.symbols.values()) == (-1) ** self.real_signs.count((-1, -1))
        require(
            balanced or not found.known, "ramification", "the symbols break Hilbert reciprocity"
        )
        return found

    @property
    def discriminant(self) -> Factorisation:
        """The product of the ramified finite primes.

        >>> from fuchsian import algebras
        >>> algebras(a=3, b=-1)[0].algebra.discriminant == 6
        True
        >>> algebras(degree=2)[0].algebra.discriminant.norm
        4
        """
        return Factorisation(self.field, dict.fromkeys(self.ramification.primes, 1))

    def maximal_order(self, order_type: int | None = None) -> Order:
        """A maximal order; of this conjugacy class, counted from 1, if one is named.

        >>> QuaternionAlgebra("Q", 3, -1).maximal_order()
        <maximal order in (3, -1 | Q)>
        """
        return self.eichler_order(1, order_type)

    @public_call
    def eichler_order(self, level: Any, order_type: int | None = None) -> Order:
        """An Eichler order whose level is this ideal, which is prime to the discriminant.

        >>> QuaternionAlgebra("x^2 - 5", "x", -1).eichler_order("(11, x + 4)").level
        {(11, w + 4): 1}
        """
        from fuchsian.algebra.search.orders import eichler_order
        from fuchsian.algebra.text.ideals import read_ideal

        return eichler_order(self, read_ideal(self.given.reader(), level), order_type)

    def natural_order(self) -> Order:
        """The paper's order Z_F[1, I, J, K], which needs no factoring and exists in any degree."""
        from fuchsian.algebra.orders.order import natural_order

        return natural_order(self)

    @public_call
    def order(self, generators: Any, names: Mapping[str, Quaternion] | None = None) -> Order:
        """The order that some quaternions generate over Z_F. Their text may use these names.

        >>> QuaternionAlgebra("Q", 3, -1).order(["i", "(1 + i + j + k)/2", "j"]).kind
        'maximal'
        """
        from fuchsian.algebra.search.orders import own_order
        from fuchsian.algebra.text.quaternions import read_quaternions

        return own_order(read_quaternions(generators, self, names))

    def field_maps(self, other: QuaternionAlgebra) -> dict[FieldElement, bool]:
        """Each image in this field of the other's w, and whether it makes the algebras isomorphic.

        Algebras over one field are isomorphic exactly when they ramify at the same places.
        """
        field, maps = self.field, {}
        # The discriminants of two polynomials of one field differ by a square.
        product = fmpz(field.integers.discriminant * other.field.integers.discriminant)
        if field.degree == other.field.degree and product.is_square():
            wanted = self.ramification.primes
            for root in field.solve(*other.field.polynomial):
                a, b = (field(x.poly(root.poly)) for x in (other.a, other.b))
                image = self.of_pair(a, b, other.hints)
                same = image.split_places == self.split_places
                maps[root] = same and image.ramification.primes == wanted
        return maps

    def is_isomorphic(self, other: QuaternionAlgebra, strict: bool = False) -> bool:
        """Whether some isomorphism of the fields carries one algebra to the other.

        With `strict`, it must fix the field. For two polynomials that has a meaning only if every
        way of identifying their fields gives the same answer.

        >>> from fuchsian import algebras
        >>> first, second = (algebras(field="x^2-2", a=a, b=-1)[0].algebra for a in ("x", "-x"))
        >>> first.is_isomorphic(second), first.is_isomorphic(second, strict=True)
        (True, False)
        """
        maps = self.field_maps(other)
        if strict and self.field == other.field:
            return maps[self.field.generator]
        if strict and len(set(maps.values())) > 1:
            raise InputError(
                "the fields have different polynomials, and the answer depends on how they are "
                "identified; give both algebras over one polynomial"
            )
        return any(maps.values())

    def __reduce__(self) -> tuple[Any, ...]:
        pair = (self.a, self.b)
        return QuaternionAlgebra.of_pair, (
            *pair,
            self.hints,
            self.only_hints,
            self._chosen,
            self.given,
        )

    def to_pari(self) -> Any:
        """The algebra as PARI's `alginit`."""
        return pari.quaternion_algebra(self.field.polynomial, self.a.poly, self.b.poly)

    def latex(self) -> str:
        return rf"\left(\frac{{{self.a.latex()},\ {self.b.latex()}}}{{{self.field.latex()}}}\right)"

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, QuaternionAlgebra)
            and self._constants == other._constants
            and self._chosen == other._chosen
        )

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"({abridged(self.a)}, {abridged(self.b)} | {self.field})"


def distinct_norms(elements: Iterable[Quaternion]) -> set[FieldElement]:
    norms = (g.norm() for g in tracked(elements, "checking norms", 4096))
    return set({id(norm): norm for norm in norms}.values())  # units share one, and hashing is slow
