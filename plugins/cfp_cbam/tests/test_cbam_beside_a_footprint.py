"""CBAM's cells in other standards' studies, their bills, and updates in a file of their own."""

import pickle
import subprocess
import sys

import pytest

import cfp
from cfp.extension import find_standard
from cfp.plugins import uninstalled_cells
from cfp.sector import Flow, Output, Vocabulary

ISO = {"standard": "iso14067"}
UPDATES = "item,value,applies,published,source\nprice,80,2026-Q4,2027-01-04,Made up\n"
ROD = 3.169 * 1.1


def bolts(plant, **cells):
    rod = plant.metal("heading", "wire rod", 1100, "72139110", factor="2 kgCO2e/kg", **cells)
    return [plant.good("heading", "bolts", 1000, "73181582")], [rod]


def bill(product, name):
    return {"product": product, "name": name, "amount": 1, "unit": "t", "factor": "1 kgCO2e/kg"}


def test_a_study_with_none_of_the_cells_does_not_import_them():
    code = """if True:
        import sys, cfp
        made = [{"process": "p", "product": "x", "amount": 1, "unit": "t"}]
        gas = [{"process": "p", "kind": "emission", "name": "CO2", "amount": 1, "unit": "t"}]
        data = {"format": 2, "study": {"standard": "iso14067"}, "outputs": made, "flows": gas}
        cfp.calculate(cfp.build(data))
        sys.exit("cfp_cbam" in sys.modules)"""
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_workbook_with_those_columns_blank_has_the_declared_rows(plant, tmp_path):
    outputs = [plant.output("p", "x", 1, "t")]
    study = plant.study(outputs, [plant.gas("p", 1)], settings=ISO)
    cfp.save(study, tmp_path / "plain.xlsx")
    study = cfp.load(tmp_path / "plain.xlsx")
    assert (type(study.rows(Flow)[0]), type(study.rows(Output)[0])) == (Flow, Output)


def test_a_study_with_the_cells_survives_a_workbook_and_a_pickle(plant, tmp_path):
    cfp.save(plant.study(*bolts(plant), settings=ISO), tmp_path / "bolts.xlsx")
    study = pickle.loads(pickle.dumps(cfp.load(tmp_path / "bolts.xlsx")))
    total = cfp.calculate(cfp.under_standard(study, "cbam")).total
    assert total == pytest.approx(1100 * ROD)


def test_the_names_that_ask_for_the_package_are_its_own():
    known = {"cbam"}
    for row_class in find_standard("cbam").tables:
        known |= {row_class.table.name, row_class.table.zh}
        for field in row_class.__attrs_attrs__:
            if "cfp" in field.metadata:
                known |= {field.name, field.metadata["cfp"].zh}
    assert set(Vocabulary().term("supplements.cbam").words) <= known


def test_without_the_package_its_cells_say_what_to_install(plant, monkeypatch):
    monkeypatch.setattr(uninstalled_cells, "declared", lambda group: {})
    # Among the study's own keys a CN code is unknown, as it is everywhere without the package.
    with pytest.raises(cfp.StudyError, match="install cfp-cbam"):
        plant.study(*bolts(plant), settings={"standard": "iso14067", "cn_code": "7318"})


@pytest.mark.parametrize("standard", ["cbam", "iso14067"])
def test_a_workbook_takes_updates_from_a_file(plant, tmp_path, standard):
    openpyxl = pytest.importorskip("openpyxl")
    (tmp_path / "rules.csv").write_text(UPDATES)
    path = tmp_path / "bolts.xlsx"
    cfp.save(plant.study(*bolts(plant), settings={"standard": standard}), path, lang="en")
    book = openpyxl.load_workbook(path)
    (key,) = (row[0] for row in book["study"].iter_rows() if row[0].value == "updates_file")
    key.offset(column=1).value = "rules.csv"
    book.save(path)
    study = cfp.load(path, standard="cbam")
    assert cfp.to_json(cfp.calculate(study))["cbam"]["price"] == 80
    assert "rules.csv" in study.checksums
    cfp.write_report(study, tmp_path / "pack.zip")
    (tmp_path / "rules.csv").unlink()
    assert cfp.to_json(cfp.calculate(cfp.load(tmp_path / "pack.zip")))["cbam"]["price"] == 80
    with pytest.raises(cfp.StudyError, match=r"rules\.csv"):
        cfp.load(path)


def test_bills_add_nothing_and_a_pallet_needs_no_real_use(plant):
    bills = [bill("bolts", "wire rod"), bill("bolts", "pallet")]
    result = plant.result(*bolts(plant), settings=ISO, bills=bills)
    assert result["see"] == pytest.approx(1.1 * ROD)
    assert not result["warnings"]


@pytest.mark.parametrize("name", ["steel bar", "limestone", "natural gas"])
def test_what_would_count_needs_its_real_use(plant, name):
    result = plant.result(*bolts(plant), settings=ISO, bills=[bill("bolts", name)])
    assert f"Only a bill or a recipe gives “{name}”" in result["warnings"]


def test_a_precursor_that_follows_the_bills_is_no_real_use(plant):
    rows = bolts(plant, from_bills=True)
    result = plant.result(*rows, settings=ISO, bills=[bill("bolts", "wire rod")])
    assert "Only a bill or a recipe gives “wire rod”" in result["warnings"]


def test_a_quote_is_left_out_and_dilutes_nothing(plant):
    outputs, flows = bolts(plant)
    outputs.append(plant.good("heading", "nuts", 500, "73181692", estimate=True))
    result = plant.result(outputs, flows, settings=ISO, bills=[bill("nuts", "steel bar")])
    assert list(result["goods"]) == ["73181582"]
    assert result["see"] == pytest.approx(1.1 * ROD)
    assert not result["warnings"]


def test_codes_whose_bills_have_unlike_precursors_are_told_that_they_share(plant):
    outputs, flows = bolts(plant)
    outputs.append(plant.good("heading", "nuts", 100, "73181692"))
    flows.append(plant.metal("heading", "coil", 110, "72083900"))
    bills = [bill("bolts", "wire rod"), bill("nuts", "coil")]
    result = plant.result(outputs, flows, product="nuts", settings=ISO, bills=bills)
    assert result["see"] == pytest.approx((1100 * 3.169 + 110 * 3.187) * 1.1 / 1100)
    assert "only some of this process's CN codes" in result["warnings"]
