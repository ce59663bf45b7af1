"""The commands about a group's surface."""

from fuchsian import plots
from fuchsian.support.options import option

from .command import ANSWERING, CATALOG, NO_VERIFY, RECORD, Command

COMMANDS = (
    Command(
        "geodesics",
        "geometry:geodesics",
        "list the primitive closed geodesics up to a length, proved complete",
        ("T2 --max-length 4", "group.json --systole --json"),
        (
            RECORD,
            option("--max-length", "L", "the largest length", type=float),
            option("--systole", None, "only the shortest length"),
            *ANSWERING,
        ),
    ),
    Command(
        "plot",
        "geometry:plot",
        "draw a domain, tiling, constellation or word graph",
        ("T2 --kind tiling --model disc --output tiling.pdf",),
        (
            RECORD,
            option("--kind", None, "what to draw", choices=plots.KINDS, default="overview"),
            option("--model", None, "the model of the plane", choices=plots.MODELS),
            option("--geodesics", "L", "draw the closed geodesics up to this length", type=float),
            option("--cm", "D", "mark the CM points of these discriminants", nargs="+"),
            option("--output", "FILE", "a PNG, SVG or PDF file (default: LABEL-KIND.png)"),
            NO_VERIFY,
            CATALOG,
        ),
    ),
)
