"""Pictures of records and of error rates. Figures are returned, never shown."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from fuchsian.support.errors import InputError, quoted
from fuchsian.support.files import PathLike

from .output import picture_format

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from fuchsian.algebra.quaternions.algebra import Quaternion
    from fuchsian.catalog.writing import Recordable
    from fuchsian.codes.link.simulation import ErrorRates

# After the overview, each kind is a module here with a function `draw(axes, scene)`.
KINDS = ("overview", "domain", "tiling", "constellation", "regions", "graph")
MODELS = ("disc", "half-plane")


def plot(
    record: Recordable | ErrorRates,
    kind: str = "overview",
    model: str | None = None,
    output: PathLike | None = None,
    *,
    ax: Axes | None = None,
    geodesics: float | None = None,
    cm: Any = None,
    names: Mapping[str, Quaternion] | None = None,
) -> Figure:
    r"""Draw a record, group, domain or code, or the result of `simulate`; `output` saves it too.

    The `kind` is one of `KINDS`, and the `model` is "disc" or "half-plane". Constellations, and
    groups that are given by matrices, are drawn in their own half-plane by default; all else is
    drawn in the disc. With `ax` the picture goes on those Matplotlib axes. There an overview is
    the constellation, or the domain if there is no code.

    `geodesics` draws the closed geodesics up to that length. `cm` marks the CM points of a
    discriminant, or of each in a list. `names` maps formulas in TeX to elements, and renames the
    sides and codewords that equal them.

    >>> import fuchsian
    >>> record = fuchsian.group(takeuchi="T2")
    >>> figure = plot(record, "domain", names={r"\gamma": record.generators[0]})
    >>> figure.axes[0].get_title()
    '12 sides, signature (1; 5,5,5,5), area 32π/5'
    """
    if kind not in KINDS:
        raise InputError(f"the kind {quoted(kind)} is not one of {', '.join(KINDS)}")
    if model not in (None, *MODELS):
        raise InputError(f"the model {quoted(model)} is not one of {', '.join(MODELS)}")
    if output is not None:
        picture_format(output)
    from matplotlib.axes import Axes

    from fuchsian.algebra.text.lists import one_or_many
    from fuchsian.catalog.writing import as_record
    from fuchsian.codes.link.simulation import ErrorRates

    from .error_rates import error_rate_figure
    from .figure import record_figure, save
    from .scene import Scene

    if ax is not None and not isinstance(ax, Axes):
        raise InputError(f"ax must be one set of Matplotlib axes, unlike {quoted(ax)}")
    figure: Figure
    if isinstance(record, ErrorRates):
        figure = error_rate_figure(record, ax)
    else:
        scene = Scene(as_record(record), model, geodesics, names or {}, one_or_many(cm))
        figure = record_figure(scene, kind, ax)
    if output is not None:
        save(figure, output)
    return figure
