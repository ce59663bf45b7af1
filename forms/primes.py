"""Lists of primes and levels: all up to a norm, or those that a user names, in that order."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, islice, takewhile
from typing import Any

from fuchsian.algebra.expressions.display import in_full
from fuchsian.algebra.expressions.spelling import items, spelled
from fuchsian.algebra.fields.field import Field, FieldElement
from fuchsian.algebra.fields.ideals import Ideal, ideal_norm
from fuchsian.algebra.fields.primes import Prime, primes_above, primes_by_norm
from fuchsian.algebra.quaternions.coordinates import Coordinates
from fuchsian.algebra.text.lists import one_or_many
from fuchsian.algebra.text.typed import TypedField
from fuchsian.support.errors import InputError, LimitError, quoted

PRIME_NORM = 10**6  # an operator keeps an element for each of its cosets


def primes_up_to(field: Field, norm: int) -> list[Prime]:
    primes = chain.from_iterable(primes_by_norm(field))
    return list(takewhile(lambda prime: prime.norm <= norm, primes))


def ideals_up_to(field: Field, norm: int) -> Iterator[Ideal]:
    """All the integral ideals, by increasing norm."""
    primes = primes_up_to(field, norm)

    def multiples(ideal: Ideal, size: int, first: int) -> Iterator[tuple[int, Ideal]]:
        yield size, ideal
        fitting = takewhile(lambda prime: size * prime.norm <= norm, islice(primes, first, None))
        for k, p in enumerate(fitting, first):
            yield from multiples({**ideal, p: ideal.get(p, 0) + 1}, size * p.norm, k)

    return (ideal for _, ideal in sorted(multiples({}, 1, 0), key=lambda pair: pair[0]))


def prime_names(typed: TypedField, given: Any) -> list[Any]:
    """The items of a list of primes. One text may hold several, with commas."""
    names = []
    for entry in one_or_many(given):
        if not isinstance(entry, str):
            names.append(entry)
        elif typed.field.degree == 1 and re.fullmatch(r"\[?[0-9][0-9\s,]*\]?", entry):
            names += re.findall("[0-9]+", entry)
        else:
            names += items(spelled(entry))
    return names


def read_prime(typed: TypedField, name: Any) -> Prime:
    """A prime ideal; or a power of one, if it is all that lies over a rational prime."""
    is_ours = isinstance(name, Prime) and name.field == typed.field
    ideal = {name: 1} if is_ours else typed.ideal(name)
    prime = next(iter(ideal), None)
    is_alone = prime is not None and len(primes_above(typed.field, prime.p)) == 1
    if prime is None or ideal not in ({prime: 1}, {prime: prime.ramification_index * is_alone}):
        factors = "*".join(_power(typed, *power) for power in ideal.items()) or "the unit ideal"
        raise InputError(f"{quoted(name)} is not a prime of the field: it is {factors}")
    if prime.norm > PRIME_NORM:
        raise LimitError(f"the norm of a prime for a Hecke operator is limited to {PRIME_NORM:,}")
    return prime


def ideal_text(typed: TypedField, ideal: Ideal) -> str:
    """In the user's own variable."""
    if typed.field.degree == 1 or not ideal:
        return str(ideal_norm(ideal))
    return "*".join(_power(typed, *power) for power in ideal.items())


def _power(typed: TypedField, prime: Prime, exponent: int) -> str:
    return f"{_text(typed.root, typed.name, prime)}^{exponent}".removesuffix("^1")


@lru_cache(maxsize=4096)
def _text(root: FieldElement, name: str | None, prime: Prime) -> str:
    with in_full():
        return Coordinates(root, root, root, name).text(prime)
