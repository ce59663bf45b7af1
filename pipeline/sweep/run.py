"""Filling a catalogue with the groups of orders. Other processes work; this one alone writes."""

import math
import os
import time
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from functools import partial
from itertools import chain, islice
from typing import NotRequired, TypedDict, TypeVar

from fuchsian.algebra.fields.tabulated import discriminant_of
from fuchsian.catalog.store.catalog import Catalog, shelf_of
from fuchsian.catalog.store.shelf import Parcel, Shelf
from fuchsian.support import limits
from fuchsian.support.errors import InputError
from fuchsian.support.files import PathLike
from fuchsian.support.progress import checkpoint, note

from .bounds import Bounds, bounds_of
from .items import Item, items_over
from .processes import Answer, Job
from .runners import Cluster, Local

_T = TypeVar("_T")
_BATCH_SECONDS = 0.25


class Counts(TypedDict):
    stored: int
    present: int
    failed: int
    complete: bool
    complete_below_area: NotRequired[float]


def sweep(
    degree: int,
    max_area: float | None = None,
    catalog: PathLike | Catalog = "fuchsian.db",
    levels: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    item_timeout: float | None = None,
    *,
    max_genus: int | None = None,
    group: str = "norm-one",
) -> Counts:
    """Store the group of every maximal order over the fields of a degree, up to an area or genus.

    With `levels`, Eichler orders are included. The result counts the groups that were `stored`,
    were `present` already, and `failed`. It is `complete` only if no group within the bounds can
    be missing; if not, it has `complete_below_area`. Running it again resumes it.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:  # the discriminants 6, 10 and 22
    ...     sweep(1, catalog=f"{folder}/my.db", max_genus=0, jobs=1)
    {'stored': 3, 'present': 0, 'failed': 0, 'complete': True}
    """
    seconds = limits.ITEM_SECONDS if item_timeout is None else item_timeout
    seconds = limits.positive_number("the time limit of an item", seconds)
    if jobs is not None and scheduler is not None:
        raise InputError("give either --jobs or --scheduler: a cluster sets its own size")
    jobs = limits.whole_number("the number of jobs", _cores() if jobs is None else jobs, 1, 1024)
    shelf, bounds = shelf_of(catalog), bounds_of(degree, max_area, max_genus, levels, group)
    fields = bounds.fields()
    with closing(Local(jobs) if scheduler is None else Cluster(scheduler)) as runner:
        return _Sweep(shelf, bounds, runner, seconds).over(fields)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _built(item: Item) -> Parcel:
    return Parcel.of(item.record())


def _labelled(field: str, bounds: Bounds) -> dict[Item, str]:
    return {item: item.label() for item in items_over(field, bounds)}


class _Sweep:
    def __init__(self, shelf: Shelf, bounds: Bounds, runner: Local | Cluster, seconds: float):
        self.shelf, self.bounds, self.runner, self.seconds = shelf, bounds, runner, seconds
        self.counts = Counts(stored=0, present=0, failed=0, complete=True)
        self.gap = bounds.complete_below  # the least area at which a group may be missing
        self.progress = "sweep"

    def over(self, fields: list[str]) -> Counts:
        wanted = dict(self._listed(fields))
        if not wanted:
            note("no group over the tabulated fields of this degree is within the bounds")
        for answers in self._answers(self._missing(wanted), self.seconds):
            self._keep(answers)
        if self.gap <= self.bounds.area:
            self.counts["complete"] = False
            self.counts["complete_below_area"] = math.floor(self.gap * 100) / 100
        return self.counts

    def _answers(
        self, jobs: Iterator[tuple[_T, Job]], seconds: float | None
    ) -> Iterator[list[tuple[_T, Answer]]]:
        """In batches, since a transaction costs a tenth of what a small group does."""
        running: dict[Future[Answer], _T] = {}
        batch: list[tuple[_T, Answer]] = []
        start = time.monotonic()
        while True:
            # Twice the capacity, so that nobody idles while a record is being written.
            for key, job in islice(jobs, max(0, 2 * self.runner.capacity() - len(running))):
                running[self.runner.submit(job, seconds)] = key
            if not running:
                yield batch
                return
            for future in wait(running, _BATCH_SECONDS, FIRST_COMPLETED).done:
                batch.append((running.pop(future), self.runner.answer(future)))
            if time.monotonic() > start + _BATCH_SECONDS:
                yield batch
                batch, start = [], time.monotonic()
            checkpoint(self.progress)

    def _listed(self, fields: list[str]) -> Iterator[tuple[Item, str]]:
        jobs = ((label, partial(_labelled, label, self.bounds)) for label in fields)
        for done, (label, answer) in enumerate(chain.from_iterable(self._answers(jobs, None)), 1):
            self.progress = f"sweep: listing the groups over {done:,} of {len(fields):,} fields"
            yield from answer.get("result", {}).items()
            if "failure" in answer:
                least = self.bounds.least_area(discriminant_of(label))
                self._fail(least, f"the field {label} failed: {answer['failure']}")

    def _missing(self, wanted: dict[Item, str]) -> Iterator[tuple[tuple[str, Item], Job]]:
        allowed = {row["label"]: row["seconds"] for row in self.shelf.failures()}
        genera = self.shelf.genera(self.bounds.degree)
        several = {item._replace(order_type=1) for item in wanted if item.order_type == 2}
        # A field at a time, since its groups share most of what is cached.
        ordered = sorted(
            wanted, key=lambda x: (discriminant_of(x.field), x.field, x.place_index, x.ramified)
        )
        for done, item in enumerate(ordered):
            label, failed = wanted[item], self.counts["failed"]
            self.progress = f"sweep: {done:,} of {len(wanted):,} groups, {failed:,} failed"
            checkpoint(self.progress)
            if (genus := genera.get(label)) is not None:
                stored = self.shelf.records([label], {}, trusted=False) if item in several else ()
                if not all(map(item.is_type_of, stored)):
                    text = "an order of another type has its label; sweep into a new catalogue"
                    self._fail(item.area, f"{label} failed: {text}")
                else:
                    self.counts["present"] += self._admits(genus)
            elif isinstance(earlier := allowed.get(label), float) and earlier >= self.seconds:
                text = f"{label} took over {earlier:g} s before; a larger --item-timeout retries it"
                self._fail(item.area, text)
            else:
                yield (label, item), partial(_built, item)

    def _admits(self, genus: int) -> bool:
        return self.bounds.genus is None or genus <= self.bounds.genus

    def _keep(self, answers: list[tuple[tuple[str, Item], Answer]]) -> None:
        built = {}
        for (label, item), answer in answers:
            if "result" in answer:
                if self._admits(answer["result"].genus):
                    built[item] = answer["result"]
            elif "late" in answer:
                reason = f"it took over {self.seconds:g} s (--item-timeout)"
                self._fail_group(label, item, reason, self.seconds)
            else:
                self._fail_group(label, item, answer["failure"])
        outcomes = self.shelf.put(built.values())
        for (item, parcel), outcome in zip(built.items(), outcomes, strict=True):
            if outcome != "kept" or parcel.label in self.shelf.genera(self.bounds.degree):
                self.counts["stored" if outcome == "stored" else "present"] += 1
            else:
                reason = "a record that is not verified has its label, and `verify` would judge it"
                self._fail_group(parcel.label, item, reason)

    def _fail_group(self, label: str, item: Item, reason: str, late: float | None = None) -> None:
        self.shelf.put_failure(label, reason, late)
        self._fail(item.area, f"{label} failed: {reason}")

    def _fail(self, area: float, text: str) -> None:
        self.counts["failed"] += 1
        self.gap = min(self.gap, area)
        note(text)
