"""What a release saved beside its studies still serves. The files are made up, and never rewritten.

Release 1.0 wrote format-1/tables, release 1.1 the files in since-1.1, and 1.2 those in format-2.
"""

import shutil
from pathlib import Path

import pytest

import cfp
from cfp_import import ProofStatus, import_files, read_mapping

RELEASE_1_0 = Path(__file__).with_name("format-1")
RELEASE_1_1 = RELEASE_1_0 / "since-1.1"
RELEASE_1_2 = Path(__file__).with_name("format-2")
MAPPINGS = ["mapping.csv", "app/cfp-records/Any product ISO 14067 2025 mapping.xlsx"]

each_release = pytest.mark.parametrize("saved", [RELEASE_1_1, RELEASE_1_2], ids=["1.1", "1.2"])


def bracket_total(steel_kg_per_t):
    """11 t of steel and 100 MWh at 0.6 t/MWh, for 10 t."""
    return (11 * steel_kg_per_t + 100 * 600) / 10


def tonne_of_steel(**cells):
    return {"kind": "material", "name": "steel", "amount": 1, "unit": "t", **cells}


def import_records(saved, mapping):
    records = sorted((saved / "app/cfp-records").glob("*.csv"))
    choices = read_mapping(saved / mapping)
    return import_files(records, standard="iso14067", period="2025", mapping=choices)


@pytest.mark.parametrize(("saved", "format"), [(RELEASE_1_0, 1), (RELEASE_1_2, 2)], ids=["1", "2"])
def test_a_folder_of_csv_files(saved, format):
    study = cfp.load(saved / "tables")
    assert (study.format, study.findings) == (format, ())
    assert cfp.calculate(study).total == pytest.approx(bracket_total(2000))


@each_release
@pytest.mark.parametrize("file", ["factors.csv", "factors.xlsx"])
@pytest.mark.parametrize("format", [1, 2])
def test_a_file_of_factors_serves_a_study_of_either_format(plant, saved, file, format):
    study = cfp.build({"format": format, **plant(tonne_of_steel())}, factors=[saved / file])
    ((factor,),) = study.outside_factors
    assert (factor.source, factor.tier, study.findings) == ("Made up", "own", ())
    assert cfp.calculate(study).total == pytest.approx(2000)


@each_release
@pytest.mark.parametrize("mapping", MAPPINGS, ids=["csv", "xlsx"])
def test_a_mapping_keeps_the_users_choices(saved, mapping):
    imported = import_records(saved, mapping)
    assert not imported.questions
    # It renames the steel, leaves out the 1 t for trials, and gives a drum as 25 kg.
    rows = [(row["name"], row["amount"], row["unit"]) for row in imported.form.tables["flows"]]
    assert rows == [("steel", 5 + 7, "t"), ("Paint", 4 * 25, "kg")]


def test_a_mapping_keeps_its_confirmations():
    imported = import_records(RELEASE_1_2, "mapping.csv")
    assert [table.status for table in imported.tables] == [ProofStatus.CONFIRMED] * 2


def test_an_evidence_pack_with_a_suppliers_form():
    study = cfp.load(RELEASE_1_2 / "pack.zip")
    assert (study.format, study.edition) == (2, "1.2")
    assert "recalculates to the total that it states" in str(study.findings[0].message)
    assert cfp.calculate(study).total == pytest.approx(bracket_total(1800))


@pytest.mark.parametrize(
    ("form", "kg_per_t"),
    [
        ("form-footprint.xlsx", 1800),
        # For 1,000 t: scrap, power at the environment ministry's factor for 2023, and process CO2.
        ("form-inputs.xlsx", (1100 * 100 + 400_000 * 0.6205 + 50_000) / 1000),
    ],
)
def test_a_suppliers_returned_form(plant, tmp_path, form, kg_per_t):
    shutil.copy(RELEASE_1_2 / form, tmp_path)
    scrap = {"name": "scrap", "value": 0.1, "unit": "tCO2e/t", "source": "Made up"}
    data = {"format": 2, **plant(tonne_of_steel(factor=form), factors=[scrap])}
    assert cfp.calculate(cfp.build(data, folder=tmp_path)).total == pytest.approx(kg_per_t)
