"""Vertices, reduction, isometries, the standard presentation and closed geodesics."""

import copy
import json
import math
import pickle
import random

import numpy as np
import pytest
from check_geometry import gap_invariants, presentation_faults, spectrum_faults
from flint import acb, arb, fmpq
from matrices import half_turn, matrix

import fuchsian
from fuchsian.domains.geodesics import spectrum
from fuchsian.domains.isometry import Isometry
from fuchsian.domains.search.closing import domain_of_generators
from fuchsian.domains.words import evaluate, reduced
from known import cases, group_of

S, R = matrix(0, -1, 1, 0), matrix(1, 2, fmpq(-1, 2), 0)  # of orders 2 and 3, with Tr SR = 5/2
OPEN = {
    "cones": [S, R],
    "torus": [S * R * S * R * R, S * R * R * S * R],
    "pants": [(S * R) ** 2, (R * S) ** 2],
}


def open_domain(name, x=1, y=2):
    return domain_of_generators(OPEN[name], half_turn(fmpq(x, 7), fmpq(y, 9)))


@pytest.fixture(params=[*OPEN, "t2", "eichler", "free", "genus 5"])
def domain(request):
    if request.param == "genus 5":
        return fuchsian.group(field="Q", a=35, b=3).domain
    if request.param in OPEN:
        return open_domain(request.param)
    return request.getfixturevalue(request.param).domain


def test_the_angles_of_a_cycle_fill_a_turn_and_its_vertices_are_one_orbit(domain):
    assert (
        len(domain.vertices)
        == len(domain.angles)
        == sum(v.value == "finite" for v in domain.vertex_types)
    )
    for places, order in domain.vertex_cycles:
        assert (sum(domain.angles[k] for k in places) * order).overlaps(2 * arb.pi())
        first, last = domain.vertices[places[0]], domain.vertices[places[-1]]
        assert len(places) == 1 or any(Isometry(g)(first).overlaps(last) for g in domain.sides)


def test_stabilisers_fix_the_elliptic_points(domain):
    for order, g, z in zip(
        domain.elliptic, domain.stabilisers, domain.elliptic_points, strict=True
    ):
        assert [k for k in range(1, order + 1) if (g**k).is_scalar()] == [order]
        assert z.imag > 0 and z.rad() < 1e-25 and Isometry(g)(z).overlaps(z)
        assert domain.reduce(z)[1] == 1


def test_points_of_one_orbit_reduce_to_one_point(domain):
    generator = random.Random(3)
    for z in (0.3 + 1.1j, -40 + 1e-9j, 1e30j):
        point, g = domain.reduce(z)
        assert domain.contains(g) and Isometry(g)(acb(z)).overlaps(point)
        h = math.prod(generator.choices(domain.sides, k=4))
        assert abs(domain.reduce(Isometry(h)(acb(z)))[0] - point) < 1e-25 * abs(point)


@pytest.mark.parametrize("point", [1, -1j, "i", None, [1j, -2j], complex("nan+1j")])
def test_only_a_point_of_the_half_plane_is_reduced(t2, point):
    with pytest.raises(fuchsian.InputError):
        t2.domain.reduce(point)


def test_isometries_agree_with_their_matrices(t2):
    points = np.array([[1j, 2 + 0.1j], [-3 + 5j, 0.5]])
    for g in (*t2.domain.sides, -t2.triple.alpha, t2.triple.alpha**-1, t2.triple.beta):
        (a, b), (c, d) = matrix = g.to_numpy()
        assert np.allclose(t2.group.act(g, points), (a * points + b) / (c * points + d))
        motion, sizes = t2.group.isometry(g), np.abs(np.linalg.eigvals(matrix))
        assert float(motion.translation_length) == pytest.approx(abs(np.log(sizes[0] / sizes[1])))
        if motion.kind == "hyperbolic":
            ends = [t2.group.act(g**power, 1j) for power in (-40, 40)]
            assert np.allclose(
                np.arctan(np.real(ends) + np.imag(ends)), np.arctan(np.float64(motion.axis))
            )
    assert Isometry(S).kind == "elliptic" and Isometry(S * S).fixed_points == []


def test_the_standard_presentation(domain):
    standard, generator = domain.presentation(), random.Random(4)
    assert not presentation_faults(domain)
    for word in (reduced(generator.choices(domain.letters, k=9)) for _ in range(5)):
        there = standard.from_domain_word(word)
        element = evaluate(word, domain.generators).conjugate()
        assert (evaluate(there, standard.generators) * element).is_scalar()
        assert (evaluate(standard.to_domain_word(there), domain.generators) * element).is_scalar()
    with pytest.raises(fuchsian.InputError, match="letters"):
        standard.to_domain_word([len(standard.generators) + 1])


def test_gap_finds_the_abelian_invariants_of_the_signature(t2, script):
    standard = t2.domain.presentation()  # (1; 5,5,5,5)
    assert script("gap", gap_invariants(5, standard.relations)) == "[ 0, 0, 5, 5, 5 ];"


@pytest.mark.parametrize("case", cases("geodesics"), ids=lambda case: case["a"])
def test_known_spectra(case):
    assert not spectrum_faults(case, group_of(case))


def test_two_types_of_order_have_different_systoles():
    groups = (fuchsian.group(field="x^3-4x-1", a=a, b=b).group for a, b in (("x", -1), ("x-1", -3)))
    assert sorted(str(group.systole().length)[:5] for group in groups) == ["0.674", "2.024"]


@pytest.mark.parametrize("centre", [(1, 2), (-6, 3), (0, -8)])
def test_the_spectrum_of_a_free_product_is_that_of_its_necklaces(centre):
    """A primitive class is an aperiodic necklace of SR and SR², each of which adds over 1.3."""
    expected = {}
    for word in (f"{k:0{n}b}" for n in range(1, 7) for k in range(2**n)):
        if all(word < word[j:] + word[:j] for j in range(1, len(word))):
            trace = math.prod(S * R ** (1 + int(bit)) for bit in word).trace().poly[0]
            if abs(float(trace)) < 2 * math.cosh(4):
                expected[abs(trace)] = expected.get(abs(trace), 0) + 1
    rows = spectrum(open_domain("cones", *centre), 8)
    assert [(row.trace, row.multiplicity) for row in rows] == sorted(expected.items())


def test_the_command_prints_a_word_for_each_class(run, t2):
    fuchsian.export(t2, "json", "t2.json")
    rows = [
        *map(json.loads, run("geodesics", "t2.json", "--max-length", 4, "--json").out.splitlines())
    ]
    assert rows and rows[0]["length"] in run("geodesics", "t2.json", "--max-length", 4).out
    for row in rows:
        motions = [t2.group.isometry(evaluate(word, t2.generators)) for word in row["words"]]
        lengths = [float(motion.translation_length) for motion in motions]
        assert lengths == pytest.approx([float(row["length"])] * row["multiplicity"])
    refused = run("geodesics", "t2.json", "--max-length", 40)
    assert refused.status == 2 and "within reach" in refused.err


def test_geometry_survives_pickling(domain):
    other, standard = copy.deepcopy(domain), pickle.loads(pickle.dumps(domain.presentation()))
    assert (other, other.genus, other.signature) == (domain, domain.genus, domain.signature)
    assert standard.generators == other.presentation().generators
    assert standard.word(domain.sides[0]) == domain.presentation().word(domain.sides[0])
