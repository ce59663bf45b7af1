"""The commands that work on stored records: list, show, export, import, verify."""

import json
import pickle
import sys
from argparse import Namespace
from collections import Counter, deque
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

from fuchsian.catalog.record.record import Record
from fuchsian.catalog.record.rounding import rounding_named
from fuchsian.catalog.record.sections.code import size_text
from fuchsian.catalog.record.sections.domain import area_text
from fuchsian.catalog.store.catalog import Catalog
from fuchsian.catalog.store.entry import Entry
from fuchsian.catalog.store.summary import signature_of
from fuchsian.cli.terminal import complain, plain, print_facts, print_json, print_table, say, styled
from fuchsian.support.errors import ClaimError, FuchsianError, InputError
from fuchsian.support.progress import checkpoint, note

from .sources import catalog_path, file_source, filters, selected, stored_record

Verdict = tuple[list[str], FuchsianError | None]  # the claims that are proved, or why none is
_BATCH = 64  # records that are stored in one transaction
_HEADINGS = (
    "label", "alias", "stage", "kind", "field", "rate", "signature", "area", "size", "depth",
    "verified",
)  # fmt: skip


def list_records(arguments: Namespace) -> None:
    lines = list(Catalog(catalog_path(arguments)).list(**filters(arguments)))
    if arguments.json:
        print_json(lines)
    elif lines:
        print_table(_HEADINGS, map(_row, lines))
    elif arguments.discriminant is None:
        note("no record matches")
    else:
        note("no record matches; --discriminant is the algebra's, --field-discriminant the field's")


def _row(line: dict[str, Any]) -> list[object]:
    shown = dict(line, signature=signature_of(line), verified="yes" if line["verified"] else "no")
    shown["area"] = area_text(line["area_over_pi"]) if line["area"] or line["funnels"] else None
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
    records = (record for _, records in selected(arguments) for record in records)
    exports.write(records, format, target, arguments.columns, arguments.no_verify)


def import_records(arguments: Namespace) -> None:
    """Checks every record before it stores the first, so that bad input changes nothing."""
    import tempfile

    from fuchsian.support.runner import Runner

    catalog = Catalog(catalog_path(arguments), create=True)
    records = (record for name in arguments.files for record in file_source(name, {})[1])
    check = partial(_checked, arguments.no_verify)
    with tempfile.TemporaryFile() as spool, Runner(arguments.jobs) as runner:
        count, outcomes = 0, Counter[str]()
        for count, entry in enumerate(runner.map(check, records), 1):
            runner.progress = f"{count:,} records checked"
            checkpoint(runner.progress)
            pickle.dump(entry, spool)
        spool.seek(0)
        entries = (pickle.load(spool) for _ in range(count))
        while batch := list(islice(entries, _BATCH)):
            outcomes.update(catalog.store_entries(batch, arguments.replace))
    say(
        f"{outcomes['stored']} stored, {outcomes['same']} already there, "
        f"{outcomes['kept']} not stored because the label is taken"
    )


def _checked(no_verify: bool, record: Record) -> Entry:
    if no_verify:
        with rounding_named(record.data):
            record.read_all()
    return Entry.of(record.trusted())


def verify(arguments: Namespace) -> int:
    """Goes on past a record that fails. A false claim decides the exit status."""
    claims = arguments.claims and " ".join(arguments.claims).replace(",", " ").split()
    statuses: Counter[int] = Counter()
    for record, (proved, error) in _verdicts(arguments, claims):
        statuses[error.exit_status if error else 0] += 1
        line: dict[str, object] = {"verified": claims is None, "claims": proved}
        if error:
            complain(f"{record.label}: {error}")
            claim = error.claim if isinstance(error, ClaimError) else None
            line = {"verified": False, "claim": claim, "reason": str(error)}
        elif not arguments.json:
            say(f"{plain(record.label)}: {styled('proved', 'green')} {', '.join(proved)}")
        if arguments.json:
            say(json.dumps({"label": record.label, **line}))
    if not statuses:
        raise InputError("there is no record to verify")
    if statuses.total() > 1 and not arguments.json:
        outcome = "verified" if claims is None else "pass these claims; the others were not tried"
        say(f"{statuses[0]:,} of {statuses.total():,} records {outcome}")
    return min(set(statuses) - {0}, default=0)


def _verdicts(arguments: Namespace, claims: list[str] | None) -> Iterator[tuple[Record, Verdict]]:
    """Other processes prove the records, and this one alone reads and writes catalogues."""
    from fuchsian.support.runner import Runner

    waiting: deque[tuple[Catalog | None, Record]] = deque()

    def sent() -> Iterator[Record]:
        for catalog, records in selected(arguments):
            is_whole = catalog is not None and str(catalog.path) in arguments.records
            if catalog is not None and (is_whole or not arguments.records):
                catalog.check_file()
            for record in records:
                waiting.append((catalog, record))
                yield record

    with Runner(arguments.jobs) as runner:
        for count, verdict in enumerate(runner.map(partial(_verdict, claims), sent()), 1):
            (catalog, record), runner.progress = waiting.popleft(), f"{count:,} records checked"
            if catalog is not None:
                verdict = _kept(catalog, record, verdict, whole=claims is None)
            yield record, verdict


def _verdict(claims: list[str] | None, record: Record) -> Verdict:
    from fuchsian.catalog.claims.verifier import verify

    try:
        return verify(record, claims), None
    except FuchsianError as error:
        return [], error


def _kept(catalog: Catalog, record: Record, verdict: Verdict, whole: bool) -> Verdict:
    """The verdict on a record and on the catalogue's summary of it, which the catalogue keeps."""
    proved, error = verdict
    try:
        if not error:
            catalog.check_summary(record)
    except ClaimError as lie:
        proved, error = [], lie
    if isinstance(error, ClaimError) or (whole and not error):
        catalog.mark(record, not error)
    return proved, error


def upgrade(arguments: Namespace) -> None:
    catalog = Catalog(catalog_path(arguments))
    catalog.upgrade()
    say(f"{len(catalog):,} records, in today's format")
