"""Search, then prove: the domain of any finitely generated discrete group."""

from collections.abc import Sequence
from itertools import combinations

from fuchsian.algebra.balls import magnitude, precision, rising_precision
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.bisectors import TooWide
from fuchsian.domains.domain import Domain
from fuchsian.domains.hyperbolic import Chart, norm_squared
from fuchsian.domains.proofs.certify import NOT_A_CUSP, certify
from fuchsian.domains.words import Word
from fuchsian.support.errors import ClaimError, InputError
from fuchsian.support.progress import checkpoint

from .polygon import Polygon, Proposal, Representative, Side

_ELEMENTARY = (
    "the group is elementary (cyclic or infinite dihedral), so an orbit lies on one curve; "
    "such groups are not supported"
)
_COMMON_POINT = (
    "any two generators have a common fixed point, so the group is elementary or not discrete; "
    "such groups are not supported"
)


class SpecialCentre(InputError):
    def __init__(self) -> None:
        super().__init__(
            "two sides of the domain around this centre touch at infinity, at a point that is "
            "not a cusp; choose another centre"
        )


def _monic(element: Quaternion) -> Quaternion:
    return element / next(filter(None, element.coordinates))


def domain_of_generators(
    generators: Sequence[Quaternion],
    centre: Quaternion,
    representative: Representative | None = None,
    words: bool = True,
) -> Domain:
    """The proved domain of the group, and on request each side as a word in the generators.

    `representative` picks the multiple of each product that is kept. Without it, that has norm 1
    if all the generators do, and else its first coordinate is 1.
    """
    letters = [(k,) for k in range(1, len(generators) + 1)]
    return _closed(generators, letters if words else None, centre, representative)


def domain_of_proposal(proposal: Proposal, chart: Chart, representative: Representative) -> Domain:
    """The proved domain of a polygon that was found in doubles.

    Its suspects are first looked at in balls. Should the proof still fail, so is every side.
    """
    proposal = proposal._replace(sides=[representative(g).positive() for g in proposal.sides])

    def mended(suspects: Sequence[int]) -> Domain:
        if not suspects:
            return certify(chart, proposal.sides, proposal.partner)
        polygon = Polygon(chart, representative)
        with precision(512 + 2 * chart.guard_bits):
            polygon.adopt(proposal._replace(suspects=suspects))
            ring = polygon.close()
        return _certified(chart, ring)

    try:
        return mended(proposal.suspects)
    except ClaimError:
        checkpoint("doubles do not resolve the polygon; going on in higher precision")
        return mended(range(len(proposal.sides)))


def _certified(chart: Chart, ring: Sequence[Side]) -> Domain:
    place = {side: k for k, side in enumerate(ring)}
    return certify(chart, [x.element for x in ring], [place.get(x.inverse, -1) for x in ring])


def recentred(
    domain: Domain, centre: Quaternion, representative: Representative | None = None
) -> Domain:
    """The same group's domain around another centre, with words in the same generators."""
    words = domain.side_words
    known = None if words is None else [words[k] for k in domain.generator_sides]
    return _closed(domain.generators, known, centre, representative)


def _closed(
    generators: Sequence[Quaternion],
    words: Sequence[Word] | None,
    centre: Quaternion,
    representative: Representative | None,
) -> Domain:
    chart, norms = Chart(centre), {g.norm() for g in generators}
    if representative is None:
        representative = Quaternion.positive if all(norm == 1 for norm in norms) else _monic
    if not all(chart.place.sign(norm) > 0 for norm in norms):
        raise InputError("a generator's norm must be positive at the split place")
    moving = [g for g in generators if not g.is_scalar()]
    if not any((g * h - h * g).norm() for g, h in combinations(moving, 2)):
        raise InputError(_COMMON_POINT)
    spelt = list(zip(generators, words or [()] * len(generators), strict=True))
    start, failure = 256 + 2 * chart.guard_bits, ""
    with precision(start):  # far bisectors are tiny, and must still be told apart
        start += 3 * max(magnitude(norm_squared(chart.accurate_matrix(g))) for g in moving)
    for bits in rising_precision(start, "the Dirichlet domain", 16 * start):
        polygon = Polygon(chart, representative)
        try:
            with precision(bits):
                polygon.generate([Side(chart, g, word) for g, word in spelt])
                sides = polygon.close()
            if len(sides) < 3:
                raise InputError(_ELEMENTARY)
            domain = _certified(chart, sides)
            break
        except TooWide:
            pass
        except ClaimError as error:
            if error.reason == NOT_A_CUSP:
                raise SpecialCentre from None
            if error.reason == failure:  # so it is no matter of precision
                raise InputError(f"there is no domain around this centre: {failure}") from None
            failure = error.reason
        checkpoint("raising the precision")
    if domain.signature.euler_characteristic >= 0:
        raise InputError(_ELEMENTARY)
    domain.side_words = None if words is None else [side.word for side in sides]
    return domain
