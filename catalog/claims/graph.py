"""A catalogue's word graph is the ball of that size which the domain gives."""

from fuchsian.catalog.record.record import Record
from fuchsian.support.errors import require

from .claim import claim


@claim("", when=lambda record: record.has("code") and record.graph_bytes is not None)
def graph(record: Record) -> None:
    stored, grown = record.word_graph, record.grown_graph
    for name in ("parent", "side", "distance", "depth"):
        same = getattr(stored, name).tobytes() == getattr(grown, name).tobytes()
        require(same, "graph", f"the word graph's column `{name}` differs")
