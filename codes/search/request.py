"""What an objective is given, and what it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.codes.channel.gaussian import Indices, Points
from fuchsian.codes.orbit.balls import Path
from fuchsian.codes.orbit.mirror import LINE, Circle, Mirror
from fuchsian.codes.orbit.placement import Placement
from fuchsian.codes.specification import Specification
from fuchsian.domains.graphs.growth import Ball
from fuchsian.domains.graphs.word_graph import WordGraph
from fuchsian.groups.group import Group


@dataclass(frozen=True)
class Request:
    group: Group
    start: Placement
    spec: Specification
    movable: bool  # false if the user has fixed τ or the frame
    generators: Sequence[Quaternion]  # which the user's words call g1, g2, ...

    @property
    def mirror(self) -> Mirror:
        """As a search sees it: a circle has radius 1."""
        return Circle() if self.spec.mirror else LINE


class Choice(NamedTuple):
    placement: Placement  # its domain may be a new one
    words: list[Path]  # products of the sides of the placement's domain
    merit: float = 0.0  # more is better
    labels: Indices | None = None  # if the objective chooses them
    points: Points | None = None  # at any scale, if the optimiser found them
    ball: Ball | None = None  # the word graph that was searched ...
    graph: WordGraph | None = None  # ... and its depths at this placement, if they are known
