"""The ideal classes and the units of the field, in forms that depend on the field alone."""

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import factorial, prod

from fuchsian.algebra import lattices
from fuchsian.algebra.fields.field import Field, FieldElement, Place
from fuchsian.algebra.fields.ideals import Ideal
from fuchsian.algebra.fields.primes import Prime, primes_by_norm
from fuchsian.algebra.fields.standard import standard_view
from fuchsian.algebra.pari import class_groups
from fuchsian.support.errors import LimitError

MINKOWSKI_BOUND = 10_000  # certifying a class group visits every prime up to the field's bound


def has_class_group(field: Field) -> bool:
    """Whether Minkowski's bound √d·n!/nⁿ is within the limit."""
    n = field.degree
    return bool(field.discriminant * factorial(n) ** 2 <= (MINKOWSKI_BOUND * n**n) ** 2)


def check_class_group(field: Field) -> None:
    if not has_class_group(field):
        raise LimitError(
            "class groups are proved only for fields whose Minkowski bound is at most "
            f"{MINKOWSKI_BOUND:,}; types of orders and the larger groups need them"
        )


@lru_cache(maxsize=16)
def _ring(field: Field) -> class_groups.Ring:
    check_class_group(field)
    basis = tuple(tuple(x.coefficients()) for x in field.integers.basis)
    return tuple(map(int, field.polynomial.coeffs())), basis


def generators_of(prime: Prime) -> list[FieldElement]:
    return [prime.field(prime.p), prime.generator]


def _product(ideal: Ideal) -> class_groups.Product:
    return [([x.poly for x in generators_of(prime)], k) for prime, k in ideal.items()]


def ordered_primes(place: Place) -> Iterator[Prime]:
    """All primes by norm; equal norms in an order that does not depend on the polynomial."""
    for primes in primes_by_norm(place.field):
        yield from in_standard_order(place, primes)


def in_standard_order(place: Place, primes: list[Prime]) -> list[Prime]:
    return sorted(primes, key=standard_view(place).prime_name) if len(primes) > 1 else primes


def square_classes(
    place: Place, ideals: Sequence[Sequence[FieldElement]], proof: class_groups.Proof = "whole"
) -> lattices.Rows:
    """For fractional ideals, given by generators: their vectors over F₂ modulo squares and modulo
    the elements that are positive at every other real place. The basis is arbitrary but fixed."""
    positive = tuple(other != place for other in place.field.places)
    listed = [[([x.poly for x in generators], 1)] for generators in ideals]
    orders, classes = class_groups.ray_classes(_ring(place.field), positive, listed, proof)
    return [[k % 2 for k, n in zip(row, orders, strict=True) if n % 2 == 0] for row in classes]


@lru_cache(maxsize=16)
def class_representatives(field: Field) -> list[tuple[Ideal, bool]]:
    """A small ideal of each class, the unit ideal first, and whether the class has odd order."""
    orders, (zero,) = ray_classes(field, [{}], ())
    found: dict[tuple[int, ...], Ideal] = {zero: {}}
    primes = (prime for listed in primes_by_norm(field) for prime in listed)
    while len(found) < prod(orders):
        prime = next(primes)
        (step,) = ray_classes(field, [{prime: 1}], ())[1]
        for start, ideal in list(found.items()):
            end = tuple((a + b) % n for a, b, n in zip(start, step, orders, strict=True))
            found.setdefault(end, {**ideal, prime: 1})
    return [
        (ideal, all(k % (n & -n) == 0 for k, n in zip(exponents, orders, strict=True)))
        for exponents, ideal in found.items()
    ]


def ray_classes(
    field: Field, ideals: Sequence[Ideal], places: Collection[Place]
) -> tuple[list[int], list[tuple[int, ...]]]:
    """The cyclic factors of the ideals modulo the elements that are positive at the places, and
    each ideal's exponents on them."""
    positive = tuple(v in places for v in field.places)
    return class_groups.ray_classes(_ring(field), positive, list(map(_product, ideals)))


def positive_generators(
    field: Field, ideals: Sequence[Ideal], places: Collection[Place] | None = None
) -> list[FieldElement | None]:
    """For each ideal that has one, a generator that is positive at the places, or at all."""
    positive = tuple(places is None or v in places for v in field.places)
    found = class_groups.positive_generators(_ring(field), positive, list(map(_product, ideals)))
    return [None if poly is None else field(poly) for poly in found]


@lru_cache(maxsize=16)
def fundamental_units(field: Field) -> list[FieldElement]:
    return [field(poly) for poly in class_groups.fundamental_units(_ring(field))]


@lru_cache(maxsize=16)
def positive_units(field: Field) -> list[FieldElement]:
    """Some totally positive unit of each class modulo squares."""
    units = [field(-1), *fundamental_units(field)]
    kernel = lattices.left_kernel([[int(sign < 0) for sign in u.signs()] for u in units], 2)
    basis = [
        prod((u**k for u, k in zip(units, row, strict=True)), start=field(1)) for row in kernel
    ]
    return [prod(chosen, start=field(1)) for chosen in product(*((field(1), u) for u in basis))]
