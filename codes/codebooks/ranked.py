"""A code too large to list: the first reduced words of a free group, shortest first."""

from collections.abc import Iterable
from typing import Any

from fuchsian.algebra.balls import precision
from fuchsian.codes.metrics.figures import bounds
from fuchsian.codes.metrics.measured import point_text
from fuchsian.codes.orbit.balls import Orbit, Path
from fuchsian.codes.orbit.placement import Placement
from fuchsian.domains.hyperbolic import act
from fuchsian.groups.group import Group
from fuchsian.support import limits
from fuchsian.support.errors import LimitError, PrecisionError
from fuchsian.support.host import cached_property, public_call
from fuchsian.support.progress import tracked

from .code import Code


class RankedCode(Code):
    """Words of one length are in the order of their sides' numbers."""

    def __init__(self, placement: Placement, group: Group, size: int) -> None:
        self._partner = placement.domain.partner
        depth = len(self.path(size // 2 - 1))
        super().__init__(placement, group, size, depth, {})
        near = Orbit(placement, [(side,) for side in range(len(self._partner))])
        with precision(near.bits):
            self.metrics = bounds(near, size, depth)
        if self.metrics["digits"] > limits.POINT_DIGITS:
            raise LimitError(f"the code's points need more than {limits.POINT_DIGITS:,} digits")

    def __reduce__(self) -> tuple[Any, ...]:
        return RankedCode, (self.placement, self._group, self.size), {"owner": self.owner}

    @cached_property
    def orbit(self) -> Orbit:
        return Orbit(self.placement, [(side,) * self.depth for side in range(len(self._partner))])

    def _refusal(self, call: str) -> PrecisionError:
        return PrecisionError(f"this code is too large for arrays of doubles; use {call}")

    def path(self, number: int) -> Path:
        sides = len(self._partner)
        length, count = 0, 1
        while number >= count:
            number -= count
            length, count = length + 1, count * (sides - 1 if length else sides)
        choices = []
        for _ in range(length - 1):
            number, choice = divmod(number, sides - 1)
            choices.append(choice)
        path = [number] if length else []
        for choice in reversed(choices):
            path.append(choice + (choice >= self._partner[path[-1]]))
        return tuple(path)

    @public_call
    def encode_precise(self, indices: Iterable[int]) -> list[tuple[str, str]]:
        orbit, pairs = self.orbit, []
        with precision(orbit.bits):
            for index in tracked([self.checked(k) for k in indices], "encoding", 16):
                point = act(orbit.to_page, orbit.in_chart(self.path(index % self.element_count)))
                pairs.append(point_text(point if index < self.first_side else -point, self.metrics))
        return pairs

    def index(self, path: Path, is_second: bool) -> int:
        number = self._number(path)
        return number + is_second * self.first_side if 0 <= number < self.first_side else -1

    def _number(self, path: Path) -> int:
        if not path:
            return 0
        sides = len(self._partner)
        number, shorter, count = path[0], 1, sides
        for last, side in zip(path, path[1:], strict=False):
            if side == self._partner[last]:
                return -1
            number = number * (sides - 1) + side - (side > self._partner[last])
            shorter, count = shorter + count, count * (sides - 1)
        return shorter + number
