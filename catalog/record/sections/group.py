"""The section `group`: what all kinds have, and the facts that each kind adds."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fuchsian.algebra.text.points import read_centre
from fuchsian.catalog.record.values import Section, Written
from fuchsian.groups.density import density_certificate
from fuchsian.groups.group import Group, Lines
from fuchsian.groups.kinds import kind_named
from fuchsian.support.errors import InputError, quoted

from . import domain
from .domain import domain_text

if TYPE_CHECKING:
    from fuchsian.catalog.record.record import Record
    from fuchsian.domains.domain import Domain


def facts(record: Record) -> Section:
    """What the group's kind states, from its definition and from its domain."""
    group = record.group
    if not record.has("domain"):
        return group.facts()
    return group.facts() | group.derived(record.generators, record.domain.area_over_pi)


def read(section: Section, record: Record) -> Group:
    group = record.group_kind.restored(record)
    if "center" in record.data["choices"]:
        group.chosen_centre = read_centre(record.data["choices"]["center"])
    return group


def read_domain(section: Section, record: Record) -> Domain:
    """The group's domain, whose points are those of the user's own matrices if there are any."""
    found = domain.read(section, record.algebra)
    found.frame = record.group.own_frame
    return found


def write(record: Record) -> Section:
    generators: object = record.generators
    if record.has("domain"):  # its sides are written already, which is much of the work
        sides = record.data["domain"]["sides"]
        generators = Written([list(sides[k]) for k in record.domain.generator_sides])
    return {
        "kind": record.group.kind,
        "generators": generators,
        "density": density_certificate(record.generators),
        **facts(record),
        **{key: domain.write(relative) for key, relative in record.relatives.items()},
    }


def describe(data: Section, status: str) -> Lines:
    group, kind = data["group"], kind_named(data["group"]["kind"])
    try:
        title, lines = kind.describe(group)
    except (KeyError, TypeError, AttributeError, ValueError) as error:
        raise InputError(f"the record's group is malformed, near {quoted(error)}") from None
    return [
        ("group", f"{title}; {len(group['generators']):,} generators; Zariski dense"),
        *lines,
        *(
            (t, domain_text(group[k], status))
            for k, t in kind.relative_titles.items()
            if k in group
        ),
    ]
