"""The array forms that large codes use, against one ball, pair or quaternion at a time."""

from itertools import combinations

import numpy as np
import pytest
from flint import acb, arb
from hypothesis import given
from hypothesis import strategies as st

import fuchsian
from fuchsian.algebra.balls import precision
from fuchsian.algebra.expressions.parsing import polynomial_text
from fuchsian.codes.metrics.closest_pairs import closest_pairs
from fuchsian.codes.metrics.measured import point_text
from fuchsian.codes.orbit.fixed_point import Cloud
from fuchsian.domains.graphs.numbering import Numbering

SUBJECTS = {
    "T2": {"takeuchi": "T2", "size": 600},
    "long words": {"degree": 3, "size": 400},
    "past doubles and int64": {"degree": 8, "free": True, "size": 3000},
}


@pytest.fixture(scope="module", params=SUBJECTS)
def code(request):
    return fuchsian.code(**SUBJECTS[request.param], objective="depth").code


def test_every_point_is_within_the_bound_and_rounded_as_its_ball_is(code):
    cloud = Cloud(code.orbit, code.paths)
    with precision(code.orbit.bits):
        for k in range(code.size // 2):
            ball = cloud.ball(k)
            assert abs(ball * arb(2) ** cloud.bits - acb(cloud.x[k], cloud.y[k])) < cloud.error
            assert tuple(code.texts[k]) == point_text(ball, code.metrics)


def test_just_the_paths_of_reduction_are_proved(code):
    orbit, generator = code.orbit, np.random.default_rng(0)
    words = [tuple(w) for w in generator.integers(len(orbit.side_bits), size=(300, 4)).tolist()]
    with precision(orbit.bits):
        truth = [tuple(orbit.reducer.path(orbit.in_chart(w), 40)) == w for w in words]
    assert Cloud(orbit, words).proved.tolist() == truth and 0 < sum(truth) < len(truth)


def test_elements_are_the_products_of_their_words(code):
    texts = dict(code.element_texts())
    for k in range(0, code.size // 2, 7):
        assert code.elements[k] == (element := code.element(k))
        assert texts[k] == list(map(polynomial_text, element.polys))


@given(st.lists(st.tuples(st.integers(0, 40), st.integers(-40, 40)), min_size=1, unique=True))
def test_the_closest_pair_is_found(pairs):
    points = [complex(*pair) for pair in pairs]
    points += [-z for z in points]
    found = closest_pairs(*np.array(pairs, object).T * 10**30, 0)
    least = min(abs(z - w) for z, w in combinations(points, 2))
    assert min(abs(points[j] - points[k]) for j, k in found) == pytest.approx(least)


ROWS = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=1)


@given(st.integers(1, 30), st.lists(ROWS, max_size=4))
def test_rows_are_numbered_as_a_dict_would(room, batches):
    numbering, numbers = Numbering(room, 2), {}
    for rows in batches:
        new = []
        for k, row in enumerate(rows):
            if row not in numbers and len(numbers) < room:
                numbers[row] = len(numbers)
                new.append(k)
        assert numbering.add(keys := np.array(rows, np.int32)).tolist() == new
        assert numbering.find(keys).tolist() == [numbers.get(row, -1) for row in rows]
