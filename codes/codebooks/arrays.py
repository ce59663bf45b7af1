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


def objects(values: Any) -> NDArray[Any]:
    """An array of Python's own numbers, since an index may have a thousand bits."""
    is_lazy = isinstance(values, Iterable) and not isinstance(values, np.ndarray)
    return np.array(list(values) if is_lazy else values, object)


def nested(items: Sequence[Any], shape: tuple[int, ...]) -> Any:
    """The items as lists of this shape."""
    return np.fromiter(items, object, len(items)).reshape(shape).tolist()
