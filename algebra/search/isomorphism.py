"""Finding an isomorphism between two algebras over one field. The caller can check it exactly.

An algebra is fixed by the squares of two pure quaternions that anticommute. Short pure elements of
maximal orders have small norms, so by the birthday paradox some norm soon turns up in both
algebras, modulo squares. A second such meeting, at right angles to the first, gives the map.
"""

import random
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice

import numpy as np
from flint import fmpz_mat, nmod_poly
from numpy.typing import NDArray

from fuchsian.algebra.factoring import rational_primes
from fuchsian.algebra.fields.field import Field, FieldElement
from fuchsian.algebra.orders.lattice import Lattice, span
from fuchsian.algebra.orders.short_vectors import FloatLattice
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.support.progress import checkpoint

from .cones import uniform

_CHARACTERS = 40  # a norm modulo squares is known by this many Legendre symbols
_LEAST_PRIME = 4000  # large enough that few norms vanish
_BATCH, _BATCHES = 256, 1500
_Ints = NDArray[np.int64]


def isomorphism(
    source: Sequence[Quaternion], target: Sequence[Quaternion]
) -> tuple[Quaternion, Quaternion] | None:
    """The images of I and J, given generators of a maximal order of each algebra.

    None if the bounded search finds nothing, which happens for huge discriminants.
    """
    orders = source, target
    first = _meeting([_Sampler([x - x.conjugate() for x in order]) for order in orders])
    if first is None:
        return None
    planes = [[i * x - x * i for x in order] for i, order in zip(first, orders, strict=True)]
    second = _meeting(list(map(_Sampler, planes)))
    if second is None:
        return None
    old, new = ((i, j, i * j) for i, j in zip(first, second, strict=True))
    i, j = (
        sum((f * (x.pairing(e) / e.norm()) for e, f in zip(old, new, strict=True)), new[0] * 0)
        for x in source[0].algebra.basis[1:3]
    )
    return i, j


def _meeting(samplers: Sequence["_Sampler"]) -> tuple[Quaternion, Quaternion] | None:
    """A vector from each of the two lattices; the second is scaled to have the first one's norm."""
    seen: list[dict[int, _Ints]] = [{}, {}]
    streams = [sampler.batches(seen[k]) for k, sampler in enumerate(samplers)]
    for _ in range(_BATCHES):
        checkpoint("searching for an isomorphism")
        for key in (key for stream in streams for key in next(stream)):
            if key in seen[0] and key in seen[1]:
                x, y = (sampler.element(seen[k][key]) for k, sampler in enumerate(samplers))
                if scales := x.algebra.field.solve(-x.norm(), 0, y.norm()):
                    return x, y * scales[0]
    return None


class _Sampler:
    """Short vectors of a lattice of pure quaternions."""

    def __init__(self, generators: Sequence[Quaternion]) -> None:
        lattice = span(generators)
        reduced = FloatLattice(lattice.algebra, lattice.matrix)
        self._lattice = Lattice(lattice.combinations(reduced.change))
        lengths = np.linalg.norm(reduced.rows, axis=1)
        self._widths = lengths.min() / lengths

    def element(self, coefficients: _Ints) -> Quaternion:
        return self._lattice.combinations(fmpz_mat([coefficients.tolist()]))[0]

    def batches(self, seen: dict[int, _Ints]) -> Iterator[list[int]]:
        """The new norms of batch after batch, as keys; `seen` is given a vector for each."""
        algebra, generator = self._lattice.algebra, random.Random(0)
        primes, _, is_square = _characters(algebra.field)
        a, b = _residues([algebra.a, algebra.b])
        basis = _residues([c for x in self._lattice.basis for c in x.coordinates])
        basis = basis.reshape(len(self._widths), -1)
        scale = 0.5 / len(self._widths)
        while True:
            # Two-sided exponential coefficients: mostly zero in high rank, as short vectors are.
            draws = uniform(generator, _BATCH, len(self._widths)) - 0.5
            sizes = -np.log(2 * np.abs(draws)) * self._widths * scale
            vectors = np.rint(np.sign(draws) * sizes).astype(np.int64)
            vectors = vectors[vectors.any(axis=1)]
            _, y, z, t = (vectors @ basis).reshape(-1, 4, len(primes)).swapaxes(0, 1) % primes
            norms = (a * b % primes * t * t - a * y * y - b * z * z) % primes
            keys = is_square[np.arange(len(primes)), norms] @ (1 << np.arange(len(primes)))
            new = {k: v for k, v in zip(keys.tolist(), vectors, strict=True) if k not in seen}
            seen.update(new)
            if len(new) < _BATCH / 4:
                scale *= 1.05
            yield list(new)


@lru_cache(maxsize=4)
def _characters(field: Field) -> tuple[_Ints, _Ints, NDArray[np.bool_]]:
    """Primes of degree one, as p and the residue of w, and for each a table of the squares."""
    found = (
        (p, root)
        for p in rational_primes(_LEAST_PRIME)
        for root in sorted(int(root) for root, _ in nmod_poly(field.polynomial, p).roots())
    )
    primes, roots = np.array(list(islice(found, _CHARACTERS))).T
    is_square = np.zeros((_CHARACTERS, primes.max()), np.bool_)
    for row, p in zip(is_square, primes, strict=True):
        row[np.arange(p // 2 + 1) ** 2 % p] = True
    return primes, roots, is_square


def _residues(values: Sequence[FieldElement]) -> _Ints:
    """A row for each value, with its residue at each prime. A pole is read as 0."""
    primes, roots, _ = _characters(values[0].field)
    n, moduli = values[0].field.degree, primes.astype(object)
    tops = np.array(
        [[int(f[k]) for k in range(n)] for f in (x.poly.numer() for x in values)], object
    )
    bottoms = [int(x.poly.denom()) for x in values]
    inverses = {d: [pow(d, p - 2, p) for p in moduli] for d in set(bottoms)}
    powers = np.array([roots.astype(object) ** k % moduli for k in range(n)])
    return np.array(tops @ powers * [inverses[d] for d in bottoms] % moduli, np.int64)
