"""Hilbert newforms of parallel weight 2 and trivial central character.

By Jacquet and Langlands, the Shimura curve of discriminant D and level M carries the forms of level
DM that are new at D, with the same T_P. Its involution at a prime of D has the opposite sign.
"""

import dataclasses
from collections import Counter
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np
from flint import fmpq_poly

from fuchsian.algebra import pari
from fuchsian.algebra.fields.field import Field
from fuchsian.algebra.fields.ideals import Factorisation, Ideal
from fuchsian.algebra.fields.primes import Prime, primes_by_norm
from fuchsian.algebra.text.typed import TypedField
from fuchsian.groups.covolume import gamma0_index, maximal_covolume
from fuchsian.support.compiled import expect_work
from fuchsian.support.errors import InputError, LimitError
from fuchsian.support.host import public_call
from fuchsian.support.limits import whole_number
from fuchsian.support.progress import checkpoint

from .decomposition import NewSpace
from .homology import Homology
from .modular import ModularHomology
from .primes import ideal_text, read_prime
from .values import Polynomial

GENUS = 1500  # of the curve that carries the forms, as its area suggests it
_MODULAR_INDEX = 4000  # up to it, Manin's symbols are quicker than finding a domain
_SECONDS_A_COSET = 5e-4  # when the kernels are interpreted
_SORTED_BY = 12  # eigenvalues


@dataclasses.dataclass(frozen=True, repr=False)
class Newform:
    """A Galois orbit of newforms. Its Hecke field is Q(e), for a root e of `polynomial`.

    `eigenvalues` holds a_P for each of `primes`. `signs` holds the eigenvalue of the Atkin-Lehner
    involution at each prime of the level. At such a prime a_P is minus the sign, or 0 if P²
    divides the level.

    >>> import fuchsian
    >>> (form,) = fuchsian.newforms("Q", 23, primes=[2, 3, 23])
    >>> form.dimension, form.polynomial, form.signs
    (2, e^2 - e - 1, {(23): -1})
    >>> [a.to_pari().trace() for a in (*form.eigenvalues, form.eigenvalue(101))]
    [-1, 0, 2, 0]
    """

    level: Factorisation
    polynomial: Polynomial
    signs: dict[Prime, int]
    primes: list[Prime]
    eigenvalues: list[Polynomial]
    _source: tuple[TypedField, int, int] = dataclasses.field(compare=False)  # to find it again

    @property
    def field(self) -> Field:
        """The totally real field over which the form is defined."""
        return self.level.field

    @property
    def level_norm(self) -> int:
        """The norm of the level."""
        return int(self.level.norm)

    @property
    def dimension(self) -> int:
        """The degree of the Hecke field, which is the number of forms in the orbit."""
        return int(self.polynomial.poly.degree())

    @public_call
    def eigenvalue(self, prime: Any) -> Polynomial:
        """a_P for any prime."""
        typed, avoided, number = self._source
        primes = [read_prime(typed, prime)]
        return _orbits(typed, self.level, primes, avoided)[number].eigenvalues[0]

    def to_sympy(self) -> tuple[Any, list[Any]]:
        """The polynomial and the eigenvalues, as expressions in the symbol e."""
        return self.polynomial.to_sympy(), [a.to_sympy() for a in self.eigenvalues]

    def to_pari(self) -> Any:
        """The vector of the eigenvalues: integers, or polynomials modulo `polynomial`."""
        return pari.vector([a.to_pari() for a in self.eigenvalues])

    def to_dict(self, traces: bool = False) -> dict[str, Any]:
        """What `fuchsian newforms --json` prints; or with `traces` in place of `eigenvalues`."""
        typed = self._source[0]
        values = [str(a.trace() if traces else a) for a in self.eigenvalues]
        return {
            "level": ideal_text(typed, self.level),
            "level_norm": self.level_norm,
            "dimension": self.dimension,
            "polynomial": str(self.polynomial),
            "signs": {ideal_text(typed, {p: 1}): sign for p, sign in self.signs.items()},
            "primes": [ideal_text(typed, {prime: 1}) for prime in self.primes],
            "prime_norms": [prime.norm for prime in self.primes],
            "traces" if traces else "eigenvalues": values,
        }

    def __repr__(self) -> str:
        return f"<newform of level {self.level} and dimension {self.dimension}>"


def discriminant_for(field: Field, level: Ideal) -> list[Prime] | None:
    """The least primes at which an algebra that carries the forms can ramify, if there is one.

    It splits at one real place, and ramifies at an even number of places.
    """
    exact = [prime for prime, k in sorted(level.items()) if k == 1]
    if field.degree == 1:
        is_large = gamma0_index(level) > _MODULAR_INDEX
        return exact[:2] if is_large and len(exact) > 1 else []
    return [] if field.degree % 2 else exact[:1] or None


def _homology(field: Field, level: Ideal, avoided: int) -> Homology:
    from fuchsian.algebra.orders.ideals import SEARCH_DEGREE

    if (ramified := discriminant_for(field, level)) is None:
        raise InputError(
            "no Shimura curve carries these forms: the field's degree is even, so the algebra must "
            "ramify at a prime that divides the level exactly once, and this level has none"
        )
    whole_number("the degree of the field, for newforms,", field.degree, 1, SEARCH_DEGREE)
    rest = {prime: k for prime, k in level.items() if prime not in ramified}
    if (genus := int(maximal_covolume(field, ramified, rest) / 4)) > GENUS:
        raise LimitError(f"the curve's genus is about {genus:,}, past the limit of {GENUS:,}")
    if field.degree == 1 and not ramified:
        return ModularHomology(level)
    from .components import shimura_curve
    from .shimura import ShimuraHomology

    return ShimuraHomology(shimura_curve(field, ramified, avoided), rest)


@lru_cache(maxsize=2)
def _space(field: Field, powers: tuple[tuple[Prime, int], ...], avoided: int) -> NewSpace:
    level, primes = dict(powers), chain.from_iterable(primes_by_norm(field))
    return NewSpace(_homology(field, level, avoided), (p for p in primes if p not in level))


def _orbits(typed: TypedField, level: Ideal, primes: list[Prime], avoided: int) -> list[Newform]:
    space = _space(typed.field, tuple(level.items()), avoided)
    good, images = [p for p in dict.fromkeys(primes) if p not in level and space.orbits], []
    expect_work(_SECONDS_A_COSET * sum(prime.norm for prime in good))
    for k, prime in enumerate(good):
        checkpoint(f"Hecke operator {k + 1:,} of {len(good):,}")
        images.append(space.images(prime, [orbit.cycle for orbit, _ in space.orbits]))
    forms, ramified = [], space.homology.ramified
    for k, (orbit, own) in enumerate(space.orbits):
        checkpoint(f"the Hecke field of degree {orbit.factor.degree()}")
        signs = {prime: -own[prime] if prime in ramified else own[prime] for prime in level}
        bad = {p: fmpq_poly(-signs[p] if e == 1 else 0) for p, e in level.items()}
        values = {p: Polynomial(value, "e", orbit.polynomial) for p, value in bad.items()}
        if good:
            rows = np.array([image[k] for image in images])
            values.update(zip(good, orbit.eigenvalues(rows), strict=True))
        numbers = [values[prime] for prime in primes]
        ideal, polynomial = Factorisation(typed.field, level), Polynomial(orbit.polynomial, "e")
        forms.append(Newform(ideal, polynomial, signs, primes, numbers, (typed, avoided, k)))
    return forms


def newforms_of(
    typed: TypedField, primes: list[Prime], avoided: int, level: Ideal
) -> list[Newform]:
    """The orbits of one level, by dimension and then by the traces of their eigenvalues.

    `avoided` is a multiple of each prime of the level's norm. Levels that share it share a curve.
    """
    forms = _orbits(typed, dict(sorted(level.items())), primes, avoided)
    sizes = Counter(form.dimension for form in forms)

    def rank(form: Newform) -> list[int]:
        first = form.eigenvalues[: _SORTED_BY if sizes[form.dimension] > 1 else 0]
        return [form.dimension, *(a.trace() for a in first)]

    return sorted(forms, key=rank)
