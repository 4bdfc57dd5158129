"""Which of a factor's dated rows count. A name takes one year's figure."""

from collections.abc import Callable, Hashable, Sequence

from cfp.base.frozen import frozen
from cfp.model.factor import Factor
from cfp.units.gases import CO2E


@frozen
class FactorFigure:
    """One row of a factor."""

    factor: Factor
    component: str = ""

    @property
    def subject(self) -> Hashable:
        """Equal for rows that give the same thing."""
        factor = self.factor
        return factor.gas, factor.origin or "fossil", factor.covers, self.component


def series_of(dated: Sequence[FactorFigure]) -> list[list[FactorFigure]]:
    """The groups that each take their own year, and then add up.

    Rows of different years add up only where they cannot be two figures for one thing: each names
    a component, or each is for a gas and none is the CO2e that might hold the others.
    """
    # A figure for treating a thing is never added to one for making it.
    groups = _group_by(dated, lambda figure: figure.factor.covers == "treatment")
    components = [component for group in groups for component in _by_component(group)]
    return [series for component in components for series in _by_gas(component)]


def _by_component(figures: list[FactorFigure]) -> list[list[FactorFigure]]:
    if all(figure.component for figure in figures):
        return _group_by(figures, lambda figure: figure.component)
    return [figures]


def _by_gas(figures: list[FactorFigure]) -> list[list[FactorFigure]]:
    if all(figure.factor.gas != CO2E for figure in figures):
        return _group_by(figures, lambda figure: figure.factor.gas)
    return [figures]


def _group_by(
    figures: Sequence[FactorFigure], key: Callable[[FactorFigure], Hashable]
) -> list[list[FactorFigure]]:
    groups: dict[Hashable, list[FactorFigure]] = {}
    for figure in figures:
        groups.setdefault(key(figure), []).append(figure)
    return list(groups.values())


def nearest_year(years: Sequence[int] | set[int], wanted: int) -> int:
    """The year that is nearest to the one wanted, and the earlier of two that are as near."""
    return min(years, key=lambda year: (abs(year - wanted), year))


def is_ambiguous(undated: FactorFigure, dated: Sequence[FactorFigure]) -> bool:
    """Whether a row with no year gives what rows of several years give too."""
    return len({figure.factor.year for figure in dated if figure.subject == undated.subject}) > 1


def may_be_lost(passed_over: FactorFigure, chosen: Sequence[FactorFigure]) -> bool:
    """Whether another year's row is plainly for something that the chosen rows leave out."""
    old = passed_over.factor
    new = [figure.factor for figure in chosen]
    if (old.origin or "fossil") not in {factor.origin or "fossil" for factor in new}:
        return True
    if old.gas != CO2E and {old.gas, CO2E}.isdisjoint(factor.gas for factor in new):
        return True
    components = {figure.component for figure in chosen}
    if passed_over.component and {passed_over.component, ""}.isdisjoint(components):
        return True
    steps = ("supply", "combustion")
    other_steps = set(steps) - {old.covers}
    return old.covers in steps and all(factor.covers in other_steps for factor in new)
