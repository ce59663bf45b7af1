"""Infinite families of admissible algebras over one field, small discriminants first."""

import heapq
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import islice
from math import prod
from typing import NamedTuple

from fuchsian.algebra.factoring import is_prime, rational_primes
from fuchsian.algebra.fields.abelian import abelian_form
from fuchsian.algebra.fields.cyclotomic import real_cyclotomic_field
from fuchsian.algebra.fields.field import Field, Place
from fuchsian.algebra.fields.primes import Prime, primes_above
from fuchsian.algebra.fields.standard import default_place, standard_view
from fuchsian.algebra.orders.classes import in_standard_order, ordered_primes
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError
from fuchsian.support.progress import note

from .pairs import algebra_with_ramification, check_parity
from .polynomials import short_algebra


class Ramified(NamedTuple):
    """An admissible algebra up to isomorphism: its split place and its finite ramified primes."""

    place: Place
    primes: list[Prime]
    b: int | None = None  # the second entry of its pair, where that is prescribed

    @classmethod
    def of(cls, algebra: QuaternionAlgebra) -> "Ramified":
        if not algebra.ramification.known:
            raise LimitError(f"the ramified primes are unknown: {algebra.ramification.reason}")
        return cls(algebra.split_place, algebra.ramification.primes)

    @property
    def norm(self) -> int:
        return prod(prime.norm for prime in self.primes)


def named(place: Place, primes: list[Prime]) -> Ramified:
    """The algebra with this ramification, if there is one."""
    check_parity(place.field, primes)
    return Ramified(place, primes)


def _size(primes: list[Prime], by_area: bool) -> tuple[int, int]:
    """Over one field, the area is proportional to the product of the NP - 1."""
    norms = [prime.norm for prime in primes]
    return prod(norm - by_area for norm in norms), prod(norms)


def ramification_sets(place: Place, by_area: bool = False) -> Iterator[list[Prime]]:
    """Every admissible set of finite primes, by increasing norm of their product, or by area.

    A set is followed by those that move one of its primes to the next, and the first set of each
    size by the first with two primes more.
    """
    source, primes = ordered_primes(place), list[Prime]()
    first = tuple(range(2 if place.field.degree == 1 else 1 - place.field.degree % 2))
    heap: list[tuple[tuple[int, int], tuple[int, ...]]] = []
    seen, following = {first}, [first]
    while True:
        for chosen in following:
            primes += islice(source, max(max(chosen, default=-1) + 1 - len(primes), 0))
            heapq.heappush(heap, (_size([primes[k] for k in chosen], by_area), chosen))
        _, chosen = heapq.heappop(heap)
        yield [primes[k] for k in chosen]
        moves = [tuple(j + (j == k) for j in chosen) for k in chosen if k + 1 not in chosen]
        moves += [tuple(range(len(chosen) + 2))] * (chosen == tuple(range(len(chosen))))
        following = [move for move in moves if move not in seen]
        seen.update(following)


def at_place(place: Place, by_area: bool = False) -> Iterator[Ramified]:
    """Every admissible algebra that splits at this place."""
    return map(partial(Ramified, place), ramification_sets(place, by_area))


@lru_cache(maxsize=16)
def distinct_places(field: Field) -> list[Place]:
    """One real place from each orbit of the field's automorphisms, the default place first."""
    places = [default_place(field)] if field.degree < 3 or abelian_form(field) else field.places
    orbits = {standard_view(place).place.index: place for place in places}
    return [orbits[k] for k in sorted(orbits, reverse=True)]


def at_any_place(field: Field, by_area: bool = False) -> Iterator[Ramified]:
    """Every admissible algebra, once up to automorphisms: only the identity fixes a real place."""
    lists = (at_place(place, by_area) for place in distinct_places(field))
    return iter(heapq.merge(*lists, key=lambda algebra: _size(algebra.primes, by_area)))


def algebras_of(listed: Iterable[Ramified]) -> Iterator[QuaternionAlgebra]:
    """A pair (a, b) for each. The first gets the same pair as it would alone.

    Where the field's integers are long in w, such a pair runs to pages, so the rest get short ones.
    """
    for position, (place, primes, b) in enumerate(listed):
        is_long = place.field.degree > limits.LATTICE_DEGREE and place.field.integers.index > 1
        short = short_algebra(place, primes) if position and is_long and b is None else None
        yield short or algebra_with_ramification(place, primes, b)


def cyclotomic_field(p: int) -> Field:
    limits.whole_number("the cyclotomic prime", p, 5, 2 * limits.DEGREE + 1)
    if not is_prime(p):
        raise InputError(f"{p} is not prime; for Q(zeta_{p})+ itself use --field Qzeta{p}+")
    return real_cyclotomic_field(p)


def of_the_paper(place: Place) -> Iterator[Ramified]:
    """The paper's algebras (a, -1) over Q(ζ_p)⁺, for the prime p = 2n + 1.

    For p ≡ 3 mod 4 there is one. For p ≡ 1 mod 4 there is one for each prime q ≡ 1 mod p with
    q ≡ 3 mod 4, ramified at one prime over q.
    """
    p = 2 * place.field.degree + 1
    if p % 4 == 3:
        yield Ramified(place, [], b=-1)
        note(f"{p} is 3 mod 4, so the paper has one algebra; --field Qzeta{p}+ gives more")
        return
    for q in (q for q in rational_primes() if q % p == 1 and q % 4 == 3):
        first = in_standard_order(place, list(primes_above(place.field, q)))[:1]
        yield Ramified(place, first, b=-1)
