"""The ways to choose a code.

Each is a module of this folder with a function `choose(request)`. That gives a `Choice`, or None if
it finds nothing within the bounds.
"""

from typing import Any, NamedTuple

from fuchsian.support.errors import InputError, quoted


class ObjectiveLine(NamedTuple):
    help: str
    needs: str = ""  # an option that it must have, and that no other kind of objective takes
    ranks: bool = False  # whether a code too large to list may be asked for under this name
    searches: bool = False  # whether it is a heuristic, which `thorough` can improve
    frames: bool = False  # whether it chooses the frame even if the user has fixed τ
    decoder: str = "pra"  # which reads its codes, unless the user names another


_SHAPING: dict[str, Any] = {"needs": "snr", "searches": True, "frames": True, "decoder": "nearest"}
OBJECTIVES = {
    "distance": ObjectiveLine(
        "largest d^2/E, for the decoder nearest", ranks=True, searches=True, decoder="nearest"
    ),
    "margin": ObjectiveLine("largest margin^2/E, for point reduction", searches=True, frames=True),
    "mi": ObjectiveLine("most mutual information at --snr", **_SHAPING),
    "gmi": ObjectiveLine("the same, bit by bit", **_SHAPING),
    "energy": ObjectiveLine("least energy, the paper's rule"),
    "depth": ObjectiveLine("the shallowest elements", ranks=True),
    "printed": ObjectiveLine("the paper's 4 or 16 points for T1 to T7"),
    "words": ObjectiveLine("the elements of --words", "words"),
}


def objective_named(name: object) -> ObjectiveLine:
    if name not in tuple(OBJECTIVES):
        raise InputError(f"the objective {quoted(name)} is not one of {', '.join(OBJECTIVES)}")
    return OBJECTIVES[str(name)]
