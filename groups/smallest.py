"""The admissible algebras of least covolume over all the totally real fields of a degree."""

import heapq
from collections.abc import Callable, Iterator
from itertools import islice
from math import floor, inf, pi

from flint import fmpq

from fuchsian.algebra.fields.abelian import abelian_by_discriminant
from fuchsian.algebra.fields.field import Field, number_field
from fuchsian.algebra.fields.standard import standard_field
from fuchsian.algebra.fields.tabulated import (
    complete_to_discriminant,
    labels_of_degree,
    tabulated_field,
)
from fuchsian.algebra.search.families import Ramified, at_any_place
from fuchsian.support import limits
from fuchsian.support.progress import note, tracked

from .covolume import least_covolume, maximal_covolume


def smallest(
    degree: int, count: int, is_held: Callable[[Ramified], bool] = lambda _: False
) -> list[Ramified]:
    """The first few algebras that are not held already. A note says if any can be missing.

    >>> [(x.place.field.discriminant, x.norm) for x in smallest(3, 3)]
    [(49, 1), (81, 1), (148, 1)]
    """
    degree = limits.whole_number("the degree", degree, 1, limits.DEGREE)
    count = limits.whole_number("the number of algebras", count, 1, limits.COUNT)
    every = tracked(_by_covolume(degree), "algebras by covolume", 16)
    found = list(islice((x for x in every if not is_held(x)), count))
    if _covolume(found[-1]) <= (bound := _complete_below(degree)):
        note("the list is proved complete: no other field of this degree has a smaller algebra")
    elif bound:
        note(
            f"the list is proved complete only below area {floor(pi * float(bound)):,}; "
            "past that, a field that is neither in our table nor abelian may have a smaller algebra"
        )
    else:
        note(
            "the list is not proved complete: we have no table of the fields of this degree, "
            "so only the abelian ones were searched"
        )
    return found


def _complete_below(degree: int) -> fmpq:
    """Every field that has an algebra of this area/π or less is in the table."""
    last = complete_to_discriminant(degree)
    return fmpq(10**300) if last == inf else least_covolume(degree, int(last) + 1) * (last > 0)


def _covolume(algebra: Ramified) -> fmpq:
    return maximal_covolume(algebra.place.field, algebra.primes)


def _by_covolume(degree: int) -> Iterator[Ramified]:
    """A merge of the fields' own lists. A field joins once its lower bound has been reached."""
    heap: list[tuple[fmpq, int, Ramified, Iterator[Ramified]]] = []

    def push(position: int, algebras: Iterator[Ramified]) -> None:
        algebra = next(algebras)
        heapq.heappush(heap, (_covolume(algebra), position, algebra, algebras))

    def up_to(bound: fmpq | None) -> Iterator[Ramified]:
        while heap and (bound is None or heap[0][0] <= bound):
            _, position, algebra, algebras = heapq.heappop(heap)
            yield algebra
            push(position, algebras)

    for position, field in enumerate(_fields(degree)):
        yield from up_to(least_covolume(degree, field.discriminant))
        push(position, at_any_place(field, by_area=True))
    yield from up_to(None)


def _fields(degree: int) -> Iterator[Field]:
    """By discriminant: the table's fields, and the abelian ones past its complete part."""
    last, table = complete_to_discriminant(degree), map(tabulated_field, labels_of_degree(degree))
    later = []
    for field in table:
        if field.discriminant <= last:
            yield field
        else:
            later.append(field)
    if last < inf:
        forms = (form for form in abelian_by_discriminant(degree) if form.discriminant > last)
        made = (standard_field(number_field(form.polynomial)) for form in forms)
        new = (field for field in made if field not in later)
        yield from heapq.merge(later, new, key=lambda field: field.discriminant)
