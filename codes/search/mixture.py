"""The information of a constellation, on a grid of the received plane, so that moves are cheap.

At N₀ = 1, let P(y) be the sum of the densities exp(-|y - x|²)/π over the points x, and let P_c be
the part of it from the points with one value of one bit. With φ(p) = p·log p, in nats,

    M·(log M - GMI) = ∫ m·φ(P) - Σ_c φ(P_c)      and      M·(log M - MI) = ∫ φ(P) + a constant,

for M points of m bits. The integrals are sums over a grid, where a point touches 8 by 8 cells. So
the cost is linear in M, and that of moving one point does not depend on M.
"""

import math
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from fuchsian.codes.channel.gaussian import Indices, Points, as_pairs, energy
from fuchsian.support.compiled import kernel
from fuchsian.support.progress import checkpoint

_STEP = 0.78  # 1.1 standard deviations, at which such sums are good to about 10⁻⁴
_CELLS = 512  # along each axis. The grid wraps around, which matters only above 40 dB
_EMPTY = 1e-7  # less than this in a cell adds nothing that matters
_SWEEPS, _MOVES = 150, 250_000  # the most in an annealing; a sweep tries each point twice
_HEAT = 0.02  # in nats: the mean rise in the loss that is accepted at first


@kernel
def _first(x: float) -> int:
    """The first of the 8 rows or columns that a point touches."""
    return int(math.floor(x / _STEP)) - 3


@kernel
def _add(grid: Any, z: complex, label: int, sign: float) -> complex:
    """Add the point's density, times the sign. With sign 0, return the loss's gradient there."""
    slope, bits, left, bottom = 0j, grid.shape[2] // 2, _first(z.real), _first(z.imag)
    low = bottom * _STEP - z.imag
    first_ratio = math.exp(-_STEP * (2 * low + _STEP))
    for i in range(left, left + 8):
        x, ratio = i * _STEP - z.real, first_ratio  # of the density in one cell to that below it
        density = math.exp(-x * x - low * low) * (_STEP**2 / math.pi)
        for j in range(bottom, bottom + 8):
            u, v = i & _CELLS - 1, j & _CELLS - 1
            if sign:
                grid[u, v, 0] += sign * density
                for bit in range(bits):
                    grid[u, v, 1 + 2 * bit + (label >> bit & 1)] += sign * density
            else:
                odds = 1.0 if bits else grid[u, v, 0] / density
                for bit in range(bits):
                    odds *= grid[u, v, 0] / grid[u, v, 1 + 2 * bit + (label >> bit & 1)]
                slope += complex(x, j * _STEP - z.imag) * (2 * density * math.log(odds))
            density, ratio = density * ratio, ratio * math.exp(-2 * _STEP**2)
    return slope


@kernel
def _integral(grid: Any, stamps: Any, points: Any) -> float:
    """Over the cells that these points touch. A stamp marks each cell as it is counted."""
    stamps[_CELLS, 0] += 1
    total, stamp = 0.0, stamps[_CELLS, 0]
    for z in points:
        left, bottom = _first(z.real), _first(z.imag)
        for i in range(left, left + 8):
            for j in range(bottom, bottom + 8):
                u, v = i & _CELLS - 1, j & _CELLS - 1
                whole = grid[u, v, 0]
                if stamps[u, v] == stamp or whole < _EMPTY:
                    continue
                stamps[u, v] = stamp
                if grid.shape[2] == 1:
                    total += whole * math.log(whole)
                for channel in range(1, grid.shape[2]):
                    part = grid[u, v, channel]
                    if _EMPTY < part < whole - _EMPTY:
                        total += part * math.log(whole / part)
    return total


@kernel
def _add_all(grid: Any, points: Any, labels: Any, sign: float, slopes: Any) -> None:
    for k in range(len(points)):
        slopes[k] = _add(grid, points[k], labels[k], sign)


@kernel
def _clear(grid: Any, points: Any) -> None:
    for z in points:
        for i in range(_first(z.real), _first(z.real) + 8):
            for j in range(_first(z.imag), _first(z.imag) + 8):
                for channel in range(grid.shape[2]):
                    grid[i & _CELLS - 1, j & _CELLS - 1, channel] = 0.0


@kernel
def _swap(grid: Any, points: Any, labels: Any, places: Any) -> float:
    """Exchange the labels at each pair of places. Returns the rise in the total energy."""
    rise = 0.0
    for k in range(len(places)):
        old, new = places[k], places[k ^ 1]
        if labels[old] >= 0:
            _add(grid, points[old], labels[old], -1.0)
            _add(grid, points[new], labels[old], 1.0)
            rise += abs(points[new]) ** 2 - abs(points[old]) ** 2
        if k % 2:
            labels[old], labels[new] = labels[new], labels[old]
    return rise


@kernel
def _sweep(
    grid: Any,
    stamps: Any,
    points: Any,
    labels: Any,
    moves: Any,
    slacks: Any,
    price: float,
    is_paired: bool,
) -> None:
    """Make each move that raises the loss, plus the price of the energy, by less than its slack."""
    places, touched, half = np.empty(4, np.int64), np.empty(4, np.complex128), len(points) // 2
    for row in range(len(moves)):
        for k in range(4):
            places[k] = (moves[row, k % 2] + half * (k // 2)) % len(points)
            touched[k] = points[places[k]]
        if labels[places[0]] < 0 or places[0] == places[1]:
            continue
        # A paired point moves together with its negative. Two labels may also be exchanged alone.
        is_joint = places[1] != places[2] and (labels[places[1]] < 0 or row % 2 == 0)
        count = 4 if is_paired and is_joint else 2
        before = _integral(grid, stamps, touched[:count])
        rise = price * _swap(grid, points, labels, places[:count])
        if _integral(grid, stamps, touched[:count]) - before + rise > slacks[row]:
            _swap(grid, points, labels, places[:count])


class Mixture:
    """The loss of information at one SNR, by symbol or, with `bits`, by bit.

    Points may have any scale. The grid is empty between calls.
    """

    def __init__(self, snr_db: float, bits: int) -> None:
        self._snr, self.bits = 10 ** (snr_db / 10), bits
        self._grid = np.zeros((_CELLS, _CELLS, 1 + 2 * bits))
        self._stamps = np.zeros((_CELLS + 1, _CELLS), np.int64)

    def _filled(self, points: Points, labels: Indices) -> tuple[float, Points]:
        """The scale that gives this SNR, and the points at that scale, which it adds."""
        scale = math.sqrt(self._snr / energy(points))
        _add_all(self._grid, scale * points, labels, 1.0, np.empty_like(points))
        return scale, scale * points

    def _slopes(self, scaled: Points, labels: Indices) -> tuple[Points, float]:
        """The gradient, and how much the loss would fall for a unit of total energy."""
        _add_all(self._grid, scaled, labels, 0.0, slopes := np.empty_like(scaled))
        return slopes, -np.vdot(scaled, slopes).real / (2 * self._snr * len(scaled))

    def loss(self, points: Points, labels: Indices) -> float:
        """In nats, summed over the points."""
        scaled = self._filled(points, labels)[1]
        loss = _integral(self._grid, self._stamps, scaled)
        _clear(self._grid, scaled)
        return loss

    def gradient(self, points: Points, labels: Indices) -> Points:
        """Of `loss`, up to a positive factor."""
        scaled = self._filled(points, labels)[1]
        slopes, price = self._slopes(scaled, labels)
        _clear(self._grid, scaled)
        return np.asarray(slopes + 2 * price * scaled)

    def annealed(self, points: Points, labels: Indices, effort: float, is_paired: bool) -> Indices:
        """The labels after random moves, each to the point nearest to a random spot close by.

        The second half of the points is opposite to the first. A free point has the label -1.
        """
        random, labels, size = np.random.RandomState(3), labels.copy(), np.sum(labels >= 0)
        usable = np.flatnonzero(np.abs(points) < 1e6 * np.abs(points[labels >= 0]).max())
        every = cKDTree(as_pairs(points[usable]))
        sweeps = int(effort * min(_SWEEPS, _MOVES / 2 / size))
        for sweep in range(sweeps):
            checkpoint(f"moving points and labels: {sweep:,} of {sweeps:,} sweeps")
            held = np.flatnonzero(labels >= 0)
            scale, scaled = self._filled(points[held], labels[held])
            starts = held[random.permutation(2 * size) // 2]
            spacing = math.sqrt(self._snr / size) / scale
            lengths = spacing * 10 ** random.uniform(-0.7, 0.6, (2 * size, 1))
            spots = as_pairs(points[starts]) + lengths * random.normal(size=(2 * size, 2))
            moves = np.column_stack([starts, usable[every.query(spots)[1]]])
            if self.bits:  # free points crowd at the mirror, so some moves aim at the code's own
                own = cKDTree(as_pairs(points[held]))
                moves[::3, 1] = held[own.query(spots[::3], [2])[1][:, 0]]
            slacks = random.exponential(size=2 * size) * _HEAT * max(0, 1 - 1.2 * sweep / sweeps)
            price, grids = self._slopes(scaled, labels[held])[1], (self._grid, self._stamps)
            _sweep(*grids, scale * points, labels, moves, slacks - 1e-6, price, is_paired)
            touched = np.append(held, moves[:, 1] - [[0], [len(points) // 2]])
            _clear(self._grid, scale * points[touched])
        return labels
