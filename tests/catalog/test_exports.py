"""Exports, loaded in the programs that they are for."""

import copy
import csv
import io
import json
import re
import subprocess
from itertools import islice

import jsonschema
import networkx
import numpy as np
import pytest
from flint import fmpz, fmpz_mat

import fuchsian
from fuchsian.catalog.exports import FORMATS
from fuchsian.domains.words import evaluate, word_text

NAMES = ["t2", "eichler", "free"]


@pytest.fixture
def written(tmp_path):
    def write(records, format):
        fuchsian.export(records, format, tmp_path / "export")
        return tmp_path / "export"

    return write


@pytest.mark.parametrize("name", [*NAMES, "ranked"])
def test_json_fits_the_schema_and_loads_back(name, request, written):
    record = request.getfixturevalue(name)
    jsonschema.validate(json.loads(fuchsian.export(record)), fuchsian.schema())
    loaded = fuchsian.load(written(record, "json"))
    assert loaded == record and loaded.word_graph.to_bytes() == record.word_graph.to_bytes()


@pytest.mark.parametrize("name", ["t2", "eichler", "ranked"])
def test_gp_finds_norm_one(name, request, written, script):
    record = request.getfixturevalue(name)
    text = f'read("{written(record, "gp")}"); print([#gens, Set([algnorm(A, g) == 1 | g <- gens])])'
    assert script("gp", text) == f"[{len(record.generators)}, [1]]"


def test_gp_has_plain_vectors_past_the_degree_of_alginit(free, written, script):
    assert (
        script("gp", f'read("{written(free, "gp")}"); print([A, #gens, #gens[1]])') == "[0, 2, 4]"
    )


def test_gp_checks_the_script_that_it_loads(t2, written, script):
    path = written(t2, "gp")
    path.write_text(path.read_text().replace("-66*w", "-67*w"))
    assert "***" in script("gp", f'read("{path}");')


@pytest.mark.parametrize("degree", [1, 2, 3, 4])
def test_singular_finds_the_dimension(degree, written, script):
    path = written(fuchsian.rate(degree=degree), "singular")
    assert script("Singular", f'< "{path}"; dim(std(normic)); quit;') == str(3 * degree)


@pytest.fixture(scope="module")
def mixed(t2, eichler):
    """Several fields, kinds and stages. The last has the most names, so a stale one would show."""
    subjects = [
        {"a": 3, "b": -1, "group": "normalizer"},
        {"modular": True, "level": 11},
        {"triangle": (2, 5, "oo")},
        {"matrices": ["[sqrt(2),1;1,sqrt(2)]", "[1,6;0,1]"]},
        {"matrices": ["[3,0;0,1/3]", "[5/3,4/3;4/3,5/3]"]},  # in no order
    ]
    groups = [fuchsian.group(**subject) for subject in subjects]
    return [fuchsian.algebras(degree=3)[0], eichler, *groups, t2]


def real_traces(record):
    """Those of the generators, squared and divided by the norms, at the split place."""
    generators = record.generators if record.has("group") else []
    return [float(record.algebra.split_place(g.trace() ** 2 / g.norm())) for g in generators]


def test_gp_loops_over_the_records(mixed, written, script):
    text = f"""read("{written(mixed, "gp")}");
    invariant(m) = round(10^9 * trace(m)^2 / matdet(m));
    for(k = 1, #records, use_record(k); print([label, [invariant(real_matrix(g)) | g <- gens]]))"""
    found = list(map(json.loads, script("gp", text).splitlines()))
    assert found == [[r.label, [round(1e9 * t) for t in real_traces(r)]] for r in mixed]
    assert "from 1 to 8" in script("gp", f'read("{written(mixed, "gp")}"); use_record(0)')


@pytest.mark.parametrize("lam", ["1", "sqrt(2)"])
def test_gp_has_the_matrix_algebra_and_the_users_half_plane(lam, written, script):
    """The algebra is (1, 1) or (1, -1), and alginit takes neither as it is."""
    record = fuchsian.group(matrices=["[0,-1;1,0]", f"[1,{lam};0,1]"])
    text = f"""read("{written(record, "gp")}"); M = matrix(2, 2, i, j, group_frame[2*i + j - 2]);
    p = quaternion(1, 2, 3, 4); q = quaternion(5, -1, 7, 2);
    print(normlp(real_matrix(algmul(A, p, q)) - real_matrix(p) * real_matrix(q)) < 1e-20);
    image(m) = my(z = (m[1,1]*2*I + m[1,2]) / (m[2,1]*2*I + m[2,2])); [real(z), imag(z)];
    print(round(10^9 * [image(M * real_matrix(g) / M) | g <- gens]))"""
    is_product, images = map(json.loads, script("gp", text).splitlines())
    expected = [1e9 * record.group.act(g, 2j) for g in record.generators]
    assert is_product and [complex(*z) for z in images] == pytest.approx(expected, abs=1)


def test_gap_loops_over_the_records(mixed, written, script):
    text = f"""all := ReadAsFunction("{written(mixed, "gap")}")().records;;
    letters := r -> List(r.generators, q -> LetterRepAssocWord(UnderlyingElement(r.word(q))));;
    Print(List(all, letters));"""
    for record, words in zip(mixed, json.loads(script("gap", text)), strict=True):
        generators = record.generators if record.has("group") else []
        for word, generator in zip(words, generators, strict=True):
            assert (evaluate(word, generators).conjugate() * generator).is_scalar()


def test_singular_loops_over_the_records(mixed, written, script):
    rates = "".join(f"setring normic_ring{k}; nvars(basering) - size(normic);" for k in range(1, 9))
    found = script("Singular", f'< "{written(mixed, "singular")}"; {rates} quit;').split()
    assert found == [str(3 * record.field.degree) for record in mixed]


def test_magma_assigns_every_name_for_every_record(mixed):
    blocks = fuchsian.export(mixed, "magma").split("fuchsian_checks(records[#records]);")[1:-1]
    names = [set(re.findall(r"^(\w+)(?:<w>)? :=", block, re.MULTILINE)) for block in blocks]
    bare = fuchsian.export(mixed[0], "magma")
    assert all(set(re.findall(r"^(\w+)(?:<w>)? :=", bare, re.MULTILINE)) >= x for x in names)
    assert "\nG := false;" in bare and "G" in names[-1]


def shape(record):
    signature = record.domain.signature
    return signature.genus, list(signature.elliptic), signature.funnels, signature.cusps


def abelian_invariants(genus, elliptic, funnels, cusps):
    """GAP's text for the group with 2g + f + r generators and the relations of the signature."""
    count = 2 * genus + funnels + cusps + len(elliptic)
    rows = [[0] * (2 * genus) + [1] * (count - 2 * genus)]
    rows += [
        [e * (j == k) for j in range(count)] for k, e in enumerate(elliptic, count - len(elliptic))
    ]
    smith = fmpz_mat(rows).snf()
    orders = [int(smith[k, k]) if k < len(rows) else 0 for k in range(count)]
    powers = [int(p**k) for order in orders if order for p, k in fmpz(order).factor()]
    return [0] * orders.count(0) + sorted(powers)


GP_FINDS = """
act(m, z) = (m[1,1]*z + m[1,2]) / (m[2,1]*z + m[2,2]);
frame = [code_frame[1], code_frame[2]; code_frame[3], code_frame[4]];
placed = [act(frame * real_matrix(q), code_center) | q <- elements];
n = #order_basis;
gram = matrix(n, n, i, j, algtrace(A, algmul(A, order_basis[i], order_basis[j]), 1));
print([normlp(placed - code_points[1..#placed]) < 1e-12, concat(signature, cusps), code_size]);
vertex(k) = domain_vertices[(k - 1) % #domain_vertices + 1];
side(k) = real_matrix(gens[abs(domain_sides[k])])^sign(domain_sides[k]);
paired(k) = abs(act(side(k), vertex(domain_pairing[k] - 1)) / vertex(k) - 1) < 1e-9;
print(signature[3] || cusps || vecmin(apply(paired, [1..#domain_sides])));
print(abs(matdet(gram / 2)) == nf.disc^4 * order_discriminant^2);
"""


def test_gp_finds_the_points_the_vertices_and_the_discriminant(
    record_of_each_kind, written, script
):
    record = record_of_each_kind
    found = script("gp", f'read("{written(record, "gp")}");{GP_FINDS}')
    assert found == f"{[1, list(shape(record)), record.code.size]}\n1\n1"


def test_gp_has_the_level_and_the_ramification(eichler, written, script):
    text = "[[idealnorm(nf, P) | P <- [ramified_primes[1], level[1][1]]], order_discriminant]"
    assert script("gp", f'read("{written(eichler, "gp")}"); print({text})') == "[[4, 9], 36]"


def test_gap_finds_the_abelian_invariants(record_of_each_kind, written, script):
    record = record_of_each_kind
    text = f"""r := ReadAsFunction("{written(record, "gap")}")();;
    Print([AbelianInvariants(r.group), AbelianInvariants(r.standardGroup),
      List(r.elements, q -> LetterRepAssocWord(UnderlyingElement(r.word(q))))]);"""
    first, second, words = json.loads(script("gap", text))
    assert first == second == abelian_invariants(*shape(record))
    for k, word in enumerate(words):
        assert (evaluate(word, record.generators).conjugate() * record.code.element(k)).is_scalar()


def test_gap_has_the_order_as_a_ring(eichler, written, script):
    text = f"""r := ReadAsFunction("{written(eichler, "gap")}")();;
    e := GeneratorsOfRing(r.order());;
    outside := r.orderBasis[5] + 7 * r.orderBasis[1];;
    Print([Length(e), e[3] * e[5] = e[5] * e[3], r.word(outside)]);"""
    assert script("gap", text) == "[ 8, false, fail ]"


def test_singular_finds_the_rate(record_of_each_kind, written, script):
    """The script finds the system smooth at the generators, so there the dimension is this."""
    text = f'< "{written(record_of_each_kind, "singular")}"; nvars(basering) - size(normic); quit;'
    assert script("Singular", text) == str(record_of_each_kind.rate)


LOADS = {"gp": 'read("{}");', "gap": 'ReadAsFunction("{}")();;'}


@pytest.mark.parametrize("format", LOADS)
@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("order_?discriminant", "another discriminant"),
        ("norms", "a norm is not"),
        ("relations", "a relation fails"),
        ("standard_?relations", "a standard relation fails"),
        ("signature", "the signature is not"),
        ("code_?words", "a word is not"),
    ],
)
def test_a_script_checks_itself(eichler, format, name, claim, written, script):
    path = written(eichler, format)
    first_number = re.compile(rf"^((?:r\.)?{name} :?= \D*)(\d+)", re.MULTILINE | re.IGNORECASE)
    path.write_text(first_number.sub(lambda m: f"{m[1]}{int(m[2]) % 2 + 1}", path.read_text()))
    assert claim in " ".join(script(format, LOADS[format].format(path)).replace("\\\n", "").split())


@pytest.fixture
def typeset(tmp_path, program):
    def check(body):
        start = r"\documentclass{article}\usepackage{tikz}\begin{document}"
        (tmp_path / "page.tex").write_text(f"{start}\n{body}\\end{{document}}")
        command = [program("pdflatex"), "-interaction=nonstopmode", "-draftmode", "page.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=100)
        assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout

    return check


def test_latex_and_tikz_fit_the_page(record_of_each_kind, typeset):
    typeset("\n".join(fuchsian.export(record_of_each_kind, name) for name in ("latex", "tikz")))


def test_a_long_table_of_long_numbers_fits_its_pages(t2, free, ranked, typeset):
    large = [*fuchsian.algebras(degree=40), fuchsian.group(field="Q", ramified=[2, 3, 5, 23])]
    typeset(fuchsian.export([t2, free, ranked, *large] * 9, "latex"))
    typeset(fuchsian.export([t2, free, large[1]], "latex", columns="label polynomial a b"))
    typeset(fuchsian.export([free, large[1]], "tikz"))


def test_gap_finds_the_hurwitz_quotient_from_two_exports(written, script):
    path = written([fuchsian.group(degree=3, principal="7,w+2"), fuchsian.group(degree=3)], "gap")
    text = f"""r := ReadAsFunction("{path}")();;
    Print(Size(r.group / Subgroup(r.group, List(r.records[1].generators, r.word))));"""
    assert script("gap", text) == "168"


def test_graphml_is_the_cayley_graph(record_of_each_kind, written):
    record, words = record_of_each_kind, record_of_each_kind.word_graph
    graph = networkx.read_graphml(written(record, "graphml"), int)
    assert graph.is_directed() and not graph.is_multigraph() and len(graph) == len(words)
    assert [data["word"] for _, data in graph.nodes(data=True)][:2] == [
        "1",
        word_text(words.word(1)),
    ]
    assert graph.degree(0) == 2 * len(record.generators)
    for start, end, k in islice(graph.edges(data="generator"), 100):
        product = words.element(start) * record.generators[k - 1]
        assert (product.conjugate() * words.element(end)).is_scalar()


def test_graphml_holds_several_records_in_one_graph(t2, eichler, written):
    graph = networkx.read_graphml(written([t2, eichler], "graphml"), int)
    parts = list(networkx.weakly_connected_components(graph))
    assert [{graph.nodes[k]["record"] for k in part} for part in parts] == [
        {t2.label},
        {eichler.label},
    ]
    assert list(map(len, parts)) == [len(t2.word_graph), len(eichler.word_graph)]


def test_tables_and_arrays(t2, free, written):
    rows = list(csv.DictReader(io.StringIO(fuchsian.export([t2, free], "csv"))))
    assert [(row["rate"], row["elliptic"]) for row in rows] == [("6", "5 5 5 5"), ("51", "")]
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row.values())
    rows = csv.DictReader(io.StringIO(fuchsian.export(t2, "points")))
    assert [complex(float(row["re"]), float(row["im"])) for row in rows] == list(t2.code.points)
    arrays = np.load(written([t2, free], "npz"))
    assert np.array_equal(arrays["points"], t2.code.points) and f"{free.label}/sides" in arrays
    assert np.linalg.det(arrays["sides"]) == pytest.approx(1)


def test_columns_are_chosen(run, t2):
    fuchsian.Catalog(create=True).store(t2)
    names = ["field", "polynomial", "ramified_primes", "split_place", "signature"]
    rows = list(
        csv.reader(run("export", "T2", "--format=csv", "--columns", *names).out.splitlines())
    )
    assert rows == [names, ["2.2.5.1", "w^2 - 5", "(2) (5, w) (3)", "2", "(1; 5,5,5,5)"]]
    row = r"2.2.5.1 & $w^{2} - 5$ & $(2)(5, w)(3)$ & $2$ & $(1; 5,5,5,5)$ \\"
    assert row in fuchsian.export(t2, "latex", columns=names).splitlines()
    assert "choose from" in run("export", "T2", "--format=csv", "--columns", "primes").err
    assert "only csv and latex" in run("export", "T2", "--columns", "field").err


def test_a_table_names_fields_as_the_lmfdb_does_and_has_one_head_a_page(t2, free):
    algebra = fuchsian.algebras(field="x^2-221")[0]
    pages = fuchsian.export([t2, algebra, free] * 30, "latex").split("\\newpage\n")
    assert len(pages) == 3 and len({tuple(page.splitlines()[:3]) for page in pages}) == 1
    assert r"T2 & 2.2.5.1 & $180$ & takeuchi & $(1; 5,5,5,5)$ & $32\pi/5$ & $6$ & $16$" in pages[0]
    assert ".x" in algebra.label and " & 2.2.221.1 & " in pages[0] and ".x" not in pages[0]


def test_tikz_draws_every_side(t2, free):
    assert fuchsian.export([t2, free], "tikz").count("controls") == 12 + 4


def strings(value):
    for key, item in value.items() if isinstance(value, dict) else list(enumerate(value))[:1]:
        if isinstance(item, str):
            yield value, key
        elif isinstance(item, dict | list):
            yield from strings(item)


@pytest.mark.parametrize("format", sorted({*FORMATS} - {"json", "portable", "npz"}))
def test_no_stored_string_reaches_a_script(eichler, format):
    data, exported = copy.deepcopy(eichler.data), 0
    for parent, key in list(strings(data)):
        original = parent[key]
        parent[key] = original + '"); PAYLOAD(\\input{x})=1\n'
        try:
            text = fuchsian.export(fuchsian.Record(data), format, no_verify=True)
        except fuchsian.InputError as error:  # a refusal must be about the string
            assert re.search("malformed|not a label|cannot read|PAYLOAD", str(error)), key
        else:
            assert "PAYLOAD" not in text
            exported += 1
        parent[key] = original
    assert exported and fuchsian.export(fuchsian.Record(data), format)


def test_a_failed_export_leaves_the_old_file(t2, written):
    path = written(t2, "json")
    with pytest.raises(fuchsian.InputError):
        fuchsian.export([t2, "not a record"], "gp", path)
    assert fuchsian.load(path) == t2 and [p.name for p in path.parent.iterdir()] == ["export"]


def test_gp_enlarges_its_default_stack_when_it_must(written, program):
    path = written([fuchsian.group(degree=2), fuchsian.group(degree=8, free=True)], "gp")
    for load in (f"\\r {path}", f'read("{path}");\nread("{path}");'):
        text = f"{load}\nprint([#records, [algnorm(A, g) == 1 | g <- gens]])\n"
        done = subprocess.run([program("gp"), "-qf"], input=text, text=True, capture_output=True)
        assert done.stdout == "[2, [1, 1]]\n" and "read it again" in done.stderr
