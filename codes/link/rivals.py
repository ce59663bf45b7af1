"""The constellations that `simulate --against` compares a code with."""

import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from fuchsian.codes.channel.gaussian import Points
from fuchsian.codes.codebooks.arrays import array_of
from fuchsian.codes.files.samples import complex_array, read_points
from fuchsian.support import limits
from fuchsian.support.errors import InputError


def constellations(against: Any) -> dict[str, Points]:
    """From points, a file, a list of files, or a mapping of names to points or files."""
    files = against if isinstance(against, list | tuple) else [against]
    if isinstance(against, Mapping):
        named = list(against.items())
    elif all(isinstance(file, str | os.PathLike) for file in files):
        named = [(os.path.basename(file), file) for file in files]
    elif len(files) > 1 and all(isinstance(x, np.ndarray) and x.dtype.kind == "c" for x in files):
        raise InputError("give several constellations as a dictionary from names to points")
    else:
        named = [] if against is None else [("other", against)]
    # A name goes into tables and plots, where it must not pass for a formula.
    found = {re.sub(r"^[-_]|[^\w.-]", "?", str(name)): _points(given) for name, given in named}
    if len(found) < len(named):
        raise InputError("two constellations have the same name; rename one")
    return found


def _points(given: Any) -> Points:
    if isinstance(given, str | os.PathLike):
        points = read_points(given, "the constellation")
    else:
        points = complex_array(
            array_of(given, "iufc", "a constellation is an array of points"), True
        )
    limits.whole_number("the size of a constellation", len(points), 2, limits.CODE_SIZE)
    if not 1e-100 < np.abs(points).max() < 1e100:
        raise InputError("a constellation's points must be finite, and not all 0")
    return points
