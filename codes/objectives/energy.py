"""The paper's rule: the least energy, which has a minimum only within a depth bound."""

from itertools import chain

from fuchsian.algebra.balls import precision
from fuchsian.codes.orbit.balls import Orbit, Path
from fuchsian.codes.orbit.placement import Placement
from fuchsian.codes.search.pool import Nodes, Pool
from fuchsian.codes.search.request import Choice, Request
from fuchsian.codes.specification import Specification
from fuchsian.domains.hyperbolic import act
from fuchsian.support.progress import note, tracked

_WIDE_POOL = 100_000


def choose(request: Request) -> Choice | None:
    spec = request.spec
    is_exhaustive = spec.max_depth is not None
    pool = Pool(request, max(16 * spec.half, _WIDE_POOL * (is_exhaustive or spec.is_bounded)))
    nodes, depth = nearest_to_zero(pool, is_exhaustive)
    if nodes is None:
        return None
    if not is_exhaustive:
        note(f"energy falls without end with depth, so the least depth, {depth}, is used")
    if not pool.ball.is_whole and pool.ball.distance[-1] <= depth:
        note(f"the energy is least among the first {len(pool.ball):,} elements, not among all")
    return pool.choice(nodes)


def nearest_to_zero(pool: Pool, is_exhaustive: bool = False) -> tuple[Nodes | None, int]:
    """The points nearest to 0 within the bounds, and the least depth that has enough."""
    depths = pool.graph.depth[pool.allowed]
    for depth in range(depths[-1 if is_exhaustive else pool.spec.half - 1], depths[-1] + 1):
        nodes = pool.allowed[depths <= depth]
        if pool.is_usable[nodes].all():
            packing = pool.packer(nodes).pack(pool.spec.spacing)
            chosen = None if packing.missing[0] else packing.chosen[0, ::2].tolist()
        else:
            chosen = _pack_in_balls(pool.start, pool.words(nodes), pool.spec)
        if chosen is not None:
            return nodes[chosen], depth
    return None, 0


def _pack_in_balls(start: Placement, words: list[Path], spec: Specification) -> list[int] | None:
    orbit, chosen = Orbit(start, words), list[int]()
    with precision(orbit.bits):
        points = [act(orbit.to_page, orbit.in_chart(w)) for w in tracked(words, "placing points")]
        for k in tracked(
            sorted(range(len(points)), key=lambda k: abs(points[k]).mid()), "choosing", 16
        ):
            z = points[k]
            if spec.max_radius is not None and not abs(z) < spec.max_radius * (1 - 1e-12):
                break
            others = chain([-z], (sign * points[j] for j in reversed(chosen) for sign in (1, -1)))
            if not spec.spacing or all(abs(z - w) > spec.spacing for w in others):
                chosen.append(k)
            if 2 * len(chosen) == spec.size:
                return chosen
    return None
