"""One standard copy of each field, so that names do not depend on how it was typed."""

import hashlib
import re
from functools import lru_cache
from itertools import islice
from math import gcd
from typing import Any

from flint import fmpq_mat, fmpz, fmpz_mat, nmod_poly

from fuchsian.algebra import pari
from fuchsian.algebra.balls import midpoint
from fuchsian.algebra.expressions.parsing import polynomial_text
from fuchsian.algebra.factoring import factor, rational_primes
from fuchsian.algebra.lattices import echelon, integer_rows
from fuchsian.support.host import cached_property

from .field import Field, FieldElement, Place, number_field
from .integers import hermite_basis
from .periods import abelian_fields_of_discriminant
from .primes import Prime, primes_dividing
from .tabulated import (
    is_lmfdb_label,
    is_named_in_records,
    labels_by_polynomial,
    labels_of_degree,
    polynomial_of,
    polynomials_by_label,
    tabulated_field,
)

PrimeName = tuple[int, list[list[int]]]
_POLREDABS_DEGREE = 10
_REDUCIBLE_DEGREE = 20
_FIELDS_SEARCHED = 3000  # for a hash: more than the table has in any degree


def digest(*parts: object, length: int = 8) -> str:
    """A short hash of nested lists of integers and strings."""

    def text(part: object) -> str:
        if isinstance(part, list | tuple):
            return "[" + ",".join(map(text, part)) + "]"
        return str(fmpz(part) if type(part) is int else part)

    return hashlib.sha256(text(parts).encode()).hexdigest()[:length]


@lru_cache(maxsize=256)
def standard_field(field: Field) -> Field:
    """The table's copy of the field, or its period polynomial, or PARI's polredabs.

    A non-abelian field of degree over 20 stands for itself: polredabs may not end there. So
    does a field whose discriminant is unknown.
    """
    if polynomial_text(field.polynomial) in labels_by_polynomial() or not field.has_discriminant:
        return field
    if field.degree > _POLREDABS_DEGREE:
        known = abelian_fields_of_discriminant(field.degree, field.discriminant)
        polynomials = [abelian.polynomial for abelian in known]
        if field.polynomial in polynomials:
            return field
        for polynomial in polynomials:
            if field.solve(*polynomial.coeffs()):
                return number_field(polynomial)
    if field.degree > _REDUCIBLE_DEGREE:
        return field
    ramified = factor(field.discriminant)[0]
    return number_field(pari.reduced_polynomial(field.polynomial, ramified))


@lru_cache(maxsize=256)
def field_label(field: Field) -> str:
    """The label in records: the table's for the smallest fields, such as 3.3.49.1, or a hash."""
    text = polynomial_text(standard_field(field).polynomial)
    label = labels_by_polynomial().get(text)
    if label is not None and is_named_in_records(label):
        return label
    return f"{field.degree}.{field.degree}.x{digest(text)}"


def lmfdb_label(label: str, discriminant: int | None) -> str | None:
    """The LMFDB's label of the field that has this label in records, if we know it.

    >>> lmfdb_label("2.2.x0b9d0d12", 497), lmfdb_label("4.4.16448.1", 16448)
    ('2.2.497.1', None)
    """
    degree = label.partition(".")[0]
    first = f"{degree}.{degree}.{fmpz(discriminant or 0)}.1"
    is_listed = degree == "2" or first in polynomials_by_label()
    return first if discriminant and is_listed and is_lmfdb_label(first) else None


def labelled_field(label: str) -> Field:
    """The field of a label in the LMFDB's style, or of the hash that records use in its place.

    >>> field_label(labelled_field("2.2.497.1")), labelled_field("2.2.x0b9d0d12")
    ('2.2.x0b9d0d12', Q[w]/(w^2 - w - 124))
    """
    if hashed := re.fullmatch(r"([0-9]{1,3})\.\1\.x([0-9a-f]{8})", label):
        known = islice(labels_of_degree(int(hashed[1])), _FIELDS_SEARCHED)
        label = next((name for name in known if digest(polynomial_of(name)) == hashed[2]), label)
    return tabulated_field(label)


@lru_cache(maxsize=256)
def _standard_roots(field: Field) -> list[FieldElement]:
    if standard_field(field) == field and _is_rigid(field):
        return [field.generator]
    return field.solve(*standard_field(field).polynomial.coeffs())


def _is_rigid(field: Field) -> bool:
    """Whether a few primes rule out automorphisms. Those permute the roots in Q_p freely, which
    by Hensel's lemma are as many as the roots modulo p, if these are simple."""
    reductions = (nmod_poly(field.polynomial, p).roots() for p in islice(rational_primes(), 12))
    return gcd(field.degree, *(len(r) for r in reductions if all(k == 1 for _, k in r))) == 1


def default_place(field: Field) -> Place:
    """The last place at which the field meets the largest root of its standard polynomial."""
    if standard_field(field) == field:
        return field.places[-1]
    last = field.degree - 1
    return next(v for v in reversed(field.places) if standard_view(v).place.index == last)


@lru_cache(maxsize=256)
def standard_view(place: Place) -> "StandardView":
    return StandardView(place)


class StandardView:
    """The isomorphism onto the standard field that sends a place to the last one it can."""

    def __init__(self, place: Place) -> None:
        self.source, self.field = place.field, standard_field(place.field)
        if self.field == self.source and place == self.source.places[-1]:
            self.root, self.place = self.source.generator, place
            return
        self.root = max(_standard_roots(self.source), key=lambda x: midpoint(place(x, 256)))
        value, w = place(self.root, 256), self.field.generator
        self.place = next(v for v in self.field.places if v(w, 256).overlaps(value))

    @cached_property
    def _change(self) -> fmpq_mat:
        return fmpq_mat([(self.root**k).coefficients() for k in range(self.field.degree)]).inv()

    @cached_property
    def _hermite_coordinates(self) -> Any:
        return (hermite_basis(self.field)[0] * self.field.integers.from_powers).numer_denom()[0]

    def image(self, element: FieldElement) -> FieldElement:
        if self.root == self.source.generator:
            return element
        row = (fmpq_mat([element.coefficients()]) * self._change).entries()
        return self.field(type(element.poly)(row))

    def preimage(self, element: FieldElement) -> FieldElement:
        value = self.source(0)
        for coefficient in reversed(element.poly.coeffs()):
            value = value * self.root + coefficient
        return value

    def prime_name(self, prime: Prime) -> PrimeName:
        """The norm, and the linear forms on the standard Hermite basis that vanish on the prime."""
        return _prime_name(self, prime)


@lru_cache(maxsize=1024)
def _prime_name(view: StandardView, prime: Prime) -> PrimeName:
    image = prime
    if view.field != view.source or view.root != view.source.generator:
        (image,) = primes_dividing(view.image(prime.generator), prime.p)
    residues = view._hermite_coordinates * fmpz_mat(image.residue_matrix)
    return prime.norm, echelon(integer_rows(residues.transpose()), prime.p)
