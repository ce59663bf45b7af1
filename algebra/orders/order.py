"""Orders in a quaternion algebra, each with a Z-basis, and the 4n integers of an element.

The theorems are cited from Voight, Quaternion Algebras (2021).
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, starmap
from typing import TYPE_CHECKING, Any

from flint import fmpq_mat, fmpz_mat

from fuchsian.algebra import lattices, pari
from fuchsian.algebra.expressions.display import Typeset
from fuchsian.algebra.expressions.spelling import listed
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.ideals import Ideal, factor_ideal, ideal_norm
from fuchsian.algebra.fields.integers import Integers
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.support import limits
from fuchsian.support.errors import InputError
from fuchsian.support.host import cached_property

from .lattice import Lattice, ideal_matrix

if TYPE_CHECKING:
    from .ideals import OrderIdeal
    from .splitting import Splitting

_MANY = 40  # elements, for which an array repays its making


@dataclass(frozen=True)
class OrderType:
    """Which conjugacy class an order is in, with the witness that `types` checks.

    The number and the images are None if no isomorphism from the reference was found.
    """

    number: int | None
    count: int
    reference: tuple[FieldElement, FieldElement]  # a pair (a, b) over the standard field
    images: tuple[Quaternion, Quaternion] | None  # its I and J, in the order's algebra


class Order(Typeset):
    """An order with a fixed Z-basis. Its discriminant and its kind are computed from that."""

    type: OrderType | None = None  # None for the reference order, or if there is one type

    def __init__(self, algebra: QuaternionAlgebra, origin: str | None) -> None:
        """The origin is "natural" or "generated" for an order that is named by its making."""
        self.algebra, self.origin = algebra, origin

    @property
    def basis(self) -> list[Quaternion]:
        raise NotImplementedError

    @property
    def generators(self) -> list[Quaternion]:
        """A few elements that span the order over Z_F."""
        raise NotImplementedError

    def _rational_coordinates(self, elements: Sequence[Quaternion]) -> fmpq_mat:
        raise NotImplementedError

    def _combinations(self, rows: fmpz_mat) -> list[Quaternion]:
        raise NotImplementedError

    def elements(self, rows: Iterable[Sequence[int]]) -> list[Quaternion]:
        """The elements with these rows of 4n integers."""
        lists, rank = [list(row) for row in rows], 4 * self.algebra.field.degree
        if any(len(row) != rank for row in lists):
            raise InputError(f"an element of this order has {rank} integers")
        return [x for block in _blocks(lists) for x in self._combinations(fmpz_mat(block))]

    def contains_all(self, elements: Sequence[Quaternion]) -> bool:
        matrices = map(self._rational_coordinates, _blocks(elements))
        return all(lattices.integral(matrix) is not None for matrix in matrices)

    def __contains__(self, element: Any) -> bool:
        return self.contains_all([self.algebra.coerce(element)])

    def integers(self, element: Quaternion) -> list[int]:
        """The 4n coordinates of an element on the Z-basis."""
        return self.integer_rows([element])[0]

    def integer_rows(self, elements: Sequence[Quaternion]) -> list[list[int]]:
        if not elements:
            return []
        elements = [self.algebra.coerce(x) for x in elements]
        rows = lattices.integral(self._rational_coordinates(elements))
        if rows is None:
            raise InputError("the element is not in the order")
        return lattices.integer_rows(rows)

    @cached_property
    def _volumes(self) -> list[FieldElement]:
        """The trd((xy - yx)·z̄) generate the reduced discriminant (Voight, chapter 15)."""
        triples = combinations([x for x in self.generators if not x.is_scalar()], 3)
        volumes = list(filter(None, starmap(_volume, triples)))
        if {self.algebra.field.integers.denominator(volume) for volume in volumes} != {1}:
            raise InputError("the basis does not span an order")
        return volumes

    @cached_property
    def discriminant_norm(self) -> int:
        """The norm of the reduced discriminant. It needs no factoring."""
        if len(self._volumes) == 1:
            return abs(int(self._volumes[0].norm().p))
        ring = self.algebra.field.integers
        return abs(int((ideal_matrix(self._volumes) * ring.from_powers).det().p))

    def _exponent(self, prime: Prime) -> int:
        return min(map(prime.valuation, self._volumes))

    @cached_property
    def discriminant(self) -> Ideal:
        """The reduced discriminant, as the exponent of each of its primes."""
        known = {p: k for p in self.algebra.ramification.symbols if (k := self._exponent(p))}
        if (rest := self.discriminant_norm // ideal_norm(known)) > 1:
            known = factor_ideal([*self._volumes, self.algebra.field(rest)]) | known
        return dict(sorted(known.items()))

    def eichler_symbol(self, prime: Prime) -> int:
        """At a prime of the discriminant: 1, -1 or 0, as the order modulo its radical is twice the
        residue field, its quadratic extension, or the residue field itself (Voight, chapter 24).

        The elements that reduce to scalars form a subspace, so the generators show which it is.
        """
        elements = (x for x in self.generators if not x.is_scalar())
        roots = (len(prime.roots(x.norm(), -x.trace(), 1)) for x in elements)
        return next((count - 1 for count in roots if count != 1), 0)

    @property
    def is_eichler(self) -> bool:
        """Whether it is the intersection of two maximal orders, which may be equal.

        That is so if at each prime it is maximal or has the symbol 1 (Voight, chapter 24).
        """
        symbols = self.algebra.ramification.symbols

        def fits(prime: Prime) -> bool:
            if symbols.get(prime) == -1:
                return self._exponent(prime) == 1
            return self._exponent(prime) == 0 or self.eichler_symbol(prime) == 1

        return all(map(fits, symbols)) and all(map(fits, self.discriminant.keys() - symbols))

    @property
    def is_maximal(self) -> bool:
        """Whether its discriminant is that of the algebra (Voight, chapter 15)."""
        ramification = self.algebra.ramification
        symbols = {} if ramification.known else ramification.symbols
        if any(self._exponent(prime) != (symbol < 0) for prime, symbol in symbols.items()):
            return False  # which needs no knowledge of the other primes
        return self.discriminant_norm == ramification.discriminant_norm

    @cached_property
    def kind(self) -> str:
        """One of maximal, eichler and other; a natural or generated order keeps that name."""
        if self.origin is not None:
            return self.origin
        return "maximal" if self.is_maximal else "eichler" if self.is_eichler else "other"

    @property
    def level(self) -> Ideal:
        """The level of an order of the kind "eichler"; otherwise empty."""
        if self.kind != "eichler":
            return {}
        ramified = self.algebra.ramification.primes
        return {prime: k for prime, k in self.discriminant.items() if prime not in ramified}

    def element_of_norm(self, norm: Any) -> Quaternion | None:
        """An element with this reduced norm. None is a proof that there is none.

        >>> QuaternionAlgebra("Q", 3, -1).maximal_order().element_of_norm(-7).norm()
        -7
        """
        from .ideals import element_of_norm

        return element_of_norm(self, self.algebra.given.reader().element(norm))

    def right_ideal(self, *generators: Any) -> "OrderIdeal":
        """The sum of the x·O, for some quaternions x or a list of them."""
        from .ideals import right_ideal

        return right_ideal(self, _flat(generators))

    def left_ideal(self, *generators: Any) -> "OrderIdeal":
        """The sum of the O·x, for some quaternions x or a list of them."""
        from .ideals import left_ideal

        return left_ideal(self, _flat(generators))

    def modulo(self, ideal: Any) -> "Splitting":
        """The map onto the 2×2 matrices modulo an ideal that is prime to the discriminant.

        >>> QuaternionAlgebra("Q", 3, -1).maximal_order().modulo(5)(7)
        ((2, 0), (0, 2))
        """
        from fuchsian.algebra.text.ideals import read_ideal

        from .splitting import Splitting

        return Splitting(self, read_ideal(self.algebra.given.reader(), ideal))

    def to_sympy(self) -> Any:
        """The Z-basis as a matrix in the symbol w, with a row [x, y, z, t] for each element."""
        import sympy

        return sympy.Matrix([[c.to_sympy() for c in x.coordinates] for x in self.basis])

    def to_pari(self) -> Any:
        """The Z-basis as a cypari2 vector of vectors [x, y, z, t]."""
        return pari.vector([x.to_pari() for x in self.basis])

    def _title(self) -> str:
        if self.level:
            return f"Eichler order of level norm {ideal_norm(self.level)}"
        if self.kind == "other":
            return f"order of discriminant norm {self.discriminant_norm}"
        return f"{self.kind} order"

    def latex(self) -> str:
        return rf"\text{{{self._title()} in }}{self.algebra.latex()}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Order) and self.basis == other.basis

    def __hash__(self) -> int:
        return hash(self.algebra)

    def __repr__(self) -> str:
        return f"<{self._title()} in {self.algebra}>"


def _flat(values: Sequence[Any]) -> list[Any]:
    return (listed(values[0]) if len(values) == 1 else None) or list(values)


def _volume(x: Quaternion, y: Quaternion, z: Quaternion) -> FieldElement:
    """trd((xy - yx)·z̄), which is 4ab times the determinant of the pure parts."""
    (_, x1, x2, x3), (_, y1, y2, y3), (_, z1, z2, z3) = x.polys, y.polys, z.polys
    determinant = z1 * (x2 * y3 - x3 * y2) + z2 * (x3 * y1 - x1 * y3) + z3 * (x1 * y2 - x2 * y1)
    return x.algebra.a * x.algebra.b * x.algebra.field(4 * determinant)


def _blocks(items: Sequence[Any]) -> Iterator[Sequence[Any]]:
    return (items[start : start + 1024] for start in range(0, len(items), 1024))


class LatticeOrder(Order):
    """An order given by 4n elements."""

    def __init__(
        self,
        basis: Sequence[Quaternion] | Lattice,
        origin: str | None = None,
        type: OrderType | None = None,
    ) -> None:
        self._lattice = basis if isinstance(basis, Lattice) else Lattice(basis)
        super().__init__(self._lattice.algebra, origin)
        self.matrix, self.type = self._lattice.matrix, type
        if self.matrix.nrows() != self.matrix.ncols() or self.matrix.det() == 0:
            raise InputError("an order's basis must have 4n independent elements")

    @property
    def basis(self) -> list[Quaternion]:
        """A basis over Z, of 4n quaternions."""
        return self._lattice.basis

    @property
    def generators(self) -> list[Quaternion]:
        return self._lattice.generators

    def contains_all(self, elements: Sequence[Quaternion]) -> bool:
        if len(elements) < _MANY:
            return super().contains_all(elements)
        from fuchsian.algebra.quaternions.arrays import QuaternionArray

        return QuaternionArray.of(elements).is_integral(self._lattice.inverse)

    def _rational_coordinates(self, elements: Sequence[Quaternion]) -> fmpq_mat:
        return self._lattice.coordinates(elements)

    def _combinations(self, rows: fmpz_mat) -> list[Quaternion]:
        return self._lattice.combinations(rows)

    def __reduce__(self) -> tuple[Any, ...]:
        return LatticeOrder, (self.basis, self.origin, self.type)


class FreeOrder(Order):
    """The span of four elements over Z_F. Its Z-basis is θ_j·e_k, with j running fastest."""

    def __init__(
        self, generators: Sequence[Quaternion], ring: Integers, origin: str | None
    ) -> None:
        super().__init__(generators[0].algebra, origin)
        self._generators, self.ring = list(generators), ring

    @property
    def basis(self) -> list[Quaternion]:
        return [e * theta for e in self.generators for theta in self.ring.basis]

    @property
    def generators(self) -> list[Quaternion]:
        return self._generators

    @cached_property
    def _dual(self) -> list[Quaternion]:
        """The dual basis for the norm pairing, by Gauss-Jordan elimination."""
        dual = list(self.generators)
        for k, e in enumerate(self.generators):
            pivot = next((j for j in range(k, 4) if dual[j].pairing(e)), None)
            if pivot is None:
                raise InputError("an order's generators must be independent")
            dual[k], dual[pivot] = dual[pivot], dual[k]
            chosen = dual[k] / dual[k].pairing(e)
            dual = [chosen if j == k else d - chosen * d.pairing(e) for j, d in enumerate(dual)]
        return dual

    def _rational_coordinates(self, elements: Sequence[Quaternion]) -> fmpq_mat:
        rows = [d.pairing(x).coefficients() for x in elements for d in self._dual]
        entries = (fmpq_mat(rows) * self.ring.from_powers).entries()
        return fmpq_mat(len(elements), 4 * self.algebra.field.degree, entries)

    def _combinations(self, rows: fmpz_mat) -> list[Quaternion]:
        n = self.algebra.field.degree
        return [
            sum(
                (
                    e * self.ring.element(row[k * n : k * n + n])
                    for k, e in enumerate(self.generators)
                ),
                self.algebra(0),
            )
            for row in rows.tolist()
        ]

    def __reduce__(self) -> tuple[Any, ...]:
        return _free_order, (self.generators, self.ring.w_matrix, self.origin)


def _free_order(generators: list[Quaternion], w_matrix: fmpz_mat, origin: str) -> FreeOrder:
    return FreeOrder(generators, Integers(generators[0].algebra.field, w_matrix), origin)


def order_on(generators: Sequence[Quaternion], origin: str) -> Order:
    """The order with this basis over Z_F; in low degree its Z-basis is written out."""
    field = generators[0].algebra.field
    order = FreeOrder(generators, field.integers, origin)
    return LatticeOrder(order.basis, origin) if field.degree <= limits.LATTICE_DEGREE else order


def natural_order(algebra: QuaternionAlgebra) -> Order:
    """Z_F[1, I, J, K]."""
    algebra.field.check_integers()
    return order_on(algebra.basis, "natural")
