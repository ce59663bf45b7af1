"""A ball of a group's Cayley graph on its domain's sides, held as arrays."""

import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.domain import Domain
from fuchsian.domains.words import Word, evaluate, word_text
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError
from fuchsian.support.progress import tracked

from .fingerprints import Fingerprints
from .numbering import Numbering

Column = NDArray[np.int32]
_VIEW_PRODUCTS = 50_000_000


@dataclass(frozen=True, eq=False, repr=False)
class WordGraph:
    """Elements in breadth-first order from 1. Element k is element `parent[k]` times a side.

    `distance` is the word length, and `depth` the steps that point reduction takes on the
    element's codeword. The last distance may be incomplete.
    """

    domain: Domain
    parent: Column
    side: Column
    distance: Column
    depth: Column

    def __len__(self) -> int:
        return len(self.parent)

    def word(self, node: int) -> Word:
        """A shortest word in the domain's generators."""
        node, letters = limits.whole_number("the node", node, 0, len(self) - 1), []
        while node:
            letters.append(self.domain.letters[self.side[node]])
            node = int(self.parent[node])
        return tuple(reversed(letters))

    def element(self, node: int) -> Quaternion:
        """The quaternion with this number."""
        return evaluate(self.word(node), self.domain.generators)

    def growth(self) -> list[dict[str, int]]:
        """For each number of steps, how many elements have it as their distance and depth."""
        length = int(max(self.depth.max(), self.distance.max())) + 1
        far, deep = (
            np.bincount(column, minlength=length) for column in (self.distance, self.depth)
        )
        rows = zip(range(length), far.tolist(), deep.tolist(), deep.cumsum().tolist(), strict=True)
        names = ("steps", "at_distance", "at_depth", "up_to_depth")
        return [dict(zip(names, row, strict=True)) for row in rows]

    def to_networkx(self, radius: int | None = None) -> Any:
        """The ball as a networkx graph, with every edge of the Cayley graph between its nodes."""
        import networkx

        count = len(self)
        if radius is not None:
            count = int(
                np.sum(self.distance <= limits.whole_number("the radius", radius, 0, 2**30))
            )
        if count > min(limits.GRAPH_VIEW, _VIEW_PRODUCTS // len(self.domain.generators)):
            raise LimitError(f"a view of {count:,} elements is too large; give a smaller radius")
        graph = networkx.Graph()
        for node in tracked(range(count), "listing the word graph", 8192):
            distance, depth = int(self.distance[node]), int(self.depth[node])
            graph.add_node(node, word=word_text(self.word(node)), distance=distance, depth=depth)
        graph.add_edges_from((u, v, {"generator": k}) for u, v, k in self.edges(count))
        return graph

    def edges(self, count: int) -> Iterator[tuple[int, int, int]]:
        """Each (u, v, k) among the first nodes where element v is element u times generator k."""
        if not self.domain.cycles:
            sides = zip(self.parent[1:count].tolist(), self.side[1:count].tolist(), strict=True)
            for v, (u, k) in enumerate(sides, 1):
                letter = self.domain.letters[k]
                yield (u, v, letter) if letter > 0 else (v, u, -letter)
            return
        prints = Fingerprints(self.domain, int(self.distance[count - 1]) + 1)
        residues = np.repeat(prints.identity, count, axis=0)
        for level in levels(self.distance[:count]):
            residues[level] = prints.product(
                residues[self.parent[level]], prints.sides[self.side[level]]
            )
        nodes = Numbering(count, prints.identity.size)
        nodes.add(prints.keys(residues))
        for number, side in enumerate(tracked(self.domain.generator_sides, "joining nodes", 1), 1):
            ends = nodes.find(prints.keys(prints.product(residues, prints.sides[side])))
            yield from ((u, v, number) for u, v in enumerate(ends.tolist()) if v >= 0)

    def to_bytes(self) -> bytes:
        """The four columns as little-endian int32, one after another, compressed by zlib."""
        columns = np.stack([self.parent, self.side, self.distance, self.depth])
        return zlib.compress(columns.astype("<i4").tobytes(), 1)

    @staticmethod
    def from_bytes(domain: Domain, content: bytes) -> "WordGraph":
        try:
            raw = zlib.decompressobj().decompress(content, 16 * limits.GRAPH_SIZE)
            parent, side, distance, depth = np.frombuffer(raw, "<i4").reshape(4, -1)
        except (zlib.error, ValueError):
            raise InputError("the stored word graph cannot be read") from None
        nodes = np.arange(1, len(parent))
        sound = (
            len(parent) > 0
            and distance[0] == 0
            and np.all((parent[1:] >= 0) & (parent[1:] < nodes))
            and np.all((side[1:] >= 0) & (side[1:] < len(domain.sides)))
            and np.all(distance[1:] == distance[parent[1:]] + 1)
            and np.all(np.diff(distance) >= 0)
            and np.all((depth >= 0) & (depth < 2**16))
        )
        if not sound:
            raise InputError("the stored word graph is not a tree of words")
        return WordGraph(domain, parent, side, distance, depth)

    def __repr__(self) -> str:
        return f"<word graph: {len(self):,} elements, up to distance {self.distance[-1]}>"


def levels(distance: Column) -> Iterable[slice]:
    """The nodes at distance 1, 2, ..."""
    starts = np.searchsorted(distance, np.arange(1, distance[-1] + 2)).tolist()
    return map(slice, starts[:-1], starts[1:])
