"""Rows that differ only in amount, place and notes get the same lines, worked out once."""

import functools
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

import attrs

from cfp.base.columnar import cells, filled
from cfp.base.problems import Finding, StudyError
from cfp.builtin.iso14067.inventory.ledger import Ledger, entries_of
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.model.columns import columns_of, columns_with
from cfp.model.inventory import Line, Link
from cfp.model.roles import COUNTED
from cfp.model.tables.measured_rows import Measured
from cfp.units.quantity import Quantity

R = TypeVar("R", Flow, Transport)
T = TypeVar("T", Line, Link)

_BY_IDENTITY = ("unit", "factor", "mode")
"""They are slow to hash, and cells that were typed alike hold one object."""
_MOST_KEPT = 20_000


class _Recipe:
    """What the first of some like rows has added to the ledger."""

    def __init__(self, lines: list[Line], links: list[Link], findings: list[Finding]) -> None:
        self._lines = lines
        self._links = links
        self.findings = findings

    @functools.cached_property
    def lines(self) -> list[Callable[..., Line]]:
        """Each gives the like line for another `row` and `amount`."""
        return [_for_other_rows(line) for line in self._lines]

    @functools.cached_property
    def links(self) -> list[Callable[..., Link]]:
        return [_for_other_rows(link) for link in self._links]


def _for_other_rows(item: T) -> Callable[..., T]:
    """As `attrs.evolve`, but that the fields which stay are read once for all the rows."""
    kept = {}
    for field in attrs.fields(type(item)):
        value = getattr(item, field.name)
        if field.name not in ("row", "amount") and value is not field.default:
            kept[field.alias] = value
    return functools.partial(type(item), **kept)


def enter_alike(ledger: Ledger, rows: Sequence[R], enter: Callable[[Ledger, R], None]) -> None:
    """As `ledger.each`. `enter` must not read a row's amount but to put it in its lines."""
    lines, links, findings = entries_of(ledger)
    recipes: dict[Hashable, _Recipe] = {}
    largest: dict[Hashable, tuple[R, list[Finding]]] = {}
    for row, key in zip(rows, _keys(rows), strict=True):
        if (recipe := recipes.get(key)) is None:
            before = len(lines), len(links), len(findings)
            try:
                enter(ledger, row)
            except StudyError as error:
                for problem in error.problems:
                    ledger.append(problem.placed(row.at))
                continue
            if len(recipes) < _MOST_KEPT:
                recipes[key] = _Recipe(
                    lines[before[0] :], links[before[1] :], findings[before[2] :]
                )
            continue
        amount = Quantity(row.amount, row.unit)
        for make_line in recipe.lines:
            lines.append(make_line(row=row, amount=amount))
        for make_link in recipe.links:
            links.append(make_link(row=row, amount=amount))
        if recipe.findings:
            # Twelve monthly rows need one finding, on the largest; each product needs its own.
            place = id(recipe), row.process, row.product
            if place not in largest or row.amount > largest[place][0].amount:
                largest[place] = row, recipe.findings
    findings += (_moved(finding, row) for row, found in largest.values() for finding in found)


def _keys(rows: Sequence[R]) -> Iterator[Hashable]:
    """What decides each row's lines. Rows that work out their own amounts share none."""
    classes: set[type[R]] = set(map(type, rows))
    if any(one.quantity is not Measured.quantity for one in classes):
        return iter(range(len(rows)))
    core = Flow if rows and isinstance(rows[0], Flow) else Transport
    columns: list[Iterable[object]] = [
        map(id, cells(rows, name)) if name in _BY_IDENTITY else cells(rows, name)
        for name in filled(rows, _deciding_columns(classes, core))
    ]
    if classes != {core}:
        # A sector's own columns reach the core's rules through its conversions alone.
        columns += [map(type, rows), map(_bridges, rows)]
    return zip(map(_context, rows), *columns, strict=True)


def _deciding_columns(classes: set[type[R]], core: type[Flow | Transport]) -> list[str]:
    """The core's columns that shape lines, and a sector's that get a finding on other kinds."""
    names = list(columns_with(core, *COUNTED))
    if len(classes) == 1:
        own = columns_of(next(iter(classes))).values()
        names += [column.name for column in own if column.kinds and column.name not in names]
    return names


def _bridges(row: Flow | Transport) -> Hashable:
    try:
        return tuple(row.bridges())
    except StudyError:
        return id(row)


def _context(row: Flow | Transport) -> Hashable:
    """A typed factor cites its row's source, and a note may say that power was sold.

    Whether waste links to a product depends on the process that makes it.
    """
    kind = row.kind if isinstance(row, Flow) else ""
    if kind == "material" and row.factor is None and row.mode is None:
        return None
    return row.source, kind == "waste" and row.process, kind == "electricity" and row.note


def _moved(finding: Finding, row: Flow | Transport) -> Finding:
    return attrs.evolve(finding, at=row.at.in_column(finding.at.column if finding.at else ""))
