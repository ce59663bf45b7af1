"""The search for the sides of a subgroup of finite index. It proposes; `certify` decides.

The subgroup is given by the action of the whole group on its cosets. For each coset we find the
tile of the whole group that is nearest to the centre. A step from one of these tiles onto another
tile of a coset gives an element of the subgroup, and these generate it (Schreier). They are nearly
its sides, so the pairing has little left to do.
"""

import random
from collections.abc import Callable, Sequence

import numpy as np
from flint import acb
from numpy.typing import NDArray

from fuchsian.algebra.balls import precision
from fuchsian.algebra.lattices import integer_rows
from fuchsian.algebra.orders.lattice import Lattice
from fuchsian.algebra.orders.order import LatticeOrder
from fuchsian.algebra.orders.short_vectors import Floats
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.domain import Domain
from fuchsian.domains.hyperbolic import act
from fuchsian.domains.words import evaluate
from fuchsian.support.compiled import kernel
from fuchsian.support.progress import checkpoint

from .polygon import ThinCentre
from .rows import multiply
from .unit_polygon import UnitPolygon

Table = NDArray[np.int64]
# For each element g, the permutation Γx ↦ Γxg of the right cosets. Coset 0 is the subgroup Γ.
CosetAction = Callable[[Sequence[Quaternion]], Table]
_PASSES = 12  # each reaches twice as far as the last


def close_on_cosets(
    polygon: UnitPolygon, whole: Domain, action: CosetAction, more: Sequence[Quaternion] = ()
) -> None:
    """Close the polygon of the group that the subgroup generates with some more elements.

    The whole group has norm 1, and its domain may have any centre. The further elements, such as
    Atkin-Lehner involutions, need not lie in it.
    """
    lattice = polygon.lattices[0]
    with precision(2 * whole.working_bits + 2 * lattice.chart.guard_bits):
        shift = whole.reduce(act(lattice.chart.to_plane(), acb(0, 1)))[1]
    back = shift.conjugate()
    sides = whole.sides if shift.is_scalar() else [back * g * shift for g in whole.sides]
    steps, table = lattice.rows_of(sides), action(sides)
    tiles = _nearest_tiles(steps, table)
    found = []
    for k in whole.generator_sides:
        units = _products(_products(tiles, steps[[k]], False), tiles[table[k]], True)
        found.append(units[np.square(units[:, 1:4]).sum(axis=1) > 1e-6])
    units = np.concatenate(found)
    # Subgroups have longer domains than unit groups of the same area.
    polygon.slack *= max(1, 4 * np.hypot(units[:, 0], units[:, 1]).max() / polygon.reach)
    units = polygon.snapped(units)
    for element in more:  # with the nearest tile of its coset in place of a far one, it is short
        word, remainder = whole.divide(shift * element * back)
        ((coset, *_),) = action([back * evaluate(word, whole.generators) * shift])
        short = _products(tiles[[coset]], lattice.rows_of([back * remainder * shift]), False)
        units = np.concatenate([units, polygon.snapped(short)])
    for _ in range(_PASSES):
        if polygon.absorb(units):
            return
        polygon.slack *= 2
    raise ThinCentre


def _nearest_tiles(steps: Floats, table: Table) -> Floats:
    """Dijkstra's algorithm, on all the tiles below a rising bound at once."""
    count, width = table.shape[1], steps.shape[1]
    tiles, sizes, is_open = np.zeros((count, width)), np.full(count, np.inf), np.zeros(count, bool)
    tiles[0, ::4], sizes[0], is_open[0], bound = 1, 1, True, 1.0
    while len(waiting := np.flatnonzero(is_open)):
        if (least := sizes[waiting].min()) > bound:
            checkpoint(f"walking over the cosets: {np.isfinite(sizes).sum():,} of {count:,}")
            bound = 2 * least
        near = waiting[sizes[waiting] <= bound]
        is_open[near], cosets = False, table[:, near].T.ravel()
        rows = _products(np.repeat(tiles[near], len(steps), axis=0), steps, False)
        reached = np.hypot(rows[:, 0], rows[:, 1])
        nearer = np.flatnonzero(reached < sizes[cosets] * (1 - 1e-9))
        nearer = nearer[np.argsort(reached[nearer], kind="stable")]
        cosets, first = np.unique(cosets[nearer], return_index=True)
        tiles[cosets], sizes[cosets] = rows[nearer[first]], reached[nearer[first]]
        is_open[cosets] = True
    return tiles


@kernel
def _products(left: Floats, right: Floats, invert_right: bool) -> Floats:
    """Row by row. The rows of `right` are repeated as often as is needed."""
    out = np.empty_like(left)
    for k in range(len(left)):
        multiply(left[k], right[k % len(right)], False, invert_right, out[k])
    return out


def residue_action(order: LatticeOrder, ideal: Lattice, elements: Sequence[Quaternion]) -> Table:
    """The action of the sides of the norm-one group on the cosets of the units that are ±1 modulo
    a right ideal. A coset is a residue up to sign: the coordinates on the ideal, modulo 1."""
    modulus = int(ideal.coordinates(order.basis).numer_denom()[1])

    def residues(rows: Sequence[Sequence[int]]) -> Table:
        return np.array([[c % modulus for c in row] for row in rows], np.int64)

    blocks = (ideal.coordinates([x * y for x in ideal.basis]).numer_denom()[0] for y in order.basis)
    basis = np.array([residues(integer_rows(block)) for block in blocks])
    matrices = np.einsum("gk,kij->gij", residues(order.integer_rows(elements)), basis) % modulus
    generator = random.Random(0)
    salt = np.array([generator.getrandbits(62) for _ in order.basis])

    def keys(rows: Table) -> Table:
        return np.asarray(np.minimum(rows @ salt, np.where(rows, modulus - rows, 0) @ salt))

    # Breadth first. A step leads into the same layer, the last one, or a new one.
    layer = residues(integer_rows(ideal.coordinates([order.algebra(modulus)]).numer_denom()[0]))
    recent, count, columns = keys(layer), 1, []
    while len(layer):
        checkpoint(f"listing the cosets: {count:,}")
        images = (layer @ matrices % modulus).reshape(-1, len(salt))
        listed = np.concatenate([recent, keys(images)])
        _, first, places = np.unique(listed, return_index=True, return_inverse=True)
        new = first[is_new := first >= len(recent)]
        numbers = np.where(is_new, count + np.cumsum(is_new) - 1, count - len(recent) + first)
        columns.append(numbers[places[len(recent) :]].reshape(len(elements), -1))
        recent, layer = np.append(recent[-len(layer) :], listed[new]), images[new - len(recent)]
        count += len(new)
    return np.concatenate(columns, axis=1)
