"""A copy of a study with some cells changed. It passes every check that a file does."""

import contextlib
from collections.abc import Mapping

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Place, StudyError
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.inventory.ledger import Ledger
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
    """A copy in which the flow `name`, or else that output, has another amount.

    `amount` is in the row's unit, or is text with a unit of its own, such as `"950 kg"`. In its
    place, `times` scales every row of that name. `where` narrows the rows: `process="kiln"`.
    """
    if (amount is None) == (times is None):
        raise TypeError("give either an amount or times=")
    flows = {name_key(getattr(row, "name", "")) for row in study.tables.get("flows", ())}
    is_output = study.output(name) and name_key(name) not in flows
    table, column = ("outputs", "product") if is_output else ("flows", "name")
    edit = _Edit(study)
    found = edit.find(table, {column: name, **where})
    if times is None and len(found) > 1:
        raise words.refusal("what_if.several", Place(table=table), count=len(found), where=name)
    for row, record in found:
        cells = {"amount": amount if times is None else float(str(record.cells["amount"])) * times}
        edit.put(row, record, cells | ({"unit": None} if _has_unit(amount) else {}))
    return edit.study()


def with_factor(study: Study, name: str, factor: str, /, **where: object) -> Study:
    """A copy in which the flows called `name` have this factor, written as in their cell.

    Such as `"1.2 kgCO2e/kg"`, or the id of a published one. `where` narrows the rows. It is for
    what is bought: a leak or waste of the same name keeps its own, unless there is no other row.
    """
    ledger = Ledger(study, find_plugin(study.standard.id).library_for(study))
    edit = _Edit(study)
    found = edit.find("flows", {"name": name, **where})
    records = {id(row): record for row, record in found}
    # What cannot be read as a factor is refused with its row, once it has been put there.
    new: GasQuantity | str = factor
    with contextlib.suppress(StudyError):
        new = FACTOR.parse(factor)
    rows = purchases(ledger, [row for row, _ in found if isinstance(row, Flow)])
    has_whole = any(row.part_of is None for row in rows)
    for row in rows:
        if has_whole and row.factor is None and _same(row.part_of or "", name):
            continue  # It has the new factor from its whole, with the evidence for it.
        beside = cells_beside(ledger, row, new)
        changed = {key: cell for key, cell in beside.items() if cell != getattr(row, key)}
        edit.put(row, records[id(row)], {**changed, "factor": factor})
    return edit.study()


def with_settings(study: Study, /, **keys: object) -> Study:
    """A copy with other values for the study's own keys: `allocation="economic"`."""
    return with_cells(study, "study", {}, **keys)


def with_cells(study: Study, table: str, where: Mapping[str, object], /, **cells: object) -> Study:
    """A copy in which each row of `table` that fits `where` has these cells. None clears one."""
    edit = _Edit(study)
    for row, record in edit.find(table, where):
        edit.put(row, record, cells)
    return edit.study()


def _has_unit(amount: object) -> bool:
    parts = split_number(amount) if isinstance(amount, str) else None
    return parts is not None and parts[1] not in ("", *MULTIPLIERS)


class _Edit:
    def __init__(self, study: Study) -> None:
        self._study, form = study, form_of(study, "en")
        self._rows = {"study": (study.settings,), **study.tables}
        self._records = {
            name: [
                Record(row.at, dict(one)) for row, one in zip(self._rows[name], cells, strict=True)
            ]
            for name, cells in {"study": [form.settings], **form.tables}.items()
        }
        self._changed: dict[str, list[Record]] = {}

    def find(self, table: str, where: Mapping[str, object]) -> list[tuple[Row, Record]]:
        standard = self._study.standard
        row_class = find_table(standard, table)
        if row_class is None:
            tables = [rows.table.name for rows in standard.tables]
            raise words.refusal("what_if.no_table", name=table, tables=tables)
        name = row_class.table.name
        found = list(zip(self._rows.get(name, ()), self._records.get(name, ()), strict=True))
        for key, wanted in where.items():
            column = _column(row_class, key)
            has = [str(record.cells.get(column, getattr(row, column))) for row, record in found]
            found = [one for one, cell in zip(found, has, strict=True) if _same(cell, wanted)]
            if not found:
                hint, asked = suggestion(str(wanted), has), f"{key} = {wanted}"
                raise words.refusal("what_if.no_row", Place(table=name), where=asked, hint=hint)
        if not found:
            raise words.refusal("what_if.no_row", Place(table=name), where="—", hint="")
        return found

    def put(self, row: Row, record: Record, cells: Mapping[str, object]) -> None:
        self._changed.setdefault(row.table.name, []).append(record)
        for key, value in cells.items():
            column = _column(type(row), key)
            if column == "standard":
                raise words.refusal("what_if.other_standard")
            record.cells.pop(column, None)
            if (cell := plain_cell(value)) is not None and cell != "":
                record.cells[column] = cell

    def study(self) -> Study:
        """It has no checksums, since it is no longer what its files hold."""
        old, tables = self._study, dict(self._records)
        (settings,) = tables.pop("study")
        reading = Reading(folder=old.folder, findings=list(old.findings))
        tabled = [lot for lot in old.outside_factors if lot and not lot[0].supplied]
        reading.own_factors = lambda: last_of_each_name([*tabled, old.rows(FactorRow)])
        supplied = named_factor_files(RawStudy(old.standard, settings, self._changed), reading)
        outside = (*old.outside_factors, *([supplied] if supplied else []))
        try:
            new = assemble(RawStudy(old.standard, settings, tables), old.file, outside, reading)
        except StudyError as error:
            raise StudyError(error.problems) from None
        return attrs.evolve(new, checksums={}, files=(), packed=old.packed)


def _same(cell: str, wanted: object) -> bool:
    return name_key(cell) == name_key(str(wanted))


def _column(row_class: type[Row], key: str) -> str:
    if (column := find_column(row_class, key)) is None:
        hint = suggestion(key, column_names(row_class))
        raise words.refusal(
            "reading.unknown_key", Place(table=row_class.table.name), key=key, hint=hint
        )
    return column
