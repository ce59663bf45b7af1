"""Check the standard presentation of every group of a JSON table, and its geodesics if given."""

import argparse
import ast
import subprocess
import time
from collections.abc import Sequence

import fuchsian
from fuchsian.algebra.text.typed import read_field
from fuchsian.domains.domain import Domain
from fuchsian.domains.words import Word, evaluate
from known import Case, cases, group_of


def spectrum_faults(case: Case, record: fuchsian.Record) -> list[str]:
    theirs, typed = case["geodesics"], read_field(case["field"])
    ours = record.group.geodesics(float(theirs[-1]["length"]) + 1e-9)
    if len(ours) != len(theirs):
        return [f"{len(ours)} lengths, not {len(theirs)}"]
    return [
        f"{row} is not {known}"
        for row, known in zip(ours, theirs, strict=True)
        if abs(float(row.length) - float(known["length"])) > 1e-13
        or (row.trace, row.multiplicity) != (typed.element(known["trace"]), known["classes"])
    ]


def presentation_faults(domain: Domain) -> list[str]:
    """The relations hold exactly, and the generators give back those of the domain."""
    standard, signature = domain.presentation(), domain.signature
    generators, lone = list(standard.generators), len(signature.elliptic) + signature.funnels
    sample = domain.generators[:: len(domain.generators) // 4 + 1]
    checks = {
        "the number of generators": len(generators) == 2 * signature.genus + max(lone - 1, 0),
        "a relation": all(evaluate(word, generators).is_scalar() for word in standard.relations),
        "a word": all(
            (evaluate(standard.word(g), generators) * g.conjugate()).is_scalar() for g in sample
        ),
    }
    return [f"{name} is wrong" for name, holds in checks.items() if not holds]


def gap_invariants(rank: int, relations: Sequence[Word]) -> str:
    words = f"List({[list(word) for word in relations]}, w -> AssocWordByLetterRep(family, w))"
    return (
        f"F := FreeGroup({rank});; family := FamilyObj(F.1);;\n"
        f'Print(AbelianInvariants(F / {words}), ";");\n'
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", help="a file with the keys of tests/data/geodesics.json")
    parser.add_argument("--max-genus", type=int, default=100, help="pass over larger groups")
    arguments, start = parser.parse_args(), time.process_time()
    rows = [
        case for case in cases(arguments.table) if case["genus"] in range(arguments.max_genus + 1)
    ]
    faults, script = [], ""
    for case in rows:
        record = group_of(case)
        domain, standard = record.domain, record.domain.presentation()
        faults.append(presentation_faults(domain))
        if "geodesics" in case:
            faults[-1] += spectrum_faults(case, record)
        script += gap_invariants(len(domain.generators), domain.relations)
        script += gap_invariants(len(standard.generators), standard.relations)
    printed = subprocess.check_output(["gap", "-q", "-A", "-b", "-T"], input=script, text=True)
    invariants = list(map(ast.literal_eval, map(str.strip, printed.split(";")[:-1])))
    for case, found, *pair in zip(rows, faults, invariants[::2], invariants[1::2], strict=True):
        if pair[0] != pair[1] or pair[0].count(0) != 2 * case["genus"]:
            found.append(f"GAP's abelian invariants are {pair}")
        if found:
            print(case, *found, sep="\n  ")
    print(f"{faults.count([])} of {len(rows)} agree, in {time.process_time() - start:.0f} s")
    return int(any(faults))


if __name__ == "__main__":
    raise SystemExit(main())
