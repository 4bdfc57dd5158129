"""Documents that are not yet approved, beside others that are. Their goods may not have moved."""

from collections.abc import Callable, Iterator

from cfp_import.ledgers.interpreter.grid import DataLines
from cfp_import.ledgers.proposer.line_rules import RuleProposer
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.options import LEAVE_OUT
from cfp_import.ledgers.recipes.recipe import LineEffect, Recipe
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import DASHES, format_rows, tidy
from cfp_import.ledgers.text.vocabulary import mentions, spells
from cfp_import.translations import words

_Group = tuple[str, list[int]]
"""How a mapping names some rows, and those rows."""


def ask_about_unapproved_lines(
    proposer: RuleProposer, counted: Callable[[list[int]], list[int]]
) -> dict[int, LineEffect]:
    """Ask about such lines, and return those that the user leaves out.

    Until then they count as their other cells say. `counted` picks the rows that bear on a sum.
    """
    recipe = proposer.recipe
    left_out: dict[int, LineEffect] = {}
    groups = (*_by_status(recipe, proposer.lines), *_by_approver(recipe, proposer.lines))
    for subject, candidates in groups:
        rows = counted(candidates)
        if not rows:
            continue
        value = proposer.decisions.ask(
            Topic.MOVEMENT,
            proposer.table.label,
            subject,
            words.problem(
                "asking.unapproved", proposer.table.place(rows[0]), rows=format_rows(rows)
            ),
            offered=(proposer.usual_effect, LEAVE_OUT),
            marks_study=True,
        )
        if value == LEAVE_OUT:
            left_out |= dict.fromkeys(rows, LineEffect.LEAVE_OUT)
    return left_out


def _by_status(recipe: Recipe, lines: DataLines) -> Iterator[_Group]:
    for position in recipe.positions(ColumnRole.STATUS):
        statuses = set(lines.column(position))
        waiting = {cell for cell in statuses if mentions("lines.provisional", tidy(cell))}
        if waiting == statuses:
            # A plant that approves nothing in its system still moves goods.
            continue
        for status in sorted(waiting, key=tidy):
            rows = [row for row, cells in lines.rows.items() if cells[position] == status]
            yield f"{recipe.columns[position].header}: {tidy(status)}", rows


def _by_approver(recipe: Recipe, lines: DataLines) -> Iterator[_Group]:
    document = recipe.position(ColumnRole.DOCUMENT)
    if document is None or recipe.positions(ColumnRole.STATUS):
        return
    for position, column in recipe.columns.items():
        if not spells("headers.approver", column.header):
            continue
        # A report may print the head of a document on its first line alone.
        approved = {
            cells[document]
            for cells in lines.rows.values()
            if cells[position] != "" and cells[position] not in DASHES
        }
        if approved:
            approved.add("")
            rows = [row for row, cells in lines.rows.items() if cells[document] not in approved]
            yield f"{column.header}: —", rows
