"""Which search finds a group's domain."""

from functools import partial

from fuchsian.algebra.orders.order import LatticeOrder
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.domain import Domain
from fuchsian.domains.proofs.certify import certify_free
from fuchsian.domains.proofs.discreteness import NotDiscreteError
from fuchsian.domains.search.build import around, domain_of_order, subgroup_domain
from fuchsian.domains.search.closing import domain_of_generators
from fuchsian.groups.centres import centre_at
from fuchsian.groups.group import Group
from fuchsian.groups.ownership import check_covolume, check_generation, check_members
from fuchsian.support.errors import ClaimError, InputError
from fuchsian.support.host import collector_paused

from .exact_centres import exact_centre


def proved_domain(group: Group) -> Domain:
    """The group's domain, with the proof that it is this group's."""
    group.check()
    domain = domain_of(group)
    check_members(group, domain.generators)
    (check_covolume if group.by_membership else check_generation)(group, domain)
    return domain


def relative_domains(group: Group) -> dict[str, Domain]:
    return {key: domain_of_generators(*other) for key, other in group.relatives.items()}


@collector_paused()
def domain_of(group: Group) -> Domain:
    """A proved domain. That it is this group's remains to be proved."""
    point, centre = group.chosen_centre, group.centre
    if point is not None:
        centre = exact_centre(point, group) or centre_at(point, group)
    if group.by_membership:
        return _domain_by_membership(group, centre)
    if not group.plays_ping_pong:
        given = group.defining_generators
        search = partial(domain_of_generators, given, representative=group.representative)
        try:
            return around(centre, group.algebra, search, group.own_frame)
        except NotDiscreteError as error:
            names = {g: name for name, g in group.names.items()}
            listed = [names.get(g, f"g{k}") for k, g in enumerate(given, 1)]
            raise NotDiscreteError(error.elements, error.words, listed, group.advice) from None
    assert centre is not None
    try:
        return certify_free(centre, group.defining_generators)
    except ClaimError:
        raise InputError(
            "the generators do not play ping-pong around that centre; leave out --center"
        ) from None


def _domain_by_membership(group: Group, centre: Quaternion | None) -> Domain:
    order, covolume, scaled = group.order, group.covolume, group.representative
    assert isinstance(order, LatticeOrder) and covolume is not None
    if group.algebra.is_modular:
        cosets, extensions = group.modular_cosets, group.extensions
        whole = around(None, group.algebra, partial(domain_of_generators, cosets.generators))
        more = [cosets.generator_of(ideal) for ideal, _ in extensions], extensions
        return subgroup_domain(whole, cosets.action, order, covolume, centre, more, scaled)
    if group.congruence:
        from fuchsian.domains.search.subgroups import residue_action

        action = partial(residue_action, order, group.congruence[1])
        return subgroup_domain(domain_of(group.congruence[0]), action, order, covolume, centre)
    return domain_of_order(order, covolume, centre, group.extensions, scaled)
