"""The closest pairs among points with integer coordinates and their negatives."""

from math import isqrt

import numpy as np

from fuchsian.algebra.quaternions.arrays import IntegerArray
from fuchsian.support.progress import checkpoint


def closest_pairs(x: IntegerArray, y: IntegerArray, error: int) -> set[tuple[int, int]]:
    """Up to sign, every pair that may be the closest, if each point is this far from the truth.

    No x is negative, and point len(x) + k is the negative of point k.

    >>> closest_pairs(np.array([90, 0, 93], object), np.array([-40, 40, -44], object), 0)
    {(0, 2)}
    """
    count, order = len(x), np.array(sorted(range(len(x)), key=x.tolist().__getitem__))
    x, y = x[order], y[order]
    some = (np.diff(x) ** 2 + np.diff(y) ** 2).min(initial=4 * (x[0] ** 2 + y[0] ** 2))
    reach = isqrt(some) + 1 + 4 * error
    # A close pair is on the right, or has one point just left of the imaginary axis.
    left = np.flatnonzero(x <= reach)[::-1]
    x, y = np.append(-x[left], x), np.append(-y[left], y)
    order, bands = np.append(count + order[left], order), (y // reach % 2**60).astype(np.int64)
    found: list[tuple[int, int, int]] = []
    # It also lies in two neighbouring bands. Within those, each point meets the next few by x.
    for strips in (bands // 2, (bands + 1) % 2**60 // 2):
        line = np.argsort(strips, kind="stable")
        places, step = np.arange(len(line) - 1), 1
        while len(places := places[places + step < len(line)]):
            checkpoint("measuring the minimum distance")
            places = places[strips[line[places]] == strips[line[places + step]]]
            places = places[x[line[places + step]] - x[line[places]] <= reach]
            first, second = line[places], line[places + step]
            squares = (x[first] - x[second]) ** 2 + (y[first] - y[second]) ** 2
            reach = min(reach, isqrt(squares.min(initial=some)) + 1 + 4 * error)
            near = squares <= reach**2
            found += zip(squares[near], order[first[near]], order[second[near]], strict=True)
            step += 1
    return {(int(j), int(k)) for square, j, k in found if square <= reach**2}
