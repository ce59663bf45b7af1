"""Builds the argument parser from the table of commands. Imports nothing heavy."""

import argparse
import re
import textwrap
from collections.abc import Sequence
from functools import partial
from typing import Any, Literal, NoReturn

from fuchsian import __version__
from fuchsian.support.errors import InputError
from fuchsian.support.options import Option

from . import numbers
from .commands import COMMANDS, HEADINGS

_DESCRIPTION = "Quaternion algebras, certified Fuchsian groups, and codes of any rate."
_EPILOGUE = """Examples:
  fuchsian algebra --degree 7 --smallest 3
  fuchsian rate --degree 5
  fuchsian build --degree 3
  fuchsian export --all --output groups.g

`fuchsian COMMAND --help` gives a command's options and examples.
Exit status: 0 done; 1 a claim is false, or the answer is no; 2 bad input or a limit; 3 undecided;
70 a fault in fuchsian; 130 interrupted; 141 the output was closed before the end."""
_VALUE = "\0"  # marks a word as a value; no argument of a process can hold it
_READERS: dict[Any, Any] = {int: numbers.whole, int | None: numbers.whole}
_READERS |= {float: numbers.number, float | None: numbers.number}
_READERS[int | Literal["all"] | None] = lambda word: word if word == "all" else numbers.whole(word)


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def _split_lines(self, text: str, width: int) -> list[str]:
        """Where a help text explains its choices as "name: ...;", each gets a line."""
        parts = re.split(r"(?<=;) (?=\w+: )", text)
        return [line for part in parts for line in textwrap.wrap(part, width)]


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(formatter_class=_Formatter, allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        message = message.replace(_VALUE, "").replace(ascii(_VALUE)[1:-1], "")
        cause = message if len(message) <= 400 else message[:397] + "..."
        raise InputError(f"{cause} (see {self.prog} --help)")


class _ProgramParser(_Parser):
    def format_help(self) -> str:
        """argparse cannot put its commands under headings."""
        lines = ["usage: fuchsian [--help] [--version] COMMAND [options]", "", _DESCRIPTION]
        for heading, commands in HEADINGS.items():
            lines += ["", f"{heading}:", *(f"  {c.name:<12}{c.help}" for c in commands)]
        return "\n".join([*lines, "", _EPILOGUE, ""])


class _CommandParser(_Parser):
    """Lets positional arguments follow options, as in `decode T2 --integers FILE`."""

    _busy = False

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        if self._busy or "--" in (args or ()):  # before Python 3.12, the mixed parse calls back
            return super().parse_known_args(args, namespace)
        self._busy = True
        try:
            return self.parse_known_intermixed_args(args, namespace)
        finally:
            self._busy = False


def _value(option: Option, word: str) -> Any:
    try:
        return _READERS.get(option.type, str)(word.removeprefix(_VALUE))
    except InputError as error:  # argparse would replace the cause by "invalid value"
        raise argparse.ArgumentTypeError(str(error)) from None


def _add(parser: Any, option: Option) -> Any:
    settings: dict[str, Any] = {"help": option.help, "action": "store_true"}
    if option.placeholder or option.choices:
        settings |= {"action": option.action, "nargs": option.nargs, "default": option.default}
        settings |= {"metavar": option.placeholder, "type": partial(_value, option)}
        settings["choices"] = list(option.choices) or None
    if option.default is not None and not option.positional:
        settings["help"] += f" (default {option.default})"
    if option.positional:
        return parser.add_argument(option.key, **settings)
    return parser.add_argument(option.flag, dest=option.key, required=option.required, **settings)


def _usage(options: Sequence[Option]) -> str | None:
    """A command with headings has too many options to repeat in its first line."""
    if not any(option.heading for option in options):
        return None
    arguments = (f"[{option.placeholder} ...]" for option in options if option.positional)
    return " ".join(["%(prog)s [options]", *arguments])


def command_line(files: Any = None) -> argparse.ArgumentParser:
    """`files` tells shtab how to complete the name of a file."""
    parser = _ProgramParser(prog="fuchsian")
    parser.add_argument("--version", action="version", version=f"fuchsian {__version__}")
    commands = parser.add_subparsers(
        dest="command", metavar="COMMAND", required=True, parser_class=_CommandParser
    )
    for command in COMMANDS:
        examples = "".join(f"\n  fuchsian {command.name} {words}" for words in command.examples)
        own = commands.add_parser(
            command.name,
            help=command.help,
            usage=_usage(command.options),
            description=command.help[0].upper() + command.help[1:] + ".",
            epilog="examples:" + examples,
        )
        own.set_defaults(handler=command.handler)
        headings = dict.fromkeys(option.heading for option in command.options if option.heading)
        sections = {heading: own.add_argument_group(heading) for heading in headings}
        for option in command.options:
            action = _add(sections.get(option.heading, own), option)
            if files and option.placeholder in ("FILE", "FOLDER", "RECORD"):
                vars(action)["complete"] = files
    return parser


def parsed(words: Sequence[str]) -> argparse.Namespace:
    """Flags have two dashes, so that -w+1 and -6*(25+11*w) can be values."""
    marked = [_VALUE * (w[:1] == "-" and w[:2] != "--" and w != "-h") + w for w in words]
    return command_line().parse_args(marked)


def given(arguments: argparse.Namespace, *keys: str) -> dict[str, Any]:
    """Those of the options that the user typed, so that defaults live in one place."""
    values = {key: getattr(arguments, key, None) for key in keys}
    return {key: value for key, value in values.items() if value is not None and value is not False}
