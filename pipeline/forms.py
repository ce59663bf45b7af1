"""The calls for Hecke operators, newforms and CM points."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

from flint import fmpz

from fuchsian.algebra.fields.ideals import ideal_norm
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.text.typed import TypedField, read_field
from fuchsian.forms.newforms import Newform, discriminant_for, newforms_of
from fuchsian.forms.primes import PRIME_NORM, ideals_up_to, prime_names, primes_up_to, read_prime
from fuchsian.support.errors import InputError
from fuchsian.support.host import public_call
from fuchsian.support.limits import whole_number
from fuchsian.support.options import chosen, with_keywords
from fuchsian.support.progress import checkpoint, note

from .options import FormOptions

if TYPE_CHECKING:
    from fuchsian.catalog.writing import Recordable
    from fuchsian.forms.cm import CMPoint
    from fuchsian.forms.hecke import HeckeOperator
    from fuchsian.groups.group import Group

TABLE_NORM = 100_000
_PRIME_NORM = 100


def _group(source: Recordable) -> Group:
    from fuchsian.algebra.orders.order import Order
    from fuchsian.catalog.writing import as_record
    from fuchsian.groups.group import Group

    if isinstance(source, Order):
        return Group(source)
    return source if isinstance(source, Group) else as_record(source).group


@public_call
def hecke(record: Recordable, primes: Any) -> list[HeckeOperator]:
    """The Hecke operator of each prime, on the homology of a norm-one group's curve.

    It is T_P, or the Atkin-Lehner involution W_P if P divides the discriminant or the level.

    >>> import fuchsian
    >>> for operator in hecke(fuchsian.group(a=13, b=2), primes=[2, 3]):
    ...     print(operator.name, operator.norm, operator.charpoly)
    W 2 x^2 - 1
    T 3 x^2 + 2*x - 3
    """
    from fuchsian.forms.hecke import hecke_operator

    group = _group(record)
    if primes is None:
        raise InputError("give the primes of the operators")
    names = prime_names(TypedField.like(group.algebra.given), primes)
    return [hecke_operator(group, name) for name in names]


@public_call
def cm(record: Recordable, discriminant: Any = None) -> list[CMPoint]:
    """The points with CM by exactly the order of this discriminant; without one, the cone points.

    >>> import fuchsian
    >>> points = cm(fuchsian.group(a=3, b=-1), discriminant=-163)
    >>> [p.element.trace() ** 2 - 4 * p.element.norm() for p in points]
    [-163, -163, -163, -163]
    """
    from fuchsian.forms.cm import cm_points

    return cm_points(_group(record), discriminant)


@public_call
@with_keywords(FormOptions)
def newforms(field: Any = "Q", level: Any = None, **options: Unpack[FormOptions]) -> list[Newform]:
    """The Galois orbits of Hilbert newforms of parallel weight 2 over a totally real field.

    Give one `level`, or `max_level_norm` for every level up to that norm. The eigenvalues are
    given at `primes`, or else at all primes up to `max_prime_norm` (by default 100).

    >>> (form,) = newforms("x^2 - x - 1", "5*x - 2", max_prime_norm=11)
    >>> form.level_norm, form.eigenvalues
    (31, [-3, -2, 2, -4, 4])
    """
    return list(stream_newforms(field, level, **options))


def stream_newforms(field: Any = "Q", level: Any = None, **options: Any) -> Iterator[Newform]:
    """As `newforms`, but the forms of each level come as soon as they are found."""
    options = chosen("newforms", options, FormOptions)
    if (level is None) != ("max_level_norm" in options):
        raise InputError("give either --level or --max-level-norm")
    typed = read_field(field)
    primes = _primes(typed, options)
    if level is None:
        return _table(typed, primes, options)
    if options.keys() & {"jobs", "scheduler"}:
        raise InputError("--jobs and --scheduler share out the levels of --max-level-norm")
    ideal = typed.ideal(level)
    return iter(newforms_of(typed, primes, ideal_norm(ideal), ideal))


def _primes(typed: TypedField, options: dict[str, Any]) -> list[Prime]:
    if "primes" not in options:
        most = options.get("max_prime_norm", _PRIME_NORM)
        return primes_up_to(typed.field, whole_number("--max-prime-norm", most, 1, PRIME_NORM))
    if "max_prime_norm" in options:
        raise InputError("give either --primes or --max-prime-norm, not both")
    return [read_prime(typed, name) for name in prime_names(typed, options["primes"])]


def _table(typed: TypedField, primes: list[Prime], options: dict[str, Any]) -> Iterator[Newform]:
    from fuchsian.support.runner import Runner

    most = whole_number("--max-level-norm", options["max_level_norm"], 1, TABLE_NORM)
    ideals = list(ideals_up_to(typed.field, most))
    levels = [ideal for ideal in ideals if discriminant_for(typed.field, ideal) is not None]
    if len(levels) < len(ideals):
        note(
            f"{len(ideals) - len(levels):,} of the {len(ideals):,} levels are left out: the degree "
            "is even and no prime divides them exactly once, so no Shimura curve carries them"
        )
    with Runner(options.get("jobs"), options.get("scheduler")) as runner:
        work = partial(newforms_of, typed, primes, int(fmpz.primorial_ui(most)))
        for done, forms in enumerate(runner.map(work, levels), 1):
            runner.progress = f"{done:,} of {len(levels):,} levels"
            checkpoint(runner.progress)
            yield from forms
