"""The orbit as a search sees it, in doubles.

A *site* is a centre τ and a frame. Its *view* holds the elements whose points lie nearest to i in
that frame. A *state* is a row of six numbers that moves a site a little: two move τ, three move
the frame, and the last belongs to the objective. A step in a state has the same hyperbolic length
at every site, even far out in a funnel.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuchsian.codes.channel.gaussian import Indices, Points
from fuchsian.codes.orbit.mirror import Mirror
from fuchsian.domains.isometry import images
from fuchsian.domains.reduction import side_table
from fuchsian.domains.reduction_kernels import moved, steps_of
from fuchsian.support.compiled import kernel

from .greedy import Doubles, increasing
from .nearby import Nearby
from .request import Request

X, HEIGHT, TURN, SHIFT, SCALE, OWN = range(6)  # the height and the scale are logarithms
_NEIGHBOURS = 16
_WIDE_POOL = 8000
_LEAST_MOVE = 0.05  # of τ by any element, so that τ is no elliptic point
_RESOLVED = 2.0**38  # a squared norm up to which the decoders can work in doubles


@kernel
def frame_of(state: Any) -> tuple[float, float, float, float]:
    """The map that turns about i, shifts sideways and scales."""
    cos, sin, grow = math.cos(state[TURN]), math.sin(state[TURN]), math.exp(state[SCALE] / 2)
    a, b = grow * (cos - state[SHIFT] * sin), grow * (sin + state[SHIFT] * cos)
    return a, b, -sin / grow, cos / grow


@kernel
def _place(entries: Any, states: Any, mirror: Any, points: Any) -> None:
    for row in range(len(states)):
        a, b, c, d = frame_of(states[row])
        p, q = mirror[0, 0] * a + mirror[0, 1] * c, mirror[0, 0] * b + mirror[0, 1] * d
        r, s = mirror[1, 0] * a + mirror[1, 1] * c, mirror[1, 0] * b + mirror[1, 1] * d
        u, v = states[row, X], math.exp(states[row, HEIGHT])
        for k in range(entries.shape[1]):
            x, y = moved(entries[0, k], entries[1, k], entries[2, k], entries[3, k], u, v)
            above, below = p * complex(x, y) + q, r * complex(x, y) + s
            points[row, k] = above * below.conjugate() * (1 / (below.real**2 + below.imag**2))


@kernel
def _count_steps(table: Any, points: Any, most: int, steps: Any) -> None:
    for k in range(len(points)):
        steps[k] = steps_of(table, points[k].real, points[k].imag, most)


class Site(NamedTuple):
    centre: Doubles  # a matrix that takes i to τ, in the domain's chart
    frame: Doubles
    own: float = 0.0

    @property
    def state(self) -> Doubles:
        """The state that leaves the site where it is."""
        return np.array([0, 0, 0, 0, 0, self.own], float)

    def moved(self, state: Doubles) -> "Site":
        """The new site. It is rounded, so that last bits, which vary by machine, do not add up."""
        root = math.exp(state[HEIGHT] / 2)
        centre = self.centre @ [[root, state[X] / root], [0, 1 / root]]
        frame = np.reshape(frame_of(state), (2, 2)) @ self.frame
        centre, frame = (m / math.sqrt(np.linalg.det(m)) for m in (centre.round(9), frame.round(9)))
        return Site(centre, frame, state[OWN])


HOME = Site(np.eye(2), np.eye(2))  # the domain's own centre, in its chart


class View(NamedTuple):
    site: Site
    mirror: Mirror
    numbers: Indices  # of the candidates, in the pool
    entries: Doubles  # a column (a, b, c, d) for each candidate, which takes i to its point
    neighbours: Doubles  # a row for each element that moves τ least, in the chart that has τ at i

    def points(self, states: Doubles) -> Points:
        """For each state, a row of the candidates' codewords and then of their opposites."""
        count = len(self.numbers)
        points = np.empty((len(states), 2 * count), complex)
        _place(self.entries, states, self.mirror.matrix, points)
        points[:, count:] = self.mirror.opposite(points[:, :count])
        return points

    def only(self, chosen: Indices) -> "tuple[View, Indices]":
        """A view with just the elements of some of the points, and those points' places in it."""
        sides, numbers = np.divmod(chosen, len(self.numbers))
        kept, places = np.unique(numbers, return_inverse=True)
        view = self._replace(numbers=self.numbers[kept], entries=self.entries.take(kept, 1))
        return view, places + sides * len(kept)


class Views:
    """A pool of elements, and its view of `count` candidates from any site.

    If τ may move, it stays inside the domain. If it `recentres`, the code will have a new domain
    around τ, so the depth bound is judged in that one.
    """

    def __init__(self, request: Request, count: int, recentres: bool) -> None:
        domain, depth = request.start.domain, request.spec.max_depth
        self._mirror, self._count, self._recentres = request.mirror, count, recentres
        self._needs_neighbours = recentres or not request.movable
        # While τ is fixed, the pool itself keeps the depth bound.
        self._table, self._depth = side_table(domain), depth if request.movable else None
        wide = min(_WIDE_POOL, int(2e7 / len(domain.sides) ** 1.5))
        self.pool = Nearby(domain, max(wide, count), None if recentres else depth)
        resolved = np.sum(np.sum(self.pool.matrices**2, axis=(1, 2)) < _RESOLVED / 4)
        self._largest = _RESOLVED if resolved >= request.spec.half else math.inf
        a, b, c = self._table[:, :3].T
        self._lines = self._table[:, :3] / np.sqrt(np.abs(b * b - 4 * a * c))[:, None]
        self._room = 0 if recentres else min(self._clearance(1j), 1) / 8

    def _clearance(self, z: complex) -> float:
        """sinh of the distance from a point to the domain's border; negative outside."""
        return float(np.min(self._lines @ [abs(z) ** 2, z.real, 1]) / z.imag)

    def allows(self, centre: Doubles) -> bool:
        """Whether τ is well inside the domain, and the pool holds all its near neighbours."""
        distance = math.acosh(max(1, np.sum(centre**2) / 2))
        is_inside = distance < 1e-6 or self._clearance(images(centre, 1j)[0]) > self._room
        return is_inside and distance < max(0.3, self.pool.radius / 2 - 0.5)

    def _nearest(self, left: Doubles, right: Doubles, count: int) -> tuple[Indices, Doubles]:
        """The elements g of the pool that give left·g·right the least norms, and those products."""
        rows = self.pool.matrices.reshape(-1, 4) @ np.kron(left.T, right)
        norms = np.einsum("ij,ij->i", rows, rows).astype(np.float32)
        count = min(count, len(rows))
        numbers = np.flatnonzero(norms <= np.partition(norms, count - 1)[count - 1])
        numbers = numbers[increasing(norms[numbers])]
        return numbers, rows[numbers]

    def at(self, site: Site) -> View | None:
        """The view from a site, or None if its centre is not allowed."""
        if not self.allows(site.centre):
            return None
        count, near = self._count * (1 if self._depth is None else 4), np.empty((0, 4))
        numbers, rows = self._nearest(site.frame, site.centre, count)
        back = np.linalg.inv(site.centre).astype(float)
        if self._needs_neighbours:
            wanted = _NEIGHBOURS if self._depth is None else count
            near = self._nearest(back, site.centre, 1 + wanted)[1][1:]  # all but the identity
        if self._recentres and (len(near) == 0 or np.sum(near[0] ** 2) < 2 + _LEAST_MOVE**2):
            return None
        in_chart = self.pool.matrices[numbers] @ site.centre
        allowed = np.maximum(np.sum(rows**2, 1), np.sum(in_chart**2, (1, 2))) < self._largest
        if self._depth is not None:
            steps, table = np.empty(len(numbers), np.int64), self._table
            if self._recentres:
                table, in_chart = _dirichlet_table(near), back @ in_chart
            _count_steps(table, images(in_chart, 1j), self._depth, steps)
            allowed &= steps <= self._depth
        kept = np.flatnonzero(allowed)[: self._count]
        return View(site, self._mirror, numbers[kept], rows[kept].T.copy(), near[:_NEIGHBOURS])


def _dirichlet_table(rows: Doubles) -> NDArray[np.float64]:
    """As `side_table`, for the domain around i that these elements cut out.

    In Klein's model a bisector is a line, and the sides are those whose poles span the hull.
    """
    from scipy.spatial import ConvexHull

    w = images(rows, 1j)
    u, v = w.real, w.imag
    poles = np.column_stack([u * u + v * v - 1, 2 * u]) / (u * u + (v - 1) ** 2)[:, None]
    circle = np.exp(1j * np.linspace(0, math.tau, 64)).view(float).reshape(-1, 2)
    sides = np.sort(ConvexHull(np.concatenate([poles, circle])).vertices)
    a, b, c, d = rows.T
    table = np.column_stack([1 / v - 1, -2 * u / v, u * u / v + v - 1, d, -b, -c, a])
    return np.asarray(table[sides[sides < len(w)]])
