"""A lasting child process that calls our functions in its main thread, and can be killed.

The process pools do not serve. Pebble and concurrent.futures run the caller's script again. They
and loky cannot start in a daemonic process, which a Dask worker is by default. Loky's processes
also outlive a parent that is killed.
"""

import os
import pickle
import queue
import selectors
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from .errors import quoted
from .process import take_over

_T = TypeVar("_T")
_ONE_CORE = ("FUCHSIAN_THREADS", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS")


class Child:
    """One thread at a time may call it; any may kill it."""

    def __init__(self) -> None:
        environment = os.environ | dict.fromkeys(_ONE_CORE, "1")
        environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=environment,
            process_group=0,  # Ctrl-C is for the parent, which then ends its children
        )

    def call(self, job: Callable[[], _T], seconds: float | None = None) -> _T:
        """What the job returns or raises; EOFError if the child dies, TimeoutError if late."""
        requests, answers = self._process.stdin, self._process.stdout
        assert requests is not None and answers is not None
        with suppress(BrokenPipeError):
            requests.write(pickle.dumps(pickle.dumps(job)))
            requests.flush()
        with selectors.DefaultSelector() as selector:
            selector.register(answers, selectors.EVENT_READ)
            if not selector.select(seconds):
                raise TimeoutError
        try:
            result: _T
            result, error = pickle.load(answers)
        except (EOFError, pickle.UnpicklingError):
            raise EOFError(self._ending()) from None
        if error is not None:
            raise error
        return result

    def _ending(self) -> str:
        if (status := self._process.wait()) < 0:
            return f"signal {-status}"
        self._errors.seek(0)
        last = self._errors.read().decode(errors="replace").strip().rpartition("\n")[2]
        return f"status {status}" + (f" and {quoted(last, 200)}" if last else "")

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        with suppress(BrokenPipeError), self._process, self._errors:
            self.kill()


def serve() -> None:
    take_over()
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not pass for an answer
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    while True:
        job = pickle.loads(requests.get())
        answer: tuple[Any, Exception | None]
        try:
            answer = job(), None
        except Exception as error:
            answer = None, error
        answers.write(pickle.dumps(answer))
        answers.flush()


def _listen(requests: "queue.SimpleQueue[bytes]") -> None:
    """The input closes however the parent ends, and then this process must not linger."""
    with suppress(EOFError, pickle.UnpicklingError), open(0, "rb", closefd=False) as stream:
        while True:
            requests.put(pickle.load(stream))
    os._exit(0)
