"""Rows that differ only in amount, place and notes get the same lines, worked out once.

Which cells matter follows from each column's `role`, so a new column needs nothing here.
"""

import functools
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

import attrs

from cfp.base.columnar import cells, not_known_blank
from cfp.base.problems import Finding, StudyError
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.model.columns import columns_of, columns_with
from cfp.model.inventory import Line, Link
from cfp.model.roles import COUNTED
from cfp.model.tables.measured_rows import Measured
from cfp.units.quantity import Quantity

R = TypeVar("R", Flow, Transport)
T = TypeVar("T", Line, Link)

_BY_IDENTITY = ("unit", "factor", "mode")
"""These cells are slow to hash, and those that were typed alike hold one object."""
_MOST_PATTERNS = 20_000


class _Pattern:
    """What the first of some like rows has added to the ledger."""

    def __init__(self, lines: list[Line], links: list[Link], findings: list[Finding]) -> None:
        self._lines = lines
        self._links = links
        self.findings = findings

    @functools.cached_property
    def line_makers(self) -> list[Callable[..., Line]]:
        """Each gives the like line for another `row` and `amount`."""
        return [_maker_of_like(line) for line in self._lines]

    @functools.cached_property
    def link_makers(self) -> list[Callable[..., Link]]:
        return [_maker_of_like(link) for link in self._links]


def _maker_of_like(item: T) -> Callable[..., T]:
    """As `attrs.evolve`, but the fields that stay are read once for all the rows."""
    staying = {}
    for field in attrs.fields(type(item)):
        value = getattr(item, field.name)
        if field.name not in ("row", "amount") and value is not field.default:
            staying[field.alias] = value
    return functools.partial(type(item), **staying)


def enter_alike(
    ledger: CoreLedger,
    rows: Sequence[R],
    enter: Callable[[CoreLedger, R], None],
    *,
    short_cut: Callable[[R], bool] | None = None,
) -> None:
    """As `ledger.each(rows, enter)`, for an `enter` that only puts a row's amount in its lines.

    `short_cut` may enter a row more quickly than a pattern can be made, and says whether it did.
    """
    lines = ledger.lines
    links = ledger.links
    patterns: dict[Hashable, _Pattern] = {}
    largest: dict[tuple[_Pattern, str, str | None], R] = {}
    for row, key in zip(rows, _keys(rows), strict=True):
        pattern = patterns.get(key)
        if pattern is None:
            if short_cut is None or not short_cut(row):
                pattern = _enter_first(ledger, row, enter)
                if pattern is not None and len(patterns) < _MOST_PATTERNS:
                    patterns[key] = pattern
            continue
        amount = Quantity(row.amount, row.unit)
        for make_line in pattern.line_makers:
            lines.append(make_line(row=row, amount=amount))
        for make_link in pattern.link_makers:
            links.append(make_link(row=row, amount=amount))
        if pattern.findings:
            # Twelve monthly rows need one finding, on the largest; each product needs its own.
            owner = pattern, row.process, row.product
            if owner not in largest or row.amount > largest[owner].amount:
                largest[owner] = row
    for (pattern, _, _), row in largest.items():
        ledger.findings.extend(_at_row(finding, row) for finding in pattern.findings)


def _enter_first(
    ledger: CoreLedger, row: R, enter: Callable[[CoreLedger, R], None]
) -> _Pattern | None:
    """Enter a row in full. A row that is refused gives no pattern, so its like are refused too."""
    first_line = len(ledger.lines)
    first_link = len(ledger.links)
    first_finding = len(ledger.findings)
    first_problem = len(ledger.problems)
    ledger.each([row], enter)
    if len(ledger.problems) > first_problem:
        return None
    return _Pattern(
        ledger.lines[first_line:], ledger.links[first_link:], ledger.findings[first_finding:]
    )


def _keys(rows: Sequence[R]) -> Iterator[Hashable]:
    """What decides each row's lines. Rows that work out their own amounts share none."""
    classes: set[type[R]] = set(map(type, rows))
    if any(row_class.quantity is not Measured.quantity for row_class in classes):
        return iter(range(len(rows)))
    core_class = Flow if rows and isinstance(rows[0], Flow) else Transport
    columns: list[Iterable[object]] = [map(_context, rows)]
    for name in not_known_blank(rows, _deciding_columns(classes, core_class)):
        if name in _BY_IDENTITY:
            columns.append(map(id, cells(rows, name)))
        else:
            columns.append(cells(rows, name))
    if classes != {core_class}:
        # A sector's own columns reach the core's rules through its conversions alone.
        columns += [map(type, rows), map(_bridges, rows)]
    return zip(*columns, strict=True)


def _deciding_columns(classes: set[type[R]], core_class: type[Flow | Transport]) -> list[str]:
    """The core's columns that shape lines, and a sector's that get a finding on other kinds."""
    names = list(columns_with(core_class, *COUNTED))
    if len(classes) == 1:
        columns = columns_of(next(iter(classes))).values()
        names += [column.name for column in columns if column.kinds and column.name not in names]
    return names


def _bridges(row: Flow | Transport) -> Hashable:
    try:
        return tuple(row.bridges())
    except StudyError:
        return id(row)


def _context(row: Flow | Transport) -> Hashable:
    """The cells that shape a row's lines only in some cases, and so have no role that says so."""
    if not isinstance(row, Flow):
        return row.source
    if row.kind == "material" and row.factor is None and row.mode is None:
        return None
    if row.kind == "waste":
        return row.source, row.process  # Whether waste links to a product depends on its maker.
    if row.kind == "electricity":
        return row.source, row.note  # A note may say that the power's attributes were sold.
    return row.source  # A typed factor cites it.


def _at_row(finding: Finding, row: Flow | Transport) -> Finding:
    column = finding.at.column if finding.at else ""
    return attrs.evolve(finding, at=row.at.in_column(column))
