"""The ring of integers of a field, with a small Z-basis that starts with 1."""

from collections.abc import Sequence
from functools import lru_cache
from math import prod
from typing import Any, Generic

from flint import (
    arb_mat,
    fmpq_mat,
    fmpq_poly,
    fmpz_mat,
    fmpz_mod_ctx,
    fmpz_mod_mat,
    fmpz_mod_poly_ctx,
    fmpz_poly,
)

from fuchsian.algebra import lattices, pari
from fuchsian.algebra.balls import precision
from fuchsian.algebra.factoring import factor
from fuchsian.support.errors import InputError, require
from fuchsian.support.host import cached_property

from .periods import abelian_fields_of_discriminant
from .quotient import Element, Quotient

_TRIAL_BOUND = 100_000


class Integers(Generic[Element]):
    """A Z-basis of a subring of finite index, given by the matrix of multiplication by w on it.

    That matrix holds all the structure constants: the first basis element is 1, so the
    coordinates of w^k are the first row of its k-th power. Coordinates are row vectors.
    """

    def __init__(self, field: Quotient[Element], w_matrix: fmpz_mat) -> None:
        self.field = field
        self.w_matrix = w_matrix
        self._local: dict[int, tuple[Any, ...]] = {}
        self.from_powers = lattices.krylov([1] + [0] * (field.degree - 1), w_matrix)
        self.index = abs(int(self.from_powers.det()))
        if self.index == 0:
            raise InputError("the matrix of w does not describe a basis of the field")

    def __reduce__(self) -> tuple[Any, ...]:
        return Integers, (self.field, self.w_matrix)

    @cached_property
    def to_powers(self) -> fmpq_mat:
        return fmpq_mat(self.from_powers).inv()

    @cached_property
    def _scaled_powers(self) -> tuple[fmpz_mat, Any]:
        matrix, denominator = self.to_powers.numer_denom()
        return matrix, denominator

    @cached_property
    def basis(self) -> list[Element]:
        return [self.field(fmpq_poly(row)) for row in self.to_powers.tolist()]

    @cached_property
    def discriminant(self) -> int:
        return int(self.field.polynomial.discriminant()) // self.index**2

    @cached_property
    def gram(self) -> fmpz_mat:
        """The trace form Tr(xy)."""
        return _trace_form(self.field, self.to_powers)

    def scaled_coordinates(self, element: Element) -> tuple[list[int], int]:
        """Integer coordinates of d·x for the least positive integer d, and d."""
        top = element.poly.numer().coeffs()
        row = fmpz_mat([top + [0] * (self.field.degree - len(top))]) * self.from_powers
        numerator, denominator = (fmpq_mat(row) / element.poly.denom()).numer_denom()
        return [int(c) for c in numerator.entries()], int(denominator)

    def denominator(self, element: Element) -> int:
        return 1 if element.poly.denom() == 1 else self.scaled_coordinates(element)[1]

    def coordinates(self, element: Element) -> list[int]:
        coordinates, denominator = self.scaled_coordinates(element)
        if denominator != 1:
            raise InputError("the element is not an algebraic integer")
        return coordinates

    def element(self, coordinates: Sequence[int]) -> Element:
        matrix, denominator = self._scaled_powers
        return self.field(
            fmpq_poly((fmpz_mat([list(coordinates)]) * matrix).entries(), denominator)
        )

    def multiplication(self, element: Element) -> fmpz_mat:
        """The matrix of multiplication by an algebraic integer."""
        matrix, denominator = self._scaled_powers
        return matrix * lattices.krylov(self.coordinates(element), self.w_matrix) / denominator

    def multiplication_modulo(self, element: Element, p: int) -> Any:
        """That matrix modulo a prime. In high degree this avoids numbers of thousands of digits."""
        if p not in self._local:
            matrix, unit, power = *self._scaled_powers, 1
            while unit % p == 0:
                unit, power = unit // p, power * p
            context = fmpz_mod_ctx(power * p)
            scaled = fmpz_mod_mat(matrix, context) * pow(int(unit), -1, p)
            self._local[p] = context, power, scaled, fmpz_mod_mat(self.w_matrix, context)
        context, power, scaled, w = self._local[p]
        rows = [fmpz_mod_mat([self.coordinates(element)], context)]
        while len(rows) < self.field.degree:
            rows.append(rows[-1] * w)
        product = scaled * fmpz_mod_mat([row.entries() for row in rows], context)
        return lattices.modular([[int(x) // power for x in row] for row in product.tolist()], p)

    def embeddings(self, bits: int) -> arb_mat:
        """The value of each basis element (a row) at each place (a column)."""
        matrix, denominator = self._scaled_powers
        lost = max(x.bit_length() for x in matrix.entries()) - denominator.bit_length()
        work = bits + max(lost, 0) + 2 * self.field.polynomial.height_bits() + 2 * self.field.degree
        roots = self.field.roots(work)
        with precision(work):
            powers = arb_mat([[root**k for root in roots] for k in range(len(roots))])
            return arb_mat(self.to_powers) * powers


def ring_of_integers(field: Quotient[Element]) -> Integers[Element]:
    """Z_F, proved maximal, on an LLL-reduced basis.

    If the discriminant is not factored, it is the subring of `hermite_basis`, on that basis.
    """
    start, unfactored = hermite_basis(field)
    if field.degree > 20 and start.numer_denom()[1] != 1:
        # From the Hermite basis, LLL takes a minute near degree 100; periods are short already.
        discriminant = int((field.polynomial.discriminant() * start.det() ** 2).p)
        for abelian in abelian_fields_of_discriminant(field.degree, discriminant):
            if abelian.polynomial == field.polynomial:
                ring = Integers(field, abelian.w_matrix())
                require(ring.discriminant == discriminant, "field", "the periods do not span Z_F")
                return ring
    basis = start
    if unfactored == 1:
        basis = fmpq_mat(lattices.reduce_gram(_trace_form(field, start))) * start
    polys = [-x if x.leading_coefficient() < 0 else x for x in map(fmpq_poly, basis.tolist())]
    products = fmpq_mat(_rows(field, [x.left_shift(1) for x in polys]))
    return Integers(field, (products * fmpq_mat(_rows(field, polys)).inv()).numer_denom()[0])


def _rows(field: Quotient[Element], polys: list[fmpq_poly]) -> list[list[Any]]:
    return [[x.poly[k] for k in range(field.degree)] for x in map(field, polys)]


@lru_cache(maxsize=64)
def hermite_basis(field: Quotient[Any]) -> tuple[fmpq_mat, int]:
    """The Hermite basis of Z_F on the powers of w, and the part of the discriminant that resists.

    If that part is not 1, the basis spans a ring that is proved maximal only away from it.
    """
    poly, n = field.polynomial, field.degree
    discriminant = int(poly.discriminant())
    primes, rest = factor(discriminant, effort=False)
    if rest == 1 and all(discriminant % p**2 or _is_maximal_at(poly, p) for p in primes):
        return fmpq_mat(lattices.identity(n)), 1
    # A large index needs no factoring: PARI removes most of it without knowing its primes.
    rows = _rows(field, pari.integral_basis(poly, _TRIAL_BOUND))
    basis = _triangular(rows)
    discriminant = int((discriminant * basis.det() ** 2).p)
    primes, rest = factor(discriminant)
    if doubtful := [p for p in primes if p >= _TRIAL_BOUND and discriminant % p**2 == 0]:
        basis = lattices.hermite(rows + _rows(field, pari.integral_basis(poly, doubtful)))
    return basis, rest


def _triangular(rows: list[list[Any]]) -> fmpq_mat:
    """Hermite form. PARI's basis is triangular as a rule, which leaves only size reduction."""
    if any(row[k] <= 0 or any(row[k + 1 :]) for k, row in enumerate(rows)):
        return lattices.hermite(rows)
    polys = [fmpq_poly(row) for row in rows]
    for k in range(len(polys)):
        for j in reversed(range(k)):
            polys[k] -= (polys[k][j] / polys[j][j]).floor() * polys[j]
    return fmpq_mat([[poly[j] for j in range(len(polys))] for poly in polys])


def _is_maximal_at(poly: fmpz_poly, p: int) -> bool:
    """Dedekind's criterion for Z[w]."""
    ring = fmpz_mod_poly_ctx(p)
    # FLINT's own radical drops factors whose multiplicity p divides.
    radical = prod((g for g, _ in ring(poly).factor()[1]), start=ring(1))
    cofactor = ring(poly) // radical
    first, second = (fmpz_poly([int(c) for c in g.coeffs()]) for g in (radical, cofactor))
    return bool(ring((poly - first * second) // p).gcd(radical.gcd(cofactor)).degree() == 0)


def _trace_form(field: Quotient[Element], basis: fmpq_mat) -> fmpz_mat:
    n, c = field.degree, field.polynomial.coeffs()
    sums = [n]  # Newton's identities give the traces of the powers of w
    for k in range(1, 2 * n - 1):
        earlier = sum(c[n - i] * sums[k - i] for i in range(1, min(k - 1, n) + 1))
        sums.append(-earlier - (k * c[n - k] if k <= n else 0))
    hankel = fmpz_mat([sums[i : i + n] for i in range(n)])
    scaled, denominator = basis.numer_denom()
    return scaled * hankel * scaled.transpose() / denominator**2
