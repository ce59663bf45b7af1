"""From the homology of a curve to the Galois orbits of its newforms.

The work is on H¹, the linear forms on the cycles. The symmetries and the Atkin-Lehner involutions
cut it into spaces of fixed signs. In each, the new forms are those that vanish on the cycles of
lower levels. There every newform occurs once, so Hecke operators tell them apart.
"""

import random
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import count
from typing import Any

import numpy as np
from flint import (
    fmpq_mat,
    fmpq_poly,
    fmpz_mat,
    fmpz_mod_ctx,
    fmpz_mod_mat,
    fmpz_mod_poly_ctx,
    fmpz_poly,
)

from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.fields.residues import Ints
from fuchsian.algebra.lattices import centred, identity, rows_of_identity
from fuchsian.algebra.orders.short_vectors import Floats
from fuchsian.algebra.pari.reduction import shorter_generator
from fuchsian.algebra.search.cones import uniform
from fuchsian.support.errors import UndecidedError, require
from fuchsian.support.host import cached_property
from fuchsian.support.progress import checkpoint

from .homology import Homology
from .primes import PRIME_NORM
from .spectra import charpoly, echelon, exact, kernel, prime_past, size_bound
from .values import OverDerivative, Polynomial

CANONICAL_DEGREE, SHORTENED_DEGREE = 8, 20  # of Hecke fields, for polredabs and polredbest
_SINGLE_PRIMES, _OPERATORS = 6, 200
_Signs = dict[Prime, int]


class Subspace:
    """Linear forms, in the reduced echelon form top/bottom. An operator that preserves them is
    known from its action on the cycles at the pivots, which are among the shortest."""

    def __init__(self, rows: fmpq_mat) -> None:
        (self.top, self.bottom), self.rank = rows.numer_denom(), rows.nrows()
        self.pivots, column = list[int](), 0
        for row in range(self.rank):
            column = next(k for k in count(column) if rows[row, k])
            self.pivots.append(column)
        at_pivots = self.top * rows_of_identity(self.pivots, rows.ncols()).transpose()
        require(
            at_pivots == identity(self.rank) * self.bottom, "newforms", "a basis is not reduced"
        )

    def killed_by(self, matrix: fmpq_mat | fmpz_mat) -> "Subspace":
        """A product of reduced echelon forms is another."""
        return Subspace(kernel(matrix) * self.top / self.bottom)


class Orbit:
    """The eigenforms for which an operator has a root e of an irreducible, simple factor f.

    With χ for its characteristic polynomial, (χ(T) - χ(e))/(T - e) turns any linear form into an
    eigenform φ over Q(e), and a_P = φ(T_P·c)/φ(c) for a cycle c. Now f'(e)·a_P lies in Z[e], and
    |a_P| ≤ NP + 1 bounds its coefficients. So it is enough to work modulo one large prime.
    """

    def __init__(
        self, space: Subspace, operator: fmpz_mat, whole: fmpz_poly, factor: fmpz_poly
    ) -> None:
        """The operator's matrix has the denominator of the space."""
        self.space, self.factor = space, factor
        bound = 4 * factor.degree() * PRIME_NORM * size_bound([*map(int, factor.coeffs())])
        for words in count(bound.bit_length() // 64 + 1):
            self._modulus = prime_past(1 << 64 * words)
            self._scalars = fmpz_mod_ctx(self._modulus)
            self._ring = fmpz_mod_poly_ctx(self._scalars)
            if space.bottom % self._modulus and self._solve(operator, whole):
                break

    def _solve(self, operator: fmpz_mat, whole: fmpz_poly) -> bool:
        """Find φ, and a cycle c with φ(c) ≠ 0. This fails only for an unlucky prime."""
        size, generator = self.space.rank, random.Random(self._modulus)
        unit = pow(int(self.space.bottom), -1, self._modulus)
        step = fmpz_mod_mat(operator, self._scalars) * unit
        start = fmpz_mod_mat([[generator.getrandbits(32) for _ in range(size)]], self._scalars)
        rows = [start]
        for c in whole.coeffs()[-2:0:-1]:
            rows.append(rows[-1] * step + start * c)
        self._form = fmpz_mod_mat([row.entries() for row in reversed(rows)], self._scalars)
        factor = self._ring(self.factor)
        for k, self.cycle in enumerate(self.space.pivots):  # noqa: B020
            common, inverse, _ = self._ring([row[0, k] for row in reversed(rows)]).xgcd(factor)
            if common.is_one():
                self._scale = inverse * factor.derivative() * unit % factor
                return True
        return False

    @cached_property
    def _field(self) -> tuple[fmpz_poly, fmpq_poly]:
        """A short polynomial for Q(e), and e in terms of its root."""
        if (degree := self.factor.degree()) == 1:
            return fmpz_poly([0, 1]), fmpq_poly(-self.factor[0])
        if degree <= SHORTENED_DEGREE:
            return shorter_generator(self.factor, degree <= CANONICAL_DEGREE)
        return self.factor, fmpq_poly([0, 1])

    @property
    def polynomial(self) -> fmpz_poly:
        return self._field[0]

    def eigenvalues(self, images: Ints) -> list[Polynomial]:
        """Those of the operators that send `cycle` to these rows, in the root of `polynomial`."""
        values = self._form * fmpz_mod_mat(self.space.top * exact(images.T), self._scalars)
        factor, (poly, root) = self._ring(self.factor), self._field
        residues = (self._ring(row) * self._scale % factor for row in values.transpose().tolist())
        lifts = (fmpq_poly([centred(int(c), self._modulus) for c in x.coeffs()]) for x in residues)
        if poly.degree() > SHORTENED_DEGREE:
            return [OverDerivative(lift, poly) for lift in lifts]
        inverse = (fmpq_poly(self.factor.derivative())(root) % poly).xgcd(fmpq_poly(poly))[1]
        return [Polynomial(lift(root) % poly * inverse % poly, "e", poly) for lift in lifts]


class NewSpace:
    """The `orbits` of newforms in a homology, each with the signs of its involutions."""

    def __init__(self, homology: Homology, primes: Iterator[Prime]) -> None:
        """The primes are those of the field that divide neither level nor discriminant."""
        self.homology, self._unused, self._primes = homology, primes, list[Prime]()
        self._images: dict[Prime, dict[int, Ints]] = {}
        self.orbits: list[tuple[Orbit, _Signs]] = []
        if homology.rank:
            old = [_diagonal(list(homology.old_cycles(prime))) for prime in homology.level]
            cycles = exact(np.concatenate([np.zeros((0, homology.rank), int), *old]).T)
            for signs, space in self._sign_spaces():
                checkpoint("removing the old forms")
                new = space.killed_by(space.top * cycles) if cycles.ncols() else space
                self.orbits += [(orbit, signs) for orbit in self._split(new, 0)]

    def images(self, prime: Prime, cycles: Sequence[int]) -> Ints:
        """Rows of T_P. Those that split the space are kept."""
        known = self._images.get(prime, {})
        if missing := sorted(set(cycles) - known.keys()):
            known.update(zip(missing, self.homology.hecke(prime, missing), strict=True))
        return np.array([known[cycle] for cycle in cycles])

    def _sign_spaces(self) -> list[tuple[_Signs, Subspace]]:
        """Project random linear forms. A projection's trace is its rank, so none is missed."""
        homology, blocks, dimension = self.homology, [], 0
        for component, surface in enumerate(homology.surfaces):
            sums = [matrix + np.eye(surface.rank) for matrix in homology.symmetries(component)]
            blocks.append(reduce(_times, sums) if sums else np.eye(surface.rank))
            dimension += int(blocks[-1].trace()) >> len(sums)
        projection, primes = _diagonal(blocks).T, [*homology.ramified, *homology.level]
        involutions = {prime: homology.atkin_lehner(prime).T for prime in primes}
        for extra in (dimension // 8 + 4, dimension + 20, 2 * dimension + 100):
            checkpoint(f"splitting a space of dimension {dimension:,}")
            size = min((dimension >> len(primes)) + extra, dimension + extra // 2)
            forms = np.rint(uniform(random.Random(0), size, homology.rank) * 2 - 1)
            pieces: list[tuple[_Signs, Floats]] = [({}, _times(forms, projection))]
            for prime, matrix in involutions.items():
                moved = [(signs, rows, _times(rows, matrix)) for signs, rows in pieces]
                pieces = [({**s, prime: e}, x + e * y) for s, x, y in moved for e in (1, -1)]
            spaces = [
                (signs, Subspace(echelon(exact(rows.astype(np.int64))))) for signs, rows in pieces
            ]
            if (found := sum(space.rank for _, space in spaces)) >= dimension:
                break
        require(found == dimension, "newforms", "the involutions do not split the space")
        return [(signs, space) for signs, space in spaces if space.rank]

    def _operator(self, number: int) -> dict[Prime, int]:
        """T_P for the first primes, and then sums: no one eigenvalue need generate the field."""
        if number == _OPERATORS:
            raise UndecidedError(f"{_OPERATORS} Hecke operators do not tell the newforms apart")
        while len(self._primes) <= number:
            self._primes.append(next(self._unused))
            self._images[self._primes[-1]] = {}
        if number < _SINGLE_PRIMES:
            return {self._primes[number]: 1}
        generator = random.Random(number)
        return {prime: generator.choice((-2, -1, 1, 2)) for prime in self._primes[: number + 1]}

    def _split(self, space: Subspace, number: int) -> Iterator[Orbit]:
        if not space.rank:
            return
        weights = self._operator(number)
        rows = sum(self.images(prime, space.pivots) * c for prime, c in weights.items())
        operator = space.top * exact(np.transpose(rows))
        whole = charpoly(operator, space.bottom)
        for factor, multiplicity in whole.factor()[1]:
            if multiplicity == 1:
                yield Orbit(space, operator, whole, factor)
            elif multiplicity * factor.degree() == space.rank:
                yield from self._split(space, number + 1)
            else:
                value, unit = fmpq_mat(operator) * 0, identity(space.rank)
                for c in reversed(factor.coeffs()):
                    value = value * operator / space.bottom + unit * c
                yield from self._split(space.killed_by(value), number + 1)


def _times(left: Floats, right: Floats | Ints) -> Floats:
    """The product of integer matrices, in doubles and yet exactly."""
    is_exact = np.abs(left).max(initial=0) * np.abs(right).sum(axis=0).max(initial=0) < 2**52
    require(is_exact, "newforms", "the matrices are too large for exact products in doubles")
    return np.asarray(left @ right)


def _diagonal(blocks: Sequence[Any]) -> Any:
    return np.block(
        [
            [x if j == k else np.zeros((len(x), y.shape[1]), x.dtype) for k, y in enumerate(blocks)]
            for j, x in enumerate(blocks)
        ]
    )
