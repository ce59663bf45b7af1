"""The ring Z_F/P^k and its projective line, on arrays."""

from functools import lru_cache
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuchsian.algebra import lattices
from fuchsian.support.limits import whole_number

from .ideals import ideal_basis
from .primes import Prime

Ints = NDArray[np.int64]
RING_SIZE = 10**7  # the ring's inverses are listed


class ProjectiveLine:
    """P¹(Z_F/P^k). The points (1 : v) are numbered first, and then the (u : 1) with u in P.

    A residue is the last axis of an array. It holds those coordinates on the basis of Z_F that
    are left after reduction by the Hermite basis of the ideal.

    >>> from fuchsian.algebra.fields.cyclotomic import rationals
    >>> from fuchsian.algebra.fields.primes import primes_above
    >>> line = ProjectiveLine(primes_above(rationals(), 2)[0], 2)
    >>> line.points[..., 0].tolist()
    [[1, 0], [1, 1], [1, 2], [1, 3], [0, 1], [2, 1]]
    >>> line.moved(np.arange(6), line.residues([[[1], [1]], [[0], [1]]])).tolist()
    [1, 2, 3, 0, 4, 5]
    """

    def __init__(self, prime: Prime, exponent: int) -> None:
        self.prime, self.exponent, ring = prime, exponent, prime.field.integers
        size = whole_number("the norm of a prime power", prime.norm**exponent, 2, RING_SIZE)
        basis = lattices.hermite(ideal_basis(prime.field, {prime: exponent}).tolist())
        self._basis = np.array(lattices.integer_rows(basis))
        self._kept = np.flatnonzero(self._basis.diagonal() > 1)
        self._relations = self._basis[np.ix_(self._kept, self._kept)]
        self._sizes = self._relations.diagonal()
        self._weights = np.array([prod(self._sizes[:k]) for k in range(len(self._kept))])
        self._products = self.residues(
            [lattices.integer_rows(ring.multiplication(ring.basis[k])) for k in self._kept]
        )[:, self._kept]
        elements = np.arange(size)[:, None] // self._weights % self._sizes
        is_unit = (elements @ np.array(prime.residue_matrix)[self._kept] % prime.p).any(axis=1)
        self._inverses = self._power(elements, int(is_unit.sum()) - 1)
        self._is_unit, self._ranks = is_unit, size - 1 + np.cumsum(~is_unit)
        one = np.broadcast_to(elements[1], elements.shape)
        charts = np.stack([one, elements], axis=1), np.stack([elements, one], axis=1)[~is_unit]
        self.points: Ints = np.concatenate(charts)

    def __len__(self) -> int:
        return len(self.points)

    def residues(self, coordinates: Any) -> Ints:
        """The residues of algebraic integers, given by their coordinates on the basis of Z_F."""
        return _reduced(np.array(coordinates, np.int64), self._basis)[..., self._kept]

    def reduced(self, sums: Ints) -> Ints:
        """The residues that integer combinations of residues stand for."""
        return _reduced(sums.copy(), self._relations)

    def _times(self, x: Ints, y: Ints) -> Ints:
        if len(self._kept) == 1:
            return np.asarray(x * y % self._sizes)
        pairs = (x[..., :, None] * y[..., None, :]) % self._sizes[0]
        return self.reduced(np.tensordot(pairs, self._products))

    def _power(self, x: Ints, exponent: int) -> Ints:
        result = x
        for bit in bin(exponent)[3:]:
            result = self._times(result, result)
            result = self._times(result, x) if bit == "1" else result
        return result

    def is_primitive(self, rows: Ints) -> NDArray[np.bool_]:
        """Whether each pair (u, v) is a point, which it is unless both lie in P."""
        return np.asarray(self._is_unit[rows @ self._weights].any(axis=-1))

    def index(self, rows: Ints) -> Ints:
        """The number of each point (u : v)."""
        u, v = rows[..., 0, :], rows[..., 1, :]
        is_finite = self._is_unit[u @ self._weights]
        top, bottom = np.where(is_finite[..., None], v, u), np.where(is_finite[..., None], u, v)
        ratio = self._times(top, self._inverses[bottom @ self._weights]) @ self._weights
        return np.where(is_finite, ratio, self._ranks[ratio])

    def moved(self, points: Ints, matrices: Ints) -> Ints:
        """Points, as rows, times invertible 2×2 matrices. The two arrays are broadcast."""
        terms = self._times(self.points[points][..., None, :], matrices)
        return self.index(self.reduced(terms[..., 0, :, :] + terms[..., 1, :, :]))

    def below(self) -> Ints:
        """The image of each point modulo P^(k-1). Modulo the unit ideal there is one point."""
        if self.exponent == 1:
            return np.zeros(len(self), np.int64)
        lower = projective_line(self.prime, self.exponent - 1)
        lifts = np.eye(len(self._basis), dtype=np.int64)[self._kept]
        return lower.index(lower.residues(self.points @ lifts))


projective_line = lru_cache(maxsize=256)(ProjectiveLine)


def _reduced(rows: Ints, triangular: Ints) -> Ints:
    """Reduce rows, in place, modulo a lower triangular basis whose first entry kills them all."""
    rows %= triangular[0, 0]
    for k in range(len(triangular) - 1, 0, -1):
        rows -= rows[..., k, None] // triangular[k, k] * triangular[k]
        rows %= triangular[0, 0]
    return rows
