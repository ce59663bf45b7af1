"""A proved Dirichlet domain, and what follows from it: presentation, words and membership."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, overload

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from fuchsian.algebra.balls import precision
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.support.errors import InputError, LimitError
from fuchsian.support.host import cached_property, public_call
from fuchsian.support.progress import tracked

from .bisectors import Bisector
from .hyperbolic import Chart, Matrix, act, adjugate, height, product
from .isometry import Frame, Isometry, complex_array, enclosed
from .presentation import CUSP, FUNNEL, Presentation
from .signature import Signature
from .word_problem import Points, Run, WordProblem, acts
from .words import WORD_LETTERS, Elements, Word, evaluate, reduced

_NEAR_BITS = 100


class VertexType(Enum):
    """How a side ends: where it crosses the next, where it touches the next at infinity, or at an
    arc of the circle at infinity, which is the end of a funnel."""

    FINITE = "finite"
    CUSP = "cusp"
    FUNNEL = "funnel"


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

    The sides run anticlockwise; a side that is paired with itself counts once. Side k ends in
    vertex k, of the type `vertex_types[k]`. The `cycles` are those of the finite vertices, followed
    by the midpoints of the sides that are paired with themselves.
    """

    owner: object = None  # the group or the record that holds it
    frame: Frame | None = None  # if users see the group in another half-plane than φ's
    side_words: Sequence[Word] | None = None  # in the generators from which it was found, if any

    def __init__(
        self,
        chart: Chart,
        sides: Sequence[Quaternion],
        partner: Sequence[int],
        cycles: Sequence[Cycle],
        vertex_types: Sequence[VertexType],
    ) -> None:
        self.chart, self.centre = chart, chart.centre
        self.algebra: QuaternionAlgebra = chart.algebra
        self.sides, self.partner, self.cycles = list(sides), list(partner), list(cycles)
        self.vertex_types = list(vertex_types)
        self.generator_sides = [k for k, other in enumerate(partner) if k <= other]
        self.generators = [self.sides[k] for k in self.generator_sides]
        self.elliptic = sorted(cycle.order for cycle in cycles if cycle.order > 1)
        # Each side that is paired with itself has its midpoint among the cycles, and is one edge.
        euler = len(cycles) - len(self.generator_sides) + 1
        is_compact = set(vertex_types) == {VertexType.FINITE}
        ends = Counter(vertex_types[k] for k, *_ in ([] if is_compact else vertex_orbits(partner)))
        funnels, self.cusps = ends[VertexType.FUNNEL], ends[VertexType.CUSP]
        self.genus = (2 - euler - funnels - self.cusps) // 2
        self.signature = Signature(self.genus, self.elliptic, funnels, self.cusps)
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

    def to_plane(self) -> Matrix:
        """The map from the chart to the half-plane in which users see the group."""
        return product(self.frame(), self.chart.to_plane()) if self.frame else self.chart.to_plane()

    def _corners(self) -> list[tuple[Bisector, Bisector]]:
        """The two sides at each finite vertex."""
        lines = [Bisector.of(*pair) for pair in self.chart.in_disc(self.sides)]
        ends = zip(lines, lines[1:] + lines[:1], self.vertex_types, strict=True)
        return [(first, second) for first, second, vertex in ends if vertex is VertexType.FINITE]

    @cached_property
    def vertices(self) -> list[acb]:
        """The finite vertices, as balls in the half-plane."""

        def compute() -> list[acb]:
            to_plane, corners = self.to_plane(), (x.corner(y) for x, y in self._corners())
            return [act(to_plane, (1 + z) / (1 - z) * 1j) for z in corners]

        return enclosed(compute, 2 * self.working_bits)

    @cached_property
    def angles(self) -> list[arb]:
        """The interior angle at each finite vertex."""
        return enclosed(lambda: [x.angle(y) for x, y in self._corners()], 2 * self.working_bits)

    @cached_property
    def vertex_cycles(self) -> list[tuple[list[int], int]]:
        """Each orbit of finite vertices, as places in `vertices`, and its stabilisers' order."""
        ends = (k for k, vertex in enumerate(self.vertex_types) if vertex is VertexType.FINITE)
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
        return [Isometry(rotation, self.frame).fixed_points[0] for rotation in self.stabilisers]

    def parabolic_at(self, vertex: int) -> tuple[list[int], Quaternion] | None:
        """If the vertex is a cusp, the sides whose product generates its stabiliser, and that."""
        if self.vertex_types[vertex] is not VertexType.CUSP:
            return None
        sides = [vertex]
        while (k := (self.partner[sides[-1]] - 1) % len(self.sides)) != vertex:
            sides.append(k)
        return sides, evaluate([self.letters[k] for k in sides], self.generators).positive()

    @cached_property
    def parabolics(self) -> list[Quaternion]:
        """For each cusp, a generator of the stabiliser of one of its vertices."""
        found = (self.parabolic_at(orbit[0]) for orbit in vertex_orbits(self.partner))
        return [parabolic for _, parabolic in filter(None, found)]

    @cached_property
    def cusp_points(self) -> list[arb]:
        """The points that the `parabolics` fix, as real balls or +inf."""
        return [Isometry(g, self.frame).fixed_points[0] for g in self.parabolics]

    @cached_property
    def _word_problem(self) -> WordProblem:
        return WordProblem(self)

    @overload
    def reduce(self, point: complex) -> tuple[acb, Quaternion]: ...
    @overload
    def reduce(self, point: Any) -> tuple[Any, Any]: ...
    @public_call
    def reduce(self, point: Any) -> tuple[Any, Any]:
        """The image g·z of a point that lies in the domain, as a ball, and the element g.

        A point within 10⁻²⁰ of a side may be left on either side of it. An array of points gives
        an array of doubles, each within a distance of about 10⁻⁶, and a flat list of the elements,
        which are multiplied out when they are asked for.

        >>> import fuchsian
        >>> domain = fuchsian.group(takeuchi="T2").domain
        >>> reduced, g = domain.reduce(5 + 0.01j)
        >>> domain.contains(g), domain.reduce(reduced)[1]
        (True, 1)
        >>> points, elements = domain.reduce([5 + 0.01j, 2j])
        >>> bool(abs(points[0] - complex(reduced)) < 1e-9), elements[0] == g
        (True, True)
        """
        if not isinstance(point, acb):
            if (array := complex_array(point)).ndim:
                return self._reduce_array(array)
            point = acb(complex(array))
        if not (point.is_finite() and point.imag > 0):
            raise InputError("a point must be a complex number in the upper half-plane")
        one = self.algebra.basis[0]
        element = self._word_problem.solve(one, point.mid(), _NEAR_BITS)[1].positive()
        return Isometry(element, self.frame)(point), element

    def _reduce_array(self, array: Points) -> tuple[Points, Elements]:
        points, elements = array.flatten(), {}
        if not (np.isfinite(points) & (points.imag > 0)).all():
            raise InputError("a point must be a complex number in the upper half-plane")
        steps, lost = self._word_problem.reduce_in_doubles(points)
        for j in tracked(lost.tolist(), "reducing points in balls"):
            points[j], elements[j] = self.reduce(points[j])

        def element(j: int) -> Quaternion:
            places = ((moved, sides, np.searchsorted(moved, j)) for moved, sides in steps)
            path = [sides[k] for moved, sides, k in places if k < len(moved) and moved[k] == j]
            return evaluate([self.letters[k] for k in path], self.generators).conjugate().positive()

        listed = Elements(lambda j: elements[j] if j in elements else element(j), len(points))
        return points.reshape(array.shape), listed

    @cached_property
    def _presentation(self) -> Presentation:
        orders = {cycle.sides: cycle.order for cycle in self.cycles}
        ends = {VertexType.CUSP: CUSP, VertexType.FUNNEL: FUNNEL}
        cycles = []
        for orbit in vertex_orbits(self.partner):
            vertex = self.vertex_types[orbit[0]]
            order = ends[vertex] if vertex in ends else orders[orbit]
            cycles.append((tuple(self.letters[k] for k in orbit), order))
        return Presentation(self.generators, cycles, self.word)

    def presentation(self) -> Presentation:
        """The standard presentation: 2g generators for the handles, then those of the cone points,
        cusps and funnels, less one. It has `generators`, `names`, `relations` and `word(g)`."""
        return self._presentation

    @public_call
    def contains(self, element: Quaternion | str) -> bool:
        """Whether the element is in the group, modulo scalars. Both answers are proved."""
        return self._runs(element) is not None

    @public_call
    def word(self, element: Quaternion | str) -> Word:
        """The element, modulo scalars, as a word: k is the k-th generator and -k its inverse."""
        if (runs := self._runs(element)) is None:
            raise InputError("the element is not in the group")
        return self._spelt(runs)

    @public_call
    def divide(self, element: Quaternion | str) -> tuple[Word, Quaternion]:
        """A word and a remainder whose product is the element, modulo scalars.

        The element may be any of positive norm. The remainder moves the centre into the domain, or
        to within 10⁻²⁰ of it, and is a scalar exactly when the element is in the group.

        >>> import fuchsian
        >>> domain = fuchsian.group(takeuchi="T2").domain
        >>> g, h = domain.generators[:2]
        >>> domain.divide(g * h.conjugate() * (100 + domain.algebra("I")))
        ((1, -2), 100 + I)
        """
        if not acts(element := self._checked(element)):
            raise InputError("only an element of positive norm acts on the upper half-plane")
        runs, remainder = self._word_problem.solve(element, slack_bits=_NEAR_BITS)
        return self._spelt(runs), remainder

    def _checked(self, element: Quaternion | str) -> Quaternion:
        if isinstance(element, str):
            element = self.algebra.coerce(element)
        if not isinstance(element, Quaternion) or element.algebra != self.algebra:
            raise InputError("the element must be a quaternion of the group's algebra")
        return element

    def _runs(self, element: Quaternion | str) -> list[Run] | None:
        runs, remainder = self._word_problem.solve(self._checked(element))
        return runs if remainder.is_scalar() and remainder.polys[0] else None

    def _spelt(self, runs: Sequence[Run]) -> Word:
        if (length := sum([len(sides) * count for sides, count in runs])) > WORD_LETTERS:
            raise LimitError(f"the word has {length:,} letters, past the limit of {WORD_LETTERS:,}")
        letters = self.letters
        word = [letters[k] for sides, count in runs for k in list(sides) * count]
        return reduced(word) if self.cusps else tuple(word)  # turns round a cusp may overshoot

    def __reduce__(self) -> tuple[Any, ...]:
        shape = self.partner, self.cycles, self.vertex_types
        state = {"side_words": self.side_words, "frame": self.frame, "owner": self.owner}
        return Domain, (self.chart, self.sides, *shape), state

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and (self.centre, self.sides) == (
            other.centre,
            other.sides,
        )

    def __hash__(self) -> int:
        return hash(self.sides[0])

    def __repr__(self) -> str:
        area = "infinite area" if self.area_over_pi is None else f"area {self.area_over_pi}*pi"
        if not self.signature.is_compact:
            return f"<domain: {len(self.sides)} sides, signature {self.signature}, {area}>"
        return (
            f"<domain: {len(self.sides)} sides, genus {self.genus}, "
            f"{len(self.elliptic)} elliptic points, {area}>"
        )
