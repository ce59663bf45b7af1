"""From format 1 to format 2, for records and catalogues. Nothing else knows of format 1.

The migration adds only what format 1 left unsaid, and changes nothing that a record states but
for one kind of wrong label. So a false record stays false, and its proof then fails.
"""

from contextlib import suppress
from sqlite3 import Connection
from typing import Any

from fuchsian.algebra.orders.check import check_order
from fuchsian.algebra.orders.classes import has_class_group
from fuchsian.groups.labels import algebra_label
from fuchsian.support.errors import ClaimError
from fuchsian.support.host import turn

from . import sections
from .shape import check_shape
from .values import Section, written

# A malformed or false record is passed on as it is, for the schema or the verifier to refuse.
_UNSOUND = (LookupError, TypeError, AttributeError, ValueError, ArithmeticError)
_ARITHMETIC = {"units": True, "takeuchi": True, "free": False}  # these kinds did not say


def upgraded(data: Any) -> Any:
    """A record's data in format 2. Anything but data of format 1 is returned as it is."""
    if not isinstance(data, dict) or type(data.get("format")) is not int or data["format"] != 1:
        return data
    data = {key: dict(item) if isinstance(item, dict) else item for key, item in data.items()}
    data["format"] = 2
    for step in (_state_arithmetic, _state_type):
        with turn, suppress(*_UNSOUND, ClaimError):
            step(data)
    return data


def _state_arithmetic(data: Section) -> None:
    data["group"].setdefault("arithmetic", _ARITHMETIC[data["group"]["kind"]])


def _state_type(data: Section) -> None:
    """Format 1 gave an order of any type the label of the first, unless it stated the type."""
    from fuchsian.algebra.search.orders import with_type

    stored = data["order"]
    if stored["kind"] not in ("maximal", "eichler") or "type" in stored:
        return
    field = sections.field.read(data["field"])
    if not has_class_group(field):
        return
    check_shape(data)
    algebra = sections.algebra.read(data["algebra"], field)
    order = sections.order.read(stored, algebra)
    check_order(order)
    if (typed := with_type(order)).type is not None:
        stored["type"] = written(sections.order.write(typed)["type"])
        old, new = (algebra_label(algebra, x) for x in (order, typed))
        if data["label"].startswith(old):
            data["label"] = new + data["label"].removeprefix(old)


def take_marks(connection: Connection) -> list[tuple[int, str, bool]]:
    """Remove a catalogue's summaries. The result is each record's key, label and mark of proof.

    The marks were in a side table, which a file may lack and version 0.1 did not keep up to date.
    So a mark counts only while it has the checksums of its record and of its summary.
    """
    connection.execute("CREATE TABLE IF NOT EXISTS notes (id, of_record, of_summary, verified)")
    rows = connection.execute(
        "SELECT summaries.id, label, verified IS 1 FROM summaries LEFT JOIN records USING (id) "
        "LEFT JOIN notes ON notes.id = summaries.id AND of_record = records.checksum "
        "AND of_summary = summaries.checksum"
    ).fetchall()
    connection.execute("DROP TABLE notes")
    connection.execute("DROP TABLE summaries")
    return [(key, label, bool(verified)) for key, label, verified in rows]


def outgrows_mark(data: Section) -> bool:
    """Whether an upgraded record makes a claim that the verifier of format 1 took on trust."""
    is_ranked = "code" in data and data["code"]["points"] is None
    return bool(
        data["algebra"]["ramified_primes"] is None
        or "type" in data.get("order", ())
        or data["choices"].get("objective") == "printed"
        or (is_ranked and data["group"]["kind"] != "free")
    )
