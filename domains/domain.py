"""A proved Dirichlet domain, and what follows from it: presentation, words and membership."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from fuchsian.algebra.balls import magnitude, midpoint, precision, rising_precision
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.support.errors import InputError
from fuchsian.support.host import cached_property, public_call
from fuchsian.support.progress import checkpoint

from .hyperbolic import (
    Chart,
    Matrix,
    Vector,
    act,
    adjugate,
    angle_between,
    beyond,
    corner,
    height,
    moved,
    orbit_vector,
    point_of,
    vector_of,
)
from .isometry import Isometry, complex_array, enclosed
from .presentation import FUNNEL, Presentation
from .signature import Signature
from .words import Word, evaluate

_NEAR_BITS = 100


@dataclass(frozen=True)
class Cycle:
    """The product of these sides, in order, has this order modulo scalars."""

    sides: tuple[int, ...]
    order: int


def vertex_orbits(partner: Sequence[int]) -> list[tuple[int, ...]]:
    """Vertex k ends side k. Crossing that side carries it to the start of the partner."""
    seen, orbits = [False] * len(partner), []
    for k in range(len(partner)):
        orbit = []
        while not seen[k]:
            seen[k] = True
            orbit.append(k)
            k = (partner[k] - 1) % len(partner)
        if orbit:
            orbits.append(tuple(orbit))
    return orbits


class Domain:
    """A Dirichlet domain. Side k bisects the centre and its image under `sides[k]`.

    The sides run anticlockwise; a side that is paired with itself counts once. It ends in a
    vertex or, if k is among the `gaps`, at infinity, where an arc of the boundary follows.
    """

    owner: object = None  # the group or the record that holds it
    side_words: Sequence[Word] | None = None  # in the generators from which it was found, if any

    def __init__(
        self,
        chart: Chart,
        sides: Sequence[Quaternion],
        partner: Sequence[int],
        cycles: Sequence[Cycle],
        gaps: Iterable[int],
        states_genus: bool = True,
    ) -> None:
        self.chart, self.centre = chart, chart.centre
        self.algebra: QuaternionAlgebra = chart.algebra
        self.sides, self.partner, self.cycles = list(sides), list(partner), list(cycles)
        self.gaps = frozenset(gaps)
        self.generator_sides = [k for k, other in enumerate(partner) if k <= other]
        self.generators = [self.sides[k] for k in self.generator_sides]
        self.elliptic = sorted(cycle.order for cycle in cycles if cycle.order > 1)
        # Each side that is paired with itself has its midpoint among the cycles, and is one edge.
        euler = len(cycles) - len(self.generator_sides) + 1
        funnels = sum(orbit[0] in self.gaps for orbit in vertex_orbits(partner)) if gaps else 0
        self.signature = Signature((2 - euler - funnels) // 2, tuple(self.elliptic), funnels)
        self.genus = self.signature.genus if states_genus else None  # format 1 has none for --free
        self.area_over_pi = self.signature.area_over_pi

    @cached_property
    def letters(self) -> list[int]:
        """Each side's generator, from 1; negative for an inverse."""
        number = {side: k for k, side in enumerate(self.generator_sides, 1)}
        return [number.get(k) or -number[other] for k, other in enumerate(self.partner)]

    @cached_property
    def _side_of_letter(self) -> dict[int, int]:
        inverses = {-letter: self.partner[k] for k, letter in enumerate(self.letters)}
        return inverses | {letter: k for k, letter in enumerate(self.letters)}

    def sides_of(self, word: Sequence[int]) -> list[int]:
        """The sides whose product is the word."""
        if not all(letter in self._side_of_letter for letter in word):
            raise InputError(f"a word's letters must name one of {len(self.generators)} generators")
        return [self._side_of_letter[letter] for letter in word]

    @cached_property
    def relations(self) -> list[Word]:
        """With the generators, a presentation of the group in PSL₂."""
        return [tuple(self.letters[k] for k in cycle.sides) * cycle.order for cycle in self.cycles]

    @cached_property
    def working_bits(self) -> int:
        """A precision at which the sides' matrices keep many good bits."""
        return int(128 + 4 * max(map(height, self.generators)) + self.chart.guard_bits)

    def side_matrices(self) -> list[Matrix]:
        """Each side's matrix in the chart, at the current precision."""
        own = {k: self.chart.matrix(self.sides[k]) for k in self.generator_sides}
        return [own[k] if k in own else adjugate(own[j]) for k, j in enumerate(self.partner)]

    @cached_property
    def _matrices(self) -> NDArray[np.float64]:
        with precision(self.working_bits):
            return np.array([[float(x) for x in m] for m in self.side_matrices()]).reshape(-1, 2, 2)

    def matrices(self) -> NDArray[np.float64]:
        """The sides in the chart, as doubles, each up to sign."""
        return self._matrices

    def _corners(self) -> list[tuple[Vector, Vector]]:
        """The images of the centre across the two sides at each vertex."""
        images = [orbit_vector(m) for m in self.side_matrices()]
        pairs = zip(images, images[1:] + images[:1], strict=True)
        return [pair for k, pair in enumerate(pairs) if k not in self.gaps]

    @cached_property
    def vertices(self) -> list[acb]:
        """The ends of the sides, but for those at infinity, as balls in φ's half-plane."""
        return enclosed(
            lambda: [
                act(self.chart.to_plane(), point_of(corner(*pair))) for pair in self._corners()
            ],
            2 * self.working_bits,
        )

    @cached_property
    def angles(self) -> list[arb]:
        """The interior angle at each vertex."""
        return enclosed(
            lambda: [angle_between(*pair) for pair in self._corners()],
            2 * self.working_bits,
        )

    @cached_property
    def vertex_cycles(self) -> list[tuple[list[int], int]]:
        """Each orbit of vertices, as places in `vertices`, with the order of their stabilisers."""
        ends = (k for k in range(len(self.sides)) if k not in self.gaps)
        number = {k: place for place, k in enumerate(ends)}
        midpoints = sum(k == other for k, other in enumerate(self.partner))  # they come last
        cycles = self.cycles[: len(self.cycles) - midpoints]
        return [([number[k] for k in cycle.sides], cycle.order) for cycle in cycles]

    @cached_property
    def stabilisers(self) -> list[Quaternion]:
        """For each order e in `elliptic`, a rotation by 2π/e about a point of the boundary."""
        cones = sorted((c for c in self.cycles if c.order > 1), key=lambda cycle: cycle.order)
        words = ([self.letters[k] for k in cycle.sides] for cycle in cones)
        return [evaluate(word, self.generators).positive() for word in words]

    @cached_property
    def elliptic_points(self) -> list[acb]:
        """The points that the `stabilisers` fix: one for each cone point of the quotient."""
        return [Isometry(rotation).fixed_points[0] for rotation in self.stabilisers]

    @public_call
    def reduce(self, point: complex | acb) -> tuple[acb, Quaternion]:
        """The image g·z of a point that lies in the domain, as a ball, and the element g.

        A point within 10⁻²⁰ of a side may be left on either side of it.

        >>> import fuchsian
        >>> domain = fuchsian.group(takeuchi="T2").domain
        >>> reduced, g = domain.reduce(5 + 0.01j)
        >>> domain.contains(g), domain.reduce(reduced)[1]
        (True, 1)
        """
        if not isinstance(point, acb):
            point = acb(complex(array)) if (array := complex_array(point)).ndim == 0 else acb(0)
        if not (point.is_finite() and point.imag > 0):
            raise InputError("the point must be one complex number in the upper half-plane")
        for bits in rising_precision(2 * self.working_bits, "the reduction of the point"):
            with precision(bits):
                vector = vector_of(act(adjugate(self.chart.to_plane()), point.mid()))
                path = self._reduce(vector, _NEAR_BITS)
            if path is not None:
                break
        element = evaluate([self.letters[k] for k in path or ()], self.generators)
        element = element.conjugate().positive()
        return Isometry(element)(point), element

    @cached_property
    def _presentation(self) -> Presentation:
        orders = {cycle.sides: cycle.order for cycle in self.cycles}
        cycles = [
            (
                tuple(self.letters[k] for k in orbit),
                FUNNEL if orbit[0] in self.gaps else orders[orbit],
            )
            for orbit in vertex_orbits(self.partner)
        ]
        return Presentation(self.generators, cycles, self.word)

    def presentation(self) -> Presentation:
        """The standard presentation: 2g generators for the handles, then those of the cone points
        and funnels, less one. It has `generators`, `names`, `relations` and `word(g)`."""
        return self._presentation

    @public_call
    def contains(self, element: Quaternion | str) -> bool:
        """Whether the element is in the group, modulo scalars. Both answers are proved."""
        return self._side_word(element) is not None

    @public_call
    def word(self, element: Quaternion | str) -> Word:
        """The element, modulo scalars, as a word: k is the k-th generator and -k its inverse."""
        sides = self._side_word(element)
        if sides is None:
            raise InputError("the element is not in the group")
        return tuple(self.letters[k] for k in sides)

    def _side_word(self, element: Quaternion | str) -> list[int] | None:
        if isinstance(element, str):
            element = self.algebra.coerce(element)
        if not isinstance(element, Quaternion) or element.algebra != self.algebra:
            raise InputError("the element must be a quaternion of the group's algebra")
        if self.chart.place.sign(element.norm()) <= 0:
            return None
        for bits in rising_precision(self.working_bits + 4 * height(element), "a word"):
            with precision(bits):
                path = self._reduce(orbit_vector(self.chart.matrix(element)))
            if path is not None:
                break
        for k in path or ():
            element = self.sides[k].conjugate() * element
        return path if element.is_scalar() else None

    def _reduce(self, point: Vector, slack_bits: int = 5) -> list[int] | None:
        """Sides that bring the point so near the domain that no other image of the centre can
        be there; None if the precision runs out. The slack lets points on a side be settled."""
        matrices = self.side_matrices()
        images = [orbit_vector(m) for m in matrices]
        slack = arb(2) ** (min(0, *(magnitude(image[0] - 1) for image in images)) - slack_bits)
        path: list[int] = []
        while True:
            checkpoint("reducing an element to the domain")
            nudged = (point[0] + slack / point[0], point[1], point[2])
            excess = [beyond(nudged, image) for image in images]
            if all(value < 0 for value in excess):
                return path
            if not point[0].is_finite():
                return None
            best = max(range(len(images)), key=lambda k: midpoint(excess[k]))
            if not beyond(point, images[best]) > 0:
                return None
            path.append(best)
            point = moved(adjugate(matrices[best]), point)

    def __reduce__(self) -> tuple[Any, ...]:
        shape = self.partner, self.cycles, self.gaps, self.genus is not None
        return Domain, (self.chart, self.sides, *shape), {"side_words": self.side_words}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and (self.centre, self.sides) == (
            other.centre,
            other.sides,
        )

    def __hash__(self) -> int:
        return hash(self.sides[0])

    def __repr__(self) -> str:
        if self.genus is None:
            return f"<domain of a free group: {len(self.sides)} sides, infinite area>"
        if self.gaps:
            return f"<domain: {len(self.sides)} sides, signature {self.signature}, infinite area>"
        return (
            f"<domain: {len(self.sides)} sides, genus {self.genus}, "
            f"{len(self.elliptic)} elliptic points, area {self.area_over_pi}*pi>"
        )
