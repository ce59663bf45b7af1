"""The paper, recomputed, with its two figures."""

from typing import Any

from fuchsian.codes.codebooks.paper_tables import TABLE_3
from fuchsian.pipeline.stages import records
from fuchsian.plots import plot
from fuchsian.support.errors import InputError
from fuchsian.support.files import PathLike, as_path, named

from .findings import element_of, finding, findings, tex
from .printed import SIDES


def paper(output: PathLike | None = None) -> list[dict[str, Any]]:
    """Each printed value beside the computed one. With a folder, the figures are drawn too."""
    found = findings()
    if output is None:
        return found
    try:
        as_path(output).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot make the folder {named(output)}: {str(error.strerror).lower()}"
        ) from None
    record = next(records("code", takeuchi="T2", size=4, objective="printed"))
    names = {tex(word): element_of(record.triple, word) for word in (*SIDES, *TABLE_3["T2"])}
    figures = (
        ("domain", "the domain of T2^(2)"),
        ("constellation", "the 4-point code and its tiles"),
    )
    for number, (kind, caption) in enumerate(figures, 1):
        path = as_path(output) / f"paper-figure-{number}.png"
        plot(record, kind, "half-plane", path, names=names)
        # A picture is compared by eye, so it has no verdict.
        found.append(finding(f"Figure {number}", kind, caption, path) | {"agrees": None})
    return found
