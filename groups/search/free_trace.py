"""The search for a small trace that gives a free pair, by lattice reduction."""

import random
from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from math import log2

import numpy as np
from flint import arb, arb_mat, fmpz_mat

from fuchsian.algebra import lattices
from fuchsian.algebra.balls import midpoint, precision
from fuchsian.algebra.factoring import factor
from fuchsian.algebra.fields.field import FieldElement, Place
from fuchsian.algebra.fields.standard import standard_view
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.algebra.search.cones import Floats, floats, nearest_planes, uniform
from fuchsian.groups.kinds.free import FreeGroup, is_admissible
from fuchsian.support.progress import checkpoint

_BATCH = 1024
_GRAM_BITS = 24


@lru_cache(maxsize=16)
def least_trace(place: Place) -> FieldElement:
    """The least trace that a seeded lattice search finds."""
    if place.field.degree == 1:
        return place.field(3)
    return next(t for t in _proposals(place) if is_admissible(t, place))


def _proposals(place: Place) -> Iterator[FieldElement]:
    """Likely traces, from boxes that grow along the split place; small ones first."""
    ring, n, generator = place.field.integers, place.field.degree, random.Random(0)
    # A box of width 3 at the other places holds about one point when its length is √d / 3^(n-1).
    expected = max(2, int(log2(ring.discriminant) / 2 - (n - 1) * log2(3)))
    bits = ring.discriminant.bit_length() + 4 * n + 128
    embeddings, basis = ring.embeddings(bits), lattices.identity(n)
    step = max(1, n // 12, n * n // 400)
    # Each reduction starts from the last one, which keeps its entries short.
    for length in _lengths(expected, step):
        checkpoint(f"searching for a trace near 2^{length}")
        basis = _reduction(_squeezed(basis, embeddings, place, length, bits)) * basis
        if length < expected:
            continue
        rows = _box_points(_squeezed(basis, embeddings, place, length, bits), place, generator)
        found = [ring.element((fmpz_mat([row]) * basis).entries()) for row in rows]
        # t → -1 - t keeps the interval (-2, 1), so either sign at the split place will do.
        found = [t if place.sign(t) > 0 else -1 - t for t in found]
        yield from sorted(found, key=lambda t: midpoint(place(t)))


def _lengths(expected: int, step: int) -> Iterator[int]:
    yield from range(20, expected, 20)
    yield from count(expected, step)


def _squeezed(basis: fmpz_mat, embeddings: arb_mat, place: Place, length: int, bits: int) -> Floats:
    """The basis at all places, with the split place shrunk by 2^length."""
    with precision(bits):
        values = arb_mat(basis) * embeddings
        for row in range(values.nrows()):
            values[row, place.index] *= arb(2) ** -length
        return floats(values)


def _reduction(basis: Floats) -> fmpz_mat:
    rounded = fmpz_mat(
        [[round(x * 2.0 ** (2 * _GRAM_BITS)) for x in row] for row in basis.tolist()]
    )
    return lattices.reduce_gram(rounded * rounded.transpose())


def _box_points(basis: Floats, place: Place, generator: random.Random) -> list[list[int]]:
    """Lattice points in (-2, 1) at the other places, by Babai's rounding with random slips."""
    n = len(basis)
    others = np.arange(n) != place.index
    targets = np.tile(-0.5 * others, (_BATCH, 1))
    # A slip costs least along a short Gram-Schmidt vector.
    heights = np.abs(np.diag(np.linalg.qr(basis.T)[1]))
    ease = (heights.min() / heights) ** 2
    found: set[tuple[float, ...]] = set()
    for _ in range(1 + min(n, 48) // 3):
        checkpoint("searching for a trace")
        slips = (2 * uniform(generator, _BATCH, n) - 1) * ease * 3 * uniform(generator, _BATCH, 1)
        rows = nearest_planes(basis, targets, slips)
        values = (rows @ basis)[:, others]
        # The constants -2, ..., 1 lie in every box.
        inside = (np.abs(values + 0.5) < 1.5).all(axis=1)
        inside &= np.abs(values - np.rint(values[:, :1])).max(axis=1) > 1e-9
        found.update(map(tuple, rows[inside]))
    return [[int(c) for c in row] for row in sorted(found)]


def free_group(place: Place) -> FreeGroup:
    """The trace is sought in the field's standard form, so that it is the same for all."""
    view = standard_view(place)
    t = view.preimage(least_trace(view.place))
    # The three norms are far easier to factor than their product.
    hints = [p for shift in (-2, 2, -1) for p in factor(int((t + shift).norm().p) or 1)[0]]
    return FreeGroup(QuaternionAlgebra.of_pair(t * t - 4, t - 1, hints), t)
