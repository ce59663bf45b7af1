import inspect
import re

import benchmark
import fuchsian
from fuchsian.cli.commands import COMMANDS


def test_the_benchmark_has_every_call_and_command():
    commands = {task.name for task in benchmark.COMMANDS}
    assert commands == {command.name for command in COMMANDS}
    calls = {name for name in fuchsian.__all__ if inspect.isfunction(getattr(fuchsian, name))}
    # These two do their work in other processes or in files, so they are timed as commands.
    assert calls - {re.split("[,.]", task.name)[0] for task in benchmark.CALLS} == {
        "sweep",
        "paper",
    }
