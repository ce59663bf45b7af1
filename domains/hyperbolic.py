"""The hyperbolic plane around a centre, in balls.

A centre is the fixed point of a pure quaternion of positive norm, so it is exact. Its chart is
the upper half-plane, moved affinely so that the centre is i. Points are also held as vectors
(T, X, Y) of the hyperboloid: T is the cosh of the distance from the centre, and X + iY points
the way that the point lies in the disc (z - i)/(z + i).
"""

from collections.abc import Iterable, Iterator
from typing import Any

from flint import acb, arb, ctx, fmpq

from fuchsian.algebra.balls import magnitude, midpoint, nearest_integer, precision
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.support.errors import InputError
from fuchsian.support.host import cached_property

Matrix = tuple[arb, arb, arb, arb]
Vector = tuple[arb, arb, arb]
SEAM = (997, 101)  # sides are listed from opposite this direction, which no symmetry singles out
_ONE, _HALF = arb(1), arb(0.5)  # exact; converting a Python number costs more than the arithmetic


def product(m: Matrix, n: Matrix) -> Matrix:
    a, b, c, d = m
    p, q, r, s = n
    return a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s


def adjugate(m: Matrix) -> Matrix:
    return m[3], -m[1], -m[2], m[0]


def act(m: Matrix, point: acb) -> acb:
    """The image under a matrix of determinant 1, with no cancellation in its imaginary part."""
    a, b, c, d = m
    x, y = point.real, point.imag
    real, imaginary = c * x + d, c * y
    scale = 1 / (real * real + imaginary * imaginary)
    return acb(((a * x + b) * real + a * y * imaginary) * scale, y * scale)


def norm_squared(m: Matrix) -> arb:
    """For determinant 1, twice the cosh of how far the matrix moves i."""
    return m[0] * m[0] + m[1] * m[1] + m[2] * m[2] + m[3] * m[3]


def unimodular(m: Matrix) -> Matrix:
    scale = (m[0] * m[3] - m[1] * m[2]).rsqrt()
    return m[0] * scale, m[1] * scale, m[2] * scale, m[3] * scale


def orbit_vector(m: Matrix) -> Vector:
    """The image of the centre."""
    a, b, c, d = m
    top, bottom = a * a + b * b, c * c + d * d
    return (top + bottom) * _HALF, (top - bottom) * _HALF, -(a * c + b * d)


def corner(first: Vector, second: Vector) -> Vector:
    """Where the bisectors towards two images meet, up to a scale. It may be outside the plane."""
    s, t = first[0] - _ONE, second[0] - _ONE
    _, x, y = first
    _, u, v = second
    return x * v - y * u, s * v - y * t, x * t - s * u


def square(vector: Vector) -> arb:
    """Positive for a point of the plane, zero for a point at infinity, and negative outside."""
    t, x, y = vector
    return t * t - x * x - y * y


def direction(point: Vector) -> fmpq:
    """A sort key that runs anticlockwise, from the seam."""
    (_, x, y), (u, v) = point, SEAM
    return midpoint(arb.atan2(u * y - v * x, u * x + v * y))


def phi_basis(algebra: QuaternionAlgebra, bits: int) -> list[Matrix]:
    """The paper's φ of 1, I, J and K at the split place."""
    place, zero, one = algebra.split_place, arb(0), arb(1)
    root, b = place(algebra.a, bits).sqrt(), place(algebra.b, bits)
    return [
        (one, zero, zero, one),
        (root, zero, zero, -root),
        (zero, one, b, zero),
        (zero, root, -b * root, zero),
    ]


def height(element: Quaternion) -> int:
    """The bits of its largest numerator."""
    return int(max(poly.numer().height_bits() for poly in element.polys))


class Chart:
    """The half-plane with the centre at i. Results are balls at the current precision."""

    def __init__(self, centre: Quaternion) -> None:
        self.centre, self.algebra = centre, centre.algebra
        self.place = self.algebra.split_place
        if centre.trace() or self.place.sign(centre.norm()) <= 0:
            raise InputError("a centre must be a pure quaternion of positive norm")
        self._cache: dict[int, tuple[Matrix, list[Matrix], arb]] = {}
        self._discs: dict[int, tuple[Any, ...]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Chart, (self.centre,)

    @cached_property
    def guard_bits(self) -> int:
        """About as many bits as cancel between a quaternion's coefficients and its matrix."""
        field, algebra = self.algebra.field, self.algebra
        sizes = [self.place(x) for x in (algebra.a, algebra.b, self.centre.norm())]
        sizes += [self.place(x) for x in self.centre.coordinates if x]
        spread = sum(abs(magnitude(size)) for size in sizes)
        return int(32 + spread + field.degree + 2 * field.polynomial.height_bits())

    def _at_precision(self) -> tuple[Matrix, list[Matrix], arb]:
        bits = max(ctx.prec, 192)  # the search and the proof can then share it
        if bits not in self._cache:
            work = bits + self.guard_bits
            with precision(work):
                basis = phi_basis(self.algebra, work)
                _, y, z, t = (self.place(c, work) for c in self.centre.coordinates)
                lower = z * basis[2][2] + t * basis[3][2]
                scale = (self.place(self.centre.norm(), work).sqrt() / abs(lower)).sqrt()
                shift = (scale, y * basis[1][0] / lower / scale, arb(0), 1 / scale)
                images = [product(adjugate(shift), product(m, shift)) for m in basis]
            self._cache[bits] = shift, images, self.algebra.field.roots(work)[self.place.index]
        return self._cache[bits]

    def to_plane(self) -> Matrix:
        """The map from the chart to the half-plane on which φ acts."""
        return self._at_precision()[0]

    def basis_in_disc(self) -> list[tuple[acb, acb]]:
        """The A and B with which 1, I, J and K act on the disc, as z ↦ (Az + B)/(B̄z + Ā)."""
        basis = self._at_precision()[1]
        return [(acb(a + d, b - c) * _HALF, acb(a - d, -b - c) * _HALF) for a, b, c, d in basis]

    def powers_in_disc(self) -> list[arb]:
        """The real and imaginary parts of A and B, for each w^j·1, then each w^j·I, and so on."""
        powers = [self._at_precision()[2] ** j for j in range(self.algebra.field.degree)]
        parts = [(a.real, a.imag, b.real, b.imag) for a, b in self.basis_in_disc()]
        return [x * power for row in parts for power in powers for x in row]

    def in_disc(self, elements: Iterable[Quaternion]) -> Iterator[tuple[acb, acb]]:
        """The same for any elements, not scaled."""
        if ctx.prec not in self._discs:
            parts = (x for a, b in self.basis_in_disc()[1:] for x in (a.imag, b))
            self._discs[ctx.prec] = *parts, self._at_precision()[2]
        i, bi, j, bj, k, bk, root = self._discs[ctx.prec]
        for element in elements:
            x, y, z, t = [poly.numer()(root) / poly.denom() for poly in element.polys]
            yield acb(x, y * i + z * j + t * k), bi * y + bj * z + bk * t

    def matrix(self, element: Quaternion) -> Matrix:
        """The matrix (a, b, c, d) of an element of positive norm, scaled to determinant 1."""
        norm = element.norm()
        matrix = self._unscaled_matrix(element)
        if norm.poly.is_one():
            return matrix
        scale = self.place(norm, ctx.prec).rsqrt()
        return matrix[0] * scale, matrix[1] * scale, matrix[2] * scale, matrix[3] * scale

    def accurate_matrix(self, element: Quaternion) -> Matrix:
        """`matrix`, with room for the bits that large coefficients lose."""
        with precision(ctx.prec + 256 * (height(element) // 128)):
            return self.matrix(element)

    def _unscaled_matrix(self, element: Quaternion) -> Matrix:
        _, (_, i, j, k), root = self._at_precision()
        x, y, z, t = [poly.numer()(root) / poly.denom() for poly in element.polys]
        diagonal = y * i[0] + z * j[0] + t * k[0]
        return (
            x + diagonal,
            y * i[1] + z * j[1] + t * k[1],
            y * i[2] + z * j[2] + t * k[2],
            x - diagonal,
        )


def centre_near(algebra: QuaternionAlgebra, point: acb, bits: int = 60) -> Quaternion:
    """A centre with rational coordinates, within about 2^-bits of a point of φ's half-plane."""
    _, i, j, _ = phi_basis(algebra, ctx.prec)
    root, b, x = i[0], j[2], point.real
    square = x * x + point.imag * point.imag
    exact = [x / root, (1 / b - square) / 2, -(square + 1 / b) / (2 * root)]
    sizes = [root, abs(b).sqrt(), root * abs(b).sqrt()]
    largest = max(range(3), key=lambda k: midpoint(abs(exact[k] * sizes[k])))
    # Far from the fixed points of J and K, small changes of the coordinates move the point a lot.
    lost = 2 * max(0, magnitude(exact[largest] * sizes[largest] / point.imag))
    coordinates: list[Any] = []
    for value, size in zip(exact, sizes, strict=True):
        scale = fmpq(2) ** (bits + lost + magnitude(size / sizes[largest]))
        coordinates.append(nearest_integer(midpoint(value / exact[largest]) * scale) / scale)
    return algebra(0, *coordinates)
