"""Triangle groups. The expected values follow Takeuchi (1977), and were computed in PARI/GP."""

import random
from collections import Counter
from fractions import Fraction

import pytest

import fuchsian
from fuchsian.groups.search.triangles import is_arithmetic
from fuchsian.pipeline.takeuchi import commensurability_class


@pytest.mark.parametrize(
    ("orders", "discriminant", "norms"),
    [
        ((2, 3, 7), 49, []),
        ((2, 4, 6), 1, [2, 3]),
        ((2, 3, 12), 12, [2]),
        ((2, 4, 10), 5, [4]),
        ((2, 5, 8), 1600, [4]),
        ((4, 6, 6), 8, [2]),
        ((5, 5, 15), 1125, [9]),
        ((15, 15, 15), 1125, [5]),
    ],
)
def test_arithmetic_groups(orders, discriminant, norms):
    record = fuchsian.group(triangle=orders)
    assert record.field.discriminant == discriminant and record.data["group"]["arithmetic"]
    assert [prime.norm for prime in record.algebra.ramification.primes] == norms
    assert record.group.signature.elliptic == orders and "admissible" not in record.data["algebra"]


@pytest.mark.parametrize(
    ("orders", "degree", "split"),
    [((2, 3, 13), 6, 2), ((2, 4, 9), 3, 2), ((4, 5, 6), 4, 2), ((11, 11, 11), 5, 2)],
)
def test_groups_that_are_not_arithmetic(orders, degree, split):
    record = fuchsian.group(triangle=orders)
    assert (record.field.degree, len(record.algebra.split_places)) == (degree, split)
    assert record.data["group"]["arithmetic"] is record.data["algebra"]["admissible"] is False
    assert "given up" in str(record) and "density" in fuchsian.verify(record)


def test_takeuchis_list_is_derived():
    records = fuchsian.takeuchi(triangles=True)
    sizes = Counter(map(commensurability_class, records))
    assert (len(records), len(sizes), max(sizes.values())) == (76, 18, 9)
    assert all(record.data["group"]["arithmetic"] for record in records)


# Past degree 16, the elements of (4, 6, 35) lie in no order of the simplest form.
@pytest.mark.parametrize("seed", [*range(10), (4, 6, 35), (6, 10, 14), (14, 21, 42)])
def test_any_triangle_has_its_signature_and_a_code(seed):
    orders = seed
    if isinstance(seed, int):
        orders = tuple(random.Random(seed).choices(range(3, 9), k=2) + [seed % 6 * 2 + 4])
    record = fuchsian.code(triangle=orders, size=16, objective="depth")
    signature, code = record.group.signature, record.code
    assert (signature.genus, signature.elliptic) == (0, tuple(sorted(orders)))
    assert Fraction(str(signature.area_over_pi)) == 2 * (1 - sum(Fraction(1, s) for s in orders))
    assert record.data["group"]["arithmetic"] == is_arithmetic(orders)
    assert code.from_integers(code.to_integers(range(16))) == list(range(16))
    assert "points" in fuchsian.verify(record)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("2 3 6", "Euclidean"),
        ("2 3 5", "spherical"),
        ("2 2 oo", "Euclidean"),
        ("2 3", "three orders"),
        ("2 3 7.5", "whole number"),
        ("1 9 9", "at least 2"),
        ("101 103 107", "limit of 128"),
    ],
)
def test_refusals(run, typed, cause):
    done = run("group", "--triangle", *typed.split())
    assert done.status == 2 and cause in done.err


def test_the_order_of_the_three_does_not_matter():
    assert fuchsian.rate(triangle="7, 2, 3") == fuchsian.rate(triangle=[2, 3, 7])


def test_a_conjugate_of_the_cosine_is_refused():
    data = fuchsian.algebras(triangle=(2, 3, 13))[0].data
    field = fuchsian.Record(data).field
    data["group"]["squares"][2] = str(field.generator**2)  # 2 + 2cos(4π/13)
    with pytest.raises(fuchsian.ClaimError, match="cos"):
        fuchsian.verify(fuchsian.Record(data))
