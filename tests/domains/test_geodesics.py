"""Lengths, systoles, and the closed geodesics and word graphs of groups with cusps."""

import json
import math
import pickle
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from flint import arb

import fuchsian
from fuchsian.domains.geodesics import classes, spectrum
from fuchsian.domains.geodesics.covers import Cover
from fuchsian.domains.geodesics.rounding import NATIVE
from fuchsian.domains.graphs.fingerprints import Fingerprints, _has_integral_traces
from fuchsian.domains.graphs.growth import Ball
from fuchsian.groups.search.covers import cover_of
from fuchsian.support.errors import ClaimError

CUSPED = [
    {"triangle": (2, 5, "oo")},
    {"matrices": ["[1,3;0,1]", "[1,0;3,1]"]},  # with a funnel
    {"matrices": ["[1,3;0,1]", "[1,0;3/2,1]"]},  # with a funnel, and with no order
]


def counts(rows):
    return [(row.trace_squared, row.multiplicity) for row in rows]


def check_words(group, rows):
    for row in rows:
        assert len(set(row.words)) == row.multiplicity
        for word in row.words[:: row.multiplicity // 4 + 1]:
            assert group.isometry(group.evaluate(word)).translation_length == row.length


def test_a_length_is_a_number():
    first, second = (row.length for row in fuchsian.group(a=5, b=2).group.geodesics(3))
    text = "1.92484730023841378999103565369747369254"  # PARI: 2*acosh(3/2)
    assert isinstance(first, arb) and first.overlaps(arb(text, 1e-38))
    assert f"{first:.38f}" == text and f"{first:8.2f}" == "    1.92" == "%8.2f" % first  # noqa: UP031
    assert str(first) == f"{first}" == "1.92484730023841379" and float(first) == float(text)
    assert (round(first, 3), round(first), int(first)) == (1.925, 2, 1)
    assert 1 < first < Fraction(2) < second <= second < Decimal(3) < math.inf > first
    assert first != second and first != text and first != math.nan and max(first, second) is second
    assert first == pytest.approx(1.9248473) and np.array([first], float)[0] == float(first)
    assert len({first, second, pickle.loads(pickle.dumps(first))}) == 2
    assert float(2 * first - second) == pytest.approx(2 * float(first) - float(second))


def test_the_modular_group_has_its_class_numbers(script):
    """The classes of trace t are the forms of each discriminant D with t² - Du² = 4, and they are
    primitive if that is the least solution."""
    printed = script(
        "gp",
        "print(vector(31, k, my(t = k + 2); sumdiv(t^2 - 4, n, my(D = (t^2 - 4)/n, e);"
        "if(issquare(n) && D % 4 < 2, e = quadunit(D);"
        "if(trace(if(norm(e) < 0, e^2, e)) == t, quadclassunit(D).no * if(norm(e) < 0, 1, 2))))))",
    )
    group = fuchsian.group(modular=True).group
    rows = group.geodesics(7)
    assert [(row.trace, row.multiplicity) for row in rows] == [*enumerate(json.loads(printed), 3)]
    check_words(group, rows)


@pytest.mark.parametrize(
    ("options", "length", "expected"),
    [
        ({"field": "Q", "ramified": [2, 1009]}, 5.6, {9: 8, 11: 12, 13: 16}),
        ({"field": "Q", "ramified": [2, 10007]}, 4.2, {3: 4, 5: 8, 7: 8, 8: 8}),
        ({"modular": True, "level": 1009}, 4.7, {3: 2, 4: 4, 5: 4, 6: 6, 7: 4, 8: 8, 10: 12}),
    ],
    ids=str,
)
def test_a_large_domain_has_eichlers_embedding_numbers(options, length, expected):
    """The class numbers of the test above, from PARI, times 1 - {D/p} for each ramified prime, or
    times the number of local embeddings at the level."""
    group = fuchsian.group(**options).group
    rows = spectrum(group.domain, length)
    assert [(row.trace, row.multiplicity) for row in rows] == [*expected.items()]
    check_words(group, rows)


@pytest.mark.parametrize(
    "options",
    [
        *CUSPED,
        {"degree": 3},
        {"degree": 3, "principal": "2"},
        {"modular": True, "level": 12, "center": "2i"},  # on a mirror
        {"field": "Q", "ramified": [2, 3], "center": "0.0001+1.0002i"},
        {"matrices": ["[4,0;0,1/4]", "[3,2;4,3]"]},
    ],
    ids=str,
)
def test_discs_over_the_sides_find_what_the_central_disc_finds(options, monkeypatch):
    domain, found = fuchsian.group(**options).domain, []
    for is_small in (True, False):
        monkeypatch.setattr(classes, "_is_small", lambda *_, answer=is_small: answer)
        found.append(counts(spectrum(domain, 6)))
    assert found[0] == found[1] != []


@pytest.mark.parametrize("kinds", [NATIVE[-1:], ()], ids=["the longest type", "balls"])
def test_each_arithmetic_gives_the_spectrum_of_a_large_domain(kinds, monkeypatch):
    domain = fuchsian.group(field="Q", ramified=[2, 101]).domain
    expected = counts(spectrum(domain, 4))
    monkeypatch.setattr(classes, "NATIVE", kinds)
    assert counts(spectrum(domain, 4)) == expected


def test_too_much_work_is_refused():
    with pytest.raises(fuchsian.LimitError, match="within reach"):
        fuchsian.group(field="Q", ramified=[2, 1009]).group.geodesics(15)
    with pytest.raises(fuchsian.LimitError, match="move the centre"):
        spectrum(fuchsian.group(modular=True, level=19, center="0.5+0.9i").domain, 3)


def test_a_free_group_with_cusps_has_its_necklaces():
    """Each letter of a cyclically reduced word in Γ(2), but for a parabolic, adds to its trace."""
    letters = {
        1: [[1, 2], [0, 1]],
        -1: [[1, -2], [0, 1]],
        2: [[1, 0], [2, 1]],
        -2: [[1, 0], [-2, 1]],
    }
    expected = Counter()
    for word in (word for n in range(2, 8) for word in product(letters, repeat=n)):
        is_reduced = all(word[k] != -word[k - 1] for k in range(len(word)))
        if is_reduced and all(word < word[k:] + word[:k] for k in range(1, len(word))):
            expected[abs(np.linalg.multi_dot([letters[k] for k in word]).trace())] += 1
    rows = fuchsian.group(matrices=["[1,2;0,1]", "[1,0;2,1]"]).group.geodesics(5.3)
    assert [(row.trace, row.multiplicity) for row in rows] == [
        (t, expected[t]) for t in (6, 10, 14)
    ]


@pytest.mark.parametrize("options", CUSPED, ids=str)
def test_the_spectrum_depends_on_neither_centre_nor_arithmetic(options, monkeypatch):
    group = fuchsian.group(**options).group
    rows = group.geodesics(5)
    check_words(group, rows)
    assert len(rows) > 1 and group.systole() == rows[0]
    monkeypatch.setattr(classes, "NATIVE", ())
    assert counts(fuchsian.group(**options, center="0.31+2.7i").group.geodesics(5)) == counts(rows)


@pytest.mark.parametrize(
    ("options", "length"),
    [
        ({"modular": True, "level": 6}, 5),
        ({"modular": True, "gamma1": 5}, 4.5),
        ({"modular": True, "principal": 3}, 6),
        ({"degree": 3, "principal": "2"}, 6),
        ({"degree": 3, "gamma1": "7,w+2", "center": "0.2+0.5i"}, 5),
    ],
    ids=str,
)
def test_a_cover_gives_the_spectrum_of_the_subgroups_own_domain(options, length):
    group = fuchsian.group(**options).group
    assert (cover := cover_of(group))
    rows = spectrum(group.domain, length, cover)
    assert rows and counts(rows) == counts(spectrum(group.domain, length))
    check_words(group, rows)


def test_the_cosets_of_another_subgroup_are_refused():
    first, second = (fuchsian.group(modular=True, level=level).group for level in (14, 15))
    whole = fuchsian.group(modular=True).domain
    with pytest.raises(ClaimError, match="cosets"):
        Cover(first.domain, whole, second.modular_cosets.action(whole.sides), False)


def test_the_hurwitz_surfaces_of_genus_14_have_their_systoles():
    """The values are R. Vogeler's (On the geometry of Hurwitz surfaces, thesis, 2003)."""
    levels = [f"13,w-{r}" for r in range(13) if (r**3 - r**2 - 2 * r + 1) % 13 == 0]
    found = [fuchsian.group(degree=3, principal=level).group.systole() for level in levels]
    assert sorted(map(float, found)) == pytest.approx([5.903, 6.393, 6.887], abs=1e-3)


def test_the_command_finds_the_systole(run, t2):
    fuchsian.export(t2, "json", "t2.json")
    shortest = run("geodesics", "t2.json", "--systole", "--json")
    rows = run("geodesics", "t2.json", "--max-length", 4, "--json").out.splitlines()
    assert shortest.out.splitlines() == rows[:1] and "not verified" not in shortest.err
    assert "not verified" in run("geodesics", "t2.json", "--systole", "--no-verify").err
    for words in ([], ["--systole", "--max-length", 3]):
        assert "either" in run("geodesics", "t2.json", *words).err


@pytest.mark.parametrize("options", [*CUSPED, {"modular": True}], ids=str)
def test_a_word_graph_holds_each_element_once(options):
    domain = fuchsian.group(**options).domain
    level, seen, spheres = [domain.algebra(1)], set(), []
    for _ in range(5):
        level = {g / next(filter(None, g.coordinates)) for g in level} - seen
        seen |= level
        spheres.append(len(level))
        level = [g * side for g in level for side in domain.sides]
    assert np.bincount(Ball(domain, 10**4, 4).graph(1j).distance).tolist() == spheres


def test_a_parabolic_element_is_not_taken_for_the_identity():
    """Its trace is 2 modulo everything, so only its entries can tell it from 1."""
    domain = fuchsian.group(matrices=[f"[1,{2**31 - 1};0,1]", "[0,-1;1,0]"]).domain
    prints = Fingerprints(domain, 1)
    keys = prints.keys(np.concatenate([prints.identity, prints.sides]))
    assert len(np.unique(keys, axis=0)) == len(keys)


def test_traces_are_integral_just_when_there_is_an_order(t2):
    others = (["[3,0;0,1/3]", "[5/3,4/3;4/3,5/3]"], ["[1,3;0,1]", "[1,0;3/2,1]"])
    groups = [t2.group, fuchsian.group(a=35, b=3, group="normalizer").group]
    groups += [fuchsian.group(matrices=matrices).group for matrices in others]
    found = [_has_integral_traces(group.generators) for group in groups]
    assert found == [group.has_order for group in groups] == [True, True, False, False]
