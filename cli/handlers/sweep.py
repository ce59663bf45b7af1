"""The command `sweep`."""

import json
from argparse import Namespace

from fuchsian.cli.parser import given
from fuchsian.cli.terminal import say
from fuchsian.pipeline.sweep import run

from .sources import catalog_path


def sweep(arguments: Namespace) -> None:
    options = given(arguments, "max_genus", "group", "levels", "jobs", "scheduler", "item_timeout")
    counts = run.sweep(arguments.degree, arguments.max_area, catalog_path(arguments), **options)
    text = "{stored:,} stored, {present:,} present, {failed:,} failed; ".format(**counts)
    if counts["complete"]:
        text += "complete"
    elif area := counts["complete_below_area"]:
        text += f"complete only below area {area:,g}"
    else:
        text += "not known to be complete, since fields past the table may have such groups"
    say(json.dumps(counts) if arguments.json else text)
