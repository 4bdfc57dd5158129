"""A table as it stands in a sheet: its titles, its header and its rows."""

from collections.abc import Iterable, Iterator
from pathlib import PurePath

import attrs

from cfp.extension import RawSheet
from cfp.sector import Place
from cfp_import.ledgers.recipes.recipe import LedgerColumn
from cfp_import.ledgers.text.cells import Cells


@attrs.define(eq=False)
class LedgerTable:
    """One table of a plant's file. Rows go by their numbers in the sheet."""

    sheet: RawSheet
    """With only this table's cells, where the sheet has several tables."""
    whole_sheet: RawSheet
    at: Place
    titles: list[str] = attrs.Factory(list)
    title_cells: list[Cells] = attrs.Factory(list)
    header_rows: tuple[int, ...] = ()
    headings: dict[int, LedgerColumn] = attrs.Factory(dict)
    """What each header says by itself."""
    frame: list[int] = attrs.Factory(list)
    """The rows of its titles and headers."""
    body: list[int] = attrs.Factory(list)
    """Its other rows that are not blank."""
    number: int = 1
    """Which of the sheet's tables it is."""

    @property
    def sheet_label(self) -> str:
        return " / ".join(part for part in (self.at.file, self.at.table) if part)

    @property
    def label(self) -> str:
        """How a mapping names it."""
        if self.number == 1:
            return self.sheet_label
        return f"{self.sheet_label} #{self.number}"

    @property
    def title(self) -> str:
        """All that stands above its header."""
        return " ".join(self.titles)

    @property
    def headers(self) -> tuple[str, ...]:
        return tuple(column.header for column in self.headings.values())

    @property
    def texts(self) -> list[str]:
        """What describes it, nearest first."""
        return [self.title, self.at.table, PurePath(self.at.file).stem]

    @property
    def description(self) -> str:
        return " ".join(self.texts).replace("_", " ")

    def cells_at(self, position: int, rows: Iterable[int]) -> Iterator[object]:
        """The cells of one column in these rows. A row that ends before it gives a blank."""
        for row in rows:
            cells = self.sheet.rows[row]
            yield cells[position] if position < len(cells) else ""

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        if row is None or column is None:
            return attrs.evolve(self.at, row=row)
        return attrs.evolve(self.sheet.place(row, column), file=self.at.file, table=self.at.table)
