"""The tiles gD that meet a disc about a point p of the domain D, by a walk in a tree.

Of the lines that bound a tile and cut p off, take the one that is farthest from p, and call the
tile across it the parent. That side holds the tile's nearest point to p, so it meets the disc too;
and the parent's centre is nearer to p, as the domain is Dirichlet's. So the parents lead to D, and
we walk the other way. A test in doubt allows the step, which at worst lists a tile twice.

A tile is held as P⁻¹·g, where the frame P takes i to p. A side is crossed in two steps, into its
frame and out again, so an error grows as exp(R) on a domain of radius R, and not as its square.
"""

import math
from collections.abc import Iterator

import numpy as np
from flint import arb, ctx

from fuchsian.algebra.balls import precision
from fuchsian.domains.bisectors import TooWide
from fuchsian.domains.domain import Domain, VertexType
from fuchsian.domains.hyperbolic import SEAM, direction
from fuchsian.support.errors import LimitError
from fuchsian.support.progress import checkpoint

from .rounding import ERROR, PAD, SAFETY, SIZE, Arithmetic, Batch, Indices, Numbers, inverses
from .tiles import Tile, frame_at

CROSSINGS = 150_000_000  # sides of tiles to try; a thirtieth of it in balls
_PILOT, _PILOT_DISCS, _BATCH, _DOUBTS = 20_000, 16, 1 << 13, 4


class Tiling:
    """A tile in floating point. Disc 0 is centred near c and holds its core; the rest cover its
    sides. Each has a frame P in `frames`, P⁻¹ in `roots`, and a radius."""

    def __init__(self, domain: Domain, arithmetic: Arithmetic, rise: float) -> None:
        self.arithmetic, self.rise, self.tried = arithmetic, rise, 0
        self.partner, self.exact_bits = np.array(domain.partner), domain.working_bits + 2 * ctx.prec
        with precision(self.exact_bits):
            tile = Tile(domain)
            poles, distances = list(map(direction, tile.images)), np.array(tile.distances, float)
            self.inradius, self.shift = distances.min(), min(2.0**-7, distances.min() / 2)
            self.centre = frame_at((arb(1), arb(0.38 * self.shift), arb(0.87 * self.shift)))
            discs = [(self.centre, float(tile.radius) + self.shift, -1, 0, 0), *tile.discs(rise)]
        frames, *columns = zip(*discs, strict=True)
        self.frames, self._sides = arithmetic.rounded(frames), arithmetic.rounded(tile.frames)
        self.radii, sides, low, high = map(np.array, columns)
        self.roots, self.spans = inverses(self.frames), arithmetic.exp([low - PAD, high + PAD])
        self.by_side = np.argsort(sides)
        self.first_disc = np.searchsorted(sides[self.by_side], np.arange(len(poles) + 1))
        a, b, c, d, size, error = self._sides[:, self.partner]
        self._returns = np.stack([-c, a, -d, b, size, error])  # a half-turn, then the inverse
        types = np.array(domain.vertex_types)
        # The logarithm of the greatest height from which a side runs up to a cusp.
        cuts, is_cusp = np.array(tile.ends, float), types == VertexType.CUSP
        self.spike = (-cuts - cuts[self.partner])[is_cusp].max(initial=0)
        ends = np.where(types == VertexType.FINITE, cuts, np.inf)
        self._ends = arithmetic.exp([-ends[self.partner] - PAD, ends + PAD])
        # The directions in which the sides end, as they rise through two turns.
        turned = np.arange(len(poles)) >= poles.index(min(poles))
        angles = np.array(poles, float) + math.atan2(SEAM[1], SEAM[0]) + math.tau * turned
        angles += np.arctan2(np.tanh(ends), np.sinh(np.minimum(distances, 700)))
        self._bearings = np.r_[angles, angles + math.tau]

    def sides_near(self, tiles: Batch, cosh: Numbers) -> Iterator[Indices]:
        """In batches, each tile's column with each side in the direction of its disc, whose radius
        has this cosh. From a distance d, a disc of radius r fills ±asin(sinh r/sinh d)."""
        (a, b, c, d, size, _), count, least = tiles, len(self.partner), self._bearings[0]
        point = b * b + d * d - a * a - c * c, 2 * (a * b + c * d), 2.04 * cosh
        x, y, sine = (np.asarray(value / size, float) for value in point)
        width = np.arcsin(np.minimum(sine, norm := np.hypot(x, y)) / (norm + PAD)) + PAD
        start = (np.arctan2(y, x) - width - least) % math.tau + least
        first, last = np.searchsorted(self._bearings, [start, start + 2 * width])
        counts = np.where(sine < norm, np.minimum(last - first + 1, count), count)
        self.tried += int(counts.sum())
        cuts = np.flatnonzero(np.diff(np.cumsum(counts) // _BATCH)) + 1
        for columns in np.split(np.arange(len(counts)), cuts):
            checkpoint("listing the closed geodesics")
            places, sides = ranges(first[columns], counts[columns])
            yield np.stack([columns[places], sides % count])

    def side_frames(self, tiles: Batch, sides: Indices) -> Batch:
        return self.arithmetic.step(tiles, self._sides, sides)

    def across(self, side_frames: Batch, sides: Indices) -> Batch:
        return self.arithmetic.step(side_frames, self._returns, sides)

    def walk(self, discs: Indices, reach: Numbers) -> Iterator[tuple[Batch, Indices]]:
        """Every g other than 1 that moves a disc's centre by at most its reach, and some more. Each
        has its disc, its parent's depth and number in the order of arrival (or -1), and a side."""
        # The centre gc is at most the reach further from p than c is, and lies deep in its tile.
        apart = np.where(discs == 0, self.shift, np.log(self.frames[SIZE, discs]).astype(float))
        radii = [np.clip(reach + apart - self.inradius, 0, reach) + PAD, reach + apart + PAD]
        bounds, count = (growth := self.arithmetic.exp(radii)) + 1 / growth, 0
        starts = np.vstack([np.arange(len(discs)), np.outer([-1, -1, 0, 0], np.ones_like(discs))])
        waiting = [(self.roots.take(discs, 1), starts)]
        for tiles, (root, number, entered, depth, doubts) in drained(waiting):
            if (doubts > _DOUBTS).any():  # the copies would multiply
                raise TooWide
            for pairs in self.sides_near(tiles, bounds[0, root] / 2):
                rows, sides = pairs[:, pairs[1] != entered[pairs[0]]]
                new, (k, sides, doubt) = self._children(tiles, rows, sides, bounds[:, root[rows]])
                yield new, np.stack([discs[root[k]], depth[k], number[k], sides])
                numbers = np.arange(count, count := count + len(k))
                state = root[k], numbers, self.partner[sides], depth[k] + 1, doubts[k] + doubt
                waiting.append((new, np.stack(state)))

    def _children(
        self, tiles: Batch, rows: Indices, sides: Indices, bounds: Numbers
    ) -> tuple[Batch, Indices]:
        a, b, c, d, _, error = frames = self.side_frames(tiles.take(rows, 1), sides)
        u, v, (low, high) = a * a + c * c, b * b + d * d, _depth(frames)
        # Twice the cosh of the distance from p to the side's point i·y is u·y + v/y.
        y, is_sure = np.clip(np.sqrt(v / u), *self._ends.take(sides, 1)), low > 0
        out = np.flatnonzero(~((high < 0) | (u * y + v / y > bounds[0] * (1 + error) ** 4)))
        tiles = self.across(frames.take(out, 1), sides[out])
        kept = np.flatnonzero(~(tiles[SIZE] > bounds[1, out] * (1 + tiles[ERROR]) ** 4))
        for turn in (1, -1):  # the lines' distances rise and fall once, so two neighbours decide
            tiles, out = tiles.take(kept, 1), out[kept]
            neighbours = (self.partner[sides[out]] + turn) % len(self.partner)
            least, most = _depth(self.side_frames(tiles, neighbours))
            is_sure[out] &= -least < low[out]
            kept = np.flatnonzero(~(-most > high[out]))
        return tiles.take(kept, 1), np.stack([rows, sides, ~is_sure])[:, out[kept]]

    def check_size(self, discs: Indices, reach: Numbers, length: float) -> None:
        """Walk in a few smaller discs, and refuse if their growth leads past the limit."""
        most = CROSSINGS if self.arithmetic.is_native else CROSSINGS // 30
        if np.logaddexp.reduce(reach) < math.log(most / 1000):
            return
        sample = np.arange(0, len(discs), len(discs) // _PILOT_DISCS + 1)
        goal, radius, counts = reach[sample].max(), 0.0, list[tuple[float, int]]()
        while radius < goal and (not counts or counts[-1][1] <= _PILOT):
            radius, self.tried = min(goal, radius * 1.1 + 0.5), 0
            list(self.walk(discs[sample], np.maximum(reach[sample] + radius - goal, 0)))
            counts.append((radius, self.tried))
        (earlier, fewer), count = counts[max(-3, -len(counts))], counts[-1][1]
        # The count grows as exp(growth·radius), and the radius as the length.
        growth = min(1, math.log(count / fewer) / (radius - earlier)) if count > fewer else 1
        size = math.log(count * len(discs) / len(sample)) + growth * (goal - radius)
        if size > math.log(most):
            within = math.floor(10 * (length - (size - math.log(most)) / growth)) / 10
            raise LimitError(
                f"lengths up to {length:g} need about 10^{size / math.log(10):.1f} sides of tiles, "
                f"past the limit of {most:,}" + f"; about {within:g} is within reach" * (within > 0)
            )


def drained(stack: list[tuple[Batch, Indices]]) -> Iterator[tuple[Batch, Indices]]:
    """The batches on a stack that may grow meanwhile, a few at a time so that they stay large."""
    while stack:
        (tiles, states), stack[-8:] = map(np.hstack, zip(*stack[-8:], strict=True)), []
        if states.size:
            yield tiles, states


def ranges(starts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """The entries of several ranges, after the number of the range to which each belongs."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) + (starts + counts - np.cumsum(counts))[rows]


def _depth(side_frames: Batch) -> tuple[Numbers, Numbers]:
    """Bounds on the sinh of the distance from a side's line to p; negative if it cuts p off."""
    a, b, c, d, _, error = side_frames
    doubt = SAFETY * error * (1 + abs(depth := a * b + c * d))
    return depth - doubt, depth + doubt
