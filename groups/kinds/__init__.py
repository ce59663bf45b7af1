"""The kinds of group, by the names that records give them. Each is a subclass of `Group`."""

from pkgutil import resolve_name
from typing import TYPE_CHECKING

from fuchsian.support.errors import InputError, quoted

if TYPE_CHECKING:
    from fuchsian.groups.group import Group

KINDS = {
    "takeuchi": "takeuchi:TakeuchiGroup",
    "parent": "takeuchi:ParentGroup",
    "units": "units:UnitGroup",
    **dict.fromkeys(("positive", "atkin-lehner", "normalizer", "involutions"), "cosets:CosetGroup"),
    "subgroup": "subgroup:Subgroup",
    "free": "free:FreeGroup",
    "triangle": "triangle:TriangleGroup",
    "matrices": "matrices:MatrixGroup",
    "thin": "thin:ThinGroup",
    "salem": "salem:SalemGroup",
}
# The groups of an order, by the names that `--group` takes.
ORDER_GROUPS = {"norm-one": "units"} | {k: k for k in ("positive", "atkin-lehner", "normalizer")}
# The subgroups, by the `definition` in their records.
SUBGROUPS = {
    "generators": "subgroup:GeneratedSubgroup",
    "principal": "congruence:CongruenceSubgroup",
    "gamma1": "congruence:Gamma1",
}


def kind_named(name: str, table: dict[str, str] = KINDS) -> "type[Group]":
    if name not in table:
        raise InputError(f"there is no kind of group {quoted(name)}")
    kind: type[Group] = resolve_name(f"{__name__}.{table[name]}")
    return kind
