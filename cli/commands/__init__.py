"""The commands and their options, as data. It imports no library, so that --help is quick."""

from . import catalog, coding, forms, geometry, queries, signature, stages, sweep

HEADINGS = {
    "Algebras, groups and codes": (*stages.COMMANDS, *signature.COMMANDS, *sweep.COMMANDS),
    "Questions about a group": (*queries.COMMANDS, *geometry.COMMANDS, *forms.COMMANDS),
    "Sending and receiving": coding.COMMANDS,
    "Records and catalogues": catalog.COMMANDS,
}
COMMANDS = tuple(command for commands in HEADINGS.values() for command in commands)
