"""One study with two answers, the documents, and finding a code."""

import html
import json
import pickle
import re
import subprocess
import sys
import zipfile

import pytest

import cfp
from cfp.extension import find_standard
from cfp.testing import check_standard
from cfp_cbam.codes import goods, search
from cfp_cbam.legal_figures import Law


def example(standard):
    return cfp.load(find_standard(standard).samples / "example.toml")


def text_of(study, path, **options):
    cfp.write_report(study, path, **options)
    return re.sub(r"<style.*?</style>|<[^>]+>", " ", path.read_text("utf-8"), flags=re.DOTALL)


def test_the_plugin_conforms():
    check_standard("cbam")


def test_the_summary_names_each_limit_that_it_counts(tmp_path):
    study = example("cbam")
    limits = cfp.calculate(study).readiness.limits
    said = html.unescape(text_of(study, tmp_path / "summary.html", summary=True))
    assert f"stated limits ({len(limits)})" in said
    assert all(str(point.label) in said for point in limits)


def test_the_aluminium_example_gives_both_answers():
    study = example("aluminium")
    footprint = cfp.calculate(study)
    result = cfp.to_json(cfp.calculate(cfp.under_standard(study, "cbam")))["cbam"]
    anodes = 145_500 * (1 - 0.1518) * (1 - 0.019 - 0.004) * 3.664
    pfc = (180 * 0.08 * 1.5 + 120 * 0.12 * 1.8) * 0.104 * (6630 + 0.057 * 11_100)
    gas = 240 * 0.38931 * 15.32 * 3.664
    assert result["see"] == pytest.approx((anodes + pfc + gas) / 298_500)
    assert result["sefa"] == pytest.approx(0.975 * 1.423)
    assert result["rehearsal"]
    rows = result["from_footprint"]
    assert sum(row["footprint"] for row in rows) == pytest.approx(footprint.total / 1000)
    assert sum(row["cbam"] for row in rows) == pytest.approx(result["see"])
    assert "Electricity adds nothing" in rows[0]["reason"]


def iso_study(plant, **cells):
    billet = plant.metal("p", "billet", 1100, factor="16 tCO2e/t", **cells)
    output = plant.good("p", "profile", 1000, "76042100" if cells else None)
    return plant.study([output], [billet], settings={"standard": "iso14067"})


def test_the_extra_cells_leave_a_footprint_as_it_is(plant):
    study = iso_study(plant, cn_code="76012040", country="CN", see=1.6, verification="R1")
    with_cells, without = cfp.calculate(study), cfp.calculate(iso_study(plant))
    assert with_cells.total == without.total == pytest.approx(17_600)
    assert with_cells.findings == without.findings
    for copy in (study, pickle.loads(pickle.dumps(study)), cfp.build(study.to_dict())):
        assert cfp.calculate(cfp.under_standard(copy, "cbam")).total == pytest.approx(1760)


def test_in_format_1_the_names_are_not_cbams(plant):
    data = iso_study(plant).to_dict() | {"format": 1}
    data["study"].pop("defaults_edition", None)
    with pytest.raises(cfp.StudyError, match="cfp upgrade"):
        cfp.calculate(cfp.under_standard(cfp.build(data), "cbam"))


def test_a_cbam_figure_is_never_passed_off_as_a_footprint(tmp_path):
    study = example("cbam")
    for attempt in (
        lambda: cfp.export(study, tmp_path / "pact.json"),
        lambda: cfp.draft(study),
        lambda: cfp.write_report(study, tmp_path / "r.html", previous=study),
    ):
        with pytest.raises(cfp.StudyError, match="no carbon footprint"):
            attempt()
    with pytest.raises(cfp.StudyError, match="cannot be read under iso14067"):
        cfp.under_standard(study, "iso14067")
    (tmp_path / "result.json").write_text(json.dumps(cfp.to_json(cfp.calculate(study))))
    data = {
        "study": {"standard": "iso14067"},
        "outputs": [{"process": "p", "product": "window", "amount": 1, "unit": "t"}],
        "flows": [
            {
                "process": "p",
                "kind": "material",
                "name": "a",
                "amount": 1,
                "unit": "t",
                "factor": "result.json",
            }
        ],
    }
    with pytest.raises(cfp.StudyError, match="no carbon footprint"):
        cfp.build(data, folder=tmp_path)


def test_the_report_is_in_english_and_has_every_item(tmp_path):
    text = text_of(example("cbam"), tmp_path / "report.html", lang="zh")
    items = set()
    for listing in re.findall(r"\(items? ([\d, to]+)\)", text):
        for first, last in re.findall(r"(\d+)(?: to (\d+))?", listing):
            items |= set(range(int(first), int(last or first) + 1))
    assert items == set(range(1, 36))
    for said in ("CN-EXAMPLE-001", "Report 2026-031", "no legal advice", "second hand", "2026-12"):
        assert said in text


def test_the_summary_keeps_the_plants_other_data_to_itself(tmp_path):
    text = text_of(example("cbam"), tmp_path / "summary.html", summary=True)
    for needed in ("7604 21 00", "1.38743", "column A", "Supplier A", "3.000 × 1.1"):
        assert needed in text
    for private in ("200,000", "48,000", "45,000", "Natural gas", "Limestone", "EUR", "1.8 "):
        assert private not in text


def test_the_explanation_is_in_the_plants_language(tmp_path):
    study = cfp.under_standard(example("aluminium"), "cbam")
    text = text_of(study, tmp_path / "page.html", lang="zh", kind="explanation")
    for said in ("演练", "从碳足迹到 CBAM", "不是法律意见"):
        assert said in text
    with pytest.raises(cfp.StudyError, match="explanation"):
        cfp.write_report(study, tmp_path / "other.html", kind="other")


def test_chinese_names_are_pointed_out_until_they_have_english_ones(plant, tmp_path):
    for cells, is_told in (({}, True), ({"process_en": "Press", "product_en": "Profile"}, False)):
        outputs = [plant.good("挤压", "型材", 1, "76042100", **cells)]
        study = plant.study(outputs, [plant.flow("挤压", "fuel", "天然气", 1, "TJ")])
        text = text_of(study, tmp_path / f"{is_told}.html", summary=True)
        assert ("not in English" in text) == ("挤压" in text) == is_told


def test_the_pack_recalculates_under_cbam(tmp_path):
    study = cfp.under_standard(example("aluminium"), "cbam")
    written = cfp.write_report(study, tmp_path / "pack.zip")
    again = cfp.calculate(cfp.load(tmp_path / "pack.zip"))
    assert (again.study.standard.id, again.total) == ("cbam", pytest.approx(written.total))
    with zipfile.ZipFile(tmp_path / "pack.zip") as pack:
        assert {"report.docx", "calculation.xlsx"} <= set(pack.namelist())


def test_the_workbooks_formulas_give_its_values():
    footprint = cfp.calculate(example("cbam"))
    cells = {"total": footprint.total}
    for row in footprint.supplements["cbam"].workings():
        if row.formula:
            assert eval(row.formula.format_map(cells), {"MAX": max}) == pytest.approx(row.value)
        cells[row.key] = row.value
    assert {"see", "sefa", "certificates", "cost", "default_cost"} <= cells.keys()


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("7604 21", "76042100"),
        ("hollow aluminum profile", "76042100"),
        ("铝型材 空心", "76042100"),
        ("内六角 不锈钢", "73181562"),
        ("7601 billets", "76012040"),
    ],
)
def test_a_code_is_found(query, code):
    assert [good.code for good in search(query)] == [code]


def test_every_good_has_a_default_and_a_benchmark():
    law = Law(())
    for code in goods():
        for origin in ("CN", "OTHER", "UNKNOWN"):
            for year in (2026, 2028):
                assert (
                    law.benchmark("B", code, law.default(origin, code, year).route, year).value > 0
                )


def test_the_commands():
    def run(*arguments):
        command = [sys.executable, "-X", "utf8", "-m", "cfp", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, encoding="utf-8").stdout

    assert "模型翻译" in run("cn", "铝箔", "--lang", "zh")
    smelter = find_standard("aluminium").samples / "example.toml"
    assert "2025/2547 art. 7" in run("check", smelter, "--standard", "cbam", "--lang", "en")
