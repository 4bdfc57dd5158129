"""A table's cells, with those filled in that a report merges, dittoes or says only once."""

from collections.abc import Iterable, Mapping, Sequence

import attrs

from cfp_import.ledgers.recipes.recipe import LineEffect, Recipe
from cfp_import.ledgers.recipes.roles import DETAILS, TIMES, ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import Cells
from cfp_import.ledgers.text.dates import DateOrder, Span, day_of
from cfp_import.ledgers.text.vocabulary import words_of

_DITTO = words_of("cells.ditto")
_OF_A_DOCUMENT = (
    ColumnRole.DATE,
    ColumnRole.MONTH,
    ColumnRole.DEPARTMENT,
    ColumnRole.MOVEMENT,
    ColumnRole.STATUS,
    ColumnRole.PLANT,
)


@attrs.frozen
class DataLines:
    """The rows of a table that are lines, and not totals, notes or headings."""

    rows: dict[int, Cells]
    continued: Sequence[int] = ()
    """Those that took cells from the line above."""
    _columns: dict[int, list[object]] = attrs.field(factory=dict, init=False)

    def column(self, position: int) -> list[object]:
        if position not in self._columns:
            self._columns[position] = [cells[position] for cells in self.rows.values()]
        return self._columns[position]


class LedgerGrid:
    """A table's rows by their numbers. Each is as wide as the table, and ends in one more blank."""

    def __init__(self, table: LedgerTable, recipe: Recipe) -> None:
        self.table = table
        self.width = max(recipe.columns) + 1
        self.rows = self._pad_rows(recipe)
        self._days: dict[tuple[object, DateOrder | None], Span | None] = {}
        self._lines: DataLines | None = None
        self._lines_without: Mapping[int, LineEffect] | None = None
        self._spread_merges(recipe)

    def day(self, cell: object, order: DateOrder | None) -> Span | None:
        """What a cell in a column of dates says."""
        if (cell, order) not in self._days:
            self._days[cell, order] = day_of(cell, order)
        return self._days[cell, order]

    def lines(self, recipe: Recipe) -> DataLines:
        """The rows that the recipe takes for lines. They are kept until it takes others."""
        if self._lines is None or self._lines_without is not recipe.other_rows:
            self._lines = self._complete_lines(recipe)
            self._lines_without = recipe.other_rows
        return self._lines

    def _pad_rows(self, recipe: Recipe) -> dict[int, Cells]:
        rows = {}
        blanks = ("",) * (self.width + 1)
        above: Cells = blanks
        for row in self.table.body:
            if not recipe.first_row <= row <= recipe.last_row:
                continue
            cells = self.table.sheet.rows[row][: self.width]
            cells += blanks[len(cells) :]
            if not _DITTO.isdisjoint(cells):
                dittos = [position for position, cell in enumerate(cells) if cell in _DITTO]
                cells = _copy_cells(above, dittos, into=cells)
            rows[row] = cells
            above = cells
        return rows

    def _spread_merges(self, recipe: Recipe) -> None:
        """A merged name, date or department belongs to each of its rows. An amount counts once."""
        shared = set(recipe.positions(*DETAILS, *TIMES, ColumnRole.MULTIPLIER, ColumnRole.DOCUMENT))
        for top, left, bottom, _ in self.table.sheet.merges:
            if left not in shared or top not in self.rows:
                continue
            for row in range(top + 1, min(bottom, recipe.last_row) + 1):
                if row in self.rows:
                    self.rows[row] = _copy_cells(self.rows[top], [left], into=self.rows[row])

    def _complete_lines(self, recipe: Recipe) -> DataLines:
        needed = key_positions(recipe)
        rows = {}
        continued = []
        above: Cells = ()
        for row, cells in self.rows.items():
            if row in recipe.other_rows:
                continue
            line = cells
            if above and "" in map(cells.__getitem__, needed):
                line = _continue_line(cells, above, recipe)
                if line != cells:
                    continued.append(row)
            rows[row] = line
            above = line
        return DataLines(rows, continued)


def key_positions(recipe: Recipe) -> list[int]:
    """The columns that a whole line fills: its name, its date, and what groups it at their left."""
    keys = [position for position in (recipe.named, recipe.dated) if position is not None]
    groups = recipe.positions(
        ColumnRole.CATEGORY, ColumnRole.WAREHOUSE, ColumnRole.DEPARTMENT, ColumnRole.YEAR
    )
    if recipe.is_bill or recipe.positions(ColumnRole.RATE):
        # A bill often names a parent only on its first line.
        groups = [*groups, *recipe.positions(ColumnRole.PRODUCT, ColumnRole.PRODUCT_CODE)]
    return keys + [position for position in groups if position < max(keys, default=0)]


def _continue_line(cells: Cells, above: Cells, recipe: Recipe) -> Cells:
    """Fill in the blanks at a row's left, and the head of its document, from the line above."""
    filled = {position for position, cell in enumerate(cells) if cell != ""}
    # Every line has its own serial number, so that does not show where its own cells start.
    serial = {0}.intersection(recipe.positions(ColumnRole.UNUSED))
    start = min(filled - serial, default=0)
    descriptions = recipe.positions(*DETAILS, *TIMES, ColumnRole.DOCUMENT)
    shared = {position for position in descriptions if position < start}

    document = recipe.position(ColumnRole.DOCUMENT)
    date = recipe.dated
    if document is not None and date is not None:
        if cells[date] == "" and cells[document] in ("", above[document]):
            shared.update(recipe.positions(*_OF_A_DOCUMENT))
        elif cells[document] != "" and recipe.columns[date].role is not ColumnRole.MONTH:
            # A new document has a day of its own, but an account book writes its month once.
            shared.discard(date)
    if recipe.named in shared and cells[recipe.named] == "":
        shared.update(recipe.positions(ColumnRole.UNIT))
    return _copy_cells(above, shared - filled, into=cells)


def _copy_cells(original: Cells, positions: Iterable[int], *, into: Cells) -> Cells:
    cells = list(into)
    for position in positions:
        cells[position] = original[position]
    return tuple(cells)
