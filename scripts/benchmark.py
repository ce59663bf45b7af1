"""Every public call and command, at a small, a usual and a ten times larger size.

The inputs are drawn from a seed. Times are CPU seconds; a call is warm, and a command includes its
start-up. Where a peer has the same call, it is timed beside the largest size.
"""

import argparse
import gc
import math
import random
import resource
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import chdir
from functools import cache, partial
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import sympy
from scipy.spatial import cKDTree

import fuchsian
from fuchsian.support.compiled import expect_work
from measure import cpu_seconds, fuchsian_cost, table

Work = Callable[[], Any]
RANDOM = random.Random()
AREAS, SAMPLES, COUNTS = (100, 1000, 10_000), (10**4, 10**5, 10**6), (3, 30, 300)
_names = count()


class Task(NamedTuple):
    """`prepare` makes the input of one size, and returns the work or the words of a command."""

    name: str
    unit: str
    sizes: tuple[int, ...]
    prepare: Callable[[int], Work | str]
    peer: Callable[[int], float] | None = None


# Inputs


def prime_near(size: float) -> int:
    return int(sympy.nextprime(int(size * RANDOM.uniform(0.95, 1.05))))


def fresh(suffix: str) -> str:
    return f"file{next(_names)}{suffix}"


def order(area: int) -> Any:
    """Over Q, the discriminant 2p gives the area π(p - 1)/3."""
    primes = [2, prime_near(3 * area / math.pi)]
    return fuchsian.QuaternionAlgebra.with_ramification("Q", primes).maximal_order()


@cache
def record(area: int) -> fuchsian.Record:
    return fuchsian.group(order(area))


def saved(records: Any) -> str:
    fuchsian.export(records, "json", name := fresh(".json"))
    return name


@cache
def coded(size: int) -> fuchsian.Record:
    return fuchsian.code(degree=3, size=size, objective="depth")


@cache
def members(area: int) -> list[Any]:
    group, most = record(area).group, len(record(area).generators)
    found = [group.evaluate(RANDOM.choices(range(1, most + 1), k=5)) for _ in range(200)]
    group.domain.word(found[0])  # its tables are made beforehand, as the peer's are
    return found


def indices(number: int) -> Any:
    return np.random.default_rng(RANDOM.getrandbits(32)).integers(64, size=number)


@cache
def samples(number: int) -> Any:
    noise = np.random.default_rng(RANDOM.getrandbits(32)).normal(size=(number, 2)) @ [1, 1j]
    return coded(64).code.encode(indices(number)) + noise * coded(64).code.figures["margin"] / 3


def array_file(values: Any) -> str:
    np.save(name := fresh(".npy"), values)
    return name


@cache
def catalogue(number: int) -> str:
    fuchsian.rate(degree=1, count=number, catalog=(name := fresh(".db")))
    return name


def length_for(classes: int) -> float:
    """There are about e^L/L closed geodesics up to the length L."""
    return math.log(classes * math.log(classes * math.log(classes)))


def each(call: Callable[[Any], Any], inputs: list[Any]) -> Work:
    return lambda: list(map(call, inputs))


# Peers


def rickards(timed: str, before: str = "") -> Callable[[int], float]:
    """James Rickards' PARI package, on the same algebra. Its own words are five letters long."""

    def seconds(area: int) -> float:
        if ARGUMENTS.peer is None:
            return math.nan
        algebra = record(area).algebra
        setup = f"\\r fdom.gp\nA = alginit(nfinit(y), [{algebra.a}, {algebra.b}]);\n{before}"
        return gp_seconds(setup, timed, ARGUMENTS.peer)

    return seconds


def gp_seconds(setup: str, timed: str, folder: str | None = None) -> float:
    program = f'{setup}\ngettime(); {timed}; print("\\nms ", gettime());\n'
    command = ["gp", "-q", "-f", "-s", "1G", "--default", "debugmem=0", "--default", "nbthreads=1"]
    output = subprocess.check_output(command, input=program, text=True, cwd=folder)
    return int(output.rpartition("ms ")[2]) / 1000


_MEMBERS = (
    "X = afuchinit(A); E = afuchelts(X);\n"
    "W = vector(200, k, algmulvec(A, E, vectorsmall(5, j, 1 + random(#E))));"
)


def kd_tree(number: int) -> float:
    points, received = (np.c_[z.real, z.imag] for z in (coded(64).code.points, samples(number)))
    return cpu_seconds(lambda: cKDTree(points).query(received))


def plain_llr(number: int) -> float:
    code = coded(64).code
    bits = code.to_bits(range(64)).reshape(64, 6).astype(float)

    def work() -> None:
        for block in np.array_split(samples(number), number // 10**4):
            weights = np.exp(-(abs(block[:, None] - code.points) ** 2))
            np.log(weights @ (1 - bits)) - np.log(weights @ bits)

    return cpu_seconds(work)


@cache
def level(size: int) -> int:
    return 6 * prime_near(size / 6)


def pari_newforms(size: int) -> float:
    forms = f"mfeigenbasis(mfinit([{level(size)}, 2], 0))"
    return gp_seconds("", f"[mfcoefs(f, 100) | f <- {forms}]")


# fmt: off
F = fuchsian
CALLS = [
    Task("Field", "degree", (3, 6, 60), lambda n: partial(
        F.Field, sympy.prod(sympy.Symbol("x") - 3 * k for k in range(n)).expand() - 1)),
    Task("QuaternionAlgebra", "digits", (2, 3, 30), lambda n: lambda: F.QuaternionAlgebra(
        "x^2 - 5", f"x * {prime_near(10**n)}", -1).ramification),
    Task("Order, Eichler", "digits", (2, 3, 30), lambda n: partial(
        F.QuaternionAlgebra("Q", 3, -1).eichler_order, prime_near(10**n))),
    Task("Order.element_of_norm", "norm", (100, 10**3, 10**4), lambda n: partial(
        order(100).element_of_norm, prime_near(2 * n))),
    Task("algebras, count", "algebras", COUNTS, lambda n: partial(F.algebras, degree=3, count=n)),
    Task("algebras, smallest", "algebras", COUNTS, lambda n: partial(
        F.algebras, degree=4, smallest=n)),
    Task("signature", "algebras", COUNTS, lambda n: partial(F.signature, degree=5, smallest=n)),
    Task("rate", "degree", (2, 5, 50), lambda n: partial(F.rate, degree=n)),
    Task("takeuchi", "", (1,), lambda n: F.takeuchi),
    Task("group", "area", AREAS, lambda n: partial(F.group, record(n).order),
        rickards("afuchinit(A)")),
    Task("group, normalizer", "area", AREAS, lambda n: partial(
        F.group, order(4 * n), group="normalizer")),
    Task("group, modular", "index", AREAS, lambda n: partial(
        F.group, modular=True, level=prime_near(n))),
    Task("Group.domain", "area", AREAS, lambda n: partial(getattr, F.Group(order(n)), "domain")),
    Task("Domain.word, 200", "area", AREAS, lambda n: each(record(n).domain.word, members(n)),
        rickards("[afuchword(X, g) | g <- W]", _MEMBERS)),
    Task("g in Group, 200", "area", AREAS, lambda n: each(
        record(n).group.__contains__, members(n))),
    Task("Domain.reduce, 10^5", "area", AREAS, lambda n: partial(
        record(n).domain.reduce, samples(10**5).real + 1j * abs(samples(10**5).imag))),
    Task("Domain.presentation", "area", AREAS, lambda n: F.group(order(n)).domain.presentation),
    Task("Presentation.word, 20", "area", AREAS, lambda n: each(
        record(n).domain.presentation().word, members(n)[:20])),
    Task("Group.geodesics", "classes", (20, 200, 2000), lambda n: partial(
        coded(64).group.geodesics, length_for(n))),
    Task("Group.geodesics, to 3", "area", AREAS, lambda n: partial(record(n).group.geodesics, 3)),
    Task("Group.systole", "area", AREAS, lambda n: F.group(order(n)).group.systole),
    Task("hecke", "prime", (20, 200, 2000), lambda n: partial(
        F.hecke, record(100), prime_near(n))),
    Task("newforms", "level", (60, 240, 2400), lambda n: partial(F.newforms, "Q", level(n)),
        pari_newforms),
    Task("cm", "discriminant", (20, 50, 500), lambda n: partial(
        F.cm, coded(64), -4 * prime_near(n / 4))),
    Task("code", "points", (4, 16, 160), lambda n: partial(F.code, degree=3, size=n)),
    Task("code, depth", "points", (100, 1000, 10**4), lambda n: partial(
        F.code, degree=3, size=n, objective="depth")),
    Task("build", "points", (4, 16, 160), lambda n: partial(
        F.build, fresh(".db"), degree=4, size=n, objective="margin")),
    Task("Code.encode", "symbols", SAMPLES, lambda n: partial(coded(64).code.encode, indices(n))),
    Task("Code.decode, nearest", "samples", SAMPLES, lambda n: partial(
        coded(64).code.decode, samples(n), "nearest"), kd_tree),
    Task("Code.decode, pra", "samples", SAMPLES, lambda n: partial(
        coded(64).code.decode, samples(n), "pra"), kd_tree),
    Task("Code.llr", "samples", SAMPLES, lambda n: partial(coded(64).code.llr, samples(n), 12),
        plain_llr),
    Task("encode", "symbols", SAMPLES, lambda n: partial(
        F.encode, coded(64), array_file(indices(n)), fresh(".npy"))),
    Task("decode", "samples", SAMPLES, lambda n: partial(
        F.decode, coded(64), array_file(samples(n)), fresh(".npy"))),
    Task("simulate", "samples", SAMPLES, lambda n: partial(F.simulate, coded(64), 20, n)),
    Task("verify", "area", AREAS, lambda n: partial(F.verify, record(n))),
    Task("export, gp", "area", AREAS, lambda n: partial(F.export, record(n), "gp")),
    Task("load", "area", AREAS, lambda n: partial(F.load, saved(record(n)))),
    Task("load_all", "records", COUNTS, lambda n: partial(list, F.load_all(catalogue(n)))),
    Task("Catalog.list", "records", COUNTS, lambda n: F.Catalog(catalogue(n)).list),
    Task("Record, as text", "area", AREAS, lambda n: partial(str, record(n))),
    Task("plot", "area", AREAS, lambda n: partial(F.plot, record(n), output=fresh(".png"))),
    Task("schema", "", (1,), lambda n: F.schema),
]
COMMANDS = [
    Task("algebra", "algebras", COUNTS, lambda n: f"--degree 3 --count {n}"),
    Task("signature", "algebras", COUNTS, lambda n: f"--degree 5 --smallest {n}"),
    Task("rate", "degree", (2, 5, 50), lambda n: f"--degree {n}"),
    Task("group", "area", AREAS, lambda n: f"--ramified 2 {prime_near(n)}"),
    Task("code", "points", (4, 16, 160), lambda n: f"--degree 3 --size {n}"),
    Task("build", "degree", (2, 3, 30), lambda n: f"--degree {n} --catalog {fresh('.db')}"),
    Task("takeuchi", "", (1,), lambda n: ""),
    Task("paper", "", (1,), lambda n: ""),
    Task("sweep", "area", (2, 10, 100), lambda n: f"--degree 2 --max-area {n} --catalog {n}.db"),
    Task("isomorphic", "", (1,), lambda n: f"{saved(coded(64))} {saved(coded(64))}"),
    Task("word", "area", AREAS, lambda n: f"{saved(record(n))} g1*g2^-3"),
    Task("geodesics", "classes", (20, 200, 2000), lambda n: (
        f"{saved(coded(64))} --max-length {length_for(n)}")),
    Task("hecke", "prime", (20, 200, 2000), lambda n: (
        f"{saved(record(100))} --primes {prime_near(n)}")),
    Task("newforms", "level", (60, 240, 2400), lambda n: f"--field Q --level {level(n)}"),
    Task("cm", "discriminant", (20, 50, 500), lambda n: (
        f"{saved(coded(64))} --discriminant {-4 * prime_near(n / 4)}")),
    Task("encode", "symbols", SAMPLES, lambda n: (
        f"{saved(coded(64))} {array_file(indices(n))} --output {fresh('.npy')}")),
    Task("decode", "samples", SAMPLES, lambda n: (
        f"{saved(coded(64))} {array_file(samples(n))} --output {fresh('.npy')}")),
    Task("simulate", "samples", SAMPLES, lambda n: f"{saved(coded(64))} --snr 20 --samples {n}"),
    Task("plot", "area", AREAS, lambda n: saved(record(n))),
    Task("list", "records", COUNTS, lambda n: f"--catalog {catalogue(n)}"),
    Task("show", "area", AREAS, lambda n: saved(record(n))),
    Task("export", "records", COUNTS, lambda n: f"--all --catalog {catalogue(n)} --format gap"),
    Task("import", "records", COUNTS, lambda n: f"{catalogue(n)} --catalog {fresh('.db')}"),
    Task("verify", "area", AREAS, lambda n: saved(record(n))),
    Task("upgrade", "", (1,), lambda n: f"--catalog {catalogue(30)}"),
    Task("completion", "", (1,), lambda n: "bash"),
]
# fmt: on


def _seconds(task: Task, size: int) -> float:
    work = task.prepare(size)
    if isinstance(work, str):
        return fuchsian_cost(task.name, *work.split()).cpu
    gc.collect()
    gc.freeze()  # or a call would pay for walking the inputs of all the others
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    own = cpu_seconds(work)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return own + sum(after[:2]) - sum(before[:2])


def _rows(tasks: list[Task]) -> Iterator[list[object]]:
    for task in tasks:
        if ARGUMENTS.only and not any(word in task.name for word in ARGUMENTS.only):
            continue
        _seconds(task, task.sizes[0])  # imports and compiled code are loaded
        tries = 3 if task.sizes == SAMPLES else 1  # the first touch of memory can outweigh the work
        times = [min(_seconds(task, size) for _ in range(tries)) for size in task.sizes]
        if len(times) == 1:
            yield [f"`{task.name}`", "", "", times[0], "", "", ""]
            continue
        ratio = task.peer(task.sizes[-1]) / times[-1] if task.peer else math.nan
        sizes = f"{task.sizes[1]:,} {task.unit}"
        yield [
            f"`{task.name}`",
            sizes,
            *times,
            times[2] / times[1],
            "" if ratio != ratio else ratio,
        ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="only the tasks whose names hold these words")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--peer", type=lambda x: Path(x).resolve(), help="Rickards' built package")
    ARGUMENTS = parser.parse_args()
    RANDOM.seed(ARGUMENTS.seed)
    expect_work(math.inf)
    headings = ("usual size", "small, s", "usual, s", "ten times, s", "growth", "peer / ours")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        table(("call", *headings), _rows(CALLS))
        table(("command", *headings), _rows(COMMANDS))
