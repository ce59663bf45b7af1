"""The search for a small algebraic integer t > 2 whose other conjugates lie in (-√3, √3).

Fix n nodes x_j in that interval, and let ω be the product of the x - x_j. A monic polynomial f of
degree n is determined by the numbers y_j in f/ω = 1 - Σ y_j/(x - x_j), and the integer polynomials
form a translated lattice in them. If every y_j is positive, f has a root between each two nodes,
and one more root t near Σ y_j. So we round points with positive coordinates to that lattice.

The nodes decide how fine the lattice is. Chebyshev's nodes make its volume least, but then t must
grow as (2/√3)^n = 1.155^n, because f takes non-zero integer values at 0, ±1 and the other algebraic
integers that lie in the interval with all their conjugates. Nodes that keep away from those points
let f be large there, and t then grows about as 1.11^n. The idea of weighting by such polynomials is
that of the integer Chebyshev problem (Borwein and Erdélyi, 1996).
"""

import heapq
import random
from collections.abc import Iterator
from itertools import chain, count
from math import prod, sqrt

import numpy as np
from flint import arb_mat, fmpz_mat, fmpz_poly

from fuchsian.algebra.balls import midpoint, nearest_integer, precision
from fuchsian.algebra.fields.field import number_field
from fuchsian.algebra.search.cones import Floats, nearest_planes, uniform
from fuchsian.groups.kinds.salem import SalemGroup
from fuchsian.support import limits
from fuchsian.support.progress import checkpoint

_END = sqrt(3)
# By Kronecker's theorem, these are all the irreducible monic polynomials with every root in
# [-√3, √3]. Each has the exponent, per node, of its share in the weight.
_KRONECKER = {
    (0, 1): 0.12, (-1, 1): 0.09, (1, 1): 0.09, (-2, 0, 1): 0.09,
    (-1, -1, 1): 0.1, (-1, 1, 1): 0.1, (-3, 0, 1): 0.065,
}  # fmt: skip
_FACTORS = prod(fmpz_poly(list(q)) for q in _KRONECKER)
# The least traces that longer runs of this search found (`scripts/benchmark_salem.py least`), by
# their polynomials' coefficients from the constant up. They are proved like any other proposal.
_LEAST = {
    11: "1 -4 -13 34 40 -56 -39 36 15 -10 -2 1",
    12: "1 3 -11 -26 37 62 -50 -57 31 22 -9 -3 1",
    13: "-1 0 24 -18 -98 57 141 -68 -91 38 27 -10 -3 1",
    14: "-1 0 32 38 -128 -133 204 169 -160 -100 65 28 -13 -3 1",
    15: "1 -1 -25 30 134 -133 -267 215 255 -166 -126 66 31 -13 -3 1",
    16: "1 1 -30 -34 199 203 -456 -409 494 382 -286 -182 91 43 -15 -4 1",
    17: "-1 0 33 -24 -236 140 636 -302 -835 329 594 -201 -234 70 48 -13 -4 1",
    18: "-1 -5 33 97 -224 -509 644 1131 -944 -1308 779 853 -377 -316 106 62 -16 -5 1",
    19: "1 -2 -43 19 431 -81 -1537 208 2662 -340 -2556 339 1433 -202 -467 70 82 -13 -6 1",
    20: "-3 17 34 -261 -122 1402 151 -3556 61 4957 -363 -4093 422 2054 -248 -615 81 101 -14 -7 1",
}
_NODE_BITS = 20
_BATCH = 1024


def salem_groups(degree: int) -> Iterator[SalemGroup]:
    """Groups by increasing trace, over different fields. The list is not complete."""
    degree = limits.whole_number("the degree of a Salem group", degree, 2, limits.DEGREE)
    discriminants = set()
    known = [fmpz_poly(list(map(int, _LEAST[degree].split())))] if degree in _LEAST else []
    for field in map(number_field, chain(known, salem_polynomials(degree))):
        if field.integers.discriminant not in discriminants:
            discriminants.add(field.integers.discriminant)
            yield SalemGroup.of_trace(field.generator, field.places[-1])


def salem_polynomials(n: int, seed: int = 0) -> Iterator[fmpz_poly]:
    """Irreducible polynomials whose roots seem to lie as wanted, by increasing largest root."""
    generator, last = random.Random(seed), 2.0
    tries = min(48, max(2, 24_000 // n**2))
    lattices = [_Lattice(_nodes(n, generator)) for _ in range(tries)]
    found: list[tuple[float, int, list[float]]] = []
    for bound in (max(2.5, 1.095**n) * 1.1**k for k in count()):
        for k, lattice in enumerate(lattices):
            checkpoint(f"searching for a trace below {bound:,.1f}")
            found += [(t, k, row) for t, row in lattice.candidates(bound, generator) if t > last]
        heapq.heapify(found)
        while found and found[0][0] < bound:
            t, k, row = heapq.heappop(found)
            if t > last * (1 + 1e-11) and (f := lattices[k].polynomial(row)).gcd(_FACTORS) == 1:
                last = t
                yield f


def _nodes(n: int, generator: random.Random) -> list[int]:
    """Numerators of n points that roughly maximise their weighted Vandermonde determinant."""
    grid = np.unique(np.trunc(_END * 2**_NODE_BITS * np.cos(np.linspace(0, np.pi, 30 * n))))
    x = grid / 2**_NODE_BITS
    potential, strength = np.zeros(len(grid)), generator.uniform(n - 10, n)
    for q, share in _KRONECKER.items():
        exponent = max(0.05, share * strength + generator.uniform(-0.5, 0.5))
        potential += exponent * np.log(abs(np.polyval(q[::-1], x)))
    chosen: list[int] = []
    for _ in range(12 * n):  # each point in turn goes to where the others leave the most room
        if len(chosen) == n:
            potential -= np.log(abs(x - x[chosen.pop(0)]) + 1e-30)
        chosen.append(int(potential.argmax()))
        potential += np.log(abs(x - x[chosen[-1]]) + 1e-30)
    return sorted(int(grid[k]) for k in chosen)


class _Lattice:
    """The monic integer polynomials, as the points origin + row·basis in the coordinates y_j."""

    def __init__(self, nodes: list[int]) -> None:
        checkpoint("reducing a lattice of polynomials")
        n, bits = len(nodes), 2 * len(nodes) + 60
        # For f = x^k, y_j = -x_j^k/ω'(x_j).
        slopes = [prod(a - b for b in nodes if b != a) << _NODE_BITS for a in nodes]
        *lower, top = (
            [
                -(a**k << bits + _NODE_BITS * (n - k)) // d
                for a, d in zip(nodes, slopes, strict=True)
            ]
            for k in range(n + 1)
        )
        basis, self._change = fmpz_mat(lower).lll(transform=True)
        with precision(2 * bits):
            near = arb_mat(basis.transpose()).solve(arb_mat([top]).transpose())
        self._shift = fmpz_mat([[-nearest_integer(midpoint(c)) for c in near.entries()]])
        self._basis, self._origin = (
            np.array([[int(c) / 2**bits for c in row] for row in matrix.tolist()])
            for matrix in (basis, fmpz_mat([top]) + self._shift * basis)
        )
        self._x = np.array(nodes) / 2**_NODE_BITS
        ends = np.r_[-_END, self._x, _END]
        between = ends[:-1, None] + np.diff(ends)[:, None] * (0.01, 0.25, 0.5, 0.75, 0.99)
        self._gaps = np.r_[-_END, between.ravel(), _END] - self._x[:, None]

    def candidates(self, bound: float, generator: random.Random) -> list[tuple[float, list[float]]]:
        """The largest root and the row of each polynomial that a batch of roundings finds."""
        spread = 2 + 30 / len(self._x) * uniform(generator, _BATCH, 1)
        targets = np.exp(spread * uniform(generator, _BATCH, len(self._x)))
        # t exceeds Σ y_j by a weighted mean of the nodes.
        sums = (0.8 * bound - 1.5) + (0.4 * bound + 1.5) * uniform(generator, _BATCH, 1)
        targets *= sums / targets.sum(axis=1, keepdims=True)
        rows = nearest_planes(self._basis, targets - self._origin)
        y = rows @ self._basis + self._origin
        # A few y_j may be negative, as long as f still changes sign n - 1 times.
        signs = (y @ (1 / self._gaps) < 1) == (np.sign(self._gaps).prod(axis=0) > 0)
        fits = (signs[:, 1:] != signs[:, :-1]).sum(axis=1) == len(self._x) - 1
        fits &= y @ (1 / (2 - self._x)) > 1 + 1e-9  # f(2) < 0
        rows, first = np.unique(rows[fits], axis=0, return_index=True)
        return list(zip(self._largest_roots(y[fits][first]).tolist(), rows.tolist(), strict=True))

    def _largest_roots(self, y: Floats) -> Floats:
        """By Newton's method on 1/Σ(y_j/(t - x_j)) = 1, whose left side is nearly linear."""
        t: Floats = y.sum(axis=1) + 2
        for _ in range(8):
            gaps = t[:, None] - self._x
            total = (y / gaps).sum(axis=1)
            t = t + total * (total - 1) / (y / gaps**2).sum(axis=1)
        return t

    def polynomial(self, row: list[float]) -> fmpz_poly:
        lower = (fmpz_mat([[int(c) for c in row]]) + self._shift) * self._change
        return fmpz_poly([*lower.entries(), 1])
