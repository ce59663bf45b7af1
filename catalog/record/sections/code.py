"""The section `code`."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from itertools import chain
from typing import TYPE_CHECKING

from fuchsian.algebra.expressions.display import abridged
from fuchsian.catalog.record.values import Section, Written, whole
from fuchsian.codes.decoders import DECODERS
from fuchsian.codes.objectives import objective_named
from fuchsian.groups.group import Group, Lines
from fuchsian.support import limits
from fuchsian.support.errors import FuchsianError, InputError

if TYPE_CHECKING:
    from fuchsian.codes.codebooks.code import Code
    from fuchsian.domains.domain import Domain

_LISTS = ("elements", "words", "points", "labels")
_QUICK_SIDES = 1000  # of a domain that is proved again just for a summary


def write(code: Code, graph_size: int) -> Section:
    from fuchsian.codes.codebooks.listed import ListedCode

    section = {
        "size": code.size,
        "depth": code.depth,
        "center": code.placement.center,
        "frame": code.placement.frame,
        "metrics": code.metrics,
        "graph_size": graph_size,
    }
    if not code.mirror.is_paired:
        section["mirror"] = {"radius": code.mirror.radius, "inside": code.first_side}
    if not isinstance(code, ListedCode):
        return section | dict.fromkeys(_LISTS)
    letter = code.placement.domain.letters.__getitem__
    words = [list(map(letter, path)) for path in code.paths]
    labels = list(code.labels) if code.size.bit_count() == 1 else None
    elements = [texts for _, texts in sorted(code.element_texts())]
    lists = elements, words, code.texts, labels
    return section | dict(zip(_LISTS, map(Written, lists), strict=True))


def _size(section: Section) -> int:
    return limits.whole_number("the size", whole(section["size"]), 2, 2**limits.RANKED_BITS)


def read(
    section: Section,
    domain: Domain,
    group: Group,
    choices: Section,
) -> Code:
    from fuchsian.codes.codebooks.listed import ListedCode
    from fuchsian.codes.codebooks.ranked import RankedCode
    from fuchsian.codes.orbit.mirror import LINE, Circle
    from fuchsian.codes.orbit.placement import Placement

    size = _size(section)
    mirror = (
        LINE
        if (circle := section.get("mirror")) is None
        else Circle(circle["radius"], circle["inside"])
    )
    placement, (count, inside) = (
        Placement(domain, section["center"], section["frame"], mirror),
        mirror.counts(size),
    )
    elements, words, points, labels = lists = [section[key] for key in _LISTS]
    if size % 2 or inside > size:
        raise InputError("the code's size is odd, or less than the count inside its mirror")
    if lists == [None] * 4 and mirror.is_paired:
        # Reduced words are distinct, and are the paths of reduction, only if no two sides meet.
        if not group.plays_ping_pong or domain.cycles or domain.cusps:
            raise InputError("only a group that plays ping-pong has a ranked code")
        return RankedCode(placement, group, size)
    if [len(part or ()) for part in (points, words, elements)] != [size, count, count]:
        raise InputError("the code's size and its lists of words, elements and points disagree")
    if labels is not None and sorted(labels) != list(range(size)):
        raise InputError("the code's labels are not a permutation")
    limits.whole_number("a word's length", max(map(len, words)), 0, limits.DEPTH)
    letters = list(set(chain.from_iterable(words)))
    side = dict(zip(letters, domain.sides_of(letters), strict=True)).__getitem__
    paths = [tuple(map(side, word)) for word in words]
    decoder = objective_named(choices.get("objective")).decoder
    return ListedCode(placement, group, paths, points, labels, section["metrics"], decoder)


def size_text(size: int | str) -> str:
    if isinstance(size, int) and size > 2**20 and size.bit_count() == 1:
        return f"2^{size.bit_length() - 1}"
    return abridged(size, 40)


def describe(data: Section, status: str) -> Lines:
    code = data["code"]
    figures = (
        dict.fromkeys(("energy", "peak_to_average", "minimum_distance"), "?") | code["metrics"]
    )
    form = " (ranked, not listed)" if code["points"] is None else ""
    bits = "bit" if code["size"] == 2 else "bits"
    lines = [
        (
            "code",
            f"{size_text(code['size'])} points{form}, "
            f"{figures['data_rate']} {bits} each, depth {code['depth']}",
        )
    ]
    if mirror := code.get("mirror"):
        circle = f"a circle of radius {float(mirror['radius']):.4g}"
        lines.append(("mirror", f"{circle}, with {mirror['inside']:,} points inside"))
    if "distance_squared_over_energy" in figures:
        packing = (
            f"d²/E {figures['distance_squared_over_energy']}, d {figures['minimum_distance']}, "
            f"energy {figures['energy']}, peak/average {figures['peak_to_average']}"
        )
        lines.append(("packing", packing))
    border = figures.get("border_distance", f"at least {figures['margin']}")
    lines.append(("margin", f"{border} from a codeword to the border of its tile"))
    return lines


def needs(data: Section, code: Callable[[], Code]) -> Lines:
    """The Es/N0 that each decoder needs: estimated if that is quick, or else a stored bound."""
    from fuchsian.codes.link.required_snr import ESTIMATED_SIZE, gap_to_qam, snr_bound, snr_needed

    metrics, size, texts, gaps = data["code"]["metrics"], _size(data["code"]), [], []
    is_quick = size <= ESTIMATED_SIZE and len(data["domain"]["sides"]) <= _QUICK_SIDES
    for name, entry in DECODERS.items():
        need = snr_bound(metrics, name)
        if metrics["fits_doubles"] and is_quick:
            with suppress(FuchsianError):  # a false record is shown as it is stored
                need = snr_needed(code(), name)
        if need is not None:
            level = f"{need.snr_db + 0.05 * need.is_bound:,.1f} dB"
            texts.append(f"{'at most' if need.is_bound else 'about'} {level} by {entry.help}")
            gap = gap_to_qam(need.snr_db + 0.05 * need.is_bound, size)
            gaps.append(f"{'at most ' * need.is_bound}{gap:+z,.1f} dB by {entry.help}")
    lines = [
        ("needs", f"for 10^-3 symbol errors, {', '.join(texts)}; {metrics['digits']:,} digits"),
        ("gap", f"to QAM of this size, {', '.join(gaps)}"),
    ]
    if not metrics["fits_doubles"]:
        lines.append(("note", "this code is mathematics, not radio: doubles cannot resolve it"))
    return lines
