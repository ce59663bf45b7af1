"""Takeuchi's groups: the table, its derivation, and triples as typed."""

import json
from collections import Counter
from importlib import resources

import pytest

import fuchsian
from fuchsian.algebra.text.typed import TypedField
from known import cases, differences
from takeuchi_table.enumeration import table_rows


@pytest.mark.parametrize("case", cases("paper_groups"), ids=lambda case: case["name"])
def test_the_papers_groups(case):
    record = fuchsian.group(takeuchi=case["name"])
    read = TypedField.of(record.field).element
    assert not differences(case, record) and len(record.domain.sides) == case["sides"]
    assert list(record.triple.squares) == [read(text) for text in case["squares"]]
    assert record.algebra.a == read(case["a"])
    assert record.algebra.b / read(case["b"]) in (1, 4)


def test_counts_are_takeuchis():
    records = fuchsian.takeuchi()
    assert Counter(r.triple.e for r in records) == {
        2: 29,
        3: 15,
        4: 9,
        5: 8,
        6: 2,
        7: 4,
        9: 3,
        11: 1,
    }
    assert Counter(r.field.degree for r in records) == {1: 7, 2: 37, 3: 17, 4: 9, 5: 1}
    assert len({r.label for r in records}) == 71
    assert [r.triple.e for r in fuchsian.takeuchi(rate=15)] == [11]


@pytest.mark.parametrize("degree", [1, 2])
def test_part_of_the_table_is_derived_again(degree):
    table = json.loads(
        resources.files("fuchsian.groups.triples").joinpath("table.json").read_text()
    )
    labels = {record.label for record in fuchsian.takeuchi(degree=degree, cusps=True)}
    assert table_rows(degree) == [row for row in table["groups"] if row["label"] in labels]


def test_every_group_builds_and_decodes():
    for listed in fuchsian.takeuchi():
        record, e = fuchsian.code(takeuchi=listed.label, objective="depth"), listed.triple.e
        parent = record.data["group"]["parent_domain"]
        assert (parent["genus"], parent["elliptic"]) == (1, [e])
        assert (record.domain.genus, record.domain.elliptic) == (1, [e] * 4)
        assert record.code.decode(record.code.points).tolist() == list(range(16))
        assert "group" in fuchsian.verify(record)


@pytest.mark.parametrize(
    ("traces", "alias"),
    [
        (["sqrt(5)", "2*sqrt(3)", "sqrt(15)"], "T1"),
        (["sqrt(15)", "sqrt(5)", "3*sqrt(3)"], "T1"),  # y replaced by xz - y
        (["sqrt((21+9*sqrt(5))/2)", "sqrt(3+sqrt(5))", "sqrt(9+3*sqrt(5))"], "T2"),
    ],
)
def test_triples_are_named(traces, alias):
    assert fuchsian.algebras(traces=traces)[0].data["group"]["alias"] == alias


def test_a_triple_off_the_relation_is_refused():
    with pytest.raises(fuchsian.InputError, match="relation"):
        fuchsian.algebras(traces=[3, 4, 5])
