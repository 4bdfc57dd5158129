"""What the server gives the pages."""

import io
import json
import os
import re
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

import cfp
import cfp_app
from cfp.sector import Text
from cfp_app.pages.figures import formula_text
from cfp_app.pages.remedies import without_commands
from cfp_app.texts import page_words

PACKAGE = Path(cfp_app.__file__).parent
TUTORIAL = Path(__file__).parents[3] / "docs/tutorial/cfp_beer/src"


def test_every_word_is_in_both_languages_with_the_same_values():
    for file in PACKAGE.glob("words/*.toml"):
        for key, entry in tomllib.loads(file.read_text("utf-8")).items():
            for en, zh in (("en", "zh"), ("remedy_en", "remedy_zh")):
                values = [set(re.findall(r"{\w+}", entry.get(side, ""))) for side in (en, zh)]
                assert (en in entry, values[0]) == (zh in entry, values[1]), key
    sources = "".join(f.read_text("utf-8") for p in ("*.js", "*.py") for f in PACKAGE.rglob(p))
    topics = "|".join(file.stem for file in PACKAGE.glob("words/*.toml"))
    used = set(re.findall(rf'"((?:{topics})\.\w+)"', sources))
    assert len(used) > 200
    rules = {rule.id for rule in cfp.extension.find_standard("iso14067").rules}
    assert used - rules - page_words("zh").keys() == set()


def test_a_factors_region_is_named_as_the_reports_name_it(app):
    def regions(lang, words):
        candidates = app.get("search", words=words, lang=lang)["candidates"]
        return {candidate["region"]: candidate["region_label"] for candidate in candidates}

    assert regions("zh", "电力")["CN"] == "中国"
    assert regions("en", "电力")["CN"] == "China"
    of_app, of_core = (
        tomllib.loads((package / "words/regions.toml").read_text("utf-8"))
        for package in (PACKAGE, Path(cfp.__file__).parent)
    )
    assert of_app == of_core


def test_no_page_names_another_computer():
    for file in (path for path in (PACKAGE / "static").rglob("*") if path.is_file()):
        addresses = set(re.findall(r"(?:https?:)?//\w[^\"' ]*", file.read_text("utf-8")))
        assert addresses <= {"http://www.w3.org/2000/svg"}, file


def test_a_third_partys_sector_appears_with_its_tables(launch, folder, tmp_path):
    if not TUTORIAL.exists():
        pytest.skip("The tutorial's sector is not here")
    (info := tmp_path / "cfp_beer-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: cfp-beer\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[cfp]\nbeer = cfp_beer.hooks\n")
    app = launch(folder, env={"PYTHONPATH": os.pathsep.join(map(str, (tmp_path, TUTORIAL)))})
    assert "beer" in [standard["id"] for standard in app.get("start")["standards"]]
    name = app.post("new", {"standard": "beer", "example": True})["study"]
    study, core = app.get("study", study=name), app.get("study")
    common = {table["name"] for table in core["tables"]}
    (own,) = (table for table in study["tables"] if table["name"] not in common)
    assert study["rows"][own["name"]]
    assert all(column["help"] for column in own["columns"])
    assert app.get("result", study=name)["result"]["kg"] > 0


@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize(
    "cells",
    [
        {"distance": "5", "mode": "cart"},
        {"distance": "5"},
        {"factor": "no such factor"},
        {"kind": "fuel", "factor": ""},
        {"kind": "waste", "factor": "", "treatment": "委外处置"},
    ],
)
def test_no_remedy_sends_the_user_to_a_terminal(app, cells, lang):
    app.set("flows", 0, cells)
    remedies = [problem["remedy"] for problem in app.get("check", lang=lang)["problems"]]
    assert remedies
    assert all(remedy and not re.search("cfp [a-z]|--", remedy) for remedy in remedies)


def test_every_remedy_of_the_core_that_names_a_command_is_reworded():
    topics = ("inventory", "waste", "fuels", "coverage", "energy", "rules")
    files = [Path(cfp.__file__).parent / f"words/{topic}.toml" for topic in topics]
    entries = [e for file in files for e in tomllib.loads(file.read_text("utf-8")).values()]
    remedies = [Text(e["remedy_en"], e["remedy_zh"]) for e in entries if "remedy_en" in e]
    naming = [without_commands(r) for r in remedies if "“cfp " in r.en + r.zh]
    assert len(naming) > 5
    for wording in (wording for remedy in naming for wording in (remedy.en, remedy.zh)):
        assert not re.search("cfp [a-z]|--", wording)
        assert wording.removesuffix("{hint}").strip().endswith((".", "。"))


def test_open_rows_amounts_are_read_as_the_core_reads_them(app):
    app.set("flows", 0, {"name": "Zyx", "factor": "", "amount": "4,200", "product": "box"})
    app.set("flows", 1, {"name": "Zyx", "factor": "", "amount": "0.1万", "product": "box"})
    (row,) = app.get("factors")["rows"]
    assert (row["amount"], float(row["cut_kg"])) == ("5,200 t", 5200 * 1000)
    assert row["cut_cells"] == {"kind": "material", "product": "box"}
    app.set("flows", 1, {"amount": "about 3"})
    (row,) = app.get("factors")["rows"]
    assert (row["amount"], row["cut_kg"]) == (None, "")


def test_what_is_mended_among_the_studys_keys_leads_there(app):
    def keys(part):
        return {mark["column"] for mark in app.get("check")[part] if mark["table"] == "study"}

    app.set("study", 0, {"made_up": "yes"})
    assert keys("findings") >= {"made_up", "data_collection"}
    app.set("study", 0, {"period": ""})
    app.set("flows", 0, {"kind": "electricity", "name": "power", "unit": "kWh", "factor": ""})
    assert keys("problems") == {"period"}


def test_the_step_about_missing_details_leads_to_the_studys_keys(app):
    # Only five steps are shown, so graver points are mended first.
    app.set("study", 0, {"land_use": "The site has been industrial land for over 20 years."})
    app.set("outputs", 0, {"amount": "3"})
    for row in (0, 1):
        app.set("flows", row, {"distance": "0"})
    (step,) = [step for step in app.get("check")["steps"] if "the report needs" in step["message"]]
    assert "Fill in source on each row" in step["remedy"]
    assert (step["table"], step["row"]) == ("study", "study")


def test_a_faulty_measure_leaves_the_total_in_sight(app):
    measure = {"id": "m", "cells": {"measure": "Less ink", "name": "ink", "reduction": "lots"}}
    app.edit({"op": "insert", "table": "measures", "rows": [measure]})
    status = app.get("status")
    assert (status["result"]["kg"], status["result"]["draft"]) == (pytest.approx(0.7), True)
    assert (status["counts"]["problem"], status["rows_without_amount"]) == (1, 0)


def test_products_counted_in_pieces_have_a_figure_for_each(app, folder):
    pytest.importorskip("cfp_carton")
    plant = folder / "plant.toml"
    plant.write_text(plant.read_text("utf-8").replace("iso14067", "carton"), "utf-8")
    app.set("outputs", 0, {"amount": "20000", "unit": "pcs", "unit_mass": "500 g"})
    (product,) = app.get("products")["products"]
    assert product["equivalents"] == [["1 pcs", "0.3500"]]  # 0.7 kgCO2e/kg × 0.5 kg


def test_without_the_importer_it_names_the_package(app, monkeypatch):
    monkeypatch.setitem(sys.modules, "cfp_import", None)
    assert "cfp-import" in app.get("start")["cannot_import"]
    assert "cfp-import" in app.ask("POST", "import/review", {}).refusal
    assert app.total() == pytest.approx(0.7)


def test_studies_are_told_from_records(app, folder):
    cfp.new("iso14067", folder / "sheet.xlsx", lang="zh")
    (folder / "made.csv").write_text("product,amount,unit\nbox,1,t\n", "utf-8")
    (folder / "broken.xlsx").write_bytes(b"PK\x03\x04 and no more")
    start = app.get("start")
    assert {study["name"] for study in start["studies"]} == {"plant.toml", "sheet.xlsx"}
    assert start["records"] == ["broken.xlsx", "made.csv"]
    dropped = app.post("upload", (folder / "sheet.xlsx").read_bytes(), name="sent.xlsx")
    assert dropped == {"name": "sent.xlsx", "is_study": True}


def test_an_answer_settles_a_question_and_its_mapping_serves_again(app, folder):
    pytest.importorskip("cfp_import")
    ledger = "date,item,unit,issued\n2025-03-01,Ink,scoop,4\n"
    files = [app.post("upload", ledger.encode(), name="stores.csv")["name"]]
    request = {"files": files, "standard": "iso14067", "period": "2025"}
    asked = [question["choice"] for question in app.post("import/review", request)["questions"]]
    answers = [
        {**choice, "value": "25 kg"} for choice in asked if choice and choice["topic"] == "unit"
    ]
    first = app.post("import/accept", {**request, "answers": answers})["study"]
    (mapping,) = (folder / "cfp-records").glob("*.xlsx")
    again = app.post("import/accept", {**request, "files": [*files, f"cfp-records/{mapping.name}"]})
    for name in (first, again["study"]):
        (row,) = app.get("study", study=name)["rows"]["flows"]
        assert (row["cells"]["amount"], row["cells"]["unit"]) == (4 * 25, "kg")
        assert row["cells"]["record"] == "cfp-records/stores.csv"


def test_a_row_without_an_amount_makes_a_draft_whose_lines_find_their_rows(app):
    app.set("flows", 0, {"amount": ""})
    liner, ink = (row["id"] for row in app.get("study")["rows"]["flows"])
    status = app.get("status")
    assert (status["result"]["kg"], status["result"]["draft"]) == (pytest.approx(0.4), True)
    assert (status["marks"][0]["row"], status["marks"][0]["column"]) == (liner, "amount")
    assert [line["row"] for line in app.get("lines")["lines"]] == [ink]
    assert "draft" in app.ask("POST", "document", {"kind": "report"}).refusal
    assert app.ask("GET", "preview").status == 422


def test_the_parts_of_the_result_add_up(app):
    name = app.post("new", {"standard": "iso14067", "example": True})["study"]
    view = app.get("result", study=name)
    whole = pytest.approx(view["result"]["kg"])
    assert sum(stage["kg"] for stage in view["stages"]) == whole
    for column in view["sankey"]["columns"]:
        for node in column["nodes"]:
            chosen = {"is": node["key"]} if node["key"] else {"except": "\n".join(node["except"])}
            lines = app.get("lines", study=name, view=column["view"], **chosen)["lines"]
            assert sum(max(line["kg"], 0) for line in lines) == pytest.approx(node["kg"])


def test_a_measure_is_worked_out_and_leaves_the_footprint_alone(app):
    cells = {"measure": "Less ink", "name": "ink", "reduction": "25%"}
    app.edit({"op": "insert", "table": "measures", "rows": [{"id": "m", "cells": cells}]})
    found = app.get("measures")
    assert [(m["label"], m["kg"]) for m in found["measures"]] == [("Less ink", pytest.approx(-0.1))]
    assert (found["together"]["total"], app.total()) == ("0.6000", pytest.approx(0.7))


def test_a_formula_is_set_for_reading():
    formula = "915.7936131 m3 × 44/12 × 1.2 kgCO2e/m3 × 1.666666667e-07 × 1500000"
    assert (
        formula_text(formula) == "915.7936 m³ × 44/12 × 1.2 kgCO₂e/m³ × 1.666667×10⁻⁷ × 1,500,000"
    )


def test_a_changed_suppliers_file_changes_the_result(app, folder):
    supplied = cfp.to_json(cfp.calculate(cfp.load(folder / "plant.toml")))
    cell = app.post("attach", json.dumps(supplied).encode(), name="liner.json")["cell"]
    app.set("flows", 0, {"factor": cell})
    assert app.total() == pytest.approx((2 * 0.7 + 4) / 10)
    (folder / cell).write_text("{}")
    assert app.get("pulse")["outdated"]
    assert app.get("status")["result"] is None


def test_a_file_of_factors_is_searched_and_a_faulty_one_is_not_kept(app, folder):
    header = "name,value,unit,source\n"
    faulty = app.ask("POST", "factors/file", f"{header}XK-9,2,kg,A\n".encode(), name="ours.csv")
    assert "ours.csv" in faulty.refusal
    app.post("factors/file", f"{header}XK-9,2000,kgCO2e/t,A\n".encode(), name="ours.csv")
    assert [file.name for file in (folder / "cfp-factors").iterdir()] == ["ours.csv"]
    (found,) = app.get("search", words="XK-9")["candidates"]
    assert (found["figure"], found["unit"]) == ("2", "kgCO₂e/kg")
    assert found["copied"] == [{"name": "XK-9", "value": 2000, "unit": "kgCO2e/t", "source": "A"}]


@pytest.mark.parametrize(
    ("kind", "part"),
    [
        ("summary", "word/document.xml"),
        ("bilingual", "word/document.xml"),
        ("calculation", "xl/workbook.xml"),
    ],
)
def test_a_document_is_downloaded_and_replaces_none(app, kind, part):
    names = [app.post("document", {"kind": kind})["document"] for _ in range(2)]
    assert names[0] != names[1]
    answer = app.ask("GET", "download", name=names[0])
    assert answer.headers["content-disposition"].startswith("attachment")
    assert part in zipfile.ZipFile(io.BytesIO(answer.content)).namelist()


def test_the_pack_holds_the_production_report_unless_two_have_its_name(app, folder):
    def attached():
        with zipfile.ZipFile(folder / app.post("document", {"kind": "pack"})["document"]) as pack:
            return [name for name in pack.namelist() if name.startswith("attachments/")]

    for name in ("产量.csv", "工资.csv"):
        (folder / name).write_text("box,10\n")
    app.set("outputs", 0, {"source": "产量.csv，第 1 行"})
    assert attached() == ["attachments/产量.csv"]
    (folder / "2024").mkdir()
    (folder / "2024/产量.csv").write_text("box,9\n")
    assert attached() == []


def test_the_pack_holds_an_attached_record_and_nothing_from_outside(app, folder):
    (folder.parent / "private.pdf").write_bytes(b"private")
    cell = app.post("attach", b"weighed", name="ticket.pdf")["cell"]
    app.set("flows", 0, {"record": cell})
    app.set("flows", 1, {"record": "../private.pdf"})
    pack = folder / app.post("document", {"kind": "pack"})["document"]
    with zipfile.ZipFile(pack) as archive:
        contents = list(map(archive.read, archive.namelist()))
    assert (b"weighed" in contents, b"private" in contents) == (True, False)
    assert cfp.calculate(cfp.load(pack)).total == pytest.approx(0.7)
    assert "does not edit" in app.ask("GET", "study", study=pack).refusal


def test_what_pact_lacks_is_placed_in_its_cell(app):
    problems = app.post("document", {"kind": "pact"})["problems"]
    assert ("study", "producer") in [(problem["table"], problem["column"]) for problem in problems]


def test_pact_is_handed_in(app):
    name = app.post("new", {"standard": "iso14067", "example": True})["study"]
    document = app.post("document", {"kind": "pact"}, study=name)["document"]
    assert app.ask("GET", "download", name=document).json["specVersion"].startswith("3.")


@pytest.mark.parametrize("standard", ["iso14067", "carton", "paper", "fabric", "aluminium"])
def test_each_gap_of_the_report_names_a_column_of_the_study(app, folder, standard):
    pytest.importorskip("cfp" if standard == "iso14067" else f"cfp_{standard}")
    plant = folder / "plant.toml"
    plant.write_text(plant.read_text("utf-8").replace("iso14067", standard), "utf-8")
    columns = {c["name"] for table in app.get("study")["tables"] for c in table["columns"]}
    preview = app.ask("GET", "preview").content.decode()
    named = set(re.findall(r'<mark(?: data-column="(\w+)")?>', preview))
    assert {"source", "address", "process_description"} <= named <= columns


def test_a_file_of_factors_changes_no_row_that_is_settled(app, folder):
    app.set("flows", 0, {"kind": "water", "name": "自来水", "factor": ""})
    own = {"name": "xk-9", "value": "4", "unit": "kgCO2e/kg", "source": "Ours"}
    app.edit({"op": "insert", "table": "factors", "rows": [{"id": "own", "cells": own}]})
    app.set("flows", 1, {"name": "XK-9", "factor": ""})
    settled = app.total()
    new = {"process": "press", "kind": "material", "name": "QZ-7", "amount": "1", "unit": "t"}
    app.edit({"op": "insert", "table": "flows", "rows": [{"id": "new", "cells": new}]})
    ours = "name,value,unit,source\n自来水,5,kgCO2e/t,A\nXK-9,7,kgCO2e/kg,A\nQZ-7,3,kgCO2e/kg,A\n"
    app.post("factors/file", ours.encode(), name="ours.csv")
    assert app.total() == pytest.approx(settled + 3 / 10)
    # Copied in, it would add up with the study's own.
    assert not any("copied" in found for found in app.get("search", words="XK-9")["candidates"])
    (folder / "cfp-factors" / "ours.csv").write_text("name,value\nQZ-7,many\n")
    assert app.total() == pytest.approx(settled)
    assert "ours.csv" in app.ask("GET", "search", words="QZ-7").refusal
