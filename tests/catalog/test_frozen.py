"""A catalogue of format 2 with every kind, made by scripts/freeze_catalog.py, opens for ever."""

import shutil
from pathlib import Path

import fuchsian

FROZEN = Path(__file__).parent.parent / "data" / "format-2.db"
KINDS = {
    "takeuchi", "parent", "units", "positive", "atkin-lehner", "normalizer", "involutions",
    "subgroup", "free", "triangle", "matrices", "thin", "salem",
}  # fmt: skip


def test_it_opens_whole_verifies_decodes_and_takes_a_record(tmp_path, t2):
    catalog = fuchsian.Catalog(shutil.copy(FROZEN, tmp_path), trusted=False)
    catalog.check()
    records = list(catalog)
    assert len(records) == 28 and len(list(catalog.failures())) == 1
    assert {line["kind"] for line in catalog.list()} == {*KINDS, None}
    for record in records:
        assert "label" in fuchsian.verify(record)
        if record.has("code"):
            assert record.code.decode_precise(record.code.encode_precise([0, 3])) == [0, 3]
    assert catalog.store(t2) == "stored" and set(catalog) == {*records, t2}


def test_gp_rebuilds_the_points_of_a_circular_mirror(tmp_path, script):
    (record,) = (r for r in fuchsian.Catalog(FROZEN) if "mirror" in r.data.get("code", {}))
    fuchsian.export(record, output=tmp_path / "code.gp")
    text = f"""read("{tmp_path / "code.gp"}"); [r, n] = code_mirror;
    act(m, z) = (m[1,1]*z + m[1,2]) / (m[2,1]*z + m[2,2]);
    frame = [r, -r*I; 1, I] * [code_frame[1], code_frame[2]; code_frame[3], code_frame[4]];
    u = [act(frame * real_matrix(q), code_center) | q <- elements];
    print(normlp([if(k <= n, u[k], r^2 / conj(u[k])) | k <- [1..#u]] - code_points) < 1e-12)"""
    assert script("gp", text) == "1"
