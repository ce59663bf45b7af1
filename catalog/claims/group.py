"""The group is what its kind says, and the generators and the domain are that group's.

A group that is defined by generators has its domain when each side is a word in them, and each of
them is a word in the sides. For one that is defined by membership, see `covolume`.
"""

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.catalog.record.parts import Parts
from fuchsian.catalog.record.values import Section
from fuchsian.support.errors import require

from .claim import ABSENT, claim, compare, compare_whole
from .domain import compare_domain


@claim("group.*", when="group")
def group(parts: Parts) -> None:
    group, section = parts.group, parts.data["group"]
    group.check()
    require(group.algebra == parts.algebra, "group", "it belongs to another algebra")
    elsewhere = " ".join(["kind generators density", *parts.relatives])
    compare_whole("group", "group", section, group.facts() | derived_facts(parts), elsewhere)
    if not parts.has("domain"):
        require(not group.by_membership, "group", "a group of this kind needs its domain")
        own = _up_to_inverses(parts.generators) == _up_to_inverses(group.generators)
        own &= len(parts.generators) == len(group.generators)
        require(own, "group", "the generators are not those of its definition")
        return
    from fuchsian.domains.proofs.membership import check_generated_by

    domain = parts.domain
    require(parts.generators == domain.generators, "group", "the generators are not the domain's")
    if group.by_membership or group.plays_ping_pong:
        compare("group", "domain", parts.data["domain"], {"words": ABSENT})
    else:
        check_generated_by(domain, group.generators, domain.side_words or [])
    if group.plays_ping_pong:
        own = set(domain.sides) == _up_to_inverses(group.generators) and domain.signature.is_free
        require(own, "group", "the sides are not the generators of a free group")
    for key, domain in parts.relatives.items():
        compare_domain("group", f"group.{key}", section[key], domain)
        check_generated_by(domain, group.relatives[key].generators, domain.side_words or [])


def derived_facts(parts: Parts) -> Section:
    if not parts.has("domain"):
        return {}
    return parts.group.derived(parts.domain.generators, parts.domain.area_over_pi)


def _up_to_inverses(generators: list[Quaternion]) -> set[Quaternion]:
    return {h for g in generators for h in (g, g.conjugate())}
