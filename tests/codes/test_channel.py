"""The channel and the reference constellations, against closed forms and komm."""

import komm
import numpy as np
import pytest
from scipy.special import erfc
from scipy.stats import binomtest

from fuchsian.codes.channel.gaussian import Scheme, energy, psk, qam, square_qam_error_rate
from fuchsian.codes.link.simulation import simulate_schemes, wilson_interval
from fuchsian.support.errors import InputError


def tail(x):
    return erfc(x / np.sqrt(2)) / 2


def test_simulated_16_qam_matches_the_closed_forms():
    for row in simulate_schemes([qam(16, 7.0)], [6, 10, 14], 100_000, seed=1):
        x = np.sqrt(10 ** (row.snr_db / 10) / 5)
        ser = 1 - (1 - 1.5 * tail(x)) ** 2
        ber = (3 * tail(x) + 2 * tail(3 * x) - tail(5 * x)) / 4
        assert square_qam_error_rate(16, row.snr_db) == pytest.approx(ser)
        assert abs(row.ser - ser) < 4 * np.sqrt(ser * (1 - ser) / row.samples)
        assert row.ber_low < ber < row.ber_high


def test_simulated_bpsk_matches_its_closed_form():
    (row,) = simulate_schemes([psk(2)], 4, 100_000, seed=0)
    assert row.ser == row.ber == pytest.approx(tail(np.sqrt(2 * 10**0.4)), rel=0.1)


@pytest.mark.parametrize(("size", "packing"), [(4, 2), (16, 0.4), (32, 0.2), (128, 2 / 41)])
def test_qam_has_the_textbook_packing(size, packing):
    scheme = qam(size, 3.0)
    gaps = np.abs(scheme.points[:, None] - scheme.points)[~np.eye(size, dtype=bool)]
    assert energy(scheme.points) == pytest.approx(3.0)
    assert gaps.min() ** 2 / 3.0 == pytest.approx(packing)
    assert sorted(scheme.labels) == list(range(size))


@pytest.mark.parametrize("scheme", [qam(16), qam(6), psk(8), psk(6)])
def test_the_reference_decoders_agree_with_komm(scheme):
    samples = np.random.default_rng(2).standard_normal(1000).view(complex)
    expected = komm.Constellation(scheme.points).closest_indices(samples)
    assert scheme.decide(samples).tolist() == expected.tolist()


@pytest.mark.parametrize("errors", [0, 1, 37, 500])
def test_the_interval_is_scipy_s_wilson_interval(errors):
    expected = binomtest(errors, 500).proportion_ci(method="wilson")
    assert wilson_interval(errors, 500) == pytest.approx(tuple(expected))


def test_the_seed_fixes_the_result():
    first, again, other = (simulate_schemes([qam(16)], 8, 5000, seed) for seed in (3, 3, 4))
    assert first == again != other


def test_samples_are_decoded_in_blocks_of_bounded_size():
    sizes = []

    def erase(samples):
        sizes.append(len(samples))
        return np.full(len(samples), -1)

    (row,) = simulate_schemes([Scheme("x", "y", psk(4).points, erase, None)], 0, 300_001, 0)
    assert sum(sizes) == row.erasures == row.symbol_errors == 300_001
    assert max(sizes) <= 1 << 15


def test_the_crossing_of_a_curve_is_interpolated():
    rates = simulate_schemes([qam(16)], [14, 15, 16, 17], 100_000, 0)
    assert square_qam_error_rate(16, rates.snr_at(0.01, "qam")) == pytest.approx(0.01, rel=0.1)
    assert rates.snr_at(0.5, "qam") is None


@pytest.mark.parametrize("snr", [[], [float("nan")], [1000], ["ten"], range(5000)])
def test_a_bad_snr_is_refused(snr):
    with pytest.raises(InputError):
        simulate_schemes([qam(4)], snr, 10, 0)
