"""A catalogue knows which of its records were proved, and keeps those from the others."""

import json
import shutil
import sqlite3
import subprocess
import zlib
from contextlib import closing
from pathlib import Path

import pytest

import fuchsian
from fuchsian.catalog.store.summary import COLUMNS


def unproved(record, **changes):
    return fuchsian.Record(json.loads(record.to_json()) | changes, record.graph_bytes)


def flags(run, *words):
    return [json.loads(line)["verified"] for line in run("list", "--json", *words).out.splitlines()]


def test_a_record_is_not_verified_until_it_is(run, eichler):
    fuchsian.export(eichler, "json", "r.json")
    assert run("import", "r.json", "--no-verify").status == 0 and flags(run) == [False]
    assert "certified" not in run("show", eichler.label).out
    assert run("verify", "--all", "--claims", "rate").status == 0 and flags(run) == [False]
    assert run("verify", "--all").status == 0 and flags(run) == [True]
    assert "not verified" not in run("show", eichler.label).out
    assert not fuchsian.load("fuchsian.db").verified
    run("import", "fuchsian.db", "--no-verify", "--catalog", "other.db")
    assert flags(run, "--catalog", "other.db") == [False]
    assert "1 already there" in run("import", "r.json", "--catalog", "other.db").out
    assert flags(run, "--catalog", "other.db") == [True]


def test_an_unproved_record_displaces_only_another(tmp_path):
    early, late = fuchsian.algebras(degree=2)[0], fuchsian.group(degree=2)
    catalog = fuchsian.Catalog(tmp_path / "c.db", create=True)
    assert [catalog.store(r) for r in (early, unproved(late), unproved(early))] == [
        "stored", "kept", "same",
    ]  # fmt: skip
    assert list(catalog) == [early] and catalog.get(early.label).verified
    assert catalog.store(unproved(late), replace=True) == "stored"
    assert list(catalog) == [late] and not catalog.get(early.label).verified
    other = fuchsian.Catalog(tmp_path / "other.db", create=True)
    assert [other.store(unproved(record)) for record in (early, late)] == ["stored"] * 2


@pytest.mark.parametrize("lie", ["genus = 7", "alias = 'T3'", "area = 1.0", "level_norm = '5'"])
def test_a_summary_that_lies_is_found(run, eichler, lie):
    fuchsian.Catalog(create=True).store(eichler)
    with closing(sqlite3.connect("fuchsian.db")) as connection, connection:
        connection.execute(f"UPDATE summaries SET {lie}")
        row = connection.execute(
            f"SELECT {', '.join(COLUMNS)}, verified, synonym FROM summaries"
        ).fetchone()
        connection.execute("UPDATE summaries SET checksum = ?", [zlib.crc32(ascii(row).encode())])
    done = run("verify", "--all")
    assert done.status == 1 and f"lists its {lie.split()[0]}" in done.err and flags(run) == [False]
    with pytest.raises(fuchsian.InputError, match="corrupt"):
        fuchsian.Catalog().check()


def test_other_processes_give_the_same_verdicts_in_order(run, monkeypatch, t2, eichler, free):
    monkeypatch.setattr("fuchsian.support.runner._ALONE_SECONDS", 0)
    false = unproved(eichler, label="false")
    fuchsian.export([eichler, t2, free], output="true.json")
    assert "3 stored" in run("import", "true.json", "--jobs", 2).out and flags(run) == [True] * 3
    fuchsian.Catalog().store(false.mark_proved())
    done = run("verify", "--all", "--sort", "label", "--jobs", 2, "--json")
    verdicts = [
        (line["label"], line["verified"]) for line in map(json.loads, done.out.splitlines())
    ]
    assert verdicts == [(r.label, r is not false) for r in (free, eichler, t2, false)]
    assert done.status == 1 and flags(run, "--sort", "label") == [True, True, True, False]


def through_doubles(text):
    """What JSON.stringify(JSON.parse(text)) gives."""
    if shutil.which("node") is None:
        pytest.skip("node is not installed")
    script = "console.log(JSON.stringify(JSON.parse(require('fs').readFileSync(0, 'utf8'))))"
    return subprocess.check_output(["node", "-e", script], input=text, text=True)


@pytest.mark.parametrize(
    ("call", "subject"),
    [
        (fuchsian.rate, {"field": "Q", "ramified": [3, 2**61 - 1]}),  # it stays an integer
        (fuchsian.rate, {"degree": 17}),  # it gets an exponent
        (fuchsian.code, {"degree": 2, "free": True, "size": 2**1024}),  # it becomes null
    ],
)
def test_rounded_integers_are_named_and_an_export_survives(run, call, subject):
    record = call(**subject)
    Path("r.json").write_text(through_doubles(record.to_json()))
    for command in ("verify", "import"):
        done = run(command, "r.json")
        assert done.status and "JavaScript" in done.err
    Path("r.json").write_text(through_doubles(fuchsian.export(record, "portable")))
    fuchsian.Catalog(create=True).store(record)
    assert "1 already there" in run("import", "r.json").out
    assert run("show", "r.json").out.count("\n") == str(record).count("\n") + 2


def test_absurd_numbers_do_not_break_a_summary():
    data = fuchsian.code(degree=2, size=4, objective="depth").data
    long = {**data, "field": {**data["field"], "discriminant": "9" * 5000}}
    assert "(5,000 characters)" in str(fuchsian.Record(long))
    with pytest.raises(fuchsian.InputError, match="the size must be at least 2"):
        str(fuchsian.Record({**data, "code": {**data["code"], "size": 1}}))
