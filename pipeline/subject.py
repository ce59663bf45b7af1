"""From the options that name a subject to the algebras that they mean."""

from collections.abc import Iterator
from itertools import filterfalse, islice

from fuchsian.algebra.fields.field import Field, Place
from fuchsian.algebra.fields.ideals import Ideal
from fuchsian.algebra.fields.tabulated import field_of_degree
from fuchsian.algebra.orders.maximal import check_maximal_degree
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.algebra.quaternions.ramification import check_admissible
from fuchsian.algebra.search.families import (
    Ramified,
    algebras_of,
    at_any_place,
    at_place,
    cyclotomic_field,
    named,
    of_the_paper,
)
from fuchsian.algebra.text.quaternions import generator_names
from fuchsian.algebra.text.typed import TypedField, field_of_elements, read_field
from fuchsian.support import limits
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.host import cached_property
from fuchsian.support.progress import note

from .request import SubjectOptions


class Subject(SubjectOptions):
    """The options of a request, read into fields, algebras and orders."""

    def check(self) -> None:
        super().check()
        if self["order"] != "natural" and self.names_own_order:
            check_maximal_degree(self.field_degree)

    @property
    def names_order(self) -> bool:
        return self.names_own_order or self._earlier_order is not None

    @cached_property
    def _earlier_order(self) -> Order | None:
        """The order that we go on from, unless an option names another."""
        order = self.start.order if self.start else None
        if order is None or self.names_own_order:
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
            return TypedField.like(self.start.algebra.given)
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
        if (algebra := self._named_algebra) is not None:
            return iter([algebra])
        found = algebras_of(self.ramifications())
        return found if self["smallest"] else (x.in_variable(self.typed) for x in found)

    @cached_property
    def _named_algebra(self) -> QuaternionAlgebra | None:
        """The algebra, if the request gives its pair (a, b)."""
        if self["modular"]:
            return QuaternionAlgebra("Q", 1, 1)
        if self.start:
            algebra = self.start.algebra
        elif self["a"] is not None:
            algebra = QuaternionAlgebra(self.typed, self["a"], self["b"])
        else:
            return None
        if not (self.start and algebra.is_modular):
            check_admissible(algebra)
        if self["split_place"] not in (None, "all") and algebra.split_place != self.place:
            found = algebra.split_place.index + 1
            raise InputError(f"the algebra splits at place {found}, not {self['split_place']}")
        return algebra

    def ramifications(self) -> Iterator[Ramified]:
        """The algebras up to isomorphism, with no search for their pairs."""
        if (algebra := self._named_algebra) is not None:
            return iter([Ramified.of(algebra)])
        if self["ramified"] is not None:
            return iter([named(self.place, self.typed.primes(self["ramified"]))])
        if self["smallest"]:
            from fuchsian.groups.smallest import smallest

            return iter(smallest(self["degree"], self["smallest"], self._is_old))
        count, where = self["count"] or 1, self["split_place"]
        if self["cyclotomic"] is not None:
            listed = of_the_paper(self.place)
        elif where == "all" or where is self.typed.place is None and (count > 1 or self["new"]):
            listed = at_any_place(self.typed.field)
        else:
            listed = at_place(self.place)
        return islice(filterfalse(self._is_old, listed), count)

    def _is_old(self, algebra: Ramified) -> bool:
        catalog = self.catalog if self["new"] else None
        return catalog is not None and catalog.holds_algebra(algebra.place, algebra.primes)

    def reader_of(self, field: Field) -> TypedField:
        """A field that we found, for `--smallest` or a triangle group, has the variable w."""
        is_named = self["smallest"] is None and self["triangle"] is None
        return self.typed if is_named else TypedField.of(field)

    def ideal(self, option: str, field: Field) -> Ideal:
        """The unit ideal, if the option is not given."""
        return {} if self[option] is None else self.reader_of(field).ideal(self[option])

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
        return algebra.eichler_order(self.ideal("level", algebra.field) or 1, self["order_type"])

    @property
    def _names(self) -> dict[str, Quaternion]:
        """Typed elements may use the generators of the group that we go on from."""
        group = self.start.group if self.start else None
        return {**generator_names(group.generators), **group.names} if group else {}

    def known_fields(self) -> list[Field]:
        """The field, if one is named for all the algebras."""
        return [self.typed.field] if self["smallest"] is None else []

    def orders(self) -> Iterator[Order]:
        return map(self.order_in, self.algebras())


def _obstacle_to_maximal_order(algebra: QuaternionAlgebra) -> str | None:
    if algebra.field.degree > limits.LATTICE_DEGREE:
        return f"maximal orders end at degree {limits.LATTICE_DEGREE}"
    return None if algebra.ramification.known else "the finite ramification is unknown"
