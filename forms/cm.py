"""The points of a Shimura curve with complex multiplication by a quadratic order S.

They are the fixed points of the optimal embeddings of S = Z_F[x] in the order, up to conjugation by
its units of norm 1. Eichler's formula counts them, and short vectors find that many.
"""

import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count, islice, product
from math import acosh, cos, cosh, factorial, log, pi, sin, sinh, sqrt
from typing import Any

import numpy as np
from flint import acb, arb_mat, fmpz_mat

from fuchsian.algebra.balls import midpoint, precision
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.ideals import factor_ideal, ideal_norm
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.orders.ideals import SEARCH_DEGREE
from fuchsian.algebra.orders.lattice import Lattice, span
from fuchsian.algebra.orders.normalizer import square_root
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.orders.short_vectors import FloatLattice, expected_vectors, short_vectors
from fuchsian.algebra.pari.cm_fields import relative_class_number
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.algebra.text.typed import TypedField
from fuchsian.domains.domain import Domain
from fuchsian.domains.isometry import Frame, Isometry
from fuchsian.groups.genus import fixed_paths, local_shape, root_orders, root_trace
from fuchsian.groups.group import Group
from fuchsian.support.errors import InputError, LimitError, quoted, require
from fuchsian.support.limits import whole_number
from fuchsian.support.progress import checkpoint

from .hecke import correspondence, eichler_order, operator_norm
from .primes import primes_up_to

POINTS = 10_000
MINKOWSKI_BOUND = 10**7  # of the CM field, whose class group is certified
_VECTORS = 400  # in each enumeration
_FEW, _NEIGHBOUR_NORM = 40, 100  # past a few points, Hecke operators up to this norm help


@dataclass(frozen=True)
class CMPoint:
    """A point of the domain, as a ball, and the exact element that fixes it.

    The point lies in φ's half-plane; for a group of matrices, in that of the matrices.
    """

    element: Quaternion
    point: acb
    _frame: Frame | None = None

    @staticmethod
    def of(element: Quaternion, frame: Frame | None = None) -> "CMPoint":
        return CMPoint(element, Isometry(element, frame).fixed_points[0], frame)

    def __complex__(self) -> complex:
        return complex(self.point)

    def __reduce__(self) -> tuple[Any, ...]:
        return CMPoint.of, (self.element, self._frame)

    def to_sympy(self) -> Any:
        """The matrix φ(element)."""
        return self.element.to_sympy()

    def to_pari(self) -> Any:
        """The element's vector [x, y, z, t]."""
        return self.element.to_pari()

    def __repr__(self) -> str:
        return f"<CM point {complex(self):.6g}, fixed by {self.element}>"


class QuadraticOrder:
    """Z_F[x] for x = (t + √d)/2, in a totally imaginary extension K of the field."""

    def __init__(self, d: FieldElement) -> None:
        field, ring = d.field, d.field.integers
        if ring.denominator(d) != 1 or set(d.signs()) != {-1}:
            raise InputError(f"a discriminant is a totally negative integer, unlike {quoted(d)}")
        traces = map(ring.element, product((0, 1), repeat=field.degree))
        trace = next((t for t in traces if ring.denominator((t * t - d) / 4) == 1), None)
        if trace is None:
            raise InputError(f"{quoted(d)} is no discriminant, as it is not a square modulo 4")
        self.d, self.trace, self.norm = d, trace, (trace * trace - d) / 4
        shapes = {prime: self.shape(prime) for prime in factor_ideal([d])}
        self.conductor = {prime: radius for prime, (_, radius) in shapes.items() if radius}

    def shape(self, prime: Prime) -> tuple[int, int]:
        """1, 0 or -1 as the prime splits, ramifies or is inert in K, and its conductor exponent."""
        return local_shape(self.trace, self.norm, prime)

    def points(self, order: Order) -> int:
        """Eichler's formula (Voight, Quaternion Algebras, chapter 30), in the form of `genus.py`:

            points = w(S) · h(K)/(h(F)·Q·w(K)) · ∏ (the paths at P on which S is optimal).

        Here w counts roots of unity, and Q is the unit index.
        """
        local, ramified = 1, order.algebra.ramification.primes
        for prime in {*order.discriminant, *self.conductor}:
            (symbol, radius), length = self.shape(prime), order.discriminant.get(prime, 0)
            if prime in ramified:
                local *= 0 if radius else 1 - symbol
            else:
                inner = fixed_paths(prime.norm, symbol, radius - 1, length) if radius else 0
                local *= fixed_paths(prime.norm, symbol, radius, length) - inner
        if not local:
            return 0
        field, n = self.d.field, self.d.field.degree
        relative = abs(int(self.d.norm())) // ideal_norm(self.conductor) ** 2
        most = MINKOWSKI_BOUND * (pi * n * n) ** n / factorial(2 * n) / field.discriminant
        if relative > most**2:
            raise LimitError("the discriminant is too large for its class number to be proved")
        # ζ = (its trace + s·√d)/2 lies in K if s lies in F, and in S if s is an integer.
        roots = {
            m: square_root((root_trace(field, m) ** 2 - 4) / self.d) for m in root_orders(field)
        }
        whole = max((m for m, s in roots.items() if s), default=2)
        own = max(
            (m for m, s in roots.items() if s and field.integers.denominator(s) == 1), default=2
        )
        trace, norm = (root_trace(field, whole), field(1)) if whole > 2 else (field(0), -self.d)
        checkpoint("proving the class number of the CM field")
        total = relative_class_number(field.polynomial, trace.poly, norm.poly) * local * own / whole
        require(total.q == 1, "cm", "Eichler's formula does not give a whole number")
        return int(total)

    def is_optimal(self, x: Quaternion, order: Order) -> bool:
        """Whether no larger order of K than Z_F[x] lies in the quaternion order."""
        shifts = ((p, p.roots(self.norm, -self.trace, 1)[0]) for p in self.conductor)
        return not any((x - root) * prime.anti_uniformiser in order for prime, root in shifts)


class _Tile:
    """Conjugates a pure quaternion into the domain, in balls."""

    def __init__(self, domain: Domain) -> None:
        self.domain, self.bits = domain, 2 * domain.working_bits
        with precision(self.bits):
            images = [(abs(b) ** 2, a * b) for a, b in domain.chart.in_disc(domain.sides)]
            self.bisectors = arb_mat([[-t, z.imag, -z.real] for t, z in images])

    def _excess(self, y: Quaternion) -> list[Any]:
        """For each side, a ball that is positive if the fixed point lies beyond it."""
        with precision(self.bits):
            ((a, b),) = self.domain.chart.in_disc([y])
            return list((self.bisectors * arb_mat([[a.imag], [b.real], [b.imag]])).entries())

    def _crossed(self, y: Quaternion, side: int) -> Quaternion:
        return self.domain.sides[side].conjugate() * y * self.domain.sides[side]

    def conjugates(self, y: Quaternion) -> list[Quaternion]:
        """Conjugates of ±y, among which are all that turn anticlockwise about a point of the
        closed domain. Any two such points are joined by the pairings of sides that they lie on."""
        with precision(self.bits):
            y = y if next(self.domain.chart.in_disc([y]))[0].imag > 0 else -y
        while beyond := [k for k, value in enumerate(self._excess(y)) if value > 0]:
            y = self._crossed(y, beyond[len(beyond) // 2])
        found = [y]
        for x in found:
            near = (k for k, value in enumerate(self._excess(x)) if not value < 0)
            found += {self._crossed(x, k) for k in near}.difference(found)
        return found


class _Neighbours:
    """The Hecke operator of a prime that splits in K takes each CM point to two others, among its
    NP + 1 images. It acts as an ideal class, so a few primes lead from one point to many."""

    def __init__(self, group: Group, primes: Iterable[Prime]) -> None:
        norms = ((prime, operator_norm(group.order, prime)) for prime in primes)
        operators = (correspondence(group, prime, *norm) for prime, norm in norms if norm)
        self._lattice = Lattice(group.order.basis)
        self._elements = [x for found in islice(operators, 3) for x in found.representatives()]
        conjugates = [x * y / x for x in self._elements for y in self._lattice.basis]
        top, bottom = self._lattice.coordinates(conjugates).numer_denom() if conjugates else ((), 1)
        self._modulus, size = int(bottom), len(self._lattice.basis)
        self._matrices = np.array([int(c) for c in top], object).reshape(-1, size, size)

    def of(self, x: Quaternion) -> list[Quaternion]:
        """The conjugates of x that lie in the order."""
        row = [int(c) for c in self._lattice.coordinates([x]).entries()]
        is_outside = (row @ self._matrices % self._modulus).any(axis=1)
        return [self._elements[k] * x / self._elements[k] for k in np.flatnonzero(~is_outside)]


def _square_roots(order: Order, domain: Domain, d: FieldElement) -> Iterator[list[Quaternion]]:
    """For one random point after another, the y = x - x̄ with y² = d that fix a point near it.

    With √|d| as the unit, y lies on a sphere at each ramified place, and on the hyperboloid at the
    split one. A disc of radius ρ there lies in an ellipsoid about (cosh ρ, 0, 0) that is so thin
    that it holds few other vectors. One more coordinate moves its centre to 0 (Kannan).
    """
    lattice, n = span(x - x.conjugate() for x in order.generators), d.field.degree
    embedding = FloatLattice(order.algebra, lattice.matrix, d, domain.chart.basis_in_disc)
    pure, area = embedding.rows[:, np.arange(4 * n) % 4 > 0], float(domain.area_over_pi or 0) * pi
    rho, room = acosh(1 + area), log(_VECTORS) - expected_vectors(pure, n)
    while log(2 * (sinh(rho / 2) * sinh(rho)) ** 2) > room:
        rho *= 0.9
    depth, rows, generator = 2 * sinh(rho / 2) ** 2, np.pad(pure, (0, 1)), random.Random(0)
    rows[-1, 0], rows[-1, -1] = -cosh(rho) / depth, sqrt(1 / 3)
    for trial in count():
        r = acosh(1 + generator.random() * (1 + area) * sqrt(1 + trial) / 4)
        c, s = cos(angle := 2 * pi * generator.random()), sin(angle)
        boost = [
            [cosh(r), sinh(r), 0],
            [c * sinh(r), c * cosh(r), -s],
            [s * sinh(r), s * cosh(r), c],
        ]
        rows[:-1, :3] = pure[:, :3] @ boost / [depth, sinh(rho), sinh(rho)]
        vectors = short_vectors(rows, n + 1 / 3)[:, :-1]
        rounded = vectors[np.abs(embedding.norms(vectors) - 1).max(axis=1) < 1e-7].tolist()
        found = lattice.combinations(fmpz_mat(rounded) * embedding.change) if rounded else []
        yield [y for y in found if y.norm() == -d]


def cm_points(group: Group, discriminant: Any) -> list[CMPoint]:
    """The points with CM by exactly the order of this discriminant, from left to right.

    Without one they are the cone points, each with the rotation that generates its stabiliser.
    """
    if discriminant is None:
        return [CMPoint.of(g, group.own_frame) for g in group.domain.stabilisers]
    order = eichler_order(group, "CM points")
    whole_number("the degree, for CM points,", order.algebra.field.degree, 1, SEARCH_DEGREE)
    quadratic = QuadraticOrder(TypedField.like(group.algebra.given).element(discriminant))
    if not (wanted := whole_number("the number of CM points", quadratic.points(order), 0, POINTS)):
        return []
    small = primes_up_to(order.algebra.field, _NEIGHBOUR_NORM if wanted > _FEW else 0)
    split = (p for p in small if p not in order.discriminant and quadratic.shape(p) == (1, 0))
    tile, neighbours = _Tile(group.domain), _Neighbours(group, split)
    roots, seen = _square_roots(order, group.domain, quadratic.d), set[Quaternion]()
    found: list[CMPoint] = []
    pending: list[Quaternion] = []
    while len(found) < wanted:
        checkpoint(f"{len(found):,} of {wanted:,} CM points")
        if not pending:
            pending += next(roots)
        elif seen.isdisjoint(conjugates := tile.conjugates(pending.pop())):
            seen.update(conjugates)
            x = (max(conjugates, key=Quaternion.coefficients) + quadratic.trace) / 2
            if quadratic.is_optimal(x, order):
                found.append(CMPoint.of(x))
                pending += [other - other.conjugate() for other in neighbours.of(x)]
    return sorted(found, key=lambda p: (round(complex(p).real, 12), midpoint(p.point.imag)))
