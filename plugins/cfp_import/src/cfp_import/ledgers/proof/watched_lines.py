"""Lines that are counted, though something about them says that they might not be."""

import re
from collections.abc import Sequence

from cfp_import.ledgers.interpreter.grid import LedgerGrid
from cfp_import.ledgers.interpreter.tallies import Fate, SourceTable, rows_of
from cfp_import.ledgers.proof.relations import Relation, RelationForm
from cfp_import.ledgers.proof.remarked_units import doubt_remarked_units
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.roles import READINGS, ColumnRole
from cfp_import.ledgers.text.cells import format_rows, text_of, tidy
from cfp_import.ledgers.text.vocabulary import mentions


def watch_lines(
    source: SourceTable, grid: LedgerGrid, relations: Sequence[Relation], decisions: Decisions
) -> None:
    """State an assumption or raise a doubt for each sort of such lines."""
    used_rows = source.rows_with(Fate.USED)
    hidden_rows = source.table.sheet.hidden_rows.intersection(used_rows)
    if hidden_rows:
        source.assume("hidden_rows", decisions, rows=format_rows(hidden_rows))
    unapproved = [
        tally for tally in source.counted if mentions("lines.provisional", tally.line.status)
    ]
    if unapproved:
        source.assume("provisional", decisions, rows=format_rows(rows_of(unapproved)))
    _doubt_twins(source, grid, used_rows, decisions)
    _doubt_noted_multiplier(source, grid, decisions)
    _doubt_deductions(source, grid, relations, decisions)
    doubt_remarked_units(source, grid, decisions)


def _doubt_twins(
    source: SourceTable, grid: LedgerGrid, rows: Sequence[int], decisions: Decisions
) -> None:
    """Two issues may be alike, but hardly in the number of their document too."""
    recipe = source.recipe
    if not recipe.positions(ColumnRole.DOCUMENT):
        return
    has_serial = recipe.columns[min(recipe.columns)].role is ColumnRole.UNUSED
    start = 1 if has_serial else 0
    lines = grid.lines(recipe).rows
    first_rows = {lines[row][start:]: row for row in reversed(rows)}
    if len(first_rows) < len(rows):
        twins = set(rows).difference(first_rows.values())
        decisions.doubt("twins", source.table.at, rows=format_rows(twins))


def _doubt_noted_multiplier(source: SourceTable, grid: LedgerGrid, decisions: Decisions) -> None:
    """A meter's multiplier may stand only in a note under its readings."""
    recipe = source.recipe
    in_headers = any(column.multiplier for column in recipe.columns.values())
    has_multiplier = recipe.positions(ColumnRole.MULTIPLIER) or recipe.multiplier or in_headers
    if has_multiplier or not recipe.positions(*READINGS):
        return
    notes = [
        row for row in recipe.other_rows if mentions("headers.multiplier", text_of(grid.rows[row]))
    ]
    if notes:
        decisions.doubt("multiplier", source.table.at, rows=format_rows(notes))


def _doubt_deductions(
    source: SourceTable, grid: LedgerGrid, relations: Sequence[Relation], decisions: Decisions
) -> None:
    """A deduction for dirt or water that the amount may still include."""
    columns = source.recipe.columns
    counted = {position for tally in source.counted for position in tally.positions}
    headers = [columns[position].header for position in sorted(counted)]
    if not headers or any(mentions("headers.after_allowances", header) for header in headers):
        return
    for position in source.recipe.positions(ColumnRole.UNUSED, ColumnRole.UNKNOWN):
        header = columns[position].header
        if not mentions("headers.deduction", header):
            continue
        # As in gross = tare + deduction + net.
        is_taken_off = any(
            position in relation.operands and not counted.isdisjoint(relation.operands)
            for relation in relations
            if relation.form is RelationForm.SUM
        )
        texts = map(tidy, set(grid.lines(source.recipe).column(position)))
        if not is_taken_off and any(re.search("[1-9]", text) for text in texts):
            decisions.doubt("deduction", source.table.at, header=header, other=headers[-1])
