"""The primitive hyperbolic conjugacy classes up to a length L, with a proof that none is missed.

Every closed geodesic crosses a side of the domain D. It stays out of the funnels, and by Shimizu's
lemma it rises to a height of at most sinh(L/2) in a cusp of width 1. We cut the rest of the sides
into pieces, and cover each by a small disc; or, if D is small, we take one disc about its centre.
So each class has an element g whose axis meets D, and passes within r of a disc's centre p. Then

    sinh(d(p, gp)/2) = cosh(distance from p to the axis)·sinh(ℓ/2) ≤ cosh r·sinh(L/2),

and a walk about p finds g. We call it a seed. The work is that of one walk, times the area.

To tell which seeds are conjugate, we follow each axis from tile to tile, across every piece that
comes within η/2 of it. That band is convex, so these steps join all the tiles that meet it. A class
is counted only from a seed whose band surely meets a piece. A test in doubt allows the step, and no
step leaves a class. A conjugate is known by the cell to which it moves the centre of a disc.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from fuchsian.algebra.balls import precision, rising_precision
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.bisectors import TooWide
from fuchsian.domains.domain import Domain
from fuchsian.support.errors import LimitError

from .rounding import ERROR, NATIVE, PAD, SAFETY, SIZE, Arithmetic, Batch, Indices, Numbers
from .tiles import conjugate
from .walks import Tiling, drained, ranges

_T = TypeVar("_T")
Path = Sequence[int]  # the sides whose product is an element
Class = tuple[tuple[int, ...], float]  # a path, and a lower bound on its length
_BAND, _BATCH = 2.0**-7, 1 << 13  # η, and the seeds that are taken together
_SPIKE = 3000  # the greatest height of a vertex in a cusp of width 1
_TILINGS: WeakKeyDictionary[Domain, dict[Any, Tiling]] = WeakKeyDictionary()


def primitive_classes(
    domain: Domain, length: float, long_ones: Sequence[Quaternion] | None = None
) -> list[Class]:
    """One element of each primitive class up to the length, and perhaps of some just past it.

    With `long_ones`, a class past half the length is found only if one of those is in it, and has
    an axis that meets the domain.
    """

    def attempt(tiling: Tiling) -> list[Class]:
        arithmetic, given, radii = tiling.arithmetic, long_ones or (), tiling.radii
        if tiling.spike > math.log(_SPIKE):
            raise LimitError("a vertex of the domain lies too far up a cusp; move the centre")
        is_small = _is_small(domain, radii, length)
        discs = np.arange(1) if is_small else np.arange(1, len(radii), 2)
        seeds = _Seeds(tiling, discs, radii, length if long_ones is None else length / 2)
        with precision(tiling.exact_bits):
            others = [conjugate(domain.chart.matrix(g), tiling.centre) for g in given]
        g, count = np.hstack([seeds.elements, arithmetic.rounded(others)]), len(seeds.discs)
        homes = np.r_[seeds.discs, np.zeros(len(given), int)]
        del seeds.elements  # the largest array
        g, roots = _with_powers(arithmetic, g, _spread_of(arithmetic, length))
        joined = _Conjugacy(tiling, g, seeds.moved / 4, is_small)
        classes = joined.classes(homes[roots], length)
        firsts = np.setdiff1d(classes[joined.is_counted], classes[len(homes) :]).tolist()
        lengths = 2 * np.arcsinh(np.asarray(np.sqrt(_spreads(g[:, firsts])[0]) / 2, float))
        paths = (
            seeds.path(k) if k < count else domain.sides_of(domain.word(given[k - count]))
            for k in firsts
        )
        return list(zip(map(tuple, paths), lengths.tolist(), strict=True))

    return _decided(domain, max(1, (length - 1) / 2) if domain.cusps else 1, attempt)


def _is_small(domain: Domain, radii: Numbers, length: float) -> bool:
    """Whether the central disc is the cheaper. High in a cusp, a walk takes exp(L) steps in a row,
    which outweighs the rest of the work if the area is small or infinite."""
    if domain.cusps and domain.area_over_pi is None and length > 8:
        return True
    return bool(2 * radii[0] < math.log(8 * len(radii) + 1000 * bool(domain.cusps)))


def near_centre(domain: Domain, length: float, radius: float) -> list[Path]:
    """At least the hyperbolic elements up to the length whose axes come within the radius of c."""

    def attempt(tiling: Tiling) -> list[Path]:
        seeds = _Seeds(tiling, np.arange(1), np.array([radius + tiling.shift]), length)
        return list(map(seeds.path, range(len(seeds.discs))))

    return _decided(domain, 1, attempt)


def _decided(domain: Domain, rise: float, attempt: Callable[[Tiling], _T]) -> _T:
    kept = _TILINGS.setdefault(domain, {})  # the systole tries one length after another
    in_balls = ((object, bits) for bits in rising_precision(128, "the length spectrum"))
    for kind, bits in chain(((kind, 64) for kind in NATIVE), in_balls):
        with precision(bits), suppress(TooWide):
            if (kind, bits) not in kept or kept[kind, bits].rise != rise:
                kept[kind, bits] = Tiling(domain, Arithmetic(kind), rise)
            result = attempt(kept[kind, bits])
            break
    return result


class _Seeds:
    """The short elements whose axes meet these discs, each in the frame of its disc. The walk also
    shows that every element but 1 moves the centre of such a disc by at least `moved`."""

    def __init__(self, tiling: Tiling, discs: Indices, radii: Numbers, length: float) -> None:
        # The formula above, in logarithms. The least reach keeps `moved` from being tiny.
        log_sinh = np.logaddexp(radii, -radii) + math.log(math.sinh(length / 2 + PAD) / 2)
        reach = np.maximum(2 * np.logaddexp(log_sinh, np.logaddexp(2 * log_sinh, 0) / 2), 0.25)
        tiling.check_size(discs, reach[discs], length)
        arithmetic = tiling.arithmetic
        largest, outer = _spread_of(arithmetic, length), arithmetic.exp(radii + PAD)
        sinh_squared = (outer - 1 / outer) ** 2 / 4
        self.moved = arithmetic.exp(np.log(np.r_[tiling.inradius, reach[1:]].clip(0, 1)))
        sizes, tree, found, count = 2 + arithmetic.exp(reach), [], [], 0
        for tiles, steps in tiling.walk(discs, reach[discs]):
            tree.append(steps[2:].astype(np.int32))
            g = arithmetic.step(tiles, tiling.frames, steps[0])
            kept = np.flatnonzero(~(g[SIZE] > sizes[steps[0]] * (1 + g[ERROR]) ** 4))
            (a, b, c, d, size, error), homes = (g := g.take(kept, 1)), steps[0, kept]
            np.minimum.at(self.moved, homes, (abs(a - d) + abs(b + c)) / 1.5 - SAFETY * error)
            # For an axis at distance ρ from p, (c - b)² = sinh²ρ·(Tr² - 4).
            (low, high), offset = _spreads(g), (c - b) * (c - b) - 2 * SAFETY * error * size
            near = np.flatnonzero(~((low > largest) | (offset > sinh_squared[homes] * high)))
            if not (low[near] > 0).all():
                raise TooWide
            numbers = np.arange(count, count := count + tiles.shape[1])
            found.append((g.take(near, 1), np.vstack([steps[:2], numbers])[:, kept[near]]))
        elements, table = map(np.hstack, zip(*found, strict=True))
        order = np.argsort(table[1], kind="stable")  # the shortest word names a class best
        self.elements, (self.discs, _, self._numbers) = elements.take(order, 1), table[:, order]
        self._tree, self.moved[2::2] = np.hstack(tree), self.moved[1::2]

    def path(self, seed: int) -> Path:
        number, backwards = self._numbers.item(seed), []
        while number >= 0:
            number, side = self._tree[:, number].tolist()
            backwards.append(side)
        return backwards[::-1]


def _spread_of(arithmetic: Arithmetic, length: float) -> Numbers:
    """Tr² - 4, from above."""
    return arithmetic.exp([2 * math.log(2 * math.sinh(length / 2 + PAD))])


def _spreads(g: Batch) -> tuple[Numbers, Numbers]:
    """Bounds on Tr² - 4. The trace is wrong by Tr(E·g), which is at most |E|·|g|."""
    trace, slip = abs(g[0] + g[3]), SAFETY * g[ERROR] * np.sqrt(g[SIZE])
    spread, margin = trace**2 - 4, slip * (2 * trace + slip + 1)
    return spread - margin, spread + margin


def _with_powers(arithmetic: Arithmetic, g: Batch, largest: Numbers) -> tuple[Batch, Indices]:
    """The elements and their powers that may be short enough, and the column of each one's root."""
    powers, roots, spreads = g, np.arange(g.shape[1]), _spreads(g)[0]
    found, origins = [g], [roots]
    while len(roots):
        short = ~(_spreads(powers)[0] * spreads[roots] > largest)  # the product's is larger
        powers = arithmetic.product(powers[:, short], g[:, (roots := roots[short])])
        short = ~(_spreads(powers)[0] > largest)
        found.append(powers := powers[:, short])
        origins.append(roots := roots[short])
    return np.ascontiguousarray(np.hstack(found)), np.hstack(origins)


class _Conjugacy:
    """A visit is a seed, a tile along its axis, and a disc of that tile: in a small domain the
    central one, and otherwise that of the piece which was last crossed."""

    def __init__(self, tiling: Tiling, seeds: Batch, widths: Numbers, is_small: bool) -> None:
        self._tiling, self._widths, self._is_small = tiling, widths, is_small
        self._seeds, self._seen = seeds, dict[Any, int]()
        self._links, self.is_counted = list[Indices](), np.zeros(seeds.shape[1], bool)

    def classes(self, homes: Indices, length: float) -> Indices:
        """For each seed, the first that is joined to it."""
        tiling, count = self._tiling, len(homes)
        # D lies between two perpendiculars of an axis that are ℓ apart, so the next piece is near.
        cosh = tiling.arithmetic.exp(tiling.radii + length + 0.5)
        # In the frame of the image of its disc, a seed's conjugate has the same matrix.
        visits = np.c_[[np.arange(count), homes], [np.flatnonzero(homes), homes[homes > 0] + 1]]
        parts = np.array_split(visits, count // _BATCH + 1, axis=1)
        waiting = [self._first_visits(tiling.roots.take(part[1], 1), *part) for part in parts]
        for tiles, (origins, homes) in drained(waiting):
            for rows, sides in tiling.sides_near(tiling.roots.take(homes, 1), cosh[homes]):
                onwards = self._onwards(tiles.take(rows, 1), origins[rows], sides)
                waiting.append(self._first_visits(*onwards))
        return _least_linked(np.hstack(self._links), count)

    def _first_visits(self, tiles: Batch, origins: Indices, homes: Indices) -> tuple[Batch, Any]:
        """Each conjugate is computed afresh from its seed, so errors do not pile up on the way."""
        arithmetic, seen = self._tiling.arithmetic, self._seen
        moves = arithmetic.step(tiles, self._tiling.frames, homes)
        g = arithmetic.conjugate(self._seeds.take(origins, 1), moves)
        rows, keys = arithmetic.cells(g, self._widths[homes], homes)
        new = np.unique(rows[np.fromiter((key not in seen for key in keys), bool)])
        firsts = np.fromiter(map(seen.setdefault, keys, origins[rows].tolist()), int)
        self._links.append(np.stack([origins[rows], firsts])[:, origins[rows] != firsts])
        return tiles.take(new, 1), np.stack([origins[new], homes[new]])

    def _onwards(self, tiles: Batch, origins: Indices, sides: Indices) -> tuple[Batch, Any, Any]:
        """The visits across the pieces of these sides that may meet the band.

        At a side's point i·y, √(Tr² - 4) times the sinh of the signed distance to the axis of g is
        y·Q(u) + Q(v)/y, where u and v are the frame's columns and Q(u) = det(u, gu). On a piece
        that misses the axis, its least size is more than half of the lesser at the two ends.
        """
        tiling, g = self._tiling, self._seeds.take(origins, 1)
        frames, first = tiling.side_frames(tiles, sides), tiling.first_disc[sides]
        rows, places = ranges(first, tiling.first_disc[sides + 1] - first)
        y, (p, q) = tiling.spans[:, discs := tiling.by_side[places]], (frames[:2], frames[2:4])
        slip = SAFETY * (g[ERROR] + frames[ERROR]) * np.sqrt(g[SIZE])
        form, slips = p * (g[2] * p + (g[3] - g[0]) * q) - g[1] * q * q, (p * p + q * q) * slip
        values, doubts = (y * u[rows] + v[rows] / y for u, v in (form, slips))
        gap, doubt = np.maximum(values.min(0), -values.max(0)), doubts.max(0)
        narrow, wide = (np.sqrt(spread)[rows] * _BAND for spread in _spreads(g))
        if not (doubt < narrow / 4)[near := np.flatnonzero(~(gap - doubt > wide))].all():
            raise TooWide
        self.is_counted[origins[rows[gap + doubt < narrow / 2]]] = True
        rows, images = rows[near], (((discs[near] - 1) ^ 1) + 1) * (not self._is_small)
        return tiling.across(frames.take(rows, 1), sides[rows]), origins[rows], images


def _least_linked(links: Indices, count: int) -> Indices:
    """The least vertex in the component of each vertex of a graph."""
    least = np.arange(count)
    while (links := least[links[:, links[0] != links[1]]]).size:
        np.minimum.at(least, links.max(axis=0), links.min(axis=0))
        while (least != least[least]).any():
            least = least[least]
    return least
