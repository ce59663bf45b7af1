"""A claim: its name, the keys of a record that it accounts for, and its check."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from fuchsian.catalog.record.record import Record
from fuchsian.catalog.record.values import difference
from fuchsian.support.errors import ClaimError

Check = Callable[[Record], None]
ABSENT = object()


@dataclass(frozen=True)
class Claim:
    """Keys are paths that pass over lists. One that ends in `.*` stands for all that is below it,
    so the check must compare that part whole."""

    name: str
    keys: tuple[str, ...]
    applies: Callable[[Record], bool]
    check: Check


def claim(keys: str, when: str | Callable[[Record], bool] = "") -> Callable[[Check], Claim]:
    """Make a check a claim of its name, about records that have these sections or pass a test."""
    applies = (lambda record: record.has(*when.split())) if isinstance(when, str) else when
    return lambda check: Claim(check.__name__, tuple(keys.split()), applies, check)


def compare(name: str, path: str, stored: Mapping[str, Any], proved: Mapping[str, Any]) -> None:
    """Each proved value is the stored one. A key whose value is ABSENT is not stored at all."""
    for key, value in proved.items():
        if value is ABSENT:
            if key in stored:
                raise ClaimError(name, f"nothing proves {path}.{key} in this record")
        elif key not in stored:
            raise ClaimError(name, f"{path}.{key} is missing")
        elif (rest := difference(stored[key], value)) is not None:
            raise ClaimError(name, f"{path}.{key}{rest[:80]} is not what the data proves")


def compare_whole(
    name: str, path: str, stored: Mapping[str, Any], proved: Mapping[str, Any], but: str = ""
) -> None:
    """As `compare`; and nothing else is stored, but for some keys that are checked elsewhere."""
    compare(name, path, stored, dict.fromkeys(stored.keys() - but.split(), ABSENT) | dict(proved))
