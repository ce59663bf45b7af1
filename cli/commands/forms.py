"""The commands about modular forms."""

from fuchsian.support.options import option

from .command import CATALOG, JSON, NO_VERIFY, RECORD, Command
from .sweep import JOBS, SCHEDULER

_PRIMES = "primes of the field, such as 7 or '(11, w + 3)'"

COMMANDS = (
    Command(
        "hecke",
        "forms:hecke",
        "compute Hecke operators and Atkin-Lehner involutions on a curve's homology",
        ("group.json --primes 3 5 7", "group.json --primes 3 --matrices --json"),
        (
            RECORD,
            option("--primes", "P", _PRIMES, nargs="+", required=True),
            option("--matrices", None, "also print each matrix, and the cycles that it acts on"),
            CATALOG,
            NO_VERIFY,
            JSON,
        ),
    ),
    Command(
        "newforms",
        "forms:newforms",
        "list the Hilbert newforms of parallel weight 2, with their eigenvalues",
        ("--field Q --level 37", "--field 3.3.49.1 --max-level-norm 100 --json"),
        (
            option("--field", "FIELD", "a totally real field (default Q)"),
            option("--level", "IDEAL", "the level"),
            option("--max-level-norm", "B", "every level up to this norm", type=int),
            option("--primes", "P", _PRIMES, nargs="+"),
            option("--max-prime-norm", "B", "every prime up to this norm (default 100)", type=int),
            JOBS,
            SCHEDULER,
            JSON,
        ),
    ),
    Command(
        "cm",
        "forms:cm",
        "list the CM points of a quadratic order on a curve, proved complete",
        ("group.json --discriminant -163", "group.json --json"),
        (
            RECORD,
            option("--discriminant", "D", "that of the order; without it, the cone points"),
            CATALOG,
            NO_VERIFY,
            JSON,
        ),
    ),
)
