"""The ring Z_F/P^k and its projective line, on arrays."""

from functools import lru_cache
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuchsian.algebra import lattices
from fuchsian.support.limits import whole_number

from .ideals import ideal_basis, least_integer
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
    >>> line.index(line.times(np.arange(6), line.residues([[[1], [1]], [[0], [1]]]))).tolist()
    [1, 2, 3, 0, 4, 5]
    """

    def __init__(self, prime: Prime, exponent: int) -> None:
        self.prime, self.ideal, ring = prime, {prime: exponent}, prime.field.integers
        self.modulus = least_integer(self.ideal)
        size = whole_number("the norm of a prime power", prime.norm**exponent, 2, RING_SIZE)
        basis = lattices.hermite(ideal_basis(prime.field, self.ideal).tolist())
        self._basis = np.array(lattices.integer_rows(basis))
        self._kept = np.flatnonzero(self._basis.diagonal() > 1)
        self._relations = self._basis[np.ix_(self._kept, self._kept)]
        self._sizes = self._relations.diagonal()
        self._weights = np.array([prod(self._sizes[:k]) for k in range(len(self._kept))])
        self._products = self.residues(
            [lattices.integer_rows(ring.multiplication(ring.basis[k])) for k in self._kept]
        )[:, self._kept]
        self._elements = elements = np.arange(size)[:, None] // self._weights % self._sizes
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

    def reduced(self, sums: NDArray[Any]) -> Ints:
        """The residues that integer combinations of residues stand for."""
        return _reduced(sums.astype(np.int64), self._relations)

    def _numbers(self, residues: Ints) -> Ints:
        return np.asarray(sum(residues[..., k] * weight for k, weight in enumerate(self._weights)))

    def _times(self, x: Ints, y: Ints) -> Ints:
        if len(self._kept) == 1:
            return _reduced(x * y, self._relations)
        # Exact in doubles: with several coordinates, each is at most RING_SIZE^(2/3).
        pairs = x[..., :, None] * y[..., None, :].astype(float)
        return self.reduced(np.tensordot(pairs, self._products))

    def _power(self, x: Ints, exponent: int) -> Ints:
        result = x
        for bit in bin(exponent)[3:]:
            result = self._times(result, result)
            result = self._times(result, x) if bit == "1" else result
        return result

    def is_primitive(self, rows: Ints) -> NDArray[np.bool_]:
        """Whether each pair (u, v) is a point, which it is unless both lie in P."""
        return np.asarray(self._is_unit[self._numbers(rows)].any(axis=-1))

    def index(self, rows: Ints) -> Ints:
        """The number of each point (u : v)."""
        u, v = self._numbers(rows[..., 0, :]), self._numbers(rows[..., 1, :])
        is_finite = self._is_unit[u]
        top, bottom = np.where(is_finite, v, u), np.where(is_finite, u, v)
        ratio = self._numbers(
            self._times(self._elements.take(top, 0), self._inverses.take(bottom, 0))
        )
        return np.where(is_finite, ratio, self._ranks[ratio])

    def times(self, points: Ints, matrices: Ints) -> Ints:
        """The rows (u, v) of these points, times 2×2 matrices. The two arrays are broadcast."""
        terms = self._times(self.points[points][..., None, :], matrices)
        return self.reduced(terms[..., 0, :, :] + terms[..., 1, :, :])

    def combinations(self, weights: NDArray[np.float64], table: Ints) -> Ints:
        """weights·table, for whole weights, where the table lists arrays of residues."""
        if np.abs(weights).max() * self.modulus * len(table) >= 2**53:
            weights = weights % self.modulus
        return self.reduced(np.tensordot(weights, table, 1))

    def below(self) -> Ints:
        """The image of each point modulo P^(k-1), for k > 1."""
        lower = projective_line(self.prime, self.ideal[self.prime] - 1)
        lifts = np.eye(len(self._basis), dtype=np.int64)[self._kept]
        return lower.index(lower.residues(self.points @ lifts))


projective_line = lru_cache(maxsize=256)(ProjectiveLine)


def _reduced(rows: Ints, triangular: Ints) -> Ints:
    """Reduce rows, in place, modulo a lower triangular basis whose first entry kills them all."""
    rows -= rows // triangular[0, 0] * triangular[0, 0]  # NumPy's // is far quicker than its %
    for k in range(len(triangular) - 1, 0, -1):
        if triangular[k, k] < triangular[0, 0]:
            rows -= rows[..., k, None] // triangular[k, k] * triangular[k]
            rows %= triangular[0, 0]
    return rows
