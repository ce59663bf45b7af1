"""Places for labels, so that none covers another, a mark or a line.

Points of the page are complex numbers, and so is the size of a label: its width and height.
"""

import re
from dataclasses import dataclass, field

import numpy as np

from .arcs import Points

_TURNS = np.exp(1j * np.pi * np.arange(24) / 12)
_GAPS = np.array([0.2, 0.5, 1.2, 2, 3, 4, 5, 6, 7.5])  # between a label and its anchor, in ems
_NEAR = 1.0  # a label with a wider gap needs a leader line


@dataclass(frozen=True)
class Label:
    """A formula, the middle of its box, and the ends of its leader line if it needs one."""

    text: str
    place: complex
    leader: tuple[complex, complex] | None


def side_name(letter: int) -> str:
    return f"g_{{{abs(letter)}}}" + "^{-1}" * (letter < 0)


def text_size(formula: str) -> complex:
    r"""About the box of a formula in TeX, in ems.

    >>> text_size("12"), text_size(r"\alpha^{-1}").real < text_size(r"\alpha\beta\gamma").real
    ((1.5+1.1j), True)
    """
    glyphs = re.sub(r"\\[A-Za-z]+", "x", formula)
    # A subscript lies under the exponent that follows it.
    glyphs = re.sub(r"_\{\w{1,2}\}(?=\^\{-1)", "", glyphs)
    small = "".join(re.findall(r"[_^](\{[^}]*\}|.)", glyphs))
    width = 0.6 * len(re.sub(r"[{}_^]", "", glyphs)) - 0.1 * len(re.sub(r"[{}]", "", small))
    return complex(width + 0.3, 1.4 if small else 1.1)


def halfway(line: Points) -> tuple[complex, complex]:
    """The middle of a line as the eye sees it, and the line's direction there."""
    steps = np.diff(line)
    lengths = np.cumsum(np.abs(steps))
    k = int(np.searchsorted(lengths, lengths[-1] / 2))
    return complex(line[k] + steps[k] / 2), complex(np.exp(1j * np.angle(steps[k])))


def arrowhead(line: Points, size: float) -> Points:
    """A triangle halfway along a line. It points backwards if the size is negative."""
    middle, along = halfway(line)
    return np.asarray(middle + np.array([1, -1 + 0.7j, -1 - 0.7j]) * along * size)


@dataclass
class Lettering:
    """A page between two corners, on which each label takes the best place that is still free."""

    em: float
    low: complex
    high: complex
    ink: Points  # points of the lines and marks, which labels avoid if they can
    _boxes: list[tuple[complex, complex]] = field(default_factory=list)

    def reserve(self, points: Points, ems: float) -> None:
        """Keep labels off the marks of this diameter."""
        self._boxes += [(z, (1 + 1j) * ems * self.em / 2) for z in points]

    def place(self, text: str, anchor: complex, towards: complex) -> Label | None:
        """Near the anchor, in this direction if possible. None if there is no room."""
        half, turns = text_size(text) * self.em / 2, towards * _TURNS
        to_border = 1 / np.maximum(abs(turns.real) / half.real, abs(turns.imag) / half.imag)
        gaps = _GAPS[:, None] + np.zeros(len(turns))
        places = anchor + turns * (to_border + gaps * self.em)
        cost = gaps + 0.3 * (1 - _TURNS.real)
        cost += 6 * _within(places[..., None] - self.ink, half).any(axis=-1)
        free = _within(places - (self.low + self.high) / 2, (self.high - self.low) / 2 - half)
        leaders = anchor + (turns * gaps * self.em)[..., None] * np.linspace(0.1, 1, 12)
        for middle, other in self._boxes:
            free &= ~_within(places - middle, half + other)
            cost += 4 * (gaps > _NEAR) * _within(leaders - middle, 0.8 * other).any(axis=-1)
        if not free.any():
            return None
        gap, turn = np.unravel_index(np.where(free, cost, np.inf).argmin(), cost.shape)
        self._boxes.append((places[gap, turn], half))
        leader = None
        if _GAPS[gap] > _NEAR:
            leader = anchor, complex(anchor + turns[turn] * _GAPS[gap] * self.em)
            self.ink = np.concatenate([self.ink, np.linspace(*leader, 16)])
        return Label(text, complex(places[gap, turn]), leader)

    def beside(self, text: str, line: Points) -> Label | None:
        """To the right of a line, which for a domain's side is outside."""
        middle, direction = halfway(line)
        return self.place(text, middle, -1j * direction)


def _within(offsets: Points, half: complex) -> np.ndarray:
    return np.asarray((abs(offsets.real) < half.real) & (abs(offsets.imag) < half.imag))
