"""Sweep the Shimura curves up to a genus, and compare those of genus at most 2 with Voight's table.

    scripts/python scripts/check_shimura_curves.py shimura_curves.json CATALOGUE GENUS DEGREE...

The table has a line for a field, discriminant and level. We have a group for each split place and
type of order, so one line stands for several. Every domain's signature is also set against the
formula by which the other candidates were ruled out.
"""

import json
import resource
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Any

import fuchsian
from fuchsian.algebra.fields.ideals import factor_ideal
from fuchsian.algebra.text.typed import read_field
from fuchsian.domains.signature import Signature
from fuchsian.groups.genus import eichler_signature
from fuchsian.groups.labels import order_label
from measure import table

Curve = frozenset[str]  # its labels at all real places, which no automorphism changes
Shape = tuple[int, list[int]]
# Curves that the table lacks, over fields just past its last ones. Their domains are proved, and
# James Rickards' PARI package finds the same signatures.
OMITTED = {
    "3.3.2296.1-D4-a110a57a": (2, [2] * 2 + [3] * 16),
    "4.4.30972.1-D2-5a291189": (2, [2] * 2 + [3] * 18),
    "4.4.30976.1-D2-023a9009": (2, [3] * 16 + [4]),
    "7.7.55078981.1-D1-076a1292": (2, [2] * 12 + [3] * 5),
}


def curve_of(field: Any, ramified: Any, level: Any) -> Curve:
    return frozenset(order_label(place, ramified, level) for place in field.places)


def tabulated(path: Path, degree: int) -> dict[Curve, Shape]:
    curves: dict[Curve, Shape] = {}
    for line in json.loads(path.read_text())["curves"]:
        if line["degree"] == degree:
            typed, signature = read_field(line["field"]), (line["genus"], line["elliptic"])
            ramified, level = (
                factor_ideal(list(map(typed.element, line[key])))
                for key in ("discriminant_generators", "level_generators")
            )
            assert curves.setdefault(curve_of(typed.field, ramified, level), signature) == signature
    return curves


def swept(catalog: str, degree: int, genus: int) -> tuple[dict[Curve, Shape], int]:
    """The curves in the catalogue, and the number of their groups."""
    curves: dict[Curve, Shape] = {}
    labels = set()
    for record in fuchsian.Catalog(catalog).records(degree=degree, kind="units"):
        domain = record.data["domain"]
        if domain["genus"] <= genus:
            named = record.field, record.algebra.ramification.primes, record.order.level
            signature = domain["genus"], domain["elliptic"]
            assert curves.setdefault(curve_of(*named), signature) == signature, record.label
            assert eichler_signature(*named) == (Signature(*signature), False), record.label
            labels.add(record.label)
    assert all(curve <= labels for curve in curves), "a split place is missing"
    return curves, len(labels)


def _children_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) + time.process_time()


def main(reference: str, catalog: str, greatest: str, *degrees: str) -> int:
    rows, differences, genus = [], 0, int(greatest)
    for degree in map(int, degrees):
        start = _children_seconds()
        counts = fuchsian.sweep(degree, catalog=catalog, levels=True, max_genus=genus)
        seconds = _children_seconds() - start
        (ours, groups), theirs = swept(catalog, degree, genus), tabulated(Path(reference), degree)
        for curve in sorted(ours.keys() | theirs.keys(), key=min):
            we, they = ours.get(curve), theirs.get(curve)
            if we != they and min(s[0] for s in (we, they) if s) <= min(genus, 2):
                print(f"{min(curve)}: we have {we}, and the table {they}")
                differences += (we, they) != (OMITTED.get(min(curve)), None) or we is None
        genera = Counter(signature[0] for signature in ours.values())
        rows.append((degree, *(genera[g] for g in range(genus + 1)), groups, counts, seconds))
        print(*rows[-1], file=sys.stderr, flush=True)
    headings = [f"genus {g}" for g in range(genus + 1)]
    table(("degree", *headings, "groups", "sweep", "CPU seconds"), rows)
    print(f"{differences} differences from the table, its known omissions aside")
    return int(differences > 0)


if __name__ == "__main__":
    if len(sys.argv) < 5:
        raise SystemExit(__doc__)
    sys.exit(main(*sys.argv[1:]))
