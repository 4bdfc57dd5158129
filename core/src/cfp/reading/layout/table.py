"""A sheet with a header and a row for each record."""

import bisect
import itertools
import re
from collections.abc import Iterator

from cfp.base.catalogue import words
from cfp.base.problems import Place
from cfp.model.cells import NumberCell, TextCell
from cfp.model.columns import Row
from cfp.reading.amounts import adds_up, amount_column, settle_unit
from cfp.reading.draft import NOT_APPLICABLE, Fault, Reading, Record
from cfp.reading.formats.sheet import Cells, Sheet
from cfp.reading.layout.columns import lay_out
from cfp.reading.layout.decimals import settle_decimals
from cfp.reading.layout.headers import read_header
from cfp.reading.layout.monthly import continued, month_records, year_of
from cfp.reading.layout.remarks import Remarks
from cfp.reading.layout.totals import LABELLED_COLUMNS, Label, label_of, without_totals

_BEFORE_COMMA = re.compile(r"[+-]?\d{1,3}")
_AFTER_COMMA = re.compile(r"\d{3}(\.\d+)?")
_HIDDEN_ROWS_NAMED = 10


def sheet_records(row_class: type[Row], sheet: Sheet, reading: Reading) -> list[Record]:
    if not sheet.rows:
        return []
    merged = _fill_merges(sheet)
    return _Table(row_class, sheet, merged, reading).records()


def _fill_merges(sheet: Sheet) -> dict[int, set[int]]:
    """Give a merged cell's value to each of its rows. Return the columns so filled, by row."""
    numbers = list(sheet.rows)
    filled: dict[int, set[int]] = {}
    for column, first, last in sheet.merges:
        if (value := sheet.rows.get(first, {}).get(column)) is not None:
            for number in numbers[bisect.bisect(numbers, first) : bisect.bisect(numbers, last)]:
                sheet.rows[number] = dict(sorted({**sheet.rows[number], column: value}.items()))
                filled.setdefault(number, set()).add(column)
    return filled


class _Table:
    def __init__(
        self, row_class: type[Row], sheet: Sheet, merged: dict[int, set[int]], reading: Reading
    ) -> None:
        self._row_class, self._sheet, self._merged, self._reading = (
            row_class,
            sheet,
            merged,
            reading,
        )
        self._layout = layout = lay_out(row_class, sheet, reading)
        self._addresses = layout.addresses()
        self._names = {i: h.column.name for i, h in layout.columns.items() if h.column}
        self._summed = {
            i for i, h in (layout.columns | layout.months).items() if h.column and adds_up(h.column)
        }
        first = min(self._names, default=0)
        self._labelled = [
            *range(first),
            *(i for i, name in self._names.items() if name in LABELLED_COLUMNS),
        ]
        self._labels: dict[int, Label] = {}
        self._amount_unit = next(
            (
                h.unit
                for i, h in layout.columns.items()
                if self._names[i] == amount_column(row_class)
            ),
            "",
        )

    def records(self) -> list[Record]:
        self._check_rows_above()
        rows = list(self._rows())
        groups = [self._months(row) for row in rows] if self._layout.months else []
        months = [month for group in groups for month in group]
        settle_decimals(
            self._row_class, [*rows, *(month for month, _ in months)], self._sheet.delimiter
        )
        self._apply_units([*((row, self._amount_unit) for row in rows), *months])
        if groups:
            rows = self._by_month(rows, [[month for month, _ in group] for group in groups])
        else:
            rows = without_totals(self._row_class, rows, self._labels, self._reading)
        if self._layout.refused:
            for row in rows:
                row.cells.update(dict.fromkeys(self._layout.refused, Fault()))
        if hidden := sorted(self._sheet.hidden_rows & {row.at.row or 0 for row in rows}):
            shown = hidden[:_HIDDEN_ROWS_NAMED]
            self._reading.warn("sheets.hidden_rows", self._sheet.at, count=len(hidden), rows=shown)
        return rows

    def _rows(self) -> Iterator[Record]:
        file, title, names = self._sheet.at.file, self._sheet.at.table, self._names
        remarks, above = Remarks(self._row_class, self._reading), None
        for number, cells in self._sheet.rows.items():
            if number <= self._layout.header_row or self._repeats_header(cells):
                continue
            at = Place(file, title, number, "", self._addresses)
            record = Record(at, {names[i]: raw for i, raw in cells.items() if i in names})
            label = label_of(map(cells.get, self._labelled))
            if not label and record.cells.keys() - {"unit"} == {"amount"}:
                label = "perhaps"
            if (
                label in (None, "perhaps", "average")
                and cells.keys().isdisjoint(self._layout.months)
                and remarks.is_remark(record, cells, above)
            ):
                continue
            self._check_shape(record, number, cells)
            if label:
                self._labels[number] = label
                yield continued(record, above) if label == "perhaps" else record
            else:
                yield (above := continued(record, above))

    def _repeats_header(self, cells: Cells) -> bool:
        """The header again after a page break, or in a second language."""
        named = 0
        for index in reversed(cells):
            if index in self._names:
                raw = cells[index]
                column = read_header(self._row_class, raw).column if isinstance(raw, str) else None
                if column is None or column.name != self._names[index]:
                    return False
                header, again = self._layout.columns[index], read_header(self._row_class, raw)
                if again.unit not in ("", header.unit):
                    return False
                named += 1
        return named > 1

    def _check_rows_above(self) -> None:
        """Sorting a sheet can move its header down among the data."""
        for number, cells in itertools.takewhile(
            lambda row: row[0] < self._layout.header_row, self._sheet.rows.items()
        ):
            required = [
                i for i, h in self._layout.columns.items() if h.column and h.column.required
            ]
            figures = [i for i in self._summed if re.match(r"[\d.,]+$", str(cells.get(i, "")))]
            if figures and cells.keys() >= set(required):
                at = Place(self._sheet.at.file, self._sheet.at.table, number)
                self._reading.problems.append(words.problem("sheets.above_header", at))

    def _check_shape(self, record: Record, number: int, cells: Cells) -> None:
        for index in self._summed & self._merged.get(number, set()):
            if cells[index] not in NOT_APPLICABLE:
                at = self._sheet.place(number, index)
                self._reading.problems.append(words.problem("sheets.merged_amount", at))
        widths = self._sheet.widths
        if widths and self._is_split(cells, widths[number], widths[self._layout.header_row]):
            self._reading.problems.append(
                words.problem("sheets.ragged", record.at, delimiter=self._sheet.delimiter)
            )
            record.cells.update(dict.fromkeys(self._names.values(), Fault()))

    def _is_split(self, cells: Cells, width: int, header_width: int) -> bool:
        """Whether a row of CSV has a field that was cut in two for want of quotes."""
        if width > header_width and max(cells) >= header_width:
            return True
        if self._sheet.delimiter != ",":
            return False
        for index, header in self._layout.columns.items():
            after = cells.get(index + 1)
            if not isinstance(after, str) or not after[0].isdigit() or not header.column:
                continue
            if (
                isinstance(header.column.cell, TextCell)
                or not str(cells.get(index, "")).isdecimal()
            ):
                continue
            if width > header_width:
                return True
            unheaded = index + 1 not in self._sheet.rows[self._layout.header_row]
            grouped = _BEFORE_COMMA.fullmatch(str(cells[index])) and _AFTER_COMMA.fullmatch(after)
            if grouped and (
                unheaded or self._names.get(index + 1) in ("note", "source", "supplier")
            ):
                return True
        return False

    def _apply_units(self, records: list[tuple[Record, str]]) -> None:
        with_units = {
            h.column.name: h
            for h in self._layout.columns.values()
            if h.unit and h.column and not isinstance(h.column.cell, NumberCell)
        }
        for record, unit in records:
            cells = record.cells
            for name in with_units.keys() & cells.keys() if with_units else ():
                cells[name] = with_units[name].applied(cells[name])
            if unit and "unit" not in self._layout.refused:
                settle_unit(self._row_class, cells, unit)

    def _months(self, row: Record) -> list[tuple[Record, str]]:
        cells = self._sheet.rows[row.at.row or 0]
        return list(month_records(row, cells, self._layout, self._amount_unit))

    def _by_month(self, rows: list[Record], groups: list[list[Record]]) -> list[Record]:
        """Totals of rows are checked in each month's column."""
        kept = set()
        for column in zip(*groups, strict=True):
            kept |= {
                r.at.row
                for r in without_totals(self._row_class, column, self._labels, self._reading)
            }
        return [
            record
            for row, months in zip(rows, groups, strict=True)
            if row.at.row in kept
            for record in year_of(self._row_class, row, months, self._reading)
        ]
