"""Input as users of other systems type it is read rightly or refused by name."""

import json

import pytest

import fuchsian
from fuchsian.algebra.expressions.numbers import real_number
from fuchsian.algebra.fields.ideals import ideal_norm
from fuchsian.algebra.text.points import read_centre
from fuchsian.algebra.text.short import short_text
from fuchsian.algebra.text.typed import read_field


def norms(entries):
    return [entry["norm"] ** entry.get("exponent", 1) for entry in entries]


# The values were computed in PARI.
@pytest.mark.parametrize(
    ("options", "degree", "ramified"),
    [
        ({"field": "Qzeta37plus"}, 18, None),
        ({"field": "QuadraticField(5)"}, 2, [4]),
        ({"field": "Qzeta7+", "a": "zeta7+1/zeta7", "b": -13}, 3, [13, 13]),
        ({"field": "2.2.497.1", "a": "sqrt(497)", "b": -1}, 2, [2, 7, 71]),
    ],
)
def test_pasted_algebras(options, degree, ramified):
    (record,) = fuchsian.algebras(**options)
    assert record.field.degree == degree
    assert ramified in (None, norms(record.data["algebra"]["ramified_primes"]))


@pytest.mark.parametrize(
    ("field", "level", "norm"),
    [
        ("Qsqrt5", "25.1", 25),
        ("Qsqrt5", "ideal<Z_F | 3>", 9),
        ("Qsqrt5", "3*ZF", 9),
        ("Qsqrt5", "[3, 0; 0, 3]", 9),
        ("2.2.5.1", "[31,31,5*w-2]", 31),
        ("y^3-5*y+1", "(33,y+14)", 33),
        ("Q", "Mat(5)", 5),
        ("Z^2-5", "Z", 5),
        ("Z^2-5", "3*Z", 45),
    ],
)
def test_pasted_levels(field, level, norm):
    assert ideal_norm(read_field(field).ideal(level)) == norm


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"field": "banana"}, "'banana' is not the name of a field"),
        ({"field": "QuadraticFeild(13)"}, r"did you mean QuadraticField\(13\)"),
        ({"field": "Q(5)"}, r"did you mean Q\(sqrt5\)"),
        ({"field": "R"}, "not the name of a field"),
        ({"field": r"Q(\sqrt[3]{2})"}, "only square roots"),
        ({"field": "CyclotomicField(7)"}, r"Qzeta7\+"),
        ({"field": "Qzeta7+", "a": "z+1/z", "b": -1}, "zeta7"),
        ({"field": "Qzeta7+", "a": "z+z^6", "b": -1}, "zeta7"),
        ({"field": "Qzeta7+", "a": "zeta7", "b": -1}, "not real"),
        ({"field": "Qsqrt5", "a": "banana", "b": -1}, "banana"),
        ({"field": "Qsqrt5", "a": "x", "b": "y-9"}, "'y' has no value"),
        ({"field": "Qsqrt5", "a": "2e-1", "b": -1}, "'e' has no value"),
        ({"field": "Qsqrt5", "a": "$.1", "b": -1}, "Magma"),
        ({"field": "Qsqrt5", "a": "Mod(y, y^2-y-1)", "b": -1}, "modulus"),
        ({"field": "y^3-5*y+1", "level": "[33,14,5;0,1,0;0,0,1]"}, r"matrix.*\(11, y \+ 3\)"),
        ({"field": "Qsqrt5", "level": "[31,31,5*w-2]"}, "not have norm 31.*2.2.5.1"),
        ({"field": "Qsqrt5", "level": "[11,11,-3*w+1]"}, "fits both"),
        ({"field": "2.2.5.1", "level": "[29,31,5*w-2]"}, "not have norm 29"),
        ({"field": "Qsqrt5", "level": "31.1"}, r"type one of \(31, w - 6\), \(31, w \+ 6\)"),
        ({"field": "Qsqrt5", "level": "25.2"}, "no label"),
        ({"field": "Qsqrt5", "level": "[6, 3]"}, "basis"),
        ({"field": "Qsqrt5", "level": "(3)+(w)"}, "sum of ideals"),
        ({"field": "Q", "level": "5,005"}, "one number or several"),
        ({"field": "2.2.5.1", "ramified": "[11, w+3]"}, "one ideal or two"),
    ],
    ids=str,
)
def test_what_is_not_plain_is_refused(options, cause):
    with pytest.raises(fuchsian.InputError, match=cause):
        fuchsian.algebras(**options)


def test_a_letter_stands_for_w_with_a_note(caplog):
    assert read_field("3.3.49.1").element("t^2") == read_field("3.3.49.1").element("w^2")
    assert "t is read as w" in caplog.text


def test_known_names_and_latex():
    typed = read_field("Qsqrt5")
    assert typed.element(r"\varphi") == typed.element(r"\frac12w + 1/2") == (typed.root + 1) / 2
    assert typed.element("E(5) + E(5)^4") == (typed.root - 1) / 2
    assert read_field("Qzeta7+").element("ζ² + ζ⁻²") == read_field("Qzeta7+").element("w^2 - 2")


def test_unknown_ramification_over_q_says_why_it_matters():
    with pytest.raises(fuchsian.UndecidedError, match="may be the matrix algebra"):
        fuchsian.algebras(field="Q", a="(10^28+331)*(10^29+319)", b=-1)


def test_an_area_in_pi_includes_itself(run):
    assert run("group", "--a", 3, "--b", -1, "--max-area", "2pi/3").status == 0
    assert run("group", "--a", 3, "--b", -1, "--max-area", "π/2").status == 2
    for text in ("2x", "1/0", "sqrt(-1)", "9^9^9"):
        with pytest.raises(fuchsian.InputError):
            real_number(text)


def test_a_quick_command_writes_no_progress(run):
    assert run("group", "--field", "Q", "--ramified", 2, 3, "--level", 35).err == ""


def test_brackets_in_a_centre_count():
    assert read_centre("(1+i)/2") == read_centre("0.5+0.5i") != read_centre("1+i/2")
    with pytest.raises(fuchsian.InputError, match="not a point"):
        read_centre("1 2i")


def test_a_centre_with_square_roots():
    record = fuchsian.group(a=3, b=-1, center="(sqrt(3) + sqrt(-13))/4")
    # φ(I - 4J) = [[√3, -4], [4, -√3]] fixes the roots of 4z² - 2√3z + 4.
    assert (record.domain.centre / record.algebra("I - 4J")).is_scalar()
    assert fuchsian.group(a=3, b=-1, center=("sqrt(3/16)", "√13/4")) == record
    data = json.loads(record.to_json())
    assert "domain" in fuchsian.verify(fuchsian.Record(data))
    data["choices"]["center"][0] = "root(16*w^2 - 3, 1)"
    with pytest.raises(fuchsian.ClaimError, match="centre"):
        fuchsian.verify(fuchsian.Record(data))


@pytest.mark.parametrize(
    ("field", "text"),
    [
        ("2.2.13.1", "(3 - sqrt(13))/2"),
        ("Q(sqrt2, sqrt3)", "1 + sqrt(6)"),
        ("Qzeta29+", "zeta29^14 + zeta29^-14"),
        ("Qzeta32+", "2 - (zeta32^7 + zeta32^-7)"),
        ("3.3.229.1", "w^2 - 1"),
    ],
)
def test_short_forms_are_found_and_read_back(field, text):
    element = read_field(field).element(text)
    assert short_text(element) == text


def test_a_long_summary_has_a_short_and_a_full_form(run):
    a = str(fuchsian.algebras(cyclotomic=101)[0].algebra.a)
    brief, full = (run("algebra", "--cyclotomic", 101, *flag).out for flag in ([], ["--full"]))
    assert a not in brief and a in full and "characters" not in full
    short = brief.split("in short")[1].split(", -1)")[0].strip()[1:]
    assert str(read_field("Qzeta101+").element(short)) == a
