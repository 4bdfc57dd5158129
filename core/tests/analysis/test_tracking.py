"""Two periods: whether they are comparable, and the causes of the change."""

import pytest

import cfp
from cfp.builtin.analysis.change_tables import RoundedComparison

PARTS = ("activity", "factors", "gwp", "allocation", "boundary", "unsplit")


def parts(before, after):
    found = cfp.compare(before, after, products=("goods", "goods"), draws=100)
    split = {key: getattr(found.split, key) for key in PARTS}
    assert sum(split.values()) == pytest.approx(found.difference, abs=1e-9)
    assert sum(line.by_method for line in found.split.lines) == pytest.approx(
        found.split.method, abs=1e-9
    )
    return {key: value for key, value in split.items() if abs(value) > 1e-9}


@pytest.mark.parametrize(
    ("first", "second", "outcome"),
    [
        ("2024", "2025", "met"),
        ("2024", "2024", "met"),
        ("2024", "2024-02-01/2025-01-31", "failed"),
        ("2024", "2024-12-31/2025-12-30", "failed"),
        ("2024-01/2024-06", "2024", "failed"),
        ("2024", "2025-01/2025-03", "open"),
        ("2024", None, "open"),
    ],
)
def test_periods_that_overlap_are_not_comparable(study_of, co2, first, second, outcome):
    found = cfp.compare(
        *(study_of(co2(1), study={"period": p}) for p in (first, second)), draws=100
    )
    assert {c.key: c.outcome for c in found.conditions}["period"] == outcome
    assert found.comparable == (outcome != "failed")


def test_activity_and_factors_are_weighed_at_each_others_mean(study_of, material):
    found = parts(study_of(material("steel", 100, 2)), study_of(material("steel", 80, 3)))
    assert found == pytest.approx({"activity": -20 * 2.5, "factors": 1 * 90})


def test_another_gwp_set_is_method_and_no_factor(study_of, co2):
    before = study_of(co2(2, name="N2O"), study={"gwp": "AR5"})
    after = study_of(co2(3, name="N2O"))
    assert parts(before, after) == pytest.approx({"gwp": 2 * (273 - 265), "activity": 273})


def test_a_stage_that_one_side_lacks_is_method(study_of, co2):
    before, after = study_of(co2(10)), study_of(co2(9), co2(4, stage="distribution"))
    assert parts(before, after) == pytest.approx({"activity": -1, "boundary": 4})
    assert parts(after, before) == pytest.approx({"activity": 1, "boundary": -4})


def test_allocation_is_method_even_where_only_one_side_has_prices(study_of, co2, output):
    by_mass = study_of(co2(100), outputs=[output("p", "goods", 1), output("p", "other", 1)])
    priced = [output("p", "goods", 1, price=3), output("p", "other", 1, price=1)]
    by_value = study_of(co2(80), outputs=priced, study={"allocation": "economic"})
    assert parts(by_mass, by_value) == pytest.approx({"allocation": 25, "activity": -20 * 0.75})
    assert parts(by_value, by_mass) == pytest.approx({"allocation": -20, "activity": 20 * 0.5})


def test_a_price_that_moves_the_shares_is_no_activity(study_of, co2, output):
    def priced(price):
        outputs = [output("p", "goods", 1, price=price), output("p", "other", 1, price=1)]
        return study_of(co2(100), outputs=outputs, study={"allocation": "economic"})

    assert parts(priced(1), priced(4)) == pytest.approx({"allocation": 80 - 50})


def test_every_cause_at_once_adds_up_as_printed(study_of, co2, material, output):
    outputs = [output("p", "goods", 3, price=7), output("p", "other", 4, price=1)]
    before = study_of(
        material("steel", 101, 2.13), co2(0.7, name="N2O"), outputs=outputs, study={"gwp": "AR4"}
    )
    rows = material("steel", 93, 1.97), co2(0.9, name="N2O"), co2(11, stage="use")
    after = study_of(*rows, outputs=outputs, study={"allocation": "economic"})
    assert set(parts(before, after)) == set(PARTS) - {"unsplit"}
    found = cfp.compare(before, after, products=("goods", "goods"), draws=100)
    table = RoundedComparison(found).split_table(("A", "B"))
    assert sum(float(row[1]) for row in table.rows) == pytest.approx(float(table.total[1]))


@pytest.fixture
def years(study_of, material, tmp_path):
    for year, kg in ((2024, 100), (2025, 90)):
        study = study_of(material("steel", kg, 2), study={"period": str(year)})
        cfp.save(study, tmp_path / f"{year}.toml")
    return tmp_path / "2024.toml", tmp_path / "2025.toml"


def test_compare_writes_a_report_and_replaces_no_file(years, run_cfp, tmp_path):
    target = tmp_path / "change.html"
    run = run_cfp("--lang", "zh", "compare", *years, "-o", target, "--json", "--draws", 100)
    assert run.json["split"]["activity"] == pytest.approx(-20)
    assert "绩效追踪报告" in target.read_text("utf-8")
    assert "活动数据方面减少 20.0 " in target.read_text("utf-8")
    assert run_cfp("compare", *years, "-o", target, "--draws", 100).code == 2
    assert ".docx" in run_cfp("compare", *years, "-o", tmp_path / "change.pdf").err


def test_a_full_report_tracks_the_change_since_an_earlier_period(years, tmp_path):
    earlier, later = map(cfp.load, years)
    cfp.write_report(later, tmp_path / "report.html", previous=earlier, draws=100)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "Activity data account for a fall of 20.0 " in page
    assert "compares it with no other" not in page
    with pytest.raises(cfp.StudyError, match="must start before"):
        cfp.write_report(earlier, tmp_path / "other.html", previous=later, draws=100)


def test_allocations_that_neither_side_can_take_are_said_to_be_unseparated(study_of, co2, output):
    def side(method, other, goods, rest):
        outputs = [output("p", "goods", 1, **goods), output("p", other, 1, **rest)]
        return study_of(co2(100), outputs=outputs, study={"allocation": method, "product": "goods"})

    before = side("share", "husks", {"share": "60%"}, {"share": "40%"})
    after = side("economic", "bran", {"price": 3}, {"price": 1})
    split = cfp.compare(before, after, draws=100).split
    assert (split.activity, split.allocation) == pytest.approx((75 - 60, 0))
    assert "could not be separated" in str(split.caveat)
