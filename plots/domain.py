"""The domain, with its side pairing, its centre, its cone points and its ends."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from fuchsian.catalog.record.sections.domain import area_text
from fuchsian.domains.sketch.arcs import IDENTITY, Points, View, coordinates, segments
from fuchsian.domains.sketch.lettering import arrowhead, side_name

from . import plane
from .scene import Scene

_MOST_NAMED_SIDES = 48
_MOST_CONE_POINTS = 400
_CONE_MARKS = {2: "d", 3: "^", 4: "s", 5: "p", 6: "h"}


def draw(axes: Axes, scene: Scene) -> None:
    view, tile = plane.frame(axes, scene), scene.tile
    shape, letters, sides = tile.domain.signature, tile.domain.letters, view(tile.sides)
    named = len(letters) <= _MOST_NAMED_SIDES
    if view.is_disc:
        # There is room for the names outside, and a small domain is enlarged.
        reach = np.abs(view(tile.outline)).max() * (1.25 if named else 1.05)
        reach = reach if reach < 0.7 else max(reach, 1.05)
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach))
    elif named:  # the names of short sides find room under the real axis
        axes.set_ylim(bottom=-4.5 * plane.em(axes))
        axes.set_yticks([y for y in axes.get_yticks() if 0 <= y <= axes.get_ylim()[1]])
        axes.axhline(0, color=plane.INK, lw=0.5)
    plane.fill(axes, plane.outlines(view, tile), facecolors=plane.DOMAIN_FILL, zorder=0.9)
    # Where geodesics are drawn, the colours are theirs.
    colours = [
        "0.35" if scene.geodesics else plane.colour(abs(k) - 1, max(letters)) for k in letters
    ]
    plane.draw_edges(axes, sides, colors=colours, linewidths=1.6 if named else 0.8, zorder=2.4)
    if shape.funnels:
        mouths, style = view(tile.funnel_mouths()), {"capstyle": "round", "linewidths": 3}
        plane.draw_edges(axes, mouths, colors=plane.INK, zorder=4, label="funnel", **style)
    marks = _mark_points(axes, scene, view, 6 if named else 3)
    if named:
        _name_sides(axes, scene, view, colours, marks)
    elif not scene.geodesics:
        _join_pairs(axes, scene, view, colours)
    plane.draw_geodesics(axes, scene, view, IDENTITY[None], 1.1)
    area = f", area {area_text(str(shape.area_over_pi))}" if not shape.funnels else ""
    plane.finish(axes, scene.title(f"{len(letters):,} sides, signature {shape}{area}"))


def _mark_points(axes: Axes, scene: Scene, view: View, size: float) -> Points:
    """The centre, the cone points with a shape for each order, the cusps and the CM points."""
    marked, spare = [view(np.array([1j]))], cycle("o*XP")
    axes.plot(*coordinates(marked[0]).T, "+", color=plane.INK, mew=0.8, zorder=6, label="centre")
    style: dict[str, Any]
    if len(scene.tile.domain.signature.elliptic) <= _MOST_CONE_POINTS:
        for order, points in scene.tile.cone_points().items():
            marked.append(view(points))
            style = {"mfc": "white", "mec": plane.INK, "mew": 0.7, "ms": size}
            shape = _CONE_MARKS.get(order) or next(spare)
            axes.plot(*coordinates(marked[-1]).T, shape, zorder=6, label=f"order {order}", **style)
    if len(cusps := plane.visible(axes, view(scene.tile.cusps()))):
        style = {"color": plane.INK, "ms": 0.7 * size, "mew": 0, "clip_on": False}
        axes.plot(*coordinates(cusps).T, "o", zorder=6, label="cusp", **style)
    return np.concatenate([*marked, cusps, plane.mark_cm_points(axes, scene, view, IDENTITY[None])])


def _name_sides(axes: Axes, scene: Scene, view: View, colours: list[Any], marks: Points) -> None:
    """The element across each side, and an arrow that the pairing respects."""
    domain = scene.tile.domain
    lines = [plane.visible(axes, line) for line in scene.tile.lines(view, 257)]
    rim = np.linspace(*axes.get_xlim(), 256) if axes.axison else plane.CIRCLE
    page = plane.lettering(axes, np.concatenate([rim, *(line[::4] for line in lines)]))
    page.reserve(marks, 0.8)
    seen = [k for k, line in enumerate(lines) if len(line) > 2]
    for k in sorted(seen, key=lambda k: abs(lines[k][-1] - lines[k][0])):
        line, letter = lines[k], domain.letters[k]
        if domain.partner[k] != k and abs(line[-1] - line[0]) > 1.5 * page.em:
            head = arrowhead(line, np.sign(letter) * page.em * 0.4)
            plane.fill(axes, [head], facecolors=[colours[k]], linewidths=0, zorder=3)
        name = scene.name(domain.sides[k]) or side_name(letter)
        plane.write(axes, page.beside(name, line), colours[k])


def _join_pairs(axes: Axes, scene: Scene, view: View, colours: list[Any]) -> None:
    """A geodesic from each side to its partner."""
    partner, middles = scene.tile.domain.partner, scene.tile.sides[:, 1]
    own = [k for k, other in enumerate(partner) if k < other]
    plane.draw_edges(
        axes,
        view(segments(middles[own], middles[[partner[k] for k in own]])),
        colors=[colours[k] for k in own],
        linewidths=float(np.clip(6 / np.sqrt(len(partner)), 0.12, 0.6)),
        alpha=0.6,
        zorder=2.2,
        label="paired sides",
    )
