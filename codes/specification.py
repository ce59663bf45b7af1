"""What a user asks of a code."""

import math
from typing import Any

from fuchsian.support import limits


class Specification:
    """Each option of `options.CodeChoice` is an attribute: its checked value, or None."""

    def __init__(self, values: dict[str, Any]) -> None:
        self.values = values

    def __getattr__(self, option: str) -> Any:
        if option not in vars(self).get("values", ()):
            raise AttributeError(option)
        return self.values[option]

    @property
    def half(self) -> int:
        """The number of elements: each gives a point and its negative."""
        return int(self.size) // 2

    @property
    def is_ranked(self) -> bool:
        return bool(self.size > limits.CODE_SIZE)

    @property
    def is_bounded(self) -> bool:
        return self.max_radius is not None or self.min_distance is not None

    @property
    def spacing(self) -> float:
        """The least distance, with room for rounding."""
        return (self.min_distance or 0.0) * (1 + 1e-9)

    @property
    def most_ratio(self) -> float:
        """The largest radius/distance that some scale brings within both bounds."""
        least = self.min_distance
        return (self.max_radius or math.inf) / least * (1 - 1e-5) if least else math.inf
