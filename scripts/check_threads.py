"""Eight threads give the answers of one, for every public call, and leave the host as it was.

The threads go first, in a fresh process, so that they meet empty caches. --quick leaves out `paper`
and `sweep`, and runs each call in two of the threads.
"""

import hashlib
import io
import random
import signal
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import cypari2
import flint

import fuchsian

THREADS = 8
OLD = Path(__file__).parent.parent / "tests" / "data" / "format-1.json"
SMALL: dict[str, Any] = {"size": 4, "objective": "depth"}
STORED = list(fuchsian.load_all(OLD))  # shared, and with every attribute still to be read
CODE = next(record for record in STORED if record.has("code"))


def _picture(folder: Path) -> str:
    buffer = io.BytesIO()
    fuchsian.plot(CODE, "domain").savefig(buffer, format="raw", dpi=30)
    return hashlib.sha256(buffer.getvalue()).hexdigest()


def _catalogue(folder: Path) -> Any:
    with fuchsian.Catalog(folder / "c.db", create=True) as catalog:
        outcomes = [catalog.store(record) for record in STORED]
        catalog.check()
        return outcomes, list(catalog.records(field="w^2 - 45")), catalog.get(CODE.label)


def _attributes(folder: Path) -> Any:
    codes = [record.code for record in STORED if record.has("code")]
    return (
        [
            (r.field.discriminant, r.algebra.is_isomorphic(r.algebra), str(r.algebra))
            for r in STORED
        ],
        [CODE.domain.word(g * g) for g in CODE.generators],
        [(g * g in CODE.group, g.to_numpy().tolist()) for g in CODE.generators],
        [(p := code.encode_precise([0, 3]), code.decode_precise(p)) for code in codes],
        CODE.code.decode(CODE.code.points).tolist(),
        CODE.word_graph.growth(),
    )


def _algebra() -> fuchsian.QuaternionAlgebra:
    return fuchsian.QuaternionAlgebra("x^2 - 5", "x", -1)


CALLS: dict[str, Callable[[Path], Any]] = {
    "algebras": lambda _: fuchsian.algebras(field="w^3 - 12*w - 8", count=2),
    "rate": lambda _: fuchsian.rate(cyclotomic=13),
    "group": lambda _: fuchsian.group(field="w^2 - 20", ramified="2", level="3"),
    "code": lambda _: fuchsian.code(takeuchi="T1", **SMALL),
    "build": lambda folder: fuchsian.build(folder / "b.db", degree=3, **SMALL),
    "takeuchi": lambda _: fuchsian.takeuchi(e=9),
    "load": lambda _: fuchsian.load(OLD, CODE.label),
    "load_all": lambda _: list(fuchsian.load_all(OLD)),
    "verify": lambda _: fuchsian.verify(fuchsian.Record(CODE.data)),
    "export": lambda _: [fuchsian.export(CODE, format) for format in ("gp", "gap", "tikz")],
    "simulate": lambda _: fuchsian.simulate(CODE, 30, 1000).to_csv(),
    "plot": _picture,
    "schema": lambda _: fuchsian.schema(),
    "Catalog": _catalogue,
    "Record": _attributes,
    "Field": lambda _: fuchsian.Field("x^3 - 4*x - 1").discriminant,
    "QuaternionAlgebra": lambda _: str(_algebra().ramification.primes),
    "Order": lambda _: (_algebra().eichler_order(3).basis, CODE.order.is_maximal),
    "Group": lambda _: str(fuchsian.Group(_algebra().eichler_order(7)).signature),
    "Domain": lambda _: list(
        map(complex, fuchsian.Group(_algebra().maximal_order()).domain.vertices)
    ),
    "Code": lambda _: CODE.code.decode(CODE.code.points, "nearest").tolist(),
    "encode": lambda _: fuchsian.encode(CODE, io.BytesIO(b"0\n1\n3")),
    "decode": lambda _: fuchsian.decode(CODE, io.BytesIO(b"0.5 1\n-1 0.2\n")),
    "signature": lambda _: fuchsian.signature(field="x^3 - 4*x - 1", level=2).data,
    "hecke": lambda _: fuchsian.hecke(fuchsian.group(a=7, b=-1), [3])[0].matrix.tolist(),
    "newforms": lambda _: [form.to_dict() for form in fuchsian.newforms("Q", 26, primes=[3])],
    "Newform": lambda _: str(fuchsian.newforms("Q", 14, primes=[3])[0].eigenvalue(5)),
    "cm": lambda _: [complex(point) for point in fuchsian.cm(fuchsian.group(a=3, b=-1), -19)],
    "paper": lambda _: fuchsian.paper(),
    "sweep": lambda folder: fuchsian.sweep(2, 2, folder / "s.db", jobs=1),
}


def answers(names: list[str]) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        return {name: CALLS[name](Path(folder)) for name in names}


def host(pari: Any) -> str:
    names = ("secure", "debugmem", "nbthreads", "parisize", "parisizemax", "realprecision")
    handlers = list(map(signal.getsignal, (signal.SIGINT, signal.SIGALRM, signal.SIGHUP)))
    return repr([handlers, flint.ctx.prec, *map(pari.default, names), pari.addprimes()])


def main(is_quick: bool) -> None:
    calls = {name for name in fuchsian.__all__ if not name.endswith("Error")}
    assert calls <= CALLS.keys(), f"no check for {calls - CALLS.keys()}"
    names = [name for name in CALLS if not (is_quick and name in ("paper", "sweep"))]
    pari = cypari2.Pari()
    pari.addprimes([1000003])
    with flint.ctx.workprec(11):  # the host's, which must not reach our answers
        before = host(pari)
        shares = [names[k % 4 :: 4] if is_quick else names for k in range(THREADS)]
        orders = [random.Random(k).sample(own, len(own)) for k, own in enumerate(shares)]
        sys.setswitchinterval(1e-4)
        with ThreadPoolExecutor(THREADS) as pool:
            found = list(pool.map(answers, orders))
        assert host(pari) == before, (before, host(pari))
    before, alone = host(pari), answers(names)
    assert host(pari) == before, (before, host(pari))
    differing = {name for own in found for name, answer in own.items() if answer != alone[name]}
    assert not differing, f"threads give other answers for {sorted(differing)}"
    print(f"{len(names)} calls agree in {THREADS} threads and in one; the host is unchanged")


if __name__ == "__main__":
    main(sys.argv[1:] == ["--quick"])
