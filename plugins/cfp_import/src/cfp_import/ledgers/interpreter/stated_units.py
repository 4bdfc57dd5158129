"""The unit of a figure, which its cell, its line, its header or the title may state."""

from cfp_import.ledgers.recipes.recipe import AmountColumns, Recipe
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.units import MULTIPLES, is_money, is_unit_like, unit_identity
from cfp_import.ledgers.text.vocabulary import spelling


def stated_units(
    recipe: Recipe, amount: AmountColumns, side: ColumnRole, *, in_cell: str, in_line: str
) -> list[str]:
    """List a figure's one unit, which may be blank, or all that are stated if they disagree."""
    in_header = _unit_in_header(recipe, amount, side)
    myriad = spelling("myriad")
    if in_cell == myriad:
        # The figure has its own 万, which a unit such as 万kWh would apply twice.
        units = stated_units(recipe, amount, side, in_cell="", in_line=in_line)
        if units[0].startswith(myriad):
            return [in_cell, *units]
        return units
    if in_header in MULTIPLES:
        return [in_header + (in_cell or in_line or recipe.unit)]

    is_weight = side in (ColumnRole.WEIGHT, ColumnRole.GROSS)
    is_of_count = is_weight and (len(amount.positions) > 1 or not is_unit_like(in_line, "kg"))
    if in_header and (is_of_count or amount.item or side is ColumnRole.RATE):
        # The line's unit is then that of another of its figures.
        in_line = ""
    units = [text for text in (in_cell, in_line, in_header) if text]
    if len(set(map(unit_identity, units))) > 1 and not any(map(is_money, units)):
        return units
    return units[:1] or [recipe.unit]


def _unit_in_header(recipe: Recipe, amount: AmountColumns, side: ColumnRole) -> str:
    """That of its own column, or else of another that it is added up or compared with."""
    roles = [side]
    if side is not ColumnRole.WEIGHT:
        roles += [
            role for role in amount.positions if role not in (ColumnRole.WEIGHT, ColumnRole.RATE)
        ]
    columns = [recipe.columns[amount.positions[role]] for role in roles if role in amount.positions]
    return next((column.unit for column in columns if column.unit), "")
