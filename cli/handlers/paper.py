"""The command that recomputes the paper."""

import json
from argparse import Namespace
from itertools import groupby

from fuchsian.cli.terminal import plain, say, styled

_VERDICTS = {True: ("agrees ", "green"), False: ("DIFFERS", "red"), None: ("drawn  ", "cyan")}


def run(arguments: Namespace) -> None:
    from fuchsian.pipeline.paper.figures import paper

    found = paper(arguments.output or ".")
    if arguments.json:
        for finding in found:
            say(json.dumps(finding))
        return
    for place, findings in groupby(found, lambda finding: finding["place"]):
        say(styled(place, "cyan"))
        for finding in findings:
            theirs, ours = finding["printed"], plain(finding["computed"])
            gap = "  " if len(theirs + ours) < 44 else "\n" + " " * 12
            say(
                f"  {styled(*_VERDICTS[finding['agrees']])} {finding['item']:<16}"
                f"{gap}printed  {theirs}{gap}computed {ours}"
            )
    differing = sum(finding["agrees"] is False for finding in found)
    say(
        f"{sum(finding['agrees'] is True for finding in found)} values agree and {differing} differ"
    )
