"""The sides bound the Dirichlet domain, at its centre, of the group that they generate.

The proof is made when the domain is read, from the centre and the sides alone. Every other key is
compared with what it gives, but for `words`, which belongs to the claim `group`.
"""

from collections.abc import Mapping
from typing import Any

from flint import acb

from fuchsian.algebra.balls import precision
from fuchsian.algebra.text.points import read_centre
from fuchsian.catalog.record import sections
from fuchsian.catalog.record.record import Record
from fuchsian.groups.centres import BITS, is_near
from fuchsian.support.errors import require

from .claim import claim, compare_whole


def compare_domain(name: str, path: str, stored: Mapping[str, Any], domain: Any) -> None:
    compare_whole(name, path, stored, sections.domain.facts(domain), "center sides words")


@claim("domain.* choices.center", when="domain")
def domain(record: Record) -> None:
    compare_domain("domain", "domain", record.data["domain"], record.domain)
    if chosen := record.data["choices"].get("center"):
        with precision(BITS):
            a, b, _, d = record.domain.chart.to_plane()  # affine, and it takes i to the centre
            there = is_near(acb(b, a) / d, record.group, read_centre(chosen))
        require(there, "domain", "its centre is not at choices.center")
