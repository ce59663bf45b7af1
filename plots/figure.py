"""The figure that plots return, and how it is saved. It uses none of pyplot's global state."""

import io
from importlib import import_module
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubplotParams

from fuchsian.support.errors import InputError
from fuchsian.support.files import PathLike, atomic_write

from .output import picture_format
from .scene import Scene

# No dates, so that the same record gives the same file.
_METADATA: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Picture(Figure):
    """A Matplotlib figure that a notebook displays without pyplot."""

    def __init__(self, width: float, height: float) -> None:
        # Labels are spaced before the layout runs, so the margins start near their final size.
        margins = SubplotParams(left=0.05, right=0.95, wspace=0.1)
        super().__init__(figsize=(width, height), layout="constrained", subplotpars=margins)

    def write(self, path: PathLike) -> None:
        save(self, path)

    def _repr_png_(self) -> bytes:
        return _rendered(self, "png", 90)


def _rendered(figure: Figure, kind: str, dpi: int) -> bytes:
    stream = io.BytesIO()
    with rc_context({"svg.hashsalt": "fuchsian", "pdf.fonttype": 42}):
        figure.savefig(stream, format=kind, dpi=dpi, metadata=_METADATA.get(kind))
    return stream.getvalue()


def save(figure: Figure, path: PathLike) -> None:
    """Save atomically, as PNG, SVG or PDF."""
    content = _rendered(figure, picture_format(path), 160)
    with atomic_write(path) as stream:
        stream.write(content)


def record_figure(scene: Scene, kind: str, ax: Axes | None) -> Figure:
    kinds, coded = [kind], scene.record.has("code")
    marked = scene.max_length is not None or len(scene.discriminants) > 0
    if kind == "overview":
        kind = "constellation" if coded and not marked else "domain"
        kinds = ["domain", "tiling"] + ["constellation"] * coded
    if marked and not {"domain", "tiling"} & {*kinds}:
        raise InputError("geodesics and CM points are drawn on a domain or a tiling")
    if ax is not None:
        panels = {kind: ax}
    else:
        figure = Picture(6, 6) if len(kinds) == 1 else Picture(4.4 * len(kinds), 5.2)
        panels = dict(zip(kinds, figure.subplots(1, len(kinds), squeeze=False)[0], strict=True))
    with np.errstate(all="ignore"):
        for name, axes in panels.items():
            import_module(f".{name}", __package__).draw(axes, scene)
    return axes.figure.figure
