"""Signatures by formula and the smallest algebras, against Voight's table, PARI and the domains."""

import json
from itertools import combinations

import pytest
from flint import fmpq

import fuchsian
from fuchsian.algebra.fields.abelian import abelian_form, l_values
from fuchsian.algebra.fields.primes import primes_above
from fuchsian.algebra.fields.tabulated import labels_of_degree, tabulated_field
from fuchsian.algebra.pari import cm_fields
from fuchsian.algebra.pari.session import conversion, instance
from fuchsian.groups import genus, zeta
from fuchsian.groups.smallest import smallest


def lines(run, *words):
    done = run("signature", *words, "--json")
    assert done.status == 0, done.err
    return [json.loads(line) for line in done.out.splitlines()], done.err


def test_the_smallest_algebras_of_degree_five(run):
    # Voight, Math. Comp. 78 (2009), table 4.5. The second field has five split places.
    found, err = lines(run, "--degree", 5, "--smallest", 7)
    assert [(x["field_discriminant"], x["area_over_pi"], x["elliptic"]) for x in found] == [
        (14641, "5/33", [2, 3, 11]),
        *[(24217, "1/3", [2, 2, 2, 3])] * 5,
        (36497, "2/3", [2, 2, 3, 3]),
    ]
    assert len({x["split_place"] for x in found[1:6]}) == 5 and "is proved complete" in err


def test_the_order_over_q_is_by_area_and_not_by_discriminant():
    primes = [p for p in range(2, 100) if all(p % q for q in range(2, p))]
    areas = [(p - 1) * (q - 1) for p, q in combinations(primes, 2)] + [1 * 2 * 4 * 6, 80, 96]
    found = [3 * x.area_over_pi for x in fuchsian.signature(degree=1, smallest=35)]
    assert found == sorted(areas)[:35]


def test_other_processes_give_the_same_list(monkeypatch):
    alone = [x.data for x in fuchsian.signature(degree=3, smallest=12, level=101)]
    monkeypatch.setattr("fuchsian.support.runner._ALONE_SECONDS", 0)
    monkeypatch.setattr("fuchsian.support.runner.core_count", lambda: 2)
    assert [x.data for x in fuchsian.signature(degree=3, smallest=12, level=101)] == alone


def test_a_list_goes_on_past_what_is_held():
    first, whole = smallest(4, 5), smallest(4, 12)
    assert smallest(4, 7, first.__contains__) == whole[5:]


def test_past_the_table_a_list_says_so(run):
    found, err = lines(run, "--degree", 12, "--smallest", 4)
    areas = [fmpq(x["area_over_pi"]) for x in found]
    assert areas == sorted(areas) and len({x["field"] for x in found}) > 1
    assert "not proved complete" in err


@pytest.mark.parametrize("name", ["x^2-15", "x^2-1000003", "Qzeta9+", "Qzeta35+", "x^3-21x-35"])
def test_zeta_values_are_those_of_pari(name, script):
    field = fuchsian.Field(name)
    polynomial = str(field.polynomial)
    value = script("gp", f"print(bestappr(abs(lfun({polynomial}, -1)), 10^6))")
    assert zeta.field_factor(field) * 2**field.degree / 8 == fmpq(value)


@pytest.mark.parametrize("name", ["x^2-3", "x^2-79", "x^2-210", "Qzeta13+", "x^4-10x^2+1"])
def test_bernoulli_numbers_agree_with_certified_class_groups(name):
    field = fuchsian.Field(name)
    orders = genus.root_orders(field)
    for w in (w for w in orders if not any(m > w and m % w == 0 for m in orders)):
        named = field.polynomial, genus.root_trace(field, w).poly, field(1).poly
        ratio = cm_fields.relative_class_number(*named)
        assert l_values(abelian_form(field), 1, w) == 2**field.degree * ratio / w


def test_a_principal_class_is_not_certified():
    @conversion
    def check(order, p):  # the class group of Q(√-23) has the order 3
        return cm_fields._loses_no_class(
            instance().bnfinit(instance().Pol([1, 0, 23]), 1), [order], p
        )

    assert check(3, 3) and not check(6, 2) and not check(9, 3)


def test_billions_of_cone_points_are_counted(run):
    (found,), _ = lines(run, "--cyclotomic", 61)
    ((order, count),) = found["cone_points"].items()
    assert found["elliptic"] is None and order == "2" and count > 10**9
    assert fmpq(found["area_over_pi"]) == 4 * (found["genus"] - 1) + count


def test_a_huge_level():
    p = 10**30 - 11  # a prime that is 1 modulo 4 and 2 modulo 3
    found = fuchsian.signature(field="Q", ramified=[2, 3], level=p)
    assert found.area_over_pi == fmpq(2 * (p + 1), 3) and found.cone_points == {2: 4}


@pytest.mark.parametrize(("level", "shape"), [(1, "0; 2,3; 1 cusp"), (49, "1; 3,3; 8 cusps")])
def test_the_matrix_algebra(level, shape):
    rationals = fuchsian.Field("Q")
    ideal = {primes_above(rationals, 7)[0]: 2} if level > 1 else {}
    assert str(genus.eichler_signature(rationals, [], ideal)[0]) == f"({shape})"


def test_what_is_assumed_or_unknown_is_said(run, monkeypatch):
    label = list(labels_of_degree(3))[-1]
    (proved,), _ = lines(run, "--field", label)
    monkeypatch.setattr(genus, "_MINKOWSKI_BOUND", 1)
    genus._mass.cache_clear()
    (assumed,), err = lines(run, "--field", label)
    assert assumed == proved | {"assumes_grh": True} and not proved["assumes_grh"] and "GRH" in err
    monkeypatch.setattr(genus, "_CLASS_GROUP_DEGREE", 2)
    genus._mass.cache_clear()
    (found,), err = lines(run, "--field", label)
    assert (found["area_over_pi"], found["genus"]) == (proved["area_over_pi"], None)
    assert found["unknown"] in err and not abelian_form(tabulated_field(label))
    (found,), _ = lines(run, "--field", "x^3 - 100003*x - 1")
    assert found["area_over_pi"] is None and "too large" in found["unknown"]


def test_objects_and_orders_that_are_not_eichler():
    algebra = fuchsian.QuaternionAlgebra(fuchsian.Field("Q"), 3, -1)
    group = fuchsian.Group(algebra.eichler_order(5))
    assert str(fuchsian.signature(group).signature) == "(1; 2,2,2,2)" and not group.has_domain
    assert fuchsian.signature(algebra).elliptic == [2, 2, 3, 3]
    natural = fuchsian.signature(algebra, order="natural")
    assert natural.genus is None
    assert natural.area_over_pi == fuchsian.Group(algebra.natural_order()).domain.area_over_pi


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--field Q --ramified 2", "an even number"),
        ("--field Q --ramified 2 3 --level 9", "prime to the discriminant"),
        ("--degree 3 --smallest 0", "at least 1"),
        ("--smallest 3", "--degree"),
    ],
)
def test_bad_input(run, words, cause):
    done = run("signature", *words.split())
    assert done.status == 2 and cause in done.err
