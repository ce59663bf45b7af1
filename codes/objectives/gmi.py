"""The most information for a receiver that takes each bit alone, at the chosen SNR."""

from fuchsian.codes.search.request import Choice, Request
from fuchsian.support.errors import InputError

from . import mi


def choose(request: Request) -> Choice | None:
    if request.spec.size.bit_count() > 1:
        raise InputError(f"bits need a size that is a power of two, not {request.spec.size}")
    return mi.choose(request, by_bit=True)
