"""A table's columns while their roles are being proposed."""

import collections
import enum
from collections.abc import Callable, Iterable

import attrs

from cfp_import.ledgers.recipes.edits import position_mark
from cfp_import.ledgers.recipes.recipe import LedgerColumn
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import DASHES, is_figure

SAMPLED_ROWS = 2000
TESTED_CELLS = 200


class ColumnQuestion(enum.StrEnum):
    """What may be asked about a column of figures. The value is the key of its words."""

    MEANING = "asking.column"
    PIECE_OR_LINE = "asking.weight"


class ColumnDraft:
    """Starts from what each header says by itself, and is changed by one guess after another."""

    def __init__(self, table: LedgerTable, values: dict[int, list[object]]) -> None:
        self.table = table
        self.values = values
        """Some cells of each column that are not blank."""
        unheaded = {
            position: LedgerColumn(position_mark(position), ColumnRole.UNKNOWN)
            for position, cells in values.items()
            if cells
        }
        self.columns = dict(sorted((unheaded | table.headings).items()))
        self.fixed: set[int] = set()
        """The columns whose role the user or a known layout gives. No guess changes them."""
        self.open: dict[int, ColumnQuestion] = {}
        """The columns to ask about."""
        self.rivals: list[list[int]] = []
        """Columns of which one is to be read, where nothing says which."""
        self.is_year_to_date = False

    def positions(self, *roles: ColumnRole) -> list[int]:
        return [position for position, column in self.columns.items() if column.role in roles]

    def header(self, position: int) -> str:
        return self.columns[position].header

    def role(self, position: int) -> ColumnRole:
        return self.columns[position].role

    def has_plain(self, *roles: ColumnRole) -> bool:
        """Whether a column has one of these roles, and a header that names no item beside it."""
        return any(not self.columns[position].item for position in self.positions(*roles))

    def cells_of(self, *roles: ColumnRole) -> set[object]:
        """The sampled cells of all columns that have one of these roles."""
        return {cell for position in self.positions(*roles) for cell in self.values[position]}

    def propose(self, position: int, role: ColumnRole, item: str = "") -> None:
        """The one way in which a guess takes effect."""
        if position not in self.fixed:
            self.columns[position] = attrs.evolve(self.columns[position], role=role, item=item)
            self.open.pop(position, None)

    def drop(self, positions: Iterable[int]) -> None:
        """Propose that these columns are not used."""
        for position in positions:
            self.propose(position, ColumnRole.UNUSED)

    def fix(self, position: int, role: ColumnRole, item: str = "") -> None:
        """Give a column a role that no guess may change."""
        self.fixed.discard(position)
        self.propose(position, role, item)
        self.fixed.add(position)

    def mostly(self, position: int, test: Callable[[object], object]) -> bool:
        """Whether more than half of a column's first cells pass the test."""
        values = self.values[position][:TESTED_CELLS]
        return 2 * sum(bool(test(value)) for value in values) > len(values)

    def is_all_zero(self, position: int) -> bool:
        """Looks at every row, as a column may be seldom filled."""
        cells = self.table.cells_at(position, self.table.body)
        return all(cell in DASHES or not str(cell).strip("0.,") for cell in cells)

    def are_copies(self, positions: Iterable[int]) -> bool:
        """Whether these columns all have the same cells."""
        return len({tuple(self.values[position]) for position in positions}) == 1

    def give_unit(self, position: int, unit: str) -> None:
        self.columns[position] = attrs.evolve(self.columns[position], unit=unit)


def sample_of(table: LedgerTable) -> dict[int, list[object]]:
    """Take cells from all over the table, by position, of the rows that have a figure."""
    values: dict[int, list[object]] = collections.defaultdict(list)
    step = len(table.body) // SAMPLED_ROWS + 1
    for row in table.body[::step]:
        cells = table.sheet.rows[row]
        if any(cell != "" and is_figure(cell) for cell in cells):
            for position, cell in enumerate(cells):
                if cell != "" and cell not in DASHES:
                    values[position].append(cell)
    for position, column in table.headings.items():
        if step > 1 and column.item and position not in values:
            # The sample may have missed a column that is seldom filled.
            values[position] = [cell for cell in table.cells_at(position, table.body) if cell != ""]
    return values
