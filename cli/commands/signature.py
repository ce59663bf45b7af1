"""The command that gives invariants by formula."""

from fuchsian.pipeline.options import AlgebraChoice, Count, OrderChoice, RateOptions
from fuchsian.support.options import option, options_of

from .command import JSON, NO_VERIFY, Command

SUBJECT = (*options_of(AlgebraChoice), *options_of(Count), *options_of(OrderChoice))
_CATALOG = option("--catalog", "FILE", "the catalogue for --new and --from")
_TIMEOUT = next(option for option in options_of(RateOptions) if option.key == "timeout")

COMMANDS = (
    Command(
        "signature",
        "signature:signature",
        "give the exact area, genus and cone points of a norm-one group, with no domain",
        ("--degree 5 --smallest 10", "--field Q --ramified 2 3 --level 1000003", "--cyclotomic 29"),
        (*SUBJECT, _TIMEOUT, _CATALOG, NO_VERIFY, JSON),
    ),
)
