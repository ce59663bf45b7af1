"""Arguments that may be one value or a list of them."""

from collections.abc import Mapping
from typing import Any

from fuchsian.algebra.expressions.spelling import listed


def one_or_many(value: Any) -> list[Any]:
    """The items of any iterable, or else the value alone. A dictionary is one value, None is none.

    >>> one_or_many(range(2)), one_or_many("re"), one_or_many({2: 1}), one_or_many(None)
    ([0, 1], ['re'], [{2: 1}], [])
    """
    items = None if isinstance(value, Mapping) else listed(value)
    return items if items is not None else [] if value is None else [value]
