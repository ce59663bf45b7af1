"""Rewriting words as the paths that point reduction takes."""

from collections.abc import Sequence

import numpy as np

from fuchsian.algebra.balls import precision
from fuchsian.domains.graphs.fingerprints import Fingerprints
from fuchsian.domains.graphs.growth import sides_crossed
from fuchsian.domains.isometry import images
from fuchsian.domains.reduction import side_table
from fuchsian.support.errors import InputError, UndecidedError
from fuchsian.support.progress import tracked

from .balls import Orbit, Path
from .fixed_point import Cloud
from .mirror import Mirror
from .path_tree import blocks, folded, paths_of
from .placement import Placement


def reduced(placement: Placement, words: list[Path]) -> Cloud:
    """These products of sides, each rewritten as the path that reduction provably takes."""
    orbit, paths = Orbit(placement, words), _guesses(placement, words)
    cloud = Cloud(orbit, paths)
    if not cloud.proved.all():
        with precision(orbit.bits):
            for k in tracked(np.flatnonzero(~cloud.proved), "reducing words", 64):
                steps = orbit.reducer.path(orbit.in_chart(words[k]), 10 * len(words[k]) + 100)
                paths[k] = tuple(steps or words[k])
        cloud = Cloud(orbit, paths)
        if not cloud.proved.all():
            raise UndecidedError("a step of point reduction is a tie; try another centre")
    if repeat := repeated(paths, placement.mirror):
        raise InputError("words {} and {} are the same element, up to sign".format(*repeat))
    return cloud


def repeated(paths: Sequence[Path], mirror: Mirror) -> tuple[int, int] | None:
    """The positions, from 1, of two equal paths on one side of the mirror."""
    turn = len(paths) if mirror.is_paired else mirror.counts(len(paths))[1]
    for side in (range(turn), range(turn, len(paths))):
        first: dict[Path, int] = {}
        for k in side:
            if first.setdefault(paths[k], k) != k:
                return first[paths[k]] + 1, k + 1
    return None


def _guesses(placement: Placement, words: list[Path]) -> list[Path]:
    """Reduction in doubles, followed modulo primes so that a wrong end is seen."""
    domain = placement.domain
    if not domain.cycles or len(words) * len(domain.sides) < 2000:
        return list(words)
    longest, table, guesses = max(map(len, words)), side_table(domain), []
    elements = folded(words, np.eye(2)[None], domain.matrices(), np.matmul)
    for part in blocks(len(words), "reducing words"):
        matrices = elements[part]
        steps, rows = np.full((len(matrices), 2 * longest + 8), -1), np.arange(len(matrices))
        for column in steps.T:
            chosen = sides_crossed(table, images(matrices, placement.doubles[0]))
            rows, matrices, chosen = rows[chosen >= 0], matrices[chosen >= 0], chosen[chosen >= 0]
            if not len(rows):
                break
            matrices, column[rows] = table[chosen, 3:].reshape(-1, 2, 2) @ matrices, chosen
        guesses += paths_of(steps)
    changed = [k for k, guess in enumerate(guesses) if guess != words[k]]
    if changed:
        prints = Fingerprints(domain, 3 * longest + 8)
        first, second = (
            prints.keys(folded(paths, prints.identity, prints.sides, prints.product))
            for paths in ([words[k] for k in changed], [guesses[k] for k in changed])
        )
        for k in np.array(changed)[(first != second).any(axis=1)]:
            guesses[k] = words[k]
    return guesses
