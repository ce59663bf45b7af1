"""One element as a motion of the half-plane on which φ acts."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from flint import acb, arb, ctx
from numpy.typing import NDArray

from fuchsian.algebra.balls import precision, rising_precision
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.host import cached_property

from .hyperbolic import Matrix, act, adjugate, height, phi_basis, product
from .lengths import Length

Frame = Callable[[], Matrix]  # from φ's half-plane to the user's, at the current precision
_GOOD_BITS = 100
_LEAST_DOUBLE = 5e-324


def enclosed(compute: Callable[[], Sequence[Any]], start: int) -> list[Any]:
    """The real or complex balls that `compute` gives, once each part has 100 good bits."""
    for bits in rising_precision(start, "an enclosure"):
        with precision(bits):
            balls = compute()
            parts = (part for ball in balls for part in (ball.real, ball.imag))
            if all(x.rel_accuracy_bits() > _GOOD_BITS or abs(x) < _LEAST_DOUBLE for x in parts):
                break
    return list(balls)


@np.errstate(all="ignore")  # callers notice where doubles run out
def images(matrices: NDArray[np.float64], point: Any) -> NDArray[np.complex128]:
    """A point under matrices of determinant 1, or points under one. Even a tiny imaginary part
    keeps its digits."""
    a, b, c, d = matrices.reshape(-1, 4).T
    below = c * point + d
    scale = 1 / (below.real**2 + below.imag**2)
    return np.asarray(((a * point + b) * below.conj()).real * scale + 1j * point.imag * scale)


def complex_array(points: Any) -> NDArray[np.complex128]:
    try:
        if np.asarray(points).dtype.kind in "iufcO" and points is not None:
            return np.asarray(points, dtype=np.complex128)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{quoted(points)} is not a complex number, or an array of them")


class Isometry:
    """An element of positive norm: the identity, or of elliptic, parabolic or hyperbolic `kind`.

    >>> import fuchsian
    >>> record = fuchsian.group(field="Q", a=3, b=-1)
    >>> motion = record.group.isometry(record.algebra(2, 1))
    >>> motion.kind, round(motion.translation_length, 8), [*map(float, motion.axis)]
    ('hyperbolic', 2.63391579, [0.0, inf])
    """

    def __init__(self, element: Quaternion, frame: Frame | None = None) -> None:
        self.element, self._frame, self._place = element, frame, element.algebra.split_place
        self._norm, self._bits = element.norm(), 256 + 4 * height(element)
        if self._place.sign(self._norm) <= 0:
            raise InputError("only an element of positive norm acts on the upper half-plane")
        self._discriminant = element.trace() ** 2 - 4 * self._norm
        kinds = {-1: "elliptic", 0: "identity" if element.is_scalar() else "parabolic"}
        self.kind: str = kinds.get(self._place.sign(self._discriminant), "hyperbolic")

    def _matrix(self) -> Matrix:
        """With determinant 1, and a trace that is not negative."""
        place, bits = self._place, ctx.prec
        scale = (place.sign(self.element.trace()) or 1) * place(self._norm, bits).rsqrt()
        x, y, z, t = (scale * place(c, bits) for c in self.element.coordinates)
        _, i, j, k = phi_basis(self.element.algebra, bits)
        matrix = x + y * i[0], z * j[1] + t * k[1], z * j[2] + t * k[2], x + y * i[3]
        frame = self._frame and self._frame()
        return product(frame, product(matrix, adjugate(frame))) if frame else matrix

    def _spread(self) -> arb:
        """√|Tr² - 4|: the distance between the eigenvalues."""
        return abs(self._place(self._discriminant / self._norm, ctx.prec)).sqrt()

    @cached_property
    def translation_length(self) -> Length:
        """The least distance that it moves a point: ℓ with |Tr| = 2cosh(ℓ/2), or else 0."""
        return Length(
            self._place, 4 + self._discriminant / self._norm * int(self.kind == "hyperbolic")
        )

    @cached_property
    def fixed_points(self) -> list[Any]:
        """The one fixed point of an elliptic element, as a complex ball.

        For other elements, the fixed points on the boundary, as real balls or +inf, with the
        repelling one first. The list is empty for the identity.
        """
        return [] if self.kind == "identity" else enclosed(self._fixed_points, self._bits)

    def _fixed_points(self) -> list[Any]:
        (a, b, c, d), spread = self._matrix(), self._spread()
        _, _, z, t = self.element.coordinates
        if self.kind == "elliptic":
            return [acb((a - d) / (2 * c), spread / abs(2 * c))]
        sign = self._place.sign
        is_upper = z * z == t * t * self.element.algebra.a and sign(z) == sign(t)  # then c = 0
        # A frame is known only in balls, so a point past the range of doubles is taken for ∞.
        if abs(c) / _LEAST_DOUBLE < abs(a - d) + abs(b) if self._frame else is_upper:
            if self.kind == "parabolic":
                return [arb.pos_inf()]
            return [b / (d - a), arb.pos_inf()][:: 1 if a > d else -1]
        senses = (-1, 1) if self.kind == "hyperbolic" else (0,)
        return [(a - d + sense * spread) / (2 * c) for sense in senses]

    @property
    def axis(self) -> tuple[arb, arb] | None:
        """The ends of the line that a hyperbolic element moves along, from first to second."""
        return (self.fixed_points[0], self.fixed_points[1]) if self.kind == "hyperbolic" else None

    def __call__(self, points: Any) -> Any:
        """The image of a complex ball, as a ball; or of numbers, in doubles and in their shape."""
        if isinstance(points, acb):
            with precision(2 * self._bits + points.bits()):
                return act(self._matrix(), points)
        array = complex_array(points)
        matrix = np.array([float(x) for x in enclosed(self._matrix, self._bits)])
        moved = images(matrix, array.ravel()).reshape(array.shape)
        return moved if array.ndim else complex(moved)

    def __reduce__(self) -> tuple[Any, ...]:
        return Isometry, (self.element, self._frame)

    def __repr__(self) -> str:
        return f"<{self.kind} isometry>"
