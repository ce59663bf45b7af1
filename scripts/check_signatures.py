"""Check the signatures by formula, and the lists of smallest algebras, against reference files.

    scripts/python scripts/check_signatures.py shimura_curves.json [FILE_OF_CASES...]

The first file is Voight's table of the curves of genus at most 2. It has one line for a field,
discriminant and level, where we have an algebra for each split place. The other files list groups
by `field`, `a`, `b` and `level`, with the signatures that their domains gave.
"""

import json
import logging
import sys
from pathlib import Path

from check_shimura_curves import OMITTED, curve_of, tabulated

import fuchsian
from fuchsian.algebra.factoring import is_prime
from fuchsian.algebra.fields.ideals import factor_ideal
from fuchsian.algebra.text.typed import read_field
from fuchsian.domains.signature import Signature
from fuchsian.groups.covolume import maximal_covolume
from fuchsian.groups.genus import eichler_signature
from fuchsian.groups.smallest import smallest
from measure import cpu_seconds


def curves(path: Path) -> None:
    lines = json.loads(path.read_text())["curves"]
    for line in lines:
        typed = read_field(line["field"])
        ramified, level = (
            factor_ideal(list(map(typed.element, line[key])))
            for key in ("discriminant_generators", "level_generators")
        )
        found = eichler_signature(typed.field, list(ramified), level)
        assert found == (Signature(line["genus"], line["elliptic"]), False), line
    print(f"{len(lines)} curves of the table have their signatures")


def smallest_algebras(path: Path, degree: int) -> None:
    """The curves of level 1, genus at most 2 and area at most 8π."""
    listed = smallest(degree, 400)
    small = [x for x in listed if maximal_covolume(x.place.field, x.primes) <= 8]
    assert len(small) < len(listed)
    signatures = {
        curve_of(x.place.field, x.primes, {}): eichler_signature(x.place.field, x.primes, {})[0]
        for x in small
    }
    ours = {key: found for key, found in signatures.items() if found.genus <= 2}
    table = {key: Signature(*shape) for key, shape in tabulated(path, degree).items()}
    theirs = {key: x for key, x in table.items() if x.area_over_pi <= 8 and "-N" not in min(key)}
    assert {key: x for key, x in ours.items() if min(key) not in OMITTED} == theirs
    print(
        f"degree {degree}: {len(small)} algebras up to 8π give the table's {len(theirs)} curves, "
        f"{len(ours) - len(theirs)} that it omits, and {len(signatures) - len(ours)} of genus 3"
    )


def cases(path: Path) -> None:
    """An order that is not Eichler gets only an area, and some cases state only an area."""
    listed, whole = json.loads(path.read_text())["cases"], 0
    for case in listed:
        named = {key: case[key] for key in ("field", "a", "b", "level", "order") if key in case}
        found = fuchsian.signature(**named)
        for types in case.get("signatures", [case]):
            known = types.get("norm_one", types)
            assert str(found.area_over_pi) == known["area_over_pi"], case
            if found.level is not None and known["genus"] is not None:
                assert (found.genus, found.elliptic) == (known["genus"], known["elliptic"]), case
                whole += 1
    print(f"{path.name}: {len(listed)} areas and {whole} signatures agree")


def cyclotomic(p: int) -> None:
    found = fuchsian.signature(cyclotomic=p)
    assert found.signature is not None and not found.assumes_grh


if __name__ == "__main__":
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    logging.disable()
    curves(Path(sys.argv[1]))
    for degree in range(1, 8):
        smallest_algebras(Path(sys.argv[1]), degree)
    for name in sys.argv[2:]:
        cases(Path(name))
    seconds = [cpu_seconds(lambda p=p: cyclotomic(p)) for p in range(5, 201) if is_prime(p)]
    print(f"every cyclotomic prime to 200 has a signature, in at most {max(seconds):.1f} s")
