"""The groups of an order: larger ones, subgroups, types, and orders that users give."""

import json

import pytest

import fuchsian
from check_orders import differences
from fuchsian import ClaimError, InputError, LimitError
from fuchsian.algebra.search.families import ramification_sets
from fuchsian.algebra.text.quaternions import read_quaternion
from fuchsian.groups.covolume import larger_index
from fuchsian.pipeline.orders import planned_label
from known import cases

HURWITZ = {
    "field": "w^3+w^2-2*w-1",
    "a": "w",
    "b": "w",
    "order_generators": ["i", "j", "(1+w*i+(1+w+w^2)*j)/2"],
}
SIX = {"a": 3, "b": -1}
CUBIC = "x^3-4x-1"


def reread(record, **changes):
    return fuchsian.Record({**json.loads(record.to_json()), **changes})


@pytest.mark.parametrize("case", cases("orders"), ids=lambda case: f"{case['field']} {case['a']}")
def test_known_groups_types_and_orders(case):
    assert differences(case) == []


def test_cosets_normalize_the_order_and_differ():
    options = {"field": "x^2-15", "a": "x+2", "b": "x"}
    group = fuchsian.group(**options, group="normalizer").group
    units, order = fuchsian.group(**options).group, group.order
    assert group.index == len(group.cosets) == 8 and group.cosets[0] == 1
    for k, g in enumerate(group.cosets):
        assert g in group and g in order and order.contains_all([g * x / g for x in order.basis])
        assert [g / h in units for h in group.cosets] == [j == k for j in range(8)]


def test_the_atkin_lehner_element_of_a_square_level_has_a_square_norm():
    group = fuchsian.group(**SIX, level=25, group="atkin-lehner").group
    assert sorted(int(str(g.norm())) for g in group.cosets) == [1, 2, 3, 6, 25, 50, 75, 150]


def test_with_class_number_three_a_norm_is_a_prime_times_a_square():
    options = {"field": "x^2-x-57", "ramified": "(3, x)"}
    group = fuchsian.group(**options, group="atkin-lehner").group
    assert [g.norm().norm() for g in group.cosets] == [1, 27]


@pytest.mark.parametrize("a, b, index", [("x-1", "-1", 2), ("x", "-x-3", 1)])
def test_positive_units_of_an_order_that_is_not_eichler(a, b, index):
    """2 + √3 is no square modulo √3, so it is no norm if the order is local there."""
    record = fuchsian.group(field="x^2-3", a=a, b=b, order="natural", group="positive")
    assert record.group.index == index and fuchsian.verify(reread(record))
    with pytest.raises(InputError, match="maximal and Eichler"):
        fuchsian.group(field="x^2-3", a=a, b=b, order="natural", group="normalizer")


def test_the_summary_shows_cosets_in_the_users_pair(run):
    out = run("group", "--a", -2, "--b", 5, "--group", "normalizer").out
    lines = out[out.index("cosets") + 6 :].splitlines()[:4]
    group = fuchsian.group(a=-2, b=5, group="normalizer").group
    assert [read_quaternion(line, group.algebra) for line in lines] == group.cosets
    assert "4 over the norm-one group" in out


@pytest.mark.parametrize("ideal, index, genus", [("2-w", 168, 3), ("2", 504, 7), ("w+3", 1092, 14)])
def test_the_first_hurwitz_surfaces(ideal, index, genus):
    record = fuchsian.group(**HURWITZ, principal=ideal)
    assert (record.group.index, record.domain.genus, record.domain.elliptic) == (index, genus, [])
    assert record.data["group"]["kind"] == "subgroup" and fuchsian.verify(reread(record))


def test_gap_finds_kleins_group_of_order_168(script, tmp_path):
    whole, klein = fuchsian.group(**HURWITZ), fuchsian.group(**HURWITZ, principal="2-w")
    (tmp_path / "whole.g").write_text(fuchsian.export(whole, "gap"))
    words = [list(whole.domain.word(g)) for g in klein.generators]
    program = f"""
        G := ReadAsFunction("{tmp_path}/whole.g")().group;; g := GeneratorsOfGroup(G);;
        klein := Subgroup(G, List({words}, w -> Product(w, k -> g[AbsInt(k)]^SignInt(k))));;
        Print(IsNormal(G, klein), " ", Size(G / klein), " ", IsSimple(G / klein));"""
    assert script("gap", program) == "true 168 true"


def test_a_subgroup_has_its_index_or_its_funnels():
    level = fuchsian.group(**SIX, principal=2)
    finite = fuchsian.group(**SIX, generators=level.generators)
    assert finite.group.index == level.group.index and finite.data["group"]["arithmetic"]
    assert finite.group.signature == level.group.signature
    thin = fuchsian.group(**SIX, generators=["2+i", "(2+i)^-1*j*(2+i)*(2+3*j+2*k)"])
    assert thin.group.index is None and thin.data["group"]["arithmetic"] is False
    assert thin.data["domain"]["funnels"] >= 1 and fuchsian.verify(reread(thin))
    whole = fuchsian.group(**SIX).generators
    assert fuchsian.group(**SIX, group="normalizer", generators=whole).group.index == 4


def test_a_subgroup_by_words_in_a_stored_groups_generators():
    whole = fuchsian.group(**SIX, principal=1)
    assert whole == fuchsian.group(**SIX)
    g, h = whole.generators[:2]
    subgroup = fuchsian.group(whole, generators=["g1*g2", "g2^-1*g1", "g3"])
    assert g * h in subgroup.group and subgroup.order == whole.order


def test_a_subgroups_label_ignores_order_inverses_and_scalars():
    first = fuchsian.group(**SIX, generators=["2+i", "2+3*j+2*k"])
    assert fuchsian.group(**SIX, generators=["-4-6*j-4*k", "2-i"]).label == first.label
    assert fuchsian.group(**SIX, generators=["(2+i)^2", "2+3*j+2*k"]).label != first.label


@pytest.mark.parametrize(
    "options", [{"group": "normalizer"}, {"principal": "2"}, {"generators": ["2+i", "2+3*j+2*k"]}]
)
def test_a_code_makes_the_round_trip_through_its_integers(options, run):
    flags = [w for key, v in options.items() for w in (f"--{key}", *([v] * (type(v) is str) or v))]
    words = ("--a", 3, "--b", -1, *flags, "--size", 16, "--objective", "energy", "--max-depth", 3)
    with open("code.json", "w") as file:
        file.write(run("code", *words, "--json").out)
    assert run("verify", "code.json").status == 0
    message = "\n".join(map(str, range(16))) + "\n"
    sent = run("encode", "code.json", stdin=message).out
    assert run("decode", "code.json", stdin=sent).out == message
    integers = run("decode", "code.json", "--integers", stdin=sent).out
    assert [len(line.split()) for line in integers.splitlines()] == [4] * 16
    assert run("encode", "code.json", "--integers", stdin=integers).out == sent


def test_types_have_their_own_labels_however_they_are_typed():
    first, second = (fuchsian.rate(field=CUBIC, order_type=k).label for k in (1, 2))
    assert first == "3.3.229.1-D1-33345c15" != second
    assert fuchsian.rate(field=CUBIC, a="x", b=-1).label == first
    assert fuchsian.rate(field=CUBIC, a="x-1", b=-3).label == second
    assert fuchsian.rate(field="y^3-4y+1", a=-3, b="-y-1").label == second
    assert fuchsian.rate(field=CUBIC, a="x-1", b=-3, order_type=1).label == first


def test_the_two_types_have_different_shortest_geodesics():
    """0.674… and 2.024…, by an enumeration in floating point that is independent of ours."""
    groups = (fuchsian.group(field=CUBIC, order_type=k).group for k in (1, 2))
    assert {str(group.systole().length)[:5] for group in groups} == {"0.674", "2.024"}


def test_an_order_cannot_claim_another_type():
    second = fuchsian.rate(field=CUBIC, order_type=2)
    first = fuchsian.rate(field=CUBIC)
    order = {**first.data["order"], "type": second.data["order"]["type"]}
    with pytest.raises(ClaimError, match="type is number 1"):
        fuchsian.verify(reread(first, label=second.label, order=order))


def test_a_label_and_an_index_are_known_before_the_order():
    place = fuchsian.rate(field=CUBIC).algebra.split_place
    record = fuchsian.group(field=CUBIC, order_type=2, group="normalizer")
    assert planned_label(place, next(ramification_sets(place)), {}, 2, "normalizer") == record.label
    assert larger_index("normalizer", place.field, [], {}) == record.group.index


def test_all_split_places():
    def norms(**options):
        found = fuchsian.algebras(count=4, **options)
        assert len({record.label for record in found}) == 4
        return [record.algebra.ramification.discriminant_norm for record in found]

    assert norms(field=CUBIC, split_place="all") == [1, 1, 1, 8]
    assert norms(field="3.3.49.1", split_place="all") == norms(field="3.3.49.1")


@pytest.mark.parametrize(
    "options, error, cause",
    [
        ({"group": "largest"}, InputError, "must be one of"),
        ({"group": "positive", "principal": 5}, InputError, "leave out --group"),
        ({"order": "natural", "order_type": 1}, InputError, "excludes --order natural"),
        ({"order_type": 2}, InputError, "have 1 type"),
        ({"order_generators": "i"}, InputError, "expected a list"),
        ({"order_generators": ["i", "j"], "level": 5}, InputError, "cannot be combined"),
        ({"order_generators": ["10^40*i", "j"]}, LimitError, "past the limit"),
        ({"generators": ["1+j", "2+i"]}, InputError, "generator 1 is not in .* its norm is 2"),
        ({"generators": ["2+i", "i"]}, InputError, "generator 2 .* not positive"),
        ({"generators": ["2+i"]}, InputError, "elementary"),
        ({"principal": 211}, LimitError, "past the limit .* --max-area"),
        ({"principal": 0}, InputError, "zero ideal"),
    ],
)
def test_refusals(options, error, cause):
    with pytest.raises(error, match=cause):
        fuchsian.group(**SIX, **options)
