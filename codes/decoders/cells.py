"""The nearest point in a few table look-ups: a tree of square cells, 16 by 16 in each.

A cell lists the points that can be nearest somewhere in it, and most list one. A cell is split
once scanning its list has cost as much as splitting it would, so the tree grows fine just where
samples fall among crowded points. The answers never depend on how far it has grown.

The tree is one array. A cell's entry is a point's index, or below 0 it is ~(2·place + is a grid).
A grid at that place has 256 entries; a list has its length, its hits so far, and its indices.
"""

import math
import threading
from typing import Any

import numpy as np

from fuchsian.codes.channel.gaussian import Indices, Points, as_pairs
from fuchsian.support.compiled import kernel
from fuchsian.support.progress import checkpoint

DOUBTFUL = -2
_BITS = 60  # of a coordinate within the root cell, which is at least 64 times as wide as the code
_FINEST = 12  # the bits left below the smallest cell
_HITS = 64  # on a list before it is split
_ROOM = 1 << 24  # entries; memory is taken only as they are used
_WORK = 1 << 26  # points scanned between two looks at Ctrl-C
_USED, _ROOT = 0, 1  # places in the array; the list of all points follows
_EVERY_POINT = ~(2 * (_ROOT + 1))
_BLOCK = 256


@kernel
def _scan(tree: Any, place: int, pairs: Any, x: float, y: float) -> tuple[int, bool]:
    """The nearest point of a list, and whether rounding leaves no doubt of it."""
    nearest, least, second = tree[place + 2], math.inf, math.inf
    for j in range(place + 2, place + 2 + tree[place]):
        square = (x - pairs[tree[j], 0]) ** 2 + (y - pairs[tree[j], 1]) ** 2
        second = min(second, max(least, square))
        nearest = tree[j] if square < least else nearest
        least = min(least, square)
    return nearest, second > least * (1 + 2.0**-47)


@kernel
def _split(
    tree: Any, place: int, pairs: Any, left: float, bottom: float, width: float, slack: float
) -> int:
    """The entry of a new grid for the cell with this list."""
    grid, free = tree[_USED], tree[_USED] + 256
    for cell in range(256):
        x, y = left + (cell // 16 + 0.5) * width / 16, bottom + (cell % 16 + 0.5) * width / 16
        own, count = _scan(tree, place, pairs, x, y)[0], 0
        u, v = pairs[own, 0], pairs[own, 1]
        for j in range(place + 2, place + 2 + tree[place]):
            # |s - other|² - |s - own|² is linear in s: is it positive all over the cell?
            p, q = pairs[tree[j], 0], pairs[tree[j], 1]
            lead = (u - p) * (2 * x - u - p) + (v - q) * (2 * y - v - q)
            if lead <= (width / 16 + slack) * (abs(u - p) + abs(v - q)):
                tree[free + 2 + count] = tree[j]
                count += 1
        tree[grid + cell] = own if count == 1 else ~(2 * free)
        if count > 1:
            tree[free], tree[free + 1] = count, 0
            free += count + 2
    tree[_USED] = free
    return int(~(2 * grid + 1))


@kernel
def _coordinate(x: float, reach: float) -> int:
    """Counted from the root's edge. The reach is a power of two, so nothing is rounded."""
    return int(math.floor(x * (2.0 ** (_BITS - 1) / reach))) + (1 << _BITS - 1)


@kernel
def _slot(entry: int, column: int, row: int, shift: int) -> Any:
    return np.uint64((~entry >> 1) + (column >> shift & 15) * 16 + (row >> shift & 15))


@kernel
def _refine(tree: Any, pairs: Any, reach: float, x: float, y: float, place: int) -> None:
    """Split the cell of this sample, if it still has this list."""
    column, row, shift, slot = _coordinate(x, reach), _coordinate(y, reach), _BITS, np.uint64(_ROOT)
    while tree[slot] < 0 and not tree[slot] & 1:
        shift -= 4
        slot = _slot(tree[slot], column, row, shift)
    has_room = tree[_USED] + 256 * (tree[place] + 3) < len(tree)
    if tree[slot] == ~(2 * place) and shift > _FINEST and has_room:
        width = reach * 2.0 ** (shift + 1 - _BITS)
        left, bottom = (column >> shift) * width - reach, (row >> shift) * width - reach
        tree[slot] = _split(tree, place, pairs, left, bottom, width, reach * 2.0**-48)
    tree[place + 1] = 0


@kernel
def _descend(tree: Any, reach: float, samples: Any, entries: Any, scratch: Any) -> None:
    """Each sample's cell. All go down a level together, so that no branch depends on the data."""
    columns, rows, owners, count, shift = scratch[0], scratch[1], scratch[2], 0, _BITS
    for k in range(len(samples)):
        x, y, entries[k] = samples[k, 0], samples[k, 1], _EVERY_POINT
        if abs(x) < reach and abs(y) < reach:
            columns[k], rows[k], owners[count] = _coordinate(x, reach), _coordinate(y, reach), k
            entries[k] = tree[_ROOT]
            count += 1
    while count and tree[_ROOT] != _EVERY_POINT:
        kept, shift = np.uint64(0), shift - 4
        for j in range(count):
            own = np.uint64(owners[j])
            entry = tree[_slot(entries[own], columns[own], rows[own], shift)]
            entries[own], owners[kept] = entry, own
            kept += np.uint64(entry >> 31 & ~entry & 1)
        count = int(np.int64(kept))


@kernel
def _decode(
    tree: Any, pairs: Any, reach: float, samples: Any, start: int, hit: int, out: Any
) -> int:
    """Decide samples from `start` on, each counting as `hit` hits. Returns where it stopped."""
    scratch, work = np.empty((3, _BLOCK), np.int64), 0
    for first in range(start, len(samples), _BLOCK):
        block, entries = samples[first : first + _BLOCK], out[first : first + _BLOCK]
        _descend(tree, reach, block, entries, scratch)
        listed, count = scratch[0], 0
        for k in range(len(block)):
            listed[count] = k
            count += entries[k] < 0
        for k in listed[:count]:
            x, y, place = block[k, 0], block[k, 1], ~entries[k] >> 1
            nearest, is_clear = _scan(tree, place, pairs, x, y)
            if is_clear:
                entries[k] = nearest
            else:
                entries[k] = DOUBTFUL if math.isfinite(x) and math.isfinite(y) else -1
            work += tree[place]
            tree[place + 1] += hit
            if tree[place + 1] >= _HITS and abs(x) < reach and abs(y) < reach:
                _refine(tree, pairs, reach, x, y, place)
        if work > _WORK:
            return first + len(block)
    return len(samples)


class Cells:
    def __init__(self, points: Points) -> None:
        self._pairs, self._lock, count = as_pairs(points), threading.Lock(), len(points)
        self._reach = 2.0 ** math.ceil(math.log2(32 * np.abs(self._pairs).max()))
        self._tree = np.empty(_ROOM + 260 * count, np.int32)
        self._tree[:4] = count + 4, _EVERY_POINT, count, 0
        self._tree[4 : count + 4] = np.arange(count)
        for _ in range(4 * (count <= 4096)):  # samples will fall near the points
            self.decode(points, _HITS)

    def decode(self, samples: Points, hit: int = 1) -> Indices:
        """Each index; -1 if the sample is not finite, and DOUBTFUL at a near tie."""
        pairs, indices, done = as_pairs(samples), np.empty(len(samples), np.int64), 0
        while done < len(pairs):
            checkpoint(f"decoding: {done:,} of {len(pairs):,} samples")
            with self._lock:
                part = pairs[: done + (_WORK >> 3)]
                done = _decode(self._tree, self._pairs, self._reach, part, done, hit, indices)
        return indices
