"""From objects to their proved record."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.algebra.quaternions.ramification import check_admissible
from fuchsian.algebra.rate.normic import NormicSystem
from fuchsian.groups.covolume import cheap_covolume
from fuchsian.groups.group import Group
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.host import collector_paused

from .claims.verifier import prove
from .record.record import Record

if TYPE_CHECKING:
    from fuchsian.codes.codebooks.code import Code
    from fuchsian.domains.domain import Domain
    from fuchsian.domains.graphs.word_graph import WordGraph

    Recordable = Record | QuaternionAlgebra | Order | Group | Domain | Code


def as_record(thing: object) -> Record:
    """The proved record of an algebra, order, group, domain or code; a record is proved first."""
    if isinstance(thing, Record):
        return thing.trusted()
    if isinstance(thing, QuaternionAlgebra | Order):
        algebra = thing.algebra if isinstance(thing, Order) else thing
        if not algebra.is_modular:
            check_admissible(algebra)
    if isinstance(thing, QuaternionAlgebra):
        return record_of(thing)
    if isinstance(thing, Order):
        order = thing.algebra.order(thing.basis) if thing.kind == "generated" else thing
        return record_of(thing.algebra, order, rate=True)
    subject = owner_of(thing)
    if isinstance(subject, Record):
        return subject.trusted()
    if (
        isinstance(subject.owner, Record)
        and subject.owner.has("domain")
        and not subject.owner.has("code")
    ):
        return subject.owner
    return group_record(subject.moved(subject.chosen_centre, subject.domain))


def owner_of(thing: object) -> Group | Record:
    """The group itself, the group of a domain, or the record of a code."""
    owner = thing if isinstance(thing, Group) else getattr(thing, "owner", None)
    if isinstance(owner, Record) and not (owner.has("code") and owner.code == thing):
        return owner.group
    if isinstance(owner, Group | Record):
        return owner
    raise InputError(
        f"{quoted(thing)} is not a record, algebra, order, group, domain or code; "
        "`load` reads a record from a file"
    )


def group_record(
    group: Group, coded: tuple[Code, WordGraph, dict[str, Any]] | None = None
) -> Record:
    """The record of a group that has its domain; and of a code, with its graph and choices."""
    order = group.order if group.has_order else None
    return record_of(group.algebra, order, group, rate=True, coded=coded)


@collector_paused()
def record_of(
    algebra: QuaternionAlgebra,
    order: Order | None = None,
    group: Group | None = None,
    *,
    rate: bool = False,
    coded: tuple[Code, WordGraph, dict[str, Any]] | None = None,
) -> Record:
    """The record of these objects, once every claim of it is proved."""
    if group is not None and group.by_membership and not group.has_domain:
        order, group = group.order, None  # without its domain, it says no more than its order
    objects: dict[str, Any] = {"field": algebra.field, "algebra": algebra}
    choices, known = dict[str, Any](), dict[str, Any]()
    if order is not None:
        objects["order"] = order
        if rate:
            objects["rate"] = NormicSystem(order, algebra.field.integers)
    if group is not None:
        objects["group"] = group
        known = {"generators": group.defining_generators, "relatives": {}}
        if group.has_domain:
            objects["domain"] = group.domain
            known = {"generators": group.generators, "relatives": group.relative_domains}
            choices = {"center": group.chosen_centre.texts} if group.chosen_centre else {}
    elif (area := cheap_covolume(algebra, order)) is not None:
        objects["area"] = area
    if coded is not None:
        objects["code"], known["word_graph"], asked = coded
        choices |= asked
    record = Record.of(objects, choices, **known)
    prove(record)
    return record.mark_proved()
