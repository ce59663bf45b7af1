"""SageMath, for `load`. The script means the same with and without the preparser."""

import re
from collections.abc import Iterable, Iterator

from fuchsian.catalog.record.record import Record

from .contents import Contents
from .syntax import Syntax, caution, remarks

_SAGE = Syntax("None", power="**", constant="QQ({})", scalar="F({})", mixed="({})")
_REMARKS = remarks(
    "#",
    "Written by fuchsian, for load() in SageMath. An error means that a check failed.",
    "The names and helpers below mean the last record, and after use_record(k) the k-th, from 1.",
    "`records` holds each one as a dict of those names.",
    "The group acts at the embedding `split_place`, which sends w into `split_root`.",
)
_PREAMBLE = '''\
from sage.algebras.quatalg.quaternion_algebra import QuaternionAlgebra
from sage.matrix.constructor import matrix
from sage.rings.complex_mpfr import ComplexField
from sage.rings.number_field.number_field import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

records = []


def use_record(k):
    if not 1 <= k <= len(records):
        raise ValueError("fuchsian: the records are numbered from 1 to " + str(len(records)))
    globals().update(records[k - 1])


def quaternion(*coordinates):
    return A([F(c) for c in coordinates])


def prime_ideal(p, x):
    return QQ(p).numerator() if F is QQ else F.ideal(p, x)


def plane_point(x, y):
    return ComplexField(4 * working_digits)(QQ(x), QQ(y))


def real_matrix(q):
    """The matrix by which an element acts on the half-plane."""
    fuchsian_check(q.parent() is A, "this element belongs to another record; call use_record")
    x, y, z, t, s, c = (fuchsian_value(v, split_place(w)) for v in (*q.coefficient_tuple(), a, b))
    s = s.sqrt()
    return matrix([[x + y * s, z + t * s], [c * (z - t * s), x - y * s]])


def presented_group(record=None, standard=False):
    """The finitely presented group of a record that has a domain."""
    from sage.groups.free_group import FreeGroup

    record, prefix = record or globals(), "standard_" if standard else ""
    free = FreeGroup(len(record[prefix + "gens"]), "g")
    return free / [free(word) for word in record[prefix + "relations"]]


def quaternion_order(record=None):
    """A record's order. Sage needs a basis over Z_F, so the order must be free."""
    record = record or globals()
    field, algebra, basis = record["F"], record["A"], record["order_basis"]
    if len(basis) > 4:
        nf, rows = field.pari_nf(), matrix(field, [q.coefficient_tuple() for q in basis])
        columns, ideals = nf.nfhnf([rows.transpose(), [1] * len(basis)])
        last, *others = (algebra([field(c) for c in column]) for column in columns)
        basis, (first, *ideals) = [], map(field.ideal, ideals)
        for q, second in zip(others, ideals):  # Steinitz: a + b is isomorphic to Z_F + ab
            s, t = first.gens()[0], second.gens()[0]
            t *= field(nf.idealcoprime(t * ~second, s * ~first))
            e = (s * ~first).element_1_mod(t * ~second)
            basis.append(s * last + t * q)
            last, first = e / s * q - (1 - e) / t * last, first * second
        if not first.is_principal(proof=False):
            raise ValueError("fuchsian: the order is not free over Z_F; use order_basis")
        basis.append(first.gens_reduced(proof=False)[0] * last)
    return algebra.quaternion_order(basis, check=False)


def fuchsian_check(holds, claim):
    if not holds:
        raise ValueError("fuchsian: " + label + ": " + claim)


def fuchsian_value(x, root):
    reals = RealField(4 * working_digits)
    return reals(x) if F is QQ else x.polynomial()(reals(root))


def fuchsian_split_place():
    roots = [w] if F is QQ else F.polynomial().roots(AA, multiplicities=False)
    named = [root for root in roots if split_root[0] < root < split_root[1]]
    fuchsian_check(len(named) == 1, "the interval does not isolate a root")
    split = [root for root in roots if max(fuchsian_value(a, root), fuchsian_value(b, root)) > 0]
    fuchsian_check(
        len(split) == split_count and fuchsian_value(a, named[0]) > 0,
        "the algebra does not split at these real places",
    )
    return F.embeddings(AA)[0] if F is QQ else F.hom(named, AA, check=False)


def fuchsian_spells(word, letters, value=1):
    q = A(value).conjugate()
    for k in word:
        q *= letters[k - 1] if k > 0 else letters[-k - 1].conjugate()
    return q != 0 and q == q.conjugate()


def fuchsian_check_order():
    if len(order_basis) == 4:
        index = matrix(F, [q.coefficient_tuple() for q in order_basis]).det().norm()
    else:
        flat = lambda qs: matrix(QQ, [[t for c in q.coefficient_tuple() for t in c] for q in qs])
        basis = flat(order_basis)
        index = basis.det() * (F.polynomial().discriminant() / F.discriminant()) ** 2
        inside = not gens or (flat(gens + elements) * ~basis).denominator() == 1
        fuchsian_check(inside, "an element is not in the order")
    found = abs((4 * a * b).norm() * index)
    fuchsian_check(found == order_discriminant, "the order has another discriminant")


def fuchsian_checks():
    if order_basis:
        fuchsian_check_order()
    found = {q.reduced_norm() for q in gens + elements}
    fuchsian_check(found == set(norms), "a norm is not as stated")
    for word in relations or []:
        fuchsian_check(fuchsian_spells(word, gens), "a relation fails")
    for word in standard_relations:
        fuchsian_check(fuchsian_spells(word, standard_gens), "a standard relation fails")
    for word, q in zip(code_words, elements):
        fuchsian_check(fuchsian_spells(word, gens, q), "a word is not its element")
    if signature:
        euler = 2 - 2 * signature[0] - signature[2] - cusps
        holds = len(relations) - len(gens) + 1 == euler
        fuchsian_check(holds, "the signature is not the presentation's")

'''


def chunks(records: Iterable[Record]) -> Iterator[str]:
    yield _REMARKS + _PREAMBLE
    yield from (caution("#", record) + _block(Contents(record)) for record in records)


def _block(c: Contents) -> str:
    rational = c.degree == 1
    names = {
        "label": f'"{c.label}"',
        "F": "QQ" if rational else f'NumberField({_SAGE.value(c.field.modulus)}, "w")',
        "w": f"QQ({c.field.generator})" if rational else "F.gen()",
        "a": f"F({_SAGE.value(c.algebra.a)})",
        "b": f"F({_SAGE.value(c.algebra.b)})",
        "A": "QuaternionAlgebra(F, a, b)",
        "working_digits": str(c.digits),
        "split_root": f"({_SAGE.values(c.interval)})",
        **_SAGE.definitions(c),
        "split_place": "fuchsian_split_place()",
    }
    if not c.domain:
        names["relations"] = "None"
    assignments = "".join(f"{name} = {value}\n" for name, value in names.items())
    # Python refuses a literal of more than 4,300 digits.
    assignments = re.sub(r"[0-9]{4000,}", r'QQ("\g<0>")', assignments)
    return f"""
w = PolynomialRing(QQ, "x").gen()
{assignments}fuchsian_checks()
records.append(dict({", ".join(f"{name}={name}" for name in names)}))
"""
