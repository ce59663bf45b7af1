"""Which search finds a group's domain."""

from fuchsian.algebra.orders.order import LatticeOrder
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.domain import Domain
from fuchsian.domains.proofs.certify import certify_free
from fuchsian.domains.search.build import around, congruence_domain, domain_of_order
from fuchsian.domains.search.closing import domain_of_generators
from fuchsian.groups.group import FuchsianGroup
from fuchsian.support.errors import ClaimError, InputError


def domain_of(group: FuchsianGroup, centre: Quaternion | None = None) -> Domain:
    """A proved domain. That it is this group's is a claim of the record."""
    centre = centre or group.centre
    if group.by_membership:
        order, covolume = group.order, group.covolume
        assert isinstance(order, LatticeOrder) and covolume is not None
        if group.congruence:
            whole, ideal = group.congruence
            return congruence_domain(order, domain_of(whole), ideal, covolume, centre)
        return domain_of_order(order, covolume, centre, group.extensions, group.representative)
    if not group.plays_ping_pong:
        return around(
            centre,
            group.algebra,
            lambda point: domain_of_generators(group.generators, point, group.representative),
        )
    assert centre is not None
    try:
        return certify_free(centre, group.generators)
    except ClaimError:
        raise InputError(
            "the generators do not play ping-pong around that centre; leave out --center"
        ) from None
