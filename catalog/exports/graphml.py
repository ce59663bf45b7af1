"""GraphML: a word graph, with an arrow from g to g·s for each generator s that stays inside it.

Readers take only a file's first graph, so several records become the components of one.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from fuchsian.catalog.record.record import Record
from fuchsian.domains.words import word_text
from fuchsian.support.progress import tracked

from .contents import having

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="word" for="node" attr.name="word" attr.type="string"/>
<key id="distance" for="node" attr.name="distance" attr.type="int"/>
<key id="depth" for="node" attr.name="depth" attr.type="int"/>
<key id="record" for="node" attr.name="record" attr.type="string"/>
<key id="generator" for="edge" attr.name="generator" attr.type="int"/>
"""


def chunks(records: Iterable[Record]) -> Iterator[str]:
    coded = having(records, lambda r: r.has("code"), "a code", "code")
    first, offset = list(islice(coded, 2)), 0
    several = len(first) > 1
    name = "records" if several else first[0].label
    yield f'{_HEAD}<graph id="{name}" edgedefault="directed">\n'
    for record in chain(first, coded):
        graph = record.word_graph
        source = f'<data key="record">{record.label}</data>' * several
        for node in tracked(range(len(graph)), "writing nodes"):
            yield (
                f'<node id="{offset + node}"><data key="word">{word_text(graph.word(node))}</data>'
                f'<data key="distance">{graph.distance[node]}</data>'
                f'<data key="depth">{graph.depth[node]}</data>{source}</node>\n'
            )
        for start, end, generator in graph.edges(len(graph)):
            yield (
                f'<edge source="{offset + start}" target="{offset + end}">'
                f'<data key="generator">{generator}</data></edge>\n'
            )
        offset += len(graph)
    yield "</graph>\n</graphml>\n"
