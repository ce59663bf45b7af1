"""The quaternion that fixes a point with square roots in it, if there is a small one."""

from flint import acb, arb, fmpz_mat

from fuchsian.algebra.balls import midpoint, nearest_integer, precision
from fuchsian.algebra.fields.field import FieldElement, Place
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.algebra.text.points import Centre
from fuchsian.groups.centres import BITS, in_plane
from fuchsian.groups.group import Group
from fuchsian.support import limits

_SEARCH_BITS = BITS // 2  # a relation found with these must then hold far beyond them
_CHECK_BITS = BITS * 3 // 4


def exact_centre(point: Centre, group: Group) -> Quaternion | None:
    """A pure quaternion whose fixed point agrees with an irrational point to over 200 digits."""
    algebra, place = group.algebra, group.algebra.split_place
    is_rational = point.is_rational and not group.own_frame  # in φ's half-plane
    if is_rational or algebra.field.degree > limits.LATTICE_DEGREE:
        return None
    with precision(BITS):
        z: acb = in_plane(point, group)
        root, b = place(algebra.a, BITS).sqrt(), place(algebra.b, BITS)
        square = z.real * z.real + z.imag * z.imag
        # φ(yI + zJ + tK) fixes the point when (y, z, t) is a multiple of these.
        ray = [z.real / root, (1 / b - square) / 2, -(square + 1 / b) / (2 * root)]
        largest = max(ray, key=lambda x: abs(midpoint(x)))
        found = [_recognised(x / largest, place) for x in ray]
    return None if any(x is None for x in found) else algebra(0, *found)


def _recognised(value: arb, place: Place) -> FieldElement | None:
    ring = place.field.integers
    numbers = [value, *(place(x, BITS) for x in ring.basis)]
    rows = [
        [
            *(int(j == k) for j in range(len(numbers))),
            nearest_integer(midpoint(x * 2**_SEARCH_BITS)),
        ]
        for k, x in enumerate(numbers)
    ]
    scale, *coordinates, _ = fmpz_mat(rows).lll().tolist()[0]
    element = -ring.element(coordinates) / (scale or 1)
    return element if abs(place(element, BITS) - value) * 2**_CHECK_BITS < 1 else None
