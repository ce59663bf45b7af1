"""The kinds of group, a file each. Nothing outside this folder asks which kind a group has."""

from pkgutil import resolve_name
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fuchsian.groups.group import Group

KINDS = {
    "takeuchi": "takeuchi:TakeuchiGroup",
    "parent": "parent:ParentGroup",
    "units": "units:UnitGroup",
    "positive": "larger:PositiveUnits",
    "atkin-lehner": "larger:AtkinLehnerGroup",
    "normalizer": "larger:Normalizer",
    "subgroup": "subgroup:Subgroup",
    "free": "free:FreeGroup",
    "triangle": "triangle:TriangleGroup",
    "thin": "thin:ThinGroup",
}
# The groups of an order, by the names that `--group` takes.
ORDER_GROUPS = {"norm-one": "units"} | {k: k for k in ("positive", "atkin-lehner", "normalizer")}


def kind_named(name: str) -> "type[Group]":
    kind: type[Group] = resolve_name(f"{__name__}.{KINDS[name]}")
    return kind
