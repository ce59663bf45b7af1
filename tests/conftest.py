"""Fixtures that the whole suite shares."""

import io
import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest
from hypothesis import settings

import fuchsian
from examples import EXAMPLES
from fuchsian.cli.main import main

# The same examples on every run, and no verdict that depends on the machine's speed.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def program():
    """`program("gp")` is the path of gp. CI may not skip a missing program."""

    def find(name):
        path = shutil.which(name)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
        return path

    return find


@pytest.fixture(scope="session")
def script(program):
    """`script("gp", text)` is what the program prints, errors included."""
    flags = {"gp": ["-q", "-f", "-s", "400M"], "gap": ["-q", "-A", "-b", "-T"], "Singular": ["-q"]}

    def output(name, text):
        command = [program(name), *flags[name]]
        done = subprocess.run(command, input=text, text=True, capture_output=True, timeout=200)
        return (done.stdout + done.stderr).strip()

    return output


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    """`run("show", "T2")` is the command's status and output, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*words, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        status = main([str(word) for word in words])
        out, err = capfd.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return command


@pytest.fixture(scope="session", params=EXAMPLES, ids=lambda options: "-".join(options))
def record_of_each_kind(request):
    """A small code on each example that a kind of group gives."""
    return fuchsian.code(**request.param, size=8, objective="depth")


@pytest.fixture(scope="session")
def t2():
    return fuchsian.code(takeuchi="T2", size=16, max_depth=3)


@pytest.fixture(scope="session")
def eichler():
    return fuchsian.code(field="Q(sqrt5)", ramified="2", level="3", size=8, objective="depth")


@pytest.fixture(scope="session")
def free():
    return fuchsian.code(degree=17, free=True, size=16)


@pytest.fixture(scope="session")
def ranked():
    return fuchsian.code(degree=14, size=2**128)
