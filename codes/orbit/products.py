"""The elements of many paths, exactly.

Multiplying by a side is linear over Q. So for a large code each generation is one array of
integers over one denominator, with a row for each element's 4n coefficients.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import lcm

import numpy as np
from flint import fmpq_mat, fmpq_poly, fmpz_mat

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.codes.channel.gaussian import Indices
from fuchsian.domains.domain import Domain
from fuchsian.groups.group import Group
from fuchsian.support.progress import tracked

from .balls import Path
from .path_tree import Integers, blocks, generations

_SHORT_BITS = 12_000  # Python refuses to print longer integers


def products(domain: Domain, group: Group, paths: Sequence[Path]) -> list[Quaternion]:
    """Each path's element, as the group stores it."""
    algebra, n = domain.algebra, domain.algebra.field.degree
    found = [algebra(1)] * len(paths)
    if _are_many(domain, paths):
        for numbers, rows, denominator in _coefficients(domain, paths):
            for k, row in zip(numbers.tolist(), rows.reshape(-1, 4, n).tolist(), strict=True):
                found[k] = Quaternion(algebra, tuple([fmpq_poly(c, denominator) for c in row]))
    else:
        last = found[:1]
        for tails in generations(paths):
            pairs = tracked(zip(tails.sides, tails.parents, strict=True), "multiplying words", 16)
            last = [domain.sides[side] * last[parent] for side, parent in pairs]
            for k, place in zip(tails.paths, tails.places, strict=True):
                found[k] = last[place]
    return [group.representative(g) for g in tracked(found, "scaling elements")]


def product_texts(domain: Domain, paths: Sequence[Path]) -> list[list[str]] | None:
    """`polynomial_text` of the coordinates of `products`, if they are many, short and of norm 1.

    Only a sign is then left to choose, and no quaternion need be made.
    """
    if not _are_many(domain, paths) or any(g.norm() != 1 for g in domain.generators):
        return None
    texts = [["1", "0", "0", "0"]] * len(paths)
    for numbers, rows, denominator in _coefficients(domain, paths):
        if max(_bits(rows), denominator.bit_length()) > _SHORT_BITS:
            return None
        falling = rows.reshape(len(rows), 4, -1)[:, :, ::-1]
        flat = falling.reshape(len(rows), -1)
        leading = flat[np.arange(len(rows)), (flat != 0).argmax(axis=1)]
        falling = np.where(leading[:, None, None] < 0, -falling, falling)
        columns = (_polynomials(falling[:, k], denominator) for k in range(4))
        for k, row in zip(numbers.tolist(), zip(*columns, strict=True), strict=True):
            texts[k] = list(row)
    return texts


def _are_many(domain: Domain, paths: Sequence[Path]) -> bool:
    """Whether the sides' matrices repay their making."""
    n = domain.algebra.field.degree
    return len(paths) > (4 * n + n * n) * len(domain.sides)


def _bits(rows: Integers) -> int:
    return int(np.abs(rows).max()).bit_length()


def _coefficients(domain: Domain, paths: Sequence[Path]) -> Iterator[tuple[Indices, Integers, int]]:
    """Some paths' numbers, their elements' rows, and the denominator; for all but the identity."""
    algebra, n = domain.algebra, domain.algebra.field.degree
    basis = [unit * algebra.field.generator**k for unit in algebra.basis for k in range(n)]
    exact = [
        fmpq_mat([(side * g).coefficients() for g in basis]).numer_denom()
        for side in tracked(domain.sides, "multiplying sides", 16)
    ]
    scale = lcm(*(int(below) for _, below in exact))
    matrices = [above * (scale // below) for above, below in exact]
    arrays = np.array([_array(matrix) for matrix in matrices])
    room = 62 - _bits(arrays) - (4 * n).bit_length()
    rows: Integers = np.eye(1, 4 * n, dtype=np.int64)
    denominator = 1
    for tails in generations(paths):
        denominator *= scale
        is_short = _bits(rows) <= room and denominator < 2**62
        before = rows.astype(np.int64 if is_short else object, copy=False)
        rows = np.empty((len(tails.sides), 4 * n), before.dtype)
        ends = np.flatnonzero(np.diff(tails.sides, prepend=-1, append=-1)).tolist()
        for start, end in pairwise(ends):  # the tails are in the order of their first sides
            side, parents, own = tails.sides[start], tails.parents[start:end], rows[start:end]
            for part in blocks(end - start, "multiplying words"):
                if is_short:
                    own[part] = before[parents[part]] @ arrays[side].astype(np.int64)
                else:
                    own[part] = _array(fmpz_mat(before[parents[part]].tolist()) * matrices[side])
        if (common := int(np.gcd.reduce(rows, axis=None, initial=denominator))) > 1:
            rows //= common
            denominator //= common
        for part in blocks(len(tails.paths), "writing elements"):
            yield tails.paths[part], rows[tails.places[part]], denominator


def _array(matrix: fmpz_mat) -> Integers:
    return np.array(list(map(int, matrix.entries())), object).reshape(matrix.nrows(), -1)


def _polynomials(falling: Integers, denominator: int) -> list[str]:
    """`polynomial_text` of each row of coefficients, which start at the highest power."""
    columns = []
    for power, column in zip(range(falling.shape[1] - 1, -1, -1), falling.T, strict=True):
        common = np.gcd(column, denominator)
        tops, bottoms = (np.abs(column) // common).tolist(), (denominator // common).tolist()
        variable = "" if power == 0 else "*w" if power == 1 else f"*w^{power}"
        ends = {b: variable if b == 1 else f"/{b}{variable}" for b in set(bottoms)}
        signs = map([" + ", " - "].__getitem__, (column < 0).tolist())
        terms = zip(signs, tops, bottoms, strict=True)
        columns.append([f"{sign}{top}{ends[b]}" if top else "" for sign, top, b in terms])
    sums = "\n".join(["", *map("".join, zip(*columns, strict=True))]).replace(" 1*", " ")
    return [
        text or "0" for text in sums.replace("\n + ", "\n").replace("\n - ", "\n-").split("\n")[1:]
    ]
