"""The options of each stage, as flags of its command and as keywords of its call."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal, Protocol, TypedDict

from fuchsian.codes.options import CodeChoice
from fuchsian.groups.kinds import ORDER_GROUPS
from fuchsian.support import limits
from fuchsian.support.options import Option

if TYPE_CHECKING:
    from fuchsian.catalog.store.catalog import Catalog
    from fuchsian.catalog.writing import Recordable
    from fuchsian.support.files import PathLike


class Exact(Protocol):
    """A field or an element, as a record gives it."""

    def latex(self) -> str: ...


Typed = str | int | Exact
Element = Typed | Sequence[Typed]  # a quaternion, or its four coordinates


# fmt: off
class AlgebraChoice(TypedDict, total=False):
    degree: Annotated[int | None, Option(
        "N", "a small totally real field of this degree", alone=True)]
    field: Annotated[Typed | None, Option(
        "TEXT", "a field as typed: x^3-x^2-2x+1, Q(sqrt5), Qzeta7+, 3.3.49.1", alone=True)]
    cyclotomic: Annotated[int | None, Option(
        "P", "Q(zeta_P)+ with the paper's algebra (a, -1)",
        alone=True, excludes="degree field a b ramified")]
    modular: Annotated[bool | None, Option(
        None, "the modular group PSL2(Z), in the algebra of matrices over Q",
        alone=True, excludes="degree field cyclotomic a b ramified split_place count record")]
    a: Annotated[Typed | None, Option(
        "TEXT", "i^2, in terms of a root of the field's polynomial",
        alone=True, excludes="ramified count")]
    b: Annotated[Typed | None, Option("TEXT", "j^2, likewise")]
    ramified: Annotated[Typed | Sequence[Typed] | None, Option(
        "PRIME", "the finite ramified primes",
        nargs="+", action="extend", alone=True, excludes="count")]
    split_place: Annotated[int | Literal["all"] | None, Option(
        "K", "the split real place, from 1 by increasing root; --count covers them all")]
    record: Annotated["Recordable | None", Option(
        "RECORD", "go on from a record, and keep the choices that it made", spelling="--from",
        alone=True, excludes="degree field cyclotomic a b ramified split_place count")]


class OrderChoice(TypedDict, total=False):
    order: Annotated[str | None, Option(
        None, "the order (default maximal)", choices=("maximal", "natural"))]
    level: Annotated[Typed | None, Option("IDEAL", "an Eichler order of this level")]
    order_type: Annotated[int | None, Option(
        "K", "the K-th conjugacy class of maximal or Eichler orders, from 1")]
    order_generators: Annotated[Sequence[Element] | None, Option(
        "Q", "the order that these quaternions in i, j, k generate over Z_F",
        nargs="+", action="extend", excludes="order level order_type count smallest")]


class GroupChoice(TypedDict, total=False):
    group: Annotated[str | None, Option(
        None, "which group of the order (default norm-one)", choices=tuple(ORDER_GROUPS))]
    involutions: Annotated[Sequence[Typed] | Typed | None, Option(
        "IDEAL", "the norm-one group with the Atkin-Lehner elements of these exact divisors",
        nargs="+", action="extend", excludes="group principal gamma1 count smallest")]
    principal: Annotated[Typed | None, Option(
        "IDEAL", "the principal congruence subgroup of the norm-one group",
        excludes="generators gamma1")]
    gamma1: Annotated[Typed | None, Option(
        "IDEAL", "the subgroup Gamma_1 of the norm-one group", excludes="generators")]
    generators: Annotated[Sequence[Element] | None, Option(
        "Q", "the subgroup that these elements of the order's group generate",
        nargs="+", action="extend", excludes="count smallest")]
    takeuchi: Annotated[str | None, Option(
        "NAME", "the subgroup T^(2) of a group T of signature (1;e): T1 to T7, or a label",
        alone=True, takes="parent")]
    traces: Annotated[Sequence[Typed] | None, Option(
        "TRACE", "T^(2) by the traces of alpha, beta and alpha*beta",
        nargs=3, alone=True, takes="field split_place parent")]
    parent: Annotated[bool | None, Option(
        None, "the group T itself, in place of T^(2)",
        needs="takeuchi traces record", takes="takeuchi traces field split_place record")]
    triangle: Annotated[Sequence[int | float | str] | str | None, Option(
        "ORDER", "the triangle group with these three orders; oo is a cusp",
        nargs="+", alone=True, takes="level principal gamma1")]
    matrices: Annotated[Sequence[Any] | None, Option(
        "M", "the group that these matrices generate, each as [a,b;c,d] with exact entries",
        nargs="+", action="extend", alone=True, takes="field split_place")]
    salem: Annotated[bool | None, Option(
        None, "a group with a small trace: a high rate at a low SNR, in the paper's algebras",
        needs="degree", takes="degree count new")]
    thin: Annotated[bool | None, Option(
        None, "a thin group: any rate at an ordinary SNR, but not the paper's algebras",
        takes="degree field cyclotomic split_place")]
    free: Annotated[bool | None, Option(
        None, "a free group of rank 2, over any field; only it has codes too large to list",
        takes="degree field cyclotomic split_place")]


class DomainChoice(TypedDict, total=False):
    center: Annotated[str | complex | Sequence[Typed | float] | None, Option(
        "POINT", "the centre of the domain and the code, such as i or 0.1+1.2i", nargs="+")]
    max_area: Annotated[float | None, Option(
        "A", f"the largest area to attempt (default {limits.AREA:,.0f}; "
        f"{limits.OPEN_AREA:,.0f} for a code if only a field is named)")]


class RateOptions(AlgebraChoice, OrderChoice, GroupChoice, total=False):
    timeout: Annotated[float | None, Option(
        "SECONDS", "stop after this long, with exit status 3")]


class GroupOptions(RateOptions, DomainChoice, total=False):
    pass


class CodeOptions(GroupOptions, CodeChoice, total=False):
    pass


class Count(TypedDict, total=False):
    """Kept apart, since it turns a call's result into a list."""

    count: Annotated[int | None, Option(
        "K", "K non-isomorphic algebras, small discriminants first")]
    smallest: Annotated[int | None, Option(
        "K", "the K algebras of least covolume over all fields of the degree",
        needs="degree", excludes="count field a b ramified split_place")]
    new: Annotated[bool | None, Option(
        None, "pass over the algebras that the catalogue holds", needs="count smallest")]


class Storing(TypedDict, total=False):
    catalog: Annotated["PathLike | Catalog | None", Option(
        "FILE", "also store the result in this catalogue")]
    replace: Annotated[bool | None, Option(
        None, "overwrite a stored record that has the same label")]


class Parallel(TypedDict, total=False):
    jobs: Annotated[int | None, Option("J", "the number of local processes")]
    scheduler: Annotated[str | None, Option("ADDRESS", "run on this Dask scheduler's workers")]


class FormOptions(Parallel, total=False):
    max_level_norm: Annotated[int | None, Option("B", "every level up to this norm")]
    primes: Annotated[Any, Option(
        "P", "primes of the field, such as 7 or '(11, w + 3)'", nargs="+")]
    max_prime_norm: Annotated[int | None, Option("B", "every prime up to this norm (default 100)")]
# fmt: on


STAGES = {"algebra": RateOptions, "rate": RateOptions, "group": GroupOptions, "code": CodeOptions}
# How --help sorts the options.
HEADINGS = {
    "the field and the algebra": (AlgebraChoice, Count),
    "the order": (OrderChoice,),
    "the group": (GroupChoice,),
    "the domain": (DomainChoice,),
    "the code": (CodeChoice,),
}
