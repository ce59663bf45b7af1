"""Integer factorisation with bounded, repeatable effort. Every prime returned is proved."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import count
from math import prod

from flint import fmpz

from fuchsian.support import limits
from fuchsian.support.errors import UndecidedError

from . import pari


def digits(number: int) -> int:
    """The number of decimal digits, to within one."""
    return int(abs(number).bit_length() * 0.30103) + 1


@lru_cache(maxsize=4096)
def is_prime(number: int) -> bool:
    """Whether the number is proved prime. Past the limit on digits nothing is."""
    return number > 1 and digits(number) <= limits.PRIME_DIGITS and bool(fmpz(number).is_prime())


def rational_primes(start: int = 2) -> Iterator[int]:
    return (p for p in count(start) if fmpz(p).is_prime())


def factor(number: int, hints: Iterable[int] = (), effort: bool = True) -> tuple[list[int], int]:
    """The prime divisors found, and the positive part of the number that is left unfactored.

    >>> factor(-360)
    ([2, 3, 5], 1)
    """
    primes, rest = divide_out(number, hints)
    for bits in (24, 40) if effort and digits(rest) <= limits.PRIME_DIGITS else (14,):
        pieces = [int(piece) for piece, _ in fmpz(rest).factor_smooth(bits, 0)] if rest > 1 else []
        for piece in pieces:
            if is_prime(piece):
                primes.append(piece)
            elif effort and digits(piece) <= limits.FACTOR_DIGITS:
                primes += pari.prime_divisors(piece)
        primes, rest = divide_out(number, primes)
    return primes, rest


def divide_out(number: int, candidates: Iterable[int]) -> tuple[list[int], int]:
    """As `factor`, with no search: only the candidates are tried."""
    rest = abs(number)
    primes = sorted({p for p in candidates if p > 1 and rest % p == 0 and is_prime(p)})
    for p in primes:
        while rest % p == 0:
            rest //= p
    return primes, rest


def square_part(number: int) -> int:
    """The largest integer whose square divides a non-zero number."""
    primes, rest = factor(number)
    if rest != 1:
        raise UndecidedError(f"a {digits(rest)}-digit factor resists, so its squares are unknown")
    return prod(p ** next(k for k in count() if number % p ** (2 * k + 2)) for p in primes)
