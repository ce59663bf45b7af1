"""Domains from generators: funnels, cone points, other norms and several split places."""

import math
import random

import pytest
from flint import fmpq
from matrices import ALGEBRA, CENTRE, half_turn, matrix

import fuchsian
from fuchsian.domains.graphs.growth import Ball
from fuchsian.domains.proofs.membership import check_generated_by
from fuchsian.domains.search.build import domain_of_order, generic_centre
from fuchsian.domains.search.closing import domain_of_generators, recentred
from fuchsian.domains.signature import Signature

OFF_CENTRE = half_turn(fmpq(1, 7), fmpq(2, 9))


def closed(generators, centre):
    domain = domain_of_generators(generators, centre)
    check_generated_by(domain, generators, domain.side_words)
    return domain


def two_cones(t):
    """S and R of orders 2 and 3 with Tr SR = t + 1/t."""
    return [matrix(0, -1, 1, 0), matrix(1, t, -1 / t, 0)]


@pytest.mark.parametrize("t", [fmpq(3), fmpq(11, 10), fmpq(1001, 1000)])
def test_two_cone_points_and_a_funnel_from_any_centre(t):
    domain, generator = closed(two_cones(t), OFF_CENTRE), random.Random(0)
    for _ in range(6):
        centre = half_turn(*(fmpq(generator.randrange(-700, 700), 1001) for _ in "xy"))
        domain = recentred(domain, centre)
        assert domain.signature == Signature(0, (2, 3), funnels=1)
        check_generated_by(domain, two_cones(t), domain.side_words)


def test_subgroups_of_a_free_product_have_the_signatures_of_their_covers():
    s, r = two_cones(fmpq(2))
    commutators = [s * r * s * r * r, s * r * r * s * r]
    for generators, signature in (
        ([r, s * r * s], Signature(0, (3, 3), 1)),
        ([s, r * s * r * r, r * r * s * r], Signature(0, (2, 2, 2), 1)),
        (commutators, Signature(1, (), 1)),
        ([(s * r) ** 2, (r * s) ** 2], Signature(0, (), 3)),
    ):
        assert closed(generators, OFF_CENTRE).signature == signature


def test_random_subgroups_have_one_signature_at_all_centres(t2):
    generator = random.Random(1)
    for _ in range(8):
        words = [generator.choices(t2.domain.sides, k=generator.randint(1, 3)) for _ in range(4)]
        generators = list(map(math.prod, words))
        first, second = (closed(generators, generic_centre(t2.algebra, k)) for k in (0, 3))
        assert first.signature == second.signature and all(map(t2.domain.contains, first.sides))


def test_a_power_of_a_rotation_gives_way_to_the_least(t2):
    cycle = next(c for c in t2.domain.cycles if c.order == 5)
    rotation, far = math.prod(t2.domain.sides[k] for k in cycle.sides), t2.triple.generators[0] ** 6
    domain = closed([rotation**2, far], t2.domain.centre)
    assert domain.elliptic == [5] and rotation.positive() in domain.sides


@pytest.mark.parametrize(
    ("generators", "cause"),
    [
        ([ALGEBRA(2)], "elementary"),
        ([matrix(1, 1, -1, 0)], "elementary"),
        ([matrix(4, 0, 0, 1), matrix(8, 0, 0, 1)], "elementary"),
        ([matrix(4, 0, 0, 1), CENTRE], "elementary"),
        ([matrix(0, 1, 1, 0), CENTRE], "positive"),
        ([OFF_CENTRE, matrix(9, 0, 0, 1)], "elliptic point"),
    ],
)
def test_what_has_no_domain_is_refused_by_name(generators, cause):
    with pytest.raises(fuchsian.InputError, match=cause):
        domain_of_generators(generators, OFF_CENTRE)


@pytest.fixture(scope="module")
def normalizer():
    """Discriminant 6. Its normalizer is the triangle group (2,4,6) (Takeuchi 1977)."""
    order = fuchsian.rate(field="Q", a=3, b=-1).order
    field, (_, i, j, k) = order.algebra.field, order.algebra.basis
    elements = [1 + j, 3 + i + 3 * j + k]
    cosets = [([x * w for x in order.basis], w.norm()) for w in (elements[0], elements[1] / 2)]
    assert [norm for _, norm in cosets] == [field(2), field(3)]
    return domain_of_order(order, fmpq(1, 6), cosets=cosets)


def test_cosets_enlarge_a_unit_group(normalizer):
    assert normalizer.signature == Signature(0, (2, 4, 6))
    again = recentred(normalizer, generic_centre(normalizer.algebra, 3))
    assert again.signature == normalizer.signature


def test_a_word_graph_tells_elements_apart_modulo_scalars(normalizer):
    graph = Ball(normalizer, 300).graph(1j)
    elements = [graph.element(node) for node in range(len(graph))]
    assert len({g / next(filter(None, g.coordinates)) for g in elements}) == len(graph)
    edges = list(graph.edges(len(graph)))
    assert len(edges) > len(graph)
    for u, v, k in edges:
        assert (elements[u] * normalizer.generators[k - 1] * elements[v].conjugate()).is_scalar()
