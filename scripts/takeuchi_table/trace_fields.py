"""The fields that can carry an arithmetic group of signature (1;e), found without any table.

Let c = 2 - 2cos(π/e), and let X be the least squared trace of a reduced triple. X generates the
field, lies in (4, 9) at the split place, and in (0, c) at every other. A norm bounds its degree
over Q(c), and Rolle's theorem lists its minimal polynomials one coefficient at a time.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from math import comb, prod

from flint import arb, arb_poly, fmpq, fmpz, fmpz_poly

from fuchsian.algebra.balls import midpoint, precision
from fuchsian.algebra.fields.cyclotomic import real_cyclotomic_field
from fuchsian.algebra.fields.field import FieldElement, Place
from fuchsian.groups.triples.triple import double_cosine
from fuchsian.support.errors import UndecidedError
from fuchsian.support.progress import checkpoint

from .boxes import BITS, box_points

# With k = φ(2e)/2 ≥ √e/2, N(c) ≤ 2 and c ≥ 4/e², the bound below needs 2^√e < 81·e⁴.
_LARGEST_ORDER = 3000


def possible_degrees() -> Iterator[tuple[int, int]]:
    """Each pair (e, degree of the field) that a norm does not rule out."""
    for e in range(2, _LARGEST_ORDER):
        n = k = int(fmpz(2 * e).euler_phi()) // 2
        while _has_room(e, k, n):
            yield e, n
            n += k


def _has_room(e: int, k: int, n: int) -> bool:
    """Whether a non-zero algebraic integer made from X can have a norm of size 1 or more."""
    if e == 2:  # X(2 - X)(X - 1)² is at most 1/4 on (0, 2)
        return bool(4 ** (n - 1) < 9 * 7 * 8**2)
    # X(c - X) is at most c²/4 on (0, c), and c is a unit unless e is a power of 2.
    norm = 2 ** (n // k) if e.bit_count() == 1 else 1
    c = 2 - 2 * arb.cos_pi_fmpq(fmpq(1, e))
    return not 81 * norm**2 < c * c * 4 ** (n - 1)


def least_square_polynomials(e: int, degree: int) -> Iterator[fmpz_poly]:
    """Irreducible polynomials of this degree, among which is that of every possible X."""
    base = real_cyclotomic_field(2 * e)
    cosine = double_cosine(base.places[-1], e)
    assert cosine is not None
    for coefficients in _extensions([base(1)], degree // base.degree, 2 - cosine):
        polynomial = _norm(coefficients)
        if polynomial.factor()[1] == [(polynomial, 1)] and len(_real_roots(polynomial)) == degree:
            yield polynomial


def _extensions(known: list[FieldElement], m: int, c: FieldElement) -> Iterator[list[FieldElement]]:
    """The polynomials of degree m over Q(c) that end in the known coefficients."""
    if len(known) > m:
        yield known
        return
    checkpoint("listing the polynomials of squared traces")
    # The known coefficients fix a derivative up to its constant term.
    terms = [0 * c, *(comb(m - len(known) + i, i) * a for i, a in enumerate(known, 1))]
    slope = [i * a for i, a in enumerate(terms)][1:]
    turns = _real_roots(_norm(slope))
    ranges = []
    for place in c.field.places:
        with precision(BITS):
            own = [t for t in turns if _embedded(slope, place)(t).contains(0)]
            if len(own) < len(known) - 1:
                return
            if len(own) >= len(known):
                raise UndecidedError("two roots are too close to be told apart")
            ranges.append(_constant_range(_embedded(terms, place), own, place, c, m))
    for constant in box_points(c.field, ranges):
        yield from _extensions([constant, *known], m, c)


def _constant_range(
    g: arb_poly, turns: Sequence[arb], place: Place, c: FieldElement, m: int
) -> tuple[arb, arb]:
    """Bounds on a, if g + a changes sign between its turning points and the interval's ends."""
    split, end = place == place.field.places[-1], place(c, BITS)
    # At the split place, the largest root lies between those of the same derivative of
    # t^(m-1)·(t - 4) and of (t - c)^(m-1)·(t - 9), and every other root is below c.
    share = arb(g.degree()) / m
    top = end + (9 - end) * share if split else end
    values = [-g(t) for t in (top, *reversed(turns), arb(0))]
    lows, highs = values[::2], values[1::2]
    if split and end < 4 * share:
        highs.append(-g(4 * share))
    if split and any(end < t for t in (4 * share, *turns)):
        highs.append(-g(end))
    return reduce(arb.max, lows), reduce(arb.min, highs)


def _embedded(coefficients: Sequence[FieldElement], place: Place) -> arb_poly:
    return arb_poly([place(a, BITS) for a in coefficients])


def _norm(coefficients: Sequence[FieldElement]) -> fmpz_poly:
    with precision(BITS):
        conjugates = (_embedded(coefficients, place) for place in coefficients[0].field.places)
        return prod(conjugates, start=arb_poly([1])).unique_fmpz_poly()


def _real_roots(polynomial: fmpz_poly) -> list[arb]:
    with precision(BITS):
        return sorted((z.real for z, _ in polynomial.complex_roots() if z.imag == 0), key=midpoint)
