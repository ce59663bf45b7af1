"""The commands about a group's surface."""

from fuchsian.support.options import option

from .command import CATALOG, JSON, NO_VERIFY, RECORD, Command

COMMANDS = (
    Command(
        "geodesics",
        "geometry:geodesics",
        "list the primitive closed geodesics up to a length, proved complete",
        ("T2 --max-length 4", "group.json --max-length 6 --json"),
        (
            RECORD,
            option("--max-length", "L", "the largest length", type=float, required=True),
            CATALOG,
            NO_VERIFY,
            JSON,
        ),
    ),
)
