"""A domain as a polygon in doubles, in its chart, and the tiles around it."""

import heapq
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fuchsian.algebra.balls import precision
from fuchsian.domains.domain import Domain, VertexType
from fuchsian.domains.hyperbolic import Vector, corner, orbit_vector, square
from fuchsian.support.host import cached_property

from .arcs import IDENTITY, Matrices, Points, View, arcs, moebius, segments, to_disc

_FROM_DISC = np.array([[1j, 1j], [-1, 1]])
_CENTRE = np.array([1j])
_RIM = 1 - 1e-7  # the unit circle itself passes through the half-plane's point at infinity
_VISIBLE_DISTANCE = 4.0  # a whole geodesic that is farther away is a speck
_ENDLESS = 1e3  # a point this many times as far as the domain is high counts as ∞


@dataclass(frozen=True)
class Tile:
    """The domain's sides as edges, its closed outline, and the elements across the sides.

    `landmarks` are the vertices, and each infinite side's nearest point to the centre.
    A `schematic` tile stands in for one too large to see: another group's, whose sides have
    the same order and pairing.
    """

    domain: Domain
    sides: Points
    outline: Points
    landmarks: Points
    matrices: Matrices
    schematic: bool = False

    def product(self, path: Iterable[int]) -> Matrices:
        """The element that is reached by crossing these sides in turn."""
        result = IDENTITY
        for side in path:
            result = result @ self.matrices[side]
        return result

    @cached_property
    def disc(self) -> View:
        """The disc around the landmarks' centre of mass, which may be far from the domain's centre.

        That point minimises the sum of cosh(distance), so it is the sum on the hyperboloid.
        """
        x, y = self.landmarks.real, self.landmarks.imag
        weight, moment, square = np.sum(1 / y), np.sum(x / y), np.sum((x * x + y * y) / y)
        return View(to_disc(complex(moment, np.sqrt(weight * square - moment**2)) / weight))

    @cached_property
    def plane(self) -> View:
        """The half-plane in which the domain's own points are given."""
        with precision(2 * self.domain.working_bits):
            return View(np.array(self.domain.to_plane(), float).reshape(2, 2))

    def ends(self, vertex: VertexType) -> NDArray[np.int64]:
        """The sides that end in a vertex of this type."""
        return np.flatnonzero([own is vertex for own in self.domain.vertex_types])

    def funnel_mouths(self) -> Points:
        """The edges of the outline that lie at infinity."""
        sides = self.ends(VertexType.FUNNEL)
        return np.asarray(self.outline[sides + np.arange(len(sides)) + 1])

    def cusps(self) -> Points:
        return np.asarray(self.sides[self.ends(VertexType.CUSP), 2])

    def lines(self, view: View, samples: int) -> Points:
        """Points along each side. They are spaced in the disc, where no side is endless."""
        to_page = view.matrix @ np.linalg.inv(self.disc.matrix)
        return moebius(to_page, arcs(self.disc(self.sides), samples))

    def window(self, view: View) -> tuple[complex, complex]:
        """Two corners of a part of a half-plane that shows the domain, but for its ends at ∞."""
        shown, margin, headroom = view(np.append(self.landmarks, 1j)), 1.0, 1.2
        if self.domain.signature.funnels:
            margin = 1.6
        else:
            sides = view(self.sides)
            is_near = np.abs(sides - shown[-1]) < _ENDLESS * shown.imag.max()
            whole = arcs(sides[is_near.all(axis=1)], 9).ravel()
            shown = np.concatenate([shown, whole, sides[:, ::2][is_near[:, ::2]]])
            headroom = 1.2 if is_near.all() else 1.6
        left, right, top = shown.real.min(), shown.real.max(), headroom * shown.imag.max()
        half = 0.6 * margin * max(right - left, top)
        middle = (left + right) / 2
        return complex(middle - half), complex(middle + half, max(top, 0.9 * half))

    def cone_points(self) -> dict[int, Points]:
        """The points of the outline that have a stabiliser, by the stabiliser's order."""
        found: dict[int, list[complex]] = {}
        for cycle in self.domain.cycles:
            for start in range(len(cycle.sides) if cycle.order > 1 else 0):
                (a, _), (c, d) = self.product(np.roll(cycle.sides, -start))
                point = complex((a - d) / (2 * c), np.sin(np.pi / cycle.order) / abs(c))
                found.setdefault(cycle.order, []).append(point)
        return {order: np.array(found[order]) for order in sorted(found)}

    def nearest(
        self, target: complex, count: int, reach: float, marks: Points = _CENTRE
    ) -> Matrices:
        """Up to `count` elements that bring a mark nearest to the target, within reach."""
        around, limit = to_disc(target), np.tanh(reach / 2)
        seen: set[tuple[int, int]] = set()
        chosen: list[Matrices] = []
        waiting, serial = [(0.0, 0, IDENTITY)], 0
        while waiting and len(chosen) < count:
            element = heapq.heappop(waiting)[2]
            centre = complex(moebius(element, 1j))
            cell = (centre.real / centre.imag * 64 + 0.37, np.log(centre.imag) * 64 + 0.37)
            if (key := (round(cell[0]), round(cell[1]))) in seen:
                continue
            seen.add(key)
            chosen.append(element)
            neighbours = element @ self.matrices
            radii = np.abs(moebius(around @ neighbours, marks)).min(axis=1)
            for k in np.argsort(radii)[:count].tolist():
                if radii[k] < limit:
                    serial += 1
                    heapq.heappush(waiting, (float(radii[k]), serial, neighbours[k]))
        return np.array(chosen)


def tile_of(domain: Domain) -> Tile:
    with precision(domain.working_bits):
        images = [orbit_vector(matrix) for matrix in domain.side_matrices()]
        ends = enumerate(zip(images, images[1:] + images[:1], strict=True))
        is_finite = [vertex is VertexType.FINITE for vertex in domain.vertex_types]
        corners = np.array([_corner(*pair) if is_finite[k] else np.nan for k, pair in ends])
        directions = np.array([np.arctan2(float(y / t), float(x / t)) for t, x, y in images])
        distances = np.array([float(t.acosh()) / 2 for t, _, _ in images])
    is_funnel = np.array([vertex is VertexType.FUNNEL for vertex in domain.vertex_types])
    if distances.max() <= _VISIBLE_DISTANCE or not is_funnel.all():
        return Tile(domain, *_edges(directions, distances, corners, is_funnel), domain.matrices())
    count = len(domain.sides)
    directions = 2 * np.pi * (np.arange(count) + 0.5) / count
    distance = np.arctanh(np.cos(0.85 * np.pi / count))
    stretch = np.diag(np.exp([distance, -distance]))
    pairs = zip(directions, directions[domain.partner], strict=True)
    matrices = np.array([_turn(own) @ stretch @ _turn(np.pi - other) for own, other in pairs])
    edges = _edges(directions, np.full(count, distance), corners, is_funnel)
    return Tile(domain, *edges, matrices, schematic=True)


def _corner(first: Vector, second: Vector) -> complex:
    """Where a side meets the next one."""
    t, x, y = point = corner(first, second)
    return complex(-y / (t - x), square(point).sqrt() / (t - x))


def _turn(angle: float) -> Matrices:
    cosine, sine = np.cos(angle / 2), np.sin(angle / 2)
    return np.array([[cosine, sine], [-sine, cosine]])


def _edges(
    directions: NDArray[np.float64],
    distances: NDArray[np.float64],
    corners: Points,
    is_funnel: NDArray[np.bool],
) -> tuple[Points, Points, Points]:
    """The sides, the outline and the landmarks. At a cusp or a funnel there is no corner; the
    sides end at infinity, and a funnel has an arc between them."""
    spread, ends_open = np.arccos(np.tanh(distances)), np.isnan(corners)
    start, end = directions - spread, directions + spread
    gap = is_funnel * ((np.roll(start, -1) - end) % (2 * np.pi))
    rims = moebius(_FROM_DISC, _RIM * np.exp(1j * np.stack([end, end + gap / 2, end + gap], -1)))
    starts = np.roll(np.where(ends_open, rims[:, 2], corners), 1)
    sides = segments(starts, np.where(ends_open, rims[:, 0], corners))
    feet = moebius(_FROM_DISC, _RIM * np.tanh(distances / 2) * np.exp(1j * directions))
    whole = ends_open & np.roll(ends_open, 1)
    sides[whole, 1] = feet[whole]
    present = np.stack([np.ones_like(is_funnel), is_funnel], axis=1)
    outline = np.stack([sides, rims], axis=1)[present]
    return sides, outline, np.concatenate([corners[~ends_open], feet[whole]])
