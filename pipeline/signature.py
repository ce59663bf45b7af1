"""The area, genus and cone points of a norm-one group, by formula and with no domain."""

from dataclasses import dataclass
from typing import Any

from flint import fmpq

from fuchsian.algebra.expressions.parsing import polynomial_text
from fuchsian.algebra.fields.field import Field
from fuchsian.algebra.fields.ideals import Ideal, ideal_norm
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.search.families import Ramified
from fuchsian.algebra.search.orders import check_level
from fuchsian.catalog.store.catalog import Catalog
from fuchsian.domains.signature import Signature
from fuchsian.groups.covolume import covolume, maximal_covolume
from fuchsian.groups.genus import GRH, eichler_signature
from fuchsian.support.errors import InputError, LimitError
from fuchsian.support.host import public_call
from fuchsian.support.options import chosen, with_keywords
from fuchsian.support.progress import note, time_limit, tracked
from fuchsian.support.runner import Runner

from .options import AlgebraChoice, Count, OrderChoice
from .request import SubjectOptions
from .start import start_of
from .subject import Subject

_LISTED_POINTS = 10_000
_TABLES = AlgebraChoice, OrderChoice, Count


@dataclass(frozen=True)
class Invariants:
    """What the formulas give for one group. A value that is out of reach is None."""

    algebra: Ramified
    level: Ideal | None  # None for an order that is neither maximal nor Eichler
    area_over_pi: fmpq | None = None
    signature: Signature | None = None
    assumes_grh: bool = False
    unknown: str | None = None  # why a value is None

    @property
    def field_discriminant(self) -> int:
        """The discriminant of the field."""
        return self.algebra.place.field.discriminant

    @property
    def ramified_norms(self) -> list[int]:
        """The norms of the finite primes that ramify."""
        return sorted(prime.norm for prime in self.algebra.primes)

    @property
    def genus(self) -> int | None:
        """The genus of the curve."""
        return None if self.signature is None else self.signature.genus

    @property
    def cone_points(self) -> dict[int, int] | None:
        """The number of cone points of each order."""
        return None if self.signature is None else self.signature.cone_points

    @property
    def elliptic(self) -> list[int] | None:
        """The order of each cone point; None if there are more than 10,000."""
        if self.signature is None or sum(self.signature.cone_points.values()) > _LISTED_POINTS:
            return None
        return list(self.signature.elliptic)

    @property
    def data(self) -> dict[str, Any]:
        """What `signature --json` prints."""
        place, primes, _ = self.algebra
        return {
            "field": polynomial_text(place.field.polynomial),
            "field_discriminant": self.field_discriminant,
            "split_place": place.index + 1,
            "ramified": [prime.written(str) for prime in primes],
            "ramified_norms": self.ramified_norms,
            "level_norm": None if self.level is None else ideal_norm(self.level),
            "area_over_pi": None if self.area_over_pi is None else str(self.area_over_pi),
            "genus": self.genus,
            "elliptic": self.elliptic,
            "cone_points": self.cone_points and {str(e): n for e, n in self.cone_points.items()},
            "cusps": None if self.signature is None else self.signature.cusps,
            "assumes_grh": self.assumes_grh,
            "unknown": self.unknown,
        }


@public_call
@with_keywords(*_TABLES)
def signature(
    start: Any = None, /, *, catalog: Any = None, timeout: float | None = None, **options: Any
) -> Invariants | list[Invariants]:
    """The exact area, genus and cone points of the norm-one group of a maximal or Eichler order.

    They come from the formulas of Shimizu and Eichler, so no domain is built. Name the subject by
    keywords, or pass a field, an algebra, an order or a record. With `count` or `smallest` the
    result is a list, and `new` passes over the algebras that `catalog` holds.

    >>> found = signature(field="Q", ramified=[2, 3], level=10**30 - 11)
    >>> found.genus, found.cone_points
    (166666666666666666666666666665, {2: 4})
    >>> [str(found.signature) for found in signature(degree=5, smallest=2)]
    ['(0; 2,3,11)', '(0; 2,2,2,3)']
    """
    options = {"field" if isinstance(start, Field) else "record": start, **options}
    options = chosen("signature", options, *_TABLES)
    if catalog is not None and not isinstance(catalog, Catalog):
        catalog = Catalog(catalog)
    with time_limit(timeout):
        found = _all(options, catalog)
    for caveat in dict.fromkeys(GRH if x.assumes_grh else x.unknown for x in found):
        if caveat:
            note(caveat)
    return found if options.keys() & {"count", "smallest"} else found[0]


def _all(options: dict[str, Any], catalog: Catalog | None) -> list[Invariants]:
    start = start_of(options["record"]) if "record" in options else None
    if start and start.group and start.group.kind != "units":
        raise InputError("the formula is for norm-one groups; `group` gives this one's signature")
    subject = Subject(options, start, catalog)
    is_inherited = subject.names_order and not subject.names_own_order
    is_special = options.keys() & {"order_generators", "order_type"}
    if is_inherited or is_special or subject["order"] == "natural":
        subject.check()
        return list(map(_of_order, subject.orders()))
    SubjectOptions.check(subject)  # no order is built, so the limit on their degree does not apply
    by_field: dict[Field, list[tuple[int, Ramified, Ideal]]] = {}
    for position, algebra in enumerate(tracked(subject.ramifications(), "listing algebras", 16)):
        check_level(algebra.primes, level := subject.ideal("level", algebra.place.field))
        by_field.setdefault(algebra.place.field, []).append((position, algebra, level))
    found: dict[int, Invariants] = {}
    with Runner() as runner:  # nearly all the time goes to each field's class numbers
        for done, part in enumerate(runner.map(_over_one_field, by_field.values()), 1):
            runner.progress = f"signatures: {done:,} of {len(by_field):,} fields"
            found |= part
    return [found[position] for position in sorted(found)]


def _over_one_field(listed: list[tuple[int, Ramified, Ideal]]) -> dict[int, Invariants]:
    return {k: _of_level(algebra, level) for k, algebra, level in tracked(listed, "signatures", 16)}


def _of_order(order: Order) -> Invariants:
    algebra = Ramified.of(order.algebra)
    if order.kind in ("maximal", "eichler"):
        return _of_level(algebra, order.level)
    reason = "the order is not maximal or Eichler, so only its domain gives the genus"
    return Invariants(algebra, None, covolume(order), unknown=reason)


def _of_level(algebra: Ramified, level: Ideal) -> Invariants:
    area, named = None, (algebra.place.field, algebra.primes, level)
    try:
        area = maximal_covolume(*named)
        return Invariants(algebra, level, area, *eichler_signature(*named))
    except LimitError as error:
        return Invariants(algebra, level, area, unknown=str(error))
