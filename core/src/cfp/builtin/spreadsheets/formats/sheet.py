"""A sheet as a study's tables are read from it, and what the readers of all formats share."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import attrs

from cfp.base.problems import Place
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.raw_sheet import RawSheet, cell_place, letter
from cfp.builtin.studies.limits import MOST_CELLS, MOST_ROWS, SPARSE_CELLS
from cfp.model.raw import Fault

SheetRow: TypeAlias = tuple[object, ...]
"""A row's cells from column A on. A blank cell is `""`."""
FilledCells: TypeAlias = dict[int, object]
"""A row's cells that are not blank, by column, from 0."""

SPACES = " \t\r\n\xa0\u3000\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
"""What is trimmed from a text. Pasted text brings the invisible ones with it."""
_MOST_PLACES_PER_CELL = 10


class Merge(NamedTuple):
    """The rows that a merged cell covers, in its first column."""

    column: int
    first_row: int
    last_row: int


class _FilledCellsByRow(Mapping[int, FilledCells]):
    """Most rows of a long table are never looked at singly, so each is made when asked for."""

    def __init__(self, rows: Mapping[int, SheetRow]) -> None:
        self._rows = rows

    def __getitem__(self, number: int) -> FilledCells:
        return {column: cell for column, cell in enumerate(self._rows[number]) if cell != ""}

    def __iter__(self) -> Iterator[int]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)


@attrs.frozen
class Sheet:
    """A sheet that holds one of a study's tables. Rows count from 1, and columns from 0."""

    at: Place
    rows: dict[int, SheetRow]
    """The rows that are not blank, in order, by their number."""
    merges: list[Merge]
    hidden_rows: set[int]
    delimiter: str
    """What divides the fields of a CSV file. It is blank for a workbook."""

    @property
    def cells(self) -> Mapping[int, FilledCells]:
        """The same rows without their blank cells: `cells[row][column]`."""
        return _FilledCellsByRow(self.rows)

    def field_count(self, row: int) -> int:
        """How many fields a row of a CSV file has, blank ones included. A workbook's has none."""
        if not self.delimiter:
            return 0
        return len(self.rows.get(row, ()))

    def place(self, row: int, column: int, header: str = "") -> Place:
        return cell_place(self.at, row, column, header)

    def row_place(self, row: int) -> Place:
        return Place(self.at.file, self.at.table, row)


@attrs.frozen
class Tab:
    """A sheet or a CSV file that is read only if it is wanted."""

    at: Place
    raw: Callable[[], RawSheet]
    hidden: bool = False

    @property
    def title(self) -> str:
        return self.at.table

    def read(self) -> Sheet:
        raw = self.raw()
        # Merged cells are later filled in, which must not change the raw sheet.
        rows = dict(raw.rows) if raw.merges else raw.rows
        merges = [Merge(left, top, bottom) for top, left, bottom, _ in raw.merges]
        return Sheet(raw.at, rows, merges, raw.hidden_rows, raw.delimiter)


def cells_in_column(rows: Sequence[SheetRow], column: int) -> list[object]:
    """One cell of each row. A row that ends before the column gives a blank."""
    try:
        return list(map(operator.itemgetter(column), rows))
    except IndexError:
        return [row[column] if column < len(row) else "" for row in rows]


def is_blank(row: Sequence[object]) -> bool:
    """Whether a row holds nothing. Unlike `not any(row)`, it takes a 0 for something."""
    return row.count("") == len(row)


def with_cell(row: SheetRow, column: int, cell: object) -> SheetRow:
    """The row with this cell in one column."""
    padding = ("",) * (column - len(row))
    return (*row[:column], *padding, cell, *row[column + 1 :])


def check_density(at: Place, last_row: int, last_column: int, cell_count: int) -> None:
    """Refuse a sheet whose few cells lie so far apart that they take the memory of millions."""
    if last_row * (last_column + 1) > max(SPARSE_CELLS, _MOST_PLACES_PER_CELL * cell_count):
        raise words.refusal("sheets.stray_cell", at, row=last_row, column=letter(last_column))


def check_extent(at: Place, last_row: int, last_column: int) -> None:
    """Refuse a sheet that reaches beyond the limit on rows or on cells."""
    if last_row > MOST_ROWS:
        raise words.refusal("sheets.too_many_rows", at, row=last_row, limit=MOST_ROWS)
    if last_row * (last_column + 1) > MOST_CELLS:
        raise words.refusal(
            "sheets.too_many_cells", at, row=last_row, column=letter(last_column), limit=MOST_CELLS
        )


def literal_text(cell: str) -> str:
    """The code in `="002"`, which exports write so that a spreadsheet keeps its zeroes."""
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1].strip(SPACES)
    return cell


def error_cell(shown: str) -> Fault:
    """What stands in a cell that shows an error such as `#DIV/0!`."""
    return Fault(words.problem("sheets.error_cell", shown=shown))


def corrected_figure(text: str, struck: str) -> Fault | None:
    """What stands in a cell with digits that is struck out in part. None for any other cell.

    120 corrected to 130 would read 120130. A cell that is struck out whole is read as it stands.
    """
    is_in_part = "".join(struck.split()) not in ("", "".join(text.split()))
    if not is_in_part or not any(map(str.isdecimal, text)):
        return None
    problem = words.problem(
        "sheets.partly_struck", shown=text.strip(SPACES), struck=struck.strip(SPACES)
    )
    return Fault(problem)


def unsaved_formula() -> Fault:
    """What stands in a cell whose formula was saved without its result."""
    return Fault(words.problem("sheets.unsaved_formula"))
