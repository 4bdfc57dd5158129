"""What became of each line and each column of a table."""

import collections
import math
from collections.abc import Mapping, Sequence

import attrs

from cfp.extension import RawSheet
from cfp.sector import Phrase, Place, joined, name_key
from cfp_import.ledgers.interpreter.tallies import Fate, SourceTable, Tally, TargetTable, TotalCheck
from cfp_import.ledgers.proof.status import ProofResult
from cfp_import.ledgers.reading import TableReading
from cfp_import.ledgers.recipes.edits import Edits
from cfp_import.ledgers.recipes.options import ProofStatus
from cfp_import.ledgers.recipes.recipe import SIDE_RECORDS, Recipe, TableContents
from cfp_import.ledgers.recipes.roles import DIMENSIONS, FLOWS, QUANTITIES, READINGS, ColumnRole
from cfp_import.ledgers.text.cells import Cells, column_letter, format_rows, round_off
from cfp_import.translations import words

_CHECKS = (
    *READINGS,
    ColumnRole.MULTIPLIER,
    ColumnRole.OPENING,
    ColumnRole.CLOSING,
    ColumnRole.TOTAL,
)
"""The roles of columns that the amounts are compared with."""
_PASSED_OVER = (ColumnRole.UNUSED, ColumnRole.UNKNOWN, ColumnRole.MONEY)


@attrs.frozen
class LineGroup:
    """The lines of an imported table that were used, or that were left out for one reason.

    Attributes:
        reason: What became of them, in words.
        used: Whether their amounts are in the study.
        numbers: Their rows, as the spreadsheet numbers them.
    """

    reason: Phrase
    used: bool
    numbers: tuple[int, ...] = attrs.field(repr=False)

    @property
    def count(self) -> int:
        """How many there are."""
        return len(self.numbers)

    @property
    def rows(self) -> str:
        """The rows in short, such as `4–20, 611–622`."""
        return format_rows(self.numbers)


@attrs.frozen(kw_only=True)
class ColumnAccount:
    """What one column of an imported table was taken for.

    Attributes:
        position: Its place in the sheet, from 0.
        letter: The same as a spreadsheet shows it.
        header: The text of its header.
        role: What it holds.
        unit: The unit that its header or the user gives.
        use: Its role in words, with the arithmetic that explains it where it is not counted.
        is_numeric: Whether it holds figures.
        counted: Whether any of its figures are in the study.
        total: The sum of all its lines, whatever their dates and units. None where a sum means
            nothing.
    """

    position: int
    letter: str
    header: str
    role: ColumnRole
    unit: str
    use: Phrase
    is_numeric: bool
    counted: bool
    total: float | None


@attrs.frozen(kw_only=True)
class ItemSum:
    """What an imported table adds to the study of one item.

    Attributes:
        name: The item's name in the study.
        codes: Its codes in the table.
        product: In a bill of materials, the product that the item goes into.
        product_code: That product's code.
        amount: The sum of its lines, less returns.
        unit: The unit of the amount.
        is_output: Whether it was made, and not used.
        rows: The rows of the sheet that were added up.
    """

    name: str
    codes: tuple[str, ...]
    product: str
    product_code: str
    amount: float
    unit: str
    is_output: bool
    rows: tuple[int, ...] = attrs.field(repr=False)


@attrs.frozen
class TableAccount:
    """The account of one imported table: how it was read, and what became of each of its rows.

    Attributes:
        at: Its file and sheet.
        layout: How it was read, in words.
        lines: Its rows, grouped by what became of them. Each row that is not blank is in one group.
        totals: The totals that it states, each beside the sum of its lines.
        label: How a mapping names it.
        status: How far its reading can be relied on. None where nothing of it counts.
        evidence: The known layout that it has, and the arithmetic that holds on all its lines.
        reservations: What had to be assumed, and so keeps it from being proved.
        columns: What each column was taken for, as a `ColumnAccount`.
        sums: What it adds to the study, as an `ItemSum` for each item.
        recipe: The `Recipe` by which it was read.
        sheet: The whole sheet, with any other tables in it.
    """

    at: Place
    layout: Phrase
    lines: tuple[LineGroup, ...]
    totals: tuple[TotalCheck, ...]
    label: str = attrs.field(default="", kw_only=True)
    status: ProofStatus | None = attrs.field(default=None, kw_only=True)
    evidence: tuple[Phrase, ...] = attrs.field(default=(), kw_only=True)
    reservations: tuple[Phrase, ...] = attrs.field(default=(), kw_only=True)
    columns: tuple[ColumnAccount, ...] = attrs.field(default=(), kw_only=True)
    sums: tuple[ItemSum, ...] = attrs.field(default=(), kw_only=True)
    recipe: Recipe = attrs.field(
        default=Recipe(holds=TableContents.LEAVE_OUT), kw_only=True, repr=False, hash=False
    )
    sheet: RawSheet = attrs.field(default=RawSheet(Place(), {}), kw_only=True, repr=False, eq=False)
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
        """Give, for each row, the positions of the cells whose figures are in `sums`."""
        counted: dict[int, set[int]] = collections.defaultdict(set)
        for rows, positions in self._counted:
            for row in rows:
                cells = self.sheet.rows[row]
                counted[row].update(p for p in positions if p < len(cells) and cells[p] != "")
        return dict(counted)


def account_of(
    reading: TableReading, judgement: ProofResult, other_headers: Sequence[tuple[int, ...]]
) -> TableAccount:
    """Account for a table. `other_headers` are those of the sheet's other tables that count."""
    source = reading.source
    table = source.table
    counted = [tally for tally in source.counted if not tally.is_blank]
    columns = _account_for_columns(reading, counted)
    edits = Edits(
        recipe=source.recipe,
        sheet=table.whole_sheet,
        label=table.label,
        sheet_label=table.sheet_label,
        columns_label=reading.proposal.columns_label,
        other_headers=other_headers,
    )
    return TableAccount(
        at=table.at,
        layout=_describe_reading(reading, columns),
        lines=_group_lines(source),
        totals=tuple(source.totals),
        label=table.label,
        status=judgement.status,
        evidence=judgement.evidence,
        reservations=judgement.reservations,
        columns=tuple(columns),
        sums=_sum_by_item(counted),
        recipe=source.recipe,
        sheet=table.whole_sheet,
        edits=edits,
        counted=[(tally.rows, tally.positions) for tally in counted],
    )


def _group_lines(source: SourceTable) -> tuple[LineGroup, ...]:
    fates = source.fates | dict.fromkeys(source.table.frame, Fate.HEADING)
    # The last tally of a row decides its fate. A row counts if any of its figures does, and a
    # figure of 0 says least about it.
    for tally in sorted(source.tallies, key=lambda tally: (bool(tally.amount), not tally.left_out)):
        fates.update(dict.fromkeys(tally.rows, tally.left_out or Fate.USED))
    rows_by_fate = collections.defaultdict(list)
    for row in sorted(fates):
        rows_by_fate[fates[row]].append(row)
    groups = [
        LineGroup(words(f"fates.{fate}"), used=fate is Fate.USED, numbers=tuple(rows))
        for fate, rows in rows_by_fate.items()
    ]
    return tuple(sorted(groups, key=lambda group: not group.used))


def _account_for_columns(reading: TableReading, counted: Sequence[Tally]) -> list[ColumnAccount]:
    counted_positions = {position for tally in counted for position in tally.positions}
    accounts = []
    for position, column in reading.source.recipe.columns.items():
        total = None
        if reading.numbers and column.role in (*FLOWS, ColumnRole.TOTAL):
            total = math.fsum(filter(None, reading.numbers.stated(position)))
        account = ColumnAccount(
            position=position,
            letter=column_letter(position),
            header=column.header,
            role=column.role,
            unit=column.unit,
            use=_describe_use(reading, position),
            is_numeric=position in reading.proposal.numeric or column.role in QUANTITIES,
            counted=position in counted_positions,
            total=total,
        )
        accounts.append(account)
    return accounts


def _describe_use(reading: TableReading, position: int) -> Phrase:
    columns = reading.source.recipe.columns
    role = columns[position].role
    if role in (ColumnRole.UNUSED, ColumnRole.UNKNOWN):
        for relation in reading.proposal.relations:
            if position in relation.positions:
                return words("proof.only_checks", formula=relation.formula(columns))
    return role.label


def _sum_by_item(counted: Sequence[Tally]) -> tuple[ItemSum, ...]:
    by_item = collections.defaultdict(list)
    for tally in counted:
        by_item[name_key(tally.name), tally.unit, tally.target, tally.product].append(tally)
    return tuple(map(_sum_of, by_item.values()))


def _sum_of(tallies: Sequence[Tally]) -> ItemSum:
    first = tallies[0]
    return ItemSum(
        name=first.name,
        codes=tuple(sorted({tally.line.code for tally in tallies} - {""})),
        product=first.product,
        product_code=first.line.product_code,
        amount=round_off(math.fsum(tally.amount for tally in tallies)),
        unit=first.unit,
        is_output=first.target is TargetTable.OUTPUTS,
        rows=tuple(sorted({row for tally in tallies for row in tally.rows})),
    )


def _describe_reading(reading: TableReading, columns: Sequence[ColumnAccount]) -> Phrase:
    source = reading.source
    if source.layers:
        return words("notices.boards_taken")
    if not reading.numbers:
        return words("layouts.unread")

    amounts = [column.header for column in columns if column.counted]
    if not amounts:
        amounts = [column.header for column in columns if column.role in QUANTITIES]
    others = [column for column in columns if column.header not in amounts]
    checks = [column.header for column in others if column.role in _CHECKS]
    unused = [column.header for column in others if _is_worth_naming_as_unused(column)]

    # A side record is nothing that a user may choose, so its words are not among the options.
    words_file = "layouts" if source.holds in SIDE_RECORDS else "options"
    contents = words(f"{words_file}.{source.holds}")
    sentences = [words("layouts.read", what=contents, shape=_shape_of(source), columns=amounts)]
    if checks:
        sentences.append(words("layouts.checks", columns=checks))
    if unused:
        sentences.append(words("layouts.unused", columns=list(dict.fromkeys(unused))))
    return joined(*sentences, between=words("rows.space"))


def _is_worth_naming_as_unused(column: ColumnAccount) -> bool:
    if column.role in (*_CHECKS, *DIMENSIONS):
        return False
    return column.is_numeric or column.role in _PASSED_OVER


def _shape_of(source: SourceTable) -> Phrase:
    recipe = source.recipe
    if recipe.positions(ColumnRole.CURRENT, ColumnRole.READING):
        return words("layouts.readings")
    if recipe.positions(ColumnRole.OPENING) and recipe.positions(ColumnRole.CLOSING):
        return words("layouts.balances")
    if any(amount.span for amount in recipe.amounts):
        return words("layouts.months_across")
    if source.by_day:
        return words("layouts.transactions")
    if recipe.positions(ColumnRole.DATE, ColumnRole.MONTH):
        return words("layouts.months_down")
    return words("layouts.list")
