"""Quaternions as people type them: in i, j and k, in named elements, or as four coordinates."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpq_poly

from fuchsian.algebra.expressions.parsing import Ring, parse
from fuchsian.algebra.expressions.spelling import items, listed, spelled, unwrapped
from fuchsian.algebra.expressions.tree import Node
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.reader import ElementReader
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.algebra.quaternions.coordinates import Coordinates
from fuchsian.support import limits
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.progress import note

GENERATORS = 10_000
_MATRIX = re.compile(r"(?i)matrix|\b(mat|array)\(|;|\]\s*,?\s*\[")
_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ"}


def generator_names(generators: Sequence[Quaternion]) -> dict[str, Quaternion]:
    return {f"g{k}": generator for k, generator in enumerate(generators, 1)}


def read_quaternion(
    value: Any, algebra: QuaternionAlgebra, names: Mapping[str, Quaternion] | None = None
) -> Quaternion:
    """An element in the variable and the pair (a, b) that the user gave, with i² = a and j² = b.

    The capitals I, J, K belong to the stored pair. So do four coordinates in quotation marks,
    which are pasted from a record.

    >>> from fuchsian import algebras
    >>> algebra = algebras(a=-2, b=5)[0].algebra
    >>> algebra, read_quaternion("(2i - j - 1)/2", algebra), read_quaternion("0,0,0,1", algebra)
    ((5, -2 | Q), -1/2 - 1/2*I + J, -K)
    """
    if isinstance(value, Quaternion | FieldElement):
        return algebra.coerce(value)
    if (entries := listed(value)) is not None and not str(value).endswith("~"):
        return _of_coordinates(entries, algebra)
    text = spelled(value)
    if _MATRIX.search(text):
        raise _matrix_error()
    if "]~" in text:
        raise InputError("gp's columns are on a basis of its own; type the element in i, j and k")
    if len(entries := items(unwrapped(text))) > 1:
        return _of_coordinates(entries, algebra)
    node, given = parse(text), algebra.given
    units = (algebra(*given.to_ours(unit.coordinates)) for unit in algebra.basis[1:])
    known = dict(zip("ijkIJK", (*units, *algebra.basis[1:]), strict=True)) | dict(names or {})
    known |= {letter: known[name] for name, letter in _GREEK.items() if name in known}
    scalars = given.reader()
    if given.variable in node.variables() & known.keys():
        note(f"{given.variable} is read as the field's variable")
        del known[given.name]
    if node.variables() & known.keys() & set("IJK"):
        if given.has_own_pair:
            note(f"I, J and K belong to the stored pair {algebra}; type i, j and k for your own")
        if given.name == "w" and not node.variables() & set("ijk"):
            scalars.root = algebra.field.generator  # it is pasted from a record
    for name in node.variables() - known.keys() - {"w", given.name}:
        # A letter is the field's variable only beside i, j or k: alone, it may mean an element.
        is_letter = node.variables() & set("ijkIJK") and not re.fullmatch("g[0-9]*|[ijk]+", name)
        if not (is_letter or re.fullmatch("zeta[0-9]*|phi|_a", name)):
            raise InputError(f"the name {quoted(name)} has no value: use {_listing(known, given)}")
    return _Quaternions(algebra, scalars, known).value(node)


def _listing(names: Iterable[str], given: Coordinates) -> str:
    numbered = [name for name in names if re.fullmatch("g[0-9]+", name)]
    known = [name for name in names if name.isascii() and name not in {*numbered, *"IJK"}]
    known += [f"g1 to g{len(numbered)}"] if numbered else []
    return ", ".join([given.name] * (given.a.field.degree > 1) + known)


@dataclass
class _Quaternions(Ring[Quaternion]):
    """A part of an expression that names no quaternion is left to the field's reader."""

    algebra: QuaternionAlgebra
    scalars: ElementReader[FieldElement]
    names: Mapping[str, Quaternion]

    def _value(self, node: Node) -> Quaternion:
        if node.variables() & self.names.keys():
            return super()._value(node)
        value = self.scalars.of_tree(node, ", ".join(sorted(node.variables())))
        self.spend(self.scalars.spent)
        return self.algebra(value)

    def number(self, value: fmpq) -> Quaternion:
        return self.algebra(value)

    def variable(self, name: str) -> Quaternion:
        return self.names[name]

    def shape(self, value: Quaternion) -> fmpq_poly:
        return max(value.polys, key=lambda p: p.numer().height_bits() + p.denom().bit_length())


def read_quaternions(
    values: Any, algebra: QuaternionAlgebra, names: Mapping[str, Quaternion] | None = None
) -> list[Quaternion]:
    """The generators of an order or a group, from any iterable."""
    if not (entries := listed(values)):
        raise InputError(f"expected a list of one or more quaternions, not {quoted(values)}")
    limits.whole_number("the number of generators", len(entries), 1, GENERATORS)
    return [read_quaternion(value, algebra, names) for value in entries]


def _matrix_error() -> InputError:
    return InputError(
        "a matrix is not read, since it depends on an embedding; type the quaternion "
        "x + y*i + z*j + t*k, whose matrix is [[x + y√a, z + t√a], [b(z - t√a), x - y√a]]"
    )


def _of_coordinates(entries: list[Any], algebra: QuaternionAlgebra) -> Quaternion:
    texts = [x.strip(" ,") if isinstance(x, str) else x for x in entries]
    if any(len(items(x)) > 1 or x[:1] + x[-1:] == "[]" for x in map(str, texts)):
        raise _matrix_error()
    if any(
        re.search(r"(?<![^\W\d])([ijk]|g[0-9]+)(?!\w)", str(x), re.IGNORECASE)
        for x in texts
        if algebra.given.name not in "ijkIJK"
    ):
        raise InputError(
            f"{quoted(', '.join(map(str, texts)))} is a list of elements; give each as one "
            "argument of its own, in quotation marks if it has spaces"
        )
    if len(texts) != 4:
        raise InputError(
            f"{quoted(', '.join(map(str, texts)))} is neither one expression nor four coordinates"
        )
    if all(isinstance(x, str) and x[:1] in "\"'" for x in texts):
        own = ElementReader(algebra.field, algebra.field.generator)
        return algebra(*(own.element(x.strip("\"'")) for x in texts))
    given, reader = algebra.given, algebra.given.reader()
    if given.has_own_pair:
        if all(isinstance(x, FieldElement) for x in texts):
            raise InputError(
                "these coordinates may be on your 1, i, j, k or on the stored 1, I, J, K; "
                "give the quaternion itself"
            )
        note(f"the coordinates are read on 1, i, j, k, where {given.squares()}")
    return algebra(*given.to_ours([reader.element(x) for x in texts]))
