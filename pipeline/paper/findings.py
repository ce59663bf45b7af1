"""The paper's tables and examples, recomputed beside the printed values."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import Any

from flint import acb, arb, fmpq

from fuchsian.algebra.balls import decimal_text, precision
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.algebra.text.typed import TypedField, read_field
from fuchsian.catalog.record.record import Record
from fuchsian.codes.codebooks.paper_tables import TABLE_3, TABLE_4
from fuchsian.domains.hyperbolic import Chart, act
from fuchsian.domains.words import word_text
from fuchsian.groups.triples.table import named
from fuchsian.groups.triples.triple import GAMMA, Triple
from fuchsian.pipeline.stages import records
from fuchsian.support.errors import UndecidedError
from fuchsian.support.progress import checkpoint

from . import printed

Finding = dict[str, Any]
_LETTERS = {"a": (1,), "A": (-1,), "b": (2,), "B": (-2,), "g": GAMMA}
_BITS = 256


def finding(
    place: str, item: str, theirs: object, ours: object, agrees: bool | None = None
) -> Finding:
    agrees = theirs == ours if agrees is None else agrees
    return {
        "place": place,
        "item": item,
        "printed": str(theirs),
        "computed": str(ours),
        "agrees": agrees,
    }


def element_of(triple: Triple, word: str) -> Quaternion:
    return triple.element([k for letter in word for k in _LETTERS[letter]]).positive()


def _spelt(word: str) -> str:
    letters = [("abg".index(c.lower()) + 1) * (1 if c.islower() else -1) for c in word]
    return word_text(letters, "αβγ").replace("*", "")


def tex(word: str) -> str:
    return re.sub(r"\^(-?[0-9]+)", r"^{\1}", _spelt(word))


def _ramified(algebra: QuaternionAlgebra) -> str:
    if len(algebra.split_places) != 1:
        return f"split at {len(algebra.split_places)} real places"
    norms = ", ".join(str(prime.norm) for prime in algebra.ramification.primes)
    return f"ramified at norms {norms}" if norms else "no finite ramification"


def _table_2(name: str, triple: Triple) -> Iterator[Finding]:
    e, field, squares, a, b = printed.TABLE_2[name]
    typed, ours = TypedField.of(triple.field), triple.algebra
    root = f"sqrt({field[6:-1]})"
    discriminants = read_field(field).field.discriminant, triple.field.discriminant
    yield finding(
        "Table 2", f"{name}: e, disc F", (e, discriminants[0]), (triple.e, discriminants[1])
    )
    same = tuple(map(typed.element, squares)) == tuple(triple.squares)
    found = ", ".join(map(str, triple.squares)).replace("w", root)
    yield finding("Table 2", f"{name}: x², y², z²", ", ".join(squares), found, same)
    theirs = QuaternionAlgebra.of_pair(typed.element(a), typed.element(b))
    found = f"({ours.a}, {ours.b})".replace("w", root)
    texts = f"({a}, {b}), {_ramified(theirs)}", f"{found}, {_ramified(ours)}"
    yield finding("Table 2", f"{name}: algebra", *texts, theirs.is_isomorphic(ours))


class _Orbit:
    """The images of i, in the paper's frame, under products of one or two of its generators."""

    def __init__(self, triple: Triple) -> None:
        self.triple, self._chart = triple, Chart(triple.centre)
        words = [*printed.GENERATORS, *map("".join, product(printed.GENERATORS, repeat=2))]
        self.words = list({element_of(triple, word): word for word in reversed(words)}.values())

    def point(self, word: str) -> acb:
        inside = act(self._chart.matrix(element_of(self.triple, word)), acb(0, 1))
        return act(self.triple.frame(), act(self._chart.to_plane(), inside))

    def is_on_unit_circle(self, word: str) -> bool:
        """The unit circle is the axis of K, so this is exact."""
        g = element_of(self.triple, word)
        return not (g * self.triple.centre * g.conjugate()).coordinates[3]

    def within(self, radius: fmpq) -> list[str]:
        """In the closed disc."""
        found = []
        for word in self.words:
            gap = abs(self.point(word)) - radius
            if gap < 0 or radius == 1 and self.is_on_unit_circle(word):
                found.append(word)
            elif not gap > 0:
                raise UndecidedError("a codeword lies too near the circle")
        return found

    def energy(self, words: Sequence[str]) -> arb:
        return sum((abs(self.point(word)) ** 2 for word in words), arb(0)) / len(words)

    def distance(self, words: Sequence[str]) -> arb:
        points = [sign * z for z in map(self.point, words) for sign in (1, -1)]
        return min((abs(z - w) for z, w in combinations(points, 2)), key=lambda d: d.mid())

    def described(self, words: Sequence[str]) -> str:
        energy = self.energy(words)
        merit = decimal_text(self.distance(words) ** 2 / energy, 3)
        return f"{' '.join(map(_spelt, words))}; E = {decimal_text(energy, 4)}, d²/E = {merit}"

    def listed(self, words: Sequence[str]) -> list[list[str]]:
        points = [sign * self.point(word) for sign in (1, -1) for word in words]
        return [[decimal_text(z.real, 17), decimal_text(z.imag, 17)] for z in points]


def _choice(place: str, name: str, orbit: _Orbit, words: Sequence[str]) -> Finding:
    """The paper names no pool. For 4 points we take the generators; for 16, products of two."""
    pool = ["", *printed.GENERATORS] if len(words) == 2 else orbit.words
    by_energy = sorted(pool, key=lambda word: (round(float(abs(orbit.point(word))), 12), word))
    least = by_energy[: len(words)]
    item = f"{name}: {2 * len(words)} points of least energy"
    agrees = not orbit.energy(words) > orbit.energy(least)
    found = finding(place, item, orbit.described(words), orbit.described(least), agrees)
    return found | {"printed_points": orbit.listed(words), "computed_points": orbit.listed(least)}


def _table_5(name: str, orbit: _Orbit) -> Iterator[Finding]:
    rate, large, small, distance = printed.TABLE_5[name]
    inside = orbit.within(fmpq(1))
    yield finding("Table 5", f"{name}: rate", rate, next(records("rate", takeuchi=name)).rate)
    # The paper does not say whether the circle itself counts, so either reading agrees.
    closed, strict = 2 * len(inside), 2 * sum(not orbit.is_on_unit_circle(w) for w in inside)
    count = f"{closed} in the closed disc, {strict} in the open"
    yield finding("Table 5", f"{name}: r = 1", large, count, large in (closed, strict))
    yield finding("Table 5", f"{name}: r = 0.5", small, 2 * len(orbit.within(fmpq(1, 2))))
    found = orbit.distance(inside)
    agrees = abs(found - arb(distance)) < arb("0.00005")
    yield finding("Table 5", f"{name}: d", distance, decimal_text(found, 2), agrees)


def _example(record: Record) -> Iterator[Finding]:
    from sympy import Matrix, Symbol, minimal_polynomial, sqrt

    triple, root = record.triple, sqrt(5)
    x, skew, y, corner = sqrt(3 + root), sqrt(root - 1), sqrt(9 + 3 * root), -sqrt(5 + 3 * root)
    matrices = {"alpha": [[x - skew, 0], [0, x + skew]], "beta": [[y, corner], [corner, y]]}
    for name, rows in matrices.items():
        theirs, ours, t = Matrix(rows) / 2, (triple.radical_matrices() or {})[name], Symbol("t")
        same = all(minimal_polynomial(entry, t) == t for entry in theirs - ours)
        yield finding("Example", f"T2: {name}", theirs.tolist(), ours.tolist(), same)
    elements = [element_of(triple, word) for word in printed.SIDES]
    sides = {h.positive() for g in elements for h in (g, g.conjugate())}
    found = {side.positive() for side in record.domain.sides}
    text = " ".join(map(_spelt, printed.SIDES)) + " and their inverses"
    result = (
        f"{len(found)} sides of the Dirichlet domain at i, {len(found & sides)} of them printed"
    )
    yield finding("Example", "T2: sides", text, result, found == sides)


def _remark() -> Finding:
    record = next(records("rate", field="Qzeta7+", a="w", b="w"))
    ours = f"admissible, {_ramified(record.algebra)}, rate {record.rate}"
    return finding(
        "Remark", "p = 7: a = b = ζ + 1/ζ", "admissible, rate at least 9", ours, record.rate >= 9
    )


def findings() -> list[Finding]:
    found = [_remark(), *_example(next(records("group", takeuchi="T2")))]
    for name in printed.TABLE_2:
        checkpoint(f"recomputing {name}")
        orbit = _Orbit(named(name).triple)
        found += _table_2(name, orbit.triple)
        with precision(_BITS):
            found.append(_choice("Table 3", name, orbit, TABLE_3[name]))
            found.append(_choice("Table 4", name, orbit, TABLE_4[name]))
            found += _table_5(name, orbit)
    return sorted(found, key=lambda line: line["place"])
