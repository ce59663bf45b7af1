"""The group is what its kind says, and the generators and the domain are that group's.

A group that is defined by generators has its domain when each side is a word in them, and each of
them is a word in the sides. For one that is defined by membership, see `covolume`.
"""

from fuchsian.catalog.record.record import Record
from fuchsian.catalog.record.sections.group import facts
from fuchsian.groups.ownership import check_generation
from fuchsian.support.errors import require

from .claim import ABSENT, claim, compare, compare_whole
from .domain import compare_domain


@claim("group.*", when="group")
def group(record: Record) -> None:
    group, section = record.group, record.data["group"]
    group.check()
    require(group.algebra == record.algebra, "group", "it belongs to another algebra")
    elsewhere = " ".join(["kind generators density", *record.relatives])
    compare_whole("group", "group", section, facts(record), elsewhere)
    if not record.has("domain"):
        require(not group.by_membership, "group", "a group of this kind needs its domain")
        own = record.generators == group.defining_generators
        require(own, "group", "the generators are not those of its definition")
        return
    require(record.has("order") == group.has_order, "group", "the record lacks the group's order")
    from fuchsian.domains.proofs.membership import check_generated_by

    domain = record.domain
    require(record.generators == domain.generators, "group", "the generators are not the domain's")
    if group.by_membership or group.plays_ping_pong:
        compare("group", "domain", record.data["domain"], {"words": ABSENT})
    if not group.by_membership:
        check_generation(group, domain)
    for key, domain in record.relatives.items():
        compare_domain("group", f"group.{key}", section[key], domain)
        check_generated_by(domain, group.relatives[key].generators, domain.side_words or [])
