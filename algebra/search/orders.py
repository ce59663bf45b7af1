"""Finding Eichler orders, and an order of each type. `orders` computes what they are."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from fuchsian.algebra.fields.field import Place
from fuchsian.algebra.fields.ideals import Ideal, ideal_norm
from fuchsian.algebra.fields.primes import Prime, primes_dividing
from fuchsian.algebra.fields.standard import standard_view
from fuchsian.algebra.orders.classes import generators_of, has_class_group
from fuchsian.algebra.orders.generated import generated_order
from fuchsian.algebra.orders.lattice import span
from fuchsian.algebra.orders.matrix_ring import matrix_order
from fuchsian.algebra.orders.maximal import maximal_order
from fuchsian.algebra.orders.order import LatticeOrder, Order, OrderType
from fuchsian.algebra.orders.splitting import singular_element
from fuchsian.algebra.orders.types import Types, embedded
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, UndecidedError
from fuchsian.support.progress import checkpoint, note

from .isomorphism import isomorphism
from .pairs import algebra_with_ramification

_NO_ISOMORPHISM = "no isomorphism to the algebra from which types are counted was found"


def check_level(ramified: Sequence[Prime], level: Ideal) -> None:
    if shared := [prime for prime in ramified if prime in level]:
        raise InputError(f"the level must be prime to the discriminant, but {shared[0]} ramifies")


def eichler_order(algebra: QuaternionAlgebra, level: Ideal, number: int | None = None) -> Order:
    """An Eichler order of the level, which is maximal if that is empty; of this type, if given."""
    if algebra.is_modular and number in (None, 1):
        return matrix_order(algebra, ideal_norm(level))
    maximal = maximal_order(algebra)
    check_level(algebra.ramification.primes, level)
    if number is None:
        return _announced(with_type(suborder(maximal, level)))
    types = Types(algebra.split_place, algebra.ramification.primes, level)
    if limits.whole_number("the order's type", number, 1, 2**62) > types.count:
        raise InputError(
            f"there is no type {number}: the {'Eichler' if level else 'maximal'} orders here "
            f"have {types.count} type{'s' * (types.count > 1)}"
        )
    if types.count == 1:
        return suborder(maximal, level)
    start = _type_of(maximal, types)
    if start.number is None:
        raise UndecidedError(f"the types cannot be numbered: {_NO_ISOMORPHISM}")
    for k, prime in enumerate(types.primes):
        if ((start.number - 1) ^ (number - 1)) >> k & 1:
            maximal = _neighbour(maximal, prime)
    order = suborder(maximal, level)
    return (
        order
        if _is_reference(order)
        else LatticeOrder(order.basis, type=replace(start, number=number))
    )


def own_order(generators: Sequence[Quaternion]) -> Order:
    """The order that they generate, named by what it is and not by how it was made."""
    generators[0].algebra.field.check_integers()
    order = generated_order(generators, None)
    if order.discriminant_norm > limits.LEVEL_NORM * order.algebra.ramification.discriminant_norm:
        raise LimitError(
            f"the order's index in a maximal order is past the limit of {limits.LEVEL_NORM:.0e}"
        )
    return _announced(with_type(order))


def _announced(order: Order) -> Order:
    if order.type and order.type.number:
        kind = f"type {order.type.number} of {order.type.count}"
        note(f"this order is of {kind}; --order-type chooses among them")
    elif order.type:
        note(f"the type of this order is unknown: {_NO_ISOMORPHISM}")
    return order


def needs_type(order: Order) -> bool:
    """Whether a record must state the type: there are several, and this is not the reference."""
    algebra = order.algebra
    if order.kind not in ("maximal", "eichler") or len(algebra.split_places) != 1:
        return False
    is_counted = algebra.field.degree > 1 and has_class_group(algebra.field)
    if not is_counted or _is_reference(order):
        return False
    return has_types(algebra.split_place) and Types.of(order).count > 1


@lru_cache(maxsize=64)
def has_types(place: Place) -> bool:
    """Whether any order that splits here has several types: they are a quotient of these."""
    return Types(place, []).count > 1


def with_type(order: Order) -> Order:
    """The order with its type and the witness for it, if it needs them."""
    if order.type or not needs_type(order):
        return order
    return LatticeOrder(order.basis, type=_type_of(order, Types.of(order)))


def _is_reference(order: Order) -> bool:
    """Whether types are counted from this very order, which saves finding the class group."""
    algebra, place = order.algebra, order.algebra.split_place
    if order.kind != "maximal" or standard_view(place).place != place:
        return False
    if algebra != (reference := reference_algebra(place, algebra.ramification.primes)):
        return False
    first = first_order(reference)
    return order is first or order.contains_all(first.generators)


@lru_cache(maxsize=4)  # an order is built, typed and proved in a row, and so are its levels
def first_order(reference: QuaternionAlgebra) -> LatticeOrder:
    """The maximal order of type 1 in a reference algebra."""
    return maximal_order(reference)


def reference_algebra(place: Place, ramified: Sequence[Prime]) -> QuaternionAlgebra:
    """The algebra from which types are counted: our own choice over the standard field."""
    view = standard_view(place)
    images = [primes_dividing(view.image(prime.generator), prime.p)[0] for prime in ramified]
    return algebra_with_ramification(view.place, images)


def _type_of(order: Order, types: Types) -> OrderType:
    algebra, view = order.algebra, standard_view(types.place)
    reference = reference_algebra(types.place, algebra.ramification.primes)
    copy = QuaternionAlgebra.of_pair(view.preimage(reference.a), view.preimage(reference.b))
    images: tuple[Quaternion, Quaternion] | None = algebra.basis[1], algebra.basis[2]
    first = first_order(reference)
    if copy != algebra:
        target = order if order.is_maximal else maximal_order(algebra)
        images = isomorphism(embedded(first, copy.basis[1], copy.basis[2]), target.generators)
    number = images and types.number(order, embedded(first, *images))
    return OrderType(number, types.count, (reference.a, reference.b), images)


def suborder(order: LatticeOrder, level: Ideal) -> LatticeOrder:
    """Z_F + x^k·O + P^k·O at each prime: the matrices that are triangular modulo its power."""
    for prime, exponent in sorted(level.items()):
        checkpoint("cutting out an Eichler order")
        singular = singular_element(order, prime) ** exponent
        scalars = [c**exponent for c in generators_of(prime)]
        parts = [singular * x for x in order.generators]
        parts += [x * c for x in order.generators for c in scalars]
        order = LatticeOrder(span([order.algebra.basis[0], *parts]))
    return order


def _neighbour(order: LatticeOrder, prime: Prime) -> LatticeOrder:
    """The right order Ī·I/P of the left ideal I = O·x + P·O, whose norm is P."""
    x, parts = singular_element(order, prime), []
    for y in order.generators:
        parts += [x.conjugate() * y * x * prime.anti_uniformiser, x.conjugate() * y, y * x]
        parts += [y * c for c in generators_of(prime)]
    return LatticeOrder(span(parts))
