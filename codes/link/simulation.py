"""Seeded error rates and information, in constant memory. `gaussian` defines the SNR."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, fields, replace
from functools import cache, partial
from itertools import pairwise
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from fuchsian.algebra.text.lists import one_or_many
from fuchsian.codes.channel.gaussian import (
    Indices,
    Points,
    Scheme,
    energy,
    nearest_point_scheme,
    noise_scale,
    psk,
    qam,
    unit_noise,
)
from fuchsian.codes.channel.information import INFORMATION_SIZE, bit_table, information
from fuchsian.codes.decoders import DECODERS
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, PrecisionError, quoted
from fuchsian.support.progress import checkpoint

from . import CHANNELS

if TYPE_CHECKING:
    from fuchsian.codes.codebooks.code import Code

_BLOCK = 1 << 15
_COUNTED_SIZE = 256  # past it, too few samples meet each pair of points
_DECIMALS = 5  # that the quadrature gives of the information


def wilson_interval(errors: float, trials: int) -> tuple[float, float]:
    """Wilson's 95% confidence interval for a proportion; a fractional count widens it.

    >>> [round(end, 4) for end in wilson_interval(0, 100)]
    [0.0, 0.037]
    """
    from scipy.stats import binomtest  # it takes a second to load, and every plot loads this file

    below, above = (
        binomtest(count, trials).proportion_ci(method="wilson")
        for count in (math.floor(errors), math.ceil(errors))
    )
    return float(below.low), float(above.high)


@dataclass(frozen=True)
class ErrorRate:
    """One scheme and decoder at one SNR. Erasures are among the symbol errors.

    For the decoder `nearest`, `mi` and `gmi` are the information in the samples, which soft outputs
    keep. For another decoder they are the information in its decisions, estimated from the counts.
    """

    scheme: str
    decoder: str
    snr_db: float
    samples: int
    symbol_errors: int
    erasures: int
    ser: float
    ser_low: float
    ser_high: float
    bit_errors: int | None = None
    ber: float | None = None
    ber_low: float | None = None
    ber_high: float | None = None
    size: int | None = None
    ebn0_db: float | None = None
    mi: float | None = None
    gmi: float | None = None


@dataclass(frozen=True, repr=False)
class ErrorRates:
    """The rows of a simulation, by scheme, decoder and increasing SNR."""

    size: int
    rows: tuple[ErrorRate, ...]
    channel: str = "awgn"
    axis: str = "snr_db"  # the column that was asked for: this, or ebn0_db

    def __iter__(self) -> Iterator[ErrorRate]:
        return iter(self.rows)

    def curves(self) -> dict[tuple[str, str], list[ErrorRate]]:
        """The rows of each (scheme, decoder)."""
        curves: dict[tuple[str, str], list[ErrorRate]] = {}
        for row in self.rows:
            curves.setdefault((row.scheme, row.decoder), []).append(row)
        return curves

    def snr_at(self, ser: float, scheme: str, decoder: str = "nearest") -> float | None:
        """The SNR at which a scheme has this symbol error rate, interpolated between the rows.

        It is None unless two rows with errors lie on either side of that rate.
        """
        if (scheme, decoder) not in (curves := self.curves()):
            known = ", ".join(map("/".join, curves))
            raise InputError(f"there is no curve {quoted(f'{scheme}/{decoder}')}, only {known}")
        for left, right in pairwise(curves[scheme, decoder]):
            if left.ser >= ser > right.ser > 0:
                share = math.log(left.ser / ser) / math.log(left.ser / right.ser)
                return float(getattr(left, self.axis)) + share * (right.snr_db - left.snr_db)
        return None

    def to_dicts(self) -> list[dict[str, Any]]:
        """The rows as dictionaries, as `simulate --json` prints them."""
        return [asdict(row) for row in self.rows]

    def to_csv(self) -> str:
        """The rows as CSV text, with a header."""

        def cell(value: object) -> str:
            return (
                f"{value:.6g}" if isinstance(value, float) else "" if value is None else f"{value}"
            )

        header = [field.name for field in fields(ErrorRate)]
        rows = [header, *(map(cell, row.values()) for row in self.to_dicts())]
        return "".join(",".join(row) + "\n" for row in rows)

    def __repr__(self) -> str:
        return f"<error rates of {self.size} points: {len(self.curves())} curves>"


def schemes_of(
    codes: Mapping[str, Code], decoders: Sequence[str] | None, others: Mapping[str, Points]
) -> list[Scheme]:
    """The named codes under each decoder, then the other constellations, then QAM and PSK."""
    if not all(code.resolvable for code in codes.values()):
        raise PrecisionError("double precision cannot resolve this code, so it is not simulated")
    names = list(dict.fromkeys(one_or_many(DECODERS.keys() if decoders is None else decoders)))
    schemes = []
    for label, code in codes.items():
        labels = None if code.size & (code.size - 1) else np.asarray(code.labels, np.int64)
        for name in names:
            decide = partial(code.decode, decoder=name)
            schemes.append(Scheme(label, name, code.points, decide, labels))
    for name, points in others.items():
        labels = None if len(points) & (len(points) - 1) else np.arange(len(points))
        schemes.append(nearest_point_scheme(name, points, labels))
    energies = {code.size: energy(code.points) for code in codes.values()}
    for size in energies:
        for scheme in (qam(size, energies[size]), psk(size, energies[size])):
            schemes.append(replace(scheme, name=scheme.name + str(size) * (len(energies) > 1)))
    if len({(scheme.name, scheme.decoder) for scheme in schemes}) < len(schemes):
        raise InputError("a constellation has the name of another scheme; rename it")
    return schemes


def simulate_schemes(
    schemes: Sequence[Scheme],
    snr_db: float | Iterable[float] | None,
    samples: int,
    seed: int,
    ebn0: bool = False,
    channel: str = "awgn",
) -> ErrorRates:
    """Every scheme, at every SNR, meets the same symbols, fades and noise, scaled.

    By default the SNR rises until each curve has fallen to no errors.
    """
    samples = limits.whole_number("the number of samples", samples, 1, limits.SAMPLES)
    seed = limits.whole_number("the seed", seed, 0, 2**128)
    if channel not in CHANNELS:
        raise InputError(f"the channel must be {' or '.join(CHANNELS)}, not {quoted(channel)}")
    levels, fades = None if snr_db is None else _checked_levels(snr_db), channel == "rayleigh"
    rows = []
    for scheme in schemes:
        size, carried = len(scheme.points), _information(scheme, fades)
        is_rated = scheme.decoder == "nearest" and size <= INFORMATION_SIZE
        bits_db = 10 * math.log10(math.log2(size))
        for level in map(float, levels or range(0, limits.SNR_DB + 1, 2)):
            per_symbol, per_bit = (level + bits_db, level) if ebn0 else (level, level - bits_db)
            row = _measure(scheme, per_symbol, samples, seed, fades)
            if is_rated:
                mi, gmi = (None if x is None else round(x, _DECIMALS) for x in carried(per_symbol))
                row = replace(row, mi=mi, gmi=gmi)
            rows.append(replace(row, size=size, ebn0_db=per_bit))
            if levels is None and not row.symbol_errors:
                break
    return ErrorRates(len(schemes[0].points), tuple(rows), channel, "ebn0_db" if ebn0 else "snr_db")


def _information(scheme: Scheme, fades: bool) -> Callable[[float], tuple[float, float | None]]:
    """MI and GMI as a function of Es/N0. With fading, their mean over the gain |h|²."""

    @cache
    def steady(snr_db: float) -> tuple[float, float | None]:
        scale = noise_scale(energy(scheme.points), snr_db)
        return information(scheme.points / scale, scheme.labels)

    def faded(snr_db: float) -> tuple[float, float | None]:
        # The gain is exponential. Its logarithm has a smooth density, which suits equal steps.
        levels = 2 * np.arange(snr_db // 2 - 30, snr_db // 2 + 8)
        gains = 10 ** ((levels - snr_db) / 10)
        values = np.array([steady(level) for level in levels.tolist()], float)
        mi, gmi = np.average(values, axis=0, weights=gains * np.exp(-gains)).tolist()
        return mi, None if scheme.labels is None else gmi

    return faded if fades else steady


def _checked_levels(snr_db: Any) -> list[float]:
    levels: set[float] = set()
    for count, level in enumerate(snr_db if np.iterable(snr_db) else [snr_db], 1):
        if not isinstance(level, Real) or level < -limits.SNR_DB or not level <= limits.SNR_DB:
            raise InputError(f"an SNR is a number within ±{limits.SNR_DB} dB, not {quoted(level)}")
        if count > limits.SNR_POINTS:
            raise LimitError(f"a simulation is limited to {limits.SNR_POINTS:,} values of the SNR")
        levels.add(float(level))
    if not levels:
        raise InputError("no SNR is given")
    return sorted(levels)


def _measure(scheme: Scheme, snr_db: float, samples: int, seed: int, fades: bool) -> ErrorRate:
    generator, size = np.random.default_rng(seed), len(scheme.points)
    scale = noise_scale(energy(scheme.points), snr_db)
    errors = erasures = bit_errors = 0
    is_counted = scheme.decoder != "nearest" and size <= _COUNTED_SIZE
    pairs = np.zeros((size, size + 1) if is_counted else 0)  # the last column counts erasures
    for done in range(0, samples, _BLOCK):
        checkpoint(f"{scheme.name}, {scheme.decoder}, {snr_db:g} dB: {done:,} of {samples:,}")
        sent = generator.integers(size, size=min(_BLOCK, samples - done))
        noise = scale * unit_noise(len(sent), generator)
        if fades:  # the receiver knows h, and divides h·x + noise by it
            noise /= unit_noise(len(sent), generator)
        decided = scheme.decide(scheme.points[sent] + noise)
        errors += int(np.count_nonzero(decided != sent))
        erasures += int(np.count_nonzero(erased := decided < 0))
        if is_counted:
            np.add.at(pairs, (sent, decided), 1)
        if scheme.labels is not None:
            labels = np.where(erased, 0, scheme.labels[decided])  # erased bits count as zeros
            bit_errors += int(np.bitwise_count(scheme.labels[sent] ^ labels).sum())
    counts = (scheme.name, scheme.decoder, snr_db, samples, errors, erasures)
    row = ErrorRate(*counts, errors / samples, *wilson_interval(errors, samples))
    if is_counted:
        mi, gmi = _decided_information(pairs, scheme.labels)
        row = replace(row, mi=mi, gmi=gmi)
    if scheme.labels is None:
        return row
    # The bits of one symbol fail together, so only the symbols count as independent trials.
    low, high = wilson_interval(wrong := bit_errors / (size.bit_length() - 1), samples)
    return replace(row, bit_errors=bit_errors, ber=wrong / samples, ber_low=low, ber_high=high)


def _decided_information(pairs: Any, labels: Indices | None) -> tuple[float, float | None]:
    """MI and GMI of hard decisions, rounded at the size of the bias and the random error."""
    (mi, bias), gmi = _counted_information(pairs), None
    decimals = max(0, math.floor(-math.log10(bias + pairs.sum() ** -0.5)))
    if labels is not None:
        sides = [np.stack([~bit, bit]) for bit in bit_table(labels).T]
        tables = (np.column_stack([s @ pairs[:, :-1] @ s.T, s @ pairs[:, -1]]) for s in sides)
        gmi = round(sum(_counted_information(table)[0] for table in tables), decimals)
    return round(mi, decimals), gmi


def _counted_information(table: Any) -> tuple[float, float]:
    """log₂ M - H(row | column) from a table of N counts, and the bias that is taken off it.

    The entropy of K counts that are not 0 is too small by about (K - 1)/2N nats (Miller, 1955).
    """
    from scipy.special import entr

    totals, scale = table.sum(axis=0), table.sum() * math.log(2)
    bias = (np.count_nonzero(table) - np.count_nonzero(totals)) / 2 / scale
    lost = (entr(table).sum() - entr(totals).sum()) / scale + bias
    return float(max(0, math.log2(len(table)) - lost)), float(bias)
