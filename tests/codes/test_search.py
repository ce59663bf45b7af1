"""The parts of the search, against plain NumPy; and the codes that it must find."""

import numpy as np
import pytest

import fuchsian
from fuchsian.codes.channel.gaussian import energy, qam
from fuchsian.codes.channel.information import information
from fuchsian.codes.orbit.mirror import LINE, Circle
from fuchsian.codes.search.greedy import Packer
from fuchsian.codes.search.mixture import Mixture


def scattered(count, seed):
    return np.random.default_rng(seed).standard_normal(2 * count).view(complex)


@pytest.mark.parametrize("mirror", [LINE, Circle()], ids=["line", "circle"])
@pytest.mark.parametrize("spacing", [0.05, 0.3, 2.0])
def test_packing_is_greedy(mirror, spacing):
    points = np.append(z := scattered(300, 0), mirror.opposite(z))
    taken = []
    for w in sorted(z if mirror.is_paired else points, key=abs):
        new = [w, -w] if mirror.is_paired else [w]
        if len(taken) < 24 and all(abs(w - other) >= spacing for other in taken + new[1:]):
            taken += new
    packing = Packer(points[None], mirror, 24).pack(spacing)
    assert packing.missing[0] == 24 - len(taken)
    assert points[packing.chosen[0, : len(taken)]].tolist() == taken
    least = np.abs(np.subtract.outer(taken, taken))[np.triu_indices(len(taken), 1)].min()
    assert packing.distance[0] == pytest.approx(min(least, 1.5 * spacing))


@pytest.mark.parametrize("bits", [0, 4], ids=["mi", "gmi"])
def test_the_mixture_s_loss_and_gradient(bits):
    mixture, labels = Mixture(9, bits), np.arange(16)

    def lost(points):
        scaled = points * (10**0.9 / energy(points)) ** 0.5
        return -16 * np.log(2) * information(scaled, labels)[bits > 0]

    first, second, step = scattered(16, 1), scattered(16, 2), 1e-3 * scattered(16, 3)
    change = mixture.loss(first, labels) - mixture.loss(second, labels)
    assert change == pytest.approx(lost(first) - lost(second), abs=0.02)
    slope = np.vdot(mixture.gradient(first, labels), step).real * (10**0.9 / energy(first)) ** 0.5
    assert slope == pytest.approx((lost(first + step) - lost(first - step)) / 2, rel=0.02)


def test_distance_and_margin_each_win_on_a_sparse_orbit():
    """The group of --thin with the trace 1,019."""
    thin = {"a": 1019**2 - 3, "b": -1, "order_generators": ["j", "(1+i-1019j)/2"]}
    spaced, wide = (
        fuchsian.code(**thin, generators=thin["order_generators"], objective=aim).code.figures
        for aim in ("distance", "margin")
    )
    assert spaced["minimum_distance"] > max(1e-3, wide["minimum_distance"])
    assert wide["border_distance"] > max(1.8e-6, spaced["border_distance"])


def test_a_circle_gains_as_much_as_atsc_at_16_points():
    """ATSC 3.0 (A/322) gains 0.15 dB over QAM at this Es/N0."""
    code, grid = fuchsian.code(degree=3, objective="gmi", snr=7.8, mirror="circle").code, qam(16)
    assert code.information(7.8)[1] > information(grid.points * 10 ** (7.95 / 20), grid.labels)[1]
