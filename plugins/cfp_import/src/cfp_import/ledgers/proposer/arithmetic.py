"""The relations among a table's figures, found once for all tables that have its header."""

import datetime
from collections.abc import Sequence

from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.proof.find_arithmetic import find_relations
from cfp_import.ledgers.proof.relations import NumberColumns, Relation, RelationForm
from cfp_import.ledgers.proposer.column_draft import ColumnDraft
from cfp_import.ledgers.recipes.recipe import Recipe, TableContents
from cfp_import.ledgers.recipes.roles import QUANTITIES, ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import Cells, is_figure
from cfp_import.ledgers.text.vocabulary import mentions

_SAMPLED_ROWS = 200
_MAY_BE_FIGURES = (
    *QUANTITIES,
    ColumnRole.MONEY,
    ColumnRole.TOTAL,
    ColumnRole.UNIT_MASS,
    ColumnRole.UNUSED,
    ColumnRole.UNKNOWN,
)


def numeric_positions(draft: ColumnDraft) -> list[int]:
    """List the columns that hold numbers, whether or not they are known."""
    candidates = draft.positions(*_MAY_BE_FIGURES)
    return [position for position in candidates if draft.mostly(position, _is_number)]


def _is_number(cell: object) -> bool:
    return is_figure(cell) and not isinstance(cell, datetime.date | datetime.time)


def relations_in(tables: Sequence[LedgerTable], draft: ColumnDraft) -> list[Relation]:
    """Find the arithmetic of the first lines of some tables that have one header.

    `draft` is of one of them. Its headers only say which columns tell items apart.
    """
    width = max(draft.columns, default=0) + 1
    lines: list[Cells] = []
    accounts = []
    for table in tables:
        for row in table.body[: _SAMPLED_ROWS - len(lines)]:
            cells = table.sheet.rows[row]
            if not any(isinstance(cell, str) and mentions("lines.total", cell) for cell in cells):
                lines.append(cells + ("",) * (width - len(cells)))
                accounts.append(table)

    positions = numeric_positions(draft)
    figures = FigureReader(draft.table, Recipe(holds=TableContents.MIXED, columns=draft.columns))
    figures.also_in(
        position for position in positions if draft.role(position) is ColumnRole.UNKNOWN
    )
    numbers = NumberColumns(
        rows=range(len(lines)),
        cells=lambda position: [line[position] for line in lines],
        read=figures.column,
        accounts=accounts,
    )
    item = tuple(
        draft.positions(
            ColumnRole.NAME, ColumnRole.PRODUCT, ColumnRole.CODE, ColumnRole.SPEC, ColumnRole.METER
        )
    )
    store = tuple(draft.positions(ColumnRole.WAREHOUSE, ColumnRole.PLANT))
    account_keys = [item]
    if store:
        account_keys.append(item + store)
    relations = find_relations(numbers, positions, account_keys)
    return [relation for relation in relations if not _mixes_times(relation, draft)]


def _mixes_times(relation: Relation, draft: ColumnDraft) -> bool:
    """Months add up to a year, but whatever else holds between them is chance."""
    spans = [draft.columns[position].span for position in relation.positions]
    if len(set(spans) - {None}) < 2:
        return False
    whole, *parts = spans
    # A whole is at least twice its part, give or take the months' different lengths.
    is_longer = whole is None or all(part and whole.days > 2 * part.days - 10 for part in parts)
    return not (relation.form is RelationForm.SUM and is_longer)
