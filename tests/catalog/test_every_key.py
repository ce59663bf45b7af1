"""Change, drop or add any key of a record of any kind: it is refused, or it is still true."""

import copy
import random
import re

import pytest

import fuchsian
from fuchsian.domains.proofs.certify import certify
from fuchsian.groups.density import check_density

DROP = object()


def walk(value, path=()):
    yield path, value
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from walk(value[key], (*path, key))


def one_of_each_key(data, seed):
    """For each key, one of the places where it or an entry of its lists stands."""
    places = {}
    for path, value in walk(data):
        shape = tuple(key if isinstance(key, str) else 0 for key in path)
        places.setdefault(shape, []).append((path, value))
    return list(map(random.Random(seed).choice, places.values()))


def edited(data, path, value):
    data = parent = copy.deepcopy(data)
    for key in path[:-1]:
        parent = parent[key]
    if value is DROP:
        del parent[path[-1]]
    else:
        parent[path[-1]] = value
    return data


def other(value):
    if value is None or isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return value + 1
    if isinstance(value, list):
        return [*value, value[-1] if value else 1]
    bumped = re.sub(r"(?<!\^)[0-9]", lambda digit: str(int(digit[0]) % 9 + 1), value, count=1)
    return bumped if bumped != value else value + " + 1"


def is_accepted(data):
    try:
        fuchsian.verify(fuchsian.Record(data))
    except (fuchsian.ClaimError, fuchsian.InputError):
        return False
    return True


def is_still_true(record, path, data):
    """Whether an edit only swaps one witness for another, by a check apart from the verifier."""
    if path[:2] == ("algebra", "split_root"):
        ends = [record.field(end) for end in data["algebra"]["split_root"]]
        low, high = (end.signs() for end in (record.field.generator - x for x in ends))
        inside = [k for k in range(record.field.degree) if low[k] >= 0 >= high[k]]
        return inside == [record.algebra.split_place.index]
    if path[:2] == ("group", "density"):
        return check_density(record.generators, data["group"]["density"]) is None
    if path[-2:-1] == ("center",) and path[0] in ("domain", "group"):
        # A multiple of the centre, or a point near it, can have the same sides.
        section = data["domain"] if path[0] == "domain" else data["group"][path[1]]
        centre, *sides = (record.algebra(*row) for row in (section["center"], *section["sides"]))
        return section["area_over_pi"] is None or certify(centre, sides).sides == sides
    # A JSON record's graph is grown to the size that it names.
    return path == ("code", "graph_size")


def survivors(record, edits):
    trials = [(path, edited(record.data, path, value)) for path, value in edits]
    assert len(trials) > 10 and is_accepted(record.data)
    return [p for p, data in trials if is_accepted(data) and not is_still_true(record, p, data)]


def changes(data):
    return [(p, other(x)) for p, x in one_of_each_key(data, 1) if not isinstance(x, dict)]


def test_a_changed_value(record_of_each_kind):
    assert not survivors(record_of_each_kind, changes(record_of_each_kind.data))


@pytest.mark.parametrize("name", ["free", "ranked"])
def test_a_changed_value_in_high_degree(name, request):
    record = request.getfixturevalue(name)
    assert not survivors(record, changes(record.data))


def test_a_dropped_key(record_of_each_kind):
    # A record without its rate says less, and nothing false.
    paths = [p for p, _ in one_of_each_key(record_of_each_kind.data, 2) if p not in ((), ("rate",))]
    assert not survivors(record_of_each_kind, [(path, DROP) for path in paths])


def test_an_added_key_is_named(record_of_each_kind):
    data = record_of_each_kind.data
    paths = [path for path, value in one_of_each_key(data, 3) if isinstance(value, dict)]
    assert len(paths) > 10
    for path in paths:
        with pytest.raises(fuchsian.ClaimError, match="surplus"):
            fuchsian.verify(fuchsian.Record(edited(data, (*path, "surplus"), 1)))


def test_a_key_of_another_record(record_of_each_kind, t2, ranked):
    """Keys that the schema knows, in a record where they have no place."""
    data = record_of_each_kind.data
    own = dict(walk(data))
    edits = {
        path: value
        for donor in (t2, ranked, fuchsian.rate(degree=17))
        for path, value in walk(donor.data)
        if path not in own and isinstance(own.get(path[:-1]), dict)
    }
    edits["algebra", "unknown_reason"] = "none"
    edits["choices", "center"] = ["1/7", "2"]
    assert [path for path, value in edits.items() if is_accepted(edited(data, path, value))] == []


def test_values_are_compared_and_not_spellings(record_of_each_kind):
    data = copy.deepcopy(record_of_each_kind.data)
    for section, key in (("field", "discriminant"), ("code", "size"), ("choices", "size")):
        data[section][key] = str(data[section][key])
    data["algebra"]["a"] = f"2*({data['algebra']['a']})/2"
    data["group"]["generators"][0][0] += " + 0"
    data["code"]["metrics"]["data_rate"] = "3.000"
    row = data["rate"]["certificate"]["w_on_integers"][0]
    row[0] = str(row[0])
    if area := data["domain"]["area_over_pi"]:
        data["domain"]["area_over_pi"] = area.replace("/", "0/") + ("0" if "/" in area else "/1")
    assert is_accepted(data)


def test_a_bound_may_be_spelt_in_any_way():
    data = fuchsian.code(degree=1, size=4, objective="depth", max_radius=20).data
    assert data["choices"]["max_radius"] == "20.0"
    assert is_accepted(edited(data, ("choices", "max_radius"), "2e1"))
    assert not is_accepted(edited(data, ("choices", "max_radius"), "21"))
