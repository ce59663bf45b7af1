"""Comparing our algebras and groups with tables of known ones, for the scripts and the tests."""

import json
from pathlib import Path
from typing import Any

from flint import fmpq

import fuchsian
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.algebra.text.typed import read_field

DATA = Path(__file__).resolve().parent.parent / "tests" / "data"
Case = dict[str, Any]


def cases(path: str | Path) -> list[Case]:
    """The rows of a table; a bare name is one of the tests' own."""
    table = json.loads((Path(path) if Path(path).exists() else DATA / f"{path}.json").read_text())
    return list(table.get("cases") or table["curves"])


def algebra_differences(case: Case) -> list[str]:
    """The keys of a typed algebra, admissible or not, on which we disagree."""
    ours: Case = {"admissible": True, "cause": None}
    try:
        fuchsian.algebras(**{key: case[key] for key in ("field", "a", "b")})
    except fuchsian.InputError as error:
        cause = case.get("cause", "is not admissible")
        ours = {"admissible": False if cause in str(error) else None, "cause": cause}
    if "ramified_norms" in case:
        typed = read_field(case["field"])
        pair = (typed.element(case[key]) for key in "ab")
        algebra = QuaternionAlgebra.of_pair(
            *(x * typed.field.integers.denominator(x) ** 2 for x in pair)
        )
        ours["ramified_norms"] = [prime.norm for prime in algebra.ramification.primes]
        ours["split_real_places"] = len(algebra.split_places)
    return [key for key, value in ours.items() if case.get(key, value) != value]


def group_of(case: Case) -> fuchsian.Record:
    if "a" in case:
        return fuchsian.group(
            **{key: case.get(key) for key in ("field", "a", "b", "order", "level")}
        )
    discriminant, level = (
        f"({', '.join(case[f'{k}_generators'])})" for k in ("discriminant", "level")
    )
    primes = [
        f"({prime.p}, {prime.generator})" for prime in read_field(case["field"]).ideal(discriminant)
    ]
    return fuchsian.group(field=case["field"], ramified=primes, level=level)


def differences(case: Case, record: fuchsian.Record) -> list[str]:
    domain, primes = record.domain, record.data["algebra"]["ramified_primes"]
    ours = {
        "ramified_norms": sorted(prime["norm"] for prime in primes),
        "genus": domain.genus,
        "elliptic": domain.elliptic,
        "area_over_pi": domain.area_over_pi,
    }
    theirs = {**case, "area_over_pi": fmpq(case["area_over_pi"])}
    return [
        f"{key} is {value}, not {theirs[key]}"
        for key, value in ours.items()
        if theirs.get(key) not in (None, value)
    ]
