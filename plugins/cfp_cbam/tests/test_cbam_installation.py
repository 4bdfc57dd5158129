"""The installation's total, its country, and what it buys under the name of its own product."""

import pytest

ANODES = 410 * 3.664


def smelter(plant):
    return [plant.good("pots", "billet", 1000, "76012040")]


def extruder(plant, *flows):
    billet = plant.metal("press", "billet", 1100, "76012040")
    return [plant.good("press", "profile", 1000, "76042100")], [billet, *flows]


@pytest.mark.parametrize("process", ["anode plant", "pots"])
def test_baking_and_calcining_are_in_the_total_and_in_no_good(plant, process):
    outputs = [*smelter(plant), plant.output("anode plant", "anodes", 480, "t")]
    baking = {"process": process, "green": "500 t", "baked": "480 t"}
    calcining = {"process": process, "green": "500 t", "green_carbon": "90%"}
    calcining |= {"calcined": "400 t", "calcined_carbon": "98%"}
    result = plant.result(
        outputs, potlines=[plant.cells("pots")], baking=[baking], calcining=[calcining]
    )
    volatiles = 500 * (1 - 0.005) - 480
    packing = 480 * 0.015 * (1 - 0.02 - 0.025)
    coke = 500 * 0.9 - 400 * 0.98
    carbon = volatiles + packing + coke
    assert result["installation_emissions"] == pytest.approx(ANODES + carbon * 3.664)
    assert result["see"] == pytest.approx(ANODES / 1000)


def test_welding_is_in_the_total_and_a_vehicle_is_not(plant):
    welding = plant.gas("press", 1, cbam_use="cutting")
    vehicle = plant.gas("press", 4, cbam_use="vehicle")
    result = plant.result(*extruder(plant, plant.gas("press", 2), welding, vehicle))
    assert result["installation_emissions"] == pytest.approx(3 * 56.1)
    assert result["see"] == pytest.approx(1.1 * 3.3 + 2 * 56.1 / 1000)


def test_chinas_fuels_are_those_of_its_guideline_for_smelters(plant):
    coal = plant.flow("press", "fuel", "bituminous coal", 100, "t")
    result = plant.result(*extruder(plant, coal), settings={"defaults_edition": "1.2"})
    assert result["installation_emissions"] == pytest.approx(100 * 23.337 * 0.02618 * 3.664)
    assert "another sector's table" not in result["notes"]
    assert "another sector's table" in plant.result(*extruder(plant, coal))["notes"]


def test_a_row_with_an_origin_was_bought_whatever_its_name(plant):
    outputs, flows = extruder(plant, plant.metal("press", "billet", 100))
    result = plant.result([*outputs, *smelter(plant)], flows, potlines=[plant.cells("pots")])
    assert result["see"] == pytest.approx(1.1 * 3.3 + 0.1 * ANODES / 1000)
    assert "taken as bought" in result["warnings"]


def test_a_benchmark_with_no_route_needs_no_table_of_the_origin(plant):
    bolts = plant.verified("zinc", "black bolts", 1000, "73181535", 2.0, country="IN")
    result = plant.result([plant.good("zinc", "bolts", 1000, "73181582")], [bolts])
    assert result["sefa"] == pytest.approx(0.975 * (0.038 + 1.154))


@pytest.mark.parametrize(("country", "said"), [("unknown", "only for precursors"), ("NO", "apply")])
def test_an_installation_stands_in_a_country_that_cbam_applies_to(plant, country, said):
    assert said in plant.refusal(*extruder(plant), settings={"country": country})


def test_a_precursor_cannot_be_cut_off(plant):
    excluded = [{"name": "master alloy", "mass": "5 t", "reason": "small"}]
    assert "no cut-off" in plant.result(*extruder(plant), excluded=excluded)["warnings"]


@pytest.mark.parametrize(("role", "sharing_tonnes"), [("scrap", 1000), (None, 1250)])
def test_a_code_that_is_no_cbam_good_leaves_the_stated_role_to_decide(plant, role, sharing_tonnes):
    outputs, flows = extruder(plant)
    ash = plant.good("press", "cinders", 250, "26219000", cbam_role=role)
    result = plant.result([*outputs, ash], flows)
    assert result["see"] == pytest.approx(1100 * 3.3 / sharing_tonnes)


def test_a_code_of_scrap_with_another_role_is_refused(plant):
    outputs, flows = extruder(plant)
    offcuts = plant.good("press", "offcuts", 100, "76020011", cbam_role="other")
    assert "CN code of scrap" in plant.refusal([*outputs, offcuts], flows)
