"""A Fuchsian group. Each kind in `kinds/` is a subclass."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Protocol, Self

from flint import arb, fmpq

from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.orders.lattice import Lattice
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra, distinct_norms
from fuchsian.algebra.text.matrices import matrix_entries
from fuchsian.algebra.text.points import Centre
from fuchsian.algebra.text.quaternions import generator_names, read_quaternion
from fuchsian.domains.words import Word, evaluate, reduced
from fuchsian.support import limits
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.host import cached_property, public_call

from .embedding import Embedding, OutsideAlgebra
from .kinds import kind_named

if TYPE_CHECKING:
    from fuchsian.domains.domain import Domain
    from fuchsian.domains.geodesics import Geodesics
    from fuchsian.domains.isometry import Isometry
    from fuchsian.domains.signature import Signature
    from fuchsian.forms.cm import CMPoint
    from fuchsian.forms.values import HeckeMatrix

    from .modular import ModularCosets

Lines = list[tuple[str, str]]  # of a summary, each with its heading


class Stored(Protocol):
    """What a record holds. Nothing in it is proved yet."""

    @property
    def algebra(self) -> QuaternionAlgebra: ...

    @property
    def order(self) -> Order: ...

    def fact(self, path: str, shape: Any) -> Any:
        """One of the group's facts, such as `fact("triple.squares", list[FieldElement])`."""


class Owner(Protocol):
    """The record that holds a group."""

    @property
    def domain(self) -> Domain: ...

    def has(self, *sections: str) -> bool: ...


class Relative(NamedTuple):
    """Another group whose domain is kept beside a group's own."""

    generators: list[Quaternion]
    centre: Quaternion


class Group:
    """A Fuchsian group: a discrete group of quaternions of positive norm, modulo scalars.

    `Group(order)` is the group of the order's units of norm 1. Its domain is found, and proved,
    when it is first needed.

    >>> import fuchsian
    >>> group = Group(fuchsian.rate(degree=3).order)
    >>> g, h = group.generators[:2]
    >>> print(group.signature, 3 * g * h**-2 in group, g + 2 * h in group)
    (0; 2,3,7) True False
    """

    kind: str
    # A group is either all that `admits` accepts, and then `covolume` is its area; or it is what
    # its `defining_generators` generate.
    by_membership: bool = False
    plays_ping_pong: ClassVar[bool] = False  # then the generators pair the sides, and it is free
    relative_titles: ClassVar[Mapping[str, str]] = {}

    advice = ""  # why it may not be discrete, if it turns out not to be
    chosen_centre: Centre | None = None  # where the user wants its domain
    owner: Owner | None = None

    def __new__(cls, *arguments: Any, **keywords: Any) -> Self:
        return object.__new__(kind_named("units") if cls is Group else cls)  # type: ignore[return-value]

    def __init__(self, algebra: Any) -> None:
        self.algebra: QuaternionAlgebra = algebra

    # What users ask of a group.

    @cached_property
    def domain(self) -> Domain:
        """The proved Dirichlet domain, whose sides the generators pair."""
        if self.owner is not None and self.owner.has("domain"):
            return self.owner.domain
        from .search.domain import proved_domain

        self.check_area(limits.AREA)
        domain = proved_domain(self)
        domain.owner, domain.frame = self, self.own_frame
        return domain

    @cached_property
    def relative_domains(self) -> dict[str, Domain]:
        from .search.domain import relative_domains

        return relative_domains(self) if self.relatives else {}

    @property
    def has_domain(self) -> bool:
        """Whether the domain is known already, so that asking for it starts no search."""
        return "domain" in vars(self) or self.owner is not None and self.owner.has("domain")

    @property
    def generators(self) -> list[Quaternion]:
        """The elements that pair the sides of the domain. Words call them g1, g2, ..."""
        return self.domain.generators

    @property
    def signature(self) -> Signature:
        """The genus, cone points and ends of the quotient surface."""
        return self.domain.signature

    @property
    def index(self) -> int | None:
        """The index between this group and the one from which it was made.

        It is None if the area is infinite, or if the group was not made from another.
        """
        index: int | None = self._fact("index")
        return index

    @property
    def arithmetic(self) -> bool:
        """Whether it is commensurable with the units of an order that split at one real place."""
        return bool(self._fact("arithmetic"))

    @property
    def cosets(self) -> list[Quaternion]:
        """For a group that holds an order's norm-one group, an element of each coset, 1 first."""
        return list(self._fact("cosets") or [])

    def _fact(self, key: str) -> Any:
        """The domain is sought only for a fact that the definition does not give."""
        if key in (facts := self.facts()):
            return facts[key]
        return self.derived(self.generators, self.domain.area_over_pi).get(key)

    @public_call
    def evaluate(self, word: Iterable[int] | str) -> Quaternion:
        """The element that a word names: a list of letters, as `domain.word` gives, or text.

        >>> import fuchsian
        >>> group = fuchsian.group(takeuchi="T2").group
        >>> group.domain.word(group.evaluate([1, -2])), group.evaluate("g1/g1")
        ((1, -2), 1)
        """
        if isinstance(word, str):
            return self.element(word)
        if not isinstance(word, Iterable):
            raise InputError(f"a word is a list of letters such as (1, -2), not {quoted(word)}")
        letters = [k.__index__() if hasattr(k, "__index__") else k for k in word]
        return self.representative(evaluate(letters, self.generators))

    def element(self, value: Any, numbered: bool = True) -> Quaternion:
        """A quaternion of the group's algebra. Text may use the names of the group's generators.

        A group of matrices also takes a matrix, and gives a multiple of it. Without `numbered`,
        g1, g2, ... have no meaning.
        """
        if isinstance(value, Quaternion | FieldElement):
            return self.algebra.coerce(value)
        if self.embedding and matrix_entries(value):
            return self.embedding.read(value)
        names = generator_names(self.generators) if numbered and "g" in str(value) else {}
        return read_quaternion(value, self.algebra, {**self.names, **names})

    def text(self, element: Quaternion) -> str:
        """An element as the user would type it: as a matrix, or in i, j and k."""
        return (self.embedding or self.algebra.given).text(element)

    def defining_word(self, element: Any) -> Word:
        """A member as a word in the `defining_generators`, such as the given matrices.

        >>> import fuchsian
        >>> fuchsian.group(matrices=["[1,2;0,1]", "[1,0;2,1]"]).group.defining_word("[5,2;2,1]")
        (1, 2)
        """
        if (words := self.domain.side_words) is None:
            raise InputError("the group was not given by generators; `domain.word` gives a word")
        sides = self.domain.sides_of(self.domain.word(self.element(element)))
        return reduced(letter for side in sides for letter in words[side])

    def isometry(self, element: Any) -> Isometry:
        """An element's `kind`, `fixed_points`, `axis` and `translation_length`."""
        from fuchsian.domains.isometry import Isometry

        return Isometry(self.element(element), self.own_frame)

    @public_call
    def act(self, element: Any, points: Any) -> Any:
        """The image g·z: of a number or an array in doubles, of a ball as a ball.

        Points lie in φ's half-plane; for a group of matrices, in that of the matrices.

        >>> import fuchsian
        >>> group = fuchsian.group(field="Q", a=3, b=-1).group
        >>> group.act(group.algebra(0, 0, 1), [2j, 1 + 1j])
        array([ 0. +0.5j, -0.5+0.5j])
        """
        return self.isometry(element)(points)

    @public_call
    def geodesics(self, max_length: float) -> list[Geodesics]:
        """The primitive length spectrum up to a bound, proved complete. The systole comes first.

        >>> import fuchsian
        >>> (shortest,) = fuchsian.group(field="Q", a=5, b=2).group.geodesics(2)
        >>> round(shortest.length, 6), shortest.trace, shortest.multiplicity
        (1.924847, 3, 2)
        """
        from fuchsian.domains.geodesics import spectrum

        from .search.covers import cover_of

        return spectrum(self.domain, max_length, cover_of(self))

    @public_call
    def systole(self) -> Geodesics:
        """The shortest closed geodesics, as the first row of `geodesics`.

        >>> import fuchsian
        >>> shortest = fuchsian.group(degree=3, principal="7,w+2").group.systole()
        >>> round(shortest.length, 6), shortest.multiplicity
        (3.935946, 42)
        """
        from fuchsian.domains.geodesics import systole

        from .search.covers import cover_of

        return systole(self.domain, cover_of(self))

    @public_call
    def hecke(self, prime: Any) -> HeckeMatrix:
        """The integer matrix of T_P on H₁ of the curve, or of the Atkin-Lehner involution if the
        prime divides the discriminant or the level.

        >>> import fuchsian
        >>> fuchsian.group(a=7, b=-1).group.hecke(3).tolist()
        [[-2, 0], [0, -2]]
        """
        from fuchsian.forms.hecke import hecke_operator

        return hecke_operator(self, prime).matrix

    @public_call
    def cm_points(self, discriminant: Any = None) -> list[CMPoint]:
        """The points with CM by the quadratic order of this discriminant, proved complete; without
        one, the cone points. Each has a `point`, and the exact `element` that fixes it.

        >>> import fuchsian
        >>> len(fuchsian.group(a=3, b=-1).group.cm_points(-163))
        4
        """
        from fuchsian.forms.cm import cm_points

        return cm_points(self, discriminant)

    def __contains__(self, element: Any) -> bool:
        """Membership modulo scalars. Both answers are proved."""
        try:
            return self.domain.contains(self.element(element))
        except OutsideAlgebra:
            return False

    def __eq__(self, other: object) -> bool:
        """Whether the two are defined alike, in one algebra. The centres do not matter."""
        if not isinstance(other, Group):
            return NotImplemented
        same = (self.label, self.algebra) == (other.label, other.algebra)
        return same and (not self.by_membership or self.order == other.order)

    def __hash__(self) -> int:
        return hash(self.label)

    def __repr__(self) -> str:
        signature = f", signature {self.signature}" if self.has_domain else ""
        return f"<group {self.label}{signature}>"

    def moved(self, centre: Centre | None, domain: Domain | None = None) -> Self:
        """The same group with another centre, and with its domain there if that is known."""
        same = copy(self)
        vars(same).pop("domain", None)
        same.chosen_centre, same.owner = centre, None
        if domain is not None:
            same.domain, domain.frame = domain, self.own_frame
        return same

    # What each kind says for itself.

    @classmethod
    def restored(cls, stored: Stored) -> Group:
        """The group that a record describes; `check` then proves it."""
        raise NotImplementedError

    @staticmethod
    def describe(facts: Mapping[str, Any]) -> tuple[str, Lines]:
        """A short title and further lines, from the facts as a record holds them."""
        raise NotImplementedError

    @cached_property
    def label(self) -> str:
        """A name that depends on the group, and not on how it was typed."""
        raise NotImplementedError

    @property
    def has_order(self) -> bool:
        """Whether its traces are algebraic integers. Only then has it an order and a rate."""
        return True

    @cached_property
    def order(self) -> Order:
        """The order on whose basis an element has its 4n integers."""
        raise NotImplementedError

    @cached_property
    def defining_generators(self) -> list[Quaternion]:
        """The elements by which the group was given, if any. They differ from `generators`."""
        return []

    @cached_property
    def covolume(self) -> fmpq | None:
        """area/π, where a formula gives it."""
        return None

    @property
    def extensions(self) -> list[tuple[list[Quaternion], FieldElement]]:
        """Independent cosets of the order's norm-one group that generate the group with it. Each
        is the elements of one norm in a two-sided ideal, which is given by a Z-basis."""
        return []

    @property
    def congruence(self) -> tuple[Group, Lattice] | None:
        """For a congruence subgroup: the norm-one group, and the ideal modulo which it is ±1."""
        return None

    @cached_property
    def modular_cosets(self) -> ModularCosets:
        """In the matrix algebra: the cosets in PSL₂(Z) of the group's elements of norm 1."""
        from .modular import ModularCosets

        return ModularCosets(self.order, self.congruence[1].basis if self.congruence else None)

    @property
    def centre(self) -> Quaternion | None:
        """The centre of its domain unless the user names one; None for any generic point."""
        return None

    @property
    def names(self) -> Mapping[str, Quaternion]:
        """Elements that users may type by name."""
        return {}

    @property
    def defining_names(self) -> list[str]:
        """The names of the `defining_generators`, if words are also to be shown in those."""
        return []

    @cached_property
    def embedding(self) -> Embedding | None:
        """How its elements are real matrices, if users know them as such."""
        return Embedding(self.algebra) if self.algebra.a == self.algebra.b == 1 else None

    @property
    def own_frame(self) -> Callable[[], tuple[arb, arb, arb, arb]] | None:
        """The `frame` of the user's own matrices, in which all points are then given."""
        return self.embedding.frame if self.embedding and not self.embedding.is_standard else None

    @property
    def relatives(self) -> Mapping[str, Relative]:
        return {}

    def frame(self) -> tuple[arb, arb, arb, arb] | None:
        """The map from φ's half-plane to the one in which users see the group, if they differ."""
        return self.own_frame() if self.own_frame else None

    def facts(self) -> dict[str, Any]:
        """What its record states, as exact objects. They must be enough for `restored`."""
        return {}

    def derived(self, generators: Sequence[Quaternion], area: fmpq | None) -> dict[str, Any]:
        """What its record also states, once the generators and area/π of its domain are known."""
        return {}

    def check(self) -> None:
        """Prove the facts that do not follow from the definition, or raise a ClaimError."""

    def check_area(self, most: float) -> None:
        """Refuse to seek a domain whose area is known to be past this bound."""

    def allows_norm(self, norm: FieldElement) -> bool:
        return bool(norm.poly.is_one())

    def representative(self, element: Quaternion) -> Quaternion:
        """The multiple of a product of generators that is stored: small, and in the order."""
        return element.positive()

    def member(self, element: Quaternion) -> Quaternion | None:
        """The stored multiple of any quaternion, if it lies in the group modulo scalars."""
        return self.representative(element) if self.domain.contains(element) else None

    def admits(self, elements: Sequence[Quaternion]) -> bool:
        """Whether the elements, as they are scaled, pass the test that all members pass."""
        norms = distinct_norms(elements)
        return all(map(self.allows_norm, norms)) and self.order.contains_all(elements)
