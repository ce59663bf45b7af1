"""H₁ of a curve of level Γ₀(N), with its operators. Its subclasses say which curve.

The cosets of Γ₀(N) are the points of P¹(Z_F/N), so the cells of level one give the cells of every
level (Shapiro's lemma). Cycles are rows: row k of an operator's matrix is the image of cycle k.
"""

from collections.abc import Iterator, Sequence
from math import prod

import numpy as np

from fuchsian.algebra.fields.ideals import Ideal
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.fields.residues import Ints, projective_line

from .surface import Surface


class Homology:
    surfaces: list[Surface]  # one for each component, whose darts run through the points in order

    def __init__(self, level: Ideal, ramified: Sequence[Prime] = ()) -> None:
        self.level, self.ramified = dict(sorted(level.items())), ramified
        self.lines = [projective_line(*power) for power in self.level.items()]
        self.shape = [len(line) for line in self.lines]

    @property
    def rank(self) -> int:
        return sum(surface.rank for surface in self.surfaces)

    def hecke(self, prime: Prime, cycles: Sequence[int]) -> Ints:
        """These rows of T_P, for a prime that divides neither the level nor the discriminant."""
        raise NotImplementedError

    def atkin_lehner(self, prime: Prime) -> Ints:
        """The involution at a prime of the level or of the discriminant."""
        raise NotImplementedError

    def symmetries(self, component: int) -> Iterator[Ints]:
        """Involutions of one component. Their common fixed space holds each form once."""
        raise NotImplementedError

    def at_level(self, level: Ideal) -> "Homology":
        raise NotImplementedError

    def split(self, points: Ints) -> tuple[Ints, ...]:
        """Points of P¹(Z_F/N), as points of the line of each prime power."""
        return np.unravel_index(points, self.shape) if self.lines else ()

    def joined(self, parts: Sequence[Ints]) -> Ints:
        points = np.zeros((), np.int64)
        for part, size in zip(parts, self.shape, strict=True):
            points = points * size + part
        return points

    def old_cycles(self, prime: Prime) -> Iterator[Ints]:
        """For each component, the pull-backs of the cycles of level N/P."""
        exponents = {**self.level, prime: self.level[prime] - 1}
        lower = self.at_level({other: k for other, k in exponents.items() if k})
        parts = zip(self.lines, self.split(np.arange(prod(self.shape))), strict=True)
        below = [x if line.prime != prime else line.below()[x] for line, x in parts]
        kept = [x for x, k in zip(below, exponents.values(), strict=True) if k]
        fibres = np.argsort(lower.joined(kept) + 0 * below[0]).reshape(prod(lower.shape), -1)
        for surface, base in zip(self.surfaces, lower.surfaces, strict=True):
            rows = np.zeros((base.rank, surface.rank), np.int64)
            sides = len(surface.reverse) // fibres.size
            for row, walk in zip(rows, base.walks, strict=True):
                points, steps = np.divmod(walk, sides)
                row += surface.classes[(fibres[points].T * sides + steps).ravel()].sum(axis=0)
            yield rows
