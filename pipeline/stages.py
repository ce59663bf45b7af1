"""The stages from a request to a record: algebra, rate, group and code."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from fuchsian.algebra.fields.field import Field
from fuchsian.algebra.text.points import Centre, read_centre
from fuchsian.catalog.record.record import Record
from fuchsian.catalog.writing import group_record, record_of
from fuchsian.groups.group import Group
from fuchsian.groups.kinds.units import TooLarge
from fuchsian.support import limits
from fuchsian.support.options import chosen
from fuchsian.support.progress import note, time_limit

from . import kinds
from .options import STAGES, Count
from .start import Start, start_of, with_earlier_choices
from .subject import Subject

if TYPE_CHECKING:
    from fuchsian.catalog.store.catalog import Catalog

    from .coding import CodeStage


def records(stage: str, catalog: Catalog | None = None, **options: Any) -> Iterator[Record]:
    """The records of a subject, up to a stage. `new` passes over what the catalogue holds."""
    options = chosen(stage, options, STAGES[stage], Count)
    if isinstance(options.get("record"), Field):
        options["field"] = options.pop("record")
    with time_limit(options.get("timeout")):
        start = start_of(options["record"]) if "record" in options else None
        plan, subject = Plan(stage, options, start), Subject(options, start, catalog)
        subject.check()
        if (group := subject.own_group) and (plan.reaches("group") or not group.by_membership):
            yield plan.record_of(group)
        elif subject.starts_from_order and not plan.reaches("group"):
            if subject.names_group:
                note("the algebra and the rate are those of the order; `group` finds its group")
            for algebra in subject.algebras():
                has_order = plan.reaches("rate") or subject.names_order
                order = subject.order_in(algebra) if has_order else None
                yield record_of(algebra, order, rate=plan.reaches("rate"))
        else:
            yield from map(plan.record_of, _groups_within_reach(subject, plan))


def _groups_within_reach(subject: Subject, plan: Plan) -> Iterator[Group]:
    """Any group of the right rate answers a request for a code that names only a field."""
    is_free_choice = subject.is_open and plan.reaches("code")
    if is_free_choice and subject["max_area"] is None:
        subject.most_area = limits.OPEN_AREA
    try:
        for group in kinds.groups_of(subject):
            group.check_area(subject.most_area)
            yield group
    except TooLarge as error:
        is_any_field = subject.given == ["degree"] and subject["degree"] > 1
        if not is_free_choice:
            smaller = f"{'--salem, ' * is_any_field}--free or --thin gives a smaller group"
            ways = *error.ways, "`signature` gives its area and genus", smaller
            raise TooLarge(error.cause, ways) from None
        ways = tuple(way.replace("builds it", "builds the unit group") for way in error.ways)
        # Only a free group has codes that are too large to list.
        if is_any_field and not (plan.coding and plan.coding.spec.is_ranked):
            choice, groups = "a Salem group, over a field of our choice", kinds.salem(subject)
        else:
            choice, groups = "a free group, in an algebra of its own", kinds.free(subject)
            ways += ("--salem or --thin gives the same rate at a far lower SNR",)
        note("; ".join([f"{error.cause}, so the code is made from {choice}", *ways]))
        yield from groups


class Plan:
    """How far to go, and with which centre and code. Bad options are refused before any work."""

    def __init__(
        self, stage: str, options: Mapping[str, Any] | None = None, start: Start | None = None
    ) -> None:
        self.stage, self.earlier, options = stage, start and start.group, options or {}
        self.coding: CodeStage | None = None
        if self.reaches("code"):
            from .coding import CodeStage

            earlier = start.code_options if start else {}
            self.coding = CodeStage(with_earlier_choices(options, earlier))
        self.point: Centre | None = read_centre(options["center"]) if "center" in options else None

    def reaches(self, stage: str) -> bool:
        return list(STAGES).index(self.stage) >= list(STAGES).index(stage)

    def record_of(self, group: Group) -> Record:
        if not self.reaches("group"):
            rate = self.reaches("rate")
            # A subgroup may be defined within its order's group, so its record keeps the order.
            order = group.order if rate or group.kind == "subgroup" and group.has_order else None
            return record_of(group.algebra, order, group.moved(None), rate=rate)
        if self.coding is None:
            return group_record(self._with_domain(group))
        self.coding.check(group)
        earlier = self.earlier
        named = earlier.generators if earlier and earlier.has_domain else []
        return self.coding.record_of(self._with_domain(group), named)

    def _with_domain(self, group: Group) -> Group:
        """The domain is at the centre that is named now, or else at the earlier one."""
        from fuchsian.groups.search.domain import domain_of

        point, earlier = self.point, self.earlier
        # A centre is a point of the half-plane in which the group is shown.
        if point is None and earlier and (earlier is group or earlier.frame() is None):
            point = earlier.chosen_centre
        if group is earlier and point == group.chosen_centre:
            return group.moved(point, group.domain)
        return group.moved(point, domain_of(group.moved(point)))
