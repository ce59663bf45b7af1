"""Fields as gp, Sage, Magma and Oscar construct or print them, put into our own spellings."""

import re
from typing import NamedTuple

from fuchsian.algebra.expressions.parsing import integer
from fuchsian.algebra.expressions.spelling import is_foreign, items, spelled
from fuchsian.algebra.factoring import square_part
from fuchsian.support.errors import InputError, quoted

_PROMPTS_AND_COMMENTS = r"(?m)^\s*(?:(?:sage|gp|magma|oscar):|(?:julia|gp ?)?>|\?)\s|#.*"
_NAMES = r"\(?(\w+)\s*(?:\.?<\s*(\w+)\s*,?\s*>|,\s*\(?(\w+),?\)?)?\s*(:?=)"
_ASSIGNMENT = re.compile(_NAMES + r"\s*(.*)", re.DOTALL)
# Statements that stand around a field's definition, and do not change it.
_IDLE = re.compile(
    r"(?:polygen|var|PolynomialRing|polynomial_ring|Integers|RingOfIntegers|MaximalOrder"
    r"|(?:\w+\.)?(?:ring_of_integers|maximal_order))\s*\(.*\)|(?:QQ|ZZ)\s*\[['\":\w]*\]"
)
_CALL = re.compile(r"([A-Za-z_.]+)\s*\((.*)\)", re.DOTALL)
_COEFFICIENTS = re.compile(
    r"(\w+)(?:\(Rationals\(\)\))?\s*"
    r"(?:!\s*\[(.*)\]|\(\s*(?:Rationals\(\),\s*)?\[(.*)\]\s*(?:,\s*'?(\w+)\s*)?\))"
)
_CONSTANT_FIRST = ("Polrev", "Polynomial", "R", "P", "Qx", "Zx")
_PRINTED = re.compile(
    r"(?i)(?:Number|(?:Real )?Quadratic) Field (?:in (\w+) )?"
    r"(?:with defining polynomial|defined by) (.*?)"
    r"(?: with \w+ = (.*)| over (?:the )?(?:Rational Field|QQ))?"
)
_PRINTED_BY_GP = re.compile(r"(?:\[.*?)?\[([a-z][^][,;]*), \[[0-9]+, [0-9]+\], .*\]")  # nf or bnf
_REAL_CYCLOTOMIC = re.compile(
    r"CyclotomicField\(([0-9]+)\)\.maximal_totally_real_subfield\(\)(?:\[0\])?"
    r"|(?:Maximal(?:Totally)?)?RealSubfield\(CyclotomicField\(([0-9]+)\)\)"
    r"|(?:cyclotomic_real_subfield\(|Maximalrealsubfieldofcyclotomicfieldoforder)([0-9]+)[^0-9]*"
    r"|sub<CyclotomicField\(([0-9]+)\)\|(\w+)\+(?:1/\5|\5\^\(?-1\)?)>"
)
_RATIONALS = re.compile(r"(?i)Rational_? ?Field(\(\))?|Rationals(AsNumberField)?\(\)")
_FIELDS = ("numberfield", "embeddednumberfield", "qq.extension", "nfinit", "bnfinit")


class Translation(NamedTuple):
    """A field in our spelling.

    `name` is that of the generator: empty if any letter will do, and "w" if the other program's
    generator is not sure. `root` is the real number that the generator is said to be.
    """

    text: str
    name: str | None = None
    root: str | None = None


def translated(text: object) -> Translation:
    """The field of a definition that may have several statements.

    >>> translated("x = polygen(QQ); K.<t> = QuadraticField(20, embedding=-4.5)")
    Translation(text='x^2 - 20', name='t', root='-4.5')
    >>> translated("g := R![-5, 0, 1]; K<t> := NumberField(g);")
    Translation(text='(-5)*x^0 + (0)*x^1 + (1)*x^2', name='t', root=None)
    """
    if isinstance(text, str) or is_foreign(text) and str(text).startswith("["):
        text = re.sub(rf"\n(?=\s*{_NAMES})", ";", re.sub(_PROMPTS_AND_COMMENTS, "", str(text)))
        text = text.replace("$.1", "x") if "defining polynomial" in text else text
    plain = spelled(text)
    statements = [
        _ASSIGNMENT.fullmatch(x) for x in items(plain, ";") if x and not _IDLE.fullmatch(x)
    ]
    wanted = [match for match in statements if match and not _IDLE.fullmatch(match[5])]
    if not all(statements) or not wanted:
        return _of_expression(plain)
    *earlier, (left, generator, second, sign, value) = (match.groups() for match in wanted)
    if set(re.findall(r"[^\W\d]\w*", value)) <= {left} - {"Q", "QQ"} and len(statements) == 1:
        return Translation(plain)  # an equation
    for name, _, _, _, meaning in reversed(earlier):
        if not (use := re.search(rf"\(\s*{name}\s*(?=[,)])", value)):
            raise InputError(f"the definition of {quoted(name)} is not used; give only the field")
        value = f"{value[: use.start()]}({meaning}{value[use.end() :]}"
    return _of_expression(value, generator or second, sign == ":=")


def _of_expression(text: str, name: str | None = None, is_magma: bool = False) -> Translation:
    if _RATIONALS.fullmatch(text):
        return Translation("Q")
    if match := _PRINTED.fullmatch(text):
        return Translation(match[2], match[1], match[3])
    if match := _PRINTED_BY_GP.fullmatch(text):
        return Translation(match[1])
    if match := _REAL_CYCLOTOMIC.fullmatch("".join(text.split())):
        is_sure = name and not match[2]
        return Translation(f"Qzeta{next(filter(None, match.groups()))}+", name if is_sure else "w")
    if match := _COEFFICIENTS.fullmatch(text):
        return _of_coefficients(match, name)
    function = (match := _CALL.fullmatch(text)) and match[1].replace("_", "").lower()
    if not match or function not in ("quadraticfield", "cyclotomicfield", *_FIELDS):
        return Translation(text, name)
    (first, *rest), root = items(match[2]), None
    for argument in rest:
        key, _, value = (part.strip() for part in argument.rpartition("="))
        named = re.fullmatch(r"""[([]?['":](\w+)['"]?,?[])]?""", value)
        if named and key in ("", "name", "names"):
            name = named[1]
        elif key == "embedding" or function == "embeddednumberfield" and not key:
            root = None if value in ("None", "True", "False") else value
        elif not key and not (function.endswith("nfinit") and value == "1"):
            raise InputError(f"the argument {quoted(argument)} of {match[1]} is not read")
    if function == "cyclotomicfield":
        return Translation(f"Qzeta{integer(first)}")
    if function != "quadraticfield":
        listed = _COEFFICIENTS.fullmatch(first)
        found = _of_coefficients(listed, name) if listed else Translation(first, name)
        return found._replace(root=root)
    # Sage's generator is the root of the number; Magma's, that of its squarefree part.
    number = integer(first)
    core = number // square_part(number) ** 2 if number else 0
    if name is None and root is None and core != number:
        return Translation(f"x^2 - {core}", "w")
    return Translation(f"x^2 - {core if is_magma else number}", name or "", root)


def _of_coefficients(match: re.Match[str], name: str | None) -> Translation:
    """Magma's R![...], Sage's R([...]) and gp's Polrev list the constant first; Pol, last."""
    maker, coefficients = match[1], items(match[2] or match[3] or "", ",")
    if maker in ("Pol", "Poly"):
        coefficients.reverse()
    elif match[2] is None and maker not in _CONSTANT_FIRST:
        return Translation(f"[{match[3]}]")
    text = " + ".join(f"({c})*x^{k}" for k, c in enumerate(coefficients))
    return Translation(text, name or match[4] or "")
