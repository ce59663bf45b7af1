"""Shaping: orbit points and labels that carry the most information at one SNR.

First, gradient descent finds a target: a free constellation with the mirror's symmetry. Then the
optimiser finds τ and the frame under which the orbit points nearest to the target lose least. Last,
annealing moves single points and labels.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from fuchsian.codes.channel.gaussian import Indices, Points, energy, gray, qam
from fuchsian.support.compiled import kernel
from fuchsian.support.progress import checkpoint

from .greedy import Doubles, increasing, least_distance
from .mixture import Mixture
from .optimiser import Judge, Optimiser
from .request import Choice, Request
from .views import OWN, View

_DESCENT = 150  # steps
_SHARES = (0.6, 0.25, 0.15)  # of the annealing, between which the site moves
_OUTSIDE = 1e6  # the least loss that is given to a code outside the bounds


def _first_shapes(size: int) -> Iterator[tuple[Points, Indices]]:
    """Plain constellations: half of the points, and the labels of those and their negatives."""
    if size < 4 or size & (size - 1):
        steps = np.arange(size // 2)
        yield np.sqrt(steps + 0.5) * np.exp(2.4j * steps), np.arange(size)
        return
    rings = 1 << (size.bit_length() - 3) // 2
    ring, place = np.divmod(np.arange(size), size // rings)
    radii = np.sqrt(-np.log(1 - (ring + 0.5) / rings))
    apsk = radii * np.exp(1j * math.tau * (place + 0.5) * rings / size)
    by_ring, grid = gray(ring) * (size // rings) + gray(place), qam(size)
    for points, labels in ((apsk, by_ring), (grid.points, np.asarray(grid.labels))):
        half = np.flatnonzero(points.imag > 0)
        opposite = np.abs(points[half, None] + points).argmin(axis=1)
        yield points[half], labels[np.concatenate([half, opposite])]


def _descended(half: Points, labels: Indices, mixture: Mixture) -> Points:
    """Steps of falling length against the gradient, with momentum, on the sphere of energy 1."""
    half = half / math.sqrt(energy(half))
    half = half + np.random.RandomState(2).uniform(-0.01, 0.01, (len(half), 2)) @ [1, 1j]
    speed = np.zeros_like(half)
    for step in range(_DESCENT):
        checkpoint("shaping the target")
        slope = np.subtract(*np.split(mixture.gradient(np.append(half, -half), labels), 2))
        length = 0.08 * (1 - step / _DESCENT) / math.sqrt(len(half))
        speed = 0.8 * speed - slope * (length / (math.sqrt(energy(slope)) + 1e-12))
        half = ((half + speed) / math.sqrt(energy(half + speed))).round(6)
    return np.append(half, -half)


@kernel
def _match(xs: Any, ys: Any, target: Any, chosen: Any) -> None:
    squares = np.empty(len(xs), np.float32)
    for slot in range(len(target)):
        x, y, least, nearest = target[slot].real, target[slot].imag, math.inf, 0
        for k in range(len(xs)):
            squares[k] = (xs[k] - x) ** 2 + (ys[k] - y) ** 2
        for k in range(len(xs)):
            if squares[k] < least:
                least, nearest = squares[k], k
        chosen[slot], xs[nearest] = nearest, math.inf


def _matched(points: Points, target: Points) -> Indices:
    """For each point of the target in turn, the nearest of the points that are left."""
    _match(points.real.copy(), points.imag.copy(), target, chosen := np.empty(len(target), int))
    return chosen


class _Fixed(Judge):
    """Scores the code of the same points and labels in every state."""

    def __init__(
        self, mixture: Mixture, most_ratio: float, chosen: Indices, labels: Indices
    ) -> None:
        self.mixture, self.most_ratio = mixture, most_ratio
        self._chosen, self._labels = chosen, labels

    def code(self, points: Points, own: float) -> tuple[Indices, Indices]:
        """The places of the code's points among the candidates, and their labels."""
        return self._chosen, self._labels

    def score(self, points: Points, chosen: Indices, labels: Indices) -> float:
        """Minus the loss. Outside the bounds it is far lower, and rises towards them."""
        if not np.isfinite(points := points[chosen]).all():
            return -math.inf
        ratio = self.most_ratio < math.inf and np.abs(points).max() / least_distance(points)
        if ratio > self.most_ratio:
            return float(-_OUTSIDE * (1 + ratio))
        return -self.mixture.loss(points, labels)

    def scores(self, view: View, states: Doubles) -> Doubles:
        rows = zip(view.points(states), states[:, OWN], strict=True)
        return np.array([self.score(points, *self.code(points, own)) for points, own in rows])


class _Matched(_Fixed):
    """Scores the candidates that are nearest to the target.

    A state's own number turns the target against a line, or scales it against a circle.
    """

    def __init__(self, request: Request, bits: int) -> None:
        spec, self.mirror = request.spec, request.mirror
        # Where the noise is too weak to confuse two points, the gradient says nothing.
        rough = Mixture(min(spec.snr, 10 * math.log10(spec.size) + 3), bits)
        shapes = [(_descended(*shape, rough), shape[1]) for shape in _first_shapes(spec.size)]
        self._target, labels = min(shapes, key=lambda shape: np.float32(rough.loss(*shape)))
        super().__init__(Mixture(spec.snr, bits), spec.most_ratio, np.arange(spec.size), labels)
        self.candidates = max(600, 8 * spec.size)
        # Small codes get less time than large ones, and so does MI, which depends less on the site.
        self.work = (90_000 + 700 * spec.size) * (1 if bits else 3)

    def code(self, points: Points, own: float) -> tuple[Indices, Indices]:
        is_paired, half = self.mirror.is_paired, len(self._target) // 2
        factor = np.exp(2j * math.pi * own) if is_paired else 1.15 * math.exp(own / 2)
        target = self._target * factor
        order = increasing(self.mirror.height(target))[::-1]  # where the orbit is sparse, first
        if not is_paired:
            return _matched(points, target[order]), self._labels[order]
        order = order[order < half]
        order += half * (target[order].imag < 0)  # whichever of the pair is above the axis
        chosen = _matched(points[: len(points) // 2], target[order])
        labels = self._labels[np.append(order, order - half)]
        return np.append(chosen, chosen + len(points) // 2), labels


def _polished(optimiser: Optimiser, judge: _Matched, view: View) -> Choice:
    """In turn, points and labels move with the site fixed, and the site with those fixed."""
    points = view.points((state := view.site.state)[None])[0]
    chosen, labels = judge.code(points, state[OWN])
    for share in _SHARES:
        spread = np.full(len(points), -1)
        spread[chosen] = labels
        spread = judge.mixture.annealed(points, spread, share, judge.mirror.is_paired)
        held = np.flatnonzero(spread >= 0)
        if judge.score(points, held, spread[held]) > judge.score(points, chosen, labels):
            chosen, labels = held, spread[held]
        few, places = view.only(chosen)
        fixed = _Fixed(judge.mixture, judge.most_ratio, places, labels)
        moved = optimiser.ascent(few, 10, fixed, state)[1]
        # A move of τ may leave the domain, or take a codeword past the depth bound.
        after = optimiser.views.at(view.site.moved(moved))
        if after and np.isin(few.numbers, after.numbers).all():
            state, points = moved, view.points(moved[None])[0]
    score = judge.score(points, chosen, labels)
    return optimiser.choice(view, state, chosen, score, labels)


def shaped(request: Request, bits: int) -> Choice | None:
    """The best code that is found by bit, or with 0 bits by symbol."""
    optimiser = Optimiser(request, judge := _Matched(request, bits))
    choices = (_polished(optimiser, judge, view) for view in optimiser.best_views())
    best = max(choices, key=lambda choice: np.float32(choice.merit), default=None)
    return best if best and best.merit > -_OUTSIDE else None
