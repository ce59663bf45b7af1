"""The section `area`, which a record with no group has wherever the formula is cheap."""

from flint import fmpq

from fuchsian.catalog.record.values import Section, rational
from fuchsian.groups.group import Lines

from .domain import area_text


def write(over_pi: fmpq) -> Section:
    return {"over_pi": over_pi}


def read(section: Section) -> fmpq:
    return rational(section["over_pi"])


def describe(data: Section, status: str) -> Lines:
    order = "the order" if "order" in data else "a maximal order"
    return [("area", f"{area_text(data['area']['over_pi'])}, for the norm-one group of {order}")]
