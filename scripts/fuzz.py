"""Seeded fuzzing of the readers. Anything but a quiet result or a FuchsianError is a fault."""

import argparse
import copy
import io
import json
import logging
import random
import tempfile
import traceback
import warnings
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

import fuchsian
from fuchsian.algebra.expressions.numbers import real_number
from fuchsian.algebra.text.points import read_centre
from fuchsian.algebra.text.quaternions import read_quaternion
from fuchsian.algebra.text.typed import read_field
from fuchsian.catalog.exports import FORMATS
from fuchsian.codes.files.samples import as_doubles, sample_blocks
from fuchsian.codes.files.source import Source
from fuchsian.codes.files.symbols import bit_blocks, integer_blocks
from fuchsian.support.progress import time_limit

PIECES = [
    *"0123456789xw+-*/^(),. {}[]\\_−²√π\0\n'",
    "**",
    "//",
    "sqrt(",
    "\\sqrt{",
    "\\frac",
    "cos(",
    "pi",
    "Q",
]
PIECES += [*";<>|~$=:ζφjk", "zeta7", "Mod(", "ideal", "*ZF", "root(", "g1", "[1,0]"]
PIECES += ["zeta", "1e9", "9^9", "99999", "i", "٣", "\ud800"]
EXPRESSIONS = [
    "x^3-x^2-2x+1",
    "(-1+sqrt(5))/2",
    "2+2\\sqrt{5}",
    "Qzeta7+",
    "3.3.49.1",
    "(11, x+4)",
    "0.1+1.2i",
    "(1+sqrt(-3))/2",
    "root(4*w^2 - 3, 2), 1/2",
    "K.<a> = QuadraticField(20, 'a')",
    "K<t> := NumberField(x^2-5);",
    "CyclotomicField(7).maximal_totally_real_subfield()",
    "zeta5^2 + \\zeta_{5}^{-2}",
    "Mod(x+4, x^2-5)",
    "[11, 11, x+4]",
    "[11, 4; 0, 1]",
    "121.2",
    "ideal<ZF | 11, x+4> * (3*ZF)",
    "(Fractional ideal (11, x + 4))^2",
    "(1 + x*i - j)/2 * g1^-2",
    '["1", "w", "0", "1/2"]',
    "2pi/3",
]
SAMPLES = [
    b"re,im\r\n0.5,1e-3\r\n",
    b"\xef\xbb\xbf1+2j\n3-4i\n",
    b"1;2\n3;4\n",
    b"1\t2\nnan inf\n",
    b"0\n1\n0110\n",
]
VALUES = [
    None,
    True,
    0,
    1,
    -1,
    2,
    7,
    10**30,
    "",
    "0",
    "1",
    "-1",
    "w",
    "1/0",
    "w^99",
    "1e999999",
    "x",
    [],
    {},
    [[]],
    [0],
]
VALUES += [
    ["0"] * 4,
    ["1", "0", "0", "0"],
    "9" * 5000,
    "free",
    "units",
    "takeuchi",
    "natural",
    "structure",
]
Trial = tuple[object, list[Callable[[], object]]]


def _mutated(sequence: Any, pieces: list[Any], generator: random.Random) -> Any:
    for _ in range(generator.randint(1, 4)):
        start = generator.randint(0, len(sequence))
        piece = generator.choice([sequence[:0], generator.choice(pieces)])
        sequence = sequence[:start] + piece + sequence[start + generator.randint(0, 2) :]
    return sequence


@cache
def _swapped_algebra() -> Any:
    return fuchsian.algebras(field="x^2-5", a="-1/3", b="x")[0].algebra


def expression(generator: random.Random) -> Trial:
    text, typed = _mutated(generator.choice(EXPRESSIONS), PIECES, generator), read_field("x^2-5")
    algebra = _swapped_algebra()
    readers = [read_field, typed.element, typed.ideal, typed.primes, read_centre, real_number]
    readers += [algebra, lambda text: read_quaternion(text, algebra, {"g1": algebra("1 + I")})]
    readers += [read_field("Qzeta5+").element, read_field("Q").ideal]
    return text, [lambda read=read: read(text) for read in readers]


def samples(generator: random.Random) -> Trial:
    array = io.BytesIO()
    np.save(array, generator.choice([np.ones(3, complex), np.ones((2, 2)), np.arange(3)]))
    pieces = [bytes([k]) for k in range(256)] + [bytes([k]) for k in b"0123456789,;.e+-ij \n"] * 10
    content = _mutated(generator.choice([*SAMPLES, array.getvalue()]), pieces, generator)
    return content, [
        lambda: [as_doubles(block) for block in sample_blocks(Source(io.BytesIO(content)))],
        lambda: list(integer_blocks(Source(io.BytesIO(content)), 1)),
        lambda: list(bit_blocks(Source(io.BytesIO(content)), 2)),
    ]


@cache
def _records() -> list[fuchsian.Record]:
    small = {"size": 4, "objective": "depth"}
    return [
        fuchsian.code(takeuchi="T2", **small),
        fuchsian.code(field="Q", ramified="2 3", level=5, **small),
        fuchsian.code(a=-2, b="5/4", center="sqrt(2)/3+2i", **small),
        fuchsian.code(degree=2, free=True, size=2**32),
        fuchsian.code(degree=17, **small),
    ]


def _used(content: bytes, use: Callable[[fuchsian.Record], object]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "r.json").write_bytes(content)
        use(fuchsian.load(Path(folder, "r.json")))


def record(generator: random.Random) -> Trial:
    original = generator.choice(_records())
    data = parent = copy.deepcopy(original.data)
    path: list[Any] = [original.label]
    while True:
        key = generator.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        path.append(key)
        if not isinstance(parent[key], dict | list) or not parent[key] or generator.random() < 0.15:
            break
        parent = parent[key]
    if generator.random() < 0.15:
        del parent[key]
    else:
        parent[key] = generator.choice(VALUES)
        path.append(f"= {parent[key]!r:.40}")
    content = json.dumps(data).encode()
    if generator.random() < 0.1:
        content = _mutated(content, [bytes([k]) for k in b'[]{}",:.0e\xff\\'], generator)
    format = generator.choice(list(FORMATS))
    uses: list[Callable[[fuchsian.Record], object]] = [
        str,
        fuchsian.verify,
        lambda r: fuchsian.export(r, format),
        lambda r: r.code.to_integers(r.code.decode_precise(r.code.encode_precise([0, 3]))),
        lambda r: r.code.decode(r.code.points),
    ]
    return (path, format), [lambda use=use: _used(content, use) for use in uses]


TARGETS = {"expression": expression, "samples": samples, "record": record}


def faults(target: str, seed: int, count: int) -> Iterator[str]:
    generator = random.Random(seed)
    for _ in range(count):
        subject, uses = TARGETS[target](generator)
        for use in uses:
            try:
                with (
                    time_limit(10),
                    warnings.catch_warnings(action="error", category=RuntimeWarning),
                ):
                    use()
            except fuchsian.FuchsianError:
                pass
            except Exception:
                yield f"{subject!r}\n{traceback.format_exc(-2)}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=20_000, help="trials for each reader")
    parser.add_argument("targets", nargs="*", default=list(TARGETS))
    arguments, total = parser.parse_args(), 0
    logging.disable()
    for target in arguments.targets:
        for fault in faults(target, arguments.seed, arguments.count):
            total += 1
            print(fault, flush=True)
        print(f"{target}: {arguments.count:,} trials; {total} faults so far", flush=True)
    return int(total > 0)


if __name__ == "__main__":
    raise SystemExit(main())
