"""Thin and triangle groups: every degree, the gaps to QAM, and the SNR that each rate needs."""

import json
import logging
import tempfile
from pathlib import Path

import numpy as np

import fuchsian
from fuchsian.codes.link.required_snr import snr_needed
from fuchsian.plots.figure import Picture
from measure import OPTIONS, fuchsian_cost, run_parts, table

PICTURE = Path(__file__).resolve().parent.parent / "docs" / "images" / "snr.svg"


def degrees() -> None:
    """Whole commands: a 16-point code, and then its proof from JSON alone."""
    costs = {}
    with tempfile.TemporaryDirectory() as folder:
        for n in range(2, 101):
            made = fuchsian_cost("code", "--thin", "--degree", n, "--json")
            data, path = json.loads(made.output), Path(folder, "record.json")
            assert data["rate"]["value"] == 3 * n and data["code"]["metrics"]["fits_doubles"]
            path.write_text(made.output)
            proof = fuchsian_cost("verify", path)
            assert "density" in proof.output
            costs[n] = made.cpu, proof.cpu, made.megabytes
    rows = []
    for first, last in ((2, 50), (51, 100)):
        span = range(first, last + 1)
        most = (max(costs[n][k] for n in span) for k in range(3))
        rows.append((f"{first} to {last}", max(span, key=costs.get), *most))
    table(("degrees", "slowest", "`code`, CPU s", "`verify`, CPU s", "MB"), rows)


def _gap(record: fuchsian.Record, decoder: str) -> str:
    near = snr_needed(record.code, decoder).snr_db
    levels = sorted({*np.arange(17, 19, 0.5), *(round(near) + np.arange(-1, 1.1, 0.5))})
    rates = fuchsian.simulate(record, levels, 10**6, decoders=[decoder])
    return f"{rates.snr_at(1e-3, 'fuchsian', decoder) - rates.snr_at(1e-3, 'qam', 'nearest'):+.2f}"


def gaps() -> None:
    """To 16-QAM at a symbol error rate of 10^-3, simulated."""
    subjects = [{"thin": True, "degree": n} for n in (5, 50, 100)] + [{"triangle": (2, 3, 101)}]

    def row(subject: dict[str, object]) -> tuple[object, ...]:
        group = fuchsian.group(**subject)
        packed, spaced = (fuchsian.code(group, objective=name) for name in ("distance", "margin"))
        return group.group.kind, group.rate, _gap(packed, "nearest"), _gap(spaced, "pra")

    table(("group", "rate", "`nearest`, dB", "`pra`, dB"), map(row, subjects))


def picture() -> None:
    """The SNR that point reduction needs for 16 points, against the rate."""
    logging.disable()
    families = {
        "unit groups": ({}, range(1, 10)),
        "free groups": ({"free": True}, (1, 2, 3, 5, 8, 14, 20, 30, 50)),
        "Salem groups": ({"salem": True}, (2, 3, 5, 8, 10, 13, 17, 20, 30, 50, 100)),
        "thin groups": ({"thin": True}, (2, 3, 5, 8, 14, 20, 30, 50, 100)),
    }
    figure = Picture(6.4, 4)
    axes = figure.add_subplot(xscale="log", yscale="log", xlabel="code rate (integers, not bits)")
    for name, (options, listed) in families.items():
        codes = (fuchsian.code(degree=n, objective="margin", **options).code for n in listed)
        needs = [snr_needed(code, "pra").snr_db for code in codes]
        print(name, *(f"{3 * n}: {need:.1f}" for n, need in zip(listed, needs, strict=True)))
        axes.plot([3 * n for n in listed], needs, "o-", ms=4, label=name)
    axes.axhline(17.6, color="0.4", ls="--", lw=1, label="16-QAM")
    axes.set_xticks(ticks := (3, 6, 15, 30, 60, 150, 300), map(str, ticks))
    axes.set_yticks(ticks := (20, 50, 100, 200, 500, 1000, 2000), map(str, ticks))
    axes.set(ylabel="Es/N0 needed, dB", title="16 points, point reduction, one error in 1,000")
    axes.minorticks_off()
    axes.legend()
    figure.write(OPTIONS.output or PICTURE)


def triangles() -> None:
    """Every arithmetic triangle group with its domain, and the cases of a reference file."""
    listed = fuchsian.takeuchi(triangles=True)
    for record in map(fuchsian.group, listed):
        assert list(record.group.signature.elliptic) == record.data["group"]["orders"]
        fuchsian.verify(fuchsian.Record(json.loads(record.to_json())))
    print(f"{len(listed)} arithmetic triangle groups verify with their domains")
    known = json.loads(Path(OPTIONS.cases).read_text()) if OPTIONS.cases else {}
    cases = known.get("cases", []) + known.get("not_arithmetic", [])
    for case in cases:
        record = fuchsian.group(triangle=case["triple"])
        found = {
            "degree": record.field.degree,
            "field_discriminant": record.field.discriminant,
            "ramified_norms": [prime.norm for prime in record.algebra.ramification.primes],
            "split_real_places": len(record.algebra.split_places),
        }
        assert all(case.get(key, value) == value for key, value in found.items()), case
        assert record.data["group"]["arithmetic"] == ("class" in case)
    print(f"{len(cases)} reference cases agree")


if __name__ == "__main__":
    run_parts(
        __doc__,
        {part.__name__: part for part in (degrees, gaps, picture, triangles)},
        cases="a file of triangle groups with their fields and ramification",
        output="where to draw, if not in the manual",
    )
