"""Sweeps find every group, and end the same however they are disturbed."""

import os
import random
import signal
import socket
import subprocess
import sys
import time

import pytest

import fuchsian
from fuchsian.support import cluster

AREA = 35
# With short batches a kill often meets a transaction, and a small sweep outlasts many kills.
PROGRAM = """
from fuchsian.cli.main import main
from fuchsian.support import runner
runner._BATCH_SECONDS = 0.005
raise SystemExit(main())
"""
SWEEP = [sys.executable, "-c", PROGRAM, "sweep", "--degree=2", "--levels", f"--max-area={AREA}"]
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


def contents(path):
    return [record.data for record in fuchsian.load_all(path)]


def count(path):
    with fuchsian.Catalog(path, create=True) as catalog:
        return len(list(catalog.list()))


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    path = tmp_path_factory.mktemp("sweep") / "c.db"
    counts = fuchsian.sweep(2, AREA, path, levels=True)
    assert counts["stored"] > 150 and not counts["failed"]
    assert fuchsian.sweep(2, AREA, path, levels=True) == {
        **counts,
        "stored": 0,
        "present": counts["stored"],
    }
    return contents(path)


def test_the_algebras_over_q(tmp_path):
    # The area is π/3 times the product of p - 1.
    fuchsian.sweep(1, 13, tmp_path / "c.db", jobs=1)
    found = [
        record.algebra.ramification.discriminant_norm
        for record in fuchsian.load_all(tmp_path / "c.db")
    ]
    assert sorted(found) == [6, 10, 14, 15, 21, 22, 26]


def test_twenty_kills(tmp_path, undisturbed):
    path, generator = tmp_path / "fuchsian.db", random.Random(6)
    for kill in range(20):
        before = count(path)
        slow = [*SWEEP, "--jobs=1"]  # or a machine with many cores would finish between the kills
        with subprocess.Popen(slow, cwd=tmp_path, start_new_session=True, **QUIET) as child:
            if kill % 4:
                wait_for(lambda before=before: count(path) > before or child.poll() is not None)
            time.sleep(generator.uniform(0, 0.05 if kill % 4 else 1))
            if child.poll() is None:
                os.killpg(child.pid, signal.SIGKILL)
    assert 0 < count(path) < len(undisturbed)
    subprocess.run(SWEEP, cwd=tmp_path, check=True, **QUIET)
    assert contents(path) == undisturbed


def test_a_dask_worker_is_killed(tmp_path, undisturbed, monkeypatch):
    distributed = pytest.importorskip("distributed")
    path, dask = tmp_path / "fuchsian.db", [sys.executable, "-m", "dask"]
    local = [
        "--scheduler-file",
        "s.json",
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
    ]
    worker = [*dask, "worker", *local, "--nthreads", "1", "--no-nanny"]
    commands = [[*dask, "scheduler", *local, "--port", "0"], worker, worker]
    children = [subprocess.Popen(command, cwd=tmp_path, **QUIET) for command in commands]
    try:
        with distributed.Client(scheduler_file=str(tmp_path / "s.json"), timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
            address = client.scheduler.address
        children.append(subprocess.Popen([*SWEEP, "--scheduler", address], cwd=tmp_path, **QUIET))
        wait_for(lambda: count(path) > 10)
        children[1].kill()
        assert count(path) < len(undisturbed)
        assert children[-1].wait(200) == 0
        monkeypatch.setattr(cluster, "_source_hash", lambda: "other")
        with pytest.raises(fuchsian.FuchsianError, match=r"has the source \w+, and this is other"):
            fuchsian.sweep(1, 3, tmp_path / "refused.db", scheduler=address)
        assert not (tmp_path / "refused.db").exists()
    finally:
        for child in children:
            child.kill()
            child.wait()
    assert contents(path) == undisturbed


def test_items_past_their_time_are_recorded_and_tried_again(tmp_path):
    path = tmp_path / "c.db"
    counts = fuchsian.sweep(1, 5, path, jobs=1, item_timeout=1e-6)
    assert (counts["failed"], counts["complete"], counts["complete_below_area"]) == (2, False, 2.09)
    with fuchsian.Catalog(path) as catalog:
        assert len(list(catalog.failures())) == 2
    assert fuchsian.sweep(1, 5, path, jobs=1)["stored"] == 2


@pytest.mark.parametrize("cut_short", [False, True])
def test_a_failed_connection_keeps_its_cause(cut_short, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")

    def cancelled(*_, **__):
        raise OSError("timed out") from cluster.CancelledError()

    if cut_short:
        monkeypatch.setattr(distributed, "Client", cancelled)
    monkeypatch.setattr(cluster, "_SCHEDULER_SECONDS", 0.5)
    with socket.socket() as closed:  # ours, and not listening
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(fuchsian.InputError, match="refused") as raised:
            fuchsian.sweep(1, 3, tmp_path / "c.db", scheduler=address)
    assert isinstance(raised.value.__cause__, OSError)


def test_an_unproved_record_does_not_pass_for_a_group(tmp_path):
    catalog = fuchsian.Catalog(tmp_path / "c.db", create=True)
    six, ten = (fuchsian.group(field="Q", ramified=[2, p]) for p in (3, 5))
    catalog.store(fuchsian.Record(six.data))
    catalog.store(fuchsian.Record(six.data | {"label": ten.label}))
    counts = fuchsian.sweep(1, 5, catalog, jobs=1)
    assert (counts["present"], counts["failed"], counts["complete"]) == (1, 1, False)
    assert [line["verified"] for line in catalog.list()].count(True) == 1
