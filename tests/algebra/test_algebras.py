"""Algebras, their ramification and their families, against PARI and the paper."""

import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import isprime, nextprime

import fuchsian
from known import algebra_differences, cases


def norms(record):
    return [prime["norm"] for prime in record.data["algebra"]["ramified_primes"]]


@pytest.mark.parametrize("case", cases("typed_algebras"), ids=lambda case: case["field"])
def test_typed_algebras(case):
    assert not algebra_differences(case)
    assert algebra_differences({**case, "admissible": not case["admissible"]}) == ["admissible"]
    if case["admissible"]:
        (record,) = fuchsian.algebras(**{key: case[key] for key in ("field", "a", "b")})
        assert norms(record) == case["ramified_norms"]


@pytest.mark.parametrize("degree", [1, 2, 3, 4, 5, 6, 8])
def test_ramification_agrees_with_gp(degree, script):
    records = fuchsian.algebras(degree=degree, count=4)
    lines = [f"nf = nfinit({records[0].data['field']['polynomial']});"]
    for record in records:
        a, b = record.algebra.a, record.algebra.b
        lines.append(
            f"print(vecsort([idealnorm(nf, P) | P <- idealfactor(nf, 2*({a})*({b}))[,1]~, "
            f"nfhilbert(nf, {a}, {b}, P) < 0]), "
            f"#[1 | s <- nfeltsign(nf, {a}) + nfeltsign(nf, {b}), s > -2]);"
        )
    assert script("gp", "\n".join(lines)).splitlines() == [f"{norms(r)}1" for r in records]


def test_a_family_is_distinct_and_ordered():
    records = fuchsian.algebras(degree=1, count=6)
    assert [norms(r) for r in records] == [[2, 3], [2, 5], [2, 7], [3, 5], [3, 7], [2, 11]]
    for first, second in itertools.combinations(fuchsian.algebras(degree=3, count=5), 2):
        assert not first.algebra.is_isomorphic(second.algebra)
        assert first.label != second.label


@pytest.mark.parametrize("p", [5, 7, 11, 13, 17, 19, 29, 31, 43])
def test_cyclotomic_algebras_have_the_papers_ramification(p):
    (record,) = fuchsian.algebras(cyclotomic=p)
    q = next(q for q in itertools.count(p + 1, p) if q % 4 == 3 and isprime(q))
    assert record.algebra.b == -1 and record.field.degree == p // 2
    assert norms(record) == ([] if p % 4 == 3 else [q])


@pytest.mark.parametrize(
    "text",
    [
        "x^2-5",
        "t**2 − 5",
        "y² - y - 1",
        "4x^2-2x-1",
        "z^2/6 - 5//6",
        "Q(sqrt5)",
        "Qzeta5+",
        "2.2.5.1",
    ],
)
def test_one_field_however_typed(text):
    assert fuchsian.algebras(field=text)[0].label == fuchsian.algebras(degree=2)[0].label


def test_cyclotomic_subfields_by_name():
    assert fuchsian.algebras(field="Qzeta31+:5")[0].field.discriminant == 31**4


def test_isomorphic_pairs_share_a_label():
    pairs = [(3, -1), (-1, 3), (12, -9), (2, 3), ("1/3", "-1/4")]
    assert len({fuchsian.algebras(field="Q", a=a, b=b)[0].label for a, b in pairs}) == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x^2-4", "reducible"),
        ("x^3-2", "not totally real"),
        ("[1, 0, -5]", "ambiguous"),
        ("x - 9^9^9", "limit|large"),
        ("x^(10^9)", "limit|large"),
        ("__import__('os').system('true')", "."),
        ("(" * 500 + "x" + ")" * 500, "nest"),
    ],
    ids=range(7),
)
def test_bad_fields_are_refused(text, cause):
    with pytest.raises(fuchsian.InputError, match=cause):
        fuchsian.algebras(field=text)


@settings(max_examples=40)
@given(st.lists(st.integers(-30, 30), min_size=24, max_size=24))
def test_quaternion_arithmetic(numbers):
    order = fuchsian.rate(degree=3).order
    p, q = order.elements([numbers[:12], numbers[12:]])
    assert (p * q).norm() == p.norm() * q.norm()
    assert (p * q).conjugate() == q.conjugate() * p.conjugate()
    assert p * p - p.trace() * p + p.norm() == 0
    assert p * q in order and order.integers(p) == numbers[:12]


def test_unknown_ramification_is_said_to_be_unknown():
    hard = nextprime(10**40) * nextprime(3 * 10**41)
    record = fuchsian.rate(field="Q", a=3 * hard, b=-1)
    assert record.data["algebra"]["ramified_primes"] is None
    assert record.order.kind == "natural" and "rate" in fuchsian.verify(record)


def test_a_family_of_one_says_so(caplog):
    assert len(fuchsian.algebras(cyclotomic=7)) == 1 and not caplog.text
    assert len(fuchsian.algebras(cyclotomic=7, count=3)) == 1 and "Qzeta7+" in caplog.text


def test_a_mistyped_prime_is_not_dropped():
    with pytest.raises(fuchsian.InputError, match="unit ideal"):
        fuchsian.algebras(field="3.3.49.1", ramified=["(13, w+3)", "(29, w+4)"])
