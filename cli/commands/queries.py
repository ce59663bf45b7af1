"""The commands that answer a question."""

from fuchsian.support.options import option

from .command import ANSWERING, FULL, RECORD, Command

COMMANDS = (
    Command(
        "isomorphic",
        "queries:isomorphic",
        "test whether the algebras of two records are isomorphic",
        ("T2 other.json",),
        (
            option("records", "RECORD", "JSON files, labels or aliases", nargs=2),
            option("--strict", None, "allow no automorphism of the field"),
            *ANSWERING,
        ),
    ),
    Command(
        "word",
        "queries:word",
        "test whether an element is in a record's group, and write it in the generators",
        ("T2 'g1*g2^-1*g3^5'", "T2 'alpha^2'", "T2 '(1 + w*i)/2 - k'", "T2 1 0 0 0"),
        (
            RECORD,
            option(
                "element",
                "ELEMENT",
                "an expression in i, j, k, the variable and g1, g2, ..., or four coordinates",
                nargs="+",
            ),
            *ANSWERING,
            FULL,
        ),
    ),
)
