"""Groups that are given by real matrices."""

import json
import pickle

import numpy as np
import pytest
import sympy

import fuchsian

HECKE = ["[1,sqrt(3);0,1]", "[0,-1;1,0]"]
SCHOTTKY = ["[3,0;0,1/3]", "[5/3,4/3;4/3,5/3]"]


@pytest.fixture(scope="module")
def hecke():
    return fuchsian.Record(fuchsian.group(matrices=HECKE).data)


def test_the_bolza_surface():
    """Four translations through i, turned by multiples of π/4."""
    c, s, t = "(1+sqrt(2))", "sqrt(2+2*sqrt(2))", "sqrt(1+sqrt(2))"
    pairs = [(s, 0), (t, t), (0, s), (f"(-{t})", t)]
    record = fuchsian.group(matrices=[f"[{c}+{x},{y};{y},{c}-{x}]" for x, y in pairs], center="i")
    assert str(record.group.signature) == "(2; -)" and len(record.domain.sides) == 8
    assert record.field.discriminant == 8 and record.group.arithmetic
    assert record.algebra.ramification.discriminant_norm == 2


def test_points_and_words_are_the_users(hecke):
    group = hecke.group
    assert hecke.field.degree == 1 and str(group.signature) == "(0; 2,6; 1 cusp)"
    for copy in (group, pickle.loads(pickle.dumps(group))):
        assert copy.act("m1*m2", 2j) == pytest.approx(3**0.5 + 0.5j)
    reduced, element = hecke.domain.reduce(5 + 0.1j)
    assert complex(reduced) == pytest.approx(group.act(element, 5 + 0.1j))
    assert group.defining_word("[1,3*sqrt(3);0,1]") == (1, 1, 1)
    assert "[1,1;0,1]" not in group and "[2,sqrt(3);0,2]" not in group


def test_the_command_gives_a_word_in_the_matrices(run, hecke, tmp_path):
    (tmp_path / "h.json").write_text(hecke.to_json())
    assert json.loads(run("word", "h.json", "[1,-sqrt(12);0,1]", "--json").out)["given_word"] == [
        -1,
        -1,
    ]
    assert run("word", "h.json", "[1,sqrt(5);0,1]").status == 1


def test_a_conjugate_has_the_same_invariants():
    by = sympy.Matrix([[1, sympy.sqrt(2)], [sympy.sqrt(3), 7]])
    units = fuchsian.group(a=3, b=-1, group="normalizer").generators
    record = fuchsian.group(matrices=[(by * g.to_sympy() * by.adjugate()).expand() for g in units])
    assert record.algebra.discriminant == 6 and record.group.arithmetic
    assert str(record.group.signature) == "(0; 2,4,6)"


@pytest.mark.parametrize(
    ("matrices", "has_rate"),
    [
        (SCHOTTKY, False),
        (["[1,3;0,1]", "[1,0;3,1]"], True),
        (["[1,2*cos(pi/5);0,1]", HECKE[1]], True),
    ],
)
def test_groups_that_are_not_arithmetic(matrices, has_rate):
    record = fuchsian.Record(fuchsian.group(matrices=matrices).data)
    assert not record.group.arithmetic and record.has("rate") == record.has("order") == has_rate


def test_every_spelling_has_one_label():
    spellings = [
        ["[1,2;0,1]", "[1,0;2,1]"],
        ["[[-3,-6],[0,-3]]", "[sqrt(2),0;sqrt(8),sqrt(2)]"],
        ["Matrix([[0.5,1],[0,5e-1]])", r"\begin{pmatrix}1&0\\2&1\end{pmatrix}"],
        np.array([[[1e-20, 2e-20], [0, 1e-20]], [[1, 0], [2, 1]]]),
        [sympy.Matrix([[1, 2], [0, 1]]), [[1, 0], [2, 1]]],
    ]
    assert len({fuchsian.algebras(matrices=matrices)[0].label for matrices in spellings}) == 1


@pytest.mark.parametrize(
    ("first", "cause"),
    [
        ("[1,1/2;0,1]", "not discrete: A = m1 and B = m2 break Jørgensen"),
        ("[1,1.41421356;0,1]", "not discrete.*decimals are read as exact"),
        ("[1,2+sqrt(sqrt(2));0,1]", "not totally real"),
        ("[2,0;0,1]", "elementary"),
        ("[0,1;1,0]", "matrix 1 has a negative determinant"),
        ("[1,1;1,1]", "determinant 0"),
        ("[1 2; 0 1]", "not a 2×2 matrix"),
        ("[1,2,0,1]", "not a matrix"),
        ("[1,x;0,1]", "'x' has no value"),
    ],
)
def test_refusals(first, cause):
    with pytest.raises(fuchsian.InputError, match=cause):
        fuchsian.group(matrices=[first, HECKE[1]])


def test_a_variable_is_a_root_of_the_field():
    golden = {"matrices": ["[1,x;0,1]", HECKE[1]], "field": "x^2-x-1"}
    assert str(fuchsian.group(**golden).group.signature) == "(0; 2,5; 1 cusp)"
    with pytest.raises(fuchsian.InputError, match="not discrete"):
        fuchsian.group(**golden, split_place=1)
    with pytest.raises(fuchsian.InputError, match="'x' has no value"):
        fuchsian.group(**golden | {"field": "y^2-y-1"})


def test_the_half_plane_is_part_of_the_claim(hecke):
    """-J satisfies the same relations, but it mirrors the half-plane."""
    data = json.loads(hecke.to_json())
    units = hecke.group.embedding.units
    mirrored = type(hecke.group.embedding)(hecke.algebra, [*units[:4], *(-x for x in units[4:])])
    data["group"]["embedding"] = mirrored.facts
    with pytest.raises(fuchsian.ClaimError, match="exchanges the two half-planes"):
        fuchsian.verify(fuchsian.Record(data))


def test_a_rotation_by_its_sine_and_cosine():
    rotation = "[cos(pi/5),sin(pi/5);sin(-pi/5),cos(pi/5)]"
    group = fuchsian.group(matrices=[rotation, "[0,5;-1/5,0]"]).group
    assert str(group.signature) == "(0; 2,5; 1 funnel)"


def test_commands_take_and_show_the_elements_of_such_groups_as_matrices(run):
    hecke = "--matrices", "[1,sqrt(3);0,1]", "[0,-1;1,0]"
    assert "e1           [0, 1; -1, 0]" in run("group", "--modular", "--standard").out
    assert "e1           about [" in run("group", *hecke, "--standard").out
    fuchsian.export(fuchsian.group(matrices=hecke[1:]), "json", "r.json")
    assert "norm" not in run("word", "r.json", "m2^5*m1").out
    by_name = fuchsian.code(matrices=hecke[1:], words=["m1", "m2"])
    assert fuchsian.code(matrices=hecke[1:], words=hecke[1:]) == by_name
    with pytest.raises(fuchsian.InputError, match="not in the group"):
        fuchsian.code(modular=True, level=2, words=["[1,1;0,1]", "[0,-1;1,0]"])
