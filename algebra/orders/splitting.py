"""The map from an order onto the 2×2 matrices modulo an ideal that is prime to its discriminant.

There O/N·O is M₂(Z_F/N). An element with two eigenvalues modulo a prime gives an idempotent e₁₁,
which Newton's method lifts. The other matrix units e_ij follow, and x has the entries trd(e_ji·x).
"""

import random
from itertools import product

from flint import fmpq_mat, fmpz_mat

from fuchsian.algebra import lattices
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.ideals import Ideal, ideal_basis, least_integer
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.support.errors import InputError

from .order import Order

Matrix = tuple[tuple[FieldElement, FieldElement], tuple[FieldElement, FieldElement]]


class Splitting:
    """A ring homomorphism from the order onto M₂(Z_F/N); always the same one.

    Its `units` are elements of the order that go to e₁₁, e₂₁, e₁₂ and e₂₂.

    >>> import fuchsian
    >>> from fuchsian.algebra.fields.primes import primes_above
    >>> order = fuchsian.rate(a=3, b=-1).order
    >>> split = Splitting(order, dict.fromkeys(primes_above(order.algebra.field, 5), 2))
    >>> (a, b), (c, d) = split(order.algebra("2 + I"))
    >>> split.reduced(a + d), split.reduced(a * d - b * c)
    (4, 1)
    """

    def __init__(self, order: Order, ideal: Ideal) -> None:
        if shared := [prime for prime in ideal if prime in order.discriminant]:
            raise InputError(f"the order is no matrix ring at {shared[0]}, in its discriminant")
        self.order, self.ideal, field = order, ideal, order.algebra.field
        self._basis = lattices.integer_rows(lattices.hermite(ideal_basis(field, ideal).tolist()))
        self.units = [order.algebra(0)] * 4
        for prime, exponent in ideal.items():
            local, weight = _matrix_units(order, prime, exponent), self._idempotent(prime)
            self.units = [x + y * weight for x, y in zip(self.units, local, strict=True)]

    def _idempotent(self, prime: Prime) -> FieldElement:
        """An integer that is 1 modulo this prime's part of the ideal, and 0 modulo the rest."""
        others = {other: k for other, k in self.ideal.items() if other != prime}
        rows = ideal_basis(prime.field, others).tolist()
        x = next(x for x in map(prime.field.integers.element, rows) if prime.residue(x) != 0)
        return self.reduced(x * _inverse(x, prime, self.ideal[prime]))

    def _coordinates(self, value: FieldElement) -> list[int]:
        row = value.field.integers.coordinates(value)
        for k, relation in reversed(list(enumerate(self._basis))):
            times = row[k] // relation[k]
            row = [c - times * r for c, r in zip(row, relation, strict=True)]
        return row

    def reduced(self, value: FieldElement) -> FieldElement:
        """The one representative of an algebraic integer's class that the matrices use."""
        return value.field.integers.element(self._coordinates(value))

    def __call__(self, element: Quaternion) -> Matrix:
        if element not in self.order:
            raise InputError("the element is not in the order")
        a, b, c, d = (self.reduced((unit * element).trace()) for unit in self.units)
        return (a, b), (c, d)

    def table(self) -> fmpz_mat:
        """For each element of the order's basis, the coordinates on Z_F of its four entries."""
        ring, duals = self.order.algebra.field.integers, [2 * e.conjugate() for e in self.units]
        entries = [x.pairing(dual).coefficients() for x in self.order.basis for dual in duals]
        rows, _ = (fmpq_mat(entries) * ring.from_powers).numer_denom()
        return fmpz_mat(len(entries) // 4, 4 * rows.ncols(), rows.entries())


def singular_element(order: Order, prime: Prime) -> Quaternion:
    """An element with the eigenvalue 0 and another, modulo a prime where the order has one."""
    generator, rank = random.Random(0), 4 * order.algebra.field.degree
    while True:
        (x,) = order.elements([[generator.randrange(min(prime.p, 64)) for _ in range(rank)]])
        if len(roots := prime.roots(x.norm(), -x.trace(), 1)) == 2:
            return x - roots[0]


def _inverse(unit: FieldElement, prime: Prime, exponent: int) -> FieldElement:
    """Modulo the power of the prime, by Newton's method."""
    ring, modulus = unit.field.integers, least_integer({prime: exponent})
    x = prime.lift(prime.residue(unit).inverse())
    for _ in range((exponent - 1).bit_length()):
        x = ring.element([c % modulus for c in ring.coordinates(x * (2 - unit * x))])
    return x


def _matrix_units(order: Order, prime: Prime, exponent: int) -> list[Quaternion]:
    """e₁₁, e₂₁, e₁₂ and e₂₂, modulo the power of the prime."""
    one, i, j, k = order.algebra.basis
    standard = [(one + i) / 2, (j - k) / 2, (j + k) / 2, (one - i) / 2]
    if i * i == j * j == one and order.contains_all(standard):
        return standard  # the matrix ring itself, whose entries are simply reduced
    x, modulus = singular_element(order, prime), least_integer({prime: exponent})
    e = x * _inverse(x.trace(), prime, 1)
    for _ in range((exponent - 1).bit_length()):
        (e,) = order.elements([[c % modulus for c in order.integers(e * e * (3 - 2 * e))]])
    f = 1 - e
    pairs = product([e * y * f for y in order.generators], [f * y * e for y in order.generators])
    up, down = next(pair for pair in pairs if prime.residue((pair[0] * pair[1]).trace()) != 0)
    return [e, down * _inverse((up * down).trace(), prime, exponent), up, f]
