"""The curve between the two halves of a code: the real axis, or a circle around 0.

The frame puts the orbit in the upper half-plane. A mirror carries it to one side of the curve, and
gives each point its opposite on the other side. Every method takes balls or NumPy arrays.
"""

from typing import Any

import numpy as np
from flint import acb, arb

from fuchsian.algebra.expressions.parsing import decimal
from fuchsian.support.errors import InputError


class Line:
    """The paper's mirror: the points are z and -z."""

    radius, is_paired = None, True  # both halves have the same elements
    matrix = np.eye(2, dtype=complex)  # of `placed`, with a determinant of modulus 1

    def placed(self, z: Any) -> Any:
        return z

    def opposite(self, w: Any) -> Any:
        return 0 - w

    def height(self, w: Any) -> Any:
        """The Euclidean length of a short hyperbolic segment at w, over its hyperbolic length."""
        return abs(w.imag)

    def distance(self, w: Any) -> Any:
        return abs(w.imag)

    def straightened(self, w: Any) -> Any:
        """The sample that a line's code would give in place of w."""
        return w


class Circle:
    """A point z of the orbit gives w = r·(z - i)/(z + i) inside the circle, and r²/conj(w) outside.

    Each half has its own elements, since the inversions of points near 0 have too much energy.
    """

    is_paired = False
    matrix = np.array([[1, -1j], [1, 1j]]) / 2**0.5  # at radius 1

    def __init__(self, radius: str) -> None:
        self.radius = radius  # an exact decimal
        if not 1e-100 < float(radius) < 1e100:
            raise InputError("the mirror's radius must lie between 1e-100 and 1e100")

    def _radius(self, like: Any) -> Any:
        return arb(decimal(self.radius)) if isinstance(like, acb) else float(self.radius)

    def placed(self, z: Any) -> Any:
        return self._radius(z) * (z - 1j) / (z + 1j)

    def opposite(self, w: Any) -> Any:
        return self._radius(w) ** 2 / w.conjugate()

    def height(self, w: Any) -> Any:
        radius = self._radius(w)
        return self.distance(w) * (radius + abs(w)) / (2 * radius)

    def distance(self, w: Any) -> Any:
        return abs(self._radius(w) - abs(w))

    def straightened(self, w: Any) -> Any:
        """The inversion of a point z becomes conj(z), and a last flip makes that -z."""
        z = 1j * (self._radius(w) + w) / (self._radius(w) - w)
        if isinstance(z, acb):
            return -z.conjugate() if z.imag < 0 else z
        return np.where(z.imag < 0, -z.conjugate(), z)


Mirror = Line | Circle
LINE = Line()
