"""The Shimura curves of a quaternion algebra, with all their components and levels.

Let G be the group of ideals modulo the elements that are positive at the ramified real places. By
strong approximation the right ideals I of a maximal order, up to multiples, are classed by their
norms in G/G². Each class is a component, with the left order of I and a domain of its own. T_P
leads from I to the I' with P·nrd(I)·nrd(I')·c² trivial for some ideal c, through an element of
c·I'·Ī whose norm generates that product (Voight, Computing automorphic forms on Shimura curves
over fields with arbitrary class number, 2010).

The same with the unit ideal for P gives the symmetries of a component. They come from units, from
ideals c whose square is trivial, and from complex conjugation. Their fixed space holds each form
with trivial central character once.
"""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import accumulate, chain, product
from math import log, prod

import numpy as np
from flint import fmpz_mat

from fuchsian.algebra import lattices
from fuchsian.algebra.fields.field import Field, FieldElement
from fuchsian.algebra.fields.ideals import Ideal, ideal_norm, least_integer
from fuchsian.algebra.fields.primes import Prime, primes_by_norm
from fuchsian.algebra.fields.residues import Ints, ProjectiveLine
from fuchsian.algebra.fields.standard import default_place
from fuchsian.algebra.orders.classes import fundamental_units, positive_generators, ray_classes
from fuchsian.algebra.orders.embedding import Floats
from fuchsian.algebra.orders.ideals import (
    OrderIdeal,
    cyclic_ideal,
    find_norm,
    ramified_places,
    two_sided_ideal,
)
from fuchsian.algebra.orders.lattice import ideal_generators
from fuchsian.algebra.orders.maximal import maximal_order
from fuchsian.algebra.orders.normalizer import square_root
from fuchsian.algebra.orders.splitting import Splitting
from fuchsian.algebra.search.cones import uniform
from fuchsian.algebra.search.pairs import algebra_with_ramification
from fuchsian.groups.group import Group

from .correspondences import Bimodule, Component, Correspondence, Cover, ReducedLattice
from .homology import Homology

_Class = tuple[int, ...]
_Link = tuple[int, int, int]  # the numbers of a source, a target and an ideal c
_KEPT_NORM = 2000  # the words of primes up to it are kept for the next level
_SAMPLES = 1 << 18


def shimura_curve(field: Field, ramified: Sequence[Prime], avoided: int) -> "ShimuraCurve":
    """The curve of level one, ready for every level whose norm divides a power of `avoided`."""
    places = [place for place in field.places if place != default_place(field)]
    cycles, (zero,) = ray_classes(field, [{}], places)
    found: dict[_Class, Prime | None] = {zero: None}
    primes = chain.from_iterable(primes_by_norm(field))
    while len(found) < prod(cycles):
        if avoided % (prime := next(primes)).p and prime not in ramified:
            found.setdefault(ray_classes(field, [{prime: 1}], places)[1][0], prime)
    return _shared_curve(field, tuple(ramified), tuple(filter(None, found.values())))


class ShimuraCurve:
    def __init__(self, field: Field, ramified: Sequence[Prime], primes: Sequence[Prime]) -> None:
        """The primes lie one in each class of G but the trivial one."""
        self.field, self.ramified = field, ramified
        self.algebra = algebra_with_ramification(default_place(field), ramified)
        self.order, self._places = maximal_order(self.algebra), ramified_places(self.algebra)
        self._ideals: list[Ideal] = [{}, *({prime: 1} for prime in primes)]
        self._cycles, self._classes = ray_classes(field, self._ideals, self._places)
        firsts: dict[_Class, int] = {}
        for k, name in enumerate(self._classes):
            firsts.setdefault(
                tuple(x % (2 - n % 2) for x, n in zip(name, self._cycles, strict=True)), k
            )
        self._norms = list(firsts.values())  # of each component's ideal, as a place in `_ideals`
        self._right = [cyclic_ideal(self.order, self._ideals[k]) for k in self._norms]
        orders = [self.order, *(ideal.left_order for ideal in self._right[1:])]
        self.components = [Component(order, Group(order).domain) for order in orders]
        self._modules: dict[tuple[_Link, _Class], Bimodule] = {}
        for name in ("_lattice", "_samples", "_rows", "symmetries"):
            setattr(self, name, cache(getattr(self, name)))
        for name in ("_splitting", "table", "moves"):
            setattr(self, name, lru_cache(maxsize=256)(getattr(self, name)))
        self._kept_operator = cache(self._operator)

    def _class(self, ideal: Ideal) -> _Class:
        return ray_classes(self.field, [ideal], self._places)[1][0] if self._cycles else ()

    def _links(self, source: int, norm: _Class) -> Iterator[_Link]:
        """Those whose lattice has a norm in the class opposite to this one."""
        start = np.add(norm, self._classes[self._norms[source]])
        for target, c in product(range(len(self._norms)), range(len(self._classes))):
            end = np.add(self._classes[self._norms[target]], np.multiply(2, self._classes[c]))
            if not ((start + end) % self._cycles).any():
                yield source, target, c

    def _lattice(self, link: _Link) -> tuple[OrderIdeal, Ideal]:
        """c·I'·Ī, which lies in the first order, and its norm."""
        source, target, c = link
        ideal = self._right[target] * self._right[source].conjugate()
        scalars = ideal_generators(self.field, self._ideals[c])
        factors = [self._norms[source], self._norms[target], c, c]
        norm = _product(self._ideals[k] for k in factors)
        return OrderIdeal(x * scalar for x in ideal.generators for scalar in scalars), norm

    def _module(self, link: _Link, norm: FieldElement | None = None) -> Bimodule:
        """Large units make the conjugates of a norm uneven, and then it needs its own basis."""
        sizes = np.array([float(abs(v(norm)).log()) if norm else 0 for v in self.field.places])
        key = link, tuple(np.rint((sizes - sizes.mean()) / 8).tolist())
        if key not in self._modules:
            ends = self.components[link[0]], self.components[link[1]]
            weights = norm if any(key[1]) else None
            self._modules[key] = Bimodule(self._lattice(link)[0], *ends, weights)
        return self._modules[key]

    def _searched(self, link: _Link, norm: FieldElement, ideal: Ideal) -> Correspondence:
        """That of an element of this norm, which is the lattice's times a prime power or 1."""
        lattice, module = self._lattice(link)[0], self._module(link, norm)
        cyclic = {prime: k for prime, k in ideal.items() if prime not in self.ramified}
        if ideal:
            factor = cyclic_ideal if cyclic else two_sided_ideal
            lattice = factor(module.target.order, ideal) * lattice
        element = find_norm(lattice, norm)
        assert element is not None
        degree = prod(p.norm ** (k - 1) * (p.norm + 1) for p, k in cyclic.items())
        return Correspondence(module, module.rows([element])[0], degree)

    def _samples(self, link: _Link, size: int) -> tuple[Floats, Floats]:
        """Random elements whose norms are about `size` times the lattice's, sorted by the ratio."""
        embedding, unit = self._module(link).embedding, ideal_norm(self._lattice(link)[1])
        n, count = self.field.degree, min(max(32 * size, 4096), _SAMPLES)
        points = (2 * uniform(random.Random(size), count, 4 * n) - 1) * (size * unit) ** (0.5 / n)
        vectors = np.rint(points @ np.linalg.inv(embedding.rows))
        ratios = np.rint(np.abs(embedding.norms(vectors).prod(axis=1)) / unit)
        order = np.argsort(ratios)
        return vectors[order], ratios[order]

    def _sampled(self, link: _Link, prime: Prime) -> Correspondence | None:
        """One batch of random elements holds most prime norms, far more cheaply than searches."""
        module, own = self._module(link), self._lattice(link)[1]
        vectors, ratios = self._samples(link, 4 ** round(log(prime.norm, 4)))
        for row in vectors[slice(*np.searchsorted(ratios, [prime.norm, prime.norm + 1]))][:64]:
            norm = module.combinations(fmpz_mat([row.astype(int).tolist()]))[0].norm()
            is_over = prime not in own and prime.residue(norm) == 0
            if is_over and abs(norm.norm()) == prime.norm * ideal_norm(own):
                return Correspondence(module, row, prime.norm + 1)
        return None

    def _operator(self, source: int, prime: Prime, exponent: int) -> tuple[int, Correspondence]:
        ideal = {prime: exponent}
        link = next(self._links(source, self._class(ideal)))
        is_common = exponent == 1 and prime not in self.ramified
        operator = self._sampled(link, prime) if is_common else None
        return link[1], operator or self._searched(link, self._norm(link, ideal), ideal)

    def operator(self, source: int, prime: Prime, exponent: int) -> tuple[int, Correspondence]:
        """The component that this prime power leads to from the source, and the double coset."""
        is_kept = prime.norm**exponent <= _KEPT_NORM
        return (self._kept_operator if is_kept else self._operator)(source, prime, exponent)

    def _norm(self, link: _Link, ideal: Ideal) -> FieldElement:
        """A generator of the ideal times the lattice's norm, which elements can have."""
        whole = _product([ideal, self._lattice(link)[1]])
        (norm,) = positive_generators(self.field, [whole], self._places)
        assert norm is not None
        return norm

    def symmetries(self, source: int) -> list[Correspondence]:
        units = [self.field(-1), *fundamental_units(self.field)]
        signs = [[0, *(int(v.sign(u) < 0) for v in self._places)] for u in units]
        positive = [prod(map(pow, units, row)) for row in lattices.left_kernel(signs, 2)]
        found = []
        for k, link in enumerate(self._links(source, self._classes[0])):
            norm = self._norm(link, {})
            norms = [norm, *(norm * unit for unit in positive if k == 0)]
            found += [self._searched(link, x, {}) for x in norms if not square_root(x)]
        return found

    def _rows(self, lattice: ReducedLattice) -> fmpz_mat:
        """A basis in the integers of the first order, up to a factor that is prime to the level."""
        scale = least_integer(_product(self._ideals[k] for k in self._norms))
        return fmpz_mat(self.order.integer_rows([x * scale for x in lattice.basis]))

    def _splitting(self, line: ProjectiveLine) -> fmpz_mat:
        rows = Splitting(self.order, {line.prime: line.exponent}).table()
        return fmpz_mat(np.reshape(rows, (4 * self.field.degree, -1)).tolist())

    def table(self, lattice: ReducedLattice, line: ProjectiveLine) -> Ints:
        """The matrix of each element of a basis, modulo the line's ideal."""
        rows = lattices.integer_rows(self._rows(lattice) * self._splitting(line))
        modulus = least_integer({line.prime: line.exponent})
        return line.residues(np.reshape(np.array(rows, object) % modulus, (len(rows), 2, 2, -1)))

    def moves(self, component: Component, line: ProjectiveLine) -> Ints:
        matrices = line.combinations(component.sides, self.table(component.lattice, line))
        return line.index(line.times(np.arange(len(line))[:, None], matrices))


_shared_curve = lru_cache(maxsize=32)(ShimuraCurve)


def _product(ideals: Iterable[Ideal]) -> Ideal:
    return sum(map(Counter, ideals), Counter())


class ShimuraHomology(Homology):
    def __init__(self, curve: ShimuraCurve, level: Ideal) -> None:
        super().__init__(level, curve.ramified)
        self.curve, parts = curve, self.split(np.arange(prod(self.shape)))
        self._covers = []
        for component in curve.components:
            moved = [
                curve.moves(component, line)[x] for line, x in zip(self.lines, parts, strict=True)
            ]
            self._covers.append(Cover(component, self.joined(moved) + 0 * component.partner[None]))
        self.surfaces = [cover.surface for cover in self._covers]
        self._ends = list(accumulate((surface.rank for surface in self.surfaces), initial=0))

    def at_level(self, level: Ideal) -> Homology:
        return ShimuraHomology(self.curve, level)

    def _starts(
        self, operator: Correspondence, flipped: Prime | None, points: Ints
    ) -> tuple[Ints, Ints]:
        """The path of the coset α starts at x·ᾱ. For the involution at a prime, the one α with
        x·ᾱ = 0 is taken: x is the row of α there, and the path starts at the row of ᾱ."""
        parts = dict(zip(self.lines, self.split(points), strict=True))
        cosets = np.arange(operator.degree)
        for line in sorted(parts, key=lambda line: line.prime != flipped):
            table = self.curve.table(operator.module, line)
            adjugates = table[:, ::-1, ::-1].swapaxes(1, 2) * _COFACTOR_SIGNS
            if line.prime == flipped:
                rows = _row_spaces(line, line.combinations(operator.elements, table))
                cosets = np.argsort(rows)[parts[line], None]
            if flipped in self.level:
                chosen = line.combinations(operator.elements[cosets], adjugates)
                rows = (
                    chosen[:, 0]
                    if line.prime == flipped
                    else line.times(parts[line][:, None], chosen)
                )
                parts[line] = _row_spaces(line, rows)[:, None]
            else:
                table = line.times(parts[line], adjugates[:, None])
                parts[line] = line.index(line.combinations(operator.elements, table)).T
        return cosets, self.joined(list(parts.values())) + 0 * points[:, None]

    def _rows(
        self, prime: Prime, exponent: int, cycles: Sequence[int], flipped: Prime | None = None
    ) -> Ints:
        rows, numbers = np.zeros((len(cycles), self.rank), np.int64), np.array(cycles)
        sources = np.searchsorted(self._ends, numbers, "right") - 1
        for source in set(sources.tolist()):
            target, operator = self.curve.operator(source, prime, exponent)
            is_here = sources == source
            rows[is_here, self._ends[target] : self._ends[target + 1]] = operator.image(
                self._covers[source],
                self._covers[target],
                numbers[is_here] - self._ends[source],
                partial(self._starts, operator, flipped),
            )
        return rows

    def hecke(self, prime: Prime, cycles: Sequence[int]) -> Ints:
        return self._rows(prime, 1, cycles)

    def atkin_lehner(self, prime: Prime) -> Ints:
        return self._rows(prime, self.level.get(prime, 1), range(self.rank), prime)

    def symmetries(self, component: int) -> Iterator[Ints]:
        cover = self._covers[component]
        for operator in self.curve.symmetries(component):
            starts = partial(self._starts, operator, None)
            yield operator.image(cover, cover, range(cover.surface.rank), starts)


_COFACTOR_SIGNS = np.array([[1, -1], [-1, 1]])[..., None]


def _row_spaces(line: ProjectiveLine, matrices: Ints) -> Ints:
    """The point that the rows of each matrix span, if it has rank one."""
    first, second = matrices[:, 0], matrices[:, -1]
    return line.index(np.where(line.is_primitive(first)[:, None, None], first, second))
