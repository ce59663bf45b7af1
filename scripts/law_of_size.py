"""The size of a code against its radius over its least distance, for several groups and rates.

It draws docs/images/size.svg, and prints each curve's last slope and its constant.
"""

import math
from pathlib import Path

import numpy as np

import fuchsian
from fuchsian.plots.figure import Picture
from measure import table

SIZES = (16, 128, 1024, 8192)
SUBJECTS = {
    "(2,3,7), circle": {"degree": 3, "mirror": "circle"},
    "(2,3,7)": {"degree": 3},
    "(2,3,∞)": {"modular": True},
    "(2,3,29)": {"triangle": [2, 3, 29]},
    "T2": {"takeuchi": "T2"},
}


def ratio(record: fuchsian.Record) -> float:
    return np.abs(record.code.points).max() / record.code.figures["minimum_distance"]


def main() -> None:
    figure, rows = Picture(6.6, 3.8), []
    axes = figure.add_subplot(xlabel="R/d", ylabel="points in the code")
    for name, subject in SUBJECTS.items():
        records = [fuchsian.code(**subject, size=size) for size in SIZES]
        ratios, area = list(map(ratio, records)), float(records[0].area_over_pi) * math.pi
        label = f"{name}: rate {records[0].rate}, area {area:.2f}"
        axes.loglog(ratios, SIZES, "o-", ms=4, label=label)
        slope = math.log(SIZES[-1] / SIZES[-2], ratios[-1] / ratios[-2])
        rows.append((label, slope, SIZES[-1] / ratios[-1] * area**0.5))
    ends = np.array([SIZES[0], SIZES[-1]])
    axes.loglog((ends**0.5 - 1) / 2**0.5, ends, "k--", lw=1, label="square QAM")
    figure.legend(loc="outside right center", frameon=False, fontsize=8)
    figure.write(Path(__file__).resolve().parent.parent / "docs" / "images" / "size.svg")
    table(("group", "slope", "M·(d/R)·√area"), rows)


if __name__ == "__main__":
    main()
