"""The primitive closed geodesics up to a length, with a proof that none is missed.

The classes are found in floating point with proved errors. Their traces are then exact.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial

import numpy as np

from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.domain import Domain
from fuchsian.domains.lengths import Length
from fuchsian.domains.words import Word
from fuchsian.support import limits
from fuchsian.support.errors import LimitError
from fuchsian.support.host import cached_property
from fuchsian.support.progress import tracked

from .classes import primitive_classes
from .covers import Cover

LENGTH = 1000


@dataclass(frozen=True)
class Geodesics:
    """The primitive closed geodesics of one length, with a word for each.

    They are conjugacy classes, so g and g⁻¹ count twice unless they are conjugate. Scaled to norm
    1, each has the trace 2cosh(length/2), whose square lies in the field.
    """

    length: Length
    trace_squared: FieldElement
    trace: FieldElement | None  # if it lies in the field
    multiplicity: int
    # A cover can have millions of classes, so a word is found when it is asked for.
    _words: Sequence[Callable[[], Word]] = field(repr=False, compare=False)

    def first_words(self, count: int) -> tuple[Word, ...]:
        return tuple(word() for word in tracked(self._words[:count], "writing words", 64))

    @cached_property
    def words(self) -> tuple[Word, ...]:
        """One element of each class, as a word in the domain's generators."""
        return self.first_words(self.multiplicity)

    def __float__(self) -> float:
        return float(self.length)


def spectrum(domain: Domain, max_length: float, cover: Cover | None = None) -> list[Geodesics]:
    """The lengths up to the bound, shortest first."""
    bound = limits.positive_number("the largest length", max_length)
    if bound > LENGTH:
        raise LimitError(f"the largest length is past the limit of {LENGTH:,}")
    listed = cover.whole if cover else domain
    classes: dict[FieldElement, tuple[Quaternion, list[Callable[[], Word]]]] = {}

    @lru_cache(maxsize=1 << 16)  # the halves of long words recur
    def product(sides: tuple[int, ...]) -> Quaternion:
        half = len(sides) // 2
        return product(sides[:half]) * product(sides[half:]) if half else listed.sides[sides[0]]

    def words_of(g: Quaternion) -> list[Callable[[], Word]]:
        return classes.setdefault(g.trace() ** 2 / g.norm(), (g, []))[1]

    found = cover.classes(bound) if cover else primitive_classes(domain, bound)
    for sides, length in tracked(found, "computing the traces", 64):
        if cover is None:
            words_of(product(sides)).append(partial(tuple, [domain.letters[k] for k in sides]))
            continue
        for power, cosets in cover.cycles(sides, int(bound / length * 1.001)):
            element = product(sides) ** power
            words_of(element).extend(partial(cover.word, element, k) for k in cosets.tolist())
    rows, place = [], domain.chart.place
    for squared, (element, words) in classes.items():
        # The two are never equal, since exp(bound) is transcendental.
        if (exact := Length(place, squared)) < bound:
            roots = (
                [element.trace()] if element.norm() == 1 else squared.field.solve(-squared, 0, 1)
            )
            trace = roots[0] * place.sign(roots[0]) if roots else None
            rows.append(Geodesics(exact, squared, trace, len(words), words))
    return sorted(rows, key=lambda row: (float(row.length), row.length))


def systole(domain: Domain, cover: Cover | None = None) -> Geodesics:
    """The shortest closed geodesics. The bound rises, up to the length of the shortest side."""
    traces = np.abs(np.trace(domain.matrices(), axis1=1, axis2=2))
    guess = 2 * math.acosh(traces[traces > 2.001].min(initial=math.inf) / 2) + 1e-6
    # In a normal cover the centre is as near to a systole as any point is, so a side is nearly one.
    bound, leap = 0.0, LENGTH if cover and cover.is_normal else 2
    while True:
        bound = guess if bound < guess < bound + leap else bound + max(1, bound / 16)
        if rows := spectrum(domain, bound, cover):
            return rows[0]
