"""Checking a picture's file name before the work is done, and before Matplotlib is loaded."""

from fuchsian.support.errors import InputError
from fuchsian.support.files import PathLike, as_path, named


def picture_format(path: PathLike) -> str:
    """The format that the name asks for, if the file's folder exists."""
    target = as_path(path)
    suffix = target.suffix.lower().removeprefix(".")
    if suffix not in ("png", "svg", "pdf"):
        advice = "; `export --format tikz` draws a domain for LaTeX" * (suffix in ("tex", "tikz"))
        raise InputError(
            f"a picture's name must end in .png, .svg or .pdf, unlike {named(path)}{advice}"
        )
    if not target.parent.is_dir():
        raise InputError(f"cannot write {named(path)}: there is no such folder")
    return suffix
