"""Have Julia parse and lower the Oscar script of a record of every kind. Oscar is not needed.

scripts/python scripts/check_oscar.py path/to/julia
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import fuchsian
from examples import EXAMPLES

PROGRAM = """
broken(x) = x isa Expr && (x.head in (:error, :incomplete) || any(broken, x.args))
statements = filter(x -> x isa Expr, Meta.parseall(read(ARGS[1], String)).args)
for statement in statements
    (broken(statement) || broken(Meta.lower(Main, statement))) && error(statement)
end
println("Julia ", VERSION, " accepts all ", length(statements), " statements")
"""


def main() -> None:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    subjects = list(EXAMPLES)
    records = [fuchsian.code(**subject, size=8, objective="depth") for subject in subjects]
    records += [*fuchsian.algebras(degree=1), fuchsian.code(degree=17, size=2**128)]
    with tempfile.TemporaryDirectory() as folder:
        fuchsian.export(records, "oscar", Path(folder, "export.jl"))
        subprocess.run([sys.argv[1], "-e", PROGRAM, Path(folder, "export.jl")], check=True)


if __name__ == "__main__":
    main()
