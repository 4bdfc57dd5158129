"""A table's columns while their roles are being proposed."""

import collections
from collections.abc import Callable

import attrs

from cfp_import.ledgers.recipes.edits import position_mark
from cfp_import.ledgers.recipes.recipe import Column, Role
from cfp_import.ledgers.tables import Table
from cfp_import.ledgers.text.cells import DASHES, is_figure

SAMPLED_ROWS = 2000
_TESTED_CELLS = 200


class Draft:
    def __init__(self, table: Table, values: dict[int, list[object]]) -> None:
        self.table = table
        self.values = values
        """Some cells of each column that are not blank."""
        unheaded = {p: Column(position_mark(p), Role.UNKNOWN) for p in values if values[p]}
        self.columns = dict(sorted((unheaded | table.headings).items()))
        self.fixed: set[int] = set()
        """The columns whose role the user or a known layout gives. No guess changes them."""
        self.open: dict[int, str] = {}
        """The columns to ask about, each with the key of its question."""
        self.rivals: list[list[int]] = []
        """Columns of which one is to be read, where nothing says which."""
        self.is_year_to_date = False

    def positions(self, *roles: Role) -> list[int]:
        return [position for position, column in self.columns.items() if column.role in roles]

    def header(self, position: int) -> str:
        return self.columns[position].header

    def propose(self, position: int, role: Role, item: str = "") -> None:
        """The one way in which a guess takes effect."""
        if position not in self.fixed:
            self.columns[position] = attrs.evolve(self.columns[position], role=role, item=item)
            self.open.pop(position, None)

    def fix(self, position: int, role: Role, item: str = "") -> None:
        self.fixed.discard(position)
        self.propose(position, role, item)
        self.fixed.add(position)

    def give_unit(self, position: int, unit: str) -> None:
        self.columns[position] = attrs.evolve(self.columns[position], unit=unit)

    def mostly(self, position: int, test: Callable[[object], object]) -> bool:
        values = self.values[position][:_TESTED_CELLS]
        return 2 * sum(bool(test(value)) for value in values) > len(values)

    def is_all_zero(self, position: int) -> bool:
        """Looks at every row, as a column may be seldom filled."""
        rows = map(self.table.sheet.rows.__getitem__, self.table.body)
        cells = (cell for row in rows for cell in row[position : position + 1])
        return all(cell in DASHES or not str(cell).strip("0.,") for cell in cells)


def sample_of(table: Table) -> dict[int, list[object]]:
    """Cells from all over the table, of the rows that have a figure."""
    values: dict[int, list[object]] = collections.defaultdict(list)
    for number in table.body[:: len(table.body) // SAMPLED_ROWS + 1]:
        cells = table.sheet.rows[number]
        if any(cell != "" and is_figure(cell) for cell in cells):
            for position, cell in enumerate(cells):
                if cell != "" and cell not in DASHES:
                    values[position].append(cell)
    for position, column in table.headings.items() if len(table.body) >= SAMPLED_ROWS else ():
        if column.item and position not in values:
            # The sample may have missed a column that is seldom filled.
            rows = map(table.sheet.rows.__getitem__, table.body)
            values[position] = [c for row in rows for c in row[position : position + 1] if c != ""]
    return values
