"""CM points against class numbers."""

import json
import pickle
from itertools import chain, islice

import pytest

import fuchsian
from fuchsian import InputError, LimitError
from fuchsian.forms import cm

# By Eichler's formula, with PARI's class numbers.
COUNTS = [
    ({"a": 3, "b": -1}, {-195: 8, -100: 4, -39: 0}),
    ({"a": 5, "b": 3, "level": 2}, {-60: 4, -15: 4, -1004: 0}),
    ({"field": "w^2-w-1", "a": "w", "b": -1, "level": "-w+6"}, {-4: 2, "-3*w-15": 8}),
    ({"field": "w^2-2", "a": "w", "b": -1}, {-2: 1, "-4*w-24": 4}),
    ({"field": "w^3-w^2-2*w+1", "a": "-w", "b": -1}, {-4: 1, "w^2-24": 9, "w^2-124": 60}),
    ({"modular": True}, {-3: 1, -4: 1, -16: 1, -23: 3, -71: 7, -163: 1}),
]


@pytest.mark.parametrize(("options", "counts"), COUNTS)
def test_counts_and_elements(options, counts):
    group = fuchsian.group(**options).group
    for d, count in counts.items():
        points = group.cm_points(d)
        assert len(points) == len({f"{complex(p):.9f}" for p in points}) == count
        for p in points:
            x, z = p.element, complex(p)
            assert x in group.order and x.trace() ** 2 - 4 * x.norm() == group.algebra.field(d)
            assert group.act(x, z) == pytest.approx(z)
            assert complex(group.domain.reduce(p.point)[0]) == pytest.approx(z)


@pytest.mark.parametrize(
    "options", [{"a": 3, "b": -1, "level": 13}, {"field": "w^2-10", "ramified": "(3, w+1)"}]
)
def test_cone_points_are_the_points_of_roots_of_unity(options):
    group = fuchsian.group(**options).group
    orders = list(group.signature.elliptic)
    assert len(group.cm_points()) == len(orders)
    assert len(group.cm_points(-3)) == orders.count(3) and len(group.cm_points(-4)) <= orders.count(
        2
    )


@pytest.mark.parametrize(
    ("options", "discriminant"),
    [
        ({"a": 3, "b": -1, "level": 25}, -100),
        ({"field": "w^2-3", "ramified": "(2, w+1)"}, -3),
        ({"field": "w^2-3", "ramified": "(3, w)", "level": 2}, -16),
        ({"field": "w^2-10", "ramified": "(3, w+1)"}, -4),
        ({"field": "w^2-6", "ramified": "(3, w)", "level": "w+2"}, "-4*(5+2*w)"),
    ],
)
def test_no_point_lies_beyond_the_formula(options, discriminant):
    """With class numbers, units that are no squares, conductors and prime powers."""
    group = fuchsian.group(**options).group
    quadratic = cm.QuadraticOrder(group.algebra.field(discriminant))
    roots = islice(cm._square_roots(group.order, group.domain, quadratic.d), 25)
    tile, trace = cm._Tile(group.domain), quadratic.trace
    found = {
        frozenset(tile.conjugates(y))
        for y in chain.from_iterable(roots)
        if quadratic.is_optimal((y + trace) / 2, group.order)
    }
    assert len(found) == quadratic.points(group.order)


@pytest.mark.parametrize(
    ("discriminant", "error", "message"),
    [
        (5, InputError, "totally negative"),
        (0, InputError, "totally negative"),
        ("-1/2", InputError, "totally negative integer"),
        (-5, InputError, "square modulo 4"),
        (-(10**30) - 3, LimitError, "too large"),
    ],
)
def test_refusals(discriminant, error, message):
    with pytest.raises(error, match=message):
        fuchsian.cm(fuchsian.group(a=3, b=-1), discriminant)


def test_the_command(run, tmp_path):
    (tmp_path / "g.json").write_text(run("group", "--modular", "--json").out)
    row = json.loads(run("cm", "g.json", "--discriminant", -7, "--json").out)
    assert [abs(float(x)) for x in row["point"]] == pytest.approx([0.5, 7**0.5 / 2])
    assert len(row["element"]) == 4


def test_cone_points_of_matrices_lie_in_their_own_half_plane(run):
    record = fuchsian.group(matrices=["[1,sqrt(3);0,1]", "[0,-1;1,0]"], center="2i")
    points = pickle.loads(pickle.dumps(fuchsian.cm(record)))
    assert list(map(complex, points)) == pytest.approx([1j, (1j - 3**0.5) / 2])
    for point in points:
        assert record.group.act(point.element, complex(point)) == pytest.approx(complex(point))
    fuchsian.export(record, "json", "r.json")
    assert "0 + 1i" in run("cm", "r.json").out
