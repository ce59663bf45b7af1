"""Samples from a real channel: its gain, and a check that they have the code's energy."""

import cmath
import math
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from fuchsian.codes.channel.gaussian import Points, energy
from fuchsian.codes.codebooks.arrays import array_of, equalised
from fuchsian.codes.codebooks.code import Code
from fuchsian.codes.files.samples import Samples, as_doubles, read_points
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.progress import note

_POLAR = re.compile(r"(.+)[∠@](.+?)(°|deg|rad)")
_FEWEST, _MOST = 8, 1024  # samples whose energy is judged


def read_gain(gain: Any) -> Points:
    """The gains, from a number, an array, a file, or text such as 0.4+0.3j or 0.5∠40°.

    >>> read_gain("2@90deg").round(9)
    array([0.+2.j])
    """
    if isinstance(gain, str):
        text = gain.replace(" ", "").replace("−", "-")
        with suppress(ValueError):
            if polar := _POLAR.fullmatch(text):
                angle = float(polar[2]) * (1 if polar[3] == "rad" else math.pi / 180)
                return np.array([cmath.rect(float(polar[1]), angle)])
            return np.array([complex(re.sub(r"\*?[iI]$", "j", text))])
        if not os.path.exists(os.path.expanduser(gain)):
            raise InputError(
                f"the gain {quoted(gain)} is neither a file nor a number such as 0.4+0.3j, "
                "0.5∠40° or 0.5@0.7rad"
            )
    if isinstance(gain, str | os.PathLike):
        return read_points(gain, "the gain", may_be_real=True)
    if not (gains := array_of(gain, "iufc", "the gain must be a complex number")).size:
        raise InputError("the array of gains is empty")
    return gains.astype(complex).ravel()


def received(
    code: Code, blocks: Iterable[Samples], gains: Points | None, snr_db: float | None
) -> Iterator[tuple[Samples, Any]]:
    """Each block with its gains. The first samples are checked for their energy."""
    count, first = 0, np.empty(0, complex)
    each = None if gains is None or len(gains) == 1 else gains
    shared = None if gains is None else gains[0]
    for block in blocks:
        count += len(block)
        if each is not None and count > len(each):
            raise InputError(f"there are more samples than the {len(each):,} gains")
        if code.resolvable and len(first) < _MOST:
            first = np.append(first, as_doubles(block[: _MOST - len(first)]))
        yield block, shared if each is None else each[count - len(block) : count]
    if each is not None and count < len(each):
        raise InputError(f"there are {len(each):,} gains for {count:,} samples")
    _check_energy(code, first, np.ones(1, complex) if gains is None else gains[:_MOST], snr_db)


def _check_energy(code: Code, samples: Points, gains: Points, snr_db: float | None) -> None:
    """Data can favour the inner or the outer points, so samples that lie on codewords pass."""
    if len(samples) < _FEWEST:
        return
    points = equalised(samples, gains)
    if not (usable := np.abs(points) < 1e100).any():
        return
    signal = energy(np.broadcast_to(gains, samples.shape)[usable])
    ratio = energy(samples[usable]) / energy(code.points) / signal
    noise = 0 if snr_db is None else 10 ** (-snr_db / 10) / signal
    if 0.5 < ratio < 2 * (1 + noise):
        return
    errors = points[usable] - code.points[code.decode(points[usable], "nearest")]
    if np.median(np.abs(errors)) > code.figures["minimum_distance"] / 4:
        note(
            f"the samples have {ratio:.3g} times the energy that the code and the gain explain, "
            "so the result is likely wrong; give the channel's gain and phase with --gain"
        )
