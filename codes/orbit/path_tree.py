"""Many paths at once, as arrays."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from fuchsian.algebra.quaternions.arrays import IntegerArray
from fuchsian.codes.channel.gaussian import Indices
from fuchsian.support.progress import checkpoint

from .balls import Path

BLOCK = 1 << 13


class Generation(NamedTuple):
    """The distinct tails of one length. Each is a side, then a tail of the generation before."""

    sides: Indices
    parents: Indices
    paths: Indices  # those of just this length ...
    places: Indices  # ... and which of the tails they are


def generations(paths: Sequence[Path]) -> Iterator[Generation]:
    """From length 1 on. Work that is done once for each tail serves all the paths."""
    lengths = np.fromiter(map(len, paths), np.int64)
    sides, ends = np.fromiter(chain.from_iterable(paths), np.int64), lengths.cumsum()
    rows = np.flatnonzero(lengths)
    tails = np.zeros(len(rows), np.int64)
    for length in range(1, lengths.max() + 1):
        keys, tails = np.unique(sides[ends[rows] - length] << 32 | tails, return_inverse=True)
        done = lengths[rows] == length
        yield Generation(keys >> 32, keys & 0xFFFFFFFF, rows[done], tails[done])
        rows, tails = rows[~done], tails[~done]


def blocks(count: int, task: str, size: int = BLOCK) -> Iterator[slice]:
    for first in range(0, count, size):
        checkpoint(f"{task}: {first:,} of {count:,}")
        yield slice(first, first + size)


def folded(paths: Sequence[Path], start: Any, sides: Any, product: Callable[..., Any]) -> Any:
    """For each path, the product of its sides and then `start`, which is an array of one."""
    found, last = np.repeat(start, len(paths), 0), start
    for tails in generations(paths):
        parts = blocks(len(tails.sides), "multiplying words")
        factors = ((sides[tails.sides[part]], last[tails.parents[part]]) for part in parts)
        last = np.concatenate([product(*pair) for pair in factors])
        found[tails.paths] = last[tails.places]
    return found


def paths_of(rows: Indices) -> list[Path]:
    """Each row's sides, without the negative numbers that fill it."""
    sides, ends = tuple(rows[rows >= 0].tolist()), (rows >= 0).sum(axis=1).cumsum().tolist()
    return [sides[start:end] for start, end in zip([0, *ends], ends, strict=False)]


def paths_to_root(parent: IntegerArray, side: IntegerArray, nodes: Indices) -> list[Path]:
    """For each node of a tree, the sides on its way to node 0."""
    paths = []
    for part in blocks(len(nodes), "spelling words"):  # beside a cusp, a few words are very long
        columns, rest = [], nodes[part]
        while rest.any():
            columns.append(np.where(rest > 0, side[rest], -1))
            rest = parent[rest]
        paths += paths_of(np.array(columns, np.int64).reshape(-1, len(rest)).T)
    return paths
