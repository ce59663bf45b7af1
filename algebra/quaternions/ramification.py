"""Whether an algebra ramifies as the paper asks."""

from fuchsian.algebra.expressions.display import abridged
from fuchsian.support.errors import InadmissibleError, UndecidedError

from .algebra import QuaternionAlgebra


def check_admissible(algebra: QuaternionAlgebra) -> None:
    """Raise, with the whole ramification in the message, unless the algebra is admissible."""
    if algebra.is_admissible:
        return
    n, split = algebra.field.degree, [v.index + 1 for v in algebra.split_places]
    if len(split) == 1 and not algebra.ramification.known:
        raise UndecidedError(
            f"{algebra} may be the matrix algebra, which is not admissible: over Q only a "
            f"ramified finite prime rules that out, and none was found, as "
            f"{algebra.ramification.reason}"
        )
    if len(split) == 1:
        raise InadmissibleError(
            f"{algebra} is not admissible: it ramifies nowhere, so it is the matrix algebra "
            "and not a division algebra; --modular gives the modular group and its subgroups"
        )
    finite = "at finite primes that were not determined"
    if algebra.ramification.known:
        norms = [abridged(prime.norm) for prime in algebra.ramification.primes]
        finite = f"at finite primes of norm {', '.join(norms)}" if norms else "at no finite prime"
    places = f"{len(split)} of the {n} real places" if n > 1 else "no real place"
    listed = f" (number {', '.join(map(str, split))})" if split else ""
    real = f"{n - len(split)} real place" + "s" * (n - len(split) != 1)
    raise InadmissibleError(
        f"{algebra} is not admissible: it splits at {places}{listed}, "
        f"where exactly one is needed; it ramifies at {real} and {finite}"
    )
