"""Sage loops over one script with a record of every kind, and recomputes each one's invariants.

Sage's wheels bring their own PARI, so it needs an environment of its own:

python3 -m venv sage
sage/bin/pip install passagemath-{singular,groups,repl}
scripts/python scripts/check_sage.py sage/bin/python [CATALOGUE]
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import fuchsian
from examples import EXAMPLES

SUBJECTS = [*EXAMPLES, {"degree": 1}, {"field": "x^2-10"}, {"degree": 17}]
# Loading runs the script's own checks. These are the ones that take Sage's objects further.
PROGRAM = """
import sys
from passagemath_singular import *
from sage.repl.load import load
load(sys.argv[1], globals())

def check_order():
    try:
        basis = quaternion_order().basis()
    except ValueError:  # a maximal order's Steinitz class is that of the discriminant
        assert not prod(ramified_primes).is_principal()
        return
    gram = matrix(F, [[(x * y).reduced_trace() for x in basis] for y in basis])
    assert abs(gram.det().norm()) == order_discriminant**2
    rows = lambda elements: matrix(F, [q.coefficient_tuple() for q in elements])
    assert all(c.is_integral() for c in (rows(order_basis) * ~rows(basis)).list())

for k in range(1, len(records) + 1):
    use_record(k)
    for g in gens:
        assert abs(real_matrix(g).det() / split_place(g.reduced_norm()).n(100) - 1) < 1e-20
    if signature:
        genus, cones, funnels = signature
        invariants = presented_group().abelian_invariants()
        assert invariants == presented_group(standard=True).abelian_invariants()
        assert invariants.count(0) == 2 * genus + max(funnels + cusps - 1, 0)
    if order_basis:
        check_order()
    if F.degree() <= 8 and ramified_primes:
        symbol = hilbert_symbol if F is QQ else F.hilbert_symbol
        assert all(symbol(a, b, prime) == -1 for prime in ramified_primes)
    if elements and not code_mirror:
        p, q, r, s = (matrix(2, code_frame) * real_matrix(elements[1])).list()
        assert abs((p * code_center + q) / (r * code_center + s) / code_points[1] - 1) < 1e-12
    print(f"{label}: {len(gens)} generators checked")
"""


def main(python: str, catalog: str | None = None) -> None:
    built = (fuchsian.code(**subject, size=8, objective="depth") for subject in SUBJECTS)
    records = list(built if catalog is None else fuchsian.Catalog(catalog))
    with tempfile.TemporaryDirectory() as folder:
        for name in ("export.sage", "export.py"):  # with and without the preparser
            fuchsian.export(records, "sage", Path(folder, name))
            subprocess.run([python, "-c", PROGRAM, Path(folder, name)], check=True)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
