"""Objects go into every call that takes a record."""

import io
import json
import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuchsian


@pytest.fixture(scope="module")
def golden():
    field = fuchsian.Field("x^2 - 5")
    algebra = fuchsian.QuaternionAlgebra(field, field.generator, -1)
    return fuchsian.Group(algebra.maximal_order())


def test_objects_give_what_the_options_give(golden):
    typed = fuchsian.group(field="x^2 - 5", a="x", b=-1)
    assert (golden.label, golden.signature) == (typed.label, typed.group.signature)
    assert golden.domain == typed.domain and golden.generators == typed.generators
    for start in (golden.algebra, golden.order, golden, golden.domain, typed.group, typed.domain):
        assert fuchsian.group(start) == typed
    assert fuchsian.group(golden.order, group="normalizer") == fuchsian.group(
        typed, group="normalizer"
    )
    assert fuchsian.rate(golden.algebra.field) == fuchsian.rate(field="x^2 - 5")


def test_each_object_is_written_down_as_far_as_it_goes(golden):
    code = fuchsian.code(golden, size=4, objective="depth").code
    things = golden.algebra, golden.order, golden, golden.domain, code
    written = [json.loads(fuchsian.export(thing, "json")) for thing in things]
    assert [next(s for s in ("code", "domain", "rate", "algebra") if s in w) for w in written] == [
        "algebra", "rate", "domain", "domain", "code",
    ]  # fmt: skip
    assert all("label" in fuchsian.verify(fuchsian.Record(data)) for data in written)
    assert isinstance(code, fuchsian.Code) and isinstance(golden.domain, fuchsian.Domain)
    assert isinstance(golden.order, fuchsian.Order)


def test_the_other_calls_take_objects(golden, tmp_path):
    assert "covolume" in fuchsian.verify(golden) and "alginit" in fuchsian.export(golden, "gp")
    assert str(golden.signature) in fuchsian.plot(golden.domain, "domain").axes[0].get_title()
    record = fuchsian.build(golden, catalog=tmp_path / "c.db", size=4, objective="depth")
    assert fuchsian.simulate(record.code, snr=60, samples=10).rows[0].ser == 0
    catalog = fuchsian.Catalog(tmp_path / "c.db")
    assert catalog.store(golden) == "stored" and catalog.get(golden.label).has("domain")


@given(st.lists(st.sampled_from([1, 2, -1, -2]), max_size=30))
def test_a_word_turns_back_into_its_element(golden, letters):
    g = golden.evaluate(np.array(letters, int))
    assert g.norm() == 1 and golden.evaluate(golden.domain.word(g)) in (g, -g)
    assert golden.evaluate([*letters, *(-k for k in reversed(letters))]) == 1


def test_a_group_is_pickled_with_its_domain(golden):
    copy = pickle.loads(pickle.dumps(golden))
    assert copy == golden and copy.generators == golden.generators
    assert golden != fuchsian.group(golden, group="normalizer").group


@pytest.mark.parametrize("thing", ["x^2 - 5", 7, None])
def test_what_is_no_object_is_refused(thing):
    with pytest.raises(fuchsian.InputError, match="not an order"):
        fuchsian.Group(thing)
    with pytest.raises(fuchsian.InputError, match="not a record"):
        fuchsian.plot(thing)


def test_a_domain_of_a_smaller_group_is_not_taken(monkeypatch):
    smaller = fuchsian.group(a=3, b=-1, principal=2)
    monkeypatch.setattr("fuchsian.groups.search.domain.domain_of", lambda _: smaller.domain)
    with pytest.raises(fuchsian.ClaimError, match="covolume"):
        fuchsian.Group(smaller.order).domain  # noqa: B018


def test_verifying_seeks_no_domain_and_no_code(t2, tmp_path):
    fuchsian.export(t2, "json", tmp_path / "t2.json")
    program = "import sys, fuchsian; fuchsian.verify(fuchsian.load('t2.json')); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert "fuchsian.domains.proofs.certify" in loaded
    assert not any(f"{layer}.search" in loaded for layer in ("domains", "groups", "codes"))


def test_a_list_may_be_an_array_or_one_value(t2):
    table, centre = b"a,b\n1,2\n", np.array([0.125, 1.25])
    assert fuchsian.encode(t2, io.BytesIO(table), columns=2).split() == [*t2.code.texts[2]]
    swapped = fuchsian.decode(t2, io.BytesIO(table), columns=np.array([2, 1]))
    assert swapped == fuchsian.decode(t2, io.BytesIO(b"2 1\n"))
    assert fuchsian.group(a=3, b=-1, center=centre) == fuchsian.group(a=3, b=-1, center="1/8+5i/4")
    for refused in (
        lambda: fuchsian.export(t2, "csv", columns=3),
        lambda: fuchsian.encode(t2, io.BytesIO(b"1\n"), io.StringIO()),
        lambda: fuchsian.takeuchi(triangles=True, parent=True),
    ):
        with pytest.raises(fuchsian.InputError):
            refused()


@pytest.mark.parametrize("option", ["level", "principal", "gamma1"])
def test_every_level_may_use_the_zeta_of_a_cyclotomic_field(option):
    short = fuchsian.group(cyclotomic=7, **{option: "2 - zeta - 1/zeta"})
    assert short.label == fuchsian.group(cyclotomic=7, **{option: "2 - w"}).label
