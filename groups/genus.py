"""The signature of the norm-one group of an Eichler order, by formula and with no domain."""

from collections.abc import Sequence
from functools import cache, lru_cache
from math import factorial, gcd, pi, prod, sqrt

from flint import fmpq, fmpz, fmpz_poly

from fuchsian.algebra.fields.abelian import abelian_form, holds_cosine, l_values
from fuchsian.algebra.fields.field import Field, FieldElement
from fuchsian.algebra.fields.ideals import Ideal
from fuchsian.algebra.fields.primes import Prime, primes_above
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.pari.cm_fields import relative_class_number
from fuchsian.domains.signature import Signature
from fuchsian.support.errors import LimitError, require
from fuchsian.support.progress import checkpoint, note

from .covolume import maximal_covolume
from .zeta import possible_root_orders

GRH = "the genus and the cone points rest on the generalised Riemann hypothesis (GRH)"
_CLASS_GROUP_DEGREE = 14  # of F, if it is not abelian; PARI then works in twice that degree
_MINKOWSKI_BOUND = 2_000_000  # certifying a class group visits every prime up to the field's bound


def greatest_area(genus: int) -> float:
    """No cocompact congruence group of this genus or less has a larger area.

    The curve has a holomorphic map to the sphere of degree d ≤ ⌊(g + 3)/2⌋. Its coordinates,
    centred by a Möbius map, give λ₁·area ≤ 8πd (Yang and Yau 1980). Cone points do no harm, since
    those are smooth invariant functions on the plane, and their energy is conformally invariant.
    And λ₁ ≥ 3/16: Selberg's bound, which holds over every field by Gelbart and Jacquet 1978, and
    passes to quaternion algebras by Jacquet and Langlands.
    """
    return 8 * pi * ((genus + 3) // 2) * 16 / 3


def norm_one_signature(order: Order) -> Signature | None:
    """None if the order is not maximal or Eichler, or if the formula's terms are out of reach."""
    algebra = order.algebra
    if not algebra.ramification.known or order.kind not in ("maximal", "eichler"):
        return None
    try:
        found, assumes_grh = eichler_signature(
            algebra.field, algebra.ramification.primes, order.level
        )
    except LimitError:
        return None
    if assumes_grh:
        note(GRH)
    return found


def eichler_signature(
    field: Field, ramified: Sequence[Prime], level: Ideal
) -> tuple[Signature, bool]:
    """The signature, and whether it assumes GRH. A LimitError says what is out of reach.

    Let K be a quadratic extension of F with w > 2 roots of unity and the unit index Q, and let
    n(m) cone points have as their stabiliser the m-th roots of unity of K. Eichler's count of
    embeddings (Voight, Math. Comp. 78 (2009), section 2) gives, for each even m > 2 that divides w,

        Σ n(km)/km = h(K)/(h(F)·Q·w) · ∏ (the paths at P that ζ_m fixes).

    K is ramified at the split place, so it is not selective, and the count is the same for every
    type of order. Shimizu's area and Gauss-Bonnet then give the genus.

    >>> from fuchsian.algebra.fields.cyclotomic import rationals
    >>> Q = rationals()
    >>> print(*eichler_signature(Q, primes_above(Q, 2) + primes_above(Q, 11), {}))
    (0; 2,2,3,3,3,3) False
    """
    area, orders = maximal_covolume(field, ramified, level), root_orders(field)
    points, assumes_grh = dict[int, int](), False
    for m in sorted(orders, reverse=True):
        if embeddings := _embeddings(field, m, ramified, level):
            mass, is_proved = _mass(field, max(w for w in orders if w % m == 0))
            larger = sum(fmpq(n, 2 * e) for e, n in points.items() if 2 * e % m == 0)
            points[m // 2] = _whole(m * (mass * embeddings - larger))
            assumes_grh |= not is_proved
    # The matrix algebra over Q has Σ φ(gcd(d, N/d)) cusps, where d runs over the divisors of N.
    factors = (q.p ** (k // 2) + q.p ** ((k - 1) // 2) for q, k in level.items())
    cusps = prod(factors) if field.degree == 1 and not ramified else 0
    cones = sum(n - fmpq(n, e) for e, n in points.items())
    genus = _whole(1 + (area / 2 - cones - cusps) / 2)
    return Signature(genus, points, cusps=cusps), assumes_grh


def _whole(count: fmpq) -> int:
    require(count.q == 1 and count >= 0, "genus", "the formula does not give a whole number")
    return int(count)


@lru_cache(maxsize=256)
def root_orders(field: Field) -> list[int]:
    """The even m > 2 for which 2cos(2π/m) lies in the field."""
    likely = possible_root_orders(field)
    if form := abelian_form(field):
        return [m for m in likely if holds_cosine(form, m)]
    return [m for m in likely if m <= 6 or field.solve(*fmpz_poly.cos_minpoly(m).coeffs())]


@lru_cache(maxsize=1024)
def root_trace(field: Field, m: int) -> FieldElement:
    """ζ + 1/ζ for a primitive m-th root of unity, where m is one of `root_orders`."""
    return field.solve(*fmpz_poly.cos_minpoly(m).coeffs())[0]


@lru_cache(maxsize=1024)
def _mass(field: Field, w: int) -> tuple[fmpq, bool]:
    """h(K)/(h(F)·Q·w) = 2⁻ⁿ·L(0, K/F) for K = F(ζ_w), and whether it is proved."""
    n = field.degree
    if form := abelian_form(field):
        return l_values(form, 1, w) / 2**n, True
    if n > _CLASS_GROUP_DEGREE:
        raise LimitError(
            "the genus needs class numbers, which are out of reach past degree "
            f"{_CLASS_GROUP_DEGREE} unless the field is abelian"
        )
    checkpoint(f"the class number of the field with the {w}-th roots of unity")
    trace = root_trace(field, w)
    root = field.discriminant * sqrt(abs((trace * trace - 4).norm()))  # at least √|d_K|
    prove = root * factorial(2 * n) / (pi * n * n) ** n <= _MINKOWSKI_BOUND
    return relative_class_number(field.polynomial, trace.poly, field(1).poly, prove) / w, prove


def _embeddings(field: Field, m: int, ramified: Sequence[Prime], level: Ideal) -> int:
    """The product of the local factors. They are 1 away from the discriminant, the level and m."""
    over_m = (prime for p, _ in fmpz(m).factor() for prime in primes_above(field, int(p)))
    return prod(1 - _root_shape(m, prime)[0] for prime in ramified) * prod(
        fixed_paths(prime.norm, *_root_shape(m, prime), level.get(prime, 0))
        for prime in {*level, *over_m} - set(ramified)
    )


@lru_cache(maxsize=4096)
def _root_shape(m: int, prime: Prime) -> tuple[int, int]:
    """`local_shape` of ζ_m. As a rule that needs no trace, which is costly in high degree."""
    tame = m // gcd(m, prime.p ** m.bit_length())
    if tame > 2:  # ζ and 1/ζ differ modulo P
        return 1 if prime.norm % tame == 1 else -1, 0
    if prime.p > 2 and prime.ramification_index * 2 == fmpz(m).euler_phi():  # P = (ζ - 1/ζ)²
        return 0, 0
    return local_shape(root_trace(prime.field, m), prime.field(1), prime)


def local_shape(trace: FieldElement, norm: FieldElement, prime: Prime) -> tuple[int, int]:
    """For x of this trace and norm: 1, 0 or -1 as P splits, ramifies or is inert in F(x), and the
    exponent of P in the conductor of Z_F[x].

    That exponent is how often a shift of x can be divided by P and stay integral.
    """
    tau, conductor = prime.anti_uniformiser, 0
    while len(roots := prime.roots(norm, -trace, 1)) == 1:
        trace, norm = trace - 2 * roots[0], norm - roots[0] * (trace - roots[0])
        if prime.residue(norm * tau) != 0:
            break
        trace, norm, conductor = trace * tau, norm * tau * tau, conductor + 1
    return len(roots) - 1, conductor


@cache
def fixed_paths(q: int, symbol: int, radius: int, length: int) -> int:
    """The paths of this length, in the (q + 1)-regular tree, that ζ fixes; for each core vertex.

    They are the Eichler orders of level P^length that hold ζ. It fixes what lies within `radius` of
    a core: a line, an edge or a vertex, in which each vertex has 1 + symbol neighbours.
    """

    def going_out(depth: int, steps: int) -> int:
        return int(q**steps) if depth + steps <= radius else 0

    def along_core(ahead: int, branches: int, steps: int) -> int:
        if not steps:
            return 1
        onward = ahead and ahead * along_core(symbol, q - symbol, steps - 1)
        return onward + branches * going_out(1, steps - 1)

    def going_in(depth: int, steps: int) -> int:
        """Having just arrived from a vertex further out."""
        if depth == 0 or not steps:
            return along_core(1 + symbol, q - symbol - 1, steps)
        return going_in(depth - 1, steps - 1) + (q - 1) * going_out(depth + 1, steps - 1)

    paths = along_core(1 + symbol, q - symbol, length)
    for depth in range(1, radius + 1):
        inward = going_in(depth - 1, length - 1) if length else 0
        paths += (q - symbol) * q ** (depth - 1) * (going_out(depth, length) + inward)
    return paths
