"""Changes to a recipe, as the choices that make them. A mapping saves these for another year."""

import collections
import re
import zlib
from collections.abc import Mapping, Sequence

import attrs

from cfp.extension import RawSheet
from cfp.sector import Place
from cfp_import.ledgers.recipes.choices import Choice, Topic
from cfp_import.ledgers.recipes.options import ProofStatus
from cfp_import.ledgers.recipes.recipe import LedgerColumn, LineEffect, Recipe, TableContents
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import text_of, tidy
from cfp_import.translations import words

NO_HEADER = "0"
_LONGEST_SUBJECT = 80
_RANGE = re.compile(r"(\d{1,7})(?:\s*[-–~]\s*(\d{1,7}))?")


@attrs.frozen
class Edits:
    """The ways to change how one table is read. A `TableAccount` has its own, as `edit`.

    Each method gives a `Choice`, to add to the `mapping` with which the files are imported again.
    Rows count from 1, as a spreadsheet shows them, and the positions of columns from 0.
    """

    _recipe: Recipe = attrs.field(repr=False)
    _sheet: RawSheet = attrs.field(repr=False)
    _label: str
    _sheet_label: str
    _columns_label: str
    """Sheets of one file that have one header share their columns' roles."""
    _other_headers: Sequence[tuple[int, ...]] = ()

    def confirm(self) -> Choice:
        """The user has checked the reading. That holds for as long as the header stays the same."""
        return Choice(
            Topic.STATUS, self._label, header_mark(self._recipe.columns), ProofStatus.CONFIRMED
        )

    def holds(self, holds: TableContents) -> Choice:
        """Say what the table is a record of, or leave it out."""
        return Choice(Topic.HOLDS, self._label, "", holds)

    def header(self, first_row: int, last_row: int | None = None) -> Choice:
        """Say which rows are the header. Row 0 says that there is none."""
        headers = [(rows[0], rows[-1]) for rows in self._other_headers]
        if first_row:
            headers.append((first_row, last_row or first_row))
        value = ", ".join(f"{first}-{last}" for first, last in sorted(headers))
        return Choice(Topic.HEADER, self._sheet_label, "", value or NO_HEADER)

    def rows(self, first: int, last: int) -> Choice:
        """Read only these rows of the table."""
        return Choice(Topic.ROWS, self._label, size_mark(self._sheet), f"{first}-{last}")

    def column(self, position: int, role: ColumnRole) -> Choice:
        """Give a column its role."""
        return Choice(Topic.COLUMN, self._columns_label, self._subject(position), role)

    def unit(self, position: int, unit: str) -> Choice:
        """Give a column of figures its unit."""
        return Choice(Topic.MEASURE, self._columns_label, self._subject(position), unit)

    def item(self, name: str) -> Choice:
        """Say what the table is of, where its lines do not."""
        return Choice(Topic.ITEM, self._label, "", name)

    def time(self, period: str) -> Choice:
        """Say what time the table is of, where its lines do not."""
        return Choice(Topic.TIME, self._label, "", period)

    def line(self, row: int, effect: LineEffect) -> Choice:
        """Say how one line counts."""
        return Choice(Topic.LINE, self._label, line_mark(self._sheet, row), effect)

    def lines_like(self, row: int, position: int, effect: LineEffect) -> Choice:
        """Say how all lines count that have what this row has in this column."""
        text = text_of(self._sheet.rows.get(row, ())[position : position + 1])
        subject = f"{self._subject(position)} = {text}".strip()
        return Choice(Topic.LINES, self._columns_label, subject, effect)

    def _subject(self, position: int) -> str:
        return column_subjects(self._recipe.columns).get(position, position_mark(position))


def position_mark(position: int) -> str:
    """How a mapping names a column that has no header. Any column answers to it."""
    return f"({position + 1})"


def column_subjects(columns: Mapping[int, LedgerColumn]) -> dict[int, str]:
    """How a mapping names each column: by its header, which is numbered where it is repeated."""
    seen: collections.Counter[str] = collections.Counter()
    subjects = {}
    for position, column in columns.items():
        seen[column.header] += 1
        subjects[position] = column.header
        if seen[column.header] > 1:
            subjects[position] += f" #{seen[column.header]}"
    return subjects


def header_mark(columns: Mapping[int, LedgerColumn]) -> str:
    """Stands for the headers, but for any year that they name."""
    headers = "|".join(column.header for column in columns.values())
    undated = re.sub(r"(19|20)\d\d", "", headers)
    return f"#{zlib.crc32(undated.encode(errors='replace')):08x}"


def size_mark(sheet: RawSheet) -> str:
    """Ties a range to a sheet of this length, so that it cannot cut a longer one short."""
    return f"1-{max(sheet.rows, default=0)} *"


def line_mark(sheet: RawSheet, row: int) -> str:
    """A row with its text, so that a choice cannot fall on another line that takes its place."""
    return f"{row}: {text_of(sheet.rows.get(row, ()))}"[:_LONGEST_SUBJECT].strip()


def row_ranges(value: str, at: Place) -> list[range]:
    """Parse rows as a mapping gives them: `3`, `3-4` or `3-4, 20`."""
    spans = []
    for part in re.split("[,;]", tidy(value)):
        match = _RANGE.fullmatch(part.strip())
        rows = range(0)
        if match:
            first, last = match.groups()
            rows = range(int(first), int(last or first) + 1)
        if not rows:
            raise words.refusal("mapping.not_rows", at, value=value)
        spans.append(rows)
    return spans
