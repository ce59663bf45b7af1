"""The units of an order at one prime P of its discriminant, and which norms they have.

With the Eichler symbol ±1, every local unit is a norm. With the symbol 0 the units are the scalars
times 1 + J, for the radical J: at an odd prime their norms are the squares, and at an even prime
they are found by elimination in the 2-group 1 + P (Voight, Quaternion Algebras, chapters 24, 26).
"""

from collections.abc import Iterator
from itertools import combinations

from flint import fmpq

from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.support.progress import tracked

from .order import Order


def norm_one_density(order: Order, prime: Prime) -> fmpq:
    """The limit of #{x in O/P^k: nrd x = 1} / q^(3k), where q is the norm of the prime.

    It is the share of units in O over the share of their norms in Z_F, both at P.
    """
    if prime not in order.discriminant:
        return 1 - fmpq(1, prime.norm**2)
    if symbol := order.eichler_symbol(prime):
        return 1 - fmpq(symbol, prime.norm)
    return fmpq(_EvenNorms(order, prime, 0).index if prime.p == 2 else 2)


def reduction_size(order: Order, prime: Prime, exponent: int) -> int:
    """The order of the image in O/P^k of the local units of norm one.

    It is [O^×: 1 + P^k·O] over the index of the norms of the one in those of the other. Where some
    trace is a unit, the norms of 1 + P^k·O are all of 1 + P^k.
    """
    size = prime.norm ** (3 * exponent) * norm_one_density(order, prime)
    if prime.p == 2 and _is_local(order, prime):
        size /= _EvenNorms(order, prime, exponent).index
    return int(size.p)


def is_norm_of_unit(order: Order, prime: Prime, unit: FieldElement) -> bool:
    """Whether a unit of the field is the norm of a unit of the order, at the prime."""
    if not _is_local(order, prime):
        return True
    residue = prime.residue(unit)
    if prime.p != 2:
        return bool(residue.is_square())
    return unit * prime.lift(residue.inverse().sqrt()) ** 2 in _EvenNorms(order, prime, 0)


def _is_local(order: Order, prime: Prime) -> bool:
    """Whether every element is a scalar modulo the radical."""
    return prime in order.discriminant and order.eichler_symbol(prime) == 0


class _EvenNorms:
    """The norms of 1 + P^k·O inside 1 + P^k; for k = 0, those of 1 + J inside 1 + P.

    Each step (1 + P^m)/(1 + P^(m+1)) is the residue field, so it has f binary digits. The group is
    held in echelon form on those digits, up to a step past which all are squares of its scalars.
    """

    def __init__(self, order: Order, prime: Prime, depth: int) -> None:
        e = prime.ramification_index
        self._prime, self._steps = prime, range(max(depth, 1), max(2 * e + 1, depth + e))
        self._modulus = 2 ** (self._steps.stop // e + 1)
        self._pivots: dict[tuple[int, int], FieldElement] = {}
        lifts = [prime.primitive**k for k in range(prime.residue_degree)]
        for x in tracked(self._increments(order, depth), "norms at an even prime", 8):
            for lift in lifts:
                self._add((1 + x * lift).norm())
        self.index: int = 2 ** (len(self._steps) * len(lifts) - len(self._pivots))

    def _increments(self, order: Order, depth: int) -> Iterator[Quaternion]:
        """Generators of each quotient of J ⊃ J² + P·O ⊃ P·O ⊃ P²·O ⊃ …; J³ lies in P·O."""
        prime = self._prime
        if depth == 0:
            radical = [x - prime.lift(prime.residue(x.norm()).sqrt()) for x in order.generators]
            yield from radical
            yield from (x * y for x, y in combinations(radical, 2))
        yield from (x * prime.uniformiser**m for m in self._steps for x in order.generators)

    def _sifted(self, unit: FieldElement) -> tuple[tuple[int, int], FieldElement] | None:
        """The unit's first digit that the pivots cannot clear, and what is left of the unit."""
        prime, ring = self._prime, unit.field.integers
        for step in self._steps:
            scale = prime.anti_uniformiser**step
            while True:
                unit = ring.element([c % self._modulus for c in ring.coordinates(unit)])
                digits = [int(c) for c in prime.residue((unit - 1) * scale).to_list()]
                if 1 not in digits:
                    break
                if (position := (step, digits.index(1))) not in self._pivots:
                    return position, unit
                unit *= self._pivots[position]
        return None

    def _add(self, unit: FieldElement) -> None:
        while found := self._sifted(unit):
            self._pivots[found[0]] = found[1]
            unit = found[1] ** 2

    def __contains__(self, unit: FieldElement) -> bool:
        return self._sifted(unit) is None
