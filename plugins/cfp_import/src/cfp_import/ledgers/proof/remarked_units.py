"""A remark or a note which says that some figures are in another unit than their column's."""

import collections
import itertools
from collections.abc import Iterator, Sequence

from cfp_import.ledgers.interpreter.grid import LedgerGrid
from cfp_import.ledgers.interpreter.tallies import SourceTable, Tally
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.recipe import LineEffect
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import format_rows, text_of, tidy
from cfp_import.ledgers.text.units import plain_unit, unit_identity
from cfp_import.ledgers.text.vocabulary import syntax

_MOST_DOUBTS = 3


def doubt_remarked_units(source: SourceTable, grid: LedgerGrid, decisions: Decisions) -> None:
    """Raise a doubt for each such unit.

    Nothing is converted, since the words seldom say how many of the lines they hold for.
    """
    rows_by_unit = collections.defaultdict(list)
    for row, unit in (*_in_remarks(source, grid), *_in_notes(source, grid)):
        rows_by_unit[unit].append(row)
    for unit, rows in itertools.islice(rows_by_unit.items(), _MOST_DOUBTS):
        at = source.table.place(min(rows))
        decisions.doubt("remarked_unit", at, unit=unit, rows=format_rows(rows))


def _in_remarks(source: SourceTable, grid: LedgerGrid) -> Iterator[tuple[int, str]]:
    """Each line whose remark names a unit that none of its own figures was read in."""
    lines = grid.lines(source.recipe)
    for position in source.recipe.positions(ColumnRole.REMARK):
        units = {remark: _unit_stated_by(tidy(remark)) for remark in set(lines.column(position))}
        if not any(units.values()):
            continue
        tallies_by_row = collections.defaultdict(list)
        for tally in source.counted:
            for row in tally.rows:
                tallies_by_row[row].append(tally)
        for row, tallies in tallies_by_row.items():
            unit = units.get(grid.rows[row][position], "")
            if unit and _is_foreign(unit, tallies):
                yield row, unit


def _in_notes(source: SourceTable, grid: LedgerGrid) -> Iterator[tuple[int, str]]:
    """Each note among the lines that names a unit which no figure of the table was read in."""
    for row, effect in source.recipe.other_rows.items():
        if effect is LineEffect.TEXT:
            unit = _unit_stated_by(text_of(grid.rows[row]))
            if unit and _is_foreign(unit, source.counted):
                yield row, unit


def _unit_stated_by(text: str) -> str:
    """吨 from 本月起按吨计. A quantity or a price, as in 25kg/袋 or 元/吨, states none."""
    match = syntax("remarked_unit").search(text)
    if match is None:
        return ""
    return next(filter(None, match.groups()))


def _is_foreign(unit: str, tallies: Sequence[Tally]) -> bool:
    """A tally with no unit is asked about anyway."""
    own_units = {plain_unit(tally.unit) for tally in tallies} - {""}
    return bool(own_units) and unit_identity(unit) not in map(unit_identity, own_units)
