"""Where a code sits: its centre τ, the frame that places the tiling, and its mirror."""

from collections.abc import Iterable, Sequence
from typing import Any

from flint import acb, arb, fmpq

from fuchsian.algebra.balls import decimal_text, magnitude, precision
from fuchsian.algebra.expressions.parsing import decimal
from fuchsian.domains.domain import Domain
from fuchsian.domains.hyperbolic import Matrix, act, adjugate, norm_squared, product, unimodular
from fuchsian.support.errors import InputError
from fuchsian.support.host import cached_property

from .mirror import LINE, Mirror


def bits_of(matrix: Matrix) -> int:
    """log₂ of the squared norm: about the bits that the matrix's action can lose."""
    return max(1, magnitude(norm_squared(matrix)))


def stretch(matrix: Matrix) -> arb:
    """The operator norm's square, for determinant 1."""
    total = norm_squared(matrix)
    return (total + (total * total - 4).nonnegative_part().sqrt()) / 2


class Placement:
    """The decimals are exact: they define τ, in φ's half-plane, and the frame."""

    def __init__(
        self,
        domain: Domain,
        center: Sequence[str],
        frame: Sequence[Sequence[str]],
        mirror: Mirror = LINE,
    ) -> None:
        self.mirror = mirror
        self.domain, self.center, self.frame = domain, list(center), [list(row) for row in frame]
        self._center: list[fmpq] = [decimal(text) for text in center]
        self._frame: list[fmpq] = [decimal(text) for row in frame for text in row]
        a, b, c, d = self._frame
        if self._center[1] <= 0:
            raise InputError("the centre must lie in the upper half-plane")
        if a * d <= b * c:
            raise InputError("the frame must have a positive determinant")

    @staticmethod
    def rounded(domain: Domain, point: acb, to_page: Matrix) -> "Placement":
        """The placement nearest to a point of the chart and a map from the chart to the page."""
        to_plane = domain.chart.to_plane()
        digits = 20 + (bits_of(to_plane) + bits_of(to_page)) * 31 // 100
        centre, frame = act(to_plane, point), product(to_page, adjugate(to_plane))
        a, b, c, d = (decimal_text(x, digits) for x in frame)
        center = [decimal_text(x, digits) for x in (centre.real, centre.imag)]
        return Placement(domain, center, [[a, b], [c, d]])

    @staticmethod
    def of_doubles(domain: Domain, point: complex, to_page: Iterable[float]) -> "Placement":
        """As `rounded`. Only 13 digits are read, so that no last bit shows in a record."""
        with precision(2 * domain.working_bits):
            x, y, a, b, c, d = (arb(f"{x:.12e}") for x in (point.real, point.imag, *to_page))
            return Placement.rounded(domain, acb(x, y), (a, b, c, d))

    def __reduce__(self) -> tuple[Any, ...]:
        return Placement, (self.domain, self.center, self.frame, self.mirror)

    def is_at(self, other: "Placement") -> bool:
        """Whether τ and the frame are the other's, within 10⁻¹² in the chart."""
        with precision(max(self.working_bits, other.working_bits)):
            a, b, c, d = product(adjugate(other.to_page()), self.to_page())
            gaps = a - d, b, c, self.in_chart() - other.in_chart()
            return all(abs(gap) < 1e-12 for gap in gaps)

    def in_chart(self) -> acb:
        """τ in the domain's chart, at the current precision."""
        return act(adjugate(self.domain.chart.to_plane()), acb(*map(arb, self._center)))

    def to_page(self) -> Matrix:
        """The map from the chart to the plane of the constellation, with determinant 1."""
        a, b, c, d = map(arb, self._frame)
        return product(unimodular((a, b, c, d)), self.domain.chart.to_plane())

    @cached_property
    def working_bits(self) -> int:
        heights = (x.height_bits() for x in (*self._center, *self._frame))
        return int(self.domain.working_bits + 4 * max(heights))

    @cached_property
    def doubles(self) -> tuple[complex, tuple[float, ...]]:
        """`in_chart` and `to_page`, rounded."""
        with precision(self.working_bits):
            return complex(self.in_chart()), tuple(float(x) for x in self.to_page())
