"""The tiles near the centre c of a domain, and how far from c a closed geodesic can stay."""

import math
from collections import deque
from collections.abc import Iterator
from functools import reduce

import numpy as np
from flint import arb

from fuchsian.algebra.balls import precision
from fuchsian.domains.domain import Domain, VertexType, vertex_orbits
from fuchsian.domains.hyperbolic import Vector, adjugate, corner, orbit_vector, product, square
from fuchsian.support.errors import LimitError

from .rounding import ERROR, SAFETY, SIZE, Arithmetic, Batch, Indices, VisitedCells

TILES = 20_000_000  # in doubles; a tenth of it in balls
TILES_TIMES_SIDES = 10**10
_PILOT_TILES, _BATCH = 2000, 1 << 15


def core_radius(domain: Domain) -> arb:
    """More than cosh²R, where every closed geodesic passes within R of an image of c.

    No closed geodesic enters a funnel, and none stays inside the horoball of a cusp. The rest of
    the domain lies in the convex hull of its finite vertices and of the points where those cut it.
    """
    with precision(2 * domain.working_bits):
        matrices, count, squares = domain.side_matrices(), len(domain.sides), []
        images = list(map(orbit_vector, matrices))
        for orbit in vertex_orbits(domain.partner):
            vertex = domain.vertex_types[orbit[0]]
            sides = [matrices[k] for k in orbit]
            cycle = None if vertex is VertexType.FINITE else reduce(product, sides)
            for k, side in zip(orbit, sides, strict=True):
                pair = images[k], images[(k + 1) % count]
                if cycle is None:
                    squares.append(_cosh_squared(corner(*pair)))
                    continue
                a, b, c, d = cycle
                cycle = product(adjugate(side), product(cycle, side))
                if vertex is VertexType.FUNNEL:  # the cycle's axis bounds the funnel
                    ends = (corner((1 - c + b, c + b, a - d), image) for image in pair)
                    squares += [_cosh_squared(end) for end in ends if not square(end) < 0]
                else:
                    # Let the cycle be z ↦ z + 1. The horoball y > 1 misses all its images, by
                    # Shimizu's lemma. The centre is at this height, mid-way across a unit strip.
                    y = 1 / abs(c - b)
                    squares.append(((1.25 + y * y) / (2 * y)) ** 2)
        return (reduce(arb.max, squares) * 1.001).upper()


def _cosh_squared(point: Vector) -> arb:
    return point[0] ** 2 / square(point)


class NearTiles:
    """The images of the centre across the sides, and the ends of the sides, in Klein's model."""

    def __init__(self, domain: Domain, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        with precision(arithmetic.exact_bits):
            images, starts, ends = list(map(orbit_vector, arithmetic.balls)), [], []
            following = images[1:] + images[:1]
            for pair, vertex in zip(
                zip(images, following, strict=True), domain.vertex_types, strict=True
            ):
                is_finite = vertex is VertexType.FINITE
                ends.append(corner(*pair) if is_finite else _ideal_end(pair[0], 1))
                starts.append(ends[-1] if is_finite else _ideal_end(pair[1], -1))
            # An image has the further coordinate 1, so that a form can have a constant term.
            self.images, self.starts, self.ends = (
                arithmetic.numbers([[x / point[0] for x in point] for point in points])
                for points in ([(*v, 1) for v in images], starts[-1:] + starts[:-1], ends)
            )

    def within(self, bound: arb) -> Iterator[tuple[Batch, Indices, Indices]]:
        """Every g other than 1 with cosh d(c, gc) up to the bound, and perhaps a few more.

        They come breadth first, each with its parent's number (-1 for 1) and its last side. Each
        tile is next to a nearer one, as the domain is Dirichlet's; so only steps outwards are made.
        """
        arithmetic = self.arithmetic
        most = arithmetic.number(2 * bound)

        def outwards(g: Batch) -> np.ndarray:
            # The form is 2·cosh d(g⁻¹c, sc) = 2·cosh d(c, gsc), over the size of g.
            a, b, c, d, size, error = g
            t, x, y = (
                size / size,
                (a * a + c * c - b * b - d * d) / size,
                -2 * (a * b + c * d) / size,
            )
            share = size / most
            above = arithmetic.signs((t, x, y, -t), self.images, error)
            below = arithmetic.signs((share, x * share, y * share, -t), self.images, error)
            return np.asarray((above >= 0) & (below <= 0))

        waiting, first = deque([arithmetic.identity]), -1
        seen = VisitedCells(origin := arithmetic.cells(arithmetic.identity))
        seen.visit(origin)
        while waiting:
            parents, sides = arithmetic.steps(last := waiting.popleft(), outwards)
            found = arithmetic.step(last.take(parents, 1), sides)
            kept = np.flatnonzero(~(found[SIZE] > most * (1 + SAFETY * found[ERROR])))
            kept = kept[seen.visit(arithmetic.cells(found.take(kept, 1)))]
            found = found.take(kept, 1)
            yield found, first + parents[kept], sides[kept]
            waiting += (found[:, k : k + _BATCH] for k in range(0, len(kept), _BATCH))
            first += last.shape[1]

    def check_size(self, bound: arb, length: float) -> None:
        """Count smaller balls of tiles, and refuse if their growth leads past the limit."""
        most = TILES if self.arithmetic.in_doubles else TILES // 10
        most = min(most, TILES_TIMES_SIDES // self.images.shape[1])
        goal, radius = float(bound.acosh()), float(self.arithmetic.nearest)
        counts: list[tuple[float, int]] = []
        while not counts or counts[-1][1] <= _PILOT_TILES:
            if (radius := radius * 1.1 + 0.5) >= goal:
                return
            levels = self.within(arb(radius).cosh().mid())
            counts.append((radius, sum(len(sides) for _, _, sides in levels)))
        (earlier, fewer), count = counts[max(-3, -len(counts))], counts[-1][1]
        # The count grows as exp(growth·radius), and the radius as the length.
        growth = min(1, math.log(count / fewer) / (radius - earlier)) if len(counts) > 1 else 1
        size = math.log(count) + growth * (goal - radius)
        if size > math.log(most):
            reach = math.floor(10 * (length - (size - math.log(most)) / growth)) / 10
            raise LimitError(
                f"lengths up to {length:g} need about 10^{size / math.log(10):.1f} tiles, past the "
                f"limit of {most:,} for this domain"
                + f"; about {reach:g} is within reach"
                * (reach > 0)
            )


def _ideal_end(image: Vector, sense: int) -> Vector:
    """Where the bisector towards an image starts (-1) or ends (+1) at infinity."""
    t, x, y = image
    turn = sense * (2 / (t - 1)).sqrt()
    return t + 1, x - turn * y, y + turn * x
