"""The label is that of the objects and the choices."""

from fuchsian.catalog.record.record import Record
from fuchsian.support.errors import require

from .claim import claim


@claim("format label choices")
def label(record: Record) -> None:
    own = record.own_label()
    require(record.label == own, "label", f"the data has the label {own}")
