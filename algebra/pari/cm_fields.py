"""Class numbers of the totally imaginary quadratic extensions of a real field."""

from functools import lru_cache
from itertools import count, islice
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_mat

from fuchsian.support.errors import require

from . import polynomial
from .session import instance, question


@lru_cache(maxsize=1)
def _real_field(coefficients: tuple[int, ...], prove: bool) -> Any:
    return _with_class_group(polynomial(fmpz_poly(list(coefficients))), prove)


def _with_class_group(equation: Any, prove: bool) -> Any:
    """PARI's whole certificate also proves the regulator, which costs most and is not needed.

    With the flag 1 it proves that the class group is a quotient of the one that it found.
    """
    field = instance().bnfinit(equation, 1)
    if prove:
        orders = field.bnf_get_cyc()
        primes = (int(p) for p, _ in fmpz(int(field.bnf_get_no())).factor())
        is_proved = field.bnfcertify(1) and all(_loses_no_class(field, orders, p) for p in primes)
        require(is_proved, "genus", "PARI's class group could not be certified")
    return field


def _loses_no_class(field: Any, orders: Any, p: int) -> bool:
    """Whether no class of order p in PARI's group is in truth principal.

    Let its generators g have the orders d, with g^d = (α). If such a class were principal, a
    product of the α with p | d would be a unit times a p-th power. Residue characters of order p
    show that they and the units are independent modulo p-th powers.
    """
    pari, generators = instance(), zip(field.bnf_get_gen(), orders, strict=True)
    powers = (field.idealpow(g, d) for g, d in generators if d % p == 0)
    *units, root = pari.bnfunits(field)[0]
    elements = [*units, *(field.bnfisprincipal(power, 5)[1] for power in powers)]
    elements += [root] * (field.nfrootsof1()[0] % p == 0)
    candidates = (q for q in count(10**4 * p + 1, p) if fmpz(q).is_prime())
    rows = []
    for prime in islice((x for q in candidates for x in field.idealprimedec(q, 1)), 1000):
        residues = field.idealstar(prime, 1, p)
        rows.append([int(pari.ideallog(field, x, residues)[0]) for x in elements])
        if nmod_mat(rows, p).rank() == len(elements):
            return True
    return False


@question
def relative_class_number(
    field: fmpz_poly, trace: fmpq_poly, norm: fmpq_poly, prove: bool = True
) -> fmpq:
    """h(K)/(h(F)·Q). Without `prove`, it rests on the generalised Riemann hypothesis.

    K is F(x), where x has this trace and norm. Either x generates the roots of unity of K, or those
    are ±1 and x has the trace 0. Hasse's unit index Q is 2 if their generator is ε/ε̄ for a unit ε,
    and 1 if not. It is y/ȳ for y = 1 + x in the first case and y = x in the second. So Q is 2
    exactly when the norm of y generates the square of a principal ideal of F.
    """
    pari, t, m = instance(), polynomial(trace), polynomial(norm)
    real = _real_field(tuple(map(int, field.coeffs())), prove)
    equation = pari.rnfequation(real, pari.Polrev([m, -t, 1], "x"))
    extension = _with_class_group(pari.polredbest(equation), prove)
    primes, exponents = pari.idealfactor(real, 2 + t if norm == 1 else m)
    is_square = all(k % 2 == 0 for k in exponents) and not any(
        pari.bnfisprincipal(real, _root(real, primes, exponents), 0)
    )
    return fmpq(int(extension.bnf_get_no()), int(real.bnf_get_no()) * (2 if is_square else 1))


def _root(field: Any, primes: Any, exponents: Any) -> Any:
    pari, root = instance(), 1
    for prime, exponent in zip(primes, exponents, strict=True):
        root = pari.idealmul(field, root, pari.idealpow(field, prime, exponent / 2))
    return root
