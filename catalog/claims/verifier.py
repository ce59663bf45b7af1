"""Proving a record from its data alone. `build` and `verify` run the same list of claims."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from fuchsian.catalog.record.record import Record, checked_record
from fuchsian.catalog.record.rounding import rounding_named
from fuchsian.support.errors import ClaimError, InputError, LimitError, quoted
from fuchsian.support.host import collector_paused
from fuchsian.support.progress import checkpoint

from . import (
    algebra,
    area,
    covolume,
    density,
    depths,
    domain,
    field,
    graph,
    group,
    label,
    membership,
    order,
    points,
    ramification,
    rate,
)  # fmt: skip

# Later claims rest on earlier ones.
CLAIMS = (
    field.field,
    algebra.algebra,
    ramification.ramification,
    rate.rate,
    order.order,
    area.area,
    domain.domain,
    group.group,
    membership.membership,
    covolume.covolume,
    density.density,
    depths.depths,
    points.points,
    graph.graph,
    label.label,
)


def verify(record: Record, names: Iterable[str] | None = None) -> list[str]:
    """Prove the claims, or those named, from objects that are read afresh."""
    fresh = checked_record(record).twin()
    with rounding_named(record.data):
        proved = prove(fresh, names)
    if names is None:
        record.mark_proved(fresh)
    return proved


@collector_paused()
def prove(record: Record, names: Iterable[str] | None = None) -> list[str]:
    """The claims that were proved; a ClaimError names the first that is false."""
    made = {claim.name: claim for claim in CLAIMS if claim.applies(record)}
    if names is None:
        keys = {key for claim in made.values() for key in claim.keys}
        for path in _unaccounted(record.data, "", keys):
            raise ClaimError("keys", f"no claim accounts for the key {quoted(path)}")
    wanted = set(made if names is None else [names] if isinstance(names, str) else names)
    for name in sorted(wanted - made.keys()):
        raise InputError(f"the record makes no claim {quoted(name)}; it has {', '.join(made)}")
    proved = [name for name in made if name in wanted]
    for name in proved:
        checkpoint(f"verifying the {name}")
        with _as_failure_of(name):
            made[name].check(record)
    return proved


@contextmanager
def _as_failure_of(name: str) -> Iterator[None]:
    try:
        yield
    except LimitError:
        raise
    except InputError as error:
        raise ClaimError(name, str(error)) from None
    except ZeroDivisionError:
        raise ClaimError(name, "its data is degenerate") from None


def _unaccounted(value: Any, prefix: str, keys: set[str]) -> Iterator[str]:
    if isinstance(value, list):
        for item in value:
            if isinstance(item, dict):  # the schema allows no object inside a list of lists
                yield from _unaccounted(item, prefix, keys)
    elif isinstance(value, dict) and prefix + "*" not in keys:
        for key, item in value.items():
            path = prefix + key
            known = path in keys or any(other.startswith(path + ".") for other in keys)
            is_name = key.isidentifier()  # "field.degree" as one key must not pass for a path
            yield from _unaccounted(item, path + ".", keys) if known and is_name else [path]
