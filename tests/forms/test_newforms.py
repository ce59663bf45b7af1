"""Newforms against PARI, elliptic curves, genera, and the laws of eigenvalues."""

import json
import pickle
from itertools import product
from math import prod

import numpy as np
import pytest
import sympy

import fuchsian
from fuchsian import InputError, LimitError
from fuchsian.forms import newforms as module
from fuchsian.forms.primes import ideals_up_to, primes_up_to
from fuchsian.groups.genus import eichler_signature

CUBIC = "w^3-w^2-2*w+1"
# A field, a level, primes, and the a_p of every isogeny class of elliptic curves of that conductor
# in the LMFDB (J. Cremona's ecnf-data and its contributors), counted by PARI.
CURVES = [
    (
        "w^2-w-1",
        "(4*w+36)",
        "(5,w+2), (3,3), (11,w-4), (2011,w-736), (89,w+9)",
        [[-2, -2, -6, 70, 1]],
    ),
    (
        "w^2-15",
        "(w)",
        "(2,w+1), (7,w-1), (7,w+1), (2029,w-559), (3,w), (5,w)",
        [[-1, 0, 0, 14, 1, 1], [1, 0, 0, 14, -1, -1], [-1, 0, 0, 14, -1, 1], [1, 0, 0, 14, 1, -1]],
    ),
    (
        "w^2-10",
        "(6,2*w+4)",
        "(3,w-2), (5,w), (13,w-6), (2003,w-689), (3,w+2)",
        [[0, 2, 6, -36, 1], [0, -2, -6, 36, -1]],
    ),
    ("w^3-w^2-3*w+1", "(2)", "(5,w+2), (13,w+3), (17,w-8), (2003,w-714)", [[-2, 6, -6, -60]]),
    (
        "w^3-4*w-1",
        "(w^2+w-5)",
        "(2,w+1), (13,w-5), (23,w+11), (2003,w-540), (2,w^2+w-1), (7,w-3)",
        [
            [2, 1, -1, 26, 1, -1],
            [1, 2, 8, -20, -1, 1],
            [-1, -2, 8, 20, 1, -1],
            [-2, -1, -1, -26, -1, 1],
        ],
    ),
    (
        "w^4-w^3-4*w^2+4*w+1",
        "(2*w^3-8*w+1)",
        "(5,w+1), (3,w^2+w-1), (2,2), (2011,w+335), (31,w-3)",
        [[2, -2, 1, -4, -1], [-2, 2, 1, -4, -1]],
    ),
    (
        "w^6-w^5-5*w^4+4*w^3+6*w^2-3*w-1",
        "(-w^5+w^4+5*w^3-3*w^2-7*w+1)",
        "(13,w+2), (5,w^2-w-3), (5,w^2+2*w-2), (2003,w-69), (53,w+11)",
        [[-2, -5, -8, -33, 1]],
    ),
]


@pytest.mark.parametrize(("field", "level", "primes", "rows"), CURVES, ids=[c[0] for c in CURVES])
def test_rational_forms_are_the_elliptic_curves(field, level, primes, rows):
    forms = fuchsian.newforms(field, level, primes=primes)
    assert sorted([*map(int, f.eigenvalues)] for f in forms if f.dimension == 1) == sorted(rows)


@pytest.mark.parametrize("modular_index", [0, 10**6], ids=["Shimura curve", "modular curve"])
def test_over_q_the_forms_are_paris(modular_index, monkeypatch, script):
    monkeypatch.setattr(module, "_MODULAR_INDEX", modular_index)
    module._space.cache_clear()
    levels = [1, 2, 11, 49, 64, 90, 97, 120, 169, 210, 221, 243, 270]
    program = f"""{{foreach({levels}, N, print([[Vec(charpoly(Mod(lift(a), mfparams(f)[4])))
        | a <- vecextract(mfcoefs(f, 19), [p + 1 | p <- primes(8)])]
        | f <- mfeigenbasis(mfinit([N, 2], 0))]))}}"""
    for level, line in zip(levels, script("gp", program).splitlines(), strict=True):
        forms = fuchsian.newforms("Q", level, max_prime_norm=19)
        ours = [[[*map(int, a.to_pari().charpoly().Vec())] for a in f.eigenvalues] for f in forms]
        assert sorted(ours) == sorted(json.loads(line))


def test_eigenvalues_count_the_points_of_a_curve():
    """y² + xy + y = x³ + (w + 1)x² + wx has this conductor, of norm 41."""
    (form,) = fuchsian.newforms(CUBIC, "2*w^2-3*w-4", max_prime_norm=200)
    for prime, a in zip(form.primes, form.eigenvalues, strict=True):
        if prime.residue_degree == 1:
            p, w = prime.p, int(prime.residue(form.field.generator))
            x, y = np.ix_(range(p), range(p))
            assert a == p - ((y * y + x * y + y - x**3 - (w + 1) * x * x - w * x) % p == 0).sum()


@pytest.fixture(scope="module")
def table():
    return fuchsian.newforms(CUBIC, max_level_norm=220, max_prime_norm=30, jobs=1)


def test_dimensions_add_up_to_the_genera(table):
    field = table[0].field
    for level in ideals_up_to(field, 220):
        copies = (
            prod(max(level.get(p, 0) - f.level.get(p, 0) + 1, 0) for p in {**level, **f.level})
            for f in table
        )
        total = sum(f.dimension * count for f, count in zip(table, copies, strict=True))
        assert total == eichler_signature(field, [], level)[0].genus


def test_eigenvalues_are_totally_real_and_within_ramanujans_bound(table):
    for form in [*table, *fuchsian.newforms("w^2-79", "(2, w+1)*(3, w+1)", max_prime_norm=30)]:
        roots = [complex(root) for root, _ in form.polynomial.poly.numer().complex_roots()]
        assert not any(root.imag for root in roots)
        for (prime, a), root in product(zip(form.primes, form.eigenvalues, strict=True), roots):
            value = np.polyval([float(c) for c in reversed(a.poly.coeffs())], root.real)
            assert value**2 <= 4 * prime.norm


@pytest.mark.parametrize("field", ["w^2-w-57", "w^2-82", "w^2-94"])
def test_the_choice_of_the_algebra_changes_nothing(field, monkeypatch):
    """The fields have class number 3, class number 4, and a unit past four million."""
    level, found = dict.fromkeys(primes_up_to(fuchsian.Field(field), 5)[:2], 1), []
    for prime in level:
        monkeypatch.setattr(module, "discriminant_for", lambda *_, prime=prime: [prime])
        module._space.cache_clear()
        forms = fuchsian.newforms(field, level, max_prime_norm=20)
        found.append([(f.dimension, f.signs, [a.trace() for a in f.eigenvalues]) for f in forms])
    assert found[0] == found[1] != []


def test_a_table_agrees_with_its_levels_and_says_what_it_leaves_out(caplog):
    forms = fuchsian.newforms("x^2-3", max_level_norm=26, max_prime_norm=13, jobs=1)
    assert "left out" in caplog.text
    for form in forms:
        alone = fuchsian.newforms("x^2-3", form.level, max_prime_norm=13)
        assert form in alone


def test_a_form_travels_and_converts(table):
    form = next(form for form in table if form.dimension == 2)
    copy = pickle.loads(pickle.dumps(form))
    assert copy.to_dict() == form.to_dict()
    assert copy.eigenvalue(form.primes[3]) == form.eigenvalues[3]
    polynomial, values = form.to_sympy()
    assert sympy.degree(polynomial) == 2
    assert values == [sympy.sympify(str(a)).expand() for a in form.eigenvalues]
    assert [int(a.trace()) for a in form.to_pari()] == [a.trace() for a in form.eigenvalues]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"field": "x^2-5", "level": 36}, InputError, "degree is even"),
        ({"field": "x^2-5", "level": 1}, InputError, "degree is even"),
        ({"field": "x^2-5", "level": 2, "primes": [11]}, InputError, "not a prime of the field"),
        ({"level": 11, "primes": [4]}, InputError, "not a prime of the field"),
        ({"level": 11, "primes": [2], "max_prime_norm": 5}, InputError, "not both"),
        ({"level": 11, "max_level_norm": 5}, InputError, "either --level"),
        ({"level": 10**9}, LimitError, "genus"),
        ({"level": 11, "primes": [10**9 + 7]}, LimitError, "norm of a prime"),
    ],
)
def test_refusals(options, error, message):
    with pytest.raises(error, match=message):
        fuchsian.newforms(**options)


def test_the_command_keeps_the_order_of_the_primes(run):
    done = run("newforms", "--field", "Q", "--level", 37, "--primes", 5, "37,2", "--json")
    rows = [json.loads(line) for line in done.out.splitlines()]
    assert [row["eigenvalues"] for row in rows] == [["-2", "-1", "-2"], ["0", "1", "0"]]
    assert {(row["level_norm"], row["dimension"], row["polynomial"]) for row in rows} == {
        (37, 1, "e")
    }


def test_a_large_orbit_gives_its_traces_first(run):
    """The traces are those of PARI's mfcoefs for the new space."""
    forms = fuchsian.newforms("Q", 503, primes=[2, 3, 5, 7, 503])
    assert [form.dimension for form in forms] == [1, 1, 1, 3, 10, 26]
    assert [sum(form.eigenvalues[k].trace() for form in forms) for k in range(5)] == [
        1,
        2,
        0,
        4,
        20,
    ]
    for a in pickle.loads(pickle.dumps(forms[-1])).eigenvalues:
        assert a.trace() == a.to_pari().trace()
    shown = run("newforms", "--field", "Q", "--level", "503", "--primes", "2", "503").out
    assert f"traces       {forms[-1].eigenvalues[0].trace()}, 26; --json" in shown
