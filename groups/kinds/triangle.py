"""The triangle group of signature (0; p, q, r), in its algebra over the invariant trace field.

In SL₂(R) it has generators x, y, z with xyz = -1 and traces u, v, w, where these are the numbers
2cos(π/s) for the three orders s; a cusp has s = ∞ and the trace 2. The invariant trace field is
F = Q(u², v², w², uvw). Modulo scalars the group lies in a quaternion algebra over F, and it is
arithmetic exactly when that algebra splits at one real place only (Takeuchi, Arithmetic triangle
groups, J. Math. Soc. Japan 29, 1977).
"""

from collections.abc import Mapping, Sequence
from math import prod
from typing import Any

from flint import arb, fmpq, fmpz, fmpz_poly

from fuchsian.algebra.balls import midpoint, nearest_integer, precision
from fuchsian.algebra.fields.field import FieldElement, Place
from fuchsian.algebra.orders.matrix_ring import from_entries, matrix_algebra
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.algebra.text.lists import one_or_many
from fuchsian.groups.cones import CUSP, angle, written
from fuchsian.groups.group import Lines, Stored
from fuchsian.support import limits
from fuchsian.support.errors import InputError, quoted, require
from fuchsian.support.host import cached_property

from .pair import PairGroup

_CUSP = ("0", "inf", "+inf", "infinity", "+infinity", "oo", "+oo", "∞", "\\infty")


def checked_orders(typed: Any) -> list[float]:
    """The orders of a hyperbolic triangle group, least first. That of a cusp is infinite.

    >>> checked_orders("(7, 2, 3)"), checked_orders([3, "oo", 2])
    ([2, 3, 7], [2, 3, inf])
    """
    text = " ".join(map(str, one_or_many(typed)))
    words = text.strip("([{ }])").replace(",", " ").split()
    if len(words) != 3:
        raise InputError(f"a triangle group has three orders, such as 2 3 7, not {quoted(text)}")
    orders = sorted(map(_order, words))
    if (angles := sum(map(angle, orders))) >= 1:
        raise InputError(
            f"the triangle {tuple(orders)} is {'Euclidean' if angles == 1 else 'spherical'}, "
            f"not hyperbolic: 1/p + 1/q + 1/r = {angles} is not below 1"
        )
    return orders


def _order(word: str) -> float:
    if word.lower() in _CUSP:
        return CUSP
    number = int(word) if word.isdecimal() and len(word) < 20 else word
    return limits.whole_number("an order", number, 2, limits.TRIANGLE_ORDER)


def _awkwardness(order: float) -> int:
    """Least for a cusp; then 2cos(π/order) is a unit, is no unit, or is zero."""
    if order == CUSP:
        return -1
    return (order == 2) + (order % 2 == 0 and len(fmpz(order // 2).factor()) <= 1)


class TriangleGroup(PairGroup):
    """`squares` are u², v² and w² by increasing order, and `product` is uvw."""

    kind = "triangle"

    def __init__(
        self,
        orders: Sequence[float],
        squares: Sequence[FieldElement],
        product: FieldElement,
        place: Place,
    ) -> None:
        self.orders, self.squares, self.product = checked_orders(orders), list(squares), product
        self.place = place
        self.check()
        # x and y are the generators whose traces are nearest to being units.
        self._roles = sorted(range(3), key=lambda k: _awkwardness(self.orders[k]))
        super().__init__(self._pair[0].algebra)

    @classmethod
    def restored(cls, stored: Stored) -> "TriangleGroup":
        traces = stored.fact("squares", list[FieldElement]), stored.fact("product", FieldElement)
        return cls(stored.fact("orders", list), *traces, stored.algebra.split_place)

    def facts(self) -> dict[str, Any]:
        return {
            "orders": list(map(written, self.orders)),
            "squares": self.squares,
            "product": self.product,
            "arithmetic": len(self.algebra.split_places) == 1,
        }

    @staticmethod
    def describe(facts: Mapping[str, Any]) -> tuple[str, Lines]:
        verdict = "no: a second real place splits"
        if facts["arithmetic"]:
            verdict = "yes: its traces are integers, and no other real place splits"
        return "the triangle group ({},{},{})".format(*facts["orders"]), [("arithmetic", verdict)]

    def check(self) -> None:
        """Prove that the elements are u², v², w² and uvw at the place."""
        require(len(self.squares) == 3, "group", "a triangle group has three traces")
        for order, square in zip(self.orders, self.squares, strict=True):
            value = square * 0
            for coefficient in reversed(fmpz_poly.cos_minpoly(angle(order).q).coeffs()):
                value = value * (square - 2) + coefficient
            with precision(128):  # the roots are far more than 2^-64 apart
                near = self.place(square - 2, 128).overlaps(2 * arb.cos_pi_fmpq(2 * angle(order)))
            require(not value and near, "group", f"a square is not 4cos²(π/{order})")
        is_root = self.product**2 == prod(self.squares) and self.place.sign(self.product) >= 0
        require(is_root, "group", "the product is not that of the traces")

    @cached_property
    def _pair(self) -> tuple[Quaternion, Quaternion]:
        """With a cusp they are matrices, and X is z ↦ z + 1. Otherwise the algebra has
        I = XY - YX and J = 2X - Tr X."""
        field, traces, norms, mixed = self.place.field, [], [], -self.product
        for square in (self.squares[k] for k in self._roles[:2]):
            root = self._root(square)
            traces.append(root or square)
            norms.append(field(1) if root else square)
            mixed /= root or 1  # it ends as Tr XY
        (s, t), (m, n) = traces, norms
        if CUSP in self.orders:
            algebra, corner = matrix_algebra(field, self.place), mixed - t
            top = field(1) if self.orders[1] == CUSP else t
            y = top, (top * (t - top) - n) / corner, corner, t - top
            return from_entries(algebra, 1, 1, 0, 1), from_entries(algebra, *y)
        a, b = n * s * s + m * t * t + mixed * (mixed - s * t) - 4 * m * n, s * s - 4 * m
        algebra, scale = QuaternionAlgebra.of_pair(a, b, place=self.place), 1 / b
        return algebra(s, 0, 1) / 2, algebra(t / 2, 0, (mixed - s * t / 2) * scale, -scale)

    @cached_property
    def defining_generators(self) -> list[Quaternion]:
        """The rotations of orders p, q and r, whose product is a scalar."""
        x, y = self._pair
        rotations = [x, y, (x * y).conjugate()]
        if (self._roles[1] - self._roles[0]) % 3 == 2:  # the roles run the other way round
            rotations = [g.conjugate() for g in rotations]
        return [self.representative(rotations[self._roles.index(k)]) for k in range(3)]

    @property
    def names(self) -> Mapping[str, Quaternion]:
        return dict(zip(("alpha", "beta", "gamma"), self.defining_generators, strict=True))

    @cached_property
    def label(self) -> str:
        return "triangle-{}-{}-{}".format(*map(written, self.orders))

    @cached_property
    def covolume(self) -> fmpq:
        return 2 * (1 - sum(map(angle, self.orders)))

    @property
    def centre(self) -> Quaternion | None:
        """About halfway between the first two cone points, so the domain is two triangles."""
        if self.orders[1] == CUSP:
            return None
        first, second = (g - g.conjugate() for g in self.defining_generators[:2])
        with precision(64):
            ratio = (self.place(first.norm()) / self.place(second.norm())).sqrt()
        weight = fmpq(nearest_integer(midpoint(ratio) * 8 + fmpq(1, 3)) or 1, 8)
        centre: Quaternion = first + second * weight * self.place.sign(first.pairing(second))
        return centre
