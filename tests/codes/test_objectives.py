"""Codes chosen for the channel, codes of given elements, and what their records claim."""

import copy
import pickle
import re

import numpy as np
import pytest

import fuchsian
from fuchsian.codes.channel.gaussian import qam
from fuchsian.codes.channel.information import information
from fuchsian.codes.link.required_snr import snr_bound, snr_needed
from fuchsian.codes.search.nearby import Nearby
from fuchsian.domains.graphs.growth import Ball

QAM_16_DB = 17.6  # at a symbol error rate of 10^-3, from its closed form


@pytest.fixture(scope="module")
def margin():
    return fuchsian.code(degree=4, objective="margin")


@pytest.fixture(scope="module")
def shaped():
    return fuchsian.code(degree=3, objective="gmi", snr=9)


@pytest.fixture(scope="module")
def own():
    words = ["1", "g1*g2^-1", "alpha^2"]
    return fuchsian.code(takeuchi="T2", words=words, center="0.1+i", frame=[2, -1, 0, "1/2"])


@pytest.fixture(scope="module")
def printed():
    return fuchsian.code(takeuchi="T2", objective="printed", size=4)


def test_point_reduction_comes_near_qam(margin):
    rates = fuchsian.simulate(margin, range(19, 24), 100_000)
    for decoder in ("pra", "nearest"):
        measured = rates.snr_at(1e-3, "fuchsian", decoder)
        assert snr_needed(margin.code, decoder).snr_db == pytest.approx(measured, abs=0.2)
        assert measured < snr_bound(margin.code.metrics, decoder).snr_db
    assert rates.snr_at(1e-3, "fuchsian", "pra") < QAM_16_DB + 4.5
    assert margin.code.figures["energy"] == 1


def test_the_summary_gives_each_decoder_s_snr(margin, free, ranked):
    summary = str(fuchsian.Record(margin.data))
    assert re.search(r"about 21\.[45] dB by point reduction, about 20\.\d dB by nearest", summary)
    assert re.search(r"to QAM of this size, \+3\.[789] dB by point reduction", summary)
    assert str(free).count("at most") == 4 and str(ranked).count("at most") == 2


@pytest.mark.parametrize(
    "subject",
    [{"a": 3, "b": -1, "group": "atkin-lehner"}, {"degree": 3, "thin": True}],
    ids=["other norms", "a funnel"],
)
def test_margin_on_other_groups(subject):
    record = fuchsian.Record(fuchsian.code(**subject, objective="margin", max_depth=3).data)
    code, indices = record.code, list(range(16))
    assert "points" in fuchsian.verify(record) and code.depth <= 3
    assert snr_needed(code, "pra").snr_db < QAM_16_DB + 6
    assert code.from_integers(code.to_integers(indices)) == indices
    samples = np.random.default_rng(0).standard_normal(400).view(complex) * 0.7
    assert code.decode(samples).tolist() == code.decode_precise(samples)


@pytest.mark.parametrize("aim", [{"objective": "margin"}, {"objective": "mi", "snr": 9}])
def test_a_fixed_centre_and_bounds_are_kept(aim):
    bounds = {"max_radius": 1, "min_distance": 0.45, "max_depth": 6}
    record = fuchsian.code(degree=3, size=6, center="0.3+1.4i", **bounds, **aim)
    points = record.code.points
    assert np.abs(points).max() <= 1 and record.code.depth <= 6
    assert np.abs(points[:, None] - points)[np.triu_indices(6, 1)].min() >= 0.45
    assert list(map(float, record.data["code"]["center"])) == pytest.approx([0.3, 1.4])


def test_the_nearest_elements_are_those_of_the_word_graph(t2):
    nearby, ball = Nearby(t2.domain, 60), Ball(t2.domain, 30_000)
    norms = np.sort(np.sum(ball.matrices**2, axis=(1, 2)))
    assert np.sum(nearby.matrices**2, axis=(1, 2)) == pytest.approx(norms[norms <= nearby.reach])
    (path,) = nearby.paths(np.array([59]))
    product = np.linalg.multi_dot([np.eye(2), *t2.domain.matrices()[list(path)]])
    assert product == pytest.approx(nearby.matrices[59])


def test_shaping_beats_qam(shaped):
    def carried(snr_db):
        return information(qam(16).points * 10 ** (snr_db / 20), qam(16).labels)

    assert shaped.code.information(9)[1] > carried(9.03)[1]
    assert fuchsian.code(degree=3, objective="mi", snr=9).code.information(9)[0] > carried(9.2)[0]


def test_a_looser_bound_never_loses_when_thorough():
    def merit(**more):
        code = fuchsian.code(takeuchi="T2", center="i", size=8, **more).code
        return code.figures["distance_squared_over_energy"]

    merits = [merit(thorough=True, max_depth=depth) for depth in (1, 2, 3, None)]
    assert merits == sorted(merits) and merits[-1] >= max(merit(), merit(max_depth=2))


def test_the_user_s_own_code(own):
    alpha = np.array(own.triple.radical_matrices()["alpha"], float)
    tau, stretch = 0.1 + 1j, (alpha[0, 0] / alpha[1, 1]) ** 2
    assert own.code.points[[0, 2]] == pytest.approx([4 * tau - 2, 4 * stretch * tau - 2])
    g, h = own.generators[:2]
    assert own.code.element(1) in (g / h, -g / h)
    spelt = [-1, 3 * g * h.conjugate(), own.code.element(2)]
    same = fuchsian.code(takeuchi="T2", words=spelt, center=tau, frame=[[2, -1], [0, 0.5]])
    assert same == own


@pytest.mark.parametrize("number", range(1, 8))
def test_the_printed_codes_have_the_points_that_paper_lists(number, paper_points):
    for size in (4, 16):
        code = fuchsian.code(takeuchi=f"T{number}", objective="printed", size=size).code
        assert code.points == pytest.approx(paper_points[f"T{number}: {size}"], rel=1e-12)


@pytest.fixture(scope="module")
def paper_points():
    rows = (row for row in fuchsian.paper() if "printed_points" in row)
    return {
        row["item"].split(" points")[0]: np.array(row["printed_points"], float) @ [1, 1j]
        for row in rows
    }


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"objective": "mi"}, "needs --snr"),
        ({"snr": 9}, "mi or gmi"),
        ({"objective": "gmi", "snr": 9, "size": 6}, "power of two"),
        ({"objective": "mi", "snr": 9, "size": 2048}, "1,024"),
        ({"objective": "mi", "snr": float("nan")}, "number"),
        ({"objective": "margin", "frame": [1, 0, 0, 1]}, "not margin"),
        ({"objective": "margin", "max_depth": 0}, "only 2 points"),
        ({"objective": "depth", "thorough": True}, "not depth"),
        ({"objective": "printed", "size": 8}, "4 and of 16"),
        ({"objective": "printed", "center": "2i"}, "own centre"),
        ({"objective": "printed", "max_depth": 1}, "depth 1"),
        ({"words": ["g1", "-g1"]}, "same element"),
        ({"words": ["alpha"]}, "not in the group"),
        ({"words": ["g1"], "size": 4}, "2 points"),
        ({"words": ["1"], "max_radius": 0.5}, "radius"),
        ({"words": ["1"], "frame": [0, 1, 1, 0]}, "determinant"),
    ],
    ids=str,
)
def test_a_wish_that_cannot_be_met(options, cause):
    with pytest.raises(fuchsian.InputError, match=cause):
        fuchsian.code(takeuchi="T2", **options)


@pytest.mark.parametrize(
    ("name", "choices", "cause"),
    [
        ("t2", {"objective": "margin"}, "not the centre"),
        ("t2", {"objective": "depth"}, "not those chosen"),
        ("t2", {"objective": "best"}, "not one of"),
        ("t2", {"snr": "9.0"}, "goes with"),
        ("shaped", {"snr": None}, "needs"),
        ("own", {"frame": ["2", "-1", "0", "0.51"]}, "not those chosen"),
        ("own", {"frame": None}, "not those chosen"),
        ("own", {"words": [[], [1], [2]]}, "not the code's"),
        ("own", {"thorough": True}, "goes with"),
        ("eichler", {"objective": "printed"}, "paper prints"),
        ("printed", {"frame": ["1", "0", "0", "1"]}, "not the paper's"),
    ],
    ids=str,
)
def test_a_false_choice_is_refused_under_its_right_label(name, choices, cause, request):
    data = copy.deepcopy(request.getfixturevalue(name).data)
    assert "points" in fuchsian.verify(fuchsian.Record(data))
    data["choices"] = {k: v for k, v in (data["choices"] | choices).items() if v is not None}
    data["label"] = fuchsian.Record(data).believed().own_label()
    with pytest.raises(fuchsian.ClaimError, match=cause):
        fuchsian.verify(fuchsian.Record(data))


def test_other_elements_do_not_pass_for_the_printed_ones():
    data = fuchsian.code(takeuchi="T2", objective="depth", size=4).data
    data["choices"]["objective"] = "printed"
    with pytest.raises(fuchsian.ClaimError, match="not the paper's"):
        fuchsian.verify(fuchsian.Record(data), "points")


def test_codes_can_be_pickled(shaped, ranked, t2):
    for code in (shaped.code, ranked.code):
        twin = pickle.loads(pickle.dumps(code))
        assert twin == code == copy.deepcopy(code) != t2.code
        assert twin.decode_precise(code.encode_precise([5])) == [5]
