"""The algebra (1, 1 | F), in which φ is the plain identification with 2×2 matrices over F."""

from typing import Any

from fuchsian.algebra.fields.field import Field, FieldElement, Place
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra

from .lattice import span
from .order import LatticeOrder


def matrix_algebra(field: Field, place: Place | None = None) -> QuaternionAlgebra:
    """Every real place splits, so over a field other than Q one must be chosen."""
    return QuaternionAlgebra.of_pair(field(1), field(1), place=place)


def from_entries(algebra: QuaternionAlgebra, a: Any, b: Any, c: Any, d: Any) -> Quaternion:
    """The matrix [a, b; c, d]."""
    return algebra(a + d, a - d, b + c, b - c) / 2


def entries(element: Quaternion) -> tuple[FieldElement, FieldElement, FieldElement, FieldElement]:
    x, y, z, t = element.coordinates
    return x + y, z + t, z - t, x - y


def matrix_order(algebra: QuaternionAlgebra, level: int = 1) -> LatticeOrder:
    """The integer matrices whose lower left entry is a multiple of the level."""
    rows = ((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, level, 0), (0, 0, 0, 1))
    return LatticeOrder(span(from_entries(algebra, *row) for row in rows))
