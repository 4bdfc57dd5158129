"""A document says only what its study shows, and a small study has a small report."""

import csv
import json
import re
import shutil
import subprocess

import attrs
import docx
import lxml.html
import openpyxl
import pytest

import cfp
from cfp.builtin.calculation_workbook import workbook

POWER = {"kind": "electricity", "name": "power", "amount": 100, "unit": "kWh"}
RESIN = {"kind": "material", "name": "resin", "amount": 20, "unit": "kg", "factor": "2 kgCO2e/kg"}
VERIFIED = {
    "verifier": "Made-up Assurance",
    "verification_number": "V-77",
    "verification_date": "2026-06-01",
}


@pytest.fixture
def study_of(plant):
    return lambda *flows, **rest: cfp.build({"format": 2, **plant(*flows, **rest)})


@pytest.fixture
def said(tmp_path):
    """The text of a document, or of one of its sections."""

    def write(study, section="", **options):
        file = tmp_path / "document.html"
        cfp.write_report(study, file, draws=100, overwrite=True, **options)
        root = f"//section[@data-key='{section}']" if section else "//body"
        texts = lxml.html.fromstring(file.read_text("utf-8")).xpath(f"{root}//text()")
        return " ".join(" ".join(texts).split())

    return write


@pytest.fixture
def label_of(tmp_path):
    def write(study):
        cfp.write_report(study, tmp_path / "label.json", summary=True, overwrite=True)
        return json.loads((tmp_path / "label.json").read_text("utf-8"))

    return write


def with_settings(study, **settings):
    return attrs.evolve(study, settings=attrs.evolve(study.settings, **settings))


@pytest.mark.parametrize("summary", [False, True])
def test_a_stage_with_no_data_is_neither_counted_nor_zero(study_of, said, summary):
    text = said(study_of(POWER, RESIN), summary=summary)
    assert "counted: Raw materials, Production" in text
    assert "No data, so missing from the result: Raw material transport." in text
    assert "Raw material transport no data" in text
    assert not re.search(r"Raw material transport 0", text)
    assert "Partial carbon footprint" in text


def test_the_workbook_and_a_notebook_say_that_a_stage_has_no_data(study_of, tmp_path, monkeypatch):
    monkeypatch.setattr("cfp.builtin.frames.notebook.system_language", lambda: "en")
    footprint = cfp.write_report(study_of(POWER, RESIN), tmp_path / "r.xlsx")
    summary = openpyxl.load_workbook(tmp_path / "r.xlsx", data_only=True).worksheets[0]
    shares = {name: share for name, _, share in summary.values}
    assert shares["Raw material transport"] == "no data"
    assert shares["Raw materials"] == pytest.approx(20 * 2 / footprint.total)
    page = footprint._repr_html_()
    assert "No data, so missing from the result: Raw material transport." in page
    assert ">Raw material transport</td>" not in page
    assert ">Raw materials</td>" in page


@pytest.mark.parametrize("summary", [False, True])
def test_every_document_has_the_studys_verdict_and_counts(study_of, said, summary):
    study = study_of(POWER, RESIN)
    readiness = cfp.calculate(study).readiness
    text = said(study, summary=summary)
    assert text.index(str(readiness.headline)) < text.index("Carbon footprint:")
    assert "is not to be issued" in text
    assert str(readiness.counts.label) in text


def test_the_checklist_accounts_for_every_rule_that_is_counted(examples, standard, said):
    study = examples[standard, "en"]
    footprint = cfp.calculate(study)
    text = said(study)
    routine = int(re.search(r"also met: (\d+)", text)[1])
    titles = {rule.id: str(rule.title) for rule in study.standard.rules}
    plain = text.translate(str.maketrans("₂₄²", "242"))
    unnamed = [one for one in footprint.checklist if titles[one.rule] not in plain]
    assert {one.verdict for one in unnamed} == {"met", "not_applicable"}
    assert sum(one.verdict == "met" for one in unnamed) <= routine
    idle = sum(one.verdict == "not_applicable" for one in footprint.checklist)
    assert f"do not apply: {idle}." in text


def test_a_validity_that_is_put_off_is_a_blank_and_none_is_said_to_be_none(
    examples, said, label_of
):
    ready = with_settings(examples["iso14067", "en"], made_up=None)
    assert "Complete before issuing" not in said(ready, summary=True)
    assert label_of(ready)["may_be_issued"]
    assert "None is stated" in said(with_settings(ready, validity=None), summary=True)
    undated = with_settings(ready, validity="to follow")
    assert "Complete before issuing: Validity." in said(undated, summary=True)
    assert not label_of(undated)["may_be_issued"]


def test_the_grid_and_a_default_are_secondary_data(study_of, said):
    coal = {"kind": "fuel", "name": "anthracite", "amount": 1, "unit": "t"}
    assert "Secondary data 100.0%" in said(study_of(POWER, coal), summary=True)


@pytest.mark.parametrize("summary", [False, True])
def test_a_verification_is_printed_only_with_its_particulars(examples, said, summary):
    claimed = with_settings(examples["fabric", "en"], disclosure="third_party_certification")
    assert "Self-declared" in said(claimed, summary=summary)
    text = said(with_settings(claimed, **VERIFIED), summary=summary)
    assert "Made-up Assurance, no. V-77, dated 2026-06-01" in text
    assert "Self-declared" not in text


def test_a_draft_standard_is_called_one(examples, said):
    assert "征求意见稿" in said(examples["paper", "zh"], lang="zh", summary=True)


def test_both_languages_have_their_own_units_and_names(plant, said):
    data = {"format": 2, **plant(POWER, study={"producer": "某厂", "producer_en": "A Plant"})}
    data["outputs"][0] |= {"product": "纸箱", "product_en": "Carton", "amount": 10, "unit": "个"}
    text = said(cfp.build(data), bilingual=True)
    # 100 kWh × 0.5777 / 10
    assert "产品碳足迹：5.777 kgCO₂e/个" in text
    assert "Carbon footprint: 5.777 kgCO₂e per 1 piece" in text
    assert all(pair in text for pair in ("纸箱 / Carton", "某厂 / A Plant", "签发人 Signed by"))


def test_a_label_has_the_declarations_figures_and_none_for_an_empty_stage(
    study_of, label_of, tmp_path
):
    study = study_of(POWER, RESIN, study={"model": "=1+1"})
    label = label_of(study)
    # 100 kWh × 0.5777 + 20 kg × 2
    assert (label["footprint"], label["unit"]) == ("97.77", "kgCO2e")
    assert label["raw_materials_kgco2e"] == pytest.approx(40)
    assert (label["raw_transport_state"], label["raw_transport_kgco2e"]) == ("no_data", None)
    assert (label["status"], label["may_be_issued"]) == ("not_ready", False)
    assert "resin" not in json.dumps(label)
    cfp.write_report(study, tmp_path / "label.csv", summary=True)
    (row,) = csv.DictReader((tmp_path / "label.csv").read_text("utf-8-sig").splitlines())
    assert (list(row), row["model"]) == (list(label), "'=1+1")


def test_a_balance_shows_its_figures(study_of, said):
    scrap = {"kind": "waste", "name": "scrap", "amount": 100, "unit": "kg"}
    study = study_of({**RESIN, "amount": 1250}, {**scrap, "factor": "0.1 kgCO2e/kg"})
    # 1.25 t in, and 1 t + 0.1 t out. 0.15 / 1.25 = 12 %
    assert re.search(r"1\.25 .* Total 1\.1 0\.1500 12\.0% Not explained", said(study, "balances"))


def test_trifles_are_summed_in_the_text_and_kept_in_the_annex(study_of, said):
    names = ("wax", "tape", "chalk")
    study = study_of(RESIN, *({**RESIN, "name": name, "amount": 0.001} for name in names))
    table = said(study, "inventory")
    assert "The other 3 — — — 0.006000" in table  # 3 × 0.001 kg × 2
    assert not any(name in table for name in names)
    assert all(name in said(study, "calculation") for name in names)


def test_a_gas_has_no_factor_of_one(study_of, said):
    text = said(study_of({"kind": "emission", "name": "HFC-32", "amount": 3, "unit": "kg"}))
    assert "1 kgHFC" not in text
    assert "3 kg 771 (GWP)" in text


def test_boxes_of_unlike_mass_are_not_compared_by_count(plant, said):
    def report(small):
        data = plant(POWER, study={"product": "large"})
        data["outputs"] = [
            {"process": "p", "product": name, "amount": count, "unit": "pcs", "unit_mass": mass}
            for name, count, mass in (("large", 100, "560 g"), ("small", 300, small))
        ]
        return said(cfp.build(data), "allocation")

    assert "allocation by count does not apply" in report("170 g")
    assert "does not apply" not in report("550 g")


def test_no_share_of_evidence_is_given_without_a_word_on_the_output(plant, said):
    data = {"format": 2, **plant({**POWER, "record": "Bills"})}
    assert "the output has no record" in said(cfp.build(data), "evidence")
    data["outputs"][0]["record"] = "Production report"
    text = said(cfp.build(data), "evidence")
    assert "Output of goods" in text
    assert "has no record" not in text


def test_a_calculation_too_long_for_a_sheet_is_refused(study_of, tmp_path, monkeypatch):
    """Its one line would fit, but the sheet that sums it would not."""
    monkeypatch.setattr(workbook, "_MOST_ROWS", 5)
    study = study_of(POWER)
    with pytest.raises(cfp.StudyError, match=r"more than the 5 rows"):
        cfp.write_report(study, tmp_path / "long.xlsx")
    assert not (tmp_path / "long.xlsx").exists()


def seven_rows():
    """A made-up smelter, for one tonne, with none of its particulars."""

    def flow(kind, name, amount, unit, **more):
        return {
            "process": "电解",
            "kind": kind,
            "name": name,
            "amount": amount,
            "unit": unit,
        } | more

    return {
        "study": {"standard": "aluminium", "period": "2024"},
        "outputs": [{"process": "电解", "product": "铝液", "amount": 1, "unit": "t"}],
        "flows": [
            flow("electricity", "电力", 13400, "kWh"),
            flow("material", "氧化铝", 1920, "kg", factor="1.3 kgCO2e/kg"),
            flow("material", "氟化铝", 17, "kg", factor="1.6 kgCO2e/kg"),
            flow("material", "预焙阳极", 480, "kg", factor="1.7 kgCO2e/kg"),
            flow("water", "自来水", 1, "m3"),
        ],
        "potlines": [{"process": "电解", "anode_gross": "480 kg"}],
    }


def test_a_plant_of_seven_rows_has_a_short_report(tmp_path):
    cfp.write_report(cfp.build(seven_rows()), tmp_path / "r.docx", lang="zh", draws=100)
    captions = [
        p.text for p in docx.Document(tmp_path / "r.docx").paragraphs if p.style.name == "Caption"
    ]
    assert sum(caption.startswith("表") for caption in captions) <= 16
    assert not any("累计排放" in caption for caption in captions)  # No Sankey for one process.


def test_each_declaration_is_one_page_and_a_small_report_few(examples, tmp_path, libreoffice):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    small = cfp.build(seven_rows())
    files = [tmp_path / "report.docx"]
    cfp.write_report(small, files[0], lang="zh", draws=100)
    studies = [small, *(study for (_, lang), study in examples.items() if lang == "zh")]
    for number, study in enumerate(studies):
        for name, options in (("both", {"bilingual": True}), ("en", {"summary": True})):
            files.append(tmp_path / f"{name}{number}.docx")
            cfp.write_report(study, files[-1], **options)
    report, *declarations = (
        subprocess.check_output(["pdftotext", pdf, "-"]).count(b"\f")
        for pdf in libreoffice(files, "pdf")
    )
    assert report <= 12
    assert declarations == [1] * len(declarations)


def test_pact_names_who_issued_a_sectors_rules_or_says_that_it_is_not_stated(examples):
    def operator(standard):
        pcf = cfp.to_pact(cfp.calculate(examples[standard, "en"]))["pcf"]
        (rules,) = pcf["productOrSectorSpecificRules"]
        return rules["otherOperatorName"]

    assert operator("aluminium") == "内蒙古自治区市场监督管理局"
    assert operator("carton") == "Not stated"
