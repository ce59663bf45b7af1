"""Real abelian fields: recognising them, listing them, and the exact values of their L-series."""

import heapq
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from math import gcd, lcm

from flint import dirichlet_char, fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_poly

from fuchsian.algebra.factoring import rational_primes
from fuchsian.support import limits
from fuchsian.support.progress import tracked

from .field import Field
from .periods import AbelianField, abelian_fields, abelian_fields_of_discriminant


@lru_cache(maxsize=256)
def abelian_form(field: Field) -> AbelianField | None:
    """The field as a subfield of Q(ζ_m), if it is one for an m within the limit on conductors."""
    if field.degree == 1:
        return AbelianField(1, frozenset([0]))
    for p in islice(rational_primes(100), 6):  # in a Galois field, the factors have one degree
        factors = nmod_poly(field.polynomial, p).factor()[1]
        if all(k == 1 for _, k in factors) and len({g.degree() for g, _ in factors}) > 1:
            return None
    known = list(abelian_fields_of_discriminant(field.degree, field.discriminant))
    for form in sorted(known, key=lambda form: form.polynomial != field.polynomial):
        if form.polynomial == field.polynomial or field.solve(*form.polynomial.coeffs()):
            return form
    return None


def abelian_by_discriminant(degree: int) -> Iterator[AbelianField]:
    """The real abelian fields of a degree above 1, up to the limit on conductors.

    The characters that lack some prime power of the conductor m form a proper subgroup. So the
    discriminant is at least m^(n - n/p), where p is the least prime factor of the degree n.
    """
    exponent = degree - degree // int(min(fmpz(degree).factor())[0])
    heap: list[tuple[int, int, int, AbelianField]] = []
    for m in tracked(range(5, limits.CONDUCTOR + 1), "conductors of abelian fields", 64):
        for position, form in enumerate(abelian_fields(m, degree)):
            heapq.heappush(heap, (form.discriminant, m, position, form))
        while heap and (heap[0][0] <= m**exponent or m == limits.CONDUCTOR):
            yield heapq.heappop(heap)[-1]


def holds_cosine(form: AbelianField, m: int) -> bool:
    """Whether 2cos(2π/m) lies in the field: whatever fixes the field must fix it."""
    lifts = (g + form.m * k for g in form.group for k in range(m))
    return all(g % m in (1, m - 1) for g in lifts if gcd(g, m) == 1)


def l_values(form: AbelianField, k: int, roots: int = 1) -> fmpq:
    """|∏ L(1 - k, χ)| over the characters χ of the field F(ζ_roots) with χ(-1) = (-1)^k.

    For a primitive χ of conductor f, L(1 - k, χ) = -f^(k-1)/k · Σ χ(a)·B_k(a/f) over 1 ≤ a ≤ f
    (Washington, Introduction to Cyclotomic Fields, theorem 4.2). The conjugates of χ together
    give the norm of that sum, which is a resultant.

    >>> l_values(AbelianField(5, frozenset([1, 4])), 2)  # ζ(-1) of Q(√5)
    1/30
    """
    modulus, bernoulli, value = lcm(form.m, roots), fmpq_poly.bernoulli_poly(k), fmpq(1)
    group = [g for g in range(1, modulus + 1, roots) if g % form.m in form.group]
    for f in (f for f in range(1, modulus + 1) if modulus % f == 0):
        units, seen = [a for a in range(1, f + 1) if gcd(a, f) == 1], set[int]()
        for number in units:  # in Conrey's numbering, χ^j has the number of χ to the power j
            chi = dirichlet_char(f, number)
            if number in seen or chi.parity() != k % 2 or not chi.is_primitive():
                continue
            if any(chi.chi_exponent(g) for g in group):
                continue
            order, exponent = int(chi.order()), int(chi.group().exponent())
            seen.update(pow(number, j, f) for j in range(order) if gcd(j, order) == 1)
            sums = [fmpq(0)] * order
            for a in units:
                sums[int(chi.chi_exponent(a)) * order // exponent] += bernoulli(fmpq(a, f))
            cyclotomic = fmpq_poly(fmpz_poly.cyclotomic(order))
            value *= cyclotomic.resultant(fmpq_poly(sums) * f ** (k - 1) / k)
    return abs(value)
