"""A record as numbers and exact objects. Formats print these, and never a stored string."""

from collections.abc import Callable, Iterable, Iterator

from flint import arb, fmpq

from fuchsian.algebra.balls import magnitude, midpoint, nearest_integer, precision
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.orders.order import FreeOrder
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.catalog.record.record import Record
from fuchsian.domains.domain import Domain
from fuchsian.domains.hyperbolic import act, adjugate
from fuchsian.domains.words import Word
from fuchsian.support import limits
from fuchsian.support.errors import InputError
from fuchsian.support.host import cached_property
from fuchsian.support.progress import note, tracked

Point = tuple[fmpq, fmpq]
STANDARD_GENERATORS = 500  # their digits together grow as the square of this
_SPARE_DIGITS = 30
_VERTEX_DIGITS = 17


class Contents:
    """What the scripts define. A list is empty where the record stops short of it."""

    def __init__(self, record: Record) -> None:
        self.record, self.label = record, record.label
        self.algebra = record.algebra
        self.field, self.degree = self.algebra.field, self.algebra.field.degree
        self.domain: Domain | None = record.domain if record.has("domain") else None
        self.generators = list(record.generators) if record.has("group") else []
        self.relations = self.domain.relations if self.domain else []

    @cached_property
    def interval(self) -> tuple[fmpq, fmpq]:
        return self.algebra.split_place.interval()

    @cached_property
    def ramified(self) -> list[Prime] | None:
        """None where the finite ramification is unknown."""
        stated = self.record.data["algebra"]["ramified_primes"] is not None
        known = stated and self.algebra.ramification.known
        return self.algebra.ramification.primes if known else None

    @cached_property
    def order_basis(self) -> list[Quaternion]:
        """A basis over Z or, in high degree, four elements that are a basis over Z_F.

        There is none where Z_F is out of reach, since every system would try to compute it.
        """
        if not (self.record.has("order") and self.field.has_discriminant):
            return []
        order = self.record.order
        high = isinstance(order, FreeOrder) and self.degree > limits.LATTICE_DEGREE
        return order.generators if high else order.basis

    @cached_property
    def norms(self) -> list[FieldElement]:
        """The reduced norms that the generators and the code's elements have."""
        listed = tracked(self.generators + self.elements, "computing norms")
        return list(dict.fromkeys(q.norm() for q in listed))

    @cached_property
    def standard(self) -> tuple[list[Quaternion], list[Word]]:
        """The generators and relations of the standard presentation, unless it is too long."""
        if self.domain is None:
            return [], []
        shape = self.domain.signature
        ends = shape.cusps + shape.funnels
        if 2 * shape.genus + len(shape.elliptic) + ends > STANDARD_GENERATORS:
            note(f"the standard presentation of {self.label} is too long, and is left out")
            return [], []
        presentation = self.domain.presentation()
        return list(presentation.generators), presentation.relations

    @cached_property
    def vertices(self) -> list[Point]:
        """The finite ones, in φ's half-plane. Each is rounded to a tiny part of its height."""
        domain, rounded = self.domain, []
        for vertex in tracked(domain.vertices if domain else [], "rounding vertices"):
            if domain and domain.frame:
                with precision(4 * domain.working_bits):
                    vertex = act(adjugate(domain.frame()), vertex)
            scale = fmpq(10) ** (_VERTEX_DIGITS - magnitude(vertex.imag) * 3 // 10)
            rounded.append((_rounded(vertex.real, scale), _rounded(vertex.imag, scale)))
        return rounded

    @cached_property
    def frame(self) -> list[fmpq]:
        """The map from φ's half-plane to the group's own, such as that of its matrices."""
        with precision(8 * self.digits):
            frame = self.record.group.frame() if self.record.has("group") else None
        return [_rounded(arb(x), fmpq(10) ** self.digits) for x in frame or (1, 0, 0, 1)]

    @cached_property
    def elements(self) -> list[Quaternion]:
        """The group elements of a code that is small enough to be listed."""
        return list(self.record.code.elements) if lists_code(self.record) else []

    @cached_property
    def digits(self) -> int:
        """A precision at which a, b and the generators keep many digits at each real place."""
        algebra, places = self.algebra, self.field.places
        smallest = min(magnitude(v(x)) for v in places for x in (algebra.a, algebra.b))
        polys = [algebra.a.poly, algebra.b.poly]
        polys += [p for q in self.generators + self.elements for p in q.polys]
        height = max(poly.numer().height_bits() for poly in polys)
        powers = self.degree * max(1, *map(magnitude, self.field.roots(64)))
        return _SPARE_DIGITS + int(2 * (height + powers) - min(0, smallest)) * 31 // 100


def _rounded(value: arb, scale: fmpq) -> fmpq:
    return nearest_integer(midpoint(value) * scale) / scale


def lists_code(record: Record) -> bool:
    return record.has("code") and bool(record.data["code"].get("points"))


def having(
    records: Iterable[Record], test: Callable[[Record], bool], part: str, command: str
) -> Iterator[Record]:
    """The records that have the part which a format consists of. There must be one."""
    passed = left_out = 0
    for record in records:
        if test(record):
            passed += 1
            yield record
        else:
            left_out += 1
    if not passed:
        raise InputError(f"this format needs a record with {part}; `fuchsian {command}` makes one")
    if left_out:
        note(f"records left out because this format needs {part}: {left_out:,}")
