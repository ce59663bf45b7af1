"""The largest margin²/E that a seeded search finds: the code for point reduction.

In the Dirichlet domain centred at τ, the tile of a codeword z ends where it bisects z and another
point w of the orbit. That bisector is √s·y/(1 + √(y/v)) away from z in the plane's own metric. Here
y and v are the heights of z and w over the mirror, and s = |z - w|²/(yv) is the same for each tile.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from flint import acb

from fuchsian.algebra.balls import precision
from fuchsian.codes.orbit.placement import Placement
from fuchsian.codes.search.greedy import Doubles, Packer, Packings
from fuchsian.codes.search.optimiser import Optimiser
from fuchsian.codes.search.request import Choice, Request
from fuchsian.codes.search.threshold import ThresholdJudge
from fuchsian.codes.search.views import HEIGHT, OWN, Site, View, X, frame_of
from fuchsian.codes.specification import Specification
from fuchsian.domains.hyperbolic import act, centre_near
from fuchsian.domains.isometry import images
from fuchsian.domains.reduction_kernels import moved
from fuchsian.domains.search.closing import recentred
from fuchsian.support.compiled import kernel

_PASSES = 4  # of packing, within bounds


@kernel
def _measure(entries: Any, neighbours: Any, states: Any, below: Any, margins: Any) -> None:
    """Lower each margin from the distance to the mirror to that to the border of the tile.

    `below` is the second row of the map from the half-plane to this side of the mirror.
    """
    near = np.empty((len(neighbours), 4))
    for row in range(len(states)):
        x, y = states[row, X], math.exp(states[row, HEIGHT])
        for j in range(len(neighbours)):
            u, v = moved(
                neighbours[j, 0], neighbours[j, 1], neighbours[j, 2], neighbours[j, 3], x, y
            )
            root = math.sqrt(((u - x) ** 2 + (v - y) ** 2) / (v * y))
            least = 2 * root / (2 + root + math.sqrt(root * root + 4))  # with w straight below z
            near[j, 0], near[j, 1], near[j, 2], near[j, 3] = u, v, root, least
        (a, b, c, d), floor = frame_of(states[row]), math.exp(states[row, OWN])
        r, s = below[0] * a + below[1] * c, below[0] * b + below[1] * d
        for k in range(entries.shape[1]):
            p, q = r * entries[0, k] + s * entries[2, k], r * entries[1, k] + s * entries[3, k]
            z = p * complex(x, y) + q
            height = y / (z.real**2 + z.imag**2)
            margin, reach = margins[row, k], min(height, margins[row, k])
            for j in range(len(near)):
                if margin < floor:  # the point will not be taken
                    break
                if near[j, 3] * reach < margin:
                    w = p * complex(near[j, 0], near[j, 1]) + q
                    ratio = height * (w.real**2 + w.imag**2) / near[j, 1]
                    margin = min(margin, height * near[j, 2] / (1 + math.sqrt(ratio)))
            margins[row, k] = margin


class _Judge(ThresholdJudge):
    """The threshold is the least margin of a point."""

    def __init__(self, spec: Specification) -> None:
        super().__init__(spec)
        self.candidates = min(6 * spec.size + 100, 2 * spec.size + 5000)
        self.work = 120 * self.candidates

    def packings(self, view: View, states: Doubles) -> tuple[Packings, Doubles]:
        points, mirror = view.points(states), view.mirror
        first, second = np.hsplit(margins := mirror.distance(points), 2)
        _measure(view.entries, view.neighbours, states, mirror.matrix[1], first)
        if mirror.is_paired:
            second[:] = first
        else:  # inversion exchanges the rows of the map, up to a reflection
            _measure(view.entries, view.neighbours, states, mirror.matrix[0], second)
        points[margins < np.exp(states[:, OWN, None])] = math.nan
        packer = Packer(points, mirror, self.size)
        packings = packer.pack(0.0)
        # The bounds ask for a spacing in proportion to the radius, which then grows a little.
        for _ in range(_PASSES if self.most_ratio < math.inf else 0):
            packings = packer.pack(1.01 * packings.radius / self.most_ratio)
        return packings, np.take_along_axis(margins, packings.chosen, 1).min(axis=1)


def _recentred(request: Request, view: View) -> tuple[Request, Site]:
    """The request with τ fixed at the centre of a new domain, and the site in that one's chart."""
    domain, (to_centre, frame, own) = request.start.domain, view.site
    if request.spec.max_depth is None:  # then the nearest point of the orbit may be called τ
        frame = view.entries[:, 0].reshape(2, 2) @ np.linalg.inv(to_centre)
    tau = complex(images(to_centre, 1j)[0])
    placement = Placement.of_doubles(domain, tau, frame.ravel())
    with precision(2 * domain.working_bits):
        centre = centre_near(domain.algebra, act(domain.chart.to_plane(), acb(tau)), bits=20)
    domain = recentred(domain, centre, request.group.representative)
    start = Placement(domain, placement.center, placement.frame)
    site = Site(np.eye(2), np.reshape(start.doubles[1], (2, 2)), own)
    return replace(request, start=start, movable=False), site


def choose(request: Request) -> Choice | None:
    judge, known = _Judge(request.spec), []
    # Generators that play ping-pong around one centre need not do so around another.
    if request.movable and not request.group.plays_ping_pong:
        for view in Optimiser(request, judge, recentres=True).best_views()[:1]:
            request, site = _recentred(request, view)
            known.append(site)
    optimiser = Optimiser(replace(request, movable=False), judge)
    return judge.choice(optimiser, optimiser.best_views(known) or optimiser.best_views())
