"""Orders: what they are is computed, and checked here by counting and against PARI."""

import copy
import pickle
import random
from contextlib import nullcontext

import pytest

import fuchsian
from fuchsian import ClaimError, InputError, LimitError
from fuchsian.algebra.fields.ideals import ideal_norm
from fuchsian.algebra.orders.balance import balanced
from fuchsian.algebra.orders.check import check_order
from fuchsian.algebra.orders.classes import fundamental_units
from fuchsian.algebra.orders.generated import generated_order
from fuchsian.algebra.orders.lattice import span
from fuchsian.algebra.orders.local_units import reduction_size
from fuchsian.algebra.orders.maximal import maximal_order
from fuchsian.algebra.orders.order import LatticeOrder, natural_order
from fuchsian.algebra.orders.types import Types, check_type
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.algebra.search.orders import eichler_order, with_type
from fuchsian.algebra.text.typed import read_field
from fuchsian.domains.search.build import domain_of_order
from fuchsian.groups.covolume import covolume


def norm_one_generators(order):
    return domain_of_order(order, covolume(order)).generators


def orbit_size(start, step, generators):
    seen, pending = {start}, [start]
    while pending:
        item = pending.pop()
        new = {step(item, g) for g in generators} - seen
        seen |= new
        pending += new
    return len(seen)


def random_suborders(maximal, scalars, seed, most):
    """Orders that random multiples generate, whose groups have an index up to `most`."""
    generator, field = random.Random(seed), maximal.algebra.field
    while True:
        rows = [[generator.randint(-2, 2) for _ in maximal.basis] for _ in range(2)]
        chosen = [x * field(generator.choice(scalars)) for x in maximal.elements(rows)]
        power = field(generator.choice(scalars[1:])) ** generator.randint(1, 3)
        order = generated_order([*chosen, *(x * power for x in maximal.generators)], None)
        if order.kind == "other" and covolume(order) <= most * covolume(maximal):
            yield order


# Primes over 2 that are ramified or split in the algebra, with e or f above 1, and odd primes.
SMALL = [
    ("Q", "3", "-1", ["1", "2", "3"]),
    ("Q", "5", "3", ["1", "2", "3"]),
    ("w^2-2", "w", "-1", ["1", "w", "2"]),
    ("w^2-2", "w-1", "-3", ["1", "w", "2"]),
    ("w^2-w-1", "w", "-1", ["1", "2"]),
]


@pytest.mark.parametrize("field, a, b, scalars", SMALL)
def test_the_covolume_of_any_order_gives_the_index_that_counting_finds(field, a, b, scalars):
    maximal = maximal_order(QuaternionAlgebra(field, a, b))
    units, orders = norm_one_generators(maximal), random_suborders(maximal, scalars, 1, 48)
    for _, order in zip(range(6), orders, strict=False):
        check_order(order)
        assert ideal_norm(order.discriminant) == order.discriminant_norm
        cosets = orbit_size(  # the lattice O·g is O just when g lies in O
            tuple(order.basis), lambda basis, g: tuple(span(x * g for x in basis).basis), units
        )
        assert covolume(order) == cosets * covolume(maximal)


@pytest.mark.parametrize(
    "field, a, b, natural, level",
    [
        ("Q", "3", "-1", False, "4"),
        ("Q", "3", "-1", False, "15"),
        ("Q", "3", "-1", True, "2"),
        ("Q", "3", "-1", True, "8"),
        ("Q", "3", "-1", True, "3"),
        ("w^2-2", "w", "-1", True, "w"),
        ("w^2-2", "w", "-1", True, "2*w"),
        ("w^2-2", "w", "-1", True, "4"),
    ],
)
def test_the_size_of_the_group_modulo_an_ideal_is_what_counting_finds(field, a, b, natural, level):
    algebra, typed = QuaternionAlgebra(field, a, b), read_field(field)
    order = natural_order(algebra) if natural else maximal_order(algebra)
    kernel = span(x * typed.element(level) for x in order.generators)

    def reduced(x):
        whole = [c.floor() for c in kernel.coordinates([x]).entries()]
        return x - sum(e * int(c) for c, e in zip(whole, kernel.basis, strict=True))

    size = orbit_size(
        reduced(algebra(1)), lambda x, g: reduced(x * g), [algebra(-1), *norm_one_generators(order)]
    )
    for prime, exponent in typed.ideal(level).items():
        size /= reduction_size(order, prime, exponent)
    assert size == 1


def test_kind_and_level_come_from_the_basis_alone():
    algebra, typed = QuaternionAlgebra("Q", "3", "-1"), read_field("Q")
    _, i, j, k = algebra.basis
    eichler = LatticeOrder(eichler_order(algebra, typed.ideal("175")).basis)
    assert (eichler.kind, eichler.level) == ("eichler", typed.ideal("175"))
    assert eichler.is_eichler and not eichler.is_maximal and eichler.discriminant_norm == 6 * 175
    assert LatticeOrder(natural_order(algebra).basis).kind == "other"
    # The same discriminant as an Eichler order of level 49 (Alsina and Bayer's maximal order).
    cartan = generated_order([j, 7 * i, 7 * (1 + i + j + k) / 2], None)
    assert (cartan.kind, cartan.discriminant_norm, cartan.level) == ("other", 294, {})
    assert [cartan.eichler_symbol(prime) for prime in cartan.discriminant] == [-1, -1, -1]
    named = generated_order([i, j, (1 + i + j + k) / 2])
    assert named.kind == "generated" and named.is_maximal


def test_a_lattice_that_is_no_order_is_refused():
    algebra = QuaternionAlgebra("w^2-2", "w", "-1")
    one, i, j, k = algebra.basis
    w = algebra.field.generator
    with pytest.raises(ClaimError, match="not a ring"):
        check_order(LatticeOrder(span([one, i, j, 2 * k]).basis))
    with pytest.raises(ClaimError, match="not a module"):
        check_order(LatticeOrder([one, one * w, i, 3 * i * w, j, j * w, k, k * w]))


def test_generators_that_make_no_order_are_refused_with_the_reason():
    one, i, j, k = QuaternionAlgebra("Q", "3", "-1").basis
    for generators, reason in [
        ([i, j / 2], "generator 2 has reduced norm 1/4"),
        ([i, j, (1 + k) / 3], "generator 3 has reduced trace 2/3"),
        ([j, (5 + i) * j / (5 + i)], "product of generators 1 and 2 has reduced trace -28/11"),
        ([i, 1 + 2 * i], "they commute"),
        ([one], "they commute"),
    ]:
        with pytest.raises(InputError, match=reason):
            generated_order(generators)


@pytest.mark.parametrize("degree", [2, 17])
def test_orders_can_be_pickled_and_copied(degree):
    order = fuchsian.rate(degree=degree).order
    for other in (pickle.loads(pickle.dumps(order)), copy.copy(order), copy.deepcopy(order)):
        assert other == order and other.kind == order.kind
        assert other.integers(order.basis[3]) == order.integers(order.basis[3])


# The numbers of types were computed in PARI/GP from ray class groups.
@pytest.mark.parametrize(
    "field, a, b, level, count",
    [
        ("w^2-3", "w-1", "-1", "1", 1),
        ("w^2-10", "2*w-3", "-1", "1", 2),
        ("w^2-10", "2*w-3", "-1", "(3, w+1)", 1),
        ("w^2-10", "2*w-3", "-1", "9", 2),
        ("w^3-4*w-1", "w-1", "-3", "1", 2),
        ("w^3-4*w-1", "-w^2+3", "-1", "1", 1),
        ("w^4-5*w^2-2*w+1", "w^3-w^2-4*w", "-2", "1", 2),
    ],
)
def test_each_type_has_an_order_and_conjugation_keeps_it(field, a, b, level, count):
    algebra, ideal = QuaternionAlgebra(field, a, b), read_field(field).ideal(level)
    for number in range(1, count + 1):
        order = eichler_order(algebra, ideal, number)
        check_order(order)
        assert order.level == ideal and order.is_eichler and Types.of(order).count == count
        for g in (algebra(1), algebra(1, "w", 2, 1), algebra("w", 3, 0, -1)):
            found = with_type(LatticeOrder(span(g * x / g for x in order.generators).basis))
            assert (found.type.number if found.type else 1) == number
            if found.type:
                check_type(found, found.type, QuaternionAlgebra.of_pair(*found.type.reference))
    with pytest.raises(InputError, match=f"no type {count + 1}"):
        eichler_order(algebra, ideal, count + 1)


def test_a_type_does_not_depend_on_the_pair():
    algebra = QuaternionAlgebra("w^2-10", "2*w-3", "-1")
    _, i, j, k = algebra.basis
    j = j * algebra.field("w+1") + k
    i = 3 * i + j * i
    other = QuaternionAlgebra.of_pair(-i.norm(), -j.norm())
    for number in (1, 2):
        rows = [
            [x.pairing(e) / e.norm() for e in (algebra(1), i, j, i * j)]
            for x in eichler_order(algebra, {}, number).generators
        ]
        found = with_type(LatticeOrder(span(other(*row) for row in rows).basis))
        assert (found.type.number if found.type else 1) == number


def test_types_past_the_limit_are_refused_but_the_order_is_made():
    algebra = QuaternionAlgebra("w^2-1000000007", "w", "-1")
    assert eichler_order(algebra, {}).is_maximal
    with pytest.raises(LimitError, match="Minkowski bound"):
        eichler_order(algebra, {}, 1)


@pytest.mark.parametrize("field", ["w^2-3", "w^3-4*w-1", "w^4-w^3-4*w^2+4*w+1"])
def test_a_norm_is_written_alike_whichever_units_are_found(field):
    field = read_field(field).field
    value, generator = field("w+7"), random.Random(0)
    expected = balanced(value)
    for _ in range(20):
        value *= generator.choice(fundamental_units(field)) ** generator.choice((-4, -2, 2, 6))
        assert balanced(value) == expected


@pytest.mark.parametrize(("field", "a", "b"), [("Q", "3", "-1"), ("w^2-5", "w", "-1")])
def test_the_proof_of_an_order_agrees_with_all_products_of_its_basis(field, a, b):
    algebra, generator, verdicts = QuaternionAlgebra(field, a, b), random.Random(3), set()
    scalars, whole = algebra.field.integers.basis, maximal_order(algebra)
    for _ in range(150):
        rows = [[generator.randint(-1, 1) for _ in whole.basis] for _ in range(2)]
        more = [x / generator.choice((1, 1, 2)) for x in whole.elements(rows)]
        order = LatticeOrder(span([algebra(1), *more, *(2 * x for x in whole.basis)]))
        if generator.random() < 0.2:
            order = LatticeOrder([*order.basis[:-1], 3 * order.basis[-1]])
        products = [x * y for x in order.basis for y in [*order.basis, *scalars]]
        verdicts.add(is_order := order.contains_all(products))
        with nullcontext() if is_order else pytest.raises(ClaimError):
            check_order(order)
    assert verdicts == {True, False}
