"""What only the sums of a first run can suggest: the signs, and figures that are readings."""

import itertools
from collections.abc import Sequence

import attrs

from cfp_import.ledgers.interpreter.counting import effects_of
from cfp_import.ledgers.interpreter.figures import Figures
from cfp_import.ledgers.interpreter.tallies import Source, Tally
from cfp_import.ledgers.proof.relations import Form, Relation
from cfp_import.ledgers.recipes.choices import Decisions, Topic
from cfp_import.ledgers.recipes.recipe import READINGS, Effect, Recipe, Role, Signs
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.translations import words

_MANY_DAYS = 12


def signs_of(source: Source, relations: Sequence[Relation], decisions: Decisions) -> Signs:
    """Whether the table writes what leaves the store with a minus sign, as SAP does."""
    table = source.table
    issues = [tally for tally, effect in effects_of(source).items() if effect is Effect.ISSUE]
    lines = sum(len(tally.rows) for tally in issues if tally.amount or tally.negative)
    negatives = sum(len(tally.negative_rows) for tally in issues)
    is_two_sided = any(tally.side is Role.RECEIVED for tally in source.tallies)
    is_typed = is_two_sided or any(tally.line.effect is not Effect.BY_COLUMN for tally in issues)
    may_be_mixed = (
        not is_typed
        and mentions("titles.both_ways", table.description)
        and not _is_of_issues(table.texts[0])
        and any(tally.side in (Role.AMOUNT, Role.WEIGHT) for tally in issues)
    )
    if not negatives and not may_be_mixed:
        return Signs(decisions.stated(Topic.SIGNS, table.label) or Signs.POSITIVE)

    read = {position for tally in issues for position in tally.positions}
    runs_a_balance = any(r.form is Form.RUNNING and read == set(r.operands) for r in relations)
    is_mostly_negative = 2 * negatives > lines
    has_receipts = any(tally.line.effect is Effect.RECEIPT for tally in source.tallies)
    is_signed_stock = runs_a_balance and source.recipe.positions(Role.CLOSING) and not is_typed
    if (
        negatives == lines
        or ((is_typed or has_receipts) and is_mostly_negative)
        or (negatives and is_signed_stock)
    ):
        found = Signs.NEGATIVE
    elif is_typed or not (may_be_mixed or is_mostly_negative or _outweigh(issues, negatives)):
        found = Signs.POSITIVE
    else:
        problem = words.problem("asking.signs", table.at, negatives=negatives, lines=lines)
        value = decisions.ask(Topic.SIGNS, table.label, "", problem, blocking=True)
        return Signs(value or Signs.POSITIVE)
    return Signs(decisions.decide(Topic.SIGNS, table.label, "", found, words(f"reasons.{found}")))


def _is_of_issues(title: str) -> bool:
    """The title in the sheet goes before the name of its file."""
    return mentions("titles.issue", title) and not mentions("titles.both_ways", title)


def _outweigh(issues: Sequence[Tally], negatives: int) -> bool:
    """Whether the negative lines are too much to be returns."""
    back = sum(abs(tally.negative * tally.size / tally.amount) for tally in issues if tally.amount)
    return negatives > 2 and back > sum(tally.size for tally in issues)


def are_readings(source: Source, figures: Figures, decisions: Decisions) -> bool:
    """A meter's figures that rise every month may be its readings, whatever their header."""
    table = source.table
    if source.recipe.positions(*READINGS) or not source.tallies:
        return False
    if decisions.given(Topic.FIGURES, table.label):
        return decisions.stated(Topic.FIGURES, table.label) == "readings"
    if Effect.TOTAL in source.recipe.other_rows.values() or source.recipe.positions(Role.TOTAL):
        return False
    if source.by_day:
        if not all(_only_rises(tally, figures) for tally in source.tallies):
            return False
        reason = words("reasons.rising")
        return decisions.decide(Topic.FIGURES, table.label, "", "readings", reason) == "readings"
    is_titled = mentions("titles.readings", table.description)
    for tally in source.tallies:
        values = [amount for _, amount in sorted(tally.months.items())]
        steps = [round(after - before, 9) for before, after in itertools.pairwise(values)]
        is_long = tally.cells == len(values) > (2 if is_titled else 7)
        if is_long and min(steps) > 0 and (is_titled or len(set(steps)) > 1):
            problem = words.problem("asking.figures", table.at, name=tally.name)
            return decisions.require(Topic.FIGURES, table.label, "", problem) == "readings"
    return False


def _only_rises(tally: Tally, figures: Figures) -> bool:
    """No use rises on each of a dozen days, and by steps that differ."""
    if not tally.is_metered or len(tally.rows) < _MANY_DAYS:
        return False
    position = min(tally.positions)
    rows = tally.source.table.sheet.rows
    values = figures.column([rows[row][position] for row in tally.rows])
    steps = {after - before for before, after in itertools.pairwise(filter(None, values))}
    return len(steps) > _MANY_DAYS / 2 and (min(steps) >= 0 or max(steps) <= 0)


def as_readings(recipe: Recipe) -> Recipe:
    columns = dict(recipe.columns)
    amounts = []
    for amount in recipe.amounts:
        positions: dict[Role, int] = {}
        for role, position in amount.positions.items():
            read = role if role is Role.MULTIPLIER else Role.READING
            positions[read] = position
            columns[position] = attrs.evolve(columns[position], role=read)
        amounts.append(attrs.evolve(amount, positions=positions))
    return attrs.evolve(recipe, columns=columns, amounts=tuple(amounts))
