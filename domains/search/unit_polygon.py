"""The polygon of an arithmetic group in doubles, closed by the algorithm of `polygon`.

Each product is rounded to the lattice that it lies in, so errors do not build up.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuchsian.algebra.orders.short_vectors import Floats
from fuchsian.algebra.quaternions.arrays import QuaternionArray
from fuchsian.domains.hyperbolic import SEAM
from fuchsian.support.compiled import in_parallel
from fuchsian.support.progress import checkpoint

from . import hull
from .lattice import OrderLattice, times
from .polygon import ELLIPTIC_GAP, EllipticCentre, Proposal, ThinCentre

Places = NDArray[np.intp]
_TURN = 2 * math.pi
_PART = 20_000  # units or sides, for one thread
_NUDGE = 1e-14  # more than a direction's rounding
_SHORT = 1e-12  # a side that is seen at a smaller angle may be none
_UNRELATED = np.array([math.e, math.pi, math.sqrt(2)])
_MOST_ROUNDS = 100  # of pairing
_NEAR = 200  # the sides with |A| below the area over this close about 4% of the directions
_LARGEST_EXTENT = 6e6  # past it, doubles cannot multiply two sides


class UnitPolygon:
    """The intersection of the half-planes of the units found so far.

    A group larger than the order's norm-one group has a further lattice for each coset.
    """

    def __init__(
        self, lattice: OrderLattice, area: float, cosets: Sequence[OrderLattice] = ()
    ) -> None:
        self.lattices, self.target = [lattice, *cosets], area
        self._lattices = np.array([(each.rows, each.dual) for each in self.lattices])
        self.extent = area  # that of a disc which reaches as far out as the domain does
        self.slack = 12.0
        self.sides = self.pending = np.empty((0, len(lattice.rows)))
        self.bounds = self._directions = self._theta = self._rho = self._spans = np.empty(0)
        self.area = math.inf
        self._inversion = np.tile([1.0, -1, -1, -1], len(lattice.places))

    @property
    def reach(self) -> float:
        """No side should have a larger |A|."""
        return self.slack * (self.extent + 10)

    def progress(self) -> str:
        return f"{len(self.sides):,} of about {round(3 * self.target / math.pi) + 6:,} sides"

    def inside(self, radius: float, angles: Floats) -> Floats:
        beyond = np.zeros(len(angles), dtype=np.bool_)
        if len(self.sides):
            points = math.tanh(radius / 2) * np.exp(1j * angles)
            hull.outside(self.sides, self.bounds, points, beyond)
        return angles[~beyond]

    def gaps(self) -> Floats:
        """A point (distance, angle) in the mouth of each gap between neighbouring sides."""
        widths, middles = _gaps(self._theta, self._rho)
        return np.column_stack([np.log(np.minimum(4 / widths, self.reach)), middles])

    def proposal(self) -> Proposal:
        """The sides, exactly. The later of each pair is the other's conjugate."""
        partners, places = self._partners(self.sides), np.arange(len(self.sides))
        is_paired = (partners[partners] == places) & (
            abs(self._rho[partners] / self._rho - 1) < 1e-9
        )
        # Around a generic centre, a cycle has one vertex or three.
        count, lengths = len(places), self._spans[:, 1] - self._spans[:, 0]
        following = (partners - 1) % count
        is_odd = ~is_paired | (following[following[following]] != places) | (lengths < _SHORT)
        first = ((self._directions - math.atan2(SEAM[1], SEAM[0]) + math.pi) % _TURN).argmin()
        ring, is_later = (places + first) % count, is_paired & (partners < places)
        sides = self._exact(self.sides[np.where(is_later, partners, places)[ring]])
        return Proposal(
            sides.conjugate(is_later[ring]).positive().elements(),
            np.where(is_paired, (partners - first) % count, -1)[ring].tolist(),
            np.flatnonzero(is_odd[ring]).tolist(),
        )

    def _exact(self, units: Floats) -> QuaternionArray:
        """Each from the lattice that it lies in."""
        if len(self.lattices) == 1:
            return self.lattices[0].elements(units)
        coordinates = (times(units, dual.T) for _, dual in self._lattices)
        homes = np.argmin([np.abs(x - np.rint(x)).max(axis=1) for x in coordinates], axis=0)
        parts = [lattice.elements(units[homes == k]) for k, lattice in enumerate(self.lattices)]
        return QuaternionArray.joined(parts).taken(homes.argsort(kind="stable").argsort())

    def snapped(self, units: Floats) -> Floats:
        """The units, each rounded to its lattice."""
        return units[: hull.reduce_units(self.sides[:0], self.bounds[:0], units, 0, self._lattices)]

    def absorb(self, units: Floats) -> bool:
        """Add units and pair the sides for a while. True once the polygon has the right area."""
        new = np.concatenate([self.pending, self._reduced(_distinct(units), 0)])
        patience = self.sides.shape[1]  # with an open polygon; new units cost more in high degree
        for done in range(_MOST_ROUNDS):
            new = _distinct(new[np.hypot(new[:, 0], new[:, 1]) < self._longest()])
            if not len(new) or (done >= patience and self.area == math.inf):
                break
            checkpoint(f"pairing the sides: {self.progress()}")
            before = self._rho
            dropped, changed = self._intersect(np.concatenate([new, new * self._inversion]))
            if done and np.array_equal(before, self._rho):
                break
            # A side that was paired still is, unless it or its partner has changed.
            some = done and self.area == math.inf
            doubtful = self._with_partners(changed, dropped) if some else np.arange(len(self.sides))
            new = np.concatenate([self._reduced(dropped, 1), self._cuts(doubtful)])
        self.pending = new
        if self.area == math.inf and (near := self._rho * self.target > _NEAR).any():
            # Near a cone point or a short geodesic, all of the area lies in a narrow fan.
            opening = _gaps(self._theta[near], self._rho[near])[0].sum() / _TURN
            if self.target > opening * _LARGEST_EXTENT and opening < 0.5:
                raise ThinCentre
            self.extent = self.target / opening
        return self.area < self.target + min(0.01, self.target / 100)

    def _longest(self) -> float:
        """The largest |A| that is worth keeping. A polygon of finite area bounds its own cuts."""
        return self.reach if self.area == math.inf else math.inf

    def _reduced(self, units: Floats, least_steps: int) -> Floats:
        def reduced(part: Floats) -> Floats:
            polygon = self.sides, self.bounds
            return part[: hull.reduce_units(*polygon, part, least_steps, self._lattices)]

        return _in_parts(reduced, units) if len(self.sides) else units

    def _cuts(self, chosen: Places) -> Floats:
        def cuts(part: Places) -> Floats:
            out = np.empty((2 * len(part), self.sides.shape[1]))
            polygon = self.sides, self.bounds, (self._theta, self._rho, self._spans)
            return out[: hull.cuts(*polygon, part, self._longest(), self._lattices, out)]

        return _in_parts(cuts, chosen)

    def _partners(self, units: Floats) -> Places:
        """The places at which their inverses are, or would be, among the sides."""
        first, inverses = self._theta[0] - _NUDGE, units[:, :4] * self._inversion[:4]
        turned = first + (_directions(inverses) - first) % _TURN - _NUDGE
        return np.asarray(np.searchsorted(self._theta, turned) % len(self.sides))

    def _with_partners(self, changed: Places, dropped: Floats) -> Places:
        chosen = np.zeros(len(self.sides), np.bool_)
        units = np.concatenate([self.sides[changed, :4], dropped[:, :4]])
        chosen[changed] = chosen[self._partners(units)] = True
        return np.flatnonzero(chosen)

    def _intersect(self, new: Floats) -> tuple[Floats, Places]:
        """Keep the units that bound the polygon. Return the others, and the sides that changed."""
        sinh, old = np.hypot(new[:, 2], new[:, 3]), len(self.sides)
        if 2 * sinh.min() ** 2 < ELLIPTIC_GAP:
            raise EllipticCentre
        pool = np.concatenate([self.sides, new])
        directions = np.concatenate([self._directions, _directions(new)])
        rho = np.concatenate([self._rho, np.arctan2(1, sinh)])
        widest = int(rho.argmax())
        theta = directions - directions[widest]
        theta[theta < 0] += _TURN
        theta[widest] = -1
        order = np.argsort(theta, kind="stable")  # the old sides are in order already
        theta[widest] = 0
        ring, self._spans = hull.envelope(
            np.append(theta[order], _TURN), rho[np.append(order, widest)]
        )
        kept, is_dropped = order[ring], np.ones(len(pool), np.bool_)
        self.sides, self._directions, self._rho = (
            pool.take(kept, axis=0),
            directions[kept],
            rho[kept],
        )
        self._theta, is_dropped[kept] = theta[kept] + directions[widest], False
        self.bounds, self.area = self._theta + self._spans[:, 0], self._measured()
        around = np.concatenate([kept[-1:], kept, kept[:1]])
        is_as_before = (around[1:] == around[:-1] + 1) & (around[1:] < old)
        return pool[is_dropped], np.flatnonzero(~(is_as_before[:-1] & is_as_before[1:]))

    def _measured(self) -> float:
        """The area of the sides' triangles with the centre."""
        rho, spans = self._rho[:, None], self._spans
        if len(_gaps(self._theta, self._rho)[0]) or not (np.abs(spans) <= rho).all():
            return math.inf
        triangles = (
            np.arctan2(np.sin(spans), np.sqrt(np.sin(rho + spans) * np.sin(rho - spans))) - spans
        )
        return float((triangles[:, 1] - triangles[:, 0]).sum())


def _in_parts(work: Callable[[Any], Floats], items: NDArray[Any]) -> Floats:
    if len(items) <= _PART:
        return work(items)
    parts = np.array_split(items, 2 * math.ceil(len(items) / _PART / 2))
    return np.concatenate(in_parallel([partial(work, part) for part in parts]))


def _gaps(theta: Floats, rho: Floats) -> tuple[Floats, Floats]:
    """The widths and the middles of the arcs at infinity that lie between the circles."""
    ends, starts = theta + rho, np.append(theta[1:] - rho[1:], theta[:1] - rho[:1] + _TURN)
    is_gap = starts - ends > hull.TOUCHING
    return (starts - ends)[is_gap], (starts + ends)[is_gap] / 2


def _directions(rows: Floats) -> Floats:
    a, b, c, d = rows[:, :4].T
    return np.asarray(np.arctan2(a * d + b * c, a * c - b * d))


def _distinct(units: Floats) -> Floats:
    """One of each unit, its negative and their inverses, but for a few that rounding confuses."""
    keys = np.abs(units[:, 0]) + np.abs(times(units[:, 1:4], _UNRELATED))
    order, is_first = keys.argsort(), np.ones(len(keys), np.bool_)
    is_first[1:] = keys[order[1:]] - keys[order[:-1]] > 1e-6
    return np.asarray(units.take(order[is_first], axis=0))
