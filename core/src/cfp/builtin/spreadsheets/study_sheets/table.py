"""A sheet with a header and a row for each record."""

import itertools
from collections.abc import Iterable, Iterator, Sequence

from cfp.base.figures import exact
from cfp.base.problems import Place
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.raw_sheet import letter
from cfp.builtin.spreadsheets.formats.sheet import FilledCells, Sheet
from cfp.builtin.spreadsheets.study_sheets.columns import ColumnMap, map_columns
from cfp.builtin.spreadsheets.study_sheets.decimals import needs_respelling, respell_decimals
from cfp.builtin.spreadsheets.study_sheets.headers import read_header, with_absent_columns
from cfp.builtin.spreadsheets.study_sheets.monthly_amounts import (
    continue_from_above,
    month_records,
    spread_over_months,
)
from cfp.builtin.spreadsheets.study_sheets.remarks import RemarkFinder, is_figure
from cfp.builtin.spreadsheets.study_sheets.screening import screen_rows
from cfp.builtin.spreadsheets.study_sheets.shape import (
    fill_merges,
    find_data_above_header,
    find_merged_amounts,
    find_split_rows,
)
from cfp.builtin.spreadsheets.study_sheets.total_labels import (
    LABELLED_COLUMNS,
    TotalLabel,
    find_label,
)
from cfp.builtin.spreadsheets.study_sheets.totals import without_totals
from cfp.builtin.studies.amounts import amount_column, settle_unit
from cfp.builtin.studies.columnwise import Columns
from cfp.model.cells import NumberCell
from cfp.model.columns import Row
from cfp.model.raw import NOT_APPLICABLE, Fault, Reading, Record

_HIDDEN_ROWS_NAMED = 10


def sheet_records(row_class: type[Row], sheet: Sheet, reading: Reading) -> Sequence[Record]:
    """The records of one table, without the titles, remarks and totals around them."""
    if not sheet.rows:
        return []
    filled = fill_merges(sheet)
    column_map = map_columns(row_class, sheet, reading)
    reading.problems += find_data_above_header(sheet, column_map)
    reading.problems += find_merged_amounts(sheet, column_map, filled)
    records = _TableReader(row_class, sheet, column_map, reading).read()
    if reading.keep_unused or column_map.refused:
        # `Columns` makes a new record at each look, so a change to one would be lost.
        records = list(records)
    if reading.keep_unused and column_map.unused:
        for record in records:
            _keep_unused_in_note(record, sheet, column_map)
    if column_map.refused:
        reading.unread.add(row_class.table.name)
        for record in records:
            record.cells.update(dict.fromkeys(column_map.refused, Fault()))
    if sheet.hidden_rows:
        _report_hidden_rows(records, sheet, reading)
    return records


def _keep_unused_in_note(record: Record, sheet: Sheet, column_map: ColumnMap) -> None:
    """Add the cells of unknown columns to the note, so that writing the study again loses none."""
    cells = sheet.cells[record.at.row or 0]
    parts = [
        f"{header or letter(index)}: {_as_text(cells[index])}"
        for index, header in column_map.unused.items()
        if index in cells and not isinstance(cells[index], Fault)
    ]
    note = record.cells.get("note")
    if not parts or isinstance(note, Fault):
        return
    if note is not None and note not in NOT_APPLICABLE:
        parts.insert(0, _as_text(note))
    record.cells["note"] = "; ".join(parts)


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return exact(cell)
    return str(cell).removesuffix(" 00:00:00")


def _report_hidden_rows(records: Sequence[Record], sheet: Sheet, reading: Reading) -> None:
    hidden = sorted(sheet.hidden_rows.intersection(record.at.row for record in records))
    if hidden:
        rows = hidden[:_HIDDEN_ROWS_NAMED]
        reading.warn("sheets.hidden_rows", sheet.at, count=len(hidden), rows=rows)


class _TableReader:
    """Reads the rows below the header: by columns if all are plain data, and else one by one."""

    def __init__(
        self, row_class: type[Row], sheet: Sheet, column_map: ColumnMap, reading: Reading
    ) -> None:
        self._row_class = row_class
        self._sheet = sheet
        self._column_map = column_map
        self._reading = reading
        self._names = {index: column.name for index, column in column_map.columns().items()}
        # A total's label may also stand in a column of serial numbers, left of the others.
        self._label_indexes = list(range(min(self._names, default=0)))
        self._label_indexes += [
            index for index, name in self._names.items() if name in LABELLED_COLUMNS
        ]
        self._labels: dict[int, TotalLabel] = {}
        self._remarks = RemarkFinder(row_class, reading)

    def read(self) -> Sequence[Record]:
        sheet = self._sheet
        column_map = self._column_map
        numbers = [number for number in sheet.rows if number > column_map.header_row]
        rows = [sheet.rows[number] for number in numbers]
        cells, doubtful = screen_rows(rows, column_map, self._label_indexes)
        table = Columns(self._make_places(numbers), cells)
        split_rows = find_split_rows(sheet, column_map)
        has_units = any(header.unit for header in column_map.headers.values())
        is_plain = not (doubtful or split_rows or column_map.months or has_units)
        if is_plain and not needs_respelling(self._row_class, cells, sheet.delimiter):
            return table
        return self._finish(list(self._read_rows(table, doubtful, split_rows)))

    def _make_places(self, numbers: list[int]) -> list[Place]:
        file = self._sheet.at.file
        title = self._sheet.at.table
        addresses = with_absent_columns(self._row_class, self._column_map.addresses())
        return [Place(file, title, number, headers=addresses) for number in numbers]

    def _read_rows(
        self, table: Columns, doubtful: set[int], split_rows: set[int]
    ) -> Iterator[Record]:
        """The records of data and of totals. The totals' labels are noted on the way."""
        above = None
        for position, plain_record in enumerate(table):
            at = plain_record.at
            number = at.row or 0
            if position not in doubtful and number not in split_rows:
                self._remarks.end_note()
                above = plain_record
                yield plain_record
                continue
            cells = self._sheet.cells[number]
            if self._repeats_header(cells):
                continue
            record = self._make_record(at, cells)
            label = find_label(map(cells.get, self._label_indexes))
            is_total = label is not None and label.is_certain
            may_be_remark = not is_total and not self._has_monthly_figure(cells)
            if may_be_remark and self._remarks.is_remark(record, cells, above):
                continue
            if number in split_rows:
                self._refuse_split_row(record)
            record = continue_from_above(record, above)
            if label:
                self._labels[number] = label
            elif record.cells.keys() - {"unit"} == {"amount"}:
                self._labels[number] = TotalLabel.BARE_FIGURE
            if not is_total:
                above = record
            yield record

    def _make_record(self, at: Place, cells: FilledCells) -> Record:
        names = self._names
        return Record(at, {names[index]: raw for index, raw in cells.items() if index in names})

    def _has_monthly_figure(self, cells: FilledCells) -> bool:
        return any(is_figure(cells.get(index)) for index in self._column_map.months)

    def _refuse_split_row(self, record: Record) -> None:
        problem = words.problem("sheets.ragged", record.at, delimiter=self._sheet.delimiter)
        self._reading.problems.append(problem)
        record.cells.update(dict.fromkeys(self._names.values(), Fault()))

    def _repeats_header(self, cells: FilledCells) -> bool:
        """Whether the row is the header again, after a page break or in a second language."""
        indexes = cells.keys() & self._names.keys()
        # This quick test spares most rows the reading of headers.
        for index in indexes:
            raw = cells[index]
            if type(raw) is not str or raw[0].isdigit():
                return False
        for index in indexes:
            again = read_header(self._row_class, cells[index])
            first = self._column_map.headers[index]
            if again.column is not first.column or again.unit not in ("", first.unit):
                return False
        return len(indexes) > 1

    def _finish(self, rows: list[Record]) -> list[Record]:
        """Respell decimals, apply the headers' units, unfold the months and drop the totals."""
        months = self._column_map.months
        month_columns = [
            month_records(rows, self._sheet, index, header) for index, header in months.items()
        ]
        every_record = list(itertools.chain(rows, *month_columns))
        respell_decimals(self._row_class, every_record, self._sheet.delimiter)
        self._apply_units(rows)
        if not months:
            return without_totals(self._row_class, rows, self._labels, self._reading)
        for records, header in zip(month_columns, months.values(), strict=True):
            self._apply_units(records, month_unit=header.unit)
        return spread_over_months(self._row_class, rows, month_columns, self._labels, self._reading)

    def _apply_units(self, records: Iterable[Record], month_unit: str = "") -> None:
        """Give each cell its header's unit. That of the amount goes into the column `unit`."""
        amount_unit = month_unit
        quantities = []
        for header in self._column_map.headers.values():
            if not header.unit or header.column is None:
                continue
            if header.column.name == amount_column(self._row_class):
                amount_unit = month_unit or header.unit
            elif not isinstance(header.column.cell, NumberCell):
                quantities.append((header.column.name, header))
        if "unit" in self._column_map.refused:
            amount_unit = ""
        if not amount_unit and not quantities:
            return
        for record in records:
            for name, header in quantities:
                if name in record.cells:
                    record.cells[name] = header.with_unit(record.cells[name])
            if amount_unit:
                settle_unit(self._row_class, record.cells, amount_unit)
