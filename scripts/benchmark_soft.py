"""Time `llr` on one core beside plain NumPy and komm, and compare it with the exact value."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import time

import komm
import numpy as np
from scipy.special import logsumexp

import fuchsian
from fuchsian.codes.channel.gaussian import energy, unit_noise

CASES = [(16, 8), (16, 25), (64, 12), (256, 16), (256, 30), (1024, 20), (4096, 25)]


def nanoseconds(call, samples):
    """For each sample, the least of five runs."""
    times = []
    for _ in range(5):
        start = time.process_time()
        call(samples)
        times.append(time.process_time() - start)
    return 1e9 * min(times) / len(samples)


@np.errstate(all="ignore")
def row(size, snr_db):
    code = fuchsian.code(degree=3, size=size, objective="energy").code
    points, bits, generator = code.points, code.to_bits(range(size)), np.random.default_rng(0)
    variance, count = energy(points) * 10 ** (-snr_db / 10), 2**21 // size
    samples = generator.choice(points, count) + variance**0.5 * unit_noise(count, generator)
    zeros, ones = 1.0 - bits, 1.0 * bits
    constellation, labeling = komm.Constellation(points), komm.Labeling(bits)

    def plain(y):
        terms = np.exp(-(np.abs(y[:, None] - points) ** 2) / variance)
        return np.log(terms @ zeros) - np.log(terms @ ones)

    def by_komm(y):
        return labeling.marginalize(constellation.posteriors(y, variance))

    scores = -(np.abs(samples[:500, None] - points) ** 2) / variance
    exact = [logsumexp(scores[:, b == 0], 1) - logsumexp(scores[:, b == 1], 1) for b in bits.T]
    error = np.abs(code.llr(samples, snr_db)[:500] - np.transpose(exact)).max()
    ours, numpy = nanoseconds(lambda y: code.llr(y, snr_db), samples), nanoseconds(plain, samples)
    peer = nanoseconds(by_komm, samples[: count // 4])
    figures = f"{ours:,.0f} | {numpy:,.0f} | {peer:,.0f} | {numpy / ours:.1f} | {error:.0e}"
    return f"| {size:,} | {snr_db} | {figures} |"


if __name__ == "__main__":
    print("| Points | Es/N0, dB | `llr`, ns | NumPy, ns | komm, ns | NumPy/`llr` | Largest error |")
    print("|---" * 7 + "|")
    for case in CASES:
        print(row(*case), flush=True)
