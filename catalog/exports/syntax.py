"""How a language writes exact values, and the names that every script defines."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from flint import fmpq, fmpq_poly, fmpz

from fuchsian.algebra.expressions.parsing import decimal, polynomial_text
from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.catalog.record.record import Record
from fuchsian.support.progress import tracked

from .contents import Contents, Point

Number: TypeAlias = FieldElement | fmpq_poly | fmpq | fmpz | int


@dataclass(frozen=True)
class Syntax:
    """Each field is a template. The functions that they call are in the script's preamble."""

    nothing: str
    power: str = "^"
    over: str = "/"
    constant: str = "{}"  # the numerator of a rational, where integers do not divide exactly
    scalar: str = "{}"  # an element of the field
    quaternion: str = "quaternion({})"
    prime: str = "prime_ideal({}, {})"
    point: str = "plane_point({}, {})"
    mixed: str = "[{}]"  # a few values of different types
    integer_list: str = "[{}]"
    word_list: str = "[{}]"
    quaternion_list: str = "[{}]"

    def value(self, value: Number) -> str:
        """A polynomial in w, over one denominator.

        >>> Syntax("None", power="**").value(fmpq_poly([1, 0, -3], 2))
        '(-3*w**2 + 1)/2'
        """
        poly = value.poly if isinstance(value, FieldElement) else fmpq_poly(value)
        top = polynomial_text(poly.numer()).replace("^", self.power)
        if poly.denom() == 1:
            return top
        top = f"({top})" if poly.degree() > 0 else self.constant.format(top)
        return f"{top}{self.over}{poly.denom()}"

    def values(self, values: Iterable[Number]) -> str:
        return ", ".join(map(self.value, values))

    def integers(self, values: Iterable[int]) -> str:
        return self.integer_list.format(", ".join(str(int(k)) for k in values))

    def words(self, words: Iterable[Sequence[int]]) -> str:
        return self.word_list.format(lines(map(self.integers, words)))

    def quaternions(self, elements: Sequence[Quaternion]) -> str:
        listed = tracked(elements, "writing quaternions")
        return self.quaternion_list.format(lines(map(self._quaternion, listed)))

    def _quaternion(self, element: Quaternion) -> str:
        return self.quaternion.format(self.values(element.coordinates))

    def _prime(self, prime: Prime) -> str:
        return self.prime.format(fmpz(prime.p), self.value(prime.generator))

    def _point(self, point: Point) -> str:
        return self.point.format(*map(self.value, point))

    def definitions(self, c: Contents) -> dict[str, str]:
        """Each name, with its value. They follow the field, the algebra and `working_digits`."""
        return self._arithmetic(c) | self._geometry(c) | self._code(c)

    def _arithmetic(self, c: Contents) -> dict[str, str]:
        order = c.record.order if c.order_basis else None
        level = sorted(order.level.items()) if order else []
        powers = (self.mixed.format(f"{self._prime(q)}, {int(k)}") for q, k in level)
        kind = c.record.has("group") and c.record.data["group"]["kind"]
        return {
            "split_count": str(len(c.algebra.split_places)),
            "ramified_primes": (
                self.nothing if c.ramified is None else f"[{lines(map(self._prime, c.ramified))}]"
            ),
            "order_basis": self.quaternions(c.order_basis),
            "order_discriminant": self.value(order.discriminant_norm if order else 0),
            "level": f"[{lines(powers)}]",
            "group_kind": f'"{kind}"' if kind else self.nothing,
            "group_frame": f"[{self.values(c.frame)}]",
            "gens": self.quaternions(c.generators),
            "norms": f"[{lines(self.scalar.format(self.value(x)) for x in c.norms)}]",
            "relations": self.words(c.relations),
        }

    def _geometry(self, c: Contents) -> dict[str, str]:
        signature = area = centre = self.nothing
        if domain := c.domain:
            shape, centre = domain.signature, self._quaternion(domain.centre)
            parts = shape.genus, self.integers(shape.elliptic), shape.funnels
            signature = self.mixed.format(", ".join(map(str, parts)))
            area = area if shape.area_over_pi is None else self.value(shape.area_over_pi)
        return {
            "signature": signature,
            "cusps": str(domain.cusps) if domain else self.nothing,
            "area_over_pi": area,
            "domain_center": centre,
            "domain_sides": self.integers(domain.letters if domain else []),
            "domain_pairing": self.integers([k + 1 for k in domain.partner] if domain else []),
            "domain_vertices": f"[{lines(map(self._point, c.vertices))}]",
            "standard_gens": self.quaternions(c.standard[0]),
            "standard_relations": self.words(c.standard[1]),
        }

    def _code(self, c: Contents) -> dict[str, str]:
        size, centre, frame = 0, self.nothing, []
        stored = c.record.data.get("code", {})
        if stored:
            size, centre = c.record.code.size, self._point(_exact(stored["center"]))
            frame = [decimal(text) for row in stored["frame"] for text in row]
        circle = stored.get("mirror")
        mirror = [decimal(circle["radius"]), int(circle["inside"])] if circle else []
        points = tracked(stored.get("points") or [], "writing points")
        return {
            "code_size": self.value(size),
            "code_center": centre,
            "code_frame": f"[{self.values(frame)}]",
            "code_mirror": f"[{self.values(mirror)}]",
            "elements": self.quaternions(c.elements),
            "code_words": self.words(c.record.code.word(k) for k in range(len(c.elements))),
            "code_points": f"[{lines(self._point(_exact(pair)) for pair in points)}]",
            "code_labels": self.integers(stored.get("labels") or []),
        }


def _exact(pair: Sequence[str]) -> Point:
    return decimal(pair[0]), decimal(pair[1])


def lines(items: Iterable[object]) -> str:
    """The inside of a list, an item a line."""
    return ",".join(f"\n    {item}" for item in items)


def caution(mark: str, record: Record) -> str:
    """The comment before a record that was believed."""
    return (
        "" if record.verified else f"\n{mark} The next record was not verified, and may be false."
    )


def remarks(mark: str, *own: str) -> str:
    """The comment that opens a script, with the language's own lines."""
    common = (
        "A word lists generators by number, negative for an inverse. Elements are taken modulo",
        "scalars, so groups are presented in PSL(2,R), and a relation's product is a scalar.",
        "A signature lists the genus, the orders of the cone points, and the number of funnels;",
        "the number of cusps has a name of its own.",
        "The manual's page on exports defines every name.",
    )
    return "".join(f"{mark} {line}\n" for line in (*own, *common))
