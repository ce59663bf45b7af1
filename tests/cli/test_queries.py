"""The commands `word` and `isomorphic`."""

import json

import fuchsian


def saved(name, record):
    fuchsian.export(record, "json", name)
    return name


def test_word_writes_a_member_in_the_generators(run):
    record = fuchsian.group(field="Q", a=3, b=-1)
    file = saved("group.json", record)
    for typed in (["2 + I"], ["2", "1", "0", "0"], ["[2, 1, 0, 0]"]):
        done = run("word", file, *typed, "--json")
        product = record.algebra(1)
        for k in json.loads(done.out)["word"]:
            product *= record.domain.generators[abs(k) - 1] ** (1 if k > 0 else -1)
        assert done.status == 0 and product in (record.algebra(2, 1), -record.algebra(2, 1))
    assert json.loads(run("word", file, "g1*g1^-1", "--json").out)["word"] == []


def test_word_tells_a_stranger_from_bad_input(run):
    file = saved("group.json", fuchsian.group(field="Q", a=3, b=-1))
    stranger = run("word", file, "(3 + 4*J)/5")  # of norm 1, but not integral
    assert stranger.status == 1 and "not in the group" in stranger.out
    for typed, cause in ((["g99"], "g99"), (["1", "2"], "four coordinates")):
        done = run("word", file, *typed)
        assert done.status == 2 and cause in done.err


def test_isomorphic_compares_ramification(run):
    six, same, ten = (
        saved(f"{a}.json", fuchsian.algebras(field="Q", a=a, b=b)[0])
        for a, b in ((3, -1), (2, -3), (5, -2))
    )
    assert run("isomorphic", six, same).status == 0
    done = run("isomorphic", six, ten, "--json")
    assert done.status == 1 and json.loads(done.out)["isomorphic"] is False


def test_isomorphic_says_when_it_takes_an_automorphism(run):
    first, second, other = (
        saved(f"{k}.json", fuchsian.algebras(field=field, a=a, b=-1)[0])
        for k, (field, a) in enumerate([("x^2-2", "x"), ("x^2-2", "-x"), ("x^2-8", "x")])
    )
    assert run("isomorphic", first, first).out == "the algebras are isomorphic over the field\n"
    loose, strict = (run("isomorphic", first, second, *flag) for flag in ([], ["--strict"]))
    assert (loose.status, strict.status) == (0, 1) and "automorphism" in loose.out
    answer = json.loads(run("isomorphic", first, second, "--json").out)
    assert (answer["isomorphic_over_the_field"], answer["image_of_w"]) == (False, "-w")
    assert "only by an isomorphism of the fields" in run("isomorphic", first, other).out
    assert "one polynomial" in run("isomorphic", first, other, "--strict").err


def test_word_reads_the_pair_that_was_typed(run):
    record, unit = fuchsian.group(a=-2, b=5), "(2*i-j-1)/2"
    assert run("word", saved("new.json", record), unit).status == 0
    printed = run("group", "--a", -2, "--b", 5).out.split("\ng2")[1].splitlines()[0]
    assert json.loads(run("word", "new.json", printed, "--json").out)["word"] == [2]


def test_word_knows_names_and_refuses_matrices(run, t2):
    file = saved("t2.json", t2)
    assert [run("word", file, text).status for text in ("alpha^2", "α", "β²*gamma")] == [0, 1, 0]
    for text in ("[[2,1],[1,1]]", "[2,1;1,1]", "Matrix(2,2,[2,1,1,1])"):
        assert "a matrix is not read" in run("word", file, text).err
    assert "'delta' has no value" in run("word", file, "delta^2").err
