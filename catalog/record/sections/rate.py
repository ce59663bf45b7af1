"""The section `rate`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.rate.normic import NormicSystem
from fuchsian.catalog.record.values import Section, ring
from fuchsian.groups.group import Lines

if TYPE_CHECKING:
    from fuchsian.catalog.record.record import Record


def write(record: Record) -> Section:
    return {"value": 3 * record.field.degree, "certificate": record.certificate}


def read(section: Section, order: Order) -> NormicSystem:
    return NormicSystem(order, ring(order.algebra.field, section["certificate"]["w_on_integers"]))


def describe(data: Section, status: str) -> Lines:
    degree = data["field"]["degree"]
    system = f"{degree} quadric{'s' * (degree > 1)} in {4 * degree} integers"
    return [("rate", f"{data['rate']['value']}, {status}: the dimension of {system}")]
