"""Arrays of group elements in floating point, each with a proved bound on its error.

The numbers are doubles, long doubles or midpoints of balls: the first that suffice. The computed
matrix of g is (1 + E)·g, and its error is a bound on the norm of E. Since

    (1 + E)·g·(1 + F)·h = (1 + E)(1 + g·F·g⁻¹)·gh,

a product adds the error of h times |g|², and its own rounding.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import arb, ctx
from numpy.typing import NDArray

from fuchsian.domains.bisectors import TooWide
from fuchsian.domains.hyperbolic import Matrix, norm_squared, product

# A column for each element: a, b, c, d, then its size a² + b² + c² + d², then its error.
Batch = NDArray[Any]
Numbers = NDArray[Any]
Indices = NDArray[np.int64]
SIZE, ERROR = 4, 5
# Each quantity that we test is, relative to its scale, wrong by less than this many errors.
SAFETY = 16
PAD = 2.0**-36  # more than the rounding of a distance or a direction, which are always doubles
# Some platforms have no longer type, or one that does not round as IEEE 754 says.
NATIVE = (float, np.longdouble) if np.finfo(np.longdouble).nmant in (63, 112) else (float,)
_balls, _midpoints = np.frompyfunc(arb, 1, 1), np.frompyfunc(arb.mid, 1, 1)
_floors = np.frompyfunc(lambda x: int(x.mid().floor().unique_fmpz()), 1, 1)


class Arithmetic:
    """Products of matrices of determinant 1, in a type of NumPy's or at the current precision."""

    def __init__(self, kind: Any) -> None:
        self._kind, self.is_native = kind, kind is not object
        # Eight times the unit of rounding covers the two products and the sum in each entry.
        self._unit = 4 * np.finfo(kind).eps + 1e-30 if self.is_native else arb(2) ** (4 - ctx.prec)

    def exp(self, exponents: Any) -> Numbers:
        """For bounds, which allow for `PAD`. No error is small enough at a size past the clip."""
        exponents = np.clip(exponents, -4 * ctx.prec, 4 * ctx.prec)
        return np.asarray(np.exp(exponents if self.is_native else _balls(exponents)), self._kind)

    def rounded(self, matrices: Sequence[Matrix]) -> Batch:
        """The balls' midpoints. Each matrix must be known to the rounding of its largest entry."""
        most = arb(2) ** (-64 - ctx.prec)
        if not all(a.rad() + b.rad() + c.rad() + d.rad() < most for a, b, c, d in matrices):
            raise TooWide
        entries: Any = np.array(matrices, object).reshape(-1, 4).T.copy()
        if self.is_native:
            if not (abs(head := entries.astype(float)) < 2.0**50).all():
                raise TooWide
            tail = 0 if self._kind is float else (entries - _balls(head)).astype(float)
            entries = head.astype(self._kind) + tail
        return self._batch(entries, size := norm_squared(entries), self._unit * size)

    def _batch(self, entries: Any, size: Numbers, error: Numbers) -> Batch:
        result = np.stack([*entries, size, error])
        return result if self.is_native else _midpoints(result)

    def product(self, g: Batch, h: Batch) -> Batch:
        entries = product(_entries(g), _entries(h))
        error = g[ERROR] + g[SIZE] * (h[ERROR] + self._unit * h[SIZE]) * (1 + g[ERROR])
        return self._batch(entries, norm_squared(entries), error)

    def step(self, g: Batch, table: Batch, columns: Indices) -> Batch:
        """g times a matrix h that is only rounded, with a much smaller bound than a product's.

        The computed matrix is (1 + E)·gh + D, where |D| is at most 2·unit·|g|·|h|. That adds
        D·(gh)⁻¹ to the error, and an inverse has the same norm. The error of g is below 1/500, so
        the factor 3 covers what is left.
        """
        h = table[:ERROR].take(columns, 1)
        size = norm_squared(entries := product(_entries(g), h[:4]))  # type: ignore[arg-type]
        slip = np.sqrt(g[SIZE] * h[SIZE]) * (3 * self._unit)
        return self._batch(entries, size, g[ERROR] + slip * (np.sqrt(size) + slip))

    def conjugate(self, g: Batch, h: Batch) -> Batch:
        """h⁻¹·g·h."""
        (inverse := inverses(h))[ERROR] *= h[SIZE]
        return self.product(self.product(inverse, g), h)

    def cells(self, g: Batch, widths: Numbers, labels: Indices) -> tuple[Indices, list[Any]]:
        """Each column, with a key for its label and a cell of the half-plane in which g⁻¹(i) may
        lie. These are the cells, of about the given width, at the corners of its box of error."""
        a, b, c, d, size, error = g
        least = (size + 2**30) * 2.0**-50 if self.is_native else 0  # so two doubles hold a key
        if not (error * (8 * SAFETY) + least < widths).all():
            raise TooWide
        inverse_height, shift = a * a + c * c, SAFETY * error * [[1], [-1]]
        floor, apart = (np.floor, 1j) if self.is_native else (_floors, 1 << (ctx.prec + 64))
        # The offsets keep whatever is symmetric away from the borders.
        row = floor((np.log(inverse_height) + shift) / widths + 0.37)
        stretch = np.exp(row * widths) / inverse_height / widths
        column = floor((a * b + c * d + shift)[:, None] * stretch + 0.37)
        keys = (column * apart + (row * (1 << 26) + labels)).reshape(4, -1)
        corners, columns = np.nonzero((keys != keys[0]) | (np.arange(4) == 0)[:, None])
        keys = keys[corners, columns]
        return columns, (keys.astype(complex) if self.is_native else keys).tolist()


def _entries(g: Batch) -> Any:
    if not (g[ERROR] < 1 / 500).all():
        raise TooWide
    return g[:4]


def inverses(g: Batch) -> Batch:
    """Each keeps its error, as it may if it is only rounded. Otherwise multiply by the size."""
    a, b, c, d, size, error = g
    return np.stack([d, -b, -c, a, size, error])
