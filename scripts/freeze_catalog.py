"""Make the catalogue that the tests keep frozen: a small record of every kind and stage.

scripts/python scripts/freeze_catalog.py tests/data/format-2.db

Run it once for each format that is released. Every later version must open the file as it is.
"""

import sys
from pathlib import Path

import fuchsian
from examples import EXAMPLES

CODES = [
    {"takeuchi": "T1", "objective": "printed"},
    {"a": 3, "b": -1, "size": 8, "objective": "margin", "mirror": "circle"},
    {"degree": 2, "size": 4, "center": "0.1,1.2", "objective": "energy"},
    {"degree": 2, "free": True, "size": 2**64},
    {"modular": True, "size": 4},
]


def freeze(path: Path) -> None:
    catalog = fuchsian.Catalog(path, create=True)
    records = [fuchsian.algebras(field="x^2-221")[0], fuchsian.rate(degree=3, order="natural")]
    records += [fuchsian.group(**options) for options in EXAMPLES]
    records += [fuchsian.group(matrices=["[3,0;0,1/3]", "[5/3,4/3;4/3,5/3]"])]  # in no order
    records += [fuchsian.code(**options, graph_size=50) for options in CODES]
    for record in records:
        catalog.store(record)
    catalog.store_failure("1.1.1.1-D15-00000000", "it took over 1 s (--item-timeout)", 1.0)
    print(f"{len(catalog)} records, {path.stat().st_size:,} bytes")


if __name__ == "__main__":
    if len(sys.argv) != 2 or Path(sys.argv[1]).exists():
        raise SystemExit(__doc__)
    freeze(Path(sys.argv[1]))
