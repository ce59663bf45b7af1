"""A lattice of quaternions as a reduced basis of doubles, and its short vectors.

An element is a row of 4n doubles: at each real place, the split ones first, two complex numbers
A and B. Its norm is |A|² - |B|² at a split place and |A|² + |B|² at the others. Whatever is large
or skew in the input is dealt with here, in balls and integers.
"""

from collections.abc import Callable, Sequence
from math import lgamma, log, pi
from typing import Any

import numpy as np
from flint import acb, arb, arb_mat, fmpq_mat, fmpz, fmpz_mat
from numpy.typing import NDArray

from fuchsian.algebra.balls import precision, rising_precision
from fuchsian.algebra.fields.field import FieldElement, Place
from fuchsian.algebra.pari.reduction import vectors_within
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra

Floats = NDArray[np.float64]
Frame = Callable[[], Sequence[tuple[acb, acb]]]  # A and B of 1, I, J, K at the first place
MOST_VECTORS = 500_000  # in one enumeration
_ACCURATE = arb(2.0**-64)
_MARGIN = 24  # bits by which a reduced basis must exceed the errors of rounding


class FloatLattice:
    """`rows` embeds a reduced basis of L/√|norm|, and `change` gives it on the basis of L."""

    def __init__(
        self,
        algebra: QuaternionAlgebra,
        basis: fmpq_mat,
        norm: FieldElement | None = None,
        frame: Frame | None = None,
    ) -> None:
        """The rows of the basis are coefficients on the powers of w times 1, I, J and K."""
        self.algebra, self._frame = algebra, frame
        self.norm = algebra.field(1) if norm is None else norm
        self.places = sorted(algebra.field.places, key=lambda v: v not in algebra.split_places)
        for bits in rising_precision(192, "the embedding of a lattice"):
            with precision(bits):
                embedded = arb_mat(basis) * self._powers(bits)
                scaled = (embedded * 2 ** (bits // 3)).mid().entries()
                rounded = [x.floor().unique_fmpz() for x in scaled]
                short, change = fmpz_mat(basis.nrows(), basis.ncols(), rounded).lll(transform=True)
                reduced = arb_mat(change) * embedded
            least = min(_height(row) for row in short.tolist())
            is_reduced = least > _height(change.entries()) + _MARGIN
            if is_reduced and all(x.rad() < _ACCURATE for x in reduced.entries()):
                break
        self.change: fmpz_mat = change
        self.rows: Floats = np.array([*map(float, reduced.entries())]).reshape(basis.nrows(), -1)

    def _block(self, place: Place, bits: int) -> list[list[arb]]:
        """The four doubles of 1, I, J and K at one place."""
        if self._frame and place == self.places[0]:
            return [[a.real, a.imag, b.real, b.imag] for a, b in self._frame()]
        a, b = place(self.algebra.a, bits), place(self.algebra.b, bits)
        norms = [arb(1), -a, -b, a * b]
        columns = sorted(range(4), key=lambda k: bool(norms[k] < 0))
        return [[abs(norms[r]).sqrt() * int(r == c) for c in columns] for r in range(4)]

    def _powers(self, bits: int) -> arb_mat:
        """The row of each w^k·1, w^k·I, w^k·J and w^k·K."""
        blocks = [self._block(place, bits) for place in self.places]
        roots = [self.algebra.field.roots(bits)[place.index] for place in self.places]
        sizes = [abs(place(self.norm, bits)).rsqrt() for place in self.places]
        powers = [[s * x**k for s, x in zip(sizes, roots, strict=True)] for k in range(len(roots))]
        return arb_mat(
            [
                [x * power for power, block in zip(row, blocks, strict=True) for x in block[r]]
                for r in range(4)
                for row in powers
            ]
        )

    def norms(self, vectors: NDArray[Any]) -> Floats:
        """At each place, the norms of these combinations of the rows, divided by |norm|."""
        signs = np.repeat(np.eye(len(self.places)), 4, axis=0)
        signs.reshape(len(self.places), 4, -1)[: len(self.algebra.split_places), 2:] *= -1
        return np.asarray(np.square(vectors @ self.rows) @ signs)


def _height(entries: Sequence[Any]) -> int:
    return int(max(map(fmpz.bit_length, entries)))


def expected_vectors(rows: Floats, bound: float) -> float:
    """The logarithm of how many vectors a random lattice of this volume has within the bound."""
    half, volume = len(rows) / 2, np.linalg.slogdet(rows)[1]
    return float(half * log(pi * bound) - lgamma(half + 1) - volume)


def short_vectors(rows: Floats, bound: float) -> NDArray[np.int64]:
    """The integer vectors v ≠ 0 with |v·rows|² ≤ bound, one of each pair ±v, up to a limit."""
    scale = 2.0**60 / np.abs(rows).max()
    short, change = fmpz_mat(np.rint(rows * scale).astype(np.int64).tolist()).lll(transform=True)
    unit = int(scale * scale * bound) >> 24
    gram = [[int(x) // unit for x in row] for row in (short * short.transpose()).tolist()]
    found = np.array(vectors_within(gram, 2**24 + 2**12, MOST_VECTORS), np.int64)
    return found.reshape(-1, len(rows)) @ np.array(change.tolist(), np.int64)
