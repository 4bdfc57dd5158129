"""Giving a record's cells their types."""

import datetime
import functools
import itertools
from collections.abc import Mapping, Sequence
from typing import Any, Generic, TypeVar, cast

import attrs

from cfp.base.columnar import Columnar
from cfp.base.problems import Problem, StudyError
from cfp.base.text import Text, joined
from cfp.base.translations import words
from cfp.builtin.studies.amounts import adds_up, amount_column, is_measure, is_numeric, settle_unit
from cfp.builtin.studies.columnwise import Columns, mapped, plain_numbers, plain_texts
from cfp.builtin.studies.limits import LONGEST_CELL
from cfp.model.cells import ChoiceCell, FactorCell, QuantityCell, UnitCell
from cfp.model.columns import Column, Row, columns_of
from cfp.model.period import Period
from cfp.model.raw import NOT_APPLICABLE, Fault, Reading, Record
from cfp.model.tables.activity import Activity
from cfp.units.registry import Unit
from cfp.units.spellings import PER_YEAR

R = TypeVar("R", bound=Row)

_FEWEST_AT_ONCE, _BATCH = 8, 512
_LONGEST_NOTE = 400


class RowMaker(Generic[R]):
    """Makes one table's rows. Long tables repeat their texts, so each is parsed once."""

    def __init__(self, row_class: type[R], reading: Reading, period: Period | None = None) -> None:
        self._row_class, self._reading = row_class, reading
        self._is_a_year = period is not None and period.days in (365, 366)
        self._columns = columns_of(row_class)
        self._required = [column for column in self._columns.values() if column.required]
        self._measures = [column.name for column in self._required if is_measure(column)]
        self._totals = [
            name
            for name, column in self._columns.items()
            if isinstance(column.cell, UnitCell) or (name != "amount" and adds_up(column))
        ]
        self._advisory = {name for name, column in self._columns.items() if column.advisory}
        self._filled: set[str] = set()
        self._amount = amount_column(row_class)
        self._parsed: dict[str, dict[str, object]] = {name: {} for name in self._columns}
        self._plain: dict[str, dict[object, object]] = {name: {} for name in self._columns}

    def make_all(self, records: Sequence[Record]) -> tuple[tuple[R, ...], list[Record]]:
        """The rows of the records that apply, and the records that have problems."""
        rows: list[R] = []
        refused = []
        # A batch stays in the processor's cache while its columns are gone through.
        for start in range(0, len(records), _BATCH):
            batch = records[start : start + _BATCH]
            plain = self._plain_rows(batch)
            if all(plain):
                rows += cast("list[R]", plain)
                continue
            for index, row in enumerate(plain):
                if row is not None:
                    rows.append(row)
                elif self.applies(record := batch[index]):
                    if (made := self.make(record)) is None:
                        refused.append(record)
                    else:
                        rows.append(made)
        blank = {name for name, c in self._columns.items() if c.default is None} - self._filled
        # A class that does more than store its cells may fill one that was left blank.
        is_plain = not hasattr(self._row_class, "__attrs_post_init__")
        return Columnar(rows, blank if is_plain else ()), refused

    def _plain_rows(self, records: Sequence[Record]) -> list[R | None]:
        """The row of each record in which every cell can be read on its own. Else None."""
        table = Columns.of(records)
        if len(table) < _FEWEST_AT_ONCE or any(c.name not in table.cells for c in self._required):
            return [None] * len(table)
        columns: dict[str, Sequence[object]] = {"at": table.places}
        careful: set[int] = set()
        for name, raw in table.cells.items():
            cell = self._columns[name].cell
            # A column that repeats one text is quicker looked up than read.
            repeats = name != self._amount and type(raw[0]) is str and raw[0] is raw[-1]
            values: Sequence[object] | None = None
            if not repeats:
                values = plain_numbers(cell, raw) or plain_texts(cell, raw, self._plain[name])
            if values is None:
                read = functools.partial(self._plain_value, name)
                values, faults = mapped(read, raw, self._plain[name])
                careful.update(faults)
            columns[name] = values
        self._filled.update(table.cells)
        if not careful:
            return list(self._rows_of(columns))
        is_plain = [index not in careful for index in range(len(table))]
        plain = {name: [*itertools.compress(cells, is_plain)] for name, cells in columns.items()}
        rows = iter(self._rows_of(plain))
        return [next(rows) if is_made else None for is_made in is_plain]

    def _rows_of(self, columns: Mapping[str, Sequence[Any]]) -> list[R]:
        rows = zip(*columns.values(), strict=True)
        return [self._row_class(**dict(zip(columns, row, strict=False))) for row in rows]

    def _plain_value(self, name: str, raw: object) -> object:
        """A `Fault` also for a cell whose meaning depends on the rest of its row."""
        if type(raw) is str and not raw:
            return Fault() if self._columns[name].required else self._columns[name].default
        if isinstance(raw, str) and (
            _is_dash(raw)
            or (name == self._amount and not raw.replace(".", "").replace(",", "").isdecimal())
            or (name in self._totals and PER_YEAR.search(raw))
        ):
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
        self._settle_years(cells)
        values: dict[str, Any] = {name: self._value(name, raw) for name, raw in cells.items()}
        for name in self._advisory.intersection(values):
            if type(fault := values[name]) is Fault and fault.problem:
                del values[name]
                at = record.at.in_column(name)
                self._reading.warn("reading.cell_left_blank", at, why=fault.problem.message)
        self._filled.update(values)
        for column in self._required:
            if column.name not in values:
                values[column.name] = Fault(_blank(column, cells.get("note")))
        faults = [(name, value) for name, value in values.items() if type(value) is Fault]
        for name, fault in faults:
            if fault.problem:
                self._reading.problems.append(fault.problem.placed(record.at.in_column(name)))
        return None if faults else self._row_class(at=record.at, **values)

    def _settle_years(self, cells: dict[str, object]) -> None:
        """So much a year is the total for a period of a year."""
        for name in self._totals:
            if isinstance(raw := cells.get(name), str) and PER_YEAR.search(raw):
                stage = self._value("stage", cells["stage"]) if "stage" in cells else None
                if self._is_a_year and "month" not in cells and stage != "use":
                    cells[name] = PER_YEAR.sub("", raw)
                else:
                    cells[name] = Fault(words.problem("units.yearly", unit=raw))

    def _value(self, name: str, raw: object) -> object:
        if type(raw) is not str:
            return parsed(self._columns[name], raw)
        known = self._parsed[name]
        if raw not in known:
            known[raw] = parsed(self._columns[name], raw)
        return known[raw]


def parsed(column: Column, raw: object) -> object:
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


def _blank(column: Column, note: object) -> Problem:
    """The row's note may say what belongs there, as that of an imported row does."""
    key = "reading.blank_amount" if is_measure(column) else "reading.blank"
    problem = words.problem(key, help=column.help)
    if not isinstance(note, str):
        return problem
    said = words("reading.row_note", note=note[:_LONGEST_NOTE])
    return attrs.evolve(problem, remedy=joined(problem.remedy, said, between=Text(" ", "")))
