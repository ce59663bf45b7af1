"""Soft decisions: the log-likelihood ratio of each bit of a sample in Gaussian noise.

For equally likely points x, and y = x + noise of variance N₀,

    LLR_b = log Σ_{x: bit b is 0} exp(-|y - x|²/N₀) - log Σ_{x: bit b is 1} exp(-|y - x|²/N₀).

Every term is summed. The inner loops run over a block of samples, so that they vectorise. With the
points in the order of their labels, the terms form a table whose row is the high half of the label
and whose column is the low half. The sums for all bits follow from the sums of rows and columns.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuchsian.support.compiled import expect_work, kernel, strict_kernel
from fuchsian.support.progress import checkpoint

from .gaussian import Points

_BLOCK = 256  # samples
_WORK = 1 << 26  # terms between two looks at Ctrl-C
_NEAREST = 960.0  # the exponent of 2 in the nearest point's term, to use a double's whole range
_LEAST, _MOST = -1000.0, _NEAREST + 24  # other exponents are kept between these
_SAFE = 2.0 ** (_LEAST + 50)  # a smaller sum may be spoilt by that, and is taken again
_LOG_2 = math.log(2)


@kernel
def _power_of_two(exponent: float) -> Any:
    """To a relative error of 10⁻⁸. The library's exp would keep a loop from vectorising."""
    whole = np.rint(exponent)
    t = (exponent - whole) * _LOG_2
    square = t * t
    tail = (1 / 24 + t * (1 / 120)) + square * (1 / 720 + t * (1 / 5040))
    series = (1 + t) + square * ((1 / 2 + t * (1 / 6)) + square * tail)
    bits = np.float64(whole + (2.0**52 + 1023)).view(np.int64) << 52
    return series * np.int64(bits).view(np.float64)


@strict_kernel
def _lead(p: float, q: float, u: float, v: float, x: float, y: float) -> float:
    """|z - (u, v)|² - |z - (p, q)|² at z = (x, y), with no cancellation if the points are close."""
    return (p - u) * ((x - p) + (x - u)) + (q - v) * ((y - q) + (y - v))


@kernel
def _find_nearest(points: Any, xs: Any, ys: Any, us: Any, vs: Any) -> None:
    """Each squared distance carries its label in its last bits, so one minimum finds both."""
    least, mask = np.full(len(xs), np.inf), len(points) - 1
    for label in range(len(points)):
        p, q = points[label].real, points[label].imag
        for k in range(len(xs)):
            square = np.float64((xs[k] - p) ** 2 + (ys[k] - q) ** 2)
            tagged = np.int64(square.view(np.int64) & ~mask | label).view(np.float64)
            least[k] = min(least[k], tagged)
    for k, label in enumerate(least.view(np.int64) & mask):
        us[k], vs[k] = points[label].real, points[label].imag


@kernel
def _add_terms(points: Any, block: Any, count: int, rows: Any, columns: Any) -> None:
    """Each term is relative to that of the sample's nearest point."""
    xs, ys, us, vs, scales = block[0], block[1], block[2], block[3], block[4]
    for label in range(len(points)):
        p, q = points[label].real, points[label].imag
        row, column = rows[label // len(columns)], columns[label % len(columns)]
        for k in range(count):
            exponent = _lead(p, q, us[k], vs[k], xs[k], ys[k]) * scales[k] + _NEAREST
            exponent = exponent if exponent > _LEAST else _LEAST
            term = _power_of_two(exponent if exponent < _MOST else _MOST)
            row[k] += term
            column[k] += term


@kernel
def _log_sum(points: Any, bit: int, value: int, sample: Any, exponents: Any) -> float:
    """Over the labels with this value at this bit, by way of their own largest term."""
    x, y, u, v, scale = sample[0], sample[1], sample[2], sample[3], sample[4]
    top, total = -math.inf, 0.0
    for k in range(len(exponents)):
        point = points[k + (k & -bit) + value * bit]
        exponents[k] = exponent = _lead(point.real, point.imag, u, v, x, y) * scale
        top = exponent if exponent > top else top
    for exponent in exponents:
        if exponent - top > -50:
            total += _power_of_two(exponent - top)
    return float((top + _NEAREST) * _LOG_2 + np.log(total)) if total else top


@kernel
def _fill_ratios(points: Any, samples: Any, precisions: Any, out: Any) -> None:
    width = out.shape[1]
    low = width // 2
    rows, columns = np.empty((1 << width - low, _BLOCK)), np.empty((1 << low, _BLOCK))
    block, sums, scratch = np.zeros((5, _BLOCK)), np.empty((2, _BLOCK)), np.empty(len(points) // 2)
    for first in range(0, len(samples), _BLOCK):
        count = min(_BLOCK, len(samples) - first)
        for k in range(count):
            z, precision = samples[first + k], precisions[first + k]
            is_usable = abs(z.real) + abs(z.imag) < 1e150 and 0 < precision < math.inf
            block[0, k], block[1, k] = (z.real, z.imag) if is_usable else (0.0, 0.0)
            block[4, k] = precision / _LOG_2 if is_usable else 0.0
        rows[:], columns[:] = 0.0, 0.0
        _find_nearest(points, block[0, :count], block[1], block[2], block[3])
        _add_terms(points, block, count, rows, columns)
        for place in range(width):
            table, shift = (columns, place) if place < low else (rows, place - low)
            sums[:] = 0.0
            for number in range(len(table)):
                total, part = sums[number >> shift & 1], table[number]
                for k in range(count):
                    total[k] += part[k]
            for k in range(count):
                zero, one = sums[0, k], sums[1, k]
                if not max(zero, one) < 2.0 ** (_MOST - 1):  # the sample is too far for distances
                    zero = one = 0.0
                if min(zero, one) > 1:
                    ratio = math.log(zero / one)
                else:
                    bit, at = 1 << place, block[:, k]
                    top = math.log(zero) if zero > _SAFE else _log_sum(points, bit, 0, at, scratch)
                    bottom = math.log(one) if one > _SAFE else _log_sum(points, bit, 1, at, scratch)
                    ratio = top - bottom
                out[first + k, width - 1 - place] = ratio


def log_ratios(
    points: Points, labels: NDArray[Any], samples: Points, precisions: NDArray[np.float64]
) -> NDArray[np.float64]:
    """A row of LLRs for each sample, whose noise has the given 1/N₀.

    A sample that is not finite says nothing, and gets zeros.

    >>> log_ratios(np.array([1, -1 + 0j]), np.arange(2), np.array([0.25 + 0j]), np.ones(1)).round(6)
    array([[1.]])
    """
    ordered, step = points[np.argsort(labels)], _WORK // len(points)
    ratios = np.empty((len(samples), len(points).bit_length() - 1))
    expect_work(2e-5 * len(samples) * len(points))
    for first in range(0, len(samples), step):
        checkpoint(f"soft decoding: {first:,} of {len(samples):,} samples")
        part = slice(first, first + step)
        # Copies have one layout, so the kernel is compiled once.
        _fill_ratios(ordered, samples[part].copy(), precisions[part].copy(), ratios[part])
    return ratios
