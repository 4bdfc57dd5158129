"""A coal that weighs in the result should have its calorific value measured."""

import collections
from collections.abc import Iterator

from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.contributions import Contribution
from cfp.model.footprint import Footprint
from cfp.model.formats import Edition
from cfp.model.inventory import Line

_SIGNIFICANT = 0.1
_OF_FUELS = ("combustion", "fuel_supply")
_COALS = (
    "anthracite",
    "bituminous",
    "lignite",
    "washed_coal",
    "other_washed_coal",
    "briquette",
    "other_coal_products",
)
_CARBON_KEYS = tuple(f"fuel:{coal}:CO2:" for coal in _COALS)


def check_calorific_value(footprint: Footprint) -> Iterator[Finding]:
    """The published defaults for bituminous coal alone are 26 % apart."""
    if footprint.study.edition is Edition.V1_1:
        return
    fuels = [part for part in footprint.lines if part.line.category in _OF_FUELS]
    on_default = {part.at for part in fuels if _takes_default_ncv(part.line)}
    by_name: dict[str, list[Contribution]] = collections.defaultdict(list)
    for part in fuels:
        if part.at in on_default:
            by_name[name_key(str(part.line.name))].append(part)
    for parts in by_name.values():
        size = sum(abs(part.value) for part in parts)
        if size > _SIGNIFICANT * footprint.gross:
            largest = max(parts, key=lambda part: abs(part.value))
            yield words.finding(
                "factor.default",
                "warning",
                "rivals.measure_coal",
                largest.at.in_column("ncv"),
                name=largest.line.name,
                share=percent(size / footprint.gross),
            )


def _takes_default_ncv(line: Line) -> bool:
    """Whether it is a coal's CO2 by its heat, with the amount a mass and no measured value."""
    row = line.row
    if not isinstance(row, Flow) or not line.factor.key.startswith(_CARBON_KEYS):
        return False
    per = line.factor.quantity.unit.per
    is_by_heat = per is not None and per.is_like("GJ")
    return is_by_heat and row.ncv is None and not row.unit.is_like("GJ")
