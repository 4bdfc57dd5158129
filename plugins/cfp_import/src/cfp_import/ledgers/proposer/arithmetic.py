"""The relations among a table's figures, found once for all tables that have its header."""

import datetime
from collections.abc import Sequence

from cfp_import.ledgers.interpreter.figures import Figures
from cfp_import.ledgers.proof.find_arithmetic import find_relations
from cfp_import.ledgers.proof.relations import Form, Numbers, Relation
from cfp_import.ledgers.proposer.column_draft import Draft
from cfp_import.ledgers.recipes.recipe import QUANTITIES, Holds, Recipe, Role
from cfp_import.ledgers.tables import Table
from cfp_import.ledgers.text.cells import Cells, is_figure
from cfp_import.ledgers.text.vocabulary import mentions

_SAMPLED_ROWS = 200
_MAY_BE_FIGURES = (*QUANTITIES, Role.MONEY, Role.TOTAL, Role.UNIT_MASS, Role.UNUSED, Role.UNKNOWN)


def numeric_positions(draft: Draft) -> list[int]:
    def is_number(cell: object) -> bool:
        return is_figure(cell) and not isinstance(cell, datetime.date | datetime.time)

    return [p for p in draft.positions(*_MAY_BE_FIGURES) if draft.mostly(p, is_number)]


def relations_in(tables: Sequence[Table], draft: Draft) -> list[Relation]:
    """`draft` is of one of the tables. Its headers only say which columns tell items apart."""
    width = max(draft.columns, default=0) + 1
    rows: list[Cells] = []
    accounts = []
    for table in tables:
        for number in table.body[: _SAMPLED_ROWS - len(rows)]:
            cells = table.sheet.rows[number]
            if not any(isinstance(cell, str) and mentions("lines.total", cell) for cell in cells):
                rows.append(cells + ("",) * (width - len(cells)))
                accounts.append(table)

    positions = numeric_positions(draft)
    figures = Figures(draft.table, Recipe(holds=Holds.MIXED, columns=draft.columns))
    figures.also_in(p for p in positions if draft.columns[p].role is Role.UNKNOWN)
    numbers = Numbers(
        range(len(rows)), lambda position: [row[position] for row in rows], figures.column, accounts
    )
    item = tuple(draft.positions(Role.NAME, Role.PRODUCT, Role.CODE, Role.SPEC, Role.METER))
    store = tuple(draft.positions(Role.WAREHOUSE, Role.PLANT))
    found = find_relations(numbers, positions, list(dict.fromkeys([item, item + store])))
    return [relation for relation in found if not _mixes_times(relation, draft)]


def _mixes_times(relation: Relation, draft: Draft) -> bool:
    """Months add up to a year, but whatever else holds between them is chance."""
    spans = [draft.columns[position].span for position in relation.positions]
    if len(set(spans) - {None}) < 2:
        return False
    whole, *parts = spans
    is_longer = whole is None or all(part and whole.days > 2 * part.days - 10 for part in parts)
    return not (relation.form is Form.SUM and is_longer)
