"""From a table to its recipe, step by step. At each step the user's choice goes first."""

import collections
from collections.abc import Mapping, Sequence

import attrs

from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.interpreter.grid import LedgerGrid
from cfp_import.ledgers.proof.relations import Relation
from cfp_import.ledgers.proposer.approvals import ask_about_unapproved_lines
from cfp_import.ledgers.proposer.arithmetic import numeric_positions, relations_in
from cfp_import.ledgers.proposer.bills import with_levels
from cfp_import.ledgers.proposer.column_draft import ColumnDraft
from cfp_import.ledgers.proposer.column_roles import ColumnProposer
from cfp_import.ledgers.proposer.internal_moves import ask_about_internal_moves
from cfp_import.ledgers.proposer.line_exceptions import find_exceptions
from cfp_import.ledgers.proposer.line_rules import RuleProposer, chosen_effect
from cfp_import.ledgers.proposer.line_view import LineView
from cfp_import.ledgers.proposer.non_data_rows import with_other_rows
from cfp_import.ledgers.proposer.plants import PlantChooser
from cfp_import.ledgers.proposer.record_kind import guess_contents, is_bill, is_of_returns
from cfp_import.ledgers.proposer.suspect_lines import ask_about_suspect_lines
from cfp_import.ledgers.proposer.titles import titled_span, with_title
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions, UnreadableError
from cfp_import.ledgers.recipes.edits import line_mark, row_ranges, size_mark
from cfp_import.ledgers.recipes.known_layouts import KnownLayout, layout_for
from cfp_import.ledgers.recipes.recipe import (
    SIDE_RECORDS,
    LineEffect,
    LineHeading,
    Recipe,
    TableContents,
)
from cfp_import.ledgers.recipes.roles import AMOUNTS, ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import tidy
from cfp_import.ledgers.text.dates import DateOrder, Span, needs_order, span_of
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.translations import words

_ALL_LINES = "*"


@attrs.define
class RecipeProposal:
    """A recipe, with what it rests on. It is as far as it got where a question stopped it."""

    table: LedgerTable
    recipe: Recipe
    columns_label: str
    """How a mapping names the table for choices of columns, which sheets with one header share."""
    layout: KnownLayout | None = None
    relations: Sequence[Relation] = ()
    numeric: Sequence[int] = ()
    """The columns of figures."""
    is_of_purchases: bool = False
    """Whether what was bought is to stand for what was used."""
    stand_in: TableContents | None = None
    """The side record that it looks like, whatever the user takes it for."""

    def role_in_layout(self, header: str) -> ColumnRole | None:
        """None where the table has no known layout, or that does not list the column."""
        if self.layout is None:
            return None
        return self.layout.role_of(header)


class RecipeProposer:
    """Proposes the recipes of one import: `begin`, then `add_columns`, then `add_lines`."""

    def __init__(self, tables: Sequence[LedgerTable], period: Span, decisions: Decisions) -> None:
        self._period = period
        self._decisions = decisions
        self._alike: dict[object, list[LedgerTable]] = collections.defaultdict(list)
        """The tables of one file that have one header, such as a sheet for each month."""
        for table in tables:
            self._alike[_header_in_file(table)].append(table)
        self._headers = collections.Counter(table.headers for table in tables)
        self._relations: dict[object, list[Relation]] = {}

    def begin(self, table: LedgerTable) -> RecipeProposal:
        """What can be said without looking at the lines."""
        recipe = Recipe(
            holds=TableContents.LEAVE_OUT,
            header_rows=table.header_rows,
            first_row=min(table.body, default=0),
            last_row=max(table.body, default=0),
            columns=table.headings,
        )
        return RecipeProposal(table, recipe, self._alike[_header_in_file(table)][0].label)

    def time_of(self, table: LedgerTable) -> Span | None:
        """The time of the lines that have no date."""
        chosen = self._decisions.stated(Topic.TIME, table.label)
        if not chosen:
            return titled_span(table)
        span = span_of(chosen) or span_of(chosen.replace("/", "~"))
        if span is None:
            raise words.refusal("mapping.not_a_time", table.at, value=chosen)
        return span

    def add_columns(self, proposal: RecipeProposal) -> None:
        """Add the columns' roles, what the titles say, and what the table is a record of."""
        table = proposal.table
        proposal.layout = layout_for(table.headers)
        draft, amounts = ColumnProposer(
            table=table,
            label=proposal.columns_label,
            layout=proposal.layout,
            relations_of=self._relations_of,
            is_one_of_a_series=self._headers[table.headers] > 1,
            decisions=self._decisions,
        ).propose()
        proposal.relations = self._relations_of(draft)
        proposal.numeric = numeric_positions(draft)
        recipe = attrs.evolve(
            proposal.recipe,
            columns=draft.columns,
            amounts=amounts,
            is_bill=is_bill(table, draft.columns),
        )
        recipe = with_title(recipe, table, self._time_of_amounts(draft), self._period)
        recipe = self._with_range(recipe, table)
        proposal.recipe = self._with_item(recipe, table)
        if draft.open or draft.rivals:
            raise UnreadableError
        if amounts:
            self._add_holds(proposal, draft)
            plants = PlantChooser(table, proposal.columns_label, self._decisions)
            proposal.recipe = plants.without_columns_of_others(proposal.recipe)

    def add_lines(self, proposal: RecipeProposal, grid: LedgerGrid) -> None:
        """Add which rows are lines, and how each of them counts."""
        table = proposal.table
        recipe = attrs.evolve(proposal.recipe, date_order=self._date_order(proposal, grid))
        recipe = with_other_rows(recipe, grid, self._period)
        chosen = self._chosen_lines(table)
        # A row that the user counts becomes a line. A total that they leave out is only no longer
        # compared.
        other_rows = {
            row: chosen.get(row, effect)
            for row, effect in recipe.other_rows.items()
            if chosen.get(row, LineEffect.LEAVE_OUT) is LineEffect.LEAVE_OUT
        }
        recipe = attrs.evolve(recipe, other_rows=other_rows)
        # A question about the lines may stop the reading, and the user is then shown this much.
        proposal.recipe = recipe

        proposer = RuleProposer(
            table=table,
            recipe=recipe,
            lines=grid.lines(recipe),
            layout=proposal.layout,
            columns_label=proposal.columns_label,
            decisions=self._decisions,
            is_of_purchases=proposal.is_of_purchases,
        )
        recipe = attrs.evolve(recipe, rules=proposer.rules(), categories=proposer.categories())
        if is_of_returns(table) and not recipe.positions(
            ColumnRole.MOVEMENT, ColumnRole.ISSUED, ColumnRole.USED
        ):
            recipe = attrs.evolve(recipe, otherwise=proposer.decide(_ALL_LINES, LineEffect.RETURN))
        figures = FigureReader(table, recipe)
        guessed = _guess_single_lines(LineView(proposer, recipe, figures), grid, figures, chosen)
        recipe = attrs.evolve(recipe, single_lines=guessed | chosen)
        if recipe.is_bill:
            recipe = with_levels(recipe, table, proposer.lines, figures, self._decisions)
        proposal.recipe = recipe

    def _time_of_amounts(self, draft: ColumnDraft) -> Span | None:
        """A column of the year so far starts in January, whichever month the title names."""
        span = self.time_of(draft.table)
        headers = " ".join(map(draft.header, draft.positions(*AMOUNTS)))
        if span and (draft.is_year_to_date or mentions("headers.since_january", headers)):
            return Span(span.first.replace(month=1, day=1), span.last)
        return span

    def _relations_of(self, draft: ColumnDraft) -> list[Relation]:
        key = _header_in_file(draft.table)
        if key not in self._relations:
            self._relations[key] = relations_in(self._alike[key], draft)
        # A column with no header may be in one of the like tables and not in another.
        return [
            relation
            for relation in self._relations[key]
            if draft.columns.keys() >= {*relation.positions, *relation.keys}
        ]

    def _add_holds(self, proposal: RecipeProposal, draft: ColumnDraft) -> None:
        label = proposal.table.label
        guess, reason = guess_contents(draft, proposal.layout)
        holds = guess
        # Whether a side record counts is decided once the other tables are read.
        if guess not in SIDE_RECORDS or self._decisions.given(Topic.HOLDS, label):
            holds = TableContents(self._decisions.decide(Topic.HOLDS, label, "", guess, reason))
        if guess in SIDE_RECORDS:
            proposal.stand_in = guess
        may_be_used = holds in (
            TableContents.PURCHASES,
            TableContents.CONSUMPTION,
            TableContents.MIXED,
        )
        proposal.is_of_purchases = guess is TableContents.PURCHASES and may_be_used
        proposal.recipe = attrs.evolve(proposal.recipe, holds=holds)

    def _with_range(self, recipe: Recipe, table: LedgerTable) -> Recipe:
        for subject in (size_mark(table.whole_sheet), ""):
            value = self._decisions.stated(Topic.ROWS, table.label, subject)
            if value:
                rows, *more = row_ranges(value, table.at)
                if more:
                    raise words.refusal("mapping.not_rows", table.at, value=value)
                return attrs.evolve(recipe, first_row=rows[0], last_row=rows[-1])
        return recipe

    def _with_item(self, recipe: Recipe, table: LedgerTable) -> Recipe:
        name = self._decisions.stated(Topic.ITEM, table.label)
        if not name:
            return recipe
        title = LineHeading({**recipe.title.cells, ColumnRole.NAME: name}, recipe.title.span)
        return attrs.evolve(recipe, title=title)

    def _chosen_lines(self, table: LedgerTable) -> dict[int, LineEffect]:
        chosen: dict[int, LineEffect] = {}
        for subject in self._decisions.subjects(Topic.LINE, table.label):
            number = subject.partition(":")[0].strip()
            if not number.isdecimal():
                continue
            row = int(number)
            marks = (str(row), tidy(line_mark(table.whole_sheet, row)))
            if row in table.body and tidy(subject) in marks:
                value = self._decisions.stated(Topic.LINE, table.label, subject)
                chosen.setdefault(row, chosen_effect(value))
        return chosen

    def _date_order(self, proposal: RecipeProposal, grid: LedgerGrid) -> DateOrder | None:
        """It is asked about only where it decides which lines are in the period."""
        table = proposal.table
        position = proposal.recipe.dated
        if position is None:
            return None
        dates = dict.fromkeys(cells[position] for cells in grid.rows.values())
        ambiguous = list(filter(needs_order, dates))
        if not ambiguous:
            return None
        if chosen := self._decisions.stated(Topic.DATES, table.label):
            return DateOrder(chosen)

        days = {order: [grid.day(date, order) for date in ambiguous] for order in DateOrder}
        fewest_unread = min(spans.count(None) for spans in days.values())
        orders = [order for order, spans in days.items() if spans.count(None) == fewest_unread]
        for date in ambiguous:
            spans = [grid.day(date, order) for order in orders]
            if len({span is not None and self._period.holds(span) for span in spans}) > 1:
                readings = list(map(str, spans))
                problem = words.problem("asking.dates", table.at, value=date, readings=readings)
                return DateOrder(
                    self._decisions.require(Topic.DATES, table.label, "", problem, orders)
                )
        # A year's ledger is spread over its months, and does not lie in the first days of January.
        return max(orders, key=lambda order: len({day.first.month for day in days[order] if day}))


def _guess_single_lines(
    view: LineView, grid: LedgerGrid, figures: FigureReader, chosen: Mapping[int, LineEffect]
) -> dict[int, LineEffect]:
    proposer = view.proposer
    find_exceptions(view)
    view.exceptions |= ask_about_suspect_lines(proposer, grid, figures, view.counted_rows)
    view.exceptions |= ask_about_unapproved_lines(proposer, view.counted_rows)
    # What the user has already left out, or called a return, need not be asked about.
    view.exceptions |= {row: effect for row, effect in chosen.items() if row in view.lines.rows}
    ask_about_internal_moves(view, grid)
    # A single line goes before every rule, but no guess may go before a rule of the user's.
    effects = view.exceptions
    for rule in proposer.users_rules():
        (position,) = rule.positions
        for row in list(effects):
            if tidy(view.lines.rows[row][position]) in rule.texts:
                del effects[row]
    return effects


def _header_in_file(table: LedgerTable) -> object:
    """The same for the tables of one file that have one header. One with none is like no other."""
    if not table.headings:
        return table
    return (table.at.file, *table.headings.items())
