"""Finding (a, b) with prescribed ramification. No class group is needed.

For a fixed totally negative b, the symbol (a, b) at a prime that divides 2b or should ramify
depends only on a congruence for a. If what is left of a is one prime, Hilbert reciprocity makes
that prime harmless. In low degree, short a with no congruence come first, for a smaller pair.
"""

import random
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count, islice, product
from math import prod

from flint import arb, arb_mat, fmpz, fmpz_mat

from fuchsian.algebra.balls import precision, rising_precision
from fuchsian.algebra.factoring import factor
from fuchsian.algebra.fields.field import Field, FieldElement, Place
from fuchsian.algebra.fields.ideals import ideal_basis, ideal_norm
from fuchsian.algebra.fields.primes import Prime, primes_above, primes_dividing
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.algebra.quaternions.local import (
    Extension,
    doubtful_primes,
    hilbert_symbol,
    quadratic_extension,
)
from fuchsian.support.errors import InputError

from .cones import cone_points, embeddings

_SHORT_DEGREE = 16


def check_parity(field: Field, ramified: Sequence[Prime]) -> None:
    """Refuse finite primes at which no admissible algebra ramifies."""
    if (field.degree - 1 + len(ramified)) % 2:
        parity = "an even" if field.degree % 2 else "an odd"
        raise InputError(
            f"no such algebra exists: in degree {field.degree}, {parity} number of finite primes "
            f"must ramify, and {len(ramified)} were given"
        )
    if field.degree == 1 and not ramified:
        raise InputError("over Q at least two primes must ramify, or the algebra is not division")


def algebra_with_ramification(
    place: Place, ramified: Sequence[Prime], b: int | None = None
) -> QuaternionAlgebra:
    """An algebra that splits at this real place only and ramifies at exactly these primes."""
    return _algebra(place, tuple(sorted(ramified)), b)


@lru_cache(maxsize=64)  # the proof of an order's type asks for the same algebra again
def _algebra(place: Place, ramified: tuple[Prime, ...], b: int | None) -> QuaternionAlgebra:
    field = place.field
    check_parity(field, ramified)
    seconds = _second_entries(field, ramified) if b is None else iter([field(b)])
    plans = (_Plan(place, ramified, second) for second in seconds)
    usable = []
    for plan in islice((plan for plan in plans if plan.possible), 1 if b else 3):
        usable.append(plan)
        if field.degree <= _SHORT_DEGREE and (algebra := plan.short_solution(4)):
            return algebra
    for tries, plan in product((16, 64) if field.degree <= _SHORT_DEGREE else (), usable):
        if algebra := plan.short_solution(tries):
            return algebra
    return min(usable, key=lambda plan: plan.cost).certain_solution()


def _second_entries(field: Field, ramified: Sequence[Prime]) -> Iterator[FieldElement]:
    """Totally negative candidates for b, small ones first."""
    n, hints = field.degree, [prime.p for prime in ramified]
    small = [1, 2, 3, 5, 6, 7, 10, 11, 13, 14, 15, 17, 19, 21, 22, 23, 29, 31, 43, 47]
    rational = (field(-k) for k in dict.fromkeys([*small, prod(set(hints))]))
    yield from islice(rational, 6 if 1 < n <= _SHORT_DEGREE else None)
    everything = ideal_basis(field, {})
    if 1 < n <= _SHORT_DEGREE:
        yield from islice(_factored_points(field, everything, [0] * n, [-1] * n, hints), 24)
    inside = ideal_basis(field, dict.fromkeys(ramified, 1))
    yield from _factored_points(field, inside, [0] * n, [-1] * n, hints)


def _factored_points(
    field: Field, lattice: fmpz_mat, offset: list[int], signs: list[int], hints: list[int]
) -> Iterator[FieldElement]:
    """Points of the cone whose norm is a product of small primes, hints and at most one more."""
    for point in cone_points(field, lattice, offset, signs):
        norm = _norm(field, point)
        if norm and factor(norm, hints, effort=False)[1] == 1:
            element = field.integers.element(point)
            if element.signs() == signs:
                yield element


def _norm(field: Field, point: list[int]) -> int:
    for bits in rising_precision(256 if field.degree < 24 else 2048, "a norm"):
        with precision(bits):
            values = (arb_mat([point]) * embeddings(field, bits)).entries()
            norm = prod(values, start=arb(1)).unique_fmpz()
        if norm is not None:
            break
    return int(norm)


@lru_cache(maxsize=4096)
def _extension(b: FieldElement, prime: Prime) -> Extension[Quaternion]:
    """F(√b) at the prime. The algebras over one field try the same few b."""
    return quadratic_extension(QuaternionAlgebra.of_pair(b, b)(0, 1), prime)


class _Plan:
    """What a must satisfy, for one choice of b."""

    def __init__(self, place: Place, ramified: Sequence[Prime], b: FieldElement) -> None:
        self.field, self.ramified, self.b = place.field, sorted(ramified), b
        self.signs = [1 if other == place else -1 for other in self.field.places]
        self.hints = [prime.p for prime in ramified]
        kinds = {prime: _extension(b, prime).kind for prime in ramified}
        self.possible = "split" not in kinds.values()
        self.divisors = {prime: 1 for prime, kind in kinds.items() if kind == "inert"}
        self._short: Iterator[FieldElement] | None = None

    def _conductor(self) -> dict[Prime, int]:
        """The discriminant of F(√b): a matters only modulo this."""
        rational = factor(int(self.b.norm().p), self.hints)[0]
        primes = {prime for p in rational for prime in primes_dividing(self.b, p)}
        primes.update(primes_above(self.field, 2))
        exponents = {q: _extension(self.b, q).conductor for q in sorted(primes)}
        return {prime: exponent for prime, exponent in exponents.items() if exponent}

    @property
    def cost(self) -> int:
        return ideal_norm(self._conductor() | self.divisors)

    def _solution(self, a: FieldElement) -> QuaternionAlgebra | None:
        algebra = QuaternionAlgebra.of_pair(a, self.b, self.hints)
        _, i, j, _ = algebra.basis
        odd = {prime for prime in doubtful_primes(a, self.b, self.hints)[0] if prime.p > 2}
        for prime in odd.union(self.ramified):  # a cheap test first
            if prime.p > 2 and (hilbert_symbol(i, j, prime) < 0) != (prime in self.ramified):
                return None
        found = algebra.ramification
        return algebra if found.known and found.primes == self.ramified else None

    def short_solution(self, tries: int) -> QuaternionAlgebra | None:
        if self._short is None:
            lattice, zero = ideal_basis(self.field, self.divisors), [0] * self.field.degree
            self._short = _factored_points(self.field, lattice, zero, self.signs, self.hints)
        return next(filter(None, map(self._solution, islice(self._short, tries))), None)

    def certain_solution(self) -> QuaternionAlgebra:
        field, modulus = self.field, self._conductor() | self.divisors
        offset = sum((self._correction(prime, modulus) for prime in self.ramified), field(1))
        lattice = ideal_basis(field, modulus)
        points = cone_points(field, lattice, field.integers.coordinates(offset), self.signs)
        for point in points:
            rest = abs(_norm(field, point)) // ideal_norm(self.divisors)
            if rest == 1 or fmpz(rest).is_probable_prime():
                a = field.integers.element(point)
                if a.signs() == self.signs and (algebra := self._solution(a)):
                    break
        return algebra  # type: ignore[return-value]

    def _correction(self, prime: Prime, modulus: dict[Prime, int]) -> FieldElement:
        """A y that is 0 modulo the rest of the modulus, with 1 + y as wanted at the prime."""
        field, generator = self.field, random.Random(0)
        lattice = ideal_basis(field, modulus | {prime: modulus[prime] - 1})
        for _ in count():
            weights = fmpz_mat([[generator.randrange(prime.p) for _ in range(field.degree)]])
            y = field.integers.element((weights * lattice).entries())
            if prime in self.divisors:
                if prime.residue(y) != 0:
                    return y * prime.lift(-1 / prime.residue(y))
            elif prime.residue(1 + y) != 0:
                _, i, j, _ = QuaternionAlgebra.of_pair(self.b, 1 + y).basis
                if hilbert_symbol(i, j, prime) < 0:
                    break
        return y
