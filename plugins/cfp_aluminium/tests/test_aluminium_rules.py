"""The standard's rules, and the example. The amounts are made up."""

import pytest

import cfp
from cfp.testing import check_standard

STANDARD = "aluminium"
METAL = {"product": "liquid aluminium", "amount": 1000, "unit": "t"}
POWER = {"kind": "electricity", "name": "power", "amount": 13400, "unit": "MWh"}
ALUMINA = {
    "kind": "material",
    "name": "alumina",
    "amount": 1920,
    "unit": "t",
    "factor": "1 tCO2e/t",
}
ANODES = {**ALUMINA, "name": "anodes", "amount": 480}
CELLS = {"anode_net": "410 t"}


def test_conformance():
    check_standard(STANDARD)


@pytest.mark.parametrize("name", ["铝锭", "alumina", "prebaked anode"])
def test_the_unit_is_a_tonne(sector, levels, name):
    footprint = sector({"product": name, "amount": 10, "unit": "万吨"}, flows=[POWER])
    assert footprint.total == pytest.approx(134 * 0.5777)
    assert "product.scope" not in levels(footprint)


def test_nothing_after_the_gate_counts(sector, levels):
    footprint = sector(METAL, flows=[POWER, {**POWER, "stage": "use"}])
    assert footprint.total == pytest.approx(13400 * 0.5777)
    assert "boundary.outside" in levels(footprint)


def test_the_period_is_a_calendar_year(sector, levels):
    assert "period" in levels(sector(METAL, flows=[POWER], study={"period": "2025-01/2025-06"}))


def test_electrolysis_is_complete_and_counts_once(sector, levels):
    def level(*flows, potlines=(CELLS,)):
        return levels(sector(METAL, flows=flows, potlines=potlines)).get("process.complete")

    assert level(POWER, ALUMINA, ANODES) is None
    assert level(POWER, ALUMINA) == "warning"
    stack = {"kind": "emission", "name": "CO2", "amount": 1, "unit": "t"}
    assert level(POWER, ALUMINA, ANODES, stack) == "warning"
    assert level(POWER, ALUMINA, ANODES, potlines=()) == "error"
    assert level(POWER, potlines=()) == "warning"
    for name in ("bought ingot", "hot metal", "液铝"):
        assert level({**ALUMINA, "name": name}, potlines=()) is None


@pytest.mark.parametrize(
    ("power", "alumina", "cells", "is_odd"),
    [
        ({}, {}, {}, False),
        ({"amount": 11900}, {}, {}, True),
        ({}, {"amount": 1870}, {}, True),
        ({}, {}, {"anode_net": "510 t"}, True),
        ({}, {}, {"pfc_method": "slope", "cell": "CWPB", "aem": 2.1}, True),
        ({}, {}, {"metal": "980 t"}, True),
        ({"factor": "2 kgCO2e/kWh"}, {}, {}, True),
    ],
)
def test_plausibility(sector, levels, power, alumina, cells, is_odd):
    footprint = sector(METAL, flows=[POWER | power, ALUMINA | alumina], potlines=[CELLS | cells])
    assert ("plausibility" in levels(footprint)) == is_odd


@pytest.mark.parametrize(("worse", "level"), [(3, None), (4, "error")])
def test_dqr_is_weighted_by_emissions(sector, levels, worse, level):
    flows = [
        {**ALUMINA, "amount": 3, "ter": worse, "ger": 3, "tir": 5},
        {**ALUMINA, "amount": 1, "ter": 1, "ger": 1, "tir": 1},
        {**ALUMINA, "amount": 1},
    ]
    footprint = sector(METAL, flows=flows)
    assert footprint.quality.score == pytest.approx((3 * (worse + 3 + 5) / 3 + 1) / 4)
    assert levels(footprint).get("quality.threshold") == level
    assert any("20%" in str(f.message) for f in footprint.findings if f.rule == "quality.unscored")


@pytest.mark.parametrize(("year", "tir"), [(2022, 1), (2021, 2), (2020, 3), (2019, 4), (2018, 5)])
def test_tir_from_the_factors_age(sector, year, tir):
    factor = {"name": "alumina", "value": 1, "unit": "tCO2e/t", "source": "made up", "year": year}
    flow = {**ALUMINA, "factor": None, "ter": 1, "ger": 1}
    assert sector(METAL, flows=[flow], factors=[factor]).quality.score == pytest.approx(
        (2 + tir) / 3
    )


@pytest.mark.parametrize(
    ("method", "price", "level"),
    [
        ("economic", 20, "warning"),
        ("economic", 19, "note"),
        ("mass", 19, "note"),
        ("mass", 20, None),
    ],
)
def test_economic_allocation_needs_prices_more_than_fivefold_apart(
    sector, levels, method, price, level
):
    outputs = [
        {**METAL, "price": 100},
        {"product": "bath", "amount": 50, "unit": "t", "price": price},
    ]
    study = {"allocation": method, "product": METAL["product"]}
    assert levels(sector(outputs, flows=[POWER], study=study)).get("allocation.method") == level


def test_a_minor_co_product_may_take_no_share(sector):
    def total(tonnes):
        bath = {"product": "bath", "amount": tonnes, "unit": "t", "no_share": True}
        return sector([METAL, bath], flows=[POWER], chosen=METAL["product"]).total

    assert total(10) == pytest.approx(13400 * 0.5777)
    with pytest.raises(cfp.StudyError, match="1% of the process's mass"):
        total(11)


def test_the_examples_total(example):
    """In kgCO2e for the year. Everything that the smelter makes ends in its ingots."""
    carbon = 1000 * 44 / 12

    def burnt(gigajoules, tc_per_tj, oxidation, ch4, n2o):
        return gigajoules / 1000 * (tc_per_tj * oxidation * carbon + ch4 * 27.9 + n2o * 273)

    materials = 1000 * (574500 * 1.25 + 138000 * 0.38 + 23000 * 0.6 + 5100 * 1.6 + 450 * 2.05)
    freight = (
        0.010 * (1720000 * 80 + 138000 * 900 + 574500 * 750)
        + 0.078 * (36000 * 60 + 420000 * 40 + 23000 * 450 + 5100 * 1100)
        + 0.129 * (6600 * 120 + 450 * 300 + 2700 * 120)
    )
    gas = 9500000 + 2400000
    fuels = (
        burnt(1720000 * 19.2, 26.1, 0.93, 10, 1.5)
        + 1720000 * 150
        + burnt(gas * 0.038931, 15.3, 0.99, 1, 0.1)
        + gas * 0.3366
        + burnt(380 * 42.652, 20.2, 0.98, 4.15, 28.6)
        + 380 * 752.0276
    )
    power = 280000e3 * 0.5777 + 200000e3 * 0.0324
    anodes = 145500 * (1 - 0.1518) * (1 - 0.019 - 0.004)
    baking = 153000 * 0.995 - 145500 - 400 + 0.015 * 145500 * 0.955
    calcining = 138000 * 0.85 - 108000 * 0.97
    pfc = 0.104 * (0.08 * 1.5 * 180000 + 0.12 * 1.8 * 120000) * (7380 + 0.057 * 12400)
    other = 36000 * 0.92 * 440 + 1500000 * 0.168 + 6600 * 500
    year = (
        materials + freight + fuels + power + (anodes + baking + calcining) * carbon + pfc + other
    )
    footprint = cfp.calculate(example)
    assert footprint.total == pytest.approx(year / 298500, rel=1e-9)
    assert {finding.level for finding in footprint.findings} == {"note"}
