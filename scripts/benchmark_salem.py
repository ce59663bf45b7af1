"""Salem groups: the trace in every degree, whole commands, simulated SNRs, and the least traces."""

import json
import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from flint import fmpz_poly

import fuchsian
from fuchsian.codes.link.required_snr import snr_needed
from fuchsian.groups.search.salem_trace import salem_groups, salem_polynomials
from measure import OPTIONS, fuchsian_cost, run_parts, table


def _degrees(default: Iterable[int]) -> list[int]:
    return [int(n) for n in OPTIONS.degrees.split(",")] if OPTIONS.degrees else list(default)


def traces() -> None:
    """The trace is at most 1.16^n, and one real place splits."""

    def row(n: int) -> tuple[object, ...]:
        group = next(salem_groups(n))
        group.check()
        t = float(group.algebra.split_place(group.trace))
        assert t <= 1.16**n and group.algebra.ramification.known
        return n, f"{t:.5g}", f"{t ** (1 / n):.4f}", group.algebra.field.has_discriminant

    headings = "degree", "t", "its n-th root", "discriminant known"
    table(headings, map(row, _degrees(range(12, 101))))


def commands() -> None:
    """Whole commands: a 16-point code, and then its proof from JSON alone."""
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for n in _degrees(range(12, 101)):
            made = fuchsian_cost("code", "--salem", "--degree", n, "--json")
            data, path = json.loads(made.output), Path(folder, "record.json")
            assert data["rate"]["value"] == 3 * n and "admissible" not in data["algebra"]
            path.write_text(made.output)
            proof = fuchsian_cost("verify", path)
            assert "density" in proof.output and "points" in proof.output
            rows.append((n, data["group"]["trace_value"], made.cpu, proof.cpu))
    table(("degree", "t", "`code`, CPU s", "`verify`, CPU s"), rows)


def _snr(group: fuchsian.Record, objective: str, decoder: str) -> str:
    record = fuchsian.code(group, objective=objective)
    levels = round(snr_needed(record.code, decoder).snr_db) + np.arange(-1.5, 1.6, 0.5)
    rates = fuchsian.simulate(record, levels, 300_000, decoders=[decoder])
    return f"{rates.snr_at(1e-3, 'fuchsian', decoder):.1f}"


def snr() -> None:
    """Es/N0 for 16 points at a symbol error rate of 10^-3, simulated."""
    rows = []
    for n in _degrees((13, 20, 50)):
        group = fuchsian.group(salem=True, degree=n)
        rows.append((n, _snr(group, "margin", "pra"), _snr(group, "distance", "nearest")))
    table(("degree", "`margin` with `pra`, dB", "`distance` with `nearest`, dB"), rows)


def least() -> None:
    """The lines of the table of least traces: the best of the searches from 16 seeds."""

    def trace(f: fmpz_poly) -> float:
        return max(float(root.real) for root, _ in f.complex_roots())

    for n in _degrees(range(11, 21)):
        f = min((next(salem_polynomials(n, seed)) for seed in range(16)), key=trace)
        print(f'{n}: "{" ".join(map(str, f))}",', flush=True)


if __name__ == "__main__":
    run_parts(
        __doc__,
        {part.__name__: part for part in (traces, commands, snr, least)},
        degrees="the degrees to take, with commas between them",
    )
