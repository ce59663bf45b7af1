"""Codes on groups with cusps, and on groups that have no order."""

import numpy as np
import pytest

import fuchsian


@pytest.mark.parametrize(
    ("subject", "objective"),
    [({"modular": True}, "distance"), ({"triangle": [2, 5, "oo"]}, "depth")],
)
def test_a_code_on_a_group_with_a_cusp(subject, objective):
    code = fuchsian.Record(fuchsian.code(**subject, objective=objective).data).code
    assert code.from_integers(code.to_integers(range(16))) == list(range(16))
    samples = np.random.default_rng(0).standard_normal(200).view(complex)
    assert code.decode(samples, "pra").tolist() == code.decode_precise(samples, "pra")
    assert code.decode(code.points, "pra").tolist() == list(range(16))


def test_a_group_with_no_order_has_a_code_but_no_integers():
    matrices = ["[3,0;0,1/3]", "[5/3,4/3;4/3,5/3]"]
    record = fuchsian.Record(fuchsian.code(matrices=matrices, objective="depth").data)
    assert "points" in fuchsian.verify(record) and not record.has("order")
    assert record.code.decode(record.code.points).tolist() == list(range(16))
    with pytest.raises(fuchsian.InputError, match="integ"):
        record.code.to_integers([0])
