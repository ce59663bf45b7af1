"""Filters choose by what the records say, in new catalogues and in those of format 1."""

import json
import shutil
from pathlib import Path

import pytest

import fuchsian

OLD = Path(__file__).parent.parent / "data" / "format-1.db"


def test_each_kind_is_found_by_its_own_facts(tmp_path, record_of_each_kind):
    record, catalog = record_of_each_kind, fuchsian.Catalog(tmp_path / "c.db", create=True)
    catalog.store(record)
    group, signature = record.data["group"], record.group.signature
    arithmetic = group["arithmetic"]
    wanted = {"kind": group["kind"], "field": record.field, "signature": signature}
    wanted["arithmetic"] = "unknown" if arithmetic is None else arithmetic
    assert list(catalog.records(**wanted)) == [record]
    assert not list(catalog.records(arithmetic=not arithmetic))
    assert not list(catalog.records(signature=f"{signature.genus};2,99"))
    catalog.check()


@pytest.mark.parametrize(
    ("words", "rates"),
    [
        ("--field x^2-45", [6, 6]),
        ("--field-discriminant 49", [9]),
        ("--discriminant 180 --level 1", [6]),
        ("--discriminant 5", []),
        ("--signature (1;5^4)", [6]),
        ("--signature 1;2,2 --level 9", [6]),
        ("--arithmetic no", [42, 51]),
        ("--arithmetic yes --degree 2", [6, 6]),
    ],
)
def test_filters_on_format_1(run, words, rates):
    shutil.copy(OLD, "fuchsian.db")
    listed = [json.loads(line) for line in run("list", "--json", *words.split()).out.splitlines()]
    exported = [json.loads(line) for line in run("export", *words.split()).out.splitlines()]
    assert [line["rate"] for line in listed] == rates
    assert [data["label"] for data in exported] == [line["label"] for line in listed]


@pytest.mark.parametrize("text", ["2,3,7", "0;2 3 7", "(0;2,3", "0;2,,3", "", "0;2;3;4", "0' OR 1"])
def test_what_is_not_a_signature(text):
    with pytest.raises(fuchsian.InputError, match="not a signature"):
        fuchsian.Catalog(OLD).list(signature=text)


def test_cusps_areas_and_discriminants(tmp_path):
    catalog = fuchsian.Catalog(tmp_path / "c.db", create=True)
    modular, level = fuchsian.group(modular=True), fuchsian.group(modular=True, level=11)
    algebra, order = fuchsian.algebras(degree=2)[0], fuchsian.rate(a=3, b=-1, level=5)
    for record in (modular, level, algebra, order):
        catalog.store(record)
    for signature in ("0;2,3,oo", "(0; 2, 3, ∞)", modular.group.signature):
        assert list(catalog.records(signature=signature)) == [modular]
    assert list(catalog.records(cusps=2)) == [level] and not list(catalog.list(signature="1;-"))
    lines = list(catalog.list(sort="area,discriminant"))
    assert [(line["area_over_pi"], line["discriminant"]) for line in lines] == [
        ("1/5", "4"), ("1/3", "1"), ("4", "1"), ("4", "6"),
    ]  # fmt: skip
    assert list(catalog.records(max_area=1)) == list(catalog.records(discriminant=4)) == [algebra]
    assert [*catalog.records(sort="-discriminant")][0] == order
    assert [*catalog.records(sort="-field_discriminant")][0] == algebra


def test_an_algebra_is_held_by_a_record_of_any_stage_or_kind(tmp_path, t2, eichler):
    catalog = fuchsian.Catalog(tmp_path / "c.db", create=True)
    first, second = (r.algebra for r in fuchsian.algebras(degree=2, count=2))
    for record in (t2, eichler):  # neither label shows its algebra's
        catalog.store(record)
    held = [catalog.holds_algebra(x.split_place, x.ramification.primes) for x in (first, second)]
    assert held == [True, False]
    assert catalog.holds_algebra(t2.algebra.split_place, t2.algebra.ramification.primes)


@pytest.mark.parametrize(("orders", "area"), [("2 3 7", "pi/21"), ("2 4 6", "pi/6")])
@pytest.mark.parametrize("flag", ["--min-area", "--max-area"])
def test_a_bound_on_the_area_includes_itself(run, orders, area, flag):
    run("group", "--triangle", orders, "--catalog", "fuchsian.db")
    assert "triangle" in run("list", flag, area).out
    beyond = f"{area} {'+' if flag == '--min-area' else '-'} 1e-9"
    assert not run("list", flag, beyond).out
