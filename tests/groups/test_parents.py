"""Takeuchi's groups T themselves, and Sijsling's names for them."""

import random

import pytest

import fuchsian
from fuchsian.groups.triples.table import named


def test_every_parent_is_a_torus_with_one_cone_point():
    listed, chance = fuchsian.takeuchi(parent=True), random.Random(0)
    assert len(listed) == 71
    for stored in listed:
        record = fuchsian.group(stored)
        group, e = record.group, record.triple.e
        assert record.verified and str(group.signature) == f"(1; {e})"
        element = group.evaluate([chance.choice((1, -1, 2, -2)) for _ in range(9)])
        assert group.admits([element]) and group.names["gamma"] in group


def test_the_squares_have_index_four():
    parent = fuchsian.group(takeuchi="T2", parent=True)
    squares = fuchsian.group(takeuchi="T2")
    assert fuchsian.group(parent, generators=squares.generators).group.index == 4
    assert "alpha" in parent.group and "alpha" not in squares.group


def test_sijslings_labels():
    assert named("e2d1D6i").alias == "T1" and named("e5d5D5iii").label == "e5d5D5c"
    with pytest.raises(fuchsian.InputError, match="e2d8D7a .* or e2d8D7b"):
        named("e2d8D7i")  # the two algebras are conjugate
    with pytest.raises(fuchsian.InputError, match="no group is named"):
        named("e2d1D6iii")


def test_the_command(run):
    assert "signature (1; 2)" in run("takeuchi", "e2d1D6i", "--parent").out
    assert "e11d14641D1a-parent" in run("takeuchi", "--parent", "--rate", 15).out


def test_traces_are_taken_at_the_root_that_the_field_names():
    field = "Number Field in a with defining polynomial x^2 - 5 with a = -2.236067977499790?"
    traces = ["sqrt(3-a)", "sqrt(9-3a)", "sqrt((21-9a)/2)"]
    assert fuchsian.algebras(field=field, traces=traces)[0].label == named("T2").label
