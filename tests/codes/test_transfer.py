"""The commands encode and decode, on files as users have them."""

import io
from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat, savemat

import fuchsian
from fuchsian.codes.channel.gaussian import unit_noise

SENT = [3, 0, 15, 7, 9]
PRINTED = "3\n0\n15\n7\n9\n"
CONTENT = np.random.default_rng(0).bytes(1500)


@pytest.fixture
def points(t2, run):
    """The points of SENT, under the code that is saved as c.json."""
    fuchsian.export(t2, "json", "c.json")
    return t2.code.encode(SENT)


def table(header, *columns, delimiter=","):
    rows = (delimiter.join(map(str, row)) for row in zip(*columns, strict=True))
    Path("t.csv").write_text("\n".join([header, *rows, ""]))
    return "t.csv"


def test_a_file_comes_back_whole_with_no_options(run):
    assert run("build", "--degree", 3).status == 0
    ((record),) = fuchsian.Catalog("fuchsian.db").records()
    Path("in").write_bytes(CONTENT)
    assert run("encode", record.label, "in", "--bytes", "--output", "tx.npy").status == 0
    sent = np.load("tx.npy")
    np.save("rx.npy", sent + 10**-1.25 * unit_noise(len(sent), np.random.default_rng(1)))
    done = run("decode", record.label, "rx.npy", "--bytes", "--output", "out")
    assert (done.status, done.err) == (0, "") and Path("out").read_bytes() == CONTENT


@pytest.mark.parametrize(("objective", "decoder"), [("distance", "nearest"), ("depth", "pra")])
def test_the_decoder_follows_the_code(objective, decoder):
    made = fuchsian.code(degree=3, size=4, objective=objective)
    samples = unit_noise(40, np.random.default_rng(0))
    other = "pra" if decoder == "nearest" else "nearest"
    for code in (made.code, fuchsian.Record(made.data).code):
        expected = code.decode(samples, decoder).tolist()
        assert code.decode(samples).tolist() == code.decode_precise(samples) == expected
        assert code.decode(samples, other).tolist() != expected


def test_columns_are_chosen_by_their_names(run, points):
    x, y, k = points.real, points.imag, range(5)
    for header, *columns in (
        ("rx_im,rx_re", y, x),
        ("i,imagPart,realPart", k, y, x),
        ("# Q (V),I (V)", y, x),
        (",rx", k, points),
        (",0,1", k, x, y),
        ("name,re,im", "abcde", x, y),
    ):
        assert run("decode", "c.json", table(header, *columns)).out == PRINTED, header
    expected = run("encode", "c.json", stdin=PRINTED).out
    for header in ("index,symbol", ",0", "time,Symbols"):
        assert run("encode", "c.json", table(header, k, SENT)).out == expected


def test_a_doubt_is_refused_with_a_list(run, points):
    x, y = points.real, points.imag
    for header, choice, *columns in (
        ("re_tx,im_tx,re_rx,im_rx", ["re_rx", "im_rx"], y, x, x, y),
        ("re,im,rx", ["rx"], y, x, points),
        ("x,y", ["y"], -points, points),
        ("second,first", [2, 1], y, x),
    ):
        done = run("decode", "c.json", table(header, *columns))
        assert done.status == 2 and header.replace(",", ", ") in done.err
        assert run("decode", "c.json", "t.csv", "--columns", *choice).out == PRINTED
    for header in ("magnitude,phase", "# abs,angle", "0,1"):
        assert run("decode", "c.json", table(header, abs(points), np.angle(points))).status == 2
    assert "index, value" in run("encode", "c.json", table("index,value", range(5), SENT)).err
    assert "index, value" in run("encode", "c.json", "t.csv", "--columns", "symbol").err


def test_arrays_are_chosen_or_refused(run, points):
    with open("two.npy", "wb") as file:
        np.save(file, points), np.save(file, points)
    assert "more than one array" in run("decode", "c.json", "two.npy").err
    with pytest.raises(fuchsian.InputError, match="more than one array"):
        fuchsian.decode(fuchsian.load("c.json"), io.BytesIO(Path("two.npy").read_bytes()))
    savemat("ws.mat", {"rx": [points.real, points.imag], "sz": [2.0, 5.0]})
    np.savez("ws.npz", tx=-points, rx=points)
    for name in ("ws.mat", "ws.npz"):
        done = run("decode", "c.json", name)
        assert done.status == 2 and "rx (" in done.err and "--variable" in done.err
        assert run("decode", "c.json", name, "--variable", "rx").out == PRINTED
    savemat("v4.mat", {"rx": points, "t": np.arange(5.0), "fs": 8e3}, format="4")
    assert run("decode", "c.json", "v4.mat").out == PRINTED


def test_raw_samples_may_look_like_text(run, points, t2):
    Path("s.cf32").write_bytes(raw := b"abc?def>ghi?jkl>" * 20)
    expected = t2.code.decode(np.frombuffer(raw, "<c8")).tolist()
    assert list(map(int, run("decode", "c.json", "s.cf32").out.split())) == expected


def test_bits_may_be_saved_as_floats(run, points, t2):
    bits, expected = t2.code.to_bits(SENT), run("encode", "c.json", stdin=PRINTED).out
    np.savetxt("column.txt", bits.ravel())
    np.savetxt("rows.csv", bits, "%.1f", ",")
    for name in ("column.txt", "rows.csv"):
        assert run("encode", "c.json", name, "--bits").out == expected
    assert run("encode", "c.json", "--bits", stdin="1 0 0.5 1").status == 2


READERS = {
    ".npy": lambda name, _: np.load(name),
    ".npz": lambda name, key: np.load(name)[key],
    ".mat": lambda name, key: loadmat(name)[key].squeeze(),
    ".csv": lambda name, _: np.loadtxt(name, delimiter=","),
    ".tsv": lambda name, _: np.loadtxt(name, delimiter="\t"),
}


@pytest.mark.parametrize("suffix", READERS)
def test_the_suffix_chooses_the_format(run, points, t2, suffix):
    code, name = t2.code, "x" + suffix
    np.save("s.npy", points)
    for form, flags, expected in (
        ("indices", [], SENT),
        ("bits", ["--bits"], code.to_bits(SENT)),
        ("integers", ["--integers"], code.to_integers(SENT)),
        ("llr", ["--llr", "--snr", 9], code.llr(points, 9)),
    ):
        assert run("decode", "c.json", "s.npy", *flags, "--output", name).status == 0
        assert READERS[suffix](name, form) == pytest.approx(np.array(expected))
        if form != "llr":
            assert run("encode", "c.json", name, *flags, "--output", "y" + suffix).status == 0
            assert run("decode", "c.json", "y" + suffix).out == PRINTED


@pytest.mark.parametrize("name", ["x.cf32", "x.json"])
def test_a_suffix_that_cannot_hold_the_result_is_refused(run, points, name):
    assert run("decode", "c.json", "--output", name, stdin="1 1").status == 2
    assert not Path(name).exists()


def test_no_file_is_replaced_by_a_broken_result(run, points):
    Path("good").write_text("0.1 0.2\n")
    for command, stdin, status, *flags in (
        ("decode", "1 1\nnan 0\n", 3, "--bytes"),
        ("decode", "1 0\n2 0\n", 3, "--bytes", "--decoder", "pra"),
        ("decode", "", 2, "--bytes"),
        ("decode", "re,im\n", 2),
        ("encode", "# nothing\n", 2),
        ("encode", "", 2, "--bytes"),
        ("decode", "", 2, "good"),
    ):
        assert run(command, "c.json", *flags, "--output", "good", stdin=stdin).status == status
        assert Path("good").read_text() == "0.1 0.2\n"
