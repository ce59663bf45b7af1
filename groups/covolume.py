"""The exact area of the norm-one group of any order.

The formula is Shimizu's, with local factors as in Voight, Quaternion Algebras, chapters 26, 39.
"""

from collections.abc import Iterable
from math import pi, prod

from flint import fmpq

from fuchsian.algebra.balls import midpoint
from fuchsian.algebra.fields.field import Field
from fuchsian.algebra.fields.ideals import Ideal
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.orders.local_units import norm_one_density
from fuchsian.algebra.orders.normalizer import COSETS
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.support import limits
from fuchsian.support.errors import LimitError

from .zeta import field_factor, is_within_reach, leading_factor, zeta_enclosures

HUGE_AREA = 1e300  # estimates stop here, short of overflow
_CHEAP_SECONDS = 0.05
_CHEAP_DEGREE = 8  # for the local factors of an order that is not Eichler


def covolume(order: Order) -> fmpq:
    """area/π of the quotient of the plane by the order's units of norm one; proved."""
    return _order_factor(order) * field_factor(order.algebra.field)


def maximal_covolume(
    field: Field, ramified_primes: Iterable[Prime], level: Ideal | None = None
) -> fmpq:
    """area/π for a maximal order, or an Eichler order of the level, with no need of the order."""
    return _eichler_factor(ramified_primes, level or {}) * field_factor(field)


def cheap_covolume(algebra: QuaternionAlgebra, order: Order | None = None) -> fmpq | None:
    """area/π for the order, or for a maximal one; None if it is unknown or would take long."""
    field = algebra.field
    if not algebra.ramification.known or not is_within_reach(field, _CHEAP_SECONDS):
        return None
    if order is None:
        return maximal_covolume(field, algebra.ramification.primes)
    is_cheap = order.kind in ("maximal", "eichler") or field.degree <= _CHEAP_DEGREE
    return covolume(order) if is_cheap else None


def larger_index(group: str, field: Field, ramified: Iterable[Prime], level: Ideal) -> int:
    """The index of the norm-one group of a maximal or Eichler order in one of its groups."""
    if group == "norm-one":
        return 1
    return len(COSETS[group](field, dict.fromkeys(ramified, 1) | dict(level)))


def least_covolume(degree: int, discriminant: int) -> fmpq:
    """A strict lower bound on area/π of a norm-one group, over fields of this discriminant or more.

    In even degree an odd number of real places ramify, and so some prime P does too. With its
    factor of ζ_F(2), it multiplies the area by (NP - 1)/(1 - NP⁻²) = NP²/(NP + 1) ≥ 4/3.
    """
    least = midpoint(leading_factor(degree, discriminant).lower())
    return least if degree % 2 else least * 4 / 3


def least_area(field: Field) -> float:
    """A lower bound on the area (not over π) of every norm-one group over the field."""
    return min(pi * float(leading_factor(field.degree, field.discriminant)), HUGE_AREA)


def area_estimate(order: Order) -> float:
    """The area (not over π) to about 1%; only its size if the local factors are out of reach."""
    algebra = order.algebra
    if algebra.field.degree > limits.LATTICE_DEGREE or not algebra.ramification.known:
        factor = fmpq(order.discriminant_norm)
    else:
        factor = _order_factor(order)
    zeta = next(zeta_enclosures(algebra.field)).lower()
    return min(least_area(algebra.field) * float(zeta * factor), HUGE_AREA)


def _order_factor(order: Order) -> fmpq:
    """The norm of the discriminant, times the matrix ring's density over the order's at each of
    its primes (Voight, chapter 39)."""
    if not order.algebra.ramification.known:
        raise LimitError(f"the area is out of reach: {order.algebra.ramification.reason}")
    if order.kind in ("maximal", "eichler"):
        return _eichler_factor(order.algebra.ramification.primes, order.level)
    factor = fmpq(order.discriminant_norm)
    for prime in order.discriminant:
        factor *= (1 - fmpq(1, prime.norm**2)) / norm_one_density(order, prime)
    return factor


def _eichler_factor(ramified: Iterable[Prime], level: Ideal) -> fmpq:
    return fmpq(prod(prime.norm - 1 for prime in ramified) * gamma0_index(level))


def gamma0_index(level: Ideal) -> int:
    """The index of Γ₀(N), which is the number of points of P¹(Z_F/N)."""
    return prod(prime.norm ** (k - 1) * (prime.norm + 1) for prime, k in level.items())
