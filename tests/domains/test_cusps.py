"""Groups with cusps, polygons that only seem to have one, and groups that are not discrete."""

import math
import pickle

import pytest
from flint import arb, fmpq, fmpz_poly
from matrices import CENTRE, half_turn, matrix
from test_certify import with_inverses

import fuchsian
from fuchsian.algebra.fields.field import number_field
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.domains.domain import VertexType
from fuchsian.domains.isometry import Isometry
from fuchsian.domains.proofs.certify import certify
from fuchsian.domains.proofs.discreteness import NotDiscreteError, breaks_jorgensen
from fuchsian.domains.search.build import generic_centre
from fuchsian.domains.search.closing import domain_of_generators
from fuchsian.domains.signature import Signature
from fuchsian.domains.words import evaluate

S, T = matrix(0, -1, 1, 0), matrix(1, 1, 0, 1)
OFF_CENTRE = half_turn(fmpq(1, 7), fmpq(2, 9))
TINY = fmpq(1, 10**60)


def shears(upper, lower):
    return [matrix(1, upper, 0, 1), matrix(1, 0, lower, 1)]


def test_the_modular_group_has_its_classical_domain():
    domain = domain_of_generators([S, T], matrix(0, -4, 1, 0))  # around 2i
    assert domain.signature == Signature(0, (2, 3), cusps=1) and domain.area_over_pi == fmpq(1, 3)
    assert sorted(complex(z).real for z in domain.vertices) == [-0.5, 0.5]
    assert domain.cusp_points == [arb.pos_inf()] and domain.parabolics[0] in (T, T**-1)
    assert repr(domain.presentation()) == "<e1, e2 | e1^2, e2^3>"


@pytest.mark.parametrize("centre", [CENTRE, OFF_CENTRE])
@pytest.mark.parametrize(
    ("generators", "signature"),
    [
        (shears(2, 2), Signature(0, cusps=3)),
        (shears(3, 3), Signature(0, cusps=2, funnels=1)),
        (shears(2, 2 + TINY), Signature(0, cusps=2, funnels=1)),
        ([matrix(1, 1, 1, 2), matrix(1, -1, -1, 2)], Signature(1, cusps=1)),
    ],
)
def test_cusps_and_funnels(generators, signature, centre):
    domain = domain_of_generators(generators, centre)
    assert domain.signature == signature == pickle.loads(pickle.dumps(domain)).signature
    assert [Isometry(g).kind for g in domain.parabolics] == ["parabolic"] * domain.cusps
    standard = domain.presentation()
    for name, g in zip(standard.names, standard.generators, strict=True):
        assert (Isometry(g).kind == "parabolic") == name.startswith("p")


@pytest.mark.parametrize("order", [5, 7, 9])
def test_hecke_groups_over_their_own_fields(order):
    field = number_field(fmpz_poly.cos_minpoly(2 * order))
    algebra = QuaternionAlgebra.of_pair(field(1), field(1), place=field.places[-1])
    half = field.generator / 2
    domain = domain_of_generators(
        [algebra(0, 0, 0, 1), algebra(1, 0, half, half)], generic_centre(algebra)
    )
    assert domain.signature == Signature(0, (2, order), cusps=1)


def test_sides_that_nearly_touch_are_no_cusp():
    assert certify(CENTRE, with_inverses(*shears(2, 2))).vertex_types == [VertexType.CUSP] * 4
    assert certify(CENTRE, with_inverses(*shears(2, 2 + TINY))).cusps == 2
    with pytest.raises(fuchsian.ClaimError, match="angles of a cycle are too small"):
        certify(CENTRE, with_inverses(*shears(2, 2 - TINY)))


@pytest.mark.parametrize("error", [TINY, -TINY, fmpq(1, 10)])
def test_a_cycle_that_is_not_parabolic_is_refused_though_two_sides_touch(error):
    """Three half-turns about the sides of an ideal triangle, with one end of one side moved."""

    def half_turn_between(u, v):  # about the point of the line (u, v) that is nearest to i
        x = (u + v) * (1 + u * v) / (2 + u * u + v * v)
        square = (u + v) * x - u * v
        return matrix(x, -square, 1, -x)

    def triangle(end):
        ends = [(fmpq(-2), fmpq(0)), (fmpq(0), end), (fmpq(2), fmpq(-2))]
        sides = [half_turn_between(*pair) for pair in ends]
        return with_inverses(*sides)[::2]

    assert certify(CENTRE, triangle(fmpq(2))).signature == Signature(0, (2, 2, 2), cusps=1)
    assert Isometry(math.prod(triangle(2 - error))).kind != "parabolic"
    with pytest.raises(fuchsian.ClaimError, match="touch at infinity, but"):
        certify(CENTRE, triangle(2 - error))


@pytest.mark.parametrize(
    "generators",
    [
        shears(fmpq(1, 2), 1),
        shears(2, 2 - TINY),
        shears(fmpq(1, 1000), fmpq(1, 999)),
        [matrix(3, 4, -4, 3), T],
        [matrix(101, 0, 0, 100), matrix(100, 1, 1, 100)],
        [S, T, matrix(2, 0, 0, 1)],
        [S, T, matrix(1, fmpq(10**9, 1414213562 + 1), 0, 1)],
        [matrix(9, 0, 0, 4), matrix(5, 4, 4, 5)],
    ],
)
def test_a_group_that_is_not_discrete_has_a_witness(generators):
    with pytest.raises(NotDiscreteError, match="not discrete") as caught:
        domain_of_generators(generators, OFF_CENTRE)
    witness = [evaluate(word, generators) for word in caught.value.words]
    excess = [(g.trace() ** 2 / g.norm() - 4).poly[0] for g in witness]
    if len(witness) == 1:  # a rational cosine of a rational angle is 0, ±1/2 or ±1 (Niven)
        assert excess[0] < 0 and excess[0].q > 1
    else:
        a, b = witness
        assert abs(excess[0]) + abs(((a * b / a / b).trace() - 2).poly[0]) < 1


def test_elementary_pairs_are_no_witness():
    short = matrix(101, 0, 0, 100)
    assert not breaks_jorgensen(short, S) and not breaks_jorgensen(short, short**2)
    assert not breaks_jorgensen(T, S * T)  # equality holds
