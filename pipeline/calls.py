"""The stages, as Python calls. Keywords have the names of the flags: `max_depth=3`."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack, overload

from fuchsian.catalog.record.record import Record
from fuchsian.catalog.store.catalog import Catalog
from fuchsian.support.files import PathLike
from fuchsian.support.host import public_call
from fuchsian.support.options import with_keywords

from .options import CodeOptions, GroupOptions, RateOptions
from .stages import Plan, records

if TYPE_CHECKING:
    from fuchsian.algebra.fields.field import Field
    from fuchsian.catalog.writing import Recordable


Start: TypeAlias = "Recordable | Field | None"  # what a stage goes on from


def _one_or_all(found: Iterable[Record], count: int | None) -> Record | list[Record]:
    listed = list(found)
    return listed[0] if count is None else listed


@public_call
@with_keywords(RateOptions)
def algebras(*, count: int | None = None, **options: Unpack[RateOptions]) -> list[Record]:
    """Admissible algebras: division algebras (a, b | F) that split at exactly one real place.

    These are the algebras whose units are cocompact Fuchsian groups (Voight, Quaternion Algebras,
    chapter 38). With `count`, they come by increasing discriminant.

    >>> [record.algebra.ramification.discriminant_norm for record in algebras(degree=1, count=3)]
    [6, 10, 14]
    """
    return list(records("algebra", count, **options))


@overload
def rate(
    start: Start = None, /, *, count: None = None, **options: Unpack[RateOptions]
) -> Record: ...
@overload
def rate(start: Start = None, /, *, count: int, **options: Unpack[RateOptions]) -> list[Record]: ...
@public_call
@with_keywords(RateOptions)
def rate(
    start: Start = None, /, *, count: int | None = None, **options: Any
) -> Record | list[Record]:
    """An algebra, an order in it, and its certified code rate; with `count`, a list of them.

    The rate is the dimension of the variety N(x) = 1 in the 4n integers of an element x of the
    order. The paper's main theorem bounds it below by 3n, and the certificate shows that it is 3n.

    >>> rate(degree=5).rate
    15
    """
    return _one_or_all(records("rate", count, **{"record": start, **options}), count)


@overload
def group(
    start: Start = None, /, *, count: None = None, **options: Unpack[GroupOptions]
) -> Record: ...
@overload
def group(
    start: Start = None, /, *, count: int, **options: Unpack[GroupOptions]
) -> list[Record]: ...
@public_call
@with_keywords(GroupOptions)
def group(
    start: Start = None, /, *, count: int | None = None, **options: Any
) -> Record | list[Record]:
    """As `rate`, with a group and its Dirichlet domain, proved by Poincaré's polygon theorem.

    Unless another is named, the group is that of the order's units of norm 1, modulo ±1 (Voight,
    Computing fundamental domains for Fuchsian groups, 2009).

    >>> print(group(field="Q", a=3, b=-1).group.signature)
    (0; 2,2,3,3)
    """
    return _one_or_all(records("group", count, **{"record": start, **options}), count)


@overload
def code(
    start: Start = None, /, *, count: None = None, **options: Unpack[CodeOptions]
) -> Record: ...
@overload
def code(start: Start = None, /, *, count: int, **options: Unpack[CodeOptions]) -> list[Record]: ...
@public_call
@with_keywords(CodeOptions)
def code(
    start: Start = None, /, *, count: int | None = None, **options: Any
) -> Record | list[Record]:
    """As `group`, with a word graph and a Fuchsian code.

    The code is the paper's: the points ±g(τ), for a point τ and `size`/2 elements g of the group.

    With a record, it goes on from the stored algebra or group.

    >>> code(group(degree=3), size=8, objective="depth").code
    <code: 8 points, depth 1>
    >>> small = code(takeuchi="T2", size=4, objective="depth").code
    >>> small.decode(small.encode([3, 0]))
    array([3, 0])
    """
    return _one_or_all(records("code", count, **{"record": start, **options}), count)


@overload
def build(
    catalog: PathLike = ...,
    replace: bool = ...,
    *,
    count: None = None,
    **options: Unpack[CodeOptions],
) -> Record: ...
@overload
def build(
    catalog: PathLike = ..., replace: bool = ..., *, count: int, **options: Unpack[CodeOptions]
) -> list[Record]: ...
@public_call
@with_keywords(CodeOptions)
def build(
    catalog: PathLike = "fuchsian.db",
    replace: bool = False,
    *,
    count: int | None = None,
    **options: Any,
) -> Record | list[Record]:
    """As `code`, and each record is stored in the catalogue as soon as it is proved.

    >>> import fuchsian, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     record = build(f"{folder}/my.db", takeuchi="T1", size=4, objective="depth")
    ...     fuchsian.load(f"{folder}/my.db", "T1") == record
    True
    """
    found = []
    with Catalog(catalog, create=True) as opened:
        for record in records("code", count, **options):
            opened.store(record, replace)
            found.append(record)
    return _one_or_all(found, count)


@public_call
def takeuchi(
    e: int | None = None,
    degree: int | None = None,
    rate: int | None = None,
    triangles: bool = False,
) -> list[Record]:
    """The arithmetic groups of signature (1;e) that pass the filters, without their domains.

    There are 71 with e finite (Takeuchi, Arithmetic Fuchsian groups with signature (1;e), 1983).
    With `triangles`, the compact arithmetic triangle groups instead, by commensurability class.

    >>> [record.label for record in takeuchi(rate=15)]
    ['e11d14641D1a']
    """
    if triangles:
        from .triangles import arithmetic_triangles

        return arithmetic_triangles(e, degree, rate)
    from fuchsian.groups.kinds.takeuchi import TakeuchiGroup
    from fuchsian.groups.triples.table import takeuchi_groups

    groups = map(TakeuchiGroup.listed, takeuchi_groups(e, degree, rate))
    return list(map(Plan("algebra").record_of, groups))
