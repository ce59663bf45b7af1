"""The sides of the tile about the centre c, each in its own frame, and discs that cover them.

The frame of a side takes the imaginary axis to it, with upwards as anticlockwise, and i to the
point nearest to c. A point of the side is then i·exp(t), and the pairing of sides turns t into -t.
"""

from collections.abc import Iterator
from functools import reduce

from flint import arb

from fuchsian.algebra.balls import precision
from fuchsian.domains import hyperbolic
from fuchsian.domains.bisectors import TooWide
from fuchsian.domains.domain import Domain, VertexType, vertex_orbits
from fuchsian.domains.hyperbolic import Matrix, Vector, adjugate, orbit_vector, product, square
from fuchsian.support.progress import tracked

Disc = tuple[Matrix, float, int, float, float]  # a frame and a radius; a side and two values of t
_PIECE, _SHIFT = 2, 1 / 32  # the longest piece of a side, and how far from it a disc is centred


class Tile:
    """Side k ends at t = `ends[k]`. A side that runs to infinity is cut just inside its funnel,
    or where the horocycle of its cusp has length 1.

    No closed geodesic enters a funnel, and none stays inside such a horocycle, by Shimizu's lemma.
    The rest of the tile lies in the convex hull of the ends, and so within `radius` of c.
    """

    def __init__(self, domain: Domain) -> None:
        self._domain, self._matrices = domain, domain.side_matrices()
        self.images = list(map(orbit_vector, self._matrices))
        self.frames = list(map(_side_frame, tracked(self.images, "measuring the sides")))
        self.ends = [arb(0)] * len(self.frames)
        for orbit in tracked(vertex_orbits(domain.partner), "measuring the sides"):
            is_finite = domain.vertex_types[orbit[0]] is VertexType.FINITE
            cycle = None if is_finite else reduce(product, (self._matrices[k] for k in orbit))
            for k in orbit:
                self.ends[k] = self._cut(k, cycle) if cycle else self._vertex(k)
                cycle = cycle and conjugate(cycle, self._matrices[k])
        if not all(end.rad() < 2.0**-80 for end in self.ends):
            raise TooWide
        self.distances = [image[0].acosh() / 2 for image in self.images]
        legs = zip(self.distances, self.ends, strict=True)
        self.radius = reduce(arb.max, (x.cosh() * y.cosh() for x, y in legs)).upper().acosh()

    def _vertex(self, k: int) -> arb:
        t, x, y = image = self.images[k]
        point = hyperbolic.corner(image, self.images[(k + 1) % len(self.images)])
        return ((x * point[2] - y * point[1]) * (square(point) * (t * t - 1)).rsqrt()).asinh()

    def _cut(self, k: int, cycle: Matrix) -> arb:
        a, b, c, d = conjugate(cycle, self.frames[k])
        if self._domain.vertex_types[k] is VertexType.CUSP:
            return abs(b).log()
        # The cycle's axis bounds the funnel. Past this point, the sinh of the depth is over 1/8.
        return ((((a + d) ** 2 - 4).sqrt() / 8 + abs(b * c).upper().sqrt()) / abs(c)).log()

    def discs(self, rise: float) -> Iterator[Disc]:
        """A disc over each piece of one side of each pair, followed by its image over the other
        side. The first of the two has its centre in the tile, moved a little so as to avoid cone
        points and symmetries. The sides at a cusp are followed for a further `rise`."""
        types, partner = self._domain.vertex_types, self._domain.partner
        ends = [end + rise * (types[k] is VertexType.CUSP) for k, end in enumerate(self.ends)]
        for k in tracked(self._domain.generator_sides, "covering the sides"):
            start, (a, b, c, d) = -ends[partner[k]] * (partner[k] != k), self.frames[k]
            count = 0 if ends[k] < start else int(float(ends[k] - start) / _PIECE) + 1
            for j in range(count):
                low = start + j * (length := (ends[k] - start) / count)
                root, span = (low / 2 + length * (17 / 64)).exp(), (float(low), float(low + length))
                t, x, y = orbit_vector((a * root, b / root, c * root, d / root))
                frame, radius = frame_at((t + _SHIFT / t, x, y)), float(length) * 17 / 32 + _SHIFT
                yield frame, radius, k, *span
                image = product(adjugate(self._matrices[k]), frame)
                yield image, radius, partner[k], -span[1], -span[0]


def core_radius(domain: Domain) -> arb:
    """More than cosh²R, where every closed geodesic passes within R of an image of c."""
    with precision(2 * domain.working_bits):
        return (Tile(domain).radius.cosh() ** 2 * 1.001).upper()


def conjugate(g: Matrix, h: Matrix) -> Matrix:
    return product(adjugate(h), product(g, h))


def frame_at(point: Vector) -> Matrix:
    """The translation from c to a point, which may have any scale."""
    (t, x, y), norm = point, square(point).sqrt()
    scale = (2 * norm * (t + norm)).rsqrt()
    return (t + norm + x) * scale, -y * scale, -y * scale, (t + norm - x) * scale


def _side_frame(image: Vector) -> Matrix:
    """Turn towards the image, go half of the way there, and turn left."""
    (t, x, y), sinh = image, (image[0] * image[0] - 1).sqrt()
    cos, sin = (sinh + x, y) if x.mid() > 0 else (y, sinh - x)  # of half the angle, up to a scale
    scale, root = (2 * (cos * cos + sin * sin)).rsqrt(), (t + sinh).sqrt().sqrt()
    far, near = scale * root, scale / root
    a, b, c, d = cos * far, sin * near, -sin * far, cos * near
    return a - b, a + b, c - d, c + d
