"""The table of short vectors, in which two that differ by a unit meet."""

import random
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from fuchsian.algebra.orders.short_vectors import Floats
from fuchsian.support.compiled import kernel
from fuchsian.support.progress import checkpoint

from .lattice import OrderLattice, times
from .rows import collide, multiply

_CROWDED_DEGREE = 7  # from here on, many vectors share a norm
_SPREAD = 0x1F3D5B79  # any large odd number keeps an ideal's part of a key apart from the norm's


class CollisionTable:
    """One short vector for each pair of a norm and a left ideal."""

    def __init__(self, lattice: OrderLattice, generator: random.Random) -> None:
        self.lattice, n = lattice, len(lattice.places)
        # The trace of the norm times a random integer of the field is an integer: a hash.
        traces = 2 * lattice.rows[:, ::4]
        self.weights = np.array([generator.getrandbits(13) for _ in traces]) @ traces
        if n >= _CROWDED_DEGREE:
            small = random.Random(1).choices(range(-9, 10), k=16 * n)
            self._elements = np.reshape(small[: 8 * n], (2, -1)) @ lattice.rows
            self._probes = np.reshape(small[8 * n :], (2, -1)) @ lattice.dual
        self.vectors = np.tile([1.0, 0, 0, 0], (1, n)).copy()
        self.keys = self._keys(self.vectors)

    def _keys(self, vectors: Floats) -> NDArray[np.int64]:
        blocks = vectors.reshape(len(vectors), len(self.weights), 4)
        norms = np.einsum("ijk,ijk->ij", blocks, blocks)
        norms[:, 0] -= 2 * (vectors[:, 2] ** 2 + vectors[:, 3] ** 2)
        keys = np.rint(times(norms, self.weights)).astype(np.int64)
        if len(self.weights) >= _CROWDED_DEGREE:
            sizes, positions = np.unique(np.rint(np.abs(norms.prod(axis=1))), return_inverse=True)
            primes = np.array([_simple_prime(size) for size in sizes.tolist()], np.int64)
            sizes, primes = sizes[positions], primes[positions]
            # As in `_divide_by_norm`, the other places give the split one's norm its accuracy.
            norms[:, 0] = np.copysign(sizes / norms[:, 1:].prod(axis=1), norms[:, 0])
            cofactors, order = sizes[:, None] / norms, (self.lattice.rows, self.lattice.dual)
            _add_ideals(vectors, cofactors, primes, self._elements, self._probes, order, keys)
        return np.asarray(keys)

    def units(self, new: Floats, source: OrderLattice) -> Floats:
        """The quotients by stored vectors that have norm 1. They lie in the source of the new
        vectors, which are stored only if that is the order itself."""
        known, width = self.vectors.shape
        keys = np.concatenate([self.keys, self._keys(new)])
        self.vectors.resize((len(keys), width), refcheck=False)  # in place: it can be gigabytes
        self.vectors[known:] = new
        order, keep, units = np.argsort(keys, kind="stable"), np.ones(len(keys), np.bool_), []
        keep[known:] = source is self.lattice
        cuts = np.searchsorted(keys[order], keys[order][20_000::20_000]).tolist()
        for part in (order[i:j] for i, j in pairwise([0, *cuts, len(order)])):
            checkpoint(f"matching {len(keys):,} short vectors")
            out = np.empty((len(part), width))
            found = collide(self.vectors, part, keys, known, source.rows, source.dual, keep, out)
            units.append(out[:found].copy())
        self.keys = keys[keep]
        self.vectors.resize((len(self.keys), width), refcheck=False)
        np.compress(keep[known:], new, axis=0, out=self.vectors[known:])
        return np.concatenate(units)


@lru_cache(maxsize=1 << 14)
def _simple_prime(size: float) -> int:
    """The largest prime from 11 on that divides the number just once; 0 if there is none."""
    factors = fmpz(int(size)).factor() if 1 < size < 2**30 else []
    return max((int(p) for p, exponent in factors if exponent == 1 and p > 10), default=0)


@kernel
def _reduce_modulo(z: Any, p: int, rows: Any, dual: Any, scratch: Any) -> None:
    """Replace an element of the order by a short one that is congruent to it."""
    for i in range(len(z)):
        coordinate = 0.0
        for k in range(len(z)):
            coordinate += dual[i, k] * z[k]
        scratch[i] = np.rint(coordinate) - p * np.rint(coordinate / p)
    z[:] = 0.0
    for i in range(len(z)):
        for k in range(len(z)):
            z[k] += scratch[i] * rows[i, k]


@kernel
def _add_ideals(
    vectors: Any, cofactors: Any, primes: Any, elements: Any, probes: Any, order: Any, keys: Any
) -> None:
    """Mix into each key the point of P¹(F_p) that names the vector's left ideal at p.

    There x is a matrix of rank one, and up to a scalar x̄·j·x depends on its row alone. The
    cofactor of the norm vanishes at the other primes over p.
    """
    z, scratch = np.empty(vectors.shape[1]), np.empty(vectors.shape[1])
    for k in range(len(vectors)):
        p = primes[k]
        for j in range(len(elements) if p else 0):
            multiply(vectors[k], elements[j], True, False, z)
            multiply(z, vectors[k], False, False, z)
            _reduce_modulo(z, p, order[0], order[1], scratch)  # or doubles lose the sums below
            first = second = 0.0
            for i in range(len(z)):
                value = z[i] * cofactors[k, i // 4]
                first, second = first + probes[0, i] * value, second + probes[1, i] * value
            ratio, base, power = int(np.rint(first)) % p, int(np.rint(second)) % p, p - 2
            if not ratio and not base:
                continue
            while power:  # Fermat's inverse; it takes 0 to 0, which only joins two buckets
                if power & 1:
                    ratio = ratio * base % p
                base, power = base * base % p, power >> 1
            keys[k] += (ratio + 1) * _SPREAD
            break
