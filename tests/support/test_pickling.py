"""Whatever a user can hold goes through pickle, copy and a process pool."""

import copy
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from operator import attrgetter, methodcaller

import pytest

import fuchsian

# How to get each object from a record, and what to ask of it afterwards.
OBJECTS = {
    "record": (lambda r: r, lambda r: (r.to_json(), r.graph_bytes, r.verified)),
    "field": (attrgetter("field"), lambda f: (f, f.discriminant, f.generator**5)),
    "element": (attrgetter("algebra.a"), lambda a: (a, a.norm(), a.signs())),
    "place": (attrgetter("algebra.split_place"), lambda v: (v, v.interval())),
    "algebra": (attrgetter("algebra"), lambda a: (a, a.split_place, a.real_signs)),
    "quaternion": (lambda r: r.generators[0], lambda g: (g, g * g, g.to_numpy().tolist())),
    "order": (attrgetter("order"), lambda o: (o.kind, o.basis, o.integers(o.basis[1] ** 2))),
    "system": (attrgetter("system"), lambda s: list(map(str, s.polynomials()))),
    "group": (attrgetter("group"), lambda g: (g.signature, g.generators[0] ** 2 in g)),
    "domain": (attrgetter("domain"), lambda d: (d.sides, d.relations, d.word(d.sides[1] ** 3))),
    "word graph": (attrgetter("word_graph"), lambda g: (len(g), g.word(3), g.element(3))),
    "code": (attrgetter("code"), lambda c: (c.metrics, c.decode_precise(c.encode_precise([1, 2])))),
}
FURTHER = {
    "primes": (attrgetter("algebra.ramification.primes"), lambda ps: [(p, p.norm) for p in ps]),
    "triple": (attrgetter("triple"), attrgetter("squares", "generators")),
    "presentation": (lambda r: r.domain.presentation(), attrgetter("generators", "relations")),
    "rates": (lambda r: fuchsian.simulate(r, 20, 100), methodcaller("to_csv")),
}


def asked(name, thing):
    return (OBJECTS | FURTHER)[name][1](thing)


@pytest.fixture(scope="module")
def pool():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        yield executor


def check_travels(name, record, pool):
    thing = (OBJECTS | FURTHER)[name][0](record)
    answer = asked(name, thing)  # which also fills its caches with balls
    sent_back = pool.submit(copy.copy, thing).result()
    for twin in (pickle.loads(pickle.dumps(thing)), copy.deepcopy(thing), sent_back):
        assert asked(name, twin) == answer


@pytest.mark.parametrize("name", OBJECTS)
def test_objects_of_every_kind_of_group(name, record_of_each_kind, pool):
    check_travels(name, record_of_each_kind, pool)


@pytest.mark.parametrize("name", FURTHER)
def test_further_objects(name, t2, pool):
    check_travels(name, t2, pool)


def test_a_code_too_large_to_list(ranked, pool):
    check_travels("code", ranked, pool)


def test_a_catalogue(tmp_path, t2, pool):
    catalog = fuchsian.Catalog(tmp_path / "c.db", create=True)
    assert pool.submit(catalog.store, t2).result() == "stored" and catalog.get("T2").verified


def test_a_code_and_a_domain_still_stand_for_their_records(t2):
    code, domain = pickle.loads(pickle.dumps((t2.code, t2.domain)))
    assert fuchsian.export(code) == fuchsian.export(t2)
    assert fuchsian.group(domain) == fuchsian.group(t2)
    own = fuchsian.Group(fuchsian.QuaternionAlgebra("Q", 3, -1).maximal_order())
    assert fuchsian.group(pickle.loads(pickle.dumps(own.domain))).label == own.label
