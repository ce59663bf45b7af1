"""What a sweep builds over one field: every algebra, level and type of order within its bounds."""

from collections.abc import Iterator, Sequence
from itertools import chain, takewhile
from math import pi
from typing import NamedTuple

from fuchsian.algebra.fields.field import Field, Place
from fuchsian.algebra.fields.primes import Prime, primes_above, primes_by_norm
from fuchsian.algebra.fields.tabulated import tabulated_field
from fuchsian.algebra.orders.types import Types
from fuchsian.catalog.record.record import Record
from fuchsian.groups.covolume import larger_index, maximal_covolume
from fuchsian.groups.genus import eichler_signature
from fuchsian.support.host import public_call

from .bounds import Bounds

Power = tuple[int, int, int]  # p, the position among the primes over p, and the exponent
Powers = tuple[Power, ...]


class Item(NamedTuple):
    """One group, as plain data that another process can read."""

    area: float
    field: str
    place_index: int
    ramified: Powers
    level: Powers
    order_type: int = 1
    group: str = "norm-one"

    def _named(self) -> tuple[Place, list[Prime], dict[Prime, int]]:
        field = tabulated_field(self.field)
        ramified, level = _ideal(field, self.ramified), _ideal(field, self.level)
        return field.places[self.place_index], list(ramified), level

    @public_call
    def label(self) -> str:
        from fuchsian.pipeline.orders import planned_label

        return planned_label(*self._named(), self.order_type, self.group)

    def record(self) -> Record:
        from fuchsian.algebra.search import orders
        from fuchsian.groups.kinds.cosets import group_of
        from fuchsian.pipeline.stages import Plan

        place, ramified, level = self._named()
        algebra = orders.reference_algebra(place, ramified)
        if self.order_type == 1:  # types are counted from this algebra's maximal order
            order = orders.with_type(orders.suborder(orders.first_order(algebra), level))
        else:
            order = orders.eichler_order(algebra, level, self.order_type)
        return Plan("group").record_of(group_of(order, self.group))


def _ideal(field: Field, powers: Powers) -> dict[Prime, int]:
    return {primes_above(field, p)[position]: exponent for p, position, exponent in powers}


def items_over(label: str, bounds: Bounds) -> list[Item]:
    """One item for each class, up to the field's automorphisms, that is not ruled out."""
    from fuchsian.algebra.search.families import distinct_places
    from fuchsian.algebra.search.orders import has_types

    field, found = tabulated_field(label), []
    unit = float(maximal_covolume(field, [])) * pi
    for factor, *powers in _discriminants_and_levels(field, bounds, bounds.area / unit):
        ramified, level = (_ideal(field, part) for part in powers)
        index = larger_index(bounds.group, field, ramified, level)
        if (area := unit * factor / index) > bounds.area:
            continue
        # A larger group may have a smaller genus, which only its domain tells.
        if bounds.genus is not None and index == 1:
            signature, assumes_grh = eichler_signature(field, list(ramified), level)
            if signature.genus > bounds.genus and not assumes_grh:
                continue
        found += [
            Item(area, label, v.index, powers[0], powers[1], number, bounds.group)
            for v in distinct_places(field)
            for number in range(1, 1 + (Types(v, ramified, level).count if has_types(v) else 1))
        ]
    return found


def _discriminants_and_levels(
    field: Field, bounds: Bounds, room: float
) -> Iterator[tuple[int, Powers, Powers]]:
    """Those that may put a factor of at most `room` on the area, with their norm-one factor."""
    gain = 2 if bounds.has_involutions else 1
    if bounds.has_involutions:  # `_ideals` cannot count the halving by a prime of norm 2
        room *= larger_index("normalizer", field, [], {})
        room *= 2 ** sum(prime.norm == 2 for prime in primes_above(field, 2))
    else:
        room *= larger_index(bounds.group, field, [], {})
    everything = chain.from_iterable(primes_by_norm(field))
    small = takewhile(lambda q: q.norm - 1 <= room * gain, everything)
    primes = [(q.norm, q.p, primes_above(field, q.p).index(q)) for q in small]
    for factor, left, ramified in _ideals(primes, room, gain, ramified=True):
        if (len(ramified) + field.degree) % 2 and (ramified or field.degree > 1):
            taken = {power[:2] for power in ramified}
            for index, _, level in _ideals(primes if bounds.levels else [], left, gain, False):
                if not any(power[:2] in taken for power in level):
                    yield factor * index, ramified, level


def _ideals(
    primes: Sequence[tuple[int, int, int]], room: float, gain: int, ramified: bool, start: int = 0
) -> Iterator[tuple[int, float, Powers]]:
    """Discriminants or levels that fit, each with its factor on the area and the room it leaves.

    Each prime takes up its factor over `gain`, or 1 if that is more.
    """
    if room < 1:
        return
    yield 1, room, ()
    for k in range(start, len(primes)):
        norm, p, position = primes[k]
        factor, exponent = norm - 1 if ramified else norm + 1, 1
        if factor > room * gain:
            return
        while factor <= room * gain and (exponent == 1 or not ramified):
            rest = _ideals(primes, room / max(factor / gain, 1), gain, ramified, k + 1)
            for more, left, powers in rest:
                yield factor * more, left, ((p, position, exponent), *powers)
            factor, exponent = factor * norm, exponent + 1
