"""The options that ask for a code.

Each is one line, with the function that checks its value and, if a record keeps it among its
choices, the JSON Schema of that. The flag, the keyword, the label and the verifier follow.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Annotated, Any, TypedDict

from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted
from fuchsian.support.options import Option

from .objectives import OBJECTIVES, objective_named
from .specification import Specification

MIRRORS = ("line", "circle")
DESIGN_SNR_DB = 60  # past it, every code that doubles can search carries all its bits
_DECIMAL = {"$ref": "#/definitions/decimal"}
_SIZE, _OBJECTIVE = 16, next(iter(OBJECTIVES))


def _size(size: Any) -> int:
    if isinstance(size, int) and size > 2**limits.RANKED_BITS:
        raise LimitError(f"the size is past the limit of 2^{limits.RANKED_BITS}")
    if (number := limits.whole_number("the size", size, 2, 2**limits.RANKED_BITS)) % 2:
        raise InputError("the size must be even, since each point comes with its negative")
    return number


def _objective(name: Any) -> str:
    objective_named(name)
    return str(name)


def _whole(name: str, least: int, most: int) -> Callable[[Any], int]:
    return lambda value: limits.whole_number(name, value, least, most)


def _bound(name: str) -> Callable[[Any], float]:
    def checked(value: Any) -> float:
        if not 1e-30 < (bound := limits.positive_number(name, value)) < 1e30:
            raise LimitError(f"{name} must lie between 1e-30 and 1e30")
        return bound

    return checked


def _snr(value: Any) -> float:
    if not isinstance(value, Real) or not abs(float(value)) <= DESIGN_SNR_DB:
        raise InputError(f"--snr is a number within ±{DESIGN_SNR_DB} dB, not {quoted(value)}")
    return float(value) + 0.0


def _words(value: Any) -> list[Any]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [value]
    if not (words := list(value)):
        raise InputError("--words needs at least one element")
    return words


def _frame(value: Any) -> list[str]:
    from .orbit.frames import read_frame

    return read_frame(value)


def _mirror(name: Any) -> str | None:
    """The line is the default, so a record does not state it."""
    if name not in MIRRORS:
        raise InputError(f"the mirror must be {' or '.join(MIRRORS)}, not {quoted(name)}")
    return None if name == "line" else str(name)


def _switch(value: Any) -> bool | None:
    return True if value else None


# fmt: off
class CodeChoice(TypedDict, total=False):
    size: Annotated[int | None, Option(
        "Q", f"the number of codewords, even; 2^128 works (default {_SIZE})"), _size,
        {"$ref": "#/definitions/natural"}]
    max_depth: Annotated[int | None, Option(
        "L", "the most reduction steps that a codeword may need"),
        _whole("the depth bound", 0, limits.DEPTH),
        {"type": "integer", "minimum": 0, "maximum": 2147483647}]
    objective: Annotated[str | None, Option(
        None, "; ".join(f"{name}: {entry.help}" for name, entry in OBJECTIVES.items())
        + f" (default {_OBJECTIVE})", choices=tuple(OBJECTIVES)), _objective,
        {"type": "string", "pattern": "^[a-z_]{1,40}$"}]
    mirror: Annotated[str | None, Option(
        None, "the curve between the code's two parts: line, the paper's ±, or circle, which is "
        "usually better from 64 points (default line)", choices=MIRRORS), _mirror,
        {"const": "circle"}]
    max_radius: Annotated[float | None, Option(
        "R", "the largest modulus of a codeword"), _bound("the radius"), _DECIMAL]
    min_distance: Annotated[float | None, Option(
        "D", "the least distance between codewords"), _bound("the minimum distance"), _DECIMAL]
    graph_size: Annotated[int | None, Option(
        "N", "store a word graph of at least this many elements"),
        _whole("the word graph's size", 1, limits.GRAPH_SIZE)]
    snr: Annotated[float | None, Option(
        "DB", "the Es/N0 at which the information is to be greatest"), _snr, _DECIMAL]
    words: Annotated[Sequence[Any] | None, Option(
        "W", "your own elements: words such as 'g1*g2^-1', or quaternions",
        nargs="+", action="extend"), _words,
        {"type": "array", "items": {"$ref": "#/definitions/word"}, "minItems": 1}]
    frame: Annotated[Sequence[Any] | None, Option(
        "M", "M11 M12 M21 M22: move the points by this Möbius map", nargs=4), _frame,
        {"type": "array", "items": _DECIMAL, "minItems": 4, "maxItems": 4}]
    thorough: Annotated[bool | None, Option(
        None, "also search under each smaller --max-depth, and keep the best code"),
        _switch, {"const": True}]
# fmt: on


_LINES: dict[str, Any] = {
    key: line.__metadata__ for key, line in CodeChoice.__annotations__.items()
}
STORED: dict[str, dict[str, Any]] = {key: line[2] for key, line in _LINES.items() if len(line) > 2}


def choices_of(spec: Specification) -> dict[str, Any]:
    """As a record keeps them."""
    values = ((key, spec.values[key]) for key in STORED if spec.values[key] is not None)
    return {key: repr(value) if STORED[key] is _DECIMAL else value for key, value in values}


def stored_specification(choices: Mapping[str, Any]) -> Specification:
    numbers = {key: float(x) for key, x in choices.items() if STORED.get(key) is _DECIMAL}
    return read_specification({**choices, **numbers})


def read_specification(options: Mapping[str, Any]) -> Specification:
    """The options of a code, checked. Those that contradict each other are refused."""
    values = {
        key: None if options.get(key) is None else line[1](options[key])
        for key, line in _LINES.items()
    }
    words = values["words"]
    name = values["objective"] = values["objective"] or ("words" if words else _OBJECTIVE)
    values["size"] = values["size"] or (_size(2 * len(words)) if words else _SIZE)
    spec, entry = Specification(values), OBJECTIVES[name]
    if entry.needs and values[entry.needs] is None:
        raise InputError(f"--objective {name} needs --{entry.needs}")
    searching = [key for key, other in OBJECTIVES.items() if other.searches]
    takers = {
        "frame": [key for key, other in OBJECTIVES.items() if not other.frames],
        "thorough": searching,
        "mirror": searching,
    }
    for key, other in OBJECTIVES.items():
        takers.setdefault(other.needs, []).append(key)
    for option, names in takers.items():
        if values.get(option) is not None and name not in names:
            option += " circle" * (option == "mirror")
            raise InputError(f"--{option} goes with --objective {' or '.join(names)}, not {name}")
    if spec.mirror and spec.frame:
        raise InputError("--mirror circle chooses its own frame, so it does not go with --frame")
    if words and spec.half != len(words):
        raise InputError(f"{len(words)} words give {2 * len(words)} points, not {spec.size}")
    if spec.is_ranked and (spec.is_bounded or spec.thorough or spec.mirror or not entry.ranks):
        raise InputError(
            "a code too large to list takes the shortest words, with no other aim or bound"
        )
    return spec
