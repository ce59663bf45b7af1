"""A stored record is taken on to later stages, with no second search."""

import inspect
import json

import pytest

import fuchsian
from fuchsian.cli.commands import COMMANDS

CODE = {"size": 8, "objective": "depth"}


def forbid(monkeypatch, *names):
    for name in names:
        monkeypatch.setattr(f"fuchsian.{name}", lambda *_: pytest.fail("it was sought again"))


def test_a_stored_group_gives_the_same_code(record_of_each_kind, monkeypatch):
    forbid(monkeypatch, "groups.search.domain.domain_of")
    stored = fuchsian.Record(fuchsian.group(record_of_each_kind).data)
    assert not stored.has("code") and fuchsian.code(stored, **CODE) == record_of_each_kind


def test_a_stored_group_gives_its_rate(record_of_each_kind):
    record = fuchsian.rate(record_of_each_kind)
    assert f"{record_of_each_kind.rate}, certified" in str(record) and not record.has("domain")


def test_a_stored_group_gives_its_algebra(record_of_each_kind):
    (record,) = fuchsian.algebras(record_of_each_kind)
    assert record.algebra == record_of_each_kind.algebra and not record.has("rate")
    assert "label" in fuchsian.verify(fuchsian.Record(record.data))


def test_a_stored_algebra_keeps_its_order(monkeypatch):
    subject = {"field": "Q", "ramified": [2, 3], "level": 5}
    stored, direct = fuchsian.algebras(**subject)[0], fuchsian.group(**subject)
    forbid(monkeypatch, "pipeline.subject.algebras_of")
    assert fuchsian.group(fuchsian.Record(stored.data)) == direct
    assert "-N7-" in fuchsian.rate(stored, level=7).label


def test_the_centre_is_kept_unless_another_is_chosen():
    stored = fuchsian.group(takeuchi="T1", center="0.1+1.2i")
    for centre, given in (("0.1+1.2i", None), ("0.2+1.1i", "0.2+1.1i")):
        direct = fuchsian.code(takeuchi="T1", center=centre, **CODE)
        assert fuchsian.code(stored, center=given, **CODE) == direct


def test_the_flag(run):
    label = json.loads(run("algebra", "--degree", 2, "--catalog", "c.db", "--json").out)["label"]
    assert "signature (0; 2,5,5)" in run("group", "--from", label, "--catalog", "c.db").out
    refused = run("group", "--from", label, "--catalog", "c.db", "--degree", 2)
    assert "--from cannot be combined with --degree" in refused.err


def test_a_false_record_is_no_start():
    data = fuchsian.group(degree=1).data
    data["domain"]["genus"] = 4
    with pytest.raises(fuchsian.ClaimError, match="genus"):
        fuchsian.code(fuchsian.Record(data))


@pytest.mark.parametrize("name", ["rate", "group", "code", "build"])
def test_each_keyword_is_typed_and_is_a_flag(name):
    keys = {option.key for c in COMMANDS if c.name == name for option in c.options}
    parameters = inspect.signature(getattr(fuchsian, name)).parameters.values()
    keywords = [p for p in parameters if p.kind is p.KEYWORD_ONLY]
    assert len(keywords) > 12 and {p.name for p in keywords} <= keys
    assert all(p.annotation is not p.empty for p in keywords)


def test_a_code_keeps_its_choices_unless_they_are_named_anew():
    first = fuchsian.code(degree=3, size=4, objective="gmi", snr=5, max_depth=6)
    kept = {"objective": "gmi", "snr": "5.0", "max_depth": 6}
    assert fuchsian.code(first, size=8).data["choices"] == {"size": 8, **kept}
    other = fuchsian.code(first.code, objective="depth").data["choices"]
    assert other == {"size": 4, "max_depth": 6, "objective": "depth"}
    own = fuchsian.code(first, words=["1", "g1", "g2"])
    assert (own.code.size, own.data["choices"]["objective"]) == (6, "words")
    assert fuchsian.code(own).code.elements == own.code.elements


def test_a_larger_group_holds_its_own_generators_and_passes_to_another_order():
    normalizer = fuchsian.group(a=3, b=-1, group="normalizer", center="0.1+1.2i")
    names = [f"g{k + 1}" for k in range(len(normalizer.generators))]
    same = fuchsian.group(normalizer, generators=names)
    assert (same.group.index, same.group.signature) == (1, normalizer.group.signature)
    direct = fuchsian.group(a=3, b=-1, group="normalizer", level=5, center="0.1+1.2i")
    assert fuchsian.group(normalizer, level=5) == direct
    assert fuchsian.group(normalizer, group="norm-one").group.signature.elliptic == (2, 2, 3, 3)


def test_a_principal_subgroup_passes_to_another_order():
    stored = fuchsian.group(a=3, b=-1, principal=2)
    assert fuchsian.group(stored, level=5) == fuchsian.group(a=3, b=-1, principal=2, level=5)
