"""Hard and soft decisions, information, fading and whole files, against komm and closed forms."""

import io
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import komm
import numpy as np
import pytest
from flint import ctx
from matplotlib.figure import Figure
from scipy.integrate import quad
from scipy.io import loadmat
from scipy.special import entr, erfc, logsumexp

import fuchsian
from fuchsian.codes.channel.gaussian import psk, qam
from fuchsian.codes.channel.information import bit_table, information
from fuchsian.codes.decoders.cells import DOUBTFUL, Cells
from fuchsian.codes.files.source import Source
from fuchsian.codes.files.symbols import byte_blocks, bytes_of
from fuchsian.codes.link.simulation import simulate_schemes


def noise(shape, seed=0):
    return np.random.default_rng(seed).standard_normal((*shape, 2)) @ [1, 1j] / 2**0.5


@pytest.fixture
def saved(t2, run):
    fuchsian.export(t2, "json", "t2.json")
    return "t2.json"


@pytest.mark.parametrize("spread", [0, 8], ids=["even", "crowded"])
def test_cells_find_the_nearest_point_at_every_scale(spread):
    generator = np.random.default_rng(1)
    points = 1 + noise((300,)) * 10 ** generator.uniform(-spread, 0, 300)
    cells, sizes = Cells(points), 10 ** generator.uniform(-10, 3, 30_000)
    for seed in (1, 2):  # the tree has grown in between
        samples = generator.choice(points, len(sizes)) + sizes * noise(sizes.shape, seed)
        found, distances = cells.decode(samples), np.abs(samples[:, None] - points)
        clear = found != DOUBTFUL
        assert clear.mean() > 0.99 and np.array_equal(found[clear], distances.argmin(1)[clear])


def test_ties_go_to_the_least_index_however_many_samples_come(t2):
    points = t2.code.points
    awkward = [0, np.nan, np.inf, 1e308 + 1e308j, -1e300j, *(points[:8] + points[1:9]) / 2]
    few = t2.code.decode(awkward, "nearest").tolist()
    assert few[:3] == [np.abs(points).argmin(), -1, -1]
    assert t2.code.decode(awkward * 200, "nearest").tolist() == few * 200


def test_llrs_are_komm_s(t2):
    code, samples = t2.code, noise((3, 50))
    odds = komm.Constellation(code.points).posteriors(samples.ravel(), 0.1).reshape(-1, 16)
    bits = code.to_bits(range(16))
    expected = np.log(odds @ (1 - bits)) - np.log(odds @ bits)
    assert code.llr(samples, 10) == pytest.approx(expected.reshape(3, 50, 4), rel=1e-4, abs=1e-4)


def test_llrs_keep_their_size_where_probabilities_underflow(t2):
    code, samples, levels = t2.code, noise((40,)), np.linspace(30, 200, 40)
    variances = np.mean(np.abs(code.points) ** 2) * 10 ** (-levels[:, None] / 10)
    scores, bits = (
        -(np.abs(samples[:, None] - code.points) ** 2) / variances,
        code.to_bits(range(16)),
    )
    expected = [logsumexp(scores[:, b == 0], 1) - logsumexp(scores[:, b == 1], 1) for b in bits.T]
    assert code.llr(samples, levels) == pytest.approx(np.transpose(expected), rel=1e-9)
    assert code.llr(np.nan, 3).tolist() == [0] * 4
    for level in ([1, 2], "ten", np.nan):
        with pytest.raises(fuchsian.InputError):
            code.llr(samples, level)


@pytest.mark.parametrize("snr_db", [-5, 3, 9])
def test_qpsk_carries_twice_what_a_real_antipodal_channel_does(snr_db):
    snr = 10 ** (snr_db / 10)

    def lost(t):
        return np.logaddexp(0, -2 * snr - 2 * snr**0.5 * t) * np.exp(-t * t / 2)

    each = 1 - quad(lost, -12, 12)[0] / np.log(2) / (2 * np.pi) ** 0.5
    assert information(qam(4).points * snr**0.5, qam(4).labels) == pytest.approx(
        [2 * each] * 2, abs=3e-4
    )


def test_gmi_is_what_the_llrs_carry(t2):
    code, sent = t2.code, np.arange(100_000) % 16
    ratios = code.llr(code.encode(sent) + noise(sent.shape) * 10**-0.4, 8)
    lost = np.logaddexp(0, ratios * (2 * code.to_bits(sent) - 1)).sum(axis=1).mean() / np.log(2)
    mi, gmi = code.information(8)
    assert gmi == pytest.approx(4 - lost, abs=0.015) and gmi < mi < np.log2(1 + 10**0.8)


def test_bpsk_in_rayleigh_fading_matches_its_closed_form():
    (row,) = simulate_schemes([psk(2)], 10, 200_000, 0, channel="rayleigh")
    assert row.ser == pytest.approx((1 - (10 / 11) ** 0.5) / 2, rel=0.05)

    def faded(gain):
        return information(psk(2).points * (10 * gain) ** 0.5, None)[0] * np.exp(-gain)

    assert row.mi == row.gmi == pytest.approx(quad(faded, 0, 40, epsabs=1e-5)[0], abs=1e-4)


def test_simulate_gives_the_figures_of_the_decoder_named(t2):
    code, sent = t2.code, np.arange(40_000) % 16
    rates = fuchsian.simulate(t2, 20, len(sent)).curves()
    for decoder in ("pra", "nearest"):
        (row,) = rates["fuchsian", decoder]
        found = code.to_bits(code.decode(code.encode(sent) + 0.1 * noise(sent.shape), decoder))
        assert row.ber == pytest.approx(np.mean((found > 0) != code.to_bits(sent)), abs=0.005)
    (soft,), (hard,) = rates["fuchsian", "nearest"], rates["fuchsian", "pra"]
    assert (soft.mi, soft.gmi) == pytest.approx(code.information(20), abs=1e-5)
    assert 0 < hard.gmi <= hard.mi < soft.mi - 0.1 and hard.mi == round(hard.mi, 2)


def test_hard_decisions_on_qpsk_are_two_binary_symmetric_channels():
    (row,) = simulate_schemes([replace(qam(4), decoder="hard")], 3, 100_000, 0)
    flip = erfc((10**0.3 / 2) ** 0.5) / 2
    expected = 2 - 2 * (entr(flip) + entr(1 - flip)) / np.log(2)
    assert (row.mi, row.gmi) == pytest.approx([expected] * 2, abs=0.015)


@pytest.mark.parametrize(("side", "snr_db"), [(4, 12), (16, 25), (16, 31), (64, 30), (2, 40)])
def test_square_qam_carries_twice_what_one_axis_does(side, snr_db):
    scheme = qam(side**2, 10 ** (snr_db / 10))
    levels, y = np.unique(scheme.points.real), np.arange(-90, 90, 0.02)
    terms = np.exp(-((y[:, None] - levels) ** 2)) / (side * np.pi**0.5)

    def entropy(members):
        return entr(terms[:, members].sum(axis=1)).sum() * 0.02 / np.log(2)

    whole, bits = entropy(slice(None)), bit_table(np.arange(side) ^ np.arange(side) >> 1).T
    by_bit = sum(whole + 1 - entropy(bit) - entropy(~bit) for bit in bits)
    expected = [2 * whole - np.log2(np.pi * np.e), 2 * by_bit]
    assert information(scheme.points, scheme.labels) == pytest.approx(expected, abs=2e-5)


def test_simulate_takes_codes_and_groups(t2):
    assert fuchsian.simulate(t2.code, 9, 100) == fuchsian.simulate(t2, 9, 100)
    group = fuchsian.group(degree=3).group
    assert fuchsian.simulate(group, 9, 100) == fuchsian.simulate(fuchsian.code(group), 9, 100)


def test_several_codes_share_a_table_and_a_plot(t2, eichler):
    rates = fuchsian.simulate([t2, eichler], [6], 2000, ebn0=True)
    names = [t2.label] * 2 + [eichler.label] * 2 + ["qam16", "psk16", "qam8", "psk8"]
    assert [row.scheme for row in rates] == names and {row.ebn0_db for row in rates} == {6}
    alone = fuchsian.simulate(eichler, 6 + 10 * np.log10(3), 2000)
    assert rates.rows[3].ser == alone.rows[1].ser
    left, right = Figure().subplots(1, 2)
    assert fuchsian.plot(rates, ax=left) is fuchsian.plot(t2, "regions", ax=right) is left.figure
    assert len(left.get_legend().texts) == 8 and "E_b" in left.get_xlabel()
    is_white = np.all(right.images[0].get_array() == 1, axis=-1)
    assert 0.1 < is_white.mean() < 0.99 and right.get_title()


def test_array_calls_keep_their_shape(t2, ranked):
    indices = np.array([[0, 1, 2], [15, 2, 0]])
    for code in (t2.code, ranked.code):
        bits = code.to_bits(indices)
        assert np.array_equal(bits.reshape(6, -1), code.to_bits(indices.ravel().tolist()))
        assert bits.shape[:2] == (2, 3) and code.from_bits(bits) == indices.tolist()
        assert code.from_integers(code.to_integers(indices)) == indices.tolist()
    for bad in ([[16]], np.array([[-2, 3]]), [[1], [2, 3]], [0.5]):
        with pytest.raises(fuchsian.InputError):
            t2.code.to_bits(bad)


def test_figures_are_numbers(t2, ranked):
    assert t2.code.figures["margin"] == float(t2.code.metrics["margin"])
    assert 0 < ranked.code.figures["margin"] < 1e-300 and ranked.code.figures["data_rate"] == 128


def test_threads_give_the_answers_of_one(t2, free, ranked):
    def trip(code):
        return code.decode_precise(code.encode_precise(range(16)))

    before, codes = ctx.prec, [fuchsian.Record(r.data).code for r in (t2, free, ranked)] * 8
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(trip, codes)) == [list(range(16))] * 24
    assert ctx.prec == before


@pytest.mark.parametrize("width", [1, 3, 8, 9, 20, 128])
def test_bytes_come_back_at_any_width(width):
    for content in (b"\0", b"\x80\0\0", bytes(range(256)) + bytes(17)):
        rows = np.concatenate(list(byte_blocks(Source(io.BytesIO(content)), width)))
        assert b"".join(bytes_of(np.array_split(rows, 5), width)) == content


@pytest.mark.parametrize("name", ["s.txt", "s.npy", "s.cf32", "s.mat"])
def test_a_file_goes_through_each_format(name, run, saved, t2, tmp_path):
    (tmp_path / "in").write_bytes(content := b"\x1f\0\xff\r\n")
    assert run("encode", saved, "in", "--bytes", "--output", name).status == 0
    assert run("decode", saved, name, "--bytes", "--output", "out").err == ""
    assert (tmp_path / "out").read_bytes() == content
    readers = {
        "s.txt": lambda: np.loadtxt(name) @ [1, 1j],
        "s.npy": lambda: np.load(name),
        "s.cf32": lambda: np.fromfile(name, "<c8"),
        "s.mat": lambda: loadmat(name)["samples"][:, 0],
    }
    sent = t2.code.from_bits(np.unpackbits(np.frombuffer(content, np.uint8)))
    assert readers[name]() == pytest.approx(t2.code.encode(sent))


def test_decode_prints_llrs_and_explains_erasures(run, saved, t2):
    printed = run("decode", saved, "--llr", "--snr", "-3", stdin="0.5 0.25\n").out
    assert list(map(float, printed.split())) == t2.code.llr(0.5 + 0.25j, -3).tolist()
    done = run("decode", saved, "--decoder", "pra", stdin="1 0\n2 0\n")
    assert done.out == "-1\n-1\n" and "2 of 2" in done.err and "--decoder nearest" in done.err
    for flags in (["--llr"], ["--snr", "3"], ["--bits", "--bytes"], ["--format", "npy"]):
        assert run("decode", saved, *flags, stdin="1 1\n").status == 2


def test_any_constellation_can_stand_beside_a_code(run, saved, t2):
    scheme = qam(16, 5.0)
    np.savetxt("=mine.txt", points := scheme.points[np.argsort(scheme.labels)])
    flags = "--snr", 9, "--samples", 20_000, "--against", "=mine.txt", "--output", "r.json"
    assert run("simulate", saved, *flags).status == 0
    rows = {row["scheme"]: row for row in json.loads(Path("r.json").read_text())}
    mine, gray = rows["?mine.txt"], rows["qam"]
    assert mine["gmi"] == gray["gmi"] and gray["ber_low"] < mine["ber"] < gray["ber_high"]
    assert (
        fuchsian.simulate(t2, 9, 10, against=points).curves()["other", "nearest"][0].mi
        == gray["mi"]
    )
    for bad in ([1], [0, 0], [1, np.nan], {"qam": points}, "missing.txt"):
        with pytest.raises(fuchsian.InputError):
            fuchsian.simulate(t2, 9, 10, against=bad)


def test_a_simulation_refuses_what_it_would_misread(t2):
    with pytest.raises(fuchsian.InputError, match="dictionary"):
        fuchsian.simulate(t2, 9, 10, against=[t2.code.points, 2j * t2.code.points])
    with pytest.raises(fuchsian.InputError, match="only fuchsian/pra, fuchsian/nearest, qam"):
        fuchsian.simulate(t2, 9, 10, decoders=None).snr_at(0.1, "QAM")
