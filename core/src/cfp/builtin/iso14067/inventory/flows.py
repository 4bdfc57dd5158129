"""A row of flows is a link, or has a factor, or takes the default for its kind."""

import functools
import operator
from collections.abc import Callable, Sequence

from cfp.base.caching import per_class
from cfp.base.names import name_key, near
from cfp.base.problems import Problem, StudyError
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.concentration import concentration_steps
from cfp.builtin.iso14067.inventory.direct import (
    carbonate_factor,
    carbonate_of,
    gas_factor,
    is_known_emission,
    nothing,
    scaling_steps,
)
from cfp.builtin.iso14067.inventory.electricity import enter_electricity, is_cleaner_source
from cfp.builtin.iso14067.inventory.factor_book import written_factor
from cfp.builtin.iso14067.inventory.flow_rows import (
    GAS_KINDS,
    category_of,
    columns_of_other_kinds,
    is_average,
    report_unused,
    stage_of,
)
from cfp.builtin.iso14067.inventory.freight import enter_carriage, forcing_of
from cfp.builtin.iso14067.inventory.fuel_factors import enter_fuel_with_factor
from cfp.builtin.iso14067.inventory.fuels import enter_fuel, fuel_bridges, fuel_of
from cfp.builtin.iso14067.inventory.heat import HEAT, heat_bridges
from cfp.builtin.iso14067.inventory.ledger import Ledger, book_of, entries_of, flag
from cfp.builtin.iso14067.inventory.missing_factor import candidates, no_factor
from cfp.builtin.iso14067.inventory.name_lookup import (
    Given,
    fits,
    given_factors,
    linked_output,
    names_of,
)
from cfp.builtin.iso14067.inventory.unused_cells import review_cells
from cfp.builtin.iso14067.inventory.waste import LANDFILL_COLUMNS, enter_waste, has_default
from cfp.builtin.iso14067.inventory.water import is_tap_water, tap_water, water_bridges
from cfp.builtin.iso14067.settlement.factor_coverage import Scope, portions_of
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.choices import COVERAGE, KIND
from cfp.model.columns import columns_of, columns_with
from cfp.model.factor import Factor
from cfp.model.inventory import Line, Link
from cfp.model.roles import COUNTED
from cfp.model.tables.outputs import Output
from cfp.units.conversion import Step, UnitBridge, convert, measure
from cfp.units.quantity import GasQuantity

_COMBUSTION = ("carbon_content", "oxidation", "upstream")
_READ_BY_SHORT_CUT = ("kind", "name", "unit", "factor", "unit_mass", "stage", "years_after")
"""A row that fills in any other column which may shape its lines takes the long way."""
_MOST_HINTED_PRODUCTS = 500


def enter_flow(ledger: Ledger, row: Flow) -> None:
    """The lines or the link of a row, and its carriage. Nothing here depends on its amount."""
    if row.kind == "material" and _is_plain(row) and _enter_plain(ledger, row):
        return
    report_unused(ledger, row, columns_of_other_kinds(row))
    bridges = bridges_of(ledger, row)
    problems: list[Problem] = []
    try:
        if output := linked_output(ledger, row):
            bridges = (*bridges, *output.bridges())
            _enter_link(ledger, row, output, bridges)
        elif not is_average(row):
            enter_emissions(ledger, row, bridges)
    except StudyError as error:
        problems.extend(error.problems)
    try:
        enter_carriage(ledger, row, bridges)
    except StudyError as error:
        problems.extend(p for p in error.problems if p.at not in [q.at for q in problems])
    if problems:
        raise StudyError(problems)


def _is_plain(row: Flow) -> bool:
    other_cells, blank = _other_cells(type(row))
    return other_cells(row) == blank


@per_class
def _other_cells(row_class: type[Flow]) -> tuple[Callable[[Flow], object], tuple[None, ...]]:
    """What fetches the cells that the short cut does not read, and what it gives for blanks."""
    names = [name for name in columns_with(Flow, *COUNTED) if name not in _READ_BY_SHORT_CUT]
    # A sector's columns reach the short cut through the row's conversions, or are for other kinds.
    names += [name for name, column in columns_of(row_class).items() if column.kinds]
    unique = dict.fromkeys(names)
    return operator.attrgetter(*unique), (None,) * len(unique)


def _enter_plain(ledger: Ledger, row: Flow) -> bool:
    """A short cut for the commonest rows: a material with a typed factor, or the plant's own."""
    if isinstance(row.factor, GasQuantity):
        factor, amount = written_factor(row.factor, row.name, row.source), row.quantity
        steps = convert(row.unit, row.factor.unit.per or row.unit, row.bridges())
        line = Line(
            row=row,
            name=row.name,
            stage=stage_of(row),
            category="material",
            amount=amount,
            steps=steps,
            factor=factor,
        )
        ledger.append(line)
        return True
    output = ledger.study.output(row.name) if row.factor is None else None
    if output is None or (output.unit is not row.unit and output.unit != row.unit):
        return False
    ledger.append(Link(row=row, product=output.product, stage=stage_of(row), amount=row.quantity))
    return True


def bridges_of(ledger: Ledger, row: Flow) -> tuple[UnitBridge, ...]:
    if row.kind == "fuel":
        return fuel_bridges(row, fuel_of(ledger.library, row.name))
    if row.kind == "heat":
        return heat_bridges(ledger, row)
    # Rejects weigh what the product does whose name they have.
    product = ledger.study.output(row.name) if row.kind == "waste" else None
    return (*row.bridges(), *water_bridges(ledger, row), *(product.bridges() if product else ()))


def _enter_link(ledger: Ledger, row: Flow, output: Output, bridges: Sequence[UnitBridge]) -> None:
    if row.kind == "electricity" and row.supply in ("grid", "contract"):
        raise words.refusal("energy.bought_but_linked", "name", name=row.name)
    report_unused(ledger, row, (*_COMBUSTION, *LANDFILL_COLUMNS, "covers", "concentration"))
    if row.kind != "carbonate":
        report_unused(ledger, row, ("origin",))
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


def enter_emissions(ledger: Ledger, row: Flow, bridges: tuple[UnitBridge, ...]) -> None:
    given = given_factors(ledger, row)
    _review_coverage(ledger, row, given.factors)
    lines = entries_of(ledger)[0]
    first = len(lines)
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
        report_unused(ledger, row, (*_COMBUSTION, *LANDFILL_COLUMNS))
        _add(ledger, row, given.factors or _default_factors(ledger, row, given), bridges)
    review_cells(ledger, row, lines[first:], has_factor=bool(given.factors))


def _add(
    ledger: Ledger,
    row: Flow,
    factors: Sequence[Factor],
    bridges: Sequence[UnitBridge],
    steps: Sequence[Step] = (),
) -> None:
    per = factors[0].quantity.unit.per
    if row.kind == "heat":
        by_mass = row.unit.is_like("t") and bridges == row.bridges()
        if by_mass and per is not None and per.is_like("GJ"):
            raise words.refusal("energy.needs_state", "pressure", name=row.name)
        if all(f.covers == "generation" or (f.gas, f.covers) == ("CO2", None) for f in factors):
            flag(ledger, "factor.scope", "note", "coverage.heat", row, "factor")
    add = functools.partial(
        ledger.add,
        row,
        row.name,
        row.quantity,
        category=category_of(row),
        stage=stage_of(row),
        bridges=bridges,
        origin=row.origin or ("dluc" if row.kind == "land_conversion" else "fossil"),
    )
    forcing = forcing_of(ledger, row.factor)
    scaling = (*steps, *scaling_steps(ledger, row))
    for factor in factors:
        own = (*scaling, *concentration_steps(ledger, row, factor))
        add([factor], steps=own, aircraft=forcing is not None)
    if forcing:
        add([forcing], steps=scaling, aircraft=True, aside="radiative_forcing")


def _review_coverage(ledger: Ledger, row: Flow, factors: tuple[Factor, ...]) -> None:
    """A factor that the row names counts, though it is known to be for something else."""
    if not factors:
        report_unused(ledger, row, ("covers",))
        return
    factor = next((one for one in factors if not fits(row, one)), factors[0])
    if row.covers not in {one.covers for one in factors}:
        report_unused(ledger, row, ("covers",))
    if factor.covers and not fits(row, factor):
        values = {"covers": COVERAGE.label(factor.covers), "kind": KIND.label(row.kind)}
        flag(ledger, "factor.scope", "warning", "coverage.misfit", row, "factor", **values)
    elif row.kind == "carbonate" and (factor.gas, factor.covers) == ("CO2e", None):
        if factor.provenance != "supplier":
            flag(ledger, "factor.scope", "warning", "coverage.carbonate", row, "factor")
    elif row.kind not in ("electricity", "avoided") and is_cleaner_source(factor):
        flag(ledger, "electricity.contract", "warning", "energy.not_power", row, "kind")


def _enter_bought_carbonate(
    ledger: Ledger, row: Flow, factors: tuple[Factor, ...], bridges: Sequence[UnitBridge]
) -> None:
    """The share whose factors are for its supply alone still decomposes."""
    for portion in portions_of(factors):
        if portion.scope is not Scope.SUPPLY:
            _add(ledger, row, portion.factors, bridges)
            continue
        # A material row of the same name has counted the making of what decomposes here.
        name = name_key(str(factors[0].name))
        is_listed = row.factor is None and name in names_of(ledger).materials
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
    ledger: Ledger, row: Flow, bridges: Sequence[UnitBridge], steps: Sequence[Step] = ()
) -> bool:
    """The CO2 of a carbonate, by the library. False where that cannot be worked out."""
    if carbonate_of(row.name) and measure(row.quantity, "kg", bridges) is not None:
        _add(ledger, row, carbonate_factor(ledger, row), bridges, steps)
        return True
    flag(ledger, "factor.scope", "warning", "coverage.cannot_decompose", row, "name")
    return False


def _enter_treated(ledger: Ledger, row: Flow, bridges: Sequence[UnitBridge]) -> None:
    if row.treatment in (None, "contractor"):
        key = "waste.contractor" if row.treatment else "inventory.waste_without_factor"
        raise no_factor(key, "factor", name=row.name, hint=candidates(ledger, row))
    enter_waste(ledger, row, bridges)


def _default_factors(ledger: Ledger, row: Flow, given: Given) -> tuple[Factor, ...]:
    if row.kind == "heat":
        return ledger.factors(HEAT, row, row.name)
    if row.kind == "carbonate":
        return carbonate_factor(ledger, row)
    if row.kind in GAS_KINDS and (is_known_emission(row.name) or not given.misfit):
        return gas_factor(ledger, row)
    if given.misfit:
        key = "kinds.untreated" if row.kind == "waste" else "kinds.not_a_gas"
        flag(ledger, "name.kind", "error", key, row, "treatment" if row.kind == "waste" else "name")
        return (nothing(row, words("kinds.not_counted")),)
    if (row.kind == "water" or is_tap_water(ledger, row)) and not row.unit.is_like("CNY"):
        return tap_water(ledger, row)
    hint = candidates(ledger, row)
    if book_of(ledger).may_suggest():
        outputs = ledger.study.rows(Output)[:_MOST_HINTED_PRODUCTS]
        others = [o.product for o in outputs if name_key(o.process) != name_key(row.process)]
        if own := near(row.name, others, most=1):
            raise no_factor(
                "inventory.own_product", "name", name=row.name, product=own[0], hint=hint
            )
    raise no_factor("inventory.no_factor", "factor", name=row.name, hint=hint)
