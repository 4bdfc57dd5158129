"""Each requirement gets a verdict that its data support. All data are made up."""

import attrs
import pytest

import cfp
from cfp.engine.review import apply_reviews
from cfp.sector import Assessment, Examined, Finding, Review

RESIN = {"kind": "material", "name": "resin", "amount": 1, "unit": "t", "factor": "2 kgCO2e/kg"}
TRUCK = {"distance": 100, "mode": "cn-rail"}
GOODS = {"process": "p", "product": "goods", "amount": 1, "unit": "t"}
CO2 = {"kind": "emission", "name": "CO2", "amount": 1000, "unit": "kg"}


def verdicts(footprint):
    return {one.rule: one.verdict for one in footprint.checklist}


def factor(name="resin", value=2, unit="kgCO2e/kg", **more):
    return {"name": name, "value": value, "unit": unit, "source": "made up", **more}


@pytest.mark.parametrize(
    ("review", "verdict"),
    [
        (Review(), "not_checked"),
        (Review(unchecked=("period",)), "not_checked"),
        (Review(findings=(Finding("period", "note", "x"),)), "not_checked"),
        (Review(findings=(Finding("period", "warning", "x"),)), "not_met"),
        (Review(assessments=(Assessment.of("period", "x", Examined(1)),)), "met"),
        (Review(assessments=(Assessment("period", "met"),), unchecked=("period",)), "not_checked"),
    ],
)
def test_nothing_is_met_unless_a_check_says_so(footprint_of, review, verdict):
    assert verdicts(apply_reviews(footprint_of(RESIN), (), (), [review], {}))["period"] == verdict


def test_what_the_data_cannot_settle_is_not_met_by_default(footprint_of):
    found = verdicts(footprint_of(RESIN | {"unit": "pcs", "factor": "2 kgCO2e/pcs"}))
    open_rules = ("data.primary", "data.made_up", "factor.proxy", "factor.outdated", "balance.mass")
    assert {found[rule] for rule in open_rules} == {"not_checked"}
    assert found["cutoff.single"] == found["balance.energy"] == "not_applicable"


@pytest.mark.parametrize(
    ("masses", "errors"),
    [([9], set()), ([11], {"cutoff.single"}), ([9] * 6, {"cutoff.total"})],
)
def test_a_cut_off_with_no_estimate_is_judged_by_its_mass(footprint_of, masses, errors):
    cut = [{"name": f"x{n}", "mass": f"{kg} kg", "reason": "small"} for n, kg in enumerate(masses)]
    footprint = footprint_of(RESIN, excluded=cut)
    assert {f.rule for f in footprint.findings if f.level == "error"} == errors
    assert verdicts(footprint)["cutoff.estimate"] == "not_met"


def test_findings_come_in_order_of_their_effect(footprint_of):
    flows = [RESIN | {"name": n, "factor": f"{v} kgCO2e/kg"} for n, v in (("a", 300), ("b", 900))]
    found = [f for f in footprint_of(*flows).findings if f.rule == "factor.plausible"]
    assert [(f.at.row, f.effect) for f in found] == [(2, 0.75), (1, 0.25)]


def test_a_row_that_looks_too_small_ranks_by_what_it_would_be(footprint_of):
    flows = [RESIN | {"name": "a", "amount": 0.001, "factor": "300 kgCO2e/kg"}]
    found = footprint_of(*flows, RESIN | {"factor": "2 kgCO2e/t"}).findings
    assert [f.at.row for f in found if f.rule == "factor.plausible"] == [2, 1]


def test_many_like_findings_are_gathered_under_the_largest(footprint_of):
    flows = [RESIN | {"name": f"x{n}", "factor": f"{300 + n} kgCO2e/kg"} for n in range(6)]
    (found,) = [f for f in footprint_of(*flows).findings if f.rule == "factor.plausible"]
    assert [f.at.row for f in (found, *found.like)] == [6, 5, 4, 3, 2, 1]


@pytest.mark.parametrize(
    ("study", "level"),
    [
        ({"period": "2024-03-01/2024-03-01"}, "warning"),
        ({"period": "2024-03/2024-05"}, "note"),
        ({"report_date": "2024年6月1日"}, "warning"),
        ({"report_date": "2024-12"}, None),
        ({"report_date": "2025.1.5"}, None),
        ({"report_date": "to follow"}, None),
    ],
)
def test_the_period_and_the_reports_date(footprint_of, levels, study, level):
    assert levels(footprint_of(RESIN, study=study)).get("period") == level


@pytest.mark.parametrize(
    ("other", "trips", "level"),
    [
        ({"amount": 0.2}, [], "warning"),
        ({"amount": 0.01}, [], "note"),
        ({"amount": 0.2, "factor": "0 kgCO2e/kg"}, [], None),
        ({"amount": 0.2, **TRUCK, "distance": 0}, [], None),
        ({"amount": 0.2}, [{"name": "supplies", "amount": 0.2, "unit": "t", **TRUCK}], None),
    ],
)
def test_bought_materials_have_their_transport(footprint_of, levels, other, trips, level):
    transport = [{"process": "p", **trip} for trip in trips]
    footprint = footprint_of(RESIN | TRUCK, RESIN | {"name": "filler"} | other, transport=transport)
    assert levels(footprint).get("transport.inbound") == level


@pytest.mark.parametrize(("yuan", "level"), [(1000, None), (1001, "error")])
def test_a_tenth_may_rest_on_spend(footprint_of, levels, yuan, level):
    bought = RESIN | {"name": "parts", "amount": yuan, "unit": "CNY", "factor": "0.1 kgCO2e/CNY"}
    assert levels(footprint_of(CO2 | {"amount": 900}, bought)).get("factor.screening") == level


@pytest.mark.parametrize(
    ("year", "other_kg", "level"),
    [(2014, 0, None), (2013, 17_900, "warning"), (2013, 18_100, "note")],
)
def test_an_old_factor_is_a_warning_from_a_tenth_on(footprint_of, levels, year, other_kg, level):
    flows = RESIN | {"factor": None}, CO2 | {"amount": other_kg}
    assert levels(footprint_of(*flows, factors=[factor(year=year)])).get("factor.outdated") == level


@pytest.mark.parametrize(("year", "is_late"), [(2027, False), (2028, True), (2032, True)])
def test_a_factor_from_long_after_the_period_does_not_fit_it(footprint_of, year, is_late):
    footprint = footprint_of(RESIN | {"factor": None}, factors=[factor(year=year)])
    (entry,) = (one for one in footprint.checklist if one.rule == "factor.outdated")
    assert entry.verdict == ("not_met" if is_late else "met")


def test_of_two_years_equally_near_the_earlier_is_taken(footprint_of):
    factors = [factor(value=3, year=2025), factor(value=2, year=2023)]
    assert footprint_of(RESIN | {"factor": None}, factors=factors).total == 2000


@pytest.mark.parametrize("origin", ["biogenic", "dluc", "land_use"])
def test_methane_from_land_is_not_fossil(footprint_of, origin):
    # AR6: 27.0 for non-fossil methane, against 29.8.
    assert footprint_of(CO2 | {"name": "CH4", "origin": origin}).total == pytest.approx(27_000)


@pytest.fixture
def divided(footprint_of):
    def calculate(method, first, second):
        outputs = [GOODS | first, GOODS | {"product": "other"} | second]
        return footprint_of(CO2, outputs=outputs, study={"allocation": method, "product": "goods"})

    return calculate


@pytest.mark.parametrize(
    ("price", "is_unclear"),
    [("1 元/kg", False), ("0.1 万元/吨", False), ("¥1/kg", False), (1, True), ("1 元", True)],
)
def test_value_is_price_times_amount(divided, levels, price, is_unclear):
    # 2 t at 3,000 and 4,000 kg at 1: the goods have 6,000 of 10,000, over 2 t.
    first = {"amount": 2, "price": "3000 CNY/t"}
    footprint = divided("economic", first, {"amount": 4000, "unit": "kg", "price": price})
    assert footprint.total == pytest.approx(1000 * 0.6 / 2)
    assert ("allocation.method" in levels(footprint)) == is_unclear


def test_a_price_converts_by_the_rows_own_mass_and_is_saved_as_typed(divided, tmp_path):
    pieces = {"amount": 500, "unit": "pcs", "unit_mass": "2 kg", "price": "3 元/kg"}
    footprint = divided("economic", {"price": 1000}, pieces)
    assert footprint.total == pytest.approx(1000 * 1000 / (1000 + 3000))
    cfp.save(footprint.study, tmp_path / "study.toml")
    assert "3 元/kg" in (tmp_path / "study.toml").read_text("utf-8")
    output = footprint.study.output("other")
    assert attrs.evolve(output, unit_mass=cfp.sector.Quantity.of(1, "kg")).price == 3


@pytest.mark.parametrize(
    ("price", "words"), [("6 元/本", "cannot be converted"), ("6 kg", "not a price")]
)
def test_a_price_that_does_not_fit_is_refused(divided, price, words):
    with pytest.raises(cfp.StudyError, match=words):
        divided("economic", {"price": 1}, {"price": price})


@pytest.mark.parametrize(
    ("share", "prices", "is_far"),
    [
        (0.5, (None, None), True),
        (0.5, (1, 1), True),
        (0.5, (1, 40), False),
        (0.05, (None, None), False),
    ],
)
def test_a_share_far_from_mass_and_value(divided, levels, share, prices, is_far):
    first = {"amount": 300, "share": 1 - share, "price": prices[0]}
    footprint = divided("share", first, {"amount": 5, "share": share, "price": prices[1]})
    assert ("allocation.method" in levels(footprint)) == is_far
