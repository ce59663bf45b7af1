"""Fields, ideals and containers as Sage, Magma, Oscar, gp, SymPy and the LMFDB give them.

The ramified primes were computed with gp's nfhilbert.
"""

import json

import numpy as np
import pytest
import sympy
from flint import fmpz, fmpz_poly

import fuchsian
from fuchsian.algebra import pari
from fuchsian.algebra.fields.ideals import ideal_norm
from fuchsian.algebra.text.quaternions import read_quaternion
from fuchsian.algebra.text.typed import read_field

PRINTED = "Number Field in a with defining polynomial x^3 - 4*x - 1 with a = "
X = sympy.Symbol("x")


@pytest.mark.parametrize(
    ("field", "a", "b", "norms", "place"),
    [
        ("K.<a> = NumberField(x^2-5, embedding=-2.2)", "sqrt(5)", "a-4", [11], 1),
        ("K.<a> = NumberField(x^2-5, embedding=2.2)", "sqrt(5)", "a-4", [4], 2),
        ("K.<a> = QuadraticField(5, embedding=-AA(sqrt(5)))", "2phi-1", "a-4", [11], 1),
        ("K, a = embedded_number_field(x^2-5, -2.2)", "4cos(pi/5)-1", "a-4", [11], 1),
        (PRINTED + "-0.2541016883650524?", "3-a^2", -1, [], 2),
        (PRINTED + "-1.860805853111704?", None, None, [], 1),
        ("K, a = number_field(x^2-5)", "1//2*_a + 1//2", -1, [4], 2),
        ("x = polygen(QQ); K.<a> = NumberField(x^2 - x - 3)", "a", -1, [3], 2),
        ("K<a> := NumberField(R![-1, -2, 1, 1]);", "a", -1, [], 3),
    ],
)
def test_algebras_over_pasted_fields(field, a, b, norms, place):
    algebra = fuchsian.algebras(field=field, a=a, b=b)[0].algebra
    assert [prime.norm for prime in algebra.ramification.primes] == norms
    assert algebra.split_place.index + 1 == place


@pytest.mark.parametrize(
    "text",
    [
        "sage: x = polygen(QQ); K.<a> = NumberField(x^3 - x^2 - 2*x + 1)",
        "R.<x> = PolynomialRing(QQ); K.<a> = NumberField(R([1, -2, -1, 1]))",
        "R.<x> = QQ[]\nK.<a> = NumberField(x^3 - x^2 - 2*x + 1)",
        "P.<x> = PolynomialRing(QQ)\ng = P([1, -2, -1, 1])\nF.<a> = NumberField(g)\n"
        "ZF = F.ring_of_integers()",
        "magma: R<x> := PolynomialRing(Rationals()); K<a> := NumberField(x^3 - x^2 - 2*x + 1);",
        "P<x> := PolynomialRing(Rationals());\ng := P![1, -2, -1, 1];\nF<a> := NumberField(g);\n"
        "ZF := Integers(F);",
        "K<a> := NumberField(Polynomial([1, -2, -1, 1]));",
        "Qx, x = polynomial_ring(QQ); K, a = number_field(x^3 - x^2 - 2*x + 1)",
        'julia> Qx, x = QQ["x"]; K, a = number_field(Qx([1, -2, -1, 1]), :a)',
        "K<a> := NumberField(PolynomialRing(Rationals())![1, -2, -1, 1]);",
        "var('x'); K.<a> = QQ.extension(x^3 - x^2 - 2*x + 1)  # the smallest cubic field",
        "(K, a) = number_field(x^3 - x^2 - 2*x + 1; cached=false)",
        "f = a^3 - a^2 - 2*a + 1",
        "K = nfinit(Polrev([1, -2, -1, 1]));",
        "? f = Pol([1, -1, -2, 1], a); K = bnfinit(f, 1)",
        "[a^3 - a^2 - 2*a + 1, [3, 0], 49, 1, [[1, -1.24, -0.44; 1, 0.44, -1.80]], [1, a]]",
    ],
)
def test_whole_snippets(text):
    typed = read_field(text)
    assert typed.field == read_field("3.3.49.1").field and typed.element("a") == typed.root


@pytest.mark.parametrize(
    ("field", "cause"),
    [
        ("NumberField(x^2-5, embedding=0)", "equally near"),
        ("NumberField(x^2-5, embedding=phi0)", "decimal number"),
        ("NumberField(make([1, -2, -1, 1]))", "ambiguous"),
        ("K.<a> = QuadraticField(2); L.<b> = QuadraticField(3)", "'K' is not used"),
        ("K.<sqrt5> = NumberField(x^2-5, embedding=-2.2)", "not the usual sqrt5"),
        (X**2 - 5 / 3, "not exact"),
        (np.array([1, 0, -5]), "expected text"),
    ],
    ids=str,
)
def test_doubtful_fields_are_refused(field, cause):
    with pytest.raises(fuchsian.InputError, match=cause):
        read_field(field)


def test_a_name_for_an_adjoined_number_is_that_number_or_nothing():
    assert read_field("K.<a> = QQ[sqrt(20)]").element("a^2") == 20
    for number in ("2*cos(4*pi/7)", "(1 + sqrt(5))/4"):
        with pytest.raises(fuchsian.InputError, match="'a' has no value"):
            read_field(f"K.<a> = QQ[{number}]").element("a")


def test_a_named_root_is_kept_in_the_record():
    field = "NumberField(x^3+x^2-2x-1, embedding=-1.8)"
    (record,) = fuchsian.algebras(field=field, a="zeta7 + 1/zeta7", b=-1)
    algebra = fuchsian.Record(json.loads(record.to_json())).algebra
    assert algebra.split_place.index == 0
    assert algebra("2cos(2pi/7)") == algebra("i^2") == algebra("x^2 - 2")


@pytest.mark.parametrize(
    ("field", "ideal", "norm"),
    [
        ("y^2-13", "[2, [2, 0]~, 1, 2, 1]", 4),
        ("y^2-13", "[13, [1, 2]~, 2, 1, [1, 6; 2, -1]]", 13),
        ("y^3-4y-1", "[2, [1, 1, 0]~, 1, 1, [0, 1, 2; 1, 0, 1; 1, 1, 0]]", 2),
        ("y^2-13", "[3, 0]~", 9),
        ("x^2-5", "<11, _a + 4>\nNorm: 11\nMinimum: 11\ntwo normal wrt: 11", 11),
        (
            "x^2-5",
            "Ideal of maximal order\n  of norm 11\nwith 2-normal generators [11, _a + 4]",
            11,
        ),
        ("x^2-5", "Principal Prime Ideal of ZF\nGenerator:\n    [3, 0]", 9),
        ("a^2-5", "(Fractional ideal (a))^2 * (Fractional ideal (11, a + 4))", 275),
        ("x^2-5", (11, X + 4), 11),
        ("x^2-5", {3: 2, "x": 1}, 405),
        ("x^2-5", np.int64(3), 9),
        *(
            ("2.2.5.1", one, 1)
            for one in (1, "(1)", "1.1", "[1, 1, 1]", "Fractional ideal (1)", {})
        ),
    ],
    ids=str,
)
def test_pasted_ideals(field, ideal, norm):
    assert ideal_norm(read_field(field).ideal(ideal)) == norm


def test_a_prime_of_gp_that_fits_two_is_refused():
    with pytest.raises(fuchsian.InputError, match=r"type one of \(3, .*\), \(3, "):
        read_field("y^2-13").primes("[3, [0, 2]~, 1, 1, [1, 3; 1, 0]]")


@pytest.mark.parametrize(
    "options",
    [{"principal": "13,w+3"}, {"level": "w"}, {"level": "3*(13, w+3)"}, {"level": [3, 5]}],
    ids=str,
)
def test_a_unit_ideal_in_disguise_is_refused(options):
    with pytest.raises(fuchsian.InputError, match="is the unit ideal"):
        fuchsian.group(degree=3, **options)


@pytest.mark.parametrize(
    "primes",
    [
        lambda: np.array([3, 5]),
        lambda: np.array([3.0, 5.0]),
        lambda: {5, 3},
        lambda: range(3, 6, 2),
        lambda: (p for p, _ in fmpz(15).factor()),
        lambda: sympy.factorint(15),
        lambda: sympy.factorint(15).keys(),
        lambda: pari.vector([3, 5]),
        lambda: pari.vector([15])[0].factor()[0],
    ],
)
def test_primes_in_any_container(primes):
    assert fuchsian.algebras(field="Q", ramified=primes())[0].algebra.discriminant == 15


def test_a_list_of_gps_primes():
    primes = read_field("y^2-13").primes("[[2, [2, 0]~, 1, 2, 1], [5, [5, 0]~, 1, 2, 1]]")
    assert [prime.norm for prime in primes] == [4, 25]


def test_objects_of_other_libraries():
    polynomial = pari.polynomial(fmpz_poly([-1, -4, 0, 1]), "y")
    for field in (polynomial.nfinit(), polynomial.bnfinit()):
        assert read_field(field).element("y^3 - 4y") == 1
    poly = fmpz_poly([-3, 0, 2])
    for field in (2 * X**2 - 3, sympy.Poly(2 * X**2 - 3), poly, pari.polynomial(poly, "x")):
        typed = read_field(field)
        for half in (X, sympy.sqrt(6) / 2, fmpz_poly([0, 1]), typed.root.to_pari()):
            assert typed.element(half) ** 2 * 2 == 3


@pytest.mark.parametrize(("a", "b", "square"), [(-1, 3, 3), ("1/3", -1, 3), (3, -1, 3)])
def test_capitals_are_the_stored_pair(a, b, square):
    algebra = fuchsian.algebras(a=a, b=b)[0].algebra
    assert read_quaternion("I^2", algebra) == square
    assert read_quaternion("i^2", algebra) == algebra.field(a)
    element = algebra(1, 2, 3, 4)
    assert read_quaternion(repr(element), algebra) == element


def test_an_order_in_capitals():
    capitals, small = (
        fuchsian.rate(a=-1, b=3, order_generators=x).order for x in (["I", "3J"], ["j", "3i"])
    )
    assert capitals == small != fuchsian.rate(a=-1, b=3, order_generators=["i", "3j"]).order
