"""The command simulate."""

from __future__ import annotations

import json
import math
from argparse import Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING

from fuchsian.cli.parser import given
from fuchsian.cli.terminal import print_table, say
from fuchsian.codes.files.formats import suffix_of
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted
from fuchsian.support.files import atomic_write

from .sources import one_record

if TYPE_CHECKING:
    from fuchsian.codes.link.simulation import ErrorRate, ErrorRates


def _levels(words: Sequence[str]) -> list[float]:
    levels: list[float] = []
    for word in " ".join(words).replace(",", " ").replace("−", "-").split():
        try:
            numbers = [float(part) for part in word.split(":")]
            first, last, step = numbers if len(numbers) == 3 else (numbers[0], numbers[-1], 1.0)
            count = math.floor((last - first) / step + 1e-9) + 1
        except (ValueError, ZeroDivisionError, OverflowError):
            count = 0
        if count < 1 or len(numbers) > 3:
            raise InputError(f"the SNR {quoted(word)} is neither a number nor FIRST:LAST:STEP")
        if len(levels) + count > limits.SNR_POINTS:
            raise LimitError(f"a run is limited to {limits.SNR_POINTS:,} values of the SNR")
        levels += [round(first + k * step, 9) for k in range(count)]
    return levels


def _row(rate: ErrorRate, axis: str) -> list[object]:
    ser = f"{rate.ser:.2e} [{rate.ser_low:.2e}, {rate.ser_high:.2e}]"
    ber = "" if rate.ber is None else f"{rate.ber:.2e} [{rate.ber_low:.2e}, {rate.ber_high:.2e}]"
    digits = ".4f" if rate.decoder == "nearest" else "g"  # an estimate comes rounded
    bits = ("" if x is None else format(x, digits) for x in (rate.mi, rate.gmi))
    return [rate.scheme, rate.decoder, f"{getattr(rate, axis):g}", rate.erasures, ser, ber, *bits]


def _text(rates: ErrorRates, suffix: str) -> str:
    if suffix in (".json", ".jsonl"):
        values = [rates.to_dicts()] if suffix == ".json" else rates.to_dicts()
        return "".join(json.dumps(value) + "\n" for value in values)
    return rates.to_csv().replace(",", "\t" if suffix == ".tsv" else ",")


def simulate(arguments: Namespace) -> None:
    from fuchsian.pipeline import simulation
    from fuchsian.plots import plot
    from fuchsian.plots.output import picture_format

    if arguments.csv and arguments.json:
        raise InputError("give either --csv or --json, not both")
    if arguments.plot is not None:
        picture_format(arguments.plot)
    suffix = suffix_of(arguments.output)
    if suffix not in ("", ".txt", ".dat", ".out", ".csv", ".tsv", ".json", ".jsonl"):
        raise InputError("--output takes a .csv, .tsv, .json or .jsonl file, and --plot a picture")
    options = given(arguments, "samples", "seed", "ebn0", "channel", "against")
    levels = arguments.snr and _levels(arguments.snr)
    records = [one_record(name, arguments) for name in arguments.records]
    rates = simulation.simulate(records, levels, decoders=arguments.decoder, **options)
    # Files come first: a reader that closes the pipe must not cost the run its results.
    if arguments.output is not None:
        with atomic_write(arguments.output) as stream:
            stream.write(_text(rates, suffix).encode())
    if arguments.plot is not None:
        plot(rates, output=arguments.plot)
    if arguments.json or arguments.csv:
        say(_text(rates, ".jsonl" if arguments.json else ".csv").rstrip())
    else:
        level = "Eb/N0 dB" if arguments.ebn0 else "Es/N0 dB"
        errors = "erasures", "symbol errors [95%]", "bit errors [95%]"
        headings = "scheme", "decoder", level, *errors, "MI", "GMI"
        print_table(headings, (_row(rate, rates.axis) for rate in rates))
