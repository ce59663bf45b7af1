"""No input is lost, a name says what its file holds, and answers come only from proved records."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import fuchsian


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
@pytest.mark.parametrize("command", [["export", "--format", "gp"], ["plot"]])
def test_no_output_replaces_the_input(run, t2, link, command):
    name = "t2.png" if command == ["plot"] else "t2"
    Path(name).write_text(t2.to_json())
    output = f"../{Path.cwd().name}/./{name}" if link is None else f"other-{name}"
    if link:
        link(name, output)
    done = run(*command, name, "--output", output)
    assert done.status == 2 and "overwrite the input" in done.err and fuchsian.load(name) == t2


def test_nor_the_redirected_input_or_that_of_a_call(tmp_path, t2):
    (path := tmp_path / "t2").write_text(t2.to_json())
    with path.open() as source:
        words = [sys.executable, "-m", "fuchsian", "export", "-", "--format=csv", "--output", path]
        assert subprocess.run(words, stdin=source, capture_output=True).returncode == 2
    with pytest.raises(fuchsian.InputError, match="overwrite the input"):
        fuchsian.export(fuchsian.load_all(path), "csv", path)
    assert fuchsian.load(path) == t2


@pytest.mark.parametrize("mode", ["journal", "wal"])
def test_a_deleted_catalogues_journal_is_not_played_into_the_next(tmp_path, t2, eichler, mode):
    old, new = tmp_path / "old.db", tmp_path / "new.db"
    fuchsian.Catalog(old, create=True).store(t2)
    with closing(sqlite3.connect(old, isolation_level=None)) as writer:
        writer.execute(f"PRAGMA journal_mode = {'WAL' if mode == 'wal' else 'DELETE'}")
        writer.executescript(
            "PRAGMA cache_size = 1; BEGIN; UPDATE records SET json = zeroblob(1e6)"
        )
        writer.execute("UPDATE summaries SET rate = 0")
        if mode == "wal":
            writer.commit()
        shutil.copy(f"{old}-{mode}", f"{new}-{mode}")  # as a kill would leave it
    catalog = fuchsian.Catalog(new, create=True)
    catalog.store(eichler)
    catalog.check()
    assert list(catalog) == [eichler] and not Path(f"{new}-{mode}").exists()


@pytest.mark.parametrize(
    ("name", "format"), [("t.gp", "gp"), ("T.G", "gap"), ("t.tex", "latex"), ("t.txt", "json")]
)
def test_the_suffix_chooses_the_format(run, eichler, name, format):
    fuchsian.Catalog(create=True).store(eichler)
    fuchsian.export(eichler, output=f"call-{name}")
    assert run("export", "--all", "--output", name).status == 0
    assert Path(name).read_text() == Path(f"call-{name}").read_text()
    assert Path(name).read_text() == fuchsian.export(eichler, format)


@pytest.mark.parametrize(("name", "format"), [("t.json", "gp"), ("t.csv", "json"), ("t.pdf", None)])
def test_a_suffix_that_would_lie_is_refused(tmp_path, t2, name, format):
    with pytest.raises(fuchsian.InputError, match="end "):
        fuchsian.export(t2, format, tmp_path / name)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["T2", "e5d5D180a"])
def test_a_name_that_fits_two_codes_is_refused(run, t2, name):
    catalog, other = fuchsian.Catalog(create=True), fuchsian.code(t2, size=4, objective="depth")
    catalog.store(fuchsian.Record(t2.data))  # even if only the other is verified
    assert catalog.get(name) == t2
    catalog.store(other)
    done = run("decode", name, stdin="0 1")
    assert done.status == 2 and t2.label in done.err and other.label in done.err
    assert catalog.get(other.label) == other


@pytest.fixture
def false(run, eichler):
    data = json.loads(eichler.to_json())
    data["rate"]["value"] = 7
    Path("false.json").write_text(json.dumps(data))
    fuchsian.Catalog(create=True).store(fuchsian.Record(data))
    return fuchsian.Record(data)


def test_only_the_claims_that_were_tried_are_called_proved(run, false):
    line = json.loads(run("verify", "false.json", "--claims", "field", "--json").out)
    assert (line["verified"], line["claims"]) == (False, ["field"])
    assert "verified" not in run("verify", "false.json", false.label, "--claims", "field").out


@pytest.mark.parametrize("command", ["export", "geodesics --max-length 4"])
def test_a_record_is_proved_before_it_is_answered_from(run, false, command):
    for name in ("false.json", "fuchsian.db", false.label):
        done = run(*command.split(), name)
        assert (done.status, done.out) == (1, "") and "'rate' fails" in done.err
    done = run(*command.split(), "false.json", "--no-verify")
    assert done.status == 0 and done.out and "proved" not in done.out


def test_a_call_believes_a_record_only_when_told_to(false):
    assert "was not verified" in fuchsian.export(false, "gp", no_verify=True)
    with pytest.raises(fuchsian.ClaimError):
        fuchsian.export(false, "gp")


@pytest.mark.parametrize("order", [1, -1])
def test_a_closed_pipe_hides_no_false_claim(false, eichler, order):
    Path("mixed.json").write_text("\n".join([eichler.to_json(), false.to_json()][::order]))
    reader, writer = os.pipe()
    os.close(reader)
    words = [sys.executable, "-u", "-m", "fuchsian", "verify", "mixed.json"]
    assert subprocess.run(words, stdout=writer, stderr=subprocess.DEVNULL).returncode
    os.close(writer)
