"""The vertices of a polygon at which doubles, with bounds on their errors, prove it convex.

The bisector of z ↦ (Az + B)/(B̄z + Ā), of norm N = |A|² - |B|², runs from s to e on the unit circle,
in the directions of AB·(|B| ∓ i√N). It crosses the next, and turns left there, if s, s′, e and e′
follow each other anticlockwise. A line from c to d crosses it at a place that moves from s to e as
|c - s||d - s| / |c - e||d - e| grows: map s to 0 and e to ∞, and this is the square of its height.
"""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from fuchsian.algebra.balls import precision
from fuchsian.algebra.quaternions.arrays import Flags, QuaternionArray
from fuchsian.domains.hyperbolic import Chart

Floats = NDArray[np.float64]
_FEWEST = 14  # sides; for fewer, balls are as quick
_ROUNDING = 2.0**-47  # more than is lost in a few dozen steps with numbers of size 1


def doubtful_vertices(
    chart: Chart, sides: QuaternionArray, is_unit: Flags, measured: Collection[int]
) -> tuple[Sequence[int], int]:
    """The vertices that are left to the balls, and how often the others pass the ray through π + i.

    Any other vertex is finite and turns left, and the side that follows it has a positive length.
    """
    if len(sides) < _FEWEST or object in (sides.numerators.dtype, sides.denominators.dtype):
        return range(len(sides)), 0
    with np.errstate(all="ignore"):  # a NaN fails every test
        middle, half, error = _arcs(chart, sides, is_unit)
        # Row k has the sides k, k + 1 and k + 2. Vertex k lies between the first two.
        three = (np.arange(len(sides)) + np.arange(3)[:, None]) % len(sides)
        start, end = (middle * half.conj())[three], (middle * half)[three]
        doubt = 2 * error[three].max(axis=0)  # of a chord, or of the sine of its angle
        first, second = np.stack([start[:2], start[1:], end[:2]]), [start[1:], end[:2], end[1:]]
        is_plain = ((first.conj() * second).imag > doubt).all(axis=(0, 1))
        to_start, to_end = (abs(np.stack([start[::2], end[::2]]) - x[1]) for x in (start, end))
        less, more = to_start[:, 0] + doubt, to_start[:, 1] - doubt
        before, after = to_end[:, 0] - doubt, to_end[:, 1] + doubt
        is_plain &= (np.minimum(more, before) > 0).all(axis=0)
        is_plain &= (less * after).prod(axis=0) < (more * before).prod(axis=0)
        leftness = (middle.imag * np.pi - middle.real)[three[:2]]
        is_plain &= (abs(leftness) > 3 * doubt).all(axis=0)
    is_plain[list(measured)] = False
    passes = is_plain & (leftness[0] < 0) & (leftness[1] > 0)
    return np.flatnonzero(~is_plain).tolist(), int(passes.sum())


def _arcs(
    chart: Chart, sides: QuaternionArray, is_unit: Flags
) -> tuple[NDArray[np.complex128], NDArray[np.complex128], Floats]:
    """The directions of AB and of |B| + i√N, and a bound on the sum of their errors."""
    with precision(128):
        balls = chart.powers_in_disc()
    basis, radii = np.array(balls, float), np.array([float(x.rad()) for x in balls])
    # A sum of m products is wrong by at most m·2⁻⁵² times the sum of their sizes (Higham, 3.1).
    slips = abs(basis) * ((len(basis) // 4 + 4) * 2.0**-52) + 2 * radii + 1e-300
    rows = sides.numerators.reshape(len(sides), -1).astype(float)
    a, b = np.einsum("ij,jk->ik", rows, basis.reshape(-1, 4), order="C").view(complex).T
    slip = np.einsum("ij,j->i", abs(rows), slips.reshape(-1, 4).sum(axis=1))
    size_a, size_b = abs(a), abs(b)
    root = np.where(is_unit, sides.denominators, np.sqrt((size_a - size_b) * (size_a + size_b)))
    # The difference of squares is wrong by less than this, times the root.
    slip += np.where(is_unit, 0, 8 * (slip + size_a * _ROUNDING) * (size_a + slip) / root)
    half = size_b + 1j * root
    # An error e turns z by at most 2e/|z|, and |B| is the least of the three sizes.
    error = 8 * slip / np.minimum(size_a, size_b) + _ROUNDING
    return a / size_a * (b / size_b), half / abs(half), error
