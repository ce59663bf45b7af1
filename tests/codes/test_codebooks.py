"""Selection, figures and decoders, against plain floating point and komm."""

import komm
import numpy as np
import pytest
from flint import fmpq

import fuchsian
from fuchsian.codes.channel.gaussian import qam
from fuchsian.codes.channel.gray import gray_labels


def noisy(code, scale, count=4000):
    generator = np.random.default_rng(3)
    indices = generator.integers(code.size, size=count)
    return indices, code.encode(indices) + scale * np.exp(2j * np.pi * generator.random(count))


def test_points_follow_the_records_formula(t2):
    section, w = t2.data["code"], 5**0.5

    def value(element):
        return sum(float(c) * w**k for k, c in enumerate(element.poly.coeffs()))

    root, b = value(t2.algebra.a) ** 0.5, value(t2.algebra.b)
    tau, frame = complex(*map(float, section["center"])), np.array(section["frame"], float)
    for k, element in enumerate(t2.code.elements):
        x, y, z, t = map(value, element.coordinates)
        top, bottom = (
            frame @ [[x + y * root, z + t * root], [b * (z - t * root), x - y * root]] @ [tau, 1]
        )
        assert t2.code.points[k] == pytest.approx(top / bottom, rel=1e-9) == -t2.code.points[8 + k]
        assert element.norm() == fmpq(1)


def test_figures_are_those_of_the_points(t2):
    points, figures = t2.code.points, t2.code.metrics
    least = np.abs(points[:, None] - points)[np.triu_indices(16, 1)].min()
    energy = np.mean(np.abs(points) ** 2)
    assert float(figures["minimum_distance"]) == pytest.approx(least, rel=1e-5)
    assert float(figures["energy"]) == pytest.approx(energy, rel=1e-5)
    assert float(figures["peak_to_average"]) == pytest.approx(
        max(abs(points)) ** 2 / energy, rel=1e-5
    )


@pytest.mark.parametrize("name", ["t2", "eichler"])
def test_the_border_distance_is_sharp(name, request):
    code = request.getfixturevalue(name).code
    border = float(code.metrics["border_distance"])
    indices, inside = noisy(code, 0.999 * border)
    assert np.array_equal(code.decode(inside, "pra"), indices)
    assert not np.array_equal(code.decode(noisy(code, 1.01 * border)[1], "pra"), indices)


@pytest.mark.parametrize(
    ("options", "least"),
    [
        ({"takeuchi": "T2", "max_depth": 3}, 0.10),
        ({"field": "Qzeta7+", "a": "w", "b": "w"}, 0.40),
        ({"field": "Qzeta7+", "a": "w", "b": "w", "size": 64}, 0.075),
    ],
)
def test_packing(options, least):
    code = fuchsian.code(**options).code
    assert float(code.metrics["distance_squared_over_energy"]) >= least
    assert code.depth <= options.get("max_depth", code.depth)


@pytest.mark.parametrize("objective", ["distance", "energy", "depth"])
def test_bounds_are_kept(objective):
    record = fuchsian.code(takeuchi="T1", objective=objective, max_radius=0.8, min_distance=0.05)
    assert (
        max(abs(record.code.points)) <= 0.8
        and float(record.code.metrics["minimum_distance"]) >= 0.05
    )
    assert "points" in fuchsian.verify(record)


def test_a_chosen_centre_is_kept():
    code = fuchsian.code(takeuchi="T2", center="0.1+1.2i", objective="depth").code
    assert code.points[0] == pytest.approx(0.1 + 1.2j, abs=1e-15)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"size": 15}, "even"),
        ({"size": 28, "max_depth": 1}, "only 26 points"),
        ({"size": 2**40}, "--free"),
        ({"max_radius": 1, "min_distance": 1}, "bounds"),
        ({"colour": 1}, "no option"),
    ],
)
def test_impossible_wishes(options, cause):
    with pytest.raises(fuchsian.InputError, match=cause):
        fuchsian.code(takeuchi="T2", **options)


def test_pra_agrees_with_reduction_in_balls(t2):
    samples = noisy(t2.code, 0.2, 400)[1]
    decisions = t2.code.decode(samples, "pra")
    assert decisions.tolist() == t2.code.decode_precise(samples, "pra")
    assert 0 < np.sum(decisions == -1) < 400


def test_a_large_code_decodes():
    code = fuchsian.Record(fuchsian.code(takeuchi="T2", size=4096, objective="depth").data).code
    indices, samples = noisy(code, float(code.metrics["margin"]), 20_000)
    assert np.array_equal(code.decode(samples, "pra"), indices)
    assert code.steps(code.points).max() == code.depth == 4


def test_any_sample_ends(t2):
    wild = [0, 1.5, np.nan, np.inf, 1e308 + 1e308j, 1e-320j, complex(1, np.nan), -1e300j]
    assert t2.code.decode(wild, "pra").tolist() == t2.code.decode_precise(wild, "pra") == [-1] * 8
    nearest = t2.code.decode(wild, "nearest")
    assert (nearest == -1).tolist() == (~np.isfinite(wild)).tolist()
    assert nearest[-1] == t2.code.points.imag.argmin()
    assert t2.code.decode(np.zeros((0, 3))).shape == (0, 3)


def test_nearest_decides_as_komm_does(t2):
    samples = noisy(t2.code, 0.3)[1]
    theirs = komm.Constellation(t2.code.points).closest_indices(samples)
    assert np.array_equal(t2.code.decode(samples, "nearest"), theirs)


@pytest.mark.parametrize("indices", [[16], [-1], [0.5], ["3"], [[1], [2, 3]]])
def test_bad_indices(t2, indices):
    with pytest.raises(fuchsian.InputError):
        t2.code.encode(indices)


def test_bits_and_integers_round_trip(t2):
    code, indices = t2.code, list(range(16))
    assert (
        code.from_bits(code.to_bits(indices))
        == code.from_integers(code.to_integers(indices))
        == indices
    )
    assert code.to_bits([-1]).tolist() == [[-1] * 4] and code.to_integers([-1]) == [None]
    with pytest.raises(fuchsian.InputError, match="normic"):
        code.from_integers([[2] * 8])


@pytest.mark.parametrize("size", [4, 16, 1024])
def test_labels_of_qam_are_gray(size):
    points = np.round(qam(size, 1.0).points, 12)
    labels, gaps = np.array(gray_labels(points)), np.abs(points[:, None] - points)
    first, second = np.nonzero(np.isclose(gaps, np.sort(gaps[0])[1]))
    assert set(np.bitwise_count(labels[first] ^ labels[second])) == {1}


def test_simulation_is_seeded_and_ranks_the_decoders(t2):
    rates = fuchsian.simulate(t2, [20], samples=5000, seed=4)
    assert rates.to_csv() == fuchsian.simulate(t2, [20], samples=5000, seed=4).to_csv()
    ser = {key: rows[0].ser for key, rows in rates.curves().items()}
    assert ser["qam", "nearest"] <= ser["fuchsian", "nearest"] < ser["fuchsian", "pra"]


def test_least_energy_in_doubles_and_beyond_them():
    # In the paper's frame T7's α² multiplies by λ², where λ + 1/λ = x² - 2 = 1 + √3.
    shrink = (1 + 3**0.5 - (2 * 3**0.5) ** 0.5) / 2
    record = fuchsian.code(takeuchi="T7", size=2, objective="energy", max_depth=3)
    assert float(record.code.metrics["energy"]) == pytest.approx(shrink**12, rel=1e-5)
    energies = [
        float(fuchsian.code(degree=20, size=8, objective=aim, max_depth=3).code.metrics["energy"])
        for aim in ("energy", "depth")
    ]
    assert energies[0] < energies[1]


@pytest.mark.parametrize(
    "subject", [{"takeuchi": "T2"}, {"degree": 3}, {"degree": 2, "free": True}]
)
def test_two_points_are_the_identity_and_its_negative(subject):
    record = fuchsian.code(**subject, size=2)
    assert record.data["code"]["words"] == [[]]
    assert record.code.points == pytest.approx([1j, -1j])
    wide = fuchsian.code(**subject, size=2, min_distance=5, max_radius=3).code.points
    assert 2.5 <= abs(wide[0]) <= 3
