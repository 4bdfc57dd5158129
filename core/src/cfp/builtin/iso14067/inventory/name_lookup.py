"""What a row's name finds: one of the plant's products, or one of the user's factors.

A name only suggests. What it finds must fit the row's kind, and covers only what it covers.
"""

import attrs

from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.problems import Level
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.direct import is_its_gwp, is_known_emission
from cfp.builtin.iso14067.inventory.flow_rows import (
    GAS_KINDS,
    named_output,
    namesake,
    plain_name,
)
from cfp.builtin.iso14067.inventory.study_names import WASTE_WORDS
from cfp.builtin.iso14067.inventory.waste import has_default
from cfp.builtin.iso14067.settlement.factor_coverage import by_supplier
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.factor import Factor
from cfp.model.tables.outputs import Output
from cfp.units.quantity import GasQuantity

_UNFIT = {
    **dict.fromkeys(("material", "water", "avoided"), ("combustion", "treatment")),
    **dict.fromkeys(("fuel", "carbonate", "electricity", "heat"), ("treatment",)),
    **dict.fromkeys(GAS_KINDS, ("supply", "generation", "treatment")),
    "waste": ("supply", "combustion", "generation"),
}
"""What a factor may cover that a row of each kind is not."""


def linked_output(ledger: CoreLedger, row: Flow) -> Output | None:
    """The product that a row uses. Waste links only to a service that treats it."""
    if row.factor is not None:
        return None
    output = named_output(ledger.study, row)
    if output is None or row.kind != "waste":
        return output
    if ledger.names.is_goods(output):
        return None
    if not WASTE_WORDS.find(output.product):
        ledger.flag("name.kind", "warning", "kinds.treated_by", row, "name", by=output.process)
    return output


@frozen
class GivenFactors:
    """The factors that the user gave a row, if any fit it."""

    factors: tuple[Factor, ...] = ()
    misfit: bool = False
    """Its name finds a product or a factor that is for something else."""


def given_factors(ledger: CoreLedger, row: Flow) -> GivenFactors:
    """The row's `factor`, else the user's factor that has the row's name and fits its kind."""
    if row.factor is not None:
        return GivenFactors(_factors_in_cell(ledger, row, row.factor))
    book = ledger.factor_book
    name = row.name
    if not book.has(name):
        name = plain_name(name)
    factors = book.own(name, _UNFIT.get(row.kind, ())) or ()
    factors = _with_rows_remarks(row, _fitting_factors(row, factors))
    if not factors:
        may_misfit = row.kind in ("waste", *GAS_KINDS)
        return GivenFactors(misfit=may_misfit and bool(namesake(ledger.study, row)))
    if row.covers or all(map(_is_partial, by_supplier(factors))):
        return GivenFactors(factors)
    # Nothing says what the factor covers, and another row may have it for something else.
    if row.kind == "waste":
        return _for_waste(ledger, row, factors, is_bought=name_key(name) in ledger.names.bought)
    if row.kind in GAS_KINDS:
        return _for_gas(ledger, row, factors, is_bought=name_key(name) in ledger.names.bought)
    if row.kind in ("fuel", "carbonate") and name_key(name) in ledger.names.materials:
        return _for_supply(ledger, row, factors)
    return GivenFactors(factors)


def _factors_in_cell(ledger: CoreLedger, row: Flow, cell: GasQuantity | str) -> tuple[Factor, ...]:
    """What the row states counts, even if none of it fits the row's kind."""
    factors = None
    if isinstance(cell, str):
        factors = ledger.factor_book.find(cell, _UNFIT.get(row.kind, ()))
    factors = factors or ledger.factors(cell, row, row.name)
    factors = _with_rows_remarks(row, _fitting_factors(row, factors) or factors)
    if row.kind == "waste" and factors[0].covers is None and ledger.names.has_materials_factor(row):
        ledger.flag("name.kind", "warning", "kinds.made_again", row, "factor")
    return factors


def _is_partial(factors: tuple[Factor, ...]) -> bool:
    """Whether a supplier's figure says that it is for one step of the life cycle."""
    return any(factor.covers not in (None, "life_cycle") for factor in factors)


def _fitting_factors(row: Flow, factors: tuple[Factor, ...]) -> tuple[Factor, ...]:
    """Where only some suppliers' figures fit, the rest stay, or their share would be lost."""
    suppliers = [(figure, _fitting_of_one(row, figure)) for figure in by_supplier(factors)]
    if not any(fitting for _, fitting in suppliers):
        return ()
    return tuple(factor for figure, fitting in suppliers for factor in fitting or figure)


def _fitting_of_one(row: Flow, factors: tuple[Factor, ...]) -> tuple[Factor, ...]:
    unfit = _UNFIT.get(row.kind, ())
    if row.kind == "waste" and any(factor.covers == "treatment" for factor in factors):
        return tuple(factor for factor in factors if factor.covers == "treatment")
    return tuple(factor for factor in factors if factor.covers not in unfit)


def fits(row: Flow, factor: Factor) -> bool:
    """Whether what a factor covers is what a row of this kind stands for."""
    return factor.provenance == "supplier" or factor.covers not in _UNFIT.get(row.kind, ())


def _with_rows_remarks(row: Flow, factors: tuple[Factor, ...]) -> tuple[Factor, ...]:
    """The row's `covers` speaks for a factor that does not say, and its `proxy` for any."""
    if row.proxy:
        factors = tuple(_as_proxy(row, factor) for factor in factors)
    if row.covers is None:
        return factors
    return tuple(attrs.evolve(factor, covers=factor.covers or row.covers) for factor in factors)


def _as_proxy(row: Flow, factor: Factor) -> Factor:
    """A proposal's mark does not pass to a figure of the user's own that has taken its place."""
    if row.proposal is not None and factor.provenance in ("typed", "supplier"):
        return factor
    return attrs.evolve(factor, basis="proxy")


def _for_waste(
    ledger: CoreLedger, row: Flow, factors: tuple[Factor, ...], *, is_bought: bool
) -> GivenFactors:
    if is_bought:
        return GivenFactors(misfit=True)
    if WASTE_WORDS.find(row.name):
        return GivenFactors(factors)
    if has_default(row):
        ledger.flag("name.kind", "warning", "kinds.treatment_decides", row, "treatment")
        return GivenFactors()
    level: Level = "note" if ledger.factor_book.is_in_study(factors[0]) else "warning"
    ledger.flag("name.kind", level, "kinds.taken_for_treatment", row, "factor")
    return GivenFactors(factors)


def _for_gas(
    ledger: CoreLedger, row: Flow, factors: tuple[Factor, ...], *, is_bought: bool
) -> GivenFactors:
    is_known = is_known_emission(row.name)
    if is_bought and is_known:
        return GivenFactors()
    if is_bought:
        ledger.flag("name.kind", "warning", "kinds.taken_for_gas", row, "factor")
    elif is_known and not is_its_gwp(row.name, factors):
        ledger.flag("name.kind", "warning", "kinds.not_its_gwp", row, "factor")
    return GivenFactors(factors)


def _for_supply(ledger: CoreLedger, row: Flow, factors: tuple[Factor, ...]) -> GivenFactors:
    """A material's factor is for making it, unless a supplier's figure says more."""
    covering: list[Factor] = []
    for figure in by_supplier(factors):
        if _is_partial(figure) or (row.kind == "fuel" and figure[0].covers == "life_cycle"):
            covering += figure
        else:
            covering += (attrs.evolve(factor, covers="supply") for factor in figure)
    if tuple(covering) != factors:
        ledger.flag("name.kind", "note", f"kinds.{row.kind}_and_material", row, "factor")
    return GivenFactors(tuple(covering))
