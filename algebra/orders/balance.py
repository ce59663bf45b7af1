"""The one multiple of a totally positive number, by the square of a unit, that we write down."""

from math import prod

import numpy as np

from fuchsian.algebra.balls import precision
from fuchsian.algebra.fields.field import FieldElement

from .classes import fundamental_units
from .short_vectors import Floats, short_vectors

_TIE = 1e-6  # far above the rounding of doubles, so that symmetric choices are all seen


def balanced(value: FieldElement) -> FieldElement:
    """The multiple whose conjugates have the least spread of logarithms; of several, the one with
    the greatest coefficients. Any multiple would be right: this one needs no basis of the units."""
    units = fundamental_units(value.field)
    if value.poly.degree() < 1:
        return value
    basis = np.array([_logarithms(unit * unit) for unit in units])
    multiples = (
        prod((unit ** (2 * k) for unit, k in zip(units, exponents, strict=True)), start=value)
        for exponents in _closest(basis, -np.array(_logarithms(value)))
    )
    return max(multiples, key=FieldElement.coefficients)


def _logarithms(value: FieldElement) -> list[float]:
    with precision(64):
        return [float(place(value).log()) for place in value.field.places]


def _closest(basis: Floats, target: Floats) -> list[list[int]]:
    """The integer vectors x for which x·basis is nearest to the target.

    By Kannan's embedding, they come from the short vectors that have the last coordinate ±1.
    """
    rounded = np.rint(np.linalg.lstsq(basis.T, target, rcond=None)[0])
    offset = rounded @ basis - target
    offset -= offset.mean()  # the lattice lies in the plane of sum zero
    bound = offset @ offset + 1
    rows = np.block([[basis, np.zeros((len(basis), 1))], [offset, np.sqrt(bound / 2)]])
    steps = np.array([v[:-1] * v[-1] for v in short_vectors(rows, 1.5 * bound) if v[-1]])
    distances = np.square(steps @ basis + offset).sum(axis=1)
    nearest = (rounded + steps)[distances < distances.min() + _TIE]
    return [[int(k) for k in row] for row in nearest]
