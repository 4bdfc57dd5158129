"""A carton plant's table of what each board code is made of, with a line for each layer."""

import attrs

from cfp.extension import Fault
from cfp.sector import StudyError
from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.interpreter.grid import LedgerGrid
from cfp_import.ledgers.interpreter.tallies import BoardCodeLayer, Fate, SourceTable
from cfp_import.ledgers.proposer.product_columns import has_header
from cfp_import.ledgers.recipes.recipe import LedgerColumn, TableContents
from cfp_import.ledgers.recipes.roles import QUANTITIES, ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import Cells, tidy
from cfp_import.ledgers.text.vocabulary import spells
from cfp_import.translations import words

_BY_HEADER = {
    "board": ColumnRole.BOARD,
    "paper": ColumnRole.NAME,
    "flute": ColumnRole.FLUTE,
    "take_up": ColumnRole.TAKE_UP,
}
_NEEDED = (ColumnRole.BOARD, ColumnRole.NAME, ColumnRole.GRAMMAGE)


def board_columns(table: LedgerTable) -> dict[int, LedgerColumn] | None:
    """Give the columns their roles if this is a table of board codes, and else return None.

    Such a table has one column each of codes, papers and grammages, and none of amounts.
    """
    if any(column.role in QUANTITIES for column in table.headings.values()):
        return None
    columns = {
        position: attrs.evolve(column, role=_role_of(column), item="")
        for position, column in table.headings.items()
    }
    roles = [column.role for column in columns.values()]
    if any(roles.count(role) != 1 for role in _NEEDED):
        return None
    return columns


def _role_of(column: LedgerColumn) -> ColumnRole:
    for term, role in _BY_HEADER.items():
        if has_header(column, term):
            return role
    if column.role is ColumnRole.GRAMMAGE:
        return ColumnRole.GRAMMAGE
    return ColumnRole.UNUSED


def read_boards(source: SourceTable) -> None:
    """Add a layer to `source` for each line of its table."""
    table = source.table
    columns = board_columns(table)
    if columns is None:
        raise words.refusal("catalogue.not_boards", table.at)
    recipe = attrs.evolve(source.recipe, holds=TableContents.BOARDS, columns=columns)
    source.recipe = recipe
    figures = FigureReader(table, recipe)
    (grammage_position,) = recipe.positions(ColumnRole.GRAMMAGE)
    roles = (*_BY_HEADER.values(), ColumnRole.GRAMMAGE)
    code = ""
    for row, cells in LedgerGrid(table, recipe).rows.items():
        texts = {role: _read_text(source, row, cells, role) for role in roles}
        # A code is often written on its first layer alone.
        code = texts[ColumnRole.BOARD] or code
        if not texts[ColumnRole.NAME] and not texts[ColumnRole.GRAMMAGE]:
            source.fates[row] = Fate.TEXT
            continue
        grammage = figures.leniently(cells[grammage_position])
        if not (code and texts[ColumnRole.NAME] and grammage):
            raise words.refusal("catalogue.layer_lacking", table.place(row))
        layer = BoardCodeLayer(
            row=row,
            code=code,
            paper=texts[ColumnRole.NAME],
            grammage=grammage,
            flute=texts[ColumnRole.FLUTE],
            take_up=texts[ColumnRole.TAKE_UP],
        )
        source.layers.append(layer)
        source.fates[row] = Fate.USED


def _read_text(source: SourceTable, row: int, cells: Cells, role: ColumnRole) -> str:
    position = source.recipe.position(role)
    if position is None:
        return ""
    cell = cells[position]
    if isinstance(cell, Fault) and cell.problem:
        raise StudyError([cell.problem.placed(source.table.place(row, position))])
    if spells("products.flat", tidy(cell)):
        return ""
    return tidy(cell)
