"""What a listed code's words give: its figures, and its points as decimals."""

from collections.abc import Iterator, Mapping
from typing import Any

from flint import acb

from fuchsian.algebra.balls import decimal_text, precision
from fuchsian.algebra.expressions.parsing import decimal
from fuchsian.codes.orbit.fixed_point import Cloud

from .figures import Metrics, measure

_NEGLIGIBLE = 2.0**-60  # a real part, beside the modulus, that a double gives as 0


class Measured:
    def __init__(self, cloud: Cloud) -> None:
        self._cloud = cloud
        with precision(cloud.orbit.bits):
            self.metrics, self._radius, self._distance = measure(cloud)

    def balls(self) -> Iterator[acb]:
        """The point of each index, at the current precision."""
        yield from self._cloud.balls()
        if self._cloud.mirror.is_paired:
            yield from (-z for z in self._cloud.balls())

    def texts(self) -> list[list[str]]:
        with precision(self._cloud.orbit.bits):
            return [list(point_text(z, self.metrics)) for z in self.balls()]

    def breach(self, choices: Mapping[str, Any]) -> str | None:
        """The chosen bound on radius or distance that the points are not proved to keep."""
        with precision(self._cloud.orbit.bits):
            if "max_radius" in choices and not self._radius <= decimal(choices["max_radius"]):
                return "a point is outside the chosen radius"
            if not self._distance >= decimal(choices.get("min_distance", "0")):
                return "two points are too near"
        return None


def point_text(point: acb, metrics: Metrics) -> tuple[str, str]:
    """The point with as many digits as a code with these figures needs."""
    if metrics["fits_doubles"]:
        z = complex(point)
        return repr(z.real if abs(z.real) > abs(z) * _NEGLIGIBLE else 0.0), repr(z.imag)
    digits = max(17, metrics["digits"] + 4)
    return decimal_text(point.real, digits), decimal_text(point.imag, digits)
