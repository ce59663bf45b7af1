"""The one parser for everything that a user types or a record holds.

Text becomes a tree through a whitelist of tokens, and the tree becomes a value through a `Ring`.
Nothing is handed to `eval`, PARI or SymPy, and sizes are checked before each power or quotient.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from math import gcd
from operator import getitem
from typing import Any, Generic, TypeVar, cast

from flint import fmpq, fmpq_poly, fmpz

from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted

from .spelling import spelled
from .tree import Node, Parser

_T = TypeVar("_T")
_BRACKETS = str.maketrans("{}[]", "()()")
_DECIMAL = re.compile(r"([-+]?)([0-9]*)\.?([0-9]*)(?:[eE]([-+]?[0-9]{1,7}))?")
_STORED_TERM = re.compile(
    r"(^-?| [-+] )(?:([0-9]+)(?:/([0-9]+))?(\*(?=w))?)?(w(?:\^([0-9]{1,3}))?)?"
)
_SHORT_DIGITS = 600  # Python's own limit on them can be set as low as 640
_KEPT_TERMS = 1 << 13
_WORK_BITS = 1 << 27


def normalise(text: object) -> str:
    """Typed text in one spelling: ASCII operators, no LaTeX, round brackets only."""
    return spelled(text).translate(_BRACKETS)


def parse(text: object) -> Node:
    """The tree of an expression."""
    return Parser(normalise(text)).whole()


class Ring(Generic[_T]):
    """Gives a tree its value. Values support + and *; subclasses supply the rest."""

    spent = 0

    def number(self, value: fmpq) -> _T:
        raise NotImplementedError

    def variable(self, name: str) -> _T:
        raise NotImplementedError

    def inverse(self, value: Any) -> _T:
        return cast(_T, value.inverse())

    def shape(self, value: _T) -> fmpq_poly:
        """A polynomial as large as the value, by which its cost is judged."""
        raise NotImplementedError

    def sqrt(self, value: _T) -> _T:
        raise InputError("a square root is not allowed here")

    def cosine(self, turn: fmpq) -> _T:
        """cos(π·turn)."""
        raise InputError("a cosine is not allowed here")

    def value(self, node: Node) -> _T:
        """The value of a whole expression, worked out within a fixed budget."""
        self.spent = 0
        return self._value(node)

    def spend(self, work: int) -> None:
        self.spent += work
        if self.spent > _WORK_BITS:
            raise LimitError("the expression is too large to work out")

    def _value(self, node: Node) -> _T:
        if node.kind == "number":
            return self._checked(self.number(decimal(node.text)))
        if node.kind == "name":
            return self.variable(node.text)
        first = node.operands[0]
        if node.kind == "power":
            return self._power(self._value(first), node.operands[1])
        if node.kind == "cos":
            angle = self._rational(first)
            if angle.degree() > 1 or angle[0] != 0 or first.variables():
                raise InputError("a cosine takes a rational multiple of pi")
            return self.cosine(angle[1])
        result: Any = self._value(first)
        if node.kind == "mod":
            if not self.shape(self._value(node.operands[1])).is_zero():
                raise InputError("the modulus in Mod(...) is not the field's polynomial")
            return cast(_T, result)
        if node.kind == "negative":
            result = self.number(fmpq(-1)) * result
        elif node.kind == "inverse":
            result = self._inverted(result)
        elif node.kind == "sqrt":
            result = self.sqrt(result)
        for operand in node.operands[1:]:
            other = self._value(operand)
            result = self._checked(result + other if node.kind == "sum" else result * other)
        return self._checked(result)

    def _rational(self, node: Node) -> fmpq_poly:
        """An exponent or an angle, paid for from the same budget."""
        ring = Polynomials()
        ring.spent = self.spent
        value = ring._value(node)
        self.spent = ring.spent
        return value

    def _inverted(self, value: _T) -> _T:
        shape = self.shape(value)
        if shape.degree() > 0 and _bits(shape) * shape.length() > limits.NUMBER_BITS:
            raise LimitError("the divisor is too large to invert")
        try:
            return self.inverse(value)
        except ZeroDivisionError:
            raise InputError("division by zero") from None

    def _power(self, base: Any, node: Node) -> _T:
        if names := node.find("name"):
            raise InputError(f"an exponent must be a number, not {quoted(names[0].text)}")
        exponent = self._rational(node)[0]
        if exponent.q not in (1, 2):
            raise InputError("an exponent must be a whole number or a half")
        if abs(exponent.p) > limits.EXPONENT:
            raise LimitError(f"an exponent is limited to {limits.EXPONENT:,}")
        if exponent.q == 2:
            base = self.sqrt(base)
        if exponent < 0:
            base = self._inverted(base)
        result: Any = self.number(fmpq(1))
        for bit in bin(abs(int(exponent.p)))[2:]:
            result = self._checked(result * result * base if bit == "1" else result * result)
        return self._checked(result)

    def _checked(self, value: _T) -> _T:
        shape = self.shape(value)
        bits = _bits(shape)
        if shape.degree() > limits.RADICAL_DEGREE:
            raise LimitError(f"the degree is past the limit of {limits.DEGREE}")
        if bits > limits.NUMBER_BITS:
            raise LimitError(f"a number is past the limit of {limits.NUMBER_BITS:,} bits")
        self.spend((bits + 8) * shape.length() + 1024)
        return value


def _bits(poly: fmpq_poly) -> int:
    return int(max(poly.numer().height_bits(), poly.denom().bit_length()))


class Polynomials(Ring[fmpq_poly]):
    """Rational polynomials in one variable of any name."""

    def number(self, value: fmpq) -> fmpq_poly:
        return fmpq_poly([value])

    def variable(self, name: str) -> fmpq_poly:
        return fmpq_poly([0, 1])

    def inverse(self, value: fmpq_poly) -> fmpq_poly:
        if value.degree() > 0:
            raise InputError("a polynomial cannot be divided by its variable")
        return fmpq_poly([1 / value[0]])

    def shape(self, value: fmpq_poly) -> fmpq_poly:
        return value


def constant(node: Node) -> fmpq:
    """The value of a tree with no names in it."""
    if names := node.find("name"):
        raise InputError(f"expected a number, not the name {quoted(names[0].text)}")
    return Polynomials().value(node)[0]


def radicals_in(node: Node) -> list[Node]:
    """The square roots and cosines of a tree."""
    powers = (power.operands for power in node.find("power"))
    halves = [Node("sqrt", (base,)) for base, exponent in powers if constant(exponent).q == 2]
    return node.find("sqrt") + halves + node.find("cos")


def integer(text: object) -> int:
    """A whole number as typed.

    >>> integer("2^16")
    65536
    """
    value = constant(parse(text))
    if value.q != 1:
        raise InputError(f"{quoted(text)} is not a whole number")
    return int(value.p)


def decimal(text: str) -> fmpq:
    """The exact value of a decimal numeral such as `-1.5e-3`."""
    match = _DECIMAL.fullmatch(text)
    if match is None or not (match[2] or match[3]):
        raise InputError(f"{quoted(text)} is not a number")
    exponent = int(match[4] or 0) - len(match[3])
    if max(abs(exponent), len(text)) > limits.PRECISION_BITS // 2:
        raise LimitError(f"the number {quoted(text)} has too many digits")
    return fmpz(match[1].strip("+") + match[2] + match[3]) * fmpq(10) ** exponent


def stored_polynomial(text: object) -> fmpq_poly:
    """A polynomial in w from a record. The form that we write is read without building a tree."""
    if isinstance(text, str) and (terms := as_written(text)):
        return fmpq_poly(*terms)
    node = parse(text)
    if node.variables() - {"w"} or len(node.find("name")) and not node.variables():
        raise InputError(f"{quoted(text)} is not a polynomial in w")
    return Polynomials().value(node)


def as_written(text: str) -> tuple[list[int], int] | None:
    """The numerators by rising power, and their denominator, if the text is as we write it."""
    numerators: list[int] = []
    denominator, position, last = 1, 0, limits.DEGREE + 1
    while position < len(text) or not numerators:
        match = _STORED_TERM.match(text, position)
        if match is None or not (match[2] or match[5]) or match.end() - position > 200_000:
            return None
        sign, top, bottom, _, variable, exponent = match.groups()
        power, below = int(exponent or 1) if variable else 0, _whole(bottom)
        if below == 0 or power >= last:
            return None
        if denominator % below:
            factor = below // gcd(below, denominator)
            numerators, denominator = [c * factor for c in numerators], denominator * factor
        numerators = numerators or [0] * (power + 1)
        numerators[power] = _whole(top) * (denominator // below) * (-1 if "-" in sign else 1)
        position, last = match.end(), power
    return numerators, denominator


def _whole(digits: str | None) -> int:
    return 1 if digits is None else int(digits if len(digits) < _SHORT_DIGITS else fmpz(digits))


def polynomial_text(poly: Any, name: str = "w") -> str:
    """A polynomial in w as records write it.

    >>> polynomial_text(fmpq_poly([1, -2, 0, 3], 2))
    '3/2*w^3 - w + 1/2'
    """
    top, bottom = (poly.numer(), poly.denom()) if isinstance(poly, fmpq_poly) else (poly, 1)
    return terms_text(list(map(int, reversed(top.coeffs()))), int(bottom), name)


def terms_text(numerators: Sequence[int], denominator: int, name: str = "w") -> str:
    """The polynomial with these coefficients, the leading one first."""
    text = "".join(map(getitem, _terms(len(numerators), denominator, name), numerators))
    return (text[3:] or "0") if text[1:2] != "-" else "-" + text[3:]


class _Terms(dict[int, str]):
    """The signed term of one power, for each numerator. The short ones recur, and are kept."""

    def __init__(self, denominator: int, monomial: str) -> None:
        self[0], self.denominator, self.monomial = "", denominator, monomial

    def __missing__(self, numerator: int) -> str:
        common = gcd(numerator, self.denominator)
        top, bottom = abs(numerator) // common, self.denominator // common
        # Python's integers print far more quickly than FLINT's, but refuse thousands of digits.
        kind = int if (top | bottom).bit_length() < 3 * _SHORT_DIGITS else fmpz
        size = str(kind(top)) if bottom == 1 else f"{kind(top)}/{kind(bottom)}"
        text = (" - " if numerator < 0 else " + ") + (size + self.monomial).removeprefix("1*")
        if abs(numerator) < _KEPT_TERMS:
            self[numerator] = text
        return text


@lru_cache(maxsize=64)
def _terms(length: int, denominator: int, name: str) -> list[_Terms]:
    monomials = (f"*{name}^{k}" if k > 1 else f"*{name}" * k for k in reversed(range(length)))
    return [_Terms(denominator, monomial) for monomial in monomials]
