"""What became of each line and each column of a table."""

import collections
import math
from collections.abc import Mapping, Sequence

import attrs

from cfp.extension import RawSheet
from cfp.sector import Phrase, Place, joined, name_key
from cfp_import.ledgers.interpreter.tallies import Fate, Source, Tally, Target, TotalCheck
from cfp_import.ledgers.proof.status import Judgement, Status
from cfp_import.ledgers.reading import ReadTable
from cfp_import.ledgers.recipes.edits import Edits
from cfp_import.ledgers.recipes.recipe import (
    ASIDE,
    FLOWS,
    MEASURES,
    QUANTITIES,
    READINGS,
    Holds,
    Recipe,
    Role,
)
from cfp_import.ledgers.text.cells import Cells, letter, ranges
from cfp_import.translations import words

_CHECKS = (*READINGS, Role.MULTIPLIER, Role.OPENING, Role.CLOSING, Role.TOTAL)


@attrs.frozen
class LineGroup:
    """The lines of a table that were used, or were left out for one reason."""

    reason: Phrase
    used: bool
    numbers: tuple[int, ...] = attrs.field(repr=False)
    """The rows as the spreadsheet numbers them."""

    @property
    def count(self) -> int:
        """How many there are."""
        return len(self.numbers)

    @property
    def rows(self) -> str:
        """The rows in short, such as `4–20, 611–622`."""
        return ranges(self.numbers)


@attrs.frozen(kw_only=True)
class ColumnAccount:
    """What one column was taken for."""

    position: int
    letter: str
    header: str
    role: Role
    unit: str
    """That which its header or the user gives."""
    use: Phrase
    """Its role in words, with the arithmetic that explains it where it is not counted."""
    is_numeric: bool
    counted: bool
    total: float | None
    """Of all its lines, whatever their dates and units. None where a sum means nothing."""


@attrs.frozen(kw_only=True)
class ItemSum:
    """What a table adds to the study of one item."""

    name: str
    codes: tuple[str, ...]
    product: str
    """In a bill of materials, the product that the item goes into."""
    product_code: str
    amount: float
    unit: str
    is_output: bool
    rows: tuple[int, ...] = attrs.field(repr=False)


@attrs.frozen
class TableAccount:
    """One table of a file. Each of its rows that is not blank is in one of `lines`."""

    at: Place
    layout: Phrase
    """How it was read."""
    lines: tuple[LineGroup, ...]
    totals: tuple[TotalCheck, ...]
    label: str = attrs.field(default="", kw_only=True)
    """How a mapping names it."""
    status: Status | None = attrs.field(default=None, kw_only=True)
    """None where nothing of it counts."""
    evidence: tuple[Phrase, ...] = attrs.field(default=(), kw_only=True)
    """The known layout that it has, and the arithmetic that holds on all its lines."""
    reservations: tuple[Phrase, ...] = attrs.field(default=(), kw_only=True)
    """Why it is not proved."""
    columns: tuple[ColumnAccount, ...] = attrs.field(default=(), kw_only=True)
    sums: tuple[ItemSum, ...] = attrs.field(default=(), kw_only=True)
    recipe: Recipe = attrs.field(
        default=Recipe(holds=Holds.LEAVE_OUT), kw_only=True, repr=False, hash=False
    )
    sheet: RawSheet = attrs.field(default=RawSheet(Place(), {}), kw_only=True, repr=False, eq=False)
    """The whole sheet, with any other tables in it."""
    _edits: Edits | None = attrs.field(default=None, kw_only=True, repr=False, eq=False)
    _counted: Sequence[tuple[list[int], set[int]]] = attrs.field(
        default=(), kw_only=True, repr=False, eq=False
    )

    @property
    def cells(self) -> Mapping[int, Cells]:
        """The whole sheet's rows that are not blank, by their numbers."""
        return self.sheet.rows

    @property
    def edit(self) -> Edits:
        """Makes the choices that change the recipe or confirm it."""
        return self._edits or Edits(self.recipe, self.sheet, self.label, self.label, self.label)

    def counted_cells(self) -> dict[int, set[int]]:
        """For each row, the columns whose figures are in `sums`."""
        cells: dict[int, set[int]] = collections.defaultdict(set)
        for rows, positions in self._counted:
            for row in rows:
                own = self.sheet.rows[row]
                cells[row].update(p for p in positions if p < len(own) and own[p] != "")
        return dict(cells)


def account_of(
    read: ReadTable, judgement: Judgement, other_headers: Sequence[tuple[int, ...]]
) -> TableAccount:
    """`other_headers` are those of the sheet's other tables that count."""
    source = read.source
    table = source.table
    counted = [tally for tally in source.counted if not tally.is_blank]
    columns = tuple(_columns(read, counted))
    label = read.proposal.columns_label
    return TableAccount(
        table.at,
        _layout(read, columns),
        _line_groups(source),
        tuple(source.totals),
        label=table.label,
        status=judgement.status,
        evidence=judgement.evidence,
        reservations=judgement.reservations,
        columns=columns,
        sums=_sums(counted),
        recipe=source.recipe,
        sheet=table.whole_sheet,
        edits=Edits(
            source.recipe, table.whole_sheet, table.label, table.sheet_label, label, other_headers
        ),
        counted=[(tally.rows, tally.positions) for tally in counted],
    )


def _line_groups(source: Source) -> tuple[LineGroup, ...]:
    fates = source.fates | dict.fromkeys(source.table.frame, Fate.HEADING)
    # A row counts if any of its figures does, and a figure of 0 says least about it.
    for tally in sorted(source.tallies, key=lambda t: (bool(t.amount), not t.left_out)):
        fates.update(dict.fromkeys(tally.rows, tally.left_out or Fate.USED))
    grouped = collections.defaultdict(list)
    for number in sorted(fates):
        grouped[fates[number]].append(number)
    groups = [
        LineGroup(words(f"fates.{fate}"), fate is Fate.USED, tuple(rows))
        for fate, rows in grouped.items()
    ]
    return tuple(sorted(groups, key=lambda group: not group.used))


def _columns(read: ReadTable, counted: Sequence[Tally]) -> list[ColumnAccount]:
    columns = read.source.recipe.columns
    positions = {position for tally in counted for position in tally.positions}
    accounts = []
    for position, column in columns.items():
        use = column.role.label
        relation = next((r for r in read.proposal.relations if position in r.positions), None)
        if relation and column.role in (Role.UNUSED, Role.UNKNOWN):
            use = words("proof.only_checks", formula=relation.formula(columns))
        total = None
        if read.numbers and column.role in (*FLOWS, Role.TOTAL):
            total = math.fsum(filter(None, read.numbers.stated(position)))
        accounts.append(
            ColumnAccount(
                position=position,
                letter=letter(position),
                header=column.header,
                role=column.role,
                unit=column.unit,
                use=use,
                is_numeric=position in read.proposal.numeric or column.role in QUANTITIES,
                counted=position in positions,
                total=total,
            )
        )
    return accounts


def _sums(counted: Sequence[Tally]) -> tuple[ItemSum, ...]:
    alike = collections.defaultdict(list)
    for tally in counted:
        alike[name_key(tally.name), tally.unit, tally.target, tally.product].append(tally)
    return tuple(
        ItemSum(
            name=own[0].name,
            codes=tuple(sorted({tally.line.code for tally in own} - {""})),
            product=own[0].product,
            product_code=own[0].line.product_code,
            amount=float(f"{math.fsum(tally.amount for tally in own):.12g}"),
            unit=own[0].unit,
            is_output=own[0].target is Target.OUTPUTS,
            rows=tuple(sorted({row for tally in own for row in tally.rows})),
        )
        for own in alike.values()
    )


def _layout(read: ReadTable, columns: Sequence[ColumnAccount]) -> Phrase:
    if read.source.layers:
        return words("notices.boards_taken")
    return _described(read.source, columns) if read.numbers else words("layouts.unread")


def _described(source: Source, columns: Sequence[ColumnAccount]) -> Phrase:
    what = words(f"{'layouts' if source.holds in ASIDE else 'options'}.{source.holds}")
    amounts = [column.header for column in columns if column.counted]
    amounts = amounts or [column.header for column in columns if column.role in QUANTITIES]
    passed = (Role.UNUSED, Role.UNKNOWN, Role.MONEY)
    others = [column for column in columns if column.header not in amounts]
    checks = [column.header for column in others if column.role in _CHECKS]
    unused = [
        column.header
        for column in others
        if column.role not in (*_CHECKS, *MEASURES) and (column.is_numeric or column.role in passed)
    ]
    return joined(
        words("layouts.read", what=what, shape=words(f"layouts.{_shape(source)}"), columns=amounts),
        words("layouts.checks", columns=checks) if checks else "",
        words("layouts.unused", columns=list(dict.fromkeys(unused))) if unused else "",
        between=words("rows.space"),
    )


def _shape(source: Source) -> str:
    recipe = source.recipe
    if recipe.positions(Role.CURRENT, Role.READING):
        return "readings"
    if recipe.positions(Role.OPENING) and recipe.positions(Role.CLOSING):
        return "balances"
    if any(amount.span for amount in recipe.amounts):
        return "months_across"
    if source.by_day:
        return "transactions"
    return "months_down" if recipe.positions(Role.DATE, Role.MONTH) else "list"
