"""The formats of files, and the suffixes that choose them."""

import os

from fuchsian.support.errors import InputError, quoted

SUFFIXES = {
    "text": (".txt", ".csv", ".tsv"),
    "npy": (".npy",),
    "npz": (".npz",),
    "mat": (".mat",),
    "complex64": (".cf32", ".cfile", ".fc32"),
    "int16": (".cs16", ".sc16", ".ci16"),
    "float32": (".f32",),
    "uint8": (".u8",),
}
RAW_TYPES = {"complex64": "<c8", "int16": "(2,)<i2", "float32": "<f4", "uint8": "u1"}
CONTAINERS = ("text", "npy", "npz", "mat")  # these hold numbers of any kind
SAMPLE_FORMATS = (*CONTAINERS, "complex64", "int16")
_FOREIGN = ".json .jsonl .xls .xlsx .h5 .hdf5 .parquet .pkl .wav .gz .zip .png .pdf .svg"


def suffix_of(file: object) -> str:
    """In lower case. A stream has none."""
    return os.path.splitext(file)[1].lower() if isinstance(file, str | os.PathLike) else ""


def format_of(file: object) -> str | None:
    return next((name for name, ends in SUFFIXES.items() if suffix_of(file) in ends), None)


def output_format(file: object, asked: str | None, what: str, raw: str | None) -> str:
    """The format in which to write `what`. Of the raw formats, only `raw` can hold it."""
    named, possible = format_of(file), (*CONTAINERS, raw) if raw else CONTAINERS
    if named and asked not in (None, named):
        raise InputError(f"the name {quoted(file)} says {named}, and --format says {asked}")
    if (format := asked or named or "text") not in possible or suffix_of(file) in _FOREIGN.split():
        refused = quoted(asked or suffix_of(file))
        suffixes = ", ".join(SUFFIXES[name][0] for name in possible)
        raise InputError(f"{what} cannot be written as {refused}; use .csv, {suffixes}")
    return format
