"""Integer lattices and linear algebra modulo a prime."""

from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from operator import add
from typing import Any, TypeVar

from flint import fmpq_mat, fmpz_mat, fmpz_mod_ctx, fmpz_mod_mat

from fuchsian.support.progress import checkpoint

Rows = list[list[int]]
_M = TypeVar("_M", fmpz_mat, fmpq_mat)


def integer_rows(matrix: Any) -> Rows:
    return [list(map(int, row)) for row in matrix.tolist()]


def _ones(rows: int, columns: int, positions: Iterable[tuple[int, int]]) -> fmpz_mat:
    """Products with such matrices move rows about far more quickly than lists of entries do."""
    matrix = fmpz_mat(rows, columns)
    for position in positions:
        matrix[position] = 1
    return matrix


def identity(size: int) -> fmpz_mat:
    return _ones(size, size, ((k, k) for k in range(size)))


def rows_of_identity(rows: Sequence[int], size: int) -> fmpz_mat:
    return _ones(len(rows), size, enumerate(rows))


_window = lru_cache(maxsize=256)(rows_of_identity)


def interleaved(blocks: Sequence[fmpz_mat]) -> fmpz_mat:
    """The first row of each matrix, then the second of each, and so on."""
    total = blocks[0].nrows() * len(blocks)
    windows = (_window(range(k, total, len(blocks)), total) for k in range(len(blocks)))
    return reduce(add, (e.transpose() * x for e, x in zip(windows, blocks, strict=True)))


def diagonal(blocks: Sequence[_M]) -> _M:
    """Square matrices of one size, down a diagonal."""
    n, total = blocks[0].nrows(), blocks[0].nrows() * len(blocks)
    windows = (_window(range(k, k + n), total) for k in range(0, total, n))
    return reduce(add, (e.transpose() * x * e for e, x in zip(windows, blocks, strict=True)))


def integral(matrix: fmpq_mat) -> fmpz_mat | None:
    """The matrix over Z, or None if an entry is not an integer."""
    numerator, denominator = matrix.numer_denom()
    return numerator if denominator == 1 else None


def krylov(vector: Sequence[int], matrix: fmpz_mat) -> fmpz_mat:
    """The square matrix with rows v, vM, vM², ..."""
    row, rows = fmpz_mat([list(vector)]), []
    for _ in vector:
        rows.append(row.entries())
        row = row * matrix
    return fmpz_mat(rows)


def hermite(rows: Sequence[Sequence[Any]] | fmpq_mat) -> fmpq_mat:
    """The lower triangular Hermite basis of the lattice that rational rows span."""
    numerator, denominator = fmpq_mat(rows).numer_denom()
    mirror = _window(range(numerator.ncols())[::-1], numerator.ncols())
    upper, rank = numerator * mirror, 0
    is_done = upper.is_square() and (mirror * upper).is_hnf()
    upper = mirror * upper if is_done else upper.hnf()
    for column in range(upper.ncols()):
        rank += rank < upper.nrows() and upper[rank, column] != 0
    return fmpq_mat(_window(range(rank)[::-1], upper.nrows()) * upper * mirror) / denominator


def reduce_gram(gram: fmpz_mat) -> fmpz_mat:
    """The unimodular matrix that LLL-reduces a positive definite Gram matrix.

    FLINT cannot be interrupted, so large lattices are reduced a few more rows at a time.
    """
    size = gram.nrows()
    total = identity(size)
    for stop in [*range(48, size, 4), size]:
        if size > 48:
            checkpoint(f"reducing a lattice: {stop} of {size} rows")
        head = fmpz_mat(total.tolist()[:stop])
        _, step = (head * gram * head.transpose()).lll(transform=True, rep="gram", gram="exact")
        total = fmpz_mat((step * head).tolist() + total.tolist()[stop:])
    return total


def modular(rows: Any, p: int) -> fmpz_mod_mat:
    return fmpz_mod_mat(rows, fmpz_mod_ctx(p))


def echelon(rows: Sequence[Sequence[int]], p: int) -> Rows:
    """The reduced echelon basis, modulo p, of the span of the rows."""
    reduced, rank = modular([list(row) for row in rows], p).rref()
    return integer_rows(reduced)[:rank]


def left_kernel(rows: Sequence[Sequence[int]], p: int) -> Rows:
    """A basis, modulo p, of the vectors v with v·rows = 0. It depends on the kernel alone."""
    reduced = echelon(list(zip(*rows, strict=True)), p)
    pivots = {next(j for j, entry in enumerate(row) if entry): row for row in reduced}
    return [
        [-pivots[j][free] % p if j in pivots else int(j == free) for j in range(len(rows))]
        for free in range(len(rows))
        if free not in pivots
    ]


def centred(value: int, p: int) -> int:
    """The residue of least absolute value."""
    return value % p - p if 2 * (value % p) > p else value % p
