"""Settings for a process that is ours alone. A host program's other code would feel each."""

import atexit
import gc
import os


def take_over() -> None:
    """Call it before NumPy is imported."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads spin, and matrices are small
    gc.set_threshold(100_000)  # we make few cycles
    atexit.register(gc.freeze)  # and none needs collecting at the end


def core_count() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
