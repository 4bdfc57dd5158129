"""A meter's readings kept month by month, in columns or in rows."""

import math
from collections.abc import Iterator

from cfp.base.catalogue import words
from cfp.base.problems import Place, StudyError
from cfp.model.columns import Row, columns_of
from cfp.reading.amounts import settle_unit
from cfp.reading.draft import NOT_APPLICABLE, Fault, Reading, Record
from cfp.reading.formats.sheet import Cells, letter
from cfp.reading.layout.columns import Layout
from cfp.reading.layout.totals import agrees
from cfp.units.numbers import parse_number

_OF_ONE_READING = {"month", "amount", "unit", "note"}


def continued(record: Record, above: Record | None) -> Record:
    """A row with only a month and an amount is a further reading of the monthly row above."""
    if above and "month" in above.cells and "month" in record.cells.keys() <= _OF_ONE_READING:
        shared = {name: raw for name, raw in above.cells.items() if name not in ("amount", "note")}
        return Record(record.at, shared | record.cells)
    return record


def month_records(
    record: Record, cells: Cells, layout: Layout, unit: str
) -> Iterator[tuple[Record, str]]:
    """A record for each month of a row, with the unit that its header gives, or else `unit`."""
    shared = {name: raw for name, raw in record.cells.items() if name != "amount"}
    for index, header in layout.months.items():
        own = {"amount": cells[index]} if index in cells else {}
        headers = {**(record.at.headers or {}), "amount": (header.typed, letter(index))}
        at = Place(record.at.file, record.at.table, record.at.row, headers=headers)
        yield Record(at, shared | own | {"month": header.typed}), header.unit or unit


def year_of(
    row_class: type[Row], row: Record, months: list[Record], reading: Reading
) -> list[Record]:
    """Check the months against the row's own total. Add them up for a table that has no months."""
    for record in (row, *months):
        settle_unit(row_class, record.cells)
    stated = _amount(row)
    given = [month for month in months if month.cells.get("amount", "—") not in NOT_APPLICABLE]
    amounts = [amount for month in given if (amount := _amount(month)) is not None]
    if given and len(amounts) == len(given):
        added = math.fsum(amounts)
        if stated is not None and not agrees(stated, added):
            at = row.at.in_column("amount")
            reading.problems.append(
                words.problem("sheets.wrong_total", at, total=stated, sum=added)
            )
        # A total accounts for the months that are blank.
        complete = stated is not None or all("amount" in month.cells for month in months)
        months = given if complete else months
        alike = len({str(month.cells.get("unit")) for month in given}) == 1
        if complete and alike and min(amounts) >= 0 and "month" not in columns_of(row_class):
            months = [Record(given[0].at, given[0].cells | {"amount": added})]
    elif not given and stated is not None:
        return [row]
    if "month" not in columns_of(row_class):
        for month in months:
            del month.cells["month"]
    return months


def _amount(record: Record) -> float | None:
    raw = record.cells.get("amount")
    try:
        return None if raw is None or isinstance(raw, Fault) else parse_number(raw)
    except StudyError:
        return None
