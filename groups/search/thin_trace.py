"""The search for an algebraic integer a little above 2 whose other conjugates are small.

Stretch the lattice Z_F along one real place. Its short vectors δ are then tiny there and modest
at the others, and t = 2 + δ. A few basis elements already give enough of them.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, combinations, count, product
from math import prod

from flint import arb, arb_mat, fmpz_mat

from fuchsian.algebra import lattices
from fuchsian.algebra.balls import midpoint, nearest_integer, precision
from fuchsian.algebra.factoring import factor
from fuchsian.algebra.fields.field import FieldElement, Place
from fuchsian.algebra.fields.standard import standard_view
from fuchsian.algebra.search.cones import embeddings
from fuchsian.groups.density import generates_field
from fuchsian.groups.kinds.thin import ThinGroup
from fuchsian.support.errors import InputError
from fuchsian.support.progress import tracked

_UNIT = 2**40  # values at the place are rounded to multiples of its inverse
_LEAST, _MOST = _UNIT // 1000, _UNIT // 200  # for δ
_BITS = 1024
_RANK = 16
_TRIES = 40


@lru_cache(maxsize=16)
def trace_near_two(place: Place) -> FieldElement:
    """Among the shortest t with Q(t²) = F, the first for which t² - 3 is easily factored."""
    ring, attempts = place.field.integers, count()
    while True:
        rows = _proposals(place, next(attempts))[:_TRIES]
        easy = (row for row in tracked(rows, "trying traces near 2", 1) if _is_easy(place, row))
        for t in (2 + ring.element(row) for row in chain(easy, rows)):
            if generates_field(t * t):
                return t


def _is_easy(place: Place, delta: list[int]) -> bool:
    """Whether the norm of t² - 3 is factored at once, so that the ramification is known."""
    with precision(_BITS):
        values = (arb_mat([delta]) * embeddings(place.field, _BITS)).entries()
        norm = prod(((2 + value) ** 2 - 3 for value in values), start=arb(1)).unique_fmpz()
    return norm is not None and factor(int(norm), effort=False)[1] == 1


def _proposals(place: Place, attempt: int) -> list[list[int]]:
    """Coordinates of small δ, by increasing Tr δ². Later attempts use more of the basis."""
    ring, n = place.field.integers, place.field.degree
    rank = min(n, _RANK << attempt)
    here = embeddings(place.field, _BITS).transpose().tolist()[place.index]
    values = [[nearest_integer(midpoint(x) * _UNIT)] for x in here[:rank]]
    column, gram = fmpz_mat(values), fmpz_mat([row[:rank] for row in ring.gram.tolist()[:rank]])
    stretched = gram * _MOST**2 + column * column.transpose() * ring.gram[0, 0] * 16
    basis = lattices.reduce_gram(stretched)
    rows = fmpz_mat(list(_small_rows(rank, 1 + attempt))) * basis
    found = []
    for row, (value,) in zip(lattices.integer_rows(rows), (rows * column).tolist(), strict=True):
        if _LEAST < abs(value) < _MOST:
            vector = fmpz_mat([row])
            size = (vector * gram * vector.transpose())[0, 0]
            found.append((size, [c if value > 0 else -c for c in row] + [0] * (n - rank)))
    return [row for _, row in sorted(found)]


def _small_rows(rank: int, reach: int) -> Iterator[list[int]]:
    """Combinations of one or two basis vectors, up to sign."""
    for (i, j), c, d in product(
        combinations(range(rank), 2), range(reach + 1), range(-reach, reach + 1)
    ):
        if (c or d > 0 and i == 0) and (d or j == i + 1):
            yield [c * (k == i) + d * (k == j) for k in range(rank)]


def thin_group(place: Place) -> ThinGroup:
    """The trace is sought in the field's standard form, so that it is the same for all."""
    if place.field.degree == 1:
        raise InputError("no integer is a little above 2, so thin groups start in degree 2")
    view = standard_view(place)
    return ThinGroup.of_trace(view.preimage(trace_near_two(view.place)), place)
