"""A seeded search for τ and the frame, which ends in the Dirichlet domain centred at τ.

A state is a row of numbers. The first two place τ in the chart. The frame takes τ to i, turns
about it, shifts sideways and scales, so it means the same after the domain has moved to τ.
The last number is the judge's own; it starts between -π and π.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np
from flint import acb
from numpy.typing import NDArray
from scipy.spatial import ConvexHull, QhullError, cKDTree

from fuchsian.algebra.balls import precision
from fuchsian.codes.orbit.placement import Placement
from fuchsian.domains.domain import Domain
from fuchsian.domains.graphs.growth import images
from fuchsian.domains.hyperbolic import act, centre_near
from fuchsian.domains.reduction import side_table
from fuchsian.domains.reduction_kernels import moved, steps_of
from fuchsian.domains.search.closing import recentred
from fuchsian.support.compiled import expect_work, kernel
from fuchsian.support.errors import InputError
from fuchsian.support.progress import checkpoint, note

from .nearby import Nearby
from .pool import Pool
from .request import Choice, Request

Doubles = NDArray[np.float64]
X, HEIGHT, TURN, SHIFT, SCALE, OWN = range(6)  # the height and the scale are logarithms
_NEIGHBOURS = 24
_WIDE_POOL = 20_000
_BATCH = 16  # steps tried at a time
_STRIDES = 2.0 ** np.arange(-5, 3)[:, None]
_ROUNDS = ((48, 12), (12, 40), (4, 150))  # the states kept, and the batches that each climbs
_LEAST_SPREAD = 2.5e-3  # τ keeps its neighbours 0.05 away, so it is no elliptic point


class View(NamedTuple):
    """The part of a pool around one τ. A matrix is a row (a, b, c, d)."""

    numbers: NDArray[np.int64]
    candidates: Doubles
    neighbours: Doubles


class Judge(Protocol):
    candidates: int  # how many it wants in a view
    work: int  # about the nanoseconds that one score takes

    def scores(self, view: View, states: Doubles) -> Doubles: ...

    def finish(self, view: View, states: Sequence[Doubles]) -> "Found | None":
        """The code, from the best states."""


class Found(NamedTuple):
    state: Doubles
    chosen: NDArray[np.int64]  # among the view's candidates
    merit: float
    labels: list[int] | None = None


@kernel
def frame_of(state: Any) -> tuple[float, float, float, float]:
    cos, sin = math.cos(state[TURN]), math.sin(state[TURN])
    grow, shrink = math.exp(state[SCALE] / 2), math.exp(-state[HEIGHT] / 2)
    a, b = grow * (cos - state[SHIFT] * sin), grow * (sin + state[SHIFT] * cos)
    c, d, back = -sin / grow, cos / grow, state[X] * shrink
    return a * shrink, b / shrink - a * back, c * shrink, d / shrink - c * back


@kernel
def place(matrices: Any, state: Any, xs: Any, ys: Any) -> None:
    """Fill in the codeword of each matrix."""
    a, b, c, d = frame_of(state)
    height = math.exp(state[HEIGHT])
    for k in range(len(matrices)):
        m = matrices[k]
        x, y = moved(m[0], m[1], m[2], m[3], state[X], height)
        xs[k], ys[k] = moved(a, b, c, d, x, y)


@kernel
def _within_depth(table: Any, points: Any, most: int, allowed: Any) -> None:
    for k in range(len(points)):
        allowed[k] = steps_of(table, points[k].real, points[k].imag, most) <= most


def codewords(matrices: Doubles, state: Doubles) -> NDArray[np.complex128]:
    xs, ys = np.empty((2, len(matrices)))
    place(matrices, state, xs, ys)
    return xs + 1j * ys


def extent(points: NDArray[np.complex128]) -> tuple[float, float]:
    """The least distance and the radius of points with their negatives."""
    pairs = np.concatenate([points, -points]).view(float).reshape(-1, 2)
    return cKDTree(pairs).query(pairs, k=2)[0][:, 1].min(), np.abs(points).max()


def _rank(score: Any) -> Any:
    """A key that puts the best first, and lets no last bit decide between equals."""
    return -np.float32(score)


class _Roamer:
    def __init__(self, domain: Domain, judge: Judge, most: int | None, moves_centre: bool) -> None:
        self.judge, self._domain, self._moves_centre = judge, domain, moves_centre
        self._most = most if moves_centre else None  # at a fixed τ the pool keeps the bound
        wide = min(_WIDE_POOL, int(2e7 / len(domain.sides) ** 1.5)) * moves_centre
        self.pool = Nearby(domain, max(wide, judge.candidates), None if moves_centre else most)
        self._random = np.random.RandomState(1)  # whose stream NumPy keeps for ever
        self._effort = min(1.0, 20_000 / judge.work)
        self._free = np.arange(6) >= (X if moves_centre else TURN)

    def view(self, state: Doubles) -> View | None:
        x, height, matrices = state[X], math.exp(state[HEIGHT]), self.pool.matrices
        points = (images(matrices, complex(x, height)) - x) / height
        spreads = (np.abs(points - 1j) ** 2 / points.imag).astype(np.float32)
        count = min(len(points), self.judge.candidates * (1 if self._most is None else 4))
        numbers = np.flatnonzero(spreads <= np.partition(spreads, count - 1)[count - 1])
        numbers = numbers[np.argsort(spreads[numbers], kind="stable")]
        near = numbers[1 : 1 + _NEIGHBOURS]
        if self._moves_centre and (len(near) == 0 or spreads[near[0]] < _LEAST_SPREAD):
            return None
        if self._most is not None:
            allowed = np.empty(len(numbers), bool)
            table = _sides_at_i(matrices[numbers[1:]], x, height)
            _within_depth(table, points[numbers], self._most, allowed)
            numbers = numbers[allowed]
        numbers, rows = numbers[: self.judge.candidates], matrices.reshape(-1, 4)
        near_rows = rows[near] if self._moves_centre else _nearest_sides(self._domain)
        return View(numbers, rows[numbers], near_rows)

    def _centres(self, count: int) -> list[complex]:
        """Points of the domain, so near to i that the pool holds their neighbours."""
        eighth = np.sum(self.pool.matrices[min(8, len(self.pool.matrices) - 1)] ** 2)
        reach = max(0.3, round((self.pool.radius - math.acosh(max(1, eighth / 2))) / 2, 3))
        radii, angles = self._random.uniform(size=(2, 40 * count)) * [[reach / 2], [math.tau]]
        disc = np.tanh(radii) * np.exp(1j * angles)
        points, inside = 1j * (1 + disc) / (1 - disc), np.empty(len(disc), bool)
        _within_depth(side_table(self._domain), points, 0, inside)
        return [1j, *points[inside][: count - 1].tolist()]

    def _starts(self, wide: bool) -> list[tuple[float, Doubles]]:
        """The best of many random frames at each of many centres."""
        count = max(4, int(160 * self._effort**0.5))
        starts: list[tuple[float, Doubles]] = []
        for centre in self._centres(count) if self._moves_centre else [1j] * (count // 4):
            checkpoint("placing the centre and the frame")
            states = self._random.uniform(-1, 1, (count, 6)) * [0, 0, math.pi / 2, 1.5, 1, math.pi]
            states[:, X], states[:, HEIGHT] = centre.real, math.log(centre.imag)
            # Under a depth bound 1 may be any codeword; otherwise it may as well be a high one.
            states[:, SHIFT] = np.sinh(states[:, SHIFT] * (1 + wide))
            states[:, SCALE] -= np.log(np.hypot(1, states[:, SHIFT])) + 0.3
            states = states.round(8)
            if (view := self.view(states[0])) is not None:
                scores = self.judge.scores(view, states)
                best = np.argsort(_rank(scores), kind="stable")[:2]
                starts += zip(scores[best], states[best], strict=True)
        return starts

    def score(self, state: Doubles) -> float:
        view = self.view(state)
        return -math.inf if view is None else float(self.judge.scores(view, state[None])[0])

    def _climb(self, score: float, state: Doubles, batches: int) -> tuple[float, Doubles]:
        view, best, top, drift = self.view(state), score, state, np.zeros(6)
        for _ in range(batches if view is not None and score > -math.inf else 0):
            assert view is not None
            checkpoint("placing the centre and the frame")
            sizes = 10 ** self._random.uniform(-3.5, -0.5, (_BATCH, 1))
            steps = sizes * self._random.uniform(-1, 1, (_BATCH, 6)) * self._free
            steps[::2] = steps[::2] / 10 + drift * _STRIDES  # along a ridge, go on as before
            trials = (top + steps).round(8)
            scores = self.judge.scores(view, trials)
            if _rank(scores[k := _rank(scores).argmin()]) < _rank(best):
                best, top, drift = scores[k], trials[k], 0.7 * drift + 0.5 * steps[k]
        best = self.score(top)  # depths and neighbours have moved with τ
        return (best, top) if _rank(best) < _rank(score) else (score, state)

    def run(self, wide: bool, known: Sequence[Doubles] = ()) -> list[Doubles]:
        """The best states, best first: many starts, then rounds that climb from ever fewer."""
        starts = [(self.score(state), state) for state in known] + self._starts(wide)
        share = self._effort**0.5 * (1 if self._moves_centre else 0.5)
        for kept, batches in _ROUNDS:
            starts.sort(key=lambda start: _rank(start[0]))
            kept, batches = math.ceil(kept * share), math.ceil(batches * share)
            starts = [self._climb(*start, batches) for start in starts[:kept]]
        starts.sort(key=lambda start: _rank(start[0]))
        return [state for score, state in starts if score > -math.inf]


def _nearest_sides(domain: Domain) -> Doubles:
    rows = domain.matrices().reshape(-1, 4)
    order = np.argsort(np.sum(rows**2, axis=1).astype(np.float32), kind="stable")
    return rows[order[: 4 * _NEIGHBOURS]]


def _sides_at_i(matrices: Doubles, x: float, height: float) -> Doubles:
    """As `side_table`, for the Dirichlet domain at x + i·height, in the chart that has it at i.

    In Klein's model a bisector is a line, and the sides are those whose poles span the hull.
    """
    shift = np.array([[height, x], [0, 1]])
    matrices = np.linalg.inv(shift) @ matrices @ shift
    w = images(matrices, 1j)
    u, v = w.real, w.imag
    poles = np.column_stack([u * u + v * v - 1, 2 * u]) / (u * u + (v - 1) ** 2)[:, None]
    try:
        circle = np.exp(1j * np.linspace(0, math.tau, 64)).view(float).reshape(-1, 2)
        sides = np.sort(ConvexHull(np.concatenate([poles, circle])).vertices)
    except QhullError:
        sides = np.arange(len(w))
    a, b, c, d = matrices.reshape(-1, 4).T
    table = np.column_stack([1 / v - 1, -2 * u / v, u * u / v + v - 1, d, -b, -c, a])
    return np.asarray(table[sides[sides < len(w)]])


def _recentred(request: Request, state: Doubles) -> Domain:
    domain = request.start.domain
    with precision(2 * domain.working_bits):
        point = act(domain.chart.to_plane(), acb(state[X], round(math.exp(state[HEIGHT]), 8)))
        centre = centre_near(domain.algebra, point, bits=20)
    return recentred(request.start.domain, centre, request.group.representative)


def roam(request: Request, judge: Judge) -> Choice | None:
    """The judge's best code, at the centre of its domain and scaled to the spec."""
    expect_work(math.inf)  # a search amplifies rounding, so it always runs one way
    spec, domain, known = request.spec, request.start.domain, list[Doubles]()
    wide = spec.max_depth is not None
    # Generators that play ping-pong around one centre need not do so around another.
    moves = request.movable and not request.group.plays_ping_pong
    if moves and (known := _Roamer(domain, judge, spec.max_depth, True).run(wide)[:1]):
        domain = _recentred(request, known[0])
        known[0][:TURN] = 0
    roamer = _Roamer(domain, judge, spec.max_depth, False)
    if len(roamer.pool.matrices) < spec.half:
        pool = Pool(request, 3 * spec.half)  # it says so if the depth bound is to blame
        if spec.is_bounded or len(pool.usable) >= spec.half:
            raise InputError("doubles cannot compare enough points; take --objective depth")
        note("doubles cannot compare this group's points, so the shallowest elements are taken")
        return pool.choice(pool.allowed[: spec.half])
    states, view = roamer.run(wide, known), roamer.view(np.zeros(6))
    if view is None or not states or (found := judge.finish(view, states)) is None:
        return None
    points, state = codewords(view.candidates[found.chosen], found.state), found.state.copy()
    scale = spec.scale(float(np.mean(np.abs(points) ** 2)), *extent(points))
    state[SCALE] = round(state[SCALE] + math.log(scale), 8)
    words = [roamer.pool.path(k) for k in view.numbers[found.chosen]]
    placement = Placement.of_doubles(domain, 1j, frame_of(state))
    return Choice(placement, words, found.merit, found.labels)
