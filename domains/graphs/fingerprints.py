"""Group elements as matrices modulo primes, which tells them apart exactly.

Let k be a word that is not a scalar, but is one modulo an ideal 𝔞. We bound the norm of 𝔞 by the
length of the word. So a larger 𝔞 separates all words up to a given length.

Most groups have integral traces and no parabolic element. Scale k to determinant 1. If it is 1
modulo 𝔞, then 𝔞² divides det(k - 1) = 2 - Tr k, which is not zero. That is at most 4 at each
ramified place, and 2 + 2‖k‖ at each split one. For norms other than 1 the scaling fixes no sign, so
k is only ±1 modulo each prime. The same then holds of (Tr k)² - 4, with twice as many primes.

In any other group, scale the generators to have integral coordinates. Then 𝔞 divides a coordinate
of k that is not zero. This takes more primes, since every real place counts.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations_with_replacement, islice

import numpy as np
from flint import arb, fmpq_poly, fmpz, nmod, nmod_poly
from numpy.typing import NDArray

from fuchsian.algebra.balls import precision
from fuchsian.algebra.fields.field import Field, Place
from fuchsian.algebra.orders.lattice import action, span
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.domain import Domain
from fuchsian.domains.hyperbolic import norm_squared
from fuchsian.support.progress import checkpoint

from .numbering import Keys

Residues = NDArray[np.int64]  # the last three axes are the prime, the row and the column
_BITS = 31  # so that a sum of two products fits in an int64


def _values(polys: Iterable[fmpq_poly], p: int, w: int) -> list[int]:
    return [int(nmod_poly(x.numer(), p)(w) / nmod(x.denom(), p)) for x in polys]


@lru_cache(maxsize=4096)
def _simple_roots(field: Field, p: int) -> list[int]:
    checkpoint("choosing primes")
    f, x = nmod_poly(field.polynomial, p), nmod_poly([0, 1], p)
    linear = f.gcd(x.pow_mod(p, f) - x)  # in high degree, far quicker than factoring f
    return sorted(int(w) for w, _ in linear.roots() if f.derivative()(w) != 0)


def reductions(elements: Sequence[Quaternion], bits: int) -> Iterator[tuple[int, Residues]]:
    """For distinct primes of norm p just below 2^bits: p, and the elements' matrices there, with
    determinant 1 and each up to sign."""
    algebra, norms = elements[0].algebra, [g.norm() for g in elements]
    number = {norm: k for k, norm in enumerate(dict.fromkeys(norms))}
    kinds = [number[norm] for norm in norms]
    squares = [x.poly for x in (algebra.a, *number)]
    polys = [algebra.b.poly, *(poly for g in elements for poly in g.polys)]
    denominators = {poly.denom() for poly in squares + polys}
    for p in range(2**bits - 1, 2 ** (bits - 1), -2):
        if not fmpz(p).is_prime() or any(d % p == 0 for d in denominators):
            continue
        for w in _simple_roots(algebra.field, p):
            values = _values(squares, p, w)
            if not all(pow(value, p // 2, p) == 1 for value in values):
                continue
            root, *sizes = (int(nmod(value, p).sqrt()) for value in values)
            scales = np.array([pow(min(size, p - size), -1, p) for size in sizes])[kinds]
            b, *coordinates = _values(polys, p, w)
            if b:
                x, y, z, t = np.array(coordinates, np.int64).reshape(-1, 4).T * scales % p
                y, t = y * root % p, t * root % p
                entries = np.stack([x + y, z + t, (z - t) * b, x - y], axis=-1)
                yield p, entries.reshape(-1, 2, 2) % p


def _operator_norm(element: Quaternion, place: Place) -> arb:
    """At a split place, with determinant ±1, as seen from the fixed point of I, J or K."""
    a, b = place(element.algebra.a), place(element.algebra.b)
    weights = (1, -a, -b, a * b)
    size = sum(abs(c * place(x) ** 2) for c, x in zip(weights, element.coordinates, strict=True))
    size = (size / abs(place(element.norm()))).upper()  # |A|² + |B|², where |A|² - |B|² = ±1
    return ((size + 1) / 2).sqrt() + ((size - 1) / 2).sqrt()


def _has_integral_traces(generators: Sequence[Quaternion]) -> bool:
    """It is enough that the generators and their products in pairs have them (Serre, Trees, I.6.5).

    The trace of a product is bilinear, so a few elements with the same span serve for each norm.
    """
    one = generators[0].algebra.basis[0]
    by_norm = {one.norm(): [one]}
    for g in generators:
        by_norm.setdefault(g.norm(), []).append(g)
    few = [
        (g, norm)
        for norm, alike in by_norm.items()
        for g in (span(alike).generators if len(alike) > 8 else alike)
    ]
    pairs = combinations_with_replacement(few, 2)
    squares = {(g * h).trace() ** 2 / (m * n) for (g, m), (h, n) in pairs}
    return all(x.poly.denom() == 1 or action(x).charpoly().denom() == 1 for x in squares)


def _coordinate_size(element: Quaternion) -> arb:
    """The product over all places of |x| + |y√a| + |z√b| + |t√ab|, which is submultiplicative,
    for a multiple whose coordinates are integral once a and b are made so."""
    a, b = element.algebra.a, element.algebra.b
    scales = (1, a.poly.denom(), b.poly.denom(), a.poly.denom() * b.poly.denom())
    scale = math.lcm(*(int((x / k).denom()) for x, k in zip(element.polys, scales, strict=True)))
    squares = [c * x * x for c, x in zip((1, a, b, a * b), element.coordinates, strict=True)]
    sizes = (sum(abs(place(x)).sqrt() for x in squares) for place in a.field.places)
    return math.prod(scale * size for size in sizes)


@lru_cache(maxsize=4)
def _bits(domain: Domain) -> tuple[float, float]:
    """To separate the words of length n, log₂ of the ideal's norm must pass A + B·n."""
    generators = domain.generators
    with precision(domain.working_bits):
        if domain.cusps or not _has_integral_traces(generators):
            largest = max(_coordinate_size(g).upper() for g in generators)
            return 0, 2 * float(largest.log_base(2)) + 1e-6
        norms = [max(norm_squared(m).upper() for m in domain.side_matrices()).sqrt()]
        for place in set(domain.algebra.split_places) - {domain.chart.place}:
            norms.append(max(_operator_norm(g, place).upper() for g in generators))
        letter = float(sum(norm.log_base(2) for norm in norms)) + 1e-6
    times = 1 if all(g.norm() == 1 for g in generators) else 2
    return times * domain.algebra.field.degree, times * letter


class Fingerprints:
    """Residues that separate all elements of a domain's group up to a word length."""

    def __init__(self, domain: Domain, length: int) -> None:
        self.length, self._norm_one = length, all(g.norm() == 1 for g in domain.generators)
        fixed, per_letter = _bits(domain)
        count = int((fixed + length * per_letter) // (_BITS - 1)) + 1
        found = list(islice(reductions(domain.sides, _BITS), count))
        self._primes = np.array([p for p, _ in found]).reshape(-1, 1, 1)
        self.sides: Residues = np.stack([matrices for _, matrices in found], axis=1)
        self.identity: Residues = np.tile(np.eye(2, dtype=np.int64), (1, len(found), 1, 1))

    def product(self, first: Residues, second: Residues) -> Residues:
        result: Residues = first @ second % self._primes
        return result

    def keys(self, residues: Residues) -> Keys:
        """A row for each element, the same for all its multiples. It is one of their residues."""
        rows = residues.reshape(-1, *self.identity.shape[1:]).astype(np.int32)
        signed = slice(1 if self._norm_one else None)  # the primes that choose a sign
        # The top row of an invertible matrix is not zero, so it fixes the sign.
        left, right = rows[:, signed, :1, :1], rows[:, signed, :1, 1:]
        flip = np.where(left != 0, left, right) > self._primes[signed] // 2
        np.subtract(self._primes.astype(np.int32), rows, out=rows, where=flip & (rows != 0))
        return rows.reshape(len(rows), self.identity.size)
