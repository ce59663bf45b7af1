"""The manual's examples run, and print what the pages show."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import fuchsian

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def pages_with(language):
    return [page for page in PAGES if f"```{language}" in page.read_text()]


@pytest.mark.parametrize("page", pages_with("console"), ids=lambda page: page.name)
def test_console_examples(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL):
        for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, *shown = example.splitlines()
            output = subprocess.check_output(
                command, shell=True, text=True, cwd=tmp_path, env={**os.environ, "PATH": path}
            )
            assert set(shown) - {"…"} <= set(output.splitlines()), command


@pytest.mark.parametrize("page", pages_with("pycon"), ids=lambda page: page.name)
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(page), module_relative=False)
    assert attempted and not failed


def test_links_lead_somewhere():
    links = [
        page.parent / link
        for page in PAGES
        for link in re.findall(r"\]\((?!https?:)([^#)]*)", page.read_text())
    ]
    assert links and [link for link in links if not link.exists()] == []


def test_every_public_name_exists_and_is_described():
    text = (ROOT / "docs" / "api.md").read_text()
    for name in fuchsian.__all__:
        assert getattr(fuchsian, name).__doc__ and f"`{name}" in text


def test_every_listed_attribute_exists():
    from manual import held_objects, listed_attributes

    held = held_objects()
    for name, keys in listed_attributes().items():
        assert [key for key in keys if key not in dir(held[name])] == [], name
