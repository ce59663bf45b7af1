"""Ideals of orders: products, norms, left and right orders, and generators.

Where a real place splits, the elements of norm 1 are dense in those of the completions (strong
approximation; Voight, Quaternion Algebras, chapter 28). So a lattice has an element of norm n as
soon as it has one at each prime, and n is positive at the ramified real places. Those conditions
prove that there is none; when they hold, short vectors find one.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from itertools import combinations, count, islice, product
from math import exp, inf, lcm, log, prod
from typing import Any

import numpy as np
from flint import fmpq_mat, fmpz_mat

from fuchsian.algebra.fields.field import FieldElement, Place
from fuchsian.algebra.fields.ideals import Factorisation, Ideal, factor_ideal
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.support.errors import InputError, LimitError, UndecidedError
from fuchsian.support.host import cached_property, public_call
from fuchsian.support.limits import whole_number
from fuchsian.support.progress import checkpoint, tracked

from .classes import fundamental_units, positive_generators
from .lattice import Lattice, ideal_generators, span
from .local_units import is_norm_of_unit
from .normalizer import Coset, lattices_of
from .order import LatticeOrder, Order
from .short_vectors import MOST_VECTORS, FloatLattice, expected_vectors, short_vectors
from .splitting import singular_element

SEARCH_DEGREE = 8  # the enumeration is in dimension 4n
_LOCAL_CLASSES = 20_000


class OrderIdeal(Lattice):
    """A lattice of full rank over Z_F. It is an ideal of its left order and of its right order.

    >>> import fuchsian
    >>> order = fuchsian.rate(a=3, b=-1).order
    >>> ideal = right_ideal(order, ["2 + J", 5])
    >>> ideal.norm, ideal.right_order == order, (ideal.conjugate() * ideal).norm
    (5, True, 25)
    >>> right_ideal(order, [ideal.generator()]) == ideal
    True
    """

    def __init__(self, generators: Iterable[Quaternion]) -> None:
        nonzero = [x for x in generators if x != 0]
        lattice = span(nonzero) if nonzero else None
        if lattice is None or lattice.matrix.nrows() != lattice.matrix.ncols():
            raise InputError("an ideal must span the algebra; give an element of non-zero norm")
        super().__init__(lattice.basis, lattice.matrix)

    def _factors(self, other: Any) -> list[Quaternion]:
        listed = other.generators if isinstance(other, Lattice | Order) else [other]
        return [self.algebra.coerce(x) for x in listed]

    def __mul__(self, other: Any) -> OrderIdeal:
        return OrderIdeal(x * y for x, y in product(self.generators, self._factors(other)))

    def __rmul__(self, other: Any) -> OrderIdeal:
        return OrderIdeal(x * y for x, y in product(self._factors(other), self.generators))

    def __add__(self, other: OrderIdeal) -> OrderIdeal:
        return OrderIdeal([*self.generators, *self._factors(other)])

    def conjugate(self) -> OrderIdeal:
        """The ideal of the conjugates of its elements."""
        return OrderIdeal(x.conjugate() for x in self.generators)

    def _dual(self) -> OrderIdeal:
        """For the form Tr trd(xy)."""
        rows = (self.matrix * _trace_form(self.algebra)).inv().transpose()
        return OrderIdeal(self.combinations(rows * self.matrix.inv()))

    @cached_property
    def left_order(self) -> LatticeOrder:
        """The x with x·I ⊂ I. It is the dual of I times its dual (Voight, section 15.6)."""
        return LatticeOrder((self * self._dual())._dual())

    @cached_property
    def right_order(self) -> LatticeOrder:
        """The x with I·x ⊂ I."""
        return LatticeOrder((self._dual() * self)._dual())

    @cached_property
    def _values(self) -> list[FieldElement]:
        """Norms of its elements that generate its norm."""
        sums = (x + y for x, y in combinations(self.generators, 2))
        return [norm for x in (*self.generators, *sums) if (norm := x.norm())]

    @cached_property
    def norm(self) -> Factorisation:
        """The fractional ideal that the reduced norms of its elements generate."""
        field = self.algebra.field
        scale = field(lcm(*map(field.integers.denominator, self._values)))
        top, bottom = factor_ideal([x * scale for x in self._values]), factor_ideal([scale])
        exponents = ((p, top.get(p, 0) - bottom.get(p, 0)) for p in sorted({*top, *bottom}))
        return Factorisation(field, {prime: k for prime, k in exponents if k})

    @property
    def is_invertible(self) -> bool:
        """Whether Ī·I is the norm times the right order, or I is principal at every prime."""
        return self.conjugate() * self == right_ideal(self.right_order, self._values)

    @public_call
    def generator(self) -> Quaternion | None:
        """An x with I = x·O for the right order O, and so I = O'·x for the left order O'.

        None is a proof that the ideal is not principal.
        """
        field, places = self.algebra.field, ramified_places(self.algebra)
        (first,) = positive_generators(field, [self.norm], places)
        if first is None or not self.is_invertible:
            return None
        choices = product(*((field(1), unit) for unit in (field(-1), *fundamental_units(field))))
        norms = (prod(units, start=first) for units in choices)
        found = (
            find_norm(self, norm)
            for norm in norms
            if all(v.sign(norm) > 0 for v in places)
            and all(self._has_norm(norm, prime) for prime in self.right_order.discriminant)
        )
        return next((x for x in found if x is not None), None)

    def _has_norm(self, norm: FieldElement, prime: Prime) -> bool:
        """Whether a generator of the ideal at the prime has this generator of its norm."""
        unit = next(x / norm for x in self._values if prime.residue(x / norm) != 0)
        return is_norm_of_unit(self.right_order, prime, unit)

    def __contains__(self, element: Any) -> bool:
        return super().__contains__(self.algebra.coerce(element))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OrderIdeal) and self.basis == other.basis

    def __hash__(self) -> int:
        return hash(self.basis[-1])

    def __reduce__(self) -> tuple[Any, ...]:
        return OrderIdeal, (self.generators,)

    def __repr__(self) -> str:
        return f"<ideal of norm {self.norm} in {self.algebra}>"


def right_ideal(order: Order, generators: Iterable[Any]) -> OrderIdeal:
    """The sum of the x·O."""
    return OrderIdeal(order.algebra.coerce(x) * y for x in generators for y in order.generators)


def left_ideal(order: Order, generators: Iterable[Any]) -> OrderIdeal:
    """The sum of the O·x."""
    return OrderIdeal(y * order.algebra.coerce(x) for x in generators for y in order.generators)


def ramified_places(algebra: QuaternionAlgebra) -> list[Place]:
    return [place for place in algebra.field.places if place not in algebra.split_places]


@lru_cache(maxsize=16)
def _trace_form(algebra: QuaternionAlgebra) -> fmpq_mat:
    w = algebra.field.generator
    basis = [e * w**k for e in algebra.basis for k in range(algebra.field.degree)]
    return fmpq_mat([[(x * y).trace().trace() for x in basis] for y in basis])


def cyclic_ideal(order: Order, norm: Ideal) -> OrderIdeal:
    """A right ideal of this norm that is principal at every prime P, and lies in no P·O.

    At each prime of the norm, the order must be maximal and split, or an Eichler order.
    """
    field = order.algebra.field
    generators: list[Any] = list(ideal_generators(field, norm))
    for prime, k in norm.items():
        x, others = singular_element(order, prime) ** k, {**norm}
        del others[prime]
        generators += [x * c for c in ideal_generators(field, others)]
    return right_ideal(order, generators)


def two_sided_ideal(order: Order, divisor: Ideal, scalars: Ideal | None = None) -> OrderIdeal:
    """c·J, where J is the two-sided ideal whose norm is this exact divisor of the discriminant."""
    coset = Coset(divisor, scalars or {}, order.algebra.field(1), True)
    return OrderIdeal(lattices_of(order, [coset])[coset].generators)


@public_call
def element_of_norm(order: Order, norm: Any) -> Quaternion | None:
    """An element of the order with this reduced norm. None is a proof that there is none.

    >>> import fuchsian
    >>> order = fuchsian.rate(field="x^2 - 5", a="x", b=-1).order
    >>> element_of_norm(order, 10**20 + 39).norm(), element_of_norm(order, -1)
    (100000000000000000039, None)
    """
    algebra = order.algebra
    if not (value := algebra.coerce(norm)).is_scalar():
        raise InputError("a norm is an element of the field, not a quaternion")
    if not (norm := value.coordinates[0]):
        return value
    signs = (place.sign(norm) for place in ramified_places(algebra))
    if algebra.field.integers.denominator(norm) != 1 or -1 in signs:
        return None
    primes = factor_ideal([norm])
    # Where the order is an Eichler order, every number is a norm, and even from one ideal, which
    # is quicker to search. If it is maximal in a division algebra, that ideal is two-sided.
    cyclic, ramified = {}, {}
    for prime, k in {**dict.fromkeys(order.discriminant, 0), **primes}.items():
        if prime not in order.discriminant or order.eichler_symbol(prime) == 1:
            cyclic[prime] = k if algebra.split_places else 0
        elif order.discriminant[prime] == 1:
            ramified[prime] = k
        elif not (_is_norm_at if k else is_norm_of_unit)(order, prime, norm):
            return None
    odd, halves = {p: k % 2 for p, k in ramified.items()}, {p: k // 2 for p, k in ramified.items()}
    first, second, third = (+Counter(exponents) for exponents in (cyclic, odd, halves))
    return find_norm(cyclic_ideal(order, first) * two_sided_ideal(order, second, third), norm)


def _is_norm_at(order: Order, prime: Prime, norm: FieldElement) -> bool:
    """Whether the completed order has an element of this norm.

    A class x + Σ Z_P·m is cut into smaller ones, until Hensel's lemma finds a solution along some
    m, or the valuation of nrd(x) - norm is too small for any m to change it.
    """

    def size(value: FieldElement) -> float:
        return prime.valuation(value) if value else inf

    digits = product(range(min(prime.p, _LOCAL_CLASSES)), repeat=prime.residue_degree)
    lifts = [
        sum(c * prime.primitive**k for k, c in enumerate(row))
        for row in islice(digits, _LOCAL_CLASSES)
    ]
    pending = [(order.algebra(0), order.generators)]
    for _ in tracked(range(_LOCAL_CLASSES), "solving a norm equation at a prime"):
        if not pending:
            return False
        x, steps = pending.pop()
        gap, slopes = size(x.norm() - norm), [size(2 * x.pairing(m)) for m in steps]
        squares = [size(m.norm()) for m in steps]
        if gap == inf or any(
            gap >= s and gap + q > 2 * s for s, q in zip(slopes, squares, strict=True)
        ):
            return True
        cross = ([size(2 * m.pairing(other)) for other in steps] for m in steps)
        least, k = min((min(slopes[k], squares[k], *row), k) for k, row in enumerate(cross))
        if gap >= least:
            finer = [*steps[:k], steps[k] * prime.uniformiser, *steps[k + 1 :]]
            pending += [(x + steps[k] * c, finer) for c in lifts]
    raise UndecidedError(f"{_LOCAL_CLASSES:,} classes do not decide the norm equation at {prime}")


def find_norm(lattice: Lattice, norm: FieldElement) -> Quaternion | None:
    """An element of this norm. Where no real place splits the search is finite, and may fail.

    Such an element has |x|² = |norm| at each ramified place, and |norm|·cosh d at a split one if
    it moves the centre by d. So the search lets d grow.
    """
    algebra, n = lattice.algebra, lattice.algebra.field.degree
    whole_number("the degree, in a search for an element of given norm", n, 1, SEARCH_DEGREE)
    embedding, split = FloatLattice(algebra, lattice.matrix, norm), len(algebra.split_places)
    signs = [place.sign(norm) for place in embedding.places]
    size, weights = expected_vectors(embedding.rows, n), np.ones(4 * n)
    for wanted in (max(size + 2 * split, 3) + step for step in count()):
        checkpoint("searching for an element of given norm")
        if wanted > log(MOST_VECTORS) + 1 and split or size > log(MOST_VECTORS):
            raise LimitError(f"no element of that norm is among the {MOST_VECTORS:,} shortest")
        weights[: 4 * split] = exp((size - wanted) / (4 * split or 1))
        vectors = short_vectors(embedding.rows * weights, n)
        vectors = vectors[np.abs(embedding.norms(vectors) - signs).max(axis=1) < 1e-4]
        # The shortest, with ties broken exactly, so that PARI's order of listing does not matter.
        lengths = np.square(vectors @ embedding.rows).sum(axis=1)
        shortest = vectors[lengths < lengths.min(initial=np.inf) * 1.001].tolist()
        found = lattice.combinations(fmpz_mat(shortest) * embedding.change) if shortest else []
        if exact := [x.positive() for x in found if x.norm() == norm]:
            return max(exact, key=Quaternion.coefficients)
        if not split:
            break
    return None
