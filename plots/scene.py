"""What a picture of a record shows, and how the domain's chart is laid on the page."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.mathtext import MathTextParser

from fuchsian.algebra.balls import precision
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.catalog.record.record import Record
from fuchsian.codes.orbit.frames import first_placement
from fuchsian.domains.sketch.arcs import IDENTITY, Points, View
from fuchsian.domains.sketch.tile import Tile, tile_of
from fuchsian.domains.sketch.tracks import track
from fuchsian.support.errors import InputError, LimitError, quoted
from fuchsian.support.host import cached_property
from fuchsian.support.progress import note, tracked

DRAWN_GEODESICS = 1000


@dataclass(frozen=True)
class Scene:
    """A record, with the arguments of `plot`. A model of None leaves the choice to the picture."""

    record: Record
    model: str | None = None
    max_length: float | None = None
    names: Mapping[str, Quaternion] = field(default_factory=dict)
    discriminants: Sequence[Any] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.names, Mapping):
            raise InputError("the names must be a dict from formulas in TeX to elements")
        for name, element in self.names.items():
            if not isinstance(element, Quaternion) or element.algebra != self.record.algebra:
                raise InputError(f"{quoted(name)} must name a quaternion of the group's algebra")
            try:
                MathTextParser("path").parse(f"${name}$")
            except ValueError:
                raise InputError(f"Matplotlib cannot set the formula {quoted(name)}") from None

    @cached_property
    def tile(self) -> Tile:
        return tile_of(self.record.domain)

    @property
    def group_view(self) -> View:
        """For all pictures but the code's. A group of matrices is seen where they act."""
        if self.record.group.embedding and self.model != "disc" and not self.tile.schematic:
            return self.tile.plane
        return self.view(self.model or "disc")

    def view(self, model: str) -> View:
        """The disc, or the half-plane: the code's if there is one, and otherwise the group's."""
        record = self.record
        if model == "disc":
            return self.tile.disc
        if self.tile.schematic:
            return View(IDENTITY)
        if record.has("code"):
            placement = record.code.placement
        else:
            placement = first_placement(record.domain, record.group, None)
        return View(np.reshape(placement.doubles[1], (2, 2)))

    def name(self, element: Quaternion) -> str | None:
        """The user's name for an element, modulo scalars, or one made from its inverse's."""
        for name, named in self.names.items():
            if (element * named.conjugate()).is_scalar():
                return name
        for name, named in self.names.items():
            if (element * named).is_scalar():
                power = re.fullmatch(r"(\\?[^\W\d_]+)(?:\^\{?(\d+)\}?)?", name)
                return f"{power[1]}^{{-{power[2] or 1}}}" if power else f"({name})^{{-1}}"
        return None

    @cached_property
    def geodesics(self) -> list[tuple[str, Points]]:
        """Each length up to the bound, with the edges of its geodesics in the domain."""
        rows = [] if self.max_length is None else self.record.group.geodesics(self.max_length)
        if (count := sum(row.multiplicity for row in rows)) > DRAWN_GEODESICS:
            raise LimitError(
                f"{count:,} geodesics are past the limit of {DRAWN_GEODESICS:,} for a picture"
            )
        if self.max_length is not None and not rows:
            note(f"no closed geodesic is as short as {self.max_length}")
        return [
            (f"{row.length:.4g}", np.concatenate([track(self.tile, w) for w in row.words]))
            for row in tracked(rows, "tracing geodesics", 1)
        ]

    @cached_property
    def cm_points(self) -> list[tuple[str, Points]]:
        """Each discriminant, with its points in the domain."""
        domain, found = self.record.domain, []
        for discriminant in self.discriminants:
            if not (points := self.record.group.cm_points(discriminant)):
                note(f"the curve has no CM point of discriminant {discriminant}")
            with precision(2 * domain.working_bits):
                matrices = [domain.chart.accurate_matrix(p.element) for p in points]
                fixed = [
                    complex((a - d) / (2 * c), (4 - (a + d) * (a + d)).sqrt() / abs(2 * c))
                    for a, _, c, d in matrices
                ]
            found.append((str(discriminant), np.array(fixed, complex)))
        return found

    def title(self, text: str) -> str:
        return text + " (not to scale)" * self.tile.schematic
