"""Each point is the mirror's image of frame·φ(g)(τ), and the code has these figures and bounds.

The objective, its SNR and `thorough` say how the code was sought. It is never claimed that the code
is the best, the shallowest or of least energy, nor that its bit labels are good.
"""

from typing import TYPE_CHECKING

from flint import acb, arb, fmpq

from fuchsian.algebra.balls import precision
from fuchsian.algebra.expressions.parsing import decimal
from fuchsian.algebra.text.points import read_centre
from fuchsian.catalog.record import values
from fuchsian.catalog.record.record import Record
from fuchsian.codes.objectives import OBJECTIVES
from fuchsian.codes.options import STORED, stored_specification
from fuchsian.groups.centres import is_near
from fuchsian.support import limits
from fuchsian.support.errors import ClaimError, require

from .claim import ABSENT, claim, compare, compare_whole

if TYPE_CHECKING:
    from fuchsian.codes.codebooks.listed import ListedCode


@claim(
    "code.size code.center code.frame code.points code.labels code.metrics.* code.graph_size "
    "code.mirror.radius code.mirror.inside " + " ".join(f"choices.{key}" for key in STORED),
    when="code",
)
def points(record: Record) -> None:
    from fuchsian.codes.codebooks.listed import ListedCode

    code, section, choices = record.code, record.data["code"], record.data["choices"]
    _choices(record)
    require(section["graph_size"] <= limits.GRAPH_SIZE, "points", "code.graph_size is too large")
    metrics = code.metrics
    if isinstance(code, ListedCode):
        metrics = code.measured.metrics
        if code.is_stored:
            _coordinates(code)
        require((breach := code.measured.breach(choices)) is None, "points", str(breach))
        has_bits = code.size.bit_count() == 1
        require(has_bits == (section["labels"] is not None), "points", "the labels do not fit")
    else:
        compare("points", "choices", choices, {"max_radius": ABSENT, "min_distance": ABSENT})
    figures = {key: values.Figure(x) if isinstance(x, str) else x for key, x in metrics.items()}
    compare_whole("points", "code.metrics", section["metrics"], figures)


def _coordinates(code: "ListedCode") -> None:
    """Each stored point is as near to the true one as the code needs."""
    metrics = code.measured.metrics
    with precision(code.orbit.bits):
        digits = max(16, metrics["digits"] + 3)
        error = arb(2) ** -52 if metrics["fits_doubles"] else arb(10) ** -digits
        for k, (stored, z) in enumerate(zip(code.texts, code.measured.balls(), strict=True)):
            if not abs(acb(*stored) - z) < error * abs(z).max(code.mirror.distance(z)):
                raise ClaimError("points", f"point {k} is not the image of the centre")


def _choices(record: Record) -> None:
    """They are a request that `code` takes, and what they say of τ, frame and elements holds."""
    from fuchsian.codes.codebooks.paper_tables import printed_elements
    from fuchsian.codes.orbit.frames import first_placement

    code, section, choices = record.code, record.data["code"], record.data["choices"]
    compare("points", "choices", choices, {"size": code.size})
    spec = stored_specification(choices | {"size": code.size})
    is_listed = section["points"] is not None
    require(is_listed != spec.is_ranked, "points", "a code is listed unless it is too large")
    is_asked = bool(spec.mirror) == ("mirror" in section)
    require(is_asked, "points", "the mirror is not the one chosen")
    point = None
    if "center" in choices:
        point, (u, v) = read_centre(choices["center"]), map(decimal, section["center"])
        require(is_near((u, v), record.group, point), "points", "τ is not at choices.center")
    entry = OBJECTIVES[spec.objective]
    if spec.objective == "margin":
        with precision(code.placement.working_bits):
            is_central = abs(code.placement.in_chart() - acb(0, 1)) < 1e-12
        require(is_central, "points", "τ is not the centre of the domain")
    elif not (entry.frames or spec.mirror) and (
        point or spec.frame or spec.is_ranked or not entry.searches
    ):
        first = first_placement(record.domain, record.group, point, spec.frame)
        require(code.placement.is_at(first), "points", "τ and the frame are not those chosen")
    if spec.words:
        require(spec.words == section["words"], "points", "choices.words are not the code's")
    if spec.objective == "printed":
        pairs = zip(code.elements, printed_elements(record.group, code.size), strict=True)
        same = all((g * h.conjugate()).is_scalar() for g, h in pairs)
        at_i = first_placement(record.domain, record.group, (fmpq(0), fmpq(1)))
        same = same and code.placement.is_at(at_i) and not (point or spec.frame)
        require(same, "points", "the code is not the paper's")
