"""The thin group of a trace t whose other conjugates all lie in (-√3, √3).

The algebra (t² - 3, -1) ramifies at a real place exactly where |t| < √3, so it then meets the
paper's condition. The eigenvalue of SR is a Salem number. Over a given field such a t is huge, but
it can be small if the field is chosen as Q(t).
"""

from collections.abc import Mapping
from typing import Any

from fuchsian.algebra.balls import decimal_text
from fuchsian.algebra.expressions.display import abridged
from fuchsian.groups.group import Lines
from fuchsian.support.errors import require

from .thin import ThinGroup


class SalemGroup(ThinGroup):
    kind = "salem"

    def facts(self) -> dict[str, Any]:
        value = decimal_text(self.algebra.split_place(self.trace), 6)
        return {**super().facts(), "trace_value": value}

    @staticmethod
    def describe(facts: Mapping[str, Any]) -> tuple[str, Lines]:
        trace = f"{abridged(facts['trace'], 70)} ≈ {facts['trace_value']}"
        return "Salem, of infinite index in the units", [("trace", trace)]

    def check(self) -> None:
        super().check()
        require(self.algebra.is_admissible, "group", "a conjugate of the trace is past ±√3")
