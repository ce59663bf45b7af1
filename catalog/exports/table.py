"""The columns that the tables `csv` and `latex` offer, and each record's values in them."""

from collections.abc import Iterable
from typing import Any

from flint import fmpz

from fuchsian.algebra.expressions.parsing import stored_polynomial
from fuchsian.algebra.text.lists import one_or_many
from fuchsian.catalog.record.record import Record
from fuchsian.catalog.store import summary
from fuchsian.support.errors import InputError, quoted

COLUMNS = (
    *summary.COLUMNS, "polynomial", "a", "b", "ramified_primes", "split_place", "signature",
)  # fmt: skip


def chosen_columns(columns: str | Iterable[str]) -> list[str]:
    """
    >>> chosen_columns(["field,split-place", "area"])
    ['field', 'split_place', 'area']
    """
    text = " ".join(map(str, one_or_many(columns)))
    names = text.replace(",", " ").replace("-", "_").split() or [""]
    for name in (name for name in names if name not in COLUMNS):
        raise InputError(f"there is no column {quoted(name)}; choose from {', '.join(COLUMNS)}")
    return list(dict.fromkeys(names))


def row_of(record: Record) -> dict[str, Any]:
    """None stands for what is unknown. A prime is one or two generators, as polynomials in w."""
    line, algebra = summary.listed(summary.summarised(record.data)), record.data["algebra"]
    primes = algebra["ramified_primes"]
    return line | {
        "polynomial": stored_polynomial(record.data["field"]["polynomial"]),
        "a": stored_polynomial(algebra["a"]),
        "b": stored_polynomial(algebra["b"]),
        "ramified_primes": primes and list(map(_generators, primes)),
        "split_place": int(algebra["split_place"]),
        "signature": summary.signature_of(line),
    }


def _generators(prime: dict[str, Any]) -> list[Any]:
    p, other = map(stored_polynomial, (str(fmpz(prime["p"])), prime["generator"]))
    return [p] if other in (0, p) else [p, other]
