"""A record: an algebra, with whatever has been computed for it, written down."""

from __future__ import annotations

import hashlib
import json
import marshal
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Self, cast

from flint import fmpq

from fuchsian.algebra.fields.field import Field
from fuchsian.algebra.orders.order import Order
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.algebra.rate.certificate import rate_certificate
from fuchsian.algebra.rate.normic import NormicSystem
from fuchsian.groups.group import Group, Lines
from fuchsian.groups.kinds import kind_named
from fuchsian.groups.labels import algebra_label, with_choices
from fuchsian.support import limits
from fuchsian.support.errors import ClaimError, InputError, quoted
from fuchsian.support.host import cached_property, public_call

from . import sections, values
from .description import summary
from .migration import upgraded
from .sections import SECTIONS
from .shape import FORMAT, check_shape
from .values import Section

if TYPE_CHECKING:
    from fuchsian.codes.codebooks.code import Code
    from fuchsian.domains.domain import Domain
    from fuchsian.domains.graphs.word_graph import WordGraph
    from fuchsian.groups.triples.triple import Triple

_OWNED = ("group", "domain", "code")  # each knows its record, so that a call can take it instead


class Record:
    """One algebra, with whatever has been computed for it. `data` is its JSON form.

    Its attributes are the exact objects that the data describes. A record that is not verified
    yet is proved when its order, rate, group, domain or code is first asked for.

    >>> import fuchsian
    >>> record = Record(fuchsian.rate(degree=2).data)
    >>> record.verified, record.rate, record.verified
    (False, 6, True)
    """

    _proved: bytes | None = None  # the digest of the data that was proved
    _shaped: bytes | None = None  # likewise, of the data whose shape was checked
    _believed = False
    data: dict[str, Any]
    synonym = ""  # a second label that finds it in a file or a catalogue

    def __init__(self, data: dict[str, Any], graph: bytes | None = None) -> None:
        self.data, self.graph_bytes = upgraded(data), graph
        check_shape(self.data)
        self._shaped = self._digest()
        if self.label != data["label"]:
            self.synonym = data["label"]
        self._objects: dict[str, Any] = {}

    @classmethod
    def of(cls, objects: Mapping[str, Any], choices: Section, **known: Any) -> Record:
        """Objects written down, by the names of their sections; and other `known` attributes.

        Nothing is proved yet.
        """
        record = object.__new__(cls).believed()
        record.data = {"format": FORMAT, "label": "", "choices": choices}
        record.data |= {name: None for name in SECTIONS if name in objects}
        record._objects, record.graph_bytes = dict(objects), None
        vars(record).update(known)
        if record.has("code"):
            record.graph_bytes, record.grown_graph = record.word_graph.to_bytes(), record.word_graph
        for name in filter(record.has, reversed(SECTIONS)):  # the group quotes the domain's sides
            record.data[name] = values.written(SECTIONS[name].write(record))
        record.data["label"] = record.own_label()
        return record

    # Proof

    @property
    def verified(self) -> bool:
        """Whether this program has proved every claim of the data as it now stands."""
        return self._is_still(self._proved)

    def _is_still(self, digest: bytes | None) -> bool:
        return digest is not None and digest == self._digest()

    def _digest(self) -> bytes | None:
        with suppress(ValueError):  # the data holds something that is not JSON
            # Four times as quick as JSON. Version 2 depends on the values alone.
            return hashlib.sha256(marshal.dumps((self.data, self.graph_bytes), 2)).digest()
        return None

    def twin(self) -> Record:
        """A believed record of the same data, whose objects are read afresh."""
        if not self._is_still(self._proved or self._shaped):
            check_shape(self.data)
        twin = object.__new__(Record).believed()
        twin.data, twin.graph_bytes, twin._objects = self.data, self.graph_bytes, {}
        twin.synonym = self.synonym
        return twin

    def believed(self) -> Self:
        """Let the record answer without proof from now on, and return it. It is not `verified`."""
        self._believed = True
        return self

    def trusted(self) -> Self:
        """The record, proved first unless it is verified or believed."""
        if not (self._believed or self.verified):
            from fuchsian.catalog.claims.verifier import verify

            try:
                verify(self)
            except ClaimError as error:
                raise ClaimError(error.claim, f"{error.reason} (in {self.label})") from None
        return self

    def mark_proved(self, twin: Record | None = None) -> Self:
        """Note that the data is proved. If a twin was read for the proof, its objects are kept."""
        if twin is not None and not self.verified:
            self.__dict__ = dict(vars(twin))
        self._proved, self._believed = self._digest(), False
        for name in self._objects.keys() & _OWNED:
            self._objects[name].owner = self
        return self

    # The data

    @property
    def label(self) -> str:
        """The record's name in a catalogue."""
        return str(self.data["label"])

    def own_label(self) -> str:
        """The label that the objects and the choices give, whichever is stored."""
        if self.has("group"):
            stem = self.group.label
        else:
            stem = algebra_label(self.algebra, self.order if self.has("order") else None)
        return with_choices(stem, self.algebra, self.data["choices"])

    def has(self, *sections: str) -> bool:
        """Whether the record has an order, rate, group, domain or code."""
        return all(name in self.data for name in sections)

    def section(self, name: str) -> Section:
        if name not in self.data:
            command = SECTIONS[name].command
            raise InputError(f"{self.label} has no {name}; `fuchsian {command}` makes one")
        section: Section = self.data[name]
        return section

    def fact(self, path: str, shape: Any) -> Any:
        """One of the group's facts, for its kind to read."""
        stored: Any = self.section("group")
        for key in path.split("."):
            if not isinstance(stored, dict) or key not in stored:
                raise InputError(f"the record has no group.{path}")
            stored = stored[key]
        return values.read(self.algebra, stored, shape)

    def to_json(self) -> str:
        """The record on one line."""
        return json.dumps(self.data, separators=(",", ":"))

    def summary(self) -> Lines:
        """The record in a few lines. If it is not verified they say so, and nothing is proved."""
        if self.verified:
            return summary(self, True, self._objects.get("algebra"))
        return summary(self.twin(), False)

    # The objects

    @public_call
    def _object(self, name: str) -> Any:
        stored = self.section(name)
        # A field and an algebra compute their own facts, so a false record cannot spoil them.
        if name not in self._objects and name not in ("field", "algebra"):
            self.trusted()
        if name not in self._objects:
            self._objects[name] = SECTIONS[name].read(stored, self)
            if name in _OWNED:
                self._objects[name].owner = self
        return self._objects[name]

    def read_all(self) -> None:
        """Read every object with no proof, so that a malformed one is reported."""
        try:
            for name in filter(self.believed().has, SECTIONS):
                self.generators if name == "group" else self._object(name)
        except ClaimError as error:
            raise InputError(f"the record {self.label} is not sound: {error}") from None

    @property
    def field(self) -> Field:
        """The totally real field."""
        return cast(Field, self._object("field"))

    @property
    def algebra(self) -> QuaternionAlgebra:
        """The quaternion algebra."""
        return cast(QuaternionAlgebra, self._object("algebra"))

    @property
    def order(self) -> Order:
        """The order, on whose basis an element has its 4n integers."""
        return cast(Order, self._object("order"))

    @property
    def system(self) -> NormicSystem:
        """The normic system: n quadrics in the 4n integers of an element of the order."""
        return cast(NormicSystem, self._object("rate"))

    @cached_property
    def certificate(self) -> Section:
        """That of the system, whichever is stored."""
        return rate_certificate(self.system)

    @property
    def rate(self) -> int:
        """The code rate: the dimension of the normic system's variety."""
        return int(self.trusted().section("rate")["value"])

    @property
    def area_over_pi(self) -> fmpq | None:
        """The area/π of the domain; or with no group, of the norm-one group of the order."""
        return self.domain.area_over_pi if self.has("group") else self._object("area")

    @property
    def group_kind(self) -> type[Group]:
        return kind_named(self.section("group")["kind"])

    @property
    def group(self) -> Group:
        """The Fuchsian group."""
        return cast(Group, self._object("group"))

    @cached_property
    def generators(self) -> list[Quaternion]:
        """The stored generators: the domain's, or those that define a group that has no domain."""
        stored = self.trusted().section("group")["generators"]
        if "domain" in self._objects:  # they should be sides, which need not be read twice
            sides = self.data["domain"]["sides"]
            if stored == [sides[k] for k in self.domain.generator_sides]:
                return self.domain.generators
        return values.quaternions(self.algebra, stored)

    @property
    def triple(self) -> Triple:
        """The trace triple of one of Takeuchi's groups."""
        triple: Triple | None = getattr(self.group, "triple", None)
        if triple is None:
            raise InputError(f"{self.label} has no trace triple")
        return triple

    @property
    def domain(self) -> Domain:
        """The Dirichlet domain, proved again from its centre and sides."""
        return cast("Domain", self._object("domain"))

    @cached_property
    def relatives(self) -> dict[str, Domain]:
        keys = self.group.relatives if self.has("domain") else {}
        return {key: sections.domain.read(self.fact(key, dict), self.algebra) for key in keys}

    @property
    def code(self) -> Code:
        """The code, which encodes and decodes."""
        return cast("Code", self._object("code"))

    @cached_property
    def grown_graph(self) -> WordGraph:
        from fuchsian.domains.graphs.growth import Ball

        size = self.section("code")["graph_size"]
        size = limits.whole_number("the word graph's size", size, 1, limits.GRAPH_SIZE)
        return Ball(self.domain, size).graph(self.code.placement.doubles[0])

    @cached_property
    def word_graph(self) -> WordGraph:
        """The code's word graph. JSON does not hold it, so it is then grown again."""
        from fuchsian.domains.graphs.word_graph import WordGraph

        if self.graph_bytes is None:
            return self.grown_graph
        return WordGraph.from_bytes(self.domain, self.graph_bytes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self.data == other.data

    def __hash__(self) -> int:
        return hash(self.label)

    def __reduce__(self) -> tuple[Any, ...]:
        named = {"algebra": self._objects["algebra"]} if "algebra" in self._objects else {}
        state = {"_proved": self._proved, "_objects": named}  # the algebra has the user's variable
        return Record, (self.data, self.graph_bytes), state | {"synonym": self.synonym}

    def __repr__(self) -> str:
        return f"<record {self.label}: {', '.join(filter(self.has, list(SECTIONS)[1:]))}>"

    def __str__(self) -> str:
        return "\n".join(f"{name:<12}{text}" for name, text in self.summary())


def checked_record(record: object) -> Record:
    if not isinstance(record, Record):
        raise InputError(f"{quoted(record)} is not a record; `load` reads one from a file")
    return record
