"""Subgroups from the action on their cosets, against the search from generators and formulas."""

import random

import numpy as np
import pytest
from flint import fmpq
from test_words import cycle_lengths, random_permutation

import fuchsian
from fuchsian.domains.search.build import subgroup_domain
from fuchsian.domains.search.closing import domain_of_generators
from fuchsian.domains.signature import Signature


@pytest.mark.parametrize("seed", range(6))
def test_a_subgroup_of_the_modular_group_from_a_random_action(seed):
    """Hardly any of these is a congruence subgroup."""
    generator, group = random.Random(seed), fuchsian.group(modular=True).group
    size, standard = generator.choice([7, 60, 700]), group.domain.presentation()
    x, y = (random_permutation(order, size, generator) for order in (2, 3))
    orbit = [0]
    for k in orbit:
        orbit += {x[k], y[k]} - set(orbit)
    number = {point: k for k, point in enumerate(orbit)}
    moves = {k: np.array([number[p[point]] for point in orbit]) for k, p in ((1, x), (2, y))}
    moves |= {-k: np.argsort(move) for k, move in moves.items()}

    def action(elements):
        table = np.tile(np.arange(len(orbit)), (len(elements), 1))
        for row, g in zip(table, elements, strict=True):
            for letter in standard.word(g):
                row[:] = moves[letter][row]
        return table

    domain = subgroup_domain(group.domain, action, group.order, fmpq(len(orbit), 3))
    twos, threes, cusps = (list(cycle_lengths(p, orbit)) for p in (x, y, {k: y[x[k]] for k in x}))
    genus = (2 + len(orbit) - len(twos) - len(threes) - len(cusps)) // 2
    cones = {2: twos.count(1), 3: threes.count(1)}
    assert domain.signature == Signature(genus, cones, cusps=len(cusps))
    assert not action(domain.generators[:20])[:, 0].any()


@pytest.mark.parametrize(
    "subject",
    [
        {"modular": True, "level": 210, "group": "atkin-lehner"},
        {"modular": True, "principal": 6, "center": "i"},
        {"modular": True, "gamma1": 13},
        {"a": 3, "b": -1, "principal": 5, "center": "300+0.001i"},
    ],
)
def test_the_search_in_balls_finds_the_same_polygon(subject):
    group = fuchsian.group(**subject).group
    again = domain_of_generators(group.generators, group.domain.centre, group.representative)
    assert again.sides == group.domain.sides
    assert again.area_over_pi == group.covolume
