"""The many spellings of one formula, and the brackets that hold a list together."""

import re
from collections.abc import Iterable
from numbers import Rational
from typing import Any

from flint import fmpq

from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_SPELLINGS = {
    "−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "√": " sqrt ", "π": " pi ", "$": "",
    "\\left": "", "\\right": "", "\\cdot": "*", "\\times": "*", "\\dfrac": "\\frac",
    "\\tfrac": "\\frac", "**": "^", "//": "/", "\\{": "{", "\\}": "}", "\\langle": "<",
    "\\rangle": ">", "⟨": "<", "⟩": ">", "\\*": "*",
}  # fmt: skip
_REWRITINGS = [
    (re.compile(pattern), meaning)
    for pattern, meaning in (
        (r"[\s\ufeff\u200b]+", " "),
        (r"\A\s*%[0-9]+\s*=|;\s*\Z|\\[][(),;! ]|\\displaystyle", " "),
        (r"\\(?:mathit|mathrm|operatorname|text)\s*\{(\w+)\}", r" \1"),
        # LaTeX takes one character where there are no braces: \frac12 is a half.
        (r"\\frac\s*([0-9])", r"\\frac{\1}"),
        (r"(\\frac\s*\{[^{}]*\})\s*([0-9])", r"\1{\2}"),
        (r"_\{([0-9]+)\}", r"_\1"),
        (r"(?:\\?zeta|ζ)_?\(([0-9]+)\)|\b(?:E|RootOfUnity)\(([0-9]+)\)", r"ζ\1\2"),
        (r"(?:\\?zeta|ζ)_?(?![^\W\d])|\bz_(?=[0-9])", "zeta"),
        (r"\b_x\b", "x"),  # SymPy's nameless variable
        (r"\bGoldenRatio\b|\bgolden_ratio\b", "phi"),
        # Whatever its basis is, gp starts it with 1.
        (r"\[\s*(-?[0-9]+)(?:\s*,\s*0)+\s*\]~", r"(\1)"),
    )
]
_UNREADABLE = {
    r"\$\s*\.[0-9]+(?![0-9]*\$)": "Magma's $.1 depends on where it comes from; name the generator",
    r"\\sqrt\s*\[(?!2\])": "only square roots are read; give the field's polynomial",
}
_LETTER = re.compile(
    "[a-df-hj-zTWXYαβγδηθϑλμνξρσχψω]|alpha|beta|gamma|delta|(th|varth)?eta|lambda|mu|nu|xi|rho|"
    "sigma|chi|psi|omega|_a"
)
_LIST_LENGTH = 200
_SYSTEMS = ("sympy", "cypari2", "flint", "sage")


def spelled(text: object) -> str:
    r"""Typed text with ASCII operators and plain names. Each kind of bracket is kept.

    >>> spelled(r"\left[x², \zeta_{7} − \frac12\right]")
    '[x^(2), zeta7 - \\frac{1}{2}]'
    """
    text = _printed(text)
    if len(text) > limits.EXPRESSION_LENGTH:
        raise LimitError(f"an expression is limited to {limits.EXPRESSION_LENGTH:,} characters")
    for form, cause in _UNREADABLE.items():
        if re.search(form, text):
            raise InputError(f"cannot read {quoted(text)}: {cause}")
    plain = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda m: f"^({m[0].translate(_SUPERSCRIPTS)})", text)
    plain = plain.translate(_SUBSCRIPTS).replace("\\sqrt[2]", "\\sqrt")
    for spelling, meaning in _SPELLINGS.items():
        plain = plain.replace(spelling, meaning)
    for pattern, meaning in _REWRITINGS:
        plain = pattern.sub(meaning, plain)
    return plain.strip()


def is_foreign(value: object) -> bool:
    """Whether it is an object of SymPy, PARI, FLINT or Sage, which we read as it is printed."""
    return type(value).__module__.partition(".")[0] in _SYSTEMS


def _printed(value: Any) -> str:
    if is_foreign(value):
        text = str(value.as_expr() if hasattr(value, "as_poly") else value)
        if re.search(r"[0-9]\.", text) and "defining polynomial" not in text:
            raise InputError(f"{quoted(text)} is not exact; use integers and fractions")
        return text
    if isinstance(value, Rational) and not isinstance(value, bool):
        return str(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    if not isinstance(value, str):
        raise InputError(f"expected text or an exact number, not {quoted(value)}")
    return value


def listed(value: Any) -> list[Any] | None:
    """The items of a list, an array, a vector or any other iterable; None for a single value.

    >>> listed(range(3)), listed("2, 3"), listed(fmpq(1, 2))
    ([0, 1, 2], None, None)
    """
    if is_foreign(value):  # their polynomials can be iterated over, and their matrices cannot
        is_vector = str(value).startswith("[") and ";" not in str(value)
        return list(value) if is_vector or min(getattr(value, "shape", [0])) == 1 else None
    is_single = isinstance(value, str | bytes) or getattr(value, "ndim", 1) == 0
    return list(value) if isinstance(value, Iterable) and not is_single else None


def items(text: str, separators: str = ",;") -> list[str]:
    """Split at the separators that are outside all brackets."""
    found, depth, start = [], 0, 0
    for position, character in enumerate(text):
        depth += (character in "([{<") - (character in ")]}>")
        if character in separators and depth == 0:
            found.append(text[start:position].strip())
            start = position + 1
    if len(found) > _LIST_LENGTH:
        raise LimitError(f"a list is limited to {_LIST_LENGTH} items")
    return [*found, text[start:].strip()]


def unwrapped(text: str, brackets: str = "([{") -> str:
    """The text without a pair of these brackets that encloses all of it."""
    depth = 0
    for position, character in enumerate(text if text[:1] in brackets else ""):
        depth += (character in "([{<") - (character in ")]}>")
        if depth == 0:
            return text[1:-1].strip() if position == len(text) - 1 else text
    return text


def is_letter(name: str) -> bool:
    """Whether a name is a bare letter that has no meaning of its own, as e, i, π, φ and Q have."""
    return bool(_LETTER.fullmatch(name))
