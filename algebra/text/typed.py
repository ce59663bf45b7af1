"""Fields as people type them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import count
from math import lcm, prod
from typing import Any

from flint import fmpq_poly, fmpz_poly

from fuchsian.algebra.balls import precision
from fuchsian.algebra.expressions.numbers import real_ball
from fuchsian.algebra.expressions.parsing import (
    Polynomials,
    normalise,
    parse,
    polynomial_text,
    radicals_in,
)
from fuchsian.algebra.expressions.spelling import is_letter, items, unwrapped
from fuchsian.algebra.expressions.tree import Node
from fuchsian.algebra.factoring import factor
from fuchsian.algebra.fields.cyclotomic import cyclotomic_subfield, rationals, real_cyclotomic_field
from fuchsian.algebra.fields.field import Field, FieldElement, Place, number_field
from fuchsian.algebra.fields.integers import Integers
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.fields.radicals import Radicals, RealNumber
from fuchsian.algebra.fields.reader import ElementReader
from fuchsian.algebra.fields.standard import default_place, labelled_field
from fuchsian.algebra.fields.tabulated import is_lmfdb_label
from fuchsian.algebra.quaternions.coordinates import Coordinates
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted
from fuchsian.support.progress import note

from .constructors import translated
from .ideals import read_ideal, read_primes

_COMPOSITUM_DEGREE = 32
_RATIONALS = r"(?:\\(?:mathbb|mathbf|Bold)(?:\(Q\)|\s*Q)|\\?QQ?|ℚ)"
_CYCLOTOMIC = re.compile(
    _RATIONALS + r"\(?zeta([0-9]{1,9})\)*[\^_]?\(?(\+|plus|)\)*"
    r"(?::([0-9]{1,4})(?:\.([0-9]{1,4}))?)?"
)
_TRACE_OF_ZETA = re.compile(_RATIONALS + r"\((zeta([0-9]{1,9}))\+(?:1/\1|\1\^\(?-1\)?)\)")
_LABEL = re.compile(r"[0-9]+\.[0-9]+\.([0-9]+\.[0-9]+|x[0-9a-f]{8})")
_EXAMPLES = ("x^2 - 5", "Q(sqrt5)", "Qzeta7+", "QuadraticField(5)", "NumberField(x^2 - 5)")
_QUOTIENT = re.compile(_RATIONALS + r"\s*\(\s*\\?\w+\s*\)\s*/(.*)", re.DOTALL)
_ADJOINED = re.compile(_RATIONALS + r"\s*(\(.*\)|\\?sqrt.*)", re.DOTALL)
_NUMBER_LIST = re.compile(r"\(?\s*[-+]?[0-9/.]+(?:(?:\s*[,;]\s*|\s+)[-+]?[0-9/.]+)+\s*\)?")


class TypedField(ElementReader[FieldElement]):
    field: Field

    @staticmethod
    def of(field: Field) -> "TypedField":
        return TypedField(field, field.generator)

    @staticmethod
    def like(given: Coordinates) -> "TypedField":
        """An algebra's field, with the variable and the real root that its user named."""
        return TypedField(given.root.field, given.root, given.variable, place=given.place)

    def split_place(self, number: object = None) -> Place:
        """The real place of this number, from 1; by default the root that was named, if any."""
        places = self.field.places
        if number is None:
            return default_place(self.field) if self.place is None else places[self.place]
        if (index := limits.whole_number("the split place", number, 1, 2**62) - 1) >= len(places):
            raise InputError(f"the field has only {len(places)} real places")
        return places[index]

    def ideal(self, text: object) -> dict[Prime, int]:
        return read_ideal(self, text)

    def primes(self, text: object) -> list[Prime]:
        return read_primes(self, text)


class GivenField(Field):
    """A field that a user made. It reads their variable, and leaves the rest to the shared one."""

    def __init__(self, polynomial: object) -> None:
        self.typed = read_field(polynomial)
        shared = self.typed.field
        vars(self).update(vars(shared), generator=self.typed.root, places=shared.places)

    def __call__(self, value: Any) -> FieldElement:
        return self.typed.element(value)

    @property
    def integers(self) -> Integers[FieldElement]:
        return self.typed.field.integers

    def solve(self, *coefficients: Any, place: int = -1) -> list[FieldElement]:
        return self.typed.field.solve(*map(self, coefficients), place=place)

    def __reduce__(self) -> tuple[Any, ...]:
        return Field, (self.typed,)


def read_field(text: object) -> TypedField:
    """A field by polynomial, by name, by label, or as another program constructs it.

    >>> [read_field(text).field for text in ("Q(sqrt5)", "2x² − 3", "K.<a> = QuadraticField(7)")]
    [Q[w]/(w^2 - 5), Q[w]/(w^2 - 6), Q[w]/(w^2 - 7)]
    """
    if isinstance(text, GivenField | TypedField):
        return replace(text.typed if isinstance(text, GivenField) else text)
    if isinstance(text, Field):
        return TypedField.of(text)
    translation = translated(text)
    name, plain = translation.name, normalise(translation.text)
    typed = _named_field(plain)
    if translation.root is not None:
        typed.place = _nearest_root(typed, translation.root)
    adjoined = _ADJOINED.fullmatch(plain) if name and not typed.name else None
    if adjoined and list(map(typed.element, items(unwrapped(adjoined[1])))) != [typed.root]:
        name = "w"  # their generator is not ours, so their name for it gets no value
    if name and parse(name).kind != "name":  # such as sqrt5
        if typed.element(name) != typed.root:
            raise InputError(f"the generator is not the usual {name}; give it another name")
        name = ""
    if name is not None:
        typed.name = name or None
    if typed.name and typed.field.degree > 1 and typed.root != typed.field.generator:
        multiple = f"{1 / typed.root.poly[1]}*{typed.name}"
        note(f"the record uses w = {multiple}, a root of {polynomial_text(typed.field.polynomial)}")
    return typed


def _nearest_root(typed: TypedField, text: str) -> int:
    """The index of the root that is nearest to a typed number, as in Sage's `embedding`."""
    with precision(256):
        try:
            value = real_ball(re.sub(r"\?|\b(?:AA|RR|RDF|QQbar|RIF|RLF)(?=\()", "", text))
        except InputError:
            raise InputError(f"give the real root {quoted(text)} as a decimal number") from None
        gaps = [abs(place(typed.root, 256) - value) for place in typed.field.places]
    for index, gap in enumerate(gaps):
        if all(gap < other for other in gaps if other is not gap):
            return index
    raise InputError(f"{quoted(text)} is equally near to two real roots of the polynomial")


def _named_field(plain: str) -> TypedField:
    compact = "".join(plain.split())
    if _LABEL.fullmatch(compact):
        return TypedField.of(_labelled(compact))
    if re.fullmatch(_RATIONALS, compact):
        return TypedField.of(rationals())
    if match := _CYCLOTOMIC.fullmatch(compact):
        m, plus, degree, position = match.groups()
        if not plus:
            raise InputError(f"Q(zeta_{m}) is not totally real; its real subfield is Qzeta{m}+")
        if degree:
            return _cyclotomic(cyclotomic_subfield(int(m), int(degree), int(position or 1)), m)
        return _cyclotomic(real_cyclotomic_field(int(m)), m)
    if match := _TRACE_OF_ZETA.fullmatch(compact):
        return _cyclotomic(real_cyclotomic_field(int(match[2])), match[2])
    if match := _QUOTIENT.fullmatch(plain):
        return field_of_equation(match[1])
    if match := _ADJOINED.fullmatch(plain):
        nodes = [parse(item) for item in items(unwrapped(match[1]))]
        if not all(radicals_in(node) or node.variables() for node in nodes):
            raise _unknown(plain, "adjoins a rational number")
        return _field_of_numbers(nodes)
    if len(plain) < 20_000 and _NUMBER_LIST.fullmatch(plain):
        raise InputError(
            "a bare list of coefficients is ambiguous (highest or lowest degree first?); "
            "write the polynomial, such as x^2 - x - 1"
        )
    if (match := re.match(r"[^\W\d]\w+(?=\s*[(<.]|\Z)", plain)) and not is_letter(match[0]):
        raise _unknown(plain, "is not the name of a field")
    return field_of_equation(plain)


def _labelled(label: str) -> Field:
    field = labelled_field(label)
    if ".x" not in label and not is_lmfdb_label(label):
        note(f"the LMFDB may number the fields of this discriminant otherwise; ours is {field}")
    return field


def _cyclotomic(field: Field, conductor: str) -> TypedField:
    return TypedField(field, field.generator, conductor=int(conductor))


def _unknown(text: str, cause: str) -> InputError:
    number = re.search("[0-9]{1,9}", text)
    examples = [re.sub("[57]", number[0], x) if number else x for x in _EXAMPLES]
    likely = get_close_matches(text[:100], examples, 1, 0.5)
    advice = f"did you mean {likely[0]}?" if likely else f"type one as {', '.join(_EXAMPLES[:3])}"
    return InputError(f"{quoted(text)} {cause}; {advice}")


def field_of_equation(text: str) -> TypedField:
    """A name is a variable if it has a power, or is a letter that calls nothing."""
    left, equals, right = text.partition("=")
    node = Node("sum", (parse(left), Node("negative", (parse(right if equals else 0),))))
    names = {leaf.text for leaf in node.find("name")}
    if len(names) != 1:
        raise _unknown(text, "is not a polynomial in one variable or a field's name")
    poly, name = Polynomials().value(node), names.pop()
    if poly.degree() == 1 and name[-1].isdigit() and is_letter(name[0]):
        raise InputError(f"{quoted(text)} has degree 1 in {quoted(name)}; is a ^ missing?")
    if poly.degree() == 1 and (not is_letter(name) or re.search(rf"{name}\s*\(", text)):
        raise _unknown(text, "is not the name of a field")
    return field_of_polynomial(poly, name)


def field_of_elements(*texts: object) -> TypedField:
    """The field that the square roots in typed elements generate; Q if there are none."""
    for text in texts:
        if isinstance(text, FieldElement):
            return TypedField.of(text.field)
    nodes = [parse(text) for text in texts]
    if names := sorted(set().union(*(node.variables() for node in nodes))):
        raise InputError(f"a and b use {quoted(names[0])}, so the field must be given (--field)")
    return _field_of_numbers(list(dict.fromkeys(x for node in nodes for x in radicals_in(node))))


def _field_of_numbers(nodes: Sequence[Node]) -> TypedField:
    if len(nodes) > limits.NESTING:
        raise LimitError(f"a field is limited to {limits.NESTING} radicals")
    radicals, primitive = Radicals(), RealNumber.rational(0)
    for node in nodes:
        try:
            number = radicals.value(node)
        except InputError as error:
            if "not real" in str(error):
                raise InputError(f"the field is not totally real: {error}") from None
            raise
        if primitive.polynomial.degree() == 1 < number.polynomial.degree():
            primitive = number
            continue
        if primitive.polynomial.degree() * number.polynomial.degree() > _COMPOSITUM_DEGREE:
            raise LimitError(
                f"several radicals are combined up to degree {_COMPOSITUM_DEGREE}; "
                "give the field's polynomial"
            )
        for weight in count():
            candidate = primitive + RealNumber.rational(weight) * number
            typed = field_of_polynomial(fmpq_poly(candidate.polynomial), None)
            if all(_lies_in(x, candidate, typed) for x in (primitive, number)):
                primitive = candidate
                break
    return TypedField.of(field_of_polynomial(fmpq_poly(primitive.polynomial), None).field)


def _lies_in(number: RealNumber, generator: RealNumber, typed: TypedField) -> bool:
    place = next(v for v in typed.field.places if v(typed.root, 256).overlaps(generator.ball))
    return number.inside(place) is not None


def field_of_polynomial(poly: fmpq_poly, name: str | None) -> TypedField:
    """The field of a rational polynomial, with w the least integer multiple of its root."""
    n = limits.whole_number("the degree of the polynomial", poly.degree(), 1, limits.DEGREE)
    monic = poly / poly.leading_coefficient()
    if n == 1:
        return TypedField(rationals(), rationals()(-monic[0]), name)
    if max(monic.denom().bit_length(), monic.numer().height_bits()) > limits.POLYNOMIAL_BITS:
        raise LimitError(f"a field's coefficients are limited to {limits.POLYNOMIAL_BITS} bits")
    scale = lcm(*(_least_root(int(monic[k].q), n - k) for k in range(n)))
    field = number_field(fmpz_poly([(monic[k] * scale ** (n - k)).p for k in range(n + 1)]))
    return TypedField(field, field.generator / scale, name)


def _least_root(number: int, exponent: int) -> int:
    """A small c for which the number divides c^exponent."""
    primes, rest = factor(number, effort=False)
    needed = (next(k for k in count(1) if number % p ** (k * exponent + 1)) for p in primes)
    return rest * prod(map(pow, primes, needed))
