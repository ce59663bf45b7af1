"""Samples from a channel with a gain, in the formats of radios."""

import cmath
import io
from pathlib import Path

import numpy as np
import pytest
from scipy.special import logsumexp

import fuchsian
from fuchsian.codes.channel.gaussian import energy, unit_noise

CONTENT = np.random.default_rng(0).bytes(500)
GAIN = cmath.rect(0.5, np.radians(40))


def noise(count, seed=1):
    return unit_noise(count, np.random.default_rng(seed))


@pytest.fixture(scope="module")
def record():
    return fuchsian.code(degree=3)


@pytest.fixture
def sent(record, run):
    """The points of CONTENT with noise at 25 dB, under the code that is saved as c.json."""
    fuchsian.export(record, "json", "c.json")
    fuchsian.encode(record, io.BytesIO(CONTENT), "tx.npy", bytes=True)
    return np.load("tx.npy") + 10**-1.25 * noise(2 * len(CONTENT))


@pytest.mark.parametrize("gain", ["0.5∠40°", "0.5@0.698rad", "0.383+0.321i", "(0.383+0.321j)"])
def test_a_file_comes_back_whole_through_a_gain(run, sent, gain):
    (GAIN * sent).astype("<c8").tofile("rx.cf32")
    done = run("decode", "c.json", "rx.cf32", "--gain", gain, "--bytes", "--output", "out")
    assert (done.status, done.err) == (0, "") and Path("out").read_bytes() == CONTENT


def test_samples_of_another_energy_get_a_message(run, sent, record):
    for scale, told in ((GAIN, "0.2"), (3, "9.")):
        np.save("rx.npy", scale * sent / energy(sent) ** 0.5 * 1.01)
        err = run("decode", "c.json", "rx.npy").err
        assert f"have {told}" in err and "energy" in err and "--gain" in err
    np.save("rx.npy", np.full(50, min(record.code.points, key=abs)) + 0.03 * noise(50))
    assert run("decode", "c.json", "rx.npy").err == ""


def test_each_sample_may_have_its_own_gain(run, sent, record):
    fades = noise(len(sent), 2)
    np.save("rx.npy", fades * sent), np.savetxt("h.txt", fades), np.save("short.npy", fades[1:])
    for gain in (fades, "h.txt"):
        assert fuchsian.decode(record.code, "rx.npy", bytes=True, gain=gain) == CONTENT
    for gain in ("short.npy", "0", "0.5∠40", "missing.npy"):
        assert run("decode", "c.json", "rx.npy", "--gain", gain).status == 2
    assert run("decode", "c.json", "rx.npy", "--gain", "h.txt", "--output", "h.txt").status == 2


def test_soft_values_weigh_each_sample_by_its_gain(record):
    code, samples, gains = record.code, noise(20), np.append(0, noise(19, 2))
    scores = -(abs(samples[:, None] - gains[:, None] * code.points) ** 2) * 10 / energy(code.points)
    bits = code.to_bits(range(16)).T
    expected = [logsumexp(scores[:, b == 0], 1) - logsumexp(scores[:, b == 1], 1) for b in bits]
    assert code.llr(samples, 10, gain=gains) == pytest.approx(np.transpose(expected), abs=1e-6)
    hard = code.decode(samples, gain=gains).tolist()
    assert hard == [-1, *scores.argmax(1)[1:]] == code.decode_precise(samples, gain=gains)


def test_gnu_radio_s_files(run, sent, record):
    np.rint(8000 * sent.view(float)).astype("<i2").tofile("rx.cs16")
    flags = "decode", "c.json", "rx.cs16", "--gain", 8000
    assert run(*flags, "--bits", "--output", "bits.u8").status == 0
    assert np.packbits(np.fromfile("bits.u8", np.uint8)).tobytes() == CONTENT
    assert run(*flags, "--llr", "--snr", 90, "--output", "soft.f32").status == 0
    assert np.packbits(np.fromfile("soft.f32", "<f4") < 0).tobytes() == CONTENT
    Path("bits.u8").rename("bits.bin")
    assert run("encode", "c.json", "bits.bin", "--bits", "--output", "again.npy").status == 0
    assert np.array_equal(np.load("again.npy"), np.load("tx.npy"))


def test_a_lone_sample_whose_own_gain_is_zero_is_erased(record):
    class Pipe(io.BytesIO):
        def read1(self, size):
            return self.readline()

    samples = fuchsian.encode(record, io.BytesIO(b"3\n5\n7\n")).encode()
    assert fuchsian.decode(record, Pipe(samples), gain=[1, 0, 1]) == "3\n-1\n7\n"
    for gain in (0, [0], []):
        with pytest.raises(fuchsian.InputError, match="gain"):
            fuchsian.decode(record, Pipe(samples), gain=gain)
