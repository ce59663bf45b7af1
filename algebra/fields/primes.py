"""Prime ideals: decomposition, residues and valuations, with no choice left to chance."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import count
from typing import Any

from flint import fmpq_poly, fmpz_mod_poly_ctx, fq_default_ctx, fq_default_poly_ctx

from fuchsian.algebra import lattices
from fuchsian.algebra.expressions.display import Typeset, abridged
from fuchsian.algebra.factoring import rational_primes
from fuchsian.algebra.lattices import Rows, centred, echelon, integer_rows, left_kernel, modular
from fuchsian.support.host import cached_property
from fuchsian.support.progress import checkpoint

from .field import Field, FieldElement


class Prime(Typeset):
    """The prime ideal (p, *relations), whose residue field is F_p[primitive]/(modulus)."""

    def __init__(
        self, p: int, primitive: FieldElement, modulus: Any, relations: Sequence[FieldElement]
    ) -> None:
        self.field = primitive.field
        self.p = p
        self.residue_degree: int = modulus.degree()
        self.norm: int = p**self.residue_degree
        self.primitive = primitive
        self._modulus = modulus
        self._relations = relations
        # Away from the index of Z[w], polynomials modulo p do all the work.
        self._regular = self.field.integers.index % p != 0

    @cached_property
    def _residue_field(self) -> Any:
        return fq_default_ctx(modulus=self._modulus, check_prime=False, check_modulus=False)

    @cached_property
    def _relation_matrices(self) -> list[Rows]:
        ring = self.field.integers
        return [integer_rows(ring.multiplication_modulo(x, self.p)) for x in self._relations]

    @cached_property
    def residue_matrix(self) -> Rows:
        """Row j holds the residue of the j-th basis element of Z_F."""
        ring, f = self.field.integers, self.residue_degree
        if self._regular:
            return [_padded(self.residue(x).to_list(), f) for x in ring.basis]
        ideal = [row for matrix in self._relation_matrices for row in matrix]
        forms = _quotient_map(ideal, self.p)
        step = ring.multiplication_modulo(self.primitive, self.p)
        powers = [modular([_padded([1], self.field.degree)], self.p)]
        while len(powers) < f:
            powers.append(powers[-1] * step)
        change = modular([integer_rows(row)[0] for row in powers], self.p) * forms
        return integer_rows(forms * change.inv())

    @cached_property
    def _residue_map(self) -> Any:
        return modular(self.residue_matrix, self.p)

    def residue(self, element: FieldElement) -> Any:
        """The class of an algebraic integer in the residue field."""
        if self._regular:
            top, bottom = self._residue_field(element.poly.numer()), element.poly.denom()
            return top if bottom == 1 else top / int(bottom)
        row = modular([self.field.integers.coordinates(element)], self.p) * self._residue_map
        return self._residue_field([int(c) for c in row.entries()])

    def lift(self, residue: Any) -> FieldElement:
        """An algebraic integer in the given class."""
        return _evaluated(residue.to_list(), self.primitive, self.p)

    def roots(self, *coefficients: FieldElement | int) -> list[FieldElement]:
        """Lifts of the distinct roots modulo this prime of a polynomial, constant term first."""
        residues = [c if isinstance(c, int) else self.residue(self.field(c)) for c in coefficients]
        roots = fq_default_poly_ctx(self._residue_field)(residues).roots()
        return [
            _evaluated(c, self.primitive, self.p) for c in sorted(x.to_list() for x, _ in roots)
        ]

    @cached_property
    def anti_uniformiser(self) -> FieldElement:
        """An element of valuation -1 here that is integral at every other prime."""
        if self._regular:
            cofactor = self._modulus.context()(self.field.polynomial) // self._modulus
            return _evaluated(cofactor.coeffs(), self.primitive, self.p) / self.p
        vector = left_kernel(_side_by_side(self._relation_matrices), self.p)[0]
        return self.field.integers.element([centred(c, self.p) for c in vector]) / self.p

    def valuation(self, element: FieldElement) -> int:
        """The valuation of a non-zero algebraic integer."""
        if not element:
            raise ZeroDivisionError("zero has no finite valuation")
        steps = 0
        while self.residue(element).is_zero():
            element *= self.anti_uniformiser
            steps += 1
            if steps % 64 == 0:
                checkpoint("computing a valuation")
        return steps

    @cached_property
    def ramification_index(self) -> int:
        return self.valuation(self.field(self.p))

    @cached_property
    def generator(self) -> FieldElement:
        """An element that generates the ideal together with p."""
        if self.residue_degree == self.field.degree:
            return self.field(self.p)
        if self._regular:
            return self._relations[0]
        # Solve for residue 0 here and 1 at the other primes over p; then fix the valuation.
        others = primes_above(self.field, self.p)
        rows = _side_by_side([q.residue_matrix for q in others])
        target = [c for q in others for c in _padded([-(q != self)], q.residue_degree)]
        *radical, solution = left_kernel([*rows, target], self.p)
        candidates = (
            self.field.integers.element([centred(c, self.p) for c in vector[:-1]])
            for vector in [solution, *(list(map(int.__add__, solution, r)) for r in radical)]
        )
        if self.ramification_index == 1:
            return next(candidates) or self.field(self.p)
        return next(x for x in candidates if x and self.valuation(x) == 1)

    @cached_property
    def uniformiser(self) -> FieldElement:
        return self.field(self.p) if self.ramification_index == 1 else self.generator

    @cached_property
    def _key(self) -> tuple[Any, ...]:
        return (self.norm, [[int(c) for c in x.poly.numer().coeffs()] for x in self._relations])

    def __reduce__(self) -> tuple[Any, ...]:
        modulus = [int(c) for c in self._modulus.coeffs()]
        return _restored, (self.p, self.primitive, modulus, self._relations)

    def __lt__(self, other: Prime) -> bool:
        return self._key < other._key

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Prime) and self._key == other._key and self.field == other.field
        )

    def __hash__(self) -> int:
        return hash(self.norm)

    def written(self, show: Callable[[FieldElement], str]) -> str:
        second = "" if self.generator == self.p else f", {show(self.generator)}"
        return f"({self.p}{second})"

    def latex(self) -> str:
        return self.written(FieldElement.latex)

    def __repr__(self) -> str:
        return self.written(abridged)


def _restored(
    p: int, primitive: FieldElement, modulus: list[int], relations: Sequence[FieldElement]
) -> Prime:
    return Prime(p, primitive, fmpz_mod_poly_ctx(p)(modulus), relations)


def _side_by_side(matrices: Sequence[Rows]) -> Rows:
    return [[c for row in rows for c in row] for rows in zip(*matrices, strict=True)]


def _padded(entries: Sequence[Any], length: int) -> list[int]:
    return [int(c) for c in entries] + [0] * (length - len(entries))


def _evaluated(coefficients: Sequence[Any], point: FieldElement, p: int) -> FieldElement:
    """A polynomial over F_p at an algebraic integer, up to a multiple of p."""
    field, small = point.field, [centred(int(c), p) for c in coefficients]
    if point == field.generator:
        return field(fmpq_poly(small))
    value = field(0)
    for c in reversed(small):
        value = value * point + c
    return field.integers.element([centred(c, p) for c in field.integers.coordinates(value)])


def _irreducible_factors(poly: Any) -> list[Any]:
    return sorted((g for g, _ in poly.factor()[1]), key=lambda g: [int(c) for c in g.coeffs()])


def _regular_primes(field: Field, p: int, divisor: Any) -> list[Prime]:
    w = field.generator
    factors = _irreducible_factors(divisor)
    return sorted(Prime(p, w, g, [_evaluated(g.coeffs(), w, p)]) for g in factors)


@lru_cache(maxsize=4096)
def primes_above(field: Field, p: int) -> tuple[Prime, ...]:
    """The primes over p, by increasing norm."""
    _check_maximal(field, p)
    if field.integers.index % p:
        return tuple(_regular_primes(field, p, fmpz_mod_poly_ctx(p)(field.polynomial)))
    return tuple(sorted(_split_by_elements(field, p)))


def _check_maximal(field: Field, p: int) -> None:
    """A ring is maximal at p unless p² divides its discriminant."""
    if field.unfactored % p**2 == 0:
        field.check_integers()


def _quotient_map(ideal: Rows, p: int) -> Any:
    """A matrix modulo p whose left kernel is the span of the rows."""
    return modular(left_kernel(list(zip(*ideal, strict=True)), p), p).transpose()


def _split_by_elements(field: Field, p: int) -> Iterator[Prime]:
    """Cut Z_F/p by factors of one element after another, until every quotient is a field."""
    ring, n, generator = field.integers, field.degree, random.Random(p)
    unit = modular(lattices.identity(n), p)
    pending: list[tuple[Rows, list[FieldElement]]] = [([], [])]
    x = field.generator
    while pending:
        checkpoint(f"decomposing the prime {p}")
        matrix = ring.multiplication_modulo(x, p)
        ideals, pending = pending, []
        quotients = [_quotient_map(ideal, p) if ideal else unit for ideal, _ in ideals]
        for g in _irreducible_factors(matrix.charpoly()):
            image = 0 * unit
            for c in reversed(g.coeffs()):
                image = image * matrix + c * unit
            rows = integer_rows(image)
            relation = ring.element([centred(c, p) for c in rows[0]])
            for (ideal, relations), quotient in zip(ideals, quotients, strict=True):
                if (image * quotient).rank() == quotient.ncols():
                    continue
                larger = echelon(ideal + rows, p)
                needed = [*relations, relation] if len(larger) > len(ideal) else relations
                if n - len(larger) == g.degree():
                    yield Prime(p, x, g, needed or [relation])
                else:
                    pending.append((larger, needed))
        x = ring.element([generator.randrange(p) for _ in range(n)])


def primes_dividing(element: FieldElement, p: int) -> list[Prime]:
    """The primes over p that divide an algebraic integer; quick even for a huge p."""
    _check_maximal(field := element.field, p)
    if field.integers.index % p and p > 1 << 32:
        ring = fmpz_mod_poly_ctx(p)
        return _regular_primes(field, p, ring(field.polynomial).gcd(ring(element.poly.numer())))
    return [prime for prime in primes_above(field, p) if prime.residue(element) == 0]


def primes_by_norm(field: Field) -> Iterator[list[Prime]]:
    """The primes of the field, one list for each norm, in increasing order."""
    waiting: dict[int, list[Prime]] = {}
    rational = rational_primes()
    p = next(rational)
    for norm in count(2):
        if norm == p:
            for prime in primes_above(field, p):
                waiting.setdefault(prime.norm, []).append(prime)
            p = next(rational)
        if norm in waiting:
            yield waiting.pop(norm)
