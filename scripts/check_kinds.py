"""Check groups with cusps, groups of matrices and Atkin-Lehner quotients against known values.

python scripts/check_kinds.py --cusps cusps.json --quotients quotients.json --levels 300 --growth
"""

import argparse
import io
import json
import random
import time
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from math import gcd, prod
from pathlib import Path
from typing import Any

from flint import fmpz

import fuchsian
from fuchsian.cli.main import main as command


def signature_of(record: fuchsian.Record) -> dict[str, Any]:
    found = record.domain.signature
    ends = {"cusps": found.cusps, "funnels": found.funnels}
    return {"genus": found.genus, "elliptic": list(found.elliptic), **ends}


def classical_signature(level: int) -> dict[str, Any]:
    """That of Γ₀(N), as in Diamond and Shurman, A First Course in Modular Forms, chapter 3."""
    primes = [int(p) for p, _ in fmpz(level).factor()]
    index = level * prod(p + 1 for p in primes) // prod(primes)
    twos = 0 if level % 4 == 0 else prod({1: 2, 2: 1, 3: 0}[p % 4] for p in primes)
    threes = 0 if level % 9 == 0 else prod({0: 1, 1: 2, 2: 0}[p % 3] for p in primes)
    divisors = (d for d in range(1, level + 1) if level % d == 0)
    cusps = sum(int(fmpz(gcd(d, level // d)).euler_phi()) for d in divisors)
    genus = 1 + (index - 3 * twos - 4 * threes - 6 * cusps) // 12
    return {"genus": genus, "elliptic": [2] * twos + [3] * threes, "cusps": cusps, "funnels": 0}


def commands(path: Path) -> Iterator[tuple[object, bool]]:
    """Each record comes from the command, and is proved again from its JSON alone."""
    for case in json.loads(path.read_text())["cases"]:
        with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
            status = command(["group", *(words := case.pop("args")), "--json"])
        if not case.get("discrete", True) or status:
            yield words, case == {"discrete": False} and "not discrete" in err.getvalue()
        else:
            record = fuchsian.Record(json.loads(out.getvalue()))
            yield words, "domain" in fuchsian.verify(record) and signature_of(record) == case


def quotients(path: Path, sample: int | None) -> Iterator[tuple[object, bool]]:
    cases = json.loads(path.read_text())["cases"]
    for case in random.Random(0).sample(cases, sample) if sample else cases:
        genus = case.pop("genus")
        yield case, fuchsian.group(field="Q", **case).domain.signature.genus == genus


def levels(numbers: range | list[int]) -> Iterator[tuple[object, bool]]:
    for n in numbers:
        yield n, signature_of(fuchsian.group(modular=True, level=n)) == classical_signature(n)


def report(title: str, results: Iterator[tuple[object, bool]]) -> bool:
    start, listed = time.process_time(), list(results)
    wrong = [case for case, is_right in listed if not is_right]
    seconds = time.process_time() - start
    print(f"{title}: {len(listed) - len(wrong)} of {len(listed)} agree, {seconds:.1f} s", *wrong)
    return not wrong


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cusps", type=Path, help="signatures, by the arguments of `group`")
    parser.add_argument("--quotients", type=Path, help="genera of Atkin-Lehner quotients")
    parser.add_argument("--sample", type=int, help="only this many quotients, at random")
    parser.add_argument("--levels", type=int, default=0, help="Γ₀(N) up to this N")
    parser.add_argument("--growth", action="store_true", help="time Γ₀(N) of index 10⁴ and 10⁵")
    asked = parser.parse_args()
    checks = {}
    if asked.cusps:
        checks["cusps and matrices"] = commands(asked.cusps)
    if asked.quotients:
        checks["quotients"] = quotients(asked.quotients, asked.sample)
    if asked.levels:
        checks[f"Γ₀(N) up to {asked.levels}"] = levels(range(1, asked.levels + 1))
    for level in (1009, 10007, 100003) if asked.growth else ():  # the first loads the kernels
        checks[f"Γ₀({level})"] = levels([level])
    if not checks:
        parser.error("name something to check")
    verdicts = [report(*check) for check in checks.items()]
    return int(not all(verdicts))


if __name__ == "__main__":
    raise SystemExit(main())
