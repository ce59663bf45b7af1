"""What `distance` and `margin` share: the points of least energy that pass a threshold.

A state's own number is the log of the threshold. The merit is a squared length over the energy.
"""

import math

import numpy as np

from fuchsian.codes.specification import Specification

from .greedy import Doubles, Packings
from .optimiser import Judge, Optimiser
from .request import Choice
from .views import OWN, View


class ThresholdJudge(Judge):
    def __init__(self, spec: Specification) -> None:
        self.size, self.most_ratio = spec.size, spec.most_ratio

    def packings(self, view: View, states: Doubles) -> tuple[Packings, Doubles]:
        """The code of each state, and its length."""
        raise NotImplementedError

    def merits(self, packings: Packings, lengths: Doubles) -> Doubles:
        """Each code's merit. Outside the bounds it is negative, and rises towards them."""
        ratios = packings.radius / packings.distance
        merits = np.where(ratios > self.most_ratio, -ratios, lengths**2 / packings.energy)
        return np.where(packings.missing == 0, merits, -math.inf)

    def scores(self, view: View, states: Doubles) -> Doubles:
        return self.merits(*self.packings(view, states))

    def own(self, view: View) -> float:
        """The largest threshold that gives a code, by bisection, and then a little less."""
        low, high, state = -70.0, 0.5 - math.log(self.size) / 2, np.zeros((1, 6))
        most = 1.3 if view.mirror.is_paired else 3  # the radius up to which the view is dense
        while high - low > 0.4:
            state[0, OWN] = round(max((low + high) / 2, 1.5 * high - 1), 8)  # it is seldom very low
            packing = self.packings(view, state)[0]
            fits = packing.missing[0] == 0 and packing.radius[0] < most
            low, high = (state[0, OWN], high) if fits else (low, state[0, OWN])
        return low - 0.1

    def choice(self, optimiser: Optimiser, views: list[View]) -> Choice | None:
        """The code of the first view, unless it is outside the bounds."""
        for view in views[:1]:
            packing, length = self.packings(view, view.site.state[None])
            if (merit := self.merits(packing, length)[0]) > 0:
                return optimiser.choice(view, view.site.state, packing.chosen[0], merit)
        return None
