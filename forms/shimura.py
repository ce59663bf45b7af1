"""The homology of a Shimura curve at any level, from the domains and the words of level one."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import accumulate

import numpy as np
from flint import fmpz_mat

from fuchsian.algebra.fields.ideals import Ideal
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.fields.residues import Ints, ProjectiveLine
from fuchsian.algebra.orders.splitting import Splitting

from .components import ShimuraCurve
from .correspondences import Component, Correspondence, Cover, ReducedLattice
from .homology import Homology

_COFACTOR_SIGNS = np.array([[1, -1], [-1, 1]])[..., None]


@lru_cache(maxsize=256)
def _splitting(curve: ShimuraCurve, line: ProjectiveLine) -> fmpz_mat:
    return Splitting(curve.order, line.ideal).table()


@lru_cache(maxsize=64)
def _integers(curve: ShimuraCurve, lattice: ReducedLattice) -> fmpz_mat:
    """A basis in the first order's integers, up to a factor that moves no point of a line."""
    return fmpz_mat(curve.order.integer_rows([x * curve.scale for x in lattice.basis]))


@lru_cache(maxsize=1024)
def _matrices(curve: ShimuraCurve, lattice: ReducedLattice, line: ProjectiveLine) -> Ints:
    """Those of a basis, modulo the line's ideal."""
    entries = (_integers(curve, lattice) * _splitting(curve, line)).entries()
    return line.residues(
        np.reshape([int(x % line.modulus) for x in entries], (len(lattice.basis), 2, 2, -1))
    )


@lru_cache(maxsize=64)
def _moves(curve: ShimuraCurve, component: Component, line: ProjectiveLine) -> Ints:
    sides = line.combinations(component.sides, _matrices(curve, component.lattice, line))
    return line.index(line.times(np.arange(len(line))[:, None], sides))


def _row_spaces(line: ProjectiveLine, matrices: Ints) -> Ints:
    """The point that the rows of each matrix span, if it has rank one."""
    first, second = matrices[:, 0], matrices[:, -1]
    return line.index(np.where(line.is_primitive(first)[:, None, None], first, second))


class ShimuraHomology(Homology):
    def __init__(self, curve: ShimuraCurve, level: Ideal) -> None:
        super().__init__(level, curve.ramified)
        self.curve, self._covers = curve, dict[Component, Cover]()
        for component in curve.components:
            moved = [_moves(curve, component, line)[x] for line, x in self.split(self.points)]
            moves = self.joined(moved, (len(self.points), len(component.sides)))
            self._covers[component] = Cover(component, moves)
        self.surfaces = [cover.surface for cover in self._covers.values()]
        self._ends = list(accumulate((surface.rank for surface in self.surfaces), initial=0))

    def at_level(self, level: Ideal) -> Homology:
        return ShimuraHomology(self.curve, level)

    def _starts(self, operator: Correspondence, points: Ints) -> tuple[Ints, Ints]:
        """For a cycle through the point x, each coset α has a path, which starts at x·ᾱ."""
        parts = []
        for line, x in self.split(points):
            table = line.times(x, self._conjugates(operator, line)[:, None])
            parts.append(line.index(line.combinations(operator.elements, table)).T)
        return np.arange(operator.degree), self.joined(parts, (len(points), 1))

    def _involuted(self, prime: Prime, operator: Correspondence, points: Ints) -> tuple[Ints, Ints]:
        """An involution takes only the α whose row is x at its prime. There x·ᾱ is 0, and the row
        of ᾱ takes its place."""
        own, x = next((line, x) for line, x in self.split(points) if line.prime == prime)
        matrices = own.combinations(operator.elements, _matrices(self.curve, operator.module, own))
        cosets, parts = np.argsort(_row_spaces(own, matrices))[x], []
        for line, x in self.split(points):
            chosen = line.combinations(operator.elements[cosets], self._conjugates(operator, line))
            parts.append(
                _row_spaces(line, chosen if line is own else line.times(x, chosen)[:, None])
            )
        return cosets[:, None], self.joined(parts)[:, None]

    def _conjugates(self, operator: Correspondence, line: ProjectiveLine) -> Ints:
        matrices = _matrices(self.curve, operator.module, line)
        return np.asarray(matrices[:, ::-1, ::-1].swapaxes(1, 2) * _COFACTOR_SIGNS)

    def hecke(self, prime: Prime, cycles: Sequence[int]) -> Ints:
        """This is the involution, too, at a prime of the level or of the discriminant."""
        rows, numbers = np.zeros((len(cycles), self.rank), np.int64), np.array(cycles)
        sources = np.searchsorted(self._ends, numbers, "right") - 1
        starts = partial(self._involuted, prime) if prime in self.level else self._starts
        for source in set(sources.tolist()):
            operator = self.curve.operator(source, prime, self.level.get(prime, 1))
            ends, is_here = (operator.module.source, operator.module.target), sources == source
            target = self.curve.components.index(ends[1])
            rows[is_here, self._ends[target] : self._ends[target + 1]] = operator.image(
                self._covers[ends[0]],
                self._covers[ends[1]],
                numbers[is_here] - self._ends[source],
                partial(starts, operator),
            )
        return rows

    def atkin_lehner(self, prime: Prime) -> Ints:
        return self.hecke(prime, range(self.rank))

    def symmetries(self, component: int) -> Iterator[Ints]:
        cover = self._covers[self.curve.components[component]]
        for operator in self.curve.symmetries[component]:
            starts = partial(self._starts, operator)
            yield operator.image(cover, cover, range(cover.surface.rank), starts)
