"""The commands that compute records."""

from dataclasses import replace

from fuchsian.pipeline.options import HEADINGS, STAGES, Count, Storing
from fuchsian.support.options import Option, option, options_of

from .command import CATALOG, FULL, JSON, NO_VERIFY, REPLACE, Command

_STORE = (*options_of(Storing), JSON, FULL)


def _options(stage: str) -> tuple[Option, ...]:
    headings = {
        key: heading
        for heading, tables in HEADINGS.items()
        for table in tables
        for key in table.__annotations__
    }
    options = (*options_of(STAGES[stage]), *options_of(Count))
    return *(replace(item, heading=headings.get(item.key, "")) for item in options), NO_VERIFY


COMMANDS = (
    Command(
        "build",
        "stages:build",
        "run every stage, store the record, and draw it",
        ("--degree 4 --objective margin", "--takeuchi T2 --size 64 --max-depth 8"),
        (
            *_options("code"),
            CATALOG,
            REPLACE,
            JSON,
            FULL,
            option("--picture", "FILE", "where to draw (default: LABEL.png beside the catalogue)"),
            option("--no-picture", None, "draw nothing"),
        ),
    ),
    Command(
        "algebra",
        "stages:stage",
        "find or check an algebra that splits at one real place",
        ("--degree 7 --count 3", "--field 'x^2-5' --a '(1+x)/2' --b -1", "--cyclotomic 29"),
        (*_options("algebra"), *_STORE),
    ),
    Command(
        "rate",
        "stages:stage",
        "certify the code rate from the normic system",
        ("--degree 5", "--field 'Q(sqrt5)' --system"),
        (*_options("rate"), option("--system", None, "print the normic system"), *_STORE),
    ),
    Command(
        "group",
        "stages:stage",
        "compute generators, a certified domain and a presentation",
        ("--field Q --ramified 2 3 --level 5", "--degree 20 --free"),
        (
            *_options("group"),
            option("--standard", None, "print the standard presentation, on few generators"),
            *_STORE,
        ),
    ),
    Command(
        "code",
        "stages:stage",
        "compute the word graph and choose a codebook",
        ("--takeuchi T2 --size 16 --max-depth 3 --growth", "--cyclotomic 7 --size 64 --json"),
        (
            *_options("code"),
            option("--growth", None, "print the word graph's growth by depth"),
            *_STORE,
        ),
    ),
    Command(
        "takeuchi",
        "takeuchi:takeuchi",
        "list the arithmetic groups of signature (1;e), or describe one",
        ("--e 5", "T2", "--triangles"),
        (
            option("name", "NAME", "one group, by label or alias", nargs="?"),
            option("--triangles", None, "the arithmetic triangle groups instead, by class"),
            option("--parent", None, "the group T itself, in place of T^(2)"),
            option("--cusps", None, "also the groups that have a cusp"),
            option("--e", "E", "only this order of the elliptic point", type=int),
            option("--degree", "N", "only fields of this degree", type=int),
            option("--rate", "R", "only this code rate", type=int),
            *_STORE,
        ),
    ),
    Command(
        "paper",
        "paper:run",
        "recompute the paper's tables and figures beside the printed values",
        ("--output figures",),
        (option("--output", "FOLDER", "where to write the figures"), JSON),
    ),
)
