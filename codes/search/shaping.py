"""Shaping: orbit points that carry the most information at one SNR.

Gradient ascent first moves QAM's points freely. τ and the frame are then sought under which the
orbit comes nearest to that target, and last single points and labels change while the information
rises. Slot k holds a point with the label of QAM's point k; its negative has that of the opposite.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from fuchsian.codes.channel.gaussian import Indices, Points, energy, qam
from fuchsian.codes.channel.information import bit_table, gradient, losses
from fuchsian.codes.specification import Specification
from fuchsian.support.compiled import kernel
from fuchsian.support.errors import InputError, LimitError
from fuchsian.support.progress import checkpoint

from .request import Choice, Request
from .roaming import OWN, SCALE, TURN, Doubles, Found, View, codewords, extent, place, roam

SHAPED_SIZE = 256  # each trial integrates over every pair of points
_NODES = 8
_ASCENT = 120
_GAIN = 1e-7  # in bits; less may be rounding


@kernel
def _match(candidates: Any, states: Any, target: Any, chosen: Any, scores: Any) -> None:
    """Give each point of the target, turned by the spin, the nearest codeword that is left."""
    xs, ys = np.empty(len(candidates)), np.empty(len(candidates))
    for row, state in enumerate(states):
        place(candidates, state, xs, ys)
        spin, scores[row] = complex(math.cos(state[OWN]), math.sin(state[OWN])), 0.0
        for slot in range(len(target)):
            z = target[slot] * spin
            x, y, least, best = z.real * math.copysign(1, z.imag), abs(z.imag), math.inf, 0
            for k in range(len(xs)):
                square = (xs[k] - x) ** 2 + (ys[k] - y) ** 2
                if square < least * (1 - 1e-9):
                    least, best = square, k
            chosen[slot], xs[best] = best if z.imag >= 0 else best + len(xs), math.inf
            scores[row] -= least


def _grid(size: int) -> tuple[Points, Indices | None]:
    """Half of QAM's points, outermost first; and the labels of those and of their negatives."""
    if size & (size - 1):
        odd = np.arange(1 - 2 * size, 2 * size, 2)
        grid = (odd[:, None] + 1j * odd[size:]).ravel()
        return grid[np.argsort(grid.real**2 + grid.imag**2, kind="stable")[: size // 2][::-1]], None
    scheme = qam(size)
    points, half = scheme.points, np.flatnonzero(scheme.points.real > 0)
    half = half[np.argsort(-np.abs(points[half]).round(9), kind="stable")]
    opposite = np.abs(points[half, None] + points).argmin(axis=1)
    assert scheme.labels is not None
    return points[half], scheme.labels[np.concatenate([half, opposite])]


class _Judge:
    def __init__(self, spec: Specification, by_bit: bool) -> None:
        self._wish, self._amplitude = spec, 10 ** (spec.snr / 20)
        grid, self._labels = _grid(spec.size)
        self._table = None if self._labels is None else bit_table(self._labels)
        self._bits, self._slots = self._table if by_bit else None, np.arange(spec.half)
        self._random = np.random.RandomState(2)
        self._target = self._ascended(grid)
        self.candidates = max(800, 48 * spec.half)
        self.work = self.candidates * (spec.half + 8)

    def _whole(self, half: Points) -> Points:
        return np.asarray(np.outer([1, -1], half).ravel() * self._amplitude / energy(half) ** 0.5)

    def _loss(self, half: Points, bits: Any) -> float:
        """In bits. Outside the bounds it is larger than any within them, and falls towards them."""
        if self._wish.most_ratio < math.inf:
            distance, radius = extent(half)
            if radius > distance * self._wish.most_ratio:
                return 100 + radius / distance
        whole, by_bit = losses(self._whole(half), bits, self._slots, _NODES)
        # Where the SNR is so high that nothing is lost, the nearest pair still decides.
        loss = whole if bits is None else by_bit
        return loss if loss > 1e-4 else 1e-4 - extent(half)[0] / math.sqrt(energy(half))

    def _ascended(self, grid: Points) -> Points:
        """Steps of fixed length, with momentum, on the sphere of energy 1."""
        half = grid / math.sqrt(energy(grid))
        half = half + self._random.uniform(-0.01, 0.01, (len(half), 2)) @ [1, 1j]
        best, least, speed = half, math.inf, np.zeros_like(half)
        for step in range(_ASCENT):
            checkpoint("shaping the target")
            if step % 10 == 0 and (loss := self._loss(half, self._bits)) < least - _GAIN:
                best, least = half, loss
            slopes = gradient(self._whole(half), self._bits, self._slots, _NODES)
            slope = np.subtract(*np.split(slopes, 2))
            slope -= half * np.vdot(half, slope).real / np.vdot(half, half).real
            length = 0.04 * (1 - step / _ASCENT) / math.sqrt(len(half))
            speed = 0.7 * speed - slope * (length / (math.sqrt(energy(slope)) + 1e-12))
            half = ((half + speed) / math.sqrt(energy(half + speed))).round(6)
        return best

    def _matched(self, view: View, states: Doubles) -> tuple[Doubles, Indices]:
        scores, chosen = np.full(len(states), -math.inf), np.empty(len(self._slots), np.int64)
        if len(view.candidates) >= len(chosen):
            _match(view.candidates, states, self._target, chosen, scores)
        return scores, chosen

    def scores(self, view: View, states: Doubles) -> Doubles:
        return self._matched(view, states)[0]

    def _exchanged(self, points: Points, chosen: Indices, bits: Any, replaces: bool) -> Indices:
        """One sweep: each slot tries the codewords nearest to its own, from other slots or new."""
        count, least = len(points) // 2, self._loss(points[chosen], bits)
        for slot in self._slots:
            checkpoint("exchanging points")
            order = np.argsort(np.abs(points - points[chosen[slot]]).astype("f"), kind="stable")
            is_held = np.isin(order % count, chosen % count)
            # Near the real axis codewords crowd, so some from farther off are tried as well.
            ranks = [rank for rank in (0, 1, 2, 3, 5, 9, 17, 40, 90) if rank < np.sum(~is_held)]
            new = order[~is_held][ranks if replaces else slice(0)]
            held = order[is_held][1 : 1 if bits is None else 5 if replaces else 16]
            for other in (*new, *held):
                trial = chosen.copy()
                for holder in np.flatnonzero(chosen % count == other % count):
                    trial[holder] = (chosen[slot] + chosen[holder] - other) % len(points)
                trial[slot] = other
                if (loss := self._loss(points[trial], bits)) < least - _GAIN:
                    chosen, least = trial, loss
        return chosen

    def _polished(self, view: View, state: Doubles, sweeps: int) -> tuple[float, Doubles, Indices]:
        chosen, count = self._matched(view, state[None])[1], len(view.candidates)
        for _ in range(sweeps):
            upper = codewords(view.candidates, state)
            chosen = self._exchanged(np.concatenate([upper, -upper]), chosen, self._bits, True)
            matrices, signs = view.candidates[chosen % count], np.where(chosen < count, 1, -1)
            least = self._loss(signs * codewords(matrices, state), self._bits)
            for _ in range(60):
                trial, size = state.copy(), 10 ** self._random.uniform(-3, -1)
                trial[TURN:SCALE] += (size * self._random.uniform(-1, 1, 2)).round(8)
                loss = self._loss(signs * codewords(matrices, trial), self._bits)
                if loss < least - _GAIN:
                    state, least = trial, loss
        return least, state, chosen

    def finish(self, view: View, states: Sequence[Doubles]) -> Found | None:
        sweeps, count = max(2, min(6, 128 // len(self._slots))), len(view.candidates)
        polished = [self._polished(view, state, sweeps) for state in states]
        loss, state, chosen = min(polished, key=lambda found: round(found[0], 6))
        if loss > 100 or self._labels is None:
            return None if loss > 100 else Found(state, chosen % count, -loss)
        upper = codewords(view.candidates, state)
        for _ in range(sweeps):
            chosen = self._exchanged(np.concatenate([upper, -upper]), chosen, self._table, False)
        own, opposite = np.split(self._labels, 2)
        labels = np.where(chosen < count, [own, opposite], [opposite, own]).ravel().tolist()
        return Found(state, chosen % count, -loss, labels)


def shape(request: Request, by_bit: bool) -> Choice | None:
    size = request.spec.size
    if size > SHAPED_SIZE:
        raise LimitError(f"shaping is limited to {SHAPED_SIZE} points")
    if by_bit and size & (size - 1):
        raise InputError(f"bits need a size that is a power of two, not {size}")
    return roam(request, _Judge(request.spec, by_bit))
