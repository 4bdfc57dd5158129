"""Giving a record's cells their types."""

import datetime
import functools
from collections.abc import Collection, Sequence
from typing import Any, Generic, TypeVar, cast

import attrs

from cfp.base.columnar import Columnar
from cfp.base.problems import Place, Problem, StudyError
from cfp.base.sparse import make_many
from cfp.base.text import Text, joined
from cfp.base.translations import words
from cfp.builtin.studies.amounts import adds_up, amount_column, is_measure, is_numeric, settle_unit
from cfp.builtin.studies.columnwise import Columns, plain_numbers, plain_texts, read_column
from cfp.builtin.studies.limits import LONGEST_CELL
from cfp.model.cells import ChoiceCell, FactorCell, QuantityCell, UnitCell
from cfp.model.columns import Column, Row, columns_of
from cfp.model.period import Period
from cfp.model.raw import NOT_APPLICABLE, Fault, Reading, Record
from cfp.model.tables.activity import Activity
from cfp.units.registry import Unit
from cfp.units.spellings import PER_YEAR

R = TypeVar("R", bound=Row)

_FEWEST_AT_ONCE = 8
_BATCH = 512
_LONGEST_NOTE = 400


class RowMaker(Generic[R]):
    """Makes one table's rows from its records.

    `make` takes one record, and is the measure of what a record means. `make_all` reads a long
    table a column at a time and each text once, and leaves to `make` any record that needs more
    care.
    """

    def __init__(self, row_class: type[R], reading: Reading, period: Period | None = None) -> None:
        self._row_class = row_class
        self._reading = reading
        self._is_a_year = period is not None and period.days in (365, 366)
        self._columns = columns_of(row_class)
        self._required = [column for column in self._columns.values() if column.required]
        self._measures = [column.name for column in self._required if is_measure(column)]
        # The columns in which a cell may say "per year".
        self._totals = [
            name
            for name, column in self._columns.items()
            if isinstance(column.cell, UnitCell) or (name != "amount" and adds_up(column))
        ]
        self._advisory = {name for name, column in self._columns.items() if column.advisory}
        self._filled: set[str] = set()
        self._amount = amount_column(row_class)
        # By column and text: the values that `make` has read, and those of the plain rows.
        self._parsed: dict[str, dict[str, object]] = {name: {} for name in self._columns}
        self._plain: dict[str, dict[object, object]] = {name: {} for name in self._columns}

    def make_all(self, records: Sequence[Record]) -> tuple[tuple[R, ...], list[Record]]:
        """The rows of the records that apply, and the records that have problems."""
        rows: list[R] = []
        refused = []
        # A batch stays in the processor's cache while its columns are gone through.
        for start in range(0, len(records), _BATCH):
            batch = records[start : start + _BATCH]
            plain_rows = self._plain_rows(batch)
            if all(plain_rows):
                rows += cast("list[R]", plain_rows)
                continue
            for index, row in enumerate(plain_rows):
                if row is None:
                    record = batch[index]
                    if not self.applies(record):
                        continue
                    row = self.make(record)
                if row is None:
                    refused.append(record)
                else:
                    rows.append(row)
        return Columnar(rows, self._blank_columns()), refused

    def _blank_columns(self) -> Collection[str]:
        """The columns that are known to be None in every row that has been made."""
        # A class that does more than store its cells may fill one that was left blank.
        if hasattr(self._row_class, "__attrs_post_init__"):
            return ()
        without_default = {name for name, column in self._columns.items() if column.default is None}
        return without_default - self._filled

    def _plain_rows(self, records: Sequence[Record]) -> list[R | None]:
        """The row of each record in which every cell can be read on its own. Else None."""
        table = Columns.of(records)
        lacks_a_column = any(column.name not in table.cells for column in self._required)
        if len(table) < _FEWEST_AT_ONCE or lacks_a_column:
            return [None] * len(table)
        columns: dict[str, Sequence[Any]] = {"at": table.places}
        needing_care: set[int] = set()
        for name, cells in table.cells.items():
            columns[name], faults = self._plain_column(name, cells)
            needing_care.update(faults)
        self._filled.update(table.cells)
        if not needing_care:
            return [*make_many(self._row_class, columns)]
        rows: list[R | None] = [None] * len(table)
        for index, values in enumerate(zip(*columns.values(), strict=True)):
            if index not in needing_care:
                # There is a value for each name, and passing `strict` is slow.
                rows[index] = self._row_class(**dict(zip(columns, values)))  # noqa: B905
        return rows

    def _plain_column(
        self, name: str, cells: Sequence[object]
    ) -> tuple[Sequence[object], list[int]]:
        """One column's values, and the indexes of the cells that cannot be read on their own."""
        known = self._plain[name]
        # A column that repeats one text is quicker looked up than read.
        repeats = name != self._amount and type(cells[0]) is str and cells[0] is cells[-1]
        if not repeats:
            cell = self._columns[name].cell
            values = plain_numbers(cell, cells) or plain_texts(cell, cells, known)
            if values is not None:
                return values, []
        return read_column(functools.partial(self._plain_value, name), cells, known)

    def _plain_value(self, name: str, raw: object) -> object:
        """A cell's value. A `Fault` also where its meaning depends on the rest of its row."""
        column = self._columns[name]
        if not isinstance(raw, str):
            return parse_cell(column, raw)
        if not raw:
            return Fault() if column.required else column.default
        if raw.strip() in NOT_APPLICABLE:
            return Fault()  # A dash may mean that the whole row does not apply.
        if name == self._amount and not raw.replace(".", "").replace(",", "").isdecimal():
            return Fault()  # It may have a unit, which must agree with the unit's cell.
        if name in self._totals and PER_YEAR.search(raw):
            return Fault()
        return self._value(name, raw)

    def applies(self, record: Record) -> bool:
        """False for a row that is marked `—` in its amount or in another required quantity."""
        if not self._measures and issubclass(self._row_class, Activity):
            # No quantity is required here, so `—` must stand in each that the row has.
            figures = [raw for name, raw in record.cells.items() if is_numeric(self._columns[name])]
            return not figures or not all(map(_is_dash, figures))
        marked = [name for name in self._measures if _is_dash(record.cells.get(name))]
        if self._lacks_distance(record):
            marked.append("distance")
        if marked and any(
            adds_up(self._columns[name]) and name in record.cells and name not in marked
            for name in self._measures
        ):
            self._reading.warn("reading.row_left_out", record.at.in_column(marked[0]))
        return not marked

    def _lacks_distance(self, record: Record) -> bool:
        """Freight needs its distance, unless its amount is in tonne-kilometres."""
        if self._row_class.table.name != "transport" or not _is_dash(record.cells.get("distance")):
            return False
        unit = self._value("unit", record.cells.get("unit", ""))
        return not (isinstance(unit, Unit) and unit.is_like("tkm"))

    def make(self, record: Record) -> R | None:
        """The row, or None where it has problems, which go to the reading."""
        cells = {
            name: raw
            for name, raw in record.cells.items()
            if type(raw) is not str or raw.strip() not in NOT_APPLICABLE
        }
        settle_unit(self._row_class, cells)
        self._resolve_per_year(cells)
        values: dict[str, Any] = {name: self._value(name, raw) for name, raw in cells.items()}
        self._drop_faulty_advisory_cells(values, record.at)
        self._filled.update(values)
        for column in self._required:
            if column.name not in values:
                values[column.name] = Fault(_blank_problem(column, cells.get("note")))
        faults = [(name, value) for name, value in values.items() if type(value) is Fault]
        for name, fault in faults:
            if fault.problem:
                self._reading.problems.append(fault.problem.placed(record.at.in_column(name)))
        if faults:
            return None
        return self._row_class(at=record.at, **values)

    def _drop_faulty_advisory_cells(self, values: dict[str, object], at: Place) -> None:
        for name in self._advisory.intersection(values):
            value = values[name]
            if type(value) is Fault and value.problem:
                del values[name]
                why = value.problem.message
                self._reading.warn("reading.cell_left_blank", at.in_column(name), why=why)

    def _resolve_per_year(self, cells: dict[str, object]) -> None:
        """So much a year is a year's total, unless the row is of one month or of the use stage."""
        for name in self._totals:
            raw = cells.get(name)
            if not isinstance(raw, str) or not PER_YEAR.search(raw):
                continue
            is_in_use = "stage" in cells and self._value("stage", cells["stage"]) == "use"
            if self._is_a_year and "month" not in cells and not is_in_use:
                cells[name] = PER_YEAR.sub("", raw)
            else:
                cells[name] = Fault(words.problem("units.yearly", unit=raw))

    def _value(self, name: str, raw: object) -> object:
        if type(raw) is not str:
            return parse_cell(self._columns[name], raw)
        known = self._parsed[name]
        if raw not in known:
            known[raw] = parse_cell(self._columns[name], raw)
        return known[raw]


def parse_cell(column: Column, raw: object) -> object:
    """A cell's value, or the `Fault` that says why it has none."""
    if isinstance(raw, Fault):
        return raw
    if isinstance(raw, str) and len(raw) > LONGEST_CELL:
        return Fault(words.problem("reading.cell_too_long", limit=LONGEST_CELL))
    try:
        return column.cell.parse(raw)
    except StudyError as error:
        if isinstance(raw, datetime.date | datetime.time | datetime.timedelta):
            return Fault(words.problem("reading.date", value=str(raw), help=column.help))
        problem = error.problems[0]
        if isinstance(column.cell, QuantityCell | FactorCell | ChoiceCell):
            remedy = joined(problem.remedy, column.help, between=Text(" ", ""))
            problem = attrs.evolve(problem, remedy=remedy)
        return Fault(problem)


def _is_dash(raw: object) -> bool:
    return isinstance(raw, str) and raw.strip() in NOT_APPLICABLE


def _blank_problem(column: Column, note: object) -> Problem:
    """The row's note may say what belongs there, as that of an imported row does."""
    key = "reading.blank_amount" if is_measure(column) else "reading.blank"
    problem = words.problem(key, help=column.help)
    if not isinstance(note, str):
        return problem
    quotation = words("reading.row_note", note=note[:_LONGEST_NOTE])
    return attrs.evolve(problem, remedy=joined(problem.remedy, quotation, between=Text(" ", "")))
