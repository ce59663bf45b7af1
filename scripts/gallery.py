"""Draw the pictures of the manual: `scripts/python scripts/gallery.py [NAME...]`."""

import io
import sys
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from PIL import Image

import fuchsian
from fuchsian.domains.search.closing import domain_of_generators
from fuchsian.domains.sketch.arcs import View, arcs
from fuchsian.domains.sketch.tile import tile_of
from fuchsian.plots import plane
from fuchsian.plots.figure import Picture

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"


def klein(axes: Axes) -> None:
    """The surface's domain around a point of order 7, over the tiling of the Hurwitz group."""
    hurwitz = fuchsian.group(degree=3).domain
    half_turn, _, turn = (g - g.conjugate() for g in hurwitz.stabilisers)
    # Around a point of a mirror, the Hurwitz group's domain is two triangles.
    on_mirror = 3 * turn + half_turn * hurwitz.chart.place.sign(-(turn * half_turn).trace())
    hurwitz = domain_of_generators(hurwitz.generators, on_mirror)
    generators = fuchsian.group(degree=3, principal="7,w+2").generators
    domain = domain_of_generators(generators, turn)
    surface, small = tile_of(domain), tile_of(hurwitz)
    view = View(surface.disc.matrix @ np.linalg.inv(surface.plane.matrix) @ small.plane.matrix)
    plane.frame_disc(axes, 1.12)
    plane.fill(axes, plane.outlines(surface.disc, surface), facecolors=plane.DOMAIN_FILL)
    tiles = plane.outlines(view, small, small.nearest(view.preimage(0), 4000, 6))
    plane.fill(axes, tiles, facecolors="none", edgecolors=plane.TILE_EDGE, linewidths=0.2)
    sides = surface.disc(surface.sides)
    colours = [plane.colour(abs(letter) - 1, len(domain.generators)) for letter in domain.letters]
    plane.draw_edges(axes, sides, colors=colours, linewidths=2)
    for line, letter, colour in zip(arcs(sides, 3), domain.letters, colours, strict=True):
        z = 1.07 * line[1] / abs(line[1])
        axes.text(z.real, z.imag, str(abs(letter)), color=colour, ha="center", va="center")
    plane.finish(axes, f"{len(sides)} sides, signature {domain.signature}")


def drawn(kind: str, geodesics: float | None = None, model=None, cm=None, **options):
    make = fuchsian.code if "objective" in options else fuchsian.group
    marks = {"geodesics": geodesics, "cm": cm}
    return lambda axes: fuchsian.plot(make(**options), kind, model, ax=axes, **marks)


P, Q, R = "(1+sqrt(2))", "sqrt(2+2*sqrt(2))", "sqrt(1+sqrt(2))"
BOLZA = [
    f"[{P}+{Q},0;0,{P}-{Q}]",
    f"[{P}+{R},{R};{R},{P}-{R}]",
    f"[{P},{Q};{Q},{P}]",
    f"[{P}-{R},{R};{R},{P}+{R}]",
]
PICTURES = {
    "domain": drawn("domain", degree=7),
    "tiling": drawn("tiling", triangle=(2, 4, 6)),
    "klein": klein,
    "bolza": drawn("domain", 3.1, "disc", matrices=BOLZA, center="i"),
    "modular": drawn("tiling", cm=[-7, -8, -23], modular=True),
    "geodesics": drawn("tiling", 1, degree=3),
    "systoles": drawn("domain", 4, degree=3, principal="7,w+2"),
    "regions": drawn("regions", degree=4, objective="margin"),
}


def main() -> None:
    for name in sys.argv[1:] or [*PICTURES, "build"]:
        figure, stream = Picture(4.6, 5), io.BytesIO()
        if name == "build":  # the README's
            figure = fuchsian.plot(fuchsian.code(degree=3))
        else:
            PICTURES[name](figure.add_subplot())
        figure.savefig(stream, dpi=120)
        small = Image.open(stream).convert("RGB").quantize(128, Image.Quantize.FASTOCTREE)
        small.save(IMAGES / f"gallery-{name}.png", optimize=True)


if __name__ == "__main__":
    main()
