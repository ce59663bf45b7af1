"""Lattices over Z_F in a quaternion algebra, held by a basis over Z."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from flint import fmpq_mat, fmpq_poly, fmpz_mat

from fuchsian.algebra import lattices
from fuchsian.algebra.fields.field import Field, FieldElement
from fuchsian.algebra.fields.ideals import Ideal, ideal_basis
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.support.host import cached_property


class Lattice:
    """The span over Z of independent quaternions. Coordinates need all 4n of them."""

    def __init__(self, basis: Sequence[Quaternion], matrix: fmpq_mat | None = None) -> None:
        self.basis, self.algebra = list(basis), basis[0].algebra
        self.matrix = _matrix(basis) if matrix is None else matrix

    @cached_property
    def inverse(self) -> fmpq_mat:
        return self.matrix.inv()

    def coordinates(self, elements: Sequence[Quaternion]) -> fmpq_mat:
        """A row of rationals for each element."""
        return _matrix(elements) * self.inverse

    def combinations(self, rows: fmpz_mat) -> list[Quaternion]:
        return _quaternions(self.algebra, rows * self.matrix)

    def __contains__(self, element: Quaternion) -> bool:
        return lattices.integral(self.coordinates([element])) is not None

    @cached_property
    def generators(self) -> list[Quaternion]:
        """A few elements whose span over Z_F holds the lattice.

        In the Hermite basis, the elements that end at one of 1, I, J, K have an ideal as their
        last coordinates. Those that are needed to generate it are kept.
        """
        rows, number = lattices.hermite(self.matrix), self.algebra.number
        blocks: dict[int, list[Quaternion]] = {}
        for x in self.basis if rows == self.matrix else _quaternions(self.algebra, rows):
            blocks.setdefault(next(k for k in (3, 2, 1, 0) if x.polys[k]), []).append(x)
        ideals = {k: tuple(number(x.polys[k]) for x in block) for k, block in blocks.items()}
        return [blocks[k][j] for k, ideal in ideals.items() for j in _needed(ideal)]


def span(elements: Iterable[Quaternion]) -> Lattice:
    """The span over Z_F, on its Hermite basis, which depends on the lattice alone."""
    listed = list(elements)
    algebra, (rows, denominator) = listed[0].algebra, _matrix(listed).numer_denom()
    actions, scale = scalar_actions(algebra.field)
    rows = rows if rows.nrows() <= rows.ncols() else lattices.hermite(rows).numer_denom()[0]
    products = lattices.interleaved([rows * action for action in actions])
    basis = lattices.hermite(fmpq_mat(products) / (denominator * scale))
    return Lattice(_quaternions(algebra, basis), basis)


def action(c: FieldElement) -> fmpq_mat:
    """The matrix by which it multiplies the powers of w."""
    return fmpq_mat([c.field(c.poly.left_shift(k)).coefficients() for k in range(c.field.degree)])


@lru_cache(maxsize=16)
def scalar_actions(field: Field) -> tuple[list[fmpz_mat], int]:
    """The matrices by which d times each basis element of Z_F acts on coefficients, and d."""
    scale = int(field.integers.to_powers.numer_denom()[1])
    blocks = (action(scale * theta).numer_denom()[0] for theta in field.integers.basis)
    return [lattices.diagonal([block] * 4) for block in blocks], scale


def ideal_matrix(generators: Iterable[FieldElement]) -> fmpq_mat:
    """The Hermite basis, on the powers of w, of the fractional ideal with these generators."""
    products = (c * theta for c in generators for theta in c.field.integers.basis)
    return lattices.hermite([c.coefficients() for c in products])


def ideal_generators(field: Field, ideal: Ideal) -> list[FieldElement]:
    """A few generators of an integral ideal, which depend on the ideal alone."""
    if not ideal:
        return [field(1)]
    rows = lattices.hermite((ideal_basis(field, ideal) * field.integers.to_powers).tolist())
    basis = [field(fmpq_poly(row)) for row in rows.tolist()]
    return [basis[k] for k in _needed(tuple(basis))]


@lru_cache(maxsize=256)  # the orders over one field meet the same few ideals
def _needed(basis: tuple[FieldElement, ...]) -> list[int]:
    """The positions of the elements that are not in the ideal of those before them."""
    if len(basis) == 1:
        return [0]
    kept, inverse = [0], ideal_matrix(basis[:1]).inv()
    for k, x in enumerate(basis):
        if lattices.integral(fmpq_mat([x.coefficients()]) * inverse) is None:
            kept.append(k)
            inverse = ideal_matrix(basis[j] for j in kept).inv()
    return kept


def _matrix(elements: Sequence[Quaternion]) -> fmpq_mat:
    return fmpq_mat([x.coefficients() for x in elements])


def _quaternions(algebra: QuaternionAlgebra, rows: fmpq_mat) -> list[Quaternion]:
    n, (numerators, denominator) = algebra.field.degree, rows.numer_denom()
    return [
        Quaternion(
            algebra, tuple(fmpq_poly(row[k : k + n], denominator) for k in (0, n, 2 * n, 3 * n))
        )
        for row in numerators.tolist()
    ]
