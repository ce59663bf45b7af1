"""Rational matrices as quaternions, so that a test can draw any polygon."""

from flint import fmpq, fmpz_poly

from fuchsian.algebra.fields.field import number_field
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra

_Q = number_field(fmpz_poly([0, 1]))
ALGEBRA = QuaternionAlgebra.of_pair(_Q(1), _Q(-1))
CENTRE = ALGEBRA.basis[2]  # it fixes i


def matrix(a, b, c, d):
    return ALGEBRA(a + d, a - d, b - c, b + c) * fmpq(1, 2)


def half_turn(x, y):
    """About the point x + iy of the disc."""
    return ALGEBRA(0, -2 * y, -1 - x * x - y * y, -2 * x)
