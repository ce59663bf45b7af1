"""A pair (a, b) of low degree in w, for fields whose integers are long when written in w.

Let b be totally negative and 1 modulo 4, and let the primes that should ramify be inert in F(√b).
Let a be those primes times one more, and a square modulo b. By Hilbert reciprocity that last prime
is harmless. A polynomial with one root between the split place and the others has the right signs.
"""

import random
from collections.abc import Iterator, Sequence
from itertools import islice
from math import prod

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly

from fuchsian.algebra import lattices
from fuchsian.algebra.factoring import digits
from fuchsian.algebra.fields.field import Field, FieldElement, Place
from fuchsian.algebra.fields.primes import Prime, primes_above, primes_dividing
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.algebra.quaternions.local import quadratic_extension
from fuchsian.support.progress import checkpoint, tracked

from .cones import Floats, nearest_planes, uniform

_RATIONAL = (3, 7, 11, 19, 23, 31, 43, 47, 59, 67, 71, 79, 83)
_MOST_CONDITIONS = 4  # each prime of b halves the share of the a that will do
_MOST_DIGITS = 300  # of a prime, whose proof would take seconds past that
_MOST_DEGREE, _MOST_STEPS = 12, 24
_BATCH, _BATCHES, _TRIES = 512, 200, 30_000


def short_algebra(place: Place, ramified: Sequence[Prime]) -> QuaternionAlgebra | None:
    """An algebra that splits at this real place only and ramifies at exactly these primes.

    None if the bounded search finds nothing.
    """
    field, degree = place.field, 2 + sum(prime.residue_degree for prime in ramified)
    multiples = _multiples(field, ramified, degree) if degree <= _MOST_DEGREE else None
    second = next(_second_entries(field, ramified), None) if multiples else None
    if multiples is None or second is None:
        return None
    (b, conditions), (lattice, known) = second, multiples
    for a in _with_signs(field, lattice, [1 if v == place else -1 for v in field.places]):
        if all((r := prime.residue(a)) != 0 and r.is_square() for prime in conditions):
            rest = abs(int(a.norm().p)) // known
            if digits(rest) > _MOST_DIGITS:
                break
            if fmpz(rest).is_probable_prime():
                hints = [rest, *(prime.p for prime in (*ramified, *conditions))]
                algebra = QuaternionAlgebra.of_pair(a, b, hints)
                if algebra.split_places == [place] and algebra.ramification.primes == sorted(
                    ramified
                ):
                    return algebra
    return None


def _second_entries(
    field: Field, ramified: Sequence[Prime]
) -> Iterator[tuple[FieldElement, list[Prime]]]:
    """Each with its few primes. No rational will do for a prime of even degree."""

    def is_inert(b: FieldElement) -> bool:
        root = QuaternionAlgebra.of_pair(b, b)(0, 1)
        return all(quadratic_extension(root, prime).kind == "inert" for prime in ramified)

    for b, q in ((field(-q), q) for q in _RATIONAL):
        if is_inert(b) and len(primes := primes_dividing(b, q)) <= _MOST_CONDITIONS:
            yield b, primes
    for x in _with_signs(field, lattices.identity(3), [-1] * field.degree):
        b = 4 * x + 1
        q = abs(int(b.norm().p))
        if fmpz(q).is_probable_prime() and is_inert(b) and set(b.signs()) == {-1}:
            yield b, primes_dividing(b, q)


def _multiples(field: Field, ramified: Sequence[Prime], degree: int) -> tuple[fmpz_mat, int] | None:
    """A lattice of polynomials whose valuation is, as a rule, odd at these primes and even at the
    others over the same p; and the norm of their common factor.

    Where w has one residue at several primes, only higher powers tell those apart.
    """
    unit = basis = lattices.identity(degree + 1)
    primes = [q for p in sorted({prime.p for prime in ramified}) for q in primes_above(field, p)]
    for _ in range(_MOST_STEPS):
        elements = [field(fmpz_poly(row)) for row in basis.tolist()]
        least = {q: _least_valuation(q, elements) for q in primes}
        prime = next((q for q in primes if least[q] % 2 != (q in ramified)), None)
        if prime is None:
            return basis, prod(q.norm**k for q, k in least.items())
        scale = prime.anti_uniformiser ** least[prime] if least[prime] else 1
        residues = [list(map(int, prime.residue(x * scale).to_list())) for x in elements]
        rows = lattices.left_kernel(residues, prime.p) + (prime.p * unit).tolist()
        basis = lattices.hermite(rows).numer_denom()[0] * basis
    return None


def _least_valuation(prime: Prime, elements: Sequence[FieldElement]) -> int:
    return (
        0 if any(prime.residue(x) != 0 for x in elements) else min(map(prime.valuation, elements))
    )


def _with_signs(field: Field, lattice: fmpz_mat, signs: list[int]) -> Iterator[FieldElement]:
    """Polynomials of the lattice that seem to have these signs at the places, small ones first."""
    roots = np.array([float(root) for root in field.roots(64)])
    powers = np.vander(roots, lattice.nrows(), increasing=True).T
    gram = fmpz_mat([[round(x * 2**20) for x in row] for row in powers.tolist()])
    lattice = lattices.reduce_gram(lattice * gram * (lattice * gram).transpose()) * lattice
    basis = np.array(lattices.integer_rows(lattice), float) @ powers
    rows = islice(_rounded(basis, roots, np.array(signs)), _TRIES)
    for row in tracked(rows, "searching for a short pair", 256):
        yield field(fmpz_poly((fmpz_mat([row]) * lattice).entries()))


def _rounded(basis: Floats, roots: Floats, signs: Floats) -> Iterator[list[int]]:
    """Lattice points near growing multiples of a shape that has the signs."""
    generator, seen = random.Random(0), set()
    changes = np.flatnonzero(np.diff(signs))
    scale = float(np.linalg.norm(basis, axis=1).min())
    for _ in range(_BATCHES):
        checkpoint("searching for a short pair")
        draws = uniform(generator, _BATCH, len(changes) + 1 + len(basis))
        shapes = np.tile(np.full_like(roots, signs[-1]), (_BATCH, 1))
        for k, gap in enumerate(changes):
            shapes *= roots - (roots[gap] + draws[:, k] * (roots[gap + 1] - roots[gap]))[:, None]
        shapes *= (scale * (0.5 + draws[:, len(changes)]) / np.linalg.norm(shapes, axis=1))[:, None]
        jitter = (draws[:, -len(basis) :] - 0.5) * 4
        points = nearest_planes(basis, shapes, jitter)[:, : len(basis)]
        inside = points[(points @ basis * signs > 0).all(axis=1)].astype(np.int64)
        new = [row for row in dict.fromkeys(map(tuple, inside.tolist())) if row not in seen]
        seen.update(new)
        yield from map(list, new)
        scale *= 1.3 if len(new) < _BATCH / 8 else 1.0
