"""A code's figures, computed in balls and rounded to decimal text."""

import math
from functools import reduce
from typing import Any

import numpy as np
from flint import acb, arb, fmpq

from fuchsian.algebra.balls import decimal_text, magnitude
from fuchsian.codes.orbit.balls import Orbit, abs_squared
from fuchsian.codes.orbit.fixed_point import Cloud
from fuchsian.codes.orbit.mirror import Mirror
from fuchsian.codes.orbit.placement import stretch
from fuchsian.domains.hyperbolic import act
from fuchsian.support.errors import require
from fuchsian.support.progress import tracked

from .closest_pairs import closest_pairs

Metrics = dict[str, Any]
_ROUGH_BITS = 64
_DOUBLE_BITS = 44  # of a double's 53; the rest absorbs the decoder's rounding


def _least(values: Any) -> arb:
    return reduce(arb.min, values)


def _greatest(values: Any) -> arb:
    return reduce(arb.max, values)


def measure(cloud: Cloud) -> tuple[Metrics, arb, arb]:
    """The figures of the code's points, their radius, and their least distance.

    The cloud's integers show which few points can give an extreme, and balls then give its value.
    """
    orbit, unit, error, mirror = cloud.orbit, cloud.unit, cloud.error, cloud.mirror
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
    flattest = cloud.ball((squares // ((cloud.heights**2 >> _ROUGH_BITS) + 1)).argmax())
    needed = (abs(flattest) / mirror.distance(flattest)).max(cloud.spread * arb(4) ** -cloud.bits)
    needed /= _least(orbit.clearances)
    extreme = max(abs(magnitude(peak)), abs(magnitude(border)), *orbit.side_bits) > 200
    metrics = {
        **{name: decimal_text(value, 6) for name, value in figures.items()},
        **_demands(len(squares) * (1 + mirror.is_paired), energy, peak, border),
        "fits_doubles": magnitude(needed) <= _DOUBLE_BITS and not extreme,
    }
    return metrics, radius, distance


def bounds(orbit: Orbit, size: int, depth: int) -> Metrics:
    """Safe figures for any code of a free group with words up to this length."""
    growth = _greatest(map(stretch, orbit.reducer.matrices)) ** depth
    reach = growth * stretch(orbit.to_page) * (1 + abs_squared(orbit.centre)) / orbit.centre.imag
    border = _least(orbit.clearances) / reach
    radius = reach
    own, *others = (act(orbit.to_page, q) for q in (acb(0, 1), *orbit.reducer.images))
    if all(q.imag < own.imag for q in others):  # then every other tile is under a half-circle
        centre = act(orbit.to_page, orbit.centre)
        radius = _greatest([abs(centre), *(_extent(own, q) for q in others)])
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
    """A codeword is at least its `heights` entry times a side's clearance from that side."""
    orbit, mirror, clearances = cloud.orbit, cloud.mirror, cloud.orbit.clearances
    sides = sorted(range(len(clearances)), key=lambda k: clearances[k].mid())
    heights, best = cloud.heights.tolist(), mirror.distance(cloud.ball(0))
    nearest = _least(clearances)
    for k in tracked(sorted(range(len(heights)), key=heights.__getitem__), "measuring tiles", 256):
        height = (heights[k] - cloud.error) * cloud.unit
        if height * nearest > best:
            break
        matrix = orbit.matrix(cloud.paths[k])
        z, own = (mirror.point(act(matrix, point), k) for point in (orbit.centre, acb(0, 1)))
        best = best.min(mirror.distance(z))  # the mirror is a border too
        for side in sides:
            if not height * clearances[side] > best:
                other = mirror.point(act(matrix, orbit.reducer.images[side]), k)
                best = best.min(_to_bisector(z, own, other, mirror))
                require(best > 0, "points", "a codeword is not proved to lie inside its tile")
    return best


def _to_bisector(z: acb, own: acb, other: acb, mirror: Mirror) -> arb:
    """The Euclidean distance, by a formula that also holds when the bisector is a line."""
    near, far = mirror.height(own), mirror.height(other)
    value = abs_squared(z - other) / far - abs_squared(z - own) / near
    slope = abs_squared((z - other) / far - (z - own) / near)
    return value / (slope.sqrt() + (slope - (1 / far - 1 / near) * value).sqrt())


def _minimum_distance(cloud: Cloud, border: arb) -> arb:
    """The points go on a grid 2^40 times finer than any distance between them."""
    shift, count = max(0, magnitude(border / cloud.unit) - 40), len(cloud.x)
    x, y, signs = cloud.x, cloud.y, np.ones(count, int)
    if cloud.mirror.is_paired:
        signs[x < 0] = -1
    else:  # so far to the right that the negatives, which are no codewords, are near to none
        x = x + 4 * max(np.abs(x).max(), np.abs(y).max())
    pairs = closest_pairs(x * signs >> shift, y * signs >> shift, 4 + 2 * (cloud.error >> shift))
    signs = np.append(signs, -signs)
    ends = ([cloud.ball(k % count) * int(signs[k]) for k in pair] for pair in pairs)
    return _least(abs(z - w) for z, w in ends)
