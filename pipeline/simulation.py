"""The call `simulate`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, cast

from fuchsian.catalog.writing import as_record
from fuchsian.groups.group import Group
from fuchsian.support.errors import InputError
from fuchsian.support.host import public_call

if TYPE_CHECKING:
    from fuchsian.catalog.writing import Recordable
    from fuchsian.codes.codebooks.code import Code
    from fuchsian.codes.link.simulation import ErrorRates


@public_call
def simulate(
    record: Recordable | Iterable[Recordable],
    snr: float | Iterable[float] | None = None,
    samples: int = 100_000,
    seed: int = 0,
    decoders: Sequence[str] | None = None,
    *,
    ebn0: bool = False,
    channel: Literal["awgn", "rayleigh"] = "awgn",
    against: Any = None,
) -> ErrorRates:
    """Error rates, MI and GMI of one code or several, beside QAM and PSK, as in the paper.

    It takes records, codes, or groups, which stand for their default codes. Each code is read by
    both decoders, unless `decoders` names some.
    `snr` is Es/N0 in dB, or with `ebn0` Eb/N0. On the Rayleigh channel each symbol has its own
    fade, which the receiver knows. One code's scheme is "fuchsian"; several go by their labels.
    `against` adds any constellation: an array or a file of points, in the order of their labels.
    For several, give a list of files, or a dictionary from names to points.

    >>> import fuchsian
    >>> record = fuchsian.code(degree=3, size=4, objective="depth")
    >>> {(row.ser, round(row.mi, 3)) for row in simulate(record, snr=60, samples=100).rows}
    {(0.0, 2.0)}
    """
    from fuchsian.codes.link import simulation
    from fuchsian.codes.link.rivals import constellations

    from . import calls

    is_many = isinstance(record, Iterable) and not isinstance(record, str | Mapping)
    things = cast(Any, record) if is_many else [record]
    records = [calls.code(x) if isinstance(x, Group) else as_record(x) for x in things]
    if not records:
        raise InputError("there is no record to simulate")
    codes: dict[str, Code] = {}
    for number, each in enumerate(records, 1):
        name = each.label if len(records) > 1 else "fuchsian"
        codes[f"{name} ({number})" if name in codes else name] = each.code
    schemes = simulation.schemes_of(codes, decoders, constellations(against))
    return simulation.simulate_schemes(schemes, snr, samples, seed, ebn0, channel)
