"""The integers of a field whose values at the real places lie in given ranges."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from flint import arb, arb_mat, fmpz_mat

from fuchsian.algebra import lattices
from fuchsian.algebra.balls import midpoint, precision
from fuchsian.algebra.fields.field import Field, FieldElement
from fuchsian.algebra.search.cones import embeddings, floats

BITS = 192
_LEAST_RADIUS = 1e-6
_ROUNDING = 1e-12


def box_points(field: Field, ranges: Sequence[tuple[arb, arb]]) -> Iterator[FieldElement]:
    """Every integer of the field in a box, and perhaps some that are just outside it."""
    n = field.degree
    with precision(BITS):
        if any(high < low for low, high in ranges):
            return
        # Rescale the box to a cube of side 2, and bound each coordinate on a reduced basis.
        radii = [((high - low) / 2 + _LEAST_RADIUS).upper() for low, high in ranges]
        middle = arb_mat([[(a + b) / 2 / r for (a, b), r in zip(ranges, radii, strict=True)]])
        scale = arb_mat([[1 / r if i == j else 0 for j in range(n)] for i, r in enumerate(radii)])
        basis = embeddings(field, BITS) * scale
        rounded = fmpz_mat(n, n, [(midpoint(x) * 2**64).floor() for x in basis.entries()])
        change = lattices.reduce_gram(rounded * rounded.transpose())
        basis = arb_mat(change) * basis
        dual = basis.inv()
        spans = []
        for k, centre in enumerate((middle * dual).entries()):
            reach = sum(abs(dual[j, k]) for j in range(n))
            low, high = midpoint((centre - reach).lower()), midpoint((centre + reach).upper())
            spans.append(range(int(low.ceil()), int(high.floor()) + 1))
        vectors, target = floats(basis), floats(middle)
    tails = np.array(list(product(*spans[n // 2 :])), dtype=int).reshape(-1, n - n // 2)
    values = tails @ vectors[n // 2 :] - target
    # Doubles discard a point only if it is outside by far more than their rounding can explain.
    largest = np.array([max(abs(span.start), abs(span.stop)) for span in spans])
    edge = 1 + _ROUNDING * (1 + largest @ np.abs(vectors) + np.abs(target))
    for head in product(*spans[: n // 2]):
        inside = (np.abs(values + np.array(head) @ vectors[: n // 2]) < edge).all(axis=1)
        for tail in tails[inside].tolist():
            yield field.integers.element((fmpz_mat([[*head, *tail]]) * change).entries())
