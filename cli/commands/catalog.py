"""The commands that work on stored records."""

from dataclasses import replace

from fuchsian.catalog.exports import FORMATS
from fuchsian.catalog.store.filters import Filters
from fuchsian.support.options import option, options_of

from .command import CATALOG, FULL, JOBS, JSON, NO_VERIFY, RECORD, REPLACE, Command

FILTERS = tuple(replace(line, heading="the selection") for line in options_of(Filters))
_SELECTION = (
    option("records", "RECORD", "JSON files, labels, aliases or catalogue files", nargs="*"),
    option("--all", None, "every record of the catalogue"),
    *FILTERS,
    CATALOG,
)

COMMANDS = (
    Command(
        "list",
        "catalog:list_records",
        "list the catalogue",
        ("--degree 2 --genus 0 --sort area",),
        (*FILTERS, CATALOG, JSON),
    ),
    Command(
        "show", "catalog:show", "summarise a stored record", ("T2",), (RECORD, CATALOG, JSON, FULL)
    ),
    Command(
        "export",
        "catalog:export",
        "write records for another system",
        (
            "T2 --format gap",
            "--degree 2 --output quadratic.csv",
            "--all --output table.tex --columns field ramified_primes split_place signature",
        ),
        (
            *_SELECTION,
            option("--format", None, "the format (default json)", choices=FORMATS),
            option("--output", "FILE", "write to this file, in the format that its suffix names"),
            option("--columns", "NAME", "the columns of a csv or latex table", nargs="+"),
            NO_VERIFY,
        ),
    ),
    Command(
        "import",
        "catalog:import_records",
        "verify JSON records and add them to the catalogue",
        ("records.json --catalog mine.db",),
        (
            option("files", "FILE", "JSON files or catalogues", nargs="+"),
            option("--no-verify", None, "check only that the records are well formed"),
            JOBS,
            CATALOG,
            REPLACE,
        ),
    ),
    Command(
        "verify",
        "catalog:verify",
        "re-prove every claim from the stored data alone",
        ("T2", "fuchsian.db --claims rate"),
        (*_SELECTION, option("--claims", "CLAIM", "only these claims", nargs="+"), JOBS, JSON),
    ),
    Command(
        "upgrade",
        "catalog:upgrade",
        "convert a catalogue to today's format, which is quicker to read",
        ("--catalog mine.db",),
        (CATALOG,),
    ),
    Command(
        "completion",
        "completion:run",
        "print a completion script for a shell",
        ("bash >> ~/.bashrc",),
        (option("shell", None, "the shell", choices=("bash", "zsh", "fish")),),
    ),
)
