"""TikZ: each record's domain in the disc, with its side pairing and cone points."""

from collections.abc import Iterable, Iterator

import numpy as np

from fuchsian.catalog.record.record import Record
from fuchsian.domains.sketch.arcs import Points, arcs
from fuchsian.domains.sketch.lettering import Label, Lettering, halfway, side_name
from fuchsian.domains.sketch.tile import Tile, tile_of

from .contents import having

_COLOURS = ("blue", "red", "teal", "orange", "violet", "brown", "magenta", "olive")
_MOST_NAMED = 48
# In centimetres: the picture fits the narrowest text of LaTeX's standard classes.
_RADIUS = 4.2
_HALF_WIDTH = 5.4
_EM = 0.31  # of \footnotesize at 11 pt, and more than it at 10


def chunks(records: Iterable[Record]) -> Iterator[str]:
    for record in having(records, lambda r: r.has("domain"), "a domain", "group"):
        tile = tile_of(record.domain)
        remark = "% " + record.label + " (not to scale)" * tile.schematic
        begin = r"\begin{tikzpicture}[font=\footnotesize, inner sep=0pt, line join=round]"
        yield "\n".join([remark, begin, *_commands(tile), r"\end{tikzpicture}", "", ""])


def _commands(tile: Tile) -> Iterator[str]:
    domain, reach = tile.domain, np.abs(tile.disc(tile.outline)).max()
    scale = _RADIUS if reach > 0.7 else _RADIUS / reach  # a small domain is enlarged
    sides, centre = scale * tile.disc(tile.sides), scale * tile.disc(np.array([1j]))
    if scale == _RADIUS:
        yield rf"\draw (0,0) circle ({_RADIUS});"
    yield rf"\node at {_at(centre[0])} {{$+$}};"
    colours = [_COLOURS[(abs(letter) - 1) % len(_COLOURS)] for letter in domain.letters]
    yield from (rf"\draw[{c}] {_arc(side)};" for c, side in zip(colours, sides, strict=True))
    if len(sides) > _MOST_NAMED:
        return
    lines, rim = arcs(sides, 65), scale * np.exp(2j * np.pi * np.arange(256) / 256)
    page = Lettering(_EM, -(1 + 1j) * _HALF_WIDTH, (1 + 1j) * _HALF_WIDTH, np.append(lines, rim))
    cones = [(e, scale * z) for e, points in tile.cone_points().items() for z in tile.disc(points)]
    page.reserve(np.append(centre, [z for _, z in cones]), 0.5)
    for order, z in cones:
        yield rf"\filldraw[fill=white] {_at(z)} circle (1.5pt);"
        yield from _node(page.place(str(order), z, np.exp(1j * np.angle(z))), "black")
    for k, (line, letter) in enumerate(zip(lines, domain.letters, strict=True)):
        if domain.partner[k] != k and abs(line[-1] - line[0]) > 1.5 * _EM:
            middle, along = halfway(line)
            head = middle + np.array([1, -1 + 0.7j, -1 - 0.7j]) * along * np.sign(letter) * _EM / 4
            yield rf"\fill[{colours[k]}] {' -- '.join(map(_at, head))};"
        yield from _node(page.beside(side_name(letter), line), colours[k])


def _at(z: complex) -> str:
    return f"({z.real:.4f},{z.imag:.4f})"


def _arc(edge: Points) -> str:
    """The angle between an arc and its chord is the one by which its two half chords turn."""
    start, middle, end = edge
    bend = np.angle((end - middle) * (middle - start).conjugate())
    # The cubic nearest to a circular arc has handles of this length, along the tangents.
    handle = (end - start) / (3 * np.cos(bend / 2) ** 2)
    first, second = start + handle * np.exp(-1j * bend), end - handle * np.exp(1j * bend)
    return f"{_at(start)} .. controls {_at(first)} and {_at(second)} .. {_at(end)}"


def _node(label: Label | None, colour: str) -> Iterator[str]:
    if label is not None:
        yield rf"\node[{colour}] at {_at(label.place)} {{${label.text}$}};"
        if label.leader:
            yield rf"\draw[{colour}, very thin] {' -- '.join(map(_at, label.leader))};"
