"""The period that some tables are of."""

from collections.abc import Sequence

from cfp_import.ledgers.proposer.titles import titled_span
from cfp_import.ledgers.recipes.known_layouts import layout_for
from cfp_import.ledgers.recipes.roles import TIMES
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.dates import NO_YEAR, DateOrder, Span, day_of, month_names, months_of

_SAMPLED_ROWS = 5000


def period_of(tables: Sequence[LedgerTable]) -> str:
    """Find the year with most months of records, or twelve months that run across a new year.

    It is blank where nothing names a year.
    """
    months: set[int] = set()
    for table in tables:
        if not table.sheet.hidden:
            for span in _spans_with_year(table):
                months.update(months_of(span))
    if not months:
        return ""
    first = min(months)
    last = max(months)
    starts_in_january = first % 12 == 0
    if len(months) == 12 == last - first + 1 and not starts_in_january:
        return "/".join(month_names([first, last]))
    years = [month // 12 for month in months]
    return str(max(set(years), key=lambda year: (years.count(year), year)))


def time_positions(table: LedgerTable) -> list[int]:
    """List the columns of dates, months or years, going by the headers and any known layout."""
    layout = layout_for(table.headers)
    return [
        position
        for position, column in table.headings.items()
        if column.role in TIMES or (layout and layout.role_of(column.header) in TIMES)
    ]


def _spans_with_year(table: LedgerTable) -> list[Span]:
    spans = [titled_span(table), *(column.span for column in table.headings.values())]
    rows = table.body[:: len(table.body) // _SAMPLED_ROWS + 1]
    for position in time_positions(table):
        for cell in set(table.cells_at(position, rows)):
            spans.append(day_of(cell, DateOrder.DMY) or day_of(cell, DateOrder.MDY))
    return [span for span in spans if span and span.first.year != NO_YEAR]
