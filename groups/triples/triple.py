"""The group T of signature (1;e) with a given trace triple, and its subgroup T^(2).

The traces x, y, z of α, β, αβ need not lie in the field, but their squares and xyz do. So T is
held modulo scalars: `alpha` is xα and `beta` is yβ.
"""

from collections.abc import Sequence
from functools import cmp_to_key, lru_cache
from typing import Any

from flint import arb, ctx, fmpq, fmpz, fmpz_poly

from fuchsian.algebra.fields.field import Field, FieldElement, Place
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.domains.words import Word, evaluate, inverse, reduced
from fuchsian.groups.cones import CUSP, angle
from fuchsian.groups.covolume import maximal_covolume
from fuchsian.support.errors import ClaimError, InputError, require
from fuchsian.support.host import cached_property
from fuchsian.support.limits import whole_number
from fuchsian.support.progress import checkpoint

from .surds import radical_matrix

GAMMA: Word = (2, 1, -2, -1)  # the paper's γ, up to sign: αβα⁻¹β⁻¹γ = -1
GENERATOR_WORDS: tuple[Word, ...] = (
    (1, 1),
    (2, 2),
    *(reduced((*by, *GAMMA, *inverse(by))) for by in ((), (1,), (2,), (1, 2))),
)
GENERATOR_NAMES = ("α²", "β²", "γ", "αγα⁻¹", "βγβ⁻¹", "αβγβ⁻¹α⁻¹")
LARGEST_ORDER = 10_000


@lru_cache(maxsize=1024)
def _cosines(field: Field, e: int) -> list[FieldElement]:
    """The conjugates of 2cos(π/e) in the field."""
    polynomial = fmpz_poly.cos_minpoly(2 * e)
    if field.degree % polynomial.degree():
        return []
    if polynomial.degree() == 1:
        return [field(-polynomial[0])]
    return field.solve(*polynomial.coeffs())


def double_cosine(place: Place, e: float) -> FieldElement | None:
    """The element whose value at the place is 2cos(π/e), the largest of its conjugates."""
    roots = [place.field(2)] if e == CUSP else _cosines(place.field, e)
    return next((r for r in roots if all(place.sign(r - other) >= 0 for other in roots)), None)


class Triple:
    """Squared traces (x², y², z²) with x² + y² + z² - xyz = 2 - 2cos(π/e) at a real place."""

    def __init__(self, e: float, squares: Sequence[Any], place: Place) -> None:
        self.e = e if e == CUSP else whole_number("e", e, 2, LARGEST_ORDER)
        self.place, self.field = place, place.field
        if len(squares) != 3:
            raise InputError("a trace triple has three squares")
        self.squares = tuple(self.field(square) for square in squares)

    @cached_property
    def cosine(self) -> FieldElement:
        """2cos(π/e)."""
        value = double_cosine(self.place, self.e)
        if value is None:
            raise ClaimError("triple", f"the field does not hold cos(pi/{self.e})")
        return value

    @cached_property
    def product(self) -> FieldElement:
        """xyz, as the trace relation gives it."""
        return sum(self.squares, self.cosine - 2)

    @cached_property
    def algebra(self) -> QuaternionAlgebra:
        xx, yy, _ = self.squares
        return QuaternionAlgebra.of_pair(xx * (xx - 4), -(2 + self.cosine) * xx * yy)

    @cached_property
    def alpha(self) -> Quaternion:
        """The first generator of T, whose trace is x. It is stored as a multiple."""
        return self.algebra(self.squares[0], 1) / 2

    @cached_property
    def beta(self) -> Quaternion:
        """The second generator of T, whose trace is y. It is stored as a multiple."""
        a = self.algebra.a
        return self.algebra(self.squares[1] / 2, self.skew / a, 0, 1 / a)

    @property
    def skew(self) -> FieldElement:
        """xy(z - xy/2). It is zero when the axes of α and β cross at a right angle."""
        return self.product - self.squares[0] * self.squares[1] / 2

    @property
    def centre(self) -> Quaternion:
        """J. The half-turn about its fixed point inverts α and β, so both axes pass there."""
        return self.algebra.basis[2]

    def element(self, word: Sequence[int]) -> Quaternion:
        """A word in α = 1 and β = 2. Its norm is 1 if both exponent sums are even."""
        value = evaluate(word, (self.alpha, self.beta))
        alphas = sum(abs(letter) == 1 for letter in word)
        xx, yy, _ = self.squares
        return value / (xx ** (alphas // 2) * yy ** ((len(word) - alphas) // 2))

    @cached_property
    def generators(self) -> list[Quaternion]:
        """The paper's six generators of T^(2), each up to sign."""
        return [self.element(word) for word in GENERATOR_WORDS]

    @property
    def covolume(self) -> fmpq:
        """area/π of T, in which T^(2) has index 4."""
        return 2 - 2 * angle(self.e)

    def index_in_units(self) -> int:
        """The index of T^(2) in the norm-one group of a maximal order: a ratio of areas."""
        units = maximal_covolume(self.field, self.algebra.ramification.primes)
        return int((4 * self.covolume / units).floor())

    def frame(self) -> tuple[arb, arb, arb, arb]:
        """z → -1/(√|b|·z), with determinant 1: from φ's plane to the paper's, centre to i."""
        scale = self.place(-self.algebra.b, ctx.prec).root(4)
        return arb(0), -1 / scale, scale, arb(0)

    def radical_matrices(self) -> dict[str, Any] | None:
        """`alpha`, `beta` and `generators` in SymPy, in the paper's frame; None past degree 2."""
        if self.field.degree > 2:
            return None
        alpha, beta, *six = map(radical_matrix, (self.alpha, self.beta, *self.generators))
        return {"alpha": alpha, "beta": beta, "generators": six}

    def reduced(self) -> "Triple":
        """The triple of the same group with x ≤ y ≤ z ≤ xy/2; this one must be valid."""

        def compare(first: FieldElement, second: FieldElement) -> int:
            return self.place.sign(first - second)

        triple = self
        while True:
            xx, yy, zz = sorted(triple.squares, key=cmp_to_key(compare))
            triple = Triple(self.e, (xx, yy, zz), self.place)
            if self.place.sign(triple.skew) <= 0:
                return triple
            checkpoint("reducing a triple")
            triple = Triple(self.e, (xx, yy, zz - 2 * triple.skew), self.place)  # z → xy - z

    def failed_condition(self) -> str | None:
        """The first condition of Takeuchi's criterion that does not hold, in words."""
        xx, yy, zz = self.squares
        if any(self.place.sign(square - 4) <= 0 for square in self.squares):
            return "each trace must be greater than 2"
        if double_cosine(self.place, self.e) is None or self.product**2 != xx * yy * zz:
            return f"x^2 + y^2 + z^2 - xyz is not 2 - 2cos(pi/{self.e})"
        for name, square in zip("xyz", self.squares, strict=True):
            if self.field.integers.denominator(square) != 1:
                return f"{name}^2 is not an algebraic integer"
            # With x² > 4 at one place alone, x² also generates the field.
            for other in self.field.places:
                if other != self.place and not other.sign(square) > 0 > other.sign(square - 4):
                    return f"{name}^2 has a conjugate outside (0, 4)"
        return None

    def check(self) -> None:
        """Prove the trace relation, Takeuchi's criterion and the relations of T."""
        failure = self.failed_condition()
        require(failure is None, "triple", str(failure))
        xx, yy, _ = self.squares
        for element, square in ((self.alpha, xx), (self.beta, yy)):
            require(element.trace() == element.norm() == square, "triple", "a trace is wrong")
        require((self.alpha * self.beta).trace() == self.product, "triple", "Tr(αβ) is not z")
        gamma = -self.element(GAMMA)
        require(gamma.trace() == self.cosine, "triple", "the trace of γ is not 2cos(π/e)")
        require(self.algebra.split_places == [self.place], "triple", "a second real place splits")

    def __repr__(self) -> str:
        return f"<triple with e = {self.e} and squares {self.squares} over {self.field}>"


def completions(place: Place, e: float, xx: FieldElement, yy: FieldElement) -> list[Triple]:
    """The arithmetic triples with these two squares, the smaller z first."""
    cosine = double_cosine(place, e)
    if cosine is None or not xx * yy:
        return []
    discriminant = xx * yy * ((4 - xx) * (4 - yy) - 8 - 4 * cosine)
    if discriminant.norm() < 0 or not fmpz(discriminant.norm().p).is_square():
        return []
    roots = place.field.solve(-discriminant, 0, 1) if discriminant else [discriminant]
    products = [(xx * yy + root) / 2 for root in sorted(roots, key=place.sign)]
    triples = [Triple(e, (xx, yy, p * p / (xx * yy)), place) for p in products]
    return [triple for triple in triples if triple.failed_condition() is None]
