"""Ideals of orders, elements of given norm, and the map to matrices modulo an ideal."""

import pickle
import random

import numpy as np
import pytest

from fuchsian import Field, QuaternionAlgebra
from fuchsian.algebra.fields.ideals import factor_ideal, ideal_norm
from fuchsian.algebra.fields.primes import primes_above
from fuchsian.algebra.fields.residues import ProjectiveLine
from fuchsian.algebra.orders.ideals import cyclic_ideal, element_of_norm, left_ideal, right_ideal
from fuchsian.algebra.orders.order import natural_order
from fuchsian.algebra.orders.splitting import Splitting
from fuchsian.support.errors import InputError

ALGEBRAS = [("Q", 3, -1), ("w^2 - 10", "w - 1", -1), ("w^3 - w^2 - 2*w + 1", "-w", -1)]


def maximal(field, a, b):
    return QuaternionAlgebra(Field(field), a, b).maximal_order()


def some_elements(order, count, seed=0):
    generator, rank = random.Random(seed), len(order.basis)
    return order.elements([[generator.randint(-3, 3) for _ in range(rank)] for _ in range(count)])


@pytest.mark.parametrize("names", ALGEBRAS)
def test_principal_ideals_obey_the_laws(names):
    order = maximal(*names)
    x, y = some_elements(order, 2)
    ideal = right_ideal(order, [x])
    assert ideal.norm == factor_ideal([x.norm()])
    assert right_ideal(ideal.right_order, [1]) == right_ideal(order, [1])
    assert right_ideal(ideal.left_order, [1]) == ideal * x.inverse()
    assert ideal * left_ideal(order, [y]) == x * left_ideal(order, [y])
    assert (ideal * x.inverse() * y.inverse()).norm.norm * abs(y.norm().norm()) == 1
    assert right_ideal(order, [ideal.generator()]) == ideal == pickle.loads(pickle.dumps(ideal))


def test_an_ideal_is_principal_just_when_its_norm_is():
    order = maximal(*ALGEBRAS[1])
    for p, is_principal in ((13, False), (31, True), (37, False), (41, True)):  # ±p = x² - 10y²
        ideal = cyclic_ideal(order, {primes_above(order.algebra.field, p)[0]: 1})
        generator = ideal.generator()
        assert (generator is not None) == is_principal
        assert generator is None or right_ideal(order, [generator]) == ideal


def test_a_definite_order_has_ideals_that_are_not_principal():
    order = maximal("Q", -1, -11)  # class number 2
    ideals = [
        right_ideal(order, [x, 3]) for x in some_elements(order, 60) if x.norm().poly[0].p % 9 == 3
    ]
    assert {ideal.generator() is None for ideal in ideals} == {True, False}


@pytest.mark.parametrize("norm", [1, -1, 2, -6, 2**40, 3**7 * 5**4, -(10**25) - 13])
def test_every_integer_is_a_norm_over_q(norm):
    algebra = QuaternionAlgebra(Field("Q"), 3, -1)
    for order in (algebra.maximal_order(), algebra.eichler_order(25)):
        x = element_of_norm(order, norm)
        assert x in order and x.norm() == norm


def test_signs_and_denominators_prove_that_there_is_none():
    order = maximal("w^2 - 5", "w", -1)
    assert [element_of_norm(order, n) for n in (-1, "w", "1/2")] == [None] * 3
    assert element_of_norm(order, "-w").norm() == -order.algebra.field.generator


@pytest.mark.parametrize(("a", "b"), [(3, -9), (12, -4)])
def test_norms_of_a_natural_order_against_a_box(a, b):
    order = natural_order(QuaternionAlgebra(Field("Q"), a, b))
    x, y, z, t = np.ix_(*[np.arange(20) ** 2] * 4)
    values = x - a * y - b * z + a * b * t
    values = set(values[abs(values) <= 12].tolist())
    assert values == {n for n in range(-12, 13) if element_of_norm(order, n) is not None}
    assert len(values) < 25


@pytest.mark.parametrize(
    ("names", "level"), list(zip(ALGEBRAS, [175, "7*(w + 3)*w + 35", "4*(w + 2)^2"], strict=True))
)
def test_the_splitting_is_a_ring_homomorphism(names, level):
    order = maximal(*names)
    ideal = factor_ideal([order.algebra.field(level)])
    split = Splitting(order, {p: k for p, k in ideal.items() if p not in order.discriminant})
    x, y = some_elements(order, 2)
    expected = np.array(split(x), object) @ np.array(split(y), object)
    assert split(x * y) == tuple(tuple(map(split.reduced, row)) for row in expected)
    assert split(split.units[0]) == ((1, 0), (0, 0)) and split(split.units[2]) == ((0, 1), (0, 0))


def test_no_splitting_at_the_discriminant():
    order = maximal(*ALGEBRAS[0])
    with pytest.raises(InputError, match="in its discriminant"):
        Splitting(order, factor_ideal([order.algebra.field(3)]))


@pytest.mark.parametrize(("p", "k"), [(2, 2), (7, 2), (7, 4), (13, 2)])
def test_the_projective_line_numbers_each_point_once(p, k):
    prime = primes_above(Field(ALGEBRAS[2][0]), p)[0]
    line = ProjectiveLine(prime, k)
    assert len(line) == ideal_norm({prime: k - 1}) * (prime.norm + 1)
    assert (line.index(line.points) == np.arange(len(line))).all()
    assert set(np.bincount(line.below())) == {prime.norm}
    unit = line.residues([[[0, 1, 0], [0, 0, 0]], [[0, 0, 0], [0, 1, 0]]])
    assert (line.index(line.times(np.arange(len(line)), unit)) == np.arange(len(line))).all()
