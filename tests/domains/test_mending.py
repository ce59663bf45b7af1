"""A polygon that doubles got wrong is mended at the places that are wrong."""

import numpy as np
import pytest

import fuchsian
from fuchsian.domains.search import closing
from fuchsian.domains.search.polygon import Polygon, Proposal
from fuchsian.domains.search.unit_polygon import UnitPolygon

SUBJECT = {"field": "Q", "ramified": [2, 1009]}


@pytest.fixture(scope="module")
def true():
    return fuchsian.group(**SUBJECT).domain


@pytest.mark.parametrize("with_partners", [False, True])
def test_lost_sides_are_found_among_their_neighbours(true, monkeypatch, with_partners):
    proposal, close, enclosed = UnitPolygon.proposal, Polygon.close, []

    def lossy(self):
        lost = np.argsort(self._spans[:, 1] - self._spans[:, 0])[[0, 2, 500]]
        if with_partners:
            lost = np.append(lost, self._partners(self.sides)[lost])
        for name in ("sides", "_theta", "_rho", "_spans", "_directions"):
            setattr(self, name, np.delete(getattr(self, name), lost, axis=0))
        return proposal(self)

    def counted(self):
        enclosed.append(sum("line" in vars(side) for side in close(self)))
        return self.ring

    monkeypatch.setattr(UnitPolygon, "proposal", lossy)
    monkeypatch.setattr(Polygon, "close", counted)
    assert fuchsian.group(**SUBJECT).domain.sides == true.sides
    assert len(enclosed) == 1 and enclosed[0] < len(true.sides) / 3


@pytest.mark.parametrize("is_suspected", [True, False])
def test_the_wrong_diagonal_gives_way_to_the_right_one(true, is_suspected):
    """Four images of the centre can be cut into two triangles in two ways."""
    sides = list(true.sides)
    k = min(range(1, len(sides) - 1), key=lambda k: abs(true.vertices[k] - true.vertices[k - 1]))
    lost = {sides[k], sides[true.partner[k]]}
    wrong = (sides[k - 1].conjugate() * sides[k + 1]).positive()
    for new, before in ((wrong, k - 1), (wrong.conjugate().positive(), k + 1)):
        place = sides.index(true.sides[true.partner[before]])
        sides.insert(place + (before > k), new)
    sides = [g for g in sides if g not in lost]
    place = {g: j for j, g in enumerate(sides)}
    partner = [place[g.conjugate().positive()] for g in sides]
    proposal = Proposal(sides, partner, [place[wrong]] * is_suspected)
    assert closing.domain_of_proposal(proposal, true.chart, lambda g: g).sides == true.sides
