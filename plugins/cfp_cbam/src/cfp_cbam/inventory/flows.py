"""Where each row of flows goes: into a good's emissions, or onto the list of what is left out."""

import enum
from collections.abc import Mapping

import attrs

from cfp.sector import Factor, Step, StudyError, fuel_of, iso_stage, name_key
from cfp_cbam.codes import CodeScope, format_code, scope_of
from cfp_cbam.inventory import heat, precursors, releases
from cfp_cbam.inventory.factors import direct_factor, given_factors
from cfp_cbam.inventory.fuels import enter_fuel
from cfp_cbam.inventory.running_totals import EmissionSource, Reason, RunningTotals
from cfp_cbam.output_roles import METAL, OutputRole, own_source
from cfp_cbam.tables import CbamFlow, CbamOutput, CbamPotline
from cfp_cbam.texts import vocabulary, words

RULE = "boundary"

_AT_THE_PLANT = ("raw_materials", "production")
_BY_KIND = {
    "electricity": Reason.ELECTRICITY,
    "water": Reason.WATER_AND_WASTE,
    "waste": Reason.WATER_AND_WASTE,
    "removal": Reason.CREDIT,
    "avoided": Reason.CREDIT,
    "land_conversion": Reason.CREDIT,
}
# Outside the boundary of the goods, but within that of the installation.
_ON_SITE = (Reason.UPKEEP, Reason.CUTTING, Reason.FINISHING)
_RELEASES = {
    "fuel": enter_fuel,
    "carbonate": releases.enter_reagent,
    "emission": releases.enter_gas,
}
_OFF_ROAD = ("diesel_off_road", "gasoline_off_road")
# The tCO2 of burning a tonne of anode. Making one gives about half as much.
_LEAST_ANODE_CO2 = 3.0
_MOST_ANODE_CO2 = 3.67


class _UseByName(enum.Enum):
    VEHICLE = "vehicle"
    FINISHING = "finishing"


class _StepByName(enum.Enum):
    CUTTING = "cutting"
    FINISHING = "finishing"


class _MaterialByName(enum.Enum):
    SCRAP = "scrap"
    ANODE = "anode"


def enter_flow(
    totals: RunningTotals, row: CbamFlow, losses: Mapping[str, Step], *, is_within: bool
) -> None:
    """Enter one settled row by its kind, or list it as left out.

    `losses` has the step for each output of heat. A process that is not within the boundary has
    only its releases, and no precursors.
    """
    if reason := _reason_to_leave_out(totals, row):
        totals.leave_out(row, reason)
        if reason in _ON_SITE:
            _enter_unattributed(totals, row)
        return
    source = own_source(totals.study, row)
    if row.kind == "material":
        _enter_material(totals, row, source, is_within=is_within)
    elif row.kind == "carbonate":
        releases.enter_reagent(totals, row)
    elif row.kind == "emission":
        releases.enter_gas(totals, row)
    elif source is not None:
        _enter_own_energy(totals, row, source, losses)
    elif row.kind == "fuel":
        enter_fuel(totals, row)
    else:
        heat.enter_bought_heat(totals, row)


def _enter_unattributed(totals: RunningTotals, row: CbamFlow) -> None:
    """Count a row in the installation's total only. The report says if it has no factor."""
    enter = _RELEASES.get(row.kind)
    if enter is None or own_source(totals.study, row):
        return
    ledger = totals.new_ledger()
    try:
        enter(attrs.evolve(totals, ledger=ledger, burnt=[], left_out=[]), row)
    except StudyError:
        totals.unmeasured.append(row)
    totals.unattributed.extend(ledger.inventory().lines)


def _reason_to_leave_out(totals: RunningTotals, row: CbamFlow) -> Reason | None:
    """Why a row lies outside the boundary of annex I.3, if it does."""
    stage = iso_stage(row.stage or "production")
    if stage == "raw_transport":
        return Reason.TRANSPORT
    if stage not in _AT_THE_PLANT:
        return Reason.AFTER_GATE
    if row.kind in _BY_KIND:
        return _BY_KIND[row.kind]
    use = row.cbam_use
    if use is None and row.kind != "material":
        use = _guess_use(totals, row)
    if use in ("vehicle", "upkeep", "cutting"):
        return Reason(use)
    if use == "finishing" and not (row.kind == "material" and _is_metal(totals, row)):
        totals.finishing.append(row)
        if totals.settings.finishing_excluded:
            return Reason.FINISHING
    return None


def _is_metal(totals: RunningTotals, row: CbamFlow) -> bool:
    """What is finished stays a precursor, whether or not its finishing counts."""
    return bool(row.cn_code or own_source(totals.study, row))


def _guess_use(totals: RunningTotals, row: CbamFlow) -> str | None:
    """The `cbam_use` that the row's name, or its process's, suggests."""
    remedy = words("flows.state_use")
    fuel = fuel_of(totals.ledger.library, row.name) if row.kind == "fuel" else None
    if fuel and fuel.id in _OFF_ROAD:
        return "vehicle"
    guess = vocabulary.choice("inputs.use", _UseByName).guess(row.name)
    if guess is not None:
        return guess.accept(totals.ledger.append, row.at, rule=RULE, remedy=remedy).value
    step = vocabulary.choice("inputs.step", _StepByName).guess(row.step or row.process)
    if step is not None:
        return step.accept(totals.ledger.append, row.at, rule=RULE, remedy=remedy).value
    if fuel and fuel.id in ("diesel", "gasoline"):
        totals.flag(RULE, "note", "flows.maybe_vehicle", row, "cbam_use")
    return None


def _enter_own_energy(
    totals: RunningTotals, row: CbamFlow, made: CbamOutput, losses: Mapping[str, Step]
) -> None:
    role = totals.role(made)
    if role is OutputRole.HEAT:
        # A process's use of its own heat has been taken off what it made.
        if name_key(row.process) != name_key(made.process) and made.product in losses:
            heat.link_to(totals, row, made, losses[made.product])
    elif role is OutputRole.FUEL and row.carbon_content is None:
        heat.link_to(totals, row, made)
        totals.flag(RULE, "note", "flows.own_fuel", row, process=made.process)
    elif role is OutputRole.FUEL:
        raise words.refusal("flows.own_fuel_twice", "carbon_content", name=row.name)
    elif row.kind == "fuel":
        enter_fuel(totals, row)
    else:
        raise words.refusal("flows.not_heat", "name", name=row.name)


def _enter_material(
    totals: RunningTotals, row: CbamFlow, source: CbamOutput | None, *, is_within: bool
) -> None:
    """Sort a material into scrap, a precursor of the plant's own, a bought one, or neither."""
    role = totals.role(source) if source else None
    scope = scope_of(row.cn_code) if row.cn_code else None
    if row.cbam_use == "scrap" and scope is CodeScope.GOOD:
        raise words.refusal("flows.scrap_with_code", "cbam_use", name=row.name)
    if role is OutputRole.SCRAP or scope is CodeScope.SCRAP or row.cbam_use == "scrap":
        totals.scrap.append(row)
        totals.leave_out(row, Reason.SCRAP)
    elif row.cbam_use == "not_precursor":
        totals.leave_out(row, Reason.NOT_A_GOOD)
    elif source is not None and role in METAL:
        precursors.enter_own(totals, row, source)
    elif source is not None and scope is CodeScope.GOOD:
        raise words.refusal("precursors.own_or_bought", "name", name=row.name)
    elif (
        scope is CodeScope.OTHER_SECTOR and is_within and releases.REAGENTS.guess(row.name) is None
    ):
        raise words.refusal("goods.other_sector", "cn_code", code=format_code(row.cn_code or ""))
    elif scope is CodeScope.GOOD and is_within:
        precursors.enter_bought(totals, row)
    elif scope is None and is_within and (row.see or row.sefa):
        raise words.refusal("precursors.needs_code", "cn_code", name=row.name)
    else:
        _enter_other_material(totals, row)


def _enter_other_material(totals: RunningTotals, row: CbamFlow) -> None:
    """A material that is no precursor. Its making is outside, but carbon that it releases is in."""
    release = releases.stated_release(totals, row)
    guess = vocabulary.choice("inputs.material", _MaterialByName).guess(row.name)
    material = None
    if guess is not None:
        # An anode's name decides nothing where the potlines count it.
        is_anode = vocabulary.term("inputs.material.anode").find(row.name)
        if is_anode and _has_anodes(totals, row):
            totals.leave_out(row, Reason.NOT_A_GOOD)
            return
        remedy = words("flows.state_use")
        material = guess.accept(totals.ledger.append, row.at, rule=RULE, remedy=remedy)
    direct = direct_factor(given_factors(totals.ledger, row))
    source = EmissionSource.PROCESS
    reason = Reason.NOT_A_GOOD
    if material is _MaterialByName.SCRAP:
        totals.scrap.append(row)
        reason = Reason.SCRAP
    elif material is _MaterialByName.ANODE:
        source = EmissionSource.ANODE
        if release is None and direct is not None and _is_for_burning_anodes(direct):
            release = direct
    if release is not None:
        releases.enter_reaction(totals, row, release, source)
    elif material is None and releases.REAGENTS.guess(row.name) is not None:
        releases.enter_reagent(totals, row)
    else:
        totals.leave_out(row, reason)
        if direct is not None and totals.study.original is None:
            totals.flag(RULE, "warning", "flows.factor_unused", row, "factor")


def _is_for_burning_anodes(factor: Factor) -> bool:
    per_kg = factor.per_kg
    return per_kg is not None and _LEAST_ANODE_CO2 <= per_kg <= _MOST_ANODE_CO2


def _has_anodes(totals: RunningTotals, row: CbamFlow) -> bool:
    """Whether a potline of the row's process states its anode consumption."""
    return any(
        potline.anode_net or potline.anode_gross
        for potline in totals.study.rows(CbamPotline)
        if name_key(potline.process) == name_key(row.process)
    )
