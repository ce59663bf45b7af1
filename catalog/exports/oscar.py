"""Oscar, for `include`. Written from its manual; Julia has parsed it, but Oscar has not run it."""

from collections.abc import Iterable, Iterator

from fuchsian.catalog.record.record import Record

from .contents import Contents
from .syntax import Syntax, caution, remarks

_JULIA = Syntax(
    "nothing",
    over="//",
    scalar="F({})",
    mixed="({})",
    integer_list="Int[{}]",
    word_list="Vector{{Int}}[{}]",
    quaternion_list="elem_type(A)[{}]",
)
_REMARKS = remarks(
    "#",
    "Written by fuchsian, for include() in Julia with Oscar. An error means that a check failed.",
    "It needs Hecke 0.38 or later, for conj on quaternions.",
    "`records` holds a named tuple for each record, and include() returns the last.",
    "The group acts at the embedding `split_place`, which sends w into `split_root`.",
)
_PREAMBLE = """\
using Oscar

records = Any[]

function fuchsian_spells(word, letters, value)
    q = conj(value)
    for k in word
        q *= k > 0 ? letters[k] : conj(letters[-k])
    end
    return !iszero(q) && q == conj(q)
end

function fuchsian_presented(letters, words)
    (isempty(letters) || words === nothing) && return nothing
    free = free_group(length(letters))
    relators = elem_type(free)[prod(k -> gen(free, abs(k))^sign(k), word) for word in words]
    return isempty(relators) ? free : quo(free, relators)[1]
end

function fuchsian_order(r)
    count = length(r.order_basis)
    count == 0 && return nothing
    rows = matrix(r.F, count, 4, [c for q in r.order_basis for c in coefficients(q)])
    return order(r.A, sub(pseudo_hnf(pseudo_matrix(rows), :lowerleft, true), count-3:count, 1:4))
end

function fuchsian_checked(r)
    check(holds, claim) = holds || error("fuchsian: ", r.label, ": ", claim)
    low, high = r.split_root
    places = real_embeddings(r.F)
    named = filter(v -> sign(r.w - low, v) > 0 && sign(r.w - high, v) < 0, places)
    check(length(named) == 1, "the interval does not isolate a root")
    check(count(v -> sign(r.a, v) > 0 || sign(r.b, v) > 0, places) == r.split_count
        && sign(r.a, named[1]) > 0, "the algebra does not split at these real places")
    O = fuchsian_order(r)
    if O !== nothing
        # Oscar's discriminant is the square of the reduced one.
        check(norm(discriminant(O)) == ZZ(r.order_discriminant)^2,
            "the order has another discriminant")
        check(all(q -> q in O, vcat(r.generators, r.elements)), "an element is not in the order")
    end
    check(all(q -> normred(q) in r.norms, vcat(r.generators, r.elements)),
        "a norm is not as stated")
    if r.signature !== nothing
        check(all(word -> fuchsian_spells(word, r.generators, one(r.A)), r.relations),
            "a relation fails")
        check(all(word -> fuchsian_spells(word, r.standard_generators, one(r.A)),
            r.standard_relations), "a standard relation fails")
        check(all(k -> fuchsian_spells(r.code_words[k], r.generators, r.elements[k]),
            eachindex(r.elements)), "a word is not its element")
        check(length(r.relations) - length(r.generators) + 1
            == 2 - 2 * r.signature[1] - r.signature[3] - r.cusps,
            "the signature is not the presentation's")
    end
    return (; r..., split_place = named[1], order = O,
        group = fuchsian_presented(r.generators, r.relations),
        standard_group = fuchsian_presented(r.standard_generators, r.standard_relations))
end
"""


def chunks(records: Iterable[Record]) -> Iterator[str]:
    yield _REMARKS + _PREAMBLE
    yield from (caution("#", record) + _block(Contents(record)) for record in records)
    yield "\nlast(records)\n"


def _block(c: Contents) -> str:
    names = _JULIA.definitions(c)
    if not c.field.has_discriminant:  # a prime ideal needs the maximal order
        names["ramified_primes"] = _JULIA.nothing
    if not c.domain:
        names["relations"] = _JULIA.nothing
    # `gens` is a function of Oscar's.
    entries = ",\n  ".join(f"{n.replace('gens', 'generators')} = {v}" for n, v in names.items())
    return f"""
let
  local w, F, a, b, A
  w = polynomial_ring(QQ, "x")[2]
  F, w = number_field({_JULIA.value(c.field.modulus)}, "w")
  a = F({_JULIA.value(c.algebra.a)})
  b = F({_JULIA.value(c.algebra.b)})
  A = quaternion_algebra(F, a, b)
  quaternion(coordinates...) = A([F(c) for c in coordinates])
  prime_ideal(p, x) = ideal(maximal_order(F), ZZ(p), maximal_order(F)(F(x)))
  plane_point(x, y) = AcbField({4 * c.digits})(QQ(x), QQ(y))
  push!(records, fuchsian_checked((; label = "{c.label}", F, w, a, b, A,
  split_root = ({", ".join(f"QQ({_JULIA.value(end)})" for end in c.interval)}),
  {entries})))
end
"""
