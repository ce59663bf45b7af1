"""The search for the sides of a unit group's domain. It proposes; `certify` decides.

Walkers list short vectors of the order at points about as far out as the domain's sides, and only
within the polygon so far. Two vectors with one norm and one left ideal differ by a unit, so the
units found grow with the square of the points visited. Pairing the sides then derives the units
that are still missing, and the points close in on the gaps.
"""

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from fuchsian.algebra.orders.order import LatticeOrder
from fuchsian.algebra.orders.short_vectors import Floats
from fuchsian.domains.hyperbolic import Chart
from fuchsian.support.compiled import in_parallel
from fuchsian.support.errors import UndecidedError
from fuchsian.support.progress import checkpoint

from .collisions import CollisionTable
from .lattice import Extension, OrderLattice, coset_lattices, times
from .polygon import Proposal
from .sieve import Harvest, walk
from .unit_polygon import UnitPolygon

_TURN = 2 * math.pi
_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples are spread evenly, however many are taken
_PASSES = 12  # each reaches twice as far as the last, with a larger store
_WORK_PER_CALL = 4e7  # points times the store's size squared: short enough for Ctrl-C
_LARGEST_COORDINATE = 2.0**40  # past it, doubles have lost the lattice
# The rest are fitted to the benchmarks.
_HARVESTED = 256  # the harvest's length is one that so many times the store's vectors are within
_LEAST_WIDTH, _MOST_WIDTH = 25.0, 100.0
_FIRST_RING = -2.25  # from the radius of a disc with the domain's area, if that is large
_FEW_GAPS = 4  # for each point of a batch
_LEAST_SPACING, _CLOSER = 2.0, 2.5  # of the points on a ring, which draw closer from ring to ring


def side_candidates(
    order: LatticeOrder, chart: Chart, area: float, cosets: Sequence[Extension] = ()
) -> Proposal:
    """Elements whose bisectors seem to bound a polygon of this area, anticlockwise.

    They are units of norm 1, or lie in the products of the cosets.
    """
    (lattice, *others), generator = coset_lattices(order, chart, cosets), random.Random(0)
    polygon, table = UnitPolygon(lattice, area, others), CollisionTable(lattice, generator)
    for attempt in range(_PASSES):
        # A sieve in dimension d needs about (4/3)^(d/2) vectors.
        size = int((1 + attempt / 2) * (10 + 2.5 * (4 / 3) ** (len(lattice.rows) / 2)))
        spacing = 3.5 * math.sqrt(size)  # the more vectors a point gives, the farther it sees
        width = min(max(spacing, _LEAST_WIDTH), _MOST_WIDTH, area) / 2**attempt
        walked = others if attempt else [others[2**k - 1] for k in range(len(cosets))]
        teams = {
            each: [_Walker(each, size, width, generator) for _ in range(2 if size > 100 else 1)]
            for each in (lattice, *walked)
        }
        for points in _batches(polygon, min(spacing, area / 8) / 2**attempt, generator):
            units = [
                table.units(_short_vectors(walkers, points, polygon.progress()), each)
                for each, walkers in teams.items()
            ]
            if polygon.absorb(np.concatenate(units)):
                return polygon.proposal()
        polygon.slack *= 2
    raise UndecidedError(f"the search for units did not close the polygon ({polygon.progress()})")


def _short_vectors(walkers: list["_Walker"], points: Floats, progress: str) -> Floats:
    """Each walker takes a stretch of the points, in parts."""
    calls = math.ceil(len(points) * len(walkers[0].store) ** 2 / _WORK_PER_CALL)
    stretches = (np.array_split(p, calls) for p in np.array_split(points, len(walkers)))
    vectors = []
    for parts in zip(*stretches, strict=True):
        checkpoint(f"searching for units: {progress}")
        vectors += in_parallel([partial(w.visit, p) for w, p in zip(walkers, parts, strict=True)])
    return np.concatenate(vectors)


def _batches(polygon: UnitPolygon, spacing: float, generator: random.Random) -> Iterator[Floats]:
    """Growing batches of points (distance, angle) of the polygon, ring by ring."""
    visited, least = 0, int((polygon.target + 50) / max(spacing, _LEAST_SPACING) / 3) + 1
    innermost = _FIRST_RING * polygon.target / (polygon.target + 200) + generator.random() / 4
    for ring in itertools.count(innermost):
        radius = math.acosh(1 + polygon.extent / _TURN) + ring
        if math.sinh(radius) > polygon.reach / 2:
            return
        total = math.ceil(_TURN * math.sinh(radius) / max(spacing, _LEAST_SPACING))
        first, done, spacing = generator.random(), 0, spacing / _CLOSER
        while done < total:
            wanted, angles = max(visited // 4, least), np.empty(0)
            yield from _last_gaps(polygon, wanted) if visited else ()
            while done < total and len(angles) < wanted:
                numbers = np.arange(done, min(done + max(wanted, done // 16), total))
                spread = np.sort((first + numbers * _GOLDEN) % 1) * _TURN
                angles = np.append(angles, polygon.inside(radius, spread))
                done += len(numbers)
            visited += len(angles)
            if len(angles):
                yield np.column_stack([np.full(len(angles), radius), np.sort(angles)])


def _last_gaps(polygon: UnitPolygon, wanted: int) -> Iterator[Floats]:
    """Once the gaps are few, points in some of them, for as long as that makes them fewer."""
    most = _FEW_GAPS * wanted
    stride = 1 + polygon.sides.shape[1] // 10  # one closes several, and costs more in high degree
    while 0 < len(gaps := polygon.gaps()) < most:
        most = len(gaps)
        yield gaps[::stride]


class _Walker:
    def __init__(
        self, lattice: OrderLattice, size: int, width: float, generator: random.Random
    ) -> None:
        self.rows, self.width, n = lattice.rows, width, len(lattice.rows)
        self.basis, self.store = np.eye(n), np.zeros((size, n))
        self.salt = np.array([generator.getrandbits(62) for _ in range(n)], dtype=np.int64)
        self.seen = np.zeros(16 << size.bit_length(), np.int64)
        # A ball of squared radius L has the volume (πL)^(n/2)/(n/2)!.
        volume = math.log(2 * _HARVESTED * size) + np.linalg.slogdet(self.rows)[1]
        self.length = math.exp((volume + math.lgamma(n / 2 + 1)) * 2 / n) / math.pi

    def visit(self, points: Floats) -> Floats:
        out = np.empty((4 * len(points) * len(self.store), len(self.rows)))
        harvest = Harvest(self.length, self.width, self.seen, out, np.zeros(1, np.int64))
        points = np.ascontiguousarray(points)
        sound = walk(self.rows, self.basis, self.store, self.salt, points, harvest)
        if not sound or np.abs(self.basis).max() > _LARGEST_COORDINATE:
            self.basis, self.store, harvest.count[0] = np.eye(len(self.rows)), 0 * self.store, 0
        return times(out[: harvest.count[0]], self.rows)
