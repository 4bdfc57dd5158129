"""Process emissions. The amounts are made up; the defaults are the published ones."""

import pytest

import cfp

STANDARD = "aluminium"
METAL = {"product": "liquid aluminium", "amount": 1000, "unit": "t"}
ANODE = {"product": "prebaked anode", "amount": 100, "unit": "t"}


@pytest.fixture
def cells(sector):
    return lambda **row: sector(METAL, potlines=[{"anode_net": "410 t", **row}])


@pytest.mark.parametrize(
    ("row", "tonnes"),
    [
        ({"anode_gross": "480 t"}, 480 * (1 - 0.1518) * (1 - 0.02 - 0.004) * 44 / 12),
        ({"anode_net": "410 kg/t"}, 410 * 0.976 * 44 / 12),
        ({"anode_gross": "480 t", "anode_loss": "20%"}, 480 * 0.8 * 0.976 * 44 / 12),
        ({"anode_net": "410000 kg", "sulfur": "1.5%", "ash": "0%"}, 410 * 0.985 * 44 / 12),
    ],
)
def test_anode_consumption(sector, row, tonnes):
    assert sector(METAL, potlines=[row]).gases["CO2"] == pytest.approx(tonnes)


@pytest.mark.parametrize(("cell", "per_tonne"), [(None, 1.6), ("CWPB", 1.6), ("VSS", 1.7)])
def test_without_anode_data_tier_1_applies_with_a_finding(sector, levels, cell, per_tonne):
    footprint = sector(METAL, potlines=[{"cell": cell}])
    assert footprint.gases["CO2"] == pytest.approx(per_tonne * 1000)
    assert levels(footprint)["anode.data"] == "warning"


@pytest.mark.parametrize(
    ("row", "cf4", "c2f6"),
    [
        ({}, 0.02, 0.0011),
        ({"pfc_method": "tier1", "cell": "SWPB"}, 1.6, 0.4),
        ({"pfc_method": "slope", "cell": "PFPB_M", "aem": 0.3}, 0.104 * 0.3, 0.104 * 0.3 * 0.057),
        (
            {"pfc_method": "斜率法", "cell": "CWPB", "ae_frequency": 0.1, "ae_duration": "120 s"},
            0.143 * 0.2,
            0.143 * 0.2 * 0.121,
        ),
        ({"pfc_method": "slope", "cell": "CWPB", "aem": 0}, 0, 0),
        (
            {"pfc_method": "slope", "aem": 1, "slope": 0.1, "c2f6_ratio": 0.05, "collection": 0.98},
            0.1 / 0.98,
            0.1 / 0.98 * 0.05,
        ),
        (
            {"pfc_method": "overvoltage", "cell": "CWPB", "aeo": 2.5, "current_efficiency": "95%"},
            1.16 * 2.5 / 95,
            1.16 * 2.5 / 95 * 0.121,
        ),
        ({"low_voltage_cf4": "30 kg"}, 0.02 + 0.03, 0.0011),
    ],
)
def test_pfc_methods(cells, levels, row, cf4, c2f6):
    footprint = cells(**row)
    assert footprint.gases["CF4"] == pytest.approx(cf4 * 7380)
    assert footprint.gases["C2F6"] == pytest.approx(c2f6 * 12400)
    assert levels(footprint)["pfc.method"] == "note"
    assert "input.unused" not in levels(footprint)


def test_data_that_the_method_does_not_use_are_reported(cells, levels):
    assert levels(cells(aem=0.3))["input.unused"] == "warning"
    published = cells(pfc_method="slope", cell="CWPB", aem=1, collection="90%")
    assert published.gases["CF4"] == pytest.approx(0.143 * 7380)
    assert "input.unused" in levels(published)


def test_cf4_and_c2f6_move_together(sector):
    row = {"anode_net": "0 t", "pfc_method": "slope", "cell": "CWPB", "aem": 1, "uncertainty": 0}
    footprint = sector(METAL, potlines=[row])
    cf4, c2f6, slope, ratio = 0.143 * 7380, 0.143 * 0.121 * 12400, 0.06 / 1.96, 0.11 / 1.96
    variance = (1 + slope**2) * ((cf4 + c2f6) ** 2 + (c2f6 * ratio) ** 2) - (cf4 + c2f6) ** 2
    assert cfp.uncertainty(footprint.study).sd == pytest.approx(variance**0.5, rel=0.03)


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ({"ash": 0.4}, "ash"),
        ({"anode_gross": "480 t"}, "anode_net"),
        ({"anode_loss": "15%"}, "anode_loss"),
        ({"pfc_method": "tier1"}, "cell"),
        ({"pfc_method": "tier1", "cell": "PFPB_M"}, "cell"),
        ({"pfc_method": "slope", "cell": "CWPB"}, "aem"),
        ({"pfc_method": "slope", "aem": 1, "ae_frequency": 1, "ae_duration": 2}, "aem"),
        ({"pfc_method": "overvoltage", "cell": "CWPB", "aeo": 2}, "current_efficiency"),
        ({"pfc_method": "overvoltage", "aeo": 2, "current_efficiency": 95}, "current_efficiency"),
    ],
)
def test_bad_rows_are_refused(cells, row, column):
    with pytest.raises(cfp.StudyError) as refused:
        cells(**row)
    assert [(p.at.table, p.at.row, p.at.column) for p in refused.value.problems] == [
        ("potlines", 1, column)
    ]


def test_monthly_rows_add_up_and_each_needs_its_metal(sector):
    months = [{"anode_net": "41 t", "metal": "100 t"}] * 10
    assert sector(METAL, potlines=months).gases["CF4"] == pytest.approx(0.02 * 7380)
    with pytest.raises(cfp.StudyError, match="Fill in metal"):
        sector(METAL, potlines=[{"anode_net": "205 t"}] * 2)


def test_baking(sector):
    footprint = sector(ANODE, baking=[{"green": "105 t", "baked": "100 t", "tar": "0.5 t"}])
    pitch, packing = 105 - 0.005 * 105 - 100 - 0.5, 0.015 * 100 * (1 - 0.02 - 0.025)
    assert footprint.total == pytest.approx((pitch + packing) * 44 / 12 * 10)
    with pytest.raises(cfp.StudyError, match="outweigh"):
        sector(ANODE, baking=[{"green": "100 t", "baked": "100 t"}])


def test_calcining(sector):
    row = {"green": "130 t", "green_carbon": "86%", "calcined": "100 t", "calcined_carbon": "97%"}
    footprint = sector(ANODE, calcining=[{**row, "residue_carbon": "2 t"}])
    assert footprint.total == pytest.approx((130 * 0.86 - 97 - 2) * 44 / 12 * 10)
    with pytest.raises(cfp.StudyError, match="More carbon"):
        sector(ANODE, calcining=[{**row, "green": "100 t"}])


def test_carbonates_and_methane_take_this_sectors_values(sector):
    rows = [
        {"kind": "carbonate", "name": "limestone"},
        {"kind": "carbonate", "name": "纯碱"},
        {"kind": "emission", "name": "CH4"},
        {"kind": "emission", "name": "CH4", "origin": "biogenic"},
    ]
    footprint = sector(METAL, flows=[{**row, "amount": 1, "unit": "t"} for row in rows])
    assert footprint.gases == pytest.approx({"CO2": 0.4400 + 0.4149, "CH4": 2 * 27.9})
