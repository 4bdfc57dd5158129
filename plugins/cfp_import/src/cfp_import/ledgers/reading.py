"""Reading one table: propose its recipe, run it, and hold the sums against its arithmetic."""

import itertools
from collections.abc import Callable, Sequence

import attrs

from cfp.sector import Problem, StudyError
from cfp_import.ledgers.board_codes import board_columns, read_boards
from cfp_import.ledgers.files import pass_over
from cfp_import.ledgers.interpreter.counting import count
from cfp_import.ledgers.interpreter.grid import Grid
from cfp_import.ledgers.interpreter.lines import Interpreter
from cfp_import.ledgers.interpreter.tallies import Fate, Source
from cfp_import.ledgers.proof.checks import check_arithmetic, numbers_of, watch_lines
from cfp_import.ledgers.proof.relations import Numbers, Outcome
from cfp_import.ledgers.proof.totals import compare_totals
from cfp_import.ledgers.proposer.first_run import are_readings, as_readings, signs_of
from cfp_import.ledgers.proposer.proposal import Proposal, Proposer
from cfp_import.ledgers.recipes.choices import LEAVE_OUT, Decisions, Topic, UnreadableError
from cfp_import.ledgers.recipes.edits import NO_HEADER
from cfp_import.ledgers.recipes.recipe import ASIDE, QUANTITIES, TIMES, Holds
from cfp_import.ledgers.tables import Table
from cfp_import.ledgers.text.cells import is_figure
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.ledgers.to_study.naming import name_items
from cfp_import.ledgers.to_study.subtotal_lines import drop_total_output, settle_outline
from cfp_import.translations import words

_FEW_FIGURES = 3


@attrs.define
class ReadTable:
    source: Source
    proposal: Proposal
    numbers: Numbers | None = None
    """None where the table was not read."""
    lacks_amounts: bool = False
    holding: Sequence[Outcome] = ()
    """The relations that hold on all its lines."""


class TableReader:
    def __init__(self, tables: Sequence[Table], period: Span, decisions: Decisions) -> None:
        self._period = period
        self._decisions = decisions
        self._proposer = Proposer(tables, period, decisions)

    def read(self, table: Table, advance: Callable[[int], None]) -> ReadTable:
        proposal = self._proposer.begin(table)
        read = ReadTable(Source(table, proposal.recipe), proposal)
        try:
            if fate := self._reason_to_skip(table):
                read.source.leave_out(fate)
            elif self._holds_boards(table):
                read_boards(read.source)
            else:
                self._read(read, advance)
        except UnreadableError:
            read.source.recipe = attrs.evolve(proposal.recipe, holds=Holds.LEAVE_OUT)
            read.source.leave_out(Fate.OPEN)
        return read

    def unread(self, table: Table) -> ReadTable:
        """A table that waits for the user."""
        proposal = self._proposer.begin(table)
        source = Source(table, proposal.recipe)
        source.leave_out(Fate.OPEN)
        return ReadTable(source, proposal)

    def _holds_boards(self, table: Table) -> bool:
        given = self._decisions.given(Topic.HOLDS, table.label)
        found = Holds.BOARDS if board_columns(table) else ""
        if (given or found) != Holds.BOARDS:
            return False
        self._decisions.decide(Topic.HOLDS, table.label, "", found, words("reasons.header"))
        return True

    def _reason_to_skip(self, table: Table) -> Fate | None:
        decisions = self._decisions
        holds = decisions.given(Topic.HOLDS, table.label)
        rows = (table.sheet.rows[number] for number in table.body)
        figures = (cell for cells in rows for cell in cells if cell != "" and is_figure(cell))
        figure_count = len(list(itertools.islice(figures, _FEW_FIGURES)))
        if holds == Holds.LEAVE_OUT or (table.sheet.hidden and not holds):
            fate = Fate.HIDDEN if table.sheet.hidden else Fate.BY_MAPPING
            decisions.decide(Topic.HOLDS, table.label, "", Holds.LEAVE_OUT, words(f"fates.{fate}"))
            if table.sheet.hidden and figure_count:
                decisions.notice("hidden_sheet", table.at)
            return fate

        is_chosen = bool(holds or decisions.subjects(Topic.COLUMN, table.label))
        is_chosen |= decisions.given(Topic.HEADER, table.sheet_label) == NO_HEADER
        is_known = any(column.role in QUANTITIES for column in table.headings.values())
        is_known |= board_columns(table) is not None
        least = 1 if table.headings or is_chosen else _FEW_FIGURES
        if not table.body or (not is_known and figure_count < least):
            return Fate.TEXT
        if not table.headings and not is_chosen:
            problem = words.problem("asking.no_header", table.at)
            offered = (Holds.CONSUMPTION, Holds.OUTPUTS, Holds.LEAVE_OUT)
            decisions.require(Topic.HOLDS, table.label, "", problem, offered)

        span = self._proposer.time_of(table)
        has_dates = any(column.span or column.role in TIMES for column in table.headings.values())
        if span and not has_dates and not span.within(self._period).shared_days(self._period):
            return Fate.OUTSIDE
        return None

    def _read(self, read: ReadTable, advance: Callable[[int], None]) -> None:
        source = read.source
        decisions = self._decisions
        self._proposer.add_columns(read.proposal)
        if not read.proposal.recipe.amounts:
            source.recipe = read.proposal.recipe
            source.leave_out(Fate.MONEY)
            read.lacks_amounts = True
            return
        source.stand_in = read.proposal.stand_in
        grid = Grid(source.table, read.proposal.recipe)
        self._proposer.add_lines(read.proposal, grid)
        source.recipe = read.proposal.recipe

        interpreter = self._run(source, grid, advance)
        if are_readings(source, interpreter.figures, decisions):
            source.recipe = as_readings(source.recipe)
            interpreter = self._run(source, grid, lambda _: None)
        figures = interpreter.figures
        read.numbers = numbers_of(grid.lines(source.recipe), source.recipe, figures)
        compare_totals(source, grid, read.numbers, figures, decisions)
        if source.holds in ASIDE and source.holds is not Holds.PURCHASES:
            return

        settle_outline(source, decisions)
        signs = signs_of(source, read.proposal.relations, decisions)
        source.recipe = attrs.evolve(source.recipe, signs=signs)
        count(source)
        drop_total_output(source)
        read.holding = check_arithmetic(
            source, grid, read.numbers, figures, read.proposal.relations, decisions
        )
        watch_lines(source, grid, decisions)
        self._remark(source)

    def _run(self, source: Source, grid: Grid, advance: Callable[[int], None]) -> Interpreter:
        interpreter = Interpreter(source, grid, self._period, self._decisions)
        interpreter.run(advance)
        name_items(source, self._decisions)
        return interpreter

    def _remark(self, source: Source) -> None:
        at = source.table.at
        headers = [column.header for column in source.recipe.columns.values()]
        trips = [header for header in headers if mentions("headers.trips", header)]
        if trips and source.holds is Holds.FREIGHT:
            self._decisions.doubt("trips", at, header=trips[0])
        if (
            not source.dated
            and not source.recipe.is_bill
            and not all("/" in tally.unit for tally in source.counted)
        ):
            self._decisions.notice("undated", at)


def read_tables(
    tables: Sequence[Table],
    period: Span,
    decisions: Decisions,
    report: Callable[[float], None],
    *,
    keep_unreadable: bool,
) -> list[ReadTable]:
    total = sum(len(table.body) for table in tables) or 1
    done = 0

    def advance(rows: int) -> None:
        nonlocal done
        done += rows
        report(done / total)

    reader = TableReader(tables, period, decisions)
    read = []
    failures: dict[Table, Sequence[Problem]] = {}
    for table in tables:
        try:
            read.append(reader.read(table, advance))
        except StudyError as error:
            failures[table] = error.problems

    # A bad cell in a working sheet does not refuse the workbook, but is asked about.
    readable = {table.source.table.at.file for table in read if table.source.counted}
    fatal = [table for table in failures if table.at.file not in readable]
    if fatal and not keep_unreadable:
        raise StudyError([problem for problems in failures.values() for problem in problems])
    for table, problems in failures.items():
        pass_over(table.label, problems[0], decisions)
        read.append(reader.unread(table))
    for one in read:
        if one.lacks_amounts:
            _ask_for_amounts(
                one.source, decisions, is_alone=one.source.table.at.file not in readable
            )
    order = {table: index for index, table in enumerate(tables)}
    return sorted(read, key=lambda one: order[one.source.table])


def _ask_for_amounts(source: Source, decisions: Decisions, *, is_alone: bool) -> None:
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
