"""The shape of a polygon of bisectors, in balls. Only two sides that touch need exact numbers."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import lru_cache

from flint import arb

from fuchsian.algebra.balls import precision, rising_precision
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.bisectors import Bisector, TooWide, is_positive
from fuchsian.domains.domain import VertexType
from fuchsian.domains.hyperbolic import Chart
from fuchsian.support.errors import require
from fuchsian.support.progress import tracked

Shape = tuple[list[VertexType], dict[int, arb]]


def convex_shape(
    chart: Chart,
    sides: Sequence[Quaternion],
    partner: Sequence[int],
    measured: Collection[int],
    vertices: Sequence[int],
    rounds: int,
) -> Shape:
    """Prove that the bisectors bound a convex polygon, anticlockwise. Return the type of the vertex
    at the end of each side, and the angle at each finite vertex that is to be measured.

    Only these vertices are looked at. The rest are plain, and add so many rounds.
    """
    needed = {(k + step) % len(sides) for k in vertices for step in range(3)}
    own = sorted({min(k, partner[k]) for k in needed})
    for bits in rising_precision(128, "the shape of the polygon", 1 << 15):
        with precision(bits), suppress(TooWide):
            lines = _bisectors(chart, sides, partner, own)
            shape = _shape(chart.centre, sides, lines, measured, vertices, rounds)
            break
    return shape


@lru_cache(maxsize=4)  # neighbouring vertices share a side
def normal(centre: Quaternion, side: Quaternion) -> Quaternion:
    """A multiple of g·c·g⁻¹ - c: the exact normal of g's bisector, as a pure quaternion."""
    return side * centre * side.conjugate() - centre * side.norm()


def _share_an_end(centre: Quaternion, first: Quaternion, second: Quaternion) -> bool:
    """Two lines meet at infinity exactly when the Gram determinant of their normals is zero."""
    u, v = normal(centre, first), normal(centre, second)
    return u.norm() * v.norm() == u.pairing(v) ** 2


def _bisectors(
    chart: Chart, sides: Sequence[Quaternion], partner: Sequence[int], own: Sequence[int]
) -> dict[int, Bisector]:
    lines = {}
    pairs = chart.in_disc(sides[k] for k in tracked(own, "enclosing the sides"))
    for k, pair in zip(own, pairs, strict=True):
        try:
            lines[k] = Bisector.of(*pair)
        except TooWide:
            positive = chart.place.sign(sides[k].norm()) > 0
            require(positive, "domain", "a side's norm is not positive")
            require(normal(chart.centre, sides[k]) != 0, "domain", "a side fixes the centre")
            raise
        lines[partner[k]] = lines[k].of_inverse()
    return lines


def _shape(
    centre: Quaternion,
    sides: Sequence[Quaternion],
    lines: dict[int, Bisector],
    measured: Collection[int],
    vertices: Sequence[int],
    rounds: int,
) -> Shape:
    """The polygon is convex if it turns left at each end of each side, and goes round once."""
    count, types, angles, pi = len(sides), [VertexType.FINITE] * len(sides), {}, arb.pi()
    # Rounds are counted at the ray through π + i, on which no algebraic point lies.
    is_left = {
        k: is_positive(line.middle.imag * pi - line.middle.real) for k, line in lines.items()
    }
    for k in tracked(vertices, "proving the polygon convex"):
        j = (k + 1) % count
        line, following = lines[k], lines[j]
        vertex = _meeting(centre, (sides[k], sides[j]), line, following)
        if vertex is not VertexType.FUNNEL and not is_positive(line.turn_to(following)):
            vertex = VertexType.FUNNEL  # they meet on the far side, and leave a gap on this one
        if vertex is not VertexType.FUNNEL:
            bend = following.bend(line, lines[(k + 2) % count])
            require(is_positive(bend), "domain", "a side has no length")
        if vertex is VertexType.FINITE and k in measured:
            angles[k] = line.angle(following)
        if is_left[j] != is_left[k]:
            rounds += is_left[j]
        elif vertex is VertexType.FUNNEL:
            rounds += not is_positive(line.turn_to(following))
        types[k] = vertex
    require(rounds == 1, "domain", "the sides do not go once round the centre, anticlockwise")
    if not sum(angles.values(), arb(0)).rad() < 1e-6:
        raise TooWide
    return types, angles


def _meeting(
    centre: Quaternion, sides: tuple[Quaternion, Quaternion], first: Bisector, second: Bisector
) -> VertexType:
    """Whether two bisectors cross, touch at infinity, or stay apart."""
    r, s, apart = first.radius, second.radius, abs(second.middle - first.middle)
    if not apart > abs(r - s):
        is_behind = apart < abs(r - s) or (apart < r + s and _share_an_end(centre, *sides))
        require(not is_behind, "domain", "a side lies behind another")
        raise TooWide
    if apart < r + s:
        return VertexType.FINITE
    if apart > r + s:
        return VertexType.FUNNEL
    if _share_an_end(centre, *sides):
        return VertexType.CUSP
    raise TooWide
