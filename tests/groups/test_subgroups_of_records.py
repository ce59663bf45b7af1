"""Subgroups of a record's group, whatever its kind."""

import pytest

import fuchsian


def test_its_own_generators_give_the_whole_group(record_of_each_kind):
    whole = record_of_each_kind
    names = [f"g{k}" for k in range(1, len(whole.generators) + 1)]
    record = fuchsian.Record(fuchsian.group(whole, generators=names).data)
    assert "group" in fuchsian.verify(record) and record.group.signature == whole.group.signature
    assert record.group.index == (None if whole.group.signature.funnels else 1)
    assert record.group.arithmetic == whole.group.arithmetic


def test_a_subgroup_of_a_group_that_is_not_arithmetic():
    """The kernel of the map from (2,4,14) onto C₂ that kills the rotation of order 2."""
    whole = fuchsian.group(triangle=(2, 4, 14))
    half = fuchsian.group(whole, generators=["alpha", "beta^2", "gamma^2", "beta*alpha/beta"])
    assert (half.group.index, str(half.group.signature)) == (2, "(0; 2,2,2,7)")
    assert not half.group.arithmetic and "2 in the triangle group (2,4,14)" in str(half)
    with pytest.raises(fuchsian.InputError, match="generator 2 is not in the group triangle-2-4"):
        fuchsian.group(half, generators=["alpha", "beta"])


def test_the_whole_group_is_part_of_the_claim():
    data = fuchsian.group(fuchsian.group(takeuchi="T1"), generators=["g1", "g2"]).data
    data["group"]["whole"]["index"] += 1
    with pytest.raises(fuchsian.ClaimError, match="whole.index"):
        fuchsian.verify(fuchsian.Record(data))
