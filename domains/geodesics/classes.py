"""The primitive hyperbolic conjugacy classes up to a length L, with a proof that none is missed.

Each class has an element g whose axis is nearest to the centre c, and then within R of it. So

    sinh(d(c, gc)/2) = cosh(distance from c to the axis)·sinh(ℓ/2) ≤ cosh R·sinh(L/2),

and g is among the tiles that we list. To tell which of these are conjugate, we conjugate each by
the sides that bring its axis nearer to c, or that its axis crosses. The first kind of step leads
to an axis that meets the domain. The second follows it round the closed geodesic, through every
such conjugate. A test in doubt allows the step, and no step leaves a class.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import product
from typing import Any

import numpy as np
from flint import arb
from numpy.typing import NDArray

from fuchsian.algebra.balls import precision, rising_precision
from fuchsian.domains.bisectors import TooWide
from fuchsian.domains.domain import Domain

from .rounding import ERROR, SAFETY, SIZE, Arithmetic, Batch, Indices, VisitedCells
from .tiles import NearTiles

Path = tuple[int, ...]  # the sides whose product is an element
Class = tuple[Path, float]  # an element, and a lower bound on its length


def primitive_classes(
    domain: Domain, length: float, radius: arb, long_ones: Sequence[Path] | None = None
) -> list[Class]:
    """One element of each primitive class up to the length, and perhaps of some just past it.

    Only the classes that pass within R of the centre are sure to be found, where the `radius` is
    cosh²R. With `long_ones`, the classes past half the length are sought only among those.
    """
    for bits in rising_precision(64, "the length spectrum"):
        with precision(bits), suppress(TooWide):
            tiles = NearTiles(domain, arithmetic := Arithmetic(domain, in_doubles=bits == 64))
            seeds, path = _seeds(tiles, radius, length if long_ones is None else length / 2)
            given, count = list(long_ones or ()), seeds.shape[1]
            seeds = np.hstack([seeds, arithmetic.products(given)])
            powers = _powers(arithmetic, seeds, arithmetic.number(_spread_of(length)))
            classes = _conjugacy(tiles, np.hstack([seeds, *powers]))
            break
    firsts = np.setdiff1d(classes[: seeds.shape[1]], classes[seeds.shape[1] :])
    lengths = 2 * np.arcsinh(np.asarray(np.sqrt(_spreads(seeds[:, firsts])[0]) / 2, float))
    paths = (path(k) if k < count else given[k - count] for k in firsts.tolist())
    return list(zip(paths, lengths.tolist(), strict=True))


def _seeds(tiles: NearTiles, radius: arb, length: float) -> tuple[Batch, Callable[[int], Path]]:
    """The short elements whose axes are nearest to the centre, and a way to spell each."""
    arithmetic, spread = tiles.arithmetic, _spread_of(length)
    bound = (1 + radius * spread / 2).upper()
    tiles.check_size(bound, length)
    arithmetic.require(bound)
    largest, sinh_squared = map(arithmetic.number, (spread, radius - 1))
    tree, found, chosen = [], [], []
    for batch, parents, sides in tiles.within(bound):
        tree.append(np.array([parents, sides], np.int32))
        # For an axis at distance ρ from c, (c - b)² = sinh²ρ·(Tr² - 4).
        low, high = _spreads(batch)
        offset = (batch[2] - batch[1]) ** 2 - 2 * SAFETY * batch[ERROR] * batch[SIZE]
        is_near = ~((low > largest) | (offset > sinh_squared * high))
        if not (low[near := np.flatnonzero(is_near)] > 0).all():
            raise TooWide
        if len(tree) > 2:  # the shortest words all stay, as they name a class best
            beaten, _ = arithmetic.steps(batch[:, near], lambda g: _nearer(tiles, g) > 0)
            is_near[near[beaten]] = False
        found.append(batch[:, is_near])
        chosen.append(is_near)
    (parents, sides), numbers = np.hstack(tree), np.flatnonzero(np.hstack(chosen))

    def path(seed: int) -> Path:
        backwards, number = [], numbers.item(seed)
        while number >= 0:
            backwards.append(sides.item(number))
            number = parents.item(number)
        return tuple(reversed(backwards))

    return np.hstack(found), path


def _spread_of(length: float) -> arb:
    """Tr² - 4, from above."""
    return (4 * (arb(length) / 2).sinh() ** 2).upper()


def _spreads(g: Batch) -> tuple[NDArray[Any], NDArray[Any]]:
    """Bounds on Tr² - 4. The trace is wrong by Tr(E·g), which is at most |E|·|g|."""
    trace, slip = abs(g[0] + g[3]), SAFETY * g[ERROR] * np.sqrt(g[SIZE])
    spread, margin = trace**2 - 4, slip * (2 * trace + slip + 1)
    return spread - margin, spread + margin


def _powers(arithmetic: Arithmetic, roots: Batch, largest: Any) -> list[Batch]:
    """The proper powers that may be short enough."""
    roots = roots[:, ~(_spreads(roots)[0] ** 2 > 2 * largest)]  # (Tr² - 4)·Tr² is the square's
    found, powers = [], roots
    while roots.shape[1]:
        powers = arithmetic.product(powers, roots)
        arithmetic.cells(powers)  # this checks the errors
        short = ~(_spreads(powers)[0] > largest)
        roots, powers = roots[:, short], powers[:, short]
        found.append(powers)
    return found


def _axis(g: Batch) -> tuple[Any, Any, Any]:
    """A form that is a multiple of the sinh of a point's signed distance to the axis."""
    a, b, c, d, size, _ = g
    scale = (1 - 2 * (c < b)) / np.sqrt(size)
    return (c - b) * scale, (c + b) * scale, (a - d) * scale


def _nearer(tiles: NearTiles, g: Batch) -> NDArray[np.int8]:
    """Whether the image across each side is nearer to the axis than c is: 1, -1, or 0 in doubt."""
    (t, x, y), signs = _axis(g), tiles.arithmetic.signs
    above, below = (signs((t, x, y, k * t), tiles.images, g[ERROR]) for k in (1, -1))
    return -above * below


def _conjugacy(tiles: NearTiles, seeds: Batch) -> Indices:
    """For each element, the first of those that are conjugate to it."""
    arithmetic = tiles.arithmetic

    def onwards(g: Batch) -> Any:
        ends = (arithmetic.signs(_axis(g), end, g[ERROR]) for end in (tiles.starts, tiles.ends))
        return (np.multiply(*ends) <= 0) | (_nearer(tiles, g) >= 0)

    # Each conjugate is computed afresh from its seed, so errors do not pile up along the way.
    origins = np.arange(seeds.shape[1])
    level, moves = seeds, arithmetic.identity.repeat(len(origins), 1)
    seen, links = VisitedCells(arithmetic.cells(level)), [np.stack([origins, origins])]
    while len(origins):
        # An element near a border visits each cell in which it may lie.
        corners = np.stack([arithmetic.cells(level, *way) for way in product((1, -1), repeat=2)])
        which, rows = np.nonzero((corners != corners[0]) | (np.arange(4) == 0)[:, None])
        keys = corners[which, rows]
        new = np.unique(rows[seen.visit(keys, origins[rows])])
        links.append(np.stack([origins[rows], seen.labels(keys)]))
        rows, sides = arithmetic.steps(level.take(new, 1), onwards)
        origins = origins[new[rows]]
        moves = arithmetic.product(moves.take(new[rows], 1), arithmetic.sides.take(sides, 1))
        level = arithmetic.conjugate(seeds.take(origins, 1), moves)
    return _least_linked(np.hstack(links), seeds.shape[1])


def _least_linked(links: Indices, count: int) -> Indices:
    """The least vertex in the component of each vertex of a graph."""
    least = np.arange(count)
    while (links := least[links[:, links[0] != links[1]]]).size:
        np.minimum.at(least, links.max(axis=0), links.min(axis=0))
        while (least != least[least]).any():
            least = least[least]
    return least
