"""The modular group and its relatives, and Takeuchi's groups with cusps."""

import numpy as np
import pytest
from check_kinds import classical_signature, signature_of

import fuchsian


def entries(group, element):
    return [int(x) for x in group.text(element).strip("[]").replace(";", ",").split(",")]


def test_the_classical_domain(run):
    out = run("group", "--modular").out
    assert "signature (0; 2,3; 1 cusp)" in out and "[0, 1; -1, 0]" in out
    record = fuchsian.group(modular=True)
    assert record.data["algebra"]["admissible"] is False
    corners = sorted((round(float(z.real), 9), float(abs(z))) for z in record.domain.vertices)
    assert corners == [(-0.5, pytest.approx(1)), (0.5, pytest.approx(1))]


def test_the_matrix_algebra_is_only_for_those_who_name_it(run):
    refused = run("algebra", "--a", 1, "--b", 1)
    assert refused.status == 2 and "--modular" in refused.err


@pytest.mark.parametrize("level", [2, 13, 36, 49, 90])
def test_gamma0(level):
    record = fuchsian.group(modular=True, level=level)
    assert signature_of(record) == classical_signature(level)
    assert all(entries(record.group, g)[2] % level == 0 for g in record.generators)


# The genera and the cusps are those in Diamond and Shurman, A First Course in Modular Forms, 3.9.
@pytest.mark.parametrize(
    ("options", "signature"),
    [
        ({"gamma1": 4}, "(0; -; 3 cusps)"),
        ({"gamma1": 13}, "(2; -; 12 cusps)"),
        ({"principal": 7}, "(3; -; 24 cusps)"),
        ({"level": 2, "principal": 3}, "(0; -; 8 cusps)"),
        ({"level": 2, "gamma1": 5}, "(0; -; 8 cusps)"),
        ({"level": 6, "involutions": [2, 3]}, "(0; 2,2,2; 1 cusp)"),
        ({"level": 4, "group": "normalizer"}, "(0; 2; 2 cusps)"),
        ({"order": "natural"}, "(0; 2; 2 cusps)"),  # the theta group
        ({"generators": ["[1,2;0,1]", [[1, 0], [2, 1]]]}, "(0; -; 3 cusps)"),
    ],
)
def test_relatives(options, signature):
    record = fuchsian.Record(fuchsian.group(modular=True, **options).data)
    assert str(record.domain.signature) == signature


def test_gamma1_is_the_usual_one():
    group = fuchsian.group(modular=True, gamma1=7).group
    assert "[1,1;0,1]" in group and "[8,1;7,1]" in group
    assert "[2,1;7,4]" not in group and "[1,0;1,1]" not in group


def test_an_order_outside_the_integer_matrices():
    """It is the Eichler order of level 6 with the entries [Z, Z/2; 12Z, Z]."""
    spanning = ["(1+i)/2", "(j+k)/4", "6*(j-k)"]
    record = fuchsian.group(modular=True, order_generators=spanning, involutions=[6])
    assert str(record.domain.signature) == "(0; 2,2; 2 cusps)" and "[0,-1;24,0]" in record.group


def test_the_arithmetic_triangles_with_a_cusp():
    """Takeuchi, Arithmetic triangle groups, 1977, Theorem 3."""
    listed = fuchsian.takeuchi(triangles=True, cusps=True, degree=1)
    cusped = [record for record in listed if "oo" in record.label]
    names = ["2-3", "2-4", "2-6", "2-oo", "3-3", "3-oo", "4-4", "6-6", "oo-oo"]
    assert [record.label for record in cusped] == [f"triangle-{name}-oo" for name in names]
    for record in map(fuchsian.group, cusped):
        assert record.domain.cusps == record.label.count("oo")


def test_levels_of_a_triangle_with_cusps():
    assert signature_of(fuchsian.group(triangle="2 oo oo", level=7)) == classical_signature(14)
    assert fuchsian.group(triangle="3 3 oo", principal=3).group.index == 12


def test_the_four_punctured_tori():
    listed = [record for record in fuchsian.takeuchi(degree=1, cusps=True) if "inf" in record.label]
    squares = [record.data["group"]["triple"]["squares"] for record in listed]
    assert list(map(" ".join, squares)) == ["5 20 25", "6 12 18", "8 8 16", "9 9 9"]
    for record in listed:
        assert str(fuchsian.group(record, parent=True).group.signature) == "(1; -; 1 cusp)"
    assert fuchsian.rate(traces=(3, 3, 6)).label == listed[3].label


@pytest.mark.parametrize("flat", [[1, 1, 0, 1], ("1", "1", "0", "1"), "1,1,0,1", "[1, 1, 0, 1]"])
def test_four_bare_numbers_are_not_guessed_at(flat):
    group = fuchsian.group(modular=True).group
    with pytest.raises(fuchsian.InputError, match="its entries or the coordinates"):
        group.element(flat)
    assert group.text(group.element("[1,1;0,1]")) == "[1, 1; 0, 1]"
    assert group.element('["1", "0", "0", "0"]') == 1


def test_a_bound_may_be_a_numpy_number():
    group = fuchsian.group(modular=True, max_area=np.float32(50)).group
    assert group.geodesics(np.int64(2)) == group.geodesics(2.0) != []
