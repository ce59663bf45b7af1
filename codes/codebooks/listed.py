"""A code whose words and points are listed."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fuchsian.algebra.expressions.parsing import polynomial_text
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.codes.channel.gaussian import energy, noise_scale
from fuchsian.codes.channel.gray import gray_labels
from fuchsian.codes.channel.information import INFORMATION_SIZE, information
from fuchsian.codes.channel.soft import log_ratios
from fuchsian.codes.decoders import pra
from fuchsian.codes.metrics.figures import Metrics
from fuchsian.codes.metrics.measured import Measured
from fuchsian.codes.orbit.balls import Orbit, Path
from fuchsian.codes.orbit.fixed_point import Cloud
from fuchsian.codes.orbit.paths import repeated
from fuchsian.codes.orbit.placement import Placement
from fuchsian.codes.orbit.products import products
from fuchsian.groups.group import Group
from fuchsian.support import limits
from fuchsian.support.errors import ClaimError, InputError, LimitError, require
from fuchsian.support.host import cached_property

from .arrays import array_of, equalised
from .code import Code


class ListedCode(Code):
    is_stored = True  # if not, its texts were just computed from its words

    def __init__(
        self,
        placement: Placement,
        group: Group,
        paths: Sequence[Path],
        texts: Sequence[Sequence[str]],
        labels: Sequence[int] | None,
        metrics: Metrics,
        default_decoder: str = "pra",
    ) -> None:
        size, depth = len(texts), max(map(len, paths))
        super().__init__(placement, group, size, depth, metrics, default_decoder)
        self.paths, self._texts, self._labels = paths, texts, labels

    @staticmethod
    def of(
        cloud: Cloud,
        group: Group,
        labels: Sequence[int] | None = None,
        default_decoder: str = "pra",
    ) -> "ListedCode":
        placement, measured = cloud.orbit.placement, Measured(cloud)
        texts, metrics = measured.texts(), measured.metrics
        if labels is None and len(texts).bit_count() == 1:
            labels = gray_labels(np.nan_to_num(_doubles(texts), posinf=1e150, neginf=-1e150))
        code = ListedCode(placement, group, cloud.paths, texts, labels, metrics, default_decoder)
        code.orbit, code.measured, code.is_stored = cloud.orbit, measured, False
        return code

    def __reduce__(self) -> tuple[Any, ...]:
        lists = self.paths, self._texts, self._labels, self.metrics, self.default_decoder
        return ListedCode, (self.placement, self._group, *lists), {"owner": self.owner}

    def _identity(self) -> tuple[Any, ...]:
        return *super()._identity(), self.paths, self._labels

    def path(self, number: int) -> Path:
        return self.paths[number]

    def index(self, path: Path, is_second: bool) -> int:
        numbers = self._numbers[is_second]
        if path not in numbers:  # other points of a tile may take other steps than its codeword
            steps = self.orbit.reducer.path(self.orbit.in_chart(path).mid(), self.depth)
            path = path if steps is None else tuple(steps)
        return numbers.get(path, -1)

    @cached_property
    def _numbers(self) -> list[dict[Path, int]]:
        sides = range(self.first_side), range(self.first_side, self.size)
        return [{self.paths[k % len(self.paths)]: k for k in side} for side in sides]

    @cached_property
    def orbit(self) -> Orbit:
        return Orbit(self.placement, self.paths)

    @cached_property
    def measured(self) -> Measured:
        """From the words alone, once they are proved to be the paths of point reduction."""
        require(not repeated(self.paths, self.mirror), "depths", "a codeword is repeated")
        cloud = Cloud(self.orbit, self.paths)
        for k in np.flatnonzero(~cloud.proved):
            raise ClaimError("depths", f"word {k} is not the path that point reduction takes")
        return Measured(cloud)

    @cached_property
    def elements(self) -> list[Quaternion]:
        """The elements of the first size/2 indices; with a circle, those of all, up to sign."""
        found = dict(products(self._domain, self._group, self.paths))
        return [found[k] for k in range(len(self.paths))]

    def element_texts(self) -> Iterator[tuple[int, list[str]]]:
        """Each of `elements` as a record holds it, with its position, in any order."""
        for k, element in products(self._domain, self._group, self.paths):
            yield k, list(map(polynomial_text, element.polys))

    @property
    def texts(self) -> Sequence[Sequence[str]]:
        return self._texts

    @property
    def labels(self) -> Sequence[int]:
        return self._labels or super().labels

    @cached_property
    def _points(self) -> NDArray[np.complex128]:
        points = _doubles(self.texts)
        if not np.isfinite(points).all():
            raise InputError("the record's points are not finite")
        points.flags.writeable = False
        return points

    @property
    def points(self) -> NDArray[np.complex128]:
        """The points of the constellation as complex numbers, by index."""
        return self._points if self.resolvable else super().points

    def encode(self, indices: ArrayLike) -> NDArray[np.complex128]:
        points, array = self.points, array_of(indices, "iu", "indices must be whole numbers")
        if array.size:
            self.checked(array.min()), self.checked(array.max())
        return points[array.astype(np.int64, copy=False)]

    def encode_precise(self, indices: Iterable[int]) -> list[tuple[str, str]]:
        pairs = (self.texts[self.checked(index)] for index in indices)
        return [(x, y) for x, y in pairs]

    def _samples(self, samples: ArrayLike) -> NDArray[np.complex128]:
        if not self.resolvable:
            raise self._refusal("decode_precise")
        array = array_of(samples, "iufc", "samples must be complex numbers")
        return array.astype(complex, copy=False)

    def decode(
        self, samples: ArrayLike, decoder: str | None = None, *, gain: ArrayLike | None = None
    ) -> NDArray[np.int64]:
        decode, array = self.decoder(decoder).decode, equalised(self._samples(samples), gain)
        return decode(array.ravel()).reshape(array.shape)

    def steps(self, samples: ArrayLike) -> NDArray[np.int32]:
        array, reduction = self._samples(samples), cast(pra.Decoder, self.decoder("pra"))
        return reduction.reduce(array.ravel())[1].reshape(array.shape)

    def llr(
        self, samples: ArrayLike, snr_db: ArrayLike, *, gain: ArrayLike | None = None
    ) -> NDArray[np.float64]:
        array, width = equalised(self._samples(samples), gain), self.bits_per_symbol
        precisions = 10 ** (_levels(snr_db) / 10) / energy(self.points)
        try:
            precisions = np.broadcast_to(precisions, array.shape)
        except ValueError:
            raise InputError("snr_db must be one number, or one for each sample") from None
        if gain is not None:
            precisions = precisions * np.abs(np.asarray(gain, complex)) ** 2
        ratios = log_ratios(self.points, self._label_array, array.ravel(), precisions.reshape(-1))
        return ratios.reshape(*array.shape, width)

    def information(self, snr_db: float) -> tuple[float, float | None]:
        if (level := _levels(snr_db)).ndim:
            raise InputError("snr_db must be one number")
        if self.size > INFORMATION_SIZE:
            raise LimitError(f"the information is computed for up to {INFORMATION_SIZE:,} points")
        points = self.points / noise_scale(energy(self.points), float(level))
        return information(points, None if self._labels is None else np.array(self._labels))


def _levels(snr_db: ArrayLike) -> NDArray[np.float64]:
    levels = array_of(snr_db, "iuf", complaint := f"an SNR is a number within ±{limits.SNR_DB} dB")
    if not np.all(np.abs(levels) <= limits.SNR_DB):
        raise InputError(complaint)
    return levels.astype(float)


def _doubles(texts: Sequence[Sequence[str]]) -> NDArray[np.complex128]:
    return np.fromiter(map(float, chain.from_iterable(texts)), float).view(complex)
