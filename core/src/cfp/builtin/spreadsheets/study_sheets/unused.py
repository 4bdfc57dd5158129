"""Columns and keys that are not known: a warning, or an error where one looks like a slip.

Leaving out a misspelt `factor` or `stage` would let a default take its place.
"""

import difflib
import re
from collections.abc import Collection, Sequence

from cfp.base.names import name_key, resembling
from cfp.base.problems import Place
from cfp.base.translations import suggestion, words
from cfp.builtin.spreadsheets.study_sheets.headers import (
    Header,
    clean_header,
    read_header,
    split_unit,
)
from cfp.builtin.studies.name_lookup import column_names
from cfp.builtin.studies.rows import parse_cell
from cfp.model.cells import ChoiceCell, ChoicesCell, FlagCell, TextCell
from cfp.model.columns import Column, Row, columns_of, in_format
from cfp.model.formats import FORMAT
from cfp.model.raw import Fault, Reading
from cfp.plugins.uninstalled_cells import package_hint
from cfp.units.numbers import split_number

_TEXTS_THAT_COUNT = ("process", "product", "name", "scenario", "evidence", "standard")
_FACTOR_UNIT = re.compile(r"co2[^/]*/")
_LIKENESS_OF_A_SLIP = 0.75


def report_unused(
    row_class: type[Row],
    typed: str,
    values: Sequence[object],
    in_use: Collection[str],
    at: Place,
    reading: Reading,
) -> str | None:
    """Report the header `typed`. Where that is an error, return the column it seems to mean."""
    if typed.startswith("_"):
        return None
    newer = _newer_column(row_class, typed)
    if newer:
        needs_upgrade = newer.since == FORMAT and reading.format < FORMAT
        key = "formats.newer_name" if needs_upgrade else "formats.own_column"
        reading.warn(key, at, name=typed)
        return None
    name, unit = split_unit(clean_header(typed))
    hint = package_hint(name)
    if hint:
        reading.warn("sheets.unused", at, name=typed, hint=hint)
        return None
    columns = columns_of(row_class)
    free = {
        spelling: columns[column]
        for spelling, column in column_names(row_class).items()
        if column not in in_use and changes_result(columns[column])
    }
    if unit:
        values = [Header(typed, unit=unit).with_unit(value) for value in values]
    meant = _find_meant_spelling(name, values, free)
    if meant:
        reading.problems.append(words.problem("sheets.near_miss", at, name=typed, meant=meant))
        return free[meant].name
    reading.warn("sheets.unused", at, name=typed, hint=suggestion(name, column_names(row_class)))
    return None


def _newer_column(row_class: type[Row], typed: str) -> Column | None:
    """The column that this header stands for in a later format than the file's."""
    column = read_header(in_format(row_class, FORMAT), typed).column
    if column and column.name not in columns_of(row_class):
        return column
    return None


def changes_result(column: Column) -> bool:
    """Whether it matters to the footprint that this column is read."""
    return not isinstance(column.cell, TextCell) or column.name in _TEXTS_THAT_COUNT


def _find_meant_spelling(name: str, cells: Sequence[object], free: dict[str, Column]) -> str | None:
    """`free` has the columns that the sheet does not yet use, by each of their spellings."""
    for spelling in resembling(name, free, most=len(free) or 1):
        # `产品规格` holds the name `产品` and is something else; `平均运距` with numbers is not.
        if _is_slip(name, spelling) or any(_suits(free[spelling], cell) for cell in cells):
            return spelling
    if "factor" in free and any(_FACTOR_UNIT.search(name_key(str(cell))) for cell in cells):
        return "factor" if name.isascii() else free["factor"].zh
    return None


def _is_slip(typed: str, spelling: str) -> bool:
    typed_key = name_key(typed)
    right_key = name_key(spelling)
    likeness = difflib.SequenceMatcher(a=typed_key, b=right_key).ratio()
    return likeness >= _LIKENESS_OF_A_SLIP and abs(len(typed_key) - len(right_key)) <= 1


def _suits(column: Column, cell: object) -> bool:
    """Whether a cell is what this column holds. Any text would do for a name, so none counts."""
    if isinstance(column.cell, ChoiceCell | ChoicesCell | FlagCell):
        return not isinstance(parse_cell(column, cell), Fault)
    return not isinstance(column.cell, TextCell) and split_number(str(cell)) is not None
