"""Reading one table: propose its recipe, run it, and hold the sums against its arithmetic."""

import itertools
from collections.abc import Callable, Sequence

import attrs

from cfp.sector import Problem, StudyError
from cfp_import.ledgers.board_codes import board_columns, read_boards
from cfp_import.ledgers.files import pass_over
from cfp_import.ledgers.interpreter.counting import apply_effects
from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.interpreter.grid import LedgerGrid
from cfp_import.ledgers.interpreter.lines import RecipeInterpreter
from cfp_import.ledgers.interpreter.tallies import Fate, SourceTable
from cfp_import.ledgers.proof.checks import check_arithmetic, numbers_of
from cfp_import.ledgers.proof.relations import NumberColumns, RelationTrial
from cfp_import.ledgers.proof.totals import compare_totals
from cfp_import.ledgers.proof.watched_lines import watch_lines
from cfp_import.ledgers.proposer.first_run import are_readings, as_readings, signs_of
from cfp_import.ledgers.proposer.period import time_positions
from cfp_import.ledgers.proposer.proposal import RecipeProposal, RecipeProposer
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions, UnreadableError
from cfp_import.ledgers.recipes.edits import NO_HEADER
from cfp_import.ledgers.recipes.options import LEAVE_OUT
from cfp_import.ledgers.recipes.recipe import SIDE_RECORDS, TableContents
from cfp_import.ledgers.recipes.roles import QUANTITIES
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import is_figure
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.ledgers.to_study.naming import name_items
from cfp_import.ledgers.to_study.subtotal_lines import drop_total_output, find_subtotal_lines
from cfp_import.translations import words

_FEW_FIGURES = 3
"""A sheet with no header and fewer figures than this is taken for a cover or a note."""


@attrs.define
class TableReading:
    """A table with its tallies, and with what its proof and its account need."""

    source: SourceTable
    proposal: RecipeProposal
    numbers: NumberColumns | None = None
    """None where the table was not read."""
    lacks_amounts: bool = False
    holding: Sequence[RelationTrial] = ()
    """The relations that hold on all its lines."""


class TableReader:
    """Reads the tables of one import, one at a time."""

    def __init__(self, tables: Sequence[LedgerTable], period: Span, decisions: Decisions) -> None:
        self._period = period
        self._decisions = decisions
        self._proposer = RecipeProposer(tables, period, decisions)

    def read(self, table: LedgerTable, advance: Callable[[int], None]) -> TableReading:
        """`advance` is told how many more rows are done."""
        proposal = self._proposer.begin(table)
        reading = TableReading(SourceTable(table, proposal.recipe), proposal)
        try:
            if fate := self._reason_to_skip(table):
                reading.source.leave_out(fate)
            elif self._holds_boards(table):
                read_boards(reading.source)
            else:
                self._read_amounts(reading, advance)
        except UnreadableError:
            reading.source.recipe = attrs.evolve(proposal.recipe, holds=TableContents.LEAVE_OUT)
            reading.source.leave_out(Fate.OPEN)
        return reading

    def unread(self, table: LedgerTable) -> TableReading:
        """A table that waits for the user."""
        proposal = self._proposer.begin(table)
        source = SourceTable(table, proposal.recipe)
        source.leave_out(Fate.OPEN)
        return TableReading(source, proposal)

    def _holds_boards(self, table: LedgerTable) -> bool:
        chosen = self._decisions.given(Topic.HOLDS, table.label)
        guessed = TableContents.BOARDS if board_columns(table) else ""
        if (chosen or guessed) != TableContents.BOARDS:
            return False
        self._decisions.decide(Topic.HOLDS, table.label, "", guessed, words("reasons.header"))
        return True

    def _reason_to_skip(self, table: LedgerTable) -> Fate | None:
        decisions = self._decisions
        holds = decisions.given(Topic.HOLDS, table.label)
        if holds == TableContents.LEAVE_OUT or (table.sheet.hidden and not holds):
            fate = Fate.HIDDEN if table.sheet.hidden else Fate.BY_MAPPING
            decisions.decide(
                Topic.HOLDS, table.label, "", TableContents.LEAVE_OUT, words(f"fates.{fate}")
            )
            if table.sheet.hidden and _has_figures(table, at_least=1):
                decisions.notice("hidden_sheet", table.at)
            return fate

        is_chosen = bool(
            holds
            or decisions.subjects(Topic.COLUMN, table.label)
            or decisions.given(Topic.HEADER, table.sheet_label) == NO_HEADER
        )
        if _is_only_text(table, is_chosen=is_chosen):
            return Fate.TEXT
        if not table.headings and not is_chosen:
            problem = words.problem("asking.no_header", table.at)
            offered = (TableContents.CONSUMPTION, TableContents.OUTPUTS, TableContents.LEAVE_OUT)
            decisions.require(Topic.HOLDS, table.label, "", problem, offered)

        span = self._proposer.time_of(table)
        has_dates = time_positions(table) or any(column.span for column in table.headings.values())
        if span and not has_dates and not span.within(self._period).shared_days(self._period):
            return Fate.OUTSIDE
        return None

    def _read_amounts(self, reading: TableReading, advance: Callable[[int], None]) -> None:
        source = reading.source
        proposal = reading.proposal
        decisions = self._decisions
        self._proposer.add_columns(proposal)
        if not proposal.recipe.amounts:
            source.recipe = proposal.recipe
            source.leave_out(Fate.MONEY)
            reading.lacks_amounts = True
            return
        source.stand_in = proposal.stand_in
        grid = LedgerGrid(source.table, proposal.recipe)
        self._proposer.add_lines(proposal, grid)
        source.recipe = proposal.recipe

        figures = self._run(source, grid, advance)
        if are_readings(source, figures, decisions):
            source.recipe = as_readings(source.recipe)
            figures = self._run(source, grid, lambda _: None)
        reading.numbers = numbers_of(grid.lines(source.recipe), source.recipe, figures)
        compare_totals(source, grid, reading.numbers, figures, decisions)
        # Of the side records, only purchases may come to count without a choice of the user's.
        if source.holds in SIDE_RECORDS and source.holds is not TableContents.PURCHASES:
            return

        find_subtotal_lines(source, decisions)
        signs = signs_of(source, proposal.relations, decisions)
        source.recipe = attrs.evolve(source.recipe, signs=signs)
        apply_effects(source)
        drop_total_output(source)
        reading.holding = check_arithmetic(
            source, grid, reading.numbers, figures, proposal.relations, decisions
        )
        watch_lines(source, grid, proposal.relations, decisions)
        self._doubt_trips(source)
        self._notice_undated(source)

    def _run(
        self, source: SourceTable, grid: LedgerGrid, advance: Callable[[int], None]
    ) -> FigureReader:
        """Make the tallies of `source`. Return the reader of its figures, which has parsed them."""
        interpreter = RecipeInterpreter(source, grid, self._period, self._decisions)
        interpreter.run(advance)
        name_items(source, self._decisions)
        return interpreter.figures

    def _doubt_trips(self, source: SourceTable) -> None:
        headers = [column.header for column in source.recipe.columns.values()]
        trips = [header for header in headers if mentions("headers.trips", header)]
        if trips and source.holds is TableContents.FREIGHT:
            self._decisions.doubt("trips", source.table.at, header=trips[0])

    def _notice_undated(self, source: SourceTable) -> None:
        are_rates = all("/" in tally.unit for tally in source.counted)
        if not (source.dated or source.recipe.is_bill or are_rates):
            self._decisions.notice("undated", source.table.at)


def _is_only_text(table: LedgerTable, *, is_chosen: bool) -> bool:
    """`is_chosen` says that the user has said something of how to read it."""
    if not table.body:
        return True
    has_amounts = any(column.role in QUANTITIES for column in table.headings.values())
    if has_amounts or board_columns(table) is not None:
        return False
    least = 1 if table.headings or is_chosen else _FEW_FIGURES
    return not _has_figures(table, at_least=least)


def _has_figures(table: LedgerTable, *, at_least: int) -> bool:
    cells = itertools.chain.from_iterable(table.sheet.rows[row] for row in table.body)
    figures = (cell for cell in cells if cell != "" and is_figure(cell))
    return len(list(itertools.islice(figures, at_least))) == at_least


def read_tables(
    tables: Sequence[LedgerTable],
    period: Span,
    decisions: Decisions,
    report: Callable[[float], None],
    *,
    keep_unreadable: bool,
) -> list[TableReading]:
    """Read each table, and return them in their order. `report` is told the part that is done."""
    total = sum(len(table.body) for table in tables) or 1
    done = 0

    def advance(rows: int) -> None:
        nonlocal done
        done += rows
        report(done / total)

    reader = TableReader(tables, period, decisions)
    readings: dict[LedgerTable, TableReading] = {}
    failures: dict[LedgerTable, Sequence[Problem]] = {}
    for table in tables:
        try:
            readings[table] = reader.read(table, advance)
        except StudyError as error:
            failures[table] = error.problems

    # A bad cell in a working sheet does not refuse the workbook, but is asked about.
    useful_files = {table.at.file for table, reading in readings.items() if reading.source.counted}
    if not keep_unreadable and any(table.at.file not in useful_files for table in failures):
        raise StudyError([problem for problems in failures.values() for problem in problems])
    for table, problems in failures.items():
        pass_over(table.label, problems[0], decisions)
        readings[table] = reader.unread(table)
    for table, reading in readings.items():
        if reading.lacks_amounts:
            _ask_for_amounts(reading.source, decisions, is_alone=table.at.file not in useful_files)
    return [readings[table] for table in tables]


def _ask_for_amounts(source: SourceTable, decisions: Decisions, *, is_alone: bool) -> None:
    """A list of prices beside a ledger is no fault, but a file with nothing else is."""
    table = source.table
    problem = words.problem("asking.no_amounts", table.at)
    if decisions.given(Topic.HOLDS, table.label):
        raise StudyError([problem])
    if is_alone:
        decisions.ask(Topic.HOLDS, table.label, "", problem, blocking=True, offered=[LEAVE_OUT])
        source.leave_out(Fate.OPEN)
    else:
        decisions.notice("no_amounts", table.at)
