"""What a listed code's words give: its figures, and its points as decimals."""

import decimal as decimals
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from flint import acb, arb

from fuchsian.algebra.balls import decimal_text, precision
from fuchsian.algebra.expressions.parsing import decimal
from fuchsian.codes.orbit.fixed_point import Cloud
from fuchsian.codes.orbit.path_tree import Integers, blocks

from .figures import Metrics, measure

_NEGLIGIBLE = 2.0**-60  # a real part, beside the modulus, that a double gives as 0


class Measured(NamedTuple):
    metrics: Metrics
    texts: list[list[str]]  # the points, then their negatives
    radius: arb
    distance: arb
    bits: int

    @staticmethod
    def of(cloud: Cloud) -> "Measured":
        with precision(cloud.orbit.bits):
            metrics, radius, distance = measure(cloud)
            texts = _texts(cloud, metrics)
        texts += [[_negated(x), "-" + y] for x, y in texts]
        return Measured(metrics, texts, radius, distance, cloud.orbit.bits)

    def breach(self, choices: Mapping[str, Any]) -> str | None:
        """The chosen bound on radius or distance that the points are not proved to keep."""
        with precision(self.bits):
            if "max_radius" in choices and not self.radius <= decimal(choices["max_radius"]):
                return "a point is outside the chosen radius"
            if not self.distance >= decimal(choices.get("min_distance", "0")):
                return "two points are too near"
        return None


def point_text(point: acb, metrics: Metrics) -> tuple[str, str]:
    if metrics["fits_doubles"]:
        z = complex(point)
        return repr(z.real if abs(z.real) > abs(z) * _NEGLIGIBLE else 0.0), repr(z.imag)
    return decimal_text(point.real, _digits(metrics)), decimal_text(point.imag, _digits(metrics))


def _digits(metrics: Metrics) -> int:
    return int(max(17, metrics["digits"] + 4))


def _negated(text: str) -> str:
    return text[1:] if text[0] == "-" else "-" + text if text.strip("0.") else text


def _texts(cloud: Cloud, metrics: Metrics) -> list[list[str]]:
    """`point_text` of each. It is called where the cloud has too few digits, as beside an axis."""
    texts: list[list[str]] = []
    least = cloud.error * 10 ** (_digits(metrics) + 12)
    for part in blocks(len(cloud.x), "rounding points"):
        x, y = cloud.x[part], cloud.y[part]
        if metrics["fits_doubles"]:
            u, v = ((side / (1 << cloud.bits)).astype(float) for side in (x, y))
            u[np.abs(u) <= np.hypot(u, v) * _NEGLIGIBLE] = 0.0
            columns = [list(map(repr, side.tolist())) for side in (u, v)]
        else:
            columns = [_decimals(side, cloud.bits, _digits(metrics)) for side in (x, y)]
        texts += map(list, zip(*columns, strict=True))
        for k in part.start + np.flatnonzero((np.abs(x) < least) | (y < least)):
            texts[k] = list(point_text(cloud.ball(k), metrics))
    return texts


def _decimals(values: Integers, bits: int, digits: int) -> list[str]:
    """As `decimal_text` writes each value/2^bits."""
    context = decimals.Context(digits, decimals.ROUND_HALF_UP, -(10**9), 10**9, traps=[])
    one = decimals.Decimal(1 << bits)
    rounded = [context.normalize(context.divide(value, one)) for value in values]
    return [f"{x:f}" if -6 < x.adjusted() < 16 else f"{x:e}".replace("+", "") for x in rounded]
