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
from cfp.builtin.rendering.csv_text import unguarded
from cfp.builtin.spreadsheets.formats.raw_sheet import RawSheet
from cfp.builtin.spreadsheets.formats.ruled_list import is_ruled_list, ruled_sheet
from cfp.builtin.spreadsheets.formats.sheet import Line, Texts, check_extent, literal_text
from cfp.builtin.studies.limits import LONGEST_CELL, MOST_CELLS, MOST_ROWS

_DELIMITERS = ",;\t|，"
_DECLARED = re.compile(r'"?sep=(.)"?[ ,;\t]*(?=[\r\n])')
_QUOTED = re.compile(r'"[^"]*"')
_TEXT_AFTER_QUOTES = re.compile(r'\t"[^"\t\r\n]*"[^"\t\r\n]')
_QUOTED_FIELD = re.compile(r'(?m)(?:^|\t)=?"(?:[^"]|"")*+"(?=[\t\r\n]|$)')
_SAMPLE = 65536


def csv_sheet(text: str, at: Place) -> RawSheet:
    if is_ruled_list(text):
        return ruled_sheet(text, at)
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    delimiter = declared[1] if declared else _delimiter(text)
    if text.count(delimiter) > MOST_CELLS:
        raise words.refusal("sheets.too_many_fields", at, limit=MOST_CELLS)
    sheet = RawSheet(at, {}, delimiter=delimiter)
    number = 1
    for rows in _batches(text, delimiter, at):
        sheet.rows.update(itertools.compress(enumerate(rows, number), map(any, rows)))
        number += len(rows)
        if next(reversed(sheet.rows), 0) > MOST_ROWS:
            check_extent(at, next(row for row in sheet.rows if row > MOST_ROWS), 0)
    if not text.endswith(("\n", "\r")):
        _check_last_row(sheet)
    return sheet


def _batches(text: str, delimiter: str, at: Place) -> Iterator[list[Line]]:
    """The rows, trimmed, a few at a time."""
    pieces, texts = _pieces(text), Texts()
    is_bare = '"' not in text and "'" not in text and delimiter != " "
    is_bare = is_bare or (delimiter == "\t" and _quotes_are_text(text))
    if not is_bare or max(map(len, pieces), default=0) > csv.field_size_limit():
        yield from texts.batches(_parsed(pieces, delimiter, at))
        return
    # With no quotes, each delimiter divides. Splitting is several times as quick as parsing.
    for piece in pieces:
        lines = piece.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")
        if len(counts := set(map(str.count, lines, itertools.repeat(delimiter)))) == 1:
            joined = delimiter.join(lines)
            yield texts.even(joined.split(delimiter), counts.pop() + 1, joined, delimiter)
        else:
            yield from texts.batches(line.split(delimiter) for line in lines)


def _quotes_are_text(text: str) -> bool:
    """A system that divides by tabs may quote nothing, yet have a name such as `"A" grade`."""
    return bool(_TEXT_AFTER_QUOTES.search(text)) and not _QUOTED_FIELD.search(text)


def _parsed(pieces: list[str], delimiter: str, at: Place) -> Iterator[list[str]]:
    lines = itertools.chain.from_iterable(io.StringIO(piece, newline="") for piece in pieces)
    done, guarded = 0, any("'" in piece for piece in pieces)
    has_literals = any('="' in piece for piece in pieces)
    try:
        for fields in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
            if has_literals:
                fields = list(map(literal_text, fields))
            yield list(map(unguarded, fields)) if guarded else fields
            done += 1
    except csv.Error as error:
        key = "reading.cell_too_long" if "field limit" in str(error) else "sheets.quotes"
        raise words.refusal(key, attrs.evolve(at, row=done + 1), limit=LONGEST_CELL) from error


def _pieces(text: str) -> list[str]:
    """Whole lines, a few at a time: `StringIO` takes four bytes for each character."""
    ends = [0]
    while ends[-1] < len(text):
        ends.append(text.find("\n", ends[-1] + _SAMPLE) + 1 or len(text))
    return [text[start:end] for start, end in itertools.pairwise(ends)]


def _delimiter(text: str) -> str:
    """The one that divides most lines alike. Decimal commas divide them unevenly."""
    lines = _QUOTED.sub("", text[:_SAMPLE]).splitlines()

    def evenness(delimiter: str) -> tuple[int, int, int]:
        counts = collections.Counter(line.count(delimiter) for line in lines if delimiter in line)
        fields, alike = max(counts.items(), key=lambda item: item[::-1], default=(0, 0))
        return counts.total(), alike, fields

    return max(_DELIMITERS, key=evenness)


def _check_last_row(sheet: RawSheet) -> None:
    """Where the rows before it are all as wide, a short and unended last row was cut off."""
    last = [(n, len(row)) for n, row in itertools.islice(reversed(sheet.rows.items()), 4)]
    if len(last) > 1:
        (number, width), before = last[0], {width for _, width in last[1:]}
        if len(before) == 1 and 1 < width < min(before):
            raise words.refusal("sheets.cut_off", attrs.evolve(sheet.at, row=number))
