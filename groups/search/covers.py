"""The larger group from which a congruence subgroup lifts its geodesics, and its cosets there."""

from functools import partial

from fuchsian.algebra.orders.order import LatticeOrder
from fuchsian.domains.geodesics.covers import Cover
from fuchsian.domains.search.build import around
from fuchsian.domains.search.closing import domain_of_generators
from fuchsian.domains.search.subgroups import CosetAction, residue_action
from fuchsian.groups.group import Group


def cover_of(group: Group) -> Cover | None:
    """None unless it is a proper congruence subgroup."""
    action: CosetAction
    if not group.by_membership or group.extensions:
        return None
    if group.algebra.is_modular:
        cosets = group.modular_cosets
        whole = around(None, group.algebra, partial(domain_of_generators, cosets.generators))
        action = cosets.action
    elif group.congruence and isinstance(group.order, LatticeOrder):
        whole = group.congruence[0].domain
        action = partial(residue_action, group.order, group.congruence[1])
    else:
        return None
    if group.domain.area_over_pi == whole.area_over_pi:
        return None
    is_normal = group.facts().get("definition") == "principal"
    return Cover(group.domain, whole, action(whole.sides), is_normal)
