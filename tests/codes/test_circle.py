"""Codes whose mirror is a circle, against plain floating point."""

import copy
import pickle

import numpy as np
import pytest

import fuchsian
from fuchsian.codes.link.required_snr import gap_to_qam, snr_needed


@pytest.fixture(scope="module")
def record():
    """A group of larger area, so that many points lie on each side."""
    found = fuchsian.code(a=3, b=-1, size=32, objective="margin", mirror="circle")
    return fuchsian.Record(found.data)


def test_points_follow_the_record_s_formula(record):
    section, code = record.data["code"], record.code
    radius, inside = float(section["mirror"]["radius"]), section["mirror"]["inside"]
    tau, frame = complex(*map(float, section["center"])), np.array(section["frame"], float)
    assert 4 < inside < 28 and len(section["elements"]) == 32
    for k, element in enumerate(code.elements):
        x, y, z, t = (float(c.poly[0]) for c in element.coordinates)
        y, t = y * 3**0.5, t * 3**0.5
        top, bottom = frame @ [[x + y, z + t], [t - z, x - y]] @ [tau, 1]
        w = radius * (top - 1j * bottom) / (top + 1j * bottom)
        assert code.points[k] == pytest.approx(w if k < inside else radius**2 / w.conjugate())
        assert code.element(k) == (element if k < inside else -element)


def test_figures_are_those_of_the_points(record):
    points, figures = record.code.points, record.code.figures
    least = np.abs(points[:, None] - points)[np.triu_indices(32, 1)].min()
    assert figures["minimum_distance"] == pytest.approx(least, rel=1e-5)
    assert figures["energy"] == pytest.approx(np.mean(np.abs(points) ** 2)) == 1
    assert figures["data_rate"] == 5
    ring = figures["border_distance"] * np.exp(2j * np.pi * np.arange(720) / 720)
    sent = np.arange(32)[:, None]
    assert np.all(record.code.decode(points[sent] + 0.999 * ring, "pra") == sent)
    assert np.any(record.code.decode(points[sent] + 1.001 * ring, "pra") != sent)


def test_both_decoders_and_the_integers(record):
    code, indices = record.code, list(range(32))
    samples = np.random.default_rng(0).standard_normal(400).view(complex) * 0.8
    samples = np.append(samples, [0, float(code.mirror.radius), np.nan, 1e308])
    assert code.decode(samples, "pra").tolist() == code.decode_precise(samples, "pra")
    nearest = np.abs(samples[:-2, None] - code.points).argmin(axis=1)
    assert np.array_equal(code.decode(samples[:-2], "nearest"), nearest)
    assert code.from_integers(code.to_integers(indices)) == indices
    assert pickle.loads(pickle.dumps(code)) == code


def test_the_estimate_agrees_with_simulation(record):
    need = snr_needed(record.code, "pra").snr_db
    rates = fuchsian.simulate(record, [need - 0.5, need + 0.5], 200_000, decoders="pra")
    assert rates.snr_at(1e-3, "fuchsian", "pra") == pytest.approx(need, abs=0.2)
    assert f"to QAM of this size, {gap_to_qam(need, 32):+.1f} dB by point" in str(record)


@pytest.mark.parametrize(
    ("section", "change", "cause"),
    [
        ("choices", {"mirror": None}, "not the one chosen"),
        ("code", {"mirror": None}, "disagree"),
        ("mirror", {"radius": "1.001"}, "not the image"),
        ("mirror", {"inside": 33}, "inside its mirror"),
        ("mirror", {"inside": 32}, "repeated|not the image"),
    ],
)
def test_a_false_mirror_is_refused(record, section, change, cause):
    data = copy.deepcopy(record.data)
    part = data["code"]["mirror"] if section == "mirror" else data[section]
    for key, value in change.items():
        part.pop(key) if value is None else part.update({key: value})
    with pytest.raises(fuchsian.ClaimError, match=cause):
        fuchsian.verify(fuchsian.Record(data))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"objective": "depth"}, "circle goes with"),
        ({"frame": [1, 0, 0, 1]}, "own frame"),
        ({"mirror": "square"}, "line or circle"),
    ],
)
def test_what_does_not_go_with_a_circle(options, cause):
    with pytest.raises(fuchsian.InputError, match=cause):
        fuchsian.code(degree=3, **{"mirror": "circle"} | options)


@pytest.mark.parametrize("kind", ["constellation", "regions"])
def test_it_is_drawn(record, kind):
    (axes,) = fuchsian.plot(record, kind).axes
    (dots,) = (line for line in axes.lines if line.get_label() == "codewords")
    assert dots.get_xydata() @ [1, 1j] == pytest.approx(record.code.points)


@pytest.mark.parametrize(
    "options",
    [
        {"degree": 3, "free": True, "size": 8, "objective": "margin"},
        {"takeuchi": "T1", "size": 6, "objective": "mi", "snr": 5},
    ],
    ids=["a codeword at 0", "τ near the domain's border"],
)
def test_codes_at_the_edge_of_the_search_are_proved(options):
    code = fuchsian.Record(fuchsian.code(**options, mirror="circle").data).code
    assert code.decode(code.points, "pra").tolist() == list(range(code.size))
