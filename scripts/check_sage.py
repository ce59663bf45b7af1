"""Load a record of every kind in Sage, which recomputes its invariants.

Sage's wheels bring their own PARI, so it needs an environment of its own:

python3 -m venv sage
sage/bin/pip install passagemath-{singular,gap,groups,modules,flint,pari,repl}
scripts/python scripts/check_sage.py sage/bin/python
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import fuchsian
from examples import EXAMPLES

SUBJECTS = list(EXAMPLES)
SUBJECTS += [{"degree": 1}, {"field": "x^2-10"}, {"degree": 17}]
# Loading runs the script's own checks. These are the ones that take Sage's objects further.
PROGRAM = """
import sys
from passagemath_singular import *
from sage.repl.load import load
load(sys.argv[1], globals())

genus, cones, funnels = signature
invariants = presented_group().abelian_invariants()
assert invariants == presented_group(standard=True).abelian_invariants()
assert invariants.count(0) == 2 * genus + max(funnels - 1, 0)

try:
    basis = quaternion_order().basis()
except ValueError:  # a maximal order's Steinitz class is that of the discriminant
    assert not prod(ramified_primes).is_principal()
else:
    gram = matrix(F, [[(x * y).reduced_trace() for x in basis] for y in basis])
    assert abs(gram.det().norm()) == order_discriminant**2
    rows = lambda elements: matrix(F, [q.coefficient_tuple() for q in elements])
    assert all(c.is_integral() for c in (rows(order_basis) * ~rows(basis)).list())
if F.degree() <= 8:
    symbol = hilbert_symbol if F is QQ else F.hilbert_symbol
    assert all(symbol(a, b, prime) == -1 for prime in ramified_primes)

p, q, r, s = (matrix(2, code_frame) * real_matrix(elements[1])).list()
assert abs((p * code_center + q) / (r * code_center + s) / code_points[1] - 1) < 1e-12
print(f"{label}: abelian invariants {invariants}, discriminant of norm {order_discriminant}")
"""


def main() -> None:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        for subject in SUBJECTS:
            record = fuchsian.code(**subject, size=8, objective="depth")
            for name in ("export.sage", "export.py"):  # with and without the preparser
                fuchsian.export(record, "sage", Path(folder, name))
                command = [sys.argv[1], "-c", PROGRAM, Path(folder, name)]
                found = subprocess.check_output(command, text=True)
            print(found, end="")


if __name__ == "__main__":
    main()
