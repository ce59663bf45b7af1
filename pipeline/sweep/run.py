"""Filling a catalogue with the groups of orders. Other processes work; this one alone writes."""

import gc
import math
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import NotRequired, TypedDict

from fuchsian.algebra.fields.tabulated import discriminant_of
from fuchsian.catalog.store.catalog import Catalog
from fuchsian.catalog.store.entry import Entry
from fuchsian.support import limits
from fuchsian.support.errors import FuchsianError, quoted
from fuchsian.support.files import PathLike
from fuchsian.support.progress import checkpoint, note
from fuchsian.support.runner import Runner

from .bounds import Bounds, bounds_of
from .items import Item, items_over

_ITEM_SECONDS = 600.0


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
    seconds = _ITEM_SECONDS if item_timeout is None else item_timeout
    seconds = limits.positive_number("the time limit of an item", seconds)
    catalog = catalog if isinstance(catalog, Catalog) else Catalog(catalog, create=True)
    bounds = bounds_of(degree, max_area, max_genus, levels, group)
    fields = bounds.fields()
    with Runner(jobs, scheduler) as runner:
        return _Sweep(catalog, bounds, runner, seconds).over(fields)


def _warm_up() -> None:
    """Load the compiled kernels on a small group, so that this uses up no group's time limit."""
    from fuchsian.support.compiled import expect_work

    expect_work(math.inf)
    Item(0, "1.1.1.1", 0, ((2, 0, 1), (3, 0, 1)), ()).record()
    gc.freeze()  # the compiler's objects need not be searched again


def _built(item: Item) -> Entry:
    return Entry.of(item.record())


def _labelled(field: str, bounds: Bounds) -> dict[Item, str]:
    return {item: item.label() for item in items_over(field, bounds)}


def _reason(error: Exception) -> str:
    if isinstance(error, FuchsianError):
        return str(error)
    return f"{type(error).__name__}: {quoted(error, 200)}"


class _Sweep:
    def __init__(self, catalog: Catalog, bounds: Bounds, runner: Runner, seconds: float) -> None:
        self.catalog, self.bounds, self.runner, self.seconds = catalog, bounds, runner, seconds
        self.counts = Counts(stored=0, present=0, failed=0, complete=True)
        self.gap = bounds.complete_below  # the least area at which a group may be missing
        self.labels: dict[Item, str] = {}

    def over(self, fields: list[str]) -> Counts:
        self._list(fields)
        if not self.labels:
            note("no group over the tabulated fields of this degree is within the bounds")
        for batch in self.runner.batches(_built, self._missing(), self.seconds, _warm_up):
            self._keep(batch)
        if self.gap <= self.bounds.area:
            self.counts["complete"] = False
            self.counts["complete_below_area"] = math.floor(self.gap * 100) / 100
        return self.counts

    def _list(self, fields: list[str]) -> None:
        batches = self.runner.batches(partial(_labelled, bounds=self.bounds), fields)
        for done, (field, outcome) in enumerate(chain.from_iterable(batches), 1):
            self.runner.progress = f"sweep: listing the groups, {done:,} of {len(fields):,} fields"
            if isinstance(outcome, Exception):
                least = self.bounds.least_area(discriminant_of(field))
                self._fail(least, f"the field {field} failed: {_reason(outcome)}")
            else:
                self.labels |= outcome

    def _missing(self) -> Iterator[Item]:
        allowed = {row["label"]: row["seconds"] for row in self.catalog.failures()}
        genera = self.catalog.genera(set(self.labels.values()))
        # A field at a time, since its groups share most of what is cached.
        ordered = sorted(
            self.labels,
            key=lambda x: (discriminant_of(x.field), x.field, x.place_index, x.ramified),
        )
        for done, item in enumerate(ordered):
            label, failed = self.labels[item], self.counts["failed"]
            self.runner.progress = f"sweep: {done:,} of {len(ordered):,} groups, {failed:,} failed"
            checkpoint(self.runner.progress)
            if (genus := genera.get(label)) is not None:
                self.counts["present"] += self._admits(genus)
            elif isinstance(earlier := allowed.get(label), float) and earlier >= self.seconds:
                text = f"{label} took over {earlier:g} s before; a larger --item-timeout retries it"
                self._fail(item.area, text)
            else:
                yield item

    def _admits(self, genus: int) -> bool:
        return self.bounds.genus is None or genus <= self.bounds.genus

    def _keep(self, batch: list[tuple[Item, Entry | Exception]]) -> None:
        """Store the batch in one transaction, which costs a tenth of what a small group does."""
        built = {}
        for item, result in batch:
            if isinstance(result, TimeoutError):
                reason = f"it took over {self.seconds:g} s (--item-timeout)"
                self._fail_group(item, reason, self.seconds)
            elif isinstance(result, Exception):
                self._fail_group(item, _reason(result))
            elif self._admits(result.genus):
                built[item] = result
        for item, outcome in zip(built, self.catalog.store_entries(built.values()), strict=True):
            if outcome != "kept" or self.catalog.genera([self.labels[item]]):
                self.counts["stored" if outcome == "stored" else "present"] += 1
            else:
                reason = "a false record has its label; `verify` says what is wrong with it"
                self._fail_group(item, reason)

    def _fail_group(self, item: Item, reason: str, late: float | None = None) -> None:
        self.catalog.store_failure(self.labels[item], reason, late)
        self._fail(item.area, f"{self.labels[item]} failed: {reason}")

    def _fail(self, area: float, text: str) -> None:
        self.counts["failed"] += 1
        self.gap = min(self.gap, area)
        note(text)
