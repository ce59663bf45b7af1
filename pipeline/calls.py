"""The stages, as Python calls. Keywords have the names of the flags: `max_depth=3`."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ParamSpec, Protocol, TypeAlias, Unpack, cast, overload

from fuchsian.catalog.record.record import Record
from fuchsian.catalog.store.catalog import Catalog
from fuchsian.support.files import PathLike
from fuchsian.support.host import public_call
from fuchsian.support.options import with_keywords

from .options import CodeOptions, Count, GroupOptions, RateOptions, Storing
from .stages import records

if TYPE_CHECKING:
    from fuchsian.algebra.fields.field import Field
    from fuchsian.catalog.writing import Recordable

Start: TypeAlias = "Recordable | Field | None"  # what a stage goes on from
_P = ParamSpec("_P")


class _Stage(Protocol[_P]):
    """A call that gives one record, or with `count` or `smallest` a list of them."""

    @overload
    def __call__(self, *start: Any, count: int, **options: Any) -> list[Record]: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, *start: Any, smallest: int, **options: Any) -> list[Record]: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, *start: Any, catalog: PathLike | Catalog, **options: Any) -> Record: ...
    @overload
    def __call__(self, *start: _P.args, **options: _P.kwargs) -> Record: ...


def _stage(table: Any) -> Callable[[Callable[_P, Any]], _Stage[_P]]:
    return lambda call: cast(Any, public_call(with_keywords(table, Count, Storing)(call)))


def _all(
    stage: str, start: Start, catalog: Any = None, replace: bool = False, **options: Any
) -> list[Record]:
    """With a catalogue, each record is stored as soon as it is proved."""
    if catalog is not None and not isinstance(catalog, Catalog):
        catalog = Catalog(catalog, create=True)
    found = []
    for record in records(stage, catalog, **{"record": start, **options}):
        found.append(record)
        if catalog is not None:
            catalog.store(record, replace)
    return found


def _one_or_all(stage: str, start: Start, **options: Any) -> Record | list[Record]:
    found = _all(stage, start, **options)
    return found[0] if options.get("count") is options.get("smallest") is None else found


@public_call
@with_keywords(RateOptions, Count, Storing)
def algebras(start: Start = None, /, **options: Any) -> list[Record]:
    """Admissible algebras: division algebras (a, b | F) that split at exactly one real place.

    These are the algebras whose units are cocompact Fuchsian groups (Voight, Quaternion Algebras,
    chapter 38). With `count`, they lie over one field and come by increasing discriminant. With
    `smallest`, they lie over all fields of the degree and come by increasing covolume.

    >>> [record.algebra.ramification.discriminant_norm for record in algebras(degree=1, count=3)]
    [6, 10, 14]
    """
    return _all("algebra", start, **options)


@_stage(RateOptions)
def rate(start: Start = None, /, **options: Unpack[RateOptions]) -> Any:
    """An algebra, an order in it, and its certified code rate; with `count`, a list of them.

    The rate is the dimension of the variety N(x) = 1 in the 4n integers of an element x of the
    order. The paper's main theorem bounds it below by 3n, and the certificate shows that it is 3n.

    >>> rate(degree=5).rate
    15
    """
    return _one_or_all("rate", start, **options)


@_stage(GroupOptions)
def group(start: Start = None, /, **options: Unpack[GroupOptions]) -> Any:
    """The record of a group and its Dirichlet domain, proved by Poincaré's polygon theorem.

    It starts from a record, field, algebra, order or group, or from the options alone. Unless
    another group is named, it is that of the order's units of norm 1, modulo ±1 (Voight,
    Computing fundamental domains for Fuchsian groups, 2009).

    >>> record = group(field="Q", a=3, b=-1)
    >>> print(record.group.signature, group(record.order, group="normalizer").group.signature)
    (0; 2,2,3,3) (0; 2,4,6)
    """
    return _one_or_all("group", start, **options)


@_stage(CodeOptions)
def code(start: Start = None, /, **options: Unpack[CodeOptions]) -> Any:
    """The record of a Fuchsian code, with its group and a word graph.

    The code is the paper's: the points ±g(τ), for a point τ and `size`/2 elements g of the group.
    The first argument is as in `group`. If it is a record, its options are kept unless you give
    them again.

    >>> code(group(degree=3), size=8, objective="depth").code
    <code: 8 points, depth 1>
    >>> small = code(takeuchi="T2", size=4, objective="depth").code
    >>> small.decode(small.encode([3, 0]))
    array([3, 0])
    """
    return _one_or_all("code", start, **options)


@_stage(CodeOptions)
def build(
    start: "Start | PathLike | Catalog" = None,
    /,
    replace: bool = False,
    **options: Unpack[CodeOptions],
) -> Any:
    """The record of a code, as `code` gives it, stored in a catalogue (by default fuchsian.db).

    The first argument is the catalogue, or else what the code starts from.

    >>> import fuchsian, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     record = build(f"{folder}/my.db", takeuchi="T1", size=4, objective="depth")
    ...     fuchsian.load(f"{folder}/my.db", "T1") == record
    True
    """
    named: dict[str, Any] = {"catalog": "fuchsian.db", "replace": replace}
    if isinstance(start, str | os.PathLike | Catalog):
        named["catalog"], start = start, None
    return _one_or_all("code", start, **named | dict(options))
