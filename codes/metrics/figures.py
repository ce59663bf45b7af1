"""A code's figures, computed in balls and rounded to decimal text."""

import math
from functools import reduce
from typing import Any

import numpy as np
from flint import acb, arb, fmpq

from fuchsian.algebra.balls import decimal_text, magnitude
from fuchsian.codes.orbit.balls import Orbit
from fuchsian.codes.orbit.fixed_point import Cloud
from fuchsian.codes.orbit.placement import stretch
from fuchsian.domains.hyperbolic import act
from fuchsian.support.progress import tracked

from .closest_pairs import closest_pairs

Metrics = dict[str, Any]
_ROUGH_BITS = 64
_DOUBLE_BITS = 44  # of a double's 53; the rest absorbs the decoder's rounding


def _square(z: acb) -> arb:
    x, y = z.real, z.imag
    return x * x + y * y


def _least(values: Any) -> arb:
    return reduce(arb.min, values)


def _greatest(values: Any) -> arb:
    return reduce(arb.max, values)


def measure(cloud: Cloud) -> tuple[Metrics, arb, arb]:
    """The figures of the points and their negatives, their radius, and their least distance.

    The cloud's integers show which few points can give an extreme, and balls then give its value.
    """
    orbit, unit, error = cloud.orbit, arb(2) ** -cloud.bits, cloud.error
    squares = cloud.x * cloud.x + cloud.y * cloud.y
    slack = error * (2 * math.isqrt(most := squares.max()) + 2 + error)
    energy = arb(squares.sum(), slack * len(squares)) / len(squares) * unit * unit
    radius = _greatest(abs(cloud.ball(k)) for k in np.flatnonzero(squares >= most - 2 * slack))
    peak, border = radius * radius, _border_distance(cloud)
    distance = _minimum_distance(cloud, border)
    figures = {
        "energy": energy,
        "peak_to_average": peak / energy,
        "minimum_distance": distance,
        "distance_squared_over_energy": distance * distance / energy,
        "border_distance": border,
    }
    flattest = cloud.ball((squares // (cloud.y * cloud.y >> _ROUGH_BITS)).argmax())
    needed = (abs(flattest) / flattest.imag).max(cloud.spread * unit * unit)
    needed /= _least(orbit.clearances)
    extreme = max(abs(magnitude(peak)), abs(magnitude(border)), *orbit.side_bits) > 200
    metrics = {
        **{name: decimal_text(value, 6) for name, value in figures.items()},
        **_demands(2 * len(squares), energy, peak, border),
        "fits_doubles": magnitude(needed) <= _DOUBLE_BITS and not extreme,
    }
    return metrics, radius, distance


def bounds(orbit: Orbit, size: int, depth: int) -> Metrics:
    """Safe figures for any code of a free group with words up to this length."""
    growth = _greatest(map(stretch, orbit.reducer.matrices)) ** depth
    reach = growth * stretch(orbit.to_page) * (1 + _square(orbit.centre)) / orbit.centre.imag
    border = _least(orbit.clearances) / reach
    radius = reach
    own, others = (
        act(orbit.to_page, acb(0, 1)),
        [act(orbit.to_page, q) for q in orbit.reducer.images],
    )
    if all(q.imag < own.imag for q in others):  # then every other tile is under a half-circle
        radius = _greatest(
            [abs(act(orbit.to_page, orbit.centre)), *(_extent(own, q) for q in others)]
        )
    return {**_demands(size, radius * radius, radius * radius, border), "fits_doubles": False}


def _extent(own: acb, other: acb) -> arb:
    """How far from 0 the half-circle that bisects two points reaches."""
    gap = own.imag - other.imag
    centre = (other.real * own.imag - own.real * other.imag) / gap
    return abs(centre) + abs(own - other) * (own.imag * other.imag).sqrt() / gap


def _demands(size: int, energy: arb, peak: arb, border: arb) -> Metrics:
    # Complex noise of variance N₀ exceeds r with probability exp(-r²/N₀).
    snr = 10 * (energy * arb(1000).log() / (border * border)).log_base(10)
    return {
        "data_rate": decimal_text(arb(size).log_base(2), 6),
        "margin": decimal_text(border * fmpq(99, 100), 3),
        "snr_db": decimal_text(snr, 6),
        "digits": max(1, math.ceil(float((peak.sqrt() / border).log_base(10)))) + 1,
    }


def _border_distance(cloud: Cloud) -> arb:
    orbit, clearances = cloud.orbit, cloud.orbit.clearances
    sides = sorted(range(len(clearances)), key=lambda k: clearances[k].mid())
    heights, nearest = cloud.y.tolist(), _least(clearances) * arb(2) ** -cloud.bits
    best = arb(min(heights), cloud.error) * arb(2) ** -cloud.bits  # the real axis is a border too
    for k in tracked(sorted(range(len(heights)), key=heights.__getitem__), "measuring tiles", 256):
        if (heights[k] - cloud.error) * nearest > best:
            break
        matrix = orbit.matrix(cloud.paths[k])
        z, own = act(matrix, orbit.centre), act(matrix, acb(0, 1))
        for side in sides:
            if z.imag * clearances[side] > best:
                continue
            best = best.min(_to_bisector(z, own, act(matrix, orbit.reducer.images[side])))
    return best


def _to_bisector(z: acb, own: acb, other: acb) -> arb:
    """The Euclidean distance, by a formula that also holds when the circle is a line."""
    value = _square(z - other) / other.imag - _square(z - own) / own.imag
    slope = _square((z - other) / other.imag - (z - own) / own.imag)
    curvature = 1 / other.imag - 1 / own.imag
    return value / (slope.sqrt() + (slope - curvature * value).sqrt())


def _minimum_distance(cloud: Cloud, border: arb) -> arb:
    """The points go on a grid 2^40 times finer than any distance between them."""
    shift, count = cloud.bits + magnitude(border) - 40, len(cloud.x)
    signs = np.where(cloud.x < 0, -1, 1)
    x, y = cloud.x * signs >> shift, cloud.y * signs >> shift
    pairs = closest_pairs(x, y, 4 + 2 * (cloud.error >> shift))
    signs = np.append(signs, -signs)
    ends = ([cloud.ball(k % count) * int(signs[k]) for k in pair] for pair in pairs)
    return _least(abs(z - w) for z, w in ends)
