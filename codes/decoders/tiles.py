"""Batch decoding in doubles by point reduction, with the sign step."""

from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuchsian.codes.channel.gaussian import Indices, Points, as_pairs
from fuchsian.codes.orbit.balls import Path
from fuchsian.codes.orbit.path_tree import folded
from fuchsian.codes.orbit.placement import Placement
from fuchsian.domains.graphs.fingerprints import reductions
from fuchsian.domains.reduction import side_table
from fuchsian.domains.reduction_kernels import moved, reduce_points
from fuchsian.support.compiled import in_parallel, strict_kernel, thread_count
from fuchsian.support.errors import PrecisionError
from fuchsian.support.progress import checkpoint

_BLOCK = 4096
_WORK = 1 << 23  # samples times sides between two looks at Ctrl-C


@strict_kernel
def _to_chart(pairs: Any, page: Any, points: Any) -> None:
    a, b, c, d = page[3], -page[1], -page[2], page[0]
    for j in range(len(pairs)):
        sign = -1.0 if pairs[j, 1] < 0 else 1.0
        x, y = moved(a, b, c, d, sign * pairs[j, 0], sign * pairs[j, 1])
        # Doubles cannot place a point that is farther out, and a real one never arrives.
        points[j, 0] = x if x * x + y * y + 1 < 2.0**52 * y else np.nan
        points[j, 1] = y


@strict_kernel
def _slot(key: int, mask: int) -> int:
    return ((key * 0x2545F491) >> 20) & mask


@strict_kernel
def _fill(keys: Any, upper: Any, slots: Any) -> None:
    mask = len(slots) - 1
    for k in range(len(keys)):
        j = _slot(keys[k], mask)
        while slots[j, 1] >= 0:
            j = (j + 1) & mask
        slots[j, 0], slots[j, 1] = keys[k], k
        slots[j, 2], slots[j, 3] = upper[k].real, upper[k].imag


@strict_kernel
def _look_up(
    pairs: Any, points: Any, keys: Any, slots: Any, centre: complex, half: int, out: Any
) -> None:
    mask = len(slots) - 1
    for k in range(len(keys)):
        j = _slot(keys[k], mask)
        while slots[j, 1] >= 0 and slots[j, 0] != keys[k]:
            j = (j + 1) & mask
        sign = -1.0 if pairs[k, 1] < 0 else 1.0
        x, y, u, v = sign * pairs[k, 0], sign * pairs[k, 1], slots[j, 2], slots[j, 3]
        # Keys can collide, so the sample must be as near its codeword as its reduction is to τ.
        here = (points[k, 0] - centre.real) ** 2 + (points[k, 1] - centre.imag) ** 2
        scale = points[k, 1] * centre.imag
        near = ((x - u) ** 2 + (y - v) ** 2) * scale <= (2 * here + scale) * y * v
        out[k] = int(slots[j, 1]) + (half if sign < 0 else 0) if near and slots[j, 1] >= 0 else -1


class Tiles:
    """It finds a sample's tile, and looks the tile up by its element modulo a prime."""

    def __init__(self, placement: Placement, paths: Sequence[Path], points: Points) -> None:
        domain, self._half = placement.domain, len(paths)
        self._table, self._centre = side_table(domain), placement.doubles[0]
        self._page = np.array(placement.doubles[1])
        inverses = [side.conjugate() for side in domain.sides]
        for p, residues in islice(reductions(inverses, 24), 8):
            self._p, self._start = float(p), np.array([1.0, 1234567.0])
            self._residues = ((residues.reshape(-1, 4) + p // 2) % p - p // 2).astype(float)
            keys = self._keys(paths, residues, p)
            if len(np.unique(keys)) == len(keys):
                break
        self._slots = np.full((4 << (len(keys) - 1).bit_length(), 4), -1.0)
        _fill(keys, points[: self._half], self._slots)
        if not np.array_equal(self.decode(points)[0], np.arange(len(points))):
            raise PrecisionError("doubles do not decode this code's own points; use decode_precise")

    def _keys(self, paths: Sequence[Path], residues: Indices, p: int) -> Indices:
        matrices = folded(paths, np.eye(2, dtype=np.int64)[None], residues, lambda m, n: n @ m % p)
        vectors = matrices @ self._start.astype(np.int64) % p
        vectors = (vectors + p // 2) % p - p // 2
        return np.asarray(np.abs(vectors[:, 0] * 2**25 + vectors[:, 1]))

    def decode(self, samples: Points) -> tuple[Indices, NDArray[np.int32]]:
        """For a flat array: each index, or -1, and the steps that it took."""
        pairs = as_pairs(samples)
        indices, steps = np.empty(len(pairs), np.int64), np.empty(len(pairs), np.int32)
        threads = thread_count()
        most = _WORK // len(self._table)  # and a sixteenth of that repays the start of a thread
        share = max(_BLOCK, most // 16, min(most, len(pairs) // threads + 1))
        parts = [slice(first, first + share) for first in range(0, len(pairs), share)]
        for first in range(0, len(parts), threads):
            checkpoint(f"decoding: {first * share:,} of {len(pairs):,} samples")
            batch = parts[first : first + threads]
            in_parallel([partial(self._run, pairs[s], indices[s], steps[s]) for s in batch])
        return indices, steps

    def _run(self, pairs: Any, indices: Any, steps: Any) -> None:
        scratch, keys = np.empty((_BLOCK, 2)), np.empty(_BLOCK, np.int64)
        for first in range(0, len(pairs), _BLOCK):
            part = slice(first, first + _BLOCK)
            block = pairs[part]
            points, found = scratch[: len(block)], keys[: len(block)]
            _to_chart(block, self._page, points)
            reduce_points(
                self._table, self._residues, self._p, self._start, points, found, steps[part]
            )
            _look_up(block, points, found, self._slots, self._centre, self._half, indices[part])
