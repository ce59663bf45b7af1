"""The elements of many paths, exactly.

Multiplying by a side is linear over Q. So for a large code each generation is one array of
integers over one denominator, with a row for each element's 4n coefficients.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import lcm

import numpy as np
from flint import fmpq_mat, fmpq_poly

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.algebra.quaternions.arrays import IntegerArray, bits, exact_product, integer_array
from fuchsian.codes.channel.gaussian import Indices
from fuchsian.domains.domain import Domain
from fuchsian.groups.group import Group
from fuchsian.support.progress import tracked

from .balls import Path
from .path_tree import blocks, generations


def products(
    domain: Domain, group: Group, paths: Sequence[Path]
) -> Iterator[tuple[int, Quaternion]]:
    """Each path's number and its element, as the group stores it, shortest paths first."""
    algebra, n = domain.algebra, domain.algebra.field.degree
    yield from ((k, algebra(1)) for k, path in enumerate(paths) if not path)
    if len(paths) > (4 * n + n * n) * len(domain.sides):  # the sides' matrices repay their making
        for numbers, rows, denominator in _coefficients(domain, paths):
            for k, row in zip(numbers.tolist(), rows.reshape(-1, 4, n).tolist(), strict=True):
                polys = tuple([fmpq_poly(c, denominator) for c in row])
                yield k, group.representative(Quaternion(algebra, polys))
        return
    last = [algebra(1)]
    for tails in generations(paths):
        pairs = tracked(zip(tails.sides, tails.parents, strict=True), "multiplying words", 16)
        last = [domain.sides[side] * last[parent] for side, parent in pairs]
        for k, place in zip(tails.paths.tolist(), tails.places, strict=True):
            yield k, group.representative(last[place])


def _coefficients(
    domain: Domain, paths: Sequence[Path]
) -> Iterator[tuple[Indices, IntegerArray, int]]:
    """Some paths' numbers, their elements' rows, and the denominator; for all but the identity."""
    algebra, n = domain.algebra, domain.algebra.field.degree
    basis = [unit * algebra.field.generator**k for unit in algebra.basis for k in range(n)]
    exact = [
        fmpq_mat([(side * g).coefficients() for g in basis]).numer_denom()
        for side in tracked(domain.sides, "multiplying sides", 16)
    ]
    scale = lcm(*(int(below) for _, below in exact))
    matrices = [above * (scale // below) for above, below in exact]
    arrays = integer_array([matrix.tolist() for matrix in matrices])
    room = 62 - bits(arrays) - (4 * n).bit_length()
    rows: IntegerArray = np.eye(1, 4 * n, dtype=np.int64)
    denominator = 1
    for tails in generations(paths):
        denominator *= scale
        is_short = bits(rows) <= room and denominator < 2**62
        before = rows.astype(np.int64 if is_short else object, copy=False)
        rows = np.empty((len(tails.sides), 4 * n), before.dtype)
        ends = np.flatnonzero(np.diff(tails.sides, prepend=-1, append=-1)).tolist()
        for start, end in pairwise(ends):  # the tails are in the order of their first sides
            side, parents, own = tails.sides[start], tails.parents[start:end], rows[start:end]
            for part in blocks(end - start, "multiplying words"):
                if is_short:
                    own[part] = before[parents[part]] @ arrays[side].astype(np.int64)
                else:
                    own[part] = exact_product(before[parents[part]], matrices[side])
        if (common := int(np.gcd.reduce(rows, axis=None, initial=denominator))) > 1:
            rows //= common
            denominator //= common
        for part in blocks(len(tails.paths), "writing elements"):
            yield tails.paths[part], rows[tails.places[part]], denominator
