"""A maximal order, built prime by prime with no choice left to chance."""

from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.algebra.quaternions.local import local_structure
from fuchsian.support import limits
from fuchsian.support.errors import LimitError
from fuchsian.support.progress import checkpoint

from .lattice import span
from .order import LatticeOrder


def check_maximal_degree(degree: int) -> None:
    if degree > limits.LATTICE_DEGREE:
        raise LimitError(
            f"maximal and Eichler orders are limited to degree {limits.LATTICE_DEGREE}; "
            "use --order natural"
        )


def maximal_order(algebra: QuaternionAlgebra) -> LatticeOrder:
    """A maximal order that contains the natural order; always the same one."""
    check_maximal_degree(algebra.field.degree)
    algebra.field.check_integers()
    if not algebra.ramification.known:
        raise LimitError(f"no maximal order is available: {algebra.ramification.reason}")
    _, i, j, _ = algebra.basis
    generators = list(algebra.basis)
    for prime in algebra.ramification.symbols:
        checkpoint("enlarging the order")
        generators += local_structure(i, j, prime)[1]()
    return LatticeOrder(span(generators))
