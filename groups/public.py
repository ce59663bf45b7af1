"""A group together with the domain that shows how it acts."""

from typing import Any

from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.domains.domain import Domain
from fuchsian.domains.geodesics import Geodesics, spectrum
from fuchsian.domains.isometry import Isometry
from fuchsian.domains.signature import Signature
from fuchsian.support.errors import InputError
from fuchsian.support.host import cached_property, public_call

from .group import FuchsianGroup


class Group:
    """A Fuchsian group: a discrete group of quaternions modulo scalars, acting through φ.

    >>> import fuchsian
    >>> group = fuchsian.group(takeuchi="T2").group
    >>> g, h = group.generators[:2]
    >>> print(group.signature, 3 * g * h**-2 in group, g + h in group)
    (1; 5,5,5,5) True False
    """

    def __init__(
        self, definition: FuchsianGroup, generators: list[Quaternion], domain: Domain | None
    ) -> None:
        self._definition, self._domain = definition, domain
        self.kind: str = definition.kind
        self.algebra: QuaternionAlgebra = definition.algebra
        self.generators = generators

    @property
    def order(self) -> Order:
        return self._definition.order

    @property
    def domain(self) -> Domain:
        """The proved Dirichlet domain, whose sides the generators pair."""
        if self._domain is None:
            raise InputError("the group has no domain yet; `fuchsian group` makes one")
        return self._domain

    @property
    def signature(self) -> Signature:
        return self.domain.signature

    @cached_property
    def _facts(self) -> dict[str, Any]:
        derived = self._definition.derived(self.generators, self.domain.area_over_pi)
        return self._definition.facts() | derived

    @property
    def index(self) -> int | None:
        """The record's `group.index`: over the norm-one group for a larger group, and in the whole
        group for a subgroup. None if it is infinite, or if the kind of group has none."""
        return self._facts.get("index")

    @property
    def cosets(self) -> list[Quaternion]:
        """For a group above the norm-one group, one element of each coset, starting with 1."""
        return list(self._facts.get("cosets", []))

    def isometry(self, element: Any) -> Isometry:
        """An element's `kind`, `fixed_points`, `axis` and `translation_length`."""
        return Isometry(self.algebra.coerce(element))

    @public_call
    def act(self, element: Any, points: Any) -> Any:
        """The image g·z in φ's half-plane: of a number or an array in doubles, of a ball as a ball.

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
        >>> shortest.length, shortest.trace, shortest.multiplicity
        ('1.92484730023841379', 3, 2)
        """
        return spectrum(self.domain, max_length)

    def __contains__(self, element: Any) -> bool:
        """Membership modulo scalars. Both answers are proved."""
        return self.domain.contains(self.algebra.coerce(element))

    def __repr__(self) -> str:
        shape = "" if self._domain is None else f", signature {self.signature}"
        return f"<group of kind {self.kind}: {len(self.generators):,} generators{shape}>"
