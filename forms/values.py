"""The polynomials and matrices that users receive."""

from functools import lru_cache
from typing import Any

import numpy as np
from flint import fmpq_poly, fmpz_poly

from fuchsian.algebra import pari
from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.expressions.parsing import polynomial_text
from fuchsian.support.errors import InputError
from fuchsian.support.host import cached_property
from fuchsian.support.progress import checkpoint

from .spectra import exact


class Polynomial:
    """A rational polynomial in a named variable. With a modulus, it is an algebraic number."""

    def __init__(
        self, poly: fmpq_poly | fmpz_poly, variable: str, modulus: fmpz_poly | None = None
    ) -> None:
        self.poly, self.variable, self.modulus = fmpq_poly(poly), variable, modulus

    def to_sympy(self) -> Any:
        import sympy

        terms = [sympy.Rational(int(c.p), int(c.q)) for c in reversed(self.poly.coeffs())]
        return sympy.Poly(terms or [0], sympy.Symbol(self.variable)).as_expr()

    def to_pari(self) -> Any:
        """A polynomial; or a `Mod`, for an element of a number field other than Q."""
        value = pari.polynomial(self.poly, self.variable)
        if self.modulus is None:
            return value
        modulus = pari.polynomial(self.modulus, self.variable)
        return value.Mod(modulus) if self.modulus.degree() > 1 else value.polcoef(0)

    def trace(self) -> int:
        """That of an algebraic integer, from the residue formula for Σ a(e) over the roots e."""
        assert self.modulus is not None
        return int(
            (self.poly * self.modulus.derivative() % self.modulus)[self.modulus.degree() - 1]
        )

    def __int__(self) -> int:
        if self.poly.degree() > 0 or self.poly.denom() != 1:
            raise InputError(f"{self!r} is not an integer")
        return int(self.poly[0].p)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Polynomial):
            return self.poly == other.poly and (
                self.poly.degree() < 1 or self.modulus == other.modulus
            )
        return hasattr(other, "__index__") and bool(self.poly == other.__index__())

    def __hash__(self) -> int:
        return hash(self.poly(1009))

    def __str__(self) -> str:
        text, denominator = polynomial_text(self.poly.numer(), self.variable), self.poly.denom()
        return text if denominator == 1 else f"({text})/{denominator}"

    def __repr__(self) -> str:
        return abridged(self, 400)


class OverDerivative(Polynomial):
    """The number g(e)/f'(e), where f is the modulus. As a polynomial in e it has about deg(f)
    times as many digits as g, so it is divided out only when it is asked for."""

    modulus: fmpz_poly

    def __init__(self, numerator: fmpq_poly, modulus: fmpz_poly) -> None:
        self._numerator, self.variable, self.modulus = numerator, "e", modulus

    @cached_property
    def poly(self) -> fmpq_poly:
        return self._numerator * _inverse_derivative(*self.modulus.coeffs()) % self.modulus

    def trace(self) -> int:
        return int(self._numerator[self.modulus.degree() - 1])


@lru_cache(maxsize=2)
def _inverse_derivative(*coefficients: int) -> fmpq_poly:
    checkpoint(f"writing eigenvalues in the Hecke field of degree {len(coefficients) - 1}")
    modulus = fmpq_poly(list(coefficients))
    return modulus.derivative().xgcd(modulus)[1]


class HeckeMatrix(np.ndarray[Any, np.dtype[np.int64]]):
    """A NumPy array of integers that acts on H₁. Row k is the image of the k-th cycle."""

    def to_sympy(self) -> Any:
        import sympy

        return sympy.Matrix(*self.shape, self.ravel().tolist())

    def to_pari(self) -> Any:
        return pari.vector([pari.vector(row).Col() for row in self.T.tolist()]).matconcat()

    def charpoly(self) -> Polynomial:
        """The polynomial on the holomorphic forms, of degree g. That on H₁ is its square."""
        return Polynomial(exact(self).charpoly().sqrt(), "x")
