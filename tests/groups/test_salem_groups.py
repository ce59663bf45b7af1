"""Salem groups: a small trace in an algebra that splits at one real place."""

import copy
import json
from itertools import islice

import numpy as np
import pytest
from flint import fmpz_poly

import fuchsian
from fuchsian.groups.search.salem_trace import salem_groups, salem_polynomials


@pytest.fixture(scope="module")
def unfactored():
    """The discriminant of its polynomial has some 140 digits."""
    return fuchsian.group(salem=True, degree=40)


def test_the_least_traces_agree_with_trying_every_cubic():
    roots = (
        np.roots([1, a, b, c])
        for a in range(-6, 2)
        for b in range(-12, 14)
        for c in range(-9, 9)
        if len(factors := fmpz_poly([c, b, a, 1]).factor()[1]) == 1 == factors[0][1]
    )
    real = (np.sort(r) for r in roots if np.isrealobj(r))
    wanted = sorted(t for x, y, t in real if 2 < t < 2.9 and max(x * x, y * y) < 3)
    found = islice(salem_polynomials(3), len(wanted))
    assert [max(np.roots(list(map(int, f))[::-1])) for f in found] == pytest.approx(wanted)


def test_a_count_gives_different_fields_by_increasing_trace():
    records = fuchsian.algebras(salem=True, degree=5, count=8)
    traces = [float(record.data["group"]["trace_value"]) for record in records]
    assert traces == sorted(traces) and len({r.field.discriminant for r in records}) == 8
    assert all(record.algebra.is_admissible for record in records)


@pytest.mark.parametrize("degree", [2, 12, 13, 20])
def test_the_algebra_agrees_with_gp(degree, script):
    group = next(salem_groups(degree))
    algebra = group.algebra
    lines = script(
        "gp",
        f"f = {algebra.field.to_pari()}; nf = nfinit(f); r = polrootsreal(f);"
        "print(#[x | x <- r, x^2 > 3]); print(nf.disc); P = idealfactor(nf, 2*(w^2-3))[,1];"
        "odd = [p | p <- P, p.p > 2 && nfhilbert(nf, w^2-3, -1, p) < 0];"
        "print(vecsort([idealnorm(nf, p) | p <- odd]))",
    ).splitlines()
    odd = [prime.norm for prime in algebra.ramification.primes if prime.p > 2]
    assert lines == ["1", str(algebra.field.discriminant), str(odd)]
    assert degree < 12 or 2 < algebra.split_place(group.trace) < 1.12**degree


def test_an_unknown_discriminant_is_said_to_be_unknown(unfactored):
    data = json.loads(unfactored.to_json())
    assert data["field"]["discriminant"] is None and data["algebra"]["ramified_primes"] is not None
    assert "discriminant unknown" in str(unfactored) and "a subring of Z_F" in str(unfactored)
    assert unfactored.rate == 120 and float(data["group"]["trace_value"]) < 1.13**40
    assert "density" in fuchsian.verify(fuchsian.Record(data))
    data["field"]["discriminant"] = unfactored.field.integers.discriminant
    with pytest.raises(fuchsian.ClaimError, match="discriminant"):
        fuchsian.verify(fuchsian.Record(data))


def test_no_order_over_an_unknown_ring_has_a_kind(unfactored):
    with pytest.raises(fuchsian.LimitError, match="out of reach"):
        unfactored.algebra.natural_order()
    data = copy.deepcopy(unfactored.data)
    data["order"]["kind"] = "natural"
    with pytest.raises(fuchsian.ClaimError, match="ring of integers is unknown"):
        fuchsian.verify(fuchsian.Record(data))


def test_a_thin_group_is_not_a_salem_group():
    data = copy.deepcopy(fuchsian.rate(degree=3, thin=True).data)
    data["group"] |= {"kind": "salem", "trace_value": "2"}
    with pytest.raises(fuchsian.ClaimError, match="conjugate of the trace"):
        fuchsian.verify(fuchsian.Record(data))


def test_degree_one_is_refused():
    with pytest.raises(fuchsian.InputError, match="at least 2"):
        fuchsian.group(salem=True, degree=1)


def test_a_file_crosses_noise_at_rate_39(run, tmp_path):
    message, generator = bytes(range(256)) * 4, np.random.default_rng(0)
    (tmp_path / "message").write_bytes(message)
    record = fuchsian.build("my.db", degree=13)
    assert record.rate == 39 and record.group.kind == "salem"
    (tmp_path / "code.json").write_text(record.to_json())
    assert run("encode", "code.json", "message", "--bytes", "--output", "sent.npy").status == 0
    sent = np.load("sent.npy")
    scale = np.sqrt(np.mean(np.abs(sent) ** 2) / 2) * 10 ** (-30 / 20)
    np.save("received.npy", sent + scale * generator.standard_normal(2 * len(sent)).view(complex))
    assert run("decode", "code.json", "received.npy", "--bytes", "--output", "back").status == 0
    assert (tmp_path / "back").read_bytes() == message
