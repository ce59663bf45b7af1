"""Tables of text, as people save them. The cells stay text, since a code may need many digits."""

import codecs
import csv
import io
import json
import re
from collections.abc import Callable, Iterator
from itertools import chain

from fuchsian.support.errors import InputError, LimitError, quoted
from fuchsian.support.progress import note

from .source import Source

Lines = list[tuple[int, str]]
Rows = list[tuple[int, list[str]]]  # each with the number of its line
Chooser = Callable[[dict[int, str], list[str]], list[int]]

LINE_LENGTH = 2**24
_TITLE_LINES = 1000  # that may stand above the data
_UNSIGNED = r"(?:(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?|nan|inf(?:inity)?)"
REAL = re.compile(rf"[-+]?{_UNSIGNED}", re.I)
COMPLEX = re.compile(
    rf"\(?(?:({REAL.pattern})(?=[-+]))?(?:\+(?=-))?([-+]?)({_UNSIGNED})?\*?(?:[ij]|im)\)?", re.I
)
_SPACED_SIGN = re.compile(rf"(?<=[0-9.nf]) (\+ ?-|[-+]) ?(?={_UNSIGNED}\*?(?:[ij]|im)\b)", re.I)
_BRACKETED = re.compile(r"^[(\[]([^()\[\]\n,; ]*+[,; ][^()\[\]\n]*+)[)\]]$", re.M)
_DECIMAL_COMMAS = re.compile(r"[^ ,]*[0-9](?:,[0-9][^ ,]*)?(?: +[^ ,]+(?:,[0-9][^ ,]*)?)+")
# A spreadsheet's #N/A or #DIV/0! is a spoilt value, not a comment.
_COMMENT = re.compile(r"(?:^|(?<=\s))#(?!N/A|NV\b|[A-Z/0]+[!?]|#+[,;\t]).*|^```.*|^sep=.$")
_TELLING_NAME = re.compile(
    r"(?<![a-z])(?:im|imag|imaginary|q|phase|angle|arg|symbol)(?![a-z])", re.I
)
_NAME = re.compile(r"(?!(?:n/?a|none|null)$)[^\W\d].*", re.I)
_SPELLINGS = str.maketrans("−–\xa0\u202f", "--  ", "\ufeff\u200b\x1a")


def table_rows(source: Source, choose: Chooser) -> Iterator[Rows]:
    """The wanted cells of each row, in blocks. A table with no header gives all its cells.

    Unless the user names the columns, `choose` does, from their names and the first row. It gets
    the names by their places, without a column of row numbers. It returns nothing if in doubt.
    """
    blocks, above, start = _line_blocks(source), Lines(), None
    for lines in blocks:
        above += lines
        if (start := _first_row(above)) is not None or len(above) > _TITLE_LINES:
            break
    if start is None:
        if text := _without_comments(above):
            raise bad_row(
                text[0][0], [text[0][1]], "numbers (for raw samples, give --format complex64)"
            )
        raise InputError("the input holds no numbers")
    delimiter = _delimiter(above[start][1])
    rows = _split(above[start:], delimiter)
    names = _header(above[:start], delimiter, rows)
    first = rows[0][1]
    width = len(names or first)
    if source.columns:
        columns = [_place(name, names, width) for name in source.columns]
    elif names:
        named = {k: name for k, name in enumerate(names) if not re.match("$|Unnamed: 0", name)}
        if not (columns := choose(named, first + [""] * (width - len(first)))):
            raise InputError(f"it is not clear which columns to read: {_listed(names, width)}")
    is_counted = bool(names) and 0 not in columns and REAL.fullmatch(first[0])
    for block in chain([rows], (_split(lines, delimiter) for lines in blocks)):
        if not names and not source.columns:
            yield [(number, cells if cells[0] else _trimmed(cells)) for number, cells in block]
            continue
        for number, cells in block:
            if not max(columns) < len(cells) <= width:
                raise bad_row(number, cells, f"{width} columns")
            if is_counted and not REAL.fullmatch(cells[0]):  # a row of totals, say
                raise bad_row(number, cells, "a number in the first column")
        yield [(number, [cells[k] for k in columns]) for number, cells in block]


def _line_blocks(source: Source) -> Iterator[Lines]:
    """The lines that are not blank, as soon as they arrive."""
    characters = codecs.getincrementaldecoder(json.detect_encoding(source.head))("replace")
    decoder, rest, count = io.IncrementalNewlineDecoder(characters, translate=True), "", 1
    for chunk in chain(source.chunks, [b""]):
        text = rest + decoder.decode(chunk, final=not chunk).translate(_SPELLINGS)
        if re.search(r"[\0-\x08\x0e-\x19]", text):
            raise InputError("the input is not text; for raw samples, give --format complex64")
        text, ending, rest = (text if chunk else text + "\n").rpartition("\n")
        if len(rest) > LINE_LENGTH:
            raise LimitError(f"a line is longer than {LINE_LENGTH:,} characters")
        if ending:
            text = _SPACED_SIGN.sub(r"\1", text) if re.search("[ijIJ]", text) else text
            lines = _BRACKETED.sub(r"\1", text.replace("+ -", "+-")).split("\n")
            yield [(k, line) for k, line in enumerate(lines, count) if line.strip(" \t,;")]
            count += len(lines)


def _without_comments(lines: Lines) -> Lines:
    bare = ((k, _COMMENT.sub("", x) if "#" in x or x[0] in "`s" else x) for k, x in lines)
    return [(number, line.strip(" ")) for number, line in bare if line.strip()]


def _delimiter(line: str) -> str:
    """csv.Sniffer would take the decimal commas of "0,5 -1,25" for delimiters."""
    line = re.sub('"[^"]*"', "0", _COMMENT.sub("", line)).strip()
    candidates = ";\t|" if _DECIMAL_COMMAS.fullmatch(line) else ";\t|,"
    return next((mark for mark in candidates if mark in line), " ")


def _split(lines: Lines, delimiter: str) -> Rows:
    """Empty cells at the end of a row are dropped."""
    lines, rows = _without_comments(lines), Rows()
    texts = (line.replace("\t", " ").strip() if delimiter == " " else line for _, line in lines)
    reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True)
    limit, done = csv.field_size_limit(LINE_LENGTH), 0
    try:
        for cells in reader:
            if reader.line_num > done + 1:
                raise bad_row(lines[done][0], [lines[done][1]], "a closing quotation mark")
            if cells == [""]:  # pandas writes a missing value so, in a table of one column
                raise bad_row(lines[done][0], cells, "a number")
            cells = [cell.strip(" \t'") for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            rows += [(lines[done][0], cells)] if cells else []
            done += 1
    finally:
        csv.field_size_limit(limit)
    return rows


def _trimmed(cells: list[str]) -> list[str]:
    return cells[next(k for k, cell in enumerate(cells) if cell) :]


def _is_number(cell: str) -> bool:
    return bool(REAL.fullmatch(cell) or COMPLEX.fullmatch(cell) and not cell.isalpha())


def _first_row(lines: Lines) -> int | None:
    """Where the data start: at a number, or at a row with numbers below a line of its own width."""
    start, width = None, 0
    for place, line in enumerate(lines[:_TITLE_LINES]):
        for _, cells in _split([line], _delimiter(line[1])):
            is_numbering = cells == ["", *map(str, range(len(cells) - 1))]  # pandas' default header
            has_numbers = any(map(_is_number, cells)) and not is_numbering
            if has_numbers and len(cells) == width:
                return place if start is None else start
            if has_numbers and _is_number(_trimmed(cells)[0]):
                return place
            start, width = place if has_numbers else None, len(cells)
    return None


def _header(lines: Lines, delimiter: str, rows: Rows) -> list[str]:
    """The names in the line above the data. numpy.savetxt writes them in a comment."""
    if rows[0][1] == ["0", "1"] and delimiter != " " and rows[1:] and "." in rows[1][1][0]:
        # pandas writes this line above two columns that have no names.
        raise bad_row(*rows[0], "names such as 're,im', or a sample such as '0.0,1.0'")
    width = len(rows[0][1])
    if not (titles := _split(lines, delimiter)):
        for number, line in lines[-1:]:
            text = line.lstrip("# ")
            for _, names in _split([(number, text + " ")], _delimiter(text)):
                if len(names) == width and _TELLING_NAME.search(text):
                    return names
        return []
    number, names = titles[-1]
    if width == 1 == len(names) and not _NAME.fullmatch(names[0]):  # a spoilt first row
        raise bad_row(number, names, "a number, or the name of the column")
    if width == 1 == len(names) and not re.match("(?i)index|symbol|bit|sample|rx", names[0]):
        note(f"line {number} is taken as a header: {quoted(names[0])}")
    if len(names) == width or len(names) > width and delimiter != " ":
        return names
    if len(_trimmed(names)) > 1 and width > 1 or any(map(_is_number, names)):
        raise bad_row(number, names, f"a name for each of {width} columns, or a comment after #")
    note(f"line {number} is taken as a title: {quoted(' '.join(names))}")
    return []


def _place(name: str, names: list[str], width: int) -> int:
    """A column goes by its name, or else by its number, counted from 1."""
    places = [k for k, own in enumerate(names) if own == name]
    places = places or [k for k, own in enumerate(names) if own.lower() == name.lower()]
    places = places or [k for k in range(width) if str(k + 1) == name]
    if len(places) != 1:
        raise InputError(f"{quoted(name)} does not name one column: {_listed(names, width)}")
    return places[0]


def _listed(names: list[str], width: int) -> str:
    held = quoted(", ".join(names), 300) if names else f"numbered from 1 to {width}"
    return f"they are {held}; choose with --columns"


def words_of(name: str) -> list[str]:
    """The words of a column's name.

    >>> words_of("rxReal (V)")
    ['rx', 'real', 'v']
    """
    name = re.sub("(?i)in.phase", "inphase", name)
    return [word.lower() for word in re.findall("[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+", name)]


def bad_row(number: int, cells: list[str], expected: str) -> InputError:
    return InputError(f"line {number}: expected {expected}, not {quoted(' '.join(cells))}")
