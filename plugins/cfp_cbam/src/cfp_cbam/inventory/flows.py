"""Where each row of flows goes: into a good's emissions, or onto the list of what is left out."""

import enum
from collections.abc import Mapping

import attrs

from cfp.sector import Ledger, Step, StudyError, fuel_of, iso_stage, name_key
from cfp_cbam.codes import Scope, scope_of, spaced
from cfp_cbam.inventory import heat, precursors, releases
from cfp_cbam.inventory.factors import direct_factor, given_factors
from cfp_cbam.inventory.fuels import enter_fuel
from cfp_cbam.inventory.running_totals import Books, Reason, Source
from cfp_cbam.output_roles import METAL, Role, own_source
from cfp_cbam.tables import Cells, Input, Product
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
_ON_SITE = (Reason.UPKEEP, Reason.CUTTING, Reason.FINISHING)
"""Outside the boundary of the goods, but within that of the installation."""
_RELEASES = {
    "fuel": enter_fuel,
    "carbonate": releases.enter_reagent,
    "emission": releases.enter_gas,
}
_OFF_ROAD = ("diesel_off_road", "gasoline_off_road")
_ANODE_CO2 = (3.0, 3.67)
"""The tCO2 of burning a tonne of anode. Making one gives about half as much."""


class _Use(enum.Enum):
    VEHICLE = "vehicle"
    FINISHING = "finishing"


class _Step(enum.Enum):
    CUTTING = "cutting"
    FINISHING = "finishing"


class _Material(enum.Enum):
    SCRAP = "scrap"
    ANODE = "anode"


def enter_flow(books: Books, row: Input, losses: Mapping[str, Step], *, is_within: bool) -> None:
    """`losses` are by own heat. A process that is not within the boundary has only its releases."""
    if reason := _outside(books, row):
        books.leave_out(row, reason)
        if reason in _ON_SITE:
            _enter_unattributed(books, row)
        return
    source = own_source(books.study, row)
    if row.kind == "material":
        _enter_material(books, row, source, is_within=is_within)
    elif row.kind == "carbonate":
        releases.enter_reagent(books, row)
    elif row.kind == "emission":
        releases.enter_gas(books, row)
    elif source is not None:
        _enter_own_energy(books, row, source, losses)
    elif row.kind == "fuel":
        enter_fuel(books, row)
    else:
        heat.enter_bought_heat(books, row)


def _enter_unattributed(books: Books, row: Input) -> None:
    """For the installation's total. It needs no factor, and the report says if it has none."""
    enter = _RELEASES.get(row.kind)
    if enter is None or own_source(books.study, row):
        return
    ledger = Ledger(books.study, books.ledger.library)
    try:
        enter(attrs.evolve(books, ledger=ledger, burnt=[], left_out=[]), row)
    except StudyError:
        books.unmeasured.append(row)
    books.unattributed.extend(ledger.inventory().lines)


def _outside(books: Books, row: Input) -> Reason | None:
    stage = iso_stage(row.stage or "production")
    if stage not in _AT_THE_PLANT:
        return Reason.TRANSPORT if stage == "raw_transport" else Reason.AFTER_GATE
    if row.kind in _BY_KIND:
        return _BY_KIND[row.kind]
    use = row.cbam_use
    if use is None and row.kind != "material":
        use = _guessed_use(books, row)
    if use in ("vehicle", "upkeep", "cutting"):
        return Reason(use)
    if use == "finishing" and not (row.kind == "material" and _is_metal(books, row)):
        books.finishing.append(row)
        return Reason.FINISHING if books.settings.finishing_excluded else None
    return None


def _is_metal(books: Books, row: Input) -> bool:
    """What is finished stays a precursor, whether or not its finishing counts."""
    return bool(row.cn_code or own_source(books.study, row))


def _guessed_use(books: Books, row: Input) -> str | None:
    remedy = words("flows.state_use")
    fuel = fuel_of(books.ledger.library, row.name) if row.kind == "fuel" else None
    if fuel and fuel.id in _OFF_ROAD:
        return "vehicle"
    guess = vocabulary.choice("inputs.use", _Use).guess(row.name)
    if guess is not None:
        return guess.accept(books.ledger.append, row.at, rule=RULE, remedy=remedy).value
    step = vocabulary.choice("inputs.step", _Step).guess(row.step or row.process)
    if step is not None:
        return step.accept(books.ledger.append, row.at, rule=RULE, remedy=remedy).value
    if fuel and fuel.id in ("diesel", "gasoline"):
        books.flag(RULE, "note", "flows.maybe_vehicle", row, "cbam_use")
    return None


def _enter_own_energy(books: Books, row: Input, made: Product, losses: Mapping[str, Step]) -> None:
    role = books.role(made)
    if role is Role.HEAT:
        # A process's use of its own heat has been taken off what it made.
        if name_key(row.process) != name_key(made.process) and made.product in losses:
            heat.link_to(books, row, made, losses[made.product])
    elif role is Role.FUEL and row.carbon_content is None:
        heat.link_to(books, row, made)
        books.flag(RULE, "note", "flows.own_fuel", row, process=made.process)
    elif role is Role.FUEL:
        raise words.refusal("flows.own_fuel_twice", "carbon_content", name=row.name)
    elif row.kind == "fuel":
        enter_fuel(books, row)
    else:
        raise words.refusal("flows.not_heat", "name", name=row.name)


def _enter_material(books: Books, row: Input, source: Product | None, *, is_within: bool) -> None:
    role = books.role(source) if source else None
    scope = scope_of(row.cn_code) if row.cn_code else None
    if row.cbam_use == "scrap" and scope is Scope.GOOD:
        raise words.refusal("flows.scrap_with_code", "cbam_use", name=row.name)
    if role is Role.SCRAP or scope is Scope.SCRAP or row.cbam_use == "scrap":
        books.scrap.append(row)
        books.leave_out(row, Reason.SCRAP)
    elif row.cbam_use == "not_precursor":
        books.leave_out(row, Reason.NOT_A_GOOD)
    elif source is not None and role in METAL:
        precursors.enter_own(books, row, source)
    elif source is not None and scope is Scope.GOOD:
        raise words.refusal("precursors.own_or_bought", "name", name=row.name)
    elif scope is Scope.OTHER_SECTOR and is_within and releases.REAGENTS.guess(row.name) is None:
        raise words.refusal("goods.other_sector", "cn_code", code=spaced(row.cn_code or ""))
    elif scope is Scope.GOOD and is_within:
        precursors.enter_bought(books, row)
    elif scope is None and is_within and (row.see or row.sefa):
        raise words.refusal("precursors.needs_code", "cn_code", name=row.name)
    else:
        _enter_other_material(books, row)


def _enter_other_material(books: Books, row: Input) -> None:
    """Its making is outside the boundary, but carbon that it releases here is inside."""
    guess = vocabulary.choice("inputs.material", _Material).guess(row.name)
    stated = releases.stated_release(books, row)
    named = None
    if guess is not None:
        # An anode's name decides nothing where the potlines count it.
        is_anode = vocabulary.term("inputs.material.anode").find(row.name)
        if is_anode and _has_anodes(books, row):
            books.leave_out(row, Reason.NOT_A_GOOD)
            return
        remedy = words("flows.state_use")
        named = guess.accept(books.ledger.append, row.at, rule=RULE, remedy=remedy)
    direct = direct_factor(given_factors(books.ledger, row))
    if named is _Material.SCRAP:
        books.scrap.append(row)
    if named is _Material.ANODE and stated is None and direct is not None:
        per = direct.quantity.unit.per
        if (
            per
            and per.is_like("t")
            and _ANODE_CO2[0] <= direct.quantity.kg / per.scale <= _ANODE_CO2[1]
        ):
            stated = direct
    if stated is not None:
        source = Source.ANODE if named is _Material.ANODE else Source.PROCESS
        releases.enter_reaction(books, row, stated, source)
    elif named is None and releases.REAGENTS.guess(row.name) is not None:
        releases.enter_reagent(books, row)
    else:
        books.leave_out(row, Reason.SCRAP if named is _Material.SCRAP else Reason.NOT_A_GOOD)
        if direct is not None and books.study.original is None:
            books.flag(RULE, "warning", "flows.factor_unused", row, "factor")


def _has_anodes(books: Books, row: Input) -> bool:
    return any(
        name_key(cells.process) == name_key(row.process) and (cells.anode_net or cells.anode_gross)
        for cells in books.study.rows(Cells)
    )
