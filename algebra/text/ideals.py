"""Ideals and lists of primes as people type or paste them.

A form that rests on another program's basis or ordering is read only if one ideal fits it.
"""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from math import prod

from fuchsian.algebra.expressions.display import in_full
from fuchsian.algebra.expressions.parsing import integer, parse
from fuchsian.algebra.expressions.spelling import is_foreign, items, listed, spelled, unwrapped
from fuchsian.algebra.factoring import is_prime
from fuchsian.algebra.fields.field import Field, FieldElement
from fuchsian.algebra.fields.ideals import (
    Ideal,
    factor_ideal,
    ideal_norm,
    ideals_of_norm,
    least_integer,
)
from fuchsian.algebra.fields.primes import Prime, primes_above
from fuchsian.algebra.fields.reader import ElementReader
from fuchsian.algebra.fields.standard import field_label, standard_field
from fuchsian.algebra.quaternions.coordinates import Coordinates
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted
from fuchsian.support.progress import note

Reader = ElementReader[FieldElement]
_RING = r"(?:ZZ?(?:_?[FK])?|ℤ|O_?[FKL]?|\\math(?:cal|bb)\{[OZ]\}(?:_\{?[FK]\}?)?)"
# Each turns an ideal of Magma, Sage or Oscar into its generators between < and >.
_PRINTED = (
    (r"\A(<[^<>]*>) Norm: .*", r"\1"),
    (r"\AIdeal of .* with (?:2-normal )?generators \[([^][]*)\]\Z", r"<\1>"),
    (
        r"\APrincipal (?:Prime )?Ideal\b[^:]*Generator: (?:\[(-?[0-9]+)(?:, 0)*\]|([^][]+))\Z",
        r"<\1\2>",
    ),
)
_CONSTRUCTORS = (
    (r"\bideal\s*<[^|<>]*\|([^<>]*)>", r"<\1>"),
    (r"(?s)\A(?:Principal ideal|Fractional ideal|Ideal)\s*(\(.*?\))\s+of\s.*", r"<\1>"),
    (r"(?:\bFractional ideal|\b(?:\w+\.)?(?:fractional_)?ideal)\s*(?=\()", "<>"),
)
_TRIPLE = re.compile(r"\[\s*([0-9]{1,999})\s*,\s*([0-9]{1,999})\s*,([^,;]*)\]")
_GP_PRIME = re.compile(
    r"\[([0-9]{1,99}), ?(?:\[[^][]*\]~|\(?-?[0-9]+\)?), ?([0-9]+), ?([0-9]+), ?(?:1|\[[^][]*\]~?)\]"
)
_ROW = r"[-0-9\s,]*"
_MATRIX = re.compile(rf"Mat\([0-9]+\)|\[{_ROW}(?:;{_ROW})+\]|\[?(?:\[{_ROW}\][\s,]*){{2,}}\]?")
_GP_ADVICE = "in gp, `nfbasistoalg(nf, idealtwoelt(nf, I)[2])` gives the x of (least integer, x)"
_LISTED = 6


def read_ideal(reader: Reader, text: object) -> dict[Prime, int]:
    """An ideal from its generators, `5`, `w + 1` or `(23, w + 11)`; or a product of powers."""
    if isinstance(text, Mapping):
        ideal: Counter[Prime] = Counter()
        for base, exponent in text.items():
            power = limits.whole_number("an ideal's exponent", exponent, 0, limits.EXPONENT)
            is_ours = isinstance(base, Prime) and base.field == _field(reader)
            found = {base: 1} if is_ours else read_ideal(reader, base)
            ideal += Counter({prime: k * power for prime, k in found.items()})
            _check_norm(reader, ideal_norm(ideal))
        return dict(sorted(ideal.items()))
    return dict(sorted(_ideal(reader, _spelled(reader, text)).items()))


def read_primes(reader: Reader, text: object) -> list[Prime]:
    """A list of primes. A rational prime names the smallest prime over it not yet named."""
    if isinstance(text, Mapping) and set(text.values()) - {1}:
        raise InputError(f"{quoted(text)} has an exponent that is not 1; list the primes")
    if not is_foreign(text) and (entries := listed(text)) is not None:
        text = ",".join(_spelled(reader, item) for item in entries)
    plain = _spelled(reader, text)
    if plain.endswith("]~") and len(items(plain[1:-2])) != _field(reader).degree:
        plain = plain[:-1]  # a column of gp's `factor`, which is too long or short for coordinates
    plain = plain if _is_one_ideal(reader, plain) else unwrapped(plain, "[{")
    if re.fullmatch(r"[0-9.\s]+", plain):
        plain = ",".join(plain.split())
    chosen: list[Prime] = []
    for item in [] if plain.lower() in ("", "none") else items(plain):
        named: Ideal
        if item.isascii() and item.isdigit() and len(item) < 31 and is_prime(int(item)):
            above = primes_above(_field(reader), int(item))
            named = {next((q for q in above if q not in chosen), above[0]): 1}
            if len(above) > 1:
                note(f"{len(above)} primes lie over {item}; taking {_written(reader, named)}")
        else:
            named = _ideal(reader, item)
        if any(prime in chosen or exponent > 1 for prime, exponent in named.items()):
            raise InputError(f"{quoted(item)} names a ramified prime twice")
        chosen += named
    return sorted(chosen)


def _spelled(reader: Reader, value: object) -> str:
    """Text; or an element, a prime, a factorisation or a list of generators, as it is typed."""
    if isinstance(value, Mapping):
        with in_full():
            return _written(reader, read_ideal(reader, value)) or "1"
    if not is_foreign(value) and (entries := listed(value)) is not None:
        text = ", ".join(_spelled(reader, item) for item in entries)
        return f"({text})" if isinstance(value, tuple) else f"[{text}]"
    if not isinstance(value, FieldElement | Prime):
        return spelled(value)
    if value.field != _field(reader):
        raise InputError(f"{quoted(value)} belongs to {value.field}, not to {_field(reader)}")
    with in_full():
        return _coordinates(reader).text(value)


def _is_one_ideal(reader: Reader, text: str) -> bool:
    """Whether square brackets hold one ideal, where a list of primes could stand."""
    if _GP_PRIME.search(text):
        return bool(_GP_PRIME.fullmatch(text))
    if match := _TRIPLE.fullmatch(text):
        norm, least, last = int(match[1]), int(match[2]), match[3].strip()
        return least > 0 and norm % least == 0 and (norm > least or not last.isdigit())
    match = re.fullmatch(r"\[\s*([0-9]+)\s*,([^,;]*[^\W\d][^,;]*)\]", text)
    if match and factor_ideal([reader.element(x) for x in match.groups()]):
        raise InputError(
            f"{quoted(text)} may be one ideal or two; write ({match[1]},{match[2]}) for one, "
            "or leave out the brackets for two"
        )
    return "~" in text or bool(_MATRIX.fullmatch(text)) and ";" in text


def _field(reader: Reader) -> Field:
    return reader.root.field


def _where(reader: Reader, text: str) -> str:
    has_name = re.search("[^\\W\\d]", text) and _field(reader).degree > 1
    return f", where {_coordinates(reader).equation()} = 0" if has_name else ""


def _coordinates(reader: Reader) -> Coordinates:
    return Coordinates(reader.root, reader.root, reader.root, reader.name)


def _written(reader: Reader, ideal: Ideal) -> str:
    powers = (f"{_coordinates(reader).text(q)}^{k}".removesuffix("^1") for q, k in ideal.items())
    return "*".join(powers)


def _ideal(reader: Reader, text: str) -> Ideal:
    degree = _field(reader).degree
    for pattern, meaning in _PRINTED:
        text = re.sub(pattern, meaning, text)
    if match := re.fullmatch(r"([1-9][0-9]{0,999})\.([1-9][0-9]{0,8})", text):
        fitting = _fitting(reader, int(match[1]), None)
        if int(match[2]) > len(fitting) < _LISTED:
            raise InputError(f"{text} is no label: {len(fitting)} ideal(s) have norm {match[1]}")
        return _only(reader, fitting, f"tables differ on which ideal has the label {text}")
    if (match := _GP_PRIME.fullmatch(text)) and is_prime(int(match[1])):
        p, *shape = map(int, match.groups())
        above = primes_above(_field(reader), p)
        fitting = [{q: 1} for q in above if [q.ramification_index, q.residue_degree] == shape]
        cause = f"the prime {quoted(text)} is on a basis that we cannot be sure of ({_GP_ADVICE})"
        return _only(reader, fitting, cause)
    if _MATRIX.fullmatch(text) and (diagonal := _diagonal(text, degree)):
        fitting = _fitting(reader, prod(diagonal), diagonal[0])
        cause = f"the matrix {quoted(text)} is on a basis that we cannot be sure of ({_GP_ADVICE})"
        return _only(reader, fitting, cause)
    if match := _TRIPLE.fullmatch(text):
        return _triple(reader, text, int(match[1]), int(match[2]), match[3])
    is_row = re.fullmatch(rf"\[{_ROW}\]", text) and len(entries := items(text[1:-1])) == degree
    has_rows = re.search(r"(?s)\]~|.(?<!ideal\()\[\s*-?[0-9]+(\s*,\s*-?[0-9]+|\s+[0-9])", text)
    if has_rows or is_row and set(entries[1:]) - {"0"} or _MATRIX.fullmatch(text) and "," in text:
        raise InputError(
            f"{quoted(text)} has coordinates or a matrix on a basis that we cannot be sure of; "
            f"type generators, such as (7, w+2); {_GP_ADVICE}"
        )
    if re.fullmatch(r"[0-9]{1,3}(,[0-9]{3})+", text):
        raise InputError(f"{quoted(text)} may be one number or several generators; use brackets")
    ideal: Counter[Prime] = Counter()
    for generators, power in _factors(text, reader.name):
        found = factor_ideal([reader.element(item) for item in generators])
        if not found and set(map(unwrapped, generators)) != {"1"}:
            shown = f"({', '.join(generators)})"
            raise InputError(
                f"{quoted(shown)} is the unit ideal{_where(reader, shown)}; "
                "if that is what you mean, type 1"
            )
        ideal.update({prime: exponent * power for prime, exponent in found.items()})
        _check_norm(reader, ideal_norm(ideal))
    return ideal


def _check_norm(reader: Reader, norm: int) -> None:
    if norm > limits.LEVEL_NORM ** _field(reader).degree:
        raise LimitError(
            f"the ideal's norm is past the limit of {limits.LEVEL_NORM:.0e} per degree"
        )


def _diagonal(text: str, degree: int) -> list[int] | None:
    """That of gp's Hermite form. Its basis starts with 1, so the least integer comes first."""
    lines = (line.replace(",", " ").split() for line in re.findall(_ROW, text))
    rows = [list(map(integer, line)) for line in lines if line]
    if [len(row) for row in rows] != [degree] * degree:
        return None
    diagonal = [row[k] for k, row in enumerate(rows)]
    is_upper = not any(any(row[:k]) for k, row in enumerate(rows))
    return diagonal if is_upper and min(diagonal) > 0 and diagonal[0] == max(diagonal) else None


def _fitting(reader: Reader, norm: int, least: int | None) -> list[Ideal]:
    _check_norm(reader, norm)
    ideals = ideals_of_norm(_field(reader), norm)
    return list(islice((x for x in ideals if least in (None, least_integer(x))), _LISTED))


def _only(reader: Reader, fitting: list[Ideal], cause: str) -> Ideal:
    if len(fitting) == 1:
        return fitting[0]
    listed = ", ".join(_written(reader, x) for x in fitting) + ", ..." * (len(fitting) == _LISTED)
    raise InputError(f"{cause}; " + (f"type one of {listed}" if fitting else "no ideal fits it"))


def _triple(reader: Reader, text: str, norm: int, least: int, generator: str) -> Ideal:
    """The LMFDB's [norm, least integer, generator]. Its w is a root of its own polynomial."""

    def read(using: Reader) -> Ideal | None:
        ideal = factor_ideal([using.number(least), using.element(generator)])
        return ideal if (ideal_norm(ideal), least_integer(ideal)) == (norm, least) else None

    _check_norm(reader, norm)
    field, theirs, found = _field(reader), standard_field(_field(reader)), read(reader)
    advice = f"for generators write ({least},{generator})"
    if is_foreign := theirs != field and bool(parse(generator).variables() & {"w", "a"}):
        advice += f"; for the LMFDB's w give --field {field_label(field)}"
    if found is None:
        raise InputError(
            f"{quoted(text)} is read as [norm, least integer, generator], but that ideal does not "
            f"have norm {norm} and least integer {least}{_where(reader, generator)}; {advice}"
        )
    if is_foreign and len(_fitting(reader, norm, least)) > 1:
        standard = replace(reader, field=theirs, root=theirs.generator)
        if theirs.integers.denominator(standard.element(generator)) == 1 and read(standard):
            raise InputError(
                f"{quoted(text)} fits both this field's root and the LMFDB's; {advice}"
            )
    return found


def _factors(text: str, variable: str | None = None) -> list[tuple[list[str], int]]:
    """The generators and the power of each factor.

    >>> _factors("3 * (7, w+2)^2"), _factors("2*w + 1"), _factors("ideal<ZF | 7, w>")
    ([(['3'], 1), (['7', 'w+2'], 2)], [(['2*w + 1'], 1)], [(['7', 'w'], 1)])
    """
    plain = text
    for pattern, meaning in _CONSTRUCTORS:
        plain = re.sub(pattern, meaning, plain)
    if not re.fullmatch(_RING, variable or ""):
        plain = re.sub(rf"(?<=[\w)\]])(\s*\*\s*|\s+|(?<![^\W\d]))\\?{_RING}(?!\w)", "<>", plain)
    has_ideal = "<" in plain
    plain = plain.replace("<>", "").replace("<", "(").replace(">", ")").strip()
    terms = items(plain, "+-")
    is_sum = len(list(filter(None, terms))) > 1
    is_list = len(items(plain)) > 1
    if is_sum and not is_list and (has_ideal or all(unwrapped(x) != x for x in terms)):
        raise InputError(f"{quoted(text)} may be a sum of ideals; list its generators, as (7, w+2)")
    if is_list or "," not in re.sub(r"Mod\([^,M]*,", "", plain):
        return [(items(unwrapped(plain)), 1)]
    if len(terms) > 1:
        raise InputError(f"{quoted(text)} is not an ideal such as (7, w+2) or 3*(7, w+2)^2")
    factors = []
    for item in items(re.sub(r"\)\s*\(", ")*(", plain), "*"):
        match = re.fullmatch(r"(.*[])])\s*\^\s*[({]?([1-9][0-9]?)[)}]?", item, re.DOTALL)
        base, power = (match[1], int(match[2])) if match else (item, 1)
        if _TRIPLE.fullmatch(base):
            raise InputError(f"in a product, write {quoted(base)} as (least integer, generator)")
        while unwrapped(base) != base:
            base = unwrapped(base)
        factors.append((items(base), power))
    return factors
