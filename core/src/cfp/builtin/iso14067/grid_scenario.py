"""The result with a regional or residual grid factor in place of the study's (ISO 14067 7.3 l)."""

from collections.abc import Sequence

import attrs

from cfp.base.caching import cache_per_object
from cfp.base.frozen import frozen
from cfp.base.problems import Problem, StudyError
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.factor_book import FactorBook
from cfp.builtin.iso14067.inventory.user_factors import typed_factor
from cfp.model.contributions import Contribution
from cfp.model.factor import Factor
from cfp.model.footprint import Footprint
from cfp.model.library import Library
from cfp.model.stages import after_gate
from cfp.model.study import Study
from cfp.plugins.discovery import find_plugin
from cfp.units.conversion import amount_in_unit, apply
from cfp.units.quantity import GasQuantity, Quantity


@frozen(kw_only=True)
class GridCase:
    """The footprint if all power from the grid, but for that under contract, had other factors."""

    total: float
    """In kgCO2e per declared unit."""
    factors: tuple[Factor, ...]

    @property
    def label(self) -> Phrase:
        """What the total is, with the factor, and whether that covers generation alone."""
        is_partial = any(factor.covers == "generation" for factor in self.factors)
        key = "grid_scenario.other_grid_generation" if is_partial else "grid_scenario.other_grid"
        figures = [str(factor.quantity) for factor in self.factors]
        return words(key, name=self.factors[0].name, figures=figures)


def other_grid_case(footprint: Footprint) -> GridCase | None:
    """The footprint with the other grid. None where the study names none, or uses no grid power."""
    if footprint.study.settings.other_grid is None:
        return None
    from_grid = [part for part in footprint.lines if _is_from_grid(part)]
    if not from_grid:
        return None
    factors = _other_grid_of(footprint.study)
    gwp = footprint.characterization.gwp100
    per_kwh = sum(_kg_per_kwh(factor) * (gwp.of(factor.gas) or 1.0) for factor in factors)
    # A row has a line for each gas of its factor, and its power must count once.
    of_factor: dict[tuple[int, str], str] = {}
    kwh = 0.0
    for part in from_grid:
        line = part.line
        if of_factor.setdefault((id(line.row), part.stage), line.factor.key) == line.factor.key:
            used = apply(line.amount.value, line.steps) * part.share
            kwh += used * (_kwh_in_its_unit(line.factor) or 0.0)
    replaced = sum(part.value for part in from_grid)
    return GridCase(total=footprint.total - replaced + kwh * per_kwh, factors=tuple(factors))


def other_grid_problems(study: Study, library: Library) -> tuple[Problem, ...]:
    """Why the factor that `other_grid` names cannot be used, if it cannot."""
    if study.settings.other_grid is None:
        return ()
    try:
        _look_up_other_grid(study, library)
    except StudyError as error:
        at = study.settings.at.in_column("other_grid")
        return tuple(attrs.evolve(problem, at=at) for problem in error.problems)
    return ()


def _is_from_grid(part: Contribution) -> bool:
    line = part.line
    is_bought = getattr(line.row, "supply", None) not in ("own", "direct")
    is_power = line.category == "electricity" and _kwh_in_its_unit(line.factor) is not None
    return is_power and is_bought and not line.contract and not after_gate(part.stage)


def _kwh_in_its_unit(factor: Factor) -> float | None:
    per = factor.quantity.unit.per
    if per is None:
        return None
    return amount_in_unit(Quantity(1.0, per), "kWh")


def _kg_per_kwh(factor: Factor) -> float:
    return factor.quantity.kg / (_kwh_in_its_unit(factor) or 1.0)


@cache_per_object
def _other_grid_of(study: Study) -> Sequence[Factor]:
    return _look_up_other_grid(study, find_plugin(study.standard.id).library_for(study))


def _look_up_other_grid(study: Study, library: Library) -> Sequence[Factor]:
    cell = study.settings.other_grid
    if isinstance(cell, GasQuantity):
        factors: Sequence[Factor] = (typed_factor(cell, name="", source=None),)
    else:
        factors = FactorBook(study, library).find(str(cell)) or ()
    if not factors or None in map(_kwh_in_its_unit, factors):
        raise words.refusal("grid_scenario.not_a_grid", value=str(cell))
    return factors
