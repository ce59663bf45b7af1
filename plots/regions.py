"""Where each codeword is decided: by point reduction in colour, and by the nearest point."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Rectangle

from fuchsian.codes.channel.gaussian import Indices
from fuchsian.support.errors import InputError, PrecisionError

from . import plane
from .scene import Scene

_PIXELS = 900
_TINTS = 7


def draw(axes: Axes, scene: Scene) -> None:
    code = scene.record.code
    if not code.resolvable:
        raise PrecisionError("doubles cannot resolve this code, so its regions are not drawn")
    if scene.model == "disc":
        raise InputError("decision regions lie in the plane of the samples, not in the disc")
    points = code.points
    reach = 1.3 * np.abs(points.view(float)).max()
    steps = reach * (2 * np.arange(_PIXELS) + 1 - _PIXELS) / _PIXELS
    samples = steps + 1j * steps[:, None]
    tiles, nearest = code.decode(samples, "pra"), code.decode(samples, "nearest")
    tints = 0.62 + 0.38 * np.array([to_rgb(plane.colour(k, _TINTS)) for k in range(_TINTS)])
    image = np.where(tiles[..., None] < 0, 1.0, tints[tiles % code.element_count % _TINTS])
    image[_borders(tiles)] = to_rgb("0.6")
    image[_borders(nearest)] = to_rgb(plane.INK)
    axes.imshow(image, origin="lower", extent=(-reach, reach, -reach, reach))
    size = min(4, 40 / np.sqrt(code.size))
    axes.plot(points.real, points.imag, "o", color=plane.INK, ms=size, mew=0, label="codewords")
    axes.plot([], [], color=plane.INK, lw=0.6, label="nearest point")
    for fill, label in ((tints[0], "point reduction"), ("white", "which erases here")):
        axes.add_artist(Rectangle((0, 0), 0, 0, facecolor=fill, edgecolor="0.6", label=label))
    axes.set(xlabel="Re", ylabel="Im")
    plane.finish(axes, f"Decision regions of {code.size:,} points")


def _borders(indices: Indices) -> Any:
    changes = (np.diff(indices, axis=k, append=indices.take([-1], k)) != 0 for k in (0, 1))
    return np.any(list(changes), axis=0)
