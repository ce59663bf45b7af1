"""The inner loops of a Hecke operator.

An element is a row of whole numbers, held in doubles, and products are exact below 2⁵³. Rounded
values only choose which side to cross.
"""

from typing import Any, NamedTuple

import numpy as np

from fuchsian.support.compiled import kernel

Array = Any
COUNT, LETTERS, LARGEST = range(3)  # the entries of `Orbit.state`


class Polygon(NamedTuple):
    """A domain, and how its sides act on a lattice from the left."""

    readout: Array  # linear forms: the A and B with which an element acts on the disc, and a hash
    corners: Array  # the directions of the vertices, in increasing order
    sides: Array  # the side that ends at each of them, and the first once more
    bisectors: Array  # (T - 1, X, Y) for each side's image of the centre
    matrices: Array  # that of each side's inverse, and last that of s, which acts from the right
    partner: Array


class Orbit(NamedTuple):
    elements: Array
    slots: Array  # a hash table of their numbers, with -1 for none
    letters: Array  # the words, end to end
    state: Array  # how many elements and letters there are, and a bound on all coordinates so far


@kernel
def extend(orbit: Orbit, polygon: Polygon, forward: Array, backward: Array, row: int) -> int:
    """Solve α_a·s = ±δ·α_b from a = row on, and enter each α_b that is new.

    Row a of `forward` takes b and the ends of δ's word, and row b of `backward` the same for 1/s.
    An empty orbit starts from the element that lies in its first row. The result is the first row
    that is not done for want of letters, or -1 if there are too many elements. This is one
    function, since calls that pass arrays would cost more than the arithmetic.
    """
    elements, slots, letters, state = orbit
    readout, corners, sides, bisectors, matrices, partner = polygon
    size, flat = elements.shape[1], matrices.reshape(-1)
    x, y, one, two, three = np.empty(size), np.empty(size), np.uint64(1), np.uint64(2), np.uint64(3)
    count, used, largest = state[COUNT], state[LETTERS], float(state[LARGEST]) ** 2
    while row < max(count, 1):
        if forward[row, 0] >= 0:  # s is its own inverse, and the two tables are one
            row += 1
            continue
        first = used
        k = len(partner)
        for i in range(size):
            y[i] = elements[row, i]
        while True:
            for j in range(0, size, 4):  # x = y·matrices[k]; unsigned places need no wrapping
                a = b = c = d = 0.0
                for i in range(size):
                    at = np.uint64((k * size + i) * size + j)
                    a, b = a + y[i] * flat[at], b + y[i] * flat[at + one]
                    c, d = c + y[i] * flat[at + two], d + y[i] * flat[at + three]
                x[j], x[j + 1], x[j + 2], x[j + 3] = a, b, c, d
            a = b = c = d = key = square = 0.0
            for i in range(size):
                y[i] = x[i]
                a, b = a + x[i] * readout[0, i], b + x[i] * readout[1, i]
                c, d = c + x[i] * readout[2, i], d + x[i] * readout[3, i]
                key, square = key + x[i] * readout[4, i], square + x[i] * x[i]
            largest = max(largest, square)
            t, u, v = a * a + b * b + c * c + d * d, 2 * (a * c - b * d), 2 * (a * d + b * c)
            angle = np.copysign(1 - u / (abs(u) + abs(v) + 1e-300), v)  # as in `Component`
            low, span = 0, len(sides)
            while span > 1:  # a binary search with no branch to mispredict
                low += (span >> 1) * (corners[low + (span >> 1) - 1] < angle)
                span -= span >> 1
            k = sides[low]
            if u * bisectors[k, 1] + v * bisectors[k, 2] <= t * bisectors[k, 0]:
                break
            if 2 * used - first + 2 > len(letters):  # no room for the word and its inverse
                state[COUNT], state[LETTERS] = count, first
                state[LARGEST] = min(largest**0.5 + 1, 2.0**60)
                return row
            letters[used] = k
            used += 1
        slot = np.int64(abs(key)) & (len(slots) - 1)
        number = slots[slot]
        while number >= 0:
            minus = plus = 0.0
            for i in range(size):
                minus += abs(elements[number, i] - x[i])
                plus += abs(elements[number, i] + x[i])
            if min(minus, plus) == 0:
                break
            slot = (slot + 1) & (len(slots) - 1)
            number = slots[slot]
        if number < 0:
            if count == len(elements):
                return -1
            for i in range(size):
                elements[count, i] = x[i]
            slots[slot] = number = count
            count += 1
        for i in range(used - first):
            letters[used + i] = partner[letters[used - 1 - i]]
        backward[number, 0], backward[number, 1], backward[number, 2] = row, used, 2 * used - first
        forward[row, 0], forward[row, 1], forward[row, 2] = number, first, used
        used = 2 * used - first
        row += 1
    state[COUNT], state[LETTERS], state[LARGEST] = count, used, min(largest**0.5 + 1, 2.0**60)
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
    paths, one from each (coset, point) of starts[w], which is used up.
    """
    (tables, letters), (moves, classes) = words, cover
    counts, crossed = np.zeros(len(classes), np.int32), np.empty(len(classes) + 1, np.int32)
    sides = moves.shape[1]
    for w in range(len(out)):
        used = 0
        for step in steps[ends[w] : ends[w + 1]]:
            for s in range(starts.shape[1]):  # inside, so that the paths do not wait for each other
                coset, point = np.uint32(starts[w, s, 0]), np.uint32(starts[w, s, 1])
                for place in range(tables[step, coset, 1], tables[step, coset, 2]):
                    side = np.uint32(letters[np.uint32(place)])
                    crossed[used] = dart = np.uint32(point * sides + side)
                    used += int(counts[dart] == 0)
                    counts[dart] += 1
                    point = np.uint32(moves[point, side])
                starts[w, s, 0], starts[w, s, 1] = tables[step, coset, 0], point
        for dart in crossed[:used]:
            for j in range(out.shape[1]):
                out[w, j] += counts[dart] * classes[dart, j]
            counts[dart] = 0
