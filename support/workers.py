"""Threads that hand their jobs on to lasting child processes, which a time limit can kill."""

import pickle
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple

from .child import Child
from .errors import FuchsianError, UndecidedError
from .progress import time_limit

_GRACE_SECONDS = 2.0  # for a process to notice the time limit by itself, which spares a restart


class Job(NamedTuple):
    """The call and its outcome travel pickled, so only the caller's thread touches our objects.

    Another thread could wait for ever for its turn, and Dask would rebuild named tuples as plain.
    """

    call: bytes
    seconds: float | None = None
    prepare: Callable[[], object] | None = None  # run once in each process, off the clock

    def outcome(self) -> bytes:
        """What the call returns, or the error that it raises."""
        call, start = pickle.loads(self.call), time.monotonic()
        try:
            with time_limit(self.seconds):
                return pickle.dumps(call())
        except Exception as error:
            is_late = self.seconds and time.monotonic() - start >= self.seconds
            is_stopped = is_late and isinstance(error, UndecidedError)
            return pickle.dumps(TimeoutError() if is_stopped else error)


class Workers:
    """Each thread that calls `run` gets a process of its own."""

    def __init__(self, count: int) -> None:
        self._count, self._threads = count, ThreadPoolExecutor(count)
        self._children: dict[int, Child] = {}
        self._prepared: set[tuple[Child, object]] = set()
        self._lock, self._is_closed = threading.Lock(), False

    def capacity(self) -> int:
        return self._count

    def submit(self, job: Job) -> Future[Any]:
        return self._threads.submit(self.run, job)

    def outcome(self, future: Future[Any]) -> Any:
        return future.result()

    def run(self, job: Job, is_last_try: bool = False) -> bytes | Exception | None:
        thread = threading.get_ident()
        with self._lock:
            if self._is_closed:
                return None
            child = self._children[thread] = self._children.get(thread) or Child()
        try:
            if job.prepare and (child, job.prepare) not in self._prepared:
                child.call(Job(pickle.dumps(job.prepare)).outcome)
                self._prepared.add((child, job.prepare))
            return child.call(job.outcome, job.seconds and min(job.seconds + _GRACE_SECONDS, 1e6))
        except (TimeoutError, EOFError) as error:
            with self._lock:
                self._children.pop(thread).close()
            if isinstance(error, TimeoutError):
                return error
            if not is_last_try:
                return self.run(job, is_last_try=True)
            if str(error).startswith("status"):  # a job's own trouble is an outcome, or a signal
                raise FuchsianError(f"a worker process cannot run: it ends with {error}") from None
            return FuchsianError(f"its process died twice, last with {error}")

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for child in self._children.values():
                child.kill()
        self._threads.shutdown(cancel_futures=True)
        for child in self._children.values():
            child.close()
