"""Each known layout reads its own sample, and another package can add one."""

import sys

import pytest

import cfp
from cfp_import import ProofStatus, import_files
from cfp_import.ledgers.recipes.known_layouts import known_layouts

ADDED = """
[slips]
en = "Acme slips"
zh = "Acme 领料单"
checked = "nothing"
holds = "consumption"
identified_by = ["DT", "ART", "Q2"]
columns.date = ["DT"]
columns.name = ["ART"]
columns.issued = ["Q2"]
columns.unused = ["Q1"]
units.Q2 = "kg"
sample_gives = ["Glue 7 kg"]
sample = "DT,ART,Q1,Q2\\n2025-03-01,Glue,9,7\\n"
"""
CODED = """
[item_ledger]
en = "Acme, item ledger"
zh = "Acme 物料流水"
checked = "nothing"
identified_by = ["TRDJ", "DCT", "TRQT"]
columns.date = ["TRDJ"]
columns.movement = ["DCT"]
columns.name = ["DSC1"]
columns.amount = ["TRQT|QTY"]
units."TRQT|QTY" = "kg"
movements.issue = ["IM"]
movements.return = ["IR"]
movements.receipt = ["OV"]
sample_gives = []
sample = ""
"""


def read(folder, sample, period="2025"):
    (folder / "export.csv").write_text(sample, "utf-8")
    return import_files([folder / "export.csv"], standard="iso14067", period=period)


def sums(table):
    return sorted(f"{item.name} {item.amount:.10g} {item.unit}" for item in table.sums)


@pytest.mark.parametrize("layout", known_layouts(), ids=lambda layout: layout.id)
def test_a_layout_reads_its_sample(layout, tmp_path):
    (table,) = read(tmp_path, layout.sample).tables
    assert layout.title.render("en") in table.evidence[0].render("en")
    assert sums(table) == sorted(layout.sample_gives)


@pytest.fixture
def add_layouts(tmp_path, monkeypatch):
    def add(text):
        site = tmp_path / "site"
        (site / "acme-1.dist-info").mkdir(parents=True)
        (site / "acme-1.dist-info/METADATA").write_text("Name: acme\nVersion: 1\n")
        (site / "acme-1.dist-info/entry_points.txt").write_text(
            "[cfp_import.layouts]\nacme = acme_layouts:FOLDER\n"
        )
        (site / "acme_layouts.py").write_text(f"FOLDER = {str(site)!r}\n", "utf-8")
        (site / "acme.toml").write_text(text, "utf-8")
        monkeypatch.syspath_prepend(site)
        known_layouts.cache_clear()

    yield add
    sys.modules.pop("acme_layouts", None)
    known_layouts.cache_clear()


@pytest.mark.parametrize("byte_order_mark", ["", "\ufeff"])
def test_a_package_adds_a_layout(add_layouts, tmp_path, byte_order_mark):
    add_layouts(byte_order_mark + ADDED)
    (table,) = read(tmp_path, "DT,ART,Q1,Q2\n2025-03-01,Glue,9,7\n").tables
    assert (sums(table), table.status) == (["Glue 7 kg"], ProofStatus.PROVED)


def test_a_layout_brings_its_own_movement_codes_and_its_dates_give_the_period(
    add_layouts, tmp_path
):
    add_layouts(CODED)
    sample = """TRDJ,DCT,DSC1,TRQT
2025-01-05,OV,Glue,100
2025-03-01,IM,Glue,70
2025-03-04,IR,Glue,5
"""
    imported = read(tmp_path, sample, period=None)
    assert imported.form.settings["period"] == "2025"
    assert sums(imported.tables[0]) == [f"Glue {70 - 5} kg"]


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("columns.issued", "columns.isued", "isued is none of name, amount"),
        ("units.Q2", "unit.Q2", "unknown key unit"),
        ('checked = "nothing"', "", "lacks the key checked"),
        ('["ART"]', '"ART"', "name is not a list"),
    ],
)
def test_a_faulty_layout_names_its_file_and_its_fault(add_layouts, tmp_path, right, wrong, message):
    add_layouts(ADDED.replace(right, wrong))
    with pytest.raises(cfp.StudyError, match=rf"acme\.toml.*{message}"):
        read(tmp_path, "Name,Used,Unit\nGlue,7,kg\n")
