"""Class groups and units, certified, so that nothing rests on the Riemann hypothesis.

PARI's generators differ between versions. Callers use only what does not depend on them.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Literal

from flint import fmpq, fmpq_poly, fmpz_poly

from fuchsian.support.errors import require

from . import from_pari, polynomial
from .session import instance, question

Ring = tuple[tuple[int, ...], tuple[tuple[fmpq, ...], ...]]  # a polynomial, and a basis of Z_F
Product = Sequence[tuple[Sequence[fmpq_poly], int]]  # ideals by their generators, with exponents
# That the true group is a quotient of PARI's needs no regulator, which is most of a whole proof.
Proof = Literal["quotient", "whole"]


@lru_cache(maxsize=16)
def _field(ring: Ring) -> Any:
    pari, (coefficients, rows) = instance(), ring
    basis = [polynomial(fmpq_poly(list(row))) for row in rows]
    return pari.bnfinit(pari.nfinit([polynomial(fmpz_poly(list(coefficients))), basis]), 1)


@lru_cache(maxsize=16)
def _certified(ring: Ring, proof: Proof) -> Any:
    certified = _field(ring).bnfcertify(int(proof == "quotient")) == 1
    require(certified, "order", "PARI does not certify the class group")
    return _field(ring)


@lru_cache(maxsize=16)
def _rays(ring: Ring, positive: tuple[bool, ...]) -> Any:
    return _field(ring).bnrinit([1, [int(flag) for flag in positive]])


def _ideal(field: Any, product: Product) -> Any:
    result = field.idealhnf(1)
    for generators, exponent in product:
        factor = field.idealhnf(polynomial(generators[0]))
        for generator in generators[1:]:
            factor = field.idealadd(factor, polynomial(generator))
        result = field.idealmul(result, field.idealpow(factor, exponent))
    return result


@question
def ray_classes(
    ring: Ring, positive: tuple[bool, ...], ideals: Sequence[Product], proof: Proof = "whole"
) -> tuple[list[int], list[tuple[int, ...]]]:
    """The cyclic factors of the ideals modulo the elements that are positive at the marked real
    places, and each ideal's exponents on them."""
    field, rays = _certified(ring, proof), _rays(ring, positive)
    classes = (rays.bnrisprincipal(_ideal(field, ideal), 0) for ideal in ideals)
    return [int(n) for n in rays[4][1]], [tuple(map(int, exponents)) for exponents in classes]


@question
def positive_generators(
    ring: Ring, positive: tuple[bool, ...], ideals: Sequence[Product]
) -> list[fmpq_poly | None]:
    """For each ideal that has one, a generator that is positive at the marked real places."""
    field, rays = _certified(ring, "whole"), _rays(ring, positive)
    found = (rays.bnrisprincipal(_ideal(field, ideal), 1) for ideal in ideals)
    return [None if any(c) else from_pari(field.nfbasistoalg(x)) for c, x in found]


@question
def fundamental_units(ring: Ring) -> list[fmpq_poly]:
    """With -1, they generate the units."""
    return [from_pari(unit) for unit in _certified(ring, "whole").bnf_get_fu()]
