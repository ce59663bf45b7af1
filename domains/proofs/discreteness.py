"""Exact proofs that a group is not discrete.

A discrete group has no elliptic element of infinite order. And if A and B generate a discrete group
that is not elementary, then |Tr² A - 4| + |Tr [A, B] - 2| ≥ 1 (Jørgensen 1976).
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.orders.lattice import action
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.words import Word, word_text
from fuchsian.support.errors import InputError


class NotDiscreteError(InputError):
    """The group is not discrete.

    The witness is one elliptic element of infinite order, or a pair that breaks Jørgensen's
    inequality. It is given as `elements`, and as `words` in the generators."""

    def __init__(
        self,
        elements: Sequence[Quaternion],
        words: Sequence[Word],
        names: Sequence[str] = (),
        advice: str = "",
    ) -> None:
        self.elements, self.words, self._wording = list(elements), list(words), (names, advice)
        texts = [word_text(word, names) for word in words]
        reason = f"{texts[0]} is an elliptic element of infinite order"
        if len(texts) == 2:
            reason = f"A = {texts[0]} and B = {texts[1]} break Jørgensen's inequality"
            reason += " |Tr² A - 4| + |Tr [A, B] - 2| ≥ 1"
        super().__init__(f"the group is not discrete: {reason}{advice and '; '}{advice}")

    def __reduce__(self) -> tuple[Any, ...]:
        return NotDiscreteError, (self.elements, self.words, *self._wording)


def is_irrational_rotation(element: Quaternion) -> bool:
    """Whether it is elliptic and of infinite order."""
    excess = _excess(element)
    return element.algebra.split_place.sign(excess) < 0 and not _is_twice_a_cosine(excess + 2)


def breaks_jorgensen(first: Quaternion, second: Quaternion) -> bool:
    """Two elements generate an elementary group only if they have a common fixed point, so that
    Tr [A, B] = 2, or if the second is a half-turn that reverses the axis of the first."""
    sign, bracket = first.algebra.split_place.sign, first * second - second * first
    commutator = bracket.norm() / (first.norm() * second.norm())  # 2 - Tr [A, B]
    excess = _excess(first)
    total = excess * sign(excess) + commutator * sign(commutator)
    reverses = not (second.trace() or (first * second).trace())
    return bool(commutator) and not reverses and sign(1 - total) > 0


def _excess(element: Quaternion) -> FieldElement:
    """Tr² - 4, at determinant 1."""
    return element.trace() ** 2 / element.norm() - 4


@lru_cache(maxsize=64)
def _is_twice_a_cosine(x: FieldElement) -> bool:
    """Of a rational multiple of π. By Kronecker's theorem, these are the algebraic integers whose
    conjugates all lie in [-2, 2]."""
    return max((x * x - 4).signs()) <= 0 and action(x).charpoly().denom() == 1
