"""How good the codes are: gaps to QAM, and information beside QAM's and ATSC 3.0's.

`--atsc FILE` adds the constellations of that standard, from a JSON file whose "cases" have "size"
and "points", in the order of their labels.
"""

import json
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

import fuchsian
from fuchsian.codes.channel.gaussian import energy, qam, square_qam_error_rate
from fuchsian.codes.channel.information import information
from fuchsian.codes.link.required_snr import snr_needed
from measure import OPTIONS, run_parts, table

MIRRORS = ("line", "circle")
GROUPS = {
    "`--degree 3`": ({"degree": 3}, (16, 64, 256, 1024)),
    "`--degree 4`": ({"degree": 4}, (16, 64)),
    "Γ(6,1)": ({"a": 3, "b": -1}, (16,)),
    "T2": ({"takeuchi": "T2"}, (16,)),
}
SNRS = {16: 7.8, 64: 12.22, 256: 16.39, 1024: 20.54}  # at which ATSC's carry 2/3 of their bits


def _timed(**options: object) -> tuple[fuchsian.Record, float]:
    """A record that `verify` accepts, and the CPU seconds that it took."""

    start = time.process_time()
    record = fuchsian.code(**options)
    seconds = time.process_time() - start
    fuchsian.verify(fuchsian.Record(record.data))
    return record, seconds


def _gap(record: fuchsian.Record) -> str:
    """To square QAM at 10^-3 symbol errors, simulated with the code's own decoder."""
    code, decoder = record.code, record.code.default_decoder
    level = brentq(lambda snr: square_qam_error_rate(code.size, snr) - 1e-3, 0, 50)
    guess = snr_needed(code, decoder).snr_db
    rates = fuchsian.simulate(record, [guess - 0.4, guess + 0.4], 500_000, decoders=decoder)
    return f"{rates.snr_at(1e-3, 'fuchsian', decoder) - level:+.1f}"


def _gap_rows() -> Iterator[list[object]]:
    for name, (subject, sizes) in GROUPS.items():
        for size in sizes:
            aims = product(("distance", "margin"), MIRRORS)
            found = [_timed(**subject, size=size, objective=o, mirror=m) for o, m in aims]
            yield [name, size, *(_gap(r) for r, _ in found), max(seconds for _, seconds in found)]


def gaps() -> None:
    columns = (f"`{d}`, {m}" for d, m in product(("nearest", "pra"), MIRRORS))
    table(("group", "points", *columns, "slowest, s"), _gap_rows())


def _gain(points: np.ndarray, labels: np.ndarray, by_bit: bool) -> str:
    """By how many dB more QAM needs, to carry as much as these points do at their SNR."""

    def carried(points: np.ndarray, labels: np.ndarray, snr_db: float) -> float:
        return information(points * (10 ** (snr_db / 10) / energy(points)) ** 0.5, labels)[by_bit]

    grid, snr = qam(len(points)), SNRS[len(points)]
    bits = carried(points, labels, snr)
    level = brentq(lambda x: carried(grid.points, grid.labels, x) - bits, 0, 25, xtol=1e-4)
    return f"{level - snr:+.2f}"


def _gain_rows(objective: str) -> Iterator[list[object]]:
    cases = json.loads(Path(OPTIONS.atsc).read_text())["cases"] if OPTIONS.atsc else []
    atsc = {case["size"]: np.array(case["points"]) @ [1, 1j] for case in cases}
    for size, snr in SNRS.items():
        row: list[object] = [size, f"{snr:.1f}"]
        for mirror in MIRRORS:
            record, seconds = _timed(
                degree=3, size=size, objective=objective, snr=snr, mirror=mirror
            )
            row += [
                _gain(record.code.points, np.array(record.code.labels), objective == "gmi"),
                seconds,
            ]
        yield [*row, _gain(atsc[size], np.arange(size), objective == "gmi") if atsc else ""]


def gmi(objective: str = "gmi") -> None:
    headings = "points", "Es/N0, dB", "line, dB", "s", "circle, dB", "s", "ATSC 3.0, dB"
    table(headings, _gain_rows(objective))


def mi() -> None:
    gmi("mi")


if __name__ == "__main__":
    run_parts(__doc__, {part.__name__: part for part in (gaps, gmi, mi)}, atsc="a JSON file")
