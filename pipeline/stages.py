"""The stages from a request to a record: algebra, rate, group and code."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from fuchsian.algebra.text.points import Centre, read_centre
from fuchsian.catalog.claims.group import derived_facts
from fuchsian.catalog.claims.verifier import prove
from fuchsian.catalog.record.draft import Draft
from fuchsian.catalog.record.parts import Parts
from fuchsian.catalog.record.record import Record, proved_record
from fuchsian.catalog.record.values import written
from fuchsian.groups.group import FuchsianGroup
from fuchsian.support.host import collector_paused
from fuchsian.support.options import chosen
from fuchsian.support.progress import note, time_limit

from .options import STAGES
from .subject import Subject

if TYPE_CHECKING:
    from .coding import CodeStage


def records(stage: str, count: int | None = None, **options: Any) -> Iterator[Record]:
    """The records of a subject, up to a stage."""
    options = chosen(STAGES[stage], stage, options)
    plan = Plan(stage, options)
    subject = Subject(options if count is None else {**options, "count": count})
    subject.check()
    with time_limit(subject["timeout"]):
        stored = subject.stored_group
        if stored and (plan.reaches("group") or not stored.group.by_membership):
            yield plan.record_of(stored.group, stored)
        elif subject.starts_from_order and not plan.reaches("group"):
            if subject.names_group:
                note("the algebra and the rate are those of the order; `group` finds its group")
            for algebra in subject.algebras():
                draft = Draft.of(algebra)
                if plan.reaches("rate") or subject.names_order:
                    draft.add_order(subject.order_in(algebra))
                if plan.reaches("rate"):
                    draft.add_rate()
                yield _finished(draft)
        else:
            yield from map(plan.record_of, subject.kind.named(subject))


class Plan:
    """How far to go, and with which centre and code. Bad options are refused before any work."""

    def __init__(self, stage: str, options: Mapping[str, Any] | None = None) -> None:
        self.stage, options = stage, options or {}
        self.coding: CodeStage | None = None
        if self.reaches("code"):
            from .coding import CodeStage

            self.coding = CodeStage(options)
        self.point: Centre | None = read_centre(options["center"]) if "center" in options else None

    def reaches(self, stage: str) -> bool:
        return list(STAGES).index(self.stage) >= list(STAGES).index(stage)

    def record_of(self, group: FuchsianGroup, earlier: Parts | None = None) -> Record:
        """An earlier record of the group lends its centre and its domain."""
        point, named = self.point, earlier.generators if earlier and earlier.has("domain") else []
        if earlier and earlier.has("domain"):
            centre = earlier.data["choices"].get("center")
            own = centre and read_centre(centre)
            point, earlier = point or own, earlier if point in (None, own) else None
        if self.coding:
            self.coding.check(group)
        draft = Draft.of(group.algebra)
        if self.reaches("rate"):
            draft.add_order(group.order)
            draft.add_rate()
        if self.reaches("group"):
            _add_domain(draft, group, point, earlier)
        else:
            draft.add_group(group, None, {})
        if self.coding:
            self.coding.add_to(draft, point, named)
        return _finished(draft)


@collector_paused()
def _add_domain(
    draft: Draft, group: FuchsianGroup, point: Centre | None, earlier: Parts | None
) -> None:
    if point is not None:
        draft.data["choices"]["center"] = point.texts
    if earlier and earlier.has("domain"):
        return draft.add_group(group, earlier.domain, earlier.relatives)
    from fuchsian.codes.orbit.frames import centre_at
    from fuchsian.domains.search.closing import domain_of_generators
    from fuchsian.groups.search.domain import domain_of
    from fuchsian.groups.search.exact_centres import exact_centre

    centre = point and (exact_centre(point, group) or centre_at(point, group))
    relatives = {key: domain_of_generators(*other) for key, other in group.relatives.items()}
    draft.add_group(group, domain_of(group, centre), relatives)


def _finished(draft: Draft) -> Record:
    if draft.has("domain"):
        draft.data["group"] |= written(derived_facts(draft))
    draft.data["label"] = draft.label
    prove(draft)
    return proved_record(draft)
