"""The groups between an order's norm-one group and its normalizer, and Γ₁."""

import pytest

import fuchsian
from fuchsian.algebra.orders.splitting import Splitting


@pytest.fixture(scope="module")
def order():
    return fuchsian.QuaternionAlgebra("Q", 3, -1).eichler_order(5)


# From Padurariu and Saia, arXiv:2509.25368; X₀⁶(5) itself has genus 1.
@pytest.mark.parametrize(("involutions", "genus"), [([2], 0), ([3], 1), ([5], 1), ([2, 15], 0)])
def test_genera_of_quotients(order, involutions, genus):
    group = fuchsian.group(order, involutions=involutions).group
    assert (group.signature.genus, group.index) == (genus, 2 ** len(involutions))


def test_the_label_names_the_group_and_not_its_generators(order):
    labels = [fuchsian.group(order, involutions=w).label for w in ([2, 3], ["6,2", 3], [2, 5])]
    assert labels[0] == labels[1] != labels[2]


def test_all_the_involutions_give_the_normalizer(order):
    whole = fuchsian.group(order, group="normalizer")
    assert fuchsian.group(order, involutions=[2, 3, 5]).generators == whole.generators


@pytest.mark.parametrize("divisor", [4, 7, 12])
def test_only_exact_divisors_are_taken(order, divisor):
    with pytest.raises(fuchsian.InputError, match="not an exact divisor .* 30"):
        fuchsian.group(order, involutions=[divisor])


def test_a_norm_chooses_among_the_cosets_of_one_divisor():
    """Over Q(√3) the unit 2 + √3 is totally positive, so the prime over 13 has two cosets."""
    order = fuchsian.QuaternionAlgebra("x^2-3", "x-1", -1).eichler_order("4+x")
    groups = [
        fuchsian.group(order, involutions=[w]).group
        for w in ("4+x", "(4+x)*(2+x)", "2+x", "(13, 4+x)")
    ]
    assert [group.index for group in groups] == [2, 2, 2, 4]
    assert len({group.label for group in groups}) == 4
    other = fuchsian.group(field="y^2-2y-2", a="y-2", b=-1, level="y+3", involutions="y+3")
    assert other.label == groups[0].label


def test_the_choice_carries_over_to_another_level():
    for choice in ({"involutions": [6]}, {"gamma1": 7}):
        earlier = fuchsian.group(a=3, b=-1, **choice)
        assert fuchsian.group(earlier, level=5) == fuchsian.group(a=3, b=-1, level=5, **choice)


def test_gamma1_is_unipotent_modulo_its_level():
    group = fuchsian.group(a=3, b=-1, gamma1=35).group
    split = Splitting(group.order, group.ideal)
    assert group.index == 24 * 48 // 2 and not group.signature.elliptic
    for (a, _), (c, d) in map(split, group.generators):
        assert c == 0 and a == d and a in (1, 34)


def test_gamma1_checks_its_witness():
    data = fuchsian.group(a=3, b=-1, gamma1=5).data
    data["group"]["singular"] = ["1", "0", "0", "0"]
    with pytest.raises(fuchsian.ClaimError, match="rank 1"):
        fuchsian.verify(fuchsian.Record(data))


def test_levels_of_a_triangle_group():
    """Klein's quartic, and X₀(2) of the same group."""
    assert str(fuchsian.group(triangle=(2, 3, 7), principal="w-2").group.signature) == "(3; -)"
    assert str(fuchsian.group(triangle=(2, 3, 7), level=2).group.signature) == "(0; 2,7,7)"
    with pytest.raises(fuchsian.InputError, match="not the norm-one group of an order"):
        fuchsian.group(triangle=(2, 4, 6), principal=5)


def test_a_congruence_subgroup_lies_in_the_records_group():
    """T1^(2) is the norm-one group of an Eichler order of level 5."""
    assert "-N5-" in fuchsian.group(fuchsian.group(takeuchi="T1"), gamma1=7).label
    with pytest.raises(fuchsian.InputError, match="cannot be given a level"):
        fuchsian.group(fuchsian.group(takeuchi="T1", parent=True), principal=7)


def test_every_group_below_a_normalizer_with_an_even_class_number():
    """Over Q(√15) the cosets are a Klein four-group: the ideal (2) is a square, but 2 is not."""
    whole = fuchsian.group(field="x^2-15", a="x-1", b=-3, group="normalizer").group
    groups = [fuchsian.group(whole.order, involutions=[g.norm()]).group for g in whole.cosets]
    assert [group.index for group in groups] == [1, 2, 2, 2]
    assert len({group.label for group in groups}) == 4
    with pytest.raises(fuchsian.InputError, match="square factor"):
        fuchsian.group(whole.order, involutions=[4])
