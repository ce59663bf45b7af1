"""Kernels: one source, interpreted while the work is small and compiled by numba once it is not.

Loading the compiler takes most of a second, and its first use far longer. So a process interprets
until that has cost about as much, or until it meets a task that is large at a glance.
"""

import os
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

from .process import core_count

_F = TypeVar("_F", bound=Callable[..., Any])
_T = TypeVar("_T")
_PATIENCE = 0.7  # seconds of interpreting
_LARGE_CALL = 20_000  # entries in the arrays that a kernel is given


class _Kernel:
    interpreted = 0.0  # seconds so far, for all kernels
    thread = threading.local()

    def __init__(self, function: Callable[..., Any], fastmath: set[str] | bool) -> None:
        self.function, self.fastmath, self._compiled = function, fastmath, None

    def __call__(self, *arguments: Any) -> Any:
        if getattr(self.thread, "is_inside", False):
            return self.function(*arguments)
        if _Kernel.interpreted > _PATIENCE or _entries(arguments) > _LARGE_CALL:
            expect_work(np.inf)
            return self.compiled(*arguments)
        start, self.thread.is_inside = time.thread_time(), True
        try:
            with np.errstate(all="ignore"):  # compiled arithmetic is silent too
                return self.function(*arguments)
        finally:
            self.thread.is_inside = False
            _Kernel.interpreted += time.thread_time() - start

    @property
    def compiled(self) -> Any:
        if self._compiled is None:
            self._compiled = _compile(self.function, self.fastmath)
        return self._compiled

    @property
    def _numba_type_(self) -> Any:
        """What numba takes this for, when one kernel calls another."""
        return self.compiled._numba_type_


def _entries(arguments: Sequence[Any]) -> int:
    return sum(_entries(x) if isinstance(x, tuple) else getattr(x, "size", 0) for x in arguments)


def kernel(function: _F) -> _F:
    """A kernel that only proposes. Its sums may be reordered, which lets loops vectorise."""
    return cast(_F, _Kernel(function, {"reassoc", "contract", "nsz"}))


def strict_kernel(function: _F) -> _F:
    """A kernel whose results users see. It rounds as it is written, whichever way it runs."""
    return cast(_F, _Kernel(function, False))


def expect_work(seconds: float) -> None:
    """Compile from now on, if interpreting the work ahead would take longer than loading does."""
    if seconds > _PATIENCE:
        _Kernel.interpreted = np.inf


def _compile(function: Callable[..., Any], fastmath: set[str] | bool) -> Any:
    """The machine code is cached wherever a folder can be written."""
    import numba

    options = {"nogil": True, "error_model": "numpy", "fastmath": fastmath}
    for _ in range(2):
        try:
            return numba.njit(cache=True, **options)(function)
        except RuntimeError:  # neither the package nor the home folder is writable
            numba.config.CACHE_DIR = _private_folder()
    return numba.njit(**options)(function)


def _private_folder() -> str:
    """A temporary folder that only this user can write, since caches are loaded as code."""
    try:
        folder = Path(tempfile.gettempdir()) / f"fuchsian-cache-{os.getuid()}"
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
    except OSError:
        return ""
    return str(folder) if status.st_uid == os.getuid() and not status.st_mode & 0o077 else ""


def thread_count() -> int:
    """FUCHSIAN_THREADS if it is set, or else the cores that this process may use."""
    setting = os.environ.get("FUCHSIAN_THREADS", "")
    if setting.isascii() and setting.isdigit():
        return min(max(int(setting), 1), 256)
    return core_count()


def in_parallel(jobs: Sequence[Callable[[], _T]]) -> list[_T]:
    """The results of jobs that run kernels. They must not touch PARI or ball precision."""
    threads = min(thread_count(), len(jobs))
    if threads <= 1:
        return [job() for job in jobs]
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(lambda job: job(), jobs))
