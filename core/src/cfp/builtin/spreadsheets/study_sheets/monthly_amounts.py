"""A meter's readings kept month by month, in columns or in rows."""

import math
from collections.abc import Mapping, Sequence

import attrs

from cfp.base.problems import StudyError
from cfp.builtin.spreadsheets.formats.raw_sheet import letter
from cfp.builtin.spreadsheets.formats.sheet import Sheet
from cfp.builtin.spreadsheets.study_sheets.headers import Header
from cfp.builtin.spreadsheets.study_sheets.total_labels import TotalLabel
from cfp.builtin.spreadsheets.study_sheets.totals import agrees, without_totals, wrong_total
from cfp.builtin.studies.amounts import settle_unit
from cfp.model.columns import Row, columns_of
from cfp.model.raw import NOT_APPLICABLE, Reading, Record
from cfp.units.numbers import parse_number

_CELLS_OF_ONE_MONTH = {"month", "amount", "unit", "note"}


def continue_from_above(record: Record, above: Record | None) -> Record:
    """A row with only a month and an amount takes its other cells from the monthly row above."""
    is_bare_month = "month" in record.cells and record.cells.keys() <= _CELLS_OF_ONE_MONTH
    if is_bare_month and above and "month" in above.cells:
        shared = {name: raw for name, raw in above.cells.items() if name not in ("amount", "note")}
        return Record(record.at, shared | record.cells)
    return record


def month_records(rows: Sequence[Record], sheet: Sheet, index: int, header: Header) -> list[Record]:
    """Each row again, with the amount that it has in one month's column."""
    records = []
    for row in rows:
        cells = {name: raw for name, raw in row.cells.items() if name != "amount"}
        amount = sheet.cells[row.at.row or 0].get(index)
        if amount is not None:
            cells["amount"] = amount
        cells["month"] = header.typed
        addresses = {**(row.at.headers or {}), "amount": (header.typed, letter(index))}
        records.append(Record(attrs.evolve(row.at, headers=addresses), cells))
    return records


def spread_over_months(
    row_class: type[Row],
    rows: Sequence[Record],
    month_columns: Sequence[Sequence[Record]],
    labels: Mapping[int, TotalLabel],
    reading: Reading,
) -> list[Record]:
    """The records of a table that has a column for each month, without its rows of totals."""
    months_by_row = {row.at.row: months for row, *months in zip(rows, *month_columns, strict=True)}
    years = [_whole_year(row, months_by_row[row.at.row]) for row in rows]
    data_rows = {year.at.row for year in without_totals(row_class, years, labels, reading)}
    records = []
    for row in rows:
        if row.at.row in data_rows:
            records += _months_of_row(row_class, row, months_by_row[row.at.row], reading)
    return records


def _whole_year(row: Record, months: list[Record]) -> Record:
    """The row with the year's amount: its own, or else the sum of its months."""
    amounts = _readable_amounts(months)
    if _has_figure(row) or not amounts:
        return row
    return Record(row.at, months[0].cells | {"amount": math.fsum(amounts), "month": "—"})


def _months_of_row(
    row_class: type[Row], row: Record, months: list[Record], reading: Reading
) -> list[Record]:
    """One row's months, checked against its own total. A table without months gets their sum."""
    with_figure = list(filter(_has_figure, months))
    blank_count = sum("amount" not in month.cells for month in months)
    if not with_figure and ("amount" in row.cells or blank_count == len(months)):
        return [row]
    for record in (row, *with_figure):
        settle_unit(row_class, record.cells)
    table_has_months = "month" in columns_of(row_class)
    total = _read_amount(row)
    amounts = _readable_amounts(with_figure)
    all_are_readable = bool(with_figure) and len(amounts) == len(with_figure)
    # A total accounts for the months that are blank. Without one they stay, to be reported.
    if all_are_readable and (total is not None or blank_count == 0):
        months = with_figure
        added = math.fsum(amounts)
        if total is not None and not agrees(total, added):
            reading.problems.append(wrong_total(row.at.in_column("amount"), total, added))
        units = {month.cells.get("unit") for month in months}
        if len(units) == 1 and not table_has_months:
            months = [Record(months[0].at, months[0].cells | {"amount": added})]
    if not table_has_months:
        for month in months:
            del month.cells["month"]
    return months


def _has_figure(record: Record) -> bool:
    return "amount" in record.cells and record.cells["amount"] not in NOT_APPLICABLE


def _readable_amounts(records: list[Record]) -> list[float]:
    return [amount for amount in map(_read_amount, records) if amount is not None]


def _read_amount(record: Record) -> float | None:
    """None if it is blank, or will be refused."""
    try:
        amount = parse_number(record.cells.get("amount"))
    except StudyError:
        return None
    return amount if amount >= 0 else None
