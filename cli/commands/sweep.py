"""The command that fills a catalogue."""

from fuchsian.groups.kinds import ORDER_GROUPS
from fuchsian.support.options import option

from .command import CATALOG, JOBS, JSON, SCHEDULER, Command

COMMANDS = (
    Command(
        "sweep",
        "sweep:sweep",
        "store the group of every order in a degree, up to an area or a genus",
        ("--degree 2 --max-area 20 --jobs 2", "--degree 3 --max-genus 2 --levels"),
        (
            option("--degree", "N", "the degree of the fields", type=int, required=True),
            option("--max-area", "A", "the largest area", type=float),
            option("--max-genus", "G", "the largest genus", type=int),
            option("--group", None, "each order's group (default norm-one)", choices=ORDER_GROUPS),
            option("--levels", None, "include Eichler orders"),
            JOBS,
            SCHEDULER,
            option("--item-timeout", "SECONDS", "the time allowed for each group", type=float),
            CATALOG,
            JSON,
        ),
    ),
)
