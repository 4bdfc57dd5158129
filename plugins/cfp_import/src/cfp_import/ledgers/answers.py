"""The answers to a question, each with the figures that it gives."""

import collections
import math
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import attrs

from cfp.extension import Form
from cfp.sector import Phrase, StudyError, first_few
from cfp_import.ledgers.interpreter.tallies import PERIOD_TABLES, TargetTable
from cfp_import.ledgers.proposer.plants import ALL_PLANTS
from cfp_import.ledgers.recipes.choices import Choice, Question, Topic
from cfp_import.ledgers.text.cells import format_number, round_off
from cfp_import.translations import words

_WITHOUT_FIGURES = (Topic.DOUBT, Topic.KIND, Topic.STAGE)
"""Their answers leave an amount as it is, or leave it out."""
_MOST_SHOWN = 4


class _Item(NamedTuple):
    table: TargetTable
    name: str
    unit: str


_Amounts = dict[_Item, float]


@attrs.frozen
class PossibleAnswer:
    """One way to answer a question of an import, with what the study then holds.

    Attributes:
        choice: The line to add to the mapping.
        label: The answer in words, for a button or a list.
        figures: The study's amounts with this answer, where the answers differ in them. It is
            blank if they do not, or if the files are too long to be read again for each.
    """

    choice: Choice
    label: Phrase
    figures: Phrase


def answers_to(
    question: Question, form_with: Callable[[Choice], Form] | None
) -> tuple[PossibleAnswer, ...]:
    """List the answers. The figures of each come from importing the files again with it."""
    if question.choice is None:
        return ()
    values = question.offered or [value for value, _ in question.choice.options]
    choices = [attrs.evolve(question.choice, value=value) for value in values]
    if form_with is None or question.choice.topic in _WITHOUT_FIGURES or len(choices) < 2:
        return tuple(PossibleAnswer(choice, _label(choice), figures="") for choice in choices)

    amounts_by_choice: dict[Choice, _Amounts] = {}
    for choice in choices:
        try:
            amounts_by_choice[choice] = _amounts_in(form_with(choice))
        except StudyError:
            # With this answer nothing is left to count, or the table cannot be read.
            amounts_by_choice[choice] = {}
    differing = _differing_items(amounts_by_choice.values())
    return tuple(
        PossibleAnswer(choice, _label(choice), _describe_amounts(amounts, differing))
        for choice, amounts in amounts_by_choice.items()
    )


def contrast(first: Form, second: Form) -> list[Phrase]:
    """For each of two studies, the amounts in which it differs. Empty where they agree."""
    amounts = [_amounts_in(first), _amounts_in(second)]
    differing = _differing_items(amounts)
    if not differing:
        return []
    return [_describe_amounts(of_study, differing) for of_study in amounts]


def _label(choice: Choice) -> Phrase:
    if (choice.topic, choice.value) == (Topic.PLANT, ALL_PLANTS):
        return words("options.all_plants")
    return choice.label


def _amounts_in(form: Form) -> _Amounts:
    amounts = collections.defaultdict(list)
    for table in PERIOD_TABLES:
        for row in form.tables.get(table, ()):
            if "amount" in row:
                item = _Item(table, str(row.get(table.name_column, "?")), str(row.get("unit", "")))
                amounts[item].append(float(row["amount"]))
    return {item: round_off(math.fsum(parts)) for item, parts in amounts.items()}


def _differing_items(studies: Collection[_Amounts]) -> list[_Item]:
    items = dict.fromkeys(item for amounts in studies for item in amounts)
    return [item for item in items if len({amounts.get(item) for amounts in studies}) > 1]


def _describe_amounts(amounts: _Amounts, items: Sequence[_Item]) -> Phrase:
    if not items:
        return ""
    phrases: list[Phrase] = []
    for item in items:
        if item in amounts:
            key = "page.made" if item.table is TargetTable.OUTPUTS else "page.used"
            phrases.append(
                words(key, name=item.name, amount=format_number(amounts[item]), unit=item.unit)
            )
    if not phrases:
        return words("page.nothing_counted")
    return first_few(phrases, _MOST_SHOWN)
