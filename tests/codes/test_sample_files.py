"""Sample, index and bit files as people save them."""

import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import savemat

from fuchsian.codes.files.samples import as_doubles, sample_blocks
from fuchsian.codes.files.source import Source
from fuchsian.codes.files.symbols import bit_blocks, integer_blocks
from fuchsian.support.errors import InputError

EXPECTED = [0.5 - 1.25j, -2 + 0.001j]


class Trickle(io.BytesIO):
    """A pipe that delivers a few bytes at a time."""

    def read1(self, size=-1):
        return super().read1(3)


def read(content, stream=io.BytesIO, **options):
    data = content.encode() if isinstance(content, str) else content
    return [
        z
        for block in sample_blocks(Source(stream(data), **options))
        for z in as_doubles(block).tolist()
    ]


def rows(content, width=1):
    data = content.encode() if isinstance(content, str) else content
    entries = [x for _, block in integer_blocks(Source(io.BytesIO(data)), width) for x in block]
    return [entries[k : k + width] for k in range(0, len(entries), width)]


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def mat(**variables):
    stream = io.BytesIO()
    savemat(stream, variables)
    return stream.getvalue()


@pytest.mark.parametrize("stream", [io.BytesIO, Trickle])
@pytest.mark.parametrize(
    "content",
    [
        "0.5 -1.25\n-2 1e-3",
        "0.5,-1.25\r\n-2,0.001\r\n",
        "0.5\t-1.25\r-2\t0.001\r",
        "\ufeffre;im\n0,5;-1,25\n-2;0,001\n",
        "0,5 -1,25\n-2,0 0,001\n",
        '"Re","Im"\n"0,5","-1,25"\n"-2","0,001"\n',
        "im,re\n-1.25,0.5\n0.001,-2\n",
        ",I,Q\n0,0.5,-1.25\n1,-2,0.001\n",
        "Received samples\n\nin-phase,quadrature\n0.5,-1.25\n,\n-2,0.001\n",
        "# saved by numpy\n  0.5   -1.25  # first\n-2 .001\n",
        "0.5-1.25j\n-2+1e-3j\n",
        " (5.0e-01-1.25e+00j)\n (-2.0e+00+1.0e-03j)\n",
        "0.5 − 1.25i\n−2 + 0.001i\n",
        "(0.5, -1.25)\n[-2, 0.001]\n",
        "0.5 -1.25\n-2 0.001\n".encode("utf-16"),
        " (5.0e-01-1.25e+00j),  (-2.0e+00+1.0e-03j)\n",
        " (5.0e-01+-1.25e+00j)  (-2.0e+00+1.0e-03j)\n",
        "0.5-1.25i,-2+0.001i\n",
        "   0.5000 - 1.2500i  -2.0000 + 0.0010i\n",
        "0,5-1,25i;-2+0,001i\n",
        mat(rx=np.array([EXPECTED]), rate=48000),
        mat(iq=np.array([[0.5, -1.25], [-2, 0.001]])),
        npy(np.array(EXPECTED)),
        npy(np.array(EXPECTED, ">c16")),
        npy(np.asfortranarray([[0.5, -1.25], [-2, 0.001]])),
    ],
    ids=lambda content: ascii(content[:24]),
)
def test_every_spelling_gives_the_same_samples(content, stream):
    assert read(content, stream) == EXPECTED


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("1 2\n\n3 oops\n", 3),
        ("1 2\n3\n", 2),
        ("1 2\r\n3 4 5\r\n", 2),
        ("re,im\n1,2\n#N/A,4\n", 3),
        ("#DIV/0!,4\n1,2\n", 1),
        ("1 1.#INF\n", 1),
        ("about 0.5,1.25\n1,2\n", 1),
        ("1,2\n(0.125),0.75\n", 2),
        ("re,im\n0,5,1,25\n", 1),
        ("no numbers here\n", 1),
        ("1 2 3 4\n", 1),
        ("0,1+2j,3+4j\n", 1),
        ("1 2j\n", 1),
        ("1.0e+03 *\n 1.0 + 2.0i  3.0 + 4.0i\n", 1),
        ("1,2\n" * 20 + "1,2,3\n", 21),
    ],
)
def test_a_bad_line_is_named_by_its_number(content, line):
    with pytest.raises(InputError, match=f"^line {line}:"):
        read(content)
    with pytest.raises(InputError, match=f"^line {line}:"):
        read(content, Trickle)


@pytest.mark.parametrize(
    "content",
    [
        npy(np.array([{}], object)),
        npy(np.ones(4)),
        npy(np.array(EXPECTED))[:-3],
        b"PK\x03\x04..",
        mat(a=1j, b=2j),
        mat(x=1j)[:-9],
    ],
    ids=["pickled", "one real column", "cut short", "spreadsheet", "two variables", "spoilt"],
)
def test_a_binary_file_that_holds_no_samples_is_refused(content):
    with pytest.raises(InputError):
        read(content)


def test_raw_samples_are_read_once_their_format_is_named():
    raw = np.array(EXPECTED * 3, "<c8").tobytes()
    assert read(raw, Trickle, format="complex64") == pytest.approx(EXPECTED * 3)
    for content, options, cause in (
        (raw, {}, "--format complex64"),
        (raw[:-4], {"format": "complex64"}, "left over"),
        ("0.5 -1.25\n-2 0.001\n", {"format": "complex64"}, "is text"),
        (npy(np.array(EXPECTED)), {"format": "complex64"}, "a .npy file"),
    ):
        with pytest.raises(InputError, match=cause):
            read(content, **options)


def test_a_saved_matrix_is_read_row_by_row():
    matrix, stream = np.arange(12.0).view(complex).reshape(3, 2), io.BytesIO()
    np.savetxt(stream, matrix, delimiter=", ")
    for content in (stream.getvalue(), npy(np.asfortranarray(matrix)), mat(x=matrix)):
        assert read(content) == matrix.ravel().tolist()


LONG_TABLES = {
    "commas": ("", "{x!r},{y!r}\n"),
    "signs and exponents": ("# saved\n", "{x:+.17E}\t{y:+.17E}\n\n"),
    "decimal commas": ("im;re\r\n", "{v};{u}\r\n"),
    "quoted": ("time,I,Q\n", '2024-01-01 10:00:{k},"{u}","{v}"\n'),
    "numbered": (",re,im\n", "{k},{x!r},{y!r}\n"),
    "Python": ("", "({x!r}{y:+}j)\n"),
    "MATLAB": ("", "  {x!r} {sign} {size!r}i\n"),
}


@pytest.mark.parametrize("name", LONG_TABLES)
def test_a_long_table_is_read_exactly(name):
    (header, line), generator = LONG_TABLES[name], np.random.default_rng(0)
    pairs = generator.normal(size=(1500, 2)) * 10.0 ** generator.integers(-9, 3, (1500, 2))
    lines = [header]
    for k, (x, y) in enumerate(pairs.tolist()):
        u, v = (repr(part).replace(".", ",") for part in (x, y))
        lines.append(line.format(k=k, x=x, y=y, u=u, v=v, sign="+-"[y < 0], size=abs(y)))
    assert read("".join(lines)) == pairs.view(complex).ravel().tolist()
    text = "".join(lines[:-9])
    with pytest.raises(InputError, match=f"^line {text.count(chr(10)) + 1}:"):
        read(text + "1.5.5,2\n" + "".join(lines[-9:]))


def test_digits_past_a_double_are_kept():
    numeral = "0." + "123456789" * 40 + "e-500"
    assert list(sample_blocks(Source(io.BytesIO(f"1 {numeral}".encode())))) == [[("1", numeral)]]


@given(st.lists(st.complex_numbers(allow_nan=False), min_size=1, max_size=5))
def test_python_s_own_text_reads_back(samples):
    assert read("\n".join(map(str, samples))) == samples
    assert read("\n".join(f"{z.real},{z.imag}" for z in samples)) == samples


def test_indices_in_every_spelling():
    saved = io.BytesIO()
    np.savetxt(saved, [3, 1500])
    for content in ("3\n1500", ",index\r\n0,3\r\n1,1500\r\n", "3.0\n+1500\n", saved.getvalue()):
        assert rows(content) == [[3], [1500]]
    assert rows(npy(np.array([3, 1500]))) == [[3], [1500]]
    assert rows(f"{2**128}\n") == [[2**128]]
    assert rows("[1, -2, 3, 0]\n1,2,3,4\n", 4) == [[1, -2, 3, 0], [1, 2, 3, 4]]


@pytest.mark.parametrize("line", ["1.5", "1.000", "1,500", "1 2", "seven", "(3)"])
def test_a_doubtful_index_is_refused(line):
    with pytest.raises(InputError, match="^line 2:"):
        rows(f"0\n{line}\n")


def test_bits_are_grouped_across_lines():
    blocks = bit_blocks(Source(io.BytesIO(b"01 1\r\n0 1111\n")), 4)
    assert np.concatenate(list(blocks)).tolist() == [[0, 1, 1, 0], [1, 1, 1, 1]]
    with pytest.raises(InputError, match="left over"):
        list(bit_blocks(Source(io.BytesIO(b"01101\n")), 4))


@pytest.mark.parametrize(
    "content",
    [
        "index,symbol\n0,3\nTotal,3\n",
        "index,symbol\n0,\n1,\n",
        "symbol\nn/a\n3\n",
        "symbol\n#DIV/0!\n3\n",
        'symbol\n3\n""\n4\n',
        "1.5E+03\n",
    ],
)
def test_no_index_is_added_dropped_or_rounded(content):
    with pytest.raises(InputError, match="^line"):
        rows(content)
