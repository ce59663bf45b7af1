"""Labels, which depend on the object and the choices but not on how they were typed."""

from collections.abc import Iterable, Mapping, Sequence
from math import prod
from typing import Any

from flint import fmpq

from fuchsian.algebra.fields.field import FieldElement, Place
from fuchsian.algebra.fields.ideals import Ideal, ideal_norm
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.fields.standard import digest, field_label, standard_view
from fuchsian.algebra.lattices import hermite
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.algebra.text.points import read_centre

_DECIMAL_CHOICES = ("max_radius", "min_distance", "snr")


def _short(number: int) -> str:
    """The number if it is readable; the label's hash tells the others apart."""
    return str(number) if number < 10**18 else "big"


def order_label(place: Place, ramified: Iterable[Prime], level: Ideal | None = None) -> str:
    """The label of a maximal or Eichler order, such as 2.2.5.1-D4-N11-3fa9c1d2."""
    view, ramified = standard_view(place), list(ramified)
    names, powers = sorted(map(view.prime_name, ramified)), _powers(place, level or {})
    parts = [field_label(place.field), "D" + _short(prod(prime.norm for prime in ramified))]
    if level:
        parts.append("N" + _short(ideal_norm(level)))
    return "-".join([*parts, digest(view.place.index, names, powers)])


def _digest_of(place: Place, elements: Iterable[FieldElement], *more: str) -> str:
    view = standard_view(place)
    return digest(view.place.index, [str(view.image(x)) for x in elements], list(more))


def algebra_label(algebra: QuaternionAlgebra, order: Order | None) -> str:
    place, pair = algebra.split_place, (algebra.a, algebra.b)
    if algebra.ramification.known:
        label = order_label(
            place, algebra.ramification.primes, None if order is None else order.level
        )
    else:
        label = f"{field_label(algebra.field)}-U-{_digest_of(place, pair)}"
    if order is None:
        return label
    if order.kind == "natural":
        return f"{label}-nat{_digest_of(place, pair)}"
    if order.kind == "other":
        return f"{label}-O{_short(order.discriminant_norm)}-{_order_digest(order)}"
    if order.type is None or order.type.number == 1:
        return label
    if order.type.number is None:  # the type is unknown, so the label names the order itself
        return f"{label}-o{_order_digest(order)}"
    return with_type(label, order.type.number, order.type.reference)


def with_type(label: str, number: int, reference: Iterable[FieldElement]) -> str:
    """From the second type on. The hash names the pair from which the types are counted."""
    return f"{label}-t{number}-{digest(list(map(str, reference)), length=6)}"


def with_group(label: str, group: str) -> str:
    return label if group == "norm-one" else f"{label}-{group}"


def _powers(place: Place, ideal: Ideal) -> list[Any]:
    return sorted((standard_view(place).prime_name(prime), k) for prime, k in ideal.items())


def with_level(label: str, letter: str, place: Place, ideal: Ideal) -> str:
    name = digest(_powers(place, ideal), length=6)
    return f"{label}-{letter}{_short(ideal_norm(ideal))}-{name}"


def with_divisors(label: str, place: Place, cosets: Sequence[tuple[Ideal, list[bool]]]) -> str:
    """For a group of cosets: its index, and each coset's divisor and quadratic characters."""
    names = sorted((_powers(place, divisor), symbols) for divisor, symbols in cosets)
    return f"{label}-W{len(cosets)}-{digest(names, length=6)}"


def with_generators(label: str, order: Order | None, generators: Iterable[Quaternion]) -> str:
    """The generators count up to their order, their inverses and scalars. The order is needed if
    the label names it only up to conjugacy."""
    pairs = (
        [g / next(filter(None, g.coordinates)) for g in (x, x.conjugate())] for x in generators
    )
    names = sorted({min(",".join(map(str, _standard_row(g))) for g in pair) for pair in pairs})
    return f"{label}-sub{digest(names) if order is None else _order_digest(order, *names)}"


def _standard_row(element: Quaternion) -> list[fmpq]:
    view = standard_view(element.algebra.split_place)
    return [c for x in element.coordinates for c in view.image(x).coefficients()]


def _order_digest(order: Order, *more: str) -> str:
    algebra, basis = order.algebra, hermite(list(map(_standard_row, order.basis))).entries()
    return _digest_of(algebra.split_place, (algebra.a, algebra.b), *map(str, basis), *more)


def trace_label(kind: str, place: Place, trace: FieldElement) -> str:
    return f"{field_label(place.field)}-{kind}-{_digest_of(place, [trace])}"


def with_choices(label: str, algebra: QuaternionAlgebra, choices: Mapping[str, Any]) -> str:
    if "center" in choices:
        point = read_centre(choices["center"]).texts
        label += "-c" + _digest_of(algebra.split_place, (algebra.a, algebra.b), *point)
    if "size" not in choices:
        return label
    size = int(choices["size"])
    name = f"2p{size.bit_length() - 1}" if size > 2**20 and size.bit_count() == 1 else _short(size)
    numbers = {key: float(choices[key]) for key in _DECIMAL_CHOICES if key in choices}
    values = {**choices, **numbers}  # however a number is spelt
    rest = [f"{key}={value}" for key, value in sorted(values.items()) if key != "center"]
    return f"{label}-q{name}-{digest(rest, length=6)}"
