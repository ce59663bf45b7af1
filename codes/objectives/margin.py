"""The largest margin²/E that a seeded search finds: the code for point reduction.

In the Dirichlet domain centred at τ, the tile of a codeword z ends where it bisects z and another
point w of the orbit. That bisector is √(s)·y/(1 + √(y/v)) away from z in the plane's own metric,
where y = Im z, v = Im w, and s = |z - w|²/(yv) is the same for every tile.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from fuchsian.codes.channel.gaussian import Indices, Points, energy
from fuchsian.codes.search.request import Choice, Request
from fuchsian.codes.search.roaming import HEIGHT, OWN, Doubles, Found, View, X, frame_of, roam
from fuchsian.codes.specification import Specification
from fuchsian.domains.reduction_kernels import moved
from fuchsian.support.compiled import kernel

_MOST_HELD = 1 << 20  # codewords of all the states in a batch
_RADIUS = 1.5  # of a code at the scales that the search starts from


@kernel
def _measure(view: Any, states: Any, near: Any, points: Any, margins: Any) -> None:
    """For each state, each candidate's codeword and its distance to the border of its tile."""
    candidates, neighbours = view
    for row in range(len(states)):
        x, y = states[row, X], math.exp(states[row, HEIGHT])
        for j in range(len(neighbours)):
            m = neighbours[j]
            u, v = moved(m[0], m[1], m[2], m[3], x, y)
            root = math.sqrt(((u - x) ** 2 + (v - y) ** 2) / (v * y))
            least = 2 * root / (2 + root + math.sqrt(root * root + 4))  # with w straight below z
            near[j, 0], near[j, 1], near[j, 2], near[j, 3] = u, v, root, least
        p, q, r, s = frame_of(states[row])
        for k in range(len(candidates)):
            m, share = candidates[k], 1.0  # the real axis is a border too
            c, d = r * m[0] + s * m[2], r * m[1] + s * m[3]
            real, height = moved(p * m[0] + q * m[2], p * m[1] + q * m[3], c, d, x, y)
            for j in range(len(near)):
                if near[j, 3] < share:
                    u, v = near[j, 0], near[j, 1]
                    ratio = height * ((c * u + d) ** 2 + (c * v) ** 2) / v
                    share = min(share, near[j, 2] / (1 + math.sqrt(ratio)))
            points[row, k], margins[row, k] = complex(real, height), share * height


@kernel
def _best_floors(
    energies: Any, margins: Any, outwards: Any, upwards: Any, count: int, best: Any
) -> None:
    """For each row, the best margin²/E and its margin.

    Points are dropped by increasing margin, and the `count` of least energy that are left are kept.
    """
    for row in range(len(best)):
        cost, margin, order = energies[row], margins[row], outwards[row]
        total, kept, last = 0.0, 0, -1
        for k in upwards[row]:
            while kept < count and last + 1 < len(order):
                last += 1
                total += max(cost[order[last]], 0.0)
                kept += cost[order[last]] >= 0
                margin[order[last]] *= -1  # which marks it as kept
            if kept < count:
                break
            if margin[k] < 0:
                merit = margin[k] ** 2 * count / total
                if merit > best[row, 0] * (1 + 1e-9):
                    best[row, 0], best[row, 1] = merit, -margin[k]
                total, kept = total - cost[k], kept - 1
            cost[k] = -1.0  # which marks it as dropped


@kernel
def _pack(points: Any, margins: Any, order: Any, floor: float, spacing: float, chosen: Any) -> int:
    """Take points outwards that have this margin, and keep this spacing from ± those taken."""
    count = 0
    for k in order:
        z, j = points[k], count - 1
        is_free = margins[k] >= floor and 2 * abs(z) >= spacing
        while is_free and j >= 0 and abs(z) - abs(points[chosen[j]]) < spacing:
            is_free = min(abs(z - points[chosen[j]]), abs(z + points[chosen[j]])) >= spacing
            j -= 1
        if is_free and count < len(chosen):
            chosen[count] = k
            count += 1
    return count


def _orders(values: Doubles) -> Indices:
    """Each row's increasing order, in which no last bit decides between equals."""
    keys = values.astype(np.float32).view(np.int32).astype(np.int64) << 32
    return np.sort(keys | np.arange(values.shape[1])) & 0xFFFFFFFF


class _Judge:
    def __init__(self, spec: Specification) -> None:
        self._chosen, self._most_ratio = np.empty(spec.half, np.int64), spec.most_ratio
        self.candidates = min(12 * spec.half + 100, 5 * spec.half + 5000)
        self.work = 100 * self.candidates

    def scores(self, view: View, states: Doubles, chooses: bool = False) -> Doubles:
        if len(view.candidates) < len(self._chosen):
            return np.full(len(states), -math.inf)
        if len(states) > 1 and len(states) * len(view.candidates) > _MOST_HELD:
            return np.concatenate([self.scores(view, part) for part in np.array_split(states, 2)])
        shape, best = (len(states), len(view.candidates)), np.zeros((len(states), 2))
        points, margins = np.empty(shape, complex), np.empty(shape)
        _measure(view[1:], states, np.empty((len(view.neighbours), 4)), points, margins)
        energies = points.real**2 + points.imag**2
        outwards = _orders(energies)
        _best_floors(energies, margins.copy(), outwards, _orders(margins), len(self._chosen), best)
        for k in range(len(states) if chooses or self._most_ratio < math.inf else 0):
            best[k, 0] = self._choose(
                points[k], margins[k], outwards[k], best[k, 1], states[k, OWN]
            )
        return best[:, 0]

    def _choose(
        self, points: Points, margins: Doubles, order: Indices, floor: float, own: float
    ) -> float:
        """margin²/E within the bounds; or if too few points fit, minus the number missing."""
        chosen, ratio = self._chosen, self._most_ratio
        # The margins were ordered as 32-bit floats, so a kept one may be just under the floor.
        free = order[margins[order] >= floor * (1 - 1e-6)][: len(chosen)]
        count = _pack(points, margins, free, 0.0, abs(points[free[-1]]) / ratio, chosen)
        if count < len(chosen):  # then the state's scale sets the bounds, and `own` the margin
            inside, spacing = order[np.abs(points[order]) <= _RADIUS], _RADIUS / ratio
            floor = spacing * math.exp(-((own + 0.5) ** 2)) / 2
            if (count := _pack(points, margins, inside, floor, spacing, chosen)) < len(chosen):
                return count - len(chosen)
        return float(margins[chosen].min() ** 2 / energy(points[chosen]))

    def finish(self, view: View, states: Sequence[Doubles]) -> Found | None:
        merit = self.scores(view, states[0][None], chooses=True)[0]
        return Found(states[0], self._chosen, merit) if merit > 0 else None


def choose(request: Request) -> Choice | None:
    return roam(request, _Judge(request.spec))
