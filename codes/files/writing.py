"""Writing results, as lines of text or as an array."""

import io
from collections.abc import Iterable
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .formats import RAW_TYPES

DELIMITERS = {".csv": ",", ".tsv": "\t"}  # by suffix; other text has spaces


class Sink(NamedTuple):
    stream: BinaryIO
    format: str
    delimiter: str

    def write_lines(self, blocks: Iterable[Iterable[str]]) -> None:
        """The lines come with spaces between their cells. Each block is passed on at once."""
        for lines in blocks:
            self.stream.write("\n".join([*lines, ""]).replace(" ", self.delimiter).encode())
            self.stream.flush()

    def write_array(self, blocks: Iterable[NDArray[Any]], name: str) -> None:
        """In a .mat or .npz file, the array has this name. A vector is a column in MATLAB."""
        if self.format in RAW_TYPES:
            self.stream.writelines(b.astype(RAW_TYPES[self.format]).tobytes() for b in blocks)
            return
        array, content = np.concatenate(list(blocks)), io.BytesIO()  # the libraries need to seek
        if self.format == "npy":
            np.save(content, array)
        elif self.format == "npz":
            np.savez(content, **{name: array})  # type: ignore[arg-type]
        else:
            from scipy.io import savemat

            savemat(content, {name: array}, oned_as="column")
        self.stream.write(content.getbuffer())
