"""An option is declared once, and its flag and its Python keyword both come from that.

A line `name: Annotated[type, Option(...)]` of a TypedDict is a declaration. Editors and type
checkers read the TypedDict, and `options_of` reads it for the parser and for `help`.
"""

import inspect
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from .errors import InputError, quoted

_F = TypeVar("_F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Option:
    """With neither a placeholder nor choices, it is a switch."""

    placeholder: str | None
    help: str
    key: str = ""
    type: Any = str
    default: Any = None
    choices: Collection[str] = ()
    nargs: int | str | None = None
    action: str | None = None
    required: bool = False
    positional: bool = False
    spelling: str = ""  # of the flag, if the key does not give it
    heading: str = ""  # under which --help lists it
    excludes: str = ""  # the keys of the options that it leaves no room for
    needs: str = ""  # the keys of the options without one of which it means nothing
    alone: bool = False  # whether it names a subject by itself
    takes: str | None = None  # the only options of a subject that go with it

    @property
    def flag(self) -> str:
        return self.spelling or "--" + self.key.replace("_", "-")


def option(name: str, placeholder: str | None, help: str, **settings: Any) -> Option:
    """An option such as `--json`, or an argument such as `file`, that only a command has."""
    key = name.removeprefix("--").replace("-", "_")
    return Option(placeholder, help, key, positional=name[0] != "-", **settings)


def options_of(table: Any) -> tuple[Option, ...]:
    """The options that a TypedDict declares."""
    return tuple(
        replace(line.__metadata__[0], key=key, type=line.__origin__)
        for key, line in table.__annotations__.items()
    )


def chosen(call: str, keywords: Mapping[str, Any], *tables: Any) -> dict[str, Any]:
    """The keywords that have a value, all of which must be options of the tables."""
    given = {key: value for key, value in keywords.items() if value is not None}
    if unknown := given.keys() - {key for table in tables for key in table.__annotations__}:
        raise InputError(f"{call} has no option {quoted(min(unknown))}")
    return given


def with_keywords(*tables: Any) -> Callable[[_F], _F]:
    """Spell out a call's `**options` in its signature, for `help` and for notebooks."""

    def decorate(call: _F) -> _F:
        signature, only = inspect.signature(call), inspect.Parameter.KEYWORD_ONLY
        *named, _ = signature.parameters.values()
        named += [
            inspect.Parameter(item.key, only, default=item.default, annotation=item.type)
            for table in tables
            for item in options_of(table)
            if item.key not in signature.parameters
        ]
        vars(call)["__signature__"] = signature.replace(parameters=named)
        return call

    return decorate
