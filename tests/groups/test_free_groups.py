"""Free groups in high degree, their precise codes, and density."""

import random
from fractions import Fraction

import pytest

import fuchsian
from fuchsian.domains.proofs.certify import certify_free
from fuchsian.groups.density import check_density, density_certificate


@pytest.mark.parametrize("degree", [1, 2, 3, 14, 30])
def test_a_free_code_round_trips(degree):
    record = fuchsian.Record(fuchsian.code(degree=degree, free=True, objective="depth").data)
    code, indices = record.code, list(range(16))
    assert record.rate == 3 * degree and record.domain.area_over_pi is None
    assert {"density", "domain", "points"} <= set(fuchsian.verify(record))
    assert code.decode_precise(code.encode_precise(indices)) == indices
    assert code.decode_precise(code.encode_precise(indices), "nearest") == indices
    rows = code.to_integers(indices)
    assert all(map(record.system.is_solution, rows)) and code.from_integers(rows) == indices


def test_ping_pong_refuses_generators_whose_half_planes_meet(free):
    centre, (a, b) = free.domain.centre, free.generators
    assert len(certify_free(centre, [a * a, b]).sides) == 4
    # The first two have a relation. The last is free, but its bisectors do not bound a domain.
    for generators in ([a, a * a], [a, b, a * b], [a, a * a * a * b * a]):
        with pytest.raises(fuchsian.ClaimError, match="half-planes meet"):
            certify_free(centre, generators)


def test_arrays_of_doubles_refuse_and_name_the_call(free):
    with pytest.raises(fuchsian.PrecisionError, match="decode_precise"):
        free.code.decode([1j])
    with pytest.raises(fuchsian.PrecisionError, match="encode_precise"):
        _ = free.code.points


def test_128_bit_messages_survive_noise_below_the_margin(ranked):
    code, generator = ranked.code, random.Random(1)
    margin = Fraction(code.metrics["margin"])
    messages = [0, 2**127 - 1, 2**127, 2**128 - 1, *(generator.getrandbits(128) for _ in range(40))]
    noisy = [
        (
            Fraction(x) + margin * Fraction(3, 5),
            Fraction(y) + margin * generator.choice([-4, 4]) / 5,
        )
        for x, y in code.encode_precise(messages)
    ]
    assert code.decode_precise(noisy) == messages
    assert code.from_bits(code.to_bits(messages)) == messages
    assert code.from_integers(code.to_integers(messages[:6])) == messages[:6]
    assert code.depth == 80  # 2·3^79 - 1 < 2^127 ≤ 2·3^80 - 1


def test_ranking_lists_each_reduced_word_once(ranked):
    words = [ranked.code.word(k) for k in range(2 * 3**4 - 1)]
    assert len(set(words)) == len(words) and [len(w) for w in words] == sorted(map(len, words))
    assert len(words[-1]) == 4 and all(
        x != -y for w in words for x, y in zip(w, w[1:], strict=False)
    )


def test_a_users_algebra_is_never_swapped():
    with pytest.raises(fuchsian.LimitError, match="--free"):
        fuchsian.code(cyclotomic=29)
    with pytest.raises(fuchsian.LimitError, match="area"):
        fuchsian.group(field="Q", a=29, b=-37, max_area=100)


def test_the_label_of_a_free_group_ignores_the_polynomial():
    labels = {
        fuchsian.group(field=text, free=True).label for text in ("x^2-5", "x^2-x-1", "x^2+3x+1")
    }
    assert len(labels) == 1


def test_traces_in_a_subfield_are_not_dense(t2):
    gamma = t2.triple.generators[2]
    with pytest.raises(fuchsian.FuchsianError):
        density_certificate([gamma])
    rational = fuchsian.group(field="Q", a=3, b=-1)
    from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra

    wider = QuaternionAlgebra.of_pair(t2.field(3), t2.field(-1))
    lifted = [wider(*(t2.field(c.poly) for c in g.coordinates)) for g in rational.generators]
    with pytest.raises(fuchsian.FuchsianError):
        check_density(lifted, rational.data["group"]["density"])
