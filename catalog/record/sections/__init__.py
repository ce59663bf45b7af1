"""The sections of a record, a file each, and the one list of them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from fuchsian.catalog.record.values import Section
from fuchsian.groups.group import Lines

from . import algebra, area, code, domain, field, group, order, rate

if TYPE_CHECKING:
    from fuchsian.catalog.record.record import Record

__all__ = ["SECTIONS", "algebra", "code", "domain", "field", "group", "order", "rate"]


class SectionRules(NamedTuple):
    """A section is one object written down."""

    needs: tuple[str, ...]  # the sections without which it means nothing
    command: str  # the one that makes it
    read: Callable[[Section, Record], Any]
    write: Callable[[Record], Section]
    describe: Callable[[Section, str], Lines]


# fmt: off
SECTIONS = {
    "field": SectionRules(
        (), "algebra",
        lambda stored, r: field.read(stored), lambda r: field.write(r.field), field.describe),
    "algebra": SectionRules(
        ("field",), "algebra",
        lambda stored, r: algebra.read(stored, r.field), lambda r: algebra.write(r.algebra),
        algebra.describe),
    "order": SectionRules(
        ("algebra",), "rate",
        lambda stored, r: order.read(stored, r.algebra), lambda r: order.write(r.order),
        order.describe),
    "rate": SectionRules(
        ("order",), "rate",
        lambda stored, r: rate.read(stored, r.order), rate.write, rate.describe),
    "area": SectionRules(
        ("algebra",), "algebra",
        lambda stored, r: area.read(stored), lambda r: area.write(r.area_over_pi), area.describe),
    "group": SectionRules(
        ("algebra",), "group",
        group.read, group.write, group.describe),
    "domain": SectionRules(
        ("group",), "group",
        group.read_domain, lambda r: domain.write(r.domain),
        domain.describe),
    "code": SectionRules(
        ("domain",), "code",
        lambda stored, r: code.read(stored, r.domain, r.group, r.data["choices"]),
        lambda r: code.write(r.code, len(r.word_graph)), code.describe),
}
# fmt: on
