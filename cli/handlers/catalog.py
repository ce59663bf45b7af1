"""The commands that work on stored records: list, show, export, import, verify, plot."""

from __future__ import annotations

import json
import os
import pickle
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from fuchsian.catalog.record.sections.code import size_text
from fuchsian.catalog.record.sections.domain import area_text
from fuchsian.catalog.store.catalog import Catalog
from fuchsian.catalog.store.shelf import Shelf
from fuchsian.cli.terminal import complain, plain, print_facts, print_table, say, styled
from fuchsian.domains.signature import Signature
from fuchsian.support.errors import ClaimError, FuchsianError, InputError
from fuchsian.support.progress import checkpoint, note

from .sources import (
    catalog_path,
    file_source,
    filters,
    one_record,
    selected,
    selected_records,
    stored_record,
)

if TYPE_CHECKING:
    from fuchsian.catalog.record.record import Record

_HEADINGS = (
    "label", "alias", "stage", "kind", "degree", "rate", "signature", "area", "size", "depth",
    "verified",
)  # fmt: skip


def list_records(arguments: Namespace) -> None:
    with Catalog(catalog_path(arguments)) as catalog:
        lines = list(catalog.list(**filters(arguments)))
    if arguments.json:
        for line in lines:
            say(json.dumps(line))
    elif lines:
        print_table(_HEADINGS, map(_row, lines))
    elif arguments.discriminant is None:
        note("no record matches")
    else:
        note("no record matches; --discriminant is the algebra's, --field-discriminant the field's")


def _row(line: dict[str, Any]) -> list[object]:
    shown = dict(line, signature=None, area=None, verified="yes" if line["verified"] else "no")
    if line["elliptic"] is not None:
        shown["area"] = area_text(line["area_over_pi"])
    if line["genus"] is not None:
        shown["signature"] = Signature(line["genus"], tuple(line["elliptic"]), line["funnels"] or 0)
    if line["size"] is not None:
        shown["size"] = size_text(line["size"])
    return ["" if shown[name] is None else shown[name] for name in _HEADINGS]


def show(arguments: Namespace) -> None:
    record = stored_record(arguments.record, arguments)
    if arguments.json:
        say(record.to_json())
        return
    print_facts(record.summary())


def export(arguments: Namespace) -> None:
    from fuchsian.catalog import exports

    output = None if arguments.output == "-" else arguments.output
    format = exports.chosen_format(arguments.format, output)
    target = sys.stdout.buffer if output is None else output
    exports.write(selected_records(arguments), format, target, arguments.no_verify)


def import_records(arguments: Namespace) -> None:
    """Checks every record before it stores the first, so that bad input changes nothing."""
    import tempfile

    from fuchsian.catalog.claims.verifier import verify
    from fuchsian.catalog.record.rounding import rounding_named
    from fuchsian.catalog.store.summary import facts_row, summary_row

    with (
        Catalog(catalog_path(arguments), create=True) as catalog,
        tempfile.TemporaryFile() as spool,
    ):
        count = 0
        for name in arguments.files:
            for record in file_source(name, {})[1]:
                checkpoint(f"checking record {count + 1:,}")
                summary_row(record.data)
                facts_row(record.data)
                with rounding_named(record.data):
                    record.read_all()
                if not arguments.no_verify:
                    verify(record)
                pickle.dump(record, spool)
                count += 1
        spool.seek(0)
        checked = (pickle.load(spool) for _ in range(count))
        outcomes = Counter(catalog.store(record, arguments.replace) for record in checked)
    say(
        f"{outcomes['stored']} stored, {outcomes['same']} already there, "
        f"{outcomes['kept']} not stored because the label is taken"
    )


def verify(arguments: Namespace) -> int:
    """Goes on past a record that fails. A false claim decides the exit status."""
    claims = arguments.claims and " ".join(arguments.claims).replace(",", " ").split()
    statuses: Counter[int] = Counter()
    for shelf, record in _to_verify(arguments):
        try:
            proved = _verified(record, claims, shelf)
        except FuchsianError as error:
            statuses[error.exit_status] += 1
            complain(f"{record.label}: {error}")
            claim = error.claim if isinstance(error, ClaimError) else None
            verdict: dict[str, object] = {"verified": False, "claim": claim, "reason": str(error)}
        else:
            statuses[0] += 1
            verdict = {"verified": claims is None, "claims": proved}
            if not arguments.json:
                say(f"{plain(record.label)}: {styled('proved', 'green')} {', '.join(proved)}")
        if arguments.json:
            say(json.dumps({"label": record.label, **verdict}))
    if not statuses:
        raise InputError("there is no record to verify")
    if statuses.total() > 1 and not arguments.json:
        outcome = "verified" if claims is None else "pass these claims; the others were not tried"
        say(f"{statuses[0]:,} of {statuses.total():,} records {outcome}")
    return min(set(statuses) - {0}, default=0)


def _to_verify(arguments: Namespace) -> Iterator[tuple[Shelf | None, Record]]:
    for shelf, records in selected(arguments):
        if shelf and (not arguments.records or os.fspath(shelf.database.path) in arguments.records):
            shelf.check_file()
        yield from ((shelf, record) for record in records)


def _verified(record: Record, claims: list[str] | None, shelf: Shelf | None) -> list[str]:
    """A catalogue's summary of the record is checked too, and the verdict is kept there."""
    from fuchsian.catalog.claims.verifier import verify

    if shelf is None:
        return verify(record, claims)
    try:
        proved = verify(record, claims)
        shelf.check_summary(record.label)
    except ClaimError:
        shelf.mark(record, False)
        raise
    if claims is None:
        shelf.mark(record, True)
    return proved


def plot(arguments: Namespace) -> None:
    from fuchsian.catalog.store.summary import checked_label
    from fuchsian.plots import plot

    record, output = one_record(arguments.record, arguments), arguments.output
    if output is None:
        output = f"{checked_label(record.label)}-{arguments.kind}.png"
    plot(record, arguments.kind, arguments.model, output, geodesics=arguments.geodesics)
    say(plain(output))
