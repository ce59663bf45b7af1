"""The proof that a proved domain is the domain of a given group.

Poincaré's theorem shows that a polygon is a fundamental domain of the group that its sides
generate. These checks show which group that is.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.support.errors import require

from .group import Group

if TYPE_CHECKING:
    from fuchsian.domains.domain import Domain


def check_members(group: Group, generators: Sequence[Quaternion]) -> None:
    reason = "a generator is outside the order, or has another norm"
    require(group.admits(generators), "membership", reason)


def check_covolume(group: Group, domain: Domain) -> None:
    """For a group defined by membership: a subgroup of the same area has index 1."""
    area, whole = domain.area_over_pi, group.covolume
    reason = f"the domain has area {area}*pi, but the group's covolume is {whole}*pi"
    require(area is not None and area == whole, "covolume", reason)


def check_generation(group: Group, domain: Domain) -> None:
    """For a group defined by generators: they and the sides are words in each other."""
    from fuchsian.domains.proofs.membership import check_generated_by

    if group.plays_ping_pong:
        given = group.defining_generators
        own = set(domain.sides) == {*given, *map(Quaternion.conjugate, given)}
        reason = "the sides are not the generators of a free group"
        require(own and domain.signature.is_free, "group", reason)
    else:
        check_generated_by(domain, group.defining_generators, domain.side_words or [])
