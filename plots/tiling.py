"""The tiles nearest to the middle of the page, darker with distance."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from fuchsian.domains.sketch.arcs import moebius, to_disc

from . import plane
from .scene import Scene

_MOST_TILES = 4000
_MOST_MARKS = 24
_REACH = 6.5  # a tile that is farther from the middle is smaller than a pixel


def draw(axes: Axes, scene: Scene) -> None:
    view, tile = plane.frame(axes, scene), scene.tile
    middle = view.preimage(sum(plane.corners(axes)) / 2)
    # A long tile is seen if any part of it is near.
    marks = np.append(tile.landmarks[:: len(tile.landmarks) // _MOST_MARKS + 1], 1j)
    elements = tile.nearest(middle, plane.tile_budget(tile, _MOST_TILES), _REACH, marks)
    distances = 2 * np.arctanh(np.abs(moebius(to_disc(middle) @ elements, marks)).min(axis=1))
    shades = colormaps["Blues"](0.08 + 0.4 * distances / max(distances.max(), 1))
    if not scene.geodesics:  # what lies past the last tile is as dark as that one
        low, high = plane.corners(axes)
        page = np.array([low, complex(high.real, low.imag), high, complex(low.real, high.imag)])
        page = plane.CIRCLE if view.is_disc else page
        plane.fill(axes, [page], facecolors=shades[distances.argmax()])
    plane.fill(
        axes,
        plane.outlines(view, tile, elements),
        facecolors="white" if scene.geodesics else shades,
        edgecolors="0.7" if scene.geodesics else plane.TILE_EDGE,
        linewidths=0.3,
    )
    plane.fill(
        axes,
        plane.outlines(view, tile),
        facecolors=plane.DOMAIN_FILL,
        edgecolors=plane.INK,
        linewidths=0.6,
        zorder=2,
        label="the domain",
    )
    plane.draw_geodesics(axes, scene, view, elements, 0.7)
    plane.mark_cm_points(axes, scene, view, elements)
    plane.finish(axes, scene.title(f"Tiling of signature {tile.domain.signature}"))
