"""What the ring of integers and the reader of elements, which a field owns, may ask of it."""

from typing import Any, Protocol

from typing_extensions import TypeVar


class Residue(Protocol):
    poly: Any


Element = TypeVar("Element", bound=Residue, default=Any)


class Quotient(Protocol[Element]):
    """Q[w] modulo a polynomial whose roots are real."""

    polynomial: Any
    degree: int

    def __call__(self, value: Any) -> Element: ...
    def __hash__(self) -> int: ...
    def roots(self, bits: int) -> list[Any]: ...
    def solve(self, *coefficients: Any, place: int = -1) -> list[Element]: ...
