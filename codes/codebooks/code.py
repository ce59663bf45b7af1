"""What every code can do, at any precision: indices, elements and integers to points and back."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from numbers import Complex, Rational, Real
from typing import Any

import numpy as np
from flint import acb, arb, fmpq
from numpy.typing import ArrayLike, NDArray

from fuchsian.algebra.balls import precision
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.codes.decoders import Decoder, decoder_type
from fuchsian.codes.metrics.figures import Metrics
from fuchsian.codes.orbit.balls import Orbit, Path
from fuchsian.codes.orbit.placement import Placement
from fuchsian.domains.hyperbolic import act, height
from fuchsian.domains.words import Word
from fuchsian.groups.group import Group
from fuchsian.support.errors import InputError, PrecisionError, quoted
from fuchsian.support.host import cached_property, public_call
from fuchsian.support.progress import tracked

from .arrays import array_of, gains_for, nested, objects

_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,9})?")
_NOT_FINITE = re.compile(r"[+-]?(?:nan|inf|infinity|[0-9.]+e[+-]?[0-9]{10,})", re.IGNORECASE)


class Code:
    """A code: each index has a group element and a point of the plane.

    Index k < size/2 is an element g and the point g(τ), and index size/2 + k is -g and -g(τ).
    With a circle for a mirror, each index has its own element, negated for a point outside.
    `default_decoder` names the decoder that the code was made for.
    """

    owner: object = None  # the record that holds it

    def __init__(
        self,
        placement: Placement,
        group: Group,
        size: int,
        depth: int,
        metrics: Metrics,
        default_decoder: str = "pra",
    ) -> None:
        self.placement, self._group = placement, group
        self.size, self.depth, self.metrics = size, depth, metrics
        self._domain, self.mirror = placement.domain, placement.mirror
        self.element_count, self.first_side = self.mirror.counts(size)
        self.default_decoder = default_decoder
        self._decoders: dict[str, Decoder] = {}

    def path(self, number: int) -> Path:
        raise NotImplementedError

    def index(self, path: Path, is_second: bool) -> int:
        """The index with this path of reduction on one side of the mirror, or -1."""
        raise NotImplementedError

    @cached_property
    def orbit(self) -> Orbit:
        raise NotImplementedError

    @property
    def resolvable(self) -> bool:
        """Whether doubles resolve the code, so that the array calls work."""
        return bool(self.metrics["fits_doubles"])

    @property
    def figures(self) -> dict[str, Any]:
        """`metrics` as numbers: floats, or Decimals where a float would be 0 or infinite.

        >>> import fuchsian
        >>> fuchsian.code(degree=3, size=2).code.figures["minimum_distance"]
        2.0
        """
        numbers = {k: Decimal(x) if isinstance(x, str) else x for k, x in self.metrics.items()}
        fits = (k for k, x in numbers.items() if isinstance(x, Decimal) and abs(x.adjusted()) < 300)
        return numbers | {key: float(numbers[key]) for key in fits}

    def _refusal(self, call: str) -> PrecisionError:
        return PrecisionError(f"double precision cannot resolve this code; use {call}")

    @property
    def points(self) -> NDArray[np.complex128]:
        raise self._refusal("encode_precise")

    @property
    def texts(self) -> Sequence[Sequence[str]]:
        """Every point, as two decimals."""
        raise InputError("a code that is too large to list has only the decoder pra")

    @cached_property
    def elements(self) -> list[Quaternion]:
        raise InputError("this code is too large to list; use element(index)")

    @property
    def labels(self) -> Sequence[int]:
        """Each index's bits, as a number. The size must be a power of two."""
        return range(2**self.bits_per_symbol)

    @property
    def bits_per_symbol(self) -> int:
        """The number of bits that a point carries. The size must be a power of two."""
        if self.size & (self.size - 1):
            raise InputError(f"bits need a size that is a power of two, not {self.size}")
        return self.size.bit_length() - 1

    def encode(self, indices: ArrayLike) -> NDArray[np.complex128]:
        """The points of an array of indices."""
        raise self._refusal("encode_precise")

    def decode(
        self, samples: ArrayLike, decoder: str | None = None, *, gain: ArrayLike | None = None
    ) -> NDArray[np.int64]:
        """The indices of an array of samples. The index -1 marks an erasure.

        The decoder is "pra" or "nearest". By default it is the one that the code was made for.
        `gain` is the h of a channel y = h·x + noise: one complex number, or one for each sample.

        >>> import fuchsian
        >>> code = fuchsian.code(degree=3, size=4, objective="depth").code
        >>> code.decode(0.5j * code.encode([3, 0]), gain=0.5j)
        array([3, 0])
        """
        raise self._refusal("decode_precise")

    def steps(self, samples: ArrayLike) -> NDArray[np.int32]:
        """How many steps point reduction takes on each sample."""
        raise self._refusal("word")

    def llr(
        self, samples: ArrayLike, snr_db: ArrayLike, *, gain: ArrayLike | None = None
    ) -> NDArray[np.float64]:
        """log P(bit is 0)/P(bit is 1) in Gaussian noise, summed over every codeword.

        The bits are a new last axis, in the order of `to_bits`. `snr_db` is Es/N0: one number, or
        one for each sample. `gain` is as in `decode`. Es is the code's own energy, so a sample is
        received at |gain|² times that ratio. A sample that is not finite gives zeros.

        >>> import fuchsian
        >>> code = fuchsian.code(degree=3, size=4, objective="depth").code
        >>> (code.llr(code.encode([[0, 3]]), 60) < 0).tolist() == code.to_bits([[0, 3]]).tolist()
        True
        """
        raise self._refusal("decode_precise")

    def information(self, snr_db: float) -> tuple[float, float | None]:
        """The mutual information by symbol and by bit (MI, GMI) at this Es/N0, in bits.

        They are integrated in doubles. A size that is no power of two has no bits, and GMI None.

        >>> import fuchsian
        >>> [round(x, 3) for x in fuchsian.code(degree=3, size=2).code.information(0)]
        [0.721, 0.721]
        """
        raise self._refusal("a smaller code, or one of lower degree")

    def checked(self, index: Any) -> int:
        if isinstance(index, bool) or not hasattr(index, "__index__") or not 0 <= index < self.size:
            raise InputError(f"an index must be a whole number from 0 to {self.size - 1}")
        return int(index)

    def word(self, index: int) -> Word:
        """The steps of point reduction, as a word in the domain's generators."""
        path = self.path(self.checked(index) % self.element_count)
        return tuple(self._domain.letters[k] for k in path)

    def _product(self, path: Sequence[int]) -> Quaternion:
        """By halves, so that the factors are of one size."""
        if len(path) < 2:
            return self._domain.sides[path[0]] if path else self._domain.algebra(1)
        return self._product(path[: len(path) // 2]) * self._product(path[len(path) // 2 :])

    @public_call
    def element(self, index: int) -> Quaternion:
        """The group element of an index."""
        path = self.path(self.checked(index) % self.element_count)
        element = self._group.representative(self._product(path))
        return element if index < self.first_side else -element

    def encode_precise(self, indices: Iterable[int]) -> list[tuple[str, str]]:
        """Each point as two decimals, with as many digits as the code needs."""
        raise NotImplementedError

    @public_call
    def decode_precise(
        self, samples: Iterable[Any], decoder: str | None = None, *, gain: ArrayLike | None = None
    ) -> list[int]:
        """Decoding at the code's own precision; -1 is an erasure.

        A sample is a complex number, or a pair of decimal strings, fractions or floats.
        """
        decode = self.decoder(decoder).decode_ball
        with precision(self.orbit.bits):
            balls = list(map(_ball, samples))
            if gain is not None:
                gains = gains_for(gain, (len(balls),)).tolist()
                balls = [ball / acb(h) for ball, h in zip(balls, gains, strict=True)]
            return list(map(decode, tracked(balls, "decoding", 1)))

    def decoder(self, name: str | None = None) -> Decoder:
        kind = decoder_type(name := self.default_decoder if name is None else name)
        return self._decoders.get(name) or self._decoders.setdefault(name, kind(self))

    @public_call
    def to_integers(self, indices: Iterable[Any]) -> list[Any]:
        """The 4n integers of each index, on the order's basis. An erasure gives None."""
        array = self._indices(indices)
        flat = array.ravel().tolist()
        distinct = [k for k in dict.fromkeys(flat) if k != -1]
        elements = list(map(self.element, distinct))
        rows = self._group.order.integer_rows(elements) if elements else []
        found = dict(zip(distinct, rows, strict=True))
        return list(nested([found.get(k) for k in flat], array.shape or (1,)))

    @public_call
    def from_integers(self, rows: Iterable[Any]) -> list[Any]:
        """The index of each row of 4n integers. A row that is no codeword is refused."""
        array = objects(rows)
        flat = array.reshape(-1, array.shape[-1]) if array.ndim > 2 else array
        elements = tracked(self._group.order.elements(flat.tolist()), "finding elements", 1)
        return list(nested(list(map(self._index, elements)), array.shape[:-1] or (-1,)))

    def _index(self, element: Quaternion) -> int:
        """Its codeword proposes an index, and exact arithmetic decides."""
        place, norm = self._domain.chart.place, element.norm()
        if place.sign(norm) <= 0 or not self._group.allows_norm(norm):
            raise InputError("the integers do not satisfy the normic system")
        with precision(self.orbit.bits + 4 * height(element)):
            point = act(self._domain.chart.matrix(element), self.orbit.centre)
        with precision(self.orbit.bits):
            path = self.orbit.reducer.path(point.mid(), self.depth)
        if path is not None:
            ratio = element * self._group.representative(self._product(path)).conjugate()
            is_negative = ratio.is_scalar() and place.sign(ratio.coordinates[0]) < 0
            if ratio.is_scalar() and (index := self.index(tuple(path), is_negative)) >= 0:
                return index
        raise InputError("the integers satisfy the normic system but are not in the code")

    @cached_property
    def _indices_of_labels(self) -> Sequence[int]:
        labels = self.labels
        return labels if isinstance(labels, range) else np.argsort(labels).tolist()

    def from_bits(self, bits: ArrayLike) -> list[Any]:
        """The index of each group of `bits_per_symbol` bits, most significant first.

        If the last axis is one group, the other axes keep their shape.
        """
        width = self.bits_per_symbol
        array = array_of(bits, "biufO", complaint := f"bits must be 0 or 1, in groups of {width}")
        if array.size % width or not np.isin(array, (0, 1)).all():
            raise InputError(complaint)
        groups = array.astype(np.int64).reshape(-1, width)
        powers = np.array([1 << k for k in reversed(range(width))], object if width > 62 else int)
        indices = [self._indices_of_labels[label] for label in (groups @ powers).tolist()]
        keeps_shape = array.ndim > 2 and array.shape[-1] == width
        return list(nested(indices, array.shape[:-1])) if keeps_shape else indices

    def to_bits(self, indices: Iterable[Any]) -> NDArray[np.int8]:
        """The bits of each index, in a new last axis; an erasure gives bits of -1."""
        width, array = self.bits_per_symbol, self._indices(indices)
        labels = array if isinstance(self.labels, range) else self._label_array[array]
        bits = np.empty((*array.shape, width), np.int8)
        for place in range(width):
            bits[..., place] = labels >> (width - 1 - place) & 1
        bits[array < 0] = -1
        return bits

    @cached_property
    def _label_array(self) -> NDArray[np.int32]:
        return np.array(self.labels, np.int32)

    def _indices(self, indices: Iterable[Any]) -> NDArray[Any]:
        """An array of indices and erasures, all checked."""
        if isinstance(indices, list) and set(map(type, indices)) == {int} and self.size < 2**62:
            indices = np.array(indices)
        if isinstance(indices, np.ndarray) and indices.dtype.kind == "i" and indices.size:
            for extreme in {indices.min(), indices.max()} - {-1}:
                self.checked(extreme)
            return indices.astype(np.int64 if self.size < 2**62 else object, copy=False)
        array = objects(indices)
        flat = [-1 if isinstance(k, Real) and k == -1 else self.checked(k) for k in array.flat]
        return np.array(flat, np.int64 if self.size < 2**62 else object).reshape(array.shape)

    def _identity(self) -> tuple[Any, ...]:
        placement = self.placement
        return self.size, placement.center, placement.frame, vars(self.mirror), self._domain.sides

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash((self.size, *self.placement.center))

    def __repr__(self) -> str:
        size = f"{self.size:,}" if self.size < 10**9 else f"2^{self.metrics['data_rate']}"
        return f"<code: {size} points, depth {self.depth}>"


def _ball(sample: Any) -> acb:
    if isinstance(sample, Complex):
        sample = (sample.real, sample.imag)
    if isinstance(sample, str) or not hasattr(sample, "__len__") or len(sample) != 2:
        raise InputError("a sample must be a complex number or a pair of real ones")
    return acb(*map(_real_ball, sample))


def _real_ball(value: Any) -> arb:
    if isinstance(value, Rational):
        return arb(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, Real):
        return arb(float(value))
    if isinstance(value, arb | fmpq):
        return arb(value)
    text = str(value).strip()
    if _DECIMAL.fullmatch(text):
        return arb(text.lower())
    if _NOT_FINITE.fullmatch(text):
        return arb("nan")
    raise InputError(f"{quoted(text)} is not a decimal number")
