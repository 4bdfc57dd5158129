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
    assert level(POWER, ALUMINA) == level(POWER, ANODES) == level(ALUMINA, ANODES) == "error"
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


def test_alumina_without_a_mass_is_not_taken_as_compared(sector):
    def verdict(*flows):
        checklist = sector(METAL, flows=[POWER, ANODES, *flows], potlines=[CELLS]).checklist
        return next(one for one in checklist if one.rule == "plausibility")

    assert verdict(ALUMINA).verdict == "met"
    unknown = verdict(ALUMINA, {**ALUMINA, "amount": 9, "unit": "pcs", "factor": "1 tCO2e/pcs"})
    assert (unknown.verdict, "alumina" in str(unknown.basis)) == ("not_checked", True)


def test_anodes_that_are_all_passed_on_are_not_compared(sector):
    flows = [POWER, ALUMINA, ANODES, {**ANODES, "counting": "passed_on"}]
    checklist = sector(METAL, flows=flows, potlines=[CELLS]).checklist
    assert [one.verdict for one in checklist if one.rule == "tables.agree"] == ["not_checked"]
