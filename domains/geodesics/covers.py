"""The closed geodesics of a subgroup H of finite index, from those of the whole group G.

A primitive class γ of G permutes the cosets Hx. A cycle of m cosets gives the primitive class
x·γ^m·x⁻¹ of H, and each class arises once in this way, because γ generates its centraliser.
"""

from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np
from flint import acb
from numpy.typing import NDArray

from fuchsian.algebra.balls import precision
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.domain import Domain
from fuchsian.domains.hyperbolic import act
from fuchsian.domains.words import Word, evaluate
from fuchsian.support.errors import require
from fuchsian.support.progress import tracked

from .classes import Class, near_centre, primitive_classes
from .tiles import core_radius

Cosets = NDArray[np.int64]


class Cover:
    """The table proposes how each side of the whole group permutes the cosets; H is coset 0.

    It is proved here: it is a transitive action, of the right degree, in which H fixes 0.
    """

    def __init__(self, domain: Domain, whole: Domain, table: Cosets, is_normal: bool) -> None:
        self.domain, self.whole, self._table, self.is_normal = domain, whole, table, is_normal
        self._cosets = cosets = np.arange(table.shape[1])
        # A tree of shortest paths: the side by which each coset is first reached.
        self._arrival, level = np.where(cosets == 0, 0, -1), cosets[:1]
        while len(level):
            sides, places = np.nonzero(self._arrival[table[:, level]] < 0)
            level, first = np.unique(table[sides, level[places]], return_index=True)
            self._arrival[level] = sides[first]
        relations = [*enumerate(whole.partner), *(c.sides * c.order for c in whole.cycles)]
        members = tracked(domain.generators, "checking the cosets", 64)
        assert whole.area_over_pi is not None
        is_action = (
            domain.area_over_pi == len(cosets) * whole.area_over_pi
            and (self._arrival >= 0).all()
            and all(np.all(self._moved(cosets, sides) == cosets) for sides in relations)
            and all(self._moved(0, whole.sides_of(whole.word(g))) == 0 for g in members)
        )
        require(bool(is_action), "group", "the table of its cosets is wrong")

    def _moved(self, cosets: int | Cosets, sides: Sequence[int]) -> int | Cosets:
        return reduce(lambda moved, side: self._table[side, moved], sides, cosets)

    def classes(self, length: float) -> list[Class]:
        """At least those primitive classes of G that give classes of H up to the length."""
        domain, whole = self.domain, self.whole
        if not self.is_normal:
            return primitive_classes(whole, length)
        # Past half the length, a class counts only if it lies in H. As H is normal, the class then
        # has a member whose axis meets the core of the tile of G that holds H's centre.
        with precision(2 * (domain.working_bits + whole.working_bits)):
            g = whole.reduce(act(domain.chart.to_plane(), acb(0, 1)))[1]
            p, q = g * domain.centre * g.conjugate(), whole.centre
            cosh_squared = (p * q).trace() ** 2 / (4 * p.norm() * q.norm())
            apart = whole.chart.place(cosh_squared - 1).sqrt().asinh()
            radius = float(core_radius(whole).sqrt().acosh() + apart)
        paths = tracked(near_centre(domain, length, radius), "multiplying out words", 64)
        members = (evaluate([domain.letters[k] for k in path], domain.generators) for path in paths)
        return primitive_classes(whole, length, [g * member * g.conjugate() for member in members])

    def cycles(self, sides: Sequence[int], longest: int) -> Iterator[tuple[int, Cosets]]:
        """For each length up to the longest, the least coset of each cycle of that length."""
        step = np.asarray(self._moved(self._cosets, sides))
        starts = moved = self._cosets
        for length in range(1, longest + 1):
            moved = step[moved]
            if (moved == starts).any():
                yield length, starts[moved == starts]
            starts, moved = starts[moved > starts], moved[moved > starts]

    def word(self, element: Quaternion, coset: int) -> Word:
        """A word of the subgroup for x·g·x⁻¹, up to conjugacy, where x leads to the coset."""
        path = []
        while coset:
            path.append(back := self.whole.partner[self._arrival[coset]])
            coset = self._table[back, coset]
        inverse = evaluate([self.whole.letters[k] for k in path], self.whole.generators)
        word = self.domain.word(inverse.conjugate() * element * inverse)
        while word[0] == -word[-1]:
            word = word[1:-1]
        return word
