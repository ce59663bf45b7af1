"""The standard presentation, from the side pairing, by Brahana's cutting and pasting (1921).

The vertex cycles are joined along a tree into one relation R, in which each side's generator
stands once with its inverse, and each cone point, cusp or funnel once alone. Then R is unwound:

    P·a·X·b·Y·a⁻¹·Z·b⁻¹·T = [A, B]·PZYXT,  where A = P·a·(PZY)⁻¹ and B = PZYX·b·(PZ)⁻¹
    P·e·T = E·PT,                          where E = P·e·P⁻¹

So each new generator is an old letter between two prefixes of what remains. Their words have about
g² letters in all; only the places of the cuts are kept, and a few of the remainders. The names and
the relations need none of this, so R is unwound when a generator or a word is first asked for.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain, groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.support.errors import InputError
from fuchsian.support.host import cached_property, public_call
from fuchsian.support.progress import tracked

from .words import Elements, Word, evaluate, inverse, reduced, word_text

CUSP, FUNNEL = 0, -1  # in place of a cone point's order
_KEPT_REMAINDERS = 32
Letters = NDArray[np.int32]
Cuts = tuple[int, ...]  # the places of a, b, a⁻¹ and b⁻¹, or of e


class _Rule(NamedTuple):
    """A new generator is R[:left]·letter·R[:right]⁻¹, where R is what remains after the step."""

    step: int
    letter: int
    left: int
    right: int


def _remainder(word: Letters, cuts: Cuts) -> Letters:
    if len(cuts) == 1:
        return np.delete(word, cuts[0])
    i, j, k, m = cuts
    parts = word[:i], word[k + 1 : m], word[j + 1 : k], word[i + 1 : j], word[m + 1 :]
    return np.concatenate(parts)


def _place(word: Letters, letter: int) -> int:
    return int((word == letter).argmax())


class _Unwinding:
    """The steps that unwind the joined faces: the handles, and then the lone letters in order."""

    def __init__(self, faces: Sequence[Word], lone: Sequence[int]) -> None:
        relation, self.spans = _joined(faces)
        self.spans |= {letter: slice(k, k + 1) for k, letter in enumerate(relation)}
        self.cuts: list[Cuts] = []
        self.rules: list[_Rule] = []
        self._kept: list[Letters] = []
        steps, skipped = (len(relation) - len(lone)) // 4 + len(lone), set(lone)
        self._stride = steps // _KEPT_REMAINDERS + 1
        word, i = np.array(relation, np.int32), 0
        for step in tracked(range(steps), "finding the standard presentation", 64):
            if step % self._stride == 0:
                self._kept.append(word)
            if step < steps - len(lone):
                i = next(i for i in range(i, len(word)) if word.item(i) not in skipped)
                k = _place(word, -word[i])
                paired = (j for j in range(i + 1, k) if word.item(j) not in skipped)
                j = next(j for j in paired if -word[j] in word[k + 1 :])
                m, a, b = _place(word, -word[j]), word.item(i), word.item(j)
                pz, pzy = i + m - k - 1, i + m - j - 2
                self.rules += [_Rule(step, a, i, pzy), _Rule(step, b, m - 3, pz)]
                self.cuts.append((i, j, k, m))
            else:
                i = _place(word, lone[step - steps])
                self.rules.append(_Rule(step, word.item(i), i, i))
                self.cuts.append((i,))
            word = _remainder(word, self.cuts[-1])

    def after(self, step: int) -> Word:
        """What remains of the relation after a step."""
        word = self._kept[step // self._stride]
        for cuts in self.cuts[step - step % self._stride : step + 1]:
            word = _remainder(word, cuts)
        return tuple(word.tolist())


def _joined(faces: Sequence[Word]) -> tuple[Word, dict[int, slice]]:
    """One relation from many, and the part of it that each letter of the tree equals."""
    home = {letter: k for k, face in enumerate(faces) for letter in face}
    reached, seen, tree = [0], {0}, set()
    for k in reached:  # breadth first, since a shallow tree keeps the products small
        for letter in faces[k]:
            if (other := home.get(-letter, 0)) not in seen:
                reached.append(other)
                seen.add(other)
                tree.add(letter)
    word: list[int] = []
    spans, stack = {}, [(0, 0, iter(faces[0]))]
    while stack:
        letter = next(stack[-1][2], 0)
        if letter in tree:  # the face x⁻¹·w = 1 says that x = w
            face = faces[home[-letter]]
            place = face.index(-letter)
            stack.append((letter, len(word), iter(face[place + 1 :] + face[:place])))
        elif letter:
            word.append(letter)
        else:
            letter, start, _ = stack.pop()
            spans[letter] = slice(start, len(word))
    return tuple(word), spans


def _substituted(word: Iterable[int], values: Mapping[int, Word]) -> Word:
    return reduced(
        chain.from_iterable(
            values[k] if k in values else inverse(values[-k]) if -k in values else (k,)
            for k in word
        )
    )


def _with_least_powers(word: Word, orders: Mapping[int, int]) -> Word:
    """The normal form in the free product of cyclic groups."""
    powers: list[tuple[int, int]] = []
    for letter in word:
        base, exponent = abs(letter), 1 if letter > 0 else -1
        if powers and powers[-1][0] == base:
            exponent += powers.pop()[1]
        if order := orders.get(base):
            exponent = order // 2 - (order // 2 - exponent) % order
        if exponent:
            powers.append((base, exponent))
    return tuple(base if power > 0 else -base for base, power in powers for _ in range(abs(power)))


class Presentation:
    """⟨a₁, b₁, …, e₁, …, p₁, …, f₁, … | e_k^m_k, [a₁,b₁]⋯[a_g,b_g]·e₁⋯e_r·p₁⋯f₁⋯⟩, in PSL₂.

    Here [a, b] = a·b·a⁻¹·b⁻¹, and the orders m_k increase. Each p is parabolic and runs round a
    cusp, and each f runs round a funnel. The long relation eliminates the last e, p or f, if there
    is one. So a compact group with r ≥ 1 has 2g + r - 1 generators, and a group with a cusp or a
    funnel is a free product of cyclic groups.

    >>> import fuchsian
    >>> standard = fuchsian.group(degree=3).domain.presentation()
    >>> standard
    <e1, e2 | e1^2, e2^3, (e1*e2)^7>
    >>> e1, e2 = standard.generators
    >>> standard.word(e2 * e1)
    (2, 1)
    """

    def __init__(
        self,
        sides: Sequence[Quaternion],
        cycles: Sequence[tuple[Word, int]],
        side_word: Callable[[Quaternion], Word],
    ) -> None:
        """From the domain's generators, and the word and the order of each cycle of vertices."""
        self._arguments, self._side_word = (sides, cycles, side_word), side_word
        self._sides, faces = sides, []
        self._turns: dict[int, Word] = {}
        present = {letter for word, _ in cycles for letter in word}
        orders = {k: 2 for k in range(1, len(sides) + 1) if -k not in present}
        for word, order in cycles:
            if order != 1:  # a new letter e, with word·e = 1
                letter = len(sides) + len(self._turns) + 1
                self._turns[letter], orders[letter] = inverse(word), order
                word = (*word, letter)
            faces.append(word)
        lone = sorted(orders, key=lambda letter: (orders[letter] < 1, abs(orders[letter]), letter))
        self._faces, self._lone = faces, lone
        length = sum(map(len, faces)) - 2 * (len(faces) - 1)  # of R, as each join takes two letters
        self._state((length - len(lone)) // 4, [orders[letter] for letter in lone])
        self.generators: Sequence[Quaternion] = Elements(self._generator, len(self.names))
        self._product = lru_cache(maxsize=length)(self._multiplied)
        self._prefix = lru_cache(maxsize=256)(self._rewritten_prefix)

    @cached_property
    def _unwound(self) -> _Unwinding:
        return _Unwinding(self._faces, self._lone)

    def _state(self, genus: int, orders: Sequence[int]) -> None:
        """Write the names and the relations."""
        self.names: list[str] = [f"{name}{k}" for k in range(1, genus + 1) for name in "ab"]
        for name, run in groupby({CUSP: "p", FUNNEL: "f"}.get(m, "e") for m in orders[:-1]):
            self.names += [f"{name}{k}" for k, _ in enumerate(run, 1)]
        lone = range(2 * genus + 1, len(self.names) + 1)
        handles = ((k, k + 1, -k, -k - 1) for k in range(1, 2 * genus, 2))
        self._long = (*chain.from_iterable(handles), *lone)
        powers = zip([*((k,) for k in lone), self._long], orders or [1], strict=True)
        self._powers = [(word, order) for word, order in powers if order > 0]
        self.relations: list[Word] = [word * order for word, order in self._powers]

    def _multiplied(self, word: Word) -> Quaternion:
        """Each word is split at its letter of highest hash, so most parts outlast a step."""
        if len(word) < 4:
            return evaluate(_substituted(word, self._turns), self._sides)
        place = word.index(max(word, key=lambda letter: letter * 0x9E3779B1 % 2**32))
        head = self._product(word[:place]) * self._multiplied(word[place : place + 1])
        return head * self._product(word[place + 1 :])

    @public_call
    def _generator(self, number: int) -> Quaternion:
        step, letter, left, right = self._unwound.rules[number]
        word = self._unwound.after(step)
        head = self._product(word[:left]) * self._multiplied((letter,))
        return (head * self._product(word[:right]).conjugate()).positive()

    def word(self, element: Quaternion) -> Word:
        """The element, modulo scalars, as a word in the standard generators."""
        return self.from_domain_word(self._side_word(element))

    def from_domain_word(self, word: Iterable[int]) -> Word:
        """A word in the domain's generators, rewritten in the standard ones."""
        letters, spans = list[int](), self._unwound.spans
        for letter in tracked(_checked(word, len(self._sides)), "rewriting a word", 64):
            span = spans.get(letter) or spans[-letter]
            first, last = (span.start, span.stop)[:: 1 if letter in spans else -1]
            letters += self._prefix(first)[1] + self._prefix(last)[0]
        word = _substituted(letters, {len(self.names) + 1: inverse(self._long)})
        return _with_least_powers(word, {w[0]: m for w, m in self._powers if len(w) == 1})

    def _rewritten_prefix(self, length: int) -> tuple[Word, Word]:
        """R[:length] in the new generators, and its inverse.

        A step turns a prefix that ends in P, X, Y, Z or T into 1, A, AB, ABA⁻¹ or [A, B] times the
        prefix of PZYXT that ends at the same letter.
        """
        word, a = list[int](), 1
        for cuts in self._unwound.cuts:
            if len(cuts) == 1:
                passed = int(length > cuts[0])
                length -= passed
            else:
                i, j, k, m = cuts
                passed = bisect_left(cuts, length)
                length += (0, m - j - 3, i + m - j - k - 2, i - k - 1, -4)[passed]
            word += (a, a + 1, -a, -a - 1)[:passed]
            a += 1 if len(cuts) == 1 else 2
        return tuple(word), inverse(word)

    def to_domain_word(self, word: Iterable[int]) -> Word:
        """A word in the standard generators, rewritten in the domain's."""

        def spelt(letter: int) -> Word:
            step, old, left, right = self._unwound.rules[abs(letter) - 1]
            rest = self._unwound.after(step)
            value = (*rest[:left], old, *inverse(rest[:right]))
            return value if letter > 0 else inverse(value)

        letters = tracked(_checked(word, len(self.names)), "rewriting a word", 64)
        return _substituted(chain.from_iterable(map(spelt, letters)), self._turns)

    def relation_texts(self) -> Iterator[str]:
        for word, order in self._powers:
            text = word_text(word, self.names)
            yield text if order == 1 else f"{text if len(word) == 1 else f'({text})'}^{order}"

    def __reduce__(self) -> tuple[Any, ...]:
        return Presentation, self._arguments

    def __repr__(self) -> str:
        if len(self.names) > 12:
            return (
                f"<presentation: {len(self.names):,} generators, {len(self.relations):,} relations>"
            )
        return f"<{', '.join(self.names)} | {', '.join(self.relation_texts())}>"


def _checked(word: Iterable[int], count: int) -> Word:
    letters = tuple(word) if isinstance(word, Iterable) else (0,)
    if not all(type(k) is int and 0 < abs(k) <= count for k in letters):
        raise InputError(f"a word's letters must name one of {count} generators")
    return letters
