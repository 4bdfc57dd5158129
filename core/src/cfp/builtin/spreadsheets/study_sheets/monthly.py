"""A meter's readings kept month by month, in columns or in rows."""

import math
from collections.abc import Mapping, Sequence

import attrs

from cfp.base.problems import StudyError
from cfp.builtin.spreadsheets.formats.raw_sheet import letter
from cfp.builtin.spreadsheets.formats.sheet import Sheet
from cfp.builtin.spreadsheets.study_sheets.headers import Header
from cfp.builtin.spreadsheets.study_sheets.labels import Label
from cfp.builtin.spreadsheets.study_sheets.totals import agrees, without_totals, wrong_total
from cfp.builtin.studies.amounts import settle_unit
from cfp.model.columns import Row, columns_of
from cfp.model.raw import NOT_APPLICABLE, Reading, Record
from cfp.units.numbers import parse_number

_OF_ONE_READING = {"month", "amount", "unit", "note"}


def continued(record: Record, above: Record | None) -> Record:
    """A row with only a month and an amount is a further reading of the monthly row above."""
    is_reading = "month" in record.cells and record.cells.keys() <= _OF_ONE_READING
    if is_reading and above and "month" in above.cells:
        shared = {name: raw for name, raw in above.cells.items() if name not in ("amount", "note")}
        return Record(record.at, shared | record.cells)
    return record


def month_records(rows: Sequence[Record], sheet: Sheet, index: int, header: Header) -> list[Record]:
    """Each row again, with the amount that it has in one month's column."""
    records = []
    for row in rows:
        cells = {name: raw for name, raw in row.cells.items() if name != "amount"}
        if (amount := sheet.rows[row.at.row or 0].get(index)) is not None:
            cells["amount"] = amount
        headers = {**(row.at.headers or {}), "amount": (header.typed, letter(index))}
        records.append(
            Record(attrs.evolve(row.at, headers=headers), cells | {"month": header.typed})
        )
    return records


def by_month(
    row_class: type[Row],
    rows: Sequence[Record],
    months: Sequence[Sequence[Record]],
    labels: Mapping[int, Label],
    reading: Reading,
) -> list[Record]:
    """The records of a table with a column for each month. `months` has each column's records."""
    months_of = {row.at.row: own for row, *own in zip(rows, *months, strict=True)}
    years = [_whole_year(row, months_of[row.at.row]) for row in rows]
    kept = {year.at.row for year in without_totals(row_class, years, labels, reading)}
    return [
        record
        for row in rows
        if row.at.row in kept
        for record in _checked_months(row_class, row, months_of[row.at.row], reading)
    ]


def _whole_year(row: Record, months: list[Record]) -> Record:
    amounts = [amount for month in months if (amount := _amount(month)) is not None]
    if _has_figure(row) or not amounts:
        return row
    return Record(row.at, months[0].cells | {"amount": math.fsum(amounts), "month": "—"})


def _checked_months(
    row_class: type[Row], row: Record, months: list[Record], reading: Reading
) -> list[Record]:
    """One row's months, checked against its own total. A table without months gets their sum."""
    given = list(filter(_has_figure, months))
    if not given and ("amount" in row.cells or not any("amount" in m.cells for m in months)):
        return [row]
    for record in (row, *given):
        settle_unit(row_class, record.cells)
    stated = _amount(row)
    amounts = [amount for month in given if (amount := _amount(month)) is not None]
    # A total accounts for the months that are blank.
    if (
        given
        and len(amounts) == len(given)
        and (stated is not None or all("amount" in m.cells for m in months))
    ):
        months, added = given, math.fsum(amounts)
        if stated is not None and not agrees(stated, added):
            reading.problems.append(wrong_total(row.at.in_column("amount"), stated, added))
        one_unit = len({month.cells.get("unit") for month in given}) == 1
        if one_unit and "month" not in columns_of(row_class):
            months = [Record(given[0].at, given[0].cells | {"amount": added})]
    for month in months if "month" not in columns_of(row_class) else ():
        del month.cells["month"]
    return months


def _has_figure(record: Record) -> bool:
    return record.cells.get("amount", "—") not in NOT_APPLICABLE


def _amount(record: Record) -> float | None:
    """None also for an amount that will be refused."""
    try:
        amount = parse_number(record.cells.get("amount"))
    except StudyError:
        return None
    return amount if amount >= 0 else None
