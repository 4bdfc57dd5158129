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


def read(folder, sample):
    (folder / "export.csv").write_text(sample, "utf-8")
    return import_files([folder / "export.csv"], standard="iso14067", period="2025")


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


def test_a_package_adds_a_layout(add_layouts, tmp_path):
    add_layouts(ADDED)
    (table,) = read(tmp_path, "DT,ART,Q1,Q2\n2025-03-01,Glue,9,7\n").tables
    assert (sums(table), table.status) == (["Glue 7 kg"], ProofStatus.PROVED)


def test_a_faulty_layout_names_its_file(add_layouts, tmp_path):
    add_layouts(ADDED.replace("columns.issued", "columns.isued"))
    with pytest.raises(cfp.StudyError, match=r"acme\.toml.*isued"):
        read(tmp_path, "Name,Used,Unit\nGlue,7,kg\n")
