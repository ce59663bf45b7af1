"""Hecke correspondences between norm-one groups, as words in the sides of their domains.

The method is Greenberg and Voight's (Math. Comp. 80, 2011). Write Γ'·α·Γ as the union of the
Γ'·α_a. For a side s of Γ there are a δ in Γ' and a b with α_a·s = ±δ·α_b, and the operator sends
s to the sum of the δ. Each α_a is chosen to move a base point into the domain of Γ'. Then equal
cosets have equal elements, and the words of the δ are short.
"""

from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np
from flint import fmpq_mat, fmpz_mat
from numpy.typing import NDArray

from fuchsian.algebra import lattices
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.residues import Ints
from fuchsian.algebra.orders.ideals import find_norm
from fuchsian.algebra.orders.lattice import Lattice
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.orders.short_vectors import FloatLattice, Floats
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.domain import Domain
from fuchsian.support.errors import LimitError, UndecidedError, require

from . import kernels
from .kernels import COUNT, LARGEST
from .surface import Surface

Table = NDArray[np.int32]
_BASE_POINTS = 4
_MOST_LETTERS = 1 << 28  # so many show that a reduction does not end


class ReducedLattice(Lattice):
    """A lattice on a basis that is short near a domain's centre, for elements of such a norm."""

    def __init__(self, lattice: Lattice, domain: Domain, norm: FieldElement | None = None) -> None:
        frame = domain.chart.basis_in_disc
        self.embedding = FloatLattice(lattice.algebra, lattice.matrix, norm, frame)
        super().__init__(lattice.combinations(self.embedding.change))

    def rows(self, elements: Sequence[Quaternion]) -> Floats:
        """The coordinates of elements of the lattice."""
        rows = lattices.integral(self.coordinates(elements))
        require(rows is not None, "hecke", "an element lies outside its lattice")
        return np.array(lattices.integer_rows(rows), np.float64)


class Component:
    """A connected Shimura curve: an order, and the domain of its units of norm 1."""

    def __init__(self, order: Order, domain: Domain) -> None:
        self.order, self.domain, self.partner = order, domain, np.array(domain.partner)
        self.lattice = ReducedLattice(Lattice(order.basis), domain)
        self.sides = self.lattice.rows(domain.sides)
        a, b = (self.sides @ self.lattice.embedding.rows[:, :4]).view(np.complex128).T
        self.bisectors = np.stack([2 * abs(b) ** 2, 2 * (a * b).real, 2 * (a * b).imag], axis=1)
        t, x, y = np.cross(self.bisectors, np.roll(self.bisectors, -1, axis=0)).T
        # This grows with the argument of each vertex, and costs less.
        angles = np.copysign(1 + x * np.sign(t) / (abs(x) + abs(y)), -y * t)
        self.corners, self.sectors = np.sort(angles), np.resize(np.argsort(angles), len(t) + 1)


class Cover:
    """The curve of a subgroup, from the way `moves[point, side]` in which the sides permute its
    cosets. It has a vertex for each coset, and a dart for each coset and side."""

    def __init__(self, component: Component, moves: Ints) -> None:
        self.moves, darts = moves, np.arange(moves.size).reshape(moves.shape)
        reverse = moves * moves.shape[1] + component.partner
        self.surface = Surface(reverse.ravel(), np.roll(darts, -1, axis=1).ravel())


class Bimodule(ReducedLattice):
    """A lattice on which the target's order acts from the left, and the source's from the right."""

    def __init__(
        self,
        lattice: Lattice,
        source: Component,
        target: Component,
        norm: FieldElement | None = None,
    ) -> None:
        super().__init__(lattice, target.domain, norm)
        self.source, self.target, shape = source, target, (len(self.basis),) * 3
        left = self.rows([g * x for g in target.lattice.basis for x in self.basis])
        right = self.rows([x * g for x in self.basis for g in source.lattice.basis])
        self.left, self.right = left.reshape(shape), right.reshape(shape)
        self._matrices = np.tensordot(target.sides[[*target.partner, 0]], self.left, 1)
        # No sum on the way to a product exceeds this many times the largest coordinate.
        actions = (target, self.left), (source, self.right.swapaxes(0, 1))
        self.growth = max(((1 + abs(end.sides)) @ abs(x).sum(axis=1)).max() for end, x in actions)

    def operator(self, part: Lattice, norm: FieldElement, degree: int) -> "Correspondence":
        """That of an element of this norm in a sublattice, which is known to have one."""
        element = find_norm(part, norm)
        assert element is not None
        return Correspondence(self, self.rows([element])[0], degree)

    def polygon(self, attempt: int) -> kernels.Polygon:
        """With a base point near the centre that is special for no group."""
        shift = 0.03 * np.exp(1j * (attempt + 1))
        a, b = np.ascontiguousarray(self.embedding.rows[:, :4]).view(np.complex128).T
        a, b, target = a + b * shift.conjugate(), a * shift + b, self.target
        salt = [pow(40503, k + 1, 1048573) for k in range(len(a))]
        readout = np.array([a.real, a.imag, b.real, b.imag, salt])
        shape = target.corners, target.sectors, target.bisectors
        return kernels.Polygon(readout, *shape, self._matrices, target.partner)


class _Unsettled(Exception):
    """A point came too near a side for doubles to place it."""


class Correspondence:
    """The double coset of an element of the module, which is known to hold `degree` cosets."""

    def __init__(self, module: Bimodule, element: Floats, degree: int) -> None:
        self.module, self.degree, self._element = module, degree, element
        self._attempt = 0
        self._tables: dict[int, Table] = {}

    def words(self, sides: list[int]) -> Table:
        """For each side and coset: the next coset, and the ends of a word in `letters`.

        It also finds the `elements` α_a. A later call may number them anew.
        """
        while True:
            try:
                if not self._tables:
                    self._find_cosets(sides)
                for side in sides:
                    self._extend(side)
                break
            except _Unsettled:
                self._tables, self._attempt = {}, self._attempt + 1
            except BaseException:  # operators are kept, so an interrupt must leave no half of one
                self._tables = {}
                raise
        if self._orbit.state[LARGEST] * self.module.growth >= 2**53:
            raise LimitError("the domain's sides are too large for exact products in doubles")
        return np.stack([self._tables[side] for side in sides])

    @property
    def elements(self) -> Floats:
        return np.asarray(self._orbit.elements)

    def representatives(self) -> list[Quaternion]:
        """The α_a."""
        self.words([0])
        return self.module.combinations(fmpz_mat(self.elements.astype(np.int64).tolist()))

    def _find_cosets(self, wanted: list[int]) -> None:
        """Close the orbit of the element under more and more sides, until it is large enough."""
        if self._attempt == _BASE_POINTS:
            raise UndecidedError("doubles do not resolve the sides of the domain")
        size, state = len(self._element), np.array([0, 0, abs(self._element).max()], np.int64)
        slots = np.full(2 << self.degree.bit_length(), -1, np.int32)
        letters = np.empty(256 + 16 * self.degree, np.int32)
        self._orbit = kernels.Orbit(np.empty((self.degree, size)), slots, letters, state)
        self._polygon, self.elements[0] = self.module.polygon(self._attempt), self._element
        self._done: dict[int, int] = {}
        unused = np.full((1, 3), -1, np.int32)
        self._solve(np.eye(size), unused, unused, 0)
        for side in chain(wanted, self.module.source.domain.generator_sides):
            self._extend(side)
            while behind := [k for k, row in self._done.items() if row < state[COUNT]]:
                self._extend(behind[0])
            if state[COUNT] == self.degree:
                break
        require(state[COUNT] == self.degree, "hecke", "a double coset has too few cosets")
        if self.degree > 1 and not self._are_distinct():
            raise _Unsettled

    def _extend(self, side: int) -> None:
        """Fill the tables of a side and of its inverse, for the cosets that are known."""
        side, other = sorted((side, int(self.module.source.partner[side])))
        if side not in self._done:
            self._done[side] = 0
            self._tables |= {k: np.full((self.degree, 3), -1, np.int32) for k in (side, other)}
        if (row := self._done[side]) < self._orbit.state[COUNT]:
            action = self.module.source.sides[side] @ self.module.right
            self._done[side] = self._solve(action, self._tables[side], self._tables[other], row)

    def _solve(self, action: Floats, forward: Table, backward: Table, row: int) -> int:
        self._polygon.matrices[-1] = action
        while True:
            row = kernels.extend(self._orbit, self._polygon, forward, backward, row)
            if row == max(self._orbit.state[COUNT], 1):
                return row
            if row < 0 or len(self._orbit.letters) > _MOST_LETTERS:
                raise _Unsettled
            self._orbit = self._orbit._replace(letters=np.tile(self._orbit.letters, 2))

    def _are_distinct(self) -> bool:
        """Whether the elements lie in different cosets, and so in all of them.

        If the sides permute them, they do so transitively, and every coset that is met is met
        equally often. So it is enough that O·α₀ holds no other α_a.
        """
        hits = (np.bincount(x[:, 0] + 1, minlength=self.degree + 1) for x in self._tables.values())
        if not all(counts[1:].all() for counts in hits):
            return False
        ideal = (self.elements[0] @ self.module.left).astype(np.int64)
        inverse, scale = fmpq_mat(fmpz_mat(ideal.tolist())).inv().numer_denom()
        modulus, rows = int(scale), self.elements.astype(np.int64)
        if int(self._orbit.state[LARGEST]) * modulus * len(ideal) >= 2**63:
            rows %= modulus
        for column in (np.array(lattices.integer_rows(inverse), object).T % modulus).astype(int):
            if len(rows) > 1 and column.any():
                rows = rows[rows @ column % modulus == 0]
        return len(rows) == 1

    def image(
        self,
        source: Cover,
        target: Cover,
        cycles: Sequence[int] | Ints,
        starts: Callable[[Ints], tuple[Ints, Ints]] | None = None,
    ) -> Ints:
        """The coordinates on the target of the images of these cycles of the source.

        The image of a cycle is a sum of paths, each of which starts at a (coset, point). With no
        level these are all the (a, 0). Otherwise `starts` makes them, from the cycles' own points.
        """
        out = np.zeros((len(cycles), target.surface.rank), np.int32)
        if out.size:
            walks = [source.surface.walks[cycle] for cycle in cycles]
            points, sides = np.divmod(np.concatenate(walks), source.moves.shape[1])
            ends, (used, steps) = np.cumsum([0, *map(len, walks)]), np.unique_inverse(sides)
            words = self.words(used.tolist()), self._orbit.letters
            pairs = starts(points[ends[:-1]]) if starts else (np.arange(self.degree), out[:, :1])
            firsts = np.stack(np.broadcast_arrays(*pairs), axis=-1, dtype=np.int32)
            kernels.follow(steps, ends, firsts, words, (target.moves, target.surface.classes), out)
        return out.astype(np.int64)
