"""The modular curve X₀(N), by Manin's symbols (Cremona, Algorithms for Modular Elliptic Curves).

The symbol (c : d) is the edge from g·0 to g·∞, for a g in SL₂(Z) with that bottom row. These
edges cut the curve into triangles, and its vertices are the cusps.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from math import gcd

import numpy as np

from fuchsian.algebra.fields.ideals import Ideal, ideal_norm
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.fields.residues import Ints

from .homology import Homology
from .surface import Surface


class ModularHomology(Homology):
    def __init__(self, level: Ideal) -> None:
        super().__init__(level)
        self._n = n = ideal_norm(level)
        self._symbols = np.zeros((len(self.points), 2), np.int64)
        for line, points in self.split(self.points):
            q = line.modulus
            self._symbols += line.points[points, :, 0] * (n // q * pow(n // q, -1, q)) % n
        c, d = self._symbols.T
        self.surfaces = [Surface(self._darts(d, -c), self._darts(c + d, d))]

    def at_level(self, level: Ideal) -> Homology:
        return ModularHomology(level)

    def _darts(self, c: Ints, d: Ints) -> Ints:
        rows = np.stack([c, d], axis=-1)[..., None]
        return self.joined([line.index(line.reduced(rows)) for line in self.lines], c.shape)

    def _walks(self, cycles: Sequence[int]) -> tuple[Ints, Ints, Ints]:
        """The symbols (c : d) of these cycles, and the row to which each belongs."""
        walks = [self.surfaces[0].walks[cycle] for cycle in cycles]
        c, d = self._symbols[np.concatenate(walks)].T % self._n
        return c, d, np.repeat(np.arange(len(walks)), [len(walk) for walk in walks])

    def _summed(self, terms: Sequence[tuple[Ints, Ints, Ints]], rows: int) -> Ints:
        """The coordinates of sums of symbols, from arrays of c, d and the row."""
        c, d, owners = np.concatenate([np.zeros((3, 0), int), *terms], axis=1).astype(np.int64)
        classes = self.surfaces[0].classes
        keys, counts = np.unique_counts(owners * len(classes) + self._darts(c, d))
        ends = np.searchsorted(keys, np.arange(rows + 1) * len(classes))
        parts = map(slice, ends, ends[1:])
        sums = [counts[k].astype(float) @ classes[keys[k] % len(classes)] for k in parts]
        return np.array(sums, np.int64)

    def _expanded(self, a: Ints, b: Ints, *start: Ints) -> Iterator[tuple[Ints, Ints, Ints]]:
        """Carry each symbol (c : d), with its row, along the continued fraction of a/b."""
        c, d, rows = start
        while (going := b != 0).any():
            a, b, c, d, rows = a[going], b[going], c[going], d[going], rows[going]
            q = (2 * a + b) // (2 * b)
            a, b, c, d = -b, a - b * q, d, (q % self._n * d - c) % self._n
            yield c, d, rows

    def hecke(self, prime: Prime, cycles: Sequence[int]) -> Ints:
        """By Heilbronn's matrices, which the continued fractions of the p/r give."""
        p, (c, d, rows) = prime.p, self._walks(cycles)
        r = np.tile(np.arange(p) - (p - 1) // 2, len(c))
        u, v, owners = (np.repeat(x, p) for x in (c, d, rows))
        first = u * p % self._n, (v - u * r) % self._n, owners
        terms = [(c, d * p, rows), first, *self._expanded(np.full_like(r, -p), r, *first)]
        return self._summed(terms, len(cycles))

    def atkin_lehner(self, prime: Prime) -> Ints:
        """The path from W·g·0 to W·g·∞ is the difference of two paths to ∞."""
        c, d, rows = self._walks(range(self.rank))
        n, q = self._n, prime.p ** self.level[prime]
        x = pow(q, -1, n // q)
        matrix = np.array([[q * x, (q * x - 1) // (n // q)], [n, q]], object)
        images = matrix @ np.array([self._lift(*pair) for pair in zip(c, d, strict=True)], object)
        start = np.full_like(rows, -1), 0 * rows, rows
        ends = ([*self._expanded(*images[..., k].T, *start)] for k in (0, 1))
        to_infinity, to_zero = (self._summed(terms, self.rank) for terms in ends)
        return to_zero - to_infinity

    def _lift(self, c: int, d: int) -> list[list[int]]:
        """A matrix of SL₂(Z) whose bottom row is this symbol."""
        c = int(c) or self._n
        d = next(x for x in count(int(d), self._n) if gcd(c, x) == 1)
        a = pow(d, -1, c)
        return [[a, (a * d - 1) // c], [c, d]]

    def symmetries(self, component: int) -> Iterator[Ints]:
        """Complex conjugation."""
        c, d, rows = self._walks(range(self.rank))
        yield self._summed([(-c, d, rows)], self.rank)
