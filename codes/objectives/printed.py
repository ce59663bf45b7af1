"""The paper's own choices: its elements, at τ = i in its frame."""

from fuchsian.codes.codebooks.paper_tables import printed_elements
from fuchsian.codes.search.request import Choice, Request
from fuchsian.support.errors import InputError


def choose(request: Request) -> Choice:
    elements, domain = printed_elements(request.group, request.spec.size), request.start.domain
    if not request.movable:
        raise InputError("the printed codes have their own centre and frame; or use --words")
    return Choice(request.start, [tuple(domain.sides_of(domain.word(g))) for g in elements])
