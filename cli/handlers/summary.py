"""What the commands print beside a record's description: presentations and table rows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import TYPE_CHECKING, Any

from fuchsian.algebra.expressions.display import abridged
from fuchsian.catalog.record.values import quaternions
from fuchsian.groups.group import Lines

if TYPE_CHECKING:
    from fuchsian.catalog.record.record import Record

TAKEUCHI_HEADINGS = ("label", "alias", "e", "rate", "field", "ramified", "index", "x², y², z²")
TRIANGLE_HEADINGS = ("rate", "field", "polynomial", "ramified", "one commensurability class")
_SHOWN = 12


def presentation(record: Record, full: bool) -> Lines:
    from fuchsian.domains.words import word_text

    generators, relations = record.data["group"]["generators"], record.data["domain"]["relations"]
    given, shown = record.algebra.given, None if full else _SHOWN
    texts = (
        given.text(g) if given.has_own_pair else f"[{', '.join(map(given.scalar, g.coordinates))}]"
        for g in quaternions(record.algebra, generators[:shown])
    )
    lines = [(f"g{k}", abridged(text, 160)) for k, text in enumerate(texts, 1)]
    lines += [("relation", abridged(word_text(word), 160)) for word in relations[:shown]]
    if len(lines) < len(generators) + len(relations):
        counts = f"{len(generators):,} generators and {len(relations):,} relations"
        lines.append(("…", f"--full gives all {counts}"))
    return lines


def radical_matrices(record: Record) -> Lines:
    from fuchsian.groups.triples.triple import GENERATOR_NAMES

    found = record.triple.radical_matrices()
    if found is None:
        return []
    matrices = [found["alpha"], found["beta"], *found["generators"]]
    return [
        (name, str(m.tolist()))
        for name, m in zip(("α", "β", *GENERATOR_NAMES), matrices, strict=True)
    ]


def takeuchi_row(data: Mapping[str, Any]) -> list[object]:
    group, field = data["group"], data["field"]
    norms = ",".join(str(prime["norm"]) for prime in data["algebra"]["ramified_primes"]) or "-"
    e, squares = group["triple"]["e"], ", ".join(group["triple"]["squares"])
    return [
        data["label"],
        group["alias"] or "",
        e,
        3 * field["degree"],
        field["polynomial"],
        norms,
        group["index"],
        squares,
    ]


def triangle_rows(records: Iterable[Record]) -> Iterator[list[object]]:
    from fuchsian.pipeline.triangles import commensurability_class

    for _, (first, *others) in groupby(records, commensurability_class):
        field, primes = first.data["field"], first.algebra.ramification.primes
        triples = ("({},{},{})".format(*r.data["group"]["orders"]) for r in (first, *others))
        norms = ",".join(str(prime.norm) for prime in primes) or "-"
        yield [3 * field["degree"], field["label"], field["polynomial"], norms, " ".join(triples)]
