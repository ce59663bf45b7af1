"""Records whose every figure is right, but which choose what a code's prover must not."""

import pytest

import fuchsian
from fuchsian.catalog.writing import group_record
from fuchsian.codes.codebooks.ranked import RankedCode
from fuchsian.codes.orbit.frames import first_placement
from fuchsian.codes.orbit.placement import Placement
from fuchsian.domains.graphs.growth import Ball


@pytest.fixture
def forged(monkeypatch):
    """`forged(make)` is the record that `make()` writes when nothing is proved."""

    def record(make):
        with monkeypatch.context() as patch:
            patch.setattr("fuchsian.catalog.writing.prove", lambda record: [])
            return fuchsian.Record(make().data)

    return record


def ranked_record(group, size, objective="depth", frame=None):
    start = first_placement(group.domain, group, None)
    code = RankedCode(Placement(group.domain, start.center, frame or start.frame), group, size)
    choices = {"size": size, "objective": objective}
    return group_record(group, (code, Ball(group.domain, 1).graph(1j), choices))


def test_the_printed_words_at_another_centre_are_not_the_paper_s(forged):
    moved = fuchsian.group(takeuchi="T2", center="0.1+i").group
    record = forged(
        lambda: fuchsian.code(moved.moved(None, moved.domain), objective="printed", size=4)
    )
    with pytest.raises(fuchsian.ClaimError, match="not the paper's"):
        fuchsian.verify(record)


def test_a_ranked_code_needs_sides_with_no_relation(forged):
    group = fuchsian.group(a=3, b=-1, generators=["2+i", "2+3j+2k"]).group
    assert group.signature.is_free and group.domain.relations
    with pytest.raises(fuchsian.ClaimError, match="ping-pong"):
        fuchsian.verify(forged(lambda: ranked_record(group, 2**32)))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((16, "margin"), "listed unless"),
        ((2**32, "distance", [["2", "0"], ["0", "1"]]), "not those chosen"),
    ],
)
def test_a_ranked_code_is_large_and_at_the_first_placement(forged, arguments, cause):
    group = fuchsian.group(degree=2, free=True).group
    assert "points" in fuchsian.verify(fuchsian.Record(ranked_record(group, 2**32).data))
    with pytest.raises(fuchsian.ClaimError, match=cause):
        fuchsian.verify(forged(lambda: ranked_record(group, *arguments)))
