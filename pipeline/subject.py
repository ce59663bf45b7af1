"""From the options that name a subject to the algebras that they mean."""

from collections.abc import Iterator, Mapping
from itertools import islice, permutations
from typing import Any

from fuchsian.algebra.fields.field import Field, Place
from fuchsian.algebra.fields.ideals import Ideal
from fuchsian.algebra.fields.tabulated import field_of_degree
from fuchsian.algebra.orders.maximal import check_maximal_degree
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.algebra.quaternions.ramification import check_admissible
from fuchsian.algebra.search.families import (
    cyclotomic_algebras,
    cyclotomic_field,
    smallest_algebras,
    smallest_at_any_place,
)
from fuchsian.algebra.search.pairs import algebra_with_ramification
from fuchsian.algebra.text.quaternions import generator_names, read_quaternions
from fuchsian.algebra.text.typed import TypedField, field_of_elements, read_field
from fuchsian.catalog.store.catalog import Catalog
from fuchsian.groups.kinds import ORDER_GROUPS
from fuchsian.support import limits
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.host import cached_property
from fuchsian.support.options import options_of
from fuchsian.support.progress import note

from .options import AlgebraChoice, CodeOptions, Count, GroupChoice, OrderChoice
from .start import Start

_OPTIONS = {item.key: item for item in (*options_of(CodeOptions), *options_of(Count))}
_NAMING = [k for t in (AlgebraChoice, OrderChoice, GroupChoice, Count) for k in t.__annotations__]
_ORDER_OPTIONS = set(OrderChoice.__annotations__)
_CONGRUENCES = ("principal", "gamma1")


class Subject:
    """The options of a request, read into fields, algebras and orders."""

    def __init__(
        self, options: Mapping[str, Any], start: Start | None = None, catalog: Catalog | None = None
    ) -> None:
        # A switch that is off, and a count of 1, ask for nothing.
        idle = {key for key in options if _OPTIONS[key].type == bool | None and not options[key]}
        idle |= {"count"} if options.get("count") == 1 else set()
        self._options, self.start, self.catalog = dict(options), start, catalog
        self.given = [key for key in _NAMING if key in options.keys() - idle]
        # The earlier group is the subject, unless an option asks for another.
        self.own_group = start.group if start and self.given == ["record"] else None
        self.names_group = any(key in GroupChoice.__annotations__ for key in self.given)
        if start and not self.own_group:
            self._keep(start.group_options())
        self.most_area: float = self["max_area"] or limits.AREA

    def _keep(self, earlier: Mapping[str, Any]) -> None:
        """The earlier kind of group carries over to another order, and holds a subgroup."""
        if all(self[key] is None for key in ("group", "involutions", *_CONGRUENCES)):
            self._options["group"] = earlier["group"]
        if earlier["principal"] and not self.names_group:
            self._options["principal"] = earlier["principal"]
            self.given.append("principal")

    def __getitem__(self, option: str) -> Any:
        return self._options.get(option, _OPTIONS[option].default)

    def check(self) -> None:
        given = [_OPTIONS[key] for key in self.given]
        if (self["a"] is None) != (self["b"] is None):
            raise InputError("--a and --b must be given together")
        for first, second in permutations(sorted(given, key=lambda item: item.takes is None), 2):
            taken = first.takes is None or second.key in first.takes.split()
            if second.key in first.excludes.split() or not taken:
                raise InputError(f"{first.flag} cannot be combined with {second.flag}")
        for item in given:
            if item.needs and not self._options.keys() & item.needs.split():
                flags = " or ".join(_OPTIONS[key].flag for key in item.needs.split())
                raise InputError(f"{item.flag} goes with {flags}")
        if not any(item.alone for item in given):
            raise InputError(
                "name a subject with --degree, --field, --modular, --takeuchi, --triangle or --matrices"
            )
        if self["order"] not in (None, "maximal", "natural"):
            raise InputError(f"the order must be maximal or natural, not {quoted(self['order'])}")
        for item in (_OPTIONS["level"], _OPTIONS["order_type"]):
            if self["order"] == "natural" and item in given:
                raise InputError(
                    f"{item.flag} names an Eichler order, so it excludes --order natural"
                )
        if self["group"] not in (None, *ORDER_GROUPS):
            names = ", ".join(ORDER_GROUPS)
            raise InputError(f"the group must be one of {names}, not {quoted(self['group'])}")
        for key in _CONGRUENCES:
            if self[key] is not None and self["group"] not in (None, "norm-one"):
                raise InputError(f"--{key} is a subgroup of the norm-one group; leave out --group")
        for item in given if self["split_place"] == "all" else ():
            if item.key == "ramified" or item.takes is not None:
                raise InputError(f"{item.flag} needs one split place, not all")
        if self["count"] is not None:
            limits.whole_number("the count", self["count"], 1, limits.COUNT)
        if self["order"] != "natural" and _ORDER_OPTIONS.intersection(self.given):
            check_maximal_degree(self.field_degree)
        if self["max_area"] is not None:
            limits.positive_number("the largest area", self["max_area"])

    @property
    def is_open(self) -> bool:
        """Whether only a field is named, so that the algebra is ours to choose."""
        return set(self.given) <= {"degree", "field", "split_place"}

    @property
    def starts_from_order(self) -> bool:
        """Whether the group lies in an order that the user names, and not in one of its own."""
        return all(_OPTIONS[key].takes is None for key in self.given)

    @property
    def names_order(self) -> bool:
        return bool(_ORDER_OPTIONS.intersection(self.given) or self._earlier_order)

    @cached_property
    def _earlier_order(self) -> Order | None:
        """The order that we go on from, unless an option names another."""
        order = self.start.order if self.start else None
        if order is None or _ORDER_OPTIONS.intersection(self.given):
            return None
        if order.kind != "generated":
            return order
        # That order came with its group. Another group of the algebra starts from a maximal one.
        is_wanted = self["generators"] is not None or not (self.start and self.start.group)
        return order.algebra.order(order.basis) if is_wanted else None

    @property
    def field_degree(self) -> int:
        """Known without building a field of that degree, so that limits refuse at once."""
        if self["degree"] is None or self["field"] is not None:
            return self.typed.field.degree
        return limits.whole_number("the degree", self["degree"], 1, limits.DEGREE)

    @cached_property
    def typed(self) -> TypedField:
        if self.start:
            return TypedField.like(self.start.algebra.given.reader())
        if self["cyclotomic"] is not None:
            field = cyclotomic_field(self["cyclotomic"])
            return TypedField(field, field.generator, conductor=self["cyclotomic"])
        if self["field"] is not None:
            typed = read_field(self["field"])
            if self["degree"] not in (None, typed.field.degree):
                raise InputError(
                    f"the field has degree {typed.field.degree}, not {quoted(self['degree'])}"
                )
            return typed
        if self["degree"] is not None:
            return TypedField.of(field_of_degree(self["degree"]))
        return read_field("Q") if self["a"] is None else field_of_elements(self["a"], self["b"])

    @cached_property
    def place(self) -> Place:
        return self.typed.split_place(None if self["split_place"] == "all" else self["split_place"])

    def algebras(self) -> Iterator[QuaternionAlgebra]:
        return (algebra.in_variable(self.typed) for algebra in self._algebras())

    def _algebras(self) -> Iterator[QuaternionAlgebra]:
        if self.start:
            check_admissible(self.start.algebra)
            return iter([self.start.algebra])
        if self["a"] is not None:
            algebra = QuaternionAlgebra(self.typed, self["a"], self["b"])
            check_admissible(algebra)
            if self["split_place"] not in (None, "all") and algebra.split_place != self.place:
                found = algebra.split_place.index + 1
                raise InputError(f"the algebra splits at place {found}, not {self['split_place']}")
            return iter([algebra])
        if self["ramified"] is not None:
            return iter(
                [algebra_with_ramification(self.place, self.typed.primes(self["ramified"]))]
            )
        count = self["count"] or 1
        if self["cyclotomic"] is not None:
            return islice(cyclotomic_algebras(self.place), count)
        if (
            self["split_place"] == "all"
            or self["split_place"] is self.typed.place is None
            and count > 1
        ):
            return islice(smallest_at_any_place(self.typed.field), count)
        return islice(smallest_algebras(self.place), count)

    def order_in(self, algebra: QuaternionAlgebra) -> Order:
        if self._earlier_order:
            return self._earlier_order
        if self["order_generators"] is not None:
            return algebra.order(self["order_generators"], self._names)
        if self["order"] == "natural":
            return algebra.natural_order()
        if not self.names_order and (obstacle := _obstacle_to_maximal_order(algebra)):
            note(f"{obstacle}, so the natural order is used")
            return algebra.natural_order()
        return algebra.eichler_order(
            1 if self["level"] is None else self["level"], self["order_type"]
        )

    @property
    def _names(self) -> dict[str, Quaternion]:
        """Typed elements may use the generators of the group that we go on from."""
        group = self.start.group if self.start else None
        return {**generator_names(group.generators), **group.names} if group else {}

    def quaternions(self, option: str, algebra: QuaternionAlgebra) -> list[Quaternion]:
        return read_quaternions(self[option], algebra, self._names)

    def ideal(self, option: str, algebra: QuaternionAlgebra) -> Ideal:
        return TypedField.like(algebra.given.reader()).ideal(self[option])

    def known_fields(self) -> list[Field]:
        """The field, if one is named for all the algebras."""
        return [self.typed.field] if self["smallest"] is None else []

    def orders(self) -> Iterator[Order]:
        return map(self.order_in, self.algebras())


def _obstacle_to_maximal_order(algebra: QuaternionAlgebra) -> str | None:
    if algebra.field.degree > limits.LATTICE_DEGREE:
        return f"maximal orders end at degree {limits.LATTICE_DEGREE}"
    return None if algebra.ramification.known else "the finite ramification is unknown"
