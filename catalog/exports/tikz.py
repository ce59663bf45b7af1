"""TikZ: each record's domain with its side pairing, cone points and cusps."""

from collections.abc import Iterable, Iterator

import numpy as np

from fuchsian.catalog.record.record import Record
from fuchsian.domains.sketch.arcs import Points, View, within
from fuchsian.domains.sketch.lettering import Label, Lettering, arrowhead, side_name
from fuchsian.domains.sketch.tile import Tile, tile_of

from .contents import having

_COLOURS = ("blue", "red", "teal", "orange", "violet", "brown", "magenta", "olive")
_MOST_NAMED = 48
# In centimetres: the picture fits the narrowest text of LaTeX's standard classes.
_RADIUS = 4.2
_HALF_WIDTH = 5.4
_EM = 0.31  # of \footnotesize at 11 pt, and more than it at 10
# The map to the page, points of the boundary, the commands of the background, and its top.
_Page = tuple[View, Points, list[str], float]


def chunks(records: Iterable[Record]) -> Iterator[str]:
    for record in having(records, lambda r: r.has("domain"), "a domain", "group"):
        tile = tile_of(record.domain)
        remark = "% " + record.label + " (not to scale)" * tile.schematic
        begin = r"\begin{tikzpicture}[font=\footnotesize, inner sep=0pt, line join=round]"
        is_in_plane = record.group.embedding is not None and not tile.schematic
        commands = _commands(tile, *(_half_plane if is_in_plane else _disc)(tile))
        yield "\n".join([remark, begin, *commands, r"\end{tikzpicture}", "", ""])


def _disc(tile: Tile) -> _Page:
    reach = np.abs(tile.disc(tile.outline)).max()
    scale = _RADIUS if reach > 0.7 else _RADIUS / reach  # a small domain is enlarged
    rim = np.asarray(scale * np.exp(2j * np.pi * np.arange(256) / 256), complex)
    circle = [rf"\draw (0,0) circle ({_RADIUS});"] * bool(scale == _RADIUS)
    return View(np.diag([scale, 1]) @ tile.disc.matrix), rim, circle, _HALF_WIDTH


def _half_plane(tile: Tile) -> _Page:
    """The half-plane in which the user's matrices act."""
    low, high = tile.window(tile.plane)
    scale, middle = 2 * _RADIUS / (high - low).real, (low + high).real / 2
    top = complex(_HALF_WIDTH, scale * high.imag)
    background = [rf"\clip {_at(-_HALF_WIDTH - 1j)} rectangle {_at(top)};"]
    background.append(rf"\draw {_at(-_RADIUS)} -- {_at(_RADIUS)};")
    step = 10 ** np.floor(np.log10((high - low).real / 1.2))
    for x in step * np.arange(np.ceil(low.real / step), high.real / step) + 0:
        tick = rf"-- +(0,-0.1) node[below=2pt] {{${x:g}$}}"
        background.append(rf"\draw {_at(scale * (x - middle))} {tick};")
    view = View(np.array([[scale, -scale * middle], [0, 1]]) @ tile.plane.matrix)
    return view, np.linspace(-_RADIUS, _RADIUS, 256, dtype=complex), background, top.imag


def _commands(
    tile: Tile, view: View, rim: Points, background: list[str], top: float
) -> Iterator[str]:
    domain, centre = tile.domain, view(np.array([1j]))
    low = complex(-_HALF_WIDTH, -_HALF_WIDTH if view.is_disc else -1)
    high = complex(_HALF_WIDTH, top)
    yield from background
    yield rf"\node at {_at(centre[0])} {{$+$}};"
    colours = [_COLOURS[(abs(letter) - 1) % len(_COLOURS)] for letter in domain.letters]
    for colour, edges in zip(colours, _pieces(tile, view), strict=True):
        yield from (rf"\draw[{colour}] {_arc(edge)};" for edge in edges)
    cusps = within(view(tile.cusps()), low, high)
    yield from (rf"\fill {_at(z)} circle (1.2pt);" for z in cusps)
    if len(colours) > _MOST_NAMED:
        return
    lines = [within(line, low, high) for line in tile.lines(view, 65)]
    page = Lettering(_EM, low, high, np.concatenate([*lines, rim]))
    cones = [(e, z) for e, points in tile.cone_points().items() for z in view(points)]
    page.reserve(np.concatenate([centre, cusps, [z for _, z in cones]]), 0.5)
    for order, z in cones:
        yield rf"\filldraw[fill=white] {_at(z)} circle (1.5pt);"
        yield from _node(page.place(str(order), z, np.exp(1j * np.angle(z))), "black")
    for k, (line, letter) in enumerate(zip(lines, domain.letters, strict=True)):
        if len(line) < 3:
            continue
        if domain.partner[k] != k and abs(line[-1] - line[0]) > 1.5 * _EM:
            head = arrowhead(line, np.sign(letter) * _EM / 4)
            yield rf"\fill[{colours[k]}] {' -- '.join(map(_at, head))};"
        yield from _node(page.beside(side_name(letter), line), colours[k])


def _pieces(tile: Tile, view: View) -> Iterator[Points]:
    """Each side as arcs that a cubic can follow. In the half-plane it may be long, or endless."""
    if view.is_disc:
        yield from view(tile.sides)[:, None]
        return
    eighths, far = np.arange(0, 8, 2)[:, None] + np.arange(3), 10 * (1 + 1j) * _HALF_WIDTH
    for line in tile.lines(view, 129):
        line = within(line, -far, far)
        yield line[eighths * (len(line) - 1) // 8] if len(line) > 8 else line[:0]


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
