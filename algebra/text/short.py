"""Short forms of a field's elements, in square roots or in ζ + 1/ζ.

They are spelt as the reader reads them: with their usual values where w is the largest root.
"""

import re
from collections import Counter
from functools import lru_cache
from itertools import combinations
from math import lcm, prod

from flint import fmpq, fmpq_mat, fmpz, fmpz_poly

from fuchsian.algebra.expressions.display import combination
from fuchsian.algebra.factoring import factor
from fuchsian.algebra.fields.field import Field, FieldElement
from fuchsian.algebra.fields.periods import AbelianField, abelian_fields_of_discriminant
from fuchsian.support.host import public_call

Basis = dict[str, FieldElement]
_SOLVED_DEGREE = 16  # past it, we do not look for a field in a polynomial that hides it
_RADICAL_PRIMES = 6


@public_call
def short_text(element: FieldElement) -> str:
    """The shortest form that we know. Square roots are preferred to w.

    >>> from fuchsian.algebra.text.typed import read_field
    >>> short_text(read_field("2.2.5.1").element("w"))
    '(1 + sqrt(5))/2'
    >>> short_text(read_field("Qzeta23+").element("w^9 - 9w^7 + 27w^5 - 30w^3 + 9w - 1"))
    '-1 + zeta23^9 + zeta23^-9'
    """
    if element.poly.degree() > 0:
        if basis := _square_roots(element.field):
            return _written(_coordinates(element, basis), basis)
        if basis := _periods(element.field):
            return min(str(element), _in_periods(element, basis), key=bulk)
    return str(element)


def bulk(text: str) -> int:
    """The length of a formula, where ζ^k + ζ^-k counts as a power of w does."""
    return len(re.sub(r"\(?zeta[0-9^]+ \+ zeta[0-9]+\^-([0-9]+)\)?", r"w^\1", text))


@lru_cache(maxsize=64)
def _square_roots(field: Field) -> Basis:
    """A basis of square roots of integers, if the field has one."""
    if field.degree not in (2, 4, 8) or not field.has_discriminant:
        return {}
    primes, rest = factor(field.discriminant)
    if field.degree == 2:
        radicands = [field.discriminant // (4 if field.discriminant % 4 == 0 else 1)]
    elif rest == 1 and len(primes) <= _RADICAL_PRIMES and fmpz(field.discriminant).is_square():
        radicands = sorted(prod(x) for k in range(len(primes)) for x in combinations(primes, k + 1))
    else:
        return {}
    roots = {f"sqrt({d})": found[-1] for d in radicands if (found := field.solve(-d, 0, 1))}
    return {"": field(1), **roots} if len(roots) + 1 == field.degree else {}


@lru_cache(maxsize=64)
def _periods(field: Field) -> Basis:
    """1 and the sums ζ^k + ζ^-k that span Q(ζ)⁺, with one to spare if the conductor is prime."""
    for abelian in abelian_fields_of_discriminant(field.degree, field.integers.discriminant):
        if len(abelian.group) == 2 and (trace := _trace_of_zeta(field, abelian)):
            m, traces = abelian.m, [field(2), trace]
            while len(traces) <= field.degree:
                traces.append(trace * traces[-1] - traces[-2])
            names = (f"zeta{m}^{k} + zeta{m}^-{k}".replace("^1 ", " ") for k in range(1, m))
            count = field.degree - (m != 2 * field.degree + 1)
            return {"": field(1), **dict(zip(names, traces[1 : count + 1], strict=False))}
    return {}


def _trace_of_zeta(field: Field, abelian: AbelianField) -> FieldElement | None:
    polynomial = fmpz_poly.cos_minpoly(abelian.m)
    if polynomial == field.polynomial:
        return field.generator
    roots = field.solve(*polynomial) if field.degree <= _SOLVED_DEGREE else []
    return roots[-1] if roots else None


def _coordinates(element: FieldElement, basis: Basis) -> list[fmpq]:
    rows = fmpq_mat([x.coefficients() for x in basis.values()][: element.field.degree])
    return list(rows.transpose().solve(fmpq_mat([[c] for c in element.coefficients()])).entries())


def _in_periods(element: FieldElement, basis: Basis) -> str:
    coordinates = _coordinates(element, basis)
    if len(basis) > len(coordinates):  # all of them sum to zero, so any constant may be taken off
        common = Counter([fmpq(0), *coordinates]).most_common(1)[0][0]
        coordinates = [c - common for c in (*coordinates, 0)]
    return _written(coordinates, basis)


def _written(coordinates: list[fmpq], basis: Basis) -> str:
    denominator = lcm(*(int(c.q) for c in coordinates))
    numbers = [str(c * denominator) for c in coordinates]
    units = [f"({x})" if " " in x and c != "1" else x for x, c in zip(basis, numbers, strict=True)]
    text = combination(numbers, units, "*")
    return text if denominator == 1 else f"{f'({text})' if ' ' in text else text}/{denominator}"
