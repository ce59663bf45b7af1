"""The elements that move the centre least, in doubles, each with its path of point reduction.

Reduction brings every point nearer to the centre, so each element of a hyperbolic ball has one
parent in the ball: itself after the first step. That tree is walked with no test for repeats.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuchsian.codes.channel.gaussian import Indices
from fuchsian.codes.orbit.balls import Path
from fuchsian.codes.orbit.path_tree import paths_to_root
from fuchsian.domains.domain import Domain
from fuchsian.domains.graphs.growth import sides_crossed
from fuchsian.domains.isometry import images
from fuchsian.domains.reduction import side_table
from fuchsian.support import limits
from fuchsian.support.progress import checkpoint

_LARGEST = 2.0**100  # of an element's squared norm
_LARGEST_SIDE = 2.0**40  # past it, doubles cannot tell which side a point lies behind
_PRODUCTS = 1 << 20  # made at a time


class Nearby:
    """At least `count` elements, nearest first, unless the depth or the doubles run out."""

    def __init__(self, domain: Domain, count: int, max_depth: int | None = None) -> None:
        self._table, self._sides = side_table(domain), domain.matrices()
        most = limits.DEPTH if max_depth is None else max_depth
        self.reach = 4.0  # the bound on the squared norm, which is 2·cosh of the distance moved
        while True:
            matrices, self._parent, self._side = self._walk(most)
            if len(matrices) >= count or self.reach >= _LARGEST:
                break
            # The count grows as the norm does, or more slowly if the area is infinite.
            self.reach *= min(max(4.0, self.reach**0.1), 1.3 * count / len(matrices))
        self._nodes = np.argsort(np.sum(matrices**2, axis=(1, 2)).astype(np.float32), kind="stable")
        self.matrices: NDArray[np.float64] = matrices[self._nodes]

    def _walk(self, most: int) -> tuple[Any, ...]:
        """The matrices within reach and depth, each with its parent and its first step."""
        # A side that joins two elements of the ball has at most the square of their norm.
        largest = min(self.reach**2, _LARGEST_SIDE)
        short = np.flatnonzero(np.sum(self._sides**2, axis=(1, 2)) <= largest)
        sides = self._sides[short]
        grams = (sides.transpose(0, 2, 1) @ sides).reshape(-1, 4)
        parts: list[tuple[Any, ...]] = [(np.eye(2)[None], np.zeros(1, int), np.zeros(1, int))]
        start = 0
        while len(parts) <= most and len(level := parts[-1][0]) and len(sides):
            checkpoint(f"gathering elements: {start:,}")
            found, step = [], _PRODUCTS // len(sides) + 1
            for first in range(0, len(level), step):
                block = level[first : first + step]
                norms = (block @ block.transpose(0, 2, 1)).reshape(-1, 4) @ grams.T
                rows, columns = np.nonzero(norms <= self.reach)
                products = sides[columns] @ block[rows]
                crossed = sides_crossed(self._table, images(products, 1j))
                child = crossed == short[columns]
                found.append((products[child], start + first + rows[child], crossed[child]))
            parts.append(tuple(map(np.concatenate, zip(*found, strict=True))))
            start += len(level)
        return tuple(map(np.concatenate, zip(*parts, strict=True)))

    @property
    def radius(self) -> float:
        return math.acosh(self.reach / 2)

    def paths(self, numbers: Indices) -> list[Path]:
        return paths_to_root(self._parent, self._side, self._nodes[numbers])
