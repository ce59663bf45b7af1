"""Magma, for `load`. Written from its handbook, and not run in Magma."""

from collections.abc import Iterable, Iterator

from fuchsian.catalog.record.record import Record

from .contents import Contents
from .syntax import Syntax, caution, remarks

# A function in Magma keeps the values that names had when it was made, so F and A are passed.
_MAGMA = Syntax(
    "false",
    scalar="F ! ({})",
    quaternion="A ! [F | {}]",
    prime="prime_ideal(F, {}, {})",
    point="ComplexField(working_digits) ! [Rationals() | {}, {}]",
    mixed="<{}>",
    integer_list="[Integers() | {}]",
    quaternion_list="[A | {}]",
)
_OBJECTS = ("order", "free_group", "G", "standard_G")
_REMARKS = remarks(
    "//",
    "Written by fuchsian, for load in Magma. An error means that a check failed.",
    "The names below hold the last record; `records` holds each one, with those names as fields.",
    "The group acts where w is the root in the interval `split_root`.",
)
_PREAMBLE = """\
records := [* *];
prime_ideal := function(F, p, x)
    if Degree(F) eq 1 then
        return p;
    end if;
    ZF := MaximalOrder(F);
    return ideal< ZF | ZF ! p, ZF ! x >;
end function;
fuchsian_presented := function(free_group, words)
    presented := quo< free_group | [free_group | free_group ! word : word in words] >;
    return presented;
end function;
fuchsian_spells := function(word, letters, value)
    q := Conjugate(value);
    for k in word do
        q := q * (k gt 0 select letters[k] else Conjugate(letters[-k]));
    end for;
    return not IsZero(q) and q eq Conjugate(q);
end function;
fuchsian_checks := procedure(r)
    prefix := "fuchsian: " cat r`label cat ": ";
    if Degree(r`F) eq 1 then
        values := [[r`w, r`a, r`b]];
    else
        reals := PolynomialRing(RealField(r`working_digits));
        roots := [root[1] : root in Roots(reals ! DefiningPolynomial(r`F))];
        values := [[Evaluate(reals ! Eltseq(t), root) : t in [r`w, r`a, r`b]] : root in roots];
    end if;
    named := [t : t in values | t[1] gt r`split_root[1] and t[1] lt r`split_root[2]];
    error if #named ne 1, prefix cat "the interval does not isolate a root";
    error if named[1][2] le 0 or #[t : t in values | t[2] gt 0 or t[3] gt 0] ne r`split_count,
        prefix cat "the algebra does not split at these real places";
    if #r`order_basis gt 0 then
        error if Abs(Norm(Discriminant(r`order))) ne r`order_discriminant,
            prefix cat "the order has another discriminant";
    end if;
    error if exists{q : q in r`gens cat r`elements | Norm(q) notin r`norms},
        prefix cat "a norm is not as stated";
    error if exists{word : word in r`relations | not fuchsian_spells(word, r`gens, r`A ! 1)},
        prefix cat "a relation fails";
    error if exists{word : word in r`standard_relations
        | not fuchsian_spells(word, r`standard_gens, r`A ! 1)},
        prefix cat "a standard relation fails";
    error if exists{k : k in [1..#r`elements]
        | not fuchsian_spells(r`code_words[k], r`gens, r`elements[k])},
        prefix cat "a word is not its element";
    if #r`domain_sides gt 0 then
        error if #r`relations - #r`gens + 1 ne 2 - 2*r`signature[1] - r`signature[3] - r`cusps,
            prefix cat "the signature is not the presentation's";
    end if;
end procedure;
"""


def chunks(records: Iterable[Record]) -> Iterator[str]:
    yield _REMARKS + _PREAMBLE
    for number, record in enumerate(records):
        yield caution("//", record) + _block(Contents(record), first=not number)


def _block(c: Contents, first: bool) -> str:
    field = f"F := Rationals();\nw := F ! {c.field.generator};"
    if c.degree > 1:
        field = f"""w := PolynomialRing(Rationals()).1;
F<w> := NumberField({_MAGMA.value(c.field.modulus)});"""
    names = {
        "label": f'"{c.label}"',
        "split_root": f"[Rationals() | {_MAGMA.values(c.interval)}]",
        "a": f"F ! ({_MAGMA.value(c.algebra.a)})",
        "b": f"F ! ({_MAGMA.value(c.algebra.b)})",
        "A": "QuaternionAlgebra< F | a, b >",
        "working_digits": str(c.digits),
        **_MAGMA.definitions(c),
    }
    names |= dict.fromkeys(_OBJECTS, _MAGMA.nothing)  # so that none is left from another record
    if not c.field.has_discriminant:  # a prime ideal needs the maximal order
        names["ramified_primes"] = _MAGMA.nothing
    if c.order_basis:
        names["order"] = "Quaternion" * (c.degree == 1) + "Order(order_basis)"
    if c.domain:
        names["free_group"] = "FreeGroup(#gens)"
        names["G"] = "fuchsian_presented(free_group, relations)"
    if c.standard[0]:
        names["standard_G"] = "fuchsian_presented(FreeGroup(#standard_gens), standard_relations)"
    assignments = "".join(f"{name} := {value};\n" for name, value in names.items())
    fields = ", ".join(["F", "w", *names])
    given = ", ".join(f"{name} := {name}" for name in ("F", "w", *names))
    return f"""
{f"fuchsian_format := recformat< {fields} >;" * first}
{field}
{assignments}Append(~records, rec< fuchsian_format | {given} >);
fuchsian_checks(records[#records]);
"""
