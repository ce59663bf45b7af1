"""Candidates for a codebook: a ball of the word graph."""

import math

import numpy as np
from numpy.typing import NDArray

from fuchsian.codes.orbit.balls import Path
from fuchsian.codes.orbit.mirror import LINE
from fuchsian.codes.orbit.path_tree import paths_to_root
from fuchsian.domains.graphs.growth import Ball
from fuchsian.domains.isometry import images
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError

from .greedy import Packer
from .request import Choice, Request

Nodes = NDArray[np.int64]
LEAST_BALL = 2000


class Pool:
    """A ball of at least `size` elements, with enough of them within the depth bound.

    `allowed` lists those, shallowest first; doubles can compare the points of `usable`.
    """

    def __init__(self, request: Request, size: int) -> None:
        self.start, self.spec = request.start, request.spec
        most, size = self.spec.max_depth, max(size, LEAST_BALL)
        while True:
            self.ball = Ball(self.start.domain, min(size, limits.GRAPH_SIZE), most)
            self.graph = self.ball.graph(self.start.doubles[0])
            nodes = np.flatnonzero(self.graph.depth <= (math.inf if most is None else most))
            if len(nodes) >= self.spec.half:
                break
            if self.ball.is_whole:
                raise InputError(
                    f"depth {most} supplies only {2 * len(nodes):,} points, not {self.spec.size:,}"
                )
            if size >= limits.GRAPH_SIZE:
                raise LimitError(f"the code needs a word graph past {limits.GRAPH_SIZE:,} elements")
            size *= 4
        norms = np.nan_to_num(np.sum(self.ball.matrices**2, axis=(1, 2)), nan=np.inf, posinf=np.inf)
        ranks = np.log(norms[nodes]).astype(np.float32), self.graph.depth[nodes]
        self.allowed, self.is_usable = nodes[np.lexsort(ranks)], norms < 2.0**36
        self.usable = self.allowed[self.is_usable[self.allowed]]

    def words(self, nodes: Nodes) -> list[Path]:
        return [path[::-1] for path in paths_to_root(self.ball.parent, self.ball.side, nodes)]

    def packer(self, nodes: Nodes) -> Packer:
        """For those of the nodes' points at the first placement that are within the radius."""
        centre, page = self.start.doubles
        points = images(np.reshape(page, (2, 2)) @ self.ball.matrices[nodes], centre)
        points[np.abs(points) > (self.spec.max_radius or math.inf) * (1 - 1e-12)] = math.nan
        return Packer(np.append(points, -points)[None], LINE, self.spec.size)

    def choice(self, nodes: Nodes, merit: float = 0.0) -> Choice:
        return Choice(self.start, self.words(nodes), merit, ball=self.ball, graph=self.graph)
