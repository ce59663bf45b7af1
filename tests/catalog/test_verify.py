"""A record with any one claim changed does not verify."""

import copy

import pytest

import fuchsian
from fuchsian.algebra.orders.generated import generated_order
from fuchsian.catalog.record import sections
from fuchsian.catalog.record.values import written


def changed(data, path, value):
    data = parent = copy.deepcopy(data)
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = value
    return data


@pytest.mark.parametrize(
    ("path", "value", "claim"),
    [
        (("rate", "value"), 7, "rate"),
        (("domain", "genus"), 2, "domain"),
        (("algebra", "ramified_primes"), [], "ramification"),
        (("algebra", "split_root"), ["-3", "3"], "algebra"),
        (("algebra", "split_root"), ["-3", "-2"], "algebra"),
        (("group", "density", "primitive"), [], "density"),
        (("group", "density", "hyperbolic"), [[2], [2, 2]], "density"),
        (("code", "depth"), 2, "depths"),
        (("code", "points", 3, 1), "0.25", "points"),
        (("label",), "e5d5D180b", "label"),
    ],
)
def test_the_failing_claim_is_named(t2, path, value, claim):
    with pytest.raises(fuchsian.ClaimError) as caught:
        fuchsian.verify(fuchsian.Record(changed(t2.data, path, value)))
    assert caught.value.claim == claim


def test_a_wrong_word_graph_fails(t2):
    graph = copy.copy(t2.word_graph)
    object.__setattr__(graph, "depth", graph.depth + 1)
    with pytest.raises(fuchsian.ClaimError, match="depth"):
        fuchsian.verify(fuchsian.Record(t2.data, graph.to_bytes()))


def test_an_order_larger_than_the_group_generates_fails():
    record = fuchsian.rate(degree=1, free=True)
    larger = generated_order([*record.generators, record.algebra(1, -1, 1, 1) / 2])
    data = {key: value for key, value in record.data.items() if key != "rate"}
    with pytest.raises(fuchsian.ClaimError, match="smaller order"):
        fuchsian.verify(fuchsian.Record({**data, "order": written(sections.order.write(larger))}))


def test_better_factoring_does_not_refute_an_older_record(monkeypatch):
    subject = {"field": "Q", "a": 3 * 1000000007 * (10**50 + 151), "b": -1}
    with monkeypatch.context() as weaker:
        weaker.setattr("fuchsian.algebra.factoring.limits.PRIME_DIGITS", 5)
        weaker.setattr("fuchsian.algebra.factoring.limits.FACTOR_DIGITS", 5)
        older = fuchsian.rate(**subject)
    assert older.data["algebra"]["ramified_primes"] is None
    assert fuchsian.rate(**subject).algebra.ramification.known
    assert "label" in fuchsian.verify(older)


@pytest.mark.filterwarnings("error")
def test_a_centre_past_doubles_is_refused_without_warnings():
    data = fuchsian.code(takeuchi="T2", size=4, objective="depth").data
    data["code"]["center"][1] = "9" * 400
    with pytest.raises(fuchsian.FuchsianError):
        fuchsian.export(fuchsian.Record(data), "graphml")
