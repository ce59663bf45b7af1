"""Codes: decoding beside SciPy's cKDTree, an outer code, and large codes."""

import os
import random
import subprocess
import tempfile
from fractions import Fraction
from functools import partial
from itertools import product
from pathlib import Path

import komm
import numpy as np
from scipy.spatial import cKDTree

import fuchsian
from fuchsian.codes.channel.gaussian import qam, unit_noise
from fuchsian.codes.channel.soft import log_ratios
from fuchsian.codes.link.required_snr import snr_needed
from fuchsian.plots.figure import Picture
from measure import (
    COMMAND,
    cpu_seconds,
    fuchsian_cost,
    run_parts,
    table,
)

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def decoding() -> None:
    os.environ["FUCHSIAN_THREADS"] = "1"
    rows, generator, count = [], np.random.default_rng(0), 10**6
    for size in (16, 64, 256, 1024, 4096, 16384, 65536):
        code = fuchsian.code(takeuchi="T2", size=size, objective="depth").code
        sent = generator.integers(size, size=count)
        noise = float(code.metrics["margin"]) / 2 * np.exp(2j * np.pi * generator.random(count))
        samples, tree = code.encode(sent) + noise, cKDTree(code.points.view(float).reshape(-1, 2))
        pairs = samples.view(float).reshape(-1, 2)
        assert np.array_equal(code.decode(samples), sent) and np.array_equal(
            tree.query(pairs)[1], sent
        )
        ours, theirs = (
            min(cpu_seconds(work) for _ in range(3)) * 1e9 / count
            for work in (partial(code.decode, samples), partial(tree.query, pairs))
        )
        rows.append((size, float(code.steps(samples).mean()), ours, theirs, theirs / ours))
    table(("points", "mean steps", "pra, ns", "cKDTree, ns", "ratio"), rows)
    figure = Picture(4.6, 3)
    axes = figure.add_subplot(xlabel="points in the code", ylabel="mean steps per symbol")
    axes.semilogx([row[0] for row in rows], [row[1] for row in rows], "o-", base=2)
    axes.set_ylim(bottom=0)
    figure.write(IMAGES / "steps.svg")


def nearest() -> None:
    """Even and crowded codes, at the SNR that gives 10^-3 symbol errors and 12 dB below."""
    rows, generator, count = [], np.random.default_rng(0), 10**6
    subjects = {
        "`--degree 3`": {"degree": 3},
        "T2, crowded": {"takeuchi": "T2", "objective": "depth"},
    }
    for (name, subject), size in product(subjects.items(), (16, 64, 256, 1024, 4096)):
        code = fuchsian.code(**subject, size=size).code
        tree, needed = cKDTree(code.points.view(float).reshape(-1, 2)), snr_needed(code, "nearest")
        row: list[object] = [name, size]
        for snr in (needed.snr_db, needed.snr_db - 12):
            noise = (
                unit_noise(count, generator) * (code.figures["energy"] / 10 ** (snr / 10)) ** 0.5
            )
            samples = code.encode(generator.integers(size, size=count)) + noise
            works = (
                partial(code.decode, samples, "nearest"),
                partial(tree.query, samples.view(float).reshape(-1, 2)),
            )
            assert np.array_equal(works[0](), works[1]()[1])
            ours, theirs = (min(cpu_seconds(work) for _ in range(2)) for work in works)
            row += [ours * 1e9 / count, theirs / ours]
        rows.append(row)
    table(("code", "points", "ns", "times cKDTree", "ns, 12 dB less", "times cKDTree"), rows)


def coded() -> None:
    """Bit error rates with the manual's outer code."""
    outer = komm.TerminatedConvolutionalCode(komm.ConvolutionalCode([[0o133, 0o171]]), 594)
    generator, figure = np.random.default_rng(0), Picture(5.2, 3.4)
    axes = figure.add_subplot(xlabel="$E_s/N_0$ (dB)", ylabel="bit error rate", yscale="log")
    viterbi = komm.ViterbiDecoder(outer, input_type="soft")
    message = generator.integers(2, size=(400, 594))
    sent = outer.encode(message).ravel()
    order = generator.permutation(len(sent))
    for size, design, levels in ((16, 10, np.arange(5.0, 10)), (64, 13, np.arange(10.0, 15))):
        code = fuchsian.code(degree=3, size=size, objective="gmi", snr=design).code
        numbers = np.array(code.labels)[code.from_bits(sent[order])]
        noise = unit_noise(len(numbers), generator)
        for scheme, style, name in ((code, "o-", " points, `gmi`"), (qam(size), "x--", "-QAM")):
            points, labels, rates = scheme.points, np.array(scheme.labels), []
            for variance in 10 ** (-levels / 10):
                samples = points[np.argsort(labels)[numbers]] + noise * variance**0.5
                soft = log_ratios(points, labels, samples, np.full(len(samples), 1 / variance))
                soft = soft.ravel()[np.argsort(order)].reshape(len(message), -1)
                found = np.concatenate(list(map(viterbi.decode, np.split(soft, 4))))
                rates.append(np.mean(found != message))
            axes.plot(levels, rates, style, label=f"{size}{name}".replace("`", ""))
            print(
                f"{size}{name}:",
                *(f"{x:g} dB {y:.1e};" for x, y in zip(levels, rates, strict=True)),
            )
    axes.set_title("With a convolutional code of rate 1/2", size=10)
    axes.legend(fontsize=8)
    figure.write(IMAGES / "coded.svg")


def graph() -> None:
    with tempfile.TemporaryDirectory() as folder:
        catalog = Path(folder, "c.db")
        cost = fuchsian_cost(
            "code", "--takeuchi=T2", "--objective=depth", "--graph-size=10^6", "--catalog", catalog
        )
        seconds = cpu_seconds(lambda: fuchsian.load(catalog).word_graph)
    print(f"10^6 elements: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB; read in {seconds:.2f} s")


def large() -> None:
    """Whole commands. Verifying a code should need no more memory than building it."""
    rows = []
    for size in ("2^16", "2^20"):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "c.db")
            built = fuchsian_cost("build", "--takeuchi=T2", "--size", size, "--catalog", path)
            proved = fuchsian_cost("verify", path)
        rows.append((size, built.cpu, built.megabytes, proved.cpu, proved.megabytes))
    table(("points", "`build`, CPU s", "MB", "`verify`, CPU s", "MB"), rows)


def free() -> None:
    """Through the commands; the integers are put into the written-out normic system."""

    def piped(text: str, *words: object) -> str:
        return subprocess.check_output([*COMMAND, *map(str, words)], input=text, text=True)

    indices, rows = "".join(f"{k}\n" for k in range(16)), []
    with tempfile.TemporaryDirectory() as folder:
        for degree in (14, 30, 50):
            path = Path(folder, f"{degree}.db")
            fuchsian_cost("build", "--free", "--degree", degree, "--catalog", path)
            fuchsian_cost("verify", path)
            points, record = piped(indices, "encode", path), fuchsian.load(path)
            assert piped(points, "decode", path) == indices
            lines = piped(points, "decode", path, "--integers").splitlines()
            assert len(set(lines)) == 16
            for v in ([int(x) for x in line.split()] for line in lines):
                values = [sum(c * v[i] * v[j] for i, j, c in f) for f in record.system.forms]
                assert values == [1] + [0] * (degree - 1)
            trace = float(record.algebra.split_place(record.generators[0].trace()))
            figures = record.code.metrics
            rows.append((degree, record.rate, trace, figures["digits"], float(figures["snr_db"])))
    table(("degree", "rate", "trace", "digits", "SNR, dB"), rows)


def ranking() -> None:
    code, generator = fuchsian.code(degree=14, free=True, size=2**128).code, random.Random(0)
    messages, margin = (
        [generator.getrandbits(128) for _ in range(1000)],
        Fraction(code.metrics["margin"]),
    )

    def noisy(text: str) -> Fraction:
        return Fraction(text) + margin * Fraction(generator.uniform(-0.7, 0.7))

    def round_trip() -> None:
        assert (
            code.decode_precise((noisy(x), noisy(y)) for x, y in code.encode_precise(messages))
            == messages
        )

    print(f"1,000 messages of 128 bits return in {cpu_seconds(round_trip):.1f} s; {code.metrics}")


if __name__ == "__main__":
    parts = decoding, nearest, coded, graph, large, free, ranking
    run_parts(__doc__, {part.__name__: part for part in parts})
