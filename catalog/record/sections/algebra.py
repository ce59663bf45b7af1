"""The section `algebra`."""

from typing import Any

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.fields.field import Field, FieldElement
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.algebra.quaternions.coordinates import Coordinates
from fuchsian.algebra.text.typed import field_of_equation
from fuchsian.catalog.record.values import Section, element, prime_entry, whole
from fuchsian.groups.group import Lines
from fuchsian.support import limits
from fuchsian.support.errors import InputError


def write(algebra: QuaternionAlgebra) -> Section:
    place, found = algebra.split_place, algebra.ramification
    section: Section = {
        "a": algebra.a,
        "b": algebra.b,
        "split_root": place.interval(),
        "split_place": place.index + 1,
        "real_signs": algebra.real_signs,
        "ramified_primes": list(map(prime_entry, found.primes)) if found.known else None,
        "local_symbols": [prime_entry(p, symbol=symbol) for p, symbol in found.symbols.items()],
    }
    if not algebra.is_admissible:
        section["admissible"] = False
    if stated := _given_facts(algebra.given):
        section["given"] = stated
    return section if found.known else {**section, "unknown_reason": found.reason}


def _given_facts(given: Coordinates) -> Section | None:
    """The user's polynomial, root and pair, if ours differ by more than the variable's name."""
    stated = {
        "polynomial": given.equation(),
        "a": given.scalar(given.a),
        "b": given.scalar(given.b),
    }
    if given.place not in (None, given.a.field.degree - 1):
        return {**stated, "root": given.place + 1}
    return stated if given.stretch != 1 or given.has_own_pair else None


def _read_given(stated: Any, a: FieldElement, b: FieldElement) -> Coordinates:
    if not isinstance(stated, dict) or not all(
        isinstance(stated.get(key), str) for key in ("polynomial", "a", "b")
    ):
        raise InputError("algebra.given must hold a polynomial, a and b")
    typed = field_of_equation(stated["polynomial"])
    if typed.field != a.field:
        raise InputError("algebra.given.polynomial does not give the field's polynomial")
    pair = [typed.element(stated[key]) for key in "ab"]
    s, t = map(a.field.integers.denominator, pair)
    scaled = [pair[0] * s**2, pair[1] * t**2]
    if scaled not in ([a, b], [b, a]):
        raise InputError("algebra.given is not a and b, swapped or divided by squares")
    name = typed.name if a.field.degree > 1 else None
    place = typed.split_place(stated["root"]).index if "root" in stated else None
    return Coordinates(pair[0], pair[1], typed.root, name, (s, t), scaled != [a, b], place)


def read(section: Section, field: Field) -> QuaternionAlgebra:
    hints = {whole(entry["p"]) for entry in section["local_symbols"]} - {1}
    a, b = (element(field, section[key]) for key in "ab")
    number = limits.whole_number("the split place", section["split_place"], 1, 2**31)
    if number > field.degree or field.places[number - 1].sign(a) <= 0:
        raise InputError("the algebra must split at its split place, with a > 0 there")
    given = _read_given(section["given"], a, b) if "given" in section else None
    return QuaternionAlgebra.of_pair(a, b, hints, True, field.places[number - 1], given)


def prime_text(prime: Section) -> str:
    p, generator, exponent = abridged(prime["p"], 30), prime["generator"], prime.get("exponent", 1)
    name = f"({p})" if generator in ("0", p) else f"({p}, {abridged(generator, 30)})"
    return f"{name}^{exponent}" if exponent > 1 else f"{name} of norm {abridged(prime['norm'], 30)}"


def describe(data: Section, status: str) -> Lines:
    algebra, degree = data["algebra"], data["field"]["degree"]
    finite = ", ".join(map(prime_text, algebra["ramified_primes"] or [])) or "no finite prime"
    if algebra["ramified_primes"] is None:
        finite = f"finite primes unknown: {algebra.get('unknown_reason', '')}"
    others = sum(signs != [-1, -1] for signs in algebra["real_signs"]) - 1
    also = f"{others or 'no'} other{'s' * (others > 1)}"
    given_up = "the paper's condition of one split real place, and with it arithmeticity"
    if not others:
        given_up = "the paper's condition of a division algebra: this is the matrix algebra"
    return [
        ("algebra", f"(a, b) = ({abridged(algebra['a'], 70)}, {abridged(algebra['b'], 70)})"),
        *data.get("other forms", []),
        ("splits at", f"real place {algebra['split_place']} of {degree}, and {also}"),
        *[("given up", given_up)] * (algebra.get("admissible") is False),
        ("ramified at", finite),
    ]
