"""Exact linear algebra for operators whose eigenvalues are small real algebraic integers."""

from collections.abc import Sequence
from functools import cache
from itertools import count
from math import isqrt
from typing import Any

from flint import fmpq_mat, fmpz, fmpz_mat, fmpz_poly, nmod_mat

from fuchsian.algebra.fields.residues import Ints
from fuchsian.algebra.lattices import centred, rows_of_identity
from fuchsian.support.progress import checkpoint


def exact(array: Ints) -> fmpz_mat:
    return fmpz_mat(*array.shape, array.ravel().tolist())


def _rows(matrix: Any, places: range) -> Any:
    return rows_of_identity(places, matrix.nrows()) * matrix


def echelon(rows: fmpz_mat) -> fmpq_mat:
    """The reduced echelon basis of their span."""
    reduced, rank = fmpq_mat(rows).rref()
    return _rows(reduced, range(rank))


def kernel(matrix: fmpq_mat | fmpz_mat) -> fmpq_mat:
    """The reduced echelon basis of the v with v·matrix = 0.

    FLINT's vectors each end in their own free variable, so they are a multiple of it, backwards.
    """
    mirror = rows_of_identity(range(matrix.nrows())[::-1], matrix.nrows())
    columns, nullity = (mirror * fmpq_mat(matrix).numer_denom()[0]).transpose().nullspace()
    rows = _rows(columns.transpose(), range(nullity)[::-1]) * mirror
    return fmpq_mat(rows) / (next(filter(None, rows.tolist()[0])) if nullity else 1)


@cache
def prime_past(number: int) -> int:
    return next(k for k in count(number + 1) if fmpz(k).is_probable_prime())


def size_bound(coefficients: Sequence[int]) -> int:
    """∏(1 + |root|) is at most this, for a monic polynomial with real roots, constant term first.

    The top coefficients give the sum of the squares of the roots, and means do the rest.
    """
    degree, (second, first, _) = len(coefficients) - 1, [0, *coefficients][-3:]
    mean = isqrt((first * first - 2 * second << 16) // degree) + 1
    return int((256 + mean) ** degree >> 8 * degree) + 1


def charpoly(top: fmpz_mat, bottom: fmpz) -> fmpz_poly:
    """That of top/bottom, from its residues. The first of them gives its top coefficients."""
    size = top.nrows()
    coefficients, modulus, p = [0] * (size + 1), 1, 1 << 60
    while modulus == 1 or modulus <= 2 * size_bound(coefficients):
        checkpoint(f"a characteristic polynomial of degree {size:,}")
        if bottom % (p := prime_past(p)):
            residues = (nmod_mat(top, p) * pow(int(bottom), -1, p)).charpoly().coeffs()
            step, pairs = pow(modulus, -1, p), zip(coefficients, residues, strict=True)
            coefficients = [c + modulus * centred((int(r) - c) * step, p) for c, r in pairs]
            modulus *= p
    return fmpz_poly(coefficients)
