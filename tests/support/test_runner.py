"""Work on other processes comes back whole, whatever happens to them."""

import signal
import subprocess
import sys
import time
from itertools import chain

import pytest

from fuchsian.support import runner, workers
from fuchsian.support.runner import Runner


def outcomes(function, items, seconds=None):
    with Runner(jobs=1) as pool:
        return dict(chain.from_iterable(pool.batches(function, items, seconds)))


def test_results_keep_their_order_and_errors_their_place(monkeypatch):
    monkeypatch.setattr(runner, "_ALONE_SECONDS", 0)
    found = []
    with Runner(jobs=2) as pool, pytest.raises(ValueError, match="seven"):
        found += pool.map(int, [*map(str, range(50)), "seven", "8"])
    assert found == list(range(50))


def test_a_process_that_dies_or_hangs_costs_one_item(monkeypatch):
    found = outcomes(signal.raise_signal, [signal.SIGKILL, signal.SIGCONT])
    assert "died twice" in str(found[signal.SIGKILL]) and found[signal.SIGCONT] is None
    monkeypatch.setattr(workers, "_GRACE_SECONDS", 0)
    assert isinstance(outcomes(time.sleep, [1000], 0.1)[1000], TimeoutError)


def test_an_unguarded_script_runs_once_and_its_kill_leaves_no_process(tmp_path):
    (tmp_path / "script.py").write_text(
        "import multiprocessing, operator, os\n"
        "from fuchsian.support.runner import Runner\n"
        "multiprocessing.current_process().daemon = True  # as in a Dask worker\n"
        "print('ran', flush=True)\n"
        "print(sum(Runner(1).batches(operator.call, [os.getpid]), [])[0][1], flush=True)\n"
        "os.kill(os.getpid(), 9)\n"
    )
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True)
    ran, child = done.stdout.split()
    assert (ran, done.stderr) == ("ran", "")
    deadline, state = time.monotonic() + 30, ["ps", "-o", "stat=", "-p", child]
    while subprocess.run(state, capture_output=True, text=True).stdout.strip()[:1] not in "Z":
        assert time.monotonic() < deadline
        time.sleep(0.05)
