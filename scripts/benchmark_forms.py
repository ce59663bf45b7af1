"""Newforms against PARI, against genera and against point counts. Times are CPU seconds.

rationals: the same forms as PARI at 50 levels.    speed: whole commands beside gp.
table: every level over 3.3.49.1.                  curve: 1,000 eigenvalues of one form.
"""

import json
import random
import subprocess
from itertools import product
from math import prod

import cypari2

import fuchsian
from fuchsian.algebra.text.typed import read_field
from fuchsian.forms.primes import ideals_up_to, primes_up_to
from fuchsian.groups.genus import eichler_signature
from measure import OPTIONS, fuchsian_cost, in_process_of_its_own, run_parts, table

HUNDREDTH_PRIME = 541
GP = ["gp", "-q", "-f", "-D", "parisizemax=8G", "-D", "threadsizemax=4G", "-D", "nbthreads=1"]
# An elliptic curve whose conductor is this prime, of norm 41.
CUBIC, CURVE_LEVEL, CURVE = "w^3-w^2-2*w+1", "2*w^2-3*w-4", "[1,w+1,1,w,0]"


def rationals() -> None:
    """For each orbit, the polynomials of the first a_p, and the traces of all 100."""
    levels = sorted(random.Random(1).sample(range(11, 500), 50))
    program = f"""{{foreach({levels}, N, my(mf = mfinit([N, 2], 0), out = List());
      foreach(mfeigenbasis(mf), f, my(c = mfcoefs(f, {HUNDREDTH_PRIME}), P = mfparams(f)[4]);
        my(a = [Mod(lift(c[p + 1]), P) | p <- primes(100)]);
        listput(out, [[Vec(charpoly(x)) | x <- a[1..8]], [trace(x) | x <- a]]));
      print(Vec(out)))}}"""
    lines = subprocess.run(GP, input=program, text=True, capture_output=True, check=True).stdout
    agreed = 0
    for level, line in zip(levels, lines.splitlines(), strict=True):
        ours = []
        for form in fuchsian.newforms("Q", level, max_prime_norm=HUNDREDTH_PRIME):
            polynomials = [[*map(int, a.to_pari().charpoly().Vec())] for a in form.eigenvalues[:8]]
            ours.append([polynomials, [a.trace() for a in form.eigenvalues]])
        agreed += sorted(ours) == sorted(json.loads(line))
    table(["levels", "that agree with PARI"], [[len(levels), agreed]])


def speed() -> None:
    rows = []
    for level in (OPTIONS.levels or "1213,1333,2426,3606,6054").split(","):
        words = "newforms", "--level", level, "--max-prime-norm", HUNDREDTH_PRIME, "--json"
        ours = min((fuchsian_cost(*words) for _ in range(3)), key=lambda cost: cost.cpu)
        program = f"[mfcoefs(f, {HUNDREDTH_PRIME}) | f <- mfeigenbasis(mfinit([{level}, 2], 0))];"
        theirs = in_process_of_its_own(["sh", "-c", 'echo "$0" | "$@"', program, *GP]).cpu
        dimension = sum(json.loads(line)["dimension"] for line in ours.output.splitlines())
        rows.append([level, dimension, ours.cpu, theirs, theirs / ours.cpu])
    table(["level", "dimension", "fuchsian", "PARI", "ratio"], rows)


def levels() -> None:
    """The genus of level N counts each newform of level M once for each divisor of N/M."""
    most, typed = int(OPTIONS.norm or 5000), read_field("3.3.49.1")
    words = "--field", "3.3.49.1", "--max-level-norm", most, "--jobs", 1, "--json"
    cost, new = fuchsian_cost("newforms", *words), dict[frozenset[object], int]()
    for row in map(json.loads, cost.output.splitlines()):
        key = frozenset(typed.ideal(row["level"]).items())
        new[key] = new.get(key, 0) + row["dimension"]
    ideals, agreed = list(ideals_up_to(typed.field, most)), 0
    for ideal in ideals:
        total = 0
        for exponents in product(*(range(k + 1) for k in ideal.values())):
            divisor = frozenset((p, e) for p, e in zip(ideal, exponents, strict=True) if e)
            copies = prod(k - e + 1 for k, e in zip(ideal.values(), exponents, strict=True))
            total += copies * new.get(divisor, 0)
        agreed += total == eichler_signature(typed.field, [], ideal)[0].genus
    headings = ["levels", "whose genus agrees", "orbits", "seconds", "MB"]
    table(headings, [[len(ideals), agreed, cost.output.count("\n"), cost.cpu, cost.megabytes]])


def curve() -> None:
    field, pari = fuchsian.Field(CUBIC), cypari2.Pari()
    primes = primes_up_to(field, 8000)[:1000]
    words = "--field", CUBIC, "--level", CURVE_LEVEL, "--max-prime-norm", primes[-1].norm, "--json"
    cost, nf = fuchsian_cost("newforms", *words), pari.nfinit(CUBIC)
    elliptic, (row,) = pari.ellinit(CURVE, nf), map(json.loads, cost.output.splitlines())
    ideals = (nf.idealfactor(nf.idealadd(p.p, p.generator.to_pari()))[0, 0] for p in primes)
    counts = (int(elliptic.ellap(ideal)) for ideal in ideals)
    agreed = sum(count == int(a) for count, a in zip(counts, row["eigenvalues"], strict=False))
    table(["eigenvalues", "equal to point counts", "seconds"], [[len(primes), agreed, cost.cpu]])


if __name__ == "__main__":
    parts = {"rationals": rationals, "speed": speed, "table": levels, "curve": curve}
    run_parts(__doc__, parts, levels="those of `speed`, with commas", norm="the bound of `table`")
