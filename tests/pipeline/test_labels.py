"""A group keeps the label, and the generators g1, g2, ..., under which a release stored it."""

from pathlib import Path

import pytest

import fuchsian

DATA = Path(__file__).parent.parent / "data"
OLD, NEW, RATIONAL = "format-1.db", "version-0.2.db", {"a": 3, "b": -1}


@pytest.mark.parametrize(
    ("catalog", "label", "options"),
    [
        (OLD, "e5d5D180a", {"takeuchi": "T2"}),
        (OLD, "2.2.5.1-D4-N9-9e39e5d2", {"field": "x^2-x-1", "a": "x-1", "b": -1, "level": 3}),
        (OLD, "14.14.xa21a839a-free-0c1fd95f", {"degree": 14, "free": True}),
        (NEW, "1.1.1.1-D6-f7f051bd-atkin-lehner", RATIONAL | {"group": "atkin-lehner"}),
        (NEW, "1.1.1.1-D6-f7f051bd-P2-9abefd", RATIONAL | {"principal": 2}),
        (NEW, "1.1.1.1-D6-f7f051bd-sub5eaa8178", RATIONAL | {"generators": ["2+i", "2+3*j+2*k"]}),
        (NEW, "3.3.229.1-D1-33345c15-t2-7a3384", {"field": "x^3-4x-1", "a": "x-1", "b": "-3"}),
        (NEW, "triangle-3-3-10", {"triangle": (3, 3, 10)}),
        (NEW, "3.3.49.1-thin-11453431", {"degree": 3, "thin": True}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_group_is_the_one_that_was_stored(catalog, label, options):
    record, stored = fuchsian.group(**options), fuchsian.load(DATA / catalog, label)
    assert record.label == label
    assert record.data["group"]["generators"] == stored.data["group"]["generators"]
