"""The command that recomputes the paper."""

from argparse import Namespace
from itertools import groupby

from fuchsian.cli.terminal import plain, print_json, say, styled

_VERDICTS = {True: ("agrees ", "green"), False: ("DIFFERS", "red"), None: ("drawn  ", "cyan")}


def run(arguments: Namespace) -> None:
    from fuchsian.pipeline.paper.figures import paper

    found = paper(arguments.output or ".")
    if arguments.json:
        print_json(found)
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
    verdicts = [finding["agrees"] for finding in found]
    say(f"{verdicts.count(True)} values agree and {verdicts.count(False)} differ")
