"""What the releases stored opens whole, and what was false in it stays false."""

import hashlib
import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import fuchsian

DATA = Path(__file__).parent.parent / "data"
SIZES = {"format-1.db": 5, "version-0.2.db": 13}  # written by the versions 0.1 and 0.2


def old_data(name):
    with closing(sqlite3.connect(f"file:{DATA / name}?mode=ro", uri=True)) as connection:
        return [json.loads(text) for (text,) in connection.execute("SELECT json FROM records")]


def add_marked(path, data):
    """Store a record as version 0.2 did once its verifier had accepted it."""
    text = json.dumps(data)
    digest = hashlib.sha256(f"{data['label']!a} {len(text)} {text}".encode()).hexdigest()
    with closing(sqlite3.connect(path)) as connection, connection:
        key = connection.execute(
            "INSERT INTO summaries (label, stage, degree, discriminant, checksum) "
            "VALUES (?, '', 0, '', 0)",
            [data["label"]],
        ).lastrowid
        connection.execute("INSERT INTO records VALUES (?, ?, ?, NULL)", [key, digest, text])
        connection.execute("INSERT INTO notes VALUES (?, ?, 0, 1, NULL, NULL)", [key, digest])


@pytest.mark.parametrize("name", SIZES)
def test_an_old_catalogue_is_read_untouched_and_upgraded_by_a_write(tmp_path, name, ranked):
    path = shutil.copy(DATA / name, tmp_path / name)
    catalog, records = fuchsian.Catalog(path), list(fuchsian.load_all(path))
    lines = list(catalog.list())
    assert {line["verified"] for line in lines} == {name == "version-0.2.db"}
    assert {record.label for record in records} == {data["label"] for data in old_data(name)}
    for record in records:
        assert "label" in fuchsian.verify(record) and record.data["format"] == 2
        if record.has("code"):
            assert record.code.decode_precise(record.code.encode_precise([0, 5])) == [0, 5]
    assert path.read_bytes() == (DATA / name).read_bytes() and os.listdir(tmp_path) == [name]

    assert catalog.store(ranked) == "stored" and len(catalog) == SIZES[name] + 1
    assert [line for line in catalog.list() if line["label"] != ranked.label] == lines
    for record in records:
        stored = catalog.get(record.label)
        assert (stored.data, stored.graph_bytes) == (record.data, record.graph_bytes)
    catalog.check()


def test_old_json_and_old_data_give_the_same_records():
    stored = old_data("format-1.db")
    records = set(map(fuchsian.Record, stored))
    assert records == set(fuchsian.load_all(DATA / "format-1.json"))
    assert records == set(fuchsian.load_all(DATA / "format-1.db"))
    assert stored == old_data("format-1.db")  # the caller's data is left alone


def test_a_read_only_catalogue_verifies_untouched(run, monkeypatch):
    shutil.copy(DATA / "format-1.db", "old.db")
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)  # root may write anywhere
    done = run("verify", "old.db", "--degree", 2)
    assert (done.status, done.err) == (0, "")
    assert Path("old.db").read_bytes() == (DATA / "format-1.db").read_bytes()


KILLED = """
import os, signal, sys, fuchsian
from fuchsian.catalog.store.entry import Entry
write = Entry.write
def write_and_die(entry, connection):
    connection.execute("PRAGMA cache_size = 1")  # so that the pages reach the file
    write(entry, connection)
    if entry.key == 4:
        os.kill(os.getpid(), signal.SIGKILL)
Entry.write = write_and_die
fuchsian.Catalog(sys.argv[1]).store_failure("label", "reason")
"""


def test_a_kill_during_the_upgrade_loses_nothing(tmp_path):
    original = DATA / "format-1.db"
    path = shutil.copy(original, tmp_path / "c.db")
    assert subprocess.run([sys.executable, "-c", KILLED, path]).returncode == -signal.SIGKILL
    assert path.read_bytes() != original.read_bytes()
    assert list(fuchsian.load_all(path)) == list(fuchsian.load_all(original))


def test_a_sweep_proves_the_old_records_that_it_finds(tmp_path):
    path = shutil.copy(DATA / "version-0.2.db", tmp_path / "c.db")
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("DROP TABLE notes")
    counts = fuchsian.sweep(1, 0.6, path, jobs=1, group="atkin-lehner")
    assert (counts["present"], counts["failed"]) == (1, 0)


@pytest.fixture
def second_type():
    """A record of the second type of order, and the same as version 0.1 would have written it."""
    (right,) = (data for data in old_data("version-0.2.db") if "-t2-" in data["label"])
    order = {key: value for key, value in right["order"].items() if key != "type"}
    return right, right | {"label": right["label"].partition("-t2-")[0], "order": order}


def test_the_first_types_label_is_corrected_and_still_finds_its_record(tmp_path, second_type):
    right, wrong = second_type
    (tmp_path / "r.json").write_text(json.dumps(wrong))
    record = fuchsian.load(tmp_path / "r.json", wrong["label"])
    assert record.label == right["label"] and fuchsian.verify(record)
    with pytest.raises(fuchsian.ClaimError):
        fuchsian.verify(
            fuchsian.Record(record.data | {key: wrong[key] for key in ("label", "order")})
        )

    path = shutil.copy(DATA / "version-0.2.db", tmp_path / "c.db")
    add_marked(path, wrong)
    catalog, first = fuchsian.Catalog(path), fuchsian.group(field="3.3.229.1", order_type=1)
    assert len(catalog) == 14  # the two now share a label, and both are kept
    assert catalog.get(wrong["label"]) == record and catalog.get(wrong["label"]).verified
    assert catalog.store(first) == "stored" and catalog.get(wrong["label"]) == first
    catalog.check()


@pytest.mark.parametrize(
    ("kind", "section", "lie"),
    [
        ("free", "group", {"arithmetic": True}),
        ("free", "domain", {"funnels": 2}),
        ("units", "domain", {"genus": None}),
        ("units", "domain", {"cusps": 1}),
        ("takeuchi", "group", {"arithmetic": False}),
    ],
)
def test_a_false_record_stays_false(kind, section, lie):
    data = next(x for x in old_data("format-1.db") if x.get("group", {}).get("kind") == kind)
    data[section] |= lie
    with pytest.raises(fuchsian.FuchsianError):
        fuchsian.verify(fuchsian.Record(data))


def test_a_mark_does_not_cover_what_its_verifier_took_on_trust(tmp_path, second_type):
    right, _ = second_type
    right["order"]["type"]["reference"][1] = "-4"
    path = shutil.copy(DATA / "version-0.2.db", tmp_path / "c.db")
    add_marked(path, right | {"label": "forged"})
    assert [x["label"] for x in fuchsian.Catalog(path).list() if not x["verified"]] == ["forged"]
