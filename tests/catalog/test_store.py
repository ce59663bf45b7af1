"""The catalogue keeps what it is given, and refuses what it cannot read."""

import json
import resource
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from stress_catalog import stress

import fuchsian


@pytest.fixture
def path(tmp_path, t2, eichler, free):
    with fuchsian.Catalog(tmp_path / "c.db", create=True) as catalog:
        assert [catalog.store(record) for record in (t2, eichler, free, t2)] == ["stored"] * 3 + [
            "same"
        ]
    return tmp_path / "c.db"


def test_records_and_graphs_come_back(path, t2):
    record = fuchsian.load(path, "t2")
    assert record == t2 and record.graph_bytes == t2.graph_bytes


@pytest.mark.parametrize(
    ("filters", "kinds"),
    [
        ({"degree": 2, "sort": "-area"}, ["takeuchi", "units"]),
        ({"rate": 51}, ["free"]),
        ({"max_area": 20}, ["units"]),
        ({"genus": 1, "kind": "takeuchi"}, ["takeuchi"]),
    ],
)
def test_filters(path, filters, kinds):
    with fuchsian.Catalog(path) as catalog:
        assert [line["kind"] for line in catalog.list(**filters)] == kinds


def test_a_later_stage_replaces_an_earlier_one_and_not_the_reverse(tmp_path):
    early, late = fuchsian.algebras(degree=2)[0], fuchsian.group(degree=2)
    with fuchsian.Catalog(tmp_path / "c.db", create=True) as catalog:
        for record in (early, late, early):
            catalog.store(record)
        assert list(catalog.records()) == [late]


def newer(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 99")


def foreign(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE notes (text)")


@pytest.mark.parametrize(
    "spoil",
    [
        newer,
        foreign,
        lambda p: p.write_text("notes"),
        lambda p: p.write_bytes(p.read_bytes()[:5000]),
    ],
    ids=["newer", "foreign", "text", "cut"],
)
def test_an_unreadable_file_is_named_and_left(path, spoil, ranked):
    spoil(path)
    before = path.read_bytes()
    with (
        pytest.raises(fuchsian.InputError, match="c.db"),
        fuchsian.Catalog(path, create=True) as catalog,
    ):
        catalog.store(ranked)
    assert path.read_bytes() == before


def test_a_full_disk_loses_nothing(path):
    size = path.stat().st_size
    done = subprocess.run(
        [sys.executable, "-m", "fuchsian", "rate", "--degree", "12", "--catalog", path],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
        capture_output=True, text=True, cwd=path.parent,
    )  # fmt: skip
    assert done.returncode == 2 and "Traceback" not in done.stderr
    assert [bool(fuchsian.verify(record)) for record in fuchsian.load_all(path)] == [True] * 3


def test_two_writers_at_once(tmp_path):
    command = [
        sys.executable,
        "-m",
        "fuchsian",
        "algebra",
        "--count",
        "60",
        "--catalog",
        "c.db",
        "--degree",
    ]
    writers = [
        subprocess.Popen([*command, n], stdout=subprocess.DEVNULL, cwd=tmp_path) for n in "12"
    ]
    assert [writer.wait() for writer in writers] == [0, 0]
    assert len(list(fuchsian.load_all(tmp_path / "c.db"))) == 120


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_as_people_save_it(tmp_path, t2, free, encoding):
    pretty = json.dumps(t2.data, indent=2)
    for text in (f"{pretty}\n\n{free.to_json()}", json.dumps([t2.data, free.data], indent=1)):
        (tmp_path / "r.json").write_text(text, encoding, newline="\r\n")
        assert list(fuchsian.load_all(tmp_path / "r.json")) == [t2, free]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"format": 3}', "upgrade"),
        ('{"format": 1}', "malformed"),
        ('{"format": 1, "format": 1}', "repeats"),
        ('{"format": 1.0}', "whole"),
        ("\n\n{x", "line 3"),
        ("[" * 10**5, "nested"),
        ("", "no record"),
    ],
    ids=range(7),
)
def test_bad_json(tmp_path, text, cause):
    (tmp_path / "r.json").write_text(text)
    with pytest.raises(fuchsian.InputError, match=cause):
        fuchsian.load(tmp_path / "r.json")


def test_a_larger_word_graph_replaces_a_smaller_one(tmp_path):
    small, large = (
        fuchsian.code(takeuchi="T1", objective="depth", graph_size=size) for size in (None, 5000)
    )
    with fuchsian.Catalog(tmp_path / "c.db", create=True) as catalog:
        outcomes = [catalog.store(record) for record in (small, large, small)]
        assert outcomes == ["stored", "stored", "same"]
        assert catalog.get("T1") == large and len(catalog.get("T1").word_graph) == 5000


def test_a_groups_label_finds_its_code(path, eichler):
    with fuchsian.Catalog(path) as catalog:
        assert catalog.get(eichler.label.partition("-q")[0]) == eichler
        assert "e5d5D180a" in catalog and "e5d5D180" not in catalog and "" not in catalog


@pytest.mark.parametrize("kept", [-1, -4095, -4096, 4096, 101, 100, 99, 16, 1])
def test_a_file_cut_short_is_refused_even_once_it_is_open(path, ranked, kept):
    opened = fuchsian.Catalog(path)
    opened.store(fuchsian.algebras(degree=1)[0])
    path.write_bytes(before := path.read_bytes()[:kept])
    for use in (lambda: fuchsian.Catalog(path), lambda: opened.store(ranked)):
        with pytest.raises(fuchsian.InputError, match="cut short|corrupt"):
            use()
    assert path.read_bytes() == before


def test_threads_and_processes_with_kills(tmp_path):
    assert stress(tmp_path / "c.db", 120, between_kills=30) >= (120, 4)


def test_looking_at_a_catalogue_keeps_the_locks_of_the_process(path, t2):
    grab = f"import sqlite3; sqlite3.connect({str(path)!r}, timeout=0).execute('BEGIN IMMEDIATE')"
    (link := path.with_suffix(".json")).symlink_to(path)
    with closing(sqlite3.connect(path)) as holder:
        holder.execute("BEGIN IMMEDIATE")
        assert fuchsian.load(path, "T2") == t2 and len(list(fuchsian.load_all(path))) == 3
        with pytest.raises(fuchsian.InputError, match="not overwritten"):
            fuchsian.export(t2, "json", link)
        other = subprocess.run([sys.executable, "-c", grab], capture_output=True, text=True)
    assert "locked" in other.stderr
