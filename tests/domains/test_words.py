"""The laws of a group, on long words and on subgroups from permutation actions."""

import math
import random

import numpy as np
import pytest
from flint import acb, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from matrices import half_turn, matrix

import fuchsian
from fuchsian.domains.isometry import Isometry
from fuchsian.domains.search.closing import domain_of_generators
from fuchsian.domains.signature import Signature
from fuchsian.domains.words import evaluate

CENTRE = half_turn(fmpq(1, 7), fmpq(2, 9))
S, T = matrix(0, -1, 1, 0), matrix(1, 1, 0, 1)
DOMAINS = {
    "T2": lambda: fuchsian.group(takeuchi="T2").domain,
    "units": lambda: fuchsian.group(field="Q", ramified=[2, 101]).domain,
    "normalizer": lambda: fuchsian.group(field="Q(sqrt5)", ramified=11, group="normalizer").domain,
    "not arithmetic": lambda: fuchsian.group(triangle=(3, 4, 23)).domain,
    "free": lambda: fuchsian.group(degree=5, free=True).domain,
    "modular": lambda: domain_of_generators([S, T], CENTRE),
    "cusps and a funnel": lambda: domain_of_generators([T**3, S * T**3 * S], CENTRE),
}


@pytest.fixture(scope="module", params=DOMAINS)
def domain(request):
    return DOMAINS[request.param]()


def is_same(first, second):
    return (first * second.conjugate()).is_scalar()


@settings(max_examples=5)
@given(length=st.integers(0, 1000) | st.just(1000), seed=st.integers(0, 99))
def test_products_are_members_and_their_words_multiply_back(domain, length, seed):
    length //= 1 + 9 * (domain.algebra.field.degree > 8)
    word = random.Random(seed).choices(domain.letters, k=length)
    element = evaluate(word, domain.generators)
    assert is_same(evaluate(domain.word(element), domain.generators), element)
    # This element is so near to 1 that no discrete group holds it beside the generators.
    nudge = 10**30 + domain.centre
    assert not domain.contains(element * nudge)
    word, remainder = domain.divide(element * nudge * (10**30 + domain.sides[0]))
    assert is_same(evaluate(word, domain.generators), element) and not remainder.is_scalar()


def test_an_element_that_does_not_act_is_no_member():
    domain = DOMAINS["modular"]()
    for g in (matrix(0, 0, 0, 0), matrix(1, 2, 2, 4), matrix(0, 1, 1, 0), matrix(1, 0, 0, -1)):
        assert not domain.contains(g) and not domain.contains(g * (T * T * S) ** 90)


def test_a_side_is_its_own_word(domain):
    assert [domain.word(side) for side in domain.sides] == [(k,) for k in domain.letters]


def test_standard_words_multiply_back(domain):
    standard = domain.presentation()
    generators = list(standard.generators)
    assert all(evaluate(word, generators).is_scalar() for word in standard.relations)
    assert all(is_same(evaluate(standard.word(g), generators), g) for g in domain.sides[:12])


def test_an_array_is_reduced_as_its_points_are(domain):
    generator, centre = np.random.default_rng(0), complex(Isometry(domain.centre).fixed_points[0])
    heights = 10 ** generator.uniform(-12, 2, (4, 10))
    points = centre.real + centre.imag * (generator.normal(size=(4, 10)) + 1j * heights)
    reduced, elements = domain.reduce(points)
    assert reduced.shape == points.shape
    for z, image, element in zip(points.flat, reduced.flat, elements, strict=True):
        ball, exact = domain.reduce(z)
        assert is_same(element, exact) and abs(complex(ball) - image) < 1e-5 * image.imag


@pytest.mark.parametrize("text", ["(g1*g2^-2)^20*g2*(g1*g2^-2)^-20", "(g2*g3)^300*g1*g4^-77"])
def test_long_typed_words(run, tmp_path, text):
    (tmp_path / "t2.json").write_text(run("group", "--takeuchi", "T2", "--json").out)
    assert run("word", "t2.json", text).status == 0


def test_a_scalar_that_is_tiny_at_the_split_place_changes_nothing(t2):
    g, unit = math.prod(t2.domain.sides[:5]), t2.algebra("(w + 1)^900")
    assert t2.domain.word(g * unit) == t2.domain.word(g * unit**-1) == t2.domain.word(g)


def test_many_turns_round_a_cusp_are_taken_at_once():
    whole, even = DOMAINS["modular"](), domain_of_generators([T * T, S * T * T * S], CENTRE)
    far = T ** (10**80) * S * T ** -(10**40) * S
    assert whole.contains(far) and even.contains(far) and not even.contains(far * T)
    with pytest.raises(fuchsian.LimitError, match="letters"):
        whole.word(far)
    assert all(whole.contains(S * matrix(1, 2**k, 0, 1)) for k in range(100, 220))
    near = T**5000 * S * T**-301
    assert is_same(evaluate(whole.word(near), whole.generators), near)
    point, g = whole.reduce(acb(10**25, 3))
    assert abs(point.imag - 3) < 1e-20 and abs(point.real) < 2 and whole.contains(g)


def random_permutation(order, size, generator):
    """One whose cycles have lengths that divide the order, and mostly equal it."""
    points, image = generator.sample(range(size), size), {}
    while points:
        lengths = [k for k in range(1, len(points) + 1) if order % k == 0]
        length = lengths[-1] if generator.random() < 0.8 else generator.choice(lengths)
        cycle, points = points[:length], points[length:]
        image.update(zip(cycle, cycle[1:] + cycle[:1], strict=True))
    return image


def cycle_lengths(permutation, points):
    left = set(points)
    while left:
        length, point = 0, min(left)
        while point in left:
            left.remove(point)
            length, point = length + 1, permutation[point]
        yield length


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("orders", [(2, 4, 6), (2, 3, 0), (2, 3, -1)], ids=str)
def test_the_stabiliser_in_a_random_action_has_the_signature_of_the_cover(orders, seed):
    """The group is ⟨x, y | x^p, y^q, (xy)^r⟩, where r is 0 for a cusp and -1 for a funnel."""
    generator, (p, q, r) = random.Random(seed), orders
    if r > 0:
        whole = fuchsian.group(triangle=orders).group
        pair, centre = whole.defining_generators[:2], whole.domain.centre
    else:
        pair, centre = [S, matrix(1, 1 - r, fmpq(-1, 1 - r), 0)], CENTRE
    while True:
        size = generator.randint(6, 14 if r > 0 else 60)
        x, y = (random_permutation(order, size, generator) for order in (p, q))
        xy = {k: y[x[k]] for k in x}
        if r < 1 or all(r % length == 0 for length in cycle_lengths(xy, xy)):
            break
    orbit, reached, schreier = [0], {0: pair[0] ** 0}, []
    for k in orbit:
        for g, image in zip(pair, (x[k], y[k]), strict=True):
            if image in reached:
                schreier.append(reached[k] * g * reached[image].conjugate())
            else:
                orbit.append(image)
                reached[image] = reached[k] * g
    lengths = [list(cycle_lengths(permutation, orbit)) for permutation in (x, y, xy)]
    cones = [e // k for e, ks in zip(orders, lengths, strict=True) for k in ks if k < e]
    genus, ends = (2 + len(orbit) - sum(map(len, lengths))) // 2, len(lengths[2])
    domain = domain_of_generators(schreier, centre)
    assert domain.signature == Signature(genus, cones, ends * (r < 0), ends * (r == 0))
    assert all(map(domain.contains, schreier))
    assert [domain.contains(g) for g in reached.values()] == [k == 0 for k in reached]
    if r >= 0:
        area = 2 - sum(fmpq(2, e) for e in orders if e)
        assert domain.area_over_pi == len(orbit) * area
