"""NumPy's archive of arrays. The first record's have plain names; the rest start with LABEL/."""

import io
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from fuchsian.algebra.balls import precision
from fuchsian.catalog.record.record import Record
from fuchsian.domains.hyperbolic import adjugate, product
from fuchsian.support.progress import note


def _arrays(record: Record) -> dict[str, Any]:
    arrays: dict[str, Any] = {
        "label": np.array(record.label),
        "record": np.frombuffer(record.to_json().encode(), np.uint8),
    }
    if record.has("domain"):
        domain = record.domain
        with precision(domain.working_bits):
            to_plane = domain.to_plane()
            moved = (
                product(to_plane, product(m, adjugate(to_plane))) for m in domain.side_matrices()
            )
            arrays["sides"] = np.array([[float(x) for x in m] for m in moved]).reshape(-1, 2, 2)
        arrays["pairing"] = np.array(domain.partner)
    if record.has("code"):
        code = record.code
        for name in ("parent", "side", "distance", "depth"):
            arrays[f"graph_{name}"] = getattr(record.word_graph, name)
        if not code.resolvable:
            note(f"doubles cannot resolve the points of {record.label}, so they are left out")
            return arrays
        arrays["points"] = code.points
        arrays["depths"] = np.array([len(code.word(k)) for k in range(code.size)])
        if code.size.bit_count() == 1:
            arrays["labels"] = np.array(code.labels)
    return arrays


def chunks(records: Iterable[Record]) -> Iterator[bytes]:
    archive, arrays = io.BytesIO(), dict[str, Any]()
    for number, record in enumerate(records):
        prefix = f"{record.label}/" * bool(number)
        arrays |= {prefix + name: array for name, array in _arrays(record).items()}
    np.savez(archive, **arrays)
    yield archive.getvalue()
