"""Check Hecke operators, newforms and CM points against files of reference values.

Usage: check_forms.py FILE...  Each file holds a list of "cases", whose keys say what to check.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import fuchsian
from fuchsian.pipeline.forms import cm, hecke, newforms


def group_of(case: dict[str, Any]) -> Any:
    return fuchsian.group(**{key: case.get(key) for key in ("field", "a", "b", "level")})


def agrees(case: dict[str, Any]) -> bool:
    if "operators" in case:
        found = hecke(group_of(case), [row["prime"] for row in case["operators"]])
        texts = [str(operator.charpoly).replace(" ", "") for operator in found]
        return texts == [row["charpoly"] for row in case["operators"]]
    if "orders" in case:
        group = group_of(case)
        return all(len(cm(group, row["discriminant"])) == row["points"] for row in case["orders"])
    primes = case.get("primes", []) + case.get("exact_divisors", [])
    forms = newforms(case["field"], case["level"], primes=primes)
    if "dimension" in case:
        return bool(sum(form.dimension for form in forms) == case["dimension"])
    wanted = (row["a_p"] + [-sign for sign in row["atkin_lehner"]] for row in case["forms"])
    return all(row in [form.eigenvalues for form in forms] for row in wanted)


def main() -> int:
    if not sys.argv[1:]:
        raise SystemExit(__doc__)
    failures = 0
    for path in map(Path, sys.argv[1:]):
        cases, start = json.loads(path.read_text())["cases"], time.process_time()
        wrong = [case for case in cases if not agrees(case)]
        for case in wrong:
            print("wrong:", case["field"], case.get("level", ""))
        seconds = time.process_time() - start
        print(f"{path.name}: {len(cases) - len(wrong)} of {len(cases)} agree, in {seconds:.1f} s")
        failures += len(wrong)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
