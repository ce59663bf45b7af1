"""Derive the table of arithmetic groups of signature (1;e); compare it or write it."""

import argparse
import json
import time
from collections import Counter
from pathlib import Path

from fuchsian.algebra.expressions.parsing import stored_polynomial
from takeuchi_table.enumeration import candidate_fields, table_rows

TABLE = Path(__file__).resolve().parent.parent / "groups" / "triples" / "table.json"
ABOUT = (
    "The arithmetic Fuchsian groups of signature (1;e), by their reduced trace triples. "
    "Written by scripts/enumerate_takeuchi.py."
)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="replace groups/triples/table.json")
    write, start = parser.parse_args().write, time.process_time()
    rows = table_rows()
    counts = {
        "fields searched, by degree": (field.degree for field in candidate_fields()),
        "groups by e": (row["e"] for row in rows),
        "groups by degree": (stored_polynomial(row["field"]).degree() for row in rows),
    }
    for title, values in counts.items():
        print(f"{title}: {dict(Counter(values))}")
    print(f"{len(rows)} groups in {time.process_time() - start:.1f} s of CPU time")
    lines = ",\n".join(map(json.dumps, rows))
    text = f'{{"about": {json.dumps(ABOUT)},\n"groups": [\n{lines}\n]}}\n'
    if write:
        TABLE.write_text(text, encoding="utf-8")
    same = TABLE.read_text(encoding="utf-8") == text
    print("the shipped table agrees" if same else "the shipped table DIFFERS")
    return int(not same)


if __name__ == "__main__":
    raise SystemExit(main())
