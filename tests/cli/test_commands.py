"""The commands, as a user types them."""

import json
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import fuchsian
from fuchsian.cli.commands import COMMANDS

COMMAND = [sys.executable, "-m", "fuchsian"]
INDICES = "".join(f"{k}\n" for k in range(16))


@pytest.fixture
def stored(run, t2):
    with fuchsian.Catalog("fuchsian.db", create=True) as catalog:
        catalog.store(t2)
    return Path("fuchsian.db")


def test_build_stores_draws_and_summarises(run):
    done = run("build", "--takeuchi", "T2", "--size", 16)
    assert done.status == 0 and len(list(Path().glob("*.png"))) == 1
    for text in (
        "6, certified",
        "12 sides, signature (1; 5,5,5,5), area 32π/5, certified",
        "all 16 points",
    ):
        assert text in done.out
    assert run("verify", "T2").status == 0
    assert json.loads(run("list", "--json").out)["label"] in run("show", "T2").out


@pytest.mark.parametrize(
    "words",
    [
        "--field x^2-4",
        "--field x^2+1",
        "--traces 3 4 5",
        "--takeuchi T2 --size 15",
        "--takeuchi T2 --size 64 --max-depth 1",
        "--takeuchi T9",
        "--field Q --a -1 --b -1",
        "--field Q --a 1 --b 1",
        "--field Q --a 3",
        "--degree 0",
        "--degree 1000",
        "--degree 2 --ramified 2 3",
        "--degree 2 --split-place 3",
        "--degree 2 --center 1-i",
        "--degree 2 --size 2^2000",
        "--cyclotomic 9",
        "--cyclotomic 101",
        "",
    ],
)
def test_bad_input_gets_one_sentence_and_changes_nothing(run, stored, words):
    before, done = stored.read_bytes(), run("build", *words.split())
    assert (done.status, done.out) == (2, "") and len(done.err.splitlines()) == 1
    assert stored.read_bytes() == before


def test_json_is_all_that_is_printed(run):
    done = run("algebra", "--field", "Q", "--a", "-1", "--b", "3", "--json")
    assert json.loads(done.out)["algebra"]["a"] == "3" and "swapped" in done.err
    assert not list(Path().iterdir())
    lines = run("takeuchi", "--e", 5, "--json").out.splitlines()
    assert [json.loads(line)["group"]["triple"]["e"] for line in lines] == [5] * 8


@pytest.mark.parametrize("name", ["t2", "free"])
def test_encode_and_decode(run, name, request):
    record = request.getfixturevalue(name)
    fuchsian.export(record, "json", "r.json")
    points = run("encode", "r.json", stdin=INDICES).out
    for decoder in ("pra", "nearest"):
        assert run("decode", "r.json", "--decoder", decoder, stdin=points).out == INDICES
    for form in ("--bits", "--integers"):
        text = run("decode", "r.json", form, stdin=points).out
        assert run("encode", "r.json", form, stdin=text).out == points
    assert all(
        record.system.is_solution(list(map(int, line.split()))) for line in text.splitlines()
    )
    assert run("decode", "r.json", "--decoder", "pra", stdin="1 0\nnan 1\n").out == "-1\n-1\n"


def test_a_bad_line_is_named(run, stored):
    assert "line 2" in run("encode", "T2", stdin="1\n16\n").err
    assert "line 3" in run("decode", "T2", stdin="1 2\n3 4\nfive\n").err


def test_npy_samples(run, stored, t2):
    np.save("s.npy", t2.code.points)
    assert run("decode", "T2", "s.npy").out == INDICES


def test_decode_goes_on_in_balls_when_doubles_fail_their_own_test(run, stored, t2, monkeypatch):
    def erase_all(self, samples):
        return np.full(len(samples), -1), None

    monkeypatch.setattr("fuchsian.codes.decoders.tiles.Tiles.decode", erase_all)
    with pytest.raises(fuchsian.PrecisionError, match="own points"):
        fuchsian.Record(t2.data).code.decode([1j], "pra")
    np.save("s.npy", t2.code.points)
    assert run("decode", "T2", "--decoder", "pra", "s.npy").out == INDICES
    assert (
        run("decode", "T2", "--decoder", "pra", stdin=run("encode", "T2", stdin=INDICES).out).out
        == INDICES
    )


def test_simulate(run, stored):
    done = run("simulate", "T2", "--snr", "10:20:5", "--samples", 500, "--csv", "--plot", "s.svg")
    assert len(done.out.splitlines()) == 1 + 4 * 3 and Path("s.svg").exists()
    assert run("simulate", "T2", "--snr", "1:0:0").status == 2


def test_a_false_claim_has_status_1(run, t2):
    Path("r.json").write_text(t2.to_json().replace('"genus":1', '"genus":2'))
    done = run("verify", "r.json")
    assert done.status == 1 and "genus" in done.err
    assert run("import", "r.json").status == 1


def test_json_imports_back(run, stored, t2):
    run("export", "--all", "--output", "all.json")
    assert run("import", "all.json", "--catalog", "other.db").status == 0
    assert fuchsian.load("other.db") == t2


def test_the_paper(run):
    done = run("paper", "--output", "figures")
    assert "DIFFERS T2: x², y², z²" in done.out and len(list(Path("figures").iterdir())) == 2


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.name)
def test_help_has_examples_that_parse(run, command):
    from fuchsian.cli.parser import parsed

    text = run(command.name, "--help").out
    assert f"fuchsian {command.name} " in text.partition("example")[2] and "\x1b" not in text
    for example in command.examples:
        words = shlex.split(example.split("|")[0].split(">")[0].split("<")[0])
        assert parsed([command.name, *words]).command == command.name


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_completion_knows_commands_flags_and_choices(run, shell):
    script = run("completion", shell).out
    assert all(word in script for word in ("isomorphic", "max-depth", "half-plane"))


def test_bash_completes_a_choice(run):
    Path("script").write_text(run("completion", "bash").out)
    program = (
        "source ./script; COMP_WORDS=(fuchsian export --format gr); COMP_CWORD=3; "
        'read -ra spec <<< "$(complete -p fuchsian)"; ${spec[-2]} fuchsian gr; echo ${COMPREPLY[@]}'
    )
    assert subprocess.check_output(["bash", "-c", program], text=True) == "graphml\n"


def test_values_may_start_with_a_minus_sign(run):
    done = run("algebra", "--field", "-h^2+5", "--a", "-1", "--b", "-h-1", "--json")
    assert json.loads(done.out)["algebra"]["a"] == "-w - 1"
    assert "unrecognized arguments: -x " in run("list", "-x").err


def test_help_loads_no_library():
    program = (
        "import sys; from fuchsian.cli.main import main; main(['--help']); print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-P", "-c", program], text=True).split()
    assert not {"flint", "numpy", "sympy", "cypari2"} & set(modules)


def test_a_closed_pipe_is_quiet(tmp_path):
    line = f"{shlex.join(COMMAND)} algebra --degree 1 --count 2000 --json | head -c 1"
    done = subprocess.run(line, shell=True, capture_output=True, text=True, cwd=tmp_path)
    assert done.stdout == "{" and "rror" not in done.stderr


def test_ctrl_c_leaves_the_catalogue_whole(stored, t2):
    with subprocess.Popen(
        [*COMMAND, "build", "--degree", "10"],
        stderr=subprocess.PIPE,
        text=True,
        # A job in a shell's background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        next(line for line in child.stderr if "area" in line)
        time.sleep(1)
        child.send_signal(signal.SIGINT)
        assert "Traceback" not in child.stderr.read()
    assert child.returncode in (130, -signal.SIGINT) and fuchsian.load(stored) == t2


@pytest.mark.parametrize("words", ["algebra --degree 1", "sweep --degree 1 --max-area 10"])
def test_ctrl_c_inside_a_callback_ends_the_command_quietly(tmp_path, words):
    program = """
import ctypes, importlib, sys
entry = importlib.import_module("fuchsian.cli.main")

@ctypes.CFUNCTYPE(None)
def callback():
    raise KeyboardInterrupt

entry._handled = lambda arguments: callback() or 0
sys.exit(entry.main())
"""
    command = [sys.executable, "-c", program, *words.split()]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (130, "fuchsian: interrupted\n")


@pytest.mark.parametrize(
    ("words", "work", "cause"),
    [
        ("rate --degree 100 --order maximal", "pipeline.subject.field_of_degree", "degree 16"),
        ("rate --cyclotomic 199 --level 2", "pipeline.subject.algebras_of", "degree 16"),
        ("rate --field Qzeta199+ --system", "pipeline.subject.algebras_of", "degree 64"),
        ("build --degree 10 --size 2^40", "groups.search.domain.domain_of", "--free"),
        ("build --takeuchi T2 --size 2^40", "groups.search.domain.domain_of", "--free"),
        (
            "build --degree 50 --size 2^40 --max-radius 1",
            "pipeline.kinds.groups_of",
            "bound",
        ),
        ("sweep --degree 2 --max-area 5e4 --levels", "pipeline.sweep.run.Runner", "groups"),
    ],
)
def test_a_limit_is_refused_before_the_work(run, monkeypatch, words, work, cause):
    monkeypatch.setattr(f"fuchsian.{work}", lambda *_: pytest.fail("the work was started"))
    done = run(*words.split())
    assert done.status == 2 and cause in done.err


def test_a_closed_pipe_does_not_cost_a_simulation_its_files(stored):
    words = "simulate T2 --snr 0:99 --samples 10 --output rates.csv"
    subprocess.run(f"{shlex.join(COMMAND)} {words} | true", shell=True, check=True)
    assert len(Path("rates.csv").read_text().splitlines()) == 401
