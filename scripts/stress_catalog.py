"""Threads and processes read and write one catalogue, and are killed: nothing acknowledged is lost.

scripts/python scripts/stress_catalog.py [STORES]
"""

import os
import random
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from pathlib import Path

import fuchsian

PROCESSES, THREADS = 3, 3


def write(catalog: fuchsian.Catalog, sample: fuchsian.Record, name: str) -> None:
    """Acknowledges each label on standard output once `store` has returned."""
    for number in count():
        label = f"{name}-{number}"
        assert catalog.store(fuchsian.Record(sample.data | {"label": label})) == "stored"
        os.write(1, f"{label}\n".encode())
        time.sleep(0.001)  # SQLite's lock is not fair


def disturb(path: Path) -> None:
    """Every way in which the package looks at a file that may be a catalogue."""
    while True:
        with fuchsian.Catalog(path) as catalog:
            record = catalog.get("first")
        assert fuchsian.load(path, "first") == record
        with suppress(fuchsian.InputError):
            fuchsian.export(record, "json", path.with_suffix(".json"))  # a link to it
            raise AssertionError("the catalogue was overwritten")
        time.sleep(0.002)


def work(path: Path, name: str) -> None:
    """One process: threads that share a Catalog, one that has its own, and one that reads."""
    threading.excepthook = lambda failure: (sys.excepthook(*failure[:3]), os._exit(1))
    shared = fuchsian.Catalog(path)
    sample = shared.get("first")
    for k in range(1, THREADS):
        threading.Thread(target=write, args=(shared, sample, f"{name}-{k}"), daemon=True).start()
    threading.Thread(target=disturb, args=(path,), daemon=True).start()
    write(fuchsian.Catalog(path), sample, f"{name}-0")


def killed_after(path: Path, name: str, stores: int, delay: float) -> list[str]:
    """The labels that a process acknowledges before it is killed."""
    command = [sys.executable, __file__, path, name]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout is not None
        try:
            labels = [child.stdout.readline() for _ in range(stores)]
            time.sleep(delay)
            assert child.poll() is None, "a writer failed"
        finally:
            child.kill()
        return [line.strip() for line in labels + child.stdout.readlines()]


def stress(path: Path, stores: int, between_kills: int = 200) -> tuple[int, int]:
    """How many stores were acknowledged, all of which are there, and how many kills there were."""
    sample = fuchsian.Record(fuchsian.algebras(degree=1)[0].data | {"label": "first"})
    catalog, generator = fuchsian.Catalog(path, create=True), random.Random(13)
    catalog.store(sample)
    path.with_suffix(".json").symlink_to(path)
    kills = -(-stores // between_kills)
    with ThreadPoolExecutor(PROCESSES) as pool:
        runs = [
            pool.submit(killed_after, path, f"p{k}", between_kills, generator.uniform(0, 0.05))
            for k in range(kills)
        ]
        acknowledged = {label for run in runs for label in run.result()}
    catalog.check()
    lost = acknowledged - {record.label for record in catalog}
    assert not lost, f"{len(lost):,} of {len(acknowledged):,} records are lost"
    return len(acknowledged), kills


if __name__ == "__main__":
    if len(sys.argv) == 3:
        work(Path(sys.argv[1]), sys.argv[2])
    with tempfile.TemporaryDirectory() as folder:
        wanted = int(sys.argv[1]) if sys.argv[1:] else 10_000
        print("{:,} stores, {:,} kills, none lost".format(*stress(Path(folder, "c.db"), wanted)))
