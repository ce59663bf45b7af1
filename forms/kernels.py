"""The inner loops of a Hecke operator.

An element is a row of whole numbers, held in doubles, and products are exact below 2⁵³. Rounded
values only choose which side to cross.
"""

from typing import Any, NamedTuple

import numpy as np

from fuchsian.support.compiled import kernel

Array = Any
LONGEST_WORD = 4096
COUNT, LETTERS, LARGEST = range(3)  # the entries of `Orbit.state`


class Polygon(NamedTuple):
    """A domain, and how its sides act on a lattice from the left."""

    readout: Array  # four linear forms: the A and B with which an element acts on the disc
    corners: Array  # the directions of the vertices, in increasing order
    sides: Array  # the side that ends at each of them, and the first once more
    bisectors: Array  # (T - 1, X, Y) for each side's image of the centre
    inverses: Array  # the matrix of each side's inverse


class Orbit(NamedTuple):
    elements: Array
    slots: Array  # a hash table of their numbers, with -1 for none
    letters: Array  # the words, end to end
    state: Array  # how many elements and letters there are, and the largest coordinate so far


@kernel
def direction(x: Any, y: Any) -> Any:
    """A number that grows with the argument of x + iy, and costs less."""
    return np.copysign(1 - x / (np.abs(x) + np.abs(y) + 1e-300), y)


@kernel
def settle(x: Array, spare: Array, polygon: Polygon, letters: Array, state: Array) -> bool:
    """Divide x on the left by sides, and note them, until it moves the base point into the
    domain. False if that does not end."""
    readout, corners, sides, bisectors, inverses = polygon
    size, used, largest = len(x), state[LETTERS], float(state[LARGEST])
    for _ in range(LONGEST_WORD):
        a = b = c = d = 0.0
        for i in range(size):
            a, b = a + x[i] * readout[0, i], b + x[i] * readout[1, i]
            c, d = c + x[i] * readout[2, i], d + x[i] * readout[3, i]
            largest = max(largest, abs(x[i]))
        t, u, v = a * a + b * b + c * c + d * d, 2 * (a * c - b * d), 2 * (a * d + b * c)
        angle, low, span = direction(u, v), 0, len(corners) + 1
        while span > 1:  # a binary search with no branch to mispredict
            low += (span >> 1) * (corners[low + (span >> 1) - 1] < angle)
            span -= span >> 1
        k = sides[low]
        if u * bisectors[k, 1] + v * bisectors[k, 2] <= t * bisectors[k, 0]:
            state[LETTERS], state[LARGEST] = used, min(largest, 2.0**60)
            return True
        letters[used], used = k, used + 1
        _multiply(inverses, k, x, spare)
        for i in range(size):
            x[i] = spare[i]
    return False


@kernel
def _multiply(matrices: Array, k: int, x: Array, out: Array) -> None:
    """out = x·matrices[k]. The size is a multiple of 4."""
    for j in range(0, len(x), 4):
        a = b = c = d = 0.0
        for i in range(len(x)):
            a, b = a + x[i] * matrices[k, i, j], b + x[i] * matrices[k, i, j + 1]
            c, d = c + x[i] * matrices[k, i, j + 2], d + x[i] * matrices[k, i, j + 3]
        out[j], out[j + 1], out[j + 2], out[j + 3] = a, b, c, d


@kernel
def number_of(x: Array, elements: Array, slots: Array, state: Array) -> int:
    """The number of ±x, which is entered if it is new; -1 if there is no room for it."""
    key = 0.0
    for i in range(len(x)):
        key += x[i] * (40503 * (i + 1) ** 3 % 65521)
    slot = np.int64(abs(key)) & (len(slots) - 1)
    while slots[slot] >= 0:
        number, is_same, is_opposite = slots[slot], True, True
        for i in range(len(x)):
            is_same &= elements[number, i] == x[i]
            is_opposite &= elements[number, i] == -x[i]
        if is_same or is_opposite:
            return int(number)
        slot = (slot + 1) & (len(slots) - 1)
    number = state[COUNT]
    if number == len(elements):
        return -1
    for i in range(len(x)):
        elements[number, i] = x[i]
    slots[slot], state[COUNT] = number, number + 1
    return int(number)


@kernel
def extend(orbit: Orbit, polygon: Polygon, side: Array, table: Array, row: int) -> int:
    """Solve α_a·side = δ·α_b from a = row on: the table takes b and the ends of δ's word.

    Returns the first row that is not done, or -1 if a point was too near a side to be settled.
    """
    elements, slots, letters, state = orbit
    x, spare = np.empty(elements.shape[1]), np.empty(elements.shape[1])
    while row < state[COUNT] and state[LETTERS] + LONGEST_WORD < len(letters):
        for i in range(len(x)):
            spare[i] = elements[row, i]
        _multiply(side, 0, spare, x)
        table[row, 1] = state[LETTERS]
        if not settle(x, spare, polygon, letters, state):
            return -1
        table[row, 0], table[row, 2] = number_of(x, elements, slots, state), state[LETTERS]
        if table[row, 0] < 0:
            return -1
        row += 1
    return row


@kernel
def follow(
    steps: Array,
    ends: Array,
    starts: Array,
    words: tuple[Array, Array],
    cover: tuple[Array, Array],
    out: Array,
) -> None:
    """Add to each row of `out` the class of the image of a walk.

    Walk w takes steps[ends[w]:ends[w + 1]], each of which names a table. Its image is a sum of
    paths, one from each (coset, point) of starts[w].
    """
    (tables, letters), (moves, classes) = words, cover
    for w in range(len(out)):
        for s in range(starts.shape[1]):
            coset, point = starts[w, s, 0], starts[w, s, 1]
            for position in range(ends[w], ends[w + 1]):
                step = steps[position]
                for place in range(tables[step, coset, 1], tables[step, coset, 2]):
                    dart = point * moves.shape[1] + letters[place]
                    for j in range(out.shape[1]):
                        out[w, j] += classes[dart, j]
                    point = moves[point, letters[place]]
                coset = tables[step, coset, 0]
