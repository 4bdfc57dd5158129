"""A copy of a study with some cells changed. It passes every check that a file does."""

import contextlib
from collections.abc import Mapping
from typing import NamedTuple

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Place, StudyError
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.measures.new_factor import cells_beside, purchases
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.studies.assembly import assemble
from cfp.builtin.studies.factor_files import last_of_each_name, named_factor_files
from cfp.builtin.studies.name_lookup import column_names, find_column, find_table
from cfp.builtin.studies.plain_data import plain_cell
from cfp.model.columns import Row
from cfp.model.form import form_of
from cfp.model.raw import RawStudy, Reading, Record
from cfp.model.study import Study
from cfp.model.tables.activity import FACTOR
from cfp.model.tables.factors import FactorRow
from cfp.plugins.discovery import find_plugin
from cfp.units.numbers import MULTIPLIERS, split_number
from cfp.units.quantity import GasQuantity


def with_amount(
    study: Study,
    name: str,
    amount: float | str | None = None,
    /,
    *,
    times: float | None = None,
    **where: object,
) -> Study:
    """A copy of the study in which the flow `name`, or else that output, has another amount.

        cfp.with_amount(study, "coal", "950 kg", process="kiln")
        cfp.with_amount(study, "electricity", times=0.9)

    Args:
        study: It stays as it is.
        name: The row's name, or an output's product.
        amount: A number in the row's unit, or text with a unit of its own. It needs a single row.
        times: In place of `amount`, what every row of that name is multiplied by.
        where: Further cells that the rows must have, by the names of their columns.

    Raises:
        StudyError: No row fits, several fit one `amount`, or a file could not hold the new cell.
    """
    if (amount is None) == (times is None):
        raise TypeError("give either an amount or times=")
    copy = _StudyCopy(study)
    flow_names = {name_key(getattr(row, "name", "")) for row in study.tables.get("flows", ())}
    if study.output(name) and name_key(name) not in flow_names:
        table = "outputs"
        rows = copy.find(table, {"product": name, **where})
    else:
        table = "flows"
        rows = copy.find(table, {"name": name, **where})
    if times is not None:
        for row in rows:
            copy.put(row, {"amount": float(str(row.record.cells["amount"])) * times})
    elif len(rows) > 1:
        raise words.refusal("what_if.several", Place(table=table), count=len(rows), where=name)
    elif _has_unit(amount):
        copy.put(rows[0], {"amount": amount, "unit": None})
    else:
        copy.put(rows[0], {"amount": amount})
    return copy.build()


def with_factor(study: Study, name: str, factor: str, /, **where: object) -> Study:
    """A copy of the study in which the flows called `name` have another factor.

    It is for what is bought: a leak or waste of the same name keeps its own, unless there is no
    other row. Cells that judged the old factor, such as its scores, are cleared.

        cfp.with_factor(study, "resin", "1.2 kgCO2e/kg", supplier="North mill")

    Args:
        study: It stays as it is.
        name: The rows' name.
        factor: As it is written in a cell: a figure with its unit, or the id of a published one.
        where: Further cells that the rows must have, by the names of their columns.

    Raises:
        StudyError: No row fits, or the factor cannot be read.
    """
    ledger = CoreLedger(study, find_plugin(study.standard.id).library_for(study))
    copy = _StudyCopy(study)
    named = copy.find("flows", {"name": name, **where})
    editable = {id(candidate.row): candidate for candidate in named}
    # What cannot be read as a factor is refused with its row, once it has been put there.
    new_factor: GasQuantity | str = factor
    with contextlib.suppress(StudyError):
        new_factor = FACTOR.parse(factor)
    rows = purchases(ledger, [row for row, _ in named if isinstance(row, Flow)])
    has_whole = any(row.part_of is None for row in rows)
    for row in rows:
        if has_whole and row.factor is None and _reads_as(row.part_of or "", name):
            continue  # It has the new factor from its whole, with the evidence for it.
        beside = cells_beside(ledger, row, new_factor)
        changed = {key: cell for key, cell in beside.items() if cell != getattr(row, key)}
        copy.put(editable[id(row)], {**changed, "factor": factor})
    return copy.build()


def with_settings(study: Study, /, **keys: object) -> Study:
    """A copy of the study with other values for its own keys, such as its period or GWP set.

        cfp.with_settings(study, allocation="economic", gwp="AR5")

    Each value is written as in a file, and None clears a key. For another standard, use
    `cfp.under_standard`.
    """
    return with_cells(study, "study", {}, **keys)


def with_cells(study: Study, table: str, where: Mapping[str, object], /, **cells: object) -> Study:
    """A copy of the study in which each row of `table` that fits `where` has these cells.

    This changes any cell of any table, a sector's too. The copy is checked as a file would be.

        cfp.with_cells(study, "flows", {"name": "resin"}, distance="300 km")

    Args:
        study: It stays as it is.
        table: The table's name, such as `flows` or `outputs`.
        where: The cells that a row must have, by the names of their columns. `{}` fits every row.
        cells: The new cells, written as in a file. None clears one.

    Raises:
        StudyError: There is no such table, column or row, or a new cell cannot be read.
    """
    copy = _StudyCopy(study)
    for row in copy.find(table, where):
        copy.put(row, cells)
    return copy.build()


def _has_unit(amount: object) -> bool:
    if not isinstance(amount, str):
        return False
    parts = split_number(amount)
    if parts is None:
        return False
    _, rest = parts
    return rest not in ("", *MULTIPLIERS)


class _EditableRow(NamedTuple):
    """A row of the study, and the record from which its copy will be made."""

    row: Row
    record: Record

    def text_of(self, column: str) -> str:
        return str(self.record.cells.get(column, getattr(self.row, column)))


class _StudyCopy:
    """A study turned back into records, which are edited and then read again."""

    def __init__(self, study: Study) -> None:
        self._study = study
        form = form_of(study, "en")
        rows = {"study": (study.settings,), **study.tables}
        self._tables: dict[str, list[_EditableRow]] = {}
        for name, table_cells in {"study": [form.settings], **form.tables}.items():
            self._tables[name] = [
                _EditableRow(row, Record(row.at, dict(cells)))
                for row, cells in zip(rows[name], table_cells, strict=True)
            ]
        self._changed: dict[str, list[Record]] = {}

    def find(self, table: str, where: Mapping[str, object]) -> list[_EditableRow]:
        """The rows that have these cells. It refuses where there is none."""
        standard = self._study.standard
        row_class = find_table(standard, table)
        if row_class is None:
            tables = [declared.table.name for declared in standard.tables]
            raise words.refusal("what_if.no_table", name=table, tables=tables)
        at = Place(table=row_class.table.name)
        rows = self._tables.get(row_class.table.name, [])
        for key, wanted in where.items():
            column = _column_name(row_class, key)
            fitting = [row for row in rows if _reads_as(row.text_of(column), wanted)]
            if not fitting:
                hint = suggestion(str(wanted), [row.text_of(column) for row in rows])
                raise words.refusal("what_if.no_row", at, where=f"{key} = {wanted}", hint=hint)
            rows = fitting
        if not rows:
            raise words.refusal("what_if.no_row", at, where="—", hint="")
        return rows

    def put(self, target: _EditableRow, cells: Mapping[str, object]) -> None:
        row, record = target
        self._changed.setdefault(row.table.name, []).append(record)
        for key, value in cells.items():
            column = _column_name(type(row), key)
            if column == "standard":
                raise words.refusal("what_if.other_standard")
            record.cells.pop(column, None)
            cell = plain_cell(value)
            if cell is not None and cell != "":
                record.cells[column] = cell

    def build(self) -> Study:
        """The edited study. It has no checksums, since it is no longer what its files hold."""
        old = self._study
        tables = {name: [row.record for row in rows] for name, rows in self._tables.items()}
        (settings,) = tables.pop("study")
        reading = Reading(folder=old.folder, findings=list(old.findings))
        factor_tables = [rows for rows in old.outside_factors if rows and not rows[0].supplied]
        reading.own_factors = lambda: last_of_each_name([*factor_tables, old.rows(FactorRow)])
        # A new cell may name a supplier's file that the study has not read yet.
        outside = old.outside_factors
        supplied = named_factor_files(RawStudy(old.standard, settings, self._changed), reading)
        if supplied:
            outside = (*outside, supplied)
        try:
            new = assemble(RawStudy(old.standard, settings, tables), old.file, outside, reading)
        except StudyError as error:
            raise StudyError(error.problems) from None
        return attrs.evolve(new, checksums={}, files=(), packed=old.packed)


def _reads_as(cell: str, wanted: object) -> bool:
    return name_key(cell) == name_key(str(wanted))


def _column_name(row_class: type[Row], key: str) -> str:
    column = find_column(row_class, key)
    if column is None:
        hint = suggestion(key, column_names(row_class))
        at = Place(table=row_class.table.name)
        raise words.refusal("reading.unknown_key", at, key=key, hint=hint)
    return column
