"""Every arithmetic group of signature (1;e), from Takeuchi's criterion.

Such a group has one reduced triple 2 < x ≤ y ≤ z ≤ xy/2. With X = x², Y = y² and
c = 2 - 2cos(π/e), the trace relation forces X ≤ 9 and Y ≤ (X - c)/(x - 2), and it makes xyz a
root of P² - XY·P + XY(X + Y - c). That root is totally real only if (4 - X)(4 - Y) ≥ 16 - 4c at
every other place. So X and Y are lattice points in boxes.
"""

from collections.abc import Iterator
from math import pi

from flint import arb, fmpz, fmpz_poly

from fuchsian.algebra.balls import midpoint, precision
from fuchsian.algebra.expressions.parsing import polynomial_text
from fuchsian.algebra.fields.field import Field, Place, number_field
from fuchsian.algebra.fields.standard import standard_field, standard_view
from fuchsian.groups.cones import CUSP, written
from fuchsian.groups.covolume import least_area
from fuchsian.groups.triples.triple import Triple, completions, double_cosine
from fuchsian.support.progress import checkpoint

from .boxes import BITS, box_points
from .trace_fields import least_square_polynomials, possible_degrees


def has_room(field: Field) -> bool:
    """Whether a norm-one group over the field can hold T^(2), whose area is below 8π."""
    return least_area(field) < 8 * pi + 1e-6


def candidate_fields(degree: int | None = None) -> list[Field]:
    """One copy of each field that has both a possible X and room for T^(2)."""
    fields = (
        number_field(polynomial)
        for e, n in possible_degrees()
        if degree in (None, n)
        for polynomial in least_square_polynomials(e, n)
    )
    return list(dict.fromkeys(table_copy(field) for field in fields if has_room(field)))


def table_copy(field: Field) -> Field:
    """The standard copy, but w² - d for a quadratic field, as in the paper."""
    if field.degree != 2:
        return standard_field(field)
    d = field.discriminant
    return number_field(fmpz_poly([-(d if d % 4 else d // 4), 0, 1]))


def triples_over(field: Field) -> Iterator[Triple]:
    """The reduced arithmetic triples over a field, one for each group."""
    n = field.degree
    places = [field.places[-1]] if n < 3 else field.places
    for place in places:
        if n > 2 and standard_view(place).place != place:
            continue  # an automorphism carries it to a later place
        # φ(m) ≥ √(m/2), and the degree of cos(π/e) is φ(2e)/2.
        for e in range(2, 4 * n * n + 1):
            if 2 * n % fmpz(2 * e).euler_phi() == 0 and double_cosine(place, e) is not None:
                checkpoint(f"enumerating triples with e = {e} over {field}")
                yield from _triples_at(place, e)
        if n == 1:  # with a cusp c = 0, which leaves no room for another place
            yield from _triples_at(place, CUSP)


def _triples_at(place: Place, e: float) -> Iterator[Triple]:
    field, cosine = place.field, double_cosine(place, e)
    assert cosine is not None
    c = 2 - cosine
    ranges = [(arb(4), arb(9)) if v == place else (arb(0), v(c)) for v in field.places]
    for xx in box_points(field, ranges):
        if not all(v.sign(xx - 4) > 0 if v == place else v.sign(c - xx) > 0 for v in field.places):
            continue
        with precision(BITS):
            ranges = [
                (v(xx), v(xx - c) * (v(xx).sqrt() + 2) / v(xx - 4))
                if v == place
                else (arb(0), v(4 * (c - xx)) / v(4 - xx))
                for v in field.places
            ]
        for yy in box_points(field, ranges):
            for triple in completions(place, e, xx, yy):
                if triple.reduced().squares == triple.squares:
                    yield triple


def table_rows(degree: int | None = None) -> list[dict[str, object]]:
    """The rows of the shipped table, derived afresh."""

    def stem(triple: Triple) -> tuple[float, int, int]:
        return triple.e, triple.field.discriminant, triple.algebra.ramification.discriminant_norm

    triples = [triple for field in candidate_fields(degree) for triple in triples_over(field)]
    triples.sort(key=lambda t: (stem(t), [midpoint(t.place(square)) for square in t.squares]))
    stems = [stem(triple) for triple in triples]
    return [
        {
            "label": "e{}d{}D{}".format(*stems[k]) + chr(ord("a") + stems[:k].count(stems[k])),
            "e": written(triple.e),
            "field": polynomial_text(triple.field.polynomial),
            "place": triple.place.index + 1,
            "squares": [str(square) for square in triple.squares],
            "index": triple.index_in_units(),
        }
        for k, triple in enumerate(triples)
    ]
