"""Types: the conjugacy classes of the maximal orders, or of the Eichler orders of one level.

Take the ideals modulo squares, modulo the elements that are positive at the ramified real places,
and modulo the primes with an odd exponent in the discriminant. Fix a maximal order M. The norm of
an ideal that links M to O maps the types of O one to one onto that group (Eichler; Voight,
Quaternion Algebras, chapter 28). Nothing singles out one M, so types are counted from a reference:
the maximal order of a pair (a, b) over the standard field. The label of an order names that pair.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations_with_replacement

from fuchsian.algebra import lattices
from fuchsian.algebra.fields.field import Place
from fuchsian.algebra.fields.ideals import Ideal
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.fields.standard import standard_view
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.support.errors import require

from .classes import generators_of, ordered_primes, square_classes
from .lattice import span
from .maximal import maximal_order
from .order import Order, OrderType


class Types:
    """The types of the orders of one level. The binary digits of K - 1 say at which of `primes`
    the K-th type is a neighbour of the first."""

    def __init__(self, place: Place, ramified: Iterable[Prime], level: Ideal | None = None) -> None:
        self.place = place
        self.primes: list[Prime] = []
        self._rows: lattices.Rows = []  # a basis: the idle classes, then those of `primes`
        if place.field.degree == 1:
            return
        discriminant = dict.fromkeys(ramified, 1) | dict(level or {})
        # A quotient of the trivial group is trivial; if classes are left, the loop proves them.
        idle = [generators_of(prime) for prime, k in discriminant.items() if k % 2]
        rows = square_classes(place, [[place.field(1)], *idle], "quotient")
        rank, self._rows = len(rows[0]), lattices.echelon(rows, 2) if rows[0] else []
        candidates = (prime for prime in ordered_primes(place) if prime not in discriminant)
        while len(self._rows) < rank:
            prime = next(candidates)
            more = self._rows + square_classes(place, [generators_of(prime)])
            if len(lattices.echelon(more, 2)) == len(more):
                self._rows, self.primes = more, [*self.primes, prime]

    @staticmethod
    def of(order: Order) -> "Types":
        algebra = order.algebra
        return Types(algebra.split_place, algebra.ramification.primes, order.level)

    @property
    def count(self) -> int:
        return 1 << len(self.primes)

    def number(self, order: Order, maximal: Sequence[Quaternion]) -> int:
        """The type of an order, counted from the maximal order that these elements span."""
        if not self.primes:
            return 1
        pairs = combinations_with_replacement(_link(maximal, order), 2)
        norms = [x.norm() if x == y else 2 * x.pairing(y) for x, y in pairs]
        (row,) = square_classes(self.place, [list(filter(None, norms))])
        ((*digits, _),) = lattices.left_kernel([*self._rows, row], 2)
        return 1 + sum(bit << k for k, bit in enumerate(digits[-len(self.primes) :]))


def _link(maximal: Sequence[Quaternion], order: Order) -> list[Quaternion]:
    """Generators of a left ideal of M whose right order is one of the two that meet in O.

    M·O may lead to a maximal order between those two. At P^k in the level, take y in O with the
    eigenvalues 0 and a unit modulo P^k: the right order of O·y·O + P^k·O is one of the two.
    """
    generators = order.generators
    link = span(x * y for x in maximal for y in generators).generators
    for prime, k in order.level.items():
        roots = ((x, prime.roots(x.norm(), -x.trace(), 1)) for x in generators)
        y = next((x - found[0]) ** k for x, found in roots if len(found) == 2)
        factors = [*(y * x for x in generators), *(c**k for c in generators_of(prime))]
        link = span(x * factor for x in link for factor in factors).generators
    return link


def embedded(order: Order, i: Quaternion, j: Quaternion) -> list[Quaternion]:
    """The generators of an order over the standard field, with I and J sent to i and j."""
    view, units = standard_view(i.algebra.split_place), (i**0, i, j, i * j)
    rows = (map(view.preimage, x.coordinates) for x in order.generators)
    return [sum(map(Quaternion.__mul__, units, row), i * 0) for row in rows]


def check_type(order: Order, stated: OrderType, reference: QuaternionAlgebra) -> None:
    """Prove that the images are an isomorphism from the reference, and the type as stated."""
    pair, types = (reference.a, reference.b), Types.of(order)
    require(stated.reference == pair, "order", f"types are counted from the algebra {reference}")
    require(stated.count == types.count, "order", f"the number of types is {types.count}")
    require(types.count > 1, "order", "there is one type, so none is stated")
    if stated.images is None:
        require(stated.number is None, "order", "nothing proves its type")
        return
    (i, j), view = stated.images, standard_view(types.place)
    require(
        [i * i, j * j] == list(map(view.preimage, pair)) and i * j == -j * i,
        "order",
        "the images are not I and J of the type's reference",
    )
    number = types.number(order, embedded(maximal_order(reference), i, j))
    require(stated.number == number, "order", f"its type is number {number}")
