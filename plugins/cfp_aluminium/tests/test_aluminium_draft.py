"""What a draft assumes for the cells. The amounts are made up."""

import pytest

import cfp

ALUMINA = {"name": "氧化铝", "amount": 1920, "factor": "0 kgCO2e/t"}
ANODES = {"name": "预焙阳极", "amount": 480, "factor": "0 kgCO2e/t"}
BURNT = (1 - 0.02 - 0.004) * 44 / 12
"""Tonnes of CO2 from a tonne of net anode, with the default sulfur and ash."""
PFC = 0.02 * 7380 + 0.0011 * 12400
"""The 2024 guideline's defaults, in kgCO2e for a tonne of metal."""


def drafted(*flows, potlines=()):
    data = {
        "study": {"standard": "aluminium", "period": "2025"},
        "outputs": [{"process": "电解", "product": "铝液", "amount": 1000, "unit": "t"}],
        "flows": [{"process": "电解", "kind": "material", "unit": "t", **row} for row in flows],
        "potlines": [{"process": "电解", **row} for row in potlines],
    }
    footprint = cfp.calculate(cfp.draft(cfp.build(data)))
    said = [finding.message for finding in footprint.findings if finding.rule == "draft"]
    assert all(message.render("zh") for message in said)
    return footprint.total, " ".join(map(str, said))


def test_a_smelter_without_potlines_burns_the_anodes_that_it_buys():
    total, said = drafted(ALUMINA, ANODES)
    assert total == pytest.approx(480 * (1 - 0.1518) * BURNT + PFC)
    for words in ("no row in potlines", "480 t in flows are taken as gross", "2024 guideline"):
        assert words in said


def test_anodes_that_are_called_net_are_taken_as_net():
    total, _ = drafted(ALUMINA, {**ANODES, "name": "阳极净耗", "amount": 400})
    assert total == pytest.approx(400 * BURNT + PFC)


def test_with_no_anodes_at_all_it_takes_the_ipccs_default():
    total, said = drafted(ALUMINA)
    assert total == pytest.approx(1600 + PFC)
    assert "IPCC's default" in said


@pytest.mark.parametrize(
    "cells", [{"pfc_method": "slope", "cell": "CWPB"}, {"pfc_method": "slope", "aem": 0.2}]
)
def test_a_method_without_its_data_falls_back_on_the_default(cells):
    total, said = drafted(ALUMINA, potlines=[{"anode_net": "400 t", **cells}])
    assert total == pytest.approx(400 * BURNT + PFC)
    assert "no complete anode-effect data" in said


def test_potlines_without_metal_share_what_is_left():
    lines = [{"anode_net": "400 kg/t", "metal": "600 t"}, {"anode_net": "420 kg/t"}]
    total, said = drafted(ALUMINA, potlines=lines)
    assert total == pytest.approx((0.6 * 400 + 0.4 * 420) * BURNT + PFC)
    assert "400 t" in said


def test_a_plant_that_remelts_is_given_no_cells():
    total, _ = drafted({"name": "铝锭", "amount": 1000, "factor": "15 tCO2e/t"})
    assert total == pytest.approx(15000)


def test_gases_that_the_plant_lists_itself_are_not_counted_again():
    total, _ = drafted(ALUMINA, {"kind": "emission", "name": "CF4", "amount": 0.05})
    assert total == pytest.approx(0.05 * 7380)


PACKING = 15 * (1 - 0.02 - 0.025) * 44 / 12
"""kgCO2 for a tonne of anodes, from the default 15 kg of packing coke."""


def plant_of(product, materials):
    rows = [
        {"kind": "material", "name": name, "amount": kg, "unit": "kg", "factor": "0 kgCO2e/t"}
        for name, kg in materials.items()
    ]
    data = {
        "study": {"standard": "aluminium", "period": "2025"},
        "outputs": [{"process": "p", "product": product, "amount": 1, "unit": "t"}],
        "flows": [{"process": "p", **row} for row in rows],
    }
    return cfp.build(data)


@pytest.mark.parametrize(
    ("materials", "total", "said"),
    [
        (
            {"煅后焦": 900, "沥青": 160, "冶金焦": 15},
            (1060 * 0.995 - 1000) * 44 / 12 + PACKING,
            "1.06 t",
        ),
        ({"石油焦": 1080, "沥青": 160}, (1240 * 0.995 - 1000) * 44 / 12 + PACKING, "1.24 t"),
        ({"煅后焦": 900}, PACKING, "Only the default packing coke"),
    ],
)
def test_an_anode_plant_without_a_furnace_bakes_its_materials(materials, total, said):
    footprint = cfp.calculate(cfp.draft(plant_of("预焙阳极", materials)))
    assert footprint.total == pytest.approx(total)
    assert said in " ".join(str(f.message) for f in footprint.findings if f.rule == "draft")
    assert "process.complete" not in {f.rule for f in footprint.findings if f.level != "note"}


@pytest.mark.parametrize(
    ("feed", "lacks"), [("液碱", True), ("铝土矿", False), ("氢氧化铝", False)]
)
def test_a_refinery_needs_bauxite_or_another_feed(feed, lacks):
    findings = cfp.calculate(plant_of("氧化铝", {feed: 1600})).findings
    assert any("bauxite" in str(f.message) for f in findings if f.level == "error") == lacks


@pytest.mark.parametrize("name", ["CF4", "四氟甲烷", "CF4排放量", "FC-14"])
def test_the_cells_gases_are_not_assumed_where_a_row_has_them_by_any_name(name):
    total, _ = drafted(ALUMINA, {"kind": "emission", "name": name, "amount": 30, "unit": "kg"})
    assert total == pytest.approx(30 * 7380 / 1000)
