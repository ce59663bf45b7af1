"""Users' arrays, read so that results keep their shape."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fuchsian.support.errors import InputError


def array_of(values: ArrayLike, kinds: str, complaint: str) -> NDArray[Any]:
    """The values, if NumPy gives them one of these kinds of type."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(complaint) from None
    if array.size and array.dtype.kind not in kinds:
        raise InputError(complaint)
    return array


def gains_for(gain: ArrayLike, shape: tuple[int, ...]) -> NDArray[np.complex128]:
    """The channel's gain for each sample of an array of this shape."""
    complaint = "the gain must be one complex number, or one for each sample"
    gains = array_of(gain, "iufc", complaint).astype(complex)
    is_shared = gains.size == 1 and (gains.ndim == 0 or gains.shape != shape)
    if is_shared and not 0 < abs(gains.item()) < np.inf:
        raise InputError("the gain must be finite, and not 0")
    try:
        return np.broadcast_to(gains, shape)
    except ValueError:
        raise InputError(complaint) from None


@np.errstate(all="ignore")  # a sample whose own gain is 0 becomes an erasure
def equalised(samples: NDArray[np.complex128], gain: ArrayLike | None) -> NDArray[np.complex128]:
    """The samples, divided by the channel's gain."""
    return samples if gain is None else np.asarray(samples / gains_for(gain, samples.shape))


def objects(values: Any) -> NDArray[Any]:
    """An array of Python's own numbers, since an index may have a thousand bits."""
    is_lazy = isinstance(values, Iterable) and not isinstance(values, np.ndarray)
    return np.array(list(values) if is_lazy else values, object)


def nested(items: Sequence[Any], shape: tuple[int, ...]) -> Any:
    """The items as lists of this shape."""
    return np.fromiter(items, object, len(items)).reshape(shape).tolist()
