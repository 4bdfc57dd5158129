"""From a table to its recipe, step by step. At each step the user's choice goes first."""

import collections
from collections.abc import Callable, Sequence

import attrs

from cfp.sector import Phrase
from cfp_import.ledgers.interpreter.figures import Figures
from cfp_import.ledgers.interpreter.grid import Grid
from cfp_import.ledgers.proof.relations import Relation
from cfp_import.ledgers.proposer.approvals import unapproved_lines
from cfp_import.ledgers.proposer.arithmetic import numeric_positions, relations_in
from cfp_import.ledgers.proposer.bills import with_levels
from cfp_import.ledgers.proposer.column_draft import Draft
from cfp_import.ledgers.proposer.column_roles import ColumnProposer
from cfp_import.ledgers.proposer.line_exceptions import SingleLines
from cfp_import.ledgers.proposer.line_rules import RuleProposer, chosen_effect
from cfp_import.ledgers.proposer.non_data_rows import with_other_rows
from cfp_import.ledgers.proposer.plants import PlantChooser
from cfp_import.ledgers.proposer.record_kind import (
    has_items_beside_output,
    has_materials,
    has_only_purchases,
    holds_of,
    is_bill,
    is_of_returns,
    is_of_sales,
)
from cfp_import.ledgers.proposer.suspect_lines import suspect_lines
from cfp_import.ledgers.proposer.titles import titled_span, with_title
from cfp_import.ledgers.recipes.choices import Decisions, Topic, UnreadableError
from cfp_import.ledgers.recipes.edits import line_mark, row_ranges, size_mark
from cfp_import.ledgers.recipes.known_layouts import KnownLayout, layout_for
from cfp_import.ledgers.recipes.recipe import AMOUNTS, ASIDE, Effect, Heading, Holds, Recipe, Role
from cfp_import.ledgers.tables import Table
from cfp_import.ledgers.text.cells import tidy
from cfp_import.ledgers.text.dates import DateOrder, Span, day_of, needs_order, span_of
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.translations import words

_ALL_LINES = "*"


@attrs.define
class Proposal:
    """A recipe, with what it rests on. It is as far as it got where a question stopped it."""

    table: Table
    recipe: Recipe
    columns_label: str
    layout: KnownLayout | None = None
    relations: Sequence[Relation] = ()
    numeric: Sequence[int] = ()
    """The columns of figures."""
    is_of_purchases: bool = False
    stand_in: Holds | None = None


class Proposer:
    def __init__(self, tables: Sequence[Table], period: Span, decisions: Decisions) -> None:
        self._period = period
        self._decisions = decisions
        self._alike: dict[object, list[Table]] = collections.defaultdict(list)
        """The tables of one file that have one header, such as a sheet for each month."""
        for table in tables:
            self._alike[_header_in_file(table)].append(table)
        self._headers = collections.Counter(_header(table) for table in tables)
        self._relations: dict[object, list[Relation]] = {}

    def begin(self, table: Table) -> Proposal:
        """What can be said without looking at the lines."""
        recipe = Recipe(
            holds=Holds.LEAVE_OUT,
            header_rows=table.header_rows,
            first_row=min(table.body, default=0),
            last_row=max(table.body, default=0),
            columns=table.headings,
        )
        return Proposal(table, recipe, self._alike[_header_in_file(table)][0].label)

    def time_of(self, table: Table) -> Span | None:
        """Of the lines that have no date."""
        given = self._decisions.stated(Topic.TIME, table.label)
        if not given:
            return titled_span(table)
        if span := span_of(given) or span_of(given.replace("/", "~")):
            return span
        raise words.refusal("mapping.not_a_time", table.at, value=given)

    def add_columns(self, proposal: Proposal) -> None:
        table = proposal.table
        proposal.layout = layout_for(_header(table))
        draft, amounts = ColumnProposer(
            table,
            proposal.columns_label,
            proposal.layout,
            self._relations_of,
            is_one_of_a_series=self._headers[_header(table)] > 1,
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
        span = self.time_of(table)
        read = [draft.header(position) for position in draft.positions(*AMOUNTS)]
        if span and (draft.is_year_to_date or mentions("headers.since_january", " ".join(read))):
            span = Span(span.first.replace(month=1, day=1), span.last)
        proposal.recipe = recipe = self._with_range(
            with_title(recipe, table, span, self._period), table
        )
        if name := self._decisions.stated(Topic.ITEM, table.label):
            title = Heading({**recipe.title.cells, Role.NAME: name}, recipe.title.span)
            proposal.recipe = attrs.evolve(recipe, title=title)
        if draft.open or draft.rivals:
            raise UnreadableError
        if amounts:
            self._add_holds(proposal, draft)
            plants = PlantChooser(table, proposal.columns_label, self._decisions)
            proposal.recipe = plants.without_columns_of_others(proposal.recipe)

    def add_lines(self, proposal: Proposal, grid: Grid) -> None:
        table = proposal.table
        recipe = attrs.evolve(proposal.recipe, date_order=self._date_order(proposal, grid))
        recipe = with_other_rows(recipe, grid, self._period)
        chosen = self._chosen_lines(table)
        # A total that is left out is only no longer compared.
        other_rows = {
            row: chosen.get(row, effect)
            for row, effect in recipe.other_rows.items()
            if chosen.get(row, Effect.LEAVE_OUT) is Effect.LEAVE_OUT
        }
        proposal.recipe = recipe = attrs.evolve(recipe, other_rows=other_rows)

        lines = grid.lines(recipe)
        proposer = RuleProposer(
            table, recipe, lines, proposal.columns_label, self._decisions, proposal.is_of_purchases
        )
        recipe = attrs.evolve(recipe, rules=proposer.rules(), categories=proposer.categories())
        if is_of_returns(table) and not recipe.positions(Role.MOVEMENT, Role.ISSUED, Role.USED):
            recipe = attrs.evolve(recipe, otherwise=proposer.decide(_ALL_LINES, Effect.RETURN))
        figures = Figures(table, recipe)
        finder = SingleLines(proposer, recipe, figures)
        single_lines = finder.find()
        single_lines |= suspect_lines(proposer, grid, figures, finder.counted_rows)
        single_lines |= unapproved_lines(proposer, finder.counted_rows)
        for rule in proposer.users_rules():
            ruled = (
                row
                for row in single_lines
                if tidy(lines.rows[row][rule.positions[0]]) in rule.texts
            )
            for row in list(ruled):
                del single_lines[row]
        recipe = attrs.evolve(recipe, single_lines=single_lines | chosen)
        if recipe.is_bill:
            recipe = with_levels(recipe, table, lines, figures, self._decisions)
        proposal.recipe = recipe

    def _relations_of(self, draft: Draft) -> list[Relation]:
        key = _header_in_file(draft.table)
        if key not in self._relations:
            self._relations[key] = relations_in(self._alike[key], draft)
        return [r for r in self._relations[key] if draft.columns.keys() >= {*r.positions, *r.keys}]

    def _add_holds(self, proposal: Proposal, draft: Draft) -> None:
        table = proposal.table
        found = holds_of(table, draft.columns)
        reason: Phrase = words("reasons.title")
        if is_of_sales(draft):
            found = Holds.SALES
        elif proposal.layout and proposal.layout.holds and found is not Holds.SALES:
            found = proposal.layout.holds
            reason = proposal.layout.title
        elif found is Holds.OUTPUTS and has_materials(draft):
            found = Holds.CONSUMPTION
        elif found is Holds.OUTPUTS and has_items_beside_output(draft):
            found = Holds.MIXED
        elif found is Holds.CONSUMPTION and has_only_purchases(draft):
            found = Holds.PURCHASES
        proposal.is_of_purchases = found is Holds.PURCHASES
        proposal.stand_in = found if found in ASIDE else None
        if found not in ASIDE or self._decisions.given(Topic.HOLDS, table.label):
            # Whether a table that lies aside counts is decided once the others are read.
            found = Holds(self._decisions.decide(Topic.HOLDS, table.label, "", found, reason))
        proposal.is_of_purchases &= found in (Holds.PURCHASES, Holds.CONSUMPTION, Holds.MIXED)
        proposal.recipe = attrs.evolve(proposal.recipe, holds=found)

    def _with_range(self, recipe: Recipe, table: Table) -> Recipe:
        for subject in (size_mark(table.whole_sheet), ""):
            if value := self._decisions.stated(Topic.ROWS, table.label, subject):
                rows = row_ranges(value, table.at)
                if len(rows) > 1:
                    raise words.refusal("mapping.not_rows", table.at, value=value)
                return attrs.evolve(recipe, first_row=rows[0][0], last_row=rows[0][-1])
        return recipe

    def _chosen_lines(self, table: Table) -> dict[int, Effect]:
        chosen: dict[int, Effect] = {}
        for subject in self._decisions.subjects(Topic.LINE, table.label):
            number = subject.partition(":")[0].strip()
            row = int(number) if number.isdecimal() else 0
            marks = (str(row), tidy(line_mark(table.whole_sheet, row)))
            if row in table.body and tidy(subject) in marks:
                value = self._decisions.stated(Topic.LINE, table.label, subject)
                chosen.setdefault(row, chosen_effect(value))
        return chosen

    def _date_order(self, proposal: Proposal, grid: Grid) -> DateOrder | None:
        """Asked about only where it decides which lines are in the period."""
        table = proposal.table
        position = proposal.recipe.dated
        if position is None:
            return None
        cells = list(
            filter(needs_order, dict.fromkeys(row[position] for row in grid.rows.values()))
        )
        if not cells:
            return None
        if given := self._decisions.stated(Topic.DATES, table.label):
            return DateOrder(given)
        spans = {order: [grid.day(cell, order) for cell in cells] for order in DateOrder}
        fewest = min(own.count(None) for own in spans.values())
        fitting = [order for order, own in spans.items() if own.count(None) == fewest]
        for cell in cells:
            if len(set(map(self._is_inside(cell), fitting))) > 1:
                readings = [str(day_of(cell, order)) for order in fitting]
                problem = words.problem("asking.dates", table.at, value=cell, readings=readings)
                return DateOrder(
                    self._decisions.require(Topic.DATES, table.label, "", problem, fitting)
                )
        return max(fitting, key=lambda order: len({s.first.month for s in spans[order] if s}))

    def _is_inside(self, cell: object) -> Callable[[DateOrder], bool]:
        return lambda order: bool((span := day_of(cell, order)) and self._period.holds(span))


def _header(table: Table) -> tuple[str, ...]:
    return tuple(column.header for column in table.headings.values())


def _header_in_file(table: Table) -> object:
    """A table with no header is like no other."""
    return (table.at.file, *table.headings.items()) if table.headings else table
