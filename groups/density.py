"""Proof that a group is Zariski dense in the normic variety.

A non-elementary group is dense in SL₂ at each place. If the square of one trace generates the
field, no two places see isomorphic adjoint representations, so by Goursat's lemma the group is
dense in the product of all n copies. That product is the normic variety, of dimension 3n.
Elements are taken modulo scalars, so their norms do not matter: g²/N(g) has norm 1.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product
from random import Random
from typing import Any

from flint import nmod_mat, nmod_poly

from fuchsian.algebra.factoring import is_prime
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.orders.lattice import action
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.words import Word, evaluate
from fuchsian.support.errors import ClaimError, UndecidedError, require
from fuchsian.support.progress import checkpoint

_LONGEST_WORD = 64
_TRIES = 400
_PRIME = 2**61 - 1


def density_certificate(generators: Sequence[Quaternion]) -> dict[str, Any]:
    """Words in the generators: a non-elementary pair, and one whose trace²/norm generates F."""
    hyperbolic: list[tuple[Word, Quaternion]] = []
    pair = primitive = None
    for word in islice(short_words(len(generators)), _TRIES):
        checkpoint("searching for a density certificate")
        element = evaluate(word, generators)
        if not _is_hyperbolic(element):
            continue
        if primitive is None and generates_field(_square_trace(element)):
            primitive = word
        if pair is None and hyperbolic and _axes_share_no_end(hyperbolic[0][1], element):
            pair = (hyperbolic[0][0], word)
        hyperbolic.append((word, element))
        if pair and primitive:
            return {"hyperbolic": [list(word) for word in pair], "primitive": list(primitive)}
    raise UndecidedError("no short words show that the group is Zariski dense")


def check_density(generators: Sequence[Quaternion], certificate: Any) -> None:
    """Raise a ClaimError unless the certificate proves that the generators' group is dense."""
    pair = certificate.get("hyperbolic") if isinstance(certificate, dict) else None
    if not isinstance(pair, list) or len(pair) != 2:
        raise ClaimError("density", "the certificate does not name two hyperbolic words")
    words = [*pair, certificate.get("primitive")]
    first, second, third = (_element(word, generators) for word in words)
    require(_is_hyperbolic(first) and _is_hyperbolic(second), "density", "a word is not hyperbolic")
    require(_axes_share_no_end(first, second), "density", "the two words share a fixed point")
    require(
        generates_field(_square_trace(third)), "density", "the squared trace lies in a subfield"
    )


def short_words(count: int) -> Iterator[Word]:
    """An endless list of words in this many generators; always the same one."""
    first = range(1, min(count, 4) + 1)
    yield from product(first)
    yield from combinations(first, 2)
    generator = Random(0)
    while count:
        letters = range(generator.randint(2, 8))
        yield tuple(generator.choice((1, -1)) * generator.randint(1, count) for _ in letters)


def _element(word: Any, generators: Sequence[Quaternion]) -> Quaternion:
    require(
        isinstance(word, list)
        and 0 < len(word) <= _LONGEST_WORD
        and all(type(k) is int and 0 < abs(k) <= len(generators) for k in word),
        "density",
        "the certificate holds something that is not a short word in the generators",
    )
    return evaluate(word, generators)


def _square_trace(element: Quaternion) -> FieldElement:
    """The square of the trace that the element has when it is scaled to norm 1."""
    norm, square = element.norm(), element.trace() ** 2
    return square if norm == 1 else square / norm


def _is_hyperbolic(element: Quaternion) -> bool:
    place, norm = element.algebra.split_place, element.norm()
    return place.sign(norm) > 0 and place.sign(element.trace() ** 2 - 4 * norm) > 0


def _axes_share_no_end(first: Quaternion, second: Quaternion) -> bool:
    """Whether the commutator's trace is not 2."""
    return (first * second).pairing(second * first) != first.norm() * second.norm()


def generates_field(value: FieldElement) -> bool:
    """Whether the value has n distinct conjugates."""
    field = value.field
    if is_prime(field.degree):  # then Q is the only subfield
        return bool(value.poly.degree() > 0)
    # Independent powers modulo a prime settle it at once, however large the coefficients.
    modulus, step = nmod_poly(field.polynomial, _PRIME), nmod_poly(value.poly.numer(), _PRIME)
    powers = [step.pow_mod(k, modulus) if k else step**0 for k in range(field.degree)]
    if nmod_mat([[x[k] for k in range(field.degree)] for x in powers], _PRIME).det() != 0:
        return True
    polynomial = action(value).charpoly()
    return bool(polynomial.gcd(polynomial.derivative()).degree() == 0)
