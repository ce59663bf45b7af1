"""What triangle groups and Takeuchi's groups T share: two generators, scaled into the algebra.

If x has determinant 1 and its trace u is not in the invariant trace field F, then ux = 1 + x² still
lies in the algebra over F, with norm u². So modulo squares the elements have at most four norms.
"""

from fuchsian.algebra.fields.field import FieldElement, Place
from fuchsian.algebra.orders.generated import generated_order
from fuchsian.algebra.orders.normalizer import square_root
from fuchsian.algebra.orders.order import Order, order_on
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.groups.group import Group
from fuchsian.support import limits
from fuchsian.support.errors import InputError
from fuchsian.support.host import cached_property


class PairGroup(Group):
    """The group that two elements with integral traces generate."""

    place: Place

    @cached_property
    def _pair(self) -> tuple[Quaternion, Quaternion]:
        """X and Y, where X is x if u lies in F and ux if not, and Y likewise."""
        raise NotImplementedError

    def _root(self, square: FieldElement) -> FieldElement | None:
        """The square root in F that is positive at the place, if there is one."""
        root = square_root(square)
        return root and root * self.place.sign(root)

    @cached_property
    def _norms(self) -> list[FieldElement]:
        """Modulo squares, every element has one of these norms."""
        m, n = (g.norm() for g in self._pair)
        return list(dict.fromkeys([m**0, m, n, m * n]))

    def _scaled(self, element: Quaternion) -> Quaternion:
        norm = element.norm()
        roots = (self._root(norm if other == 1 else norm / other) for other in self._norms)
        if (root := next(filter(None, roots), None)) is None:
            raise InputError("the element is not in the group")
        return (element if root == 1 else element / root).positive()

    def representative(self, element: Quaternion) -> Quaternion:
        scaled = self._scaled(element)
        is_inside = len(self._norms) == 1 or scaled in self.order
        return scaled if is_inside else (scaled * self._norms[-1]).positive()

    def allows_norm(self, norm: FieldElement) -> bool:
        return any(norm in (other, other * self._norms[-1] ** 2) for other in self._norms)

    @cached_property
    def order(self) -> Order:
        """That of the subgroup of norm 1, which holds every scaled element.

        It need not be free over Z_F. So past the degrees of Z-bases it is Z_F[1, X, Y, XY], which
        holds them all once they are multiplied by N(XY).
        """
        x, y = self._pair
        if len(self._norms) == 1 or self.place.field.degree > limits.LATTICE_DEGREE:
            return order_on([x**0, x, y, x * y], "generated")
        words = (x, y, x * y, x * x, y * y, x * y * x * y, x * y * y * x, y * x * x * y)
        return generated_order(list(map(self._scaled, words)))
