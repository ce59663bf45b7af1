"""The commands and their options, as data. It imports no library, so that --help is quick."""

from . import catalog, coding, forms, geometry, queries, signature, stages, sweep

COMMANDS = (
    *stages.COMMANDS,
    *signature.COMMANDS,
    *queries.COMMANDS,
    *geometry.COMMANDS,
    *forms.COMMANDS,
    *coding.COMMANDS,
    *sweep.COMMANDS,
    *catalog.COMMANDS,
)
