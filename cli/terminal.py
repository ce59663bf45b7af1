"""Text for people: safe characters, colour on a terminal, tables, notes and progress."""

import codecs
import io
import json
import logging
import os
import shutil
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TextIO

_STYLES = {"bold": "1", "red": "31", "green": "32", "yellow": "33", "cyan": "36"}
_ASCII = {"π": "pi", "²": "^2", "√": "sqrt", "−": "-", "≤": "<=", "τ": "tau", "α": "alpha"}
_ASCII |= {"β": "beta", "ζ": "zeta", "⁺": "+", "·": "*"}
_CLEAR_LINE = "\r\x1b[K"
_LOGGED_SECONDS = 30.0  # between lines of progress in a file or a pipe, where they stay


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(_ASCII.get(c, "?") for c in error.object[error.start : error.end]), error.end


def prepare_streams() -> None:
    """Make output work in any encoding, and with a stream that the caller closed."""
    codecs.register_error("fuchsian", _spelled_out)
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="fuchsian")


def plain(value: object) -> str:
    r"""The value as text with no control characters.

    >>> print(plain("a\x1b[2J\nb"))
    a\x1b[2J\nb
    """
    text = str(value)
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def styled(text: str, style: str, stream: TextIO | None = None) -> str:
    if not _is_terminal(stream or sys.stdout) or os.environ.get("NO_COLOR"):
        return text
    return f"\x1b[{_STYLES[style]}m{text}\x1b[0m"


def complain(sentence: str) -> None:
    with suppress(OSError):
        print(styled("fuchsian:", "red", sys.stderr), plain(sentence), file=sys.stderr)


def say(line: str = "") -> None:
    """Print a line of the result, over any line of progress."""
    _reporter.clear()
    print(line)


def print_json(values: Iterable[object]) -> None:
    """One value a line."""
    for value in values:
        say(json.dumps(value))


def print_facts(facts: Iterable[tuple[str, str]]) -> None:
    """One fact a line, with its heading in a column of its own."""
    for heading, text in facts:
        say(f"{styled(f'{heading:<12}', 'cyan')} {plain(text)}")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    cells = [list(headings), *([plain("-" if c is None else c) for c in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for number, row in enumerate(cells):
        line = "  ".join(map(str.ljust, row, widths)).rstrip()
        say(line if number else styled(line, "bold"))


class Reporter(logging.Handler):
    """Sends notes to standard error at once, and progress no faster than people read."""

    def __init__(self) -> None:
        super().__init__()
        self.due = 0.0
        self.drawn = False

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.WARNING:
            self.clear()
            self._write(f"{styled('note:', 'yellow', sys.stderr)} {plain(record.getMessage())}\n")
        elif time.monotonic() >= self.due:
            text = plain(record.getMessage())
            self.drawn = _is_terminal(sys.stderr)
            self.due = time.monotonic() + (0.1 if self.drawn else _LOGGED_SECONDS)
            width = shutil.get_terminal_size().columns - 1
            self._write(_CLEAR_LINE + text[:width] if self.drawn else text + "\n")

    def clear(self) -> None:
        if self.drawn:
            self.drawn = False
            self._write(_CLEAR_LINE)

    def _write(self, text: str) -> None:
        with suppress(OSError):  # nobody is listening, which is no reason to stop the work
            sys.stderr.write(text)
            sys.stderr.flush()


_reporter = Reporter()


@contextmanager
def reporting() -> Iterator[None]:
    """Show the package's notes and progress. Progress starts only once a command is slow."""
    logger = logging.getLogger("fuchsian")
    level = logger.level
    _reporter.due = time.monotonic() + (1.0 if _is_terminal(sys.stderr) else _LOGGED_SECONDS)
    logger.addHandler(_reporter)
    logger.setLevel(logging.INFO)
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it remarks on a read-only home
    try:
        yield
    finally:
        _reporter.clear()
        logger.removeHandler(_reporter)
        logger.setLevel(level)
