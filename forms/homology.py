"""H₁ of a curve of level Γ₀(N), with its operators. Its subclasses say which curve.

The cosets of Γ₀(N) are the points of P¹(Z_F/N), so the cells of level one give the cells of every
level (Shapiro's lemma). Cycles are rows: row k of an operator's matrix is the image of cycle k.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from fuchsian.algebra.fields.ideals import Ideal
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.fields.residues import Ints, ProjectiveLine, projective_line
from fuchsian.groups.covolume import gamma0_index

from .surface import Surface


class Homology:
    surfaces: list[Surface]  # one for each component, whose darts run through the points in order

    def __init__(self, level: Ideal, ramified: Sequence[Prime] = ()) -> None:
        self.level, self.ramified = dict(sorted(level.items())), ramified
        self.lines = [projective_line(*power) for power in self.level.items()]
        self.points = np.arange(gamma0_index(level))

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

    def split(self, points: Ints) -> Iterator[tuple[ProjectiveLine, Ints]]:
        """Points of P¹(Z_F/N), as points of the line of each prime power."""
        parts = np.unravel_index(points, [*map(len, self.lines), 1])
        return zip(self.lines, parts, strict=False)

    def joined(self, parts: Sequence[Ints], shape: tuple[int, ...] = ()) -> Ints:
        """The reverse. At level one there are no parts, and the shape must be given."""
        points = np.zeros(shape, np.int64)
        for line, part in zip(self.lines, parts, strict=True):
            points = points * len(line) + part
        return points

    def old_cycles(self, prime: Prime) -> Iterator[Ints]:
        """For each component, the pull-backs of the cycles of level N/P."""
        exponents = {**self.level, prime: self.level[prime] - 1}
        lower = self.at_level({other: k for other, k in exponents.items() if k})
        below = [
            x if line.prime != prime else line.below()[x]
            for line, x in self.split(self.points)
            if exponents[line.prime]
        ]
        fibres = np.argsort(lower.joined(below, self.points.shape)).reshape(len(lower.points), -1)
        for surface, base in zip(self.surfaces, lower.surfaces, strict=True):
            rows = np.zeros((base.rank, surface.rank), np.int64)
            sides = len(surface.reverse) // fibres.size
            for row, walk in zip(rows, base.walks, strict=True):
                points, steps = np.divmod(walk, sides)
                row += surface.classes[(fibres[points].T * sides + steps).ravel()].sum(axis=0)
            yield rows
