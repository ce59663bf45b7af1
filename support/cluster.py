"""Running jobs on the workers of a Dask scheduler."""

import hashlib
import logging
import pickle
import re
import socket
import time
from concurrent.futures import CancelledError, Future
from functools import cache
from pathlib import Path
from typing import Any

from .errors import FuchsianError, InputError, quoted
from .progress import checkpoint
from .workers import Job, Workers

_SCHEDULER_SECONDS = 5
_WORKER_SECONDS = 60
_ADDRESS = re.compile(r"((tcp|tls)://)?([A-Za-z0-9._-]+|\[[0-9A-Fa-f:.]+\]):[0-9]{1,5}")


def _cause(error: BaseException) -> str:
    """The first of a chain of errors. Dask's last one says only that time ran out."""
    while error.__cause__ is not None:
        error = error.__cause__
    return quoted(f"{type(error).__name__}: {error}".removesuffix(": "), 200)


def _why_unreached(address: str, error: Exception) -> str:
    """Dask keeps only its last attempt's error, and its deadline may cut that attempt short."""
    if "CancelledError" in _cause(error):
        host, _, port = address.rpartition("/")[2].rpartition(":")
        try:
            socket.create_connection((host.strip("[]"), int(port)), timeout=1).close()
        except OSError as failure:
            return _cause(failure)
    return _cause(error)


@cache
def _source_hash() -> str:
    """It tells apart two commits of one version."""
    layers = (path.parent for path in Path(__file__).parents[1].glob("*/__init__.py"))
    paths = (path for layer in layers for path in layer.rglob("*"))
    source = b"".join(
        path.read_bytes() for path in sorted(paths) if path.suffix in (".py", ".json")
    )
    return hashlib.sha256(source).hexdigest()[:8]


_of_this_worker = Workers(1)  # Dask's own threads call it, and PARI would crash them


def _run_on_worker(wanted: str, job: bytes) -> Any:
    if _source_hash() != wanted:
        raise FuchsianError(f"a worker has the source {_source_hash()}, and this is {wanted}")
    return _of_this_worker.run(pickle.loads(job))


class Cluster:
    """Dask itself hands a dead worker's items to the others."""

    def __init__(self, address: str) -> None:
        self._name = f"the Dask scheduler at {quoted(address)}"
        if not isinstance(address, str) or not _ADDRESS.fullmatch(address):
            raise InputError(f"{quoted(address)} is not an address such as tcp://127.0.0.1:8786")
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs Dask: install the extra fuchsian[dask]") from None
        self._log = logging.getLogger("distributed")
        self._level = self._log.level
        self._log.setLevel(logging.CRITICAL + 1)  # it logs tracebacks of what is explained here
        try:
            self._client = distributed.Client(
                address, timeout=_SCHEDULER_SECONDS, set_as_default=False
            )
        except Exception as error:
            self._log.setLevel(self._level)
            reason = _why_unreached(address, error)
            raise InputError(f"cannot connect to {self._name}: {reason}") from error
        self._executor = self._client.get_executor(pure=False)
        self._threads, self._asked, self._staffed = 0, 0.0, time.monotonic()

    def capacity(self) -> int:
        now = time.monotonic()
        if now > self._asked + 1:
            try:
                threads = self._client.sync(
                    self._client.scheduler.ncores, callback_timeout=_WORKER_SECONDS
                )
            except Exception as error:
                raise self._lost(error) from error
            self._threads, self._asked = sum(threads.values()), now
        if self._threads:
            self._staffed = now
        elif now > self._staffed + _WORKER_SECONDS:
            raise FuchsianError(
                f"{self._name} has had no worker for {_WORKER_SECONDS} s; "
                "start one with `dask worker`, and run the command again"
            )
        else:
            checkpoint(f"waiting for a worker to join {self._name}")
        return max(self._threads, 1)

    def submit(self, job: Job) -> Future[Any]:
        try:
            future: Future[Any] = self._executor.submit(
                _run_on_worker, _source_hash(), pickle.dumps(job)
            )
        except Exception as error:
            raise self._lost(error) from error
        return future

    def outcome(self, future: Future[Any]) -> Any:
        from distributed import KilledWorker

        try:
            return future.result()
        except KilledWorker:
            return FuchsianError("each Dask worker that took it died")
        except (CancelledError, OSError) as error:
            raise self._lost(error) from error
        except Exception as error:
            raise FuchsianError(
                f"the cluster cannot do the work ({_cause(error)}); "
                "its scheduler and workers need this version of fuchsian"
            ) from error

    def _lost(self, error: BaseException) -> FuchsianError:
        return FuchsianError(
            f"lost {self._name} ({_cause(error)}); run the command again to resume"
        )

    def close(self) -> None:
        try:
            self._client.close(timeout=1)
        except OSError:
            pass  # the scheduler is gone, and with it the items
        finally:
            self._log.setLevel(self._level)
