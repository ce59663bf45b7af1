"""The seeded search for τ and the frame that every searching objective uses.

It scores many random sites, and then climbs by random steps from ever fewer of the best.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from fuchsian.codes.channel.gaussian import Indices, energy
from fuchsian.codes.orbit.mirror import Circle
from fuchsian.codes.orbit.placement import Placement
from fuchsian.domains.isometry import images
from fuchsian.support.compiled import expect_work
from fuchsian.support.progress import checkpoint

from .greedy import Doubles, least_distance
from .request import Choice, Request
from .views import HOME, OWN, TURN, Site, View, Views, X

_STARTS = 160  # sites, and frames at each
_ROUNDS = ((56, 6), (14, 15), (4, 40))  # the sites kept, and the batches that each climbs
_BATCH = 24  # steps tried at a time
_FULL_WORK = 20_000  # nanoseconds for a score, past which fewer states are tried
_MOST_HELD = 1 << 20  # codewords of all the states that are scored together
_TASK = "placing the centre and the frame"


class Judge:
    """What an objective tells the optimiser."""

    candidates: int  # how many it wants in a view
    work: int  # about the nanoseconds that one score takes

    def scores(self, view: View, states: Doubles) -> Doubles:
        """The score of each state; more is better. The view has enough candidates for a code."""
        raise NotImplementedError

    def own(self, view: View) -> float:
        """A good value for the last number of a state. The search starts within 1/2 of it."""
        return 0.0


def _rank(score: Any) -> Any:
    """A key that puts the best first, and lets no last bit decide between equals."""
    return -np.float32(score)


def _turns(angles: Doubles) -> Doubles:
    cos, sin = np.cos(angles), np.sin(angles)
    return np.stack([cos, -sin, sin, cos], 1).reshape(-1, 2, 2)


def _stretches(lengths: Doubles) -> Doubles:
    return np.exp(lengths[:, None, None] * [0.5, -0.5]) * np.eye(2)


class Optimiser:
    def __init__(self, request: Request, judge: Judge, recentres: bool = False) -> None:
        expect_work(math.inf)  # a search amplifies rounding, so it always runs one way
        self._judge, self._spec, self._domain = judge, request.spec, request.start.domain
        self.views = Views(request, judge.candidates, recentres)
        self._random = np.random.RandomState(1)  # whose stream NumPy keeps for ever
        self._free = np.arange(6) >= (X if request.movable else TURN)
        self._share = min(1.0, _FULL_WORK / judge.work) ** 0.5
        self._is_brief = self._share < 0.06  # a code this large is about as good at any site

    def _scores(self, view: View | None, states: Doubles, judge: Judge | None = None) -> Doubles:
        if view is None or len(view.numbers) < self._spec.half:
            return np.full(len(states), -math.inf)
        scores, step = [], _MOST_HELD // len(view.numbers) + 1
        for first in range(0, len(states), step):
            checkpoint(_TASK)
            scores.append((judge or self._judge).scores(view, states[first : first + step]))
        return np.fmax(np.concatenate(scores), -math.inf)  # which replaces NaN

    def _scattered(self, count: int, reach: float) -> Doubles:
        """Matrices that take i to random points, which follow even a thin convex core.

        Each goes up to `reach` of the way to a near image of i, and then a little aside.
        """
        some = self.views.pool.matrices[: max(9, len(self._domain.sides) // 2)]
        a, b, c, d = some[self._random.randint(len(some), size=count)].reshape(-1, 4).T
        top, bottom = a * a + b * b, c * c + d * d
        along, aside, *angles = self._random.uniform(size=(4, count))
        lengths = reach * along * np.arccosh(np.maximum(1, (top + bottom) / 2))
        towards = _turns(np.arctan2(2 * (a * c + b * d), top - bottom) / 2) @ _stretches(lengths)
        first, last = (_turns(math.pi * angle) for angle in angles)
        return np.asarray(towards @ first @ _stretches(4 * aside**2) @ last)

    def _sites(self, count: int) -> Iterator[Site]:
        """Random sites, after the domain's own."""
        centres = filter(self.views.allows, self._scattered(40 * count * self._free[X], 0.5))
        # Without a depth bound, the codeword that is nearest to the frame's i may as well be τ.
        reach = 0.5 if self._spec.max_depth is None else 1
        frames = np.linalg.inv(self._scattered(count, reach))
        yield HOME
        for frame in frames[1:]:
            yield Site(next(centres, HOME.centre), frame)

    def _starts(self) -> Iterator[tuple[float, Site]]:
        """The best two of many frames at each of many sites."""
        count = 3 if self._is_brief else int(_STARTS * self._share)
        # A large domain has rare good places for τ, so it gets more sites and fewer frames at each.
        more = 1 if self._is_brief else min(8, 1 + len(self._domain.sides) // 30)
        sites, count = count * more if self._free[X] else max(2, count // 4), max(3, count // more)
        for site in self._sites(sites):
            if (view := self.views.at(site)) is None or len(view.numbers) < self._spec.half:
                continue
            states = self._random.uniform(-1, 1, (count, 6)) * [0, 0, math.pi / 2, 1, 0.7, 0.5]
            states[0] = 0
            states[:, OWN] += self._judge.own(view)
            scores = self._scores(view, states := states.round(8))
            for k in np.argsort(_rank(scores), kind="stable")[:2]:
                yield scores[k], site.moved(states[k])

    def ascent(
        self, view: View, batches: int, judge: Judge, state: Doubles
    ) -> tuple[float, Doubles]:
        """The best score and state that random steps find from this one."""
        states, size = state[None], 4 if self._is_brief else _BATCH
        scores = self._scores(view, states, judge)
        for batch in range(batches):
            least, most = (-7.0, -1.0) if batch else (-2.0, -0.5)
            lengths = 10 ** self._random.uniform(least, most, (size, 1))
            steps = lengths * self._random.uniform(-1, 1, (size, 6)) * self._free
            # Steps spread as the best states so far do, so they learn the direction of a ridge.
            weights = self._random.normal(0, len(states) ** -0.5, (size, len(states)))
            trials = (states[0] + steps + weights @ (states - states[0])).round(8)
            scores = np.concatenate([scores, self._scores(view, trials, judge)])
            best = np.argsort(_rank(scores), kind="stable")[: 2 * size // 3]
            states, scores = np.concatenate([states, trials])[best], scores[best]
        return scores[0], states[0]

    def _climbed(self, site: Site, batches: int) -> tuple[float, View | None]:
        """The score and the view after a climb, if it still gains in the view from its end."""
        if (view := self.views.at(site)) is None:
            return -math.inf, None
        state = self.ascent(view, batches, self._judge, site.state)[1]
        ends = view, self.views.at(site.moved(state))
        scored = [(self._scores(end, (end or view).site.state[None])[0], end) for end in ends]
        return min(scored, key=lambda pair: _rank(pair[0]))

    def best_views(self, known: Sequence[Site] = ()) -> list[View]:
        """The views from the best sites, best first. It starts from the known sites, if any."""
        starts = [(0.0, site) for site in known] or list(self._starts())
        ends: list[tuple[float, View]] = []
        for kept, batches in _ROUNDS[-1:] if self._is_brief else _ROUNDS:
            starts.sort(key=lambda start: _rank(start[0]))
            kept, batches = math.ceil(kept * self._share), math.ceil(batches * self._share)
            climbs = (self._climbed(site, batches) for _, site in starts[:kept])
            ends = [(score, view) for score, view in climbs if view and score > -math.inf]
            starts = [(score, view.site) for score, view in ends]
        return [view for _, view in sorted(ends, key=lambda end: _rank(end[0]))]

    def choice(
        self,
        view: View,
        state: Doubles,
        chosen: Indices,
        merit: float,
        labels: Indices | None = None,
    ) -> Choice:
        """The code of some of the view's points, scaled to energy 1 or as the bounds ask."""
        order = np.argsort(chosen >= len(view.numbers), kind="stable")  # the first side first
        chosen, labels = chosen[order], None if labels is None else labels[order]
        points, spec, site = view.points(state[None])[0, chosen], self._spec, view.site.moved(state)
        scale = energy(points) ** -0.5
        if spec.min_distance:
            scale = max(scale, spec.min_distance / least_distance(points) * (1 + 1e-6))
        scale = min(scale, (spec.max_radius or math.inf) / np.abs(points).max() * (1 - 1e-6))
        tau, count = images(site.centre, 1j)[0], len(view.numbers)
        if view.mirror.is_paired:
            frame = np.diag([scale, 1]) @ site.frame / math.sqrt(scale)
            placement = Placement.of_doubles(self._domain, tau, frame.ravel())
        else:
            placement = Placement.of_doubles(self._domain, tau, site.frame.ravel())
            placement.mirror = Circle(f"{scale:.9g}".replace("+", ""), int(np.sum(chosen < count)))
        listed = chosen[: view.mirror.counts(spec.size)[0]] % count
        words = self.views.pool.paths(view.numbers[listed])
        return Choice(placement, words, merit, labels, points)
