"""The search for the sides of a congruence subgroup. It proposes; `certify` decides.

Walk over the tiles of the whole group, nearest first, and keep one tile for each residue modulo
the ideal. A step onto a tile whose residue is taken gives an element of the subgroup, and these
generate it (Schreier). They are nearly its sides, so the pairing has little left to do.
"""

import random

import numpy as np
from flint import fmpq_mat

from fuchsian.algebra.lattices import integer_rows
from fuchsian.algebra.orders.lattice import Lattice
from fuchsian.algebra.orders.order import LatticeOrder
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.algebra.search.cones import Floats
from fuchsian.domains.hyperbolic import Chart
from fuchsian.support.compiled import kernel
from fuchsian.support.errors import UndecidedError
from fuchsian.support.progress import checkpoint

from .lattice import OrderLattice
from .rows import multiply
from .unit_polygon import UnitPolygon

_SHELL = 1.25  # tiles up to this factor farther than the nearest are taken together
_PASSES = 12  # each reaches twice as far as the last


def congruence_sides(
    order: LatticeOrder, ideal: Lattice, sides: list[Quaternion], chart: Chart, area: float
) -> list[Quaternion]:
    """Units that are ±1 modulo the ideal, and seem to bound a polygon of this area.

    The given sides are those of the order's norm-one group, around any centre.
    """
    lattice = OrderLattice(order, chart)
    steps = fmpq_mat(order.integer_rows(sides)) * fmpq_mat(lattice.change).inv()
    units = _schreier_generators(
        lattice, ideal, np.array(integer_rows(steps), float) @ lattice.rows
    )
    polygon = UnitPolygon(lattice, area)
    # Principal subgroups have longer domains than unit groups of the same area.
    polygon.slack *= max(1, 4 * np.hypot(units[:, 0], units[:, 1]).max() / polygon.reach)
    for _ in range(_PASSES):
        if polygon.absorb(units):
            return polygon.elements()
        polygon.slack *= 2
    raise UndecidedError(f"the subgroup's polygon did not close ({polygon.progress()})")


def _schreier_generators(lattice: OrderLattice, ideal: Lattice, steps: Floats) -> Floats:
    residues, width = _Residues(lattice, ideal), len(lattice.rows)
    pending = np.tile([1.0, 0, 0, 0], (1, width // 4))
    tiles: dict[int, Floats] = {}
    found = []
    while len(pending):
        checkpoint(f"walking over the cosets: {len(tiles):,}")
        sizes = np.hypot(pending[:, 0], pending[:, 1])
        near = sizes <= _SHELL * sizes.min()
        shell, pending = pending[near][np.argsort(sizes[near], kind="stable")], pending[~near]
        rows = list(shell)
        owners = [tiles.setdefault(k, x) for k, x in zip(residues.keys(shell), rows, strict=True)]
        is_new = np.array([owner is x for owner, x in zip(owners, rows, strict=True)])
        found.append(_rounded(lattice, _products(shell, np.array(owners), True)[~is_new]))
        starts = np.repeat(shell[is_new], len(steps), axis=0)
        reached = _products(starts, np.tile(steps, (is_new.sum(), 1)), False)
        pending = np.concatenate([pending, _rounded(lattice, reached)])
    units = np.concatenate(found)
    return np.asarray(units[np.hypot(units[:, 1], np.hypot(units[:, 2], units[:, 3])) > 1e-6])


def _rounded(lattice: OrderLattice, rows: Floats) -> Floats:
    return np.asarray(np.rint(rows @ lattice.dual.T) @ lattice.rows)


@kernel
def _products(left: Floats, right: Floats, invert_right: bool) -> Floats:
    out = np.empty_like(left)
    for k in range(len(left)):
        multiply(left[k], right[k], False, invert_right, out[k])
    return out


class _Residues:
    """An element's coordinates on the ideal, modulo 1, are its residue."""

    def __init__(self, lattice: OrderLattice, ideal: Lattice) -> None:
        basis = lattice.order.elements(lattice.change.tolist())
        numerators, denominator = ideal.coordinates(basis).numer_denom()
        self._dual, self._modulus = lattice.dual, int(denominator)
        self._matrix = np.array(
            [[c % self._modulus for c in row] for row in integer_rows(numerators)]
        )
        generator = random.Random(0)
        self._salt = np.array([generator.getrandbits(62) for _ in basis])

    def keys(self, rows: Floats) -> list[int]:
        """A hash of each residue, up to sign."""
        residues = np.rint(rows @ self._dual.T).astype(np.int64) @ self._matrix
        hashes = ((sign * residues % self._modulus) @ self._salt for sign in (1, -1))
        keys: list[int] = np.minimum(*hashes).tolist()
        return keys
