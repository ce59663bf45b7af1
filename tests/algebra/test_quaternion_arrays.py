"""Arrays of quaternions agree with the same quaternions one at a time."""

import pickle
import random

import numpy as np
import pytest
from flint import fmpq_poly

import fuchsian
from fuchsian.algebra.quaternions.arrays import Packed, QuaternionArray
from fuchsian.algebra.quaternions.element import Quaternion

ALGEBRAS = [("Q", 3, -1), ("x^2 - 5", "(1 + x)/2", "(x - 7)/2"), ("x^3 - 4*x - 1", "x - 1", -3)]


def drawn(algebra, generator, bits):
    def coordinate():
        top = [generator.choice((0, 1, -1, generator.getrandbits(bits))) for _ in range(n)]
        return fmpq_poly(top, generator.choice((1, 2, 6, 1 + generator.getrandbits(bits // 2))))

    n = algebra.field.degree
    return Quaternion(algebra, tuple(coordinate() for _ in range(4))) + algebra(0, 0, 0, 7)


@pytest.mark.parametrize("bits", [4, 30, 63, 3000])
@pytest.mark.parametrize("given", ALGEBRAS)
def test_an_array_holds_its_elements(given, bits):
    algebra, generator = fuchsian.QuaternionAlgebra(*given), random.Random(bits)
    elements = [drawn(algebra, generator, bits) for _ in range(30)]
    array = QuaternionArray.of(elements)
    assert array.elements() == elements == pickle.loads(pickle.dumps(array.elements()))
    assert QuaternionArray.of(array.elements()[::-2]).elements() == elements[::-2]
    assert array.conjugate().elements() == [g.conjugate() for g in elements]
    positive = [g.positive() for g in elements]
    assert array.positive().elements() == positive == [g.positive() for g in array.elements()]
    assert array.texts() == [list(map(str, g.coordinates)) for g in elements]


@pytest.mark.parametrize("bits", [4, 70])
@pytest.mark.parametrize("given", ALGEBRAS)
def test_one_element_outside_an_order_is_found_among_many(given, bits):
    order, generator = fuchsian.QuaternionAlgebra(*given).maximal_order(), random.Random(1)
    inside = order.elements([[generator.getrandbits(bits) for _ in order.basis] for _ in range(60)])
    assert order.contains_all(inside)
    assert not any(order.contains_all([*inside, inside[0] + e / 2]) for e in order.basis)


@pytest.mark.parametrize("given", ALGEBRAS)
def test_packed_equations_are_exact(given):
    algebra, generator = fuchsian.QuaternionAlgebra(*given), random.Random(2)
    slips = [e * algebra.field.generator**j for e in algebra.basis for j in (0, 1)]
    slips = [slip for slip in slips if slip != 0]
    for _ in range(20):
        g, h = (drawn(algebra, generator, 4) for _ in range(2))
        right, unit = (g * h).conjugate(), g * g / g.norm()
        thirds = [right, -right, 2 * right, *(right + slip / 2 for slip in slips)]
        triples = np.array([(0, 1, 2 + k) for k in range(len(thirds))])
        found = Packed(QuaternionArray.of([g, h, *thirds])).close_up(triples)
        assert found.tolist() == [third in (right, -right) for third in thirds]
        near = [unit, *(unit + slip for slip in slips)]
        found = Packed(QuaternionArray.of(near)).have_norm_one(np.arange(len(near)))
        assert found.tolist() == [x.norm() == 1 for x in near]
