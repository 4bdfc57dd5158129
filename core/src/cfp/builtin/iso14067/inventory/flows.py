"""A row of flows is a link, or has a factor, or takes the default for its kind."""

import functools
from collections.abc import Sequence

from cfp.base.names import name_key, near
from cfp.base.problems import Problem, StudyError
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.alike_rows import enter_alike
from cfp.builtin.iso14067.inventory.concentration import concentration_steps
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.direct import (
    carbonate_factor,
    carbonate_of,
    gas_factor,
    is_known_emission,
    scaling_steps,
    zero_factor,
)
from cfp.builtin.iso14067.inventory.electricity import enter_electricity, is_cleaner_source
from cfp.builtin.iso14067.inventory.flow_rows import (
    GAS_KINDS,
    bridges_of_product,
    category_of,
    columns_of_other_kinds,
    is_average,
    stage_of,
)
from cfp.builtin.iso14067.inventory.freight import enter_carriage, forcing_of
from cfp.builtin.iso14067.inventory.fuel_factors import enter_fuel_with_factor
from cfp.builtin.iso14067.inventory.fuels import enter_fuel, fuel_bridges, fuel_of
from cfp.builtin.iso14067.inventory.heat import HEAT, heat_bridges
from cfp.builtin.iso14067.inventory.missing_factor import factor_advice, no_factor
from cfp.builtin.iso14067.inventory.name_lookup import (
    GivenFactors,
    fits,
    given_factors,
    linked_output,
)
from cfp.builtin.iso14067.inventory.plain_materials import PlainMaterials
from cfp.builtin.iso14067.inventory.unused_cells import review_cells
from cfp.builtin.iso14067.inventory.waste import LANDFILL_COLUMNS, enter_waste, has_default
from cfp.builtin.iso14067.inventory.water import is_tap_water, tap_water, water_bridges
from cfp.builtin.iso14067.settlement.factor_coverage import FactorScope, is_stack_alone, portions_of
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.choices import COVERAGE, KIND
from cfp.model.factor import Factor
from cfp.model.inventory import Link
from cfp.model.tables.outputs import Output
from cfp.units.conversion import Step, UnitBridge, amount_in_unit, convert

_COMBUSTION = ("carbon_content", "oxidation", "upstream")
_MOST_HINTED_PRODUCTS = 500


def enter_flows(ledger: CoreLedger, rows: Sequence[Flow]) -> None:
    """As `ledger.each(rows, enter_flow)`, but quick for many rows."""
    enter_alike(ledger, rows, enter_flow, short_cut=PlainMaterials(ledger, rows).enter)


def enter_flow(ledger: CoreLedger, row: Flow) -> None:
    """Enter the lines or the link of a row, and its carriage.

    Nothing here may depend on the row's amount, since like rows share the outcome.
    """
    ledger.flag_unused(row, columns_of_other_kinds(row))
    bridges = bridges_of(ledger, row)
    problems: list[Problem] = []
    try:
        if output := linked_output(ledger, row):
            bridges = (*bridges, *output.bridges())
            _enter_link(ledger, row, output, bridges)
        elif not is_average(row):
            enter_emissions(ledger, row, bridges)
    except StudyError as error:
        problems += error.problems
    try:
        enter_carriage(ledger, row, bridges)
    except StudyError as error:
        # A unit that converts to nothing fails both, and need be reported only once.
        for problem in error.problems:
            if all(problem.at != earlier.at for earlier in problems):
                problems.append(problem)
    if problems:
        raise StudyError(problems)


def bridges_of(ledger: CoreLedger, row: Flow) -> tuple[UnitBridge, ...]:
    """The conversions for a row: its own first, then those that its kind or name implies."""
    if row.kind == "fuel":
        return fuel_bridges(row, fuel_of(ledger.library, row.name))
    if row.kind == "heat":
        return heat_bridges(ledger, row)
    bridges = (*row.bridges(), *water_bridges(ledger, row))
    if row.kind == "waste":
        # Rejects weigh what the product does whose name they have.
        return (*bridges, *bridges_of_product(ledger.study, row.name))
    return bridges


def _enter_link(
    ledger: CoreLedger, row: Flow, output: Output, bridges: Sequence[UnitBridge]
) -> None:
    if row.kind == "electricity" and row.supply in ("grid", "contract"):
        raise words.refusal("energy.bought_but_linked", "name", name=row.name)
    ledger.flag_unused(row, (*_COMBUSTION, *LANDFILL_COLUMNS, "covers", "concentration"))
    if row.kind != "carbonate":
        ledger.flag_unused(row, ("origin",))
    ledger.append(
        Link(
            row=row,
            product=output.product,
            stage=stage_of(row),
            amount=row.quantity,
            steps=convert(row.unit, output.unit, bridges),
            credit=row.kind == "avoided",
        )
    )
    if row.kind == "carbonate":
        enter_decomposing(ledger, row, bridges)


def enter_emissions(ledger: CoreLedger, row: Flow, bridges: tuple[UnitBridge, ...]) -> None:
    """Enter the lines of a row that is no link, by its factors or else by its kind's default."""
    given = given_factors(ledger, row)
    _review_coverage(ledger, row, given.factors)
    first_line = len(ledger.lines)
    if row.kind == "electricity":
        enter_electricity(ledger, row, given.factors)
    elif row.kind == "fuel" and given.factors:
        enter_fuel_with_factor(ledger, row, given.factors, bridges)
    elif row.kind == "fuel":
        enter_fuel(ledger, row)
    elif row.kind == "carbonate" and given.factors:
        _enter_bought_carbonate(ledger, row, given.factors, bridges)
    elif row.kind == "waste" and not given.factors and (has_default(row) or not given.misfit):
        _enter_treated(ledger, row, bridges)
    else:
        ledger.flag_unused(row, (*_COMBUSTION, *LANDFILL_COLUMNS))
        _add_lines(ledger, row, given.factors or _default_factors(ledger, row, given), bridges)
    review_cells(ledger, row, ledger.lines[first_line:], has_factor=bool(given.factors))


def _add_lines(
    ledger: CoreLedger,
    row: Flow,
    factors: Sequence[Factor],
    bridges: Sequence[UnitBridge],
    steps: Sequence[Step] = (),
) -> None:
    if row.kind == "heat":
        _review_heat(ledger, row, factors, bridges)
    default_origin = "dluc" if row.kind == "land_conversion" else "fossil"
    add = functools.partial(
        ledger.add,
        row,
        row.name,
        row.quantity,
        category=category_of(row),
        stage=stage_of(row),
        bridges=bridges,
        origin=row.origin or default_origin,
    )
    forcing = forcing_of(ledger, row.factor)
    scaling = (*steps, *scaling_steps(ledger, row))
    for factor in factors:
        dilution = concentration_steps(ledger, row, factor)
        add([factor], steps=(*scaling, *dilution), aircraft=forcing is not None)
    if forcing:
        add([forcing], steps=scaling, aircraft=True, aside="radiative_forcing")


def _review_heat(
    ledger: CoreLedger, row: Flow, factors: Sequence[Factor], bridges: Sequence[UnitBridge]
) -> None:
    per = factors[0].quantity.unit.per
    lacks_state = row.unit.is_like("t") and bridges == row.bridges()
    if lacks_state and per is not None and per.is_like("GJ"):
        raise words.refusal("energy.needs_state", "pressure", name=row.name)
    if is_stack_alone(factors, "generation"):
        ledger.flag("factor.scope", "note", "coverage.heat", row, "factor")


def _review_coverage(ledger: CoreLedger, row: Flow, factors: tuple[Factor, ...]) -> None:
    """A factor that the row names counts, though it is known to be for something else."""
    if not factors:
        ledger.flag_unused(row, ("covers",))
        return
    factor = next((part for part in factors if not fits(row, part)), factors[0])
    if row.covers not in {part.covers for part in factors}:
        ledger.flag_unused(row, ("covers",))
    if factor.covers and not fits(row, factor):
        values = {"covers": COVERAGE.label(factor.covers), "kind": KIND.label(row.kind)}
        ledger.flag("factor.scope", "warning", "coverage.misfit", row, "factor", **values)
    elif row.kind == "carbonate" and (factor.gas, factor.covers) == ("CO2e", None):
        if factor.provenance != "supplier":
            ledger.flag("factor.scope", "warning", "coverage.carbonate", row, "factor")
    elif row.kind not in ("electricity", "avoided") and is_cleaner_source(factor):
        ledger.flag("electricity.contract", "warning", "energy.not_power", row, "kind")


def _enter_bought_carbonate(
    ledger: CoreLedger, row: Flow, factors: tuple[Factor, ...], bridges: Sequence[UnitBridge]
) -> None:
    """The share whose factors are for its supply alone still decomposes."""
    for portion in portions_of(factors):
        if portion.scope is not FactorScope.SUPPLY:
            _add_lines(ledger, row, portion.factors, bridges)
            continue
        # A material row of the same name has counted the making of what decomposes here.
        name = name_key(str(factors[0].name))
        is_listed = row.factor is None and name in ledger.names.materials
        if not enter_decomposing(ledger, row, bridges, portion.steps) or not is_listed:
            ledger.add(
                row,
                row.name,
                row.quantity,
                portion.factors,
                category="material",
                stage=row.stage or "raw_materials",
                bridges=bridges,
            )


def enter_decomposing(
    ledger: CoreLedger, row: Flow, bridges: Sequence[UnitBridge], steps: Sequence[Step] = ()
) -> bool:
    """The CO2 of a carbonate, by the library. False where that cannot be worked out."""
    if carbonate_of(row.name) and amount_in_unit(row.quantity, "kg", bridges) is not None:
        _add_lines(ledger, row, carbonate_factor(ledger, row), bridges, steps)
        return True
    ledger.flag("factor.scope", "warning", "coverage.cannot_decompose", row, "name")
    return False


def _enter_treated(ledger: CoreLedger, row: Flow, bridges: Sequence[UnitBridge]) -> None:
    if row.treatment in (None, "contractor"):
        key = "waste.contractor" if row.treatment else "inventory.waste_without_factor"
        raise no_factor(key, "factor", name=row.name, hint=factor_advice(ledger, row))
    enter_waste(ledger, row, bridges)


def _default_factors(ledger: CoreLedger, row: Flow, given: GivenFactors) -> tuple[Factor, ...]:
    if row.kind == "heat":
        return ledger.factors(HEAT, row, row.name)
    if row.kind == "carbonate":
        return carbonate_factor(ledger, row)
    if row.kind in GAS_KINDS and (is_known_emission(row.name) or not given.misfit):
        return gas_factor(ledger, row)
    if given.misfit:
        if row.kind == "waste":
            ledger.flag("name.kind", "error", "kinds.untreated", row, "treatment")
        else:
            ledger.flag("name.kind", "error", "kinds.not_a_gas", row, "name")
        return (zero_factor(row, words("kinds.not_counted")),)
    if (row.kind == "water" or is_tap_water(ledger, row)) and not row.unit.is_like("CNY"):
        return tap_water(ledger, row)
    raise _missing_factor(ledger, row)


def _missing_factor(ledger: CoreLedger, row: Flow) -> StudyError:
    """The refusal of a row that finds no factor. Its name may be a product's, misspelt."""
    hint = factor_advice(ledger, row)
    if ledger.factor_book.may_suggest():
        outputs = ledger.study.rows(Output)[:_MOST_HINTED_PRODUCTS]
        process = name_key(row.process)
        products = [output.product for output in outputs if name_key(output.process) != process]
        if meant := near(row.name, products, most=1):
            key = "inventory.own_product"
            return no_factor(key, "name", name=row.name, product=meant[0], hint=hint)
    return no_factor("inventory.no_factor", "factor", name=row.name, hint=hint)
