"""Growing a word graph breadth first, with repeats removed exactly."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuchsian.algebra.balls import precision
from fuchsian.domains.domain import Domain
from fuchsian.domains.hyperbolic import norm_squared
from fuchsian.domains.isometry import images
from fuchsian.domains.reduction import side_table
from fuchsian.support.errors import LimitError, UndecidedError
from fuchsian.support.host import cached_property
from fuchsian.support.progress import checkpoint

from .fingerprints import Fingerprints, Residues
from .numbering import Numbering
from .word_graph import Column, WordGraph, levels

GRAPH_BYTES = 2**31  # of fingerprints, which are long where many places split
_CHUNK = 1 << 14


class Ball:
    """The first `size` elements, or all up to the radius if they are fewer.

    The order depends on the domain alone, so a smaller ball is the start of a larger one.
    """

    def __init__(self, domain: Domain, size: int, radius: int | None = None) -> None:
        self.domain = domain
        self._parts: list[tuple[Any, Any]] = [([0], [0])]
        self._prints = Fingerprints(domain, 8) if domain.cycles else None
        with precision(domain.working_bits):
            squares = map(norm_squared, domain.side_matrices())
            self._sides = np.argsort(
                [round(float(s.log()) * 2**20) for s in squares], kind="stable"
            )
        while not self._grow(size, radius):
            assert self._prints is not None
            self._prints = Fingerprints(domain, 2 * self._prints.length)
        self.parent, self.side = (
            np.concatenate(c).astype(np.int32) for c in zip(*self._parts, strict=True)
        )
        counts = [len(parents) for parents, _ in self._parts]
        self.distance: Column = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
        self.is_whole = len(self.parent) < size  # it holds every element up to the radius

    def _grow(self, size: int, radius: int | None) -> bool:
        """False if the words grow longer than the fingerprints can tell apart."""
        prints, start, count = self._prints, 0, 1
        del self._parts[1:]
        if prints is not None:
            room = min(size, 2 * GRAPH_BYTES // prints.identity.nbytes)
            self._nodes = Numbering(room, prints.identity.size)
            self._nodes.add(prints.keys(prints.identity))
        while count < size and (radius is None or len(self._parts) <= radius):
            if prints is None:
                found = self._free_level(size - count, start)
            elif len(self._parts) > prints.length:
                return False
            else:
                found = self._level(prints, size, start)
            self._parts.append(found)
            start, count = count, count + len(found[0])
        return True

    def _free_level(self, room: int, start: int) -> tuple[Any, Any]:
        last = np.asarray(self._parts[-1][1])[:room]
        allowed = self._sides != np.array(self.domain.partner)[last, None]
        rows, columns = np.nonzero(allowed | (len(self._parts) == 1))
        return start + rows[:room], self._sides[columns[:room]]

    def _level(self, prints: Fingerprints, size: int, start: int) -> tuple[Any, Any]:
        nodes, width, numbers, first = self._nodes, len(self._sides), [], 0
        last, sides = self._residues(prints)[start:], prints.sides[self._sides]
        chunk = _CHUNK // max(1, prints.identity.size // 32)
        most = GRAPH_BYTES // prints.identity.nbytes
        is_too_large = most < min(size, 2 * len(nodes))
        while first < len(last) and len(nodes) < size:
            if is_too_large or len(nodes) == nodes.room:
                raise LimitError(f"this group's word graph is limited to about {most:,} elements")
            checkpoint(f"growing the word graph: {len(nodes):,} of {size:,} elements")
            stop = first + min(chunk, size - len(nodes)) // width + 1
            new = nodes.add(prints.keys(prints.product(last[first:stop, None], sides)))
            numbers.append(first * width + new)
            first = stop
        rows, columns = np.divmod(np.concatenate(numbers), width)
        return start + rows, self._sides[columns]

    def _residues(self, prints: Fingerprints) -> Any:
        return self._nodes.keys.reshape(-1, *prints.identity.shape[1:])

    def __len__(self) -> int:
        return len(self.parent)

    @cached_property
    def matrices(self) -> NDArray[np.float64]:
        """Each element in the chart, in doubles; infinite or NaN where they run out."""
        matrices, sides = np.empty((len(self), 2, 2)), self.domain.matrices()
        matrices[0] = np.eye(2)
        with np.errstate(all="ignore"):
            for level in levels(self.distance):
                for first in range(level.start, level.stop, _CHUNK):
                    part = slice(first, min(first + _CHUNK, level.stop))
                    before = matrices.take(self.parent[part], 0)
                    matrices[part] = before @ sides.take(self.side[part], 0)
        return matrices

    def graph(self, centre: complex) -> WordGraph:
        """The word graph, with the depths of the images of a point inside the chart's domain."""
        depth = self.distance if self._prints is None else self._depths(self._prints, centre)
        return WordGraph(self.domain, self.parent, self.side, self.distance, depth)

    def _depths(self, prints: Fingerprints, centre: complex) -> Column:
        """Doubles could not follow a long word back, so each element is followed only until it
        meets another of the ball, whose own matrix is fresh."""
        residues = self._residues(prints)
        target, steps = np.zeros(len(self), np.int64), np.zeros(len(self), np.int32)
        chunk = max(1, min(_CHUNK, 2**28 // len(self._sides)))
        for first in range(1, len(self), chunk):
            checkpoint(f"reducing the word graph: {first:,} of {len(self):,} elements")
            part = slice(first, first + chunk)
            target[part], steps[part] = self._follow(
                prints, self.matrices[part], residues[part], centre
            )
        for _ in range(32):
            if not target.any():
                return steps
            steps, target = steps + steps[target], target[target]
        raise UndecidedError("doubles do not settle the depths in the word graph")

    def _follow(
        self,
        prints: Fingerprints,
        matrices: NDArray[np.float64],
        residues: Residues,
        centre: complex,
    ) -> tuple[Any, Any]:
        table, inverses = side_table(self.domain), prints.sides[self.domain.partner]
        target, steps = np.zeros(len(matrices), np.int64), np.zeros(len(matrices), np.int32)
        waiting, back = np.arange(len(matrices)), table[:, 3:].reshape(-1, 2, 2).copy()
        for step in range(1, 200):
            sides = sides_crossed(table, images(matrices, centre))
            if (sides < 0).any():
                break
            matrices = back.take(sides, 0) @ matrices
            residues = prints.product(inverses.take(sides, 0), residues)
            found = self._nodes.find(prints.keys(residues))
            target[waiting], steps[waiting], left = found, step, found < 0
            if not left.any():
                return target, steps
            waiting, matrices, residues = waiting[left], matrices[left], residues[left]
        raise UndecidedError("doubles do not settle the depths in the word graph")


def sides_crossed(table: NDArray[np.float64], points: NDArray[np.complex128]) -> NDArray[np.int64]:
    """The side that reduction in doubles crosses first at each point, or -1 inside the domain."""
    from fuchsian.domains.reduction_kernels import choose_sides

    count, sides = len(points), np.empty(len(points), np.int64)
    choose_sides(table, points.real.copy(), points.imag.copy(), count, np.empty(count), sides)
    return sides
