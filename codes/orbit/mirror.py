"""The curve between the two parts of a code: the real axis, or a circle around 0.

The frame puts the orbit in the upper half-plane. A mirror carries it to one side of the curve, and
gives each point an opposite on the other side. The methods take balls or NumPy arrays alike.
"""

from typing import Any

import numpy as np
from flint import acb, arb

from fuchsian.support.errors import InputError


class Line:
    """The paper's mirror. Each element gives two points, z and -z."""

    is_paired, radius = True, "1"  # the radius only scales the map
    matrix = np.eye(2, dtype=complex)  # of the map to the first side, with |determinant| 1

    def counts(self, size: int) -> tuple[int, int]:
        """How many elements a code of this size lists, and how many points are on side one."""
        return size // 2, size // 2

    def point(self, z: Any, number: int) -> Any:
        """The codeword of the listed element with this number, if the frame takes it to z."""
        return z

    def opposite(self, w: Any) -> Any:
        return 0 - w

    def distance(self, w: Any) -> Any:
        return abs(w.imag)

    def height(self, w: Any) -> Any:
        """The Euclidean length of a short segment at w, over its hyperbolic length."""
        return abs(w.imag)

    def nearness(self, w: complex, directions: Any) -> Any:
        """1 over the distance from w to the mirror along each unit vector; at most 0 if none."""
        return -directions.imag / w.imag

    def straightened(self, w: Any) -> Any:
        """The point z above the real axis that gives w; or -z, if w is on the second side."""
        return w


class Circle:
    """A point z gives w = r·(z - i)/(z + i) inside the circle, or its inversion r²/conj(w) outside.

    The first `inside` codewords are of the first kind. Each codeword has its own element, because
    the inversions of points near 0 would cost too much energy.
    """

    is_paired = False
    matrix = np.array([[1, -1j], [1, 1j]]) / 2**0.5  # at radius 1

    def __init__(self, radius: str = "1", inside: int = 0) -> None:
        self.radius, self.inside = radius, inside  # the radius is an exact decimal
        if not 1e-100 < float(radius) < 1e100:
            raise InputError("the mirror's radius must lie between 1e-100 and 1e100")

    def _radius(self, like: Any) -> Any:
        return arb(self.radius) if isinstance(like, acb) else float(self.radius)

    def counts(self, size: int) -> tuple[int, int]:
        return size, self.inside

    def point(self, z: Any, number: int) -> Any:
        z = z if number < self.inside else z.conjugate()
        return self._radius(z) * (z - 1j) / (z + 1j)

    def opposite(self, w: Any) -> Any:
        return self._radius(w) ** 2 / w.conjugate()

    def distance(self, w: Any) -> Any:
        return abs(self._radius(w) - abs(w))

    def height(self, w: Any) -> Any:
        return self.distance(w) * (1 + abs(w) / self._radius(w)) / 2

    def nearness(self, w: complex, directions: Any) -> Any:
        excess, along = abs(w) ** 2 - self._radius(w) ** 2, (w * directions.conjugate()).real
        return (np.sqrt(along**2 - excess) - along * np.sign(excess)) / abs(excess)

    def straightened(self, w: Any) -> Any:
        z = 1j * (self._radius(w) + w) / (self._radius(w) - w)  # outside, it gives conj(z)
        if isinstance(z, acb):
            return -z.conjugate() if z.imag < 0 else z
        return np.where(z.imag < 0, -z.conjugate(), z)


Mirror = Line | Circle
LINE = Line()
