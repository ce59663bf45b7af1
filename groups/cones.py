"""The order of a cone point. A cusp counts as one of infinite order."""

from math import inf

from flint import fmpq

CUSP = inf


def angle(order: float) -> fmpq:
    """The angle π/order, over π."""
    return fmpq(0) if order == CUSP else fmpq(1, int(order))


def written(order: float) -> int | str:
    """As records hold it."""
    return "oo" if order == CUSP else int(order)
