"""The decoders. Each is a module of this folder with a class `Decoder`, named in `DECODERS`."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, Protocol, cast

from fuchsian.support.errors import InputError, quoted

if TYPE_CHECKING:
    import numpy as np
    from flint import acb
    from numpy.typing import NDArray

    from fuchsian.codes.channel.gaussian import Indices, Points
    from fuchsian.codes.codebooks.code import Code
    from fuchsian.codes.metrics.figures import Metrics


class Decoder(Protocol):
    """A decoder turns samples into indices. The index -1 marks an erasure."""

    def __init__(self, code: Code) -> None: ...

    def decode(self, samples: Points) -> Indices:
        """The index of each sample of a flat array, if doubles resolve the code."""

    def decode_ball(self, sample: acb) -> int:
        """The index of one sample, at the code's own precision."""

    def reach(self, number: int, directions: Points) -> NDArray[np.float64]:
        """How far from a codeword its decision holds, along each unit vector."""

    @staticmethod
    def snr_bound(metrics: Metrics) -> float | None:
        """An Es/N0 at which it errs at most once in 1,000; None if it cannot decode the code."""


class DecoderLine(NamedTuple):
    help: str
    erases: str = "they are not finite"  # why, and what to do about it


DECODERS = {
    "pra": DecoderLine(
        "point reduction", "they lie outside the code's tiles. Try --decoder nearest"
    ),
    "nearest": DecoderLine("nearest point"),
}


def decoder_type(name: str) -> type[Decoder]:
    if name not in tuple(DECODERS):
        raise InputError(f"the decoder must be {' or '.join(DECODERS)}, not {quoted(name)}")
    return cast("type[Decoder]", import_module(f".{name}", __package__).Decoder)
