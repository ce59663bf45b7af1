"""How quickly each limit is refused, and how quickly Ctrl-C ends long work."""

import os
import shlex
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import chdir, contextmanager

from measure import COMMAND, fuchsian_cost, in_process_of_its_own, run_parts, table

PAST_LIMITS = {
    "degree": "algebra --degree 129",
    "conductor": "algebra --field Qzeta10007+",
    "coefficients": "algebra --field x^2-2^1025-1",
    "maximal order": "rate --degree 100 --order maximal",
    "normic system": "rate --field Qzeta199+ --system",
    "count": "algebra --degree 2 --count 10001",
    "nesting": "algebra --field " + "(" * 60_000 + "x" + ")" * 60_000,
    "exponent": "algebra --field x^(10^9)",
    "number": "algebra --field Q --b -1 --a (9^9999)^9999",
    "radicals": "algebra --traces 3 3 " + "sqrt(1+" * 12 + "5" + ")" * 12,
    "factoring": "rate --field x^2-(10^100+267)*(10^101+3)",
    "level": "rate --degree 1 --level 7^9999",
    "area": "group --cyclotomic 199",
    "area of an order": "group --field Q --ramified 2 2000003",
    "centre": "group --degree 2 --center 1e7i",
    "listed code": "build --degree 11 --size 2^21",
    "ranked code": "build --degree 14 --size 2^1025",
    "digits of a point": "build --degree 50 --size 2^1024",
    "depth": "build --takeuchi T2 --max-depth 2001",
    "word graph": "build --takeuchi T2 --graph-size 4000001",
    "record": "verify long.json",
    "line of samples": "decode T2 long.json",
    "samples": "simulate T2 --samples 1e11",
    "sweep": "sweep --degree 2 --max-area 50000 --levels",
}
LONG_WORK = (
    "build --degree 11",
    "rate --degree 94",
    "algebra --degree 3 --count 10000 --catalog fuchsian.db",
    "build --takeuchi T2 --size 2^20 --objective depth",
    "simulate T2 --samples 1e9",
    "sweep --degree 2 --max-area 2000",
)


@contextmanager
def _beside_a_catalogue() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        fuchsian_cost("build", "--takeuchi", "T2")
        yield


def refusals() -> None:
    def rows() -> Iterator[tuple[object, ...]]:
        for name, words in PAST_LIMITS.items():
            cost = in_process_of_its_own([*COMMAND, *words.split()], exit_status=2)
            yield name, cost.seconds, cost.megabytes

    with _beside_a_catalogue():
        with open("long.json", "wb") as file:
            file.writelines([b"1" * 2**20] * 300)
        table(("limit", "seconds", "MB"), rows())


def _seconds_to_stop(words: str, delay: float) -> float:
    with subprocess.Popen(
        [*COMMAND, *shlex.split(words)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        # A job in a shell's background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        time.sleep(delay)
        start = time.perf_counter()
        os.killpg(child.pid, signal.SIGINT)
        assert child.wait() == 130, words
        return time.perf_counter() - start


def interrupts() -> None:
    with _beside_a_catalogue():
        slowest = ((w, max(_seconds_to_stop(w, delay) for delay in (1, 3, 7))) for w in LONG_WORK)
        table(("command", "most seconds"), slowest)
        print(fuchsian_cost("verify", "--all").output.splitlines()[-1])


if __name__ == "__main__":
    run_parts(__doc__, {"refusals": refusals, "interrupts": interrupts})
