"""The invariant trace field of a triangle group, and the list of the arithmetic ones.

With m = 2·lcm(p, q, r), a unit k modulo m conjugates 2cos(π/s) to 2cos(kπ/s). So the real places
of the field are the cosets of the units that fix the squares of the three traces and their product.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations_with_replacement, product
from math import gcd, lcm, prod

from flint import arb, arb_mat, fmpz, fmpz_poly

from fuchsian.algebra.balls import midpoint, nearest_integer, precision
from fuchsian.algebra.fields.field import FieldElement, Place, number_field
from fuchsian.algebra.fields.periods import AbelianField
from fuchsian.groups.cones import CUSP, angle
from fuchsian.support import limits
from fuchsian.support.errors import LimitError
from fuchsian.support.progress import tracked

_BITS = 256
_LARGEST_ARITHMETIC_ORDER = 1076  # see `_possible_orders`


def _units(modulus: int) -> Iterator[int]:
    return (k for k in range(1, modulus + 1) if gcd(k, modulus) == 1)


def _cosine_sign(numerator: int, denominator: int) -> int:
    """The sign of cos(π·numerator/denominator)."""
    quarter, rest = divmod(2 * numerator % (4 * denominator), denominator)
    return 0 if quarter % 2 and not rest else 1 if quarter in (0, 3) else -1


def _finite(orders: Sequence[float]) -> list[int]:
    return [int(s) for s in orders if s != CUSP]


def _fixes(k: int, orders: Sequence[int]) -> bool:
    squares = all(k % s in (1, s - 1) for s in orders)
    return squares and prod(_cosine_sign(k, s) for s in orders) >= 0


def invariant_traces(orders: Sequence[float]) -> tuple[list[FieldElement], FieldElement, Place]:
    """The squares of the traces and their product, with the place at which they are as named."""
    m = 2 * lcm(*(finite := _finite(orders)))
    # At most 16 units fix the squares, so a large φ(m) is refused before any is listed.
    count = int(fmpz(m).euler_phi())
    fixing = [k for k in _units(m) if _fixes(k, finite)] if count <= 16 * limits.DEGREE else [1]
    if count > limits.DEGREE * len(fixing):
        raise LimitError(f"the group's field has a degree past the limit of {limits.DEGREE}")
    # The conductor is the least modulus at which the subgroup has the same index.
    parts = (
        AbelianField(d, frozenset(k % d for k in fixing)) for d in range(1, m + 1) if m % d == 0
    )
    abelian = next(f for f in parts if f.degree * len(fixing) == count)
    field = number_field(abelian.polynomial if abelian.degree > 1 else fmpz_poly([0, 1]))
    lifts = {abelian.place_of(k): k for k in _units(m)} if abelian.degree > 1 else {0: 1}
    with precision(_BITS):
        rows = []
        for _, k in sorted(lifts.items()):
            traces = [2 * arb.cos_pi_fmpq(k * angle(s)) for s in orders]
            rows.append([*(trace * trace for trace in traces), prod(traces)])
        solved = field.integers.embeddings(_BITS).transpose().solve(arb_mat(rows))
    columns = ([nearest_integer(midpoint(x)) for x in row] for row in solved.transpose().tolist())
    *squares, product_ = map(field.integers.element, columns)
    return squares, product_, field.places[abelian.place_of(1) if abelian.degree > 1 else 0]


def is_arithmetic(orders: Sequence[float]) -> bool:
    """Whether the algebra ramifies at every other real place, decided in integers.

    It splits where u² + v² + w² + uvw > 4. With the angles A, B, C = kπ/p, kπ/q, kπ/r, the
    difference is 16 times the product of cos((A ± B ± C)/2) over the four choices of sign.

    >>> is_arithmetic((2, 3, 11)), is_arithmetic((2, 3, 13))
    (True, False)
    """
    m = 2 * lcm(*(finite := _finite(orders)))
    a, b, c = (0 if s == CUSP else m // int(2 * s) for s in orders)
    sums = [a + i * b + j * c for i, j in product((1, -1), repeat=2)]
    splitting = (k for k in _units(m) if prod(_cosine_sign(k * x, m) for x in sums) > 0)
    return all(_fixes(k, finite) for k in splitting)


def _possible_orders() -> Iterator[int]:
    """The orders s whose field Q(ζ_s)⁺ has a root discriminant below (4π²)^(2/3) < 11.6.

    The squares of an arithmetic triangle group generate a group of area below 8π inside a norm-one
    group, whose area is above 8π·d^(3/2)/(4π²)ⁿ. That bounds the root discriminant of F, and so of
    its subfields. That of Q(ζ_s)⁺ is at least s/(2·∏ p^(1/(p-1))) ≥ √(s/8), so s < 8·11.6² < 1077.
    """
    for s in range(2, _LARGEST_ARITHMETIC_ORDER + 1):
        real = AbelianField(s, frozenset({1, s - 1}))
        if real.discriminant * 10**real.degree < 116**real.degree:
            yield s


@cache
def arithmetic_orders(cusps: bool = False) -> list[tuple[float, ...]]:
    """Every arithmetic triangle group that is compact, or every one that has a cusp.

    With a cusp every real place splits, so the field is Q and 4cos²(π/s) is an integer.
    """
    possible = (2, 3, 4, 6, CUSP) if cusps else _possible_orders()
    triples = tracked(combinations_with_replacement(possible, 3), "testing triangles")
    wanted = (t for t in triples if (CUSP in t) == cusps and sum(map(angle, t)) < 1)
    return list(filter(is_arithmetic, wanted))
