"""Short vectors of a quadratic form, and short generators of a number field."""

from collections.abc import Sequence

from flint import fmpq_poly, fmpz_poly

from . import from_pari, polynomial
from .session import instance, question


@question
def vectors_within(gram: Sequence[Sequence[int]], bound: int, most: int) -> list[int]:
    """Up to `most` rows v with 0 < v·gram·vᵀ ≤ bound, one of each pair ±v, laid end to end."""
    pari = instance()
    form = pari.matconcat([pari.Col(list(row)) for row in gram])
    columns = pari.Vec(pari.qfminim(form, bound, most)[2])
    return list(pari.Vecsmall(pari.concat(columns)).python_list_small()) if len(columns) else []


@question
def shorter_generator(poly: fmpz_poly, canonical: bool) -> tuple[fmpz_poly, fmpq_poly]:
    """A short polynomial of the same field, and the old root in terms of the new one."""
    pari = instance()
    shorter, root = (pari.polredabs if canonical else pari.polredbest)(polynomial(poly), 1)
    return from_pari(shorter).numer(), from_pari(root)
