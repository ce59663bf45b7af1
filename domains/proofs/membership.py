"""Proofs that the group of a proved domain is the group that was asked for."""

from collections.abc import Sequence

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.domain import Domain
from fuchsian.domains.words import Word, evaluate
from fuchsian.support.errors import require


def check_generated_by(
    domain: Domain, generators: Sequence[Quaternion], words: Sequence[Word]
) -> None:
    """Each side is its word in the generators, and each generator is a word in the sides."""
    require(len(words) == len(domain.sides), "group", "there must be one word for each side")
    for side, word in zip(domain.sides, words, strict=True):
        same = (evaluate(word, generators) * side.conjugate()).is_scalar()
        require(same, "group", "a side is not the value of its word")
    inside = all(map(domain.contains, generators))
    require(inside, "group", "the sides do not generate the whole group")
