"""A code's points, in their tiles."""

import numpy as np
from matplotlib.axes import Axes

from fuchsian.catalog.record.sections.code import size_text
from fuchsian.codes.codebooks.listed import ListedCode
from fuchsian.domains.sketch.arcs import Matrices, Points, View, coordinates

from . import plane
from .scene import Scene

_ACCENT = "#C4452D"
_MOST_LISTED_PAIRS = 1 << 14
_MOST_RANKED_PAIRS = 161  # the words of length up to 4 in two generators
_MOST_NUMBERED = 32
_DOTS_ACROSS = 100


def draw(axes: Axes, scene: Scene) -> None:
    code, tile = scene.record.code, scene.tile
    most = _MOST_LISTED_PAIRS if isinstance(code, ListedCode) else _MOST_RANKED_PAIRS
    pairs = range(min(code.size // 2, most))
    paths = (code.path(k) for k in pairs[: plane.tile_budget(tile, 1024)])
    elements, view = np.array([tile.product(path) for path in paths]), scene.view("half-plane")
    points = np.array([complex(float(x), float(y)) for x, y in code.encode_precise(pairs)])
    points = points[np.isfinite(points)]
    # Where true points would cover one another, the schematic tiling shows how they are arranged.
    schematic = tile.schematic and len(_heaps(points)) < len(points)
    if schematic:
        points = view(1j, elements)
    count = len(points)
    if scene.model == "disc":
        middle = complex(points[points.imag.argmax()])
        view, points = view.in_disc(middle), (points - middle) / (points - middle.conjugate())
        plane.frame_disc(axes)
    else:
        _frame_plane(axes, points, scaled=not schematic)
        points = np.concatenate([points, -points])
    if schematic == tile.schematic:
        _draw_tiles(axes, scene, view, elements)
    if code.size <= _MOST_NUMBERED:
        _number(axes, scene, points)
    size = min(4, 40 / np.sqrt(len(points)))
    axes.plot(
        *coordinates(points).T, "o", color=_ACCENT, ms=size, mew=0, zorder=5, label="codewords"
    )
    part = "" if 2 * count == code.size else f" (the first {count:,} pairs)"
    title = f"{size_text(code.size)} points{part}, depth {code.depth}"
    plane.finish(axes, scene.title(title) if schematic else title)


def _frame_plane(axes: Axes, points: Points, scaled: bool) -> None:
    width = 1.2 * max(np.abs(coordinates(points)).max(), 1e-30)
    height = max(1.2 * points.imag.max(), 0.7 * width)
    axes.set(aspect="equal", xlim=(-width, width), ylim=(-height, height), xlabel="Re", ylabel="Im")
    axes.axhline(0, color=plane.INK, lw=0.5)
    if not scaled:
        axes.set(xticks=[0], yticks=[0])


def _draw_tiles(axes: Axes, scene: Scene, view: View, elements: Matrices) -> None:
    elements = elements[np.abs(elements).max(axis=(1, 2)) < 1e7]
    if len(elements):
        lines = plane.outlines(view, scene.tile, elements)
        plane.fill(
            axes,
            lines if view.is_disc else lines + [-line for line in lines],
            facecolors=plane.DOMAIN_FILL,
            edgecolors=plane.TILE_EDGE,
            linewidths=0.4,
            label="their tiles",
        )


def _heaps(points: Points) -> list[list[int]]:
    """The points' numbers, in groups that show as one dot each."""
    dot = np.abs(points).max() / _DOTS_ACROSS
    left, heaps = np.arange(len(points)), []
    while len(left):
        near = np.abs(points[left] - points[left[0]]) <= dot
        heaps.append(left[near].tolist())
        left = left[~near]
    return heaps


def _number(axes: Axes, scene: Scene, points: Points) -> None:
    """Each dot's index or name, and every index of a dot that stands for several points."""
    code, half = scene.record.code, scene.record.code.size // 2
    names = [scene.name(code.element(k)) if scene.names else None for k in range(half)]
    names += [name and "-" + name for name in names]
    page = plane.lettering(axes, points)
    page.reserve(points, 0.5)
    for heap in _heaps(points):
        text = ",".join(names[k] or str(k) for k in heap)
        text = text if len(heap) <= 3 else rf"\times{len(heap)}"
        towards = np.exp(0.25j * np.pi) * (1 if points[heap[0]].imag > 0 else -1)
        plane.write(axes, page.place(text, points[heap[0]], towards))
