"""T_P and the Atkin-Lehner involutions on the homology of one group's curve."""

from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.ideals import Ideal, factor_ideal
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.orders.balance import balanced
from fuchsian.algebra.orders.classes import (
    class_representatives,
    positive_generators,
    positive_units,
)
from fuchsian.algebra.orders.ideals import cyclic_ideal, two_sided_ideal
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.text.typed import TypedField
from fuchsian.domains.domain import Domain
from fuchsian.groups.group import Group
from fuchsian.support.errors import InputError

from .correspondences import Bimodule, Component, Correspondence, Cover
from .primes import read_prime
from .values import HeckeMatrix, Polynomial


class HeckeOperator(NamedTuple):
    """T_P or the involution W_P, whose elements have the reduced norm `element_norm`. Its matrix
    acts on the basis `cycles` of H₁, which are words in the group's generators."""

    name: str
    prime: Prime
    element_norm: FieldElement
    matrix: HeckeMatrix
    cycles: list[tuple[int, ...]]

    @property
    def norm(self) -> int:
        """The norm of the prime."""
        return self.prime.norm

    @property
    def charpoly(self) -> Polynomial:
        """The characteristic polynomial on the forms, whose degree is the genus."""
        return self.matrix.charpoly()


def eichler_order(group: Group, what: str) -> Order:
    """The order of a norm-one group, if it is maximal or Eichler."""
    if group.kind != "units" or not group.order.is_eichler:
        raise InputError(
            f"{what} are computed for the norm-one group of a maximal or Eichler order, "
            f"and {group.label} is not one"
        )
    return group.order


@lru_cache(maxsize=2)
def _curve(order: Order, domain: Domain) -> tuple[Component, Cover]:
    component = Component(order, domain)
    return component, Cover(component, np.zeros((1, len(domain.sides)), np.int64))


def operator_norm(order: Order, prime: Prime) -> tuple[Ideal, FieldElement] | None:
    """An ideal c and the norm ν of the operator's elements: totally positive, with (ν) = P^k·c².

    The exponent k is 1, or that of the level. If totally positive units are not all squares there
    are several ν, and the least in trace is taken.
    """
    field, k = prime.field, order.discriminant.get(prime, 1)
    for c, _ in class_representatives(field):
        ideal = {p: 2 * c.get(p, 0) + k * (p == prime) for p in {prime, *c}}
        if (norm := positive_generators(field, [ideal])[0]) is not None:
            norms = (balanced(norm * unit) for unit in positive_units(field))
            return c, min(norms, key=lambda x: (x.trace(), x.coefficients()))
    return None


def correspondence(
    group: Group, prime: Prime, scalars: Ideal, norm: FieldElement
) -> Correspondence:
    order = group.order
    divisor = {prime: k} if (k := order.discriminant.get(prime)) else {}
    lattice, (component, _) = two_sided_ideal(order, divisor, scalars), _curve(order, group.domain)
    part = lattice if divisor else cyclic_ideal(order, {prime: 1}) * lattice
    module = Bimodule(lattice, component, component, norm)
    return module.operator(part, norm, 1 if divisor else prime.norm + 1)


def hecke_operator(group: Group, name: Any) -> HeckeOperator:
    """T_P; or the Atkin-Lehner involution, if P divides the order's discriminant."""
    order, typed = eichler_order(group, "Hecke operators"), TypedField.like(group.algebra.given)
    prime = read_prime(typed, name)
    if (found := operator_norm(order, prime)) is None:
        raise InputError(
            f"the operator at {group.algebra.given.text(prime)} leads to another component of the "
            "Shimura curve, as the prime has no totally positive generator; newforms uses them all"
        )
    scalars, norm = found
    with suppress(InputError):  # a prime that is named by a totally positive generator keeps it
        own, power = typed.element(name), {prime: order.discriminant.get(prime, 1)}
        if min(own.signs()) > 0 and factor_ideal([own]) == power:
            scalars, norm = {}, own
    cover, letters = _curve(order, group.domain)[1], group.domain.letters
    cycles = [tuple(letters[side] for side in walk) for walk in cover.surface.walks]
    matrix = correspondence(group, prime, scalars, norm).image(cover, cover, range(len(cycles)))
    kind = "W" if prime in order.discriminant else "T"
    return HeckeOperator(kind, prime, norm, matrix.view(HeckeMatrix), cycles)
