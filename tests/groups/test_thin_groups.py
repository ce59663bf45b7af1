"""Thin groups: rate 3n over any field, with codes that doubles resolve."""

import json

import numpy as np
import pytest

import fuchsian


@pytest.mark.parametrize(
    "subject", [{"degree": 2}, {"field": "Q(sqrt2, sqrt3)"}, {"degree": 11}, {"cyclotomic": 37}]
)
def test_the_group(subject):
    record = fuchsian.group(thin=True, **subject)
    assert str(record.group.signature) == "(0; 2,3; 1 funnel)"
    assert record.rate == 3 * record.field.degree and record.data["domain"]["funnels"] == 1
    assert 2 < record.algebra.split_place(record.field(record.data["group"]["trace"])) < 2.01
    assert "density" in fuchsian.verify(fuchsian.Record(json.loads(record.to_json())))


def test_the_label_does_not_depend_on_the_polynomial():
    first, second = (fuchsian.algebras(field=f, thin=True)[0] for f in ("x^2-5", "x^2-x-1"))
    assert first.label == second.label


def test_integers_cross_a_noisy_channel_at_rate_150():
    record = fuchsian.code(degree=50, thin=True, objective="margin")
    code, generator = record.code, np.random.default_rng(0)
    rows = code.to_integers(generator.integers(16, size=200))
    sent = code.encode(code.from_integers(rows))
    scale = np.sqrt(np.mean(np.abs(code.points) ** 2) / 2) * 10 ** (-25 / 20)
    received = sent + scale * generator.standard_normal(400).view(complex)
    assert record.rate == 150 and code.to_integers(code.decode(received)) == rows
    assert len(rows[0]) == 200 and record.system.is_solution(rows[0])


def test_only_a_group_that_is_named_may_split_twice(run):
    data = fuchsian.rate(degree=3, thin=True).data
    assert data["algebra"]["admissible"] is False
    bare = {key: data[key] for key in ("format", "label", "choices", "field", "algebra")}
    with pytest.raises(fuchsian.ClaimError, match="not admissible"):
        fuchsian.verify(fuchsian.Record(bare))
    assert "degree 2" in run("group", "--field", "Q", "--thin").err
    assert "--thin" in run("group", "--degree", 13).err


def test_an_inverse_where_the_index_of_w_is_huge():
    field = fuchsian.algebras(degree=34, thin=True)[0].field
    x = (field.integers.basis[5] + 3) / 7
    assert x.poly.denom() > 2**64 and x * x.inverse() == 1
