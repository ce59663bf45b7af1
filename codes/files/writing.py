"""Writing results, as lines of text or as an array."""

import io
from collections.abc import Iterable, Sequence
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from .formats import RAW_TYPES

DELIMITERS = {".csv": ",", ".tsv": "\t"}  # by suffix; other text has spaces


def write_lines(blocks: Iterable[Sequence[str]], delimiter: str, stream: BinaryIO) -> None:
    """The lines come with spaces between their cells. Each block is passed on at once."""
    for lines in blocks:
        stream.write("\n".join([*lines, ""]).replace(" ", delimiter).encode())
        stream.flush()


def write_array(blocks: Iterable[NDArray[Any]], format: str, name: str, stream: BinaryIO) -> None:
    """In a .mat or .npz file, the array has this name. A vector becomes a column in MATLAB."""
    if format in RAW_TYPES:
        stream.writelines(block.astype(RAW_TYPES[format]).tobytes() for block in blocks)
        return
    array, content = np.concatenate(list(blocks)), io.BytesIO()  # the libraries cannot use a pipe
    if format == "npy":
        np.save(content, array)
    elif format == "npz":
        np.savez(content, **{name: array})  # type: ignore[arg-type]
    else:
        from scipy.io import savemat

        savemat(content, {name: array}, oned_as="column")
    stream.write(content.getbuffer())
