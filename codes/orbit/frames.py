"""The frame in which a group is first shown."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import acb, arb

from fuchsian.algebra.balls import decimal_text, precision
from fuchsian.algebra.expressions.numbers import real_ball
from fuchsian.algebra.expressions.parsing import decimal
from fuchsian.algebra.text.points import Point
from fuchsian.domains.domain import Domain
from fuchsian.domains.hyperbolic import act, adjugate, orbit_vector, product
from fuchsian.groups.centres import BITS, in_plane
from fuchsian.groups.group import Group
from fuchsian.support.errors import InputError, LimitError

from .placement import Placement


def read_frame(value: Any) -> list[str]:
    """The entries of a real matrix with positive determinant, to 30 digits.

    >>> read_frame([[2, "1/2"], [0, 1]])
    ['2', '0.5', '0', '1']
    """
    entries = np.array(value, object).ravel().tolist()
    if len(entries) != 4:
        raise InputError("a frame has four entries: M11 M12 M21 M22")
    with precision(256):
        texts = [decimal_text(real_ball(str(entry)), 30) for entry in entries]
    a, b, c, d = numbers = [decimal(text) for text in texts]
    if a * d <= b * c:
        raise InputError("the frame must have a positive determinant")
    if max(map(abs, numbers)) ** 2 > 10**60 * (a * d - b * c):
        raise LimitError("a frame's entries are limited to 10^30, at determinant 1")
    return texts


def first_placement(
    domain: Domain, group: Group, point: Point | None, frame: Sequence[str] | None = None
) -> Placement:
    """τ at the point, or else at the domain's centre; the user's frame acts after the group's."""
    plain = _plain_placement(domain, group, point)
    if frame is None:
        return plain
    a, b, c, d = product(*(tuple(map(decimal, m)) for m in (frame, sum(plain.frame, []))))
    digits = 30 + max(len(text) for row in plain.frame for text in row)
    rows = [[decimal_text(x, digits) for x in row] for row in ((a, b), (c, d))]
    return Placement(domain, plain.center, rows)


def _plain_placement(domain: Domain, group: Group, point: Point | None) -> Placement:
    with precision(BITS + 2 * domain.working_bits):
        to_plane, frame = domain.chart.to_plane(), group.frame()
        if point is not None and frame is None:
            return Placement(domain, [decimal_text(x, 30) for x in point], [["1", "0"], ["0", "1"]])
        inside = acb(0, 1) if point is None else act(adjugate(to_plane), in_plane(point, group))
        if frame is not None:
            return Placement.rounded(domain, inside, product(frame, to_plane))
        sin, cos = arb(_widest_gap(domain) / 2 if domain.signature.is_free else 0).sin_cos()
        return Placement.rounded(domain, inside, (cos, -sin, sin, cos))


def _widest_gap(domain: Domain) -> float:
    """The direction, in the disc, that is farthest from a free group's other tiles."""
    arcs = []
    for t, x, y in map(orbit_vector, domain.side_matrices()):
        arcs.append((float(arb.atan2(y, x)), float(((t - 1) / (t + 1)).sqrt().acos())))
    arcs.sort()
    gaps = []
    for (first, reach), (second, other) in zip(arcs, arcs[1:] + arcs[:1], strict=True):
        width = (second - first) % math.tau - reach - other
        gaps.append((round(width, 6), round((first + reach + width / 2) % math.tau, 6)))
    return max(gaps)[1]
