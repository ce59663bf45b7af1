"""Greedy packing: take points in a given order, each far enough from all that were taken."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuchsian.codes.channel.gaussian import Indices, Points, as_pairs
from fuchsian.codes.orbit.mirror import Mirror
from fuchsian.support.compiled import kernel

Doubles = NDArray[np.float64]


class Packings(NamedTuple):
    """A row for each packing."""

    chosen: Indices  # if points are paired, each is followed by its negative
    missing: Doubles  # how many points did not fit
    distance: Doubles  # the least one, or 1.5 times the spacing if that is less
    energy: Doubles
    radius: Doubles


@kernel
def _cell(x: float, width: float) -> int:
    return int(math.floor(min(max(x / width, -4e15), 4e15)))


@kernel
def _pack(points: Any, orders: Any, spacings: Any, is_paired: bool, chosen: Any, out: Any) -> None:
    """The points taken are kept in a hash table of square cells, three spacings wide."""
    size, sheet, mask = chosen.shape[1], points.shape[1] // 2, 15
    while mask < 4 * size:
        mask = 2 * mask + 1
    heads, after = np.empty(mask + 1, np.int64), np.empty(size, np.int64)
    taken = np.empty(size, np.complex128)
    for row in range(len(points)):
        for slot in range(mask + 1):
            heads[slot] = -1
        width, enough = 3 * spacings[row] + 1e-300, spacings[row] ** 2
        count, least, total, peak = 0, 2.25 * enough, 0.0, 0.0
        for k in orders[row]:
            z = points[row, k]
            square = z.real**2 + z.imag**2
            if count == size or not square < math.inf:
                break
            gap = 4 * square if is_paired else math.inf
            left, bottom = _cell(z.real - width / 2, width), _cell(z.imag - width / 2, width)
            for corner in range(4 if enough else 0):
                j = heads[(left + corner // 2) * 37 + bottom + corner % 2 & mask]
                while j >= 0 and gap >= enough:
                    gap = min(gap, (z.real - taken[j].real) ** 2 + (z.imag - taken[j].imag) ** 2)
                    j = after[j]
            if gap < enough:
                continue
            for j in range(k, 2 * sheet if is_paired else k + 1, sheet):  # k, and then its negative
                z = points[row, j]
                slot = _cell(z.real, width) * 37 + _cell(z.imag, width) & mask
                chosen[row, count], taken[count], after[count] = j, z, heads[slot]
                heads[slot], count, total = count, count + 1, total + square
            least, peak = min(least, gap), max(peak, square)
        out[0, row], out[1, row] = size - count, math.sqrt(least)
        out[2, row], out[3, row] = total / size, math.sqrt(peak)


class Packer:
    """Rows of candidates: the points on one side of the mirror, and then their opposites.

    They are taken by increasing modulus. One that is NaN is never taken.
    """

    def __init__(self, points: Points, mirror: Mirror, size: int) -> None:
        self._points, self._is_paired, self._size = points, mirror.is_paired, size
        free = points[:, : points.shape[1] // (1 + mirror.is_paired)]
        self._orders = increasing(free.real**2 + free.imag**2)

    def pack(self, spacings: Any) -> Packings:
        count = len(self._points)
        chosen, figures = np.zeros((count, self._size), np.int64), np.empty((4, count))
        spacings = spacings + np.zeros(count)
        _pack(self._points, self._orders, spacings, self._is_paired, chosen, figures)
        return Packings(chosen, *figures)


def increasing(values: Doubles) -> Indices:
    """Each row's order. Values are compared as 32-bit floats, so that no last bit breaks a tie."""
    keys = values.astype(np.float32).view(np.int32).astype(np.int64)
    keys &= 0x7FFFFFFF  # a NaN may have either sign, and belongs at the end
    return np.sort(keys << 32 | np.arange(values.shape[-1])) & 0xFFFFFFFF


def least_distance(points: Points) -> float:
    from scipy.spatial import cKDTree

    pairs = as_pairs(points)
    return float(cKDTree(pairs).query(pairs, k=2)[0][:, 1].min())
