"""Two plants in one file are not one, whether a column, headings or headers name them."""

import re
from collections.abc import Collection

import attrs

from cfp.sector import name_key
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.recipe import LineEffect, Recipe, TableContents
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.vocabulary import spells, word_in
from cfp_import.translations import words

ALL_PLANTS = "all"


@attrs.frozen
class PlantChooser:
    """Asks which of a table's plants the study is of, and picks out the others."""

    table: LedgerTable
    label: str
    """How a mapping names the table."""
    decisions: Decisions

    def others(self, plants: Collection[str], *, has_whole: bool = False) -> list[str]:
        """List the plants that the study is not of. The table waits for the answer.

        `has_whole` says that one of them is the sum of the others, so that all would count twice.
        """
        if len(plants) < 2 and not (plants and self.decisions.given(Topic.PLANT, self.label)):
            return []
        problem = words.problem("asking.plant", self.table.at, plants=list(plants))
        offered = list(plants)
        if not has_whole:
            offered.append(ALL_PLANTS)
        value = self.decisions.require(Topic.PLANT, self.label, "", problem, offered)
        if spells("titles.everything", value):
            return []
        chosen = {name_key(part) for part in (value, *re.split("[;；]", value))}
        others = [plant for plant in plants if name_key(plant) not in chosen]
        if len(others) == len(plants) > 1:
            raise words.refusal("mapping.unknown_value", value=value, known=list(offered))
        return others

    def lines_of_others(self, recipe: Recipe, rows: Collection[int]) -> dict[int, LineEffect]:
        """Pick the rows that stand under the heading of another plant."""
        headings = {
            row: heading.cells[ColumnRole.PLANT]
            for row, heading in recipe.headings.items()
            if heading.cells.get(ColumnRole.PLANT)
        }
        others = self.others(dict.fromkeys(headings.values()))
        if not others:
            return {}
        effects = {}
        plant = ""
        for row in sorted({*rows, *headings}):
            plant = headings.get(row, plant)
            if plant in others and row in rows:
                effects[row] = LineEffect.OTHER_PLANT
        return effects

    def without_columns_of_others(self, recipe: Recipe) -> Recipe:
        """Drop other plants' columns, and with them any that names no plant and may be of all."""
        named = [word_in("names.plant", amount.item) for amount in recipe.amounts]
        plants = dict.fromkeys(filter(None, named))
        if len(plants) < 2 or recipe.holds is TableContents.SALES:
            return recipe
        others = self.others(plants)
        if not others:
            return recipe
        kept = []
        unused = recipe.positions(ColumnRole.TOTAL)
        for amount, plant in zip(recipe.amounts, named, strict=True):
            if plant and plant not in others:
                kept.append(amount)
            else:
                unused += amount.positions.values()
        columns = dict(recipe.columns)
        for position in unused:
            columns[position] = attrs.evolve(columns[position], role=ColumnRole.UNUSED)
        return attrs.evolve(recipe, columns=columns, amounts=tuple(kept))
