"""The options that name a subject, and which of them go together."""

from collections.abc import Mapping
from itertools import permutations
from typing import Any

from fuchsian.catalog.store.catalog import Catalog
from fuchsian.groups.kinds import ORDER_GROUPS
from fuchsian.support import limits
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.options import options_of

from .options import AlgebraChoice, CodeOptions, Count, GroupChoice, OrderChoice
from .start import Start

_OPTIONS = {item.key: item for item in (*options_of(CodeOptions), *options_of(Count))}
_NAMING = [k for t in (AlgebraChoice, OrderChoice, GroupChoice, Count) for k in t.__annotations__]
_CONGRUENCES = ("principal", "gamma1")


class SubjectOptions:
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
        self.names_own_order = any(key in OrderChoice.__annotations__ for key in self.given)
        if start and not self.own_group:
            self._keep(start.group_options())
        self.most_area: float = self["max_area"] or limits.AREA

    def _keep(self, earlier: Mapping[str, Any]) -> None:
        """The earlier kind of group carries over to another order, and holds a subgroup."""
        if all(self[key] is None for key in ("group", "involutions", *_CONGRUENCES)):
            self._options |= earlier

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
                "name a subject, for instance with --degree, --field, --takeuchi or --matrices"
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
        for key in self._options.keys() & {"count", "smallest"}:
            limits.whole_number("the count", self[key], 1, limits.COUNT)
        if self["new"] and self.catalog is None:
            raise InputError("--new needs --catalog, to know which algebras are not new")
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
