"""The section `domain`, which is also the form of a related group's domain."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.catalog.record.values import Section, Written, coordinates, quaternion
from fuchsian.domains.signature import Signature
from fuchsian.groups.group import Lines
from fuchsian.support.progress import tracked

if TYPE_CHECKING:
    from fuchsian.domains.domain import Domain

_SIGNS = str.maketrans("+-", "-+")
# A plain sum of terms, which is negated by turning its signs.
_SUM = re.compile(r"-?[0-9w][0-9w/*^]*( [+-] [0-9w][0-9w/*^]*)*")


def facts(domain: Domain) -> Section:
    """What follows from the centre and the sides."""
    return {
        "pairing": domain.partner,
        "generator_sides": domain.generator_sides,
        "relations": domain.relations,
        "area_over_pi": domain.area_over_pi,
        "genus": domain.genus,
        "elliptic": domain.elliptic,
        "cusps": domain.cusps,
        "funnels": domain.signature.funnels,
        "certified": True,
    }


def write(domain: Domain) -> Section:
    from fuchsian.algebra.quaternions.arrays import QuaternionArray

    words, sides = domain.side_words, QuaternionArray.of(domain.sides).texts()
    section = {"center": domain.centre, "sides": Written(sides), **facts(domain)}
    return section if words is None else {**section, "words": words}


def _is_conjugate(row: list[str], other: list[str]) -> bool:
    return all(map(_SUM.fullmatch, other)) and row == [other[0], *map(_negated, other[1:])]


def _negated(text: str) -> str:
    swapped = text.translate(_SIGNS)
    return text if text == "0" else swapped[1:] if text[0] == "-" else "-" + swapped


def _sides(section: Section, algebra: QuaternionAlgebra) -> list[Quaternion]:
    """A side that is spelt as its partner's conjugate need not be read again."""
    from fuchsian.algebra.quaternions.arrays import QuaternionArray

    rows, earlier = section["sides"], dict(enumerate(section["pairing"]))
    own, places, are_conjugate = list[Any](), list[int](), list[bool]()
    for k, row in enumerate(tracked(rows, "reading the sides", 4096)):
        j = earlier.get(k, k)
        is_conjugate = 0 <= j < k and not are_conjugate[j] and _is_conjugate(row, rows[j])
        are_conjugate.append(is_conjugate)
        places.append(places[j] if is_conjugate else len(own))
        own += [] if is_conjugate else [row]
    pairs = (
        x for row in tracked(own, "reading the sides") for x in coordinates(algebra.field, row)
    )
    array = QuaternionArray.of_coordinates(algebra, pairs)
    return array.taken(places).conjugate(are_conjugate).elements()


def read(section: Section, algebra: QuaternionAlgebra) -> Domain:
    """The only way to a domain is through its proof."""
    from fuchsian.domains.proofs.certify import certify

    centre = quaternion(algebra, section["center"])
    domain = certify(centre, _sides(section, algebra), section["pairing"])
    domain.side_words = list(map(tuple, section["words"])) if "words" in section else None
    return domain


def area_text(over_pi: str | None) -> str:
    if over_pi is None:
        return "infinite"
    top, slash, bottom = over_pi.partition("/")
    return f"{'' if top == '1' else top}π{slash}{bottom}"


def domain_text(section: Section, status: str) -> str:
    shape = Signature(*(section[key] for key in ("genus", "elliptic", "funnels", "cusps")))
    area = area_text(section["area_over_pi"])
    return f"{len(section['sides']):,} sides, signature {shape}, area {area}, {status}"


def describe(data: Section, status: str) -> Lines:
    return [("domain", domain_text(data["domain"], status))]
