"""The largest d²/E that a seeded search finds: the code for the decoder `nearest`."""

import math

from fuchsian.codes.orbit.placement import Placement
from fuchsian.codes.search.pool import Pool
from fuchsian.codes.search.request import Choice, Request
from fuchsian.domains.reduction import side_table
from fuchsian.support.progress import note

from .energy import nearest_to_zero


def choose(request: Request) -> Choice | None:
    spec, pool = request.spec, Pool(request, 16 * request.spec.half)
    if len(pool.usable) < spec.half:
        if spec.is_bounded:
            nodes, _ = nearest_to_zero(pool)
            return None if nodes is None else pool.choice(nodes)
        note("doubles cannot compare this group's points, so the shallowest elements are taken")
    elif request.movable:
        if found := _optimised(pool):
            return found
    elif packing := pool.packer(pool.usable).best_spacing(spec.spacing):
        return pool.choice(pool.usable[packing.chosen], merit=packing.merit)
    return None if spec.is_bounded else pool.choice(pool.allowed[: spec.half])


def _optimised(pool: Pool) -> Choice | None:
    from fuchsian.codes.search.packing import Packer, Search

    domain, spec = pool.start.domain, pool.spec
    depth = spec.max_depth if domain.cycles else None  # with no vertex it does not depend on τ
    # All opposite points pack alike, and the identity is the easiest to decode.
    usable = pool.usable[:1] if spec.size == 2 else pool.usable
    packer = Packer(pool.ball.matrices[usable], side_table(domain), spec.half, depth)
    found = Search(packer, spec.most_ratio).run()
    if found is None:
        return None
    state, packing = found
    scale = spec.scale(packing.energy, packing.distance, packing.radius)
    centre, page = Search.placement([*state[:4], round(state[4] + math.log(scale), 8)])
    return pool.choice(
        usable[packing.chosen], Placement.of_doubles(domain, centre, page), packing.merit
    )
