"""Reading samples: complex numbers, or their real and imaginary parts."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuchsian.codes.channel.gaussian import Points
from fuchsian.support.errors import InputError
from fuchsian.support.progress import note

from .source import File, Source, opened
from .tables import COMPLEX, REAL, bad_row, table_rows, words_of

Samples = list[tuple[str, str]] | Points

_PARTS = {"re": "im", "real": "imag imaginary", "i": "q", "inphase": "quadrature", "x": "y"}
_COLUMNS = " (--columns chooses among columns)"


def sample_blocks(source: Source, may_be_real: bool = False) -> Iterator[Samples]:
    r"""The samples, row by row: complex arrays or, from text, pairs of numerals.

    Lone real numbers are refused unless `may_be_real`: they could be interleaved parts.

    >>> import io
    >>> next(sample_blocks(Source(io.BytesIO(b"im;re\r\n0,5;-1\r\n"))))
    [('-1', '0.5')]
    """
    if source.format != "text":
        for number, array in enumerate(source.arrays()):
            is_matrix = array.dtype.kind == "c" and max(array.shape) < array.size
            if source.format == "mat" and is_matrix and not number:
                note("the matrix is read row by row; for MATLAB's order, save it as x(:)")
            yield complex_array(array, may_be_real)
        return
    may_be_pair = True
    for rows in table_rows(source, _sample_columns):
        block: list[tuple[str, str]] = []
        for number, cells in rows:
            if len(cells) == 2 and REAL.fullmatch(cells[0]) and REAL.fullmatch(cells[1]):
                pairs = [(cells[0], cells[1])] if may_be_pair else []
            elif len(cells) == 1 and REAL.fullmatch(cells[0]):
                pairs = [(cells[0], "0")] if may_be_real else []
            elif all(parts := list(map(COMPLEX.fullmatch, cells))):
                pairs = [(p[1] or "0", p[2].strip("+") + (p[3] or "1")) for p in parts if p]
                may_be_real, may_be_pair = True, False
            else:
                pairs = []
            if not pairs:
                raise bad_row(number, cells, "a sample such as '0.5 -1' or '0.5-1j'" + _COLUMNS)
            block += pairs
        yield [(x.replace(",", "."), y.replace(",", ".")) for x, y in block]


def read_points(file: File, what: str, may_be_real: bool = False) -> Points:
    """A whole file of complex numbers, such as gains. `what` names it in messages."""
    try:
        with opened(file) as source:
            if source.head.startswith(b"label,index,re,im"):
                raise InputError("exported points are not in the order of their labels")
            return np.concatenate(list(map(as_doubles, sample_blocks(source, may_be_real))))
    except InputError as error:  # --columns and --variable belong to the samples
        cause = re.sub("; choose.*", "; save it alone", str(error)).replace(_COLUMNS, "")
        raise InputError(f"{what}: {cause}") from None


def _sample_columns(names: dict[int, str], first: list[str]) -> list[int]:
    """The one complex column, or the one pair whose names differ as re and im do."""
    found = [[k] for k in names if COMPLEX.fullmatch(first[k]) and not first[k].isalpha()]
    words = {k: words_of(name) for k, name in names.items() if [k] not in found}
    for k, own in words.items():
        for place, word in enumerate(own):
            for other in _PARTS.get(word, "").split():
                wanted = [*own[:place], other, *own[place + 1 :]]
                found += [[k, j] for j in words if words[j] == wanted]
    if not found and (len(names) == 1 or list(names.values()) == ["0", "1"]):
        return list(names)
    return found[0] if len(found) == 1 else []


@np.errstate(invalid="ignore")  # a signalling NaN is an erasure like any other
def complex_array(array: NDArray[Any], may_be_real: bool) -> Points:
    is_vector = array.squeeze().ndim < 2 and array.shape != (1, 2)  # that is one row of parts
    if array.dtype.kind == "c" or may_be_real and is_vector:
        return np.array(array, np.complex128).ravel()
    if array.ndim != 2 or 2 not in array.shape:
        raise InputError("an array of samples must be complex, or have two real columns or rows")
    parts = array if array.shape[1] == 2 else array.T
    return np.array(parts, np.float64, order="C").view(np.complex128).ravel()


def as_doubles(block: Samples) -> Points:
    if isinstance(block, np.ndarray):
        return block
    return np.array([float(text) for pair in block for text in pair]).view(np.complex128)
