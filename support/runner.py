"""Calling a function on many items, on every core of this machine or on a Dask cluster."""

import pickle
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from functools import partial
from itertools import chain, islice
from typing import Any, Self, TypeVar

from .cluster import Cluster
from .errors import InputError
from .limits import whole_number
from .process import core_count
from .progress import checkpoint
from .workers import Job, Workers

_I = TypeVar("_I")
_R = TypeVar("_R")
_BATCH_SECONDS = 0.25
_ALONE_SECONDS = 1.0  # about what it costs to start a process


class Runner:
    """The function, the items and the results must pickle. Processes last until the block ends.

    >>> with Runner(jobs=2) as runner:
    ...     list(runner.map(abs, [-1, 2, -3]))
    [1, 2, 3]
    """

    def __init__(self, jobs: int | None = None, scheduler: str | None = None) -> None:
        if jobs is not None and scheduler is not None:
            raise InputError("give either --jobs or --scheduler: a cluster sets its own size")
        jobs = whole_number("the number of jobs", core_count() if jobs is None else jobs, 1, 1024)
        self._pool = Workers(jobs) if scheduler is None else Cluster(scheduler)
        self.progress = "working"  # what is reported while we wait

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.close()

    def map(self, function: Callable[[_I], _R], items: Iterable[_I]) -> Iterator[_R]:
        """The results in order. Work that is short, or has one core, is done in this process."""
        items, start = iter(items), time.monotonic()
        for item in items if isinstance(self._pool, Workers) else ():
            yield function(item)
            if self._pool.capacity() > 1 and time.monotonic() > start + _ALONE_SECONDS:
                break
        ready, wanted = {}, 0
        numbered = self.batches(partial(_on_second, function), enumerate(items))
        for (position, _), outcome in chain.from_iterable(numbered):
            ready[position] = outcome
            while wanted in ready:
                if isinstance(result := ready.pop(wanted), Exception):
                    raise result
                yield result
                wanted += 1

    def batches(
        self,
        function: Callable[[_I], _R],
        items: Iterable[_I],
        seconds: float | None = None,
        prepare: Callable[[], object] | None = None,
    ) -> Iterator[list[tuple[_I, _R | Exception]]]:
        """Four times a second, the items that have finished, each with its result or its error.

        An item that takes more than `seconds` gets a TimeoutError. Each process first calls
        `prepare`, whose time does not count.
        """
        running: dict[Future[Any], _I] = {}
        batch: list[tuple[_I, _R | Exception]] = []
        items, start = iter(items), time.monotonic()
        while True:
            # Twice the capacity, so that nobody idles while the caller deals with a batch.
            for item in islice(items, max(0, 2 * self._pool.capacity() - len(running))):
                job = Job(pickle.dumps(partial(function, item)), seconds, prepare)
                running[self._pool.submit(job)] = item
            if not running:
                yield batch
                return
            for future in wait(running, _BATCH_SECONDS, FIRST_COMPLETED).done:
                sent = self._pool.outcome(future)  # an error, if the job's process was lost
                outcome = pickle.loads(sent) if isinstance(sent, bytes) else sent
                batch.append((running.pop(future), outcome))
            if time.monotonic() > start + _BATCH_SECONDS:
                yield batch
                batch, start = [], time.monotonic()
            checkpoint(self.progress)


def _on_second(function: Callable[[_I], _R], pair: tuple[int, _I]) -> _R:
    return function(pair[1])
