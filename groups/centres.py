"""A point that the user chose is kept to many digits, but not exactly. These tests say how many."""

from flint import acb, arb

from fuchsian.algebra.balls import precision
from fuchsian.algebra.text.points import Point

from .group import FuchsianGroup

BITS = 1024
_TOLERANCE = 1e-12  # about the hyperbolic distance


def in_plane(point: Point, group: FuchsianGroup) -> acb:
    """A point as the user sees it, in φ's half-plane."""
    z, frame = acb(*map(arb, point)), group.frame()
    if frame is None:
        return z
    a, b, c, d = frame
    return (d * z - b) / (a - c * z)


def is_near(z: acb | Point, group: FuchsianGroup, chosen: Point) -> bool:
    with precision(BITS):
        target = in_plane(chosen, group)
        gap = (acb(*z) if isinstance(z, tuple) else z) - target
        return bool(abs(gap) < _TOLERANCE * target.imag)
