"""CSV: a row for each codeword."""

from collections.abc import Iterable, Iterator

from fuchsian.catalog.record.record import Record
from fuchsian.support.progress import tracked

from .contents import having, lists_code


def chunks(records: Iterable[Record]) -> Iterator[str]:
    yield "label,index,re,im,depth,bits\n"
    for record in having(records, lists_code, "a listed code", "code"):
        code, label, has_bits = record.code, record.label, record.code.size.bit_count() == 1
        # The schema lets a point be nothing but two decimal numerals.
        for k, (x, y) in enumerate(tracked(record.data["code"]["points"], "writing points")):
            bits = f"0b{code.labels[k]:0{code.bits_per_symbol}b}" if has_bits else ""
            yield f"{label},{k},{x},{y},{len(code.word(k))},{bits}\n"
