"""The virtual environment behind scripts/run and scripts/test, made on first use.

Only the standard library may be imported here, and little of it: this runs before every command.
"""

from __future__ import annotations

import fcntl
import os
import sys

ROOT = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
FOLDERS = (
    "support", "algebra", "groups", "domains", "codes", "forms", "catalog", "plots", "pipeline",
    "cli",
)  # fmt: skip
VERSIONS = ("3.11", "3.12", "3.13")


def prepare(dev: bool) -> str:
    """The environment's bin folder, with the checkout installed; `dev` adds the test tools."""
    version = f"{sys.version_info[0]}.{sys.version_info[1]}"
    if version not in VERSIONS:
        _restart_on_supported_python(version)
    venv = os.path.join(ROOT, ".venvs", version)
    with open(os.path.join(ROOT, "pyproject.toml"), encoding="utf-8") as file:
        project = ROOT + "\n" + file.read()
    wanted = {"dev" if dev else "run": project, "files": "\n".join(_sources())}
    if _stale(venv, wanted):
        os.makedirs(venv, exist_ok=True)
        with open(os.path.join(ROOT, ".venvs", "lock"), "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            _install(venv, wanted)
    return os.path.join(venv, "bin")


def _sources() -> list[str]:
    found = [name for name in os.listdir(ROOT) if name.endswith(".py")]
    for folder in FOLDERS:
        for parent, _, names in os.walk(os.path.join(ROOT, folder)):
            found += [
                os.path.join(parent, n) for n in names if n.endswith((".py", ".json", ".sql"))
            ]
    return sorted(found)


def _stale(venv: str, wanted: dict[str, str]) -> set[str]:
    stale = {name for name, text in wanted.items() if _stamp(venv, name) != text}
    # The editable install is a tree of links under build/, which people delete.
    return stale if os.path.isdir(os.path.join(ROOT, "build")) else stale | {"files"}


def _stamp(venv: str, name: str) -> str | None:
    try:
        with open(os.path.join(venv, name + ".stamp"), encoding="utf-8") as file:
            return file.read()
    except FileNotFoundError:
        return None


def _install(venv: str, wanted: dict[str, str]) -> None:
    stale = _stale(venv, wanted)  # another process may have done the work meanwhile
    if not stale:
        return
    pip = [os.path.join(venv, "bin", "python"), "-m", "pip", "install", "--quiet"]
    pip += ["--disable-pip-version-check", "--only-binary", ":all:"]
    editable = ["--no-build-isolation", "--config-settings", "editable_mode=strict", "--editable"]
    if stale == {"files"}:
        _call([*pip, "--no-deps", *editable, ROOT])
    else:
        print(f"Installing into {venv}; this takes a minute or two, once.", file=sys.stderr)
        if _stamp(venv, "files") is None or not os.path.exists(pip[0]):
            _call([sys.executable, "-m", "venv", "--clear", venv])
        _call([*pip, "setuptools>=77"])
        # Python caches bytecode on first use, unless told not to; then every start would compile.
        bytecode = "--compile" if sys.dont_write_bytecode else "--no-compile"
        _call([*pip, bytecode, *editable, ROOT + ("[dev]" if "dev" in wanted else "")])
    if sys.dont_write_bytecode:  # pip compiles the libraries, but not an editable package
        _call([pip[0], "-m", "compileall", "-q", os.path.join(ROOT, "build")])
    if "dev" in wanted:
        wanted = {**wanted, "run": wanted["dev"]}
    for name, text in wanted.items():
        with open(os.path.join(venv, name + ".stamp"), "w", encoding="utf-8") as file:
            file.write(text)


def _call(command: list[str]) -> None:
    import subprocess

    # Standard input and output belong to the command that the user asked for.
    try:
        status = subprocess.call(command, stdin=subprocess.DEVNULL, stdout=sys.stderr, cwd=ROOT)
    except KeyboardInterrupt:
        sys.exit(130)
    if status:
        sys.exit("Set-up failed at: " + " ".join(command))


def _restart_on_supported_python(version: str) -> None:
    import shutil

    for other in reversed(VERSIONS):
        if python := shutil.which("python" + other):
            os.execv(python, [python, *sys.argv])
    sys.exit(f"fuchsian needs Python {', '.join(VERSIONS)}, and this is {version}.")
