"""Words in generators. The letter k > 0 is the k-th generator, from 1, and -k is its inverse."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Any, overload

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.support.errors import InputError
from fuchsian.support.progress import tracked

Word = tuple[int, ...]
WORD_LETTERS = 1_000_000


def evaluate(word: Iterable[int], generators: Sequence[Quaternion]) -> Quaternion:
    """The product that the word names. Conjugates stand for inverses, as they do modulo scalars."""
    result = None
    for letter in tracked(word, "multiplying out a word", 4096):
        if type(letter) is not int or not 0 < abs(letter) <= len(generators):
            raise InputError(f"a word's letters must name one of {len(generators)} generators")
        factor = generators[letter - 1] if letter > 0 else generators[-letter - 1].conjugate()
        result = factor if result is None else result * factor
    return generators[0].algebra.basis[0] if result is None else result


def inverse(word: Sequence[int]) -> Word:
    return tuple(-letter for letter in reversed(word))


def reduced(word: Iterable[int]) -> Word:
    """The word with neighbouring inverses cancelled.

    >>> reduced((1, 2, -2, -1, 3))
    (3,)
    """
    letters: list[int] = []
    for letter in word:
        if letters and letters[-1] == -letter:
            letters.pop()
        else:
            letters.append(letter)
    return tuple(letters)


def word_text(word: Iterable[int], names: Sequence[str] | None = None) -> str:
    """The word as a product of powers; without names the generators are g1, g2, ...

    >>> word_text((1, 1, -2), "ab"), word_text(())
    ('a^2*b^-1', '1')
    """
    factors = []
    for letter, run in groupby(word):
        name = names[abs(letter) - 1] if names else f"g{abs(letter)}"
        exponent = len(list(run)) * (1 if letter > 0 else -1)
        factors.append(name if exponent == 1 else f"{name}^{exponent}")
    return "*".join(factors) or "1"


class Elements(Sequence[Quaternion]):
    """A list of quaternions, each of which is multiplied out only when it is asked for."""

    def __init__(self, element: Callable[[int], Quaternion], count: int) -> None:
        self._element, self._numbers = lru_cache(maxsize=8)(element), range(count)

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, index: int) -> Quaternion: ...
    @overload
    def __getitem__(self, index: slice) -> list[Quaternion]: ...
    def __getitem__(self, index: int | slice) -> Quaternion | list[Quaternion]:
        chosen = self._numbers[index]
        return self._element(chosen) if isinstance(chosen, int) else [self[k] for k in chosen]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)

    def __repr__(self) -> str:
        return repr(list(self)) if len(self) <= 12 else f"<{len(self):,} quaternions>"
