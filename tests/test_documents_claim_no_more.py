"""A document says no more than its study shows. All data here are made up."""

import json

import lxml.html
import pytest

import cfp
from cfp.sector import ReadinessStatus


def plant(*, power=None, material=None, potline=None, **settings):
    def flow(kind, name, amount, unit, cells):
        row = {"process": "cells", "kind": kind, "name": name, "amount": amount, "unit": unit}
        return row | (cells or {})

    data = {
        "format": 2,
        "study": {"standard": "aluminium", "period": "2017", "defaults_edition": "1.2", **settings},
        "outputs": [{"process": "cells", "product": "liquid aluminium", "amount": 1, "unit": "t"}],
        "flows": [
            flow("electricity", "power", 13_500, "kWh", power),
            flow("material", "bath", 20, "kg", material or {"factor": "class-inorganic"}),
        ],
        "potlines": [{"process": "cells", **(potline or {"anode_gross": "480 kg"})}],
    }
    data["outputs"][0]["fossil_carbon"] = "0%"
    return cfp.build(data)


def report_text(study, folder, **options):
    cfp.write_report(study, folder / "report.html", draws=100, overwrite=True, **options)
    return lxml.html.fromstring((folder / "report.html").read_text("utf-8")).text_content()


@pytest.mark.parametrize(("date", "is_early"), [("2018-03-01", True), ("2026-03-01", False)])
def test_a_report_is_not_older_than_its_factors(date, is_early):
    """The earliest national grid factor is of 2023."""
    readiness = cfp.calculate(plant(report_date=date)).readiness
    assert ("statement.agrees" in [point.rule for point in readiness.obstacles]) == is_early
    assert readiness.status is ReadinessStatus.NOT_READY


def test_what_is_assumed_is_said_to_be(tmp_path):
    assumed = report_text(plant(), tmp_path)
    stated = report_text(plant(power={"supply": "grid"}, potline={"anode_net": "400 kg"}), tmp_path)
    for sentence in ("It is taken for grid power", "with the default loss rate"):
        assert sentence in assumed
        assert sentence not in stated


def test_a_figure_for_a_class_is_not_scored_as_of_the_mainland(tmp_path):
    report_text(plant(), tmp_path)
    page = lxml.html.fromstring((tmp_path / "report.html").read_text("utf-8"))
    rows = [[cell.text_content().strip() for cell in row] for row in page.iter("tr")]
    (scores,) = [row[-4:] for row in rows if row[0] == "bath" and row[-1].endswith("*")]
    assert scores == ["5", "4", "5", "4.67*"]


@pytest.mark.parametrize("summary", [False, True])
def test_a_product_has_one_number_in_every_document(summary, tmp_path):
    study = plant()
    (listed,) = cfp.list_products(study)
    assert listed.number.startswith("CFP-2017-")
    assert listed.number in report_text(study, tmp_path, summary=summary)


def test_a_label_has_that_number_too(tmp_path):
    cfp.write_report(plant(), tmp_path / "label.json", summary=True)
    label = json.loads((tmp_path / "label.json").read_text("utf-8"))
    assert label["report_number"].startswith("CFP-2017-")


def test_pact_says_whose_validity_and_version_it_gives():
    study = plant(producer="Made-up Smelter", material={"factor": "淀粉胶（法国）"})
    pact = cfp.to_pact(cfp.calculate(study))
    assert "The producer declares no validity." in pact["comment"]
    sources = pact["pcf"]["secondaryEmissionFactorSources"]
    assert [one["version"] for one in sources if "ADEME" in one["name"]] == ["data of 2014"]


def test_made_up_amounts_do_not_pass_as_site_data():
    checklist = cfp.calculate(plant(made_up=True)).checklist
    assert [line.verdict for line in checklist if line.rule == "data.primary"] == ["not_applicable"]


def test_the_boundary_shows_the_products_that_share_a_process(tmp_path):
    made = {"process": "press", "amount": 1, "unit": "t"}
    power = {"process": "press", "kind": "electricity", "name": "power", "amount": 9, "unit": "kWh"}
    study = cfp.build(
        {
            "study": {"standard": "iso14067", "period": "2024", "product": "box"},
            "outputs": [made | {"product": "box"}, made | {"product": "tray"}],
            "flows": [power],
        }
    )
    assert "Product: box, tray" in report_text(study, tmp_path)
