"""The rational number 2^(3-n)·|ζ_F(-1)|, which is the field's factor in every area.

Quadratic and abelian fields have exact formulas. For the others an Euler product encloses it, and
Gauss-Bonnet bounds its denominator, so that a narrow enclosure leaves one candidate.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import compress
from math import gcd, isqrt, lcm

from flint import arb, fmpq, fmpz, nmod_poly

from fuchsian.algebra.balls import precision
from fuchsian.algebra.fields.abelian import abelian_form, l_values
from fuchsian.algebra.fields.field import Field
from fuchsian.algebra.fields.primes import primes_above
from fuchsian.support.errors import LimitError
from fuchsian.support.progress import checkpoint, tracked

_BITS = 128
_ROOTS_ONLY = 2_000  # past this, primes of residue degree over 1 are bounded and not found
_MOST_SECONDS = 120


def _primes_between(low: int, high: int) -> Iterator[int]:
    """The primes p with 2 ≤ low ≤ p < high."""
    sieve = bytearray([1]) * (high - low)
    for p in range(2, isqrt(high) + 1):
        first = max(p * p - low, -low % p)
        sieve[first::p] = bytes(len(range(first, len(sieve), p)))
    return compress(range(low, high), sieve)


def _norms_above(field: Field, p: int) -> list[int]:
    if field.integers.index % p == 0:
        return [prime.norm for prime in primes_above(field, p)]
    return [p ** g.degree() for g, _ in nmod_poly(field.polynomial, p).factor()[1]]


def _euler_norms(field: Field, p: int) -> list[int]:
    if p <= _ROOTS_ONLY or field.integers.index % p == 0:
        return _norms_above(field, p)
    f, x = nmod_poly(field.polynomial, p), nmod_poly([0, 1], p)
    return [p] * int(f.gcd(x.pow_mod(p, f) - x).degree())


def leading_factor(degree: int, discriminant: int) -> arb:
    """8·d^(3/2) / (4π²)^n. By the functional equation, the number is this times ζ_F(2)."""
    with precision(_BITS):
        return 8 * arb(discriminant).sqrt() ** 3 / (2 * arb.pi()) ** (2 * degree)


def zeta_enclosures(field: Field) -> Iterator[arb]:
    """Ever narrower balls around ζ_F(2), from its Euler product. The first is good to about 1%."""
    n, low, high = field.degree, 2, 100
    known = rational = one = arb(1)  # the inverses of the products so far, for F and for Q
    while True:
        with precision(_BITS):
            for p in _primes_between(low, high):
                rational *= one - one / (p * p)
                for norm in _euler_norms(field, p):
                    known *= one - one / (norm * norm)
            # An omitted local factor lies between 1 and the n-th power of Riemann's. Those
            # of higher residue degree that were skipped come to less than exp(n·Σ m⁻⁴).
            tail = (arb.pi() ** 2 / 6 * rational) ** n * (arb(n) / _ROOTS_ONLY**3).exp()
            enclosure = one.union(tail) / known
        yield enclosure
        checkpoint(f"the Euler product of the zeta value: primes to {high:,}")
        low, high = high, high + min(high // 8, 1 << 18)


@lru_cache(maxsize=1024)
def possible_root_orders(field: Field) -> list[int]:
    """Even m > 2, among which are all those for which 2cos(2π/m) lies in the field.

    Then φ(m), which is at least √(m/2), divides 2n; and every norm prime to m is ±1 modulo m.
    """
    n = field.degree
    norms = [norm for p in _primes_between(2, 60) for norm in _norms_above(field, p)]
    orders = (m for m in range(4, 8 * n**2 + 1, 2) if 2 * n % fmpz(m).euler_phi() == 0)
    return [m for m in orders if all(x % m in (1, m - 1) for x in norms if gcd(x, m) == 1)]


def _denominator(field: Field) -> int:
    """An integer D such that D/2 times the number is an integer.

    The area of a group over 2π is an integer less a sum of fractions 1/e, where 2cos(π/e) lies
    in the field. In even degree some prime P must ramify, which multiplies the area by NP - 1.
    """
    norms = (norm for p in _primes_between(2, 60) for norm in _norms_above(field, p))
    ramified = 1 if field.degree % 2 else gcd(*(norm - 1 for norm in norms))
    return ramified * lcm(*(m // 2 for m in possible_root_orders(field)))


def is_within_reach(field: Field, seconds: float = _MOST_SECONDS) -> bool:
    """Whether `field_factor` should take less than this, judged by the field alone."""
    if not field.has_discriminant:
        return False
    n, d = field.degree, field.discriminant
    if n == 2:
        return bool(isqrt(d) < seconds * 1e5)
    size, most = leading_factor(n, d) * n, seconds * 5e7
    return bool(abelian_form(field) or size < most and size * _denominator(field) < most)


@lru_cache(maxsize=1024)
def field_factor(field: Field) -> fmpq:
    """2^(3-n)·|ζ_F(-1)|: area/π for a maximal order that ramifies at no finite prime.

    >>> from fuchsian.algebra.fields.cyclotomic import real_cyclotomic_field
    >>> field_factor(real_cyclotomic_field(7))
    1/21
    """
    if not is_within_reach(field):
        raise LimitError("the field's discriminant is too large for the area to be proved")
    n, d = field.degree, field.discriminant
    if n == 2:  # Siegel: 60·ζ_F(-1) = Σ σ((d - b²)/4), over the b ≡ d mod 2 with b² < d
        terms = tracked(range(d % 2, isqrt(d) + 1, 2), "terms of the zeta value", 4096)
        return fmpq(sum(fmpz((d - b * b) // 4).divisor_sigma(1) << (b > 0) for b in terms), 30)
    if form := abelian_form(field):
        return l_values(form, 2) * 8 / 2**n
    denominator, scale = _denominator(field), leading_factor(n, d)
    for zeta in zeta_enclosures(field):
        with precision(_BITS):
            if (numerator := (scale * zeta * denominator / 2).unique_fmpz()) is not None:
                break
    return fmpq(2 * numerator, denominator)
