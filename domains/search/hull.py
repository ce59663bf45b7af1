"""Kernels for the polygon, in doubles. The algorithm is that of `polygon`.

The bisector of a unit (A, B) is the isometric circle of its inverse in the disc. It is held in
polar form, as a direction θ = arg AB and a half-width ρ with sin ρ = 1/|A|, because differences
of these keep their accuracy next to the boundary, where Cartesian coordinates lose it.
"""

from typing import Any

import numpy as np

from fuchsian.support.compiled import kernel

from .rows import multiply, snap_to_nearest

Array = Any
_TURN = 2 * np.pi
_NO_LENGTH = 2e-14  # the least angle at which a side is seen from the centre
TOUCHING = 2e-14  # circles whose ends are nearer than this are taken to meet in a cusp
_SAME = 1 + 1e-8  # two roundings of one circle differ by less
_BEYOND = 1 - 1e-8  # the squared slope of a unit, inside its circle by more than rounding
_MOST_STEPS = 200


@kernel
def _crossing(rho: float, other: float, gap: float) -> float:
    """The angle from a circle's direction at which it meets one whose direction is `gap` on."""
    rise = np.sin((rho + other) / 2) * np.sin((rho - other) / 2) / np.cos(rho)
    return float(np.arctan2(2 * (rise + np.sin(gap / 2) ** 2), np.sin(gap)))


@kernel
def envelope(theta: Array, rho: Array) -> tuple[Array, Array]:
    """The circles that bound the polygon, and the angles from θ at which each starts and ends.

    θ increases from 0 to 2π; the first circle is the widest, and it stands last again.
    """
    ring, spans, top = np.zeros(len(theta), np.int64), np.empty((len(theta), 2)), 0
    for j in range(1, len(theta)):
        while True:
            i = ring[top]
            gap = theta[j] - theta[i]
            if gap + rho[j] <= rho[i] * _SAME + TOUCHING:  # the new circle lies within the last
                break
            end, start = rho[i], -rho[j]
            if gap < rho[i] + rho[j] - TOUCHING:
                end = _crossing(rho[i], rho[j], gap)
                start = end - gap
            is_within = gap + rho[i] <= rho[j] * _SAME + TOUCHING
            if top > 0 and (is_within or end - spans[top, 0] < _NO_LENGTH):
                top -= 1  # the new circle hides the last
                continue
            spans[top, 1] = end
            top += 1
            ring[top], spans[top, 0] = j, start
            break
    spans[0, 0] = spans[top, 0] if top else -rho[0]
    return ring[:top], spans[:top]


@kernel
def _violated(sides: Array, bounds: Array, point: complex) -> int:
    """The side that a point of the closed disc is beyond, or -1. bounds[k] starts side k."""
    angle = bounds[0] + (np.arctan2(point.imag, point.real) - bounds[0]) % _TURN
    low, high = 0, len(bounds)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if bounds[middle] <= angle else (low, middle)
    for k in (low, (low + 1) % len(bounds), (low - 1) % len(bounds)):
        slope = complex(sides[k, 0], sides[k, 1]) - complex(sides[k, 2], -sides[k, 3]) * point
        if slope.real**2 + slope.imag**2 < _BEYOND:
            return int(k)
    return -1


@kernel
def outside(sides: Array, bounds: Array, points: Array, out: Array) -> None:
    for k in range(len(points)):
        out[k] = _violated(sides, bounds, points[k]) >= 0


@kernel
def reduce_units(sides: Array, bounds: Array, units: Array, least: int, lattices: Array) -> int:
    """Reduce each unit until it keeps the centre in the polygon; pack those that are left,
    if they took at least so many steps."""
    count, scratch, x = 0, np.empty(units.shape[1]), np.empty(units.shape[1])
    for i in range(len(units)):
        for j in range(len(x)):
            x[j] = units[i, j]
        steps = 0
        while len(sides) and steps < _MOST_STEPS:
            k = _violated(sides, bounds, complex(x[2], x[3]) / complex(x[0], -x[1]))
            if k < 0:
                break
            multiply(sides[k], x, True, False, x)
            steps += 1
        is_new = steps >= least and x[1] ** 2 + x[2] ** 2 + x[3] ** 2 > 1e-6
        if is_new and snap_to_nearest(x, lattices, scratch):
            for j in range(len(x)):
                units[count, j] = x[j]
            count += 1
    return count


@kernel
def _end(theta: float, rho: float, span: float) -> complex:
    """The point of a circle at an angle from its direction."""
    height = np.sqrt(max(np.sin(rho + span) * np.sin(rho - span), 0.0))
    radius = np.cos(rho) / (np.cos(span) + height)
    return complex(radius * np.cos(theta + span), radius * np.sin(theta + span))


@kernel
def _is_same(x: Array, y: Array) -> bool:
    """Up to sign and rounding."""
    sign = np.sign(x[0] * y[0] + x[1] * y[1])
    error = 0.0
    for k in range(len(x)):
        error += abs(x[k] - sign * y[k])
    return error < 0.01


@kernel
def cuts(
    sides: Array, bounds: Array, arcs: Any, chosen: Array, reach: float, lattices: Array, out: Array
) -> int:
    """Units whose bisectors cut off the chosen sides' ends, if their inverses take them outside."""
    (theta, rho, spans), count, scratch = arcs, 0, np.empty(sides.shape[1])
    for i in chosen:
        a, b = complex(sides[i, 0], sides[i, 1]), complex(sides[i, 2], sides[i, 3])
        previous = -1
        for which in range(2):
            end = _end(theta[i], rho[i], spans[i, which])
            k = _violated(sides, bounds, (a.conjugate() * end - b) / (a - b.conjugate() * end))
            if k >= 0 and k != previous:
                multiply(sides[i], sides[k], False, False, out[count])
                # Rounding often takes an end just outside, and the product is then the next side.
                is_known = _is_same(out[count], sides[(i + 2 * which - 1) % len(sides)])
                if not is_known and out[count, 0] ** 2 + out[count, 1] ** 2 < reach * reach:
                    count += snap_to_nearest(out[count], lattices, scratch)
            previous = k
    return count
