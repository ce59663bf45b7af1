"""Domains against known signatures, and what follows from a domain."""

import math
import random

import networkx
import numpy as np
import pytest
from flint import fmpq_mat, fmpz_mat

import fuchsian
from fuchsian.domains.graphs.growth import Ball
from fuchsian.domains.hyperbolic import Chart
from fuchsian.domains.proofs.certify import certify
from fuchsian.domains.search import build, unit_polygon
from fuchsian.domains.search.build import generic_centre
from fuchsian.domains.search.collisions import CollisionTable
from fuchsian.domains.search.lattice import OrderLattice
from fuchsian.domains.words import evaluate
from known import cases, differences, group_of


@pytest.mark.parametrize("case", cases("unit_groups") + cases("shimura_curves"))
def test_known_groups(case):
    record = group_of(case)
    assert not differences(case, record)
    assert "covolume" in fuchsian.verify(record)


def test_relations_hold_and_words_are_found(eichler):
    domain, generator = eichler.domain, random.Random(2)
    assert all(evaluate(word, domain.generators).is_scalar() for word in domain.relations)
    for _ in range(10):
        element = math.prod(generator.choices(domain.sides, k=12))
        assert evaluate(domain.word(element), domain.generators) in (element, -element)


def test_membership_agrees_with_the_order(eichler):
    whole = fuchsian.group(field="Q(sqrt5)", ramified="2")
    graph = Ball(whole.domain, 120).graph(1j)
    elements = [graph.element(k) for k in range(len(graph))]
    answers = [eichler.domain.contains(g) for g in elements]
    assert answers == [g in eichler.order for g in elements] and 1 < sum(answers) < 60


def test_a_polygon_with_a_pair_missing_is_not_certified(t2):
    domain = t2.domain
    for k in domain.generator_sides:
        sides = [g for j, g in enumerate(domain.sides) if j not in (k, domain.partner[k])]
        with pytest.raises(fuchsian.ClaimError):
            certify(domain.centre, sides)


def test_a_proper_subgroup_is_not_the_unit_group(eichler):
    whole = fuchsian.group(field="Q(sqrt5)", ramified="2")
    with pytest.raises(fuchsian.ClaimError):
        fuchsian.verify(fuchsian.Record({**eichler.data, "order": whole.data["order"]}), "covolume")


def test_an_elliptic_centre_is_refused():
    with pytest.raises(fuchsian.InputError, match="elliptic"):
        fuchsian.group(field="Q", a=3, b=-1, center="i")


@pytest.mark.parametrize("centre", ["0.1+1.2i", "1e-5+i", "300+0.001i"])
def test_any_other_centre_gives_the_same_signature(centre):
    domain = fuchsian.group(field="Q", a=3, b=-1, center=centre).domain
    assert (domain.genus, domain.elliptic) == (0, [2, 2, 3, 3])


def test_a_time_limit_stops_the_search():
    with pytest.raises(fuchsian.UndecidedError, match="time"):
        fuchsian.group(degree=10, timeout=0.5)


def test_the_word_graph_is_the_cayley_graph(t2):
    graph = t2.word_graph
    view = graph.to_networkx(2)
    elements = {graph.element(node).positive() for node in view}
    sides = [t2.algebra(1), *t2.domain.sides]
    assert elements == {(g * h).positive() for g in sides for h in sides}
    assert len(elements) == len(view) and view.degree[0] == 12
    assert networkx.shortest_path_length(view, 0) == dict(view.nodes(data="distance"))


def test_depths_are_the_steps_of_the_decoder(t2):
    graph, code = t2.word_graph, t2.code
    nodes = {graph.element(node).positive(): node for node in range(len(graph))}
    depths = [graph.depth[nodes[element]] for element in code.elements]
    assert depths * 2 == code.steps(code.points).tolist() == [len(code.word(k)) for k in range(16)]
    assert np.all(graph.depth >= graph.distance)


@pytest.mark.parametrize(
    ("field", "a", "b"),
    [
        (
            "w^3 - w^2 - 7*w + 6",
            "-335065021032*w^2 - 7787294974290*w - 2204401231826",
            "(28457012*w^2 - 21974966*w - 155379185)/49",
        ),
        ("w^2 - w - 1", "w*(1234567*w + 7654321)^2", "-(987*w + 100003)^2"),
        ("w^3 + w^2 - 2*w - 1", "w*(w + 1)^80*(1000003*w + 5)^2", "w*(w^2 - 99991)^2"),
    ],
)
def test_a_skew_basis_of_the_order_is_reduced(field, a, b):
    # Large square factors of a and b leave the group small, but its Hermite basis nearly flat.
    order = fuchsian.rate(field=field, a=a, b=b).order
    lattice = OrderLattice(order, Chart(generic_centre(order.algebra)))
    assert np.linalg.cond(lattice.rows) < 100
    assert "covolume" in fuchsian.verify(fuchsian.group(field=field, a=a, b=b))


def test_a_deep_order_has_sides_far_past_the_usual_reach():
    record = fuchsian.group(a=3, b=-1, order_generators=["j", "83i", "83(1+i+j+k)/2"], timeout=60)
    assert record.domain.signature.is_compact


def test_a_centre_beside_a_cone_point_is_served_or_moved(monkeypatch, caplog):
    # From there the whole area lies within an eleventh of the directions.
    subject = {"field": "Qzeta11+", "ramified": [43, 109]}
    usual = fuchsian.group(**subject).domain
    assert usual.elliptic[-1] == 11
    cone = complex(usual.elliptic_points[-1])
    beside = cone + cone.imag * (0.01 + 0.02j)
    thin = fuchsian.group(**subject, center=beside).domain
    assert thin.signature == usual.signature
    monkeypatch.setattr(unit_polygon, "_LARGEST_EXTENT", 5 * math.pi * float(usual.area_over_pi))
    with pytest.raises(fuchsian.InputError, match="thin a part"):
        fuchsian.group(**subject, center=beside)
    monkeypatch.setattr(
        build, "generic_centre", lambda *where: generic_centre(*where) if where[2] else thin.centre
    )
    moved = fuchsian.group(**subject).domain
    assert "thin part" in caplog.text
    assert moved.centre != thin.centre and moved.signature == usual.signature


def test_far_vectors_of_one_left_ideal_get_one_key():
    """x and u·x, for a unit u as long as a side of a domain of area 10^5.

    Rounding spoils about one key in forty, which costs the search only time.
    """
    record = fuchsian.group(degree=7)
    lattice, generator = OrderLattice(record.order, record.domain.chart), random.Random(0)
    table, unit = CollisionTable(lattice, generator), record.algebra(1)
    while np.abs(unit.to_numpy()).max() < 1000:
        unit *= generator.choice(record.domain.sides)
    rows = [[generator.choice((-1, 0, 0, 0, 0, 1)) for _ in range(28)] for _ in range(400)]
    short = record.order.elements((fmpz_mat(rows) * lattice.change).tolist())
    short = [x for x in short if 10 < abs(x.norm().norm()) < 10**5]
    far = fmpq_mat(record.order.integer_rows([unit * x for x in short]))
    near = fmpq_mat(record.order.integer_rows(short))
    keys = [
        table._keys(np.array((m * fmpq_mat(lattice.change).inv()).tolist(), float) @ lattice.rows)
        for m in (near, far)
    ]
    assert len(short) > 5 and (keys[0] == keys[1]).mean() > 0.85
