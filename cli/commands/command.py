"""A command, and the options that many commands share."""

from dataclasses import dataclass

from fuchsian.pipeline.options import Parallel
from fuchsian.support.options import Option, option, options_of


@dataclass(frozen=True)
class Command:
    name: str
    handler: str  # module:function, imported only when the command runs
    help: str
    examples: tuple[str, ...]
    options: tuple[Option, ...]


DEFAULT_CATALOG = "fuchsian.db"
JSON = option("--json", None, "print JSON, one object a line, and nothing else")
CATALOG = option("--catalog", "FILE", f"the catalogue (default {DEFAULT_CATALOG})")
REPLACE = option("--replace", None, "overwrite a stored record that has the same label")
NO_VERIFY = option("--no-verify", None, "use an unverified record without proving it first")
RECORD = option("record", "RECORD", "a JSON file, or a label or alias in the catalogue")
FULL = option("--full", None, "print long values and lists in full")
JOBS, SCHEDULER = options_of(Parallel)
# What follows the options of every command that answers a question about a record.
ANSWERING = CATALOG, NO_VERIFY, JSON
