"""These are the Hilbert symbols at the primes of 2ab, and no other prime can ramify.

Only the stored primes are used. If they do not exhaust the norms of a and b, the record must say
that the ramification is unknown, and what is left must be a number that is hard to factor.
"""

from fuchsian.algebra.quaternions.local import is_hard_to_factor
from fuchsian.catalog.record import values
from fuchsian.catalog.record.record import Record
from fuchsian.support.errors import require

from .claim import ABSENT, claim, compare

_PRIMES = ("algebra.ramified_primes", "algebra.local_symbols")
_KEYS = [f"{name}{key}" for name in _PRIMES for key in ("", ".p", ".norm", ".generator")]


@claim(" ".join([*_KEYS, "algebra.local_symbols.symbol algebra.unknown_reason"]))
def ramification(record: Record) -> None:
    field, algebra, section = record.field, record.algebra, record.data["algebra"]
    integral = all(field.integers.denominator(x) == 1 for x in (algebra.a, algebra.b))
    require(integral, "ramification", "a and b are not algebraic integers")
    proved, stated = algebra.ramification, section["ramified_primes"]
    symbols = sorted((values.prime(field, q), q["symbol"]) for q in section["local_symbols"])
    require(symbols == sorted(proved.symbols.items()), "ramification", "the local symbols differ")
    marked = proved.known == (stated is not None)
    require(marked, "ramification", "it is wrongly marked as known or unknown")
    reason = ABSENT if proved.known or "unknown_reason" not in section else proved.reason
    compare("ramification", "algebra", section, {"unknown_reason": reason})
    if proved.known:
        primes = sorted(values.prime(field, entry) for entry in stated)
        require(primes == sorted(proved.primes), "ramification", "the ramified primes differ")
    else:
        is_hard = is_hard_to_factor(algebra.a, algebra.b, {prime.p for prime in proved.symbols})
        require(is_hard, "ramification", "it is called unknown, but its primes are easy to find")
        may_be_matrices = field.degree == 1 and -1 not in proved.symbols.values()
        require(not may_be_matrices, "ramification", "it may or may not be a division algebra")
