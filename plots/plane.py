"""Drawing on one model of the hyperbolic plane: its frame, tiles, lines and labels."""

import colorsys
from collections.abc import Iterable
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Circle

from fuchsian.domains.sketch.arcs import IDENTITY, Matrices, Points, View, arcs, coordinates, within
from fuchsian.domains.sketch.lettering import Label, Lettering
from fuchsian.domains.sketch.tile import Tile

from .scene import Scene

DOMAIN_FILL = "#FFF1C9"
TILE_EDGE = "#44607A"
INK = "#222222"
CIRCLE = np.exp(2j * np.pi * np.arange(256) / 256)
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#B8860B", "#6A3D9A", "#56B4E9")
_CM_COLOURS = ("#C4162D", "#111111", "#7A1FA2", "#E69F00", "#00796B")
_POINT_BUDGET = 160_000  # on the outlines of one picture's tiles
_FONT = 9
_MOST_LISTED_LENGTHS = 8


def colour(number: int, count: int) -> Any:
    """One of so many colours. None is too pale for a line, or as dark as the ink."""
    if count <= len(_COLOURS):
        return _COLOURS[number]
    return colorsys.hsv_to_rgb((0.57 + number * 0.381966) % 1, 0.9, 0.72 - 0.14 * (number % 2))


def frame_disc(axes: Axes) -> None:
    axes.add_patch(Circle((0, 0), 1, fill=False, color=INK, lw=0.8, zorder=4))
    axes.set(aspect="equal", xlim=(-1.05, 1.05), ylim=(-1.05, 1.05))
    axes.set_axis_off()


def frame(axes: Axes, scene: Scene) -> View:
    """The whole disc, or the part of the half-plane that holds the domain."""
    view = scene.group_view
    if view.is_disc:
        frame_disc(axes)
        return view
    low, high = scene.tile.window(view)
    axes.set(aspect="equal", xlim=(low.real, high.real), ylim=(0, high.imag))
    axes.set(xlabel="Re", ylabel="Im")
    return view


def finish(axes: Axes, title: str) -> None:
    """The title, and under the picture a legend of whatever has a label."""
    axes.set_title(title, size=10)
    handles, labels = axes.get_legend_handles_labels()
    if handles:
        axes.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            borderaxespad=4.5 if axes.axison else 0,  # past the ticks and the axis label
            ncols=max(1, min(4, 45 // (max(map(len, labels)) + 2))),
            frameon=False,
            fontsize=8,
            columnspacing=1.2,
            handletextpad=0.4,
        )


def tile_budget(tile: Tile, most: int) -> int:
    """How many tiles can be drawn in a moment."""
    return max(1, min(most, _POINT_BUDGET // (3 * len(tile.outline))))


def outlines(view: View, tile: Tile, elements: Matrices = IDENTITY[None]) -> list[Points]:
    """One closed line for each element's tile. The first tiles are the largest, so the finest."""
    lines: list[Points] = []
    while len(lines) < len(elements):
        batch = elements[len(lines) : 4 * len(lines) + 4]
        samples = int(np.clip(_POINT_BUDGET // (3 * len(batch) * len(tile.outline)), 3, 48))
        lines.extend(arcs(view(tile.outline, batch), samples).reshape(len(batch), -1))
    return lines


def fill(axes: Axes, lines: Iterable[Points], **style: Any) -> None:
    axes.add_collection(PolyCollection(list(map(coordinates, lines)), **style), autolim=False)


def draw_edges(axes: Axes, edges: Points, **style: Any) -> None:
    samples = int(np.clip(_POINT_BUDGET // (4 * max(1, len(edges))), 5, 48))
    lines = LineCollection(list(coordinates(arcs(edges, samples))), **style)
    axes.add_collection(lines, autolim=False)


def draw_geodesics(axes: Axes, scene: Scene, view: View, elements: Matrices, width: float) -> None:
    """The scene's closed geodesics in these elements' tiles, with a colour for each length."""
    for number, (length, edges) in enumerate(scene.geodesics):
        moved = view(edges, elements[: max(1, _POINT_BUDGET // (5 * len(edges)))])
        draw_edges(
            axes,
            moved.reshape(-1, 3),
            colors=[colour(number, len(scene.geodesics))],
            linewidths=width,
            label=f"length {length}" if number < _MOST_LISTED_LENGTHS else None,
            zorder=3.5 - number / len(scene.geodesics),
        )


def mark_cm_points(axes: Axes, scene: Scene, view: View, elements: Matrices) -> Points:
    """The scene's CM points in these elements' tiles. They shrink towards the boundary."""
    marked = [np.zeros(0, complex)]
    for (name, points), ink in zip(scene.cm_points, cycle(_CM_COLOURS)):
        z = visible(
            axes, view(points, elements[: _POINT_BUDGET // (20 * len(points) + 1) + 1]).ravel()
        )
        scale = 1 - abs(z) ** 2 if view.is_disc else z.imag / z.imag.max(initial=1e-300)
        sizes = 30 * (scale**1.5 if len(elements) > 1 else 1)
        axes.scatter(z.real, z.imag, sizes, ink, linewidths=0, zorder=6.5)
        axes.plot([], [], "o", color=ink, ms=5, label=f"CM, D = {name}")
        marked.append(z)
    return np.concatenate(marked)


def corners(axes: Axes) -> tuple[complex, complex]:
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    return complex(left, bottom), complex(right, top)


def visible(axes: Axes, points: Points) -> Points:
    return within(points, *corners(axes))


def em(axes: Axes) -> float:
    """The size of a label's letters, in the units of the picture."""
    low, high = corners(axes)
    box = axes.get_position(original=True).transformed(axes.figure.transSubfigure)
    per_dot = max((high - low).real / box.width, (high - low).imag / box.height)
    return float(_FONT * per_dot * axes.figure.dpi / 72)


def lettering(axes: Axes, ink: Points) -> Lettering:
    return Lettering(em(axes), *corners(axes), ink)


def write(axes: Axes, label: Label | None, ink: Any = INK) -> None:
    if label is None:
        return
    x, y = label.place.real, label.place.imag
    axes.text(x, y, f"${label.text}$", size=_FONT, color=ink, ha="center", va="center", zorder=7)
    if label.leader:
        axes.plot(*coordinates(np.array(label.leader)).T, color=ink, lw=0.4, zorder=4)
