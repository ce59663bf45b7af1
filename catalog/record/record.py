"""A record, as users see it."""

from __future__ import annotations

import hashlib
import json
import marshal
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from fuchsian.algebra.fields.field import Field
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.algebra.rate.normic import NormicSystem
from fuchsian.groups.group import Lines
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.host import cached_property

from .description import summary
from .parts import MAKERS, Parts
from .shape import check_shape

if TYPE_CHECKING:
    from fuchsian.codes.codebooks.code import Code
    from fuchsian.domains.domain import Domain
    from fuchsian.domains.graphs.word_graph import WordGraph
    from fuchsian.groups.public import Group
    from fuchsian.groups.triples.triple import Triple


class Record:
    """One algebra, with whatever has been computed for it. `data` is its JSON form.

    The attributes are read from the data when they are first used. Only `verify` proves it.

    >>> import fuchsian
    >>> record = Record(fuchsian.rate(degree=2).data)
    >>> record.rate, record.verified
    (6, False)
    >>> fuchsian.verify(record), record.verified
    (['field', 'algebra', 'ramification', 'rate', 'order', 'label'], True)
    """

    _proved: bytes | None = None
    _algebra: QuaternionAlgebra | None = None  # as it was made, so with the user's variable

    def __init__(self, data: dict[str, Any], graph: bytes | None = None) -> None:
        check_shape(data)
        self.data, self.graph_bytes = data, graph

    @cached_property
    def _parts(self) -> Parts:
        parts = Parts(self.data, self.graph_bytes)
        if self._algebra is not None:
            parts.algebra = self._algebra
        return parts

    def _digest(self) -> bytes:
        # Four times as quick as JSON. Version 2 depends on the values alone.
        return hashlib.sha256(marshal.dumps((self.data, self.graph_bytes), 2)).digest()

    @property
    def verified(self) -> bool:
        """Whether this program has proved every claim of the data as it now stands."""
        with suppress(ValueError):  # the data now holds something that is not JSON
            return self._proved is not None and self._proved == self._digest()
        return False

    @property
    def label(self) -> str:
        return str(self.data["label"])

    def has(self, section: str) -> bool:
        """Whether the record has an order, rate, group, domain or code."""
        return section in self.data

    def to_json(self) -> str:
        """The record on one line."""
        return json.dumps(self.data, separators=(",", ":"))

    @property
    def field(self) -> Field:
        return self._parts.field

    @property
    def algebra(self) -> QuaternionAlgebra:
        return self._parts.algebra

    @property
    def order(self) -> Order:
        return self._parts.order

    @property
    def system(self) -> NormicSystem:
        """The normic system: n quadrics in the 4n integers of an element of the order."""
        return self._parts.system

    @property
    def rate(self) -> int:
        return int(self._parts.section("rate")["value"])

    @cached_property
    def group(self) -> Group:
        from fuchsian.groups.public import Group

        domain = self.domain if self.has("domain") else None
        return Group(self._parts.group, self.generators, domain)

    @property
    def generators(self) -> list[Quaternion]:
        return self._parts.generators

    @property
    def triple(self) -> Triple:
        """The trace triple of one of Takeuchi's groups."""
        triple: Triple | None = getattr(self._parts.group, "triple", None)
        if triple is None:
            raise InputError(f"{self.label} has no trace triple")
        return triple

    @property
    def domain(self) -> Domain:
        """The Dirichlet domain, proved again from its centre and sides."""
        return self._parts.domain

    @property
    def code(self) -> Code:
        return self._parts.code

    @property
    def word_graph(self) -> WordGraph:
        """The graph as a catalogue stores it; for a record from JSON, the same one grown again."""
        return self._parts.word_graph

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self.data == other.data

    def __hash__(self) -> int:
        return hash(self.label)

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"_proved": self._proved, "_algebra": self._algebra}
        return Record, (self.data, self.graph_bytes), state

    def __repr__(self) -> str:
        return f"<record {self.label}: {', '.join(filter(self.has, ('algebra', *MAKERS)))}>"

    def __str__(self) -> str:
        return "\n".join(f"{name:<12}{text}" for name, text in summary_of(self))


def parts_of(record: object) -> Parts:
    if not isinstance(record, Record):
        raise InputError(f"{quoted(record)} is not a record; `load` reads one from a file")
    return record._parts


def summary_of(record: Record) -> Lines:
    verified = record.verified
    return summary(record._parts, verified, record._algebra if verified else None)


def mark_proved(record: Record) -> Record:
    record._proved = record._digest()
    return record


def proved_record(parts: Parts) -> Record:
    """The record of parts that this program has proved, so that even their shape is known."""
    record = object.__new__(Record)
    record.data, record.graph_bytes, record._parts = parts.data, parts.graph_bytes, parts
    record._algebra = vars(parts).get("algebra")
    return mark_proved(record)
