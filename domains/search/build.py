"""Search, then prove: the domain of a group, from its generators or from its order."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import pi
from typing import TYPE_CHECKING, TypeVar

from flint import acb, arb, fmpq

from fuchsian.algebra.balls import precision
from fuchsian.algebra.orders.order import LatticeOrder
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.domains.domain import Domain
from fuchsian.domains.hyperbolic import Chart, act, adjugate, centre_near
from fuchsian.domains.isometry import Frame
from fuchsian.support.compiled import expect_work
from fuchsian.support.progress import note

from .closing import SpecialCentre, domain_of_proposal, recentred
from .polygon import EllipticCentre, Representative, ThinCentre

if TYPE_CHECKING:
    from .lattice import Extension
    from .subgroups import CosetAction

_T = TypeVar("_T")
_CENTRES = 4
_NEAR_THE_CUSP = 100  # the largest area for which the usual centre serves


def domain_of_order(
    order: LatticeOrder,
    covolume: fmpq,
    centre: Quaternion | None = None,
    cosets: Sequence["Extension"] = (),
    representative: Representative = Quaternion.positive,
) -> Domain:
    """The proved domain, of area covolume·π, of the norm-one group and independent cosets of it."""
    from .unit_sides import side_candidates

    area, degree = float(covolume) * pi, order.algebra.field.degree
    if (seconds := area * (1e-4 + 2e-4 * 2.0 ** (degree - 10))) > 3:  # fitted to the benchmarks
        rounded = float(f"{seconds:.1g}")
        note(f"the area is {covolume}*pi = {area:,.0f}; expect about {rounded:,.0f} s")

    expect_work((area + 8) * 1.5e-3 * 1.8 ** (degree - 1))  # likewise

    def search(point: Quaternion) -> Domain:
        proposal = side_candidates(order, chart := Chart(point), area, cosets)
        return domain_of_proposal(proposal, chart, representative)

    return around(centre, order.algebra, search)


def subgroup_domain(
    whole: Domain,
    action: "CosetAction",
    order: LatticeOrder,
    covolume: fmpq,
    centre: Quaternion | None = None,
    extension: tuple[Sequence[Quaternion], Sequence["Extension"]] = ((), ()),
    representative: Representative = Quaternion.positive,
) -> Domain:
    """The proved domain of a subgroup of finite index that lies in the order.

    It may be extended by elements of its normalizer, each with the coset in which it lies.
    """
    from .lattice import coset_lattices
    from .subgroups import close_on_cosets
    from .unit_polygon import UnitPolygon

    area, (elements, cosets) = float(covolume) * pi, extension
    expect_work(area * 2 ** len(cosets) * 1e-3 * order.algebra.field.degree)

    def search(point: Quaternion) -> Domain:
        lattice, *others = coset_lattices(order, chart := Chart(point), cosets)
        close_on_cosets(polygon := UnitPolygon(lattice, area, others), whole, action, elements)
        return domain_of_proposal(polygon.proposal(), chart, representative)

    if centre is not None:
        with suppress(ThinCentre):
            return search(centre)
    usual = None
    if whole.cusps and area > _NEAR_THE_CUSP:
        with precision(128):  # the usual centre may lie deep in a narrow cusp, such as ∞ of Γ₀(N)
            x, y = (3 - arb(5).sqrt()) / 2, arb(fmpq(109, 101) / covolume / 2 ** len(cosets))
            usual = centre_near(order.algebra, acb(x, y), bits=12)
    domain = around(usual, order.algebra, search)
    if centre is None:
        return domain
    note("the centre lies in a thin part of the surface, which makes the search slow")
    return recentred(domain, centre, representative)


def around(
    centre: Quaternion | None,
    algebra: QuaternionAlgebra,
    search: Callable[[Quaternion], _T],
    frame: Frame | None = None,
) -> _T:
    """Search around the centre, or else around the first generic point that serves."""
    if centre is not None:
        return search(centre)
    depth = 0
    for k in range(_CENTRES - 1):
        try:
            return search(generic_centre(algebra, k, depth, frame))
        except (EllipticCentre, SpecialCentre):
            note("the centre is an elliptic point, or in another special position; moving it")
        except ThinCentre:
            note("the centre lies in a thin part of the surface; moving it")
            depth += 12
    return search(generic_centre(algebra, _CENTRES - 1, depth, frame))


def generic_centre(
    algebra: QuaternionAlgebra, number: int = 0, depth: int = 0, frame: Frame | None = None
) -> Quaternion:
    """A point near i/√|b|, which J or K fixes, but on none of the axes of symmetry through it;
    or one that is 2^depth times as low. With a frame, it is near i in the user's half-plane."""
    with precision(1024 if frame else 128):
        point = acb(arb(fmpq(13 + 7 * number, 101)), arb(fmpq(109 + 5 * number, 101 << depth)))
        if frame:
            return centre_near(algebra, act(adjugate(frame()), point), bits=12)
        scale = abs(algebra.split_place(algebra.b, 128)).rsqrt()
        return centre_near(algebra, point * scale, bits=12)
