"""A sheet's cells as they lie, whatever file they came from."""

from collections.abc import Callable, Iterable

import attrs

from cfp.base.problems import Place, Problem, StudyError
from cfp.builtin.spreadsheets.formats.decimal_marks import respellings
from cfp.model.raw import Fault
from cfp.units.numbers import parse_number


@attrs.frozen(repr=False)
class RawSheet:
    """The cells of one sheet or CSV file as they lie, before any header is looked for.

    `read_sheets` gives these to an extension that reads a layout of its own. Rows count from 1, as
    a spreadsheet shows them, and columns from 0, so cell C5 is `sheet.rows[5][2]`.

    Attributes:
        at: The file, and as `table` the sheet's title.
        rows: The rows that are not blank, in order, by their number. They may differ in length,
            and a blank cell is `""`. Any other cell is a trimmed text, a number, a truth value, a
            date or time, or a `Fault` where it shows an error. A number that its format shows
            with a unit is that text: `12.5 t`.
        merges: Each merged cell's top row, left column, bottom row and right column. Its value
            stands at the top left alone.
        hidden_rows: The numbers of the rows that are hidden or filtered out.
        delimiter: What divides the fields of a CSV file. It is blank for a workbook.
        hidden: Whether the whole sheet is hidden.
        problem: Why the sheet could not be read, if so. It then has no rows.
    """

    at: Place
    rows: dict[int, tuple[object, ...]]
    merges: list[tuple[int, int, int, int]] = attrs.Factory(list)
    hidden_rows: set[int] = attrs.Factory(set)
    delimiter: str = ""
    hidden: bool = False
    problem: Problem | None = None

    def place(self, row: int, column: int, header: str = "") -> Place:
        """Where a cell is, for a message. With a `header`, the message names its column too."""
        return cell_place(self.at, row, column, header)

    def number_reader(self, columns: Iterable[int]) -> Callable[[object], float]:
        """A function that gives the number in a cell of these columns, or raises `StudyError`.

        Whether `1,200` is 1200 or 1.2 is decided by the other numbers in the columns.
        A minus may follow its number, as SAP prints it.
        """
        changes = respellings([self._values_in(column) for column in columns], self.delimiter)

        def read_number(cell: object) -> float:
            if isinstance(cell, str):
                cell = changes.get(cell, cell)
            if isinstance(cell, Fault) and cell.problem:
                raise StudyError([cell.problem])
            if isinstance(cell, str) and cell.endswith("-") and cell[-2:-1].isdecimal():
                return parse_number(f"-{cell[:-1]}")
            return parse_number(cell)

        return read_number

    def _values_in(self, column: int) -> set[object]:
        return {row[column] for row in self.rows.values() if column < len(row)}


def cell_place(sheet: Place, row: int, column: int, header: str) -> Place:
    """The place of a cell in a sheet, which a message shows by its address."""
    return Place(sheet.file, sheet.table, row, header, headers={header: (header, letter(column))})


def letter(column: int) -> str:
    """A column's name in a spreadsheet: 0 is A, 25 is Z and 26 is AA."""
    rounds, position = divmod(column, 26)
    last = chr(ord("A") + position)
    if rounds > 0:
        return letter(rounds - 1) + last
    return last
