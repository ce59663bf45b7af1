"""From format 1 to format 2, for records and catalogues. Nothing else knows of format 1.

The migration adds only what format 1 left unsaid, and changes nothing that a record states but
for one kind of wrong label. So a false record stays false, and its proof then fails.
"""

from contextlib import suppress
from functools import lru_cache
from sqlite3 import Connection
from typing import Any

from fuchsian.algebra.orders.check import check_order
from fuchsian.algebra.orders.classes import has_class_group
from fuchsian.algebra.orders.order import LatticeOrder
from fuchsian.algebra.orders.types import Types, check_type
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.groups.covolume import cheap_covolume
from fuchsian.groups.labels import algebra_label
from fuchsian.support.errors import ClaimError
from fuchsian.support.host import turn

from . import sections
from .shape import check_shape
from .values import Section, written

# A malformed or false record is passed on as it is, for the schema or the verifier to refuse.
_UNSOUND = (LookupError, TypeError, AttributeError, ValueError, ArithmeticError)
_ARITHMETIC = {"units": True, "takeuchi": True, "free": False}  # these kinds did not say
_HARD_NORM = 10**9  # the search for an isomorphism is known to fail only for larger discriminants


def upgraded(data: Any) -> Any:
    """A record's data in format 2. Anything but data of format 1 is returned as it is."""
    if not isinstance(data, dict) or type(data.get("format")) is not int or data["format"] != 1:
        return data
    data = {key: dict(item) if isinstance(item, dict) else item for key, item in data.items()}
    data["format"] = 2
    for step in (_state_ends, _state_arithmetic, _state_area, _state_type):
        with turn, suppress(*_UNSOUND, ClaimError):
            step(data)
    return data


def _state_arithmetic(data: Section) -> None:
    data["group"].setdefault("arithmetic", _ARITHMETIC[data["group"]["kind"]])


def _state_ends(data: Section) -> None:
    """No domain had cusps, a compact one stated no funnels, and a free group's had no genus."""
    domain = data["domain"] = {"cusps": 0} | data["domain"]
    if domain["genus"] is None and data["group"]["kind"] == "free":
        # Every side ends in a funnel, and the next side round that funnel precedes its partner.
        pairing = domain["pairing"]
        unseen, funnels = set(range(len(pairing))), 0
        while unseen:
            side, funnels = unseen.pop(), funnels + 1
            while (side := (pairing[side] - 1) % len(pairing)) in unseen:
                unseen.remove(side)
        domain.setdefault("funnels", funnels)
        domain["genus"] = max(0, len(pairing) // 2 + 1 - funnels) // 2
    domain.setdefault("funnels", 0)
    if parent := data["group"].get("parent_domain"):
        data["group"]["parent_domain"] = {"cusps": 0, "funnels": 0} | parent


def _state_area(data: Section) -> None:
    """A record with no group had no area."""
    if "group" not in data and (area := cheap_covolume(*_objects(data))) is not None:
        data.setdefault("area", written(sections.area.write(area)))


def _objects(data: Section) -> tuple[QuaternionAlgebra, Any]:
    """The record's algebra, and its order if it has one."""
    check_shape(data)
    algebra = sections.algebra.read(data["algebra"], sections.field.read(data["field"]))
    if "order" not in data:
        return algebra, None
    check_order(order := sections.order.read(data["order"], algebra))
    return algebra, order


def _state_type(data: Section) -> None:
    """Version 0.1 gave an order of any type the label of the first, and 0.2 stated no first type.

    Where 0.2 found no isomorphism to the reference algebra, it counted from the record's own pair.
    """
    from fuchsian.algebra.search.orders import with_type

    stored = data["order"]
    if stored["kind"] not in ("maximal", "eichler") or data["field"]["degree"] == 1:
        return
    if not _may_have_types(data["field"]["polynomial"], data["algebra"]["split_place"]):
        return
    algebra, order = _objects(data)
    if order.type:
        is_large = algebra.ramification.discriminant_norm > _HARD_NORM
        if not (is_large and order.type.images == tuple(algebra.basis[1:3])):
            return
        check_type(order, order.type, QuaternionAlgebra.of_pair(*order.type.reference))
    typed = with_type(LatticeOrder(order.basis))
    data["order"] = {key: value for key, value in stored.items() if key != "type"}
    if typed.type:
        data["order"]["type"] = written(sections.order.write(typed)["type"])
    old, new = (algebra_label(algebra, x) for x in (order, typed))
    if data["label"].startswith(old):
        data["label"] = new + data["label"].removeprefix(old)


@lru_cache(maxsize=256)
def _may_have_types(polynomial: str, place: int) -> bool:
    """The types of any order are a quotient of those with no discriminant."""
    field = sections.field.read({"polynomial": polynomial})
    return has_class_group(field) and Types(field.places[place - 1], []).count > 1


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


def unproved_claims(data: Section) -> list[str]:
    """The claims of an upgraded record that the verifier of format 1 partly took on trust."""
    claims = ["order"] if "type" in data.get("order", ()) else []
    if data["algebra"]["ramified_primes"] is None:
        claims += ["ramification", *data.keys() & {"order"}]
    if "code" in data:
        is_ranked = data["code"]["points"] is None and data["group"]["kind"] != "free"
        if is_ranked or data["choices"].get("objective") == "printed":
            claims += ["points", "depths"]
    return claims
