"""A code's points, in their tiles."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from fuchsian.catalog.record.sections.code import size_text
from fuchsian.codes.codebooks.listed import ListedCode
from fuchsian.codes.orbit.mirror import Mirror
from fuchsian.domains.sketch.arcs import Matrices, Points, View, coordinates

from . import plane
from .scene import Scene

_ACCENT = "#C4452D"
_MOST_LISTED = 1 << 14
_MOST_RANKED = 161  # the words of length up to 4 in two generators
_MOST_NUMBERED = 32
_DOTS_ACROSS = 100


def draw(axes: Axes, scene: Scene) -> None:
    code, tile = scene.record.code, scene.tile
    most = _MOST_LISTED if isinstance(code, ListedCode) else _MOST_RANKED
    numbers, mirror = range(min(code.element_count, most)), code.mirror
    paths = (code.path(k) for k in numbers[: plane.tile_budget(tile, 1024)])
    elements, view = np.array([tile.product(path) for path in paths]), scene.view("half-plane")
    points = np.array([complex(float(x), float(y)) for x, y in code.encode_precise(numbers)])
    points = points[np.isfinite(points)]
    # Where true points would cover one another, the schematic tiling shows how they are arranged.
    schematic = tile.schematic and len(_heaps(points)) < len(points) and mirror.is_paired
    if schematic:
        points = view(1j, elements)
    part = "" if len(points) == code.element_count else f" (the first {len(points):,} elements)"
    if scene.model == "disc" and mirror.is_paired:  # a circle's code is in the disc already
        middle = complex(points[points.imag.argmax()])
        view, points = view.in_disc(middle), (points - middle) / (points - middle.conjugate())
        plane.frame_disc(axes)
    else:
        points = np.concatenate([points, -points]) if mirror.is_paired else points
        _frame_plane(axes, points, mirror, scaled=not schematic)
    if schematic == tile.schematic:
        _draw_tiles(axes, scene, view, elements)
    if code.size <= _MOST_NUMBERED:
        _number(axes, scene, points)
    size = min(4, 40 / np.sqrt(len(points)))
    axes.plot(
        *coordinates(points).T, "o", color=_ACCENT, ms=size, mew=0, zorder=5, label="codewords"
    )
    title = f"{size_text(code.size)} points{part}, depth {code.depth}"
    plane.finish(axes, scene.title(title) if schematic else title)


def _frame_plane(axes: Axes, points: Points, mirror: Mirror, scaled: bool) -> None:
    width = 1.2 * max(np.abs(coordinates(points)).max(), 1e-30)
    height = max(1.2 * points.imag.max(), 0.7 * width) if mirror.is_paired else width
    axes.set(aspect="equal", xlim=(-width, width), ylim=(-height, height), xlabel="Re", ylabel="Im")
    if mirror.is_paired:
        axes.axhline(0, color=plane.INK, lw=0.5)
    else:
        axes.add_patch(Circle((0, 0), float(mirror.radius), fill=False, color=plane.INK, lw=0.5))
    if not scaled:
        axes.set(xticks=[0], yticks=[0])


def _draw_tiles(axes: Axes, scene: Scene, view: View, elements: Matrices) -> None:
    code, numbers = scene.record.code, np.flatnonzero(np.abs(elements).max(axis=(1, 2)) < 1e7)
    lines = plane.outlines(view, scene.tile, elements[numbers])
    if code.mirror.is_paired:
        lines += [] if view.is_disc else [-line for line in lines]
    else:
        lines = [
            code.mirror.point(line, k) for line, k in zip(lines, numbers.tolist(), strict=True)
        ]
        # Outside, the tile that holds infinity runs round the circle, and cannot be filled.
        pairs = zip(lines, numbers < code.first_side, strict=True)
        lines = [line for line, inside in pairs if inside or np.ptp(np.unwrap(np.angle(line))) < 6]
    style = {"facecolors": plane.DOMAIN_FILL, "edgecolors": plane.TILE_EDGE, "linewidths": 0.4}
    if lines:
        plane.fill(axes, lines, label="their tiles", **style)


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
    code = scene.record.code
    names = [scene.name(code.element(k)) if scene.names else None for k in range(code.size)]
    names[code.first_side :] = [name and "-" + name for name in names[code.first_side :]]
    page = plane.lettering(axes, points)
    page.reserve(points, 0.5)
    for heap in _heaps(points):
        text = ",".join(names[k] or str(k) for k in heap)
        text = text if len(heap) <= 3 else rf"\times{len(heap)}"
        towards = np.exp(0.25j * np.pi) * (1 if points[heap[0]].imag > 0 else -1)
        plane.write(axes, page.place(text, points[heap[0]], towards))
