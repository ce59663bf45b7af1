"""Records whose section `group` is consistent, and still false."""

import copy
from dataclasses import replace

import pytest

import fuchsian
from fuchsian.catalog.record.record import Record
from fuchsian.groups.kinds.takeuchi import TakeuchiGroup
from fuchsian.groups.triples import table


def test_another_triple_does_not_pass_for_the_papers():
    """The same group on other generators α and β, under the name T1."""
    group = TakeuchiGroup(replace(table.named("T1"), squares=("12", "5", "15")))
    objects = {"field": group.algebra.field, "algebra": group.algebra, "group": group}
    data = Record.of(objects, {}, generators=group.defining_generators, relatives={}).data
    assert data["group"]["alias"] == "T1"
    with pytest.raises(fuchsian.ClaimError, match="not the reduced one"):
        fuchsian.verify(Record(data))


def test_generators_keep_their_order_without_a_domain():
    data = fuchsian.algebras(degree=2, free=True)[0].data
    data["group"]["generators"].reverse()
    with pytest.raises(fuchsian.ClaimError, match="not those of its definition"):
        fuchsian.verify(Record(data))


def test_the_whole_group_is_no_congruence_subgroup():
    data = fuchsian.group(a=3, b=-1).data
    data["group"] |= {"kind": "subgroup", "definition": "principal", "within": "norm-one"}
    data["group"] |= {"ideal": ["1"], "index": 1}
    with pytest.raises(fuchsian.InputError, match="unit ideal"):
        fuchsian.verify(Record(data))


def test_a_code_has_its_integers_on_the_groups_basis(t2):
    data = copy.deepcopy(t2.data)
    data["order"]["basis"].reverse()
    with pytest.raises(fuchsian.ClaimError, match="basis is not the group's"):
        fuchsian.verify(Record(data), ["membership"])
