"""The components of a Shimura curve of level one, and the Hecke operators between them.

Let G be the group of ideals modulo the elements that are positive at the ramified real places. By
strong approximation the right ideals I of a maximal order, up to multiples, are classed by their
norms in G/G². Each class is a component, with the left order of I and a domain of its own. T_P
leads from I to the I' for which P·nrd(I)·nrd(I')·c² is trivial for some ideal c, through an element
of c·I'·Ī whose norm generates that product (Voight, Computing automorphic forms on Shimura curves
over fields with arbitrary class number, 2010).

The same with the unit ideal for P gives the symmetries of a component. They come from units, from
ideals c whose square is trivial, and from complex conjugation. Their fixed space holds each form
with trivial central character once.
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, product
from math import log, prod

import numpy as np
from flint import fmpz_mat

from fuchsian.algebra import lattices
from fuchsian.algebra.fields.field import Field, FieldElement
from fuchsian.algebra.fields.ideals import Ideal, ideal_norm
from fuchsian.algebra.fields.primes import Prime, primes_by_norm
from fuchsian.algebra.fields.standard import default_place
from fuchsian.algebra.orders import ideals
from fuchsian.algebra.orders.classes import fundamental_units, positive_generators, ray_classes
from fuchsian.algebra.orders.maximal import maximal_order
from fuchsian.algebra.orders.normalizer import square_root
from fuchsian.algebra.orders.short_vectors import Floats
from fuchsian.algebra.search.cones import uniform
from fuchsian.algebra.search.pairs import algebra_with_ramification
from fuchsian.groups.covolume import gamma0_index
from fuchsian.groups.group import Group
from fuchsian.support.host import cached_property

from .correspondences import Bimodule, Component, Correspondence

_KEPT_NORM = 2000  # the words of primes up to it are kept for the next level
_SAMPLES = 1 << 18


class Link:
    """The lattice c·I'·Ī, which lies in the first order, and the operators that it holds."""

    def __init__(self, lattice: ideals.OrderIdeal, source: Component, target: Component) -> None:
        self.lattice, self.source, self.target = lattice, source, target
        self._modules: dict[tuple[float, ...], Bimodule] = {}
        self._batches: dict[int, tuple[Floats, Floats]] = {}

    def norm(self, ideal: Ideal) -> FieldElement:
        """A generator of the ideal times the lattice's norm, with the signs of a norm."""
        algebra, whole = self.lattice.algebra, Counter(ideal) + Counter(self.lattice.norm)
        (norm,) = positive_generators(algebra.field, [whole], ideals.ramified_places(algebra))
        assert norm is not None
        return norm

    def _module(self, norm: FieldElement) -> Bimodule:
        """Large units make the conjugates of a norm uneven, and then it needs its own basis."""
        sizes = np.array([float(abs(place(norm)).log()) for place in norm.field.places])
        if (key := tuple(np.rint((sizes - sizes.mean()) / 8))) not in self._modules:
            weights = norm if any(key) else None
            self._modules[key] = Bimodule(self.lattice, self.source, self.target, weights)
        return self._modules[key]

    @cached_property
    def _even_module(self) -> Bimodule:
        return self._module(self.lattice.algebra.field(1))

    def searched(self, norm: FieldElement, ideal: Ideal) -> Correspondence:
        """The operator of an element of this norm, which is the lattice's times the ideal."""
        is_split = not any(prime in self.target.order.discriminant for prime in ideal)
        factor = ideals.cyclic_ideal if is_split else ideals.two_sided_ideal
        part = factor(self.target.order, ideal) * self.lattice
        return self._module(norm).operator(part, norm, gamma0_index(ideal) if is_split else 1)

    def _batch(self, size: int) -> tuple[Floats, Floats]:
        """Random elements whose norms are about `size` times the lattice's, sorted by the ratio."""
        if size not in self._batches:
            embedding, unit = self._even_module.embedding, ideal_norm(self.lattice.norm)
            n, count = len(embedding.places), min(max(32 * size, 4096), _SAMPLES)
            points = (2 * uniform(random.Random(0), count, 4 * n) - 1) * (size * unit) ** (0.5 / n)
            vectors = np.rint(points @ np.linalg.inv(embedding.rows))
            ratios = np.rint(np.abs(embedding.norms(vectors).prod(axis=1)) / unit)
            self._batches[size] = vectors[np.argsort(ratios)], np.sort(ratios)
        return self._batches[size]

    def sampled(self, prime: Prime) -> Correspondence | None:
        """One batch of random elements holds most prime norms, far more cheaply than searches."""
        vectors, ratios = self._batch(4 ** round(log(prime.norm, 4)))
        first, last = np.searchsorted(ratios, [prime.norm, prime.norm + 1])
        for row in vectors[first:last][:64] if prime not in self.lattice.norm else ():
            norm = self._even_module.combinations(fmpz_mat([[*map(int, row)]]))[0].norm()
            size = prime.norm * ideal_norm(self.lattice.norm)
            if prime.residue(norm) == 0 and abs(norm.norm()) == size:
                return Correspondence(self._even_module, row, prime.norm + 1)
        return None


class ShimuraCurve:
    def __init__(self, field: Field, ramified: Sequence[Prime], primes: Sequence[Prime]) -> None:
        """The primes lie one in each class of G but the trivial one."""
        algebra = algebra_with_ramification(default_place(field), ramified)
        self.field, self.ramified, self.order = field, ramified, maximal_order(algebra)
        self.scale = prod({prime.p for prime in primes})  # takes each left order into the first
        self._places = ideals.ramified_places(algebra)
        self._ideals = [{}, *({p: 1} for p in primes)]
        self._cycles, self._classes = map(np.array, ray_classes(field, self._ideals, self._places))
        names = list(map(tuple, self._classes % np.gcd(self._cycles.astype(int), 2)))
        self._norms = [k for k, name in enumerate(names) if names.index(name) == k]
        self._right = [ideals.cyclic_ideal(self.order, self._ideals[k]) for k in self._norms]
        orders = [self.order, *(ideal.left_order for ideal in self._right[1:])]
        self.components = [Component(order, Group(order).domain) for order in orders]
        self._links: dict[tuple[int, int, int], Link] = {}
        self._operators: dict[tuple[int, Prime, int], Correspondence] = {}
        self.symmetries = [list(self._symmetries(source)) for source in range(len(orders))]

    def links(self, source: int, ideal: Ideal) -> Iterator[Link]:
        """Those from the source whose norm, times the ideal, is trivial in G."""
        start = self._classes[self._norms[source]]
        if ideal and len(start):
            start = start + ray_classes(self.field, [ideal], self._places)[1][0]
        for target, c in product(range(len(self._norms)), range(len(self._ideals))):
            total = start + self._classes[self._norms[target]] + 2 * self._classes[c]
            if (total % self._cycles).any():
                continue
            if (source, target, c) not in self._links:
                scalars = ideals.two_sided_ideal(self.order, {}, self._ideals[c])
                lattice = self._right[target] * scalars * self._right[source].conjugate()
                ends = self.components[source], self.components[target]
                self._links[source, target, c] = Link(lattice, *ends)
            yield self._links[source, target, c]

    def operator(self, source: int, prime: Prime, exponent: int) -> Correspondence:
        """The double coset of this prime power that starts from the source."""
        found, ideal = self._operators.get((source, prime, exponent)), {prime: exponent}
        if found is None:
            link = next(self.links(source, ideal))
            found = link.sampled(prime) if exponent == 1 and prime not in self.ramified else None
            found = found or link.searched(link.norm(ideal), ideal)
            if found.degree <= _KEPT_NORM:
                self._operators[source, prime, exponent] = found
        return found

    def _symmetries(self, source: int) -> Iterator[Correspondence]:
        units = [self.field(-1), *fundamental_units(self.field)]
        signs = [[0, *(int(v.sign(unit) < 0) for v in self._places)] for unit in units]
        positive = [prod(map(pow, units, row)) for row in lattices.left_kernel(signs, 2)]
        for k, link in enumerate(self.links(source, {})):
            first = link.norm({})
            norms = [first, *(first * unit for unit in positive if k == 0)]
            yield from (link.searched(norm, {}) for norm in norms if not square_root(norm))


_shared_curve = lru_cache(maxsize=32)(ShimuraCurve)


def shimura_curve(field: Field, ramified: Sequence[Prime], avoided: int) -> ShimuraCurve:
    """The curve of level one, ready for every level whose norm divides a power of `avoided`."""
    places = [place for place in field.places if place != default_place(field)]
    cycles, (zero,) = ray_classes(field, [{}], places)
    found: dict[tuple[int, ...], Prime | None] = {zero: None}
    primes = chain.from_iterable(primes_by_norm(field))
    while len(found) < prod(cycles):
        if avoided % (prime := next(primes)).p and prime not in ramified:
            found.setdefault(ray_classes(field, [{prime: 1}], places)[1][0], prime)
    return _shared_curve(field, tuple(ramified), tuple(filter(None, found.values())))
