"""The user's own elements, in the order in which they are given."""

from fuchsian.algebra.text.matrices import matrix_entries
from fuchsian.algebra.text.quaternions import generator_names, read_quaternion
from fuchsian.codes.search.request import Choice, Request
from fuchsian.support.errors import InputError, quoted
from fuchsian.support.progress import tracked


def choose(request: Request) -> Choice:
    group, domain, paths = request.group, request.start.domain, []
    algebra, names = group.algebra, {**group.names, **generator_names(request.generators)}
    for typed in tracked(request.spec.words, "reading words", 16):
        is_matrix = group.embedding and matrix_entries(typed)
        element = group.element(typed) if is_matrix else read_quaternion(typed, algebra, names)
        try:
            paths.append(tuple(domain.sides_of(domain.word(element))))
        except InputError:
            raise InputError(f"{quoted(typed)} is not in the group") from None
    return Choice(request.start, paths)
