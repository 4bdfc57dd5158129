"""What only the sums of a first run can suggest: the signs, and figures that are readings."""

import itertools
from collections.abc import Sequence

import attrs

from cfp_import.ledgers.interpreter.counting import effects_of
from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.interpreter.tallies import SourceTable, Tally, total_size
from cfp_import.ledgers.proof.relations import Relation, RelationForm
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.options import MeterFigures
from cfp_import.ledgers.recipes.recipe import LineEffect, Recipe, Signs
from cfp_import.ledgers.recipes.roles import READINGS, ColumnRole
from cfp_import.ledgers.text.units import scale_of
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.translations import words

_MANY_DAYS = 12
# So many months in a row must rise before the user is asked whether they are readings.
_RISING_MONTHS = 8
_RISING_MONTHS_IF_TITLED = 3


def signs_of(source: SourceTable, relations: Sequence[Relation], decisions: Decisions) -> Signs:
    """Decide whether the table writes what leaves the store with a minus sign, as SAP does."""
    table = source.table
    issues = [tally for tally, effect in effects_of(source).items() if effect is LineEffect.ISSUE]
    lines = sum(len(tally.rows) for tally in issues if tally.amount or tally.negative)
    negatives = sum(len(tally.negative_rows) for tally in issues)
    is_two_sided = any(tally.side is ColumnRole.RECEIVED for tally in source.tallies)
    is_typed = is_two_sided or any(
        tally.line.effect is not LineEffect.BY_COLUMN for tally in issues
    )
    may_be_mixed = (
        not is_typed
        and mentions("titles.both_ways", table.description)
        and not _is_of_issues(table.title)
        and any(tally.side in (ColumnRole.AMOUNT, ColumnRole.WEIGHT) for tally in issues)
    )
    if not negatives and not may_be_mixed:
        return Signs(decisions.stated(Topic.SIGNS, table.label) or Signs.POSITIVE)

    is_mostly_negative = 2 * negatives > lines
    has_receipts = any(tally.line.effect is LineEffect.RECEIPT for tally in source.tallies)
    if negatives == lines or (is_mostly_negative and (is_typed or has_receipts)):
        guess = Signs.NEGATIVE
    elif is_typed:
        guess = Signs.POSITIVE
    elif negatives and _is_change_of_stock(source, issues, relations):
        guess = Signs.NEGATIVE
    elif may_be_mixed or is_mostly_negative or _are_too_much_for_returns(issues, negatives):
        problem = words.problem("asking.signs", table.at, negatives=negatives, lines=lines)
        value = decisions.ask(Topic.SIGNS, table.label, "", problem, blocking=True)
        return Signs(value or Signs.POSITIVE)
    else:
        guess = Signs.POSITIVE
    return Signs(decisions.decide(Topic.SIGNS, table.label, "", guess, words(f"reasons.{guess}")))


def _is_change_of_stock(
    source: SourceTable, issues: Sequence[Tally], relations: Sequence[Relation]
) -> bool:
    """Whether the column of amounts is all that moves a running balance."""
    positions = {position for tally in issues for position in tally.positions}
    return bool(source.recipe.positions(ColumnRole.CLOSING)) and any(
        relation.form is RelationForm.RUNNING and positions == set(relation.operands)
        for relation in relations
    )


def _is_of_issues(title: str) -> bool:
    """The title in the sheet goes before the name of its file."""
    return mentions("titles.issue", title) and not mentions("titles.both_ways", title)


def _are_too_much_for_returns(issues: Sequence[Tally], negatives: int) -> bool:
    """Whether the negative lines outweigh what is left once they are taken off."""
    returned = sum(abs(tally.negative) * scale_of(tally.unit) for tally in issues if tally.amount)
    return negatives > 2 and returned > total_size(issues)


def are_readings(source: SourceTable, figures: FigureReader, decisions: Decisions) -> bool:
    """Decide whether figures that keep rising are a meter's readings, whatever their header."""
    if source.recipe.positions(*READINGS) or not source.tallies:
        return False
    return _decide_figures(source, figures, decisions) == MeterFigures.READINGS


def _decide_figures(source: SourceTable, figures: FigureReader, decisions: Decisions) -> str:
    table = source.table
    if chosen := decisions.stated(Topic.FIGURES, table.label):
        return chosen
    # Nobody adds up readings.
    if LineEffect.TOTAL in source.recipe.other_rows.values() or source.recipe.positions(
        ColumnRole.TOTAL
    ):
        return MeterFigures.AMOUNTS
    if source.by_day:
        if not all(_only_rises(tally, figures) for tally in source.tallies):
            return MeterFigures.AMOUNTS
        reason = words("reasons.rising")
        return decisions.decide(Topic.FIGURES, table.label, "", MeterFigures.READINGS, reason)
    is_titled = mentions("titles.readings", table.description)
    for tally in source.tallies:
        if _rises_each_month(tally, is_titled=is_titled):
            problem = words.problem("asking.figures", table.at, name=tally.name)
            return decisions.require(Topic.FIGURES, table.label, "", problem)
    return MeterFigures.AMOUNTS


def _rises_each_month(tally: Tally, *, is_titled: bool) -> bool:
    """`is_titled` says that the title speaks of readings, so that less evidence is needed."""
    amounts = [amount for _, amount in sorted(tally.months.items())]
    fewest = _RISING_MONTHS_IF_TITLED if is_titled else _RISING_MONTHS
    if tally.cells != len(amounts) or len(amounts) < fewest:
        return False
    steps = {round(after - before, 9) for before, after in itertools.pairwise(amounts)}
    return min(steps) > 0 and (is_titled or len(steps) > 1)


def _only_rises(tally: Tally, figures: FigureReader) -> bool:
    """No use rises on each of a dozen days, and by steps that differ."""
    if not tally.is_metered or len(tally.rows) < _MANY_DAYS:
        return False
    values = figures.column(list(tally.source.table.cells_at(min(tally.positions), tally.rows)))
    steps = {after - before for before, after in itertools.pairwise(filter(None, values))}
    return len(steps) > _MANY_DAYS / 2 and (min(steps) >= 0 or max(steps) <= 0)


def as_readings(recipe: Recipe) -> Recipe:
    """Change a recipe so that each of its amounts is a meter's reading."""
    columns = dict(recipe.columns)
    amounts = []
    for amount in recipe.amounts:
        positions: dict[ColumnRole, int] = {}
        for role, position in amount.positions.items():
            new_role = role if role is ColumnRole.MULTIPLIER else ColumnRole.READING
            positions[new_role] = position
            columns[position] = attrs.evolve(columns[position], role=new_role)
        amounts.append(attrs.evolve(amount, positions=positions))
    return attrs.evolve(recipe, columns=columns, amounts=tuple(amounts))
