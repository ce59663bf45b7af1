"""A sweep misses no field, split place, type or group, and says where it might."""

import json
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuchsian
from fuchsian.algebra.fields.standard import field_label, labelled_field
from fuchsian.algebra.fields.tabulated import labels_of_degree, polynomial_of
from fuchsian.groups.genus import eichler_signature
from fuchsian.pipeline.sweep.bounds import bounds_of
from fuchsian.pipeline.sweep.items import items_over


def items(label, area=None, genus=None, levels=False, group="norm-one"):
    return items_over(label, bounds_of(int(label[0]), area, genus, levels, group))


def test_quadratic_fields_are_those_of_pari(script):
    listed = script("gp", 'for(d=2,999,if(isfundamental(d),print(d,":",polredabs(w^2-d))))')
    ours = (f"{x.split('.')[2]}:{polynomial_of(x)}" for x in labels_of_degree(2))
    assert listed.splitlines() == list(islice(ours, 302))


def test_a_larger_table_changes_no_label(run):
    # The first release gave the hash.
    assert field_label(labelled_field("2.2.497.1")) == "2.2.x0b9d0d12"
    assert [field_label(labelled_field(x)) for x in ("2.2.193.1", "3.3.2713.1")] == [
        "2.2.193.1", "3.3.2713.1",
    ]  # fmt: skip
    (record,) = fuchsian.algebras(field="w^2 - 497")
    catalog = fuchsian.Catalog(create=True)
    catalog.store(record)
    assert catalog.get(record.label.replace("x0b9d0d12", "497.1")) == record


@pytest.mark.parametrize("label", ["2.2.1.1", "2.2.9.1", "2.2.20.1", "2.2.5.2", "3.3.50.1"])
def test_a_label_of_no_field(label):
    with pytest.raises(fuchsian.InputError):
        labelled_field(label)


def test_the_fields_past_the_first_table_are_swept():
    fields = bounds_of(3, 80, None, False, "norm-one").fields()
    assert all(x in fields and items(x, 80) for x in ("3.3.2777.1", "3.3.2857.1"))


@pytest.mark.parametrize(
    ("degree", "area"), [(3, 1000), (4, 1333), (5, 1000), (6, 279), (7, 308), (10, 566)]
)
def test_where_the_table_ends(degree, area):
    assert int(bounds_of(degree, 1, None, False, "norm-one").complete_below) == area


def test_a_sweep_says_that_it_may_be_incomplete(run, monkeypatch):
    monkeypatch.setattr("fuchsian.pipeline.sweep.bounds.complete_to_discriminant", lambda _: 99)
    words = ["sweep", "--degree", 3, "--jobs", 1, "--max-area"]
    assert run(*words, 0.2).out == "1 stored, 0 present, 0 failed; complete\n"
    assert run(*words, 0.5).out == "1 stored, 1 present, 0 failed; complete only below area 0.4\n"
    assert json.loads(run(*words, 0.5, "--json").out)["complete"] is False


def test_every_split_place_and_type():
    # x³ - 4x - 1 has 1, 1 and 2 types at its three places; the cyclic cubic field has one place.
    found = items("3.3.229.1", 4.2)
    assert sorted(item.order_type for item in found if not item.ramified) == [1, 1, 1, 2]
    assert len({item.label() for item in found}) == len(found) and len(items("3.3.49.1", 0.2)) == 1
    assert [item.record().label for item in found] == [item.label() for item in found]


@pytest.mark.parametrize("group", ["positive", "atkin-lehner", "normalizer"])
@pytest.mark.parametrize("label", ["1.1.1.1", "2.2.17.1", "2.2.60.1", "3.3.229.1"])
def test_the_larger_groups_are_all_listed(label, group):
    def named(found):
        return sorted(item[1:] for item in found if item.area < 5)

    assert named(items(label, 5, None, True, group)) == named(items(label, 25, None, True, group))
    assert {item[1:6] for item in items(label, 5, None, True)} <= {
        item[1:6] for item in items(label, 5, None, True, group)
    }


def test_a_sweep_of_normalizers(tmp_path):
    # Takeuchi's (2,4,6) is over Q; the discriminants 10 and 14 give areas π/3 and π/2.
    counts = fuchsian.sweep(1, 1.6, tmp_path / "c.db", group="normalizer", max_genus=0, jobs=1)
    lines = list(fuchsian.Catalog(tmp_path / "c.db").list(kind="normalizer", arithmetic=True))
    assert counts["complete"] and [line["discriminant"] for line in lines] == ["6", "10", "14"]
    assert lines[0]["elliptic"] == [2, 4, 6]


def test_the_curves_over_q_of_genus_at_most_two():
    # Voight, Math. Comp. 78 (2009), table 4.1 has 17 with a discriminant above 1.
    assert len(items("1.1.1.1", genus=2, levels=True)) == 17


@settings(max_examples=25)
@given(st.sampled_from(["1.1.1.1", "2.2.5.1", "2.2.8.1", "2.2.12.1", "3.3.81.1"]), st.data())
def test_counting_embeddings_gives_the_domains_signature(label, data):
    # Levels at 2 and 3 meet the orders that are not maximal.
    found = [x for x in items(label, 120, levels=True) if any(p < 4 for p, _, _ in x.level)]
    record = data.draw(st.sampled_from(found)).record()
    named = record.field, record.algebra.ramification.primes, record.order.level
    assert eichler_signature(*named) == (record.domain.signature, False)
