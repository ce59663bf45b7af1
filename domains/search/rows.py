"""Kernels for arithmetic on rows (see `sieve`), and for turning short vectors into units."""

from typing import Any

import numpy as np

from fuchsian.support.compiled import kernel

Array = Any
_LARGEST_GROUP = 512  # a group costs the square of its size, so larger ones stop growing
_NEAR_WHOLE = 1e-3  # for the quick test, which a false pair passes with twice this chance
_NEAR_INTEGER, _NEAR_ONE = 0.02, 0.1  # what rounding may do to a coordinate, and to a norm


@kernel
def multiply(x: Array, y: Array, invert_x: bool, invert_y: bool, out: Array) -> None:
    """out = x·y, with either factor conjugated on request; out may be x or y."""
    s, t = -1.0 if invert_x else 1.0, -1.0 if invert_y else 1.0
    for k in range(0, len(x), 4):
        a, b = complex(x[k], s * x[k + 1]), complex(s * x[k + 2], s * x[k + 3])
        c, d = complex(y[k], t * y[k + 1]), complex(t * y[k + 2], t * y[k + 3])
        cross = b * d.conjugate()
        first, second = a * c + (cross if k == 0 else -cross), a * d + b * c.conjugate()
        out[k], out[k + 1] = first.real, first.imag
        out[k + 2], out[k + 3] = second.real, second.imag


@kernel
def _norm_at(x: Array, k: int) -> float:
    second = x[k + 2] ** 2 + x[k + 3] ** 2
    return float(x[k] ** 2 + x[k + 1] ** 2 + (-second if k == 0 else second))


@kernel
def snap(x: Array, rows: Array, dual: Array, scratch: Array) -> bool:
    """Round x to the order, in place. False unless it is a unit of norm 1 other than ±1."""
    n = len(x)
    for i in range(n):
        value = 0.0
        for k in range(n):
            value += dual[i, k] * x[k]
        scratch[i] = np.rint(value)
        if not abs(value - scratch[i]) < _NEAR_INTEGER:
            return False
    for k in range(n):
        x[k] = 0.0
    for i in range(n):
        for k in range(n):
            x[k] += scratch[i] * rows[i, k]
    for k in range(0, n, 4):
        if not abs(_norm_at(x, k) - 1.0) < _NEAR_ONE:
            return False
    return not _is_scalar(x)


@kernel
def snap_to_nearest(x: Array, lattices: Array, scratch: Array) -> bool:
    """`snap`, to whichever of several lattices, each a pair of rows and dual, is nearest."""
    best, least = 0, np.inf
    for lattice in range(len(lattices) if len(lattices) > 1 else 0):
        error = 0.0
        for i in range(len(x)):
            value = 0.0
            for k in range(len(x)):
                value += lattices[lattice, 1, i, k] * x[k]
            error += abs(value - np.rint(value))
            if error >= least:
                break
        if error < least:
            best, least = lattice, error
    return snap(x, lattices[best, 0], lattices[best, 1], scratch)


@kernel
def _is_scalar(x: Array) -> bool:
    return bool(x[1] ** 2 + x[2] ** 2 + x[3] ** 2 < 1e-9)


@kernel
def _divide_by_norm(x: Array, out: Array) -> None:
    """Far out, the norm at the split place is a small difference of large squares. But the product
    of all the norms is a whole number, which gives that one back to full accuracy."""
    others = 1.0
    for k in range(len(x) - 4, -1, -4):
        norm = _norm_at(x, k) if k else np.rint(_norm_at(x, 0) * others) / others
        others *= norm
        for j in range(k, k + 4):
            out[j] /= norm


@kernel
def collide(
    vectors: Array,
    order: Array,
    keys: Array,
    known: int,
    rows: Array,
    dual: Array,
    keep: Array,
    out: Array,
) -> int:
    """Write the units x·y⁻¹ for vectors x and y of one norm and one left ideal; count them.

    `order` lists whole groups of equal keys, old vectors (below `known`) first. A vector that
    meets an earlier one is cleared in `keep`, so each ideal stays in the table once.
    Most pairs fail a quick test: one linear form of x·y⁻¹, whole on the order, is not whole.
    """
    n, count, start = vectors.shape[1], 0, 0
    probe, scratch, unit, test = np.zeros(n), np.empty(n), np.empty(n), np.empty(n)
    for i in range(n):  # any integer weights would do
        for k in range(n):
            probe[k] += (1 + i * i % 7) * dual[i, k]
    probe[2], probe[3] = -probe[2], -probe[3]
    while start < len(order):
        stop = start
        while stop < len(order) and keys[order[stop]] == keys[order[start]]:
            stop += 1
        group, size = np.empty((min(stop - start, _LARGEST_GROUP), n)), 0
        for position in range(start, stop):
            index = order[position]
            x = vectors[index]
            if index >= known:
                # probe·(x·ȳ)/N = test·y, with the split place's sign moved to the other side
                multiply(probe, x, True, False, test)
                test[2], test[3] = -test[2], -test[3]
                _divide_by_norm(x, test)
                for other in range(size):
                    value = 0.0
                    for k in range(n):
                        value += test[k] * group[other, k]
                    if abs(value - np.rint(value)) > _NEAR_WHOLE:
                        continue
                    multiply(x, group[other], False, True, unit)
                    _divide_by_norm(x, unit)
                    trivial = _is_scalar(unit)
                    if trivial or snap(unit, rows, dual, scratch):
                        keep[index] = False
                        for k in range(n):
                            out[count, k] = unit[k]
                        count += not trivial
                        break
            if size == _LARGEST_GROUP:
                keep[index] = False
            if keep[index]:
                for k in range(n):
                    group[size, k] = x[k]
                size += 1
        start = stop
    return count
