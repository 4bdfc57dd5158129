"""Bills, drivers and quotes in a made-up plant. Each expected figure is worked out beside it.

The shop makes 100 small things of 1 kg and 100 large ones of 3 kg. Their bills ask for 2 kg and
3 kg of steel, so 200 + 300 = 500 kg, and the store issued 600 kg at 2 kgCO2e/kg.
"""

import json

import pytest

import cfp
from cfp.builtin.calc_and_check.plant import assess_plant
from cfp.engine.system import prepare

approx = pytest.approx


def output(product, amount, unit="pcs", process="shop", **cells):
    return {"process": process, "product": product, "amount": amount, "unit": unit, **cells}


def flow(name, amount, unit="kg", kind="material", process="shop", **cells):
    return {"process": process, "kind": kind, "name": name, "amount": amount, "unit": unit, **cells}


def line(product, name, amount, unit="kg", **cells):
    return {"product": product, "name": name, "amount": amount, "unit": unit, **cells}


def power(amount=400, **cells):
    return flow("power", amount, "kWh", "electricity", factor="1 kgCO2e/kWh", **cells)


OUTPUTS = [output("small", 100, unit_mass="1 kg"), output("large", 100, unit_mass="3 kg")]
STEEL = flow("steel", 600, factor="2 kgCO2e/kg")
BILLS = [line("small", "steel", 2), line("large", "steel", 3)]
QUOTE = output("new", 10, unit_mass="2 kg", estimate=True, fossil_carbon=0, biogenic_carbon=0)
PAINT = {"factor": "5 kgCO2e/kg"}


def plant(flows=(STEEL,), bills=BILLS, outputs=OUTPUTS, **tables):
    settings = {"standard": "iso14067", "period": "2025", "producer": "Made-up works"}
    rows = {"outputs": outputs, "flows": flows, "bills": bills, **tables}
    return cfp.build({"format": 2, "study": settings, **{k: list(v) for k, v in rows.items() if v}})


def totals(study):
    assert assess_plant(prepare(study)).balanced
    return [footprint.total for footprint in cfp.calculate_all(study)]


def said(study, product="small", rule="balance.bills", level="warning"):
    findings = cfp.calculate(study, product).findings
    return " ".join(str(f.message) for f in findings if (f.rule, f.level) == (rule, level))


def verdict(study):
    checklist = cfp.calculate(study, "small").checklist
    return next(one for one in checklist if one.rule == "balance.bills")


def refusal(study):
    with pytest.raises(cfp.StudyError) as error:
        cfp.calculate(study, "small")
    return str(error.value)


def test_bills_divide_real_use_and_show_the_yield():
    study = plant([STEEL, power()])
    # 1,200 × 200/500 and 1,200 × 300/500, with the power by mass.
    assert totals(study) == approx([4.8 + 1, 7.2 + 3])
    (division,) = cfp.to_json(cfp.calculate(study, "small"))["divisions"]
    assert (division["own"], division["total"], division["used"]) == (200, 500, 600)
    assert division["yield"] == approx(5 / 6)
    assert verdict(study).verdict == "met"


@pytest.mark.parametrize(("used", "shown"), [(1000, "50"), (400, "125"), (0, "∞")])
def test_an_unusual_yield_is_a_warning_and_real_use_still_counts(used, shown):
    study = plant([STEEL | {"amount": used}])
    assert shown in said(study)
    assert totals(study)[0] == approx(used * 2 * 0.4 / 100)


def test_without_real_use_the_bill_counts_as_secondary_data():
    study = plant([], [BILLS[0] | {"loss": "20%"}, BILLS[1] | {"factor": "2 kgCO2e/kg"}])
    assert totals(study) == approx([2 / 0.8 * 2, 3 * 2])
    assert cfp.calculate(study, "small").primary_share == 0
    assert verdict(study).verdict == "not_checked"


def test_a_total_from_the_bills_follows_them_and_gives_way_to_real_use():
    total = flow("steel", 500, factor="2 kgCO2e/kg", from_bills=True)
    assert totals(plant([total])) == approx([4, 6])
    assert not said(plant([total]))
    stale = plant([total | {"amount": 900}])
    assert totals(stale) == approx([4, 6])
    assert "900" in said(stale)
    assert totals(plant([total | {"amount": 0}])) == approx([4, 6])
    assert totals(plant([total, STEEL])) == approx([4.8, 7.2])


def test_sub_assemblies_are_followed_to_any_depth():
    bills = [
        line("small", "frame", 2, "pcs"),
        line("frame", "leg", 4, "pcs"),
        line("leg", "steel", 250, "g"),
        line("large", "coat", 500, "g"),
        line("coat", "paint", 40, "%", **PAINT),
        line("large", "steel", 3000, per="1000 pcs"),
    ]
    # A small one has 2 × 4 × 250 g of steel, and a large one 40 % of 500 g of paint.
    assert totals(plant(bills=bills)) == approx([4.8, 7.2 + 0.2 * 5])


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([line("small", "a", 1, "pcs"), line("a", "a", 1, "pcs")], "holds itself"),
        ([line("small", "glue", 5, "g"), line("glue", "starch", 1)], "Fill in per"),
        ([line("small", "steel", 1, "m")], "do not convert"),
        ([line("small", "steel", 1, "kg/m2")], "per m2"),
        ([line("small", "juice", 1, "kWh")], "Choose its kind"),
        (
            [line("small", "paint", 1, **PAINT), line("large", "paint", 1, factor="1 kgCO2e/kg")],
            "two names",
        ),
    ],
)
def test_what_cannot_be_multiplied_out_is_refused(lines, words):
    assert words in refusal(plant(bills=[*BILLS, *lines]))


def test_a_bill_is_for_one_piece_though_the_output_is_in_ten_thousands():
    outputs = [output("small", 0.01, "万个", unit_mass="1 kg"), OUTPUTS[1]]
    assert totals(plant(outputs=outputs))[1] == approx(7.2)


def test_units_that_differ_are_converted_or_leave_the_yield_unchecked():
    bars = [line("small", "steel", 4, "pcs"), line("large", "steel", 6, "pcs")]
    assert totals(plant(bills=bars)) == approx([4.8, 7.2])
    assert verdict(plant(bills=bars)).verdict == "not_checked"
    mixed = plant(bills=[bars[0] | {"unit_mass": "500 g"}, line("large", "steel", 1, "kg/kg")])
    assert totals(mixed) == approx([4.8, 7.2])
    assert verdict(mixed).verdict == "met"


def test_a_product_with_no_bill_takes_its_allocation_and_is_told():
    outputs = [*OUTPUTS, output("odd", 100, unit_mass="1 kg")]
    study = plant(outputs=outputs)
    # It has a fifth of the mass. The others divide 960 as 2 to 3.
    assert totals(study) == approx([3.84, 5.76, 2.4])
    assert "no bill" in said(study, "odd")
    assert not said(study, "small")
    none = plant(bills=[*BILLS, line("odd", "steel", 0)], outputs=outputs)
    assert totals(none) == approx([4.8, 7.2, 0])


def test_a_products_own_rows_are_its_real_use():
    own = flow("steel", 220, factor="2 kgCO2e/kg", product="small")
    assert totals(plant([own, STEEL | {"amount": 380}])) == approx([4.4, 7.6])
    assert totals(plant([own, STEEL | {"amount": 0, "from_bills": True}])) == approx([4.4, 6])
    extra = own | {"amount": 10, "counting": "additional"}
    assert totals(plant([extra, STEEL])) == approx([4.8 + 0.2, 7.2])


def test_parts_and_what_is_passed_on_are_settled_first():
    green = flow("green steel", 100, part_of="steel", factor="1 kgCO2e/kg")
    sold = flow("steel", 50, part_of="steel", counting="passed_on")
    # 450 × 2 + 100 × 1, as 2 to 3.
    assert totals(plant([STEEL, green, sold])) == approx([4, 6])


def test_a_part_that_a_bill_names_is_never_added_to_its_whole():
    sheet = flow("sheet", 240, part_of="steel")
    study = plant([STEEL, sheet], [line("small", "sheet", 2), BILLS[1]])
    assert totals(study) == approx([4.8, 7.2])


def test_freight_goes_with_its_material():
    carried = STEEL | {"distance": 1000, "mode": "0.1 kgCO2e/tkm"}
    haul = {"process": "shop", "name": "steel", "amount": 600, "unit": "tkm"}
    # Each is 60 kgCO2e.
    study = plant([carried], transport=[haul | {"factor": "0.1 kgCO2e/tkm"}])
    assert totals(study) == approx([1320 * 0.4 / 100, 1320 * 0.6 / 100])


def test_another_name_for_one_material_is_noticed_and_can_be_stated():
    coil = STEEL | {"name": "steel coil"}
    bills = [BILLS[0] | {"factor": "2 kgCO2e/kg"}, BILLS[1]]
    assert "counts twice" in said(plant([coil], bills), rule="sum.once")
    assert totals(plant([coil | {"billed_as": "steel"}], bills)) == approx([4.8, 7.2])


CASTING = output("casting", 500, "kg", "foundry")
IN_FOUNDRY = STEEL | {"process": "foundry"}
CASTINGS = [line("small", "casting", 2), line("large", "casting", 2)]


def test_a_bill_links_to_what_another_process_makes():
    outputs = [*OUTPUTS, CASTING]
    # A kg of casting is 1,200/500.
    assert totals(plant([IN_FOUNDRY], CASTINGS, outputs)) == approx([4.8, 4.8, 2.4])
    assert totals(plant([IN_FOUNDRY, flow("casting", 500)], CASTINGS, outputs))[:2] == approx(
        [6, 6]
    )


def test_bills_may_form_a_loop_through_outputs():
    bills = [*CASTINGS, line("casting", "small", 0.1, "pcs")]
    # c = 2.4 + 0.1 s and s = 2 c.
    assert totals(plant([IN_FOUNDRY], bills, [*OUTPUTS, CASTING])) == approx([6, 6, 3])


def test_use_in_another_process_is_never_added():
    outputs = [*OUTPUTS, CASTING]
    assert totals(plant([IN_FOUNDRY, flow("casting", 500)], BILLS, outputs))[:2] == approx([3, 9])
    assert "only in foundry" in refusal(plant([IN_FOUNDRY], BILLS, outputs))
    assert "500" in said(
        plant([IN_FOUNDRY | {"amount": 300}, flow("casting", 500)], BILLS, outputs)
    )
    norms = [*CASTINGS, line("small", "power", 1, "kWh")]
    assert "only in foundry" in refusal(plant([power(process="foundry")], norms, outputs))


def test_water_in_a_bill_is_the_water_that_was_metered():
    metered = flow("自来水", 4, "t", "water", factor="1 kgCO2e/t")
    assert "may be a part" in refusal(plant([metered], [line("small", "水", 30)]))
    bills = [line("small", "水", 30, kind="water"), line("large", "tap water", 10)]
    assert totals(plant([metered], bills)) == approx([0.03, 0.01])


def test_a_bill_for_power_or_fuel_finds_the_meter_under_any_name():
    norms = [line(name, "electricity", 2, "kWh", kind="electricity") for name in ("small", "large")]
    assert totals(plant([power()], norms)) == approx([2, 2])
    gas = flow("natural gas", 100, "m3", "fuel", factor="3 kgCO2e/m3", covers="life_cycle")
    norms = [line("small", "天然气", 0.9, "m3"), line("large", "天然气", 0.1, "m3")]
    assert totals(plant([gas], norms)) == approx([2.7, 0.3])


def test_what_is_cut_off_does_not_count_from_the_bills():
    excluded = [{"name": "label", "estimate": "0.001 kgCO2e", "reason": "tiny"}]
    study = plant(bills=[*BILLS, line("small", "label", 1, "g")], excluded=excluded)
    assert totals(study) == approx([4.8, 7.2])


def test_one_wrong_bill_stands_out_by_its_mass():
    outputs = [output(name, 100, unit_mass="1 kg") for name in ("small", "b", "c", "d")]
    bills = [line(name, "steel", 1.1) for name in "bcd"] + [line("small", "steel", 0.11)]
    study = plant([STEEL | {"amount": 400}], bills, outputs)
    assert "0.11 kg" in said(study)
    assert not said(study, "b")


HOURS = [{"name": "hours", "product": "small", "amount": 30}, {"name": "hours", "amount": 10}]


@pytest.mark.parametrize(
    ("driver", "drivers", "expected"),
    [
        ("hours", HOURS, [3, 1]),
        ("passes", [{"name": "passes", "amount": 2, "per": "1 kg"}], [1, 3]),
        ("pieces", [], [2, 2]),
        ("steel", [], [1.6, 2.4]),
    ],
)
def test_energy_is_divided_by_a_driver(driver, drivers, expected):
    study = plant([STEEL, power(divided_by=driver)], drivers=drivers)
    assert totals(study) == approx([4.8 + expected[0], 7.2 + expected[1]])


def test_a_driver_must_be_known_for_every_product():
    assert "large" in refusal(plant([power(divided_by="hours")], [], drivers=HOURS[:1]))
    assert "m2" in refusal(plant([power(divided_by="area")], []))
    assert "no driver" in refusal(plant([power(divided_by="huors")], [], drivers=HOURS))


def test_a_sub_meter_may_have_its_own_driver():
    press = flow("press", 200, "kWh", "electricity", part_of="power", divided_by="hours")
    assert totals(plant([power(), press], [], drivers=HOURS)) == approx([1.5 + 0.5, 0.5 + 1.5])


def test_a_measured_stack_follows_its_fuels_driver():
    gas = flow("natural gas", 100, "m3", "fuel", part_of="CO2", divided_by="hours")
    study = plant([gas, flow("CO2", 200, kind="emission")], [], drivers=HOURS)
    small, large = totals(study)
    assert small == approx(3 * large)


def test_a_quote_takes_this_years_rates_and_changes_nothing():
    flows = [STEEL, power()]
    bills = [*BILLS, line("new", "steel", 4), line("new", "paint", 0.1, **PAINT)]
    study = plant(flows, bills, [*OUTPUTS, QUOTE])
    # 4 kg × 600/500 × 2, power at 1 kWh/kg, and paint that nothing else has.
    assert totals(study)[2] == approx(9.6 + 2 + 0.5)
    for name in ("small", "large"):
        alone = cfp.to_json(cfp.calculate(plant(flows), name))
        beside = cfp.to_json(cfp.calculate(study, name))
        for key in ("total", "lines", "findings", "balances", "estimate"):
            assert beside[key] == alone[key]


def test_a_quote_beside_a_single_product_and_its_delivery():
    delivery = {"process": "shop", "name": "out", "amount": 50, "unit": "tkm"}
    delivery |= {"factor": "1 kgCO2e/tkm", "stage": "distribution"}
    study = plant([STEEL], [], [OUTPUTS[0], QUOTE], transport=[delivery])
    assert totals(study) == approx([12.5, 25])
    assert cfp.calculate(study).product == "small"


def test_a_quote_uses_up_nothing_of_a_link():
    bills = [*CASTINGS, line("new", "casting", 30)]
    study = plant([IN_FOUNDRY], bills, [*OUTPUTS, CASTING, QUOTE])
    assert totals(study) == approx([4.8, 4.8, 2.4, 72])
    assert assess_plant(prepare(study)).products[2].leaving == approx(100)


def test_a_quote_takes_its_rate_from_products_own_rows():
    own = [STEEL | {"product": "small", "amount": 250}, STEEL | {"product": "large", "amount": 350}]
    study = plant(own, [*BILLS, line("new", "steel", 4)], [*OUTPUTS, QUOTE])
    assert totals(study) == approx([5, 7, 9.6])


def test_a_quote_has_no_records_and_needs_something_to_go_by():
    outputs = [*OUTPUTS, QUOTE]
    assert "not been made" in refusal(plant([STEEL | {"product": "new"}], outputs=outputs))
    assert "compare with" in refusal(plant(bills=[line("new", "steel", 4)], outputs=outputs))
    assert "made nothing" in refusal(plant(outputs=[*OUTPUTS, QUOTE | {"process": "annex"}]))
    own_power = plant([STEEL, power(product="small")], outputs=outputs)
    assert "power" in said(own_power, "new", "boundary.covered")


def test_an_estimate_is_marked_wherever_it_is_given(tmp_path):
    study = plant(bills=[*BILLS, line("new", "steel", 4)], outputs=[*OUTPUTS, QUOTE])
    footprint = cfp.calculate(study, "new")
    assert cfp.to_json(footprint)["estimate"]
    assert (footprint.primary_share, footprint.secondary_share) == (0, 1)
    mark = "estimate for a product that has not been made"
    assert mark in json.dumps(cfp.to_pact(footprint))
    for kind in ("full", "summary"):
        path = tmp_path / f"{kind}.html"
        cfp.write_report(study, path, product="new", lang="en", summary=kind == "summary")
        assert mark in path.read_text(encoding="utf-8")
    assert "83.3%" in (tmp_path / "full.html").read_text(encoding="utf-8")


def test_measures_reach_divided_rows_and_what_only_bills_give():
    bills = [*BILLS, line("small", "paint", 0.2, **PAINT)]
    measures = [
        {"measure": "less steel", "name": "steel", "reduction": "10%"},
        {"measure": "less paint", "name": "paint", "reduction": "20%"},
    ]
    green = flow("green steel", 100, part_of="steel", factor="1 kgCO2e/kg")
    for flows, steel in (([STEEL], 4.8), ([STEEL, green], 4.4)):
        found = cfp.measures(plant(flows, bills, measures=measures), "small")
        assert [one.saving for one in found.ranked] == approx([steel / 10, 0.2])


def test_a_divided_row_is_as_uncertain_as_its_whole():
    steel = STEEL | {"uncertainty": "20%", "factor": "steel"}
    factors = [{"name": "steel", "value": 2, "unit": "kgCO2e/kg", "source": "made up"}]
    divided = cfp.uncertainty(plant([steel], factors=factors), "small", seed=1)
    allocated = cfp.uncertainty(plant([steel], [], factors=factors), "small", seed=1)
    assert divided.mean / 4.8 == approx(allocated.mean / 3)
    assert divided.sd / 4.8 == approx(allocated.sd / 3)


def test_a_lighter_bill_is_a_change_of_activity():
    lighter = plant([STEEL | {"amount": 480}], [line("small", "steel", 1), BILLS[1]])
    comparison = cfp.compare(
        *(cfp.with_settings(one, product="small") for one in (plant(), lighter))
    )
    assert comparison.split.activity == approx(2.4 - 4.8)


def test_a_draft_proposes_a_factor_for_what_only_bills_give():
    study = plant(bills=[*BILLS, line("small", "tap water", 1), line("small", "zqx", 1)])
    assert "zqx" in refusal(study)
    assert cfp.calculate(cfp.draft(study), "small").is_draft
