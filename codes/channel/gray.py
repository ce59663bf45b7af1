"""Bit labels under which near points differ in few bits."""

import numpy as np
from numpy.typing import NDArray

from fuchsian.support.progress import checkpoint

_SWAPPED_SIZE = 256


def gray_labels(points: NDArray[np.complex128]) -> list[int]:
    """A label for each of 2^k points. For square QAM and for points on a line it is Gray."""
    labels = _by_halving(points)
    if len(points) <= _SWAPPED_SIZE:
        _improve(points, labels)
    return list(labels.tolist())


def _by_halving(points: NDArray[np.complex128]) -> NDArray[np.int64]:
    """Halve along the wider axis, and mirror the second half, as the reflected code does."""
    x, y, members = points.real[None], points.imag[None], np.arange(len(points))
    while (width := x.shape[1]) > 1:
        checkpoint("labelling points")
        is_wide = (_extent(x) * (1 + 1e-6) >= _extent(y))[:, None]
        order = np.argsort(np.where(is_wide, x, y), axis=1, kind="stable")
        order += np.arange(0, len(points), width)[:, None]
        x, y, members = x.take(order), y.take(order), members.take(order)
        x[:, width // 2 :] *= np.where(is_wide, -1.0, 1.0)
        y[:, width // 2 :] *= np.where(is_wide, 1.0, -1.0)
        x, y = x.reshape(-1, width // 2), y.reshape(-1, width // 2)
    return np.argsort(members.ravel())


def _extent(rows: NDArray[np.float64]) -> NDArray[np.float64]:
    # NumPy is slow along a short axis that lies together in memory.
    return np.asarray(np.ptp(np.asfortranarray(rows) if rows.shape[1] < 64 else rows, axis=1))


def _improve(points: NDArray[np.complex128], labels: NDArray[np.int64]) -> None:
    """Swap labels while that lowers the bit differences, weighted by nearness."""
    distances = np.abs(points[:, None] - points)
    np.fill_diagonal(distances, np.inf)
    if not distances.min() > 0:
        return
    # Whole weights, so that rounding never decides between two swaps.
    weights = np.rint(1e4 * np.exp(-(np.minimum(distances / distances.min(), 10) ** 2)))
    numbers = range(len(points))
    differences = np.array([[(i ^ j).bit_count() for j in numbers] for i in numbers], float)
    for _ in range(4 * len(points)):
        between = differences[labels][:, labels]
        cost = weights @ between  # of point i with the label of point j
        change = cost - cost.diagonal()[:, None]
        change = change + change.T + 2 * weights * between
        i, j = np.unravel_index(change.argmin(), change.shape)
        if change[i, j] >= 0:
            return
        labels[[i, j]] = labels[[j, i]]
