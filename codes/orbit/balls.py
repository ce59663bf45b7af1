"""The images of a code's centre in balls."""

from collections.abc import Iterable, Sequence

from flint import acb, arb

from fuchsian.algebra.balls import precision
from fuchsian.domains.hyperbolic import Matrix, act, product
from fuchsian.domains.reduction import STAY, Reducer
from fuchsian.support import limits
from fuchsian.support.errors import LimitError, require
from fuchsian.support.host import cached_property

from .placement import Placement, bits_of

Path = tuple[int, ...]  # sides; the element is their product, and reduction crosses them in order


class Orbit:
    """Use it under `precision(orbit.bits)`, which is enough for every one of the paths."""

    def __init__(self, placement: Placement, paths: Iterable[Sequence[int]]) -> None:
        self.placement, self.domain = placement, placement.domain
        with precision(placement.working_bits):
            self.side_bits = [bits_of(m) + 1 for m in self.domain.side_matrices()]
            page_bits = bits_of(placement.to_page())
        longest = max(sum(map(self.side_bits.__getitem__, path)) for path in paths)
        self.bits = placement.working_bits + 2 * (longest + page_bits + max(self.side_bits))
        if self.bits > limits.PRECISION_BITS:
            raise LimitError(
                f"the code needs more than {limits.PRECISION_BITS:,} bits of precision"
            )
        with precision(self.bits):
            self.reducer = Reducer(self.domain)
            self.centre, self.to_page = placement.in_chart(), placement.to_page()
            is_inside = self.reducer.step(self.centre) == STAY
            require(is_inside, "points", "the centre is not inside the domain")

    def in_chart(self, path: Sequence[int]) -> acb:
        point = self.centre
        for side in reversed(path):
            point = act(self.reducer.matrices[side], point)
        return point

    def matrix(self, path: Sequence[int]) -> Matrix:
        """The map from the domain, in the chart, to the path's tile on the page."""
        matrix = self.to_page
        for side in path:
            matrix = product(matrix, self.reducer.matrices[side])
        return matrix

    @cached_property
    def clearances(self) -> list[arb]:
        """1 - e^(-h) for the hyperbolic distance h from τ to each side.

        A codeword of height y is at least y times this from that side of its tile.
        """
        values, own = [], _spread(self.centre, acb(0, 1))
        for image in self.reducer.images:
            sinh = (_spread(self.centre, image) - own) / (2 * _spread(image, acb(0, 1)).sqrt())
            values.append(-(-sinh.asinh()).expm1())
        return values


def _spread(first: acb, second: acb) -> arb:
    """4·sinh² of half the hyperbolic distance."""
    return abs_squared(first - second) / (first.imag * second.imag)


def abs_squared(z: acb) -> arb:
    x, y = z.real, z.imag
    return x * x + y * y
