"""Words in generators. The letter k > 0 is the k-th generator, from 1, and -k is its inverse."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.support.errors import InputError
from fuchsian.support.progress import tracked

Word = tuple[int, ...]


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
