"""Fields, algebras and orders made from Python, and what a record may say of them."""

import copy
import json
import pickle

import numpy as np
import pytest
import sympy

import fuchsian
from fuchsian.algebra.fields.field import Field
from fuchsian.algebra.fields.standard import field_label, lmfdb_label
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.algebra.search import orders
from fuchsian.catalog.writing import as_record, record_of
from fuchsian.groups.labels import algebra_label

X = sympy.Symbol("x")
CUBIC = "x^3 - 4*x - 1"  # its algebra with no ramified prime has two types of maximal order


@pytest.mark.parametrize("given", ["2x^2 - 3", 2 * X**2 - 3])
def test_the_generator_is_the_users_root(given):
    field = pickle.loads(pickle.dumps(Field(given)))
    assert isinstance(field, Field) and field == Field("w^2 - 6") and field.discriminant == 24
    assert 2 * field.generator**2 == 3 and field("x") == field(X) == field.generator
    assert field.solve("-x^2", 0, 1) == [-field.generator, field.generator]
    algebra = QuaternionAlgebra(field, field.generator, -1)
    assert algebra("i^2") == algebra("x") == field.generator


def test_a_named_root_is_the_split_place():
    field = Field(f"NumberField({CUBIC}, embedding=-1.9)")
    assert QuaternionAlgebra.with_ramification(field, []).split_place.index == 0
    assert QuaternionAlgebra.with_ramification(field, [], split_place=2).split_place.index == 1


@pytest.mark.parametrize(
    ("make", "options"),
    [
        (lambda b: b.maximal_order(), {}),
        (lambda b: b.maximal_order(order_type=2), {"order_type": 2}),
        (lambda b: b.eichler_order((2, X + 1)), {"level": "(2, x+1)"}),
        (lambda b: b.natural_order(), {"order": "natural"}),
        (lambda b: b.order(np.eye(4, dtype=int)), {"order_generators": ["i", "j"]}),
    ],
)
def test_orders_are_those_of_the_command_line(make, options):
    order = make(QuaternionAlgebra(Field(CUBIC), -1, X))
    assert as_record(order) == fuchsian.rate(field=CUBIC, a=-1, b="x", **options)


def test_an_algebra_that_is_not_admissible_has_no_record():
    hamilton = QuaternionAlgebra("Q", -1, -1)
    assert hamilton.discriminant == 2 and hamilton.maximal_order().discriminant_norm == 2
    with pytest.raises(fuchsian.InadmissibleError):
        as_record(hamilton.maximal_order())


def refused(data, cause):
    """The data gets the label that it deserves, so that only the named cause is left."""
    record = fuchsian.Record(data).believed()
    data["label"] = algebra_label(record.algebra, record.order)
    with pytest.raises(fuchsian.ClaimError, match=cause):
        fuchsian.verify(fuchsian.Record(data))


@pytest.mark.parametrize("options", [{}, {"level": "3"}, {"a": "x-1", "b": -3}])
def test_a_second_type_may_not_hide(options):
    data = copy.deepcopy(fuchsian.rate(field=CUBIC, order_type=2, **options).data)
    del data["order"]["type"]
    refused(data, "several types")


def test_a_record_may_not_choose_the_reference():
    """Counted from its own pair, an order may have the other number."""
    for number in (1, 2):
        data = copy.deepcopy(fuchsian.rate(field=CUBIC, a="x-1", b=-3, order_type=number).data)
        own = {"reference": ["w - 1", "-3"], "images": [list("0100"), list("0010")]}
        data["order"]["type"] |= {"number": 3 - number, **own}
        refused(data, "types are counted from")


def test_an_order_of_unknown_type_is_named_by_itself(monkeypatch):
    monkeypatch.setattr(orders, "isomorphism", lambda *_: None)
    algebra = QuaternionAlgebra(CUBIC, "x-1", -3)
    record = as_record(algebra.maximal_order())
    assert "-o" in record.label and "type unknown, one of 2" in str(record)
    assert "order" in fuchsian.verify(fuchsian.Record(json.loads(record.to_json())))
    with pytest.raises(fuchsian.UndecidedError, match="cannot be numbered"):
        algebra.maximal_order(1)


@pytest.mark.parametrize("hidden", [7, 10**29 + 319])
def test_an_easy_prime_may_not_be_called_unknown(hidden):
    data = copy.deepcopy(fuchsian.rate(a=3 * hidden, b=-1, order="natural").data)
    section = data["algebra"]
    section["local_symbols"] = [q for q in section["local_symbols"] if int(q["p"]) != hidden]
    section["ramified_primes"] = None
    refused(data, "easy to find")


def test_a_prime_that_only_b_reveals_may_leave_a_short_factor_of_a():
    p, q = 10**29 + 319, 10**28 + 331
    record = fuchsian.rate(a=3 * p * q, b=-p, order="natural")
    assert "ramification" in fuchsian.verify(fuchsian.Record(json.loads(record.to_json())))


def test_the_kind_of_an_order_needs_the_ramification():
    algebra = QuaternionAlgebra("Q", "3*(10^28+331)*(10^29+319)", -1)
    data = copy.deepcopy(as_record(algebra.natural_order()).data)
    data["order"]["kind"] = "other"
    with pytest.raises(fuchsian.ClaimError, match="its kind is not proved"):
        fuchsian.verify(fuchsian.Record(data))


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("x^2 - 221", "2.2.221.1"),
        ("x^3 - x^2 - 14*x + 23", "3.3.2777.1"),
        ("Qzeta17+", "8.8.410338673.1"),
        ("x^3 - 21*x - 28", None),  # two fields have the discriminant 3969
        ("Qzeta23+", None),
    ],
)
def test_lmfdb_labels(text, label):
    field = Field(text)
    assert lmfdb_label(field_label(field), field.discriminant) == label


def test_the_summary_names_the_field(caplog):
    assert "2.2.221.1" in str(fuchsian.algebras(field="x^2 - 221")[0])
    Field("3.3.2777.1")
    assert "LMFDB" not in caplog.text
    Field("3.3.3969.2")
    assert "the LMFDB may number" in caplog.text


def test_the_matrix_algebra_is_recorded_as_not_admissible():
    order = QuaternionAlgebra("Q", 1, 1).eichler_order(6)
    record = record_of(order.algebra, order, rate=True)
    assert record.data["algebra"]["admissible"] is False and "matrix algebra" in str(record)
    data = copy.deepcopy(record.data)
    del data["algebra"]["admissible"]
    refused(data, "admissible")
    with pytest.raises(fuchsian.InadmissibleError, match="--modular"):
        fuchsian.algebras(a=1, b=1)
