"""The largest d²/E that a seeded search finds: the code for the decoder `nearest`."""

import numpy as np

from fuchsian.codes.search.greedy import Doubles, Packer, Packings
from fuchsian.codes.search.optimiser import Optimiser
from fuchsian.codes.search.pool import Pool
from fuchsian.codes.search.request import Choice, Request
from fuchsian.codes.search.threshold import ThresholdJudge
from fuchsian.codes.search.views import HOME, OWN, View
from fuchsian.codes.specification import Specification
from fuchsian.support.progress import checkpoint

_FINEST = 1e-13  # the least spacing that doubles can judge, in a code of radius 1


class _Judge(ThresholdJudge):
    """The threshold is the spacing of the points."""

    def __init__(self, spec: Specification) -> None:
        super().__init__(spec)
        self.candidates = min(8 * spec.size + 124, 3 * spec.size + 20_000)
        self.work = 30 * self.candidates

    def packings(self, view: View, states: Doubles) -> tuple[Packings, Doubles]:
        spacings = np.maximum(_FINEST, np.exp(states[:, OWN]))
        packings = Packer(view.points(states), view.mirror, self.size).pack(spacings)
        return packings, packings.distance


def choose(request: Request) -> Choice | None:
    is_fixed = not request.movable and request.mirror.is_paired
    return _at_the_chosen_placement(request) if is_fixed else searched(request)


def searched(request: Request) -> Choice | None:
    """The best code over all frames, and over all centres unless τ is fixed."""
    optimiser = Optimiser(request, judge := _Judge(request.spec))
    if request.spec.size == 2 and (view := optimiser.views.at(HOME)) and view.mirror.is_paired:
        # Any two opposite points are as good as any other, and these are the easiest to decode.
        return optimiser.choice(view, HOME.state, np.array([0, len(view.numbers)]), 4.0)
    return judge.choice(optimiser, optimiser.best_views())


def _at_the_chosen_placement(request: Request) -> Choice | None:
    """Each spacing is a little more than the least distance that the one before it gave."""
    spec, pool = request.spec, Pool(request, 8 * request.spec.size)
    packer, best, chosen = pool.packer(pool.usable), 0.0, None
    spacing = spec.spacing or packer.pack(0).radius[0] * _FINEST
    while not (packing := packer.pack(spacing)).missing[0]:
        checkpoint("trying spacings")
        if (merit := packing.distance[0] ** 2 / packing.energy[0]) > best * (1 + 1e-9):
            best, chosen = merit, packing.chosen[0, ::2]
        spacing = packing.distance[0] * (1.002 + spec.size / 2**17)
    return None if chosen is None else pool.choice(pool.usable[chosen], best)
