"""The homology of a closed surface that is cut into cells.

A dart is an edge with a direction. `reverse` turns it round, and `rotation` gives the next dart
that leaves the same vertex. A dart that is its own reverse ends at a cone point, and counts as 0.
Take a spanning tree, and a spanning tree of the faces that avoids it. The 2g edges that are left
close cycles in both trees, and these are dual bases of H₁ and H¹ over Z (Eppstein, 2003).
"""

import numpy as np

from fuchsian.algebra.fields.residues import Ints
from fuchsian.support.errors import LimitError

SURFACE_BYTES = 2**31  # one for each dart and cycle


class Surface:
    """`walks` are the cycles of a basis, the shortest first. The row of `classes` for a dart is
    what it adds to the coordinates of a cycle.

    >>> torus = Surface(np.array([2, 3, 0, 1]), np.array([1, 2, 3, 0]))
    >>> torus.rank, torus.walks, torus.classes.tolist()
    (2, [[0], [1]], [[1, 0], [0, 1], [-1, 0], [0, -1]])
    """

    def __init__(self, reverse: Ints, rotation: Ints) -> None:
        self.reverse, darts, opposite = reverse, np.arange(len(reverse)), reverse.tolist()
        home = _tree(rotation.tolist(), opposite, [True] * len(darts))
        is_free = (np.array(home) != darts) & (np.array(home)[reverse] != reverse)
        exits = np.array(_tree(rotation[reverse].tolist(), opposite, is_free.tolist()))
        is_free &= (exits != darts) & (exits[reverse] != reverse) & (darts < reverse)
        walks = {dart: _closed(dart, home, opposite) for dart in darts[is_free].tolist()}
        edges = np.array(sorted(walks, key=lambda dart: len(walks[dart])), np.int64)
        self.walks: list[list[int]] = [walks[dart] for dart in edges]
        self.rank = len(edges)
        if len(darts) * self.rank > SURFACE_BYTES:
            raise LimitError(
                f"a curve of genus {self.rank // 2:,} with so many cells is past the limit"
            )
        self.classes = np.zeros((len(darts), self.rank), np.int8)
        for sign, dart in ((1, edges), (-1, reverse[edges])):
            column = np.arange(self.rank)
            self.classes[dart, column] = sign
            while len(dart):  # each face passes the excess on, so that its boundary counts as 0
                dart, column = (x[exits[dart] >= 0] for x in (exits[dart], column))
                self.classes[dart, column] -= sign
                self.classes[dart := reverse[dart], column] += sign


def _tree(turn: list[int], reverse: list[int], is_allowed: list[bool]) -> list[int]:
    """A breadth-first tree on the orbits of `turn`. For each dart, the dart of its orbit that
    leads towards the root, or -1 at the root."""
    exits, queue = [-2] * len(turn), [0]
    for position, dart in enumerate(queue):
        first = dart if position else -1
        while exits[dart] == -2:
            exits[dart] = first
            if is_allowed[dart]:
                queue.append(reverse[dart])
            dart = turn[dart]
    return exits


def _closed(dart: int, home: list[int], reverse: list[int]) -> list[int]:
    """The dart, and the way back to its start through the tree."""
    there, back = list[int](), list[int]()
    for path, step in ((there, home[reverse[dart]]), (back, home[dart])):
        while step >= 0:
            path.append(step)
            step = home[reverse[step]]
    while there and back and there[-1] == back[-1]:
        del there[-1], back[-1]
    return [dart, *there, *(reverse[step] for step in reversed(back))]
