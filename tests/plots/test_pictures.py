"""Every picture is drawn, and shows the record's own points."""

from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import fuchsian
from fuchsian.domains.sketch.arcs import moebius
from fuchsian.domains.sketch.tile import tile_of
from fuchsian.domains.sketch.tracks import track
from fuchsian.plots import MODELS
from fuchsian.plots.plane import visible


def lines_of(axes):
    return {line.get_label(): line.get_xydata() @ [1, 1j] for line in axes.lines}


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("kind", ["domain", "tiling", "constellation", "graph"])
@pytest.mark.parametrize("name", ["t2", "free"])
def test_each_picture_has_content(name, model, kind, request):
    check_content(fuchsian.plot(request.getfixturevalue(name), kind, model).axes[0])


def test_each_kind_of_group_has_an_overview(record_of_each_kind):
    for axes in fuchsian.plot(record_of_each_kind).axes:
        check_content(axes)


def check_content(axes):
    drawn = [path.vertices for lines in axes.collections for path in lines.get_paths()]
    assert np.isfinite([*axes.get_xlim(), *axes.get_ylim()]).all()
    assert np.isfinite(np.concatenate(drawn)).all() and len(visible(axes, points_of(drawn))) > 20


def points_of(lines):
    return np.concatenate(lines) @ [1, 1j]


def test_the_modular_group_is_drawn_where_its_matrices_act():
    group = fuchsian.group(modular=True).group
    axes = fuchsian.plot(group, "domain", cm=[-7, -8], geodesics=2).axes[0]
    _, sides, seven, eight, *_, systole = axes.collections
    z = visible(axes, points_of(sides.get_segments()))
    assert (np.minimum(abs(abs(z) - 1), abs(abs(z.real) - 0.5)) < 1e-5).all() and len(
        axes.texts
    ) == 3
    assert lines_of(axes)["order 2"] == pytest.approx([1j])
    assert abs(seven.get_offsets()[0].data) == pytest.approx([0.5, 7**0.5 / 2])
    assert eight.get_offsets()[0].data == pytest.approx([0, 2**0.5], abs=1e-9)
    z = points_of(systole.get_segments())  # on the circles through ±(1 ± √5)/2
    assert abs(abs(z)[:, None] ** 2 + z.real[:, None] * [1, -1] - 1).min(axis=1).max() < 1e-4


def test_the_tiles_and_the_graph_of_the_modular_group_are_its_images():
    domain = fuchsian.group(modular=True).domain
    nodes = fuchsian.plot(domain, "graph").axes[0].collections[1].get_offsets().data @ [1, 1j]
    assert domain.reduce(nodes)[0] == pytest.approx(np.full(1500, 2j), abs=1e-5)
    tiles = fuchsian.plot(domain, "tiling").axes[0].collections[1].get_paths()
    z = points_of([tile.vertices for tile in tiles[:200]])
    z = domain.reduce(z[(z.imag > 0.01) & (z.imag < 10)])[0]
    assert len(z) > 1000 and (np.minimum(abs(abs(z) - 1), 0.5 - abs(z.real)) < 1e-3).all()


def test_cusps_are_marked_in_pictures_and_in_tikz():
    record = fuchsian.group(modular=True, principal=2, center="i")
    cusps = lines_of(fuchsian.plot(record, "domain").axes[0])["cusp"]
    assert np.sort(cusps) == pytest.approx([-1, 0, 1], abs=1e-5)
    assert fuchsian.export(record, "tikz").count("circle") == 3


def test_a_group_its_domain_and_its_code_are_drawn_as_their_record(t2):
    things = t2, t2.group, t2.domain, t2.code
    drawn = [fuchsian.plot(x, "domain").axes[0].collections[1].get_segments() for x in things]
    assert all(np.array_equal(lines, drawn[0]) for lines in drawn)


def test_the_pairing_carries_each_side_to_its_partner(record_of_each_kind):
    tile = tile_of(record_of_each_kind.domain)
    for k, other in enumerate(tile.domain.partner):
        moved = tile.disc(tile.sides[other, [2, 0]], tile.matrices[k])
        assert moved == pytest.approx(tile.disc(tile.sides[k, [0, 2]]), abs=1e-3)


def test_a_lopsided_domain_is_balanced_and_its_names_lie_apart():
    record = fuchsian.group(degree=7)
    figure = fuchsian.plot(record, "domain")
    figure.draw_without_rendering()
    boxes = [text.get_window_extent().padded(-1) for text in figure.axes[0].texts]
    assert len(boxes) == len(record.domain.sides)
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
    tile = tile_of(record.domain)
    assert abs(tile.disc(tile.landmarks).mean()) < 0.5
    assert {"order 2", "order 3"} < lines_of(figure.axes[0]).keys()


def test_points_that_doubles_confuse_are_drawn_apart(free, ranked):
    axes = fuchsian.plot(free, "constellation").axes[0]
    points = lines_of(axes)["codewords"]
    assert len(points) == 16 and "not to scale" in axes.get_title()
    assert min(abs(z - w) for z, w in combinations(points, 2)) > abs(points).max() / 100
    assert "2^128 points (the first 161 elements)" in fuchsian.plot(ranked).axes[2].get_title()


def test_pictures_go_on_the_callers_axes(t2, tmp_path):
    figure = Figure()
    left, right = figure.subplots(1, 2)
    assert fuchsian.plot(t2, "tiling", ax=left) is figure
    fuchsian.plot(t2, ax=right, output=tmp_path / "both.svg")
    assert figure.axes == [left, right] and (tmp_path / "both.svg").exists()
    assert [text.get_text() for text in right.get_legend().texts] == ["their tiles", "codewords"]
    with pytest.raises(fuchsian.InputError, match="Matplotlib axes"):
        fuchsian.plot(t2, ax=figure)


def test_sides_take_the_callers_names(t2):
    axes = fuchsian.plot(t2, "domain", names={r"\gamma": 3 * t2.generators[0]}).axes[0]
    texts = {text.get_text() for text in axes.texts}
    assert {r"$\gamma$", r"$\gamma^{-1}$", "$g_{2}$"} < texts and "$g_{1}$" not in texts
    for names in ({r"\nothing": t2.generators[0]}, {"g": 1}, ["g"]):
        with pytest.raises(fuchsian.InputError, match="formula|quaternion"):
            fuchsian.plot(t2, names=names)


def test_the_constellation_is_the_code(t2):
    points = lines_of(fuchsian.plot(t2, "constellation").axes[0])["codewords"]
    assert np.array_equal(points, t2.code.points)


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_formats(t2, tmp_path, suffix, start):
    fuchsian.plot(t2, "domain", output=tmp_path / f"picture.{suffix}")
    assert (tmp_path / f"picture.{suffix}").read_bytes().startswith(start)


def test_a_record_with_no_group_is_refused():
    with pytest.raises(fuchsian.InputError, match="no group"):
        fuchsian.plot(fuchsian.rate(degree=2))


def test_a_geodesic_stays_in_the_domain_and_has_its_length(record_of_each_kind):
    domain = record_of_each_kind.domain
    tile, centres = tile_of(domain), moebius(domain.matrices(), 1j)
    words = [word for word in product(domain.letters[:4], repeat=3) if word[0] != -word[2]]
    traces = {word: abs(tile.product(domain.sides_of(word)).trace()) for word in words}
    for word in [word for word in words if traces[word] > 2.001]:
        starts, middles, ends = track(tile, word).T
        length = distance(starts, ends).sum()
        assert length == pytest.approx(2 * np.arccosh(traces[word] / 2), abs=1e-3)
        assert (distance(middles, 1j) < distance(middles, centres[:, None]) + 1e-5).all()


def distance(z, w):
    return 2 * np.arcsinh(abs(z - w) / np.sqrt(4 * z.imag * np.imag(w)))


def test_geodesics_are_drawn_on_request(run):
    assert run("group", "--degree", 3, "--catalog", "fuchsian.db").status == 0
    (record,) = fuchsian.load_all("fuchsian.db")
    legend = fuchsian.plot(record, "tiling", geodesics=2).axes[0].get_legend()
    assert [text.get_text() for text in legend.texts][1:] == ["length 0.984", "length 1.736"]
    assert run("plot", record.label, "--geodesics", 1, "--output", "g.svg").status == 0
    assert "length 0.984" in Path("g.svg").read_text()
    assert "a domain or a tiling" in run("plot", record.label, "--kind=graph", "--geodesics=1").err
    assert run("plot", record.label, "--cm", -3, -4, "--output", "cm.svg").status == 0
    assert "CM, D = -4" in Path("cm.svg").read_text()
    assert "positive" in run("plot", record.label, "--geodesics", 0).err


def test_a_notebook_shows_figures_and_formulas(t2):
    assert fuchsian.plot(t2, "domain")._repr_png_().startswith(b"\x89PNG")
    assert t2.algebra._repr_latex_().startswith(r"$\left(\frac{")
