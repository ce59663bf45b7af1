"""The shallowest elements; within bounds on radius or distance, the least depth that has enough."""

from fuchsian.codes.search.pool import Pool
from fuchsian.codes.search.request import Choice, Request

from .energy import nearest_to_zero


def choose(request: Request) -> Choice | None:
    half = request.spec.half
    if not request.spec.is_bounded:
        pool = Pool(request, 3 * half)
        return pool.choice(pool.allowed[:half])
    pool = Pool(request, 16 * half)
    nodes, _ = nearest_to_zero(pool)
    return None if nodes is None else pool.choice(nodes)
