"""Domains: speed beside James Rickards' PARI package, the larger groups, and whole builds."""

import math
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
import sympy

import fuchsian
from fuchsian.algebra.text.typed import read_field
from fuchsian.domains.words import evaluate
from fuchsian.groups.kinds import ORDER_GROUPS
from known import Case, cases, differences, group_of
from measure import OPTIONS, cpu_seconds, fuchsian_cost, in_process_of_its_own, run_parts, table

PATIENCE = 400
_LARGE_FIELDS = (
    ("Q", [2], Fraction(1, 3)),
    ("2.2.5.1", [], Fraction(1, 15)),
    ("3.3.49.1", [13], Fraction(4, 7)),
)
_WORD_CASES = [
    *(("w", str(p), "-1") for p in (3, 103, 1019, 10007)),
    ("w^2 - 2", "3*w + 1", "-7"),
    ("w^3 - 4*w - 1", "w - 1", "-3"),
    ("w^3 - 4*w - 1", "2*w - 1", "-3"),
]

_LARGER = """
import math, sys, time, fuchsian, fuchsian.support.compiled
fuchsian.support.compiled.expect_work(math.inf)
fuchsian.group(field="x^2-6", a="x", b=-2, group="normalizer"), fuchsian.group(cyclotomic=17)
(_, field, a, b, group), start = sys.argv, time.process_time()
record = fuchsian.group(field=field, a=a, b=b, group=group)
print(record.group.index or 1, time.process_time() - start)
"""


def _degree(case: Case) -> int:
    return read_field(case["field"]).field.degree


def _cases() -> list[Case]:
    """The peer does not finish degrees 10 and 11."""
    listed = cases(OPTIONS.cases or Path(__file__).with_name("benchmark_cases.json"))
    return [case for case in listed if _degree(case) < 10]


def _peer_seconds(case: Case, group: int = 0, work: str = "") -> float:
    """The CPU time of afuchinit alone, or of further work on its result X."""
    a, b = (f"({case[key]})*denominator(content({case[key]}))^2" for key in "ab")
    program = (
        f"\\r fdom.gp\nF = nfinit({case['field']}); A = alginit(F, [{a}, {b}]);\n"
        f'gettime(); X = afuchinit(A, , {group}); {work} print("\\nms ", gettime());\n'
    )
    try:
        done = subprocess.run(
            ["gp", "-q", "-f", "-s", "2G", "--default", "nbthreads=1"],
            input=program, text=True, capture_output=True, cwd=OPTIONS.peer, timeout=PATIENCE,
        )  # fmt: skip
    except subprocess.TimeoutExpired:
        return math.inf
    return int(done.stdout.rpartition("ms ")[2]) / 1000


def _checked(case: Case) -> None:
    assert not differences(case, group_of(case)), case["name"]


def peer() -> None:
    if OPTIONS.peer is None:
        print("--peer is not given, so the peer is not run")
        return
    fuchsian.group(field="Q", a=5, b=-3), fuchsian.group(cyclotomic=17)  # loads the compiled code
    warm, whole = [], []

    def rows() -> Iterator[tuple[object, ...]]:
        for case in _cases():
            ours, theirs = cpu_seconds(partial(_checked, case)), _peer_seconds(case)
            words = (f"--{key}={case[key]}" for key in ("field", "a", "b"))
            command = fuchsian_cost("group", *words, "--json").cpu
            warm.extend([min(theirs, PATIENCE) / ours] * (theirs > 5))
            whole.extend([theirs / command] * (20 <= theirs <= 180))
            yield (
                case["name"],
                case["area_over_pi"],
                theirs,
                ours,
                theirs / ours,
                command,
                theirs / command,
            )

    table(("case", "area/π", "peer, s", "warm, s", "ratio", "command, s", "ratio"), rows())
    for name, ratios in (("warm, peer over 5 s", warm), ("command, peer 20 to 180 s", whole)):
        if ratios:
            mean = statistics.geometric_mean(ratios)
            print(f"{name}: geometric mean {mean:.0f} of {len(ratios)}, least {min(ratios):.1f}")


def larger() -> None:
    """The four groups of an order; the peer numbers them 0 to 3. Each run starts with no caches."""
    names = list(ORDER_GROUPS)

    def row(case: Case) -> tuple[object, ...]:
        pair = [case[key] for key in ("field", "a", "b")]
        costs = (in_process_of_its_own([sys.executable, "-c", _LARGER, *pair, n]) for n in names)
        indices, ours = zip(*(map(float, cost.output.split()) for cost in costs), strict=True)
        theirs = [_peer_seconds(case, k) if OPTIONS.peer else "" for k in (1, 2, 3)]
        return case["name"], int(indices[-1]), *ours, ours[-1] / ours[0], *theirs

    headings = (*(f"{name}, s" for name in names), "normalizer / norm-one")
    peers = (f"peer {k}, s" for k in (1, 2, 3))
    small = (c for c in _cases() if _degree(c) <= 5 and Fraction(c["area_over_pi"]) < 400)
    table(("case", "index", *headings, *peers), map(row, small))  # the peer takes long on the rest


def words() -> None:
    """Words of products of ten random sides, met for the first time; and arrays of points."""
    count, generator = 500, np.random.default_rng(1)
    peer_words = (
        f"E = afuchelts(X); afuchword(X, E[1]); G = vector({count}, k, "
        "algmulvec(A, E, vector(10, j, 1 + random(#E)))); "
        "gettime(); foreach(G, g, afuchword(X, g));"
    )

    def row(field: str, a: str, b: str) -> tuple[object, ...]:
        case = {"field": field, "a": a, "b": b}
        domain = fuchsian.group(**case).domain
        letters = generator.choice(domain.letters, (count, 10)).tolist()
        elements = [evaluate(word, domain.generators) for word in letters]
        points = generator.normal(size=10**5) + 1j * 10 ** generator.uniform(-3, 0, 10**5)
        standard = domain.presentation()
        first = cpu_seconds(lambda: domain.word(domain.sides[0]))
        ours = cpu_seconds(lambda: list(map(domain.word, elements))) / count
        theirs = _peer_seconds(case, 0, peer_words) / count if OPTIONS.peer else math.nan
        long = cpu_seconds(lambda: list(map(standard.word, elements[:10]))) / 10
        reduce = cpu_seconds(lambda: domain.reduce(points)) / len(points)
        times = 1e3 * first, 1e6 * ours, 1e6 * theirs, 1e3 * long, 1e6 * reduce
        return _degree(case), len(domain.sides), *times

    headings = "first word, ms", "word, µs", "peer, µs", "presentation.word, ms", "reduce, µs"
    table(("degree", "sides", *headings), (row(*case) for case in _WORD_CASES))


def large() -> None:
    """Twenty seeded groups of area 10⁵ to 10⁶, as commands. It takes about twenty minutes."""
    generator = random.Random(int(OPTIONS.seed or 0))

    def rows() -> Iterator[tuple[object, ...]]:
        for number in range(20):
            # The area is the factor times p - 1, for a prime p that splits and is ±1 modulo 35.
            field, others, factor = _LARGE_FIELDS[number % 3]
            p = sympy.nextprime(int(10 ** generator.uniform(5, 5.999) / (factor * math.pi)))
            while p % 35 not in (1, 34):
                p = sympy.nextprime(p)
            cost = fuchsian_cost("group", "--field", field, "--ramified", *others, p)
            area = float(factor * (p - 1)) * math.pi
            yield field, p, f"{area:,.0f}", cost.cpu, 1e6 * cost.cpu / area, cost.megabytes

    table(("field", "prime", "area", "CPU s", "µs for each unit of area", "MB"), rows())


def builds() -> None:
    with tempfile.TemporaryDirectory() as folder:
        build = partial(fuchsian_cost, "build", "--catalog", Path(folder, "c.db"))
        rows = []
        for first, last in ((1, 9), (10, 10), (11, 11), (12, 50)):
            seconds = max(build("--degree", n).seconds for n in range(first, last + 1))
            rows.append((f"--degree {first}" + f" to {last}" * (first < last), seconds))
        rows.append(("--field Qzeta101+", build("--field", "Qzeta101+").seconds))
    table(("build", "most seconds"), rows)


def takeuchi() -> None:
    def build_all() -> None:
        for listed in fuchsian.takeuchi():
            code = fuchsian.code(takeuchi=listed.label).code
            assert code.decode(code.points).tolist() == list(range(16))

    print(
        f"all of Takeuchi's groups, with optimised 16-point codes: {cpu_seconds(build_all):.0f} s"
    )


if __name__ == "__main__":
    run_parts(
        __doc__,
        {part.__name__: part for part in (peer, larger, large, words, builds, takeuchi)},
        seed="of the part `large`",
        peer="the folder in which the peer is built",
        cases="a file with the keys of scripts/benchmark_cases.json",
    )
