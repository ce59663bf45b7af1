"""Each check of the proof, with a polygon that passes all those before it."""

import pytest
from flint import fmpq
from matrices import CENTRE, half_turn, matrix

import fuchsian
from fuchsian.domains.domain import VertexType
from fuchsian.domains.hyperbolic import Chart, direction, orbit_vector
from fuchsian.domains.proofs.certify import certify
from fuchsian.domains.search.closing import domain_of_generators
from fuchsian.domains.signature import Signature


def in_turn(sides, centre=CENTRE):
    return sorted(sides, key=lambda g: direction(orbit_vector(Chart(centre).matrix(g))))


def with_inverses(*generators, centre=CENTRE):
    return in_turn([h for g in generators for h in (g, g.conjugate())], centre)


def half_turns(*points):
    """A half-turn's bisector passes through its point, square to the ray from the centre."""
    return [half_turn(fmpq(x, 100), fmpq(y, 100)) for x, y in points]


FAR = half_turns((80, 0), (-40, 70), (-40, -70))
SQUARE = half_turns((20, 0), (0, 20), (-20, 0), (0, -20))
STRETCH = matrix(9, 0, 0, 1)
NARROW = half_turn(fmpq(41421356, 10**8), 0), half_turn(0, fmpq(41421356, 10**8))  # below √2 - 1
FAULTS = {
    "needs three sides": FAR[:2],
    "is repeated": [*FAR, -FAR[0]],
    "has no partner": [*FAR[1:], STRETCH],
    "norm is not positive": [*FAR[1:], matrix(0, 1, 1, 0)],
    "fixes the centre": [*FAR, CENTRE],
    "lies behind another": [FAR[0], *half_turns((95, 1)), *FAR[1:]],
    "has no length": [SQUARE[0], *half_turns((24, 24)), *SQUARE[1:]],
    "go once round": FAR[::-1],
    "paired with a point at infinity": [*SQUARE[:2], FAR[2]],
    "are too small": [h for g in NARROW for h in (g, CENTRE * g * CENTRE)],
    "do not divide": half_turns((10, 0), (7, 7), (0, 10), (-10, 0), (0, -10)),
    "does not close": SQUARE,
}
FAULTS["are too small"] = in_turn(FAULTS["are too small"])


@pytest.mark.parametrize("reason", FAULTS)
def test_each_fault_is_named(reason):
    with pytest.raises(fuchsian.ClaimError, match=reason):
        certify(CENTRE, FAULTS[reason])


def test_the_polygon_that_the_faults_start_from_is_sound():
    assert certify(CENTRE, FAR).signature == Signature(0, (2, 2, 2), funnels=1)
    assert certify(3 * CENTRE, [5 * g for g in FAR]).vertex_types == [VertexType.FUNNEL] * 3


def test_a_cycle_of_three_sides_must_close(eichler):
    domain = eichler.domain
    k = next(c.sides[0] for c in domain.cycles if len(c.sides) == 3 and c.order == 1)
    sides = list(domain.sides)
    sides[k] += fmpq(1, 10**20)
    sides[domain.partner[k]] = sides[k].conjugate()
    with pytest.raises(fuchsian.ClaimError, match="does not close"):
        certify(domain.centre, sides)


def test_a_relation_does_not_make_the_vertices_one_orbit(t2):
    # [α, β]^5 = 1, and the four bisectors have nearly the right angles, but not the right ends.
    alpha, beta = t2.triple.alpha, t2.triple.beta
    centre = t2.triple.centre + t2.algebra(0, fmpq(1, 1000))
    assert len(domain_of_generators([alpha, beta], centre).sides) > 4
    with pytest.raises(fuchsian.ClaimError, match="not one orbit"):
        certify(centre, with_inverses(alpha, beta, centre=centre))
