"""The cosets in PSL₂(Z) of the groups of an order in the matrix algebra.

An order O maps the lattice Λ = O·Z² to itself, so on a basis of Λ its elements are integer
matrices. Let Γ be the units of norm 1 that are ±1 modulo a right ideal L of O, which may be O.
Then Γg = Γh just when L·g = L·h and g = ±h modulo that lattice.
"""

from collections.abc import Callable, Hashable, Sequence
from math import gcd
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat
from numpy.typing import NDArray

from fuchsian.algebra.orders.matrix_ring import entries, from_entries, matrix_order
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.hyperbolic import adjugate, product
from fuchsian.support.host import cached_property
from fuchsian.support.progress import tracked

Matrix = Any  # the integers a, b, c, d
_S, _T = (0, -1, 1, 0), (1, 1, 0, 1)


def _image(elements: Sequence[Quaternion]) -> Quaternion:
    """A matrix of positive determinant whose columns span those of all the elements."""
    rows = [[x.poly[0] for x in entries(g)[k::2]] for g in elements for k in (0, 1)]
    numerators, denominator = fmpq_mat(rows).numer_denom()
    a, c, b, d = numerators.hnf().entries()[:4]
    return from_entries(elements[0].algebra, *(fmpq(x, denominator) for x in (a, b, c, d)))


def _residue_map(lattice: Sequence[Matrix]) -> Callable[[Matrix], Matrix]:
    """A matrix's coordinates on the lattice, modulo 1 and times their denominator."""
    inverse, denominator = fmpq_mat(list(lattice)).inv().numer_denom()
    forms, n = [tuple(map(int, row)) for row in inverse.transpose().tolist()], int(denominator)
    return lambda g: tuple((g[0] * p + g[1] * q + g[2] * r + g[3] * s) % n for p, q, r, s in forms)


class ModularCosets:
    """The right cosets of Γ, numbered from 0 for Γ itself. `ideal` is a basis of L."""

    def __init__(self, order: Order, ideal: Sequence[Quaternion] | None = None) -> None:
        self._arguments = order, ideal
        self._basis, level = _image(order.basis), order.discriminant_norm
        self._inverse = self._basis.inverse()
        self._lattice = list(map(self._matrix, ideal or order.basis))
        self._residue = _residue_map(self._lattice)
        self._key: Callable[[Matrix], Hashable] = self._lattice_key
        if ideal is None and order == matrix_order(order.algebra, level):
            self._key = lambda g: _projective_point(g[2], g[3], level)
        elif level == 1:  # then L·g is L
            self._key = lambda g: min(self._residue(g), self._residue(tuple(-x for x in g)))

    def __reduce__(self) -> tuple[Any, ...]:
        return ModularCosets, self._arguments

    def _matrix(self, element: Quaternion) -> Matrix:
        return tuple(int(x.poly[0].p) for x in entries(self._inverse * element * self._basis))

    def _element(self, matrix: Matrix) -> Quaternion:
        return self._basis * from_entries(self._basis.algebra, *matrix) * self._inverse

    def _lattice_key(self, g: Matrix) -> Hashable:
        rows = [[0, *product(x, g)] for x in self._lattice]
        return min(tuple(fmpz_mat([[sign, *g], *rows]).hnf().entries()) for sign in (1, -1))

    @property
    def generators(self) -> list[Quaternion]:
        """S and T, which generate the whole modular group."""
        return [self._element(_S), self._element(_T)]

    @cached_property
    def _cosets(self) -> tuple[list[Matrix], dict[Hashable, int]]:
        found: list[Matrix] = [(1, 0, 0, 1)]
        numbers = {self._key(found[0]): 0}
        for g in tracked(found, "listing cosets", 4096):
            for h in (product(g, _S), product(g, _T)):
                if numbers.setdefault(self._key(h), len(found)) == len(found):
                    found.append(h)
        return found, numbers

    def action(self, elements: Sequence[Quaternion]) -> NDArray[np.int64]:
        """For each element h of the modular group, the permutation Γg ↦ Γgh."""
        (found, numbers), key = self._cosets, self._key
        steps = tracked(map(self._matrix, elements), "permuting cosets", 1)
        return np.array([[numbers[key(product(g, h))] for g in found] for h in steps], np.int64)

    def generator_of(self, ideal: Sequence[Quaternion]) -> Quaternion:
        """A generator w of a two-sided ideal of the order, for L = O.

        The ideal maps Λ onto wΛ, which gives w up to an element of the modular group.
        """
        lattice = list(map(self._matrix, ideal))
        near = _image([x * self._basis for x in ideal]) * self._inverse
        start, residue = self._matrix(near), _residue_map(lattice)
        candidates = (product(start, adjugate(g)) for g in self._cosets[0])
        return self._element(next(w for w in candidates if not any(residue(w))))


def _projective_point(c: int, d: int, level: int) -> tuple[int, int]:
    """(c : d) modulo N is (e : v) with e = gcd(c, N), and v is unique modulo N/e."""
    rest = level // (e := gcd(c, level))
    return e, d * pow(c // e, -1, rest) % rest
