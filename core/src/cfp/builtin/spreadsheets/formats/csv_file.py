"""CSV with commas, semicolons or tabs."""

import collections
import csv
import io
import itertools
import re
from collections.abc import Iterator

import attrs

from cfp.base.problems import Place
from cfp.base.translations import words
from cfp.builtin.rendering.csv_text import without_apostrophe
from cfp.builtin.spreadsheets.formats.raw_sheet import RawSheet
from cfp.builtin.spreadsheets.formats.ruled_list import is_ruled_list, ruled_sheet
from cfp.builtin.spreadsheets.formats.sheet import SheetRow, check_extent, literal_text
from cfp.builtin.spreadsheets.formats.trimming import Trimmer
from cfp.builtin.studies.limits import LONGEST_CELL, MOST_CELLS, MOST_ROWS

_DELIMITERS = ",;\t|，"
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[ ,;\t]*(?=[\r\n])')
"""Excel takes a first line such as `sep=;` for the delimiter."""
_QUOTED = re.compile(r'"[^"]*"')
_TEXT_AFTER_QUOTES = re.compile(r'\t"[^"\t\r\n]*"[^"\t\r\n]')
_QUOTED_FIELD = re.compile(r'(?m)(?:^|\t)=?"(?:[^"]|"")*+"(?=[\t\r\n]|$)')
_SAMPLE = 65536
"""How many characters show the delimiter, and about how many are read at a time."""
_ROWS_SHOWING_THE_WIDTH = 3


def csv_sheet(text: str, at: Place) -> RawSheet:
    """The cells of a text whose delimiter is not known beforehand."""
    if is_ruled_list(text):
        return ruled_sheet(text, at)
    declared = _DECLARED_DELIMITER.match(text)
    if declared:
        delimiter = declared[1]
        text = text[declared.end() :]
    else:
        delimiter = _guess_delimiter(text)
    if text.count(delimiter) > MOST_CELLS:
        raise words.refusal("sheets.too_many_fields", at, limit=MOST_CELLS)
    sheet = RawSheet(at, {}, delimiter=delimiter)
    first_number = 1
    for rows in _row_batches(text, delimiter, at):
        is_filled = map(any, rows)
        sheet.rows.update(itertools.compress(enumerate(rows, first_number), is_filled))
        first_number += len(rows)
        _check_row_count(sheet)
    if not text.endswith(("\n", "\r")):
        _check_last_row(sheet)
    return sheet


def _row_batches(text: str, delimiter: str, at: Place) -> Iterator[list[SheetRow]]:
    """The rows, trimmed, a few at a time."""
    pieces = _cut_into_pieces(text)
    trimmer = Trimmer()
    # The parser is also what reports a field that is too long.
    may_be_too_long = max(map(len, pieces), default=0) > csv.field_size_limit()
    if may_be_too_long or not _every_delimiter_divides(text, delimiter):
        yield from trimmer.batches(_parse_rows(pieces, delimiter, at))
        return
    # Splitting is several times as quick as parsing.
    for piece in pieces:
        lines = piece.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")
        delimiter_counts = set(map(str.count, lines, itertools.repeat(delimiter)))
        if len(delimiter_counts) == 1:
            joined = delimiter.join(lines)
            width = delimiter_counts.pop() + 1
            cells = joined.split(delimiter)
            yield trimmer.text_rows(cells, width, joined=joined, separator=delimiter)
        else:
            yield from trimmer.batches(line.split(delimiter) for line in lines)


def _every_delimiter_divides(text: str, delimiter: str) -> bool:
    if '"' not in text and "'" not in text and delimiter != " ":
        return True
    return delimiter == "\t" and _quotes_are_text(text)


def _quotes_are_text(text: str) -> bool:
    """A system that divides by tabs may quote nothing, yet have a name such as `"A" grade`."""
    return bool(_TEXT_AFTER_QUOTES.search(text)) and not _QUOTED_FIELD.search(text)


def _parse_rows(pieces: list[str], delimiter: str, at: Place) -> Iterator[list[str]]:
    lines = itertools.chain.from_iterable(io.StringIO(piece, newline="") for piece in pieces)
    has_guards = any("'" in piece for piece in pieces)
    has_literals = any('="' in piece for piece in pieces)
    number = 1
    try:
        for fields in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
            if has_literals:
                fields = list(map(literal_text, fields))
            if has_guards:
                fields = list(map(without_apostrophe, fields))
            yield fields
            number += 1
    except csv.Error as error:
        key = "reading.cell_too_long" if "field limit" in str(error) else "sheets.quotes"
        raise words.refusal(key, attrs.evolve(at, row=number), limit=LONGEST_CELL) from error


def _cut_into_pieces(text: str) -> list[str]:
    """Whole lines, a few at a time: `StringIO` takes four bytes for each character."""
    pieces = []
    start = 0
    while start < len(text):
        line_end = text.find("\n", start + _SAMPLE)
        end = len(text) if line_end < 0 else line_end + 1
        pieces.append(text[start:end])
        start = end
    return pieces


def _guess_delimiter(text: str) -> str:
    """The one that divides most lines alike. Decimal commas divide them unevenly."""
    lines = _QUOTED.sub("", text[:_SAMPLE]).splitlines()

    def evenness(delimiter: str) -> tuple[int, int, int]:
        counts = collections.Counter(line.count(delimiter) for line in lines if delimiter in line)
        usual_count = max(counts, key=lambda count: (counts[count], count), default=0)
        return counts.total(), counts[usual_count], usual_count

    return max(_DELIMITERS, key=evenness)


def _check_row_count(sheet: RawSheet) -> None:
    if next(reversed(sheet.rows), 0) > MOST_ROWS:
        first_too_many = next(number for number in sheet.rows if number > MOST_ROWS)
        check_extent(sheet.at, first_too_many, last_column=0)


def _check_last_row(sheet: RawSheet) -> None:
    """Where the rows before it are all as wide, a short and unended last row was cut off."""
    if not sheet.rows:
        return
    last, *earlier = itertools.islice(reversed(sheet.rows), 1 + _ROWS_SHOWING_THE_WIDTH)
    widths = {len(sheet.rows[number]) for number in earlier}
    if len(widths) == 1 and 1 < len(sheet.rows[last]) < min(widths):
        raise words.refusal("sheets.cut_off", attrs.evolve(sheet.at, row=last))
