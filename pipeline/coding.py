"""The last stage: from a group with its domain to a code."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.algebra.text.points import Point
from fuchsian.catalog.record.draft import Draft
from fuchsian.codes.options import choices_of, read_specification
from fuchsian.groups.group import FuchsianGroup
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError
from fuchsian.support.host import collector_paused
from fuchsian.support.progress import note


class CodeStage:
    def __init__(self, options: Mapping[str, Any]) -> None:
        self.spec = read_specification(options)

    def check(self, group: FuchsianGroup) -> None:
        """Refuse what cannot be done before the domain is sought, which may take minutes."""
        if self.spec.is_ranked and not group.plays_ping_pong:
            raise LimitError(
                f"only free groups have codes past {limits.CODE_SIZE:,} points; add --free"
            )

    @collector_paused()
    def add_to(self, draft: Draft, point: Point | None, named: Sequence[Quaternion] = ()) -> None:
        """`named` are what words call g1, g2, ..., if those are not the draft's generators."""
        from fuchsian.codes.codebooks.listed import ListedCode
        from fuchsian.codes.orbit.frames import first_placement
        from fuchsian.codes.search.request import Request
        from fuchsian.codes.search.selection import select

        spec, group = self.spec, draft.group
        start = first_placement(draft.domain, group, point, spec.frame)
        if point and not named and re.search("g_?[0-9]", str(spec.words)):
            note("g1, g2, ... are the generators at this centre, as `group --center` prints them")
        movable = point is None and spec.frame is None
        request = Request(group, start, spec, movable, named or draft.generators)
        code, graph = select(request, draft.order)
        if isinstance(code, ListedCode) and (breach := code.measured.breach(choices_of(spec))):
            raise InputError(f"the code is not within the bounds: {breach}")
        if code.placement.domain is not draft.domain:
            draft.add_group(group, code.placement.domain, draft.relatives)
        draft.add_code(code, graph)
        draft.data["choices"] |= choices_of(spec)
        if spec.words:  # one spelling, so that the label does not depend on how they were typed
            draft.data["choices"]["words"] = [list(word) for word in draft.data["code"]["words"]]
