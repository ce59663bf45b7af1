"""What doubles say of a polygon, balls say too."""

import math
import random

import numpy as np
import pytest
from flint import fmpq
from matrices import CENTRE, half_turn

import fuchsian
from fuchsian.algebra.quaternions.arrays import QuaternionArray
from fuchsian.domains.hyperbolic import Chart
from fuchsian.domains.proofs.certify import certify
from fuchsian.domains.proofs.convexity import convex_shape
from fuchsian.domains.proofs.plain_vertices import doubtful_vertices

CHART = Chart(CENTRE)


def at(radius, angle, scale=2**20):
    return half_turn(*(fmpq(round(scale * radius * f(angle)), scale) for f in (math.cos, math.sin)))


def doubts(sides, chart=CHART, are_units=False):
    return doubtful_vertices(chart, QuaternionArray.of(sides), np.full(len(sides), are_units), ())


def verdict(sides, vertices, rounds):
    try:
        return convex_shape(CHART, sides, range(len(sides)), (), vertices, rounds)[0]
    except fuchsian.ClaimError as error:
        return error.reason


def test_random_polygons_get_the_same_verdict_either_way():
    generator, verdicts, spared = random.Random(0), set(), 0
    for _ in range(300):
        count, rounds = generator.randint(14, 30), generator.choice((1, 1, 1, 2, -1))
        radius, jitter = generator.uniform(0.3, 0.95), 10 ** generator.uniform(-3.5, -0.3)
        angles = [2 * math.pi * rounds * (k + generator.random() / 2) / count for k in range(count)]
        sides = [at(radius * (1 - jitter * generator.random()), angle) for angle in angles]
        vertices, passes = doubts(sides)
        found = verdict(sides, vertices, passes)
        assert found == verdict(sides, range(count), 0)
        verdicts.add(found if isinstance(found, str) else len(set(found)))
        spared += count - len(vertices)
    assert spared > 2000 and len(verdicts) >= 5


def test_they_agree_on_a_side_at_the_edge_of_having_no_length():
    ring = [at(0.5, 2 * math.pi * (k + 0.5) / 16) for k in range(16)]
    across = fmpq(1, 2), fmpq(53, 100)  # a further side, near the vertex on the real axis
    inside, outside = across
    for _ in range(28):
        sides = [*ring, half_turn(middle := (inside + outside) / 2, 0)]
        assert verdict(sides, *doubts(sides)) == (exact := verdict(sides, range(17), 0))
        inside, outside = (inside, middle) if exact == "a side has no length" else (middle, outside)
    assert across[0] < inside < outside < across[1]


def test_a_large_domain_is_almost_all_plain_and_its_faults_are_found():
    domain = fuchsian.group(field="Q", ramified=[2, 1009]).domain
    assert len(doubts(domain.sides, domain.chart, True)[0]) < 5
    for k in range(0, len(domain.sides), 97):
        g, swapped = domain.sides[k], list(domain.sides)
        swapped[k - 1], swapped[k] = g, swapped[k - 1]
        without = [h for h in domain.sides if h not in (g, g.conjugate().positive())]
        for sides in (swapped, without):
            with pytest.raises(fuchsian.ClaimError):
                certify(domain.centre, sides)
