"""Hecke operators and involutions on the homology of one curve."""

import json
from itertools import combinations
from unittest.mock import Mock

import numpy as np
import pytest

import fuchsian
from fuchsian import InputError
from fuchsian.algebra.fields.primes import primes_above
from fuchsian.forms import correspondences
from fuchsian.forms.hecke import correspondence
from fuchsian.forms.primes import primes_up_to

# From PARI's newforms by Jacquet and Langlands, and from the Eichler-Selberg trace formula.
POLYNOMIALS = [
    ({"a": 6, "b": -13}, 5, "x^3 - 2*x^2 - 8*x + 16"),
    ({"a": 35, "b": 3}, 23, "x^5 + 24*x^4 + 192*x^3 + 512*x^2"),
    ({"field": "w^2-w-1", "a": "w", "b": -1, "level": "-w+6"}, "w+4", "x^2 + 8*x"),
    ({"field": "w^3-w^2-2*w+1", "a": "w^2+w-3", "b": "-w-2"}, "w^2-w+2", "x + 2"),
    ({"modular": True, "level": 37}, 3, "x^2 + 2*x - 3"),
    ({"a": 3, "b": -1}, 5, "1"),
]


@pytest.mark.parametrize(("options", "prime", "polynomial"), POLYNOMIALS)
def test_characteristic_polynomials(options, prime, polynomial):
    group = fuchsian.group(**options).group
    matrix = group.hecke(prime)
    assert str(matrix.charpoly()) == polynomial
    assert matrix.shape == matrix.to_sympy().shape == (2 * group.signature.genus,) * 2
    assert matrix.size == 0 or matrix.to_pari().charpoly() == matrix.charpoly().to_pari() ** 2


@pytest.mark.parametrize(
    "options",
    [
        {"a": 3, "b": -1, "level": 175},
        {"field": "w^2-w-1", "ramified": "2", "level": "3*(2*w-1)"},
        {"field": "w^3-3*w-1", "level": "(w-1)^2*2"},
    ],
)
def test_operators_commute_and_keep_ramanujans_bound(options):
    record = fuchsian.group(**options)
    operators = fuchsian.hecke(record, primes_up_to(record.field, 19))
    for first, second in combinations(operators, 2):
        assert (first.matrix @ second.matrix == second.matrix @ first.matrix).all()
    for operator in operators:
        matrix = operator.matrix
        assert len(matrix) == len(operator.cycles) > 0
        assert operator.name == "T" or np.array_equal(matrix @ matrix, np.eye(len(matrix)))
        for root, _ in operator.charpoly.poly.numer().complex_roots():
            assert root.imag == 0 and not root.real**2 > 4 * operator.norm


def test_an_involution_has_the_genus_of_its_quotient_as_fixed_space():
    group = fuchsian.group(a=35, b=3).group
    quotient = fuchsian.group(a=35, b=3, involutions=["7"]).group
    fixed = (len(matrix := group.hecke(7)) + matrix.trace()) // 2
    assert fixed == 2 * quotient.signature.genus


def test_a_totally_positive_generator_chooses_the_operator():
    """2 + w is a totally positive unit that is no square, and it acts on the curve."""
    group = fuchsian.group(field="w^2-3", ramified="(13, w+4)").group
    first, second = fuchsian.hecke(group, ["4 - w", "(4 - w)*(2 + w)^3"])
    assert second.element_norm / first.element_norm == group.algebra.field("(2 + w)^3")
    assert np.array_equal(first.matrix @ first.matrix, second.matrix @ second.matrix)
    assert not np.array_equal(first.matrix, second.matrix)


def test_a_base_point_on_a_side_is_replaced(monkeypatch):
    """A wrong first choice of sides must be noticed, and not answered from."""
    polygon = correspondences.Bimodule.polygon

    def blunt(self, attempt):
        found = polygon(self, attempt)
        return found if attempt else found._replace(bisectors=found.bisectors * [1.3, 1, 1])

    monkeypatch.setattr(correspondences.Bimodule, "polygon", blunt)
    assert str(fuchsian.group(a=13, b=2).group.hecke(19).charpoly()) == "x^2 - 8*x + 12"


def test_an_interrupted_operator_starts_again(monkeypatch):
    group = fuchsian.group(a=13, b=2).group
    (prime,) = primes_above(group.algebra.field, 19)
    operator = correspondence(group, prime, {}, group.algebra.field(19))
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(operator, "_are_distinct", Mock(side_effect=KeyboardInterrupt))
        operator.representatives()
    with monkeypatch.context() as patch:
        patch.setattr(operator, "_are_distinct", check := Mock(return_value=True))
        assert len(operator.representatives()) == 20 and check.called


def test_refusals():
    with pytest.raises(InputError, match="norm-one group of a maximal or Eichler order"):
        fuchsian.group(a=13, b=2, group="normalizer").group.hecke(3)
    group = fuchsian.group(field="w^2-3", ramified="(13, w+4)").group
    with pytest.raises(InputError, match="another component"):
        group.hecke(primes_above(group.algebra.field, 11)[0])


def test_the_command(run, tmp_path):
    (tmp_path / "g.json").write_text(run("group", "--a", 7, "--b", -1, "--json").out)
    rows = map(json.loads, run("hecke", "g.json", "--primes", 13, 7, "--json").out.splitlines())
    assert [(row["operator"], row["prime"], row["norm"], row["charpoly"]) for row in rows] == [
        ("T", "13", 13, "x + 4"),
        ("W", "7", 7, "x - 1"),
    ]
    assert "[[-2, 0], [0, -2]]" in run("hecke", "g.json", "--primes", 3, "--matrices").out


def test_radicals_are_read_at_the_root_that_the_field_names(run):
    field = "NumberField(x^2 - 5, embedding=-2.2)"  # so sqrt(5) is -x
    record = fuchsian.group(field=field, ramified="4 + x")
    fuchsian.export(record, "json", "r.json")
    for group in (record.group, fuchsian.load("r.json").group):
        operators = fuchsian.hecke(group, ["4 - sqrt(5)", "4 + sqrt(5)"])
        assert [operator.name for operator in operators] == ["W", "T"]
        (point, *_) = group.cm_points("4*sqrt(5) - 16")
        assert point.element.trace() ** 2 - 4 * point.element.norm() == record.field("-4*w - 16")
