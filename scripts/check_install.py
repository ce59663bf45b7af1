"""Install the committed code from a wheel and from a git URL, and use each outside the checkout.

Each builds a code, and then runs both tutorials. The second does so with its files and its home
folder read-only. Root ignores permissions, so under root that run gives up the capability to do so.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TEST = Path("tests/cli/test_manual.py")


def run(*command: object, **options: object) -> str:
    try:
        return subprocess.check_output(list(map(str, command)), text=True, **options)
    except subprocess.CalledProcessError as error:
        sys.exit(f"{error.output}{error}")


def check(folder: Path, requirement: object, clone: Path, read_only: bool) -> None:
    tools, home, work = folder / "venv" / "bin", folder / "home", folder / "work"
    run(sys.executable, "-m", "venv", tools.parent)
    run(tools / "pip", "install", "--quiet", "--only-binary=:all:", requirement, "pytest", "komm")
    home.mkdir()
    shutil.copytree(clone / "docs", work / "docs")
    shutil.copy(clone / "README.md", work)
    (work / TEST).parent.mkdir(parents=True)
    shutil.copy(clone / TEST, work / TEST)
    humble = []
    if read_only:
        run("chmod", "-R", "a-w", tools.parent, home)
        humble = ["setpriv", "--bounding-set=-dac_override"] if os.getuid() == 0 else []
    outside = {"cwd": work, "env": {"HOME": str(home), "PATH": os.defpath}}

    output = run(*humble, tools / "fuchsian", "build", "--takeuchi", "T2", "--size", 16, **outside)
    assert "all 16 points decode" in output and list(work.glob("*.png")), output
    output = run(*humble, tools / "pytest", "--verbose", "-k", "tutorial", TEST, **outside)
    for page in ("tutorial-coding.md", "tutorial-number-theory.md"):
        assert f"[{page}] PASSED" in output, output
    assert not read_only or not list(home.iterdir())


def main() -> None:
    os.environ.pop("PYTHONPATH", None)  # it could put the checkout before what is installed
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        clone = folder / "clone"
        run("git", "clone", "--quiet", ROOT, clone)
        run(sys.executable, "-m", "build", "--outdir", folder, clone, stderr=subprocess.STDOUT)
        check(folder / "wheel", next(folder.glob("*.whl")), clone, read_only=False)
        print("the wheel works, with both tutorials", flush=True)
        check(folder / "git", f"git+{ROOT.as_uri()}", clone, read_only=True)
        print("the git URL works read-only, with both tutorials")


if __name__ == "__main__":
    main()
