"""The primitive closed geodesics up to a length, with a proof that none is missed.

Let the part of the domain that closed geodesics can meet lie within R of the centre c. Each class
has an element g whose axis passes within R of c, and then

    sinh(d(c, gc)/2) = cosh(distance from c to the axis)·sinh(ℓ/2) ≤ cosh R·sinh(L/2).

All tiles that near are listed: each is next to a nearer one, as the domain is Dirichlet's. For the
same reason the tiles whose centres lie within R of an axis are joined through sides, so these
elements of one class are joined by conjugation with sides. A root of g has the same axis, so it is
listed too. Every comparison is in balls; doubles only pass over what is far beyond their rounding.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cmp_to_key, reduce
from typing import Any

import numpy as np
from flint import arb, ctx

from fuchsian.algebra.balls import decimal_text, magnitude, precision, rising_precision
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.support import limits
from fuchsian.support.errors import LimitError
from fuchsian.support.progress import checkpoint, tracked

from .domain import Domain, vertex_orbits
from .hyperbolic import Matrix, Vector, adjugate, corner, orbit_vector, product, square
from .words import Word, evaluate

TILES = 2_000_000
TILES_TIMES_SIDES = 10**10
LENGTH = 1000
_PILOT_TILES = 2000
_OVERFLOW, _LOOSE = 1e300, 1.0001
_ROUNDING = 2.0**-40  # far more than a product of two rounded 3-vectors can lose, relatively


@dataclass(frozen=True)
class Geodesics:
    """The primitive closed geodesics of one length, with a word for each.

    They are conjugacy classes, so g and g⁻¹ count twice unless they are conjugate. Scaled to norm
    1, each has the trace 2cosh(length/2), whose square lies in the field.
    """

    length: str  # to 20 digits
    trace_squared: FieldElement
    trace: FieldElement | None  # if it lies in the field
    words: tuple[Word, ...]

    @property
    def multiplicity(self) -> int:
        return len(self.words)


class _TooWide(Exception):
    """A ball lies across the border of a cell."""


def spectrum(domain: Domain, max_length: float) -> list[Geodesics]:
    """The lengths up to the bound, shortest first."""
    bound = limits.positive_number("the largest length", max_length)
    if bound > LENGTH:
        raise LimitError(f"the largest length is past the limit of {LENGTH:,}")
    start = domain.working_bits + int(6 * bound)
    for bits in rising_precision(start, "the length spectrum", 16 * start):
        with precision(bits):
            try:
                rows = _sorted_by_length(domain, _classes(domain, arb(bound)), arb(bound))
                break
            except _TooWide:
                checkpoint("raising the precision")
    return rows


def _axis(matrix: Matrix) -> Vector:
    """Its product with a point is √(Tr² - 4) times the sinh of their signed distance."""
    a, b, c, d = matrix
    return c - b, c + b, a - d


def _core_points(domain: Domain) -> Iterator[Vector]:
    """Points whose convex hull holds all of the domain outside the funnels: the vertices, and
    where the geodesic that bounds each funnel crosses the sides next to it."""
    matrices, count = domain.side_matrices(), len(domain.sides)
    images = [orbit_vector(m) for m in matrices]
    for orbit in vertex_orbits(domain.partner):
        for j, k in enumerate(orbit):
            pair = images[k], images[(k + 1) % count]
            if k not in domain.gaps:
                yield corner(*pair)
                continue
            t, x, y = _axis(reduce(product, (matrices[i] for i in orbit[j:] + orbit[:j])))
            crossings = (corner((1 - t, x, y), image) for image in pair)
            yield from (point for point in crossings if not square(point) < 0)


def _core_radius(domain: Domain) -> arb:
    """A number that is more than cosh²R."""
    squares = [point[0] ** 2 / square(point) for point in _core_points(domain)]
    if not all(x.is_finite() and x.rel_accuracy_bits() > 32 for x in squares):
        raise _TooWide
    return (max(x.upper() for x in squares) * 1.001).upper()


def _doubles(vector: Vector) -> tuple[float, float, float]:
    t, x, y = vector
    if not t.rad() + x.rad() + y.rad() < 2.0**-60:
        raise _TooWide
    return float(t), float(x), float(y)


class _Tiles:
    """Every element g with cosh d(c, gc) up to a bound, and perhaps a few just past it."""

    def __init__(self, domain: Domain) -> None:
        self.sides = domain.side_matrices()
        images = [orbit_vector(m) for m in self.sides]
        self._rows = list(map(_doubles, images))
        self._images, self._largest = np.array(self._rows).T.copy(), max(self._rows)[0]
        # Two images of c differ in (X, Y) by at least their distance, so no cell holds two.
        self.nearest = min(image[0].acosh().lower() for image in images)
        self._scale, self._offset = arb(2) ** (3 - magnitude(self.nearest)), arb.pi()

    def cell(self, image: Vector) -> tuple[int, int]:
        """A name for the element, which is exact. The offset keeps its image off all borders."""
        _, x, y = image
        column = (x * self._scale + self._offset).floor().unique_fmpz()
        row = (y * self._scale + self._offset).floor().unique_fmpz()
        if column is None or row is None:
            raise _TooWide
        return int(column), int(row)

    def sides_between(self, form: Vector, low: float, high: float) -> list[int]:
        """At least those sides at whose image of c the linear form lies in the range."""
        t, x, y = _doubles(form)
        size = 1 + abs(t) + abs(x) + abs(y)
        if not size * self._largest < _OVERFLOW:
            return list(range(len(self.sides)))
        error = _ROUNDING * size  # times an image's T, which is its largest entry
        below = np.flatnonzero((t - error, x, y) @ self._images <= high * _LOOSE).tolist()
        return [
            k for k in below if self._value(k, t + error, x, y) >= min(low * _LOOSE, low / _LOOSE)
        ]

    def _value(self, side: int, t: float, x: float, y: float) -> float:
        s, u, v = self._rows[side]
        return s * t + u * x + v * y

    def within(self, bound: arb) -> Iterator[tuple[Matrix, tuple[int, int], Any]]:
        """Each element's matrix, cell and path, breadth first. A path is (earlier path, side)."""
        one, zero, most = arb(1), arb(0), float(bound)
        level: list[tuple[Matrix, Any]] = [((one, zero, zero, one), ())]
        seen = {self.cell((one, zero, zero))}
        while level:
            last, level = level, []
            for matrix, path in last:
                t, x, y = orbit_vector(adjugate(matrix))
                # The form is cosh d(g⁻¹c, sc) = cosh d(c, gsc). Only steps outwards are needed.
                for side in self.sides_between((t, -x, -y), float(t), most):
                    child = product(matrix, self.sides[side])
                    image = orbit_vector(child)
                    if not image[0] > bound and (cell := self.cell(image)) not in seen:
                        seen.add(cell)
                        level.append((child, (path, side)))
                        yield child, cell, level[-1][1]


def _check_size(tiles: _Tiles, bound: arb, length: arb) -> None:
    """Count smaller balls of tiles, and refuse if their growth leads past the limit."""
    most = min(TILES, TILES_TIMES_SIDES // len(tiles.sides))
    goal, radius = float(bound.acosh()), float(tiles.nearest)
    counts: list[tuple[float, int]] = []
    while (radius := radius * 1.1 + 0.1) < goal:
        found = tracked(tiles.within(arb(radius).cosh()), "estimating the work")
        counts.append((radius, sum(1 for _ in found)))
        if counts[-1][1] > _PILOT_TILES:
            earlier, fewer = counts[max(-3, -len(counts))]
            growth = math.log(counts[-1][1] / fewer) / (radius - earlier) if len(counts) > 1 else 1
            # The count grows as exp(growth·radius), and the radius as the length.
            size = math.log(counts[-1][1]) + min(growth, 1) * (goal - radius)
            if size <= math.log(most):
                return
            reach = float(length) - (size - math.log(most)) / min(growth, 1)
            advice = (
                f"; about {math.floor(10 * reach) / 10:g} is within reach" if reach > 0.1 else ""
            )
            raise LimitError(
                f"lengths up to {float(length):g} need about 10^{size / math.log(10):.1f} "
                f"tiles, past the limit of {most:,} for this domain{advice}"
            )


def _classes(domain: Domain, length: arb) -> list[list[int]]:
    """The sides of one element in each primitive class up to the length, and perhaps just past."""
    tiles, radius = _Tiles(domain), _core_radius(domain)
    largest = 4 * (length / 2).sinh() ** 2  # of Tr² - 4
    bound = (1 + radius * largest / 2).upper()
    _check_size(tiles, bound, length)
    near, surely_near = {}, []
    for matrix, cell, path in tracked(tiles.within(bound), "listing tiles", 4096):
        a, b, c, d = matrix
        # For an axis at distance ρ from c, (c - b)² = sinh²ρ·(Tr² - 4).
        spread = (a + d) * (a + d) - 4
        margin = (radius - 1) * spread - (c - b) * (c - b)
        if not (spread > largest or margin < 0):
            if not spread > 0:
                raise _TooWide
            near[cell] = matrix, spread, path
            if margin > 0:
                surely_near.append(cell)
    done: set[tuple[int, int]] = set()
    powers, found = set(), []
    for start in tracked(surely_near, "sorting elements into classes"):
        if start in done:
            continue
        members = [start]
        done.add(start)
        for member in members:
            matrix, spread, _ = near[member]
            reach = float(((radius - 1) * spread).sqrt())
            for k in tiles.sides_between(_axis(matrix), -reach, reach):
                side = tiles.sides[k]
                cell = tiles.cell(orbit_vector(product(product(adjugate(side), matrix), side)))
                if cell in near and cell not in done:
                    done.add(cell)
                    members.append(cell)
        power = matrix = near[start][0]
        while not ((power := product(power, matrix))[0] + power[3]) ** 2 - 4 > largest:
            powers.add(tiles.cell(orbit_vector(power)))
        found.append(members)
    return [_unrolled(near[members[0]][2]) for members in found if powers.isdisjoint(members)]


def _unrolled(path: Any) -> list[int]:
    sides = []
    while path:
        path, side = path
        sides.append(side)
    return sides[::-1]


def _sorted_by_length(domain: Domain, classes: list[list[int]], bound: arb) -> list[Geodesics]:
    words: dict[FieldElement, list[Word]] = {}
    for sides in tracked(classes, "computing the traces", 64):
        word = tuple(domain.letters[k] for k in sides)
        element = evaluate(word, domain.generators)
        words.setdefault(element.trace() ** 2 / element.norm(), []).append(word)
    rows, place = [], domain.chart.place

    def compare(first: FieldElement, second: FieldElement) -> int:
        return place.sign(first - second)

    for squared in sorted(words, key=cmp_to_key(compare)):
        element = evaluate(words[squared][0], domain.generators)
        length = 2 * (place(squared, ctx.prec).sqrt() / 2).acosh()
        if length.overlaps(bound):  # they are not equal, as exp(bound) is transcendental
            raise _TooWide
        if length < bound:
            roots = (
                [element.trace()] if element.norm() == 1 else squared.field.solve(-squared, 0, 1)
            )
            trace = roots[0] * place.sign(roots[0]) if roots else None
            rows.append(Geodesics(decimal_text(length, 20), squared, trace, tuple(words[squared])))
    return rows
