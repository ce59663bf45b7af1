"""The last stage: from a group with its domain to a code."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.catalog.record.record import Record
from fuchsian.catalog.writing import group_record
from fuchsian.codes.options import choices_of, read_specification
from fuchsian.groups.group import Group
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError
from fuchsian.support.host import collector_paused
from fuchsian.support.progress import note


class CodeStage:
    def __init__(self, options: Mapping[str, Any]) -> None:
        self.spec = read_specification(options)

    def check(self, group: Group) -> None:
        """Refuse what cannot be done before the domain is sought, which may take minutes."""
        if self.spec.is_ranked and not group.plays_ping_pong:
            raise LimitError(
                f"only free groups have codes past {limits.CODE_SIZE:,} points; add --free"
            )

    @collector_paused()
    def record_of(self, group: Group, named: Sequence[Quaternion] = ()) -> Record:
        """`named` are what words call g1, g2, ..., if those are not the group's generators."""
        from fuchsian.codes.codebooks.listed import ListedCode
        from fuchsian.codes.orbit.frames import first_placement
        from fuchsian.codes.search.request import Request
        from fuchsian.codes.selection import select

        spec, point, choices = self.spec, group.chosen_centre, choices_of(self.spec)
        start = first_placement(group.domain, group, point, spec.frame)
        if point and not named and re.search("g_?[0-9]", str(spec.words)):
            note("g1, g2, ... are the generators at this centre, as `group --center` prints them")
        movable = point is None and spec.frame is None
        request = Request(group, start, spec, movable, named or group.generators)
        code, graph = select(request)
        domain = code.placement.domain
        if isinstance(code, ListedCode):
            if breach := code.measured.breach(choices):
                raise InputError(f"the code is not within the bounds: {breach}")
            if spec.words:  # one spelling, so that the label does not depend on how they were typed
                choices["words"] = [[domain.letters[k] for k in path] for path in code.paths]
        return group_record(group.moved(point, domain), (code, graph, choices))
