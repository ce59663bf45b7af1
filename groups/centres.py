"""A point that the user chose is kept to many digits, but not exactly. These tests say how many."""

from flint import acb, arb

from fuchsian.algebra.balls import precision
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.algebra.text.points import Point
from fuchsian.domains.hyperbolic import centre_near

from .group import Group

BITS = 1024
_TOLERANCE = 1e-12  # about the hyperbolic distance


def in_plane(point: Point, group: Group) -> acb:
    """A point as the user sees it, in φ's half-plane."""
    z, frame = acb(*map(arb, point)), group.frame()
    if frame is None:
        return z
    a, b, c, d = frame
    return (d * z - b) / (a - c * z)


def is_near(z: acb | Point, group: Group, chosen: Point) -> bool:
    with precision(BITS):
        target = in_plane(chosen, group)
        gap = (acb(*z) if isinstance(z, tuple) else z) - target
        return bool(abs(gap) < _TOLERANCE * target.imag)


def centre_at(point: Point, group: Group) -> Quaternion:
    """A domain's centre at a point as the user sees it."""
    with precision(BITS):
        return centre_near(group.algebra, in_plane(point, group))
