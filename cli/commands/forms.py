"""The commands about modular forms."""

from dataclasses import replace

from fuchsian.pipeline.options import FormOptions
from fuchsian.support.options import option, options_of

from .command import ANSWERING, JSON, RECORD, Command

_PRIMES = next(item for item in options_of(FormOptions) if item.key == "primes")

COMMANDS = (
    Command(
        "hecke",
        "forms:hecke",
        "compute Hecke operators and Atkin-Lehner involutions on a curve's homology",
        ("group.json --primes 3 5 7", "group.json --primes 3 --matrices --json"),
        (
            RECORD,
            replace(_PRIMES, required=True),
            option("--matrices", None, "also print each matrix, and the cycles that it acts on"),
            *ANSWERING,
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
            *options_of(FormOptions),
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
            *ANSWERING,
        ),
    ),
)
