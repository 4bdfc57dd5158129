"""What each supplier's share of a factor covers."""

import enum
import math
from collections.abc import Sequence

from cfp.base.figures import percent
from cfp.base.frozen import frozen
from cfp.builtin.iso14067.inventory.multipliers import step
from cfp.model.factor import Coverage, Factor
from cfp.units.conversion import Step


class FactorScope(enum.Enum):
    """What a supplier's figure includes, of a thing that burns or decomposes."""

    SUPPLY = enum.auto()
    """Its making alone, so that its burning or decomposing is still to be added."""
    BURNING = enum.auto()
    """Its burning alone, so that its supply is still to be added."""
    WHOLE = enum.auto()
    UNSTATED = enum.auto()
    """It does not say, and is taken for the whole."""


@frozen
class Portion:
    """The share of an amount whose factors have one scope."""

    scope: FactorScope
    share: float
    factors: tuple[Factor, ...]
    """They are weighted by their suppliers' shares already."""

    @property
    def steps(self) -> tuple[Step, ...]:
        """For what is added to these factors, and so is not weighted yet."""
        if self.share == 1:
            return ()
        return (step("supplier_share", self.share, percent(self.share, 8)),)


def by_supplier(factors: Sequence[Factor]) -> list[tuple[Factor, ...]]:
    """One group, unless the factors are suppliers' shares."""
    groups: dict[int, list[Factor]] = {}
    for factor in factors:
        groups.setdefault(factor.supplier, []).append(factor)
    return [tuple(group) for group in groups.values()]


def portions_of(factors: Sequence[Factor]) -> list[Portion]:
    """The factors of one row, gathered by what each supplier's figure covers."""
    suppliers: dict[FactorScope, list[tuple[Factor, ...]]] = {}
    for figure in by_supplier(factors):
        suppliers.setdefault(_scope(figure), []).append(figure)
    if len(suppliers) == 1:
        return [Portion(next(iter(suppliers)), 1.0, tuple(factors))]
    return [
        Portion(scope, math.fsum(figure[0].share for figure in groups), sum(groups, ()))
        for scope, groups in suppliers.items()
    ]


def _scope(factors: Sequence[Factor]) -> FactorScope:
    if is_supply(factors):
        return FactorScope.SUPPLY
    if all(factor.covers in ("combustion", "generation") for factor in factors):
        return FactorScope.BURNING
    if all(factor.covers is None for factor in factors):
        return FactorScope.UNSTATED
    return FactorScope.WHOLE


def is_supply(factors: Sequence[Factor]) -> bool:
    """Whether factors are for making a thing alone, as a supplier's file and spend are."""
    return all(
        factor.covers == "supply"
        or (not factor.covers and (factor.provenance == "supplier" or factor.tier == "screening"))
        for factor in factors
    )


def is_stack_alone(factors: Sequence[Factor], covers: Coverage) -> bool:
    """Whether factors leave out their fuel's supply: they cover only this, or are bare CO2."""
    return all(
        factor.covers == covers or (factor.gas == "CO2" and factor.covers is None)
        for factor in factors
    )
