"""The proof of a domain, by Poincaré's polygon theorem. No search is imported.

Let isometries pair the sides of a convex polygon with finitely many sides. Suppose that the angles
of each cycle of finite vertices add up to 2π over a whole number, and that the product of each
cycle of vertices at infinity is parabolic. Then the isometries generate a discrete group, the
polygon is a fundamental domain, and the finite cycles give all relations (Maskit 1971). Here each
side bisects the centre and an image of it, so the polygon is a Dirichlet domain.

The condition at a cusp holds exactly when the two sides touch at infinity at *every* vertex of the
cycle. For g⁻¹ maps the whole bisector of g to that of g⁻¹, so it carries vertex to vertex, and the
product fixes the first. In the disc, g⁻¹ has a derivative of size 1 on the bisector of g. So the
product has the derivative 1 at its fixed point, which says that trace² = 4·norm.

The pairing, the relations and the touching are checked exactly; convexity and the angles, in balls,
or in doubles with bounds on their errors.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from operator import mul

import numpy as np
from flint import arb

from fuchsian.algebra.balls import precision
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.algebra.quaternions.arrays import Flags, Packed, QuaternionArray
from fuchsian.domains.domain import Cycle, Domain, VertexType, vertex_orbits
from fuchsian.domains.hyperbolic import Chart, direction, orbit_vector
from fuchsian.support.errors import ClaimError, require
from fuchsian.support.progress import tracked

from .convexity import convex_shape, normal
from .plain_vertices import doubtful_vertices

_LARGEST_ORDER = 2000  # past any element of finite order in the degrees that are allowed
NOT_A_CUSP = "two sides touch at infinity, but those at another vertex of their cycle do not"


def certify(
    centre: Quaternion | Chart, sides: Sequence[Quaternion], partner: Sequence[int] | None = None
) -> Domain:
    """Prove that these bisectors, anticlockwise, bound the Dirichlet domain of the group that
    they generate. It may be compact, or have cusps and funnels. A known pairing saves time."""
    require(len(sides) >= 3, "domain", "a polygon needs three sides")
    chart = centre if isinstance(centre, Chart) else Chart(centre)
    if partner is None:
        place = {side.positive(): k for k, side in enumerate(sides)}
        require(len(place) == len(sides), "domain", "a side is repeated")
        partner = [place.get(side.conjugate().positive(), -1) for side in sides]
    array = QuaternionArray.of(sides)
    _check_pairing(array, partner)
    orbits, packed = vertex_orbits(partner), Packed(array)
    # Three images of the centre lie on one circle, so if three sides multiply to 1, the vertices
    # match, and the angles add up to a multiple of 2π. That is 2π, since each is less than π.
    triples = [orbit for orbit in orbits if len(orbit) == 3]
    is_seen = packed.close_up(np.array(triples, np.intp).reshape(-1, 3)).tolist()
    others = {k for orbit in orbits if len(orbit) != 3 for k in orbit}
    for (i, j, k), seen in tracked(zip(triples, is_seen, strict=True), "proving the relations"):
        if not (seen or (sides[i] * sides[j] * sides[k]).is_scalar()):
            others |= {i, j, k}
    is_unit = _units(sides, partner, packed)
    doubts = doubtful_vertices(chart, array, is_unit, others)
    (types, angles), cycles = convex_shape(chart, sides, partner, others, *doubts), []
    is_compact = set(types) == {VertexType.FINITE}
    for orbit in tracked(orbits, "proving the angles", 4096):
        if not is_compact and (found := {types[k] for k in orbit}) != {VertexType.FINITE}:
            require(VertexType.CUSP not in found or len(found) == 1, "domain", NOT_A_CUSP)
            require(len(found) == 1, "domain", "a vertex is paired with a point at infinity")
        elif orbit[0] in others:
            cycles.append(Cycle(orbit, _order_of([angles[k] for k in orbit])))
            _check_cycle(chart.centre, sides, cycles[-1])
        else:
            cycles.append(Cycle(orbit, 1))
    cycles += [Cycle((k,), 2) for k, other in enumerate(partner) if k == other]
    return Domain(chart, sides, partner, cycles, types)


def certify_free(centre: Quaternion, generators: Sequence[Quaternion]) -> Domain:
    """Prove that the generators play ping-pong: the half-planes beyond their bisectors are
    disjoint. Then the group is discrete and free on them, and the rest is its domain."""
    require(2 <= len(generators) <= 64, "domain", "a free group needs 2 to 64 generators")
    chart, sides = Chart(centre), [h for g in generators for h in (g, g.conjugate())]
    with precision(128 + chart.guard_bits):
        sides.sort(key=lambda side: direction(orbit_vector(chart.accurate_matrix(side))))
    with suppress(ClaimError):
        if not (domain := certify(chart, sides)).cycles:
            return domain
    raise ClaimError("domain", "two half-planes meet")


def _check_pairing(sides: QuaternionArray, partner: Sequence[int]) -> None:
    """Each side's partner is its conjugate, up to sign."""
    require(len(partner) == len(sides), "domain", "the pairing does not list each side")
    places = np.arange(len(sides))
    listed = np.array([j if 0 <= j < len(partner) else -1 for j in partner])
    is_mutual = (listed >= 0) & (listed[listed] == places)
    for k in places[~(is_mutual & sides.conjugate().equals_up_to_sign(sides.taken(listed)))]:
        raise ClaimError("domain", f"side {k} has no partner, or not the one stated")


def _units(sides: Sequence[Quaternion], partner: Sequence[int], packed: Packed) -> Flags:
    """Which sides are seen to have norm 1. They remember it, since each group asks for it."""
    listed, is_unit = np.array(partner), np.zeros(len(sides), bool)
    own = np.flatnonzero(np.arange(len(sides)) <= listed)
    is_unit[own] = is_unit[listed[own]] = packed.have_norm_one(own)
    for k in own[is_unit[own]].tolist():
        sides[k]._is_unit = True
    return is_unit


def _order_of(angles: Sequence[arb]) -> int:
    """The e with e·Σ angles within 1 of 2π. Once the cycle's exact relation shows that product
    to be a multiple of 2π, it is 2π."""
    with precision(64):
        turn = 2 * arb.pi()
        turns = sum(angles, arb(0)) / turn
        require(turns * _LARGEST_ORDER > 1, "domain", "the angles of a cycle are too small")
        order = round(1 / float(turns))
        near = abs(order * turns - 1) * turn < 1
    require(near, "domain", "the angles of a cycle do not divide 2π")
    return order


def _check_cycle(centre: Quaternion, sides: Sequence[Quaternion], cycle: Cycle) -> None:
    """The product of the sides, to the cycle's order, is 1; and it carries vertex to vertex."""
    steps, failure = [sides[k] for k in cycle.sides], f"the cycle at side {cycle.sides[0]}"
    require((reduce(mul, steps) ** cycle.order).is_scalar(), "domain", f"{failure} does not close")
    if len(steps) == 1:
        return
    # The orbit of one rotation lies on a circle. Otherwise the relation does not force that, and
    # the vertices match only if it does: if each three bisectors in turn have dependent normals.
    for j, step in enumerate(steps):
        before, after = steps[j - 1].conjugate(), step * steps[(j + 1) % len(steps)]
        u, v, w = (normal(centre, g) for g in (before, step, after))
        require(not (u * v).pairing(w), "domain", f"the vertices of {failure} are not one orbit")
