"""Arrays of group elements in floating point, each with a proved bound on its error.

The numbers are doubles where those suffice, and otherwise the midpoints of balls. The computed
matrix of g is (1 + E)·g, and its error is a bound on the norm of E. Since

    (1 + E)·g·(1 + F)·h = (1 + E)(1 + g·F·g⁻¹)·gh,

a product adds the error of h times |g|², and its own rounding.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np
from flint import arb, ctx
from numpy.typing import NDArray

from fuchsian.algebra.balls import precision
from fuchsian.domains.bisectors import TooWide
from fuchsian.domains.domain import Domain
from fuchsian.domains.hyperbolic import adjugate, norm_squared, product
from fuchsian.support.progress import checkpoint

# A column for each element: a, b, c, d, then its size a² + b² + c² + d², then its error.
Batch = NDArray[Any]
Indices = NDArray[np.int64]
SIZE, ERROR = 4, 5
# Each quantity that we test is, relative to its scale, wrong by less than this many errors.
SAFETY = 16
_SCAN = 1 << 17  # pairs of an element and a side, in one array
_midpoints = np.frompyfunc(arb.mid, 1, 1)
_floors = np.frompyfunc(lambda x: int(x.mid().floor().unique_fmpz()), 1, 1)


class Arithmetic:
    """The sides of a domain and their products, in doubles or at the current precision."""

    def __init__(self, domain: Domain, in_doubles: bool) -> None:
        self.in_doubles = in_doubles
        # Eight times the unit of rounding covers the two products and the sum in each entry.
        self._unit = 2.0**-50 if in_doubles else arb(2) ** (4 - ctx.prec)
        self.exact_bits = domain.working_bits + 2 * ctx.prec
        with precision(self.exact_bits):
            self.balls = domain.side_matrices()
            sizes = list(map(norm_squared, self.balls))
        self.nearest = min(size / 2 for size in sizes).acosh()  # no two images of c are nearer
        if in_doubles and not (self.nearest > 2.0**-10 and max(sizes) < 2.0**50):
            raise TooWide
        self._cell = self.number(self.nearest.min(1).lower() / 4)
        self.sides = self._batch(self.numbers(self.balls))
        self.identity = self._batch(self.numbers([(arb(1), arb(0), arb(0), arb(1))]))

    def numbers(self, columns: Sequence[Sequence[arb]]) -> NDArray[Any]:
        """The balls' midpoints. Each column must be known to the rounding of its largest entry."""
        for column in columns:
            if not sum(x.rad() for x in column) * 16 < sum(map(abs, column)) * self._unit:
                raise TooWide
        array = np.array(columns, object).T
        return np.array(array, float, order="C") if self.in_doubles else _midpoints(array)

    def number(self, bound: arb) -> Any:
        return float(bound.upper()) if self.in_doubles else bound.upper()

    def require(self, size: arb) -> None:
        """Give up at once if the errors of elements of this size would be too large."""
        if not size * self._unit * (32 * SAFETY) < self._cell:
            raise TooWide

    def _batch(self, entries: Any) -> Batch:
        size = norm_squared(entries)
        return np.stack([*entries, size, self._unit * size])

    def product(self, g: Batch, h: Batch) -> Batch:
        entries: Any = product(g[:4], h[:4])  # type: ignore[arg-type]
        error = g[ERROR] + g[SIZE] * (h[ERROR] + self._unit * h[SIZE]) * (1 + g[ERROR])
        result = np.stack([*entries, norm_squared(entries), error])
        return result if self.in_doubles else _midpoints(result)

    def step(self, g: Batch, sides: Indices) -> Batch:
        """g times a side h, with a bound that is much smaller than a general product's.

        The side is only rounded, so the computed matrix is (1 + E)·gh + D, where |D| is at most
        2·unit·|g|·|h|. That adds D·(gh)⁻¹ to the error, and an inverse has the same norm. The error
        of g is below 1/500, since it has a cell; so the factor 3 covers what is left.
        """
        h = self.sides.take(sides, 1)
        result = self.product(g, h)
        slip = 3 * self._unit * np.sqrt(g[SIZE] * h[SIZE])
        result[ERROR] = g[ERROR] + slip * (np.sqrt(result[SIZE]) + slip)
        return result if self.in_doubles else _midpoints(result)

    def products(self, paths: Sequence[Sequence[int]]) -> Batch:
        """The elements that these sides lead to."""
        with precision(self.exact_bits):
            balls = [reduce(product, (self.balls[k] for k in path)) for path in paths]
        return self._batch(self.numbers(balls).reshape(4, -1))

    def conjugate(self, g: Batch, h: Batch) -> Batch:
        """h⁻¹·g·h."""
        inverse = np.stack([*adjugate(h[:4]), h[SIZE], h[SIZE] * h[ERROR]])  # type: ignore[arg-type]
        return self.product(inverse, self.product(g, h))

    def cells(self, g: Batch, up: int = 0, right: int = 0) -> NDArray[Any]:
        """The number of the cell of the half-plane in which g⁻¹c lies, or in which a corner of the
        box of its error lies. The cells are so small that no two elements share one."""
        a, b, c, d, _, error = g
        if not (error * (8 * SAFETY) < self._cell).all():
            raise TooWide
        inverse_height, shift = a * a + c * c, SAFETY * error
        # The offsets keep the identity, and whatever is symmetric, away from the borders.
        level = (np.log(inverse_height) + up * shift) / self._cell + 0.37
        row = self._floor(level)
        stretch = np.exp(row * self._cell) / inverse_height
        column = self._floor((a * b + c * d + right * shift) * stretch / self._cell + 0.37)
        return np.asarray(column * (1 << 20 if self.in_doubles else 1 << 200) + row)

    def _floor(self, values: NDArray[Any]) -> Any:
        return np.floor(values).astype(np.int64) if self.in_doubles else _floors(values)

    def signs(self, forms: Any, points: NDArray[Any], errors: NDArray[Any]) -> NDArray[np.int8]:
        """The sign of each linear form at each point, or 0 where the error leaves a doubt.

        Both are given as columns, scaled so that no entry is much more than 1.
        """
        forms, margin = np.stack(forms), SAFETY * errors
        values = np.asarray(forms, float).T @ np.asarray(points, float)
        doubt = np.asarray(margin, float)[:, None] + (0 if self.in_doubles else 2.0**-40)
        signs = (values > doubt).view(np.int8) - (values < -doubt).view(np.int8)
        if not self.in_doubles:
            j, k = np.nonzero(signs == 0)
            values = (forms[:, j] * points[:, k]).sum(axis=0)
            signs[j, k] = (values > margin[j]).view(np.int8) - (values < -margin[j]).view(np.int8)
        return np.asarray(signs)

    def steps(self, g: Batch, allowed: Callable[[Batch], Any]) -> tuple[Indices, Indices]:
        """The pairs of an element and a side that a test allows. It has a row per element."""
        width = self.sides.shape[1]
        found, count = [np.zeros(0, np.int64)], _SCAN // width + 1
        for first in range(0, g.shape[1], count):
            checkpoint("listing the closed geodesics")
            found.append(first * width + np.flatnonzero(allowed(g[:, first : first + count])))
        return np.divmod(np.concatenate(found), width)


class VisitedCells:
    """The cells that have been visited, each with the label of its first visitor."""

    def __init__(self, keys: NDArray[Any]) -> None:
        self._keys, self._labels = keys[:0], np.zeros(0, np.int32)

    def visit(self, keys: NDArray[Any], labels: Indices | None = None) -> Indices:
        """The positions of the visitors that are the first in their cells, in order."""
        order = np.argsort(keys)
        starts = np.flatnonzero(np.r_[True, np.diff(keys[order]) != 0][: len(keys)])
        first = np.minimum.reduceat(order, starts)
        places = np.searchsorted(self._keys, keys[first])
        is_new = places == len(self._keys)
        is_new[~is_new] = self._keys[places[~is_new]] != keys[first[~is_new]]
        first, places = first[is_new], places[is_new]
        self._keys = np.insert(self._keys, places, keys[first])
        if labels is not None:
            self._labels = np.insert(self._labels, places, labels[first])
        return np.sort(first)

    def labels(self, keys: NDArray[Any]) -> NDArray[np.int32]:
        return self._labels[np.searchsorted(self._keys, keys)]
