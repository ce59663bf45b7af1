"""The rational number 2^(3-n)·|ζ_F(-1)|, which is the field's factor in every area.

Quadratic and abelian fields have exact formulas. For the others an Euler product encloses it, and
Gauss-Bonnet bounds its denominator, so that a narrow enclosure leaves one candidate.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import compress
from math import gcd, isqrt, log

from flint import arb, fmpq, fmpz, nmod_poly

from fuchsian.algebra.balls import precision
from fuchsian.algebra.fields.abelian import abelian_form, l_values
from fuchsian.algebra.fields.field import Field
from fuchsian.algebra.fields.primes import primes_above
from fuchsian.support.errors import LimitError
from fuchsian.support.progress import tracked

_BITS = 128
_ROOTS_ONLY = 2_000  # past this, primes of residue degree over 1 are bounded and not found
_MOST_SECONDS = 60
_SEGMENT = 1 << 20


def _primes_between(low: int, high: int) -> Iterator[int]:
    """The primes p with low < p <= high."""
    for start in range(max(low + 1, 2), high + 1, _SEGMENT):
        stop = min(start + _SEGMENT, high + 1)
        sieve = bytearray([1]) * (stop - start)
        for p in _primes_between(1, isqrt(stop - 1)):
            first = max(p * p - start, -start % p)
            sieve[first::p] = bytes(len(range(first, len(sieve), p)))
        yield from compress(range(start, stop), sieve)


def norms_above(field: Field, p: int) -> list[int]:
    if field.integers.index % p == 0:
        return [prime.norm for prime in primes_above(field, p)]
    return [p ** g.degree() for g, _ in nmod_poly(field.polynomial, p).factor()[1]]


def _split_count(field: Field, p: int) -> int:
    """The number of primes of norm p."""
    if field.integers.index % p == 0:
        return norms_above(field, p).count(p)
    f, x = nmod_poly(field.polynomial, p), nmod_poly([0, 1], p)
    return int(f.gcd(x.pow_mod(p, f) - x).degree())


def leading_factor(degree: int, discriminant: int) -> arb:
    """8·d^(3/2) / (4π²)^n. By the functional equation, the number is this times ζ_F(2)."""
    with precision(_BITS):
        return 8 * arb(discriminant).sqrt() ** 3 / (2 * arb.pi()) ** (2 * degree)


class EulerProduct:
    """An enclosure of ζ_F(2), narrowed on demand."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.bound = 1
        self._known = arb(1)  # the inverse of the product over the primes found
        self._rational = arb(1)  # the same for Q

    def enclosure(self, bound: int) -> arb:
        n = self.field.degree
        with precision(_BITS):
            known, rational, one = self._known, self._rational, arb(1)
            for p in tracked(_primes_between(self.bound, bound), "primes in the zeta value", 4096):
                factor = one - one / (p * p)
                rational *= factor
                if p > _ROOTS_ONLY:
                    known *= factor ** _split_count(self.field, p)
                else:
                    for norm in norms_above(self.field, p):
                        known *= one - one / (norm * norm)
            self._known, self._rational, self.bound = known, rational, max(bound, self.bound)
            # An omitted local factor lies between 1 and the n-th power of Riemann's. Those
            # of higher residue degree that were skipped come to less than exp(n·Σ m⁻⁴).
            tail = (arb.pi() ** 2 / 6 * rational) ** n * (arb(n) / _ROOTS_ONLY**3).exp()
            return one.union(tail) / known


@lru_cache(maxsize=1024)
def _denominator(field: Field) -> int:
    """An integer D such that D/2 times the number is an integer.

    The area of a group over 2π is an integer less a sum of fractions 1/e, where 2cos(π/e) lies
    in the field. A prime power e can do so only if every norm prime to 2e is ±1 modulo 2e. In
    even degree one finite prime P must ramify, which multiplies the area by NP - 1.
    """
    n = field.degree
    norms = [norm for p in _primes_between(1, 60) for norm in norms_above(field, p)]
    denominator = 1 if n % 2 else gcd(*(norm - 1 for norm in norms))
    for p in _primes_between(1, 2 * n + 1):
        e = p
        while 2 * n % fmpz(2 * e).euler_phi() == 0 and all(
            norm % (2 * e) in (1, 2 * e - 1) for norm in norms if gcd(norm, 2 * e) == 1
        ):
            denominator, e = denominator * p, e * p
    return denominator


def is_within_reach(field: Field, seconds: float = _MOST_SECONDS) -> bool:
    """Whether `field_factor` should take less than this. The estimate depends on the field alone."""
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
    n, d = field.degree, field.discriminant
    if not is_within_reach(field):
        raise LimitError("the field's discriminant is too large for the area to be proved")
    if n == 2:  # Siegel: 60·ζ_F(-1) = Σ σ((d - b²)/4), over the b ≡ d mod 2 with b² < d
        terms = tracked(range(d % 2, isqrt(d) + 1, 2), "terms of the zeta value", 4096)
        return fmpq(sum(fmpz((d - b * b) // 4).divisor_sigma(1) << (b > 0) for b in terms), 30)
    if form := abelian_form(field):
        return l_values(form, 2) * 8 / 2**n
    denominator, product = _denominator(field), EulerProduct(field)
    scale, bound = leading_factor(n, d), 8
    while True:
        with precision(_BITS):
            value = scale * product.enclosure(bound) * denominator / 2
            numerator = value.unique_fmpz()
        if numerator is not None:
            return fmpq(2 * numerator, denominator)
        # The width falls like 1/(X log X).
        width = min(2 * float(value.rad()), 1e30)
        bound = int(bound * max(1.1, width / (1 + log(max(width, 1)) / log(bound)) / 2)) + 1
