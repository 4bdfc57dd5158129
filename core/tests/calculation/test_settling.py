"""Parts, what is passed on and measured stacks, alone and beside other features.

Amounts and typed factors are made up. The plant makes one tonne, so a total is the period's kg.
"""

import itertools

import pytest

import cfp
from cfp.builtin.library.shipped import shipped_library
from cfp.sector import Flow, intakes, settled_study

approx = pytest.approx

GAS_CO2 = 389.31 * 15.3 * 0.99 * 44 / 12
"""The kg from 10,000 Nm3 of natural gas, whose other gases and supply follow."""
GAS_OTHERS = 389.31 * (0.001 * 29.8 + 0.0001 * 273)
GAS_SUPPLY = 10000 * 0.3366
WOOD_CO2 = 15.6 * 112
"""The kg from a tonne of wood, by the IPCC's figures."""
WOOD_OTHERS = 15.6 * (0.03 * 27 + 0.004 * 273)
GOODS = {"process": "p", "product": "goods", "amount": 1, "unit": "t"}
SECOND = {"process": "p", "product": "second", "amount": 1, "unit": "t"}
OTHER = {"process": "q", "product": "other", "amount": 1, "unit": "t"}
OF_GOODS = {"product": "goods", "allocation": "mass"}


def row(kind, name, amount, unit, **more):
    return {"kind": kind, "name": name, "amount": amount, "unit": unit, **more}


def power(name, kwh, kg=None, **more):
    factor = {} if kg is None else {"factor": f"{kg} kgCO2e/kWh"}
    return row("electricity", name, kwh, "kWh", **factor, **more)


def sold(kwh, **more):
    return power("sold", kwh, counting="passed_on", **more)


def steel(name, kg, factor=None, **more):
    own = {} if factor is None else {"factor": f"{factor} kgCO2e/kg"}
    return row("material", name, kg, "kg", **own, **more)


def stack(kg, **more):
    return row("emission", "CO2", kg, "kg", **more)


HAUL = {"distance": 1000, "mode": "0.1 kgCO2e/tkm"}
GAS = row("fuel", "natural gas", 10000, "Nm3")
WOOD = row("fuel", "wood", 1, "t")
IN_STACK = {"part_of": "CO2"}
STEAM = row("heat", "steam", 10, "t", enthalpy="2783.74 kJ/kg")
"""27 GJ, at 110 kg each."""


def said(footprint, level=None):
    findings = (one for finding in footprint.findings for one in (finding, *finding.like))
    return " ".join(str(one.message) for one in findings if level in (None, one.level))


# Parts


@pytest.mark.parametrize(
    ("own", "tonne_km"),
    [({}, 1000), ({"distance": 100}, 600 + 40), ({"mode": "0.2 kgCO2e/tkm"}, 600 + 2 * 400)],
)
@pytest.mark.parametrize("factor", [None, 1])
def test_a_part_keeps_its_own_freight_and_takes_the_rest(footprint_of, own, tonne_km, factor):
    part = steel("scrap", 400, factor, part_of="steel", **own)
    footprint = footprint_of(steel("steel", 1000, 2, **HAUL), part)
    assert footprint.stages["raw_transport"] == approx(tonne_km * 0.1)
    assert footprint.stages["raw_materials"] == approx(600 * 2 + 400 * (factor or 2))


def test_a_part_belongs_to_its_wholes_product_and_stage(footprint_of):
    whole = steel("steel", 100, 2, product="goods", stage="distribution")
    flows = whole, steel("scrap", 40, 1, part_of="steel")
    footprint = footprint_of(*flows, outputs=[GOODS, SECOND], study=OF_GOODS)
    assert footprint.stages["distribution"] == footprint.total == approx(60 * 2 + 40)


def test_a_part_of_one_product_comes_out_of_that_products_row(footprint_of):
    wholes = [steel("steel", 100, 2, product=product) for product in ("goods", "second")]
    part = steel("scrap", 40, 1, part_of="steel", product="goods")
    footprint = footprint_of(*wholes, part, outputs=[GOODS, SECOND], study=OF_GOODS)
    assert footprint.total == approx(60 * 2 + 40)


def test_a_part_leaves_alone_a_namesake_in_another_stage(footprint_of):
    flows = power("power", 100, 0.6), power("power", 900, 0.5, stage="use")
    footprint = footprint_of(*flows, power("roof", 40, 0.1, part_of="power"))
    assert footprint.stages["production"] == approx(60 * 0.6 + 40 * 0.1)
    assert footprint.stages["use"] == approx(450)


def test_a_part_takes_its_wholes_origin_unless_it_states_one(footprint_of):
    whole = steel("pulp", 100, 2, origin="dluc")
    parts = steel("a", 30, 1, part_of="pulp"), steel("b", 10, part_of="pulp", origin="fossil")
    origins = footprint_of(whole, *parts).origins
    assert (origins["dluc"], origins["fossil"]) == approx((60 * 2 + 30, 10 * 2))


def test_a_part_with_its_own_factor_needs_its_own_evidence(footprint_of, levels):
    wind = power("green", 100, factor="cn-power-wind", supply="contract", evidence="GEC 1")
    footprint = footprint_of(wind, power("solar", 40, factor="cn-power-pv", part_of="green"))
    assert footprint.total == approx(60 * 0.0324 + 40 * 0.5777)
    assert levels(footprint)["electricity.contract"] == "warning"


def test_a_sub_meter_is_counted_on_its_wholes_terms(footprint_of):
    wind = power("green", 100, factor="cn-power-wind", supply="contract", evidence="GEC 1")
    shop = power("shop", 40, process="q", part_of="green")
    footprint = footprint_of(wind, shop, outputs=[GOODS, OTHER], study={"product": "other"})
    assert footprint.total == approx(40 * 0.0324)


def test_what_describes_the_wholes_factor_stays_with_that_factor(footprint_of):
    whole = {**GAS, "factor": "0.3 kgCO2e/Nm3", "covers": "supply", "proxy": True}
    part = row("fuel", "second supplier", 4000, "Nm3", factor="2.6 kgCO2e/Nm3", part_of=GAS["name"])
    footprint = footprint_of(whole, part)
    assert footprint.total == approx(0.6 * (GAS_CO2 + GAS_OTHERS + 3000) + 4000 * 2.6)
    (line,) = (c.line for c in footprint.lines if c.name == "second supplier")
    assert line.factor.basis != "proxy"


def test_a_part_with_a_supply_factor_still_burns_as_its_whole_does(footprint_of):
    own = {"factor": "0.1 kgCO2e/Nm3", "covers": "supply", "part_of": GAS["name"]}
    footprint = footprint_of(GAS, row("fuel", "second supplier", 4000, "Nm3", **own))
    assert footprint.total == approx(GAS_CO2 + GAS_OTHERS + 0.6 * GAS_SUPPLY + 400)


def test_a_part_keeps_its_own_calorific_value_and_its_wholes_carbon(footprint_of):
    coal = row("fuel", "烟煤", 10, "t", ncv="20 GJ/t", carbon_content="25 tC/TJ", oxidation="90%")
    lot = row("fuel", "March lot", 4, "t", ncv="25 GJ/t", part_of="烟煤")
    assert footprint_of(coal, lot).gases["CO2"] == approx((120 + 100) * 25 * 0.9 * 44 / 12)


def test_a_part_that_is_another_fuel_has_none_of_its_wholes_analysis(footprint_of):
    coal = row("fuel", "烟煤", 10, "t", ncv="20 GJ/t")
    footprint = footprint_of(coal, {**WOOD, "part_of": "烟煤"})
    assert footprint.origins["biogenic_removals"] == approx(-WOOD_CO2)


def test_a_part_of_a_carbonate_keeps_its_purity(footprint_of):
    whole = row("carbonate", "limestone", 100, "kg", purity="90%")
    alone = footprint_of({**whole, "purity": "100%"}).total
    part = row("carbonate", "poor lot", 40, "kg", purity="50%", part_of="limestone")
    assert footprint_of(whole, part).total == approx(alone * (0.6 * 0.9 + 0.4 * 0.5))


def test_a_mass_per_piece_is_not_read_as_one_per_square_metre(footprint_of):
    whole = row("material", "lids", 100, "pcs", unit_mass="2 kg", factor="3 kgCO2e/kg", **HAUL)
    part = row("material", "light", 0.05, "t", factor="1 kgCO2e/kg", part_of="lids")
    assert footprint_of(whole, part).total == approx(150 * 3 + 50 + 0.2 * 1000 * 0.1)


def test_sub_meters_may_cut_across_a_part_with_a_factor(footprint_of):
    meters = power("shop", 70, part_of="main"), power("office", 30, part_of="main")
    flows = power("main", 100, 0.6), power("roof", 30, 0.1, part_of="main"), *meters
    assert footprint_of(*flows).total == approx(70 * 0.6 + 30 * 0.1)


def test_a_part_of_a_link_moves_its_burden(footprint_of):
    made = {"process": "q", "product": "own power", "amount": 100, "unit": "kWh"}
    flows = steel("coal", 100, 1, process="q"), power("own power", 100)
    part = power("line 2", 30, part_of="own power", product="second")
    footprint = footprint_of(*flows, part, outputs=[GOODS, SECOND, made], study=OF_GOODS)
    assert footprint.total == approx(70 / 2)


@pytest.mark.parametrize(
    "part",
    [stack(400, origin="biogenic"), row("emission", "CO2 (biogenic)", 400, "kg")],
)
def test_a_part_of_a_gas_keeps_its_origin(footprint_of, part):
    assert footprint_of(stack(1000), part | IN_STACK).origins["fossil"] == approx(600)


@pytest.mark.parametrize(
    ("whole", "gas"),
    [
        (steel("HFC-134a", 10, 15), row("emission", "R134a", 2, "kg", part_of="HFC-134a")),
        (GAS, stack(60000, part_of="natural gas")),
    ],
)
def test_a_gas_that_its_whole_does_not_hold_is_flagged(footprint_of, whole, gas):
    assert "gives none of this gas, or much less" in said(footprint_of(whole, gas), "warning")


def test_half_a_haul_on_a_part_is_flagged_in_format_1_and_refused_later(plant):
    data = plant(steel("steel", 10, 2), steel("lot", 4, part_of="steel", distance=50))
    footprint = cfp.calculate(cfp.build(data | {"format": 1}))
    assert footprint.total == approx(20)
    assert "distance has no effect" in said(footprint, "warning")
    with pytest.raises(cfp.StudyError, match="mode"):
        cfp.calculate(cfp.build(data | {"format": 2}))


def test_a_missing_factor_is_asked_of_the_whole_alone(refusal_of):
    text = refusal_of(steel("alloy", 10), steel("lot", 4, part_of="alloy", **HAUL))
    assert "row 1" in text
    assert "row 2" not in text


# What is passed on


@pytest.mark.parametrize(
    ("cells", "gigajoules"),
    [
        ({"amount": 8, "unit": "t", "temperature": 80}, 8 * 60 * 4.1868 / 1000),
        ({"amount": 2, "unit": "t", "enthalpy": "3083.74 kJ/kg"}, 2 * 3.0),
        ({"amount": 2, "unit": "t"}, 2 * 2.7),
        ({"amount": 5, "unit": "GJ"}, 5),
        ({"amount": 20, "unit": "t", "temperature": 80}, 20 * 60 * 4.1868 / 1000),
    ],
)
@pytest.mark.parametrize("named", [{}, {"part_of": "steam"}])
def test_heat_is_passed_on_as_energy(footprint_of, cells, gigajoules, named):
    leaving = {"kind": "heat", "name": "sold", "counting": "passed_on", **cells, **named}
    assert footprint_of(STEAM, leaving).total == approx((27 - gigajoules) * 110)


def test_hot_water_of_no_temperature_is_not_taken_for_steam_in_silence(footprint_of):
    water = row("heat", "hot water sold", 8, "t", counting="passed_on")
    assert "tonne for tonne" in said(footprint_of(STEAM, water), "warning")


def test_fuel_is_passed_on_as_energy_where_it_has_its_own(footprint_of):
    coal = row("fuel", "烟煤", 10, "t", ncv="20 GJ/t")
    leaving = {**coal, "amount": 2, "ncv": "25 GJ/t", "counting": "passed_on"}
    assert footprint_of(coal, leaving).gases["CO2"] == approx(150 * 26.1 * 0.93 * 44 / 12)


@pytest.mark.parametrize(
    ("cells", "total"),
    [
        ({}, 75 * 0.6 + 75 * 0.1),
        ({"supply": "own"}, 100 * 0.6 + 50 * 0.1),
        ({"supply": "grid"}, 50 * 0.6 + 100 * 0.1),
        ({"part_of": "roof"}, 100 * 0.6 + 50 * 0.1),
        ({"stage": "use"}, 100 * 0.6 + 100 * 0.1 - 50),
    ],
)
def test_stated_cells_pick_the_rows_that_give_it_up(footprint_of, cells, total):
    flows = power("grid", 100, 0.6), power("roof", 100, 0.1, supply="own")
    in_use = power("in use", 1000, 1, stage="use")
    assert footprint_of(*flows, in_use, sold(50, **cells)).total == approx(total + 1000)


@pytest.mark.parametrize("cells", [{"supply": "own"}, {"stage": "use"}])
def test_nothing_is_deducted_from_rows_that_did_not_give_it(footprint_of, levels, cells):
    footprint = footprint_of(power("grid", 100, 0.6), sold(50, **cells))
    assert footprint.total == approx(60)
    assert levels(footprint)["sum.once"] == "error"


def test_a_part_can_be_passed_on(footprint_of):
    flows = power("main", 100, 0.6), power("roof", 30, 0.1, part_of="main")
    assert footprint_of(*flows, sold(10, part_of="roof")).total == approx(70 * 0.6 + 20 * 0.1)


def test_a_factor_on_what_is_passed_on_is_flagged(footprint_of):
    footprint = footprint_of(power("grid", 100, 0.6), sold(50, kg=0.9, origin="biogenic"))
    assert footprint.total == approx(30)
    assert "factor is filled in" in said(footprint, "warning")
    assert "origin is filled in" in said(footprint, "warning")


def test_an_average_weighs_what_the_plant_kept(footprint_of):
    samples = steel("steel", 100, 1), steel("steel", 100, 3, process="q")
    leaving = steel("steel", 50, counting="passed_on", process="q")
    rest = steel("steel", 30, factor=None) | {"factor": "average"}
    tables = {"outputs": [GOODS, OTHER], "study": {"product": "goods"}}
    assert footprint_of(*samples, leaving, rest, **tables).total == approx(100 + 30 * 250 / 150)


def test_the_order_of_rows_changes_nothing(footprint_of):
    flows = (
        power("main", 100, 0.6),
        power("roof", 40, 0.1, supply="own", part_of="main"),
        sold(20, supply="own"),
        sold(40),
    )
    # Of 60 and 40, the roof first gives 20. Then both give half.
    for order in itertools.permutations(flows):
        assert footprint_of(*order).total == approx(30 * 0.6 + 10 * 0.1)


# Measured stacks


@pytest.mark.parametrize("ratio", [0.9, 1.0, 1.1])
def test_a_stack_has_its_fuels_origins(footprint_of, ratio):
    wood = {**WOOD, "amount": 10, **IN_STACK}
    footprint = footprint_of(GAS | IN_STACK, wood, stack(ratio * (GAS_CO2 + 10 * WOOD_CO2)))
    others = GAS_OTHERS + GAS_SUPPLY + 10 * WOOD_OTHERS
    assert footprint.total == approx(ratio * GAS_CO2 + others)
    assert footprint.origins["biogenic_removals"] == approx(-ratio * 10 * WOOD_CO2)


def test_what_the_fuels_cannot_explain_stays_fossil(footprint_of):
    footprint = footprint_of(WOOD | IN_STACK, stack(3000))
    assert footprint.total == approx(3000 - WOOD_CO2 + WOOD_OTHERS)


def test_a_stack_goes_to_the_products_of_its_fuels(footprint_of):
    fuels = [
        {**GAS, **IN_STACK, "amount": amount, "product": product}
        for amount, product in ((7500, "goods"), (2500, "second"))
    ]
    footprint = footprint_of(*fuels, stack(20000), outputs=[GOODS, SECOND], study=OF_GOODS)
    assert footprint.total == approx(0.75 * (20000 + GAS_OTHERS + GAS_SUPPLY))


def test_fuel_that_was_passed_on_explains_none_of_the_stack(footprint_of):
    wood = {**WOOD, "amount": 2, **IN_STACK}
    footprint = footprint_of(wood, {**WOOD, "counting": "passed_on"}, stack(2 * WOOD_CO2))
    assert footprint.total == approx(WOOD_CO2 + WOOD_OTHERS)


def test_a_part_of_a_fuel_is_in_its_stack(footprint_of):
    part = row("fuel", "far lot", 0.5, "t", part_of="wood", **HAUL)
    footprint = footprint_of(WOOD | IN_STACK, part, stack(WOOD_CO2))
    assert footprint.total == approx(WOOD_OTHERS + 50)


@pytest.mark.parametrize(("covers", "beside"), [("life_cycle", 26000 - GAS_CO2), ("combustion", 0)])
def test_a_stack_replaces_only_the_burning_in_a_factor(footprint_of, covers, beside):
    gas = GAS | IN_STACK | {"factor": "2.6 kgCO2e/Nm3", "covers": covers}
    assert footprint_of(gas, stack(21000)).total == approx(21000 + beside)


def test_a_measured_gas_replaces_only_that_gas(footprint_of):
    footprint = footprint_of(GAS | {"part_of": "N2O"}, row("emission", "N2O", 1, "kg"))
    assert footprint.gases["CO2"] == approx(GAS_CO2)
    assert footprint.gases["N2O"] == approx(273)


# What reads the settled rows


def test_checks_and_plugins_read_the_settled_rows(plant):
    flows = (
        power("main", 100, 0.6),
        power("roof", 30, 0.1, part_of="main"),
        sold(10, part_of="main"),
    )
    study = cfp.build(
        plant(*flows, GAS | IN_STACK, stack(21000), power("sum", 90, counting="memo"))
    )
    rows = settled_study(study).rows(Flow)
    assert [(row.name, row.amount) for row in rows[:2]] == [("main", approx(60)), ("roof", 30)]
    assert all(row.sign == 1 for row in rows)
    (intake,) = intakes(study, shipped_library()).values()
    assert intake.total("electricity") == approx(90 * 3.6)
    assert intake.total("fuel") == approx(389310)


def test_a_line_shows_the_net_amount_and_how_it_came_about(footprint_of):
    (part,) = footprint_of(power("main", 100, 0.6), sold(40)).lines
    assert part.line.amount.value == approx(60)
    assert "100 kWh × (1 − 40 kWh / 100 kWh)" in part.formula
