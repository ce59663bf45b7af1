"""The entry point: runs one command, and turns every way of ending into an exit status."""

import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module

from fuchsian.support.errors import FuchsianError, quoted
from fuchsian.support.process import take_over
from fuchsian.support.progress import time_limit

from . import terminal
from .parser import given, parsed
from .supervisor import INTERRUPTED, fork_worker

_BROKEN_PIPE = 141  # as a shell reports it: the work did not end, so its verdict is unknown
_FAULT = 70  # Python's own status for a crash is 1, which here means that a claim is false


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line on these words, in this process; by default, as the program."""
    terminal.prepare_streams()
    process = os.getpid()
    if argv is None:
        take_over()
        sys.unraisablehook = partial(_end_on_lost_interrupt, process)
    try:
        with terminal.reporting():
            status = _run(sys.argv[1:] if argv is None else argv, supervised=argv is None)
            sys.stdout.flush()
            return status
    except BaseException as error:
        if _is_interrupt(error):
            return _interrupted(process)
        if isinstance(error, BrokenPipeError):
            _abandon_output()
            return _BROKEN_PIPE
        if not isinstance(error, FuchsianError | OSError | MemoryError | UnicodeError):
            if argv is not None or not isinstance(error, Exception):
                raise
            terminal.complain(f"this is a fault in fuchsian; please report it: {_fault(error)}")
            return _FAULT
        try:
            sys.stdout.flush()
        except OSError:
            _abandon_output()
        terminal.complain(_sentence(error))
        return error.exit_status if isinstance(error, FuchsianError) else 2


def _run(words: Sequence[str], supervised: bool) -> int:
    try:
        arguments = parsed(words or ["--help"])
    except SystemExit:  # --help and --version
        return 0
    timeout = getattr(arguments, "timeout", None)
    with time_limit(timeout):
        # A sweep does its long work in processes of its own, and supervises them itself.
        status = fork_worker(timeout) if supervised and arguments.command != "sweep" else None
        return _handled(arguments) if status is None else status


def _handled(arguments: Namespace) -> int:
    module, function = arguments.handler.split(":")
    handler = getattr(import_module(f".handlers.{module}", __package__), function)
    from fuchsian.algebra.expressions.display import in_full
    from fuchsian.support.files import as_input, writing_to

    outputs = (path for path in given(arguments, "output", "picture").values() if path != "-")
    with in_full(getattr(arguments, "full", False)), writing_to(*outputs):
        as_input("/dev/stdin")
        status: int | None = handler(arguments)
    return status or 0


def _is_interrupt(error: BaseException | None) -> bool:
    """Whether Ctrl-C is behind the error; compiled code and imports wrap it in other errors."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None


def _interrupted(process: int) -> int:
    if os.getpid() == process:  # a worker leaves the last word to its supervisor
        terminal.complain("interrupted")
    return INTERRUPTED


def _end_on_lost_interrupt(process: int, lost: "sys.UnraisableHookArgs") -> None:
    """Python drops a Ctrl-C that lands in a finaliser or in a callback, such as the compiler's.

    Nothing can be raised from here, and ending at once is safe, since writes are atomic.
    """
    if _is_interrupt(lost.exc_value):
        os._exit(_interrupted(process))
    sys.__unraisablehook__(lost)


def _fault(error: Exception) -> str:
    import traceback

    last = traceback.extract_tb(error.__traceback__)[-1]
    where = f"{os.path.basename(last.filename)}, line {last.lineno}"
    return f"{type(error).__name__}: {quoted(error, 200)} in {where}"


def _sentence(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "out of memory; ask for a smaller area or size"
    if isinstance(error, UnicodeError):
        return "the input is not UTF-8 text"
    if isinstance(error, OSError) and error.strerror:
        where = "input or output failed" if error.filename is None else quoted(error.filename, 200)
        return f"{where}: {error.strerror}"
    return str(error)


def _abandon_output() -> None:
    """Python flushes standard output as it exits, which would fail a second time."""
    with suppress(OSError, ValueError):
        descriptor = sys.stdout.fileno()
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
