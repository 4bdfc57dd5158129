"""A sheet with a header and a row for each record."""

from collections.abc import Iterable, Iterator, Sequence

from cfp.base.figures import exact
from cfp.base.problems import Place
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.raw_sheet import letter
from cfp.builtin.spreadsheets.formats.sheet import Cells, Sheet
from cfp.builtin.spreadsheets.study_sheets.columns import Layout, lay_out
from cfp.builtin.spreadsheets.study_sheets.decimals import are_settled, settle_decimals
from cfp.builtin.spreadsheets.study_sheets.headers import read_header, with_absent
from cfp.builtin.spreadsheets.study_sheets.labels import LABELLED_COLUMNS, Label, label_of
from cfp.builtin.spreadsheets.study_sheets.monthly import by_month, continued, month_records
from cfp.builtin.spreadsheets.study_sheets.plain import plain_columns
from cfp.builtin.spreadsheets.study_sheets.remarks import Remarks, is_figure
from cfp.builtin.spreadsheets.study_sheets.shape import (
    data_above_header,
    fill_merges,
    merged_amounts,
    split_rows,
)
from cfp.builtin.spreadsheets.study_sheets.totals import without_totals
from cfp.builtin.studies.amounts import amount_column, settle_unit
from cfp.builtin.studies.columnwise import Columns
from cfp.model.cells import NumberCell
from cfp.model.columns import Row
from cfp.model.raw import NOT_APPLICABLE, Fault, Reading, Record

_HIDDEN_ROWS_NAMED = 10


def sheet_records(row_class: type[Row], sheet: Sheet, reading: Reading) -> Sequence[Record]:
    if not sheet.rows:
        return []
    filled = fill_merges(sheet)
    layout = lay_out(row_class, sheet, reading)
    reading.problems += data_above_header(sheet, layout) + merged_amounts(sheet, layout, filled)
    records = _Table(row_class, sheet, layout, reading).records()
    if reading.keep_unused or layout.refused:
        records = list(records)
    if reading.keep_unused:
        _keep_unused(records, sheet, layout)
    if layout.refused:
        reading.unread.add(row_class.table.name)
        for record in records:
            record.cells.update(dict.fromkeys(layout.refused, Fault()))
    numbers = (record.at.row or 0 for record in records) if sheet.hidden_rows else ()
    if hidden := sorted(sheet.hidden_rows.intersection(numbers)):
        reading.warn(
            "sheets.hidden_rows", sheet.at, count=len(hidden), rows=hidden[:_HIDDEN_ROWS_NAMED]
        )
    return records


def _keep_unused(records: Sequence[Record], sheet: Sheet, layout: Layout) -> None:
    """Add the cells of unknown columns to the note, so that writing the study again loses none."""
    for record in records if layout.unused else ():
        cells = sheet.rows[record.at.row or 0]
        kept = [
            f"{header or letter(index)}: {_as_text(cells[index])}"
            for index, header in layout.unused.items()
            if index in cells and not isinstance(cells[index], Fault)
        ]
        note = record.cells.get("note", "—")
        if kept and not isinstance(note, Fault):
            record.cells["note"] = "; ".join(
                kept if note in NOT_APPLICABLE else [_as_text(note), *kept]
            )


def _as_text(cell: object) -> str:
    return exact(cell) if isinstance(cell, float) else str(cell).removesuffix(" 00:00:00")


class _Table:
    def __init__(
        self, row_class: type[Row], sheet: Sheet, layout: Layout, reading: Reading
    ) -> None:
        self._row_class, self._sheet, self._layout, self._reading = (
            row_class,
            sheet,
            layout,
            reading,
        )
        self._names = {index: column.name for index, column in layout.known().items()}
        # A total's label may also stand in a column of serial numbers, left of the others.
        self._labelled = [
            *range(min(self._names, default=0)),
            *(index for index, name in self._names.items() if name in LABELLED_COLUMNS),
        ]
        self._labels: dict[int, Label] = {}

    def records(self) -> Sequence[Record]:
        row_class, layout, sheet = self._row_class, self._layout, self._sheet
        numbers = [number for number in sheet.lines if number > layout.header_row]
        cells, doubtful = plain_columns([sheet.lines[n] for n in numbers], layout, self._labelled)
        file, title, addresses = (
            sheet.at.file,
            sheet.at.table,
            with_absent(row_class, layout.addresses()),
        )
        table = Columns(
            [Place(file, title, number, headers=addresses) for number in numbers], cells
        )
        split = split_rows(sheet, layout)
        has_units = any(header.unit for header in layout.columns.values())
        is_plain = not (doubtful or split or layout.months or has_units)
        if is_plain and are_settled(row_class, cells, sheet.delimiter):
            return table
        rows = list(self._rows(table, doubtful, split))
        months = [
            month_records(rows, self._sheet, i, header) for i, header in layout.months.items()
        ]
        settle_decimals(
            row_class, [*rows, *(r for month in months for r in month)], self._sheet.delimiter
        )
        self._apply_units(rows, "")
        for month, header in zip(months, layout.months.values(), strict=True):
            self._apply_units(month, header.unit)
        if months:
            return by_month(row_class, rows, months, self._labels, self._reading)
        return without_totals(row_class, rows, self._labels, self._reading)

    def _rows(self, table: Columns, doubtful: set[int], split: set[int]) -> Iterator[Record]:
        sheet, layout, names = self._sheet, self._layout, self._names
        remarks, above, rows = Remarks(self._row_class, self._reading), None, sheet.rows
        for position, plain in enumerate(table):
            at, number = plain.at, plain.at.row or 0
            if position not in doubtful and number not in split:
                remarks.end_note()
                yield (above := plain)
                continue
            if self._repeats_header(cells := rows[number]):
                continue
            record = Record(at, {names[i]: raw for i, raw in cells.items() if i in names})
            label = label_of(map(cells.get, self._labelled))
            is_data = (label and label.is_certain) or any(
                map(is_figure, map(cells.get, layout.months))
            )
            if not is_data and remarks.is_remark(record, cells, above):
                continue
            if number in split:
                self._reading.problems.append(
                    words.problem("sheets.ragged", at, delimiter=sheet.delimiter)
                )
                record.cells.update(dict.fromkeys(names.values(), Fault()))
            record = continued(record, above)
            if label or (len(record.cells) <= 2 and record.cells.keys() - {"unit"} == {"amount"}):
                self._labels[number] = label or Label.BARE_FIGURE
            if not (label and label.is_certain):
                above = record
            yield record

    def _repeats_header(self, cells: Cells) -> bool:
        """The header again after a page break, or in a second language."""
        shared = cells.keys() & self._names.keys()
        if any(type(raw := cells[index]) is not str or raw[0].isdigit() for index in shared):
            return False
        for index in shared:
            again = read_header(self._row_class, cells[index])
            first = self._layout.columns[index]
            if again.column is not first.column or again.unit not in ("", first.unit):
                return False
        return len(shared) > 1

    def _apply_units(self, records: Iterable[Record], month_unit: str) -> None:
        units = {self._names[i]: h for i, h in self._layout.columns.items() if h.unit}
        of_amount = units.pop(amount_column(self._row_class) or "", None)
        unit = month_unit or (of_amount.unit if of_amount else "")
        spelled = [
            (n, h)
            for n, h in units.items()
            if h.column and not isinstance(h.column.cell, NumberCell)
        ]
        for record in records if unit or spelled else ():
            for name, header in spelled:
                if name in record.cells:
                    record.cells[name] = header.applied(record.cells[name])
            if unit and "unit" not in self._layout.refused:
                settle_unit(self._row_class, record.cells, unit)
