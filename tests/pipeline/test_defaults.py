"""What the plainest requests give."""

import json
import subprocess
import sys

import pytest

import fuchsian

COMMAND = [sys.executable, "-m", "fuchsian"]


@pytest.mark.parametrize("subject", [["--degree", 13], ["--field", "Qzeta37+"]])
def test_group_never_answers_with_another_group(run, subject):
    done = run("group", *subject)
    assert (done.status, done.out) == (2, "")
    assert all(text in done.err for text in ("area is", "`signature`", "--free"))


def test_a_refusal_names_the_bound_that_builds_the_group(run):
    done = run("group", "--field", "Q", "--ramified", 5, 7, "--max-area", 10)
    assert done.status == 2 and " 25." in done.err
    bound = done.err.split("--max-area ")[1].split()[0]
    assert run("group", "--field", "Q", "--ramified", 5, 7, "--max-area", bound).status == 0


def test_a_code_over_a_named_field_may_use_a_smaller_group():
    record = fuchsian.code(field="Qzeta29+", size=4, objective="depth")
    assert (record.group.kind, record.rate) == ("free", 42)
    with pytest.raises(fuchsian.LimitError):
        fuchsian.code(cyclotomic=29, size=4)


def test_count_covers_every_split_place():
    """The cubic field of discriminant 229 has no automorphism, so its places differ."""
    first = fuchsian.algebras(field="x^3-4x-1", count=4)
    assert [r.algebra.ramification.discriminant_norm for r in first] == [1, 1, 1, 8]
    assert sorted(r.data["algebra"]["split_place"] for r in first[:3]) == [1, 2, 3]
    assert first[0] == fuchsian.algebras(field="x^3-4x-1")[0]
    fixed = fuchsian.algebras(field="x^3-4x-1", count=3, split_place=2)
    assert {r.data["algebra"]["split_place"] for r in fixed} == {2}


@pytest.mark.parametrize("attribute", ["order", "rate", "group", "domain", "generators"])
def test_a_false_record_answers_nothing(attribute):
    data = json.loads(fuchsian.group(a=3, b=-1).to_json())
    data["domain"] = fuchsian.group(a=3, b=-1, principal=2).data["domain"]
    record = fuchsian.Record(data)
    assert "not verified" in str(record)
    with pytest.raises(fuchsian.ClaimError):
        getattr(record, attribute)


def test_a_closed_pipe_is_no_success():
    words = [*COMMAND, "algebra", "--degree", "1", "--count", "2000", "--json"]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
        assert json.loads(process.stdout.readline())["label"]
        process.stdout.close()
        assert process.wait() == 141


def test_a_crash_is_not_the_status_of_a_false_claim():
    program = (
        "import sys, fuchsian.cli.handlers.stages as stages, fuchsian.cli.main as main\n"
        "stages.stage = lambda arguments: 1 / 0\n"
        "sys.exit(main.main())"
    )
    words = [sys.executable, "-c", program, "algebra", "--degree", "1"]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 70 and "ZeroDivisionError" in done.stderr
    assert "Traceback" not in done.stderr


def test_smallest_goes_over_all_fields_and_new_goes_on(run):
    """The areas are those of Voight's table of Shimura curves."""
    words = "algebra", "--degree", 3, "--smallest", 2, "--new", "--catalog", "c.db", "--json"
    lines = [json.loads(line) for _ in range(2) for line in run(*words).out.splitlines()]
    assert [line["field"]["discriminant"] for line in lines[:3]] == [49, 81, 148]
    assert [line["area"]["over_pi"] for line in lines] == ["1/21", "1/9", "1/3", "1/3"]
    assert len({line["label"] for line in lines}) == 4
    assert "needs --catalog" in run(*words[:6]).err
    groups = fuchsian.group(degree=3, smallest=2, catalog="c.db")
    assert [r.group.signature.elliptic for r in groups] == [(2, 3, 7), (2, 3, 9)]
    assert all(fuchsian.Catalog("c.db").get(r.label).has("domain") for r in groups)


def test_new_passes_over_what_any_stage_stored(tmp_path):
    catalog = tmp_path / "c.db"
    fuchsian.group(field="Q", a=-1, b=3, level=5, catalog=catalog)
    found = fuchsian.algebras(degree=1, count=2, new=True, catalog=catalog)
    assert [r.algebra.ramification.discriminant_norm for r in found] == [10, 14]


def test_a_code_of_high_degree_uses_a_salem_group_unless_it_is_too_large_to_list(ranked):
    record = fuchsian.code(degree=13, size=4, objective="depth")
    assert (record.group.kind, record.rate, record.algebra.is_admissible) == ("salem", 39, True)
    assert ranked.group.kind == "free"
    assert "--salem --degree 6" in str(fuchsian.code(degree=6, size=4, objective="depth"))
