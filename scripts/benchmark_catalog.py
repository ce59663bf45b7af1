"""The catalogue: sweeps, and queries on 10,000 records."""

import tempfile
from pathlib import Path

from measure import fuchsian_cost, run_parts, table


def _sweep_seconds(jobs: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        words = ["--degree=2", "--max-area=250", "--jobs", jobs, "--catalog", Path(folder, "c.db")]
        cost = fuchsian_cost("sweep", *words)
    assert cost.output.startswith("1,247 stored"), cost.output
    return cost.seconds


def sweep() -> None:
    """In turns, since a shared machine's speed drifts."""
    rounds = [(_sweep_seconds(1), _sweep_seconds(2)) for _ in range(5)]
    totals = tuple(map(sum, zip(*rounds, strict=True)))
    table(
        ("round", "one process, s", "two, s", "speed-up"),
        ((k, one, two, one / two) for k, (one, two) in [*enumerate(rounds, 1), ("all", totals)]),
    )


def queries() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "c.db")
        for count in (1000, 10_000):
            made = fuchsian_cost("rate", "--degree=1", "--count", count, "--catalog", path)
            label = made.output.rpartition("label")[2].split()[0]
            export = ["export", "--all", "--output", Path(folder, "all.json")]
            for words in (["list"], ["show", label], export):
                cost = fuchsian_cost(*words, "--catalog", path)
                rows.append((count, words[0], cost.seconds, cost.megabytes))
    table(("records", "command", "seconds", "MB"), rows)


if __name__ == "__main__":
    run_parts(__doc__, {"sweep": sweep, "queries": queries})
