"""The command that prints a completion script."""

from argparse import Namespace

import shtab

from fuchsian.cli.parser import command_line


def run(arguments: Namespace) -> None:
    print(shtab.complete(command_line(shtab.FILE), arguments.shell))
