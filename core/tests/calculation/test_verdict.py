"""A verdict holds its evidence, and a study has one verdict. All data here are made up."""

import attrs
import pytest

import cfp
from cfp.builtin.calc_and_check.checklist import checklist_document
from cfp.builtin.iso14067.grid_scenario import other_grid_case
from cfp.builtin.iso14067.verification import verification_of
from cfp.engine.review import apply_reviews
from cfp.sector import Assessment, Compared, Examined, Quoted, ReadinessStatus, Review, StageState

STATED = {
    "standard": "iso14067",
    "period": "2024",
    "producer": "Made-up Works",
    "address": "1 Example Road",
    "contact": "The energy office",
    "model": "B-1",
    "description": "A steel bracket.",
    "process_description": "Pressing.",
    "data_collection": "Weighbridge and meters, monthly.",
    "land_use": "The site has been industrial land for over 20 years.",
    "assessor": "Made-up Works",
    "report_number": "1",
    "report_date": "2025-03-01",
    "application": "Customers' questionnaires.",
    "study_reason": "A customer asked.",
    "audience": "Customers.",
    "precision": "Meters of class 1.",
    "consistency": "One method for all processes.",
    "reproducibility": "The ledgers are kept.",
}
STEEL = {"name": "sheet", "value": 2, "unit": "kgCO2e/kg", "source": "The mill's EPD", "year": 2023}


def flow(kind, name, amount, unit, **cells):
    row = {"process": "press", "kind": kind, "name": name, "amount": amount, "unit": unit}
    return {"source": "stores ledger", **row, **cells}


def sheet(tonnes=100, **cells):
    return flow(
        "material", "sheet", tonnes, "t", **{"distance": 100, "mode": "0.1 kgCO2e/tkm", **cells}
    )


def power(**cells):
    return flow("electricity", "power", 50, "MWh", **cells)


def plant(flows=None, *, output=None, factor=None, outputs=None, **settings):
    """100 t of sheet and 50 MWh make 100 t of brackets, and every statement is made."""
    made = {"process": "press", "product": "bracket", "amount": 100, "unit": "t"}
    data = {
        "format": 2,
        "study": STATED | settings,
        "outputs": outputs or [made | {"biogenic_carbon": 0} | (output or {})],
        "flows": flows or [sheet(), power()],
        "factors": [STEEL | {"region": "CN"} | (factor or {})],
    }
    return cfp.calculate(cfp.build(data))


def line(footprint, rule):
    return next(one for one in footprint.checklist if one.rule == rule)


def verdict(footprint, rule):
    return line(footprint, rule).verdict


def alarms(footprint):
    return [finding.rule for finding in footprint.findings if finding.level != "note"]


@pytest.mark.parametrize("evidence", [Compared(3.1, at_most=3), Examined(0), Quoted("")])
def test_met_cannot_be_made_against_its_evidence(evidence):
    assert Assessment.of("period", "", evidence).verdict == "not_checked"
    with pytest.raises(Exception, match="against its evidence"):
        Assessment("period", "met", evidence=(evidence,))


@pytest.mark.parametrize(("is_asked", "expected"), [(True, "not_checked"), (False, "met")])
def test_a_bare_met_counts_only_under_a_standard_that_allows_it(is_asked, expected):
    footprint = plant()
    standard = attrs.evolve(footprint.study.standard, needs_evidence=is_asked)
    footprint = attrs.evolve(footprint, study=attrs.evolve(footprint.study, standard=standard))
    review = Review(assessments=(Assessment("period", "met", "It is."),))
    assert verdict(apply_reviews(footprint, [], [], [review], {}), "period") == expected


def test_a_complete_study_is_ready():
    readiness = plant().readiness
    assert (readiness.status, readiness.points) == (ReadinessStatus.READY, ())


def test_a_weak_factor_is_a_limit_to_be_stated():
    readiness = plant(factor={"proxy": True}).readiness
    assert readiness.status is ReadinessStatus.READY_WITH_LIMITS
    assert [point.rule for point in readiness.limits] == ["factor.proxy"]


def test_errors_come_first_among_the_steps_and_limits_last():
    footprint = plant(factor={"proxy": True}, land_use=None, period=None, flows=[sheet()])
    steps = [step.rule for step in footprint.readiness.next_steps]
    assert footprint.readiness.status is ReadinessStatus.NOT_READY
    assert steps[0] == "period"
    assert steps.index("boundary.empty") < steps.index("land.use") < steps.index("factor.proxy")


def test_the_counts_are_the_same_everywhere():
    footprint = plant(land_use="none", output={"fossil_carbon": 0})
    result = cfp.to_json(footprint)
    verdicts = [one["verdict"] for one in result["checklist"]]
    counts = result["readiness"]["counts"]
    assert counts == {name: verdicts.count(name) for name in counts}
    sentence = f"Requirements met: {counts['met']}. Not met: 1."
    assert sentence in str(checklist_document(footprint).blocks[-1].text)
    comment = cfp.to_pact(footprint)["comment"]
    assert sentence in comment
    assert "not ready" in comment


def test_a_stage_whose_rows_are_zero_has_no_data():
    footprint = plant([sheet(), power() | {"amount": 0}])
    assert footprint.stage_states["production"] is StageState.NO_DATA
    assert footprint.stage_states["use"] is StageState.OUTSIDE
    assert verdict(footprint, "boundary.empty") == "not_met"


@pytest.mark.parametrize(("tonnes", "expected"), [(105, "met"), (106, "not_checked")])
def test_a_mass_balance_is_met_only_within_5_percent(tonnes, expected):
    footprint = plant([sheet(tonnes), power()])
    (table,) = footprint.balances
    assert (table.total_in, table.total_out, table.unexplained) == (tonnes, 100, tonnes - 100)
    assert verdict(footprint, "balance.mass") == expected
    assert alarms(footprint) == []


def test_a_row_or_a_reason_explains_a_gap():
    scrap = flow("waste", "offcuts", 19, "t", treatment="recycling")
    assert verdict(plant([sheet(120), power(), scrap]), "balance.mass") == "met"
    explained = plant([sheet(120), power()], output={"mass_gap_reason": "Stock rose by 20 t."})
    assert verdict(explained, "balance.mass") == "met"
    assert "Stock rose by 20 t." in str(line(explained, "balance.mass").basis)
    unexplained = plant([sheet(120), power()], output={"mass_gap_reason": "无"})
    assert verdict(unexplained, "balance.mass") == "not_checked"


@pytest.mark.parametrize(("water", "expected"), [(90, "met"), (5000, "not_checked")])
def test_water_counts_only_where_all_of_it_closes_the_balance(water, expected):
    footprint = plant([sheet(10), power(), flow("water", "tap water", water, "t")])
    assert verdict(footprint, "balance.mass") == expected


def catalogue(flows):
    """Forty boxes of 1 to 40 t, which come to 820 t."""
    outputs = [
        {"process": "press", "product": f"box {n}", "amount": n, "unit": "t"} for n in range(1, 41)
    ]
    return plant(flows, outputs=outputs, product="box 8")


def test_a_ledger_beside_bills_of_materials_is_named_and_no_product_is_blamed():
    bills = [sheet(n, product=f"box {n}") for n in range(1, 41)]
    footprint = catalogue([sheet(820), *bills, power()])
    (found,) = [finding for finding in footprint.findings if finding.rule == "balance.mass"]
    assert "counted twice" in str(found.message)
    assert (found.at.table, found.at.row) == ("flows", 1)


def test_one_small_product_of_many_is_not_blamed_for_a_shortfall():
    # 8 t a thousandfold would close the gap, by chance.
    footprint = catalogue([sheet(8812), power()])
    places = [finding.at.table for finding in footprint.findings if finding.rule == "balance.mass"]
    assert places == ["flows"]


@pytest.mark.parametrize(("heat", "expected"), [(880, "met"), (300, "not_checked")])
def test_losses_explain_a_boilers_gap_only_at_a_usual_efficiency(heat, expected):
    outputs = [
        {"process": "press", "product": "bracket", "amount": 100, "unit": "t"},
        {"process": "boiler", "product": "own heat", "amount": heat, "unit": "GJ"},
    ]
    gas = flow("fuel", "natural gas", 1000, "GJ") | {"process": "boiler"}
    footprint = plant([sheet(), flow("heat", "own heat", heat, "GJ"), gas], outputs=outputs)
    (table,) = [one for one in footprint.balances if one.kind == "energy"]
    assert table.unexplained == pytest.approx(1000 - heat)
    assert verdict(footprint, "balance.energy") == expected


def test_the_grid_and_default_combustion_are_secondary_data():
    assert plant([sheet(), power(), flow("fuel", "diesel", 5, "t")]).secondary_share == 1


def test_a_suppliers_figure_and_a_measured_gas_are_primary_data():
    # 200 t from the sheet, 1 t from its transport, and 49 t of CO2.
    footprint = plant([sheet(), flow("emission", "CO2", 49, "t")], factor={"data": "primary"})
    assert footprint.secondary_share == pytest.approx(1 / 250)


@pytest.mark.parametrize("co2", [100, 9000])
def test_a_factor_that_is_marked_as_incomplete_has_one_warning_at_any_share(co2):
    footprint = plant([sheet(), flow("emission", "CO2", co2, "t")], factor={"incomplete": True})
    (finding,) = [finding for finding in footprint.findings if finding.rule == "factor.incomplete"]
    assert (finding.level, verdict(footprint, "factor.incomplete")) == ("warning", "not_met")


@pytest.mark.parametrize(("co2", "expected"), [(1700, "not_met"), (1900, "met")])
def test_incomplete_factors_may_carry_a_tenth(co2, expected):
    # 200 t of 1,901 t is 10.5 %, and of 2,101 t is 9.5 %.
    flows = [sheet(), flow("emission", "CO2", co2, "t")]
    footprint = plant(flows, factor={"leaves_out": "rolling"})
    assert verdict(footprint, "factor.incomplete") == expected
    assert "leaves out rolling" in str(line(footprint, "factor.incomplete").basis)


@pytest.mark.parametrize(
    ("cells", "factor", "expected"),
    [
        ({}, {"data": "primary"}, "met"),
        ({}, {}, "not_checked"),
        ({"factor": "cn-lime"}, {}, "not_met"),
    ],
)
def test_only_suppliers_own_figures_are_a_sample(cells, factor, expected):
    footprint = plant([sheet(60, **cells), sheet(40, factor="average"), power()], factor=factor)
    assert verdict(footprint, "sampling.coverage") == expected


@pytest.mark.parametrize(
    ("source", "expected"), [("stores ledger", "not_checked"), ("ecoinvent 3.9", "met")]
)
def test_a_record_of_the_amount_is_no_source_for_a_typed_factor(source, expected):
    footprint = plant([sheet(factor="2 kgCO2e/kg", source=source), power()])
    assert verdict(footprint, "factor.source") == expected


@pytest.mark.parametrize("source", ["无", "TBD", "车间估算"])
def test_a_source_that_is_none_or_an_estimate_shows_no_site_data(source):
    assert verdict(plant([sheet(source=source), power()]), "data.primary") == "not_checked"


@pytest.mark.parametrize(
    "text", ["无", "不涉及", "本产品不涉及土地利用变化。", "N/A", "Land use was not assessed."]
)
def test_land_use_needs_a_method_or_a_reason(text):
    assert verdict(plant(land_use=text), "land.use") == "not_met"


def test_land_use_must_agree_with_the_inventory():
    cleared = flow("emission", "CO2", 5, "t", origin="dluc")
    denied = "厂区为老工业用地，无土地利用变化。"
    assert verdict(plant(land_use=denied), "land.use") == "met"
    assert verdict(plant([sheet(), cleared], land_use=denied), "land.use") == "not_met"
    counted = "按 IPCC 方法，已计入直接土地利用变化。"
    assert verdict(plant(land_use=counted), "land.use") == "not_met"


def test_a_claim_that_the_rows_contradict_is_not_met():
    assert verdict(plant(description="本厂 100% 使用绿电。"), "statement.agrees") == "not_met"
    metered = {"data_collection": "All data are metered."}
    assert verdict(plant(**metered), "statement.agrees") == "met"
    estimated = [sheet(data="secondary"), power()]
    assert verdict(plant(estimated, **metered), "statement.agrees") == "not_met"


@pytest.mark.parametrize("key", ["report_number", "data_collection", "boundary_reason"])
def test_a_detail_that_is_put_off_is_not_filled_in(key):
    assert verdict(plant(**{key: "【待补充】"}), "report.incomplete") == "not_met"


def test_monthly_rows_must_cover_the_period():
    half = [power(month=f"2024-{month:02}") for month in range(1, 7)]
    assert verdict(plant([sheet(), *half]), "period") == "not_checked"


VERIFIED = {"verifier": "A Body", "verification_number": "V-1", "verification_date": "2025-04-01"}


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"disclosure": "self_declaration"}, "not_applicable"),
        ({"disclosure": "第三方认证"}, "not_met"),
        ({"review": "已通过第三方核查"}, "not_met"),
        (VERIFIED | {"verification_number": "待补充"}, "not_met"),
        (VERIFIED | {"verifier": "Made-up Works"}, "not_met"),
        (VERIFIED | {"verification_date": "2024-06-01"}, "not_met"),
        (VERIFIED, "met"),
    ],
)
def test_a_claim_of_verification_needs_its_body_number_and_date(settings, expected):
    footprint = plant(**settings)
    assert verdict(footprint, "verification.claim") == expected
    assert (verification_of(footprint.study.settings) is not None) == (expected == "met")


@pytest.mark.parametrize(("product", "expected"), [("bracket", "met"), ("hinge", "not_applicable")])
def test_a_certificate_for_one_product_is_not_asked_of_another(product, expected):
    made = {"process": "press", "amount": 50, "unit": "t"}
    outputs = [made | {"product": "bracket"} | VERIFIED, made | {"product": "hinge"}]
    footprint = plant(outputs=outputs, product=product, disclosure="第三方认证")
    assert verdict(footprint, "verification.claim") == expected
    assert (verification_of(footprint.settings) is not None) == (expected == "met")


CONTRACT = {
    "contract_volume": "50 MWh",
    "contract_period": "2024",
    "contract_market": "华东电网",
    "contract_exclusive": True,
    "contract_retired": True,
}


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({}, "met"),
        ({"contract_period": None}, "not_checked"),
        ({"contract_volume": "30 MWh"}, "not_met"),
        ({"contract_period": "2022"}, "not_met"),
        ({"contract_market": "Norway"}, "not_met"),
        ({"contract_exclusive": False}, "not_met"),
        ({"contract_retired": False}, "not_met"),
    ],
)
def test_green_power_needs_the_five_criteria(terms, expected):
    green = power(supply="contract", factor="cn-power-wind", evidence="GEC 17", **CONTRACT | terms)
    assert verdict(plant([sheet(), green]), "electricity.contract") == expected


def test_count_is_no_physical_relation_between_unlike_pieces():
    outputs = [
        {"process": "press", "product": name, "amount": 100_000, "unit": "pcs", "unit_mass": mass}
        for name, mass in (("large", "800 g"), ("small", "200 g"))
    ]
    by_count = {"outputs": outputs, "product": "large", "allocation": "amount"}
    assert verdict(plant(**by_count), "allocation.method") == "not_checked"
    reason = "Each piece takes one stroke."
    assert verdict(plant(**by_count, allocation_reason=reason), "allocation.method") == "met"


def test_the_result_with_another_grid():
    footprint = plant(other_grid="0.8 kgCO2e/kWh")
    # 200 t from the sheet, 1 t from its transport and 50 × 0.8 t from power, for 100 t.
    assert other_grid_case(footprint).total == pytest.approx(241_000 / 100)
    with pytest.raises(cfp.StudyError, match=r"other_grid.*per unit of electricity"):
        plant(other_grid="2 kgCO2e/kg")


def test_the_production_record_is_looked_for():
    assert alarms(plant(output={"record": "production.xlsx"})) == ["record.found"]
